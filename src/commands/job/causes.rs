//! What an error or a limit can add about the user's calls, once the run is over.

use std::any::Any;
use std::io;

use super::Job;
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::Status;
use crate::commands::workspace::Subject;
use crate::engine::{End, Engine, Language, Ledger, Limit};
use crate::machine::Machine;
use crate::run::Watch;
use crate::run::causes::{calls_to_error, runaway};
use crate::source::{Diagnostic, quoted};
use crate::types::Answer;
use crate::view::costs::words;
use crate::view::text::count;

/// At a limit on steps, fewer of a kind than this are no pile.
const PILE: u64 = 1000;

impl Job {
    /// Hints on why the run ended so. `is_shown` says that `engine` ran the query inside its `show`.
    pub(super) fn causes(&self, console: &Console, engine: &dyn Engine, end: &End, is_shown: bool) -> Vec<String> {
        if !end.went_wrong() {
            return Vec::new();
        }
        let mut monitor = Monitor::new(console, "steps of a replay");
        let mut hints = Vec::from_iter(self.calls_to(end, engine, is_shown, &mut |steps| monitor.allows(steps)));
        drop(monitor);
        if let End::Limit(limit) = end {
            let parts = engine.census();
            let is_pile = |count| matches!(limit, Limit::Size(_)) || count >= PILE;
            let piles: Vec<_> = words::chief(&parts).filter(|part| is_pile(part.count)).map(words::part).collect();
            let remedy = words::remedy(&parts, self.options.language() == Language::Haskell);
            if !piles.is_empty() {
                hints.push(format!("what piles up: {}", piles.join("; ")));
                hints.extend(remedy.map(String::from));
            }
        }
        if self.options.at_prompt && !hints.is_empty() {
            hints.push("`:step`, and there `E`, shows the state just before the end".into());
        }
        hints.iter().map(|hint| console.spell(hint).into()).collect()
    }

    fn calls_to(&self, end: &End, engine: &dyn Engine, is_shown: bool, watch: Watch) -> Option<String> {
        let (Subject::Query { program, query, .. }, Some(stopped)) =
            (&self.subject, (engine as &dyn Any).downcast_ref())
        else {
            let costs = engine.costs(&Ledger::default());
            let busiest = costs.iter().max_by_key(|cost| cost.steps).filter(|_| matches!(end, End::Limit(_)))?;
            return Some(format!("the rule {} fired {}", quoted(&busiest.name), count(busiest.steps, "time")));
        };
        let query = if let (Answer::Shown(shown), true) = (&query.answer, is_shown) { shown } else { query };
        let start = Machine::new(program, query, &self.settings(Purpose::Run));
        match end {
            End::Limit(_) => {
                runaway(&start, stopped, matches!(end, End::Limit(Limit::Size(_))), watch).as_ref().map(words::runaway)
            }
            _ => {
                let lines = words::chain(&calls_to_error(&start, engine.steps(), watch)?);
                Some(format!("it happened in {}", lines.join(",\n      ")))
            }
        }
    }

    /// As `tell_end`, with these hints first.
    pub(super) fn tell_end_with(&self, console: &Console, end: &End, causes: Vec<String>) -> io::Result<Status> {
        let error = match end {
            End::Error(error) => error.clone(),
            End::Limit(limit) => self.limit(*limit),
            _ => return self.tell_end(console, end),
        };
        let hints = causes.into_iter().chain(error.hints).collect();
        self.tell_end(console, &End::Error(Diagnostic { hints, ..error }))?;
        Ok(Status::of(end))
    }
}
