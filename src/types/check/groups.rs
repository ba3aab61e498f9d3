//! Gives bindings their general types: by inference, or by checking them against a signature.

use std::rc::Rc;

use super::messages::{Reason, too_large};
use super::solve::Why;
use super::store::GENERIC;
use super::{Checker, Context, Generality, Promise, Ty, Typing, shown};
use crate::source::Diagnostic;
use crate::syntax::ast::{Function, Ident, Signature, is_generated};
use crate::syntax::haskell::Extension;
use crate::tree::ty::Scheme;
use crate::tree::{Equation, TypeArguments};
use crate::types::Checked;

use crate::types::names::Place;

/// The equations of a binding, and the variables that it is specialised for.
pub type Body = (Vec<Equation>, TypeArguments);

impl Checker<'_> {
    /// Infers the types of functions that depend on each other. `set` gives the one at an index its type.
    pub(super) fn infer_group(
        &mut self,
        functions: &[&Function],
        set: impl Fn(&mut Self, usize, Typing),
    ) -> Checked<Vec<Body>> {
        self.store.level += 1;
        let (mark, parameters) = (self.wanted.len(), TypeArguments::default());
        let types: Vec<Ty> = functions.iter().map(|function| self.outline(function)).collect();
        for (index, &ty) in types.iter().enumerate() {
            set(self, index, Typing { ty, generality: Generality::Open(parameters.clone()) });
        }
        let mut bodies = Vec::with_capacity(functions.len());
        for (function, &ty) in functions.iter().zip(&types) {
            // In CCFL, an annotation's variable holds for the whole of a top-level definition.
            let outer = (self.view.is_haskell() || self.store.level == super::TOP).then(|| self.type_variables.clone());
            bodies
                .push((self.function(function, ty, Reason::Result(&shown(&function.name.name)))?, parameters.clone()));
            self.type_variables = outer.unwrap_or_else(|| std::mem::take(&mut self.type_variables));
        }
        self.store.level -= 1;
        let is_restricted = functions.iter().any(|function| self.is_restricted(function));
        let (context, are_general) = self.generalise(&types, mark, is_restricted, &functions[0].name.span)?;
        if !context.parameters.is_empty() {
            self.arguments.push((parameters, context.parameters.iter().copied().collect()));
        }
        let context = Rc::new(context);
        for (index, (ty, is_general)) in types.into_iter().zip(are_general).enumerate() {
            let is_general = is_general || !context.parameters.is_empty();
            set(
                self,
                index,
                Typing {
                    ty,
                    generality: if is_general { Generality::General(context.clone()) } else { Generality::One },
                },
            );
        }
        Ok(bodies)
    }

    /// The monomorphism restriction: what looks like a value is computed once, so at one type.
    fn is_restricted(&self, function: &Function) -> bool {
        let is_lifted = self.view.scope.extensions.has(Extension::NoMonomorphismRestriction)
            || self.view.scope.place == Place::Prompt;
        function.clauses[0].patterns.is_empty() && (!is_lifted || is_generated(&function.name.name))
    }

    /// Makes general the variables that nothing outside knows. Gives their context, and which types have any.
    pub(super) fn generalise(
        &mut self,
        types: &[Ty],
        mark: usize,
        is_restricted: bool,
        span: &crate::source::Span,
    ) -> Checked<(Context, Vec<bool>)> {
        let mut own = self.take_inner(mark)?;
        if is_restricted {
            own.iter().try_for_each(|wanted| self.store.lower(wanted.ty)).map_err(|_| too_large(span))?;
            self.wanted.append(&mut own);
        }
        let are_general =
            types.iter().map(|&ty| self.store.generalise(ty)).collect::<Result<_, _>>().map_err(|_| too_large(span))?;
        let level = self.store.level;
        self.settle_dependents(&own, |own| own <= level || own == GENERIC, |store, ty| store.generalise(ty).map(drop))?;
        // A variable that is in none of the types can never be decided by a use.
        let is_undecided = |store: &mut super::Store, ty| {
            store.variables(ty).iter().any(|&(_, level)| level > store.level && level != GENERIC)
        };
        let undecided = own.extract_if(.., |wanted| is_undecided(&mut self.store, wanted.ty)).collect();
        self.choose_defaults(undecided)?;
        let mut context = Context::default();
        let all: rustc_hash::FxHashSet<_> =
            own.iter().flat_map(|wanted| self.implied(wanted.class, wanted.ty).into_iter().skip(1)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        for wanted in own.iter().filter(|wanted| !all.contains(&(wanted.class, wanted.ty))) {
            context.predicates.push((wanted.class, wanted.ty));
            let variables = self.store.variables(wanted.ty).into_iter();
            context
                .parameters
                .extend(variables.filter(|&(ty, level)| level == GENERIC && seen.insert(ty)).map(|(ty, _)| ty));
        }
        Ok((context, are_general))
    }

    pub(super) fn read_signature(&self, signature: &Signature) -> Checked<Scheme> {
        self.view.check_kinds(&signature.ty)?;
        self.view.read_scheme(&signature.ty)
    }

    /// The variables of a signature. One that is in scope stays; `new` makes the others.
    fn variables_of(&mut self, scheme: &Scheme, mut new: impl FnMut(&mut Self, &crate::tree::Name) -> Ty) -> Vec<Ty> {
        let variable = |(index, name)| {
            self.type_variables.get(name).copied().filter(|_| index >= scheme.scoped).unwrap_or_else(|| new(self, name))
        };
        scheme.names.iter().enumerate().map(variable).collect()
    }

    /// The type that a signature in a `let` gives its name.
    pub(super) fn promised(&mut self, scheme: &Scheme) -> Typing {
        let mut variables = self.variables_of(scheme, |checker, _| checker.store.fresh_at(GENERIC));
        let ty = self.store.import(&scheme.ty, &mut variables);
        let predicates = scheme
            .context
            .iter()
            .map(|predicate| (predicate.class, self.store.import(&predicate.ty, &mut variables)))
            .collect();
        let parameters = scheme.parameters.iter().map(|&number| variables[number as usize]).collect();
        Typing { ty, generality: Generality::General(Rc::new(Context { predicates, parameters, named: variables })) }
    }

    /// Runs `check` where the variables of a scheme stand for any type that meets its context, and so equal only themselves.
    pub(super) fn assuming<T>(
        &mut self,
        Ident { name, span }: &Ident,
        scheme: &Scheme,
        check: impl FnOnce(&mut Self, Ty) -> Checked<T>,
    ) -> Checked<(T, TypeArguments)> {
        let (assumed, signature) = (self.assumptions.len(), scheme.span.clone().map(|span| (name.clone(), span)));
        self.assume(scheme.span.as_ref().unwrap_or(span));
        let promise = signature.clone().map(|(name, span)| Promise::Signature(name, span));
        let mut variables = self.variables_of(scheme, |checker, variable| checker.rigid(variable, promise.clone()));
        let outer = (std::mem::replace(&mut self.signature, signature), self.type_variables.clone());
        self.type_variables.extend(scheme.names.iter().cloned().zip(variables.iter().copied()).take(scheme.scoped));
        for predicate in &scheme.context {
            let ty = self.store.import(&predicate.ty, &mut variables);
            self.give(predicate.class, ty, scheme.span.as_ref().unwrap_or(span))?;
        }
        let ty = self.store.import(&scheme.ty, &mut variables);
        let checked = check(self, ty)?;
        self.discharge(assumed)?;
        (self.signature, self.type_variables) = outer;
        let parameters = TypeArguments::default();
        if !scheme.parameters.is_empty() {
            self.arguments.push((
                parameters.clone(),
                scheme.parameters.iter().map(|&number| variables[number as usize]).collect(),
            ));
        }
        Ok((checked, parameters))
    }

    pub(super) fn against(&mut self, function: &Function, scheme: &Scheme) -> Checked<Body> {
        self.assuming(&function.name, scheme, |checker, ty| checker.function(function, ty, Reason::Signature))
    }

    /// Checks a method. The variables of its class or instance hold inside it, unless only Haskell 2010's reading,
    /// where they do not, gives it a type.
    pub(super) fn member(&mut self, function: &Function, scheme: &Scheme) -> Checked<Body> {
        let marks = (self.wanted.len(), self.arguments.len(), self.warnings.len());
        self.member_as(function, scheme).or_else(|error| {
            if scheme.scoped == 0 || self.view.scope.extensions.has(Extension::ScopedTypeVariables) {
                return Err(error);
            }
            self.recover(marks.0);
            self.arguments.truncate(marks.1);
            self.warnings.truncate(marks.2);
            self.member_as(function, &Scheme { scoped: 0, ..scheme.clone() }).map_err(|_| error)
        })
    }

    /// After an error, goes back to the top level, where `wanted` things were open.
    pub(super) fn recover(&mut self, wanted: usize) {
        self.wanted.truncate(wanted);
        (self.store.level, self.signature) = (0, None);
        (self.scope, self.bound, self.type_variables, self.given, self.introduced) = Default::default();
        (self.assumptions, self.store.refinements) = Default::default();
    }

    /// A method of an instance may repeat its type there.
    fn member_as(&mut self, function: &Function, scheme: &Scheme) -> Checked<Body> {
        self.assuming(&function.name, scheme, |checker, ty| {
            if let Some(signature) = &function.signature {
                let written = checker.read_signature(signature)?;
                let mut variables = checker.variables_of(&written, |checker, _| checker.store.fresh());
                let found = checker.store.import(&written.ty, &mut variables);
                checker.store.unify(ty, found).map_err(|_| {
                    let [wanted] = checker.show([ty]);
                    Diagnostic::error(format!("in this instance, the method has type {wanted}"))
                        .at(&signature.ty.span, "this does not fit")
                })?;
                for predicate in &written.context {
                    let ty = checker.store.import(&predicate.ty, &mut variables);
                    checker.want(predicate.class, ty, &signature.ty.span, Why::Use);
                }
                checker.type_variables.extend(written.names.into_iter().zip(variables).take(written.scoped));
            }
            checker.function(function, ty, Reason::Method)
        })
    }
}
