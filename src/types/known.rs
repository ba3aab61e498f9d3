//! What Rust code knows of the library: a few of its items, and the pragmas at its definitions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use super::entities::Role;
use super::names::{Meaning, Module};
use crate::library::{self, Known, KnownClass, Pragma};
use crate::source::Span;
use crate::syntax::Language;
use crate::syntax::ast::{is_generated, is_operator};
use crate::syntax::fixity::Fixity;
use crate::tree::ty::{ClassId, Head};
use crate::tree::{ConId, DataId, DefId, Expr, ExprKind, Name, Purpose};

/// How the copies for one query read back, where that is not by their names.
#[derive(Clone, Default)]
pub struct Readings {
    pub laws: FxHashMap<DefId, DefId>,
    /// The `fromList` of each collection, as the user spells it.
    pub collections: FxHashMap<DataId, Name>,
    /// The copies that the user calls by another name than that of their equations.
    pub aliases: FxHashMap<DefId, Name>,
    /// The heads of the types that are passed at run time.
    pub passed: FxHashSet<Head>,
}

impl Program {
    pub fn law(&self, id: DefId) -> Option<DefId> {
        self.readings.laws.get(&id).copied()
    }

    /// The first function that the right side of a law calls by name.
    pub fn named_in(&self, law: DefId) -> Option<&str> {
        let mut todo = vec![&self.definition(law).equations[0].body];
        loop {
            match &todo.pop()?.kind {
                ExprKind::Global(id) if !is_operator(&self.definition(*id).name) => {
                    return Some(&self.definition(*id).name);
                }
                ExprKind::Apply { function, arguments, .. } => todo.extend(arguments.iter().rev().chain([function])),
                _ => {}
            }
        }
    }

    pub fn made_by(&self, id: DataId) -> Option<&Name> {
        self.readings.collections.get(&id)
    }

    pub fn alias_of(&self, id: DefId) -> Option<&Name> {
        self.readings.aliases.get(&id)
    }

    /// Whether this is the value that the variables of a pattern binding take apart. No source has its name.
    pub fn is_pattern_binding(&self, id: DefId) -> bool {
        is_generated(&self.global(self.definition(id).original.unwrap_or(id)).name)
    }

    /// The name of a constructor's type, if the library keeps its constructors to itself.
    pub fn abstract_type_of(&self, id: ConId) -> Option<&str> {
        let (constructor, pragmas) = (self.constructor(id), [Pragma::FromList, Pragma::View, Pragma::MadeBy]);
        let ty = self.data_type(constructor.data);
        (constructor.in_prelude && pragmas.iter().any(|pragma| pragma.above(&ty.span).is_some())).then_some(&ty.name)
    }

    /// Whether a function of the Haskell library is one that no module for users exports.
    pub fn is_helper(&self, id: DefId) -> bool {
        let definition = self.definition(id);
        let Some(global) = definition.original.map(|original| self.global(original)) else { return false };
        let is_function = matches!(global.role, Role::Unread) && definition.purpose == Purpose::Plain;
        let Module { scope, exports } = &*self.modules[global.module.min(self.modules.len() - 1)];
        let is_public = global.module > 0 && library::is_for_users(&scope.module);
        is_function
            && if is_public {
                !exports.values.contains_key(&global.name)
            } else {
                library::exporters(&global.name).next().is_none()
            }
    }

    pub fn fixity_of(&self, id: DefId) -> Fixity {
        self.global(self.definition(id).original.unwrap_or(id)).fixity
    }

    pub(super) fn known_as(&self, id: ClassId) -> KnownClass {
        Some(self.class(id))
            .filter(|class| class.in_prelude)
            .map_or(KnownClass::Other, |class| KnownClass::named(&class.name))
    }

    pub(super) fn known_class(&self, known: KnownClass) -> ClassId {
        (0..self.classes.len() as u32)
            .map(ClassId)
            .find(|&id| self.known_as(id) == known)
            .expect("the library declares this class")
    }

    pub(super) fn known(&self, Known(name): Known) -> DefId {
        let Some(&Meaning::Global(id)) = self.base.values.get(name) else { unreachable!("the library defines {name}") };
        id
    }

    pub fn is_haskell(&self) -> bool {
        self.language == Language::Haskell
    }

    /// The field of a library's type that has private constructors besides the one that users know.
    pub fn view_of_type(&self, id: DataId) -> Option<DefId> {
        self.data_type(id).fields.first().copied().filter(|&field| self.pragma(field, Pragma::View).is_some())
    }

    /// Whether its values are the types that are passed at run time.
    pub fn makes_type(&self, id: ConId) -> bool {
        self.is_haskell() && self.constructor(id).data == DataId::TYPE
    }

    pub fn is_passed(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Local(local) => local.is_passed(),
            ExprKind::Apply { function, .. } => {
                matches!(function.kind, ExprKind::Constructor(id) if self.makes_type(id))
            }
            _ => false,
        }
    }

    /// What follows this pragma, if the library has it at a function or at the one that it is a copy of.
    pub fn pragma(&self, id: DefId, pragma: Pragma) -> Option<Span> {
        let copied = self.global(id).definition.get().and_then(|own| own.as_ref().ok()?.original);
        let global = Some(self.global(copied.unwrap_or(id))).filter(|global| global.in_prelude)?;
        match global.role {
            Role::Method { class, .. } => pragma
                .above(&self.class(class).span)
                .filter(|names| names.text().split(' ').any(|name| name == &*global.name)),
            Role::Field(data) => pragma.above(&self.data_type(data).span),
            _ => pragma.above(&global.span),
        }
    }
}
