//! Whether an order of firings other than the default one can end a run otherwise.

use super::explore::Final;
use super::outcomes::Outcome;
use super::{Outcomes, Watch, explore_reduced};
use crate::engine::End;
use crate::machine::Machine;

/// The search only serves a note, so it must be short.
const MOST_STATES: u64 = 2_000;

#[derive(Debug, PartialEq, Eq)]
pub enum OtherOrder {
    /// It was seen to end with this answer.
    Ends(String),
    /// There is a race, and too many states to tell what comes of it.
    MayDiffer,
    NoSign,
    Interrupted,
}

/// `known` has the outcomes of the default order.
pub fn other_order(start: &Machine, known: &Outcomes, watch: Watch) -> OtherOrder {
    let in_doubt = if known.has_race { OtherOrder::MayDiffer } else { OtherOrder::NoSign };
    if start.is_functional() || known.stopped.is_some() {
        return in_doubt;
    }
    let space = explore_reduced(start, MOST_STATES, false, watch);
    // A deadlock or an error quotes pending work, which each order leaves at another stage.
    let is_alike = |found: &Final, known: &Outcome| match found.end {
        End::Suspended(_) | End::Error(_) => found.end.name() == known.end.name(),
        _ => found.answer == known.answer,
    };
    let is_new = |found: &Final| !known.outcomes.iter().any(|known| is_alike(found, known));
    match (space.finals.into_iter().find(is_new), space.stopped) {
        (_, Some(End::Interrupted)) => OtherOrder::Interrupted,
        (Some(found), _) => OtherOrder::Ends(found.answer),
        (None, Some(_)) => in_doubt,
        (None, None) => OtherOrder::NoSign,
    }
}
