//! Which enabled firings can go first without losing a final state. `run/reduced.rs` builds on this.
//!
//! Rewriting is confluent, except where a choice commits, a variable is bound, or work with an effect is dropped.

use std::ops::Range;

use crate::compile::Head;
use crate::engine::Strategy;
use crate::machine::fire::step::Step;
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Links, Machine, answer_atom};
use crate::tree::Builtin;

pub struct Independence {
    /// How many firings are enabled.
    pub enabled: usize,
    pub groups: Vec<IndependentGroup>,
    pub risks: Risks,
}

/// The firings of one atom. No other firing can disable them or add to them, and they disable no other, unless they
/// end the run.
pub struct IndependentGroup {
    /// As indices for `choose`.
    pub firings: Range<usize>,
    /// It is a `=:=`. That is independent only as long as bindings do not clash, and wake no guard that goes wrong.
    pub binds: bool,
}

/// What could make the time of a binding matter to a choice.
#[derive(Clone, Copy, Default)]
pub struct Risks {
    /// A choice waits for work. A binding may wake that work, and so hold the choice up.
    pub guard_work: bool,
    /// A `=:=` is no conjunct of the query, so it may be part of such work.
    pub hidden_binding: bool,
}

impl Machine {
    /// Without constraints, every order gives the same value.
    pub fn has_constraints(&self) -> bool {
        self.fixed.has_constraints
    }

    pub fn independence(&self) -> Independence {
        self.clone().with_links(Machine::find_independence)
    }

    fn find_independence(&mut self, fixed: &Fixed, links: &mut Links) -> Independence {
        let firings = self.list_enabled(fixed, links);
        let (mut groups, mut risks, mut start) = (Vec::new(), Risks::default(), 0);
        for of_atom in firings.chunk_by(|one, other| one.0 == other.0) {
            let (atom, step) = of_atom[0];
            let binds = step == Step::Builtin(Builtin::Unify);
            let is_independent =
                if binds { self.is_conjunct(atom) } else { self.is_independent(fixed, links, atom, step) };
            risks.hidden_binding |= binds && !is_independent;
            groups.extend(is_independent.then_some(IndependentGroup { firings: start..start + of_atom.len(), binds }));
            start += of_atom.len();
        }
        risks.guard_work =
            fixed.has_constraints && self.graph.used_atoms().any(|atom| self.waits_for_guard(fixed, atom));
        Independence { enabled: firings.len(), groups, risks }
    }

    fn is_independent(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, step: Step) -> bool {
        if self.strategy == Strategy::None && fixed.has_constraints && self.may_drop_work(atom) {
            return false;
        }
        match (self.graph[atom].head, step) {
            // No further guard can come to hold, and no stuck one is dropped.
            (Head::Function(function), Step::Rule(..) | Step::Mismatch(_)) if fixed.code[function].choice => {
                self.ready_step(fixed, links, atom);
                !self.graph.waits(atom) && self.ask_guards(fixed, links, atom, function).awaited.is_empty()
            }
            // With several tests in a guard, another may yet refute it, and then this work is never demanded.
            (Head::Function(function), Step::C(_)) if fixed.code[function].choice => {
                fixed.code[function].rules.iter().all(|rule| rule.tests.len() < 2)
            }
            _ => true,
        }
    }

    /// Under `none`, work runs before it is needed, so a constraint in it races with the step that drops it.
    fn may_drop_work(&self, atom: AtomId) -> bool {
        let graph = &self.graph;
        graph[atom].head != Head::Builtin(Builtin::Conjoin)
            && graph.heap.fields(graph[atom].arguments).iter().any(|&term| graph.beneath(graph.follow(term)).has_work())
    }

    /// Whether only `&`s lie between the atom and the answer. Then nothing can drop it.
    fn is_conjunct(&self, atom: AtomId) -> bool {
        let consumer = |&atom: &AtomId| self.graph.first_output(atom).map(|edge| edge.consumer);
        // The size bounds a cycle.
        let mut consumers = std::iter::successors(consumer(&atom), consumer).take(self.graph.size);
        consumers.find(|&atom| self.graph[atom].head != Head::Builtin(Builtin::Conjoin)) == Some(answer_atom())
    }

    fn waits_for_guard(&self, fixed: &Fixed, atom: AtomId) -> bool {
        let Head::Function(function) = self.graph[atom].head else { return false };
        let function = &fixed.code[function];
        function.choice && self.graph.waits(atom) && (self.strategy != Strategy::Value || function.guards > 0)
    }
}
