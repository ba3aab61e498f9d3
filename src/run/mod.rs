//! Running an engine: limits, history, comparing and exploring.
//!
//! Most of it knows only `Engine`. What only the machine can do (`causes`, `compare`, `outcomes`, `loops`, `races` and
//! `reduced`) calls the public methods of `Machine`, and never looks into its graph.

pub mod causes;
mod compare;
mod decisions;
pub mod derive;
mod explore;
mod frontier;
mod growth;
pub mod history;
mod loops;
mod outcomes;
mod profile;
mod races;
mod reduced;
mod runner;
mod survey;
mod trace;

pub use compare::{Row, compare};
pub use derive::{Deriver, Line, derive};
pub use explore::{Space, explore};
pub use growth::{Growth, growth};
pub use outcomes::{Outcomes, outcomes};
pub use profile::{Profile, profile};
pub use races::{OtherOrder, other_order};
pub use reduced::explore_reduced;
pub use runner::{Watch, run};
pub use survey::Survey;
pub use trace::{Guided, Playback, Steps, visit_steps};
