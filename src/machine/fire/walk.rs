//! Evaluating a term fully, for the answer and for `=:=`.

use rustc_hash::FxHashSet;

use super::step::Readiness;
use crate::compile::Shape;
use crate::engine::{End, Limit, Strategy};
use crate::machine::store::graph::Walk;
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{AtomId, Port, View};
use crate::machine::{Fixed, Machine, answer_atom};
use crate::types::Answer;

impl Machine {
    /// The leftmost link beneath the arguments of `atom`.
    #[inline(never)]
    pub(super) fn pending_beneath(&mut self, fixed: &Fixed, atom: AtomId) -> Option<Port> {
        self.pending_in_first(fixed, atom, self.graph.heap.length(self.graph[atom].arguments))
    }

    /// The same for the first `count` of them.
    pub(super) fn pending_in_first(&mut self, fixed: &Fixed, atom: AtomId, count: u32) -> Option<Port> {
        let (block, graph) = (self.graph[atom].arguments, &mut self.graph);
        let arguments = || (0..count).map(|index| block.port(index));
        let has_work = arguments().any(|port| {
            let term = graph.read(port);
            graph.beneath(term).has_work()
        });
        let started = graph.walks.remove(&atom);
        if self.strategy == Strategy::Value || !has_work {
            return None;
        }
        let mut walk = started.unwrap_or_else(|| Walk {
            todo: arguments().rev().collect(),
            seen: FxHashSet::default(),
            left_work: false,
        });
        while let Some(port) = walk.todo.pop() {
            match graph.read(port).view() {
                View::Link(_) => {
                    walk.todo.push(port);
                    graph.walks.insert(atom, walk);
                    return Some(port);
                }
                View::Data(block) if graph.heap.beneath(block).has_work() => {
                    let is_data = matches!(
                        fixed.code[graph.heap.shape(block)],
                        Shape::Constructor(_) | Shape::Tuple(_) | Shape::Elements
                    );
                    if is_data && walk.seen.insert(block) {
                        walk.todo.extend(graph.heap.ports(block).rev());
                    } else {
                        walk.left_work = true;
                    }
                }
                _ => {}
            }
        }
        if !walk.left_work {
            walk.seen.into_iter().for_each(|block| graph.heap.set_beneath(block, Beneath::VARIABLES));
        }
        None
    }

    /// Printing the answer needs a constructor's arguments, left to right. `None` ends the run.
    #[inline(never)]
    pub(in crate::machine) fn readiness_of_answer(&mut self, fixed: &Fixed) -> Option<Readiness> {
        // Nothing needs the result of an action.
        let is_done = matches!(fixed.answer, Answer::Action)
            && !self.is_excerpt
            && !self.graph.read(self.graph[answer_atom()].arguments.port(0)).is_indirect();
        let Some(port) = (!is_done).then(|| self.pending_beneath(fixed, answer_atom())).flatten() else {
            self.finish(fixed);
            return None;
        };
        let limit = fixed.settings.print_limit;
        if self.graph.walks[&answer_atom()].seen.len() as u64 > limit {
            self.end = Some(End::Limit(Limit::Print(limit)));
            return None;
        }
        Some(Readiness::Awaits(port))
    }
}
