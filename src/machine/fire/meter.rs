//! What a run has cost so far: its steps, the firings of each rule, and its most cells.

use super::step::Step;
use crate::compile::{Code, FunctionId};
use crate::engine::{Kind, Tally};
use crate::machine::Machine;
use crate::tree::Builtin;

/// The counts stay apart, as in `Graph`.
#[derive(Clone)]
#[repr(C)]
pub struct Meter {
    steps: u64,
    /// How often each rule has fired.
    counts: Vec<u64>,
    peak_cells: usize,
    /// How many more steps this call of `advance` may take. Costly work uses some up.
    fuel: u64,
}

const OTHER_STEPS: [Step; 7] = [Step::A, Step::B, Step::CAgain, Step::D, Step::Join, Step::Fork, Step::Apply];
const FIRST_FUNCTION: usize = OTHER_STEPS.len() + Builtin::ALL.len();

impl Step {
    /// A step for each rule that is counted by itself.
    pub fn kinds(code: &Code) -> impl Iterator<Item = Step> {
        let functions = (0..code.functions.len() as u32).map(|id| Step::Mismatch(FunctionId(id)));
        OTHER_STEPS.into_iter().chain(Builtin::ALL.map(Step::Builtin)).chain(functions)
    }
}

impl Meter {
    pub fn new(code: &Code) -> Self {
        Self { steps: 0, counts: vec![0; FIRST_FUNCTION + code.functions.len()], peak_cells: 0, fuel: 0 }
    }

    #[inline(always)]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[inline(always)]
    pub fn count(&mut self, step: Step) {
        self.steps += 1;
        self.fuel -= 1;
        self.counts[Meter::place(step)] += 1;
    }

    pub fn firings_of(&self, function: FunctionId) -> u64 {
        self.counts[Meter::place(Step::Mismatch(function))]
    }

    pub fn refuel(&mut self, steps: u64) {
        self.fuel = steps;
    }

    #[inline(always)]
    pub fn has_fuel(&self) -> bool {
        self.fuel > 0
    }

    /// Charges work that takes about as long as this many steps.
    #[inline(always)]
    pub fn spend(&mut self, steps: u64) {
        self.fuel = self.fuel.saturating_sub(steps);
    }

    #[inline(always)]
    fn place(step: Step) -> usize {
        match step {
            Step::A => 0,
            Step::B => 1,
            Step::C(_) | Step::CAgain => 2,
            Step::D => 3,
            Step::Join => 4,
            Step::Fork => 5,
            Step::Apply => 6,
            Step::Builtin(builtin) | Step::Compare(builtin, _) => OTHER_STEPS.len() + builtin as usize,
            Step::Rule(function, _) | Step::Mismatch(function) => FIRST_FUNCTION + function.0 as usize,
        }
    }

    /// Rules of one name, such as the two kinds of minus, count together.
    fn by_rule(&self, code: &Code) -> Vec<(String, Kind, u64)> {
        let mut totals = std::collections::BTreeMap::new();
        for step in Step::kinds(code).filter(|&step| self.counts[Meter::place(step)] > 0) {
            let (name, kind) = step.rule(code);
            *totals.entry((std::cmp::Reverse(kind), name)).or_insert(0) += self.counts[Meter::place(step)];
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
