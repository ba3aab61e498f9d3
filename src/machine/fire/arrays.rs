//! The elements of an array: one block, so that finding one takes constant time. Its first field is their number.
//!
//! All these rules are pure. Replacing an element copies the block, unless nothing else uses it.

use crate::compile::ShapeId;
use crate::engine::{End, Limit};
use crate::machine::store::collect::WORDS_PER_UNIT;
use crate::machine::store::term::{AtomId, Block, Term};
use crate::machine::{Fixed, Machine};
use crate::tree::Builtin;

/// Stands where an array has no element.
pub const MISSING: Term = Term::symbol(ShapeId::ELEMENTS);

/// The heap uses a free block again only for the same length, so long ones come in few lengths.
fn room_for(count: u64) -> u64 {
    (count + 1).next_multiple_of((count.next_power_of_two() / 16).max(1))
}

impl Machine {
    #[inline(never)]
    pub(super) fn calculate_elements(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin) {
        let first = self.graph.argument(atom, 0);
        let result = match first.as_data() {
            Some(block) if operator == Builtin::ElementCount => self.graph.heap[block.port(0)],
            Some(block) => self.use_element(atom, block, operator),
            None => {
                let count = first.as_int().map_or(u64::MAX, |count| count.max(0) as u64);
                if count > Limit::ARRAY_ELEMENTS {
                    return self.end = Some(End::Limit(Limit::ArrayElements));
                } else if count / WORDS_PER_UNIT as u64 > fixed.settings.max_size {
                    return self.end = Some(End::Limit(Limit::Size(fixed.settings.max_size)));
                }
                let mut fields = vec![MISSING; room_for(count) as usize];
                fields[0] = Term::small(count as u32);
                self.add_elements(&fields)
            }
        };
        self.give_result(fixed, atom, result);
    }

    /// An element comes in a list, which is empty if there is none. So it can be taken out without being evaluated.
    fn use_element(&mut self, atom: AtomId, block: Block, operator: Builtin) -> Term {
        let (graph, nil) = (&mut self.graph, Term::symbol(ShapeId::NIL));
        let count = graph.heap[block.port(0)].as_int().unwrap_or(0);
        let index =
            graph.argument(atom, 1).as_int().filter(|index| (0..count).contains(index)).map(|index| index as u32 + 1);
        if operator == Builtin::ElementAt {
            let element = index.map(|index| graph.read(block.port(index))).filter(|&element| element != MISSING);
            return element.map_or(nil, |element| graph.data(ShapeId::CONS, &[element, nil]));
        }
        let Some(index) = index else { return Term::data(block) };
        let new = graph.read(graph[atom].arguments.port(2));
        if graph.heap.users(block) > 1 {
            let mut elements = graph.heap.fields(block).to_vec();
            elements[index as usize] = new;
            return self.add_elements(&elements);
        }
        graph.write(block.port(index), new);
        graph.heap.set_beneath(block, graph.heap.beneath(block).and(graph.beneath(new)));
        Term::data(block)
    }

    fn add_elements(&mut self, elements: &[Term]) -> Term {
        self.meter.spend(elements.len() as u64 / 16);
        self.graph.data(ShapeId::ELEMENTS, elements)
    }
}
