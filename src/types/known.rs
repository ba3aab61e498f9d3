//! What Rust code knows of the library: a few of its items, and the pragmas at its definitions.

use super::Program;
use super::entities::Role;
use crate::library::Pragma;
use crate::source::Span;
use crate::syntax::Language;
use crate::tree::{DataId, DefId};

impl Program {
    pub fn is_haskell(&self) -> bool {
        self.language == Language::Haskell
    }

    pub fn parameters_of(&self, id: DataId) -> usize {
        self.data_type(id).parameters.len()
    }

    /// What follows this pragma, if the library has it at a function or at the one that it is a copy of.
    pub fn pragma(&self, id: DefId, pragma: Pragma) -> Option<Span> {
        let copied = self.global(id).definition.get().and_then(|own| own.as_ref().ok()?.original);
        let global = Some(self.global(copied.unwrap_or(id))).filter(|global| global.in_prelude)?;
        match global.role {
            Role::Method { class, .. } => pragma
                .above(&self.class(class).span)
                .filter(|names| names.text().split(' ').any(|name| name == &*global.name)),
            _ => pragma.above(&global.span),
        }
    }
}
