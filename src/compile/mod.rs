//! Checked definitions and a query to rules.

mod accounts;
mod bindings;
mod body;
mod code;
mod compiler;
mod comprehensions;
mod constraints;
mod decisions;
mod equations;
mod eta;
mod expression;
mod fallthrough;
mod free;
mod guards;
mod lifting;
pub mod listing;
pub mod literal;
pub mod notation;
mod pacing;
pub mod rule_text;
mod schedule;

pub use code::*;
