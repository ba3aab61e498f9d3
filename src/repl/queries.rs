//! The commands that take a query, or a name.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use super::session::{INPUT, Record, Session, Stepping};
use super::table::{ReplCommand, first_word, words};
use crate::commands::files;
use crate::commands::formats::{AnswerFormat, Dialect, Named, SpaceFormat};
use crate::commands::options::draw_seed;
use crate::commands::status::{CommandResult, Problem, Status};
use crate::commands::workspace::{Subject, is_lmntal};
use crate::commands::{Job, TraceRequest, rules_of};
use crate::engine::Language;
use crate::host::Host;
use crate::run::{Space, Steps};
use crate::source::{Diagnostic, Source, counted, nearest, quoted};
use crate::stepper;
use crate::view::Format;

/// The query that a command takes when it is given none. With its seed, it is the same run again.
#[derive(Clone)]
pub struct LastQuery {
    /// Empty for the LMNtal program.
    pub text: String,
    pub seed: u64,
    /// Those that `:main` gave it.
    arguments: Vec<String>,
    /// What a failed test was about. Once the program has changed, it is asked anew by its `text`.
    pub found: Option<Subject>,
    /// Whether the entry that gave this query is played again in a saved session.
    pub is_recorded: bool,
    /// Whether its run ended in an error or at a limit.
    pub went_wrong: bool,
}

impl LastQuery {
    pub fn new(host: &dyn Host, text: &str) -> Self {
        Self {
            text: text.into(),
            seed: draw_seed(host),
            arguments: Vec::new(),
            found: None,
            is_recorded: true,
            went_wrong: false,
        }
    }
}

/// What the last `:explore` found.
pub struct Exploration {
    job: Job,
    space: Space,
}

/// `--format`, `--steps` and `--versus` before a query.
fn flags<'a>(session: &Session, mut argument: &'a str) -> Result<(TraceRequest, &'a str), Problem> {
    let mut flags = TraceRequest::default();
    loop {
        let (flag, rest) = first_word(argument);
        let (value, after) = first_word(rest);
        argument = match flag.as_str() {
            "--format" => {
                flags.format = Some(Format::named(&value, "there is")?);
                after
            }
            "--steps" => {
                flags.steps = value.parse().map_err(Diagnostic::error)?;
                after
            }
            "--versus" => {
                flags.versus = Some(session.control_named(&value)?);
                after
            }
            // No expression starts like a range.
            range if range.contains("..") && range.parse::<Steps>().is_ok() => {
                flags.steps = range.parse().map_err(Diagnostic::error)?;
                rest
            }
            _ => return Ok((flags, argument)),
        };
    }
}

impl Session {
    /// The job for a query, or for the last one if `text` is empty.
    pub fn job(&mut self, text: &str) -> Result<Job, Problem> {
        let mut last = LastQuery::new(self.host(), text);
        if let Some(earlier) = self.last.as_ref().filter(|_| text.is_empty()) {
            last = earlier.clone();
            if !last.is_recorded && !last.arguments.is_empty() {
                self.record = Record::Remark(Vec::new());
            } else if !std::mem::replace(&mut last.is_recorded, true) && !last.text.is_empty() {
                self.record = Record::With(last.text.clone());
            }
        }
        let subject = match &self.workspace.process {
            _ if let Some(found @ Subject::Query { program, .. }) = &last.found
                && Rc::ptr_eq(program, &self.workspace.program) =>
            {
                found.clone()
            }
            _ if !last.text.is_empty() => self.workspace.query(&Source::new(INPUT, last.text.as_str()))?,
            Some(Subject::Process { program, name }) => {
                Subject::Process { program: program.afresh(), name: name.clone() }
            }
            _ => {
                return Err(Diagnostic::error("there is no query yet")
                    .hint("give one after the command, as in `:step 1 + 2 * 3`")
                    .into());
            }
        };
        if !text.is_empty() {
            self.console.report(subject.warnings());
        }
        last.seed = self.replay.as_ref().and_then(|replay| replay.seed).unwrap_or(last.seed);
        let job = Job { subject, options: self.options.clone(), drawn_seed: last.seed };
        job.connect(&self.console, &last.arguments);
        (self.last, self.input) = (Some(last), job.subject.input().cloned());
        Ok(job.checked()?)
    }

