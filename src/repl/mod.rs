//! The REPL.

mod completion;
mod derivations;
mod entries;
mod equations;
mod examples;
mod history;
mod line_editor;
mod loading;
mod queries;
pub mod replay;
mod session;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod transcript;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use crate::commands::console::Console;
use crate::commands::options::Options;
use crate::commands::status::{CommandResult, Status};
use crate::commands::{input, signals};
use entries::Piped;
use session::Session;

/// Reads entries from standard input until it ends.
pub fn run(console: &'static Console, options: Options, files: &[PathBuf]) -> CommandResult {
    let has_prompt = io::stdin().is_terminal();
    signals::catch_interrupts(has_prompt);
    let mut session = Session::new(console, options);
    if has_prompt {
        return terminal::run(session, files);
    }
    if session.start_with(files)? == Status::Refused {
        return Ok(Status::Refused);
    }
    let piped = Rc::new(RefCell::new(Piped::new(io::stdin().lock())));
    let next = |language| piped.borrow_mut().next(language);
    // As in GHCi, a program reads the lines that follow its entry.
    let lines = piped.clone();
    session.reader = Some(input::reader(console, move |_| lines.borrow_mut().read_for_program()));
    while !session.is_over
        && let Some(entry) = next(session.options.language())?
    {
        if session.enter(&entry)? == Status::Interrupted {
            return Ok(Status::Interrupted);
        }
    }
    Ok(Status::Done)
}
