//! Running an engine: limits, history, comparing and exploring.

mod compare;
mod explore;
pub mod history;
mod outcomes;
mod runner;
mod search;

pub use compare::{Row, compare};
pub use explore::{Space, explore};
pub use outcomes::{Outcomes, outcomes};
pub use runner::{Watch, run};
