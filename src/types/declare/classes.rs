//! Classes with their superclasses and methods.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Sorted, Variables, plain};
use crate::source::{Diagnostic, Span, listed, nearest, quoted};
use crate::syntax::MOST_NESTING;
use crate::syntax::ast::{self, Function, Ident};
use crate::syntax::declarations::declared_twice;
use crate::tree::DefId;
use crate::tree::ty::{ClassId, Predicate, Type};
use crate::types::check::MOST_TYPE_NODES;
use crate::types::entities::{Class, Role};
use crate::types::names::{Place, TypeMeaning};
use crate::types::{Checked, Program};

impl Program {
    /// The methods follow the fields, so their ids are known here.
    pub(super) fn name_classes(&mut self, sorted: &Sorted) -> Checked<()> {
        let fields: usize = self.data.iter().rev().take(sorted.data.len()).map(|data| data.fields.len()).sum();
        let mut methods = ((self.globals.len() + fields) as u32..).map(DefId);
        for class in &sorted.classes {
            let position = |variable: &Ident| {
                class.parameters.iter().position(|own| own.name == variable.name).ok_or_else(|| {
                    Diagnostic::error(format!("{} is not a parameter of the class", quoted(&variable.name)))
                        .at(&variable.span, "")
                })
            };
            let side = |side: &[Ident]| side.iter().map(position).collect::<Checked<Vec<_>>>();
            self.scope.own.types.insert(plain(&class.name)?, TypeMeaning::Class(ClassId(self.classes.len() as u32)));
            self.classes.push(Rc::new(Class {
                name: class.name.name.clone(),
                arity: class.parameters.len(),
                dependencies: class
                    .dependencies
                    .iter()
                    .map(|[from, to]| Ok([side(from)?, side(to)?]))
                    .collect::<Checked<_>>()?,
                above: OnceCell::new(),
                methods: methods.by_ref().take(class.signatures().count()).collect(),
                kind: OnceCell::new(),
                in_prelude: self.scope.place == Place::Library,
                span: class.span.clone(),
            }));
        }
        Ok(())
    }

    pub(super) fn read_superclasses(&self, sorted: &Sorted) -> Checked<()> {
        let first = self.classes.len() - sorted.classes.len();
        (first..self.classes.len()).try_for_each(|id| self.find_superclasses(ClassId(id as u32), sorted, 0))
    }

    fn find_superclasses(&self, id: ClassId, sorted: &Sorted, depth: usize) -> Checked<()> {
        if self.class(id).above.get().is_some() {
            return Ok(());
        }
        let class = sorted.classes[id.0 as usize + sorted.classes.len() - self.classes.len()];
        let mut variables = Variables::starting(&class.parameters, Some(&class.name))?;
        let (mut above, mut nodes) = (Vec::new(), 0);
        for parent in self.view().read_context(&class.context, &mut variables)?.iter().filter_map(Predicate::of) {
            if depth < MOST_NESTING {
                crate::stack::grow(|| self.find_superclasses(parent.class, sorted, depth + 1))?;
            }
            for predicate in self.implied(&parent) {
                if nodes <= MOST_TYPE_NODES && above.len() <= MOST_NESTING && !above.contains(&predicate) {
                    nodes += predicate.ty.parts().take(MOST_TYPE_NODES + 1).count();
                    above.push(predicate);
                }
            }
        }
        if depth >= MOST_NESTING || above.len() > MOST_NESTING || nodes > MOST_TYPE_NODES {
            let message = format!(
                "the superclasses of {} lead back to it, or are more than {MOST_NESTING}",
                quoted(&class.name.name)
            );
            return Err(Diagnostic::error(message).at(&class.name.span, ""));
        }
        self.class(id).above.get_or_init(|| above);
        Ok(())
    }

    /// A predicate, and those of its superclasses.
    pub(super) fn implied(&self, predicate: &Predicate) -> Vec<Predicate> {
        let types = self.class(predicate.class).types(&predicate.ty);
        let above = self.above(predicate.class).iter().map(|above| above.substituted(&|at| types[at as usize].clone()));
        [predicate.clone()].into_iter().chain(above).collect()
    }

    pub(super) fn declare_methods(&mut self, sorted: &Sorted) -> Checked<()> {
        let first = self.classes.len() - sorted.classes.len();
        for (id, class) in (first as u32..).map(ClassId).zip(&sorted.classes) {
            let defaults = || {
                class.body.iter().filter_map(|item| {
                    if let ast::Declaration::Function(function) = item { Some(function) } else { None }
                })
            };
            for (index, signature) in class.signatures().enumerate() {
                let types: Vec<_> = (0..class.parameters.len() as u32).map(Type::Variable).collect();
                let variables = Variables::starting(&class.parameters, None)?;
                let scheme = self.view().read_signature(Some(Predicate::new(id, &types)), &signature.ty, variables)?;
                let default = defaults().find(|function| function.name.name == signature.name.name).cloned();
                let method = self.add_global(
                    &plain(&signature.name)?,
                    &signature.name.span,
                    Role::Method { class: id, index, default },
                    sorted,
                );
                self.global(method).scheme.get_or_init(|| scheme);
            }
            self.check_are_methods(id, defaults().map(|function| &**function))?;
        }
        Ok(())
    }

    pub(super) fn check_are_methods<'a>(
        &self,
        class: ClassId,
        functions: impl Iterator<Item = &'a Function>,
    ) -> Checked<()> {
        let methods = || self.class(class).methods.iter().map(|&id| &*self.global(id).name);
        let mut unseen: rustc_hash::FxHashMap<&str, Option<&Span>> = methods().map(|name| (name, None)).collect();
        for Function { name, .. } in functions {
            match unseen.get_mut(&*name.name).map(|first| first.replace(&name.span)) {
                Some(None) => {}
                Some(Some(first)) => {
                    return Err(declared_twice(name, first).hint("the equations of one method must follow each other"));
                }
                None => {
                    let error = Diagnostic::error(format!(
                        "{} is not a method of the class `{}`",
                        quoted(&ast::shown(&name.name)),
                        self.class(class).name
                    ));
                    return Err(error.at(&name.span, "").hint(match nearest(&name.name, methods()) {
                        Some(near) => format!("did you mean {}?", quoted(near)),
                        None => format!(
                            "its methods are {}; a helper is not indented",
                            listed(methods().take(20).map(quoted), "and")
                        ),
                    }));
                }
            }
        }
        Ok(())
    }
}
