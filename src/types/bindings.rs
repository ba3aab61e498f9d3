//! Checks the forms that bind variables: equations, lambdas, `case`, `let`, `with` and guards.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::data::plain;
use super::dependencies::{Component, components};
use super::messages::{Reason, defined_twice, too_large};
use super::store::{Head, Ty};
use super::tree::{Alternative, Ask, Binding, DataId, Equation, ExprKind, Group};
use super::{Checked, coverage};
use crate::syntax::ast::{self, Clause, Function, Ident};

impl Checker<'_> {
    /// A function type with as many parameters as the equations have.
    pub fn outline(&mut self, function: &Function) -> Ty {
        let parameters: Vec<Ty> = function.clauses[0].patterns.iter().map(|_| self.store.fresh()).collect();
        let result = self.store.fresh();
        self.store.function(&parameters, result)
    }

    pub fn function(&mut self, function: &Function, ty: Ty, reason: Reason) -> Checked<Vec<Equation>> {
        let (mut parameters, mut result) = (Vec::new(), ty);
        for pattern in &function.clauses[0].patterns {
            let Some((parameter, rest)) = self.as_function(result) else {
                return Err(self.too_many_parameters(function, parameters.len(), &pattern.span));
            };
            parameters.push(parameter);
            result = rest;
        }
        self.clauses("equation", &function.clauses, &parameters, result, reason)
    }

    fn clauses(
        &mut self,
        what: &'static str,
        clauses: &[Clause],
        parameters: &[Ty],
        result: Ty,
        reason: Reason,
    ) -> Checked<Vec<Equation>> {
        let is_given = self.store.head(result).is_some();
        let mut equations = Vec::with_capacity(clauses.len());
        for clause in clauses {
            let reason =
                if is_given || equations.is_empty() { reason } else { Reason::Like(what, &clauses[0].body.span) };
            equations.push(self.clause(clause, parameters, result, reason)?);
        }
        coverage::warn_of_unreachable(self.program, what, &equations, self.warnings);
        Ok(equations)
    }

    fn clause(&mut self, clause: &Clause, parameters: &[Ty], result: Ty, reason: Reason) -> Checked<Equation> {
        let binders: Vec<Ident> = clause.patterns.iter().flat_map(|pattern| pattern.binders()).collect();
        distinct(&binders).map_err(|error| error.hint("use another name, and compare the two with `==`"))?;
        self.scoped(|checker| {
            let mut patterns = Vec::with_capacity(parameters.len());
            for (pattern, &ty) in clause.patterns.iter().zip(parameters) {
                patterns.push(checker.pattern(pattern, ty, false)?);
            }
            Ok(Equation { patterns, body: checker.check(&clause.body, result, reason)?, span: clause.span.clone() })
        })
    }

    pub fn lambda(&mut self, clause: &Clause, expected: Ty) -> Checked<(ExprKind, Ty)> {
        let mut known = Some(expected);
        let parameter = |_| {
            let parts = known.and_then(|ty| self.store.shape(ty)).filter(|(head, _)| *head == Head::Function);
            known = parts.as_ref().map(|(_, parts)| parts[1]);
            parts.map_or_else(|| self.store.fresh(), |(_, parts)| parts[0])
        };
        let parameters: Vec<Ty> = clause.patterns.iter().map(parameter).collect();
        let result = self.store.fresh();
        let equation = self.clause(clause, &parameters, result, Reason::Plain)?;
        Ok((ExprKind::Lambda(equation), self.store.function(&parameters, result)))
    }

    pub fn case(
        &mut self,
        subject: &ast::Expr,
        alternatives: &[Clause],
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        let (subject, ty) = self.infer(subject)?;
        Ok(ExprKind::Case(subject, self.clauses("alternative", alternatives, &[ty], expected, reason)?))
    }

    pub fn local_bindings(
        &mut self,
        functions: &[Function],
        body: &ast::Expr,
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        distinct(functions.iter().map(|function| &function.name))?;
        let functions: Vec<&Function> = functions.iter().collect();
        self.scoped(|checker| {
            let components = components(&functions, |_| false, checker.store);
            let groups =
                components.into_iter().map(|component| checker.group(&functions, component)).collect::<Checked<_>>()?;
            Ok(ExprKind::Let(groups, checker.check(body, expected, reason)?))
        })
    }

    fn group(&mut self, functions: &[&Function], Component { members, recursive }: Component) -> Checked<Group> {
        self.store.level += 1;
        let mut outlined = Vec::new();
        for function in members.into_iter().map(|index| functions[index]) {
            let ty = self.outline(function);
            outlined.push((function, ty, self.bind(&function.name.name, ty)));
        }
        let mut bindings = Vec::with_capacity(outlined.len());
        for (function, ty, local) in &outlined {
            let equations = self.function(function, *ty, Reason::Result(&local.name))?;
            bindings.push(Binding { local: local.clone(), equations });
        }
        self.store.level -= 1;
        for (function, ty, _) in outlined {
            let is_generic = self.store.generalise(ty).map_err(|_| too_large(&function.name.span))?;
            if let Some(variable) = self.scope.get_mut(&function.name.name).and_then(|variables| variables.last_mut()) {
                variable.is_generic = is_generic;
            }
        }
        Ok(Group { recursive, bindings })
    }

    /// The body is a constraint, so a free variable never leaves as a value that `let` could generalise.
    pub fn with(&mut self, variables: &[(Ident, Option<Rc<ast::Type>>)], body: &ast::Expr) -> Checked<(ExprKind, Ty)> {
        distinct(variables.iter().map(|(variable, _)| variable))?;
        let constraint = self.store.data(DataId::CONSTRAINT, &[]);
        self.scoped(|checker| {
            let mut locals = Vec::new();
            for (variable, annotation) in variables {
                let ty = match annotation {
                    _ if checker.store.is_exhausted() => return Err(too_large(&variable.span)),
                    Some(annotation) => checker.annotation(annotation)?,
                    None => checker.store.fresh(),
                };
                checker.introduced.push((variable.clone(), ty));
                locals.push(checker.bind(&plain(variable)?, ty));
            }
            Ok((ExprKind::With(locals, checker.check(body, constraint, Reason::WithBody)?), constraint))
        })
    }

    pub fn choice(&mut self, alternatives: &[Clause]) -> Checked<(ExprKind, Ty)> {
        let constraint = self.store.data(DataId::CONSTRAINT, &[]);
        let alternative = |clause: &Clause| {
            self.scoped(|checker| {
                let guard = checker.guard(&clause.patterns[0])?;
                let body = checker.check(&clause.body, constraint, Reason::GuardedBody)?;
                Ok(Alternative { guard, body, span: clause.span.clone() })
            })
        };
        Ok((ExprKind::Guarded(alternatives.iter().map(alternative).collect::<Checked<_>>()?), constraint))
    }

    fn guard(&mut self, guard: &ast::Expr) -> Checked<Vec<Ask>> {
        let boolean = self.store.data(DataId::BOOL, &[]);
        let (mut asks, mut pending) = (Vec::new(), vec![guard]);
        while let Some(ask) = pending.pop() {
            if let Some((first, second)) = ask.operands("&") {
                pending.extend([&**second, first]);
            } else if let Some((subject, pattern)) = ask.operands("=:=") {
                let (subject, ty) = self.infer(subject)?;
                asks.push(Ask::Matches(subject, self.pattern(pattern, ty, true)?));
            } else {
                asks.push(Ask::Holds(self.check(ask, boolean, Reason::Guard)?));
            }
        }
        Ok(asks)
    }
}

fn distinct<'a>(names: impl IntoIterator<Item = &'a Ident>) -> Checked<()> {
    let mut places = FxHashMap::default();
    for ident in names {
        if let Some(first) = places.insert(&ident.name, &ident.span) {
            return Err(defined_twice(ident, first));
        }
    }
    Ok(())
}
