//! Checks the definitions and instances of one module, or of one CCFL load.

use std::cell::OnceCell;
use std::rc::Rc;

use super::dependencies::components;
use super::groups::Body;
use super::solve::Why;
use super::{Checker, Generality, Numbering, Typing, shown, too_large};
use crate::source::{Diagnostic, Span};
use crate::syntax::MOST_ERRORS;
use crate::syntax::ast::{Function, Ident};
use crate::tree::ty::{Head, Predicate, Scheme};
use crate::tree::{DataId, DefId, Definition, Purpose};
use crate::types::Checked;
use crate::types::entities::{Instance, Origin, Role};
use crate::types::names::{Place, View};

/// Fills in the types and the checked equations of all that is given.
pub fn check_definitions(
    view: View,
    functions: &[(DefId, &Function)],
    methods: impl Iterator<Item = DefId>,
    instances: &[Rc<Instance>],
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Vec<Diagnostic>> {
    let (program, mut run) = (view.program, Run { checker: Checker::new(view), errors: Vec::new() });
    let signature = |index: usize| program.global(functions[index].0).scheme.get();
    let written: Vec<_> = functions.iter().map(|(_, function)| *function).collect();
    for component in
        components(&written, &view.scope.module, |index| signature(index).is_some(), &mut run.checker.store)
    {
        let (ids, members): (Vec<_>, Vec<_>) = component.members.iter().map(|&index| functions[index]).unzip();
        let cells = ids.iter().map(|&id| &program.global(id).definition);
        let checked = run.attempt(&members[0].span, |checker| {
            let bodies = match signature(component.members[0]) {
                Some(scheme) => vec![checker.against(members[0], scheme)?],
                None => checker
                    .infer_group(&members, |checker, index, typing| drop(checker.group.insert(ids[index], typing)))?,
            };
            checker.check_introduced()?;
            checker.keep(&members, bodies, cells);
            Ok(())
        });
        ids.iter().filter(|_| !checked).for_each(|id| drop(run.checker.group.remove(id)));
    }
    for method in methods {
        let global = program.global(method);
        if let (Role::Method { default: Some(function), .. }, false) = (&global.role, global.in_prelude) {
            run.attempt(&function.span, |checker| {
                checker
                    .member(function, program.scheme(method))
                    .map(|body| checker.keep(&[function], vec![body], [&global.definition]))
            });
        }
    }
    run.checker.is_in_instance = true;
    instances.iter().for_each(|instance| run.instance(instance));
    run.checker.is_in_instance = false;
    if let Some(first) =
        run.checker.wanted.first().map(|wanted| wanted.origin.span.clone()).filter(|_| run.errors.is_empty())
    {
        run.checker.decide_main();
        run.attempt(&first, Checker::decide_the_rest);
    }
    let Run { mut checker, mut errors } = run;
    if view.is_haskell() && errors.is_empty() {
        functions.windows(2).for_each(|pair| checker.warn_of_misspelling(pair[0], pair[1]));
    } else if let Some((_, first)) = functions.first().filter(|_| view.is_haskell()) {
        // A repair is tried against the types of the other definitions, so those must leave the store.
        _ = checker.decide_the_rest().and_then(|()| checker.empty_store(&first.span));
    }
    for error in errors.iter_mut().filter(|_| view.is_haskell()) {
        view.advise_on_definition(error, functions, instances);
    }
    warnings.append(&mut checker.warnings);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Goes on after an error, to report the next one too.
struct Run<'a> {
    checker: Checker<'a>,
    errors: Vec<Diagnostic>,
}

impl<'a> Run<'a> {
    /// Gives whether `check` succeeded.
    fn attempt(&mut self, span: &Span, check: impl FnOnce(&mut Checker<'a>) -> Checked<()>) -> bool {
        let checker = &mut self.checker;
        if self.errors.len() == MOST_ERRORS || !self.errors.is_empty() && checker.store.is_exhausted() {
            return false;
        }
        let mark = checker.wanted.len();
        let Err(error) = check(checker).and_then(|()| checker.empty_store(span)) else { return true };
        self.errors.push(error);
        checker.recover(mark);
        false
    }

    fn instance(&mut self, instance: &Instance) {
        let program = self.checker.program;
        let name = Ident { name: program.instance_name(instance).into(), span: instance.span.clone() };
        self.attempt(&instance.span, |checker| {
            let superclasses = |checker: &mut Checker, ty| {
                for (above, ty) in checker.implied(instance.class, ty).into_iter().skip(1) {
                    checker.want(above, ty, instance.place(), Why::Superclass(instance.class));
                }
                Ok(())
            };
            checker.assuming(&name, &instance.head, superclasses).map(drop)
        });
        let (Origin::Written(_), Some(Ok(functions))) = (instance.origin, instance.functions.get()) else { return };
        for (&method, cell) in program.class(instance.class).methods.iter().zip(&instance.members) {
            let Some(function) = functions.iter().find(|function| function.name.name == program.global(method).name)
            else {
                continue;
            };
            let scheme = instance.scheme_of(program.class(instance.class), program.scheme(method));
            self.attempt(&function.span, |checker| {
                checker.member(function, &scheme).map(|body| checker.keep(&[function], vec![body], [cell]))
            });
        }
    }
}

impl Checker<'_> {
    /// Checks one function by itself.
    pub fn alone(view: View, function: &Function, scheme: &Scheme) -> Checked<Definition> {
        let mut checker = Checker::new(view);
        let body = checker.against(function, scheme)?;
        checker.fill_in_arguments(&function.span)?;
        Ok(checker.definition(function, body, Rc::new([])))
    }

    fn definition(&self, function: &Function, (equations, parameters): Body, uses: Rc<[DefId]>) -> Definition {
        let (name, span, in_prelude) =
            (shown(&function.name.name), function.span.clone(), self.view.scope.place == Place::Library);
        Definition { name, span, equations, in_prelude, uses, parameters, purpose: Purpose::Plain, original: None }
    }

    fn keep<'c>(
        &mut self,
        functions: &[&Function],
        bodies: Vec<Body>,
        cells: impl IntoIterator<Item = &'c OnceCell<Checked<Definition>>>,
    ) {
        let uses: Rc<[DefId]> = std::mem::take(&mut self.used).into();
        for ((function, body), cell) in functions.iter().zip(bodies).zip(cells) {
            cell.get_or_init(|| Ok(self.definition(function, body, uses.clone())));
        }
        self.locals = 0;
    }

    /// As in GHC, `main = return ()` is an action of `IO`. A `main` that cannot be one keeps its type.
    fn decide_main(&mut self) {
        let main = self.program.lookup("main").filter(|_| &*self.view.scope.module == "Main");
        if let Some(&Typing { ty, .. }) = main.and_then(|id| self.group.get(&id))
            && (self.store.head(ty) == Some(Head::Apply) || self.may_be_io(ty))
        {
            let result = self.store.fresh();
            let action = self.store.data(DataId::IO, &[result]);
            _ = self.store.unify(ty, action);
        }
    }

    /// Defaults the types that the monomorphism restriction has left to the whole module.
    pub(super) fn decide_the_rest(&mut self) -> Checked<()> {
        let undecided = self.simplify(0)?;
        self.choose_defaults_of(undecided, 0)
    }

    /// Moves the inferred types out of the store and clears it, unless some are yet to be decided.
    fn empty_store(&mut self, span: &Span) -> Checked<()> {
        if !self.wanted.is_empty() {
            return Ok(());
        }
        for (id, typing) in std::mem::take(&mut self.group) {
            let global = self.program.global(id);
            let scheme = self.scheme(&typing, &global.span)?;
            global.scheme.get_or_init(|| scheme);
        }
        self.fill_in_arguments(span)?;
        self.store.clear();
        self.promises.clear();
        Ok(())
    }

    pub(super) fn scheme(&mut self, typing: &Typing, span: &Span) -> Checked<Scheme> {
        let mut numbering = Numbering::default();
        let mut export = |ty| self.store.export(ty, &mut numbering).map_err(|_| too_large(span));
        let mut scheme = Scheme::new(export(typing.ty)?, Vec::new());
        if let Generality::General(context) = &typing.generality {
            for &(class, ty) in &context.predicates {
                scheme.context.push(Predicate { class, ty: export(ty)? });
            }
            for &parameter in &context.parameters {
                scheme.parameters.extend(export(parameter)?.variables());
            }
        }
        Ok(scheme)
    }
}
