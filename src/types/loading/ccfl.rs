//! Loads CCFL: adds declarations to a program, replacing those of the same names.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::source::{Diagnostic, Source, Span, capitalised};
use crate::syntax::Language;
use crate::syntax::ast::{Declaration, Ident, Signature};
use crate::syntax::declarations::{declared_twice, undefined};
use crate::syntax::parse_ccfl;
use crate::tree::Name;
use crate::types::{Checked, Program};

const CAPITAL: &str = "a left side that starts with a capital is a pattern; a function starts with a small letter";

pub struct Loaded {
    pub program: Program,
    pub warnings: Vec<Diagnostic>,
    /// The user's functions and types that the new declarations took the place of.
    pub replaced: Vec<Name>,
}

/// Two declarations clash if they have the same name in the same space.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Types,
    Signatures,
    Values,
}

type Key = (Space, Name);

/// The first name of a declaration of CCFL.
fn head(declaration: &Declaration) -> (Space, &Ident) {
    introduced(declaration)[0]
}

/// Every name that a declaration introduces, its own first.
pub fn introduced(declaration: &Declaration) -> SmallVec<[(Space, &Ident); 2]> {
    let (own, values): (_, Vec<&Ident>) = match declaration {
        Declaration::Data(data) => {
            // The constructors of one type may share a field.
            let mut seen = FxHashSet::default();
            let labels =
                data.variants.iter().flat_map(|variant| &variant.fields).filter_map(|field| field.label.as_ref());
            let names = data.variants.iter().map(|variant| &variant.name);
            ((Space::Types, &data.name), names.chain(labels.filter(|label| seen.insert(&label.name))).collect())
        }
        Declaration::Class(class) => {
            ((Space::Types, &class.name), class.signatures().map(|method| &method.name).collect())
        }
        Declaration::Synonym(synonym) => ((Space::Types, &synonym.name), Vec::new()),
        Declaration::Signature(signature) => ((Space::Signatures, &signature.name), Vec::new()),
        Declaration::Function(function) => ((Space::Values, &function.name), Vec::new()),
        _ => return SmallVec::new(),
    };
    std::iter::once(own).chain(values.into_iter().map(|name| (Space::Values, name))).collect()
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
        if self.language == Language::Haskell {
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

pub fn distinct_names(declarations: &[Declaration]) -> Checked<FxHashSet<Key>> {
    let mut places: FxHashMap<Key, &Span> = FxHashMap::default();
    for declaration in declarations {
        for (space, ident) in introduced(declaration) {
            let Some(first) = places.insert((space, ident.name.clone()), &ident.span) else { continue };
            let error = declared_twice(ident, first);
            return Err(match declaration {
                _ if first.source.name != ident.span.source.name => {
                    error.hint("all that is loaded together forms one program")
                }
                Declaration::Signature(_) => error.hint("a name has one type; give the other function another name"),
                Declaration::Function(function) if function.span.text().starts_with(char::is_uppercase) => {
                    error.hint(CAPITAL)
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

pub fn check_signatures_are_used(declarations: &[Declaration], language: Language) -> Checked<()> {
    let own = || declarations.iter().filter_map(|declaration| introduced(declaration).first().copied());
    let names = |wanted| own().filter(move |(space, _)| *space == wanted).map(|(_, name)| name);
    let defined: FxHashSet<&Name> = names(Space::Values).map(|ident| &ident.name).collect();
    let Some(lone) = names(Space::Signatures).find(|ident| !defined.contains(&ident.name)) else { return Ok(()) };
    let mut error = undefined(lone, "signature", names(Space::Values).map(|ident| &*ident.name), language);
    let capital = format!("{} ", capitalised(&lone.name));
    if declarations.iter().any(|own| matches!(own, Declaration::Function(own) if own.span.text().starts_with(&capital)))
    {
        error.hints = vec![CAPITAL.into()];
    }
    Err(error)
}
