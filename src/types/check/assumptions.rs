//! What holds only in a part of a definition: after a constructor that hides or refines a type, or in an expression that
//! must work for any type.

use std::rc::Rc;

use super::messages::{Reason, too_large};
use super::solve::Why;
use super::{Checker, Ty};
use crate::library::KnownClass;
use crate::source::Span;
use crate::syntax::ast;
use crate::tree::ty::{ClassId, Head, Scheme};
use crate::tree::{ConId, Equation, Expr, ExprKind, Name, Pattern, TypeArguments};
use crate::types::Checked;

/// The lengths of the checker's lists when an assumption began, so that its end can cut them back.
pub struct Assumption {
    wanted: usize,
    given: usize,
    arguments: usize,
    refinements: usize,
    span: Span,
}

/// The type inside a `Forall`, the types that it is passed, and its context.
type Inside = (Ty, Vec<Ty>, Vec<(ClassId, Ty)>);

/// Why a variable equals only itself.
#[derive(Clone)]
pub enum Promise {
    Signature(Name, Span),
    Constructor(Name, Span),
    /// A `forall` asks that an expression work for any type.
    Forall,
}

impl Checker<'_> {
    /// Begins an assumption, which holds until the scope ends.
    pub(super) fn assume(&mut self, span: &Span) {
        self.store.level += 1;
        self.assumptions.push(Assumption {
            wanted: self.wanted.len(),
            given: self.given.len(),
            arguments: self.arguments.len(),
            refinements: self.store.refinements.len(),
            span: span.clone(),
        });
    }

    /// Ends all but the first `kept` assumptions, once they have provided what they can.
    pub(super) fn discharge(&mut self, kept: usize) -> Checked<()> {
        while self.assumptions.len() > kept
            && let Some(before) = self.assumptions.pop()
        {
            self.store.level -= 1;
            let undecided = self.take_inner(before.wanted)?;
            self.choose_defaults(undecided)?;
            if self.store.refinements.len() > before.refinements {
                self.keep_refined_arguments(before.arguments).map_err(|_| too_large(&before.span))?;
            }
            self.given.truncate(before.given);
            self.store.refinements.truncate(before.refinements);
        }
        Ok(())
    }

    /// Rewrites the type arguments of a branch so that they hold without its refinements, which the specialiser never
    /// sees. A refined variable stays only if a context speaks of it, since only then is it known at run time.
    fn keep_refined_arguments(&mut self, first: usize) -> Result<(), super::store::Clash> {
        let mut keep = Vec::new();
        for (rigid, refined) in self.store.refinements.clone() {
            let is_ground = self.store.export(refined, &mut self.store.numbering())?.variables().next().is_none();
            let mut given = self.given.iter().map(|given| given.1);
            if !is_ground && given.any(|ty| self.store.mentions(ty, rigid).unwrap_or(false)) {
                keep.push(rigid);
            }
        }
        for ty in self.arguments[first..].iter_mut().flat_map(|(_, types)| types) {
            *ty = self.store.unrefined(*ty, &keep)?;
        }
        Ok(())
    }

    pub(super) fn rigid(&mut self, name: &Name, promise: Option<Promise>) -> Ty {
        self.promises.extend(promise.map(|promise| (self.store.rigid_names().len() as u32, promise)));
        self.store.rigid(name)
    }

    pub(super) fn give(&mut self, class: ClassId, ty: Ty, span: &Span) -> Checked<()> {
        for (class, ty) in self.implied(class, ty) {
            if self.program.known_as(class) == KnownClass::Equality {
                let sides = self.types_in(class, ty);
                self.refine(span, sides[0], sides[1])?;
            } else {
                self.given.push((class, ty));
            }
        }
        Ok(())
    }

    fn refine(&mut self, span: &Span, found: Ty, expected: Ty) -> Checked<()> {
        self.store.refine(expected, found).map_err(|clash| self.mismatch(span, found, expected, clash, Reason::Pattern))
    }

    /// A pattern for each of these types, which are passed at run time.
    fn taking(&mut self, types: impl IntoIterator<Item = Ty>) -> Vec<Pattern> {
        let pattern = |ty| {
            let own = TypeArguments::default();
            self.arguments.push((own.clone(), [ty].into_iter().collect()));
            Pattern::Type(own)
        };
        types.into_iter().map(pattern).collect()
    }

    /// Assumes what a constructor says of a value of the type `matched`. Gives the types for its variables, and the
    /// patterns that come before its fields.
    pub(super) fn unpack(
        &mut self,
        id: ConId,
        own: &Scheme,
        matched: Ty,
        span: &Span,
    ) -> Checked<(Vec<Ty>, Vec<Pattern>)> {
        self.assume(span);
        let mut variables: Vec<_> = own.names.iter().map(|_| self.store.fresh()).collect();
        let result = self.store.import(own.ty.result(), &mut variables);
        self.refine(span, result, matched)?;
        let promise = Promise::Constructor(self.program.constructor(id).name.clone(), span.clone());
        for (name, &variable) in own.names.iter().zip(&variables) {
            if self.store.head(variable).is_none()
                && self.store.variables(variable).iter().any(|own| own.1 == self.store.level)
            {
                let alike =
                    self.store.rigid_names().iter().rev().take(26).filter(|own| own.trim_end_matches('′') == &**name);
                let name = format!("{name}{}", "′".repeat(alike.count().min(3)));
                let rigid = self.rigid(&name.into(), Some(promise.clone()));
                self.expect(span, rigid, variable, Reason::Pattern)?;
            }
        }
        for predicate in &own.context {
            let ty = self.store.import(&predicate.ty, &mut variables);
            self.give(predicate.class, ty, span)?;
        }
        let patterns = self.taking(own.parameters.iter().map(|&number| variables[number as usize]));
        Ok((variables, patterns))
    }

    fn inside(&mut self, forall: Ty, variables: &[Ty], span: &Span) -> Checked<Inside> {
        let parts = self.store.open(forall, variables).map_err(|_| too_large(span))?;
        let passed = self.store.shape(parts[1]).map_or_else(Vec::new, |(_, passed)| passed.to_vec());
        let predicate = |&ty: &Ty| match self.store.shape(ty)? {
            (Head::Class(class), types) if types.len() == 1 => Some((class, types[0])),
            (Head::Class(class), types) => Some((class, self.store.known(Head::Tuple(types.len() as u32), &types))),
            _ => None,
        };
        Ok((parts[0], passed, parts[2..].iter().filter_map(predicate).collect()))
    }

    /// One use of a variable, whose type may start with `forall`.
    pub(super) fn use_of(&mut self, variable: ExprKind, ty: Ty, span: &Span) -> Checked<(ExprKind, Ty)> {
        let Some(Head::Forall(count)) = self.store.head(ty) else { return Ok((variable, ty)) };
        self.specified = (0..count).map(|_| self.store.fresh()).collect();
        let (ty, passed, context) = self.inside(ty, &self.specified.clone(), span)?;
        context.into_iter().for_each(|(class, ty)| self.want(class, ty, span, Why::Use));
        Ok((self.at_types(variable, passed.into(), span), ty))
    }

    /// Checks an expression against a `Forall` of `count` variables. It takes the types of the context as parameters.
    pub(super) fn for_any_type(
        &mut self,
        expr: &ast::Expr,
        forall: Ty,
        count: u32,
        reason: Reason,
    ) -> Checked<Rc<Expr>> {
        self.scoped(|checker| {
            let span = &expr.span;
            checker.assume(span);
            let name = |index| if count == 1 { "t".into() } else { format!("t{index}").into() };
            let rigid = |index| checker.rigid(&name(index), Some(Promise::Forall));
            let variables: Vec<_> = (1..=count).map(rigid).collect();
            let (ty, passed, context) = checker.inside(forall, &variables, span)?;
            context.into_iter().try_for_each(|(class, ty)| checker.give(class, ty, span))?;
            let (patterns, body) = (checker.taking(passed), checker.check(expr, ty, reason)?);
            if patterns.is_empty() {
                return Ok(body);
            }
            Ok(Expr::new(ExprKind::Lambda(Equation { patterns, body, span: span.clone() }), span))
        })
    }
}
