//! What is left of a query once it has its answer: `it`, a name bound by `<-`, a counterexample, and its costs.

#[cfg(test)]
mod tests;

use std::any::Any;
use std::io;
use std::rc::Rc;

use super::queries::LastQuery;
use super::session::{INPUT, Session};
use super::table::ReplCommand;
use crate::commands::Job;
use crate::commands::formats::AnswerFormat;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Status};
use crate::commands::workspace::Subject;
use crate::engine::{Detail, Engine, Language, Settings, Strategy};
use crate::machine::Machine;
use crate::source::{Diagnostic, Source, Span, counted, quoted};
use crate::syntax::ast::Declaration;
use crate::syntax::haskell::parse_entry;
use crate::tree::Expr;
use crate::types::{Answer, Program, Query};
use crate::view::text::{cut, one_line};

const IT: &str = "it";
/// A larger answer is computed again where `it` is used.
const LARGEST_IT: usize = 10_000;
/// The most nodes of a value that `<-` binds.
const LARGEST_BOUND: usize = 2_000_000;
/// About the most characters of a query that a test gives, and of what `:sprint` prints.
const LONGEST_TEXT: usize = 200_000;
/// Those of the query that are told.
const TOLD: usize = 48;

#[derive(Default)]
pub struct Answers {
    tells_costs: bool,
    tells_types: bool,
    /// The state in which the last run ended.
    last_run: Option<Box<dyn Engine>>,
    /// It becomes a definition only when an entry names it, so that other queries leave the program as it is.
    it: Option<It>,
}

struct It {
    source: Rc<Source>,
    program: Rc<Program>,
    value: Option<Rc<Expr>>,
}

impl Answers {
    /// They belong to a program that is gone.
    pub fn forget(&mut self) {
        (self.last_run, self.it) = (None, None);
    }

    /// Whether `+s` and `+t` are set.
    pub fn switches(&self) -> [bool; 2] {
        [self.tells_costs, self.tells_types]
    }

    fn machine(&self) -> Option<&Machine> {
        (self.last_run.as_deref()? as &dyn Any).downcast_ref()
    }
}

fn whole(source: &Rc<Source>) -> Span {
    Span::new(source, 0..source.text.len())
}

impl Session {
    /// Prints the answer of a query.
    pub(super) fn answer(&mut self, job: &Job) -> CommandResult {
        let status = self.run(job)?;
        let Subject::Query { program, query, .. } = &job.subject else { return Ok(status) };
        if status == Status::Done && !matches!(query.answer, Answer::Action) {
            if self.answers.tells_types {
                self.console.line(format!("{IT} :: {}", program.show_types([&query.ty]).concat()))?;
            }
            let is_typed = self.last.as_ref().is_none_or(|last| last.found.is_none());
            if program.is_haskell() && is_typed {
                let value = self.answers.machine().and_then(|machine| machine.result(LARGEST_IT));
                self.answers.it = Some(It { source: query.expr.span.source.clone(), program: program.clone(), value });
            }
        }
        Ok(status)
    }

    fn run(&mut self, job: &Job) -> CommandResult {
        self.answers.last_run = None;
        let start = self.host().now();
        let (status, engine) = job.run(&self.console, AnswerFormat::Text)?;
        // The time differs from run to run, so it is no part of a saved session.
        if self.answers.tells_costs && self.replay.is_none() {
            let (steps, size) = (counted(engine.steps() as usize, "step"), counted(engine.tally().peak_cells, "cell"));
            let seconds = self.host().now().saturating_sub(start).as_secs_f64();
            self.host().tell(&format!("({steps}, {size} at most, {seconds:.2} s)\n"));
        }
        // Only a limit on steps leaves an engine without an end.
        let went_wrong = engine.end().map_or(status == Status::Limit, |end| end.went_wrong());
        self.last.iter_mut().for_each(|last| last.went_wrong = went_wrong);
        self.answers.last_run = Some(engine);
        self.take_up_failure(job);
        Ok(status)
    }

    /// Makes what the last failed test was about the last query.
    fn take_up_failure(&mut self, job: &Job) -> Option<()> {
        let Subject::Query { program, query, .. } = &job.subject else { return None };
        let (expr, taker) = self.answers.machine()?.culprit()?;
        let query = Rc::new(query.part(expr, taker)?);
        let settings = Settings { strategy: Strategy::Need, ..job.settings(Purpose::Trace) };
        let first =
            Machine::new(program, &query, &settings).written(None, Detail { width: LONGEST_TEXT, opens_all: true })?;
        let text = first.term.text;
        let told = self.console.spell(&cut(&one_line(&text), TOLD, self.options.ascii)).to_string();
        self.console.note(format!("note: `:step` and `:derive` now walk through `{told}`"));
        let mut last = LastQuery::new(self.host(), &text);
        last.found = Some(Subject::Query { program: program.clone(), query, text });
        self.last = Some(last);
        Some(())
    }

