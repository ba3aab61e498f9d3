//! The loaded programs, and what can be run in them.

use std::path::Path;
use std::rc::Rc;

use super::files::read_beside;
use crate::engine::{Engine, Input, Language, Settings};
use crate::host::Host;
use crate::lmntal;
use crate::source::{Diagnostic, Source, has_extension};
use crate::syntax::ast::Ident;
use crate::types::{Program, Query};

#[derive(Clone)]
pub struct Workspace {
    pub program: Rc<Program>,
    /// The `.lmn` files, as one program.
    pub process: Option<Subject>,
}

/// What a command runs.
#[derive(Clone)]
pub enum Subject {
    Query { program: Rc<Program>, query: Rc<Query>, text: String },
    Process { program: lmntal::Program, name: String },
}

pub fn is_lmntal(path: impl AsRef<Path>) -> bool {
    has_extension(path, &["lmn"])
}

fn load_program(
    host: &dyn Host,
    sources: &[Rc<Source>],
    language: Language,
) -> Result<(Program, Vec<Diagnostic>), Vec<Diagnostic>> {
    let (haskell, others): (Vec<_>, Vec<_>) =
        sources.iter().partition(|source| Language::of_file(&source.name) == Language::Haskell);
    let is_ccfl = |source: &&&Rc<Source>| source.name.to_lowercase().ends_with(".ccfl");
    match (haskell.first(), others.iter().find(is_ccfl).or(others.first().filter(|_| language == Language::Ccfl))) {
        (Some(haskell), Some(ccfl)) => {
            let message =
                format!("`{}` is Haskell and `{}` is CCFL, and a program is in one language", haskell.name, ccfl.name);
            Err(vec![Diagnostic::error(message).hint("load them one after the other")])
        }
        (None, Some(_)) => Program::prelude().load(sources),
        (None, None) if language == Language::Ccfl => Ok((Program::prelude(), Vec::new())),
        _ => Program::load_haskell(sources, &|name, importer| find_module(host, name, importer))
            .map(|loaded| (loaded.program, loaded.warnings)),
    }
}

/// `A.B` is `A/B.hs`, beside the file that imports it or from the folder where that file's own name starts.
fn find_module(host: &dyn Host, name: &Ident, importer: &str) -> Result<Option<Rc<Source>>, Diagnostic> {
    let folders = ["../".repeat(importer.matches('.').count()), String::new()];
    let files = folders.iter().flat_map(|folder| {
        ["hs", "lhs"].map(|extension| format!("{folder}{}.{extension}", name.name.replace('.', "/")))
    });
    files.filter_map(|file| read_beside(host, &name.span.source, &file).transpose()).next().transpose()
}

impl Workspace {
    pub fn empty(language: Language) -> Self {
        Self { program: Rc::new(Program::empty(language)), process: None }
    }

    /// The workspace of these sources alone, and their warnings. Without a source to say so, it is in `language`.
    pub fn load(
        host: &dyn Host,
        sources: Vec<Rc<Source>>,
        language: Language,
    ) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (processes, programs): (Vec<_>, Vec<_>) = sources.into_iter().partition(|source| is_lmntal(&source.name));
        let name = processes.iter().map(|source| source.name.as_str()).collect::<Vec<_>>().join(" ");
        let process = (!processes.is_empty())
            .then(|| lmntal::load(&processes, &|source, file| read_beside(host, source, file)))
            .transpose();
        match (load_program(host, &programs, language), process) {
            (Ok((program, warnings)), Ok(process)) => {
                let process = process.map(|program| Subject::Process { program, name });
                Ok((Self { program: Rc::new(program), process }, warnings))
            }
            (program, process) => Err(program.err().into_iter().chain(process.err()).flatten().collect()),
        }
    }

    pub fn query(&self, source: &Rc<Source>) -> Result<Subject, Vec<Diagnostic>> {
        let query = Rc::new(self.program.query(source)?);
        Ok(Subject::Query { program: self.program.clone(), query, text: source.text.trim().into() })
    }
}

impl Subject {
    pub fn start(&self, settings: &Settings) -> Box<dyn Engine> {
        match self {
            Subject::Query { program, query, .. } => crate::controlled::start(program, query, settings),
            Subject::Process { program, .. } => Box::new(program.start(settings)),
        }
    }

    pub fn title(&self) -> &str {
        match self {
            Subject::Query { text, .. } => text,
            Subject::Process { name, .. } => name,
        }
    }

    pub fn input(&self) -> Option<&Rc<Input>> {
        match self {
            Subject::Query { query, .. } => Some(&query.input),
            Subject::Process { program, .. } => Some(&program.input),
        }
    }

    /// The files that the user's definitions were read from.
    pub fn paths(&self) -> Vec<&Path> {
        let Subject::Query { program, .. } = self else { return Vec::new() };
        let path = |id| Some(program.definition(id).span.source.path.get()?.as_path());
        let mut paths = Vec::from_iter(program.user_definitions().into_iter().filter_map(path));
        paths.dedup();
        paths
    }

    pub fn has_strategies(&self) -> bool {
        matches!(self, Subject::Query { .. })
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Subject::Query { query, .. } => &query.warnings,
            Subject::Process { .. } => &[],
        }
    }
}
