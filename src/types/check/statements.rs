//! Checks Haskell's guards, comprehensions and `do`.

use std::rc::Rc;

use super::bindings::distinct;
use super::messages::Reason;
use super::solve::Why;
use super::{Checker, Ty};
use crate::library::{Known, KnownClass};
use crate::source::Span;
use crate::syntax::ast::{self, Function, Guarded, Statement};
use crate::tree::ty::Head;
use crate::tree::{Alternative, Ask, ConId, DataId, Equation, Expr, ExprKind, Group, Local, Pattern};
use crate::types::Checked;

fn forcing(variables: &[Local], span: &Span) -> Option<Ask> {
    (!variables.is_empty())
        .then(|| Ask::Holds(Expr::forced(variables, Expr::new(ExprKind::Constructor(ConId::TRUE), span))))
}

/// A statement of a `do`, checked.
enum Step {
    Bind { bind: Rc<Expr>, action: Rc<Expr>, pattern: Pattern, failure: Option<(Local, Rc<Expr>)> },
    Let(Vec<Group>, Vec<Local>),
}

impl Checker<'_> {
    pub(super) fn guards(
        &mut self,
        guards: &[Guarded],
        bindings: &[Function],
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        self.scoped(|checker| {
            let (groups, strict) = checker.local_groups(bindings)?;
            let is_given = checker.store.head(expected).is_some();
            let mut alternatives = Vec::<Alternative>::new();
            for Guarded { guard, body, span } in guards {
                let reason = if is_given || alternatives.is_empty() {
                    reason
                } else {
                    Reason::Like("result", &guards[0].body.span)
                };
                alternatives.push(checker.scoped(|checker| {
                    let guard = checker.asks(guard, false)?;
                    Ok(Alternative { guard, body: checker.check(body, expected, reason)?, span: span.clone() })
                })?);
            }
            alternatives[0].guard.splice(0..0, forcing(&strict, &guards[0].span));
            Ok(ExprKind::Guards(groups, alternatives))
        })
    }

    /// The parts of a guard, or with `draws`, of a comprehension. Their variables stay in scope.
    fn asks(&mut self, statements: &[Statement], draws: bool) -> Checked<Vec<Ask>> {
        let mut asks = Vec::new();
        for statement in statements {
            match statement {
                // CCFL's prelude does not define `otherwise`, so that a query may still use it as a free variable.
                Statement::Plain(test)
                    if test.name().is_some_and(|name| {
                        &**name == "otherwise" && self.variable(name).is_none() && self.view.meaning(name).is_none()
                    }) && !self.view.is_haskell() =>
                {
                    asks.push(Ask::Holds(Expr::new(ExprKind::Constructor(ConId::TRUE), &test.span)));
                }
                Statement::Plain(test) => {
                    let boolean = self.store.data(DataId::BOOL, &[]);
                    asks.push(Ask::Holds(self.check(test, boolean, Reason::Guard)?));
                }
                Statement::Bind(pattern, source) => {
                    if !draws {
                        self.warn_of_arrow(pattern, source);
                    }
                    let part = self.store.fresh();
                    let whole = if draws { self.store.data(DataId::LIST, &[part]) } else { part };
                    asks.push(Ask::Matches(
                        self.check(source, whole, Reason::Generator)?,
                        self.binding_pattern(pattern, part)?,
                    ));
                }
                Statement::Let(functions, span) => {
                    let (groups, strict) = self.local_groups(functions)?;
                    asks.extend([Ask::Let(groups)].into_iter().chain(forcing(&strict, span)));
                }
            }
        }
        Ok(asks)
    }

    fn binding_pattern(&mut self, pattern: &ast::Expr, ty: Ty) -> Checked<Pattern> {
        distinct(&pattern.binders())?;
        self.pattern(pattern, ty, false)
    }

    pub(super) fn comprehension(
        &mut self,
        element: &ast::Expr,
        qualifiers: &[Statement],
        span: &Span,
    ) -> Checked<(ExprKind, Ty)> {
        let ty = self.store.fresh();
        self.scoped(|checker| {
            let asks = checker.asks(qualifiers, true)?;
            let element = checker.check(element, ty, Reason::Plain)?;
            let whole = asks
                .into_iter()
                .rfold(ExprKind::List(vec![element]), |rest, ask| ExprKind::Comprehension(ask, Expr::new(rest, span)));
            Ok((whole, checker.store.data(DataId::LIST, &[ty])))
        })
    }

    /// `m; rest` is `m >>= \_ -> rest` and not `m >> rest`, so that by value the rest waits for its turn.
    pub(super) fn do_block(
        &mut self,
        statements: &[Statement],
        last: &ast::Expr,
        span: &Span,
        expected: Ty,
        reason: Reason,
    ) -> Checked<Rc<Expr>> {
        let [monad, result] = [(); 2].map(|()| self.store.fresh());
        let has_actions = statements.iter().any(|statement| !matches!(statement, Statement::Let(..)));
        if has_actions {
            let action = self.store.known(Head::Apply, &[monad, result]);
            self.want(self.program.known_class(KnownClass::Monad), monad, span, Why::Do);
            self.expect(span, action, expected, reason)?;
        }
        self.scoped(|checker| {
            let steps =
                statements.iter().map(|statement| checker.step(statement, monad)).collect::<Checked<Vec<_>>>()?;
            let last = checker.check(last, expected, if has_actions { Reason::Statement } else { reason })?;
            Ok(steps
                .into_iter()
                .zip(statements)
                .rfold(last, |rest, (step, statement)| joined(step, &statement.span(), rest)))
        })
    }

    fn step(&mut self, statement: &Statement, monad: Ty) -> Checked<Step> {
        let (written, action) = match statement {
            Statement::Let(functions, _) => {
                return self.local_groups(functions).map(|(groups, strict)| Step::Let(groups, strict));
            }
            Statement::Plain(action) => (None, action),
            Statement::Bind(pattern, action) => (Some(pattern), action),
        };
        let (span, result) = (&statement.span(), self.store.fresh());
        let ty = self.store.known(Head::Apply, &[monad, result]);
        let action = self.check(action, ty, Reason::Statement)?;
        let pattern = written.map_or(Ok(Pattern::Wildcard), |pattern| self.binding_pattern(pattern, result))?;
        let method = |checker: &mut Self, name| {
            let method = ExprKind::Global(checker.program.known(name));
            Expr::new(checker.at_types(method, [monad].into_iter().collect(), span), span)
        };
        let failure = self.program.can_fail(&pattern).then(|| {
            self.want(self.program.known_class(KnownClass::MonadFail), monad, span, Why::Failure);
            let message = format!("Pattern match failure in do expression at {}", span.place());
            let text = Expr::new(ExprKind::Text(message.into()), span);
            let call = ExprKind::Apply { function: method(self, Known::FAIL), arguments: vec![text], infix: false };
            (self.bind(&ast::generated("x", 0), result), Expr::new(call, span))
        });
        Ok(Step::Bind { bind: method(self, Known::BIND), action, pattern, failure })
    }
}

fn joined(step: Step, span: &Span, rest: Rc<Expr>) -> Rc<Expr> {
    let whole = span.to(&rest.span);
    let equation = |pattern, body| Equation { patterns: vec![pattern], body, span: span.clone() };
    let kind = match step {
        Step::Let(groups, strict) => ExprKind::Let(groups, Expr::forced(&strict, rest)),
        Step::Bind { bind, action, pattern, failure } => {
            let mut lambda = equation(pattern, rest);
            if let Some((result, failure)) = failure {
                let subject = Expr::new(ExprKind::Local(result.clone()), span);
                let case = ExprKind::Case(subject, vec![lambda, equation(Pattern::Wildcard, failure)]);
                lambda = equation(Pattern::Bind(result), Expr::new(case, span));
            }
            let arguments = vec![action, Expr::new(ExprKind::Statement(lambda), span)];
            ExprKind::Apply { function: bind, arguments, infix: true }
        }
    };
    Expr::new(kind, &whole)
}
