//! The name by which the prompt reaches each definition and constructor, so that states read back as valid queries.

use rustc_hash::FxHashMap;

use crate::library::{self, Pragma};
use crate::syntax::ast;
use crate::tree::{ConId, DefId, Name};
use crate::types::Program;
use crate::types::names::Meaning;

pub struct Spelling<'a> {
    program: &'a Program,
    /// The shortest name in scope for each meaning that has one.
    in_scope: FxHashMap<Meaning, &'a Name>,
}

impl<'a> Spelling<'a> {
    pub fn new(program: &'a Program) -> Self {
        let scope = &program.scope;
        let visible = scope
            .imported
            .values
            .iter()
            .filter(|(name, _)| !scope.own.values.contains_key(*name) && !scope.rivals.values.contains_key(*name));
        let mut in_scope = FxHashMap::<Meaning, &Name>::default();
        for (name, &meaning) in visible.chain(&scope.own.values) {
            let best = in_scope.entry(meaning).or_insert(name);
            *best = (name.len(), name).min((best.len(), best)).1;
        }
        Self { program, in_scope }
    }

    pub fn global(&self, id: DefId) -> Name {
        let name = &self.program.global(id).name;
        if ast::is_generated(name) { ast::shown(name) } else { self.of(Meaning::Global(id), name) }
    }

    /// A stage of an effect goes by the function that its pragma names.
    pub fn effect(&self, id: DefId) -> Name {
        let own = &self.program.modules[self.program.global(id).module].scope.own.values;
        match self.program.pragma(id, Pragma::Effect).and_then(|public| own.get(public.text())) {
            Some(&Meaning::Global(public)) => self.global(public),
            _ => self.global(id),
        }
    }

    /// An action reads as the function that makes it: `PrimPutStr` as `putStr`.
    pub fn constructor(&self, id: ConId) -> Name {
        let constructor = self.program.constructor(id);
        let maker =
            Pragma::MadeBy.above(&self.program.data_type(constructor.data).span).filter(|_| constructor.in_prelude);
        let mut scopes = self.program.modules.iter().map(|module| &module.scope.own.values);
        if let Some(maker) = maker
            && let Some(home) = scopes.find(|own| own.get(&constructor.name) == Some(&Meaning::Constructor(id)))
            && let Some(&Meaning::Global(maker)) = home.get(maker.text()).or(self.program.base.values.get(maker.text()))
        {
            return self.global(maker);
        }
        match library::public_spelling(&constructor.name).filter(|_| constructor.in_prelude) {
            _ if id == ConId::NIL || id == ConId::CONS => constructor.name.clone(),
            Some(public) => public.into(),
            None => self.of(Meaning::Constructor(id), &constructor.name),
        }
    }

    /// The `fromList` of this module or of one below it, such as `Data.Map.Strict`.
    pub fn maker_in(&self, module: &str) -> Name {
        let is_it = |meaning: &Meaning| {
            let Meaning::Global(id) = *meaning else { return false };
            let global = self.program.global(id);
            &*global.name == "fromList"
                && self.program.modules.get(global.module).is_some_and(|home| home.scope.module.starts_with(module))
        };
        let names = self.in_scope.iter().filter(|entry| is_it(entry.0)).map(|entry| *entry.1);
        names.min_by_key(|name| (name.len(), *name)).cloned().unwrap_or_else(|| format!("{module}.fromList").into())
    }

    fn of(&self, meaning: Meaning, name: &Name) -> Name {
        let program = self.program;
        // At the type of a transformer, its function is the same as mtl's method of that name.
        let is_of_monads = |meaning| match meaning {
            Some(Meaning::Global(id)) if program.global(id).in_prelude => program
                .modules
                .get(program.global(id).module)
                .is_some_and(|home| home.scope.module.starts_with("Control.Monad.")),
            _ => false,
        };
        let means_it = |spelling: &str| {
            let known = program.view().meaning(spelling);
            known == Some(meaning) || is_of_monads(known) && is_of_monads(Some(meaning))
        };
        match self.in_scope.get(&meaning) {
            Some(&spelling) => spelling.clone(),
            None if means_it(name) || library::is_private(name) => name.clone(),
            None => {
                let home =
                    program.modules.iter().position(|module| module.scope.own.values.get(name) == Some(&meaning));
                let is_core = |module: &&str| {
                    !module.starts_with("Data.Map") && !module.ends_with("Set") && !module.ends_with("NonEmpty")
                };
                let module = match home {
                    Some(0) => library::exporters(name).find(is_core).unwrap_or("Prelude"),
                    Some(home) => match &*program.modules[home].scope.module {
                        own if library::is_for_users(own) => own,
                        own => {
                            let family = own.split(".Internal").next().unwrap_or(own);
                            library::exporters(name).find(|public| public.starts_with(family)).unwrap_or(own)
                        }
                    },
                    // A later entry at the prompt has hidden it.
                    None => return name.clone(),
                };
                format!("{module}.{name}").into()
            }
        }
    }
}
