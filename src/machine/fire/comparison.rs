//! Comparison of any data, one constructor a step, evaluating no more than Haskell would.
//!
//! Tuples compare from left to right, so what is left to compare is itself a term:
//! `Node l v r < Node l' v' r'` becomes `(l,(v,r)) < (l',(v',r'))`.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::step::{Readiness, Step, Verdict};
use crate::compile::{Head, Shape, ShapeId};
use crate::machine::store::term::{AtomId, Block, Port, Term, View};
use crate::machine::{Fixed, Machine};
use crate::tree::Builtin;

/// What two terms show at first sight.
enum Glance {
    Decided(Ordering),
    /// The same constructor, with fields.
    Fields(Block, Block),
    Functions,
    Needs(Readiness),
}

impl Machine {
    #[inline(always)]
    pub(super) fn readiness_to_compare(&mut self, fixed: &Fixed, arguments: Block, operator: Builtin) -> Readiness {
        let (a, b) = (self.graph.read(arguments.port(0)), self.graph.read(arguments.port(1)));
        match a.order_if_small(b) {
            Some(ordering) => Readiness::Ready(Step::Compare(operator, Verdict::Decided(ordering))),
            None if a.as_link().is_some() => Readiness::Awaits(arguments.port(0)),
            None if b.as_link().is_some() => Readiness::Awaits(arguments.port(1)),
            None => self.readiness_to_compare_data(fixed, arguments, operator),
        }
    }

    #[inline(never)]
    fn readiness_to_compare_data(&mut self, fixed: &Fixed, arguments: Block, operator: Builtin) -> Readiness {
        let step = |verdict| Readiness::Ready(Step::Compare(operator, verdict));
        if let [Some(a), Some(b)] = [0, 1].map(|side| self.graph.float(self.graph.heap[arguments.port(side)])) {
            return step(a.value().partial_cmp(&b.value()).map_or(Verdict::Unordered, Verdict::Decided));
        }
        let (a, b) = match self.glance(fixed, arguments.port(0), arguments.port(1)) {
            Glance::Decided(ordering) => return step(Verdict::Decided(ordering)),
            Glance::Functions => return step(Verdict::Functions),
            Glance::Needs(readiness) => return readiness,
            Glance::Fields(a, b) => (a, b),
        };
        let length = self.graph.heap.length(a);
        for index in 0..length {
            match self.glance(fixed, a.port(index), b.port(index)) {
                Glance::Decided(Ordering::Equal) => {}
                Glance::Decided(ordering) => return step(Verdict::Decided(ordering)),
                Glance::Functions => return step(Verdict::Functions),
                // At the last field a step drops the constructors first, so a long list is not kept whole.
                Glance::Needs(readiness) if index + 1 < length => return readiness,
                // An earlier field would do as well, since those are the same.
                Glance::Needs(_) | Glance::Fields(..) => {
                    return step(Verdict::From(index.try_into().unwrap_or(u16::MAX)));
                }
            }
        }
        step(Verdict::Decided(Ordering::Equal))
    }

    /// For a guard's `=:=`, whose sides are evaluated fully first.
    pub(super) fn readiness_to_ask(&mut self, fixed: &Fixed, atom: AtomId) -> Readiness {
        if let Some(port) = self.pending_beneath(fixed, atom) {
            return Readiness::Awaits(port);
        }
        let ready = |verdict| Readiness::Ready(Step::Compare(Builtin::Equal, verdict));
        self.ask_same(fixed, atom).map_or(Readiness::AwaitsBinding, ready)
    }

    #[inline(never)]
    pub(super) fn wait_for_binding(&mut self, fixed: &Fixed, atom: AtomId) {
        let open = self.ask_same(fixed, atom).err().unwrap_or_default();
        self.wait_for_any(atom, &open);
    }

    /// Whether two terms are equal however their variables are bound, or else the ports that are still open. Unlike
    /// `==` this looks past an unbound variable, because a difference further on refutes the guard.
    fn ask_same(&mut self, fixed: &Fixed, atom: AtomId) -> Result<Verdict, Vec<Port>> {
        let arguments = self.graph[atom].arguments;
        let (mut todo, mut seen, mut open) =
            (vec![(arguments.port(0), arguments.port(1))], FxHashSet::default(), Vec::new());
        while let Some((left, right)) = todo.pop() {
            match self.glance(fixed, left, right) {
                Glance::Decided(Ordering::Equal) => {}
                Glance::Decided(ordering) => return Ok(Verdict::Decided(ordering)),
                Glance::Functions => return Ok(Verdict::Functions),
                Glance::Needs(_) => open.extend([left, right]),
                Glance::Fields(a, b) if seen.insert((a, b)) => {
                    todo.extend(self.graph.heap.ports(a).zip(self.graph.heap.ports(b)).rev())
                }
                Glance::Fields(..) => {}
            }
        }
        if open.is_empty() { Ok(Verdict::Decided(Ordering::Equal)) } else { Err(open) }
    }

