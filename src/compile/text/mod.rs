//! Rules, atoms and values as text, in the paper's notation.

pub mod listing;
pub mod literal;
pub mod notation;
pub mod rule_text;
