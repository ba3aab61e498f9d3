//! Loads Haskell: modules with those that they import, and entries at the prompt.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Loaded;
use super::gaps::{Cause, Gap};
use super::introduced::{Space, check_signatures_are_used, distinct_names, introduced};
use crate::library;
use crate::source::{Diagnostic, Source, Span, nearest, quoted};
use crate::stack::grow;
use crate::syntax::Language;
use crate::syntax::ast::{self, Declaration, Ident, Import, qualifier};
use crate::syntax::haskell::{Extension, outline, parse_entry, parse_module, parse_with_labels};
use crate::tree::ty::Head;
use crate::types::names::{Module, Names, Place, Scope, TypeMeaning};
use crate::types::{Checked, Program};

/// Gives the source of the module with this name, if it lies beside the file that imports it. The second
/// name is that file's own module.
pub type FindModule<'a> = &'a dyn Fn(&Ident, &str) -> Checked<Option<Rc<Source>>>;

type Errors = Vec<Diagnostic>;

struct Loader<'a> {
    program: Program,
    find: FindModule<'a>,
    /// The modules whose imports are being loaded.
    open: Vec<Rc<str>>,
    warnings: Vec<Diagnostic>,
}

fn plain_import(module: &str, is_qualified: bool) -> Rc<Import> {
    let module = Ident { name: module.into(), span: Span::new(&Source::new("", ""), 0..0) };
    Rc::new(Import { module, is_qualified, alias: None, is_hiding: false, names: None })
}

impl Program {
    pub fn haskell_prelude() -> Program {
        thread_local!(static PRELUDE: Program = Program::outline_library().expect("the library loads"));
        PRELUDE.with(Program::clone)
    }

    fn outline_library() -> Result<Program, Errors> {
        let mut program = Program { language: Language::Haskell, ..Program::default() };
        program.scope = Scope { module: "Base".into(), place: Place::Library, ..Scope::default() };
        let builtin = [("Integer", Head::Int), ("Char", Head::Char)];
        program.scope.own.types.extend(builtin.map(|(name, head)| (name.into(), TypeMeaning::Former(head))));
        let mut declarations = Vec::new();
        for (file, text) in library::haskell::BASE {
            declarations.extend(outline(&Source::library(file, *text))?.declarations);
        }
        declarations.sort_by_cached_key(|declaration| {
            let is_it = |name: &str| matches!(declaration, Declaration::Data(data) if &*data.name.name == name);
            library::KNOWN_TYPES.iter().find(|known| is_it(known.0)).map_or(u32::MAX, |known| known.1.0)
        });
        program.extend(&declarations)?;
        let scope = std::mem::take(&mut program.scope);
        program.base = Rc::new(scope.own.clone());
        program.modules.push(Rc::new(Module { exports: scope.own.clone(), scope }));
        let mut loader = Loader::new(program, &|_, _| Ok(None));
        loader.import(&plain_import("Prelude", false))?;
        Ok(loader.program)
    }

    /// The program of these files. The prompt sees all that is in scope inside them.
    pub fn load_haskell(sources: &[Rc<Source>], find: FindModule) -> Result<Loaded, Errors> {
        let mut loader = Loader::new(Program::haskell_prelude(), find);
        let mut prompt = Scope { imported: Rc::default(), ..Scope::default() };
        for source in sources {
            let module = parse_module(source)?;
            let known = module
                .name
                .as_ref()
                .filter(|name| &*name.name != "Main")
                .and_then(|name| loader.loaded(&name.name, Place::File));
            let module = known.map_or_else(|| loader.load(module, Place::File), Ok)?;
            let Scope { module: name, own, imported, rivals, gaps, aside, .. } = &module.scope;
            prompt.module = name.clone();
            prompt.own.extend(own);
            Rc::make_mut(&mut prompt.imported).extend(imported);
            Rc::make_mut(&mut prompt.rivals).extend(rivals);
            Rc::make_mut(&mut prompt.aside).extend(FxHashMap::clone(aside));
            prompt.gaps.extend_from_slice(gaps);
        }
        if !sources.is_empty() {
            loader.program.scope = prompt;
        }
        Ok(Loaded { program: loader.program, warnings: loader.warnings, replaced: Vec::new() })
    }

