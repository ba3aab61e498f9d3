//! Running an engine: limits, history, comparing and exploring.

mod compare;
mod explore;
pub mod history;
mod outcomes;
mod runner;
mod search;

pub use compare::{Row, compare};
pub use explore::{Final, Space, explore};
pub use outcomes::{Outcome, Outcomes, outcomes};
pub use runner::{Watch, run};
