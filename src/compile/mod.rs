//! Checked definitions and a query to rules.

mod body;
mod code;
mod compiler;
mod forms;
mod passes;
mod rule;
mod shape;
pub mod text;

pub use code::*;
pub use rule::*;
pub use shape::*;
