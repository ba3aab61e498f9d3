//! Building a right-hand side in place of the atom that fired.
//!
//! Filling a block counts no users: the rule's `Accounts` say what the whole firing does to them.

use super::arithmetic::on_small;
use crate::compile::{Body, Head, Make, NewAtom, Operand, Root, SiteId, TakenApart};
use crate::engine::Strategy;
use crate::machine::store::graph::Atom;
use crate::machine::store::term::{AtomId, Block, Term};
use crate::machine::{Fixed, Links, Machine};

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn build(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, body: &Body) {
        self.build_cells(fixed, links, atom, body);
        if !body.schedule.wires.is_empty() {
            links[body.result.index()] = Term::link(atom);
            self.schedule_by_value(links, atom, &body.schedule, 0);
        }
    }

    /// The same, but by value the caller must link and schedule the new cells.
    #[inline(always)]
    pub(in crate::machine) fn build_cells(&mut self, fixed: &Fixed, links: &mut Links, atom: AtomId, body: &Body) {
        for &(operand, more) in &body.accounts.gains {
            self.graph.add_users(term_of(fixed, links, operand), more);
        }
        if !body.items.is_empty() {
            self.build_items(fixed, links, self.graph[atom].caller, body);
        }
        match &body.root {
            Root::Atom(root) => {
                self.build_in_place(fixed, links, atom, root);
                self.drop_unused(links, body);
            }
            Root::Value(operand) => {
                let mut value = term_of(fixed, links, *operand);
                if let Operand::Copy(_) = operand {
                    value = self.copy(fixed, value);
                    self.graph.retain(value);
                }
                self.graph.put_only(atom, value);
                self.drop_unused(links, body);
                self.conclude(fixed, atom, value);
            }
        }
    }

    #[inline(always)]
    fn drop_unused(&mut self, links: &Links, body: &Body) {
        for TakenApart { link, first, uses } in &body.accounts.taken_apart {
            let block = links[link.index()].as_data().expect("it has matched a constructor");
            self.graph.take_apart(block, links[first.index()..].iter().copied().zip(uses.iter().copied()));
        }
        for link in &body.accounts.losses {
            self.graph.release(links[link.index()]);
        }
    }

    #[inline(never)]
    fn build_items(&mut self, fixed: &Fixed, links: &mut Links, caller: SiteId, body: &Body) {
        for (item, &users) in body.items.iter().zip(&body.accounts.users) {
            links[item.link.index()] = match &item.make {
                Make::Atom(new) if !new.at_once => self.build_atom(fixed, links, caller, new, users),
                Make::Atom(NewAtom { head: Head::Builtin(operator), arguments, .. })
                    if let [a, b] = arguments[..]
                        && let Some(count) =
                            on_small(*operator, term_of(fixed, links, a), term_of(fixed, links, b)) =>
                {
                    count
                }
                Make::Data { shape, fields } => {
                    let block = self.graph.add_data(*shape, fields.len() as u32);
                    self.fill(fixed, links, block, fields);
                    self.graph.heap.seal(block, users);
                    Term::data(block)
                }
                make => self.build_other(fixed, links, caller, make, links[item.link.index()], users),
            };
        }
        if self.strategy == Strategy::None {
            self.schedule_unprotected(links, body);
        }
    }

    #[inline(always)]
    fn build_atom(&mut self, fixed: &Fixed, links: &Links, caller: SiteId, new: &NewAtom, users: u32) -> Term {
        let arguments = self.graph.heap.allocate_arguments(new.arguments.len() as u32);
        self.fill(fixed, links, arguments, &new.arguments);
        let atom = Atom::new(new.head, (new.site, caller), arguments, self.meter.steps());
        Term::link(self.graph.add_atom(Atom { users, on_right: new.on_right, ..atom }))
    }

    /// `reserved` is what the item's link stood for until now.
    #[inline(never)]
    fn build_other(
        &mut self,
        fixed: &Fixed,
        links: &Links,
        caller: SiteId,
        make: &Make,
        reserved: Term,
        users: u32,
    ) -> Term {
        let term = match make {
            Make::Atom(new) => self.at_once(fixed, links, new).unwrap_or_else(|| {
                for &operand in new.arguments.iter().filter(|operand| !matches!(operand, Operand::Copy(_))) {
                    self.graph.retain(term_of(fixed, links, operand));
                }
                self.build_atom(fixed, links, caller, new, 0)
            }),
            Make::Variable(name) => self.graph.add_variable(name),
            Make::Shared(function, site) => self.shared_atom(*function, (*site, caller)),
            Make::Reserve(site) => self.reserve((*site, caller)),
            Make::Tie(root) => self.tie(fixed, links, reserved, root),
            Make::Data { .. } => unreachable!("`build_items` makes data"),
        };
        self.graph.add_users(term, users);
        term
    }

    /// What an atom would give, if it takes the field of a `newtype` and that is there.
    #[inline(always)]
    fn at_once(&mut self, fixed: &Fixed, links: &Links, new: &NewAtom) -> Option<Term> {
        let Head::Function(_) = new.head else { return None };
        let field = self.graph.read(term_of(fixed, links, new.arguments[0]).as_data()?.port(0));
        Some(if let Operand::Copy(_) = new.arguments[0] { self.copy(fixed, field) } else { field })
    }

    /// The old arguments are overwritten, and keep their users.
    #[inline(always)]
    pub(in crate::machine) fn build_in_place(&mut self, fixed: &Fixed, links: &Links, atom: AtomId, new: &NewAtom) {
        let node = &mut self.graph.atoms[atom.index()];
        let arguments = self.graph.heap.resize_arguments(node.arguments, new.arguments.len() as u32);
        (node.head, node.site, node.arguments) = (new.head, new.site, arguments);
        self.fill(fixed, links, arguments, &new.arguments);
    }

    /// Turns the atom into another with the same result link. What only the old one used disappears.
    pub(in crate::machine) fn rewrite(&mut self, atom: AtomId, head: Head, arguments: Block) {
        let node = &mut self.graph[atom];
        node.head = head;
        let old = std::mem::replace(&mut node.arguments, arguments);
        self.graph.release_block(old);
    }

    #[inline(always)]
    fn fill(&mut self, fixed: &Fixed, links: &Links, block: Block, operands: &[Operand]) {
        let (fields, term) = (self.graph.heap.first_mut(block, operands.len()), |own| term_of(fixed, links, own));
        // Setting up a loop takes longer than filling two fields.
        if let ([first, second], &[a, b]) = (&mut *fields, operands) {
            (*first, *second) = (term(a), term(b));
        } else {
            for (field, &operand) in fields.iter_mut().zip(operands) {
                *field = term(operand);
            }
        }
        if self.strategy == Strategy::Outermost {
            self.copy_operands(fixed, block, operands);
        }
    }
}

#[inline(always)]
pub(in crate::machine) fn term_of(fixed: &Fixed, links: &Links, operand: Operand) -> Term {
    match operand {
        Operand::Link(link) | Operand::Copy(link) => links[link.index()],
        Operand::Constant(id) => fixed.constants[id.0 as usize],
    }
}
