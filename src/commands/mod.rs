//! What `eval`, `trace` and the rest do, with the options, the console and the files that they use.
//! The command line, the REPL and the stepper are front ends to this.

pub mod console;
mod disk;
pub mod files;
pub mod formats;
mod job;
pub mod monitor;
pub mod options;
pub mod status;
pub mod strategies;
pub mod workspace;

pub use job::compile::rules_of;
pub use job::derive::{Calls, Derivation};
pub use job::grow::Sizes;
pub use job::mark::{Marker, Marking};
pub use job::practice::{Practice, Reply};
pub use job::profile::ProfileRequest;
pub use job::trace::{Trace, TraceRequest, TracedRun, write_trace};
pub use job::{Job, is_bare_command, recorded_seed};
