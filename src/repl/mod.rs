//! The REPL, and the work that it shares with the command line.

mod commands;
mod completion;
pub mod console;
mod entries;
mod examples;
pub mod files;
pub mod job;
mod loading;
pub mod options;
#[cfg(test)]
mod properties;
mod queries;
pub mod replay;
mod session;
pub mod status;
mod terminal;
mod transcript;
pub mod watch;
pub mod workspace;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use console::Console;
use entries::Piped;
use options::Options;
use session::Session;
use status::{Outcome, Status};

/// Reads entries from standard input until it ends.
pub fn run(console: &Console, options: Options, files: &[PathBuf]) -> Outcome {
    let has_prompt = io::stdin().is_terminal();
    watch::catch_interrupts(has_prompt);
    let mut session = Session::new(console, options);
    if has_prompt {
        return terminal::converse(session, files);
    }
    if session.start_with(files)? == Status::Refused {
        return Ok(Status::Refused);
    }
    let mut piped = Piped::new(io::stdin().lock());
    while !session.is_over
        && let Some(entry) = piped.next()?
    {
        if session.enter(&entry)? == Status::Interrupted {
            return Ok(Status::Interrupted);
        }
    }
    Ok(Status::Done)
}
