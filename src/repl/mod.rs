//! The REPL.

mod completion;
mod entries;
mod examples;
mod history;
mod line_editor;
mod loading;
#[cfg(test)]
mod properties;
mod queries;
pub mod replay;
mod session;
mod table;
mod terminal;
mod transcript;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use crate::commands::console::Console;
use crate::commands::options::Options;
use crate::commands::signals;
use crate::commands::status::{CommandResult, Status};
use entries::Piped;
use session::Session;

/// Reads entries from standard input until it ends.
pub fn run(console: &Console, options: Options, files: &[PathBuf]) -> CommandResult {
    let has_prompt = io::stdin().is_terminal();
    signals::catch_interrupts(has_prompt);
    let mut session = Session::new(console, options);
    if has_prompt {
        return terminal::run(session, files);
    }
    if session.start_with(files)? == Status::Refused {
        return Ok(Status::Refused);
    }
    let mut piped = Piped::new(io::stdin().lock());
    while !session.is_over
        && let Some(entry) = piped.next(session.options.language())?
    {
        if session.enter(&entry)? == Status::Interrupted {
            return Ok(Status::Interrupted);
        }
    }
    Ok(Status::Done)
}
