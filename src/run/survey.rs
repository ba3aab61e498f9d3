//! The size of a run that is being stepped through, found by a copy that goes ahead a piece at a time.

use super::Watch;
use super::decisions::Decisions;
use crate::engine::{Curve, End, Engine, Ledger};

const STRIDE: u64 = 1024;

pub struct Survey {
    /// It is let go once it has ended.
    scout: Option<Box<dyn Engine>>,
    decisions: Decisions,
    ledger: Ledger,
    pub steps: u64,
    /// It stopped for a line of input that has yet to be typed.
    pub lacks_input: bool,
}

impl Survey {
    pub(super) fn new(start: &dyn Engine, decisions: Decisions) -> Self {
        let mut ledger = Ledger::default();
        ledger.curve.note_last(0, start.size());
        Self { scout: Some(start.scout()), decisions, ledger, steps: 0, lacks_input: false }
    }

    pub fn curve(&self) -> &Curve {
        &self.ledger.curve
    }

    pub fn has_ended(&self) -> bool {
        self.scout.is_none() && !self.lacks_input
    }

    /// Goes on up to a step, or until the copy takes `most_bytes`. Says whether the watch let it.
    pub fn extend(&mut self, goal: u64, most_bytes: usize, watch: Watch) -> bool {
        while let Some(scout) = self.scout.as_mut().filter(|scout| scout.steps() < goal && scout.bytes() < most_bytes) {
            if !watch(self.steps) {
                return false;
            }
            self.decisions.apply(&mut **scout);
            let next = goal.min(self.decisions.first_after(self.steps));
            scout.advance_with(STRIDE.min(next - self.steps), &mut self.ledger);
            (self.steps, self.lacks_input) = (scout.steps(), matches!(scout.end(), Some(End::Interrupted)));
            self.scout.take_if(|scout| scout.end().is_some());
        }
        true
    }
}
