//! The instances that are written out, or asked for by `deriving instance`.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::written::not_a_predicate;
use super::{Sorted, Variables};
use crate::source::{Diagnostic, Span, listed, quoted};
use crate::syntax::ast::{self, Function};
use crate::tree::ty::{ClassId, Head, Predicate, Scheme, Type};
use crate::types::entities::{Instance, Origin, Role};
use crate::types::names::Place;
use crate::types::{Checked, Program};

impl Program {
    pub(super) fn declare_instances(
        &mut self,
        sorted: &Sorted,
        warnings: &mut Vec<Diagnostic>,
    ) -> Checked<Vec<Rc<Instance>>> {
        let mut declared = Vec::new();
        for written in &sorted.instances {
            let (class, head) = self.read_head(written)?;
            let mut instance = self.new_instance(class, head, &written.span, Origin::Written(self.modules.len()));
            instance.overlap = written.overlap;
            if let Some(strategy) = written.deriving {
                instance.origin = self.derivable(&instance, strategy)?;
            } else if let Some(functions) = &written.methods {
                self.check_are_methods(class, functions.iter())?;
                warnings.extend(
                    self.outdented_method(&instance, sorted).or_else(|| self.missing_methods(&instance, functions)),
                );
                instance.functions.get_or_init(|| Ok(functions.clone()));
            }
            declared.push(self.add_instance(instance)?);
        }
        Ok(declared)
    }

    fn read_head(&self, written: &ast::Instance) -> Checked<(ClassId, Scheme)> {
        let (view, mut variables) = (self.view(), Variables::default());
        view.check_instance_kinds(written)?;
        let [head] = &view.read_context(std::slice::from_ref(&written.head), &mut variables)?[..] else {
            return Err(not_a_predicate(&written.head.span));
        };
        let Predicate { class, ty } = Predicate::of(head).ok_or_else(|| not_a_predicate(&written.head.span))?;
        let context = view.read_context(&written.context, &mut variables)?.iter().filter_map(Predicate::of).collect();
        let (scoped, span) = (variables.names.len(), Some(written.head.span.clone()));
        let head = Scheme { names: variables.names, scoped, span, ..Scheme::new(ty, context) };
        view.check_is_unambiguous(&head, written.context.first().unwrap_or(&written.head)).map(|()| (class, head))
    }

    /// The last type of an instance, which is the one that it can be derived for.
    pub(in crate::types) fn subject<'i>(&self, instance: &'i Instance) -> &'i Type {
        self.class(instance.class).types(&instance.head.ty).last().unwrap_or(&instance.head.ty)
    }

    /// An instance that is for the same types as another, where those are to decide the rest.
    fn check_dependencies(&self, new: &Instance) -> Checked<()> {
        let class = self.class(new.class);
        for [from, to] in &class.dependencies {
            let agrees = |old: &Instance, side: &[usize]| {
                side.iter().all(|&at| class.types(&old.head.ty)[at] == class.types(&new.head.ty)[at])
            };
            let is_ground = |own: &Instance| own.head.names.is_empty();
            let mut others =
                self.instances_at(new.class, new.head.ty.head()).filter(|old| is_ground(old) && is_ground(new));
            if let Some(old) = others.find(|old| agrees(old, from) && !agrees(old, to)) {
                return Err(Diagnostic::error(format!(
                    "these instances break a functional dependency of `{}`",
                    class.name
                ))
                .at(new.place(), "")
                .at(old.place(), "")
                .hint("the types before its arrow must decide those after it"));
            }
        }
        Ok(())
    }

    fn outdented_method(&self, instance: &Instance, sorted: &Sorted) -> Option<Diagnostic> {
        instance.span.text().ends_with("where").then_some(())?;
        let next = sorted.functions.partition_point(|function| function.span.bytes().start < instance.span.bytes().end);
        let name = &sorted.functions.get(next)?.name;
        self.class(instance.class).methods.iter().find(|&&id| self.global(id).name == name.name)?;
        let warning =
            Diagnostic::warning(format!("this {} is a new function, outside the instance", quoted(&name.name)));
        Some(warning.at(&name.span, "").hint("indent the methods of an instance"))
    }

    fn missing_methods(&self, instance: &Instance, functions: &[Function]) -> Option<Diagnostic> {
        let defined: FxHashSet<&str> = functions.iter().map(|function| &*function.name.name).collect();
        let methods = self.class(instance.class).methods.iter().map(|&id| self.global(id));
        let missing = methods.filter(|method| {
            matches!(method.role, Role::Method { default: None, .. }) && !defined.contains(&*method.name)
        });
        let missing = listed(missing.take(10).map(|method| quoted(&method.name)), "or");
        let warning = Diagnostic::warning(format!("this instance does not define {missing}"));
        (!missing.is_empty())
            .then(|| warning.at(instance.place(), "").hint("using a method that is missing is a run-time error"))
    }

    pub(super) fn new_instance(&self, class: ClassId, head: Scheme, span: &Span, origin: Origin) -> Instance {
        let members = self.class(class).methods.iter().map(|_| OnceCell::new()).collect();
        Instance {
            class,
            head,
            span: span.clone(),
            origin,
            overlap: Default::default(),
            functions: OnceCell::new(),
            members,
        }
    }

    /// At the prompt, a later entry may give an instance anew.
    pub(super) fn add_instance(&mut self, instance: Instance) -> Checked<Rc<Instance>> {
        self.check_dependencies(&instance)?;
        let head = instance.head.ty.head().filter(|&head| head != Head::Apply);
        let known = self.instances.entry((instance.class, head)).or_default();
        if let Some(position) = known.iter().position(|other| other.head.ty == instance.head.ty) {
            let first = known.remove(position);
            let is_anew = self.scope.place == Place::Prompt && !Rc::ptr_eq(&first.span.source, &instance.span.source);
            if !is_anew || first.span.source.is_library() {
                let error =
                    Diagnostic::error(format!("there is an instance `{}` already", self.instance_name(&instance)));
                return Err(error.at(instance.place(), "again here").at(first.place(), "first here"));
            }
        }
        let instance = Rc::new(instance);
        self.instances.entry((instance.class, head)).or_default().push(instance.clone());
        Ok(instance)
    }
}
