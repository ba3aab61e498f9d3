//! The command line.

mod arguments;
mod marking;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use clap::FromArgMatches;

use crate::commands::console::Console;
use crate::commands::formats::Dialect;
use crate::commands::options::{Options, Purpose, draw_seed};
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::strategies::control_named;
use crate::commands::workspace::Workspace;
use crate::commands::{Calls, Derivation, Job, Marker, Marking, ProfileRequest, TraceRequest, files, rules_of};
use crate::engine::Language;
use crate::export;
use crate::repl::replay;
use crate::source::{Diagnostic, Source, decode, nearest, quoted};
use crate::stepper;
use crate::terminal::{self, Process, signals};
use crate::view::Format;
use crate::view::costs::ProfileFormat;
use crate::view::derivation::DerivationFormat;
use arguments::{AnswerOptions, Arguments, CliCommand, Inputs};

/// Runs the `ccfl` command with the arguments of this process.
pub fn main() -> ExitCode {
    let matches = arguments::grammar().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let host = Rc::new(Process::new());
    let console = &Rc::new(Console::new(host.clone()));
    let outcome = arguments::options(&*host, &matches).map_err(Problem::from).and_then(|options| {
        console.ascii.set(options.ascii);
        let status = Invocation { host: &host, console, options }.run(arguments)?;
        console.host.flush()?;
        Ok(status)
    });
    ExitCode::from(conclude(console, outcome) as u8)
}

fn conclude(console: &Console, outcome: CommandResult) -> Status {
    match outcome {
        Ok(status) => return status,
        Err(Problem::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Done,
        Err(Problem::Output(error)) => {
            console.report([&Diagnostic::error(format!("cannot write the output: {}", files::reason(&error)))])
        }
        Err(Problem::Refused(errors)) => console.report(&errors),
    }
    Status::Refused
}

/// A misspelt command parses as the name of a file.
fn check_not_misspelt(path: &Path) -> Result<(), Diagnostic> {
    let grammar = arguments::grammar();
    let typed = path.to_string_lossy();
    match nearest(&typed, grammar.get_subcommands().map(clap::Command::get_name)).filter(|_| !path.exists()) {
        Some(near) => Err(Diagnostic::error(format!("{} is neither a command nor a file", quoted(&typed)))
            .hint(format!("did you mean `ccfl {near}`?"))),
        None => Ok(()),
    }
}

struct Invocation<'a> {
    host: &'a Process,
    console: &'a Rc<Console>,
    options: Options,
}

