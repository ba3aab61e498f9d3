//! What names mean: in a module, or at the prompt.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfkc};

use super::Program;
use super::loading::gaps::{Cause, Gap};
use crate::library;
use crate::syntax::ast::{qualifier, unqualified};
use crate::syntax::fixity::{Fixity, UNDECLARED, fixity};
use crate::syntax::haskell::Extensions;
use crate::syntax::plain_symbol;
use crate::tree::ty::{ClassId, Head, Type};
use crate::tree::{Builtin, ConId, DataId, DefId, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Global(DefId),
    Constructor(ConId),
    Builtin(Builtin),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeMeaning {
    Former(Head),
    /// By its position in the program.
    Synonym(usize),
    Class(ClassId),
}

#[derive(Clone, Default)]
pub struct Names {
    pub values: FxHashMap<Name, Meaning>,
    pub types: FxHashMap<Name, TypeMeaning>,
}

#[derive(Clone, Default)]
pub struct Scope {
    /// The name that qualifies `own`.
    pub module: Name,
    pub own: Names,
    /// Under each name that the imports allow, qualified or not.
    pub imported: Rc<Names>,
    /// A second meaning, for each name that the imports give several.
    pub rivals: Rc<Names>,
    pub gaps: Vec<Gap>,
    /// The names that were set aside, each with what it needs.
    pub aside: Rc<FxHashMap<Name, Cause>>,
    pub place: Place,
    /// From a `default` declaration.
    pub defaults: Option<Rc<[Type]>>,
    pub extensions: Extensions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    Library,
    /// A Haskell file, where a name of its own does not hide an imported one.
    File,
    #[default]
    Prompt,
}

/// A Haskell module that has been loaded.
pub struct Module {
    pub scope: Scope,
    pub exports: Names,
}

/// A program as one scope sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a Program,
    pub scope: &'a Scope,
}

type Table<T> = fn(&Names) -> &FxHashMap<Name, T>;

impl Scope {
    /// The name without the qualifier of this module.
    pub fn as_own<'a>(&self, name: &'a str) -> &'a str {
        if qualifier(name) == Some(&self.module) { unqualified(name) } else { name }
    }

    fn own<T: Copy>(&self, name: &str, table: Table<T>) -> Option<T> {
        table(&self.own).get(self.as_own(name)).copied()
    }

    fn find<T: Copy>(&self, name: &str, table: Table<T>) -> Option<T> {
        self.own(name, table).or_else(|| table(&self.imported).get(name).copied())
    }

    /// Another meaning of the name than the one that `find` gives.
    pub fn rival<T: Copy>(&self, name: &str, table: Table<T>) -> Option<T> {
        match self.own(name, table) {
            Some(_) => table(&self.imported).get(name).filter(|_| self.place == Place::File).copied(),
            None => table(&self.rivals).get(name).copied(),
        }
    }
}

impl View<'_> {
    pub fn is_haskell(self) -> bool {
        self.program.is_haskell()
    }

    pub fn meaning(self, name: &str) -> Option<Meaning> {
        match self.scope.find(name, |names| &names.values) {
            None if name == ":" => Some(Meaning::Constructor(ConId::CONS)),
            None if self.is_haskell() && plain_symbol(name) != name => self.meaning(plain_symbol(name)),
            // Text that was copied from a paper has its names in mathematical letters.
            None if name.contains(|letter| ('\u{1D400}'..='\u{1D7FF}').contains(&letter)) && !is_nfkc(name) => {
                self.meaning(&name.nfkc().collect::<String>())
            }
            found => found.or_else(|| self.beyond(name, |names| &names.values)),
        }
    }

    pub fn type_meaning(self, name: &str) -> Option<TypeMeaning> {
        Some(TypeMeaning::Former(match name {
            "[]" => Head::Data(DataId::LIST),
            "(->)" => Head::Function,
            "~" if let Some(&equality) = self.program.base.types.get(name) => return Some(equality),
            _ if name.starts_with("(,") => Head::Tuple(name.len() as u32 - 1),
            _ => {
                return self.scope.find(name, |names| &names.types).or_else(|| self.beyond(name, |names| &names.types));
            }
        }))
    }

    /// Any state can be typed at the prompt, so that sees the library's helpers too, and all else by its full name.
    fn beyond<T: Copy>(self, name: &str, table: Table<T>) -> Option<T> {
        let bare = unqualified(name);
        if self.scope.place != Place::Prompt || library::is_private(bare) || self.scope.aside.contains_key(name) {
            return None;
        }
        let mut modules = self.program.modules.iter();
        let own = |module: &Rc<Module>| table(&module.scope.own).get(bare).copied();
        match qualifier(name) {
            Some("Prelude") => modules.next().and_then(own),
            Some(home) => {
                let module = modules.rfind(|module| &*module.scope.module == home)?;
                table(&module.exports).get(bare).copied().or_else(|| own(module))
            }
            None => {
                let found = modules.filter(|module| module.scope.place == Place::Library).find_map(own);
                found.filter(|_| library::exporters(bare).next().is_none())
            }
        }
    }

    pub fn fixity(self, name: &str) -> Fixity {
        if !self.is_haskell() || name == ":" {
            return fixity(name);
        }
        match self.meaning(name) {
            Some(Meaning::Global(id)) => self.program.global(id).fixity,
            Some(Meaning::Constructor(id)) => self.program.constructor(id).fixity,
            _ => UNDECLARED,
        }
    }
}

impl Names {
    /// These names, and each of them after `module.` too.
    pub fn also_qualified(&self, module: &str) -> Names {
        let mut all = self.clone();
        all.values.extend(self.values.iter().map(|(name, &meaning)| (format!("{module}.{name}").into(), meaning)));
        all.types.extend(self.types.iter().map(|(name, &meaning)| (format!("{module}.{name}").into(), meaning)));
        all
    }

    pub fn extend(&mut self, more: &Names) {
        self.values.extend(more.values.iter().map(|(name, &meaning)| (name.clone(), meaning)));
        self.types.extend(more.types.iter().map(|(name, &meaning)| (name.clone(), meaning)));
    }
}
