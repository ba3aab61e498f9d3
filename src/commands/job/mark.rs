//! `derive --check`: a verdict on each derivation that a person wrote.

use std::io;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::Job;
use super::derive::LONGEST_TERM;
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Status};
use crate::engine::{End, Settings, Strategy};
use crate::marking::{Fault, Mark, Model, State, Written, longest_spelling};
use crate::source::{Diagnostic, Span, counted, listed, printable};
use crate::types::{Program, Query};
use crate::view::text::cut;

/// How many runs are tried when guards choose and the user gave no seed.
const SEEDS: u64 = 64;
/// How far the other strategies are followed. One that never ends would make each wrong line slow to mark.
const OTHER_STEPS: u64 = 2_000;
/// The most characters of an expression in a message.
const SHOWN: usize = 400;

#[derive(Clone, Default)]
pub struct Marking {
    pub every_line: bool,
    /// The functions whose lines `every_line` does not ask for.
    pub calls: super::derive::Calls,
    pub as_json: bool,
}

/// A derivation, and the name of its file.
pub struct Sheet {
    pub name: String,
    pub lines: Vec<Written>,
}

/// What `--format json` says of one file.
#[derive(Default)]
struct Verdict<'a> {
    file: &'a str,
    verdict: &'a str,
    lines: usize,
    right: usize,
    line: Option<usize>,
    error: Option<&'a Diagnostic>,
    next: Option<&'a State>,
    strategies: Vec<&'a str>,
}

impl Verdict<'_> {
    fn json(&self) -> serde_json::Value {
        json!({
            "file": self.file,
            "verdict": self.verdict,
            "lines": self.lines,
            "right": self.right,
            "line": self.line,
            "message": self.error.map(|error| &error.message),
            "next": self.next.map(|next| &next.text),
            "by": self.next.and_then(|next| next.by.as_ref()),
            "strategies": self.strategies,
        })
    }
}

/// The runs of one query, each made when it is first needed.
pub struct Marker<'a> {
    job: &'a Job,
    program: &'a Program,
    query: &'a Query,
    console: &'a Console,
    marking: &'a Marking,
    width: usize,
    models: FxHashMap<(Strategy, u64), Model<'a>>,
}

