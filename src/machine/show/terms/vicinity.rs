//! The atoms around the redex, found without a pass over the whole graph.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::machine::store::term::{AtomId, Term, View};
use crate::machine::{Machine, answer_atom};

/// Some connected atoms.
pub struct Vicinity {
    /// The one nearest to the answer.
    pub top: AtomId,
    /// `None` stands for all.
    pub atoms: Option<FxHashSet<AtomId>>,
}

impl Machine {
    /// The `most` atoms nearest to `focus`, as `Outline::around` picks them. It climbs along edges, so it gives up
    /// at an atom that nothing waits for yet.
    pub fn vicinity(&self, focus: AtomId, most: usize) -> Option<Vicinity> {
        let (root, mut top) = (self.root().unwrap_or(answer_atom()), focus);
        let (mut chosen, mut todo) = (FxHashSet::from_iter([focus]), VecDeque::from([focus]));
        let mut fields = Vec::new();
        while let Some(atom) = todo.pop_front().filter(|_| chosen.len() < most) {
            if atom == top && atom != root {
                // The cell that rule C is about to lift has no edge yet.
                let demander = (atom == focus).then_some(self.next.atom);
                top = self
                    .graph
                    .outputs(atom)
                    .last()
                    .map(|edge| edge.consumer)
                    .or(demander)
                    .filter(|&consumer| chosen.insert(consumer))?;
                todo.push_back(top);
            }
            // More fields than these could not be written.
            let mut room = 4 * most;
            fields.clear();
            fields.extend(self.graph.heap.fields(self.graph[atom].arguments).iter().rev());
            while let Some(term) = fields.pop().filter(|_: &Term| room > 0 && chosen.len() < most) {
                room -= 1;
                match self.graph.follow(term).view() {
                    View::Link(input) if chosen.insert(input) => todo.push_back(input),
                    View::Data(block) if self.graph.heap.beneath(block).has_work() => {
                        fields.extend(self.graph.heap.fields(block).iter().rev().take(room));
                    }
                    _ => {}
                }
            }
        }
        Some(Vicinity { top, atoms: Some(chosen) })
    }
}
