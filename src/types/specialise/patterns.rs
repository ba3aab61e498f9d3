//! Copies equations and their patterns. A view, and a literal that is no integer or string there, become guards.

use super::expressions::Copier;
use super::passing::passed;
use crate::library::Known;
use crate::stack::grow;
use crate::tree::{Alternative, Ask, Equation, Expr, ExprKind, Local, Pattern};
use crate::types::Checked;

impl Copier<'_, '_> {
    pub fn equations(&mut self, equations: &[Equation]) -> Checked<Vec<Equation>> {
        equations.iter().flat_map(apart).map(|equation| self.equation(&equation)).collect()
    }

    pub fn equation(&mut self, Equation { patterns, body, span }: &Equation) -> Checked<Equation> {
        let (mut tests, outer) = (Vec::new(), self.taken.len());
        let patterns = self.patterns(patterns, &mut tests)?;
        let mut body = self.expr(body)?;
        self.taken.truncate(outer);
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
            Pattern::Type(ty) => {
                let local = Local::passed(self.new_local(&"".into()).id);
                if self.known(ty).iter().any(|known| known.variables().next().is_some()) {
                    self.taken.push((ty.types()[0].clone(), passed(local.id)));
                }
                Pattern::Bind(local)
            }
            Pattern::View(function, inner) => {
                let (whole, span, mut later) = (self.new_local(&"v".into()), &function.span, Vec::new());
                let arguments = vec![Expr::new(ExprKind::Local(whole.clone()), span)];
                let view = Expr::new(ExprKind::Apply { function: self.expr(function)?, arguments, infix: false }, span);
                tests.push(Ask::Matches(view, grow(|| self.pattern(inner, &mut later))?));
                tests.append(&mut later);
                Pattern::Bind(whole)
            }
            Pattern::Number(number) => match (self.name(number, &number.span)?, &number.kind) {
                (ExprKind::Int(value), _) => Pattern::Int(value),
                (ExprKind::Text(text), _) => Pattern::Text(text),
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

/// The guards and the `where` of an equation may use what its views bind, so each guard gets an equation of its own.
fn apart(equation: &Equation) -> Vec<Equation> {
    let has_view = || equation.patterns.iter().flat_map(Pattern::parts).any(|part| matches!(part, Pattern::View(..)));
    let (ExprKind::Guards(groups, alternatives), true) = (&equation.body.kind, has_view()) else {
        return vec![equation.clone()];
    };
    let alone = |alternative: &Alternative| {
        let guard = [&[Ask::Let(groups.clone())][..], &alternative.guard].concat();
        let guards = ExprKind::Guards(Vec::new(), vec![Alternative { guard, ..alternative.clone() }]);
        Equation { body: Expr::new(guards, &equation.body.span), ..equation.clone() }
    };
    alternatives.iter().map(alone).collect()
}
