//! The prompt: line editing and history.

use std::io::{self, Write};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config};

use super::completion::Completion;
use super::entries::{split_pasted, wants_more};
use super::session::Session;
use super::transcript::{CONTINUATION, PROMPT};
use crate::commands::files;
use crate::commands::status::{CommandResult, Status};

type Editor = rustyline::Editor<Completion, DefaultHistory>;

const BANNER: &str = concat!(
    "ccfl ",
    env!("CARGO_PKG_VERSION"),
    ": watch an evaluation strategy at work.\n",
    "For the paper's Figure 1, type `:example figure-1` and then `:step`.\n",
    "`:help` lists the commands."
);

pub fn converse(mut session: Session, files: &[PathBuf]) -> CommandResult {
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(1_000).map_err(into_io)?;
    let mut editor = Editor::with_config(config.build()).map_err(into_io)?;
    let mut history = history_file();
    // A first session has none yet.
    history.iter().for_each(|path| drop(editor.load_history(path)));
    session.console.note(BANNER);
    session.start_with(files)?;
    while !session.is_over {
        editor.set_helper(Some(Completion { program: session.workspace.program.clone() }));
        let Some(entry) = read_entry(&mut editor, &session)? else { break };
        if editor.add_history_entry(entry.as_str()).unwrap_or(false)
            && let Some(path) = &history
            && let Err(error) = std::fs::create_dir_all(files::folder_of(path))
                .and_then(|()| editor.append_history(path).map_err(into_io))
        {
            session.console.note(format!(
                "note: this history will not be kept: cannot write `{}`: {}",
                path.display(),
                files::reason(&error)
            ));
            history = None;
        }
        for entry in split_pasted(entry) {
            if session.enter(&entry)? == Status::Interrupted || session.is_over {
                break;
            }
        }
    }
    session.console.flush()?;
    Ok(Status::Done)
}

/// Nothing at the end of input. Ctrl-C drops what has been typed.
fn read_entry(editor: &mut Editor, session: &Session) -> io::Result<Option<String>> {
    let mut entry = String::new();
    loop {
        match editor.readline(if entry.is_empty() { PROMPT } else { CONTINUATION }) {
            Ok(line) if entry.is_empty() => entry = line.trim_end().into(),
            Ok(line) => entry.extend(["\n", line.trim_end()]),
            Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
            Err(ReadlineError::Eof) => return Ok((!entry.is_empty()).then_some(entry)),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                session.console.note("error: the terminal sent bytes that are not UTF-8");
                return Ok(Some(String::new()));
            }
            Err(error) => return Err(into_io(error)),
        }
        if !wants_more(&entry) {
            return Ok(Some(entry.trim_end().into()));
        }
    }
}

fn into_io(error: ReadlineError) -> io::Error {
    match error {
        ReadlineError::Io(error) => error,
        other => io::Error::other(other),
    }
}

/// `CCFL_HISTORY` names the file, and turns the history off if it is empty.
fn history_file() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let is_set = |path: &PathBuf| !path.as_os_str().is_empty();
    let state =
        || variable("XDG_STATE_HOME").filter(is_set).or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    variable("CCFL_HISTORY").or_else(|| Some(state()?.join("ccfl/history"))).filter(is_set)
}
