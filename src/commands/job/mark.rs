//! `derive --check`: a verdict on each derivation that a person wrote.

use std::io;
use std::rc::Rc;

use serde_json::json;

use super::Job;
use super::derive::{Calls, LONGEST_TERM, SEED_COMMENT};
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Status};
use crate::commands::workspace::Subject;
use crate::engine::{End, Limit, Settings, Strategy};
use crate::marking::{Effort, Exercise, Fault, Judge, Progress, Rules, Stop, Written};
use crate::source::{Diagnostic, Source, counted, harmless, listed};
use crate::view::text::cut;

/// How far the other strategies are followed. One that never ends would make each wrong line slow to mark.
const OTHER_STEPS: u64 = 2_000;
/// The most characters of an expression in a message.
const SHOWN: usize = 400;

#[derive(Clone, Default)]
pub struct Marking {
    pub every_line: bool,
    pub any_order: bool,
    pub calls: Calls,
    pub as_json: bool,
}

/// What `--format json` says of one file.
#[derive(Default)]
struct Verdict<'a> {
    file: &'a str,
    verdict: &'a str,
    lines: usize,
    right: usize,
    error: Option<Diagnostic>,
    /// The line that comes next, and its reason.
    next: Option<(String, Option<String>)>,
    strategies: Vec<&'a str>,
    left_out: usize,
}

impl Verdict<'_> {
    fn tell(&self, console: &Console, as_json: bool) -> io::Result<()> {
        let line = self.error.as_ref().and_then(|error| Some(error.labels.first()?.0.line()));
        if as_json {
            return console.line(json!({
                "file": self.file,
                "verdict": self.verdict,
                "lines": self.lines,
                "right": self.right,
                "line": line,
                "message": self.error.as_ref().map(|error| &error.message),
                "next": self.next.as_ref().map(|next| &next.0),
                "by": self.next.as_ref().and_then(|next| next.1.as_ref()),
                "strategies": self.strategies,
                "left_out": self.left_out,
            }));
        }
        let (name, line) = (harmless(self.file), line.map_or(String::new(), |line| format!(":{line}")));
        let count = counted(self.lines, "line");
        let count = if self.right == self.lines { count } else { format!("after {} of {count}", self.right) };
        let left_out = if self.left_out > 0 { format!(", {} left out", self.left_out) } else { String::new() };
        console.line(format!("{name}{line}: {}, {count}{left_out}", self.verdict))?;
        console.report(&self.error);
        Ok(())
    }
}

/// Marks derivations of one query. It remembers what it has worked out for one file, since the next has much the same.
pub struct Marker {
    pub(super) job: Job,
    pub(super) marking: Marking,
    pub(super) judge: Judge,
    /// For the other strategies, and for any order.
    others: Vec<Judge>,
}

/// Why a line is not right, and the strategies under which it is.
pub(super) struct Explanation {
    pub error: Diagnostic,
    strategies: Vec<&'static str>,
}

impl Marker {
    pub fn new(job: Job, marking: &Marking) -> Result<Self, Diagnostic> {
        job.query_on_machine("no derivation to check", "marking")?;
        let Subject::Query { program, query, text } = &job.subject else { unreachable!("it has a query") };
        let (settings, keeps_draw) = (job.settings(Purpose::Trace), job.options.has_seed());
        // A verdict must not depend on a seed that was drawn.
        let settings = Settings { seed: if keeps_draw { settings.seed } else { 0 }, ..settings };
        let (depth, detail) = (marking.calls.depth(settings.max_steps), marking.calls.detail(LONGEST_TERM));
        let exercise = Rc::new(Exercise::new(program.clone(), query.clone(), text, settings, depth, detail));
        let own = Rules {
            strategy: settings.strategy,
            any_order: marking.any_order,
            max_steps: settings.max_steps,
            keeps_draw,
        };
        let other = Rules { max_steps: own.max_steps.min(OTHER_STEPS), any_order: false, ..own };
        let others = Strategy::ALL
            .into_iter()
            .filter(|&strategy| strategy != own.strategy)
            .map(|strategy| Rules { strategy, ..other });
        let others = others.chain((!own.any_order).then_some(Rules { any_order: true, ..other }));
        let others = others.map(|rules| Judge::new(exercise.clone(), rules)).collect();
        Ok(Self { judge: Judge::new(exercise, own), job, marking: marking.clone(), others })
    }

