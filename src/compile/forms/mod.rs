//! Each form of the source to rules.

mod bindings;
mod comparisons;
mod comprehensions;
mod equations;
pub mod eta;
mod expression;
mod fallthrough;
pub mod free;
mod guards;
mod lifting;
