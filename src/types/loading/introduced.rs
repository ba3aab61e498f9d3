//! The names that declarations introduce, in either language, and the errors where two clash or one is missing.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::source::{Span, capitalised};
use crate::syntax::Language;
use crate::syntax::ast::{Declaration, Ident};
use crate::syntax::declarations::{declared_twice, undefined};
use crate::tree::Name;
use crate::types::Checked;

const CAPITAL: &str = "a left side that starts with a capital is a pattern; a function starts with a small letter";

/// Two declarations clash if they have the same name in the same space.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Types,
    Signatures,
    Values,
}

pub type Key = (Space, Name);

/// Every name that a declaration introduces, its own first.
pub fn introduced(declaration: &Declaration) -> SmallVec<[(Space, &Ident); 2]> {
    let (own, values): (_, Vec<&Ident>) = match declaration {
        Declaration::Data(data) => {
            let names = data.variants.iter().map(|variant| &variant.name);
            ((Space::Types, &data.name), names.chain(data.labels()).collect())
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
