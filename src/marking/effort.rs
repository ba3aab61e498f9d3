//! How much a search may do. Its unit is about a firing, or a node that is read.

use crate::engine::{End, Engine};
use crate::machine::Machine;
use crate::run::Watch;

/// The watch is asked once in this much effort.
const STRIDE: usize = 4_096;
/// This many firings of a machine that nobody reads take one unit.
const UNREAD: u64 = 8;

pub struct Effort<'a> {
    watch: Watch<'a>,
    pub spent: usize,
    /// What `spent` may come to.
    most: usize,
    pub is_interrupted: bool,
}

impl<'a> Effort<'a> {
    pub fn new(watch: Watch<'a>) -> Self {
        Self { watch, spent: 0, most: usize::MAX, is_interrupted: false }
    }

    /// Gives whether the search may go on.
    pub fn spend(&mut self, more: usize) -> bool {
        let before = self.spent;
        self.spent = before.saturating_add(more);
        self.is_interrupted |= self.spent / STRIDE > before / STRIDE && !(self.watch)(self.spent as u64);
        self.is_left()
    }

    pub fn is_left(&self) -> bool {
        self.spent < self.most && !self.is_interrupted
    }

    /// Lets `work` spend at most this much.
    pub fn within<T>(&mut self, most: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.most;
        self.most = outer.min(self.spent.saturating_add(most));
        let result = work(self);
        self.most = outer;
        result
    }

    /// Runs a machine until it has made this many steps. Gives whether it came to an end of its own.
    pub fn finishes(&mut self, machine: &mut Machine, steps: u64) -> bool {
        while machine.end().is_none() && machine.steps() < steps && self.is_left() {
            let before = machine.steps();
            machine.advance((steps - before).min(STRIDE as u64));
            // A stride ends early after costly work, such as that on huge numbers.
            self.spend(((machine.steps() - before + machine.weight() as u64) / UNREAD) as usize + 1);
        }
        machine.end().is_some_and(|end| !matches!(end, End::Limit(_) | End::Interrupted))
    }
}
