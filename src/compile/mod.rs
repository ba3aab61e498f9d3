//! Checked definitions and a query to rules.

mod body;
mod code;
mod compiler;
mod forms;
mod passes;
pub mod text;

pub use code::*;
