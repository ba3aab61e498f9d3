//! What a search has met that could make the time of a binding, or of a guard's work, matter.

use rustc_hash::FxHashSet;

use super::hazards::Hazard;
use super::{Hazards, Independence};
use crate::compile::Head;
use crate::engine::{End, Strategy};
use crate::machine::Machine;
use crate::machine::fire::step::Step;
use crate::machine::store::graph::Protection;
use crate::machine::store::term::{AtomId, BigId, Term, VariableId, View};
use crate::tree::Builtin;

#[derive(Default)]
pub struct Risks {
    /// A guard has work to do. A binding may wake that work, and so hold the choice up.
    pub guard_work: bool,
    /// A `=:=` can be dropped, so it may be part of such work.
    pub hidden_binding: bool,
    /// By name or by need, a deadlock may show how much of that work was done.
    pub lasting_work: bool,
    /// Work that goes wrong, or may do so, runs in some orders only.
    avoidable_trouble: bool,
    /// The constructors and numbers that variables were bound to.
    bound: FxHashSet<Term>,
    /// Those in an atom that ended a run. If one came from a binding, another binding might have been there first.
    blamed: FxHashSet<Term>,
}

impl Risks {
    /// Whether another order may end in a way that the search has not seen.
    pub fn may_end_otherwise(&self) -> bool {
        self.avoidable_trouble || !self.bound.is_disjoint(&self.blamed)
    }

    pub fn note_state(&mut self, Independence { state, firings, .. }: &mut Independence, hazards: &Hazards) {
        let is_hidden = |&(atom, step): &_| step == Step::Builtin(Builtin::Unify) && !state.is_needed(atom);
        self.hidden_binding |= firings.iter().any(is_hidden);
        for choice in state.choices() {
            self.lasting_work = self.lasting_work || state.is_lazy() && state.guards_share_work(choice);
            self.guard_work |= state.waits_for_guard(choice);
            // A choice that fires or is stuck has demanded all that it wants.
            let fires = firings.iter().any(|&(atom, step)| atom == choice && !step.is_control());
            let is_stuck = state.graph[choice].protection != Protection::Idle && !state.graph.is_scheduled(choice);
            if state.is_lazy() && (fires || is_stuck) {
                for work in state.skipped_guards(choice) {
                    self.guard_work = true;
                    self.avoidable_trouble |= state.hazard_of(work, hazards) != Hazard::default();
                }
            }
        }
    }

    pub fn note_firing(&mut self, before: &Independence, index: usize, after: &Machine, hazards: &Hazards) {
        self.bound.extend(after.symbols_in(&Vec::from_iter(after.news.variables())));
        let (state, (atom, step)) = (&before.state, before.firings[index]);
        let is_own_end = match after.end {
            Some(End::Fail(_)) => true,
            // Otherwise the error came to light because nothing was left to fire.
            Some(End::Error(_)) => {
                state.strategy != Strategy::None && after.graph[atom].head == Head::Builtin(Builtin::Undefined)
            }
            Some(End::Suspended(_)) if state.is_lazy() => {
                return self.lasting_work |= hazards.shares_definitions || after.clone().has_abandoned_guard();
            }
            _ => return,
        };
        self.avoidable_trouble |= !is_own_end || !state.is_needed(atom);
        // An operator waits for its operands, and a choice for its guards. These three take a free variable as it is.
        let takes_variables = matches!(step, Step::Builtin(Builtin::Unify) | Step::Compare(..) | Step::Mismatch(_));
        if hazards.can_stop_with_error() && takes_variables && state.alternatives_of(atom).is_empty() {
            self.blamed.extend(state.symbols_in(state.arguments_of(atom)));
        }
    }
}

impl Machine {
    /// By value, a choice also waits for arguments that are no guards.
    fn waits_for_guard(&self, choice: AtomId) -> bool {
        let has_guards = matches!(self.graph[choice].head, Head::Function(id) if self.fixed.code[id].guards > 0);
        self.graph.waits(choice) && (self.strategy != Strategy::Value || has_guards)
    }

    /// The work that a choice has not demanded, but might have before another test refuted its guard.
    fn skipped_guards(&self, atom: AtomId) -> Vec<Term> {
        let mut skipped = Vec::new();
        for rule in self.alternatives_of(atom).iter().filter(|rule| rule.tests.len() > 1) {
            for (test, term) in self.tested(atom, rule) {
                let term = self.graph.follow(term);
                let has_inner_test = || rule.tests.iter().any(|inner| inner.place.holder == Some(test.link));
                let is_skipped = match term.as_link() {
                    Some(work) => self.graph[work].protection == Protection::Idle,
                    None => self.graph.beneath(term).has_work() && has_inner_test(),
                };
                skipped.extend(is_skipped.then_some(term));
            }
        }
        skipped
    }

    /// What computing a term can do. Of a call that is ready, only the rule that matches counts.
    fn hazard_of(&mut self, term: Term, hazards: &Hazards) -> Hazard {
        let ready = |atom| Some((atom, self.with_links(|own, fixed, links| own.ready_step(fixed, links, atom))?));
        match term.as_link().and_then(ready) {
            Some((atom, Step::Rule(function, index))) => {
                let code = &self.fixed.code;
                hazards.of_rule(code, &code[function].rules[index.get()])
                    | hazards.beneath(self, self.arguments_of(atom))
            }
            _ => hazards.beneath(self, &[term]),
        }
    }

    /// The constructors and numbers in some terms. All free variables count as one, and so do all long integers.
    fn symbols_in(&self, terms: &[Term]) -> impl Iterator<Item = Term> {
        self.all_beneath(terms).into_iter().filter_map(|term| match term.view() {
            View::Link(_) => None,
            View::Data(block) => Some(Term::symbol(self.graph.heap.shape(block))),
            View::Variable(_) => Some(Term::variable(VariableId(0))),
            View::Big(_) => Some(Term::big(BigId(0))),
            _ => Some(term),
        })
    }
}
