//! Checks the forms that bind variables: equations, lambdas, `case`, `let`, `with` and guards.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::dependencies::components;
use super::messages::{Reason, too_large};
use super::{Checker, Generality, Ty, Typing, coverage};
use crate::syntax::ast::{self, Clause, Function, Ident};
use crate::syntax::declarations::declared_twice;

use crate::tree::{Alternative, Ask, Binding, DataId, Equation, Expr, ExprKind, Group, Local};
use crate::types::Checked;
use crate::types::declare::plain;

impl Checker<'_> {
    /// A function type with as many parameters as the equations have.
    pub(super) fn outline(&mut self, function: &Function) -> Ty {
        let parameters: Vec<Ty> = function.clauses[0].patterns.iter().map(|_| self.store.fresh()).collect();
        let result = self.store.fresh();
        self.store.function(&parameters, result)
    }

    pub(super) fn function(&mut self, function: &Function, ty: Ty, reason: Reason) -> Checked<Vec<Equation>> {
        let (mut parameters, mut result) = (Vec::new(), ty);
        for pattern in &function.clauses[0].patterns {
            let Some((parameter, rest)) = self.store.as_function(result) else {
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
        coverage::warn_of_unreachable(self.view, what, &equations, &mut self.warnings);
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
            let left_side = clause.patterns.last().filter(|last| clause.span.contains(&last.span));
            let outer = std::mem::replace(&mut checker.left_side, left_side.map(|last| clause.span.to(&last.span)));
            let body = checker.check(&clause.body, result, reason);
            checker.left_side = outer;
            Ok(Equation { patterns, body: body?, span: clause.span.clone() })
        })
    }

    pub(super) fn lambda(&mut self, clause: &Clause, expected: Ty) -> Checked<(ExprKind, Ty)> {
        let mut known = Some(expected);
        let parameter = |_| {
            let parts = known.and_then(|ty| self.store.function_parts(ty));
            known = parts.map(|(_, result)| result);
            parts.map_or_else(|| self.store.fresh(), |(parameter, _)| parameter)
        };
        let parameters: Vec<Ty> = clause.patterns.iter().map(parameter).collect();
        let result = known.filter(|_| self.program.has_refinements).unwrap_or_else(|| self.store.fresh());
        let equation = self.clause(clause, &parameters, result, Reason::Plain)?;
        Ok((ExprKind::Lambda(equation), self.store.function(&parameters, result)))
    }

    pub(super) fn case(
        &mut self,
        subject: &ast::Expr,
        alternatives: &[Clause],
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        let (subject, ty) = self.infer(subject)?;
        Ok(ExprKind::Case(subject, self.clauses("alternative", alternatives, &[ty], expected, reason)?))
    }

    pub(super) fn local_bindings(
        &mut self,
        functions: &[Function],
        body: &ast::Expr,
        expected: Ty,
        reason: Reason,
    ) -> Checked<ExprKind> {
        self.scoped(|checker| {
            let (groups, strict) = checker.local_groups(functions)?;
            Ok(ExprKind::Let(groups, Expr::forced(&strict, checker.check(body, expected, reason)?)))
        })
    }

    /// Brings bindings into scope. Also gives those with a bang.
    pub(super) fn local_groups(&mut self, functions: &[Function]) -> Checked<(Vec<Group>, Vec<Local>)> {
        distinct(functions.iter().map(|function| &function.name))?;
        let functions: Vec<&Function> = functions.iter().collect();
        let set = |checker: &mut Self, function: &Function, typing: Typing| {
            if let Some(variable) =
                checker.scope.get_mut(&function.name.name).and_then(|variables| variables.last_mut())
            {
                (variable.typing, variable.fixity) = (typing, function.fixity.unwrap_or(variable.fixity));
            }
        };
        let (mut locals, mut schemes) = (Vec::new(), Vec::new());
        for function in &functions {
            let ty = self.store.fresh();
            locals.push(self.bind(&function.name.name, ty));
            let scheme = function.signature.as_ref().map(|signature| self.read_signature(signature)).transpose()?;
            let typing =
                scheme.as_ref().map_or(Typing { ty, generality: Generality::One }, |scheme| self.promised(scheme));
            set(self, function, typing);
            schemes.push(scheme);
        }
        let mut order = components(&functions, "", |index| schemes[index].is_some(), &mut self.store);
        let mut bodies: Vec<_> = functions.iter().map(|_| None).collect();
        for component in &order {
            let members: Vec<_> = component.members.iter().map(|&index| functions[index]).collect();
            let checked = match &schemes[component.members[0]] {
                Some(scheme) => vec![self.against(members[0], scheme)?],
                None => self.infer_group(&members, |checker, index, typing| set(checker, members[index], typing))?,
            };
            component.members.iter().zip(checked).for_each(|(&index, body)| bodies[index] = Some(body));
        }
        // A signature breaks a cycle for inference, but the values are still recursive together.
        if schemes.iter().any(Option::is_some) {
            order = components(&functions, "", |_| false, &mut self.store);
        }
        let mut binding = |&index: &usize| {
            let (equations, parameters) = bodies[index].take()?;
            Some(Binding { local: locals[index].clone(), equations, parameters })
        };
        let groups = order.iter().map(|component| Group {
            recursive: component.recursive,
            bindings: component.members.iter().filter_map(&mut binding).collect(),
        });
        let groups = groups.collect();
        // As in GHC, a value whose type has a context is a function, which a bang does not run.
        let is_forced = |&index: &usize| {
            let generality = self.variable(&functions[index].name.name).map(|variable| &variable.typing.generality);
            functions[index].is_strict
                && !matches!(generality, Some(Generality::General(context)) if !context.parameters.is_empty())
        };
        Ok((groups, (0..locals.len()).filter(is_forced).map(|index| locals[index].clone()).collect()))
    }

    /// The body is a constraint, so a free variable never leaves as a value that `let` could generalise.
    pub(super) fn with(
        &mut self,
        variables: &[(Ident, Option<Rc<ast::Type>>)],
        body: &ast::Expr,
    ) -> Checked<(ExprKind, Ty)> {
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

    pub(super) fn choice(&mut self, alternatives: &[Clause]) -> Checked<(ExprKind, Ty)> {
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

pub fn distinct<'a>(names: impl IntoIterator<Item = &'a Ident>) -> Checked<()> {
    let mut places = FxHashMap::default();
    for ident in names {
        if let Some(first) = places.insert(&ident.name, &ident.span) {
            return Err(declared_twice(ident, first));
        }
    }
    Ok(())
}
