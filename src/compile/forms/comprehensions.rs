//! A comprehension to one function for each generator and each guard.
//!
//! Each takes the list that comes after its own elements as its last argument, so nothing is appended.

use std::rc::Rc;

use super::equations::Clause;
use crate::compile::body::Draft;
use crate::compile::compiler::Compiler;
use crate::compile::*;
use crate::stack::grow;
use crate::tree::{Ask, ConId, Expr, ExprKind, Local, Pattern};

impl Compiler<'_> {
    /// The elements of a comprehension, and then `tail`.
    pub fn comprehension(&mut self, draft: &mut Draft, expr: &Rc<Expr>, tail: Operand) -> Operand {
        grow(|| match &expr.kind {
            ExprKind::Comprehension(Ask::Let(groups), rest) => {
                groups.iter().for_each(|group| self.bind_group(draft, group));
                self.comprehension(draft, rest, tail)
            }
            ExprKind::Comprehension(Ask::Holds(source) | Ask::Matches(source, _), _) => {
                let id = self.lifted(expr, |compiler| compiler.lift_qualifier(expr, source));
                let source = self.expression(draft, source);
                self.qualifier_call(draft, id, source, tail)
            }
            ExprKind::List(elements) => {
                let element = self.expression(draft, &elements[0]);
                self.data(draft, ShapeId::CONS, vec![element, tail])
            }
            _ => unreachable!("a comprehension ends in its element"),
        })
    }

    fn qualifier_call(&mut self, draft: &mut Draft, id: FunctionId, source: Operand, tail: Operand) -> Operand {
        let captured = self.code[id].form.captures().iter().map(|local| draft.scope[&local.id]);
        let arguments = [source].into_iter().chain(captured).chain([tail]).collect();
        let site = self.site(&self.code[id].span.clone(), false);
        draft.make(Make::Atom(NewAtom::new(Head::Function(id), site, arguments)))
    }

    fn lift_qualifier(&mut self, expr: &Rc<Expr>, source: &Rc<Expr>) -> FunctionId {
        let ExprKind::Comprehension(ask, rest) = &expr.kind else { unreachable!("a qualifier is lifted") };
        let generator = if let Ask::Matches(_, pattern) = ask { Some(pattern) } else { None };
        let mut free = self.owner.free.of(rest);
        free.retain(|local| !generator.is_some_and(|pattern| pattern.binders().any(|bound| bound == local)));
        let (captures, mentions) = self.captures(free);
        let (name, arity) = (self.part_name(if generator.is_some() { "list" } else { "filter" }), captures.len() + 2);
        let form = Form::Comprehension { expr: expr.clone(), source: source.clone(), captures: captures.clone() };
        let id = self.declare(name, arity, form, &expr.span);
        let more: Local = self.made_up("rest");
        let constant = |id| Pattern::Constructor(id, Vec::new());
        let cons = |head| Pattern::Constructor(ConId::CONS, vec![head, Pattern::Bind(more.clone())]);
        // What the first argument matches, and whether that gives elements.
        let cases = match generator {
            None => vec![(constant(ConId::TRUE), true), (constant(ConId::FALSE), false)],
            Some(pattern) => {
                let skipped = self.program.can_fail(pattern).then(|| (cons(Pattern::Wildcard), false));
                [(cons(pattern.clone()), true), (constant(ConId::NIL), false)].into_iter().chain(skipped).collect()
            }
        };
        let tail = self.made_up("tail");
        let rule = |(pattern, gives): (Pattern, bool)| {
            let bound = (1..)
                .zip(captures.iter().chain([&tail]))
                .map(|(link, local)| (LinkId(link), Pattern::Bind(local.clone())));
            let clause = Clause::new([(LinkId(0), pattern)].into_iter().chain(bound).collect(), rest, &expr.span);
            let mut draft = self.left_side(&clause, arity);
            let mut list = draft.scope[&tail.id];
            if let Some(&more) = draft.scope.get(&more.id) {
                list = self.qualifier_call(&mut draft, id, more, list);
            }
            if gives {
                list = self.comprehension(&mut draft, rest, list);
            }
            self.finish_with(draft, list, &expr.span)
        };
        let rules = cases.into_iter().map(rule).collect();
        let function = self.function_mut(id);
        (function.rules, function.mentions) = (rules, mentions);
        id
    }
}
