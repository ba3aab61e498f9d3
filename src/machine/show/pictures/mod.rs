//! A state as cells and links.

pub mod cells;
pub mod notation;
pub mod outline;
