//! The REPL at a terminal: the banner, the prompt and the history.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;

use super::completion::Completion;
use super::entries::{split_pasted, wants_more};
use super::history;
use super::line_editor::{Line, LineEditor};
use super::session::Session;
use super::transcript::{CONTINUATION, PROMPT};
use crate::commands::status::{CommandResult, Status};
use crate::commands::{files, input};
use crate::engine::Language;

const BANNER: &str = concat!("ccfl ", env!("CARGO_PKG_VERSION"), ": watch an evaluation strategy at work.");

pub fn run(mut session: Session<'static>, files: &[PathBuf]) -> CommandResult {
    let mut lines = LineEditor::new()?;
    let mut history_path = history::path();
    history_path.iter().for_each(|path| history::load(lines.editor.history_mut(), path));
    let console = session.console;
    let is_haskell =
        files.iter().map(Language::of_file).chain([session.options.language()]).any(|it| it == Language::Haskell);
    let first_step = match is_haskell {
        true => "Type a Haskell expression, and then `:step` to walk through its run.",
        false => "For the paper's Figure 1, type `:example figure-1` and then `:step`.",
    };
    console.note(format!("{BANNER}\n{first_step}\n`:help` lists the commands."));
    session.start_with(files)?;
    let shared = Rc::new(RefCell::new(lines));
    let for_program = shared.clone();
    session.reader =
        Some(input::reader(console, move |prompt| for_program.borrow_mut().read_for_program(console, prompt)));
    while !session.is_over {
        let mut lines = shared.borrow_mut();
        lines.editor.set_helper(Some(Completion { program: session.workspace.program.clone() }));
        let Some(entry) = read_entry(&mut lines, &session)? else { break };
        if lines.editor.add_history_entry(entry.as_str()).unwrap_or(false)
            && let Some(path) = &history_path
            && let Err(error) = history::append(lines.editor.history_mut(), path)
        {
            session.console.note(format!(
                "note: this history will not be kept: cannot write `{}`: {}",
                path.display(),
                files::reason(&error)
            ));
            history_path = None;
        }
        drop(lines);
        for entry in split_pasted(entry, session.options.language()) {
            if session.enter(&entry)? == Status::Interrupted || session.is_over {
                break;
            }
        }
    }
    session.console.flush()?;
    Ok(Status::Done)
}

/// `None` at the end of input. Ctrl-C drops what has been typed.
fn read_entry(lines: &mut LineEditor, session: &Session) -> io::Result<Option<String>> {
    let mut entry = String::new();
    loop {
        let Line { text, follows_interrupt } = match lines.read(if entry.is_empty() { PROMPT } else { CONTINUATION }) {
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                session.console.note("error: the terminal sent bytes that are not UTF-8");
                return Ok(Some(String::new()));
            }
            line => line?,
        };
        if follows_interrupt {
            entry.clear();
        }
        let Some(text) = text else { return Ok((!entry.is_empty()).then_some(entry)) };
        entry.extend([if entry.is_empty() { "" } else { "\n" }, text.trim_end()]);
        if !wants_more(&entry, session.options.language()) {
            return Ok(Some(entry.trim_end().into()));
        }
    }
}
