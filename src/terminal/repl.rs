//! The REPL on standard input: a pipe, or a terminal with the banner, the prompt and the history.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use super::completion::Completion;
use super::line_editor::{Line, LineEditor};
use super::{Process, history, signals, stepper};
use crate::commands::console::Console;
use crate::commands::files;
use crate::commands::options::Options;
use crate::commands::status::{CommandResult, Status};
use crate::engine::Language;
use crate::repl::entries::{Piped, split_pasted, wants_more};
use crate::repl::session::{Session, Stepping};
use crate::repl::transcript::{CONTINUATION, PROMPT};

const BANNER: &str = concat!("ccfl ", env!("CARGO_PKG_VERSION"), ": watch an evaluation strategy at work.");

/// Reads entries from standard input until it ends.
pub fn run(host: &Process, console: &Rc<Console>, options: Options, files: &[PathBuf]) -> CommandResult {
    let has_prompt = io::stdin().is_terminal();
    signals::catch_interrupts(has_prompt);
    let mut session = Session::new(console.clone(), options);
    if has_prompt {
        return run_with_prompt(host, session, files);
    }
    if session.start_with(files)? == Status::Refused {
        return Ok(Status::Refused);
    }
    let piped = Rc::new(RefCell::new(Piped::new(io::stdin().lock())));
    let next = |language| piped.borrow_mut().next(language);
    // As in GHCi, a program reads the lines that follow its entry.
    let lines = piped.clone();
    host.reader.replace(Rc::new(move |_| lines.borrow_mut().read_for_program()));
    while !session.is_over
        && let Some(entry) = next(session.options.language())?
    {
        if session.enter(&entry)? == Status::Interrupted {
            return Ok(Status::Interrupted);
        }
    }
    Ok(Status::Done)
}

fn run_with_prompt(host: &Process, mut session: Session, files: &[PathBuf]) -> CommandResult {
    let mut lines = LineEditor::new()?;
    let mut history_path = history::path();
    history_path.iter().for_each(|path| history::load(host, lines.editor.history_mut(), path));
    let console = session.console.clone();
    if console.is_interactive() {
        session.stepping = Stepping::Shown(stepper::show);
    }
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
    host.reader.replace(Rc::new(move |prompt| for_program.borrow_mut().read_for_program(&console, prompt)));
    while !session.is_over {
        let mut lines = shared.borrow_mut();
        lines.editor.set_helper(Some(Completion { program: session.workspace.program.clone() }));
        let Some(entry) = read_entry(&mut lines, &session)? else { break };
        if lines.editor.add_history_entry(entry.as_str()).unwrap_or(false)
            && let Some(path) = &history_path
            && let Err(error) = history::append(host, lines.editor.history_mut(), path)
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
