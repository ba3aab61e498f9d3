//! Names resolved and types inferred.

pub mod tree;

use std::rc::Rc;

use crate::source::{Diagnostic, Source};
use tree::{ConId, Constructor, DefId, Definition, Query};

/// The prelude and the user's declarations, checked. Loading gives a new program, so a failed
/// entry changes nothing.
#[derive(Clone)]
pub struct Program {}

impl Program {
    /// The prelude alone.
    pub fn prelude() -> Program {
        todo!()
    }

    /// This program with the declarations of `sources` added, and any warnings.
    pub fn load(&self, _sources: &[Rc<Source>]) -> Result<(Program, Vec<Diagnostic>), Vec<Diagnostic>> {
        todo!()
    }

    /// Checks an expression against this program.
    pub fn query(&self, _source: &Rc<Source>) -> Result<Query, Vec<Diagnostic>> {
        todo!()
    }

    pub fn definition(&self, _id: DefId) -> &Definition {
        todo!()
    }

    pub fn constructor(&self, _id: ConId) -> &Constructor {
        todo!()
    }

    /// The user's definitions, in the order written.
    pub fn user_definitions(&self) -> Vec<DefId> {
        todo!()
    }

    /// The definition that `name` means at the prompt.
    pub fn lookup(&self, _name: &str) -> Option<DefId> {
        todo!()
    }

    /// Whether the user's program hides the prelude's or the built-in function or constructor of
    /// this name, which is then written `Prelude.name`.
    pub fn hides(&self, _name: &str) -> bool {
        todo!()
    }
}
