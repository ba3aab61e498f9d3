//! Classes with their methods, and the instances that are written out.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Sorted, Variables, plain};
use crate::source::{Diagnostic, Span, listed, nearest, quoted};
use crate::syntax::MOST_NESTING;
use crate::syntax::ast::{self, Function, TypeKind};
use crate::syntax::declarations::declared_twice;
use crate::tree::DefId;
use crate::tree::ty::{ClassId, Head, Predicate, Scheme, Type};
use crate::types::entities::{Class, Instance, Origin, Role};
use crate::types::names::{Place, TypeMeaning};
use crate::types::{Checked, Program};

impl Program {
    /// The methods follow the fields, so their ids are known here.
    pub(super) fn name_classes(&mut self, sorted: &Sorted) -> Checked<()> {
        let fields: usize = self.data.iter().rev().take(sorted.data.len()).map(|data| data.fields.len()).sum();
        let mut methods = ((self.globals.len() + fields) as u32..).map(DefId);
        let first = self.classes.len();
        for class in &sorted.classes {
            self.scope.own.types.insert(plain(&class.name)?, TypeMeaning::Class(ClassId(self.classes.len() as u32)));
            self.classes.push(Rc::new(Class {
                name: class.name.name.clone(),
                above: OnceCell::new(),
                methods: methods.by_ref().take(class.signatures().count()).collect(),
                kind: OnceCell::new(),
                in_prelude: self.scope.place == Place::Library,
                span: class.span.clone(),
            }));
        }
        (first..self.classes.len()).try_for_each(|id| self.find_superclasses(ClassId(id as u32), sorted, 0))
    }

    fn find_superclasses(&self, id: ClassId, sorted: &Sorted, depth: usize) -> Checked<()> {
        if self.class(id).above.get().is_some() {
            return Ok(());
        }
        let class = sorted.classes[id.0 as usize + sorted.classes.len() - self.classes.len()];
        let mut above = Vec::new();
        for assertion in &class.context {
            if !matches!(&assertion.ty.kind, TypeKind::Variable(name) if *name == class.parameter.name) {
                return Err(Diagnostic::error("a superclass is applied to the variable of the class")
                    .at(&assertion.ty.span, ""));
            }
            let parent = self.view().class_named(&assertion.class)?;
            if depth < MOST_NESTING {
                crate::stack::grow(|| self.find_superclasses(parent, sorted, depth + 1))?;
            }
            above.extend([parent].iter().chain(self.above(parent)));
        }
        above.sort_unstable();
        above.dedup();
        if depth >= MOST_NESTING || above.len() > MOST_NESTING {
            let message = format!(
                "the superclasses of {} lead back to it, or are more than {MOST_NESTING}",
                quoted(&class.name.name)
            );
            return Err(Diagnostic::error(message).at(&class.name.span, ""));
        }
        self.class(id).above.get_or_init(|| above);
        Ok(())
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
                let variables = Variables::starting(std::slice::from_ref(&class.parameter), None)?;
                let mut scheme = self.view().read_scheme(&signature.ty, variables)?;
                if !scheme.ty.variables().any(|variable| variable == 0) {
                    let message = format!(
                        "the type of the method {} must mention {}",
                        quoted(&signature.name.name),
                        quoted(&class.parameter.name)
                    );
                    return Err(Diagnostic::error(message)
                        .at(&signature.ty.span, "")
                        .hint("or no use of it could tell which instance is meant"));
                }
                scheme.context.insert(0, Predicate { class: id, ty: Type::Variable(0) });
                let parameters = Scheme::new(Type::Int, scheme.context.clone()).parameters;
                let scoped = if self.scope.scopes_type_variables { scheme.scoped } else { 0 };
                let default = defaults().find(|function| function.name.name == signature.name.name).cloned();
                let method = self.add_global(
                    &plain(&signature.name)?,
                    &signature.name.span,
                    Role::Method { class: id, index, default },
                    sorted,
                );
                self.global(method).scheme.get_or_init(|| Scheme { parameters, scoped, ..scheme });
            }
            self.check_are_methods(id, defaults().map(|function| &**function))?;
        }
        Ok(())
    }

    fn check_are_methods<'a>(&self, class: ClassId, functions: impl Iterator<Item = &'a Function>) -> Checked<()> {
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

    pub(super) fn declare_instances(
        &mut self,
        sorted: &Sorted,
        warnings: &mut Vec<Diagnostic>,
    ) -> Checked<Vec<Rc<Instance>>> {
        let mut declared = Vec::new();
        for written in &sorted.instances {
            let class = self.view().class_named(&written.head.class)?;
            self.view().check_instance_kinds(written)?;
            let mut head =
                self.view().read_with_context(&written.context, &written.head.ty, &mut Variables::default())?;
            head.span = Some(written.head.class.span.to(&written.head.ty.span));
            head.scoped = if self.scope.scopes_type_variables { head.names.len() } else { 0 };
            let mut instance = self.new_instance(class, head, &written.span, Origin::Written(self.modules.len()));
            instance.overlap = written.overlap;
            if let Some(functions) = &written.methods {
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
