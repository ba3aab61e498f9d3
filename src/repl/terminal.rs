//! The REPL at a terminal: the banner, the prompt and the history.

use std::io::{self, Write};
use std::path::PathBuf;

use super::completion::Completion;
use super::entries::{split_pasted, wants_more};
use super::history;
use super::line_editor::{Line, LineEditor};
use super::session::Session;
use super::transcript::{CONTINUATION, PROMPT};
use crate::commands::files;
use crate::commands::status::{CommandResult, Status};

const BANNER: &str = concat!(
    "ccfl ",
    env!("CARGO_PKG_VERSION"),
    ": watch an evaluation strategy at work.\n",
    "For the paper's Figure 1, type `:example figure-1` and then `:step`.\n",
    "`:help` lists the commands."
);

pub fn run(mut session: Session, files: &[PathBuf]) -> CommandResult {
    let mut lines = LineEditor::new()?;
    let mut history_path = history::path();
    history_path.iter().for_each(|path| history::load(lines.editor.history_mut(), path));
    session.console.note(BANNER);
    session.start_with(files)?;
    while !session.is_over {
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
