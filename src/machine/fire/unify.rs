//! Free variables: making them, waiting for them, and binding them with `=:=`.

use rustc_hash::FxHashSet;

use crate::compile::Shape;
use crate::machine::store::graph::{Finding, Ticket};
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{AtomId, Term, VariableId, View};
use crate::machine::{Fixed, Machine};

/// What the last step bound, each variable with the atoms that it woke.
#[derive(Clone, Default)]
pub struct News(Vec<(Term, Vec<AtomId>)>);

impl News {
    pub fn bindings(&self) -> &[(Term, Vec<AtomId>)] {
        &self.0
    }

    /// The news counts as a user of each.
    pub fn variables(&self) -> impl Iterator<Item = Term> {
        self.0.iter().map(|binding| binding.0)
    }
}

enum Obstacle {
    Differ(Term, Term),
    Occurs(Term, Term),
    Functions,
}

impl Machine {
    pub(super) fn suspend(&mut self, ticket: Ticket, variable: VariableId) {
        self.graph[ticket.atom].finding = Finding::Suspended;
        let mut waiters = std::mem::take(&mut self.graph.variables.get_mut(variable.0).waiters);
        if waiters.len() == waiters.capacity() {
            waiters.retain(|waiter| waiter.is_valid(&self.graph));
            // Doubling the room keeps this sweep of invalid tickets rare.
            waiters.reserve(waiters.len());
        }
        if waiters.last() != Some(&ticket) {
            waiters.push(ticket);
        }
        self.graph.variables.get_mut(variable.0).waiters = waiters;
    }

    #[inline(always)]
    pub(super) fn forget_news(&mut self) {
        if !self.news.0.is_empty() {
            self.release_news();
        }
    }

    #[cold]
    fn release_news(&mut self) {
        while let Some((variable, _)) = self.news.0.pop() {
            self.graph.release(variable);
        }
    }

    /// The `=:=` step. Both sides have been evaluated fully.
    #[inline(never)]
    pub(in crate::machine) fn unify(&mut self, fixed: &Fixed, atom: AtomId) {
        match self.unify_terms(fixed, self.graph.argument(atom, 0), self.graph.argument(atom, 1)) {
            Ok(()) => self.give_result(fixed, atom, Term::SUCCESS),
            Err(Obstacle::Functions) => self.fault_in(fixed, atom, "functions cannot be unified, as in"),
            Err(Obstacle::Differ(a, b)) => {
                let clash = format!("`{}` and `{}` cannot be made equal", self.quote(a), self.quote(b));
                self.fail(fixed, atom, clash);
            }
            Err(Obstacle::Occurs(variable, value)) => {
                let clash = format!("`{}` cannot be `{}`, which contains it", self.quote(variable), self.quote(value));
                self.fail(fixed, atom, clash);
            }
        }
    }

    fn unify_terms(&mut self, fixed: &Fixed, a: Term, b: Term) -> Result<(), Obstacle> {
        let mut todo: smallvec::SmallVec<[_; 4]> = smallvec::smallvec![(a, b)];
        let mut seen = FxHashSet::default();
        let is_function = |machine: &Self, term| {
            let shape = machine.graph.shape_and_fields(term).map(|(shape, _)| fixed.code[shape]);
            matches!(shape, Some(Shape::Partial { .. } | Shape::Section))
        };
        while let Some((a, b)) = todo.pop() {
            self.meter.spend(1);
            let (a, b) = (self.graph.follow(a), self.graph.follow(b));
            let heap = &self.graph.heap;
            match (a.view(), b.view()) {
                _ if is_function(self, a) || is_function(self, b) => return Err(Obstacle::Functions),
                _ if a == b || self.is_same_big(a, b) => {}
                (View::Variable(_), View::Variable(_)) if precedence(fixed, b) < precedence(fixed, a) => {
                    self.bind(fixed, b, a)?
                }
                (View::Variable(_), _) => self.bind(fixed, a, b)?,
                (_, View::Variable(_)) => self.bind(fixed, b, a)?,
                (View::Data(left), View::Data(right)) if heap.shape(left) == heap.shape(right) => {
                    // Shared or cyclic data would otherwise be walked again and again.
                    if seen.insert((left, right)) {
                        todo.extend(heap.fields(left).iter().copied().zip(heap.fields(right).iter().copied()).rev());
                    }
                }
                _ => return Err(Obstacle::Differ(a, b)),
            }
        }
        Ok(())
    }

    /// Wakes exactly the atoms that wait for the variable.
    fn bind(&mut self, fixed: &Fixed, variable: Term, value: Term) -> Result<(), Obstacle> {
        self.check_occurrence(fixed, variable, value)?;
        self.graph.retain(value);
        self.graph.retain(variable);
        let entry = self.graph.variables.get_mut(variable.as_variable().expect("a variable").0);
        entry.value = value;
        let mut woken = Vec::new();
        for waiter in std::mem::take(&mut entry.waiters) {
            if waiter.is_valid(&self.graph) {
                self.agenda.spawn(&mut self.graph, waiter.atom);
                woken.push(waiter.atom);
            }
        }
        self.news.0.push((variable, woken));
        Ok(())
    }

    /// Data that turns out to hold no variable is marked, and never searched again.
    fn check_occurrence(&mut self, fixed: &Fixed, variable: Term, value: Term) -> Result<(), Obstacle> {
        let mut todo: smallvec::SmallVec<[_; 4]> = smallvec::smallvec![value];
        let (mut seen, mut is_closed) = (FxHashSet::default(), true);
        while let Some(term) = todo.pop() {
            let term = self.graph.follow(term);
            match term.view() {
                _ if term == variable => return Err(Obstacle::Occurs(variable, value)),
                View::Data(block) if self.graph.heap.beneath(block) != Beneath::NOTHING => {
                    if matches!(fixed.code[self.graph.heap.shape(block)], Shape::Partial { .. } | Shape::Section) {
                        return Err(Obstacle::Functions);
                    }
                    let is_new = seen.insert(block);
                    is_closed &= is_new;
                    todo.extend_from_slice(if is_new { self.graph.heap.fields(block) } else { &[] });
                }
                _ => is_closed &= !term.is_indirect(),
            }
        }
        self.meter.spend(seen.len() as u64);
        if is_closed {
            seen.into_iter().for_each(|block| self.graph.heap.set_beneath(block, Beneath::NOTHING));
        }
        Ok(())
    }
}

/// Of two variables the one that ranks lower is bound, so an answer names the same one in any order.
/// The query's variables have the first ids.
fn precedence(fixed: &Fixed, variable: Term) -> Option<u32> {
    variable.as_variable().map(|id| id.0).filter(|&id| (id as usize) < fixed.variables.len())
}
