//! Committed choice: guards only ask, and one of the entailed alternatives is taken.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::matching::port_of;
use super::step::{RuleIndex, Step};
use crate::compile::{FunctionId, Is, Rule};
use crate::engine::Strategy;
use crate::machine::store::graph::{Finding, Protection};
use crate::machine::store::term::{AtomId, Block, Port, Term};
use crate::machine::strategy::outermost::C;
use crate::machine::{Fixed, Links, Machine};

/// What the guards of a choice say now.
#[derive(Default)]
pub struct Asked {
    /// The positions of the alternatives whose guards hold.
    pub entailed: SmallVec<[RuleIndex; 4]>,
    /// The links and variables that the undecided guards lack.
    pub awaited: SmallVec<[Port; 4]>,
}

impl Machine {
    /// A draw is fair only once each guard has an answer or is stuck, so the choice waits for that.
    #[inline(never)]
    pub(super) fn decide(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        function: FunctionId,
    ) -> Option<Step> {
        let Asked { entailed, awaited } = self.ask_guards(fixed, links, atom, function);
        if self.is_lazy()
            && let Some(rule) = awaited.iter().find_map(|&port| C::at(self, port))
        {
            return Some(Step::C(rule));
        }
        for &port in &awaited {
            if let Some(producer) = self.graph.heap[port].as_link() {
                self.graph.wait(atom, producer, port);
            }
        }
        if self.guards_are_running(fixed, atom) {
            self.agenda.withdraw(&mut self.graph, atom);
            self.agenda.spawn(&mut self.graph, atom);
            self.graph[atom].finding = Finding::Asking;
            None
        } else if !entailed.is_empty() {
            let index = entailed[self.chooser.draw(entailed.len())];
            self.match_alternative(fixed, links, atom, function, index);
            Some(Step::Rule(function, index))
        } else if awaited.is_empty() {
            Some(Step::Mismatch(function))
        } else {
            self.wait_for_any(atom, &awaited);
            None
        }
    }

    /// `links` must hold the arguments of the choice, as `readiness` leaves them.
    #[inline]
    pub(in crate::machine) fn ask_guards(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        function: FunctionId,
    ) -> Asked {
        let (arguments, mut asked) = (self.graph[atom].arguments, Asked::default());
        for (index, rule) in (0..).zip(&fixed.code[function].rules) {
            let before = asked.awaited.len();
            if self.is_refuted(fixed, links, arguments, rule, |port| asked.awaited.push(port)) {
                asked.awaited.truncate(before);
            } else if asked.awaited.len() == before {
                asked.entailed.push(RuleIndex::new(index));
            }
        }
        asked
    }

    /// Leaves in `links` what the guard of an entailed alternative matches.
    pub(in crate::machine) fn match_alternative(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
        function: FunctionId,
        index: RuleIndex,
    ) {
        self.is_refuted(fixed, links, self.graph[atom].arguments, &fixed.code[function].rules[index.get()], |_| {});
    }

    /// Whether a guard can never hold. Unlike a `case`, it looks past a missing value, which it tells to `lacks`.
    #[inline(always)]
    pub(in crate::machine) fn is_refuted(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        arguments: Block,
        rule: &Rule,
        mut lacks: impl FnMut(Port),
    ) -> bool {
        for test in &rule.tests {
            let term = links[test.link.index()];
            if term.is_indirect() {
                lacks(port_of(links, arguments, test));
            }
            if term.is_indirect() || term == Term::ABSENT {
                if let Is::Data { first, count, .. } = test.is {
                    links[first.index()..][..count as usize].fill(Term::ABSENT);
                }
            } else if self.passes(fixed, links, term, &test.is) {
                self.open(links, test);
            } else {
                return true;
            }
        }
        false
    }

    fn guards_are_running(&self, fixed: &Fixed, atom: AtomId) -> bool {
        let mut todo: Vec<_> = self.graph.inputs(atom).map(|edge| edge.producer).collect();
        let mut seen = FxHashSet::default();
        while let Some(producer) = todo.pop() {
            if producer == atom || !seen.insert(producer) {
                continue;
            }
            let is_ready = self.graph.is_scheduled(producer) && self.graph[producer].finding != Finding::Asking;
            if is_ready && !(self.strategy == Strategy::Value && self.must_wait(fixed, producer)) {
                return true;
            }
            todo.extend(self.graph.inputs(producer).map(|edge| edge.producer));
        }
        false
    }

    /// Stops waiting for the guards that are stuck, once the choice is made.
    #[inline(never)]
    pub(super) fn abandon_guards(&mut self, atom: AtomId) {
        if self.is_lazy() {
            self.withdraw_demands(atom);
        } else {
            self.graph[atom].protection = Protection::Idle;
        }
        while self.graph.stop_waiting(atom).is_some() {}
    }

    /// What the guards say, if the next firing is a choice. It was drawn from the entailed alternatives.
    pub fn alternatives(&mut self) -> Asked {
        match (self.next.atom, self.next.step) {
            (atom, Step::Rule(function, index)) if self.end.is_none() && self.fixed.code[function].choice => self
                .with_links(|machine, fixed, links| {
                    let asked = machine.ask_guards(fixed, links, atom, function);
                    machine.match_alternative(fixed, links, atom, function, index);
                    asked
                }),
            _ => Asked::default(),
        }
    }

    /// Makes one of the `alternatives` the next firing, whatever the seed drew.
    pub fn take_alternative(&mut self, index: RuleIndex) {
        if let (atom, Step::Rule(function, _)) = (self.next.atom, self.next.step) {
            self.with_links(|machine, fixed, links| {
                machine.make_next(fixed, links, (atom, Step::Rule(function, index)))
            });
        }
    }
}
