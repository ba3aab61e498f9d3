//! A session: its state, what it does with an entry, and its record for `:save`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::answers::Answers;
use super::entries::{block_content, is_command, is_open_block};
use super::equations::{LastDeclarations, is_sequel};
use super::loading::ProgramFile;
use super::queries::{Exploration, LastQuery};
use super::table::ReplCommand;
use super::transcript::{Exchange, Transcript};
use crate::commands::console::Console;
use crate::commands::options::{Options, SETTINGS, Setting};
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::strategies::control_named;
use crate::commands::workspace::{Workspace, is_lmntal};
use crate::commands::{Job, files, is_bare_command};
use crate::engine::{Control, Input, Language};
use crate::host::Host;
use crate::source::{Diagnostic, MOST_BYTES, Source};
use crate::stepper::Show;
use crate::syntax::Entry;
use crate::syntax::haskell::check_is_on_at_prompt;
use crate::view::text::width;

/// What messages call the text typed at the prompt.
pub const INPUT: &str = "<input>";

pub struct Session {
    pub console: Rc<Console>,
    pub options: Options,
    pub workspace: Workspace,
    /// What `:reload` reads: the files last asked for, even if they did not load.
    pub program_files: Vec<ProgramFile>,
    pub last: Option<LastQuery>,
    pub answers: Answers,
    pub declared: Option<LastDeclarations>,
    pub stepping: Stepping,
    /// The input of the current entry's query.
    pub input: Option<Rc<Input>>,
    pub explored: Option<Exploration>,
    pub replay: Option<Replay>,
    /// Where paths started before the first `:cd`.
    pub first_folder: Option<PathBuf>,
    pub is_over: bool,
    /// How the current entry goes into the transcript.
    pub record: Record,
    exchanges: Vec<Exchange>,
    recorded_bytes: usize,
}

/// What `:step` does with a run.
pub enum Stepping {
    /// It prints a trace.
    Printed,
    /// The stepper takes over until the user quits.
    Shown(Show),
    /// The front end steps beside the prompt. It finds the last job here, with the choices to start with.
    Beside(Option<Box<(Job, Vec<usize>)>>),
}

/// What differs when the entries come from a session file.
pub struct Replay {
    /// Where its paths start.
    pub folder: PathBuf,
    /// The seed that the current entry drew when it was recorded.
    pub seed: Option<u64>,
    pub writes_files: bool,
}

pub enum Record {
    AsTyped,
    /// Another entry has the same effect and output, and needs no terminal.
    As(String),
    /// It reused the query of an entry that is saved only as a comment, so it is saved with that query.
    With(String),
    /// It cannot be played again, so it is saved as a comment, followed by entries with its lasting effects.
    Remark(Vec<String>),
}

fn setting(choice: String) -> Exchange {
    Exchange { input: format!(":set {choice}"), ..Exchange::default() }
}

impl Session {
    pub fn new(console: Rc<Console>, mut options: Options) -> Self {
        options.at_prompt = true;
        console.ascii.set(options.ascii);
        Self {
            console,
            exchanges: options.choices().into_iter().map(setting).collect(),
            workspace: Workspace::empty(options.language()),
            options,
            program_files: Vec::new(),
            last: None,
            answers: Answers::default(),
            first_folder: None,
            declared: None,
            stepping: Stepping::Printed,
            input: None,
            explored: None,
            replay: None,
            is_over: false,
            record: Record::AsTyped,
            recorded_bytes: 0,
        }
    }

    pub fn host(&self) -> &dyn Host {
        &*self.console.host
    }

    pub fn enter(&mut self, entry: &str) -> io::Result<Status> {
        self.recording(entry, |session| session.perform(entry))
    }

