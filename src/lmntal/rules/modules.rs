//! Modules: sets of rules that an atom `module.name` brings into its membrane.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::flat::{Flat, Scope, Use};
use super::{Checked, Compiler, RuleSet, SetId};
use crate::lmntal::label::{Class, Functor};
use crate::lmntal::syntax::{self, Name};
use crate::source::{Diagnostic, Source, Span};

/// Gives the file of this name that lies beside a source, if there is one.
pub type Beside<'a> = &'a dyn Fn(&Source, &str) -> Checked<Option<Rc<Source>>>;

const STANDARD: [(&str, &str); 13] = [
    ("array", include_str!("../modules/array.lmn")),
    ("array2D", include_str!("../modules/array2D.lmn")),
    ("boolean", include_str!("../modules/boolean.lmn")),
    ("float", include_str!("../modules/float.lmn")),
    ("if", include_str!("../modules/if.lmn")),
    ("integer", include_str!("../modules/integer.lmn")),
    ("io", include_str!("../modules/io.lmn")),
    ("list", include_str!("../modules/list.lmn")),
    ("nlmem", include_str!("../modules/nlmem.lmn")),
    ("set", include_str!("../modules/set.lmn")),
    ("str", include_str!("../modules/str.lmn")),
    ("string", include_str!("../modules/string.lmn")),
    ("time", include_str!("../modules/time.lmn")),
];

#[derive(Default)]
pub struct Modules {
    places: FxHashMap<Name, usize>,
    /// In the order first mentioned.
    all: Vec<Module>,
    pub reads_input: bool,
}

struct Module {
    name: Name,
    set: SetId,
    is_defined: bool,
    /// Where it is first used, and where an atom first needs it. `use(name)` may be an ordinary atom.
    used: Option<Span>,
    needed: Option<Span>,
}

impl Compiler {
    fn module(&mut self, name: &str) -> &mut Module {
        let Modules { places, all, .. } = &mut self.modules;
        let at = *places.entry(name.into()).or_insert_with_key(|name| {
            let set = self.sets.len() as SetId;
            self.sets.push(RuleSet { is_module: true, ..RuleSet::default() });
            all.push(Module { name: name.clone(), set, is_defined: false, used: None, needed: None });
            all.len() - 1
        });
        &mut all[at]
    }

    pub(super) fn define_module(&mut self, name: &str) -> SetId {
        let module = self.module(name);
        module.is_defined = true;
        module.set
    }

    pub(super) fn use_module(&mut self, Use { module, path, span }: &Use) -> SetId {
        self.modules.reads_input |= !self.is_standard && path.is_some_and(|path| &**path == "io.stdin");
        let module = self.module(module);
        module.used.get_or_insert_with(|| Span::clone(span));
        if path.is_some() {
            module.needed.get_or_insert_with(|| Span::clone(span));
        }
        module.set
    }

    /// Reads the modules that the program uses but does not define, and those that they use.
    pub(super) fn load_modules(&mut self, beside: Beside) {
        for at in 0.. {
            let Some(module) = self.modules.all.get(at) else { break };
            if let Some(span) = module.used.clone().filter(|_| !module.is_defined)
                && let Err(error) = self.load_module(at, &span, beside)
            {
                self.errors.push(error);
            }
        }
    }

    fn load_module(&mut self, at: usize, span: &Span, beside: Beside) -> Checked<()> {
        let name = self.modules.all[at].name.clone();
        let standard = STANDARD.iter().find(|standard| standard.0 == &*name);
        let is_word = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        let is_used_by_standard = STANDARD.iter().any(|standard| span.source.name == format!("<{}>", standard.0));
        if is_word && !is_used_by_standard {
            let read = beside(&span.source, &format!("{name}.lmn"))
                .and_then(|file| file.map_or(Ok(()), |file| self.read_module(&name, &file)));
            // A file that only shares its name with a standard module, or with a `use`, does no harm.
            if standard.is_none() && self.modules.all[at].needed.is_some() {
                read?;
            }
        }
        match (&self.modules.all[at], standard) {
            (Module { is_defined: true, .. }, _) | (Module { needed: None, .. }, None) => Ok(()),
            (_, Some((_, text))) => {
                self.is_standard = true;
                let read = self.read_module(&name, &Source::new(format!("<{name}>"), *text));
                self.is_standard = false;
                read
            }
            (Module { needed: Some(span), .. }, None) => {
                let standard = STANDARD.map(|standard| standard.0).join(", ");
                Err(Diagnostic::error(format!("there is no module `{name}`"))
                    .at(span, format!("it is not in the program, nor in a file `{name}.lmn` beside it"))
                    .hint(format!("the standard modules are {standard}"))
                    .hint("if the full stop ends a statement, put a space after it"))
            }
        }
    }

    /// Of a module's file, only the membrane that declares it counts.
    fn read_module(&mut self, name: &Name, source: &Rc<Source>) -> Checked<()> {
        let phrases = syntax::parse(source)?;
        let flat = Flat::new(&phrases, &mut Scope::default(), &mut self.symbols)?;
        for membrane in flat.membranes.iter().filter(|membrane| membrane.module == Some(name)) {
            self.set(membrane, membrane.reach);
        }
        Ok(())
    }

    /// A run cannot make new names, so these are the ones that the operations of the standard modules may give.
    pub(super) fn provide_names(&mut self) {
        let letters = (0..=127).map(|code| char::from(code).to_string());
        let of_io =
            letters.chain(["eof", "error"].map(String::from)).filter(|_| self.modules.places.contains_key("io"));
        let of_set = ["some", "none"].map(String::from).into_iter().filter(|_| self.modules.places.contains_key("set"));
        of_io.chain(of_set).for_each(|name| _ = self.symbols.intern(&name.into(), 1, Class::Name));
        // `nlmem.copy` makes tags with three links from any name that has one.
        for functor in
            (0..self.symbols.count() as u32).map(Functor).filter(|_| self.modules.places.contains_key("nlmem"))
        {
            let symbol = self.symbols[functor].clone();
            if symbol.arity == 1 && symbol.class == Class::Name {
                self.symbols.intern(&symbol.name, 3, Class::Name);
            }
        }
    }
}