    /// As in GHCi, an entry hides the names that it declares, and what used the old ones goes on doing so.
    pub fn enter_haskell(&self, source: &Rc<Source>) -> Result<Loaded, Errors> {
        let mut new = parse_entry(source)?;
        let names = distinct_names(&new).map_err(|error| vec![error])?;
        for declaration in &new {
            if let Declaration::Fixity(operator, _) = declaration
                && self.knows(&operator.name)
                && !names.contains(&(Space::Values, operator.name.clone()))
            {
                let message = format!("the fixity of {} must come with its definition", quoted(&operator.name));
                let hint = "enter it right after the definition, or both between `:{` and `:}`";
                return Err(vec![Diagnostic::error(message).at(&operator.span, "").hint(hint)]);
            }
        }
        // In an import, `Data.Map.Strict` is not a name in `Data.Map`.
        let text = if matches!(new.first(), Some(Declaration::Import(_))) { "" } else { &source.text };
        let mut loader = Loader::new(self.with_modules_named_in(text)?, &|_, _| Ok(None));
        loader.imports(&new)?;
        let mut program = loader.program;
        // A signature waits among the declarations until its definition is entered.
        let signs = |declaration: &Declaration, space| match declaration {
            Declaration::Signature(signature) => names.contains(&(space, signature.name.name.clone())),
            _ => false,
        };
        let is_due = |old: &mut Declaration| signs(old, Space::Values) || signs(old, Space::Signatures);
        new.splice(0..0, program.declarations.extract_if(.., is_due));
        let waits = |own: &mut Declaration| matches!(own, Declaration::Signature(_)) && !signs(own, Space::Values);
        let waiting: Vec<_> = new.extract_if(.., waits).collect();
        let warnings = program.extend(&new)?;
        program.modules.push(Rc::new(Module { scope: Scope::default(), exports: Names::default() }));
        let own = &self.scope.own;
        let was_own = |(space, ident): &(Space, &Ident)| match space {
            Space::Values => own.values.contains_key(&ident.name),
            Space::Types => own.types.contains_key(&ident.name),
            Space::Signatures => false,
        };
        let replaced = new.iter().filter_map(|new| introduced(new).into_iter().next()).filter(was_own);
        let replaced = replaced.map(|(_, ident)| ident.name.clone()).collect();
        program
            .declarations
            .extend(new.into_iter().filter(|new| !matches!(new, Declaration::Signature(_))).chain(waiting));
        program.entries.push(source.clone());
        Ok(Loaded { program, warnings, replaced })
    }

    /// This program with what was entered at the prompt of `old`, except what declares one of its names again.
    pub fn with_haskell_entries_of(&self, old: &Program) -> Result<Loaded, Errors> {
        let mut loaded = Loaded { program: self.clone(), warnings: Vec::new(), replaced: Vec::new() };
        for entry in &old.entries {
            let own = &self.scope.own;
            let names = distinct_names(&parse_entry(entry)?).map_err(|error| vec![error])?.into_iter();
            let mut lost: Vec<_> =
                names.filter(|(_, name)| own.values.contains_key(name) || own.types.contains_key(name)).collect();
            if lost.is_empty() {
                loaded.program = loaded.program.enter_haskell(entry)?.program;
            }
            lost.retain(|(space, _)| *space != Space::Signatures);
            loaded.replaced.extend(lost.into_iter().map(|(_, name)| name));
        }
        Ok(loaded)
    }

    /// This program with the modules of the library that `text` names in full, as in `Data.Char.ord`.
    pub fn with_modules_named_in(&self, text: &str) -> Result<Program, Errors> {
        let mut loader = Loader::new(self.clone(), &|_, _| Ok(None));
        // A word keeps the character that ends it, which may start the operator in `Data.Function.&`.
        let words = text.split_inclusive(|character: char| !character.is_alphanumeric() && character != '.');
        let words = words.map(|word| word.trim_start_matches(|character: char| !character.is_uppercase()));
        for module in words.filter_map(qualifier).filter(|module| library::module(module).is_some()) {
            loader.module(&plain_import(module, true).module)?;
        }
        Ok(loader.program)
    }
}

impl<'a> Loader<'a> {
    fn new(program: Program, find: FindModule<'a>) -> Self {
        Self { program, find, open: Vec::new(), warnings: Vec::new() }
    }

    fn loaded(&self, name: &str, place: Place) -> Option<Rc<Module>> {
        self.program.modules.iter().find(|module| &*module.scope.module == name && module.scope.place == place).cloned()
    }

    fn imports(&mut self, declarations: &[Declaration]) -> Result<(), Errors> {
        declarations.iter().try_for_each(|declaration| match declaration {
            Declaration::Import(import) => self.import(import),
            _ => Ok(()),
        })
    }

    fn import(&mut self, import: &Rc<Import>) -> Result<(), Errors> {
        let cause = match self.module(&import.module)? {
            Some(module) => {
                self.program.import(import, &module).map_err(|error| vec![error])?;
                module.scope.gaps.first().map(|gap| gap.cause.clone())
            }
            None if self.program.scope.place == Place::File => Some(Cause::Module(import.module.name.clone())),
            None => return Err(vec![unknown_module(&import.module)]),
        };
        self.program.scope.gaps.extend(cause.map(|cause| Gap::of_import(import, cause)));
        Ok(())
    }

