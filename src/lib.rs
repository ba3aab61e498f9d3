//! Evaluation strategies as membrane graph rewriting.

// Until every stage is wired to the command line.
#![allow(dead_code)]

mod cli;
mod compile;
mod engine;
mod lmntal;
mod machine;
mod repl;
mod run;
mod source;
mod stack;
mod stepper;
mod syntax;
mod types;
mod view;

#[doc(hidden)]
pub use cli::main;
