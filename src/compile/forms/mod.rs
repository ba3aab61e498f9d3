//! Each form of the source to rules.

pub mod bindings;
mod comparisons;
pub mod comprehensions;
pub mod equations;
pub mod eta;
pub mod expression;
pub mod fallthrough;
pub mod free;
pub mod guards;
pub mod lifting;
