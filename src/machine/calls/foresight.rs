//! Looks ahead for the value of a closed call, on a copy of just that call. The copy is a machine like any other.

use rustc_hash::FxHashMap;

use super::{MOST_REMEMBERED, Role};
use crate::compile::{Form, Head};
use crate::engine::{End, Engine, Strategy};
use crate::machine::Machine;
use crate::machine::fire::step::Step;
use crate::machine::store::graph::{Atom, Graph};
use crate::machine::store::term::{AtomId, Term, View};
use crate::stack::grow;

/// The most atoms and constructors that are copied.
const MOST_COPIED: usize = 50_000;

/// A value, or the built-in call that fails in its place, and the machine that has it.
pub struct Foreseen {
    pub machine: Machine,
    pub term: Term,
}

struct Copier<'a> {
    from: &'a Graph,
    to: &'a mut Graph,
    copies: FxHashMap<Term, Term>,
    atoms: Vec<AtomId>,
    room: usize,
}

impl Copier<'_> {
    fn terms(&mut self, terms: &[Term]) -> Option<Vec<Term>> {
        terms.iter().map(|&term| grow(|| self.term(term))).collect()
    }

    /// A free variable has no copy, and a cycle uses up the room.
    fn term(&mut self, term: Term) -> Option<Term> {
        let (from, term) = (self.from, self.from.follow(term));
        if let Some(&copy) = self.copies.get(&term).or((!term.is_counted()).then_some(&term)) {
            return Some(copy);
        }
        self.room = self.room.checked_sub(1)?;
        let copy = match term.view() {
            View::Data(block) => {
                let fields = self.terms(from.heap.fields(block))?;
                match from.heap.shape(block) {
                    shape if from.is_reference(term) => self.to.add_reference(shape, fields[0]),
                    shape => self.to.data(shape, &fields),
                }
            }
            View::Link(atom) => {
                if matches!(from[atom].head, Head::Builtin(own) if own.is_effect() && !own.is_on_references()) {
                    return None;
                }
                let arguments = self.terms(from.heap.fields(from[atom].arguments))?;
                let arguments = self.to.arguments(&arguments);
                let copy =
                    self.to.add_atom(Atom::new(from[atom].head, (from[atom].site, Atom::NO_CALLER), arguments, 0));
                self.atoms.push(copy);
                Term::link(copy)
            }
            View::Big(id) => self.to.integer(num_bigint::BigInt::clone(from.bigs.get(id.0))),
            _ => return None,
        };
        self.copies.insert(term, copy);
        Some(copy)
    }
}

impl Machine {
    /// Whether the closed call that an atom is inside of reads as its value.
    pub(in crate::machine) fn is_foreseen(&self, call: u32, term: Term) -> bool {
        let known = self.calls.verdicts.borrow().get(&call).copied();
        known.unwrap_or_else(|| self.foreseen_in(call, term).is_some())
    }

    /// The value of an atom, if it is inside a closed call.
    pub(in crate::machine) fn foreseen_at(&self, atom: AtomId) -> Option<Foreseen> {
        let Role::Closed { call, .. } = self.calls.role(&self.graph, atom) else { return None };
        self.foreseen_in(call, Term::link(atom))
    }

    /// The first look into a call decides for all its parts, so that a failure is paid for once.
    pub(in crate::machine) fn foreseen_in(&self, call: u32, term: Term) -> Option<Foreseen> {
        let mut verdicts = self.calls.verdicts.borrow_mut();
        let foreseen = (verdicts.get(&call) != Some(&false)).then(|| self.foresee(term)).flatten();
        (verdicts.len() >= MOST_REMEMBERED).then(|| verdicts.clear());
        verdicts.entry(call).or_insert(foreseen.is_some());
        foreseen
    }

    fn foresee(&self, term: Term) -> Option<Foreseen> {
        let mut machine = self.excerpt(term, self.calls.most_foreseen)?;
        if matches!(machine.end, Some(End::Error(_))) && machine.root().is_some() && self.strategy != Strategy::None {
            machine = self.excerpt(term, machine.steps() - 1)?;
            let term = Term::link(machine.next.atom);
            return matches!(machine.next.step, Step::Builtin(_)).then_some(Foreseen { machine, term });
        }
        let term = machine.graph.argument(crate::machine::answer_atom(), 0);
        (matches!(machine.end, Some(End::Value | End::Success)) && self.can_be_written(&machine, term))
            .then_some(Foreseen { machine, term })
    }

    /// A machine that has only this term to compute, after at most `steps`.
    pub(super) fn excerpt(&self, term: Term, steps: u64) -> Option<Machine> {
        let mut machine = Machine::on(self.fixed.clone(), self.fixed.first_graph.clone()?, false, false);
        (machine.is_excerpt, machine.world.is_scout) = (true, true);
        let root = machine.add_answer();
        let (copies, atoms) = (FxHashMap::default(), vec![root]);
        let mut copier = Copier { from: &self.graph, to: &mut machine.graph, copies, atoms, room: MOST_COPIED };
        let (copy, atoms) = (copier.term(term)?, copier.atoms);
        let mut originals: Vec<_> = copier.copies.into_iter().map(|(original, copy)| (copy, original)).collect();
        originals.retain(|pair| self.graph.is_reference(pair.1));
        originals.sort_by_key(|pair| pair.0.0);
        // No new reference may take the place of one of these.
        originals.iter().for_each(|pair| machine.graph.retain(pair.0));
        machine.calls.originals = originals;
        machine.graph.write(machine.graph[root].arguments.port(0), copy);
        if !machine.is_lazy() {
            atoms.into_iter().for_each(|atom| machine.schedule_copy(atom));
        }
        machine.with_links(|machine, fixed, links| machine.settle(fixed, links, false));
        while machine.end.is_none() && machine.steps() < steps && machine.size() < 4 * MOST_COPIED {
            machine.advance((steps - machine.steps()).min(1 << 10));
        }
        Some(machine)
    }

    /// Unless the strategy is lazy, each atom is there to be computed. By value it waits for all its links.
    fn schedule_copy(&mut self, atom: AtomId) {
        if self.strategy == Strategy::Value {
            self.graph.wait_for_all(atom);
        }
        if !self.graph.waits(atom) {
            self.wake(atom, self.strategy == Strategy::Value);
        }
    }

    /// A value is of no help if it holds the library's own functions or a new reference, or is a cycle.
    fn can_be_written(&self, Machine { graph, calls, .. }: &Machine, value: Term) -> bool {
        let code = &self.fixed.code;
        let is_inner = |head| {
            self.calls.manner(head).is_helper
                || matches!(head, Head::Function(id) if code[id].in_prelude && !matches!(code[id].form, Form::Definition(_)))
        };
        let mut todo = vec![value];
        for _ in 0..4 * MOST_COPIED {
            let Some(term) = todo.pop().map(|term| graph.follow(term)) else { return true };
            match graph.shape_and_fields(term) {
                _ if calls.originals.iter().any(|pair| pair.0 == term) => {}
                Some((shape, _)) if code[shape].head().is_some_and(is_inner) || graph.is_reference(term) => {
                    return false;
                }
                Some((shape, [_, shown @ ..]))
                    if code[shape].head().is_some_and(|own| self.hides_first_argument(own)) =>
                {
                    todo.extend(shown)
                }
                Some((_, fields)) => todo.extend(fields),
                None if term.is_indirect() => return false,
                None => {}
            }
        }
        false
    }
}
