//! Running an engine: limits, history, comparing and exploring.
//!
//! Most of it knows only `Engine`. What only the machine can do (`compare`, `outcomes`, `loops`, `races` and `reduced`)
//! calls the public methods of `Machine`, and never looks into its graph.

mod compare;
mod decisions;
pub mod derive;
mod explore;
mod frontier;
pub mod history;
mod loops;
mod outcomes;
mod races;
mod reduced;
mod runner;
mod trace;

pub use compare::{Row, compare};
pub use derive::{Deriver, Line, derive};
pub use explore::{Space, explore};
pub use outcomes::{Outcomes, outcomes};
pub use races::{OtherOrder, other_order};
pub use reduced::explore_reduced;
pub use runner::{Watch, run};
pub use trace::{Guided, Playback, Steps, visit_steps};
