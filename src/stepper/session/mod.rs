//! A stepping session: one run or two, and the moves through them.

mod derived;
mod lines;
pub mod motion;
pub mod side;
pub mod sizes;
pub mod state;
