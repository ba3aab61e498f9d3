//! Which enabled firings can go first without losing a final state. `run/reduced.rs` builds on this.
//!
//! Rewriting is confluent, except where a choice commits, a variable is bound, or work with an effect is dropped.

mod deadlocks;
mod functions;
mod hazards;
mod risks;

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::compile::{Head, Is, LinkId, Rule};
use crate::engine::Strategy;
use crate::machine::fire::step::Step;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Links, Machine, answer_atom};
use crate::tree::Builtin;
pub use hazards::Hazards;
pub use risks::Risks;

pub struct Independence {
    /// A copy in which every atom has been examined, so that it has the edges to all that it waits for.
    state: Machine,
    firings: Vec<(AtomId, Step)>,
    pub groups: Vec<IndependentGroup>,
}

/// The firings of one atom. No other firing can disable them or add to them, and they disable no other, unless they
/// end the run.
pub struct IndependentGroup {
    /// As indices for `choose`.
    pub firings: Range<usize>,
    /// It is independent only if `Risks` finds nothing, as a binding is.
    pub is_presumed: bool,
}

impl Independence {
    pub fn of(machine: &Machine, hazards: &Hazards) -> Self {
        let mut state = machine.clone();
        let firings = state.with_links(Machine::list_enabled);
        let (mut groups, mut start) = (Vec::new(), 0);
        for of_atom in firings.chunk_by(|one, other| one.0 == other.0) {
            let (atom, step) = of_atom[0];
            if state.with_links(|state, fixed, links| state.is_independent(fixed, links, hazards, atom, step)) {
                let is_presumed = state.is_presumed(atom, step);
                groups.push(IndependentGroup { firings: start..start + of_atom.len(), is_presumed });
            }
            start += of_atom.len();
        }
        Self { state, firings, groups }
    }

    pub fn count_enabled(&self) -> usize {
        self.firings.len()
    }

    /// Whether nothing can drop the atom of this firing. If it fails, no other order can succeed or deadlock.
    pub fn is_inevitable(&self, index: usize) -> bool {
        self.state.is_needed(self.firings[index].0)
    }
}

impl Machine {
    fn is_independent(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        hazards: &Hazards,
        atom: AtomId,
        step: Step,
    ) -> bool {
        if step == Step::Builtin(Builtin::Unify) {
            return self.is_needed(atom);
        }
        // Under `none`, work runs before it is needed, so a constraint in it races with the step that drops it.
        if self.strategy == Strategy::None && fixed.has_constraints {
            let mut dropped = self.dropped_by(fixed, links, atom, step);
            dropped.retain(|&term| self.graph.beneath(self.graph.follow(term)).has_work());
            if hazards.beneath(self, &dropped).constraint {
                return false;
            }
        }
        match step {
            // No further guard can come to hold, and no stuck one is dropped.
            Step::Rule(function, _) | Step::Mismatch(function) if fixed.code[function].choice => {
                self.ready_step(fixed, links, atom);
                !self.graph.waits(atom) && self.ask_guards(fixed, links, atom, function).awaited.is_empty()
            }
            _ => true,
        }
    }

    fn is_presumed(&self, atom: AtomId, step: Step) -> bool {
        match step {
            // With several tests in a guard, another may yet refute it, and then this work is never demanded.
            Step::C(_) => self.alternatives_of(atom).iter().any(|rule| rule.tests.len() > 1),
            // The run goes on, and the message keeps the arguments as they are now.
            Step::Mismatch(_) => self.strategy == Strategy::None,
            _ => step == Step::Builtin(Builtin::Unify),
        }
    }

    /// The terms that a firing may let go of.
    fn dropped_by(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, step: Step) -> Vec<Term> {
        match step {
            Step::Apply | Step::Builtin(Builtin::Conjoin) => Vec::new(),
            Step::Rule(function, index) if !fixed.code[function].choice => {
                self.ready_step(fixed, links, atom);
                let function = &fixed.code[function];
                unused_links(&function.rules[index.get()], function.arity).map(|link| links[link.index()]).collect()
            }
            _ => self.arguments_of(atom).to_vec(),
        }
    }

    /// Whether the answer waits for the atom, and nothing on the way can do without it.
    fn is_needed(&self, atom: AtomId) -> bool {
        let may_drop = |consumer: AtomId| match self.strategy {
            Strategy::None => consumer != answer_atom() && self.graph[consumer].head != Head::Builtin(Builtin::Conjoin),
            _ => !self.alternatives_of(consumer).is_empty(),
        };
        let (mut todo, mut seen) = (vec![atom], FxHashSet::default());
        while let Some(atom) = todo.pop() {
            todo.extend(self.graph.outputs(atom).map(|edge| edge.consumer).filter(|&consumer| seen.insert(consumer)));
        }
        seen.contains(&answer_atom()) && !seen.into_iter().any(may_drop)
    }

    fn choices(&self) -> Vec<AtomId> {
        let is_choice = |&atom: &_| self.graph.is_pending(atom) && !self.alternatives_of(atom).is_empty();
        self.graph.used_atoms().filter(is_choice).collect()
    }

    /// The rules of an atom that is a choice. Any other has none.
    fn alternatives_of(&self, atom: AtomId) -> &[Rule] {
        match self.graph[atom].head {
            Head::Function(function) if self.fixed.code[function].choice => &self.fixed.code[function].rules,
            _ => &[],
        }
    }

    fn arguments_of(&self, atom: AtomId) -> &[Term] {
        self.graph.heap.fields(self.graph[atom].arguments)
    }

    /// These terms, and all that their fields and pending work hold.
    fn all_beneath(&self, terms: &[Term]) -> FxHashSet<Term> {
        let (mut todo, mut seen) = (terms.to_vec(), FxHashSet::default());
        while let Some(term) = todo.pop().map(|term| self.graph.follow(term)) {
            if seen.insert(term) {
                todo.extend(self.graph.block_of(term).into_iter().flat_map(|block| self.graph.heap.fields(block)));
            }
        }
        seen
    }
}

/// The parameters and matched fields that the result of a rule does not hold.
fn unused_links(rule: &Rule, arity: u32) -> impl Iterator<Item = LinkId> {
    let mut used: FxHashSet<_> = rule.body.root.operands().iter().filter_map(|operand| operand.link()).collect();
    for item in rule.body.items.iter().rev() {
        if used.contains(&item.link) {
            used.extend(item.make.operands().iter().filter_map(|operand| operand.link()));
        }
    }
    let mut matched = Vec::from_iter(0..arity);
    for test in &rule.tests {
        if let Is::Data { first, count, .. } = test.is {
            // Its fields stand for it.
            used.insert(test.link);
            matched.extend(first.0..first.0 + count);
        }
    }
    matched.into_iter().map(LinkId).filter(move |link| !used.contains(link))
}
