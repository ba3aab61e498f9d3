//! What `eval`, `trace` and the rest do, with the options, the console and the files that they use.
//! The command line, the REPL and the stepper are front ends to this.

mod compare;
mod compile;
pub mod console;
mod derive;
mod eval;
mod explore;
pub mod files;
pub mod input;
mod job;
mod mark;
mod monitor;
pub mod options;
mod page;
pub mod signals;
pub mod status;
mod trace;
pub mod workspace;

pub use compile::{Dialect, rules_of};
pub use derive::Derivation;
pub use eval::AnswerFormat;
pub use explore::SpaceFormat;
pub use job::{Job, is_bare_command, recorded_seed};
pub use mark::{Marker, Marking, Sheet};
pub use trace::{Trace, TraceRequest, TracedRun, write_trace};
