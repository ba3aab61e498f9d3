//! `trace --format html`: records runs, and writes them as one web page.

use std::io::{self, Write};

use super::trace::{Trace, TracedRun, Written};
use crate::engine::Detail;
use crate::engine::{End, Engine};
use crate::run::{Deriver, Watch, visit_steps};
use crate::source::Diagnostic;
use crate::view::page::{Recording, page};
use crate::view::{ending, ends_too_soon};

/// The page has no room for this state.
struct Full;

/// Tells of the first run's end, unless another was interrupted.
pub fn write_page(runs: &mut [TracedRun], trace: &Trace, out: &mut dyn Write, watch: Watch) -> io::Result<Written> {
    let (mut recordings, mut ends, mut warning, count) = (Vec::new(), Vec::new(), None, runs.len());
    for TracedRun { run, strategy } in runs {
        let (mut recording, mut deriver) = (
            Recording::new(trace.title, *strategy, trace.notation, count),
            Deriver::new(Detail::of_width(Recording::TERM_WIDTH)),
        );
        let end = visit_steps(&mut **run, &trace.steps, trace.max_steps, watch, |engine: &dyn Engine, is_chosen| {
            let step = engine.steps();
            if !is_chosen || matches!(engine.end(), Some(End::Interrupted)) {
                return Ok(());
            }
            if recording.last_step().is_some_and(|last| last + 1 < step) {
                deriver = Deriver::new(Detail::of_width(Recording::TERM_WIDTH));
            }
            let is_last = step >= trace.max_steps || trace.steps.first_from(step + 1) != Some(step + 1);
            recording.add(engine, &deriver.look(engine, is_last)).then_some(()).ok_or(Full)
        });
        let last = match (&end, recording.last_step()) {
            (Ok(Some(End::Interrupted)), _) => return Ok(Written { end: Some(End::Interrupted), warning: None }),
            (_, Some(last)) => last,
            (_, None) => return Err(ends_too_soon(run.engine().steps())),
        };
        match &end {
            Err(Full) => {
                recording.give_notice(&format!(
                    "The run goes on. It is cut after step {last}, to keep this page within 1 MB."
                ));
                let cut = Diagnostic::warning(format!("the page is cut after step {last}, to keep it within 1 MB"));
                warning = warning.or(Some(cut.hint(format!("a page of the steps `{last}..` goes on from there"))));
            }
            Ok(Some(End::Value | End::Success)) if last == run.engine().steps() => {}
            Ok(Some(end)) if last == run.engine().steps() => {
                let (name, sentences) = ending::describe(end, strategy.is_some());
                recording.give_notice(&format!("{name}: {}", sentences.join("; ")));
            }
            Ok(_) => recording.give_notice(&format!("The run goes on after step {last}.")),
        }
        recordings.push(recording);
        ends.push(end.ok().flatten());
    }
    out.write_all(page(trace.title, recordings).as_bytes())?;
    out.flush()?;
    Ok(Written { end: ends.into_iter().next().flatten(), warning })
}