    /// Does the work of an entry, reports its errors, and adds it to the transcript.
    pub fn recording(&mut self, entry: &str, work: impl FnOnce(&mut Self) -> CommandResult) -> io::Result<Status> {
        self.host().forget_interrupt();
        self.record = Record::AsTyped;
        self.console.begin_recording();
        let status = match work(self) {
            Ok(status) => status,
            Err(Problem::Output(error)) => return Err(error),
            Err(Problem::Refused(errors)) => {
                self.console.report(&errors);
                Status::Refused
            }
        };
        (&mut &*self.console).flush()?;
        let has_read = self.input.take().is_some_and(|input| input.is_used());
        let can_replay = |output: &String| status != Status::Interrupted && !has_read && Exchange::can_hold(output);
        let output = self.console.recorded().filter(can_replay);
        let played = |input, output| Exchange { input, output, line: 0 };
        let exchanges = match (std::mem::replace(&mut self.record, Record::AsTyped), output) {
            _ if entry.trim().is_empty() || self.is_over => Vec::new(),
            (Record::AsTyped, Some(output)) => vec![played(entry.into(), output)],
            (Record::As(input), Some(output)) => vec![played(input, output)],
            (Record::With(query), Some(output)) => vec![played(format!("{entry} {query}"), output)],
            (record, _) => {
                self.last.iter_mut().for_each(|last| last.is_recorded = false);
                let effects = if let Record::Remark(effects) = record { effects } else { Vec::new() };
                [Exchange::remark(entry)]
                    .into_iter()
                    .chain(effects.into_iter().map(|input| played(input, String::new())))
                    .collect()
            }
        };
        self.recorded_bytes +=
            exchanges.iter().map(|exchange| exchange.input.len() + exchange.output.len()).sum::<usize>();
        if self.recorded_bytes <= MOST_BYTES {
            self.exchanges.extend(exchanges);
        }
        Ok(status)
    }

    /// Adds a setting that was not chosen at the prompt to the transcript.
    pub fn record_setting(&mut self, choice: String) {
        self.exchanges.push(setting(choice));
    }

    fn perform(&mut self, entry: &str) -> CommandResult {
        if is_open_block(entry) {
            return Err(Diagnostic::error("this `:{` has no `:}`").into());
        }
        let text = block_content(entry).unwrap_or(entry);
        self.define_it_for(text);
        if is_command(text) {
            let command = &text.trim()[1..];
            let (name, argument) = match command.strip_prefix('!') {
                Some(line) => ("!", line),
                None => command.split_once(char::is_whitespace).unwrap_or((command, "")),
            };
            let argument = argument.trim_start();
            // The first line of a longer query keeps its columns, which may decide about a `case`.
            let before = text.trim_end().strip_suffix(argument).filter(|_| argument.contains('\n')).unwrap_or("");
            let indent = " ".repeat(before.rsplit('\n').next().map_or(0, width));
            return (ReplCommand::named(name)?.run)(self, &(indent + argument));
        }
        let source = Source::new(INPUT, text);
        let program = self.workspace.program.clone();
        match program.language().classify(&source) {
            Entry::Blank => Ok(Status::Done),
            _ if program.language() == Language::Haskell && is_bare_command(text) && !program.knows(text) => {
                let error = Diagnostic::error(format!("`{text}` is not defined"));
                Err(error.hint(format!("a command starts with a colon: `:{text}`")).into())
            }
            _ if let Some((pattern, action)) = self.as_statement(text) => self.bind(text, pattern, &action),
            _ if is_sequel(text) && self.add_to_last_function(text) => Ok(Status::Done),
            Entry::Query if !program.is_signature(&source) => self.eval(text),
            Entry::Query | Entry::Declarations => self.declare(text),
        }
    }