    pub fn main(&mut self, arguments: &str) -> CommandResult {
        if self.options.language() != Language::Haskell || !self.workspace.program.knows("main") {
            return Err(Diagnostic::error("there is no `main`").hint("load a Haskell file that defines one").into());
        }
        self.last = Some(LastQuery { arguments: words(arguments), ..LastQuery::new(self.host(), "main") });
        self.eval("")
    }

    pub fn eval(&mut self, text: &str) -> CommandResult {
        let job = self.job(text)?;
        self.answer(&job)
    }

    pub fn all(&mut self, text: &str) -> CommandResult {
        self.job(text)?.all(&self.console, AnswerFormat::Text)
    }

    pub fn compare(&mut self, text: &str) -> CommandResult {
        self.job(text)?.compare(&self.console)
    }

    pub fn trace(&mut self, argument: &str) -> CommandResult {
        let (request, text) = flags(self, argument)?;
        self.job(text)?.trace(&self.console, request, &[])
    }

    pub fn step(&mut self, text: &str) -> CommandResult {
        let job = self.job(text)?;
        self.step_along(&job, &[])
    }

    fn step_along(&mut self, job: &Job, path: &[usize]) -> CommandResult {
        let show = match &mut self.stepping {
            Stepping::Printed => return job.trace(&self.console, TraceRequest::default(), path),
            Stepping::Shown(show) => *show,
            Stepping::Beside(wanted) => {
                (*wanted, self.record) = (Some(Box::new((job.clone(), path.into()))), Record::Remark(Vec::new()));
                return Ok(Status::Done);
            }
        };
        self.record = Record::Remark(Vec::new());
        let offers_end = path.is_empty() && self.last.as_ref().is_some_and(|last| last.went_wrong);
        let (before, after) = stepper::open(job, &self.console, path, offers_end, show)?;
        let changes = self.options.adopt(before, after);
        changes.iter().for_each(|change| self.console.note(format!("Kept from the stepper: {change}.")));
        self.record = Record::Remark(changes.iter().map(|change| format!(":set {change}")).collect());
        Ok(Status::Done)
    }

    pub fn explore(&mut self, text: &str) -> CommandResult {
        let (flag, rest) = first_word(text);
        let reduced = flag == "--reduced";
        let job = self.job(if reduced { rest } else { text })?;
        let (status, space) = job.explore(&self.console, SpaceFormat::Text, reduced)?;
        if !space.finals.is_empty() {
            self.console.note("`:path N` steps along a way to final state N.");
        }
        // A path makes its own choices, so no drawn seed may show in its trace.
        self.explored = Some(Exploration { job: Job { drawn_seed: 0, ..job }, space });
        Ok(status)
    }

    pub fn path_to(&mut self, number: &str) -> CommandResult {
        let Some(Exploration { job, space }) = &self.explored else {
            return Err(Diagnostic::error("nothing has been explored yet")
                .hint("`:explore` lists the final states of a query")
                .into());
        };
        let finals = &space.finals;
        let index = if number.is_empty() && finals.len() == 1 {
            Some(0)
        } else {
            number.parse::<usize>().ok().and_then(|number| number.checked_sub(1))
        };
        let Some(chosen) = index.and_then(|index| finals.get(index)) else {
            return Err(ReplCommand::usage("path")
                .hint(format!("`:explore` found {}", counted(finals.len(), "final state")))
                .into());
        };
        let (job, path) = (job.clone(), space.path(chosen.state));
        self.input = job.subject.input().cloned();
        self.step_along(&job, &path)
    }

    pub fn export(&mut self, argument: &str) -> CommandResult {
        let (name, rest) = first_word(argument);
        if name.is_empty() {
            return Err(ReplCommand::usage("export").into());
        }
        if let Some(exported) = self.export_derivation(&name, rest) {
            return exported;
        }
        let (request, text) = flags(self, rest)?;
        let path = self.destination(&name)?;
        let format = request.format.or_else(|| Format::of_path(&path));
        if format.is_none() && !is_lmntal(&path) {
            return Err(Diagnostic::error(format!("the name {} does not tell the format", quoted(&name)))
                .hint(
                    "end it in .svg, .tex, .dot, .html, .json or .txt for the steps, or in .lmn for an LMNtal program",
                )
                .into());
        }
        let (job, console) = (self.job(text)?, &self.console);
        self.write_export(&name, &path, |out| match format {
            Some(_) => job.trace_to(console, out, TraceRequest { format, ..request }, &[]),
            None => job.compile(out, Dialect::Slim),
        })
    }

