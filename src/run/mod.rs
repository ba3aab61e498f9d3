//! Running an engine: limits, history, comparing and exploring.

pub mod history;
