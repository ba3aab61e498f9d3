//! Running an engine: limits, history, comparing and exploring.

mod compare;
mod decisions;
pub mod derive;
mod explore;
mod frontier;
pub mod history;
mod loops;
mod outcomes;
mod reduced;
mod runner;
mod trace;

pub use compare::{Row, compare};
pub use derive::{Deriver, Line, derive};
pub use explore::{Space, explore};
pub use outcomes::{Outcomes, outcomes};
pub use reduced::explore_reduced;
pub use runner::{Watch, run};
pub use trace::{Guided, Playback, Steps, visit_steps};