impl<'a> Marker<'a> {
    pub fn new<'s>(
        job: &'a Job,
        console: &'a Console,
        marking: &'a Marking,
        sheets: impl Iterator<Item = &'s Sheet>,
    ) -> Result<Self, Diagnostic> {
        let (program, query) = job.query("no derivation to check")?;
        let longest =
            sheets.flat_map(|sheet| &sheet.lines).flat_map(|line| &line.readings).map(|span| span.text().len()).max();
        let width = (2 * longest_spelling(longest.unwrap_or(0))).min(LONGEST_TERM);
        Ok(Self { job, program, query, console, marking, width, models: FxHashMap::default() })
    }

    fn model(&mut self, strategy: Strategy, seed: u64) -> &Model<'a> {
        let Self { job, program, query, console, marking, width, .. } = *self;
        self.models.entry((strategy, seed)).or_insert_with(|| {
            let own = job.settings(Purpose::Trace);
            let max_steps = if strategy == own.strategy { own.max_steps } else { own.max_steps.min(OTHER_STEPS) };
            let settings = Settings { strategy, seed, max_steps, ..own };
            let (mut engine, mut monitor) = (job.subject.start(&settings), Monitor::new(console, "steps"));
            let detail = marking.calls.apply(&mut *engine, max_steps, width);
            Model::new(program, query, job.subject.title(), engine, detail, settings.max_steps, &mut |step| {
                monitor.allows(step)
            })
        })
    }

    /// The seed of the run that the sheet follows furthest, with how many of its lines are right there. The answer
    /// counts as one more.
    fn closest(&mut self, strategy: Strategy, sheet: &Sheet) -> (u64, usize) {
        let (first, is_chosen) = (self.job.settings(Purpose::Trace).seed, self.job.options.has_seed());
        let (mut closest, every_line) = ((first, 0), self.marking.every_line);
        for seed in sheet.seed().filter(|_| !is_chosen).into_iter().chain(is_chosen.then_some(first)).chain(0..SEEDS) {
            let model = self.model(strategy, seed);
            let mark = model.mark(&sheet.lines, every_line);
            let score = mark.right + usize::from(mark.fault.is_none());
            if score > closest.1 || closest.1 == 0 {
                closest = (seed, score);
            }
            // A run without end takes long, whatever is chosen.
            if mark.fault.is_none()
                || is_chosen
                || !model.used_seed
                || matches!(model.end, End::Limit(_) | End::Interrupted)
            {
                break;
            }
        }
        closest
    }

    pub fn mark(&mut self, sheet: &Sheet) -> CommandResult {
        let own = self.job.settings(Purpose::Trace).strategy;
        let (seed, score) = self.closest(own, sheet);
        let mut better = Vec::new();
        for strategy in Strategy::ALL.into_iter().filter(|&strategy| strategy != own && score <= sheet.lines.len()) {
            better.extend(
                Some(self.closest(strategy, sheet).1)
                    .filter(|&other| other > score)
                    .map(|other| (strategy, other > sheet.lines.len())),
            );
        }
        if self.models.values().any(|model| matches!(model.end, End::Interrupted)) {
            return Ok(self.job.tell_end(self.console, &End::Interrupted)?);
        }
        let model = &self.models[&(own, seed)];
        let mark = model.mark(&sheet.lines, self.marking.every_line);
        let place = sheet.lines.get(mark.right).or(sheet.lines.last()).map(Written::span);
        let error = mark.fault.as_ref().map(|fault| self.explain(fault, &mark, place, &better, &model.end));
        let verdict = match mark.fault {
            None => "right",
            Some(Fault::Unreadable(_)) => "unreadable",
            Some(Fault::Unfinished) => "unfinished",
            Some(_) => "wrong",
        };
        let strategies: Vec<_> = better.iter().map(|(strategy, _)| strategy.name()).collect();
        let line = error.as_ref().and_then(|error| Some(error.labels.first()?.0.line()));
        if self.marking.as_json {
            let next = mark.next.filter(|_| error.is_some());
            let (lines, right) = (sheet.lines.len(), mark.right);
            self.console.line(
                Verdict { file: &sheet.name, verdict, lines, right, line, error: error.as_ref(), next, strategies }
                    .json(),
            )?;
        } else {
            let (name, line) = (printable(&sheet.name), line.map_or(String::new(), |line| format!(":{line}")));
            let count = counted(sheet.lines.len(), "line");
            let count =
                if mark.right == sheet.lines.len() { count } else { format!("after {} of {count}", mark.right) };
            self.console.line(format!("{name}{line}: {verdict}, {count}"))?;
            self.console.report(&error);
        }
        Ok(if error.is_none() { Status::Done } else { Status::Failed })
    }

    /// `better` has the strategies that get further, each with whether it gets to the end.
    fn explain(
        &self,
        fault: &Fault,
        mark: &Mark,
        place: Option<&Span>,
        better: &[(Strategy, bool)],
        end: &End,
    ) -> Diagnostic {
        let strategy = self.job.settings(Purpose::Trace).strategy.name();
        let said = |message: String| place.iter().fold(Diagnostic::error(message), |error, span| error.at(span, ""));
        let mut error = match fault {
            Fault::Unreadable(error) => error.clone(),
            Fault::NoState => said(format!("under `{strategy}`, the run does not come to this line")),
            Fault::Earlier => said("the run has already passed this line".into()),
            Fault::TooSoon => said("a line is left out before this one".into()),
            Fault::Unfinished if place.is_none() => said("there is no derivation in this file".into()),
            Fault::Unfinished => said("the derivation stops before the answer".into()),
        };
        let shown = |text: &str| cut(&printable(text), SHOWN, self.job.options.ascii);
        error = match mark.next.map(|next| (shown(&next.text), &next.by)) {
            Some((text, Some(by))) => error.hint(format!("next comes `{text}`, by {{ {} }}", shown(by))),
            Some((text, None)) => error.hint(format!("the run starts with `{text}`")),
            None if matches!(end, End::Limit(_)) => error,
            None => error.hint("the line above is the answer"),
        };
        for (is_whole, what) in [(true, "the whole derivation"), (false, "this line")] {
            let names: Vec<_> = better
                .iter()
                .filter(|other| other.1 == is_whole)
                .map(|other| format!("`{}`", other.0.name()))
                .collect();
            if !names.is_empty() {
                error = error.hint(format!("{what} is right under {}", listed(names, "and")));
            }
        }
        match end {
            End::Limit(limit) => error.hint(format!("the run has no answer: {limit}")),
            _ => error,
        }
    }
}

impl Sheet {
    /// The seed that `derive` notes below a run with choices.
    fn seed(&self) -> Option<u64> {
        self.lines
            .first()?
            .span()
            .source
            .text
            .lines()
            .rev()
            .find_map(|row| row.strip_prefix(super::derive::SEED_COMMENT)?.trim().parse().ok())
    }
}

impl Marking {
    /// The verdict on a file that cannot be marked at all.
    pub fn refuse(&self, console: &Console, name: &str, errors: &[Diagnostic]) -> io::Result<()> {
        if self.as_json {
            return console.line(
                Verdict { file: name, verdict: "unreadable", error: errors.first(), ..Verdict::default() }.json(),
            );
        }
        console.line(format!("{}: unreadable", printable(name)))?;
        console.report(errors);
        Ok(())
    }
}
