//! Copies equations and their patterns. A number that is no integer there becomes a guard.

use super::expressions::Copier;
use crate::library::Known;
use crate::stack::grow;
use crate::tree::{Alternative, Ask, Equation, Expr, ExprKind, Pattern};
use crate::types::Checked;

impl Copier<'_, '_> {
    pub fn equations(&mut self, equations: &[Equation]) -> Checked<Vec<Equation>> {
        equations.iter().map(|equation| self.equation(equation)).collect()
    }

    pub fn equation(&mut self, Equation { patterns, body, span }: &Equation) -> Checked<Equation> {
        let mut tests = Vec::new();
        let patterns = self.patterns(patterns, &mut tests)?;
        let mut body = self.expr(body)?;
        if !tests.is_empty() {
            let plain = [Alternative { guard: Vec::new(), body: body.clone(), span: span.clone() }];
            let (groups, alternatives) = match &body.kind {
                ExprKind::Guards(groups, alternatives) => (groups.clone(), &alternatives[..]),
                _ => (Vec::new(), &plain[..]),
            };
            let tested = |alternative: &Alternative| Alternative {
                guard: [&tests[..], &alternative.guard].concat(),
                ..alternative.clone()
            };
            body = Expr::new(ExprKind::Guards(groups, alternatives.iter().map(tested).collect()), &body.span);
        }
        Ok(Equation { patterns, body, span: span.clone() })
    }

    fn patterns(&mut self, patterns: &[Pattern], tests: &mut Vec<Ask>) -> Checked<Vec<Pattern>> {
        patterns.iter().map(|pattern| grow(|| self.pattern(pattern, tests))).collect()
    }

    pub fn pattern(&mut self, pattern: &Pattern, tests: &mut Vec<Ask>) -> Checked<Pattern> {
        Ok(match pattern {
            Pattern::Bind(local) => Pattern::Bind(self.bind(local)),
            Pattern::As(local, inner) => Pattern::As(self.bind(local), Box::new(grow(|| self.pattern(inner, tests))?)),
            Pattern::Bang(inner) => Pattern::Bang(Box::new(grow(|| self.pattern(inner, tests))?)),
            Pattern::Lazy(inner) => Pattern::Lazy(Box::new(grow(|| self.pattern(inner, &mut Vec::new()))?)),
            Pattern::Constructor(id, fields) => {
                Pattern::Constructor(self.constructor(*id), self.patterns(fields, tests)?)
            }
            Pattern::List(elements) => Pattern::List(self.patterns(elements, tests)?),
            Pattern::Tuple(fields) => Pattern::Tuple(self.patterns(fields, tests)?),
            Pattern::Number(number) => match (self.name(number, &number.span)?, &number.kind) {
                (ExprKind::Int(value), _) => Pattern::Int(value),
                (value, ExprKind::Overloaded(_, types)) => {
                    let found = self.new_local(&"n".into());
                    let test = self.call(
                        Known::EQUAL,
                        &self.known(types),
                        vec![ExprKind::Local(found.clone()), value],
                        &number.span,
                    )?;
                    tests.push(Ask::Holds(Expr::new(test, &number.span)));
                    Pattern::Bind(found)
                }
                _ => unreachable!("a number has its type"),
            },
            other => other.clone(),
        })
    }
}