    pub(super) fn write_export(
        &self,
        name: &str,
        path: &Path,
        work: impl FnOnce(&mut dyn Write) -> CommandResult,
    ) -> CommandResult {
        let status = if self.writes_files() {
            files::write_output(self.host(), path, name, work)
        } else {
            work(&mut io::sink())
        }?;
        if status != Status::Interrupted {
            self.console.note(format!("Wrote {name}."));
        }
        Ok(status)
    }

    pub fn rules(&mut self, text: &str) -> CommandResult {
        let program = self.workspace.program.clone();
        let named: Option<Vec<_>> = text.split_whitespace().map(|name| program.lookup(bare(name))).collect();
        let definitions = match named {
            _ if text.is_empty() && self.workspace.process.is_some() => None,
            _ if text.is_empty() => Some(program.user_definitions()),
            None if text.chars().all(char::is_alphabetic) && program.typing(text).is_none() => {
                return Err(self.unknown(text).into());
            }
            named => named,
        };
        let Some(definitions) = definitions else {
            return self.job(text)?.compile(&mut &*self.console, Dialect::Paper);
        };
        if definitions.is_empty() {
            return Err(Diagnostic::error("there are no definitions yet")
                .hint("`:rules map` shows the rules of a function of the prelude")
                .into());
        }
        (&mut &*self.console).write_all(rules_of(&program, &definitions, &self.options)?.as_bytes())?;
        Ok(Status::Done)
    }

    pub fn type_of(&mut self, text: &str) -> CommandResult {
        if text.is_empty() {
            return Err(ReplCommand::usage("type").into());
        }
        if let Some(typing) = self.workspace.program.typing(bare(text)) {
            self.console.line(typing)?;
        } else if let [own, free @ ..] = &self.workspace.program.type_of(&Source::new(INPUT, text))?[..] {
            if free.first() == Some(own) {
                return Err(self.unknown(text.trim()).into());
            }
            self.console.line(own)?;
            free.iter().try_for_each(|variable| self.console.line(format!("  with {variable}")))?;
        }
        Ok(Status::Done)
    }

    pub fn kind(&mut self, text: &str) -> CommandResult {
        if text.is_empty() {
            return Err(ReplCommand::usage("kind").into());
        }
        if self.options.language() != Language::Haskell {
            return Err(Diagnostic::error("CCFL has no kinds").hint("`:info` shows a type's declaration").into());
        }
        let kind = self.workspace.program.kind_of(&Source::new(INPUT, text))?;
        self.console.line(format!("{} :: {kind}", text.trim()))?;
        Ok(Status::Done)
    }

    pub fn info(&mut self, names: &str) -> CommandResult {
        if names.is_empty() {
            return Err(ReplCommand::usage("info").into());
        }
        for name in names.split_whitespace().map(bare) {
            if name == "->" || name.chars().all(|next| next == ',') {
                self.console.line("-- built in")?;
                continue;
            }
            let name = if name == "[]" && self.options.language() == Language::Ccfl { "List" } else { name };
            self.console.line(self.workspace.program.info(name).ok_or_else(|| self.unknown(name))?)?;
        }
        Ok(Status::Done)
    }

    pub(super) fn unknown(&self, name: &str) -> Diagnostic {
        let names = self.workspace.program.names();
        Diagnostic::error(self.workspace.program.not_defined(name))
            .suggesting(nearest(name, names.iter().map(|name| &**name)))
    }

    pub fn browse(&mut self, argument: &str) -> CommandResult {
        let lines = match argument {
            "" => self.workspace.program.browse(),
            _ => {
                let module = if argument.eq_ignore_ascii_case("Prelude") { "Prelude" } else { argument };
                let unknown = || Diagnostic::error(format!("the library has no module {}", quoted(module)));
                let hint = "`:browse` alone lists your declarations, and `:browse Prelude` the prelude's";
                self.workspace.program.browse_library(module).ok_or_else(|| unknown().hint(hint))?
            }
        };
        if lines.is_empty() {
            self.console.note("There are no declarations yet. `:browse Prelude` lists the prelude.");
        }
        lines.iter().try_for_each(|line| self.console.line(line))?;
        Ok(Status::Done)
    }
}

/// An operator without its parentheses.
fn bare(name: &str) -> &str {
    name.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name)
}