    /// A file of the user's goes before a module of the library, as in GHC.
    fn module(&mut self, name: &Ident) -> Result<Option<Rc<Module>>, Errors> {
        let in_library = self.program.scope.place == Place::Library;
        if !in_library && &*name.name != "Prelude" {
            if let Some(known) = self.loaded(&name.name, Place::File) {
                return Ok(Some(known));
            }
            if self.open.contains(&name.name) {
                let cycle =
                    self.open.iter().skip_while(|open| **open != name.name).map(|open| format!("`{open}` imports "));
                let message = format!("modules cannot import each other: {}`{}`", cycle.collect::<String>(), name.name);
                return Err(vec![Diagnostic::error(message).at(&name.span, "")]);
            }
            if let Some(source) = (self.find)(name, &self.program.scope.module).map_err(|error| vec![error])? {
                let module = parse_module(&source)?;
                if module.name.as_ref().is_none_or(|own| own.name != name.name) {
                    let error =
                        Diagnostic::error(format!("`{}` does not hold the module `{}`", source.name, name.name));
                    return Err(vec![
                        error.at(&name.span, "").hint(format!("start that file with `module {} where`", name.name)),
                    ]);
                }
                return grow(|| self.load(module, Place::File)).map(Some);
            }
        }
        match (self.loaded(&name.name, Place::Library), library::module(&name.name)) {
            (Some(known), public) if in_library || public.is_some() => Ok(Some(known)),
            (_, Some(text)) => self
                .load(outline(&Source::library(&format!("{}.hs", name.name.replace('.', "/")), text))?, Place::Library)
                .map(Some),
            _ => Ok(None),
        }
    }

    fn load(&mut self, module: ast::Module, place: Place) -> Result<Rc<Module>, Errors> {
        let ast::Module { name, exports, mut declarations, mut unparsed, extensions, .. } = module;
        let name = name.map_or("Main".into(), |name| name.name);
        let scope = Scope { module: name.clone(), place, extensions, ..Scope::default() };
        let outer = std::mem::replace(&mut self.program.scope, scope);
        self.open.push(name);
        let imports_prelude =
            |own: &Declaration| matches!(own, Declaration::Import(import) if &*import.module.name == "Prelude");
        if place == Place::File
            && !extensions.has(Extension::NoImplicitPrelude)
            && !declarations.iter().any(imports_prelude)
        {
            self.import(&plain_import("Prelude", false))?;
        }
        self.imports(&declarations)?;
        self.open.pop();
        let program = &mut self.program;
        if let Some(Span { source, .. }) = &module.source {
            let again = parse_with_labels(source, &|name| program.labels_of(name, &declarations))?;
            (declarations, unparsed) = (again.declarations, again.unparsed);
        }
        program.scope.gaps.extend(Gap::of_extensions(&module.lacking, &unparsed));
        if place == Place::File {
            distinct_names(&declarations).map_err(|error| vec![error])?;
        }
        let warning = (!program.scope.gaps.is_empty()).then(|| program.set_aside(&mut declarations, &unparsed));
        if place == Place::File {
            check_signatures_are_used(&declarations, Language::Haskell).map_err(|error| vec![error])?;
        }
        // The gap may be the cause of an error, such as an instance that is not there.
        let more = program
            .extend(&declarations)
            .map_err(|errors| warning.iter().cloned().chain(errors).collect::<Errors>())?;
        self.warnings.extend(warning.into_iter().chain(more));
        let exports = program.exports(exports.as_deref()).map_err(|error| vec![error])?;
        if place == Place::File {
            program.declarations.extend(
                declarations.into_iter().filter(|declaration| !matches!(declaration, Declaration::Signature(_))),
            );
        }
        let module = Rc::new(Module { scope: std::mem::replace(&mut program.scope, outer), exports });
        program.modules.push(module.clone());
        Ok(module)
    }
}

pub(super) fn unknown_module(name: &Ident) -> Diagnostic {
    let error = Diagnostic::error(format!("there is no module {}", quoted(&name.name))).at(&name.span, "");
    let known = || library::haskell::MODULES.iter().map(|(name, _)| *name);
    let old = known().find(|known| known.rsplit('.').next() == Some(&name.name));
    match old.or_else(|| nearest(&name.name, known())) {
        Some(near) => error.hint(format!("did you mean `{near}`?")),
        None => error
            .hint(format!("a module of your own is a file beside this one: `{}.hs`", name.name.replace('.', "/")))
            .hint(format!("the library has {}", known().collect::<Vec<_>>().join(", "))),
    }
}
