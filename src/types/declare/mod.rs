//! Enters the declarations of one module, or of one CCFL load, into a program.
//!
//! Names come first, so that declarations may use each other in any order. Then their types are read,
//! and last the equations are checked.

mod classes;
mod constructors;
mod data;
mod deriving;
mod generated;
mod instances;
mod kinds;
mod unknown;
mod written;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::check::check_definitions;
use super::entities::{Global, Role};
use super::names::{Meaning, Place};
use super::{Checked, Program};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Declaration, Function, Ident, Signature};
use crate::syntax::declarations::undefined;
use crate::syntax::fixity::{Fixity, UNDECLARED};
use crate::tree::{DefId, Name};
pub use written::{Variables, plain};

/// Declarations, sorted by what they declare.
#[derive(Default)]
pub struct Sorted<'a> {
    data: Vec<&'a ast::Data>,
    synonyms: Vec<&'a ast::Synonym>,
    classes: Vec<&'a ast::Class>,
    instances: Vec<&'a ast::Instance>,
    signatures: Vec<&'a Signature>,
    functions: Vec<&'a Function>,
    unread: Vec<(&'a Ident, &'a Span)>,
    fixities: FxHashMap<Name, (&'a Ident, Fixity)>,
    defaults: Option<&'a [ast::Type]>,
}

impl<'a> Sorted<'a> {
    fn new(declarations: &'a [Declaration]) -> Self {
        let mut sorted = Self::default();
        for declaration in declarations {
            match declaration {
                Declaration::Data(data) => sorted.data.push(data),
                Declaration::Synonym(synonym) => sorted.synonyms.push(synonym),
                Declaration::Class(class) => {
                    sorted.fixities.extend(Self::new(&class.body).fixities);
                    sorted.classes.push(class);
                }
                Declaration::Instance(instance) => sorted.instances.push(instance),
                Declaration::Signature(signature) => sorted.signatures.push(signature),
                Declaration::Function(function) => sorted.functions.push(function),
                Declaration::Unread(name, lines) => sorted.unread.push((name, lines)),
                Declaration::Fixity(name, fixity) => drop(sorted.fixities.insert(name.name.clone(), (name, *fixity))),
                Declaration::Defaults(types) => sorted.defaults = Some(types),
                Declaration::Import(_) => {}
            }
        }
        sorted
    }

    fn fixity(&self, name: &str) -> Fixity {
        self.fixities.get(name).map_or(UNDECLARED, |declared| declared.1)
    }
}

impl Program {
    /// Checks declarations whose names are distinct, and gives the warnings.
    pub(super) fn extend(&mut self, declarations: &[Declaration]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let mut sorted = Sorted::new(declarations);
        sorted.data.retain(|data| !self.repeats_prelude(data));
        let (first_method, mut warnings) = (self.globals.len(), Vec::new());
        let (first_function, instances) = self.declare(&sorted, &mut warnings).map_err(|error| vec![error])?;
        let functions: Vec<_> = (first_function.0..).map(DefId).zip(sorted.functions).collect();
        let methods = (first_method as u32..first_function.0).map(DefId);
        let checked = check_definitions(self.view(), &functions, methods, &instances, &mut warnings);
        checked.map(|()| in_source_order(warnings)).map_err(in_source_order)
    }

    /// Gives the id of the first function, and the instances whose methods are to be checked.
    fn declare(
        &mut self,
        sorted: &Sorted,
        warnings: &mut Vec<Diagnostic>,
    ) -> Checked<(DefId, Vec<Rc<super::Instance>>)> {
        self.name_types(sorted)?;
        self.name_classes(sorted)?;
        if self.is_haskell() {
            self.view().infer_kinds(sorted)?;
        }
        let types = &self.scope.own.types;
        self.fixities.extend(sorted.fixities.iter().filter_map(|(name, own)| Some((*types.get(name)?, own.1))));
        self.read_synonyms(sorted)?;
        self.read_superclasses(sorted)?;
        self.declare_constructors(sorted)?;
        self.declare_methods(sorted)?;
        for (name, lines) in &sorted.unread {
            self.add_global(&name.name, lines, Role::Unread, sorted);
        }
        let first_function = DefId(self.globals.len() as u32);
        for function in &sorted.functions {
            self.add_global(&function.name.name, &function.span, Role::Plain, sorted);
        }
        self.read_signatures(&sorted.signatures, first_function)?;
        let own = &self.scope.own.values;
        if let Some((name, _)) = sorted
            .fixities
            .values()
            .filter(|(name, _)| !own.contains_key(&name.name) && !self.scope.own.types.contains_key(&name.name))
            .min_by_key(|(name, _)| name.span.bytes().start)
        {
            return Err(undefined(name, "fixity", own.keys().map(|name| &**name), self.language));
        }
        if let Some(types) = sorted.defaults {
            let read = |ty| self.view().check_kinds(ty).and(self.view().read_type(ty, &mut Variables::default()));
            self.scope.defaults = Some(types.iter().map(read).collect::<Checked<_>>()?);
        }
        let mut instances = self.declare_instances(sorted, warnings)?;
        instances.extend(self.derive(sorted)?);
        for (written, instance) in sorted.instances.iter().zip(&instances) {
            written.deriving.map_or(Ok(()), |_| self.check_derived(instance))?;
        }
        instances.retain(|_| self.scope.place != Place::Library);
        Ok((first_function, instances))
    }

    fn add_global(&mut self, name: &Name, span: &Span, role: Role, sorted: &Sorted) -> DefId {
        let id = DefId(self.globals.len() as u32);
        self.scope.own.values.insert(name.clone(), Meaning::Global(id));
        self.globals.push(Rc::new(Global {
            name: name.clone(),
            span: span.clone(),
            fixity: sorted.fixity(name),
            in_prelude: self.scope.place == Place::Library,
            module: self.modules.len(),
            role,
            scheme: OnceCell::new(),
            definition: OnceCell::new(),
        }));
        id
    }

    /// Of two signatures for one name, the later holds. One without a function from `first` on is only checked.
    fn read_signatures(&self, signatures: &[&Signature], first: DefId) -> Checked<()> {
        let mut read = Vec::new();
        for group in signatures.chunk_by(|one, next| Rc::ptr_eq(&one.ty, &next.ty)) {
            self.view().check_kinds(&group[0].ty)?;
            read.push((group, self.view().read_scheme(&group[0].ty)?));
        }
        for (group, scheme) in read.into_iter().rev() {
            for id in group.iter().filter_map(|signature| self.lookup(&signature.name.name)).filter(|&id| id >= first) {
                self.global(id).scheme.get_or_init(|| scheme.clone());
            }
        }
        Ok(())
    }
}

fn in_source_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| {
        diagnostic.labels.first().map(|(span, _)| (span.source.name.clone(), span.bytes().start))
    });
    // The same slip in several places gets one message.
    diagnostics.dedup_by(|next, first| {
        let ([(again, _)], [(place, _), ..]) = (&next.labels[..], &first.labels[..]) else { return false };
        let is_same = (&next.message, &next.hints, again.text()) == (&first.message, &first.hints, place.text());
        if is_same && !first.labels.iter().any(|(place, _)| place.contains(again)) {
            first.labels.push((again.clone(), "and here".into()));
        }
        is_same
    });
    diagnostics
}
