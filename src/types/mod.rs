//! Names resolved, and types and classes inferred.
//!
//! `loading` says what a program consists of, and `declare` makes `entities` of its declarations. `check` walks
//! each definition once, resolving names, inferring types and building the checked `tree`. For a
//! Haskell query, `specialise` then removes the classes. `text` describes all this to the user.

mod builtin_types;
mod check;
mod declare;
mod entities;
mod kept;
mod known;
mod loading;
mod names;
mod on_demand;
mod query;
mod specialise;
#[cfg(test)]
mod tests;
mod text;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::library;
use crate::source::{Diagnostic, Source};
use crate::syntax::ast::{Declaration, QUALIFIER, is_generated};
use crate::syntax::fixity::Fixity;
use crate::syntax::{Language, ccfl};
use crate::tree::ty::{ClassId, Head, Predicate};
use crate::tree::{ConId, Constructor, DataId, DefId, Definition};
pub use check::coverage::has_gap;
use entities::{Class, DataType, Global, Instance, Role, Synonym};
use names::{Meaning, Module, Names, Place, Scope, TypeMeaning, View};
pub use query::{Answer, Query};

/// The rules of more equations than this would not fit in the memory that we promise.
const MOST_REACHED: usize = 200_000;

type Checked<T> = Result<T, Diagnostic>;

/// The library and the user's declarations, checked. Loading gives a new program, so a failed
/// entry changes nothing.
#[derive(Clone, Default)]
pub struct Program {
    language: Language,
    globals: Vec<Rc<Global>>,
    constructors: Vec<Rc<Constructor>>,
    data: Vec<Rc<DataType>>,
    synonyms: Vec<Rc<Synonym>>,
    classes: Vec<Rc<Class>>,
    /// By their class and the head of their type, the newest last.
    instances: FxHashMap<(ClassId, Option<Head>), Vec<Rc<Instance>>>,
    /// The declared fixities of types and classes.
    fixities: FxHashMap<TypeMeaning, Fixity>,
    /// Whether some constructor of the user's refines the type of its result, as in a GADT.
    has_refinements: bool,
    /// Haskell's. The first is `Base`, the library's core.
    modules: Vec<Rc<Module>>,
    /// The names of CCFL's prelude or of `Base`, which syntax such as a range stands for.
    base: Rc<Names>,
    /// The scope of the prompt, or of the module being loaded.
    scope: Scope,
    /// The user's. CCFL checks them again when one of them is replaced.
    declarations: Vec<Declaration>,
    /// What was entered at a Haskell prompt.
    entries: Vec<Rc<Source>>,
    readings: Rc<known::Readings>,
}

impl Program {
    /// CCFL's prelude alone.
    pub fn prelude() -> Program {
        thread_local!(static PRELUDE: Program = Program::check_prelude());
        PRELUDE.with(Program::clone)
    }

    /// The program before anything is loaded.
    pub fn empty(language: Language) -> Program {
        if language == Language::Ccfl { Program::prelude() } else { Program::haskell_prelude() }
    }

    fn check_prelude() -> Program {
        let source = Source::new("<prelude>", library::PRELUDE);
        let mut program = Program::default();
        program.scope.place = Place::Library;
        let builtins = builtin_types::named().map(|builtin| (builtin.name().into(), Meaning::Builtin(builtin)));
        program.scope.own.values.extend(builtins.chain([(":".into(), Meaning::Constructor(ConId::CONS))]));
        ccfl::parse_declarations(&source)
            .and_then(|declarations| program.extend(&declarations))
            .expect("the prelude is well typed");
        program.base = Rc::new(std::mem::take(&mut program.scope).own);
        let mut public = Names::clone(&program.base);
        public.values.retain(|name, _| !library::is_private(name));
        program.scope.imported = Rc::new(public.also_qualified("Prelude"));
        program
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// A definition that a query or `specialised` has reached, and that is therefore checked.
    pub fn definition(&self, id: DefId) -> &Definition {
        self.checked(id).expect("only checked definitions are run")
    }

    pub fn type_of_definition(&self, id: DefId) -> &crate::tree::Type {
        &self.scheme(id).ty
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
        let is_own =
            |global: &Global| !global.in_prelude && matches!(global.role, Role::Plain) && !is_generated(&global.name);
        (0..).map(DefId).zip(&self.globals).filter(|(_, global)| is_own(global)).map(|(id, _)| id).collect()
    }

    /// The definition that `name` means at the prompt.
    pub fn lookup(&self, name: &str) -> Option<DefId> {
        match self.view().meaning(name)? {
            Meaning::Global(id) => Some(id),
            _ => None,
        }
    }

    /// Whether `name` means any value at the prompt.
    pub fn knows(&self, name: &str) -> bool {
        self.view().meaning(name).is_some()
    }

    /// `name` without its qualifier, if it then means the same at the prompt.
    pub fn plain_name<'a>(&self, name: &'a str) -> &'a str {
        let plain = crate::syntax::ast::unqualified(name);
        if plain != name && self.knows(name) && self.view().meaning(name) == self.view().meaning(plain) {
            plain
        } else {
            name
        }
    }

    /// Whether the user's program hides the prelude's or the built-in function or constructor of
    /// this name, which is then written `Prelude.name`.
    pub fn hides(&self, name: &str) -> bool {
        self.scope.own.values.contains_key(name) && self.knows(&format!("{QUALIFIER}{name}"))
    }

    /// The fixity of an operator, or of a name in backticks, at the prompt.
    pub fn fixity(&self, name: &str) -> Fixity {
        self.view().fixity(name)
    }

    /// Refuses to compile `roots` if they and all that they use have too many equations.
    fn check_reach(&self, roots: &[DefId], most: usize) -> Checked<()> {
        let (mut pending, mut equations) = (roots.to_vec(), 0);
        let (mut seen, mut groups) = (FxHashSet::default(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                let Definition { equations: own, uses, .. } = self.definition(id);
                equations += own.len();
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

    fn view(&self) -> View<'_> {
        View { program: self, scope: &self.scope }
    }

    fn global(&self, id: DefId) -> &Global {
        &self.globals[id.0 as usize]
    }

    fn data_type(&self, id: DataId) -> &DataType {
        &self.data[id.0 as usize]
    }

    fn each_constructor(&self, data: DataId) -> impl Iterator<Item = &Constructor> + Clone {
        self.constructors_of(data).iter().map(|&id| self.constructor(id))
    }

    fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.0 as usize]
    }

    /// The superclasses of a class, and theirs.
    fn above(&self, id: ClassId) -> &[Predicate] {
        self.class(id).above.get().map_or(&[], Vec::as_slice)
    }

    /// The instances of a class that may fit a type with this head, the newest first.
    fn instances_at(&self, class: ClassId, head: Option<Head>) -> impl Iterator<Item = &Rc<Instance>> {
        let heads = head.map(Some).into_iter().chain([None]);
        heads.filter_map(move |head| self.instances.get(&(class, head))).flat_map(|instances| instances.iter().rev())
    }
}
