//! Committed choice: guards only ask, and one of the entailed alternatives is taken.

use rustc_hash::FxHashSet;

use super::step::Step;
use crate::compile::{FunctionId, Is, Rule};
use crate::engine::Strategy;
use crate::machine::store::graph::Finding;
use crate::machine::store::term::{AtomId, Block, Term};
use crate::machine::{Fixed, Machine};

impl Machine {
    /// A choice is fair only once each guard has an answer or is stuck, so it waits for that.
    #[inline(never)]
    pub(super) fn decide(&mut self, fixed: &Fixed, atom: AtomId, function: FunctionId) -> Option<Step> {
        let arguments = self.graph[atom].arguments;
        self.awaited.clear();
        self.entailed.clear();
        for (index, rule) in (0..).zip(&fixed.code[function].rules) {
            if self.ask(fixed, arguments, rule) {
                self.entailed.push(index);
            }
        }
        if self.is_lazy()
            && let Some(&port) = self.awaited.iter().find(|&&port| self.idle_at(port).is_some())
        {
            return Some(Step::C(port));
        }
        for &port in &self.awaited {
            if let Some(producer) = self.graph.heap[port].as_link() {
                self.graph.wait(atom, producer, port);
            }
        }
        if self.guards_are_running(fixed, atom) {
            self.agenda.withdraw(&mut self.graph, atom);
            self.agenda.spawn(&mut self.graph, atom);
            self.graph[atom].finding = Finding::Asking;
            None
        } else if !self.entailed.is_empty() {
            let position = self.draw(self.entailed.len());
            Some(self.alternative(fixed, atom, function, self.entailed[position]))
        } else if self.awaited.is_empty() {
            Some(Step::Mismatch(function))
        } else {
            self.wait_for_awaited(atom);
            None
        }
    }

    /// The firing of an entailed alternative, with the links of its rule in place.
    pub(in crate::machine) fn alternative(
        &mut self,
        fixed: &Fixed,
        atom: AtomId,
        function: FunctionId,
        index: u32,
    ) -> Step {
        self.ask(fixed, self.graph[atom].arguments, &fixed.code[function].rules[index as usize]);
        Step::Rule(function, index)
    }

    /// Whether the guard is entailed. If it may yet be, what it lacks is added to `awaited`. Unlike a
    /// `case`, it looks past a missing value for a test that refutes it.
    fn ask(&mut self, fixed: &Fixed, arguments: Block, rule: &Rule) -> bool {
        let before = self.awaited.len();
        for test in &rule.tests {
            let term = self.links[test.link.index()];
            if term.is_indirect() {
                self.awaited.push(self.port_of(arguments, test));
            }
            if term.is_indirect() || term == Term::ABSENT {
                if let Is::Data { first, count, .. } = test.is {
                    self.links[first.index()..][..count as usize].fill(Term::ABSENT);
                }
            } else if !self.passes(fixed, term, test.is) {
                self.awaited.truncate(before);
                return false;
            }
        }
        self.awaited.len() == before
    }

    fn guards_are_running(&self, fixed: &Fixed, atom: AtomId) -> bool {
        let mut todo: Vec<_> = self.graph.producers(atom).map(|(producer, _)| producer).collect();
        let mut seen = FxHashSet::default();
        while let Some(producer) = todo.pop() {
            if producer == atom || !seen.insert(producer) {
                continue;
            }
            let is_ready = self.graph.is_scheduled(producer) && self.graph[producer].finding != Finding::Asking;
            if is_ready && !(self.strategy == Strategy::Value && self.must_wait(fixed, producer)) {
                return true;
            }
            todo.extend(self.graph.producers(producer).map(|(producer, _)| producer));
        }
        false
    }

    /// The guards that are stuck are no longer wanted.
    #[inline(never)]
    pub(super) fn abandon_guards(&mut self, atom: AtomId) {
        if self.is_lazy() {
            self.withdraw_demands(atom);
        }
        while self.graph.stop_waiting(atom).is_some() {}
    }

    /// How many alternatives the next firing is chosen from.
    pub fn alternatives(&self) -> usize {
        match self.next.1 {
            Step::Rule(function, _) if self.end.is_none() && self.fixed.code[function].choice => self.entailed.len(),
            _ => 1,
        }
    }

    /// Takes the alternative at `position` among them, whatever the seed chose.
    pub fn take_alternative(&mut self, position: usize) {
        if let ((atom, Step::Rule(function, _)), true) = (self.next, self.alternatives() > 1) {
            self.next.1 = self.alternative(&self.fixed.clone(), atom, function, self.entailed[position]);
        }
    }
}
