//! Names resolved and types inferred.
//!
//! `load` orders a program's declarations. `checker` and its neighbours walk each one once, resolving
//! names, inferring types and building the checked `tree`.

mod bindings;
mod builtins;
mod checker;
mod coverage;
mod data;
mod dependencies;
mod describe;
mod expressions;
mod load;
mod messages;
mod patterns;
mod store;
#[cfg(test)]
mod tests;
pub mod tree;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Diagnostic, Source, Span};
use crate::syntax::ast::{Declaration, QUALIFIER};
use crate::syntax::{parse_declarations, parse_query};
use tree::{Builtin, ConId, Constructor, DataId, DefId, Definition, Name, Query, Type};

/// The rules of more equations than this would not fit in the memory that we promise.
pub const MOST_REACHED: usize = 200_000;

type Checked<T> = Result<T, Diagnostic>;

/// The prelude and the user's declarations, checked. Loading gives a new program, so a failed
/// entry changes nothing.
#[derive(Clone, Default)]
pub struct Program {
    definitions: Vec<Rc<Definition>>,
    /// The type of each definition.
    types: Vec<Type>,
    /// For each definition, those that it or its recursive group names.
    uses: Vec<Rc<[DefId]>>,
    constructors: Vec<Rc<Constructor>>,
    data: Vec<Rc<DataType>>,
    /// The prelude's names and the built-in ones.
    library: Rc<Names>,
    user: Names,
    /// The user's, kept to be checked again when one of them is replaced.
    declarations: Vec<Declaration>,
}

#[derive(Clone, Default)]
struct Names {
    values: FxHashMap<Name, Meaning>,
    types: FxHashMap<Name, DataId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Meaning {
    Global(DefId),
    Constructor(ConId),
    Builtin(Builtin),
}

struct DataType {
    name: Name,
    parameters: usize,
    constructors: Vec<ConId>,
    span: Span,
}

impl Program {
    /// The prelude alone.
    pub fn prelude() -> Program {
        thread_local!(static PRELUDE: Program = Program::check_prelude());
        PRELUDE.with(Program::clone)
    }

    fn check_prelude() -> Program {
        let source = Source::new("<prelude>", include_str!("prelude.ccfl"));
        let mut program = Program::default();
        program.user.values.extend(builtins::named().map(|builtin| (builtin.name().into(), Meaning::Builtin(builtin))));
        program.user.values.insert(":".into(), Meaning::Constructor(ConId::CONS));
        parse_declarations(&source)
            .and_then(|declarations| program.extend(&declarations))
            .expect("the prelude is well typed");
        program.library = Rc::new(std::mem::take(&mut program.user));
        program
    }

    /// This program with the declarations of `sources` added, and any warnings.
    pub fn load(&self, sources: &[Rc<Source>]) -> Result<(Program, Vec<Diagnostic>), Vec<Diagnostic>> {
        self.load_files(sources).map(|loaded| (loaded.program, loaded.warnings))
    }

    /// Checks an expression against this program.
    pub fn query(&self, source: &Rc<Source>) -> Result<Query, Vec<Diagnostic>> {
        parse_query(source).and_then(|expr| checker::check_query(self, &expr)).map_err(|error| vec![error])
    }

    pub fn definition(&self, id: DefId) -> &Definition {
        &self.definitions[id.0 as usize]
    }

    pub fn constructor(&self, id: ConId) -> &Constructor {
        &self.constructors[id.0 as usize]
    }

    /// The constructors of a type, in the order declared.
    pub fn constructors_of(&self, id: DataId) -> &[ConId] {
        &self.data_type(id).constructors
    }

    /// The user's definitions, in the order written.
    pub fn user_definitions(&self) -> Vec<DefId> {
        (0..self.definitions.len() as u32).map(DefId).filter(|&id| !self.definition(id).in_prelude).collect()
    }

    /// The definition that `name` means at the prompt.
    pub fn lookup(&self, name: &str) -> Option<DefId> {
        match self.meaning(name)? {
            Meaning::Global(id) => Some(id),
            _ => None,
        }
    }

    /// Whether the user's program hides the prelude's or the built-in function or constructor of
    /// this name, which is then written `Prelude.name`.
    pub fn hides(&self, name: &str) -> bool {
        self.user.values.contains_key(name) && self.library.values.contains_key(name)
    }

    /// Refuses to compile `roots` if they and all that they use have more than `most` equations.
    pub fn check_reach(&self, roots: &[DefId], most: usize) -> Checked<()> {
        let (mut pending, mut equations) = (roots.to_vec(), 0);
        let (mut seen, mut groups) = (FxHashSet::default(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                equations += self.definition(id).equations.len();
                let uses = &self.uses[id.0 as usize];
                pending.extend(groups.insert(uses.as_ptr()).then_some(uses.iter()).into_iter().flatten());
            }
        }
        if equations > most {
            return Err(Diagnostic::error(format!(
                "this needs {equations} equations, and the fixed limit for one run is {most}"
            )));
        }
        Ok(())
    }

    fn data_type(&self, id: DataId) -> &DataType {
        &self.data[id.0 as usize]
    }

    fn meaning(&self, name: &str) -> Option<Meaning> {
        self.find(name, |names| &names.values)
    }

    fn type_named(&self, name: &str) -> Option<DataId> {
        self.find(name, |names| &names.types)
    }

    fn find<T: Copy>(&self, name: &str, table: fn(&Names) -> &FxHashMap<Name, T>) -> Option<T> {
        match name.strip_prefix(QUALIFIER) {
            Some(name) if self.is_prelude() => table(&self.user).get(name),
            Some(name) => table(&self.library).get(name),
            None => table(&self.user).get(name).or_else(|| table(&self.library).get(name)),
        }
        .copied()
    }

    /// Whether the declarations being added are the prelude's own.
    fn is_prelude(&self) -> bool {
        self.library.values.is_empty()
    }
}
