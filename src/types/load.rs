//! Adds declarations to a program, replacing those of the same names.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::{Checker, Declared};
use super::data::Variables;
use super::dependencies::components;
use super::messages::defined_twice;
use super::store::Store;
use super::tree::{DefId, Definition, Name, Type};
use super::{Checked, Meaning, Program};
use crate::source::{Diagnostic, Source, Span, nearest, quoted};
use crate::syntax::ast::{Declaration, Function, Ident, Signature};
use crate::syntax::{MOST_ERRORS, parse_declarations};

pub struct Loaded {
    pub program: Program,
    pub warnings: Vec<Diagnostic>,
    /// The user's functions and types that the new declarations took the place of.
    pub replaced: Vec<Name>,
}

/// Two declarations clash if they have the same name in the same space.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Types,
    Signatures,
    Values,
}

type Key = (Space, Name);

fn head(declaration: &Declaration) -> (Space, &Ident) {
    match declaration {
        Declaration::Data(data) => (Space::Types, &data.name),
        Declaration::Signature(signature) => (Space::Signatures, &signature.name),
        Declaration::Function(function) => (Space::Values, &function.name),
    }
}

/// Every name that a declaration introduces.
fn introduced(declaration: &Declaration) -> impl Iterator<Item = (Space, &Ident)> {
    let variants = if let Declaration::Data(data) = declaration { data.variants.as_slice() } else { &[] };
    std::iter::once(head(declaration)).chain(variants.iter().map(|(name, _)| (Space::Values, name)))
}

