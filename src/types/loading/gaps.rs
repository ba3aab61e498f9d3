//! What a Haskell file asks for and ccfl lacks: a module or an extension.
//!
//! Nobody knows what a missing module exports. So a name that means nothing is taken to be one of its own, if the import
//! could bring it in.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::haskell::unknown_module;
use crate::source::{Diagnostic, Span, counted, listed, quoted};
use crate::syntax::ast::{Ident, Import, Listed, Name, Unparsed, qualifier, unqualified};
use crate::types::Program;
use crate::types::names::View;

/// How many declarations the warning names.
const LISTED: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cause {
    Module(Name),
    /// One of these.
    Extensions(Rc<[Name]>),
}

#[derive(Clone)]
pub struct Gap {
    pub cause: Cause,
    place: Span,
    gives: Gives,
}

#[derive(Clone)]
enum Gives {
    /// Its module is missing, or has a gap of its own.
    Import(Rc<Import>),
    /// Those of the declarations that do not parse.
    Words(Rc<FxHashSet<Name>>),
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Cause::Module(name) => write!(out, "the missing module {}", quoted(name)),
            Cause::Extensions(names) => {
                write!(out, "the missing extension {}", listed(names.iter().map(|name| quoted(name)), "or"))
            }
        }
    }
}

impl Cause {
    pub fn explain(&self, name: &str) -> String {
        format!("{} was set aside: it needs {self}", quoted(name))
    }
}

impl Gap {
    pub fn of_import(import: &Rc<Import>, cause: Cause) -> Self {
        Self { cause, place: import.module.span.clone(), gives: Gives::Import(import.clone()) }
    }

    pub fn of_extensions(lacking: &[Ident], unparsed: &[Unparsed]) -> Option<Self> {
        let words = unparsed.iter().flat_map(|declaration| &declaration.words).cloned().collect();
        let cause = Cause::Extensions(lacking.iter().map(|extension| extension.name.clone()).collect());
        Some(Self { cause, place: unparsed.first()?.fault.clone(), gives: Gives::Words(Rc::new(words)) })
    }

    pub fn may_give(&self, name: &str) -> bool {
        let (import, bare) = match &self.gives {
            Gives::Import(import) => (import, unqualified(name)),
            Gives::Words(words) => return words.contains(name),
        };
        let is_spelt = qualifier(name)
            .map_or(!import.is_qualified, |module| module == &*import.alias.as_ref().unwrap_or(&import.module).name);
        let lists = |listed: &Listed| match listed {
            Listed::Type(_, None) => !import.is_hiding,
            Listed::Type(own, Some(members)) => members.iter().chain([own]).any(|member| &*member.name == bare),
            Listed::Value(own) | Listed::Module(own) => &*own.name == bare,
        };
        is_spelt && import.names.as_ref().is_none_or(|names| names.iter().any(lists) != import.is_hiding)
    }
}

impl View<'_> {
    /// The error for a name that means nothing because of a gap.
    pub fn missed(self, name: &Ident) -> Option<Diagnostic> {
        Some(Diagnostic::error(self.why_missed(&name.name)?).at(&name.span, ""))
    }

    fn why_missed(self, name: &str) -> Option<String> {
        match self.scope.aside.get(self.scope.as_own(name)) {
            Some(cause) => Some(cause.explain(name)),
            None if self.how_to_import(name).is_some() => None,
            None => {
                let Gap { cause, .. } = self.scope.gaps.iter().find(|gap| gap.may_give(name))?;
                Some(format!("{} is not defined; it may need {cause}", quoted(name)))
            }
        }
    }
}

impl Program {
    /// Says that a name means nothing, and names the gap if one is the cause.
    pub fn not_defined(&self, name: &str) -> String {
        self.view().why_missed(name).unwrap_or_else(|| format!("{} is not defined", quoted(name)))
    }

    /// Whether a name means a value, or would without a gap.
    pub fn declares(&self, name: &str) -> bool {
        self.knows(name) || self.scope.aside.contains_key(name)
    }

    pub fn has_gaps(&self) -> bool {
        self.modules.iter().any(|module| !module.scope.gaps.is_empty())
    }
}

/// The one warning of a file. `titles` name what was set aside.
pub fn warning(gaps: &[Gap], titles: &[Name]) -> Diagnostic {
    let mut seen = FxHashSet::default();
    let causes = gaps.iter().map(|gap| &gap.cause).filter(|cause| seen.insert(*cause)).enumerate();
    let phrase = |(index, cause): (usize, &Cause)| match cause {
        Cause::Module(name) if index > 0 => quoted(name),
        _ => cause.to_string(),
    };
    let causes = listed(causes.map(phrase), "or");
    let mut warning = Diagnostic::warning(match titles.len() {
        0 => format!("nothing here needs {causes}"),
        1 => format!("1 declaration is set aside: it needs {causes}"),
        count => format!("{} are set aside: they need {causes}", counted(count, "declaration")),
    });
    let more = titles.len().checked_sub(LISTED + 1).map(|more| format!("{} more", more + 1));
    let names = listed(titles.iter().take(LISTED).map(|title| quoted(title)).chain(more), "and");
    warning.hints.extend((!titles.is_empty()).then(|| format!("all can be used but {names}")));
    for Gap { cause, place, gives } in gaps {
        let label = match gives {
            Gives::Words(_) => "ccfl cannot read this",
            Gives::Import(import) if *cause != Cause::Module(import.module.name.clone()) => "it is set aside in part",
            Gives::Import(import) => {
                warning
                    .hints
                    .extend(unknown_module(&import.module).hints.into_iter().take(usize::from(gaps.len() == 1)));
                ""
            }
        };
        warning = warning.at(place, label);
    }
    warning
}
