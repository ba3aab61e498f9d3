//! Building a right-hand side in place of the atom that fired.

use super::arithmetic::small;
use crate::compile::{Body, Head, Make, NewAtom, Operand, Root};
use crate::engine::Strategy;
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{AtomId, Block, Term};
use crate::machine::{Fixed, Links, Machine};

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn build(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, body: &Body) {
        let caller = self.graph[atom].caller;
        for item in &body.items {
            links[item.link.index()] = match &item.make {
                Make::Atom(new)
                    if new.at_once
                        && let Some(result) = self.at_once(fixed, links, new) =>
                {
                    result
                }
                Make::Atom(new) => {
                    let arguments = self.arguments(fixed, links, &new.arguments);
                    Term::link(self.graph.add_atom(
                        new.head,
                        (new.site, caller),
                        arguments,
                        new.on_right,
                        self.meter.steps(),
                    ))
                }
                Make::Data { shape, fields } => {
                    let block = self.graph.add_data(*shape, fields.len() as u32);
                    let beneath = self.fill(fixed, links, block, fields);
                    self.graph.heap.set_beneath(block, beneath);
                    Term::data(block)
                }
                Make::Variable(name) => self.graph.add_variable(name),
                Make::Shared(function, site) => self.shared_atom(*function, (*site, caller)),
                Make::Reserve(site) => self.reserve((*site, caller)),
                Make::Tie(root) => self.tie(fixed, links, links[item.link.index()], root),
            };
        }
        if self.strategy == Strategy::None {
            self.schedule_unprotected(links, body);
        }
        match &body.root {
            Root::Atom(root) => self.build_in_place(fixed, links, atom, root),
            Root::Value(operand) => {
                let term = self.operand(fixed, links, *operand);
                self.give_result(fixed, atom, term);
            }
        }
        if self.strategy == Strategy::Value && !body.schedule.wires.is_empty() {
            links[body.result.index()] = Term::link(atom);
            self.schedule_by_value(links, atom, &body.schedule);
        }
    }

    /// What an atom would give, if it is a counter or takes the field of a `newtype`, and its operands are there.
    #[inline]
    fn at_once(&mut self, fixed: &Fixed, links: &Links, new: &NewAtom) -> Option<Term> {
        let term = |operand: Operand| match operand {
            Operand::Link(link) | Operand::Copy(link) => links[link.index()],
            Operand::Constant(id) => fixed.constants[id.0 as usize],
        };
        if let Head::Builtin(operator) = new.head {
            return small(operator, term(new.arguments[0]).as_int()?, term(new.arguments[1]).as_int()?);
        }
        let field = self.graph.read(term(new.arguments[0]).as_data()?.port(0));
        Some(if let Operand::Copy(_) = new.arguments[0] { self.copy(fixed, field) } else { field })
    }

    #[inline(always)]
    pub(in crate::machine) fn build_in_place(&mut self, fixed: &Fixed, links: &Links, atom: AtomId, new: &NewAtom) {
        let arguments = self.arguments(fixed, links, &new.arguments);
        self.graph[atom].site = new.site;
        self.rewrite(atom, new.head, arguments);
    }

    /// Turns the atom into another with the same result link. What only the old one used disappears.
    #[inline(always)]
    pub(in crate::machine) fn rewrite(&mut self, atom: AtomId, head: Head, arguments: Block) {
        let node = &mut self.graph[atom];
        node.head = head;
        let old = std::mem::replace(&mut node.arguments, arguments);
        self.graph.release_block(old);
    }

    #[inline(always)]
    fn arguments(&mut self, fixed: &Fixed, links: &Links, operands: &[Operand]) -> Block {
        let block = self.graph.heap.allocate_arguments(operands.len() as u32);
        self.fill(fixed, links, block, operands);
        block
    }

    #[inline(always)]
    fn fill(&mut self, fixed: &Fixed, links: &Links, block: Block, operands: &[Operand]) -> Beneath {
        let mut beneath = Beneath::NOTHING;
        for (&operand, index) in operands.iter().zip(0..) {
            let term = self.operand(fixed, links, operand);
            self.graph.heap[block.port(index)] = term;
            beneath = beneath.and(self.graph.retain(term));
        }
        beneath
    }

    #[inline(always)]
    pub(in crate::machine) fn operand(&mut self, fixed: &Fixed, links: &Links, operand: Operand) -> Term {
        match operand {
            Operand::Link(link) => links[link.index()],
            Operand::Constant(id) => fixed.constants[id.0 as usize],
            Operand::Copy(link) => self.copy(fixed, links[link.index()]),
        }
    }
}
