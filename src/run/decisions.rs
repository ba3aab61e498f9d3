//! What the user has decided along a run, so that a replay can take the same way.

use std::collections::BTreeMap;

use crate::engine::Engine;

/// What the user decided at a state, before its firing.
#[derive(Clone, Copy)]
pub(super) enum Decision {
    Choose(usize),
    Round,
}

impl Decision {
    fn apply(self, engine: &mut dyn Engine) {
        match self {
            Decision::Choose(index) => engine.choose(index),
            Decision::Round => engine.begin_round(),
        }
    }
}

/// By the step of their state.
#[derive(Clone, Default)]
pub(super) struct Decisions(BTreeMap<u64, Vec<Decision>>);

impl Decisions {
    /// Decides at the engine's state, and forgets what was decided at later ones.
    pub fn make(&mut self, decision: Decision, engine: &mut dyn Engine) {
        self.0.split_off(&(engine.steps() + 1));
        self.0.entry(engine.steps()).or_default().push(decision);
        decision.apply(engine);
    }

    /// Repeats those of the state that the engine has just reached.
    pub fn apply(&self, engine: &mut dyn Engine) {
        self.0.get(&engine.steps()).into_iter().flatten().for_each(|decision| decision.apply(engine));
    }

    /// The next step at which there is one.
    pub fn first_after(&self, step: u64) -> u64 {
        self.0.range(step + 1..).next().map_or(u64::MAX, |(&step, _)| step)
    }
}
