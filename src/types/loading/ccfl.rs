//! Loads CCFL: adds declarations to a program, replacing those of the same names.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Loaded;
use super::introduced::{Key, Space, check_signatures_are_used, distinct_names, introduced};
use crate::source::{Diagnostic, Source};
use crate::syntax::ast::{Declaration, Ident, Signature};
use crate::syntax::{Language, parse_ccfl};
use crate::tree::Name;
use crate::types::Program;

/// The first name of a declaration of CCFL.
fn head(declaration: &Declaration) -> (Space, &Ident) {
    introduced(declaration)[0]
}

impl Program {
    /// This program with the declarations of `sources` added, and any warnings.
    pub fn load(&self, sources: &[Rc<Source>]) -> Result<(Program, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (mut declarations, mut errors) = (Vec::new(), Vec::new());
        for source in sources {
            match parse_ccfl(source) {
                Ok(more) => declarations.extend(more),
                Err(more) => errors.extend(more),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        check_signatures_are_used(&declarations, Language::Ccfl).map_err(|error| vec![error])?;
        self.replace(declarations).map(|loaded| (loaded.program, loaded.warnings))
    }

    /// Adds an entry at the prompt, where a signature may come before its definition.
    pub fn enter(&self, source: &Rc<Source>) -> Result<Loaded, Vec<Diagnostic>> {
        match self.language {
            Language::Ccfl => self.replace(parse_ccfl(source)?),
            Language::Haskell => self.enter_haskell(source),
        }
    }

    /// This program with what was entered into `old` from sources of this name, except what it declares itself.
    pub fn with_entries_of(&self, old: &Program, source: &str) -> Result<Loaded, Vec<Diagnostic>> {
        if self.is_haskell() {
            return self.with_haskell_entries_of(old);
        }
        let own: FxHashSet<_> = self.declarations.iter().flat_map(introduced).map(|(_, ident)| &ident.name).collect();
        let entered = old.declarations.iter().filter(|declaration| head(declaration).1.span.source.name == source);
        let (lost, kept): (Vec<_>, Vec<_>) = entered
            .cloned()
            .partition(|declaration| introduced(declaration).iter().any(|(_, ident)| own.contains(&ident.name)));
        let lost = lost.iter().map(head).filter(|(space, _)| *space != Space::Signatures);
        Ok(Loaded { replaced: lost.map(|(_, ident)| ident.name.clone()).collect(), ..self.replace(kept)? })
    }

    /// Whether anything was declared at the prompt, which has this name.
    pub fn has_entries(&self, source: &str) -> bool {
        match self.language {
            Language::Haskell => !self.entries.is_empty(),
            Language::Ccfl => {
                self.declarations.iter().any(|declaration| head(declaration).1.span.source.name == source)
            }
        }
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
            Space::Types => self.view().type_meaning(name).is_some() || matches!(&**name, "Int" | "Char" | "String"),
            Space::Values => self.knows(name),
            Space::Signatures => self.scope.own.values.contains_key(name) || self.signature(name).is_some(),
        }
    }

    pub fn signature(&self, name: &str) -> Option<&Rc<Signature>> {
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
                Space::Signatures
                    if is_new(space) || is_new(Space::Values) && self.scope.own.values.contains_key(name) => {}
                Space::Types | Space::Values if is_new(space) => replaced.push(name.clone()),
                _ => kept.push(declaration.clone()),
            }
        }
        (kept, replaced)
    }
}
