//! Matching an atom against the left-hand sides of its function's rules.

use super::step::{Readiness, Step};
use crate::compile::{FunctionId, Is, LinkId, Shape, Test};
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
        self.load(links, arguments, LinkId(0), function.arity);
        if function.choice {
            return Readiness::Guards(id);
        }
        'rules: for (index, rule) in function.rules.iter().enumerate() {
            for test in &rule.tests {
                let term = links[test.link.index()];
                if term.is_indirect() {
                    return Readiness::Awaits(port_of(links, arguments, test));
                }
                if test.is == Is::Evaluated
                    && let Some(port) = self.pending_in_newtype(fixed, term)
                {
                    return Readiness::Awaits(port);
                }
                if !self.passes(fixed, links, term, test.is) {
                    continue 'rules;
                }
            }
            return Readiness::Ready(Step::Rule(id, index as u32));
        }
        Readiness::Ready(Step::Mismatch(id))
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

    /// Tests a value. The fields of a constructor that passes become links of the rule.
    #[inline(always)]
    pub(super) fn passes(&mut self, fixed: &Fixed, links: &mut Links, term: Term, is: Is) -> bool {
        match is {
            Is::Constant(id) => {
                let constant = fixed.constants[id.0 as usize];
                term == constant || (constant.is_counted() && self.is_same_big(term, constant))
            }
            Is::Data { shape, first, count } => match term.as_data() {
                Some(block) if self.graph.heap.shape(block) == shape => {
                    self.load(links, block, first, count);
                    true
                }
                _ => false,
            },
            Is::Evaluated => true,
        }
    }

    pub(super) fn is_same_big(&self, a: Term, b: Term) -> bool {
        matches!((a.view(), b.view()), (View::Big(a), View::Big(b)) if self.graph.bigs.get(a.0) == self.graph.bigs.get(b.0))
    }

    #[inline(always)]
    fn load(&mut self, links: &mut Links, block: Block, first: LinkId, count: u32) {
        for (link, index) in links[first.index()..][..count as usize].iter_mut().zip(0..) {
            *link = self.graph.read(block.port(index));
        }
    }
}

/// The argument or field that a test looks at.
#[inline]
pub(super) fn port_of(links: &Links, arguments: Block, test: &Test) -> Port {
    let holder = test.place.holder.and_then(|link| links[link.index()].as_data());
    holder.unwrap_or(arguments).port(test.place.index)
}
