//! A query or an LMNtal program with its settings, and the messages that all commands give about its run.

mod causes;
mod compare;
pub mod compile;
pub mod derive;
mod dialogue;
mod eval;
mod explore;
pub mod grow;
pub mod mark;
mod page;
pub mod practice;
pub mod profile;
pub mod trace;

use std::io::{self, Write};
use std::rc::Rc;

use crate::commands::console::Console;
use crate::commands::disk::HostDisk;
use crate::commands::options::{Options, Purpose};
use crate::commands::status::Status;
use crate::commands::workspace::Subject;
use crate::engine::{Control, End, Limit, Order, Settings, Strategy, Stuck};
use crate::source::{Diagnostic, Source, nearest, quoted};
use crate::syntax::Tokens;
use crate::tree::{DataId, ExprKind, Type};
use crate::types::{Program, Query};

const SEED_NOTE: &str = "note: seed ";

#[derive(Clone)]
pub struct Job {
    pub subject: Subject,
    pub options: Options,
    /// The seed, unless the user chose one.
    pub drawn_seed: u64,
}

/// The seed that a recorded output names.
pub fn recorded_seed(output: &str) -> Option<u64> {
    output.lines().find_map(|line| line.strip_prefix(SEED_NOTE)?.split(';').next()?.parse().ok())
}

/// Whether a query is what a newcomer types for a command.
pub fn is_bare_command(text: &str) -> bool {
    matches!(text, "help" | "quit" | "exit" | "step")
}

impl Job {
    pub fn settings(&self, purpose: Purpose) -> Settings {
        self.options.settings(purpose, self.drawn_seed)
    }

    /// Gives a query its arguments, its files, a clock and the source of its lines.
    pub fn connect(&self, console: &Rc<Console>, arguments: &[String]) {
        let Some(input) = self.subject.input() else { return };
        console.reader().into_iter().for_each(|reader| input.connect(reader));
        let (host, start) = (console.host.clone(), console.host.now());
        input.clock.replace(Some(Rc::new(move || host.now().saturating_sub(start))));
        input.arguments.replace(arguments.to_vec());
        input.files.connect(Rc::new(HostDisk(console.host.clone())));
    }

    /// The parts of a CCFL query, for work that an LMNtal program does not allow.
    fn query(&self, refusal: &str) -> Result<(&Program, &Query), Diagnostic> {
        match &self.subject {
            Subject::Query { program, query, .. } => Ok((program, query)),
            Subject::Process { .. } => Err(Diagnostic::error(format!("an LMNtal program has {refusal}"))
                .hint(format!("`{}` follows every order of its rules", self.command("explore")))),
        }
    }

    /// The same, for work that only the machine does.
    fn query_on_machine(&self, refusal: &str, command: &str) -> Result<(&Program, &Query), Diagnostic> {
        if let Some(file) = self.settings(Purpose::Run).file.filter(|_| self.subject.has_strategies()) {
            return Err(Diagnostic::error(format!("{command} needs a built-in strategy, not `{}`", file.name()))
                .hint(format!("`{}` follows every order of its rules", self.command("explore"))));
        }
        self.query(refusal)
    }

    /// Refuses a query that must be exported to run under this strategy, and cannot be.
    pub fn check_under(&self, control: Control) -> Result<(), Diagnostic> {
        if let (Subject::Query { program, query, .. }, Some(_)) = (&self.subject, control.file) {
            crate::export::export(program, query, &self.settings(Purpose::Run).under(control))?;
        }
        Ok(())
    }

    pub fn checked(self) -> Result<Self, Diagnostic> {
        self.check_under(self.settings(Purpose::Run).control()).map(|()| self)
    }

    /// How the user gives a command, where they are now.
    fn command(&self, name: &str) -> String {
        format!("{}{name}", if self.options.at_prompt { ":" } else { "ccfl " })
    }

    fn setting(&self, name: &str, value: impl std::fmt::Display) -> String {
        format!("{}{name} {value}", if self.options.at_prompt { ":set " } else { "--" })
    }

