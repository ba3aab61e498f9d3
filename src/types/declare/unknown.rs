//! The errors for a name that means no type, or that has two meanings.

use rustc_hash::FxHashMap;

use crate::library;
use crate::source::{Diagnostic, listed, nearest, quoted};
use crate::syntax::ast::{Ident, is_operator, qualifier, unqualified};
use crate::tree::Name;
use crate::types::names::{Names, View};

impl View<'_> {
    pub(super) fn unknown_type(self, name: &Ident) -> Diagnostic {
        let mut known: Vec<&str> =
            self.scope.own.types.keys().chain(self.scope.imported.types.keys()).map(|name| &**name).collect();
        known.sort_unstable();
        let near = nearest(&name.name, known.into_iter().chain(["Int", "Char", "String"]));
        let hint: String = match (&*name.name, near) {
            (operator, _) if is_operator(operator) && !operator.starts_with(':') => {
                "the parameters of a function are separated by `->`; an annotation inside an expression needs parentheses".into()
            }
            ("Boolean", _) => "write `Bool`".into(),
            ("List", _) => "a list of `Int` has the type `[Int]`".into(),
            _ if let Some(hint) = self.how_to_import(&name.name) => hint,
            ("Integer", _) if !self.is_haskell() => "write `Int`, which has no bounds".into(),
            ("Float" | "Double" | "Rational", _) if !self.is_haskell() => "the only numbers are `Int`".into(),
            ("IO", _) if !self.is_haskell() => "there is no input or output: a query's value is printed".into(),
            _ if self.meaning(&name.name).is_some() && self.is_haskell() => {
                "this is a constructor; a type is the name after `data`".into()
            }
            (_, Some(near)) => format!("did you mean {}?", quoted(near)),
            _ => "declare it with `data`".into(),
        };
        let what = if self.is_haskell() { "type or class" } else { "type" };
        let error = || Diagnostic::error(format!("there is no {what} {}", quoted(&name.name))).at(&name.span, "");
        self.missed(name).unwrap_or_else(|| error().hint(hint))
    }

    /// A hint, if a module of the Haskell library has this name.
    pub fn how_to_import(self, name: &str) -> Option<String> {
        let mut modules: Vec<_> = library::exporters(unqualified(name)).filter(|_| self.is_haskell()).collect();
        let alias = qualifier(name);
        // `Map.insert` and `M.insert` are likely to mean `Data.Map`.
        modules.sort_by_key(|module| {
            alias.is_some_and(|alias| !module.rsplit('.').next().is_some_and(|last| last.starts_with(alias)))
        });
        Some(match (*modules.first()?, alias) {
            (module, Some(alias)) => format!("it is in `{module}`; add `import qualified {module} as {alias}`"),
            ("Prelude", None) => "it is in `Prelude`, but your `import Prelude` leaves it out".into(),
            (module, None) => format!("it is in `{module}`; add `import {module}`"),
        })
    }

    /// The error for a name with two meanings.
    pub fn ambiguous<T: Copy + PartialEq>(self, name: &Ident, table: fn(&Names) -> &FxHashMap<Name, T>) -> Diagnostic {
        let bare = unqualified(&name.name);
        let meanings = [&self.scope.imported, &self.scope.rivals].map(|names| table(names).get(&name.name));
        let mut spellings: Vec<&str> = table(&self.scope.imported)
            .iter()
            .filter(|(other, meaning)| {
                **other != name.name && unqualified(other) == bare && meanings.contains(&Some(meaning))
            })
            .map(|(other, _)| &**other)
            .collect();
        spellings.sort_unstable_by_key(|spelling| (!spelling.starts_with("Prelude."), *spelling));
        let module = spellings.first().and_then(|spelling| qualifier(spelling)).unwrap_or("Prelude");
        let own = table(&self.scope.own).contains_key(bare).then(|| "your own".to_string());
        let both = listed(own.into_iter().chain(spellings.iter().map(|spelling| quoted(spelling))), "or");
        let hidden = if is_operator(bare) { format!("({bare})") } else { bare.to_string() };
        Diagnostic::error(format!("{} could mean {both}", quoted(&name.name)))
            .at(&name.span, "")
            .hint(format!("write `import {module} hiding ({hidden})`, or choose another name"))
    }
}
