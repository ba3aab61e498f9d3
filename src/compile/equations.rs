//! Equations and their patterns to the left-hand sides of rules.

use super::body::Draft;
use super::compiler::Compiler;
use super::*;
use crate::stack::grow;
use crate::types::tree::{Equation, Expr, ExprKind, Local, Pattern};

impl Compiler<'_> {
    /// Gives `function` its rules. It takes `captures` before the parameters of the equations.
    pub(super) fn define(&mut self, function: FunctionId, captures: &[Local], equations: &[Equation]) {
        let mut rules = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            let start = |compiler: &mut Self| {
                let mut draft = Draft::new(captures.len() + equation.patterns.len());
                draft.bind_parameters(0, captures);
                for (link, pattern) in (captures.len() as u32..).zip(&equation.patterns) {
                    compiler.pattern(&mut draft, LinkId(link), pattern);
                }
                draft
            };
            let is_parameter = |expr: &Expr| {
                let ExprKind::Local(local) = &expr.kind else { return false };
                equation.patterns.iter().any(|pattern| matches!(pattern, Pattern::Bind(bound) if bound == local))
            };
            match &equation.body.kind {
                // Only in the last equation: a `case` that fails must not fall through to the next.
                ExprKind::Case(scrutinee, alternatives) if index + 1 == equations.len() && is_parameter(scrutinee) => {
                    for alternative in alternatives {
                        let mut draft = start(self);
                        let link = draft.parameter(scrutinee);
                        self.pattern(&mut draft, link, &alternative.patterns[0]);
                        // Program 4.3 has `V0 = 1` for `1 -> x`.
                        if let (ExprKind::Local(local), Pattern::Int(number)) =
                            (&scrutinee.kind, &alternative.patterns[0])
                        {
                            draft.bind(local, Operand::Constant(self.constant(Constant::Int(number.clone()))));
                        }
                        rules.push(self.finish(draft, &alternative.body, &alternative.span));
                    }
                }
                ExprKind::Guarded(alternatives)
                    if equations.len() == 1
                        && equation
                            .patterns
                            .iter()
                            .all(|pattern| matches!(pattern, Pattern::Bind(_) | Pattern::Wildcard))
                        && guards::asks_only_about(alternatives, is_parameter) =>
                {
                    self.function_mut(function).choice = true;
                    for alternative in alternatives {
                        let mut draft = start(self);
                        for (scrutinee, pattern) in guards::matches(alternative) {
                            let link = draft.parameter(&scrutinee);
                            self.pattern(&mut draft, link, &pattern);
                        }
                        rules.push(self.finish(draft, &alternative.body, &alternative.span));
                    }
                }
                _ => {
                    let draft = start(self);
                    rules.push(self.finish(draft, &equation.body, &equation.span));
                }
            }
        }
        self.function_mut(function).rules = rules;
    }

    pub(super) fn pattern(&mut self, draft: &mut Draft, link: LinkId, pattern: &Pattern) {
        grow(|| match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(local) => draft.bind(local, Operand::Link(link)),
            Pattern::As(local, inner) => {
                draft.bind(local, Operand::Link(link));
                self.pattern(draft, link, inner);
            }
            Pattern::Int(number) => self.test_constant(draft, link, Constant::Int(number.clone())),
            Pattern::Char(character) => self.test_constant(draft, link, Constant::Char(*character)),
            Pattern::Text(text) => self.test_list(draft, link, &text.chars().map(Pattern::Char).collect::<Vec<_>>()),
            Pattern::List(elements) => self.test_list(draft, link, elements),
            Pattern::Constructor(id, fields) => {
                let shape = self.constructor(*id);
                self.test_data(draft, link, shape, fields);
            }
            Pattern::Tuple(fields) => {
                let shape = self.shape(Shape::Tuple(fields.len() as u32));
                self.test_data(draft, link, shape, fields);
            }
            Pattern::Known(_) => unreachable!("guards turn known names into comparisons"),
        })
    }

    fn test_constant(&mut self, draft: &mut Draft, link: LinkId, constant: Constant) {
        let constant = self.constant(constant);
        draft.test(link, Is::Constant(constant));
    }

    fn test_data(&mut self, draft: &mut Draft, link: LinkId, shape: ShapeId, fields: &[Pattern]) {
        if fields.is_empty() {
            return self.test_constant(draft, link, Constant::Data(shape, Vec::new()));
        }
        let first = draft.test_fields(link, shape, fields.len());
        for (link, field) in (first.0..).zip(fields) {
            self.pattern(draft, LinkId(link), field);
        }
    }

    fn test_list(&mut self, draft: &mut Draft, mut link: LinkId, elements: &[Pattern]) {
        for element in elements {
            let head = draft.test_fields(link, ShapeId::CONS, 2);
            self.pattern(draft, head, element);
            link = LinkId(head.0 + 1);
        }
        self.test_data(draft, link, ShapeId::NIL, &[]);
    }
}

impl Draft {
    /// The link of a variable that the left-hand side has bound.
    pub(super) fn parameter(&self, variable: &Expr) -> LinkId {
        let ExprKind::Local(local) = &variable.kind else { unreachable!("the scrutinee is a variable") };
        self.scope[&local.id].link().expect("a parameter is a link")
    }

    pub(super) fn test(&mut self, link: LinkId, is: Is) {
        self.tests.push(Test { link, place: self.places[link.index()], is });
    }

    fn test_fields(&mut self, link: LinkId, shape: ShapeId, count: usize) -> LinkId {
        let first = self.matched_links(Some(link), count);
        self.test(link, Is::Data { shape, first, count: count as u32 });
        first
    }
}
