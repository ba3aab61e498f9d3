//! What a run has cost so far: its steps, the firings of each rule, and its most cells.

use super::step::Step;
use crate::compile::{Code, FunctionId};
use crate::engine::{Kind, Tally};
use crate::machine::Machine;
use crate::tree::Builtin;

/// The order of the fields is fixed to keep the counters apart. Side by side they are read as one vector right after
/// one was written, which stalls the processor.
#[derive(Clone)]
#[repr(C)]
pub struct Meter {
    steps: u64,
    /// How often each built-in rule and each function has fired.
    counts: Vec<u64>,
    /// The same for `OTHER_STEPS`, which are most steps and are quicker to count here.
    other_counts: [u64; OTHER_STEPS.len()],
    peak_cells: usize,
    /// The step at which this call of `advance` runs out of fuel. Costly work brings it nearer.
    last: u64,
}

const OTHER_STEPS: [Step; 7] = [Step::A, Step::B, Step::CAgain, Step::D, Step::Join, Step::Fork, Step::Apply];
const FIRST_FUNCTION: usize = Builtin::ALL.len();

impl Step {
    /// A step for each rule that is counted by itself.
    pub fn kinds(code: &Code) -> impl Iterator<Item = Step> {
        let functions = (0..code.functions.len() as u32).map(|id| Step::Mismatch(FunctionId(id)));
        OTHER_STEPS.into_iter().chain(Builtin::ALL.map(Step::Builtin)).chain(functions)
    }
}

impl Meter {
    pub fn new(code: &Code) -> Self {
        let counts = vec![0; FIRST_FUNCTION + code.functions.len()];
        Self { steps: 0, counts, other_counts: Default::default(), peak_cells: 0, last: 0 }
    }

    #[inline(always)]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[inline(always)]
    pub fn count(&mut self, step: Step) {
        self.steps += 1;
        *match step {
            Step::A => &mut self.other_counts[0],
            Step::B => &mut self.other_counts[1],
            Step::C(_) | Step::CAgain => &mut self.other_counts[2],
            Step::D => &mut self.other_counts[3],
            Step::Join => &mut self.other_counts[4],
            Step::Fork => &mut self.other_counts[5],
            Step::Apply => &mut self.other_counts[6],
            Step::Builtin(builtin) | Step::Compare(builtin, _) => &mut self.counts[builtin as usize],
            Step::Rule(id, _) | Step::Mismatch(id) => &mut self.counts[FIRST_FUNCTION + id.0 as usize],
        } += 1;
    }

    pub fn firings_of(&self, function: FunctionId) -> u64 {
        self.counts[FIRST_FUNCTION + function.0 as usize]
    }

    pub fn refuel(&mut self, steps: u64) {
        self.last = self.steps.saturating_add(steps);
    }

    #[inline(always)]
    pub fn has_fuel(&self) -> bool {
        self.steps < self.last
    }

    #[inline(always)]
    pub fn has_fuel_for(&self, steps: u64) -> bool {
        self.steps + steps <= self.last
    }

    /// Charges work that takes about as long as this many steps.
    #[inline(always)]
    pub fn spend(&mut self, steps: u64) {
        self.last = self.last.saturating_sub(steps);
    }

    /// Rules of one name, such as the two kinds of minus, count together.
    fn by_rule(&self, code: &Code) -> Vec<(String, Kind, u64)> {
        let mut totals = std::collections::BTreeMap::new();
        let counts = self.other_counts.iter().chain(&self.counts);
        for (step, count) in Step::kinds(code).zip(counts).filter(|(_, count)| **count > 0) {
            let (name, kind) = step.rule(code);
            *totals.entry((std::cmp::Reverse(kind), name)).or_insert(0) += count;
        }
        totals.into_iter().map(|((kind, name), count)| (name.to_string(), kind.0, count)).collect()
    }
}

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn note_peak_cells(&mut self) {
        if self.graph.cells > self.meter.peak_cells {
            self.meter.peak_cells = self.meter.peak_cells.max(self.cells());
        }
    }

    pub(in crate::machine) fn read_meter(&self) -> Tally {
        Tally { rules: self.meter.by_rule(&self.fixed.code), cells: self.cells(), peak_cells: self.meter.peak_cells }
    }
}