    pub fn set(&mut self, argument: &str) -> CommandResult {
        if argument.starts_with('+') {
            return self.switch(argument, true);
        }
        if argument.starts_with("-X") {
            argument.split_whitespace().try_for_each(|flag| check_is_on_at_prompt(flag.trim_start_matches("-X")))?;
            return Ok(Status::Done);
        }
        let mut words =
            argument.split(|next: char| next.is_whitespace() || next == '=').filter(|word| !word.is_empty());
        let setting = words.next().map(Setting::named).transpose().map_err(Diagnostic::error)?;
        match (setting, words.collect::<Vec<_>>().join(" ")) {
            (Some(Setting { name: "strategy", .. }), value) if is_lmntal(value.trim_matches('"')) => {
                self.options.choose(self.control_named(value.trim_matches('"'))?)
            }
            (Some(setting), value) if !value.is_empty() => {
                let mut options = self.options.clone();
                options.set(setting, &value).map_err(Diagnostic::error)?;
                self.follow_language(options.language(), !self.workspace.program.browse().is_empty());
                self.options.set(setting, &value).map_err(Diagnostic::error)?;
            }
            (asked, _) => {
                for setting in SETTINGS.iter().filter(|setting| asked.is_none_or(|asked| asked.name == setting.name)) {
                    self.console.line(format!(
                        "{:<12} {:<10} {}",
                        setting.name,
                        self.options.show(setting),
                        setting.summary()
                    ))?;
                }
            }
        }
        self.console.ascii.set(self.options.ascii);
        Ok(Status::Done)
    }

    pub fn control_named(&self, name: &str) -> Result<Control, Vec<Diagnostic>> {
        control_named(self.host(), name, &self.path(name))
    }

    /// A program is in one language, so choosing the other starts afresh. The user is told if that `is_a_loss`.
    pub fn follow_language(&mut self, language: Language, is_a_loss: bool) {
        self.options.follow(language);
        if language != self.workspace.program.language() {
            if is_a_loss {
                self.console.note("The declarations in the other language are set aside.");
            }
            (self.workspace, self.last, self.explored) = (Workspace::empty(language), None, None);
            self.answers.forget();
        }
    }

    pub fn save(&mut self, argument: &str) -> CommandResult {
        self.record = Record::Remark(Vec::new());
        let [name] = <[String; 1]>::try_from(super::table::words(argument)).map_err(|_| ReplCommand::usage("save"))?;
        let path = self.destination(&name)?;
        let start = self.first_folder.clone().unwrap_or_else(|| self.path("."));
        let folder = files::relative(self.host(), files::folder_of(&path), &start)
            .map_err(|error| files::cannot_write(name.as_ref(), &error))?;
        let uses_paths = self
            .exchanges
            .iter()
            .any(|exchange| ReplCommand::of(&exchange.input).is_some_and(ReplCommand::takes_paths));
        let text =
            Transcript::new(if uses_paths { &folder } else { Path::new("") }, self.exchanges.clone()).to_string();
        if self.exchanges.is_empty() {
            return Err(Diagnostic::error("there is nothing to save yet").into());
        }
        if self.recorded_bytes.max(text.len()) > MOST_BYTES {
            return Err(
                Diagnostic::error("this session is larger than 16 MiB, the fixed limit on a session file").into()
            );
        }
        if self.writes_files() {
            files::write(self.host(), &path, text.as_bytes())
                .map_err(|error| files::cannot_write(name.as_ref(), &error))?;
        }
        self.console.note(format!("Saved the session to {name}."));
        Ok(Status::Done)
    }

    pub fn writes_files(&self) -> bool {
        self.replay.as_ref().is_none_or(|replay| replay.writes_files)
    }

    /// The file that the user means by a name.
    pub fn path(&self, name: &str) -> PathBuf {
        if let Some(path) = files::in_home(self.host(), name) {
            return path;
        }
        let beside = self.replay.as_ref().map(|replay| replay.folder.join(name));
        let exists = |path: &Path| self.host().is_file(path).is_some();
        // A hand-written session may name its files from where it is run.
        beside.filter(|beside| exists(beside) || !exists(Path::new(name))).unwrap_or_else(|| name.into())
    }

    /// The path to write to, unless a loaded program is there.
    pub fn destination(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let path = self.path(name);
        files::spare(self.host(), &path, self.program_files.iter().filter_map(ProgramFile::path))?;
        Ok(path)
    }
}
