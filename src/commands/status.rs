//! How a command ends.

use std::io;

use crate::engine::End;
use crate::source::Diagnostic;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Failed = 1,
    Refused = 2,
    Suspended = 3,
    Limit = 4,
    Interrupted = 130,
}

impl Status {
    pub fn of(end: &End) -> Status {
        match end {
            End::Value | End::Success => Status::Done,
            End::Fail(_) | End::Error(_) => Status::Failed,
            End::Suspended(_) => Status::Suspended,
            End::Limit(_) => Status::Limit,
            End::Interrupted => Status::Interrupted,
        }
    }
}

/// Why a command could not do its work.
#[derive(Debug, thiserror::Error)]
pub enum Problem {
    /// The input is at fault, and a session goes on.
    #[error("the input was refused")]
    Refused(Vec<Diagnostic>),
    /// Standard output or the terminal is gone, so the program ends.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl From<Vec<Diagnostic>> for Problem {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Problem::Refused(errors)
    }
}

impl From<Diagnostic> for Problem {
    fn from(error: Diagnostic) -> Self {
        Problem::Refused(vec![error])
    }
}

pub type CommandResult = Result<Status, Problem>;
