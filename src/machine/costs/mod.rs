//! What a run costs, and which calls led to its end. It decides nothing about a run.

mod census;
mod ledger;
mod names;
mod trail;

pub use trail::{Link, Trail};
