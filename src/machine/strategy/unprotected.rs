//! No strategy: the paper's Program 4.1. There are no membranes, and every atom takes its turn.

use super::by_value::atom_at;
use crate::compile::{Body, Make};
use crate::machine::fire::step::Step;
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Links, Machine, answer_atom};

impl Machine {
    #[inline(never)]
    pub(in crate::machine) fn examine_unprotected(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        atom: AtomId,
    ) -> Option<Step> {
        let readiness =
            if atom == answer_atom() { self.readiness_of_answer(fixed)? } else { self.readiness(fixed, links, atom) };
        self.fire_or_wait(fixed, links, atom, readiness)
    }

    #[inline(never)]
    pub(in crate::machine) fn schedule_unprotected(&mut self, links: &Links, body: &Body) {
        for item in body.items.iter().filter(|item| matches!(item.make, Make::Atom(_))) {
            let atom = atom_at(links, item.link);
            self.agenda.spawn(&mut self.graph, atom);
        }
    }
}
