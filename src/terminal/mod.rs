//! What only a process at a terminal has: its host, its signals, the prompt and the stepper's event loop.

mod completion;
mod draft;
mod editor;
mod history;
mod input;
mod line_editor;
mod process;
pub mod repl;
pub mod signals;
pub mod stepper;
mod takeover;

pub use process::Process;
