//! Whether a deadlock can show how far a guard has come. By name and by need, that depends on the order: a guard is
//! given up when another test refutes it, or when another alternative commits.

use rustc_hash::FxHashSet;

use crate::compile::{Head, Is, Rule, Test};
use crate::machine::Machine;
use crate::machine::store::term::{AtomId, Term};
use crate::tree::Builtin;

impl Machine {
    /// Whether a guard can do work that outlasts the choice, because something else uses it too.
    pub(super) fn guards_share_work(&self, choice: AtomId) -> bool {
        let (graph, rules) = (&self.graph, self.alternatives_of(choice));
        let is_passed_on = |test: &Test| {
            let mut operands = rules.iter().flat_map(|rule| rule.body.operands());
            matches!(test.is, Is::Data { .. }) || operands.any(|operand| operand.link() == Some(test.link))
        };
        let tested = rules.iter().flat_map(|rule| self.tested(choice, rule));
        let mut todo: Vec<_> = tested.map(|(test, term)| (term, is_passed_on(test))).collect();
        let mut seen = FxHashSet::default();
        while let Some((term, is_shared)) = todo.pop() {
            let (term, is_shared) = (graph.follow(term), is_shared || self.has_other_users(term));
            if !graph.beneath(term).has_work() || self.is_always_asked(choice, term) || !seen.insert((term, is_shared))
            {
                continue;
            }
            if is_shared && term.as_link().is_some_and(|atom| graph[atom].head != Head::Value) {
                return true;
            }
            let fields = graph.block_of(term).into_iter().flat_map(|block| graph.heap.fields(block));
            todo.extend(fields.map(|&field| (field, is_shared)));
        }
        false
    }

    /// Whether a choice that is left holds a guard of several tests, one of which has refuted it.
    pub(super) fn has_abandoned_guard(&mut self) -> bool {
        self.choices().into_iter().any(|choice| {
            self.with_links(|state, fixed, links| {
                state.ready_step(fixed, links, choice);
                let (Head::Function(id), arguments) = (state.graph[choice].head, state.graph[choice].arguments) else {
                    return false;
                };
                let mut rules = fixed.code[id].rules.iter().filter(|rule| rule.tests.len() > 1);
                rules.any(|rule| state.is_refuted(fixed, links, arguments, rule, |_| {}))
            })
        })
    }

    /// Whether this is arithmetic that each alternative compares, so that none commits before it is done.
    fn is_always_asked(&self, choice: AtomId, term: Term) -> bool {
        let builtin = |term: Term| match self.graph[term.as_link()?].head {
            Head::Builtin(builtin) => Some((builtin, self.arguments_of(term.as_link()?))),
            _ => None,
        };
        let compares = |(_, guard)| {
            builtin(self.graph.follow(guard)).is_some_and(|(operator, operands)| {
                operator.is_comparison() && operands.iter().any(|&operand| self.graph.follow(operand) == term)
            })
        };
        matches!(builtin(term), Some((Builtin::Add | Builtin::Subtract | Builtin::Multiply, _)))
            && self.alternatives_of(choice).iter().all(|rule| self.tested(choice, rule).any(compares))
    }

    /// To be safe, a link that already has its value counts as shared.
    fn has_other_users(&self, term: Term) -> bool {
        match term.as_link() {
            Some(atom) => self.graph[atom].users > 1 || !self.graph.is_pending(atom),
            None => term.as_data().is_some_and(|block| self.graph.heap.users(block) > 1),
        }
    }

    /// The tests of an alternative on the arguments themselves, each with its argument.
    pub(super) fn tested<'a>(&self, choice: AtomId, rule: &'a Rule) -> impl Iterator<Item = (&'a Test, Term)> {
        let tests = rule.tests.iter().filter(|test| test.place.holder.is_none());
        tests.map(move |test| (test, self.graph.argument(choice, test.place.index)))
    }
}
