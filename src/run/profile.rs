//! One run with its costs, and what its largest state was made of.

use std::rc::Rc;

use super::{Watch, run};
use crate::engine::{Cost, Curve, End, Engine, Ledger, Part};

/// The steps between two looks at the size. The outside gets a look after `WATCHED` steps.
const STRIDE: u64 = 256;
const WATCHED: u64 = 8192;
/// The fewest steps between two checkpoints, and the bytes of a checkpoint that one step pays for.
const INTERVAL: u64 = 1 << 16;
const BYTES_A_STEP: u64 = 4;
/// Replaying up to a larger peak would take about as long as the run. Its parts are counted in passing, in a state
/// that is within a thousandth of it.
const LARGE: u64 = 100_000;

pub struct Profile {
    /// In its last state.
    pub engine: Box<dyn Engine>,
    pub end: End,
    pub curve: Curve,
    /// The costliest first.
    pub costs: Vec<Cost>,
    /// What the peak is made of, the largest part first.
    pub parts: Vec<Part>,
}

/// The ways back to the peak so far. Checkpoints are scouts, so replaying from one repeats no effect.
struct PeakFinder {
    latest: Rc<dyn Engine>,
    before_peak: Rc<dyn Engine>,
    /// The step and size of the state whose parts were counted last, and those.
    counted: (u64, u64, Vec<Part>),
}

fn is_near(size: u64, peak: u64) -> bool {
    peak > LARGE && size >= peak - peak / 1000
}

impl PeakFinder {
    fn look(&mut self, engine: &dyn Engine, curve: &Curve, stride_start: u64) {
        let ((peak_step, peak), step) = (curve.peak(), engine.steps());
        if peak_step >= stride_start {
            if peak_step >= self.latest.steps() {
                self.before_peak = self.latest.clone();
            }
        } else if is_near(engine.size(), peak)
            && !is_near(self.counted.1, peak)
            && step - self.counted.0 >= 4 * self.counted.1
        {
            self.counted = (step, engine.size(), engine.census());
        }
        let since = step - self.latest.steps();
        if since >= INTERVAL && since >= engine.bytes() as u64 / BYTES_A_STEP {
            self.latest = engine.scout().into();
        }
    }

    fn parts(self, last: &dyn Engine, curve: &Curve, watch: Watch) -> Vec<Part> {
        let (peak_step, peak) = curve.peak();
        if peak_step == last.steps() || is_near(last.size(), peak) && !is_near(self.counted.1, peak) {
            return last.census();
        } else if is_near(self.counted.1, peak) {
            return self.counted.2;
        }
        drop(self.latest);
        let mut replay = self.before_peak.duplicate();
        // A short replay is worth finishing even after an interrupt.
        let is_short = peak_step - replay.steps() <= 2 * INTERVAL;
        run(&mut *replay, peak_step, |replay| is_short || watch(replay.steps()));
        if replay.steps() == peak_step { replay.census() } else { Vec::new() }
    }
}

/// A run that fails, reaches a limit or is interrupted has a profile up to there.
pub fn profile(mut engine: Box<dyn Engine>, max_steps: u64, watch: Watch) -> Profile {
    let (mut ledger, first) = (Ledger::default(), Rc::<dyn Engine>::from(engine.scout()));
    let mut finder = PeakFinder { latest: first.clone(), before_peak: first, counted: (0, 0, Vec::new()) };
    ledger.curve.note_last(0, engine.size());
    while engine.end().is_none() && engine.steps() < max_steps {
        let start = engine.steps();
        engine.advance_with(STRIDE.min(max_steps - start), &mut ledger);
        finder.look(&*engine, &ledger.curve, start);
        // A stride ends early after costly work, so then the watch is asked at once.
        let is_due = engine.steps() < start + STRIDE || engine.steps() / WATCHED > start / WATCHED;
        if is_due && !watch(engine.steps()) {
            break;
        }
    }
    let end = run(&mut *engine, max_steps, |_| false);
    let mut costs = engine.costs(&ledger);
    costs.sort_by_key(|cost| std::cmp::Reverse(cost.steps));
    let parts = finder.parts(&*engine, &ledger.curve, watch);
    Profile { engine, end, curve: ledger.curve, costs, parts }
}

#[cfg(test)]
mod tests;
