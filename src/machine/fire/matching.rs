//! Matching an atom against the left-hand sides of its function's rules.

use super::step::{Readiness, RuleIndex, Step};
use crate::compile::{FunctionId, Is, Shape, Test};
use crate::machine::store::term::{Block, Port, Term, View};
use crate::machine::{Fixed, Links, Machine};
use crate::syntax::MOST_NESTING;

impl Machine {
    /// Top to bottom and left to right, so the first link that a test needs is the one to demand.
    #[inline(always)]
    pub(super) fn match_rules(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        arguments: Block,
        id: FunctionId,
    ) -> Readiness {
        let function = &fixed.code[id];
        if function.choice {
            self.graph.read_into(arguments, &mut links[..function.arity as usize]);
            return Readiness::Guards(id);
        }
        let mut at = 0;
        while let Some(decision) = function.decisions.get(at as usize) {
            let port = port_of(links, arguments, &decision.test);
            let term = self.graph.read(port);
            if term.is_indirect() {
                return Readiness::Awaits(port);
            }
            if matches!(decision.test.is, Is::Evaluated)
                && term.is_counted()
                && let Some(port) = self.pending_in_newtype(fixed, term)
            {
                return Readiness::Awaits(port);
            }
            links[decision.test.link.index()] = term;
            at = if self.passes(fixed, term, decision.test.is) { decision.passed } else { decision.failed };
        }
        let index = at - function.decisions.len() as u32;
        let Some(rule) = function.rules.get(index as usize) else { return Readiness::Ready(Step::Mismatch(id)) };
        self.graph.read_into(arguments, &mut links[..function.arity as usize]);
        for test in &rule.tests {
            self.open(links, test);
        }
        Readiness::Ready(Step::Rule(id, RuleIndex::new(index)))
    }

    /// The constructor of a `newtype` is no value until its field is one.
    #[inline(never)]
    fn pending_in_newtype(&mut self, fixed: &Fixed, mut term: Term) -> Option<Port> {
        // Only a recursive `newtype` can be nested more deeply, and that may be a cycle.
        for _ in 0..MOST_NESTING {
            let block = term.as_data()?;
            let Shape::Constructor(id) = fixed.code[self.graph.heap.shape(block)] else { return None };
            term = fixed.code.program.constructor(id).is_newtype.then(|| self.graph.read(block.port(0)))?;
            if term.is_indirect() {
                return Some(block.port(0));
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn passes(&self, fixed: &Fixed, value: Term, is: Is) -> bool {
        match is {
            Is::Constant(id) => {
                let constant = fixed.constants[id.0 as usize];
                value == constant || (constant.is_counted() && self.is_same_big(value, constant))
            }
            Is::Data { shape, .. } => value.as_data().is_some_and(|block| self.graph.heap.shape(block) == shape),
            Is::Evaluated => true,
        }
    }

    /// The fields of a constructor that has passed its test become links of the rule.
    #[inline(always)]
    pub(super) fn open(&mut self, links: &mut Links, test: &Test) {
        if let Is::Data { first, count, .. } = test.is
            && let Some(block) = links[test.link.index()].as_data()
        {
            self.graph.read_into(block, &mut links[first.index()..][..count as usize]);
        }
    }

    #[inline(never)]
    pub(super) fn is_same_big(&self, a: Term, b: Term) -> bool {
        matches!((a.view(), b.view()), (View::Big(a), View::Big(b)) if self.graph.bigs.get(a.0) == self.graph.bigs.get(b.0))
    }
}

/// The argument or field that a test looks at.
#[inline(always)]
pub(super) fn port_of(links: &Links, arguments: Block, test: &Test) -> Port {
    let holder = test.place.holder.and_then(|link| links[link.index()].as_data());
    holder.unwrap_or(arguments).port(test.place.index)
}