impl Invocation<'_> {
    fn run(&self, Arguments { command, files, expr, answer, rest }: Arguments) -> CommandResult {
        let mut console = &**self.console;
        files.first().into_iter().try_for_each(|path| check_not_misspelt(path))?;
        let input = Inputs { files, expr, rest };
        let (files, arguments) = input.split(self.options.language());
        let command = match (command, &input.expr) {
            (None, None) if arguments.is_empty() => {
                return terminal::repl::run(self.host, self.console, self.options.clone(), &files);
            }
            (None, _) => CliCommand::Eval { input, answer },
            (Some(command), None) if files.is_empty() => command,
            (Some(_), _) => {
                return Err(Diagnostic::error("files and `-e` go after the command")
                    .hint("write `ccfl eval FILE -e EXPR`")
                    .into());
            }
        };
        signals::catch_interrupts(false);
        match command {
            CliCommand::Step(input) if console.is_interactive() => {
                stepper::open(&self.job(&input)?, console, &[], false, terminal::stepper::show)?;
                Ok(if signals::is_interrupted() { Status::Interrupted } else { Status::Done })
            }
            CliCommand::Step(input) => self.trace(&input, TraceRequest::default(), None),
            CliCommand::Eval { input, answer: AnswerOptions { format, all: false } } => {
                self.job(&input)?.eval(console, format)
            }
            CliCommand::Eval { input, answer: AnswerOptions { format, all: true } } => {
                self.job(&input)?.all(console, format)
            }
            CliCommand::Trace { input, format, steps, versus, output } => {
                let format = format.or_else(|| Format::of_path(output.as_ref()?));
                let versus = versus.map(|name| control_named(self.host, &name, name.as_ref())).transpose()?;
                self.trace(&input, TraceRequest { format, steps: steps.unwrap_or_default(), versus }, output.as_deref())
            }
            CliCommand::Derive { input, format, into, skip, check, every_line, any_order, .. } if !check.is_empty() => {
                let as_json = match format.unwrap_or_default() {
                    DerivationFormat::Text => false,
                    DerivationFormat::Json => true,
                    _ => return Err(Diagnostic::error("`--check` gives its verdicts as `text` or `json`").into()),
                };
                self.mark(input, check, Marking { every_line, any_order, calls: Calls { into, skip }, as_json })
            }
            CliCommand::Derive { input, format, into, skip, output, .. } => {
                let format = format.or_else(|| DerivationFormat::of_path(output.as_ref()?)).unwrap_or_default();
                let (job, derivation) = (self.job(&input)?, Derivation { format, calls: Calls { into, skip } });
                self.write(&input, output.as_deref(), |file| job.derive(self.console, file, &derivation))
            }
            CliCommand::Practice { input, into, skip, every_line, any_order } => {
                let marking = Marking { every_line, any_order, calls: Calls { into, skip }, as_json: false };
                Marker::new(self.job(&input)?, &marking)?.practice(self.console)
            }
            CliCommand::Compare(input) => self.job(&input)?.compare(console),
            CliCommand::Profile { input, format, versus, grow, output } => {
                let format = format.or_else(|| ProfileFormat::of_path(output.as_ref()?)).unwrap_or_default();
                let grow = grow.map(|sizes| (sizes, input.expr.clone().unwrap_or_default()));
                let versus = versus.iter().map(|name| control_named(self.host, name, name.as_ref()));
                let versus = versus.collect::<Result<_, _>>()?;
                self.profile(&input, &ProfileRequest { format, versus, grow }, output.as_deref())
            }
            CliCommand::Explore { input, format, reduced } => {
                self.job(&input)?.explore(console, format, reduced).map(|(status, _)| status)
            }
            CliCommand::Compile { input, control: true, .. } => {
                let workspace = self.load(&self.programs(&input))?;
                let rules = match input.expr.as_deref() {
                    None => export::control(None, &self.options_in(&workspace).settings(Purpose::Run, 0)),
                    query => self.job_in(&workspace, query)?.control()?,
                };
                console.write_all(rules.as_bytes())?;
                Ok(Status::Done)
            }
            CliCommand::Compile { input, dialect, .. } => self.compile(&input, dialect),
            CliCommand::Check { files } => match self.load(&files)?.program.has_gaps() {
                true => Err(Diagnostic::error("the file cannot be checked in full without what is missing").into()),
                false => Ok(Status::Done),
            },
            CliCommand::Replay { files, check } => self.replay(&files, check),
            CliCommand::Completions { shell } => {
                // Straight to a closed pipe, the generator would panic.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut arguments::grammar(), "ccfl", &mut script);
                console.write_all(&script)?;
                Ok(Status::Done)
            }
        }
    }

    fn programs(&self, input: &Inputs) -> Vec<PathBuf> {
        input.split(self.options.language()).0
    }

    fn load(&self, paths: &[PathBuf]) -> Result<Workspace, Problem> {
        let sources = paths
            .iter()
            .map(|path| files::read(self.host, path, &path.display().to_string()))
            .collect::<Result<_, _>>()?;
        let (workspace, warnings) = Workspace::load(self.host, sources, self.options.language())?;
        self.console.report(&warnings);
        Ok(workspace)
    }

    fn options_in(&self, workspace: &Workspace) -> Options {
        let mut options = self.options.clone();
        options.follow(workspace.program.language());
        options
    }

    fn job(&self, input: &Inputs) -> Result<Job, Problem> {
        let (files, arguments) = input.split(self.options.language());
        self.connected_job(&self.load(&files)?, input.expr.as_deref(), &arguments)
    }

    fn connected_job(&self, workspace: &Workspace, query: Option<&str>, arguments: &[String]) -> Result<Job, Problem> {
        let job = self.job_in(workspace, query)?;
        job.connect(self.console, arguments);
        Ok(job)
    }

    fn job_in(&self, workspace: &Workspace, query: Option<&str>) -> Result<Job, Problem> {
        let subject = match (query, &workspace.process) {
            (Some(query), None) => workspace.query(&decode("<query>", query.as_bytes())?)?,
            (None, Some(process)) => process.clone(),
            (None, None) if workspace.program.language() == Language::Haskell && workspace.program.declares("main") => {
                workspace.query(&Source::new("<query>", "main"))?
            }
            (None, None) => {
                let is_haskell = workspace.program.language() == Language::Haskell;
                return Err(Diagnostic::error(if is_haskell {
                    "there is no query, and no `main`"
                } else {
                    "there is no query"
                })
                .hint("give one with `-e`, as in `-e '1 + 2'`")
                .into());
            }
            (Some(_), Some(_)) => {
                return Err(Diagnostic::error("an LMNtal program takes no query")
                    .hint("leave out `-e`: the file holds its first state")
                    .into());
            }
        };
        self.console.report(subject.warnings());
        Ok(Job { subject, options: self.options_in(workspace), drawn_seed: draw_seed(self.host) }.checked()?)
    }

    fn trace(&self, input: &Inputs, request: TraceRequest, output: Option<&Path>) -> CommandResult {
        let job = self.job(input)?;
        self.write(input, output, |file| match file {
            Some(out) => job.trace_to(self.console, out, request, &[]),
            None => job.trace(self.console, request, &[]),
        })
    }

    fn profile(&self, input: &Inputs, request: &ProfileRequest, output: Option<&Path>) -> CommandResult {
        let (files, arguments) = input.split(self.options.language());
        let workspace = self.load(&files)?;
        let first = request.grow.as_ref().map(|(sizes, query)| sizes.first_query(query, workspace.program.language()));
        let job =
            self.connected_job(&workspace, first.transpose()?.as_deref().or(input.expr.as_deref()), &arguments)?;
        self.write(input, output, |file| job.profile(self.console, file, request))
    }

    /// Gives `work` the output file, if there is one.
    fn write(
        &self,
        input: &Inputs,
        output: Option<&Path>,
        work: impl FnOnce(Option<&mut dyn Write>) -> CommandResult,
    ) -> CommandResult {
        let Some(path) = output.filter(|path| path.as_os_str() != "-") else { return work(None) };
        files::spare(self.host, path, self.programs(input).iter().map(PathBuf::as_path))?;
        files::write_output(self.host, path, &path.display().to_string(), |out| work(Some(out)))
    }

    fn compile(&self, input: &Inputs, dialect: Dialect) -> CommandResult {
        let files = self.programs(input);
        let (mut console, workspace) = (&**self.console, self.load(&files)?);
        if input.expr.is_some() || workspace.process.is_some() || dialect == Dialect::Slim || files.is_empty() {
            return self.job_in(&workspace, input.expr.as_deref())?.compile(&mut console, dialect);
        }
        let rules = rules_of(&workspace.program, &workspace.program.user_definitions(), &self.options_in(&workspace))?;
        console.write_all(rules.as_bytes())?;
        Ok(Status::Done)
    }

    /// A file that cannot be read does not keep the others from being played.
    fn replay(&self, paths: &[PathBuf], check: bool) -> CommandResult {
        let mut worst = Status::Done;
        for path in paths {
            worst = worst.max(match replay::replay(self.console, &self.options, path, check) {
                Ok(Status::Interrupted) => return Ok(Status::Interrupted),
                Err(Problem::Output(error)) => return Err(error.into()),
                outcome => conclude(self.console, outcome),
            });
        }
        Ok(worst)
    }
}