    pub fn tell_seed(&self, console: &Console, used_seed: bool) {
        if used_seed && !self.options.has_seed() {
            console.note(format!(
                "{SEED_NOTE}{}; `{}` repeats this run",
                self.drawn_seed,
                self.setting("seed", self.drawn_seed)
            ));
        }
    }

    /// Says why a run stopped short of a value, if it did.
    fn tell_end(&self, mut console: &Console, end: &End) -> io::Result<Status> {
        // A closed pipe stops a run too, and that needs no words.
        console.flush()?;
        match end {
            End::Value if self.is_lone_variable() => {
                self.likely_slip(&[]).into_iter().for_each(|slip| console.note(slip))
            }
            End::Value | End::Success => {}
            End::Fail(diagnostic) | End::Error(diagnostic) => console.report([diagnostic]),
            End::Suspended(Stuck { lines, awaited }) => {
                lines.iter().for_each(|line| console.note(format!("  {line}")));
                self.likely_slip(awaited).into_iter().for_each(|slip| console.note(slip));
            }
            End::Limit(limit) => console.report([&self.limit(*limit)]),
            End::Interrupted => console.note("Interrupted."),
        }
        Ok(Status::of(end))
    }

    fn is_lone_variable(&self) -> bool {
        matches!(&self.subject, Subject::Query { query, .. } if matches!(query.expr.kind, ExprKind::Local(_)))
    }

    /// A misspelt or unknown name of a value is a free variable, which is then among the `awaited`. In a
    /// constraint, a name of one letter or one that occurs twice is taken to be meant as a variable.
    fn likely_slip(&self, awaited: &[String]) -> Option<String> {
        let Subject::Query { program, query, text } = &self.subject else { return None };
        if self.options.at_prompt && is_bare_command(text) {
            return Some(format!("note: a command starts with a colon: `:{text}`"));
        }
        let defined: Vec<_> = program.user_definitions().into_iter().map(|id| &*program.definition(id).name).collect();
        let names = || query.free.iter().take(10).map(|(variable, _)| &*variable.name);
        let note = |name| format!("note: {} is not defined, so it is a free variable", quoted(name));
        let misspelt = names().find_map(|name| {
            let near = nearest(name, defined.iter().copied().chain(["True", "False", "Nothing"]))?;
            Some(format!("{}; did you mean {}?", note(name), quoted(near)))
        });
        let is_constraint = matches!(query.ty, Type::Data(DataId::CONSTRAINT, _));
        let is_awaited = |name: &str| awaited.iter().any(|awaited| awaited == name);
        let source = Source::new("", text.as_str());
        let tokens = Tokens::new(&source, program.language()).rest().unwrap_or_default();
        let looks_meant =
            |name: &str| name.chars().count() == 1 || tokens.iter().filter(|token| token.is(name)).count() > 1;
        let is_unknown =
            |name: &&str| self.is_lone_variable() || (is_awaited(name) && !(is_constraint && looks_meant(name)));
        misspelt.or_else(|| names().find(is_unknown).map(note))
    }

    fn limit(&self, limit: Limit) -> Diagnostic {
        let mut error = Diagnostic::error(limit.to_string());
        if let Some(name) = limit.setting() {
            error = error.hint(format!("`{}` raises it, and 0 lifts it", self.setting(name, "N")));
        }
        if self.subject.has_strategies() && matches!(limit, Limit::Steps(_) | Limit::Size(_)) {
            let lazily = format!(", and `{}` evaluates only what is needed", self.setting("strategy", "need"));
            let is_eager = matches!(self.settings(Purpose::Run).strategy, Strategy::Value | Strategy::None);
            let compare = self.command("compare");
            error = error.hint(format!(
                "`{compare}` shows whether another strategy does better{}",
                if is_eager { &lazily } else { "" }
            ));
        } else if matches!(limit, Limit::Steps(_) | Limit::Size(_)) && self.settings(Purpose::Run).order != Order::Text
        {
            error = error.hint(format!(
                "`{}` tries the rules in the order written, as SLIM does",
                self.setting("order", "text")
            ));
        }
        error
    }
}
