//! Matching an atom against the left-hand sides of its function's rules.

use super::build::term_of;
use super::comparison::outcome;
use super::step::{Readiness, RuleIndex, Step};
use crate::compile::{Function, FunctionId, Is, Rule, Test};
use crate::machine::store::term::{Block, Port, Term, View};
use crate::machine::{Fixed, Links, Machine};
use crate::syntax::MOST_NESTING;
use crate::tree::Builtin;

impl Machine {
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
        match self.first_match(fixed, links, arguments, function) {
            Ok(Some((index, _))) => Readiness::Ready(Step::Rule(id, index)),
            Ok(None) => Readiness::Ready(Step::Mismatch(id)),
            Err(port) => Readiness::Awaits(port),
        }
    }

    /// The rule that matches, if any, or else the port that a test needs first: top to bottom, and left to right.
    #[inline(always)]
    pub(in crate::machine) fn first_match<'f>(
        &mut self,
        fixed: &Fixed,
        links: &mut Links,
        arguments: Block,
        function: &'f Function,
    ) -> Result<Option<(RuleIndex, &'f Rule)>, Port> {
        let mut at = 0;
        while let Some(decision) = function.decisions.get(at as usize) {
            let port = port_of(links, arguments, &decision.test);
            let term = self.graph.read(port);
            if term.is_indirect() {
                return Err(port);
            }
            links[decision.test.link.index()] = term;
            let passes = match decision.test.is {
                Is::Evaluated if term.as_data().is_some_and(|block| fixed.is_newtype(self.graph.heap.shape(block))) => {
                    self.pending_in_newtype(fixed, term).map_or(Ok(true), Err)?
                }
                _ => self.passes(fixed, links, term, &decision.test.is),
            };
            at = if passes { decision.passed } else { decision.failed };
        }
        let index = at - function.decisions.len() as u32;
        let Some(rule) = function.rules.get(index as usize) else { return Ok(None) };
        self.graph.read_into(arguments, &mut links[..function.arity as usize]);
        for test in &rule.tests {
            self.open(links, test);
        }
        Ok(Some((RuleIndex::new(index), rule)))
    }

    /// The constructor of a `newtype` is no value until its field is one.
    #[inline(never)]
    fn pending_in_newtype(&mut self, fixed: &Fixed, mut term: Term) -> Option<Port> {
        // Only a recursive `newtype` can be nested more deeply, and that may be a cycle.
        for _ in 0..MOST_NESTING {
            let block = term.as_data()?;
            term = fixed.is_newtype(self.graph.heap.shape(block)).then(|| self.graph.read(block.port(0)))?;
            if term.is_indirect() {
                return Some(block.port(0));
            }
        }
        None
    }

    #[inline(always)]
    pub(in crate::machine) fn passes(&self, fixed: &Fixed, links: &Links, value: Term, is: &Is) -> bool {
        match *is {
            Is::Constant(id) => {
                let constant = fixed.constants[id.0 as usize];
                value == constant || (constant.is_counted() && self.is_same_big(value, constant))
            }
            Is::Data { shape, .. } => value.as_data().is_some_and(|block| self.graph.heap.shape(block) == shape),
            Is::Compared(operator, other) => self.compares(operator, value, term_of(fixed, links, other)),
            Is::Evaluated => true,
        }
    }

    /// Whether two numbers, or two characters, are in this relation.
    #[inline(never)]
    fn compares(&self, operator: Builtin, a: Term, b: Term) -> bool {
        let ordering = a.order_if_small(b).or_else(|| match self.graph.float(a).zip(self.graph.float(b)) {
            Some((a, b)) => a.value().partial_cmp(&b.value()),
            None => Some(self.graph.number(a).cmp(&self.graph.number(b))),
        });
        outcome(operator, ordering) == Term::truth(true)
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
