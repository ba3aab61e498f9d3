//! No strategy: the paper's Program 4.1. There are no membranes, and every atom takes its turn.

use super::step::Step;
use super::term::AtomId;
use super::{Fixed, Machine, answer_atom};
use crate::compile::{Body, Make};

impl Machine {
    #[inline(never)]
    pub(super) fn examine_unprotected(&mut self, fixed: &Fixed, atom: AtomId) -> Option<Step> {
        let need = if atom == answer_atom() { self.need_of_answer(fixed)? } else { self.need(fixed, atom) };
        self.fire_or_wait(fixed, atom, need)
    }

    #[inline(never)]
    pub(super) fn schedule_unprotected(&mut self, body: &Body) {
        for item in body.items.iter().filter(|item| matches!(item.make, Make::Atom(_))) {
            let atom = self.atom_at(item.link);
            self.agenda.spawn(&mut self.graph, atom);
        }
    }
}
