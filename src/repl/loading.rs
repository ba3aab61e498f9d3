//! `:load`, `:reload`, `:edit` and `:example`.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::examples::{EXAMPLES, Example};
use super::queries::LastQuery;
use super::session::{INPUT, Record, Session};
use super::table::{ReplCommand, quote_path, words};
use crate::commands::files;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::strategies::control_named;
use crate::commands::workspace::Workspace;
use crate::engine::{Language, StrategyFile};
use crate::host::Host;
use crate::source::{Diagnostic, Source, counted, listed};

#[derive(Clone)]
pub enum ProgramFile {
    File { name: String, path: PathBuf },
    Example(&'static Example),
}

impl ProgramFile {
    pub fn path(&self) -> Option<&Path> {
        match self {
            ProgramFile::File { path, .. } => Some(path),
            ProgramFile::Example(_) => None,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            ProgramFile::File { name, .. } => name,
            ProgramFile::Example(example) => example.file,
        }
    }

    fn read(&self, host: &dyn Host) -> Result<Rc<Source>, Diagnostic> {
        match self {
            ProgramFile::File { name, path } => files::read(host, path, name),
            ProgramFile::Example(example) => Ok(Source::new(example.file, example.text)),
        }
    }
}

impl Session {
    /// Loads the files of the command line.
    pub fn start_with(&mut self, paths: &[PathBuf]) -> io::Result<Status> {
        if paths.is_empty() {
            return Ok(Status::Done);
        }
        let program_files: Vec<_> = paths
            .iter()
            .map(|path| ProgramFile::File { name: path.display().to_string(), path: path.clone() })
            .collect();
        self.recording(&load_command(&program_files), |session| session.load_and_tell(program_files.clone()))
    }

    pub fn load(&mut self, argument: &str) -> CommandResult {
        // A name with a space needs no quotes if there is such a file.
        let names = if self.host().is_file(&self.path(argument)) == Some(true) {
            vec![argument.to_string()]
        } else {
            words(argument)
        };
        if names.is_empty() {
            return Err(ReplCommand::usage("load").into());
        }
        self.load_and_tell(names.into_iter().map(|name| ProgramFile::File { path: self.path(&name), name }).collect())
    }

    pub fn reload(&mut self, _argument: &str) -> CommandResult {
        if let Some(StrategyFile { source, .. }) = self.options.settings(Purpose::Run, 0).file
            && let Some(path) = source.path.get()
        {
            self.options.choose(control_named(self.host(), &source.name, path)?);
            self.console.note(format!("Loaded the strategy {}.", source.name));
            if self.program_files.is_empty() {
                return Ok(Status::Done);
            }
        }
        if self.program_files.is_empty() {
            return Err(Diagnostic::error("no file is loaded").hint("load one with `:load FILE`").into());
        }
        self.load_and_tell(self.program_files.clone())
    }

    fn load_and_tell(&mut self, program_files: Vec<ProgramFile>) -> CommandResult {
        let names = listed(program_files.iter().map(ProgramFile::name), "and");
        let definitions = self.replace_workspace(program_files)?;
        self.console.note(match self.workspace.process {
            Some(_) => format!("Loaded {names}. `:eval` runs it, and `:step` steps it."),
            None => format!("Loaded {names}: {}.", counted(definitions, "definition")),
        });
        Ok(Status::Done)
    }

    /// Gives the number of definitions in the files.
    fn replace_workspace(&mut self, program_files: Vec<ProgramFile>) -> Result<usize, Problem> {
        let (workspace, warnings) = self.read_workspace(program_files)?;
        let definitions = workspace.program.user_definitions().len();
        self.console.report(&warnings);
        self.adopt(workspace);
        Ok(definitions)
    }

    /// The workspace of these files alone, and their warnings.
    pub fn read_workspace(
        &mut self,
        program_files: Vec<ProgramFile>,
    ) -> Result<(Workspace, Vec<Diagnostic>), Vec<Diagnostic>> {
        let sources = program_files.iter().map(|file| file.read(self.host())).collect::<Result<_, _>>();
        let sources = sources.map_err(|error| vec![error])?;
        // From here on `:edit` and `:reload` can mend what fails.
        self.program_files = program_files;
        let loaded = Workspace::load(self.host(), sources, self.options.language());
        let is_haskell = self.program_files.iter().all(|file| Language::of_file(file.name()) == Language::Haskell);
        if loaded.is_err()
            && is_haskell
            && self.workspace.process.is_none()
            && self.workspace.program.browse().is_empty()
        {
            // Nothing is lost, and the user is about to try out the Haskell that failed.
            self.follow_language(Language::Haskell, false);
        }
        loaded
    }

    /// Declarations entered at the prompt stay if they still fit.
    pub fn adopt(&mut self, mut workspace: Workspace) {
        self.follow_language(workspace.program.language(), self.workspace.program.has_entries(INPUT));
        match workspace.program.with_entries_of(&self.workspace.program, INPUT) {
            Ok(joined) => {
                self.name_the_replaced(&joined.replaced);
                workspace.program = joined.program.into();
            }
            Err(errors) => self
                .console
                .note(format!("Dropped the declarations entered at the prompt, since now {}.", errors[0].message)),
        }
        if workspace.process.is_some() {
            self.last = None;
        }
        self.workspace = workspace;
        self.answers.forget();
    }

    pub fn edit(&mut self, argument: &str) -> CommandResult {
        self.record = Record::Remark(Vec::new());
        let named = words(argument).pop().map(|name| ProgramFile::File { path: self.path(&name), name });
        let Some(ProgramFile::File { path, .. }) = named.as_ref().or(self.program_files.last()) else {
            return Err(Diagnostic::error("no file is loaded")
                .hint("`:edit FILE` opens a file, new or old, and then loads it")
                .into());
        };
        if self.replay.is_some() {
            return Err(Diagnostic::error("a replayed session cannot open an editor").into());
        }
        self.host().edit(path)?;
        let is_loaded = self
            .program_files
            .iter()
            .filter_map(ProgramFile::path)
            .any(|loaded| files::is_same(self.host(), loaded, path));
        let program_files = if is_loaded { self.program_files.clone() } else { named.into_iter().collect() };
        self.record = Record::As(load_command(&program_files));
        self.load_and_tell(program_files)
    }

    pub fn example(&mut self, name: &str) -> CommandResult {
        if name.is_empty() {
            for example in EXAMPLES {
                self.console.line(format!("{:<14} {}", example.name, example.about))?;
            }
            return Ok(Status::Done);
        }
        let example = Example::named(name)?;
        self.replace_workspace(vec![ProgramFile::Example(example)])?;
        self.console.line(example.text.trim_end())?;
        let Some((strategy, query)) = example.query else {
            self.console.note("\n`:eval` runs this program, and `:step` steps it.");
            return Ok(Status::Done);
        };
        self.options.suggest(strategy);
        self.last = Some(LastQuery::new(self.host(), query));
        self.console.note(format!("\nThe strategy is {}, and `:step` steps `{query}`.", strategy.name()));
        Ok(Status::Done)
    }
}

pub fn load_command(program_files: &[ProgramFile]) -> String {
    program_files.iter().fold(":load".into(), |command, file| format!("{command} {}", quote_path(file.name())))
}
