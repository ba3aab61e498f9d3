//! What is worked out before a run, so that a step has less to do.

pub mod accounts;
pub mod constraints;
pub mod decisions;
pub mod pacing;
pub mod schedule;
