//! Evaluation strategies as membrane graph rewriting.
//!
//! This is the library behind the `ccfl` REPL and stepper. Load a [`Program`], start a [`Run`] of a
//! query under a [`Strategy`], step it, and look at each [`Snapshot`]:
//!
//! ```
//! use ccfl::{CellState, Program, Strategy};
//!
//! let program = Program::load("double.ccfl", "def double x = x + x")?;
//! let mut run = program.query("double (1 + 2)", Strategy::Outermost)?;
//! assert_eq!(run.step().as_deref(), Some("double"));
//!
//! // By name, the argument was copied, and both copies are still protected.
//! let snapshot = run.snapshot();
//! assert_eq!(snapshot.term, "1 + 2 + (1 + 2)");
//! assert_eq!(snapshot.cells[1].atoms, ["W=1+2"]);
//! assert_eq!(snapshot.cells[1].state, CellState::Protected);
//!
//! assert_eq!(run.finish(1_000)?, "6");
//! # Ok::<(), ccfl::Error>(())
//! ```

#![warn(missing_docs)]
// Only a front end calls the commands and the sessions. The default build is the one that finds unused code.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "terminal")]
mod cli;
mod commands;
mod compile;
mod controlled;
mod engine;
mod export;
mod host;
mod library;
mod lmntal;
mod machine;
mod marking;
mod playground;
mod repl;
mod run;
mod source;
mod stack;
mod stepper;
mod syntax;
#[cfg(feature = "terminal")]
mod terminal;
mod tree;
mod types;
mod view;

pub use api::{Cell, CellState, Error, Program, Run, Snapshot, Strategy};
#[cfg(feature = "terminal")]
#[doc(hidden)]
pub use cli::main;
#[doc(hidden)]
pub use playground::{Playground, Surroundings};