    /// `None` if the user has interrupted the work.
    pub(super) fn watched<T>(&self, console: &Console, work: impl FnOnce(&mut Effort) -> T) -> Option<T> {
        let mut monitor = Monitor::new(console, "steps");
        let watch = &mut |count| monitor.allows(count);
        let mut effort = Effort::new(watch);
        Some(work(&mut effort)).filter(|_| !effort.is_interrupted)
    }

    pub fn mark(&self, console: &Console, name: &str, source: &Rc<Source>) -> CommandResult {
        let Some(verdict) = self.watched(console, |effort| self.verdict(name, source, effort)) else {
            return Ok(self.job.tell_end(console, &End::Interrupted)?);
        };
        verdict.tell(console, self.marking.as_json)?;
        Ok(if verdict.error.is_none() { Status::Done } else { Status::Failed })
    }

    fn verdict<'a>(&self, file: &'a str, source: &Rc<Source>, effort: &mut Effort) -> Verdict<'a> {
        let seed = source.text.lines().rev().find_map(|row| row.strip_prefix(SEED_COMMENT)?.trim().parse().ok());
        let (lines, mut progress) = (self.judge.lines(source), self.judge.begin(seed));
        let stop = self.judge.follow(&mut progress, &lines, self.marking.every_line, effort).err();
        // What is right under some strategy is right in any order.
        if self.judge.rules.any_order
            && stop.as_ref().is_some_and(|stop| matches!(stop.fault, Some(Fault::Undecided | Fault::Unreachable)))
            && let Some((Progress { right, left_out, .. }, _)) =
                self.others.iter().map(|other| self.far(other, &lines, effort)).find(|far| far.1)
        {
            return Verdict { file, verdict: "right", lines: right, right, left_out, ..Verdict::default() };
        }
        let Progress { right, left_out, .. } = progress;
        let count = right + stop.as_ref().map_or(0, |stop| stop.rest + 1);
        let verdict = Verdict { file, verdict: "right", lines: count, right, left_out, ..Verdict::default() };
        if stop.is_none() && right > 0 && self.judge.is_answer(&progress.place, effort) {
            return verdict;
        }
        let (word, Explanation { mut error, strategies }) = match &stop {
            Some(stop) => (word_for(stop.fault), self.explain(&progress, stop, &lines, effort)),
            None => ("unfinished", self.unfinished(&lines, effort)),
        };
        let next = match (right, stop.as_ref().map(|stop| stop.fault)) {
            (0, None | Some(Some(_))) => Some((self.job.subject.title().to_string(), None)),
            _ => self
                .judge
                .outlook(&progress.place, effort)
                .next
                .as_ref()
                .map(|next| (next.term.text.clone(), next.reason())),
        };
        let shown = |text: &str| cut(&harmless(text), SHOWN, self.job.options.ascii);
        let hint = match &next {
            Some((text, Some(by))) => format!("next comes `{}`, by {{ {} }}", shown(text), shown(by)),
            Some((text, None)) => format!("the run starts with `{}`", shown(text)),
            None if self.judge.is_answer(&progress.place, effort) => "the line above is the answer".into(),
            None => self.dead_end(&progress, effort),
        };
        error.hints.insert(if stop.is_some_and(|stop| stop.flaw().is_some()) { error.hints.len() } else { 0 }, hint);
        Verdict { verdict: word, error: Some(error), next, strategies, ..verdict }
    }

    /// What there is to say of a line that is not the answer, and after which `derive` has none.
    pub(super) fn dead_end(&self, progress: &Progress, effort: &mut Effort) -> String {
        match self.judge.ends(&progress.place, effort) {
            true => {
                let answer = &self.judge.outlook(&progress.place, effort).now.term.text;
                format!("the answer is `{}`", cut(&harmless(answer), SHOWN, self.job.options.ascii))
            }
            false => format!("the run has no answer: {}", Limit::Steps(self.judge.rules.max_steps)),
        }
    }

    fn unfinished(&self, lines: &[Written], effort: &mut Effort) -> Explanation {
        let Some(last) = lines.last() else {
            return Explanation {
                error: Diagnostic::error("there is no derivation in this file"),
                strategies: Vec::new(),
            };
        };
        let last = std::iter::successors(Some(last), |last| last.parts.last()).last().unwrap_or(last);
        let error = Diagnostic::error("the derivation stops before the answer").at(&last.span, "");
        let better =
            self.others.iter().filter(|other| self.far(other, lines, effort).1).map(|other| (other.rules, true));
        self.with_others(error, better.collect())
    }

    /// The lines that are right for another judge, and whether those are all and end in the answer.
    fn far(&self, other: &Judge, lines: &[Written], effort: &mut Effort) -> (Progress, bool) {
        let mut progress = other.begin(None);
        let is_right = other.follow(&mut progress, lines, self.marking.every_line, effort).is_ok();
        let is_whole = is_right && progress.right > 0 && other.is_answer(&progress.place, effort);
        (progress, is_whole)
    }

    /// `lines` is the whole derivation, if it is known.
    pub(super) fn explain(
        &self,
        progress: &Progress,
        stop: &Stop,
        lines: &[Written],
        effort: &mut Effort,
    ) -> Explanation {
        let Rules { strategy, any_order, max_steps, .. } = self.judge.rules;
        let said = |message: &str| Diagnostic::error(message).at(&stop.span, "");
        let error = match stop.fault {
            None => said("a line is left out before this one"),
            Some(Fault::Unreadable | Fault::IllTyped) if let Some(flaw) = stop.flaw() => flaw,
            Some(Fault::Undecided) => {
                said("the search for this line was cut short, so it may be right or wrong").hint(format!(
                    "it had the effort of {max_steps} steps; `{}` gives it more",
                    self.job.setting("max-steps", "N")
                ))
            }
            Some(Fault::Unreachable) if progress.right > 0 && self.judge.accepts(None, stop, effort) => {
                said("the run has already passed this line")
            }
            _ if any_order => said("no equation leads to this line"),
            _ => said(&format!("under `{}`, the run does not come to this line", strategy.name())),
        };
        let is_hopeless =
            any_order || matches!(stop.fault, Some(Fault::OtherValue | Fault::Unreadable | Fault::IllTyped));
        let error = if stop.fault == Some(Fault::OtherValue) {
            error.hint("this line has another value than the query")
        } else {
            error
        };
        let mut better = Vec::new();
        for other in self.others.iter().filter(|_| !is_hopeless) {
            if other.rules.any_order && (!better.is_empty() || stop.fault.is_none()) {
                break;
            }
            let (Progress { right, .. }, is_whole) = self.far(other, lines, effort);
            if right > progress.right || stop.fault.is_some() && other.accepts(Some(&progress.place), stop, effort) {
                better.push((other.rules, is_whole));
            }
        }
        self.with_others(error, better)
    }

    /// `better` has the rules that get further, each with whether it gets to the end.
    fn with_others(&self, mut error: Diagnostic, better: Vec<(Rules, bool)>) -> Explanation {
        let strategies = || better.iter().filter(|other| !other.0.any_order);
        for (is_whole, what) in [(true, "the whole derivation"), (false, "this line")] {
            let names: Vec<_> = strategies()
                .filter(|other| other.1 == is_whole)
                .map(|other| format!("`{}`", other.0.strategy.name()))
                .collect();
            if !names.is_empty() {
                error = error.hint(format!("{what} is right under {}", listed(names, "and")));
            } else if matches!(better[..], [(Rules { any_order: true, .. }, own)] if own == is_whole) {
                error = error.hint(format!("{what} is right under no strategy, but with `--any-order`"));
            }
        }
        Explanation { error, strategies: strategies().map(|other| other.0.strategy.name()).collect() }
    }
}

fn word_for(fault: Option<Fault>) -> &'static str {
    match fault {
        Some(Fault::Unreadable) => "unreadable",
        Some(Fault::Undecided) => "undecided",
        _ => "wrong",
    }
}

impl Marking {
    /// The verdict on a file that cannot be marked at all.
    pub fn refuse(&self, console: &Console, name: &str, errors: &[Diagnostic]) -> io::Result<()> {
        if self.as_json {
            let error = errors.first().map(|error| Diagnostic::error(&error.message));
            return Verdict { file: name, verdict: "unreadable", error, ..Verdict::default() }.tell(console, true);
        }
        console.line(format!("{}: unreadable", harmless(name)))?;
        console.report(errors);
        Ok(())
    }
}
