//! Reads and checks a part of the Haskell library, or a derived definition, when it is first needed.

use std::rc::Rc;

use super::check::Checker;

use super::entities::{Instance, Origin, Role};
use super::names::{Meaning, Names, Place, Scope, View};
use super::{Checked, Program};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::ast::{Declaration, Function, Signature};
use crate::syntax::haskell::parse_lines;
use crate::tree::ty::{Scheme, Type};
use crate::tree::{DataId, DefId, Definition};

fn declarations(lines: &Span) -> Checked<Vec<Declaration>> {
    parse_lines(lines).map_err(|mut errors| errors.swap_remove(0))
}

/// The signature and the equations of a function of the library.
fn read(lines: &Span) -> Checked<(Rc<Signature>, Rc<Function>)> {
    match &declarations(lines)?[..] {
        [Declaration::Signature(signature), Declaration::Function(function)] => {
            Ok((signature.clone(), function.clone()))
        }
        _ => Err(Diagnostic::error("a function of the library needs its own signature").at(lines, "")),
    }
}

/// The functions of generated text.
fn generated(what: &str, text: String) -> Checked<Rc<[Function]>> {
    let source = Source::library(what, text);
    let function =
        |declaration| if let Declaration::Function(function) = declaration { Rc::into_inner(function) } else { None };
    Ok(declarations(&Span::new(&source, 0..source.text.len()))?.into_iter().filter_map(function).collect())
}

impl Program {
    fn view_of(&self, module: usize) -> View<'_> {
        View { program: self, scope: self.modules.get(module).map_or(&self.scope, |module| &module.scope) }
    }

    /// A definition with an error has the type that fits all, so that its users draw no more.
    pub(super) fn scheme(&self, id: DefId) -> &Scheme {
        let global = self.global(id);
        global.scheme.get_or_init(|| {
            let signature = matches!(global.role, Role::Unread).then(|| read(&global.span).ok()).flatten();
            let scheme = signature.map(|(signature, _)| self.view_of(global.module).read_scheme(&signature.ty));
            scheme.and_then(Result::ok).unwrap_or_else(|| Scheme::new(Type::Variable(0), Vec::new()))
        })
    }

    /// Of a method, this is its default, if it has one.
    pub(super) fn checked(&self, id: DefId) -> Checked<&Definition> {
        let global = self.global(id);
        let view = self.view_of(global.module);
        let check = || match &global.role {
            Role::Unread => {
                let (signature, function) = read(&global.span)?;
                Checker::alone(view, &function, &view.read_scheme(&signature.ty)?)
            }
            Role::Method { default: Some(function), .. } => Checker::alone(view, function, self.scheme(id)),
            Role::Field(data) => {
                let selector = self.generated(*data, self.selector_text(*data, &global.name), self.scheme(id))?;
                Ok(Definition { in_prelude: global.in_prelude, span: global.span.clone(), ..selector })
            }
            _ => Err(Diagnostic::error(format!("`{}` has no equations", global.name))),
        };
        global.definition.get_or_init(check).as_ref().map_err(Diagnostic::clone)
    }

    /// The equation in the pragma of a helper. It has the helper's type.
    pub(super) fn checked_law(&self, id: DefId, law: &Span) -> Checked<Definition> {
        let [Declaration::Function(function)] = &declarations(law)?[..] else {
            return Err(Diagnostic::error("a law is one equation").at(law, ""));
        };
        Checker::alone(self.view_of(self.global(id).module), function, self.scheme(id))
    }

    /// The definition that an instance gives for the method at `index`, unless it leaves that to the class.
    pub(super) fn member<'a>(&self, instance: &'a Instance, index: usize) -> Checked<Option<&'a Definition>> {
        let method = self.class(instance.class).methods[index];
        let functions =
            instance.functions.get_or_init(|| self.functions_of(instance)).as_ref().map_err(Diagnostic::clone)?;
        let Some(function) = functions.iter().find(|function| function.name.name == self.global(method).name) else {
            return Ok(None);
        };
        let check = || {
            let scheme = instance.scheme_of(self.class(instance.class), self.scheme(method));
            if let Origin::Written(module) = instance.origin {
                return Checker::alone(self.view_of(module), function, &scheme);
            }
            let mut scope = self.scope_of_type(self.subject(instance));
            let methods = self.class(instance.class).methods.iter();
            scope.own.values.extend(methods.map(|&id| (self.global(id).name.clone(), Meaning::Global(id))));
            Checker::alone(View { program: self, scope: &scope }, function, &scheme)
        };
        instance.members[index].get_or_init(check).as_ref().map(Some).map_err(Diagnostic::clone)
    }

    fn functions_of(&self, instance: &Instance) -> Checked<Rc<[Function]>> {
        if let Origin::Written(_) = instance.origin {
            let written =
                |declaration| if let Declaration::Instance(whole) = declaration { whole.methods.clone() } else { None };
            return Ok(declarations(&instance.span)?.into_iter().find_map(written).unwrap_or_default());
        }
        generated(
            &format!("deriving {}", self.class(instance.class).name),
            self.derived_text(instance, instance.origin).unwrap_or_default(),
        )
    }

    /// The one function in a text that was generated for a data type.
    pub(super) fn generated(&self, data: DataId, text: String, scheme: &Scheme) -> Checked<Definition> {
        let scope = self.scope_of_type(&Type::plain(data));
        Checker::alone(View { program: self, scope: &scope }, &generated(&self.data_type(data).name, text)?[0], scheme)
    }

    /// Generated text sees the library, and the constructors of its type before that.
    fn scope_of_type(&self, ty: &Type) -> Scope {
        let constructors = if let Type::Data(id, _) = ty { self.constructors_of(*id) } else { &[] };
        let values = constructors.iter().map(|&id| (self.constructor(id).name.clone(), Meaning::Constructor(id)));
        thread_local!(static BASE: std::cell::OnceCell<Rc<Names>> = const { std::cell::OnceCell::new() });
        Scope {
            own: Names { values: values.collect(), ..Names::default() },
            imported: BASE.with(|base| base.get_or_init(|| Rc::new(self.base.also_qualified("Base"))).clone()),
            place: Place::Library,
            ..Scope::default()
        }
    }
}