impl Program {
    pub(super) fn load_files(&self, sources: &[Rc<Source>]) -> Result<Loaded, Vec<Diagnostic>> {
        let (mut declarations, mut errors) = (Vec::new(), Vec::new());
        for source in sources {
            match parse_declarations(source) {
                Ok(more) => declarations.extend(more),
                Err(more) => errors.extend(more),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        check_signatures_are_used(&declarations).map_err(|error| vec![error])?;
        self.replace(declarations)
    }

    /// Adds an entry at the prompt, where a signature may come before its definition.
    pub fn enter(&self, source: &Rc<Source>) -> Result<Loaded, Vec<Diagnostic>> {
        self.replace(parse_declarations(source)?)
    }

    /// This program with what was entered into `old` from sources of this name, except what it declares itself.
    pub fn with_entries_of(&self, old: &Program, source: &str) -> Result<Loaded, Vec<Diagnostic>> {
        let own: FxHashSet<_> = self.declarations.iter().flat_map(introduced).map(|(_, ident)| &ident.name).collect();
        let entered = old.declarations.iter().filter(|declaration| head(declaration).1.span.source.name == source);
        let (lost, kept): (Vec<_>, Vec<_>) = entered
            .cloned()
            .partition(|declaration| introduced(declaration).any(|(_, ident)| own.contains(&ident.name)));
        let lost = lost.iter().map(head).filter(|(space, _)| *space != Space::Signatures);
        Ok(Loaded { replaced: lost.map(|(_, ident)| ident.name.clone()).collect(), ..self.replace(kept)? })
    }

    fn replace(&self, new: Vec<Declaration>) -> Result<Loaded, Vec<Diagnostic>> {
        let (replaced, mut program, mut declarations, warnings);
        let names = distinct_names(&new).map_err(|error| vec![error])?;
        if self.declarations.is_empty() || !names.iter().any(|(space, name)| self.is_taken(*space, name)) {
            (replaced, program, declarations) = (Vec::new(), self.clone(), self.waiting_signatures(&names));
            program.declarations.extend(new.iter().cloned());
            declarations.extend(new);
            warnings = program.extend(&declarations)?;
        } else {
            // A name has changed its meaning, so all that may use it is checked again.
            (declarations, replaced) = self.survivors(&names);
            let entered: Vec<_> = new.iter().map(|declaration| head(declaration).1.span.clone()).collect();
            let is_new = |diagnostic: &Diagnostic| {
                let place = diagnostic.labels.first();
                place.is_none_or(|(place, _)| entered.iter().any(|new| Rc::ptr_eq(&new.source, &place.source)))
            };
            let blame = |error: Diagnostic| match is_new(&error) {
                true => error,
                false => error.hint(
                    "this earlier declaration does not fit the new one, so nothing was changed; enter both together",
                ),
            };
            declarations.extend(new);
            distinct_names(&declarations).map_err(|error| vec![error])?;
            program = Program::prelude();
            let all =
                program.extend(&declarations).map_err(|errors| errors.into_iter().map(blame).collect::<Vec<_>>())?;
            warnings = all.into_iter().filter(is_new).collect();
            program.declarations = declarations;
        }
        Ok(Loaded { program, warnings, replaced })
    }

    fn is_taken(&self, space: Space, name: &Name) -> bool {
        match space {
            Space::Types => self.type_named(name).is_some() || matches!(&**name, "Int" | "Char" | "String"),
            Space::Values => self.meaning(name).is_some(),
            Space::Signatures => self.user.values.contains_key(name) || self.signature(name).is_some(),
        }
    }

    pub(super) fn signature(&self, name: &str) -> Option<&Rc<Signature>> {
        self.declarations.iter().find_map(|declaration| match declaration {
            Declaration::Signature(signature) if &*signature.name.name == name => Some(signature),
            _ => None,
        })
    }

    /// The signatures that were entered ahead of these definitions.
    fn waiting_signatures(&self, names: &FxHashSet<Key>) -> Vec<Declaration> {
        let waits = |declaration: &&Declaration| match declaration {
            Declaration::Signature(signature) => names.contains(&(Space::Values, signature.name.name.clone())),
            _ => false,
        };
        self.declarations.iter().filter(waits).cloned().collect()
    }

    /// The declarations that stay when `names` are declared anew, and the names of those that go.
    fn survivors(&self, names: &FxHashSet<Key>) -> (Vec<Declaration>, Vec<Name>) {
        let (mut kept, mut replaced) = (Vec::new(), Vec::new());
        for declaration in &self.declarations {
            let (space, Ident { name, .. }) = head(declaration);
            let is_new = |space| names.contains(&(space, name.clone()));
            match space {
                // A signature goes with the definition that it described.
                Space::Signatures if is_new(space) || is_new(Space::Values) && self.user.values.contains_key(name) => {}
                Space::Types | Space::Values if is_new(space) => replaced.push(name.clone()),
                _ => kept.push(declaration.clone()),
            }
        }
        (kept, replaced)
    }

    /// Checks declarations whose names are distinct, and gives the warnings.
    pub(super) fn extend(&mut self, declarations: &[Declaration]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let (mut data, mut signatures, mut functions) = (Vec::new(), Vec::new(), Vec::new());
        for declaration in declarations {
            match declaration {
                Declaration::Data(declaration) => data.push(&**declaration),
                Declaration::Signature(signature) => signatures.push(&**signature),
                Declaration::Function(function) => functions.push(&**function),
            }
        }
        let declared = self.declare_data(&data).and_then(|()| self.read_signatures(&signatures));
        self.define(&functions, &declared.map_err(|error| vec![error])?)
    }

    fn read_signatures(&self, signatures: &[&Signature]) -> Checked<FxHashMap<Name, Rc<Declared>>> {
        let mut declared = FxHashMap::default();
        for group in signatures.chunk_by(|one, next| Rc::ptr_eq(&one.ty, &next.ty)) {
            let mut variables = Variables::default();
            let ty = self.read_type(&group[0].ty, &mut variables)?;
            let shared = Rc::new(Declared { ty, variables: variables.names, span: group[0].ty.span.clone() });
            declared.extend(group.iter().map(|signature| (signature.name.name.clone(), shared.clone())));
        }
        Ok(declared)
    }

    fn define(
        &mut self,
        functions: &[&Function],
        declared: &FxHashMap<Name, Rc<Declared>>,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let first = self.definitions.len();
        let id = |index: usize| DefId((first + index) as u32);
        let signature = |index: usize| declared.get(&functions[index].name.name).map(Rc::as_ref);
        for (index, function) in functions.iter().enumerate() {
            let (name, span) = (function.name.name.clone(), function.span.clone());
            self.user.values.insert(name.clone(), Meaning::Global(id(index)));
            // A definition with an error keeps the type that fits all, so that its users draw no more.
            self.types.push(signature(index).map_or(Type::Variable(0), |declared| declared.ty.clone()));
            self.definitions.push(Rc::new(Definition {
                name,
                span,
                equations: Vec::new(),
                in_prelude: self.is_prelude(),
            }));
        }
        self.uses.resize(self.definitions.len(), Rc::new([]));
        let (mut store, mut warnings, mut errors) = (Store::default(), Vec::new(), Vec::new());
        for component in components(functions, |index| signature(index).is_some(), &mut store) {
            let members: Vec<_> = component.members.iter().map(|&index| (id(index), functions[index])).collect();
            let mut checker = Checker::new(self, &mut store, &mut warnings);
            let checked = checker.definitions(&members, signature(component.members[0]));
            let used: Rc<[DefId]> = checker.used.into();
            match checked {
                Ok(checked) => {
                    for ((id, _), (equations, ty)) in members.iter().zip(checked) {
                        (self.types[id.0 as usize], self.uses[id.0 as usize]) = (ty, used.clone());
                        if let Some(definition) = Rc::get_mut(&mut self.definitions[id.0 as usize]) {
                            definition.equations = equations;
                        }
                    }
                }
                Err(error) => errors.push(error),
            }
            if errors.len() == MOST_ERRORS || !errors.is_empty() && store.is_exhausted() {
                break;
            }
        }
        if errors.is_empty() { Ok(in_source_order(warnings)) } else { Err(in_source_order(errors)) }
    }
}

fn in_source_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| {
        diagnostic.labels.first().map(|(span, _)| (span.source.name.clone(), span.bytes().start))
    });
    diagnostics
}

fn distinct_names(declarations: &[Declaration]) -> Checked<FxHashSet<Key>> {
    let mut places: FxHashMap<Key, &Span> = FxHashMap::default();
    for declaration in declarations {
        for (space, ident) in introduced(declaration) {
            let Some(first) = places.insert((space, ident.name.clone()), &ident.span) else { continue };
            let error = defined_twice(ident, first);
            return Err(match declaration {
                _ if first.source.name != ident.span.source.name => {
                    error.hint("all that is loaded together forms one program")
                }
                Declaration::Function(function) if !function.clauses[0].patterns.is_empty() => {
                    error.hint("the equations of one function must follow each other")
                }
                _ => error,
            });
        }
    }
    Ok(places.into_keys().collect())
}

fn check_signatures_are_used(declarations: &[Declaration]) -> Checked<()> {
    let names = |wanted| declarations.iter().map(head).filter(move |(space, _)| *space == wanted).map(|(_, name)| name);
    let defined: FxHashSet<&Name> = names(Space::Values).map(|ident| &ident.name).collect();
    let Some(lone) = names(Space::Signatures).find(|ident| !defined.contains(&ident.name)) else { return Ok(()) };
    let hint = match nearest(&lone.name, names(Space::Values).map(|ident| &*ident.name)) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => "add its equations with `def`, or remove the signature".into(),
    };
    Err(Diagnostic::error(format!("{} has a signature but no definition", quoted(&lone.name)))
        .at(&lone.span, "")
        .hint(hint))
}
