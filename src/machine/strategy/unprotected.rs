//! No strategy: the paper's Program 4.1. There are no membranes, and every atom takes its turn.

use crate::compile::{Body, Make};
use crate::machine::fire::step::Step;
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Machine, answer_atom};

impl Machine {
    #[inline(never)]
    pub(in crate::machine) fn examine_unprotected(&mut self, fixed: &Fixed, atom: AtomId) -> Option<Step> {
        let readiness =
            if atom == answer_atom() { self.readiness_of_answer(fixed)? } else { self.readiness(fixed, atom) };
        self.fire_or_wait(fixed, atom, readiness)
    }

    #[inline(never)]
    pub(in crate::machine) fn schedule_unprotected(&mut self, body: &Body) {
        for item in body.items.iter().filter(|item| matches!(item.make, Make::Atom(_))) {
            let atom = self.atom_at(item.link);
            self.agenda.spawn(&mut self.graph, atom);
        }
    }
}