    /// Defines `it` if an entry has that word, and nothing else has that name.
    pub(super) fn define_it_for(&mut self, entry: &str) -> Option<()> {
        let program = &self.workspace.program;
        let mut words = entry.split(|next: char| !next.is_alphanumeric() && !"_'".contains(next));
        let is_due = |_: &mut It| words.any(|word| word == IT) && program.is_free_for_a_value(IT);
        let It { source, program: earlier, value } = self.answers.it.take_if(is_due)?;
        let query = program.query_as_in(&earlier, &source).ok()?;
        // Constructors of a module that the query only named would have other ids by now.
        let value = value.filter(|_| Rc::ptr_eq(program, &earlier)).unwrap_or_else(|| query.expr.clone());
        let place = whole(&Source::new(INPUT, format!("{IT} = {}", source.text.trim())));
        self.workspace.program = program.with_value(IT, &query, value, query.ty.clone(), &place).ok()?.into();
        Some(())
    }

    /// The two sides of `pattern <- action`. The action keeps its columns.
    pub(super) fn as_statement<'t>(&self, text: &'t str) -> Option<(&'t str, String)> {
        let (pattern, action) = text.split_once("<-").filter(|_| self.options.language() == Language::Haskell)?;
        let is_arrow = !action.starts_with(|next| "!#$%&*+./<=>?@\\^|-~:".contains(next));
        let lambda = Source::new(INPUT, format!("\\({pattern}) -> ()"));
        let indent = " ".repeat(if action.contains('\n') { pattern.chars().count() + 2 } else { 0 });
        (is_arrow && self.workspace.program.type_of(&lambda).is_ok())
            .then(|| (pattern.trim(), indent + if action.contains('\n') { action } else { action.trim_start() }))
    }

    /// Performs the action once, and keeps its result.
    pub(super) fn bind(&mut self, entry: &str, pattern: &str, action: &str) -> CommandResult {
        let entry = whole(&Source::new(INPUT, entry));
        if action.trim().is_empty() {
            return Err(Diagnostic::error("an action must follow `<-`").at(&entry, "").into());
        }
        let mut job = self.job(action)?;
        let Subject::Query { program, query, .. } = &mut job.subject else { return Ok(Status::Refused) };
        let Some((unprinted, ty)) = query.unprinted() else {
            let error =
                Diagnostic::error("`<-` takes the result of an action, and this is none").at(&query.expr.span, "");
            return Err(error.hint(format!("`{pattern} = …` names a value")).into());
        };
        *query = Rc::new(unprinted);
        let (program, query): (Rc<Program>, Rc<Query>) = (program.clone(), query.clone());
        let status = self.run(&job)?;
        if status != Status::Done {
            return Ok(status);
        }
        let Some(value) = self.answers.machine().and_then(|machine| machine.result(LARGEST_BOUND)) else {
            let error = Diagnostic::error("the result of this action cannot outlive its run").at(&entry, "");
            return Err(error
                .hint("a reference, a handle, unread input, a cycle or a huge value needs a `do` around its uses")
                .into());
        };
        // Any other pattern takes `it` apart.
        let equation = format!("{pattern} = {IT}");
        let is_name = matches!(parse_entry(&Source::new(INPUT, &*equation)).as_deref(), Ok([Declaration::Function(only)]) if *only.name.name == *pattern);
        self.workspace.program =
            program.with_value(if is_name { pattern } else { IT }, &query, value, ty, &entry)?.into();
        if !is_name {
            self.answers.it = None;
            self.declare(&equation)?;
            self.workspace.program = self.workspace.program.without_last_entry().into();
            return Ok(status);
        }
        self.tell_type_of(pattern)?;
        Ok(status)
    }

    pub(super) fn tell_type_of(&self, name: &str) -> io::Result<()> {
        let typing = self.answers.tells_types.then(|| self.workspace.program.typing(name)).flatten();
        typing.map_or(Ok(()), |typing| self.console.line(typing))
    }

    pub fn unset(&mut self, switches: &str) -> CommandResult {
        self.switch(switches, false)
    }

    pub(super) fn switch(&mut self, switches: &str, is_on: bool) -> CommandResult {
        let switches: Vec<_> = switches.split_whitespace().collect();
        if switches.is_empty() || switches.iter().any(|switch| !matches!(*switch, "+s" | "+t")) {
            return Err(Diagnostic::error("the switches are `+s` for costs and `+t` for types").into());
        }
        let Answers { tells_costs, tells_types, .. } = &mut self.answers;
        switches
            .into_iter()
            .for_each(|switch| *(if switch == "+s" { &mut *tells_costs } else { &mut *tells_types }) = is_on);
        Ok(Status::Done)
    }

    pub fn sprint(&mut self, names: &str) -> CommandResult {
        if names.is_empty() {
            return Err(ReplCommand::usage("sprint").into());
        }
        for name in names.split_whitespace() {
            let id = self.workspace.program.lookup(name).ok_or_else(|| self.unknown(name))?;
            let part =
                self.answers.machine().map_or(Some("_".into()), |machine| machine.evaluated_part(id, LONGEST_TEXT));
            let freed =
                || Diagnostic::error(format!("the last query freed {} once it had no more use for it", quoted(name)));
            self.console.line(format!("{name} = {}", self.console.spell(&part.ok_or_else(freed)?)))?;
        }
        if self.options.settings(Purpose::Run, 0).strategy != Strategy::Need {
            self.console.note("note: only the strategy `need` keeps what it has evaluated of a definition");
        }
        Ok(Status::Done)
    }
}