    #[inline(always)]
    fn glance(&mut self, fixed: &Fixed, left: Port, right: Port) -> Glance {
        let (a, b) = (self.graph.read(left), self.graph.read(right));
        let cons = |term: Term| term.as_data().filter(|&block| self.graph.heap.shape(block) == ShapeId::CONS);
        match a.order_if_small(b) {
            Some(ordering) => Glance::Decided(ordering),
            None if let Some((a, b)) = cons(a).zip(cons(b)) => Glance::Fields(a, b),
            None => self.glance_at_others(fixed, left, right),
        }
    }

    #[inline(never)]
    fn glance_at_others(&self, fixed: &Fixed, left: Port, right: Port) -> Glance {
        let (a, b) = (self.graph.heap[left], self.graph.heap[right]);
        match (a.view(), b.view()) {
            (View::Link(_), _) => return Glance::Needs(Readiness::Awaits(left)),
            (_, View::Link(_)) => return Glance::Needs(Readiness::Awaits(right)),
            (View::Variable(_), _) if a == b => return Glance::Decided(Ordering::Equal),
            (View::Variable(_), _) | (_, View::Variable(_)) => {
                return Glance::Needs(Readiness::AwaitsEither(left));
            }
            _ => {}
        }
        let Some(((first, _), (second, _))) = self.graph.shape_and_fields(a).zip(self.graph.shape_and_fields(b)) else {
            return Glance::Decided(self.graph.number(a).cmp(&self.graph.number(b)));
        };
        match (fixed.code[first], fixed.code[second]) {
            (Shape::Constructor(first), Shape::Constructor(second)) if first != second => {
                Glance::Decided(first.cmp(&second))
            }
            (Shape::Constructor(_) | Shape::Tuple(_), _) => {
                a.as_data().zip(b.as_data()).map_or(Glance::Decided(Ordering::Equal), |(a, b)| Glance::Fields(a, b))
            }
            (Shape::Reference { .. }, _) => Glance::Decided(a.0.cmp(&b.0)),
            _ => Glance::Functions,
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn compare(&mut self, fixed: &Fixed, atom: AtomId, operator: Builtin, verdict: Verdict) {
        match verdict {
            Verdict::Decided(ordering) => {
                let result = outcome(operator, Some(ordering));
                match self.graph.heap.first(self.graph[atom].arguments, 2) {
                    [a, b] if !a.is_counted() && !b.is_counted() => self.give_small_result(fixed, atom, result),
                    _ => self.give_result(fixed, atom, result),
                }
            }
            Verdict::Unordered => self.give_result(fixed, atom, outcome(operator, None)),
            Verdict::Functions => self.fault_in(fixed, atom, "functions cannot be compared, as in"),
            Verdict::From(index) => {
                for port in [0, 1].map(|side| self.graph[atom].arguments.port(side)) {
                    let rest = self.rest_to_compare(self.graph.heap[port], index as usize);
                    self.graph.write(port, rest);
                }
                self.graph[atom].head = Head::Builtin(operator);
            }
        }
    }

    /// The fields from `index` on as nested pairs, with the first of several opened.
    #[inline(never)]
    fn rest_to_compare(&mut self, data: Term, index: usize) -> Term {
        let fields = |term| self.graph.shape_and_fields(term).map_or(&[][..], |(_, fields)| fields);
        let mut rest = match &fields(data)[index..] {
            [last] => return *last,
            several => [fields(several[0]), &several[1..]].concat(),
        };
        let last = rest.pop().expect("a field is left");
        rest.into_iter().rev().fold(last, |later, field| self.graph.data(ShapeId::PAIR, &[field, later]))
    }
}

/// The value of a comparison whose operands are in this order, if in any.
#[inline(always)]
pub fn outcome(operator: Builtin, ordering: Option<Ordering>) -> Term {
    Term::truth(match (operator, ordering) {
        (Builtin::Compare, _) => {
            return Term::symbol(ShapeId::ORDERINGS[(ordering.unwrap_or(Ordering::Greater) as i8 + 1) as usize]);
        }
        (_, None) => operator == Builtin::NotEqual,
        (Builtin::Equal, Some(ordering)) => ordering.is_eq(),
        (Builtin::NotEqual, Some(ordering)) => ordering.is_ne(),
        (Builtin::Less, Some(ordering)) => ordering.is_lt(),
        (Builtin::LessOrEqual, Some(ordering)) => ordering.is_le(),
        (Builtin::Greater, Some(ordering)) => ordering.is_gt(),
        (_, Some(ordering)) => ordering.is_ge(),
    })
}
