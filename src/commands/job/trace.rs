//! `trace`: the states of a run, as text or as a figure.

use std::io::{self, Write};

use super::Job;
use super::page::write_page;
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Status};
use crate::engine::{Control, End, Notation};
use crate::run::{self, Guided, Playback, Steps, Watch};
use crate::source::Diagnostic;
use crate::view::terminal::framing::PREVIEWED;
use crate::view::{Document, Format};

/// What the user asks of a trace.
#[derive(Default)]
pub struct TraceRequest {
    pub format: Option<Format>,
    pub steps: Steps,
    /// The strategy of a second run, in a web page.
    pub versus: Option<Control>,
}

/// What to write of a run.
pub struct Trace<'a> {
    pub title: &'a str,
    pub format: Format,
    pub steps: Steps,
    pub max_steps: u64,
    pub ascii: bool,
    pub notation: Notation,
}

pub struct TracedRun<'a> {
    pub run: &'a mut dyn Playback,
    /// An LMNtal program has none.
    pub strategy: Option<Control>,
}

/// What there is to say about a trace once it is written.
pub struct Written {
    /// How the run ended, unless the chosen steps ended first.
    pub end: Option<End>,
    pub warning: Option<Diagnostic>,
}

/// Only a web page shows more than the first run. A request that cannot be met is an error of the kind `InvalidInput`.
pub fn write_trace(runs: &mut [TracedRun], trace: &Trace, out: &mut dyn Write, watch: Watch) -> io::Result<Written> {
    let Some(mut document) = Document::new(trace.format, runs[0].run.engine(), trace.notation, trace.ascii) else {
        return write_page(runs, trace, out, watch);
    };
    let run = &mut *runs[0].run;
    let end = run::visit_steps(run, &trace.steps, trace.max_steps, watch, |engine, is_chosen| {
        if is_chosen {
            return document.write(engine, out);
        }
        document.remember(engine);
        Ok(())
    })?;
    Ok(Written { end, warning: document.finish(run.engine(), out)? })
}

impl Job {
    /// `path` has the index of the enabled firing to take at each of the first steps.
    pub fn trace(&self, console: &Console, request: TraceRequest, path: &[usize]) -> CommandResult {
        self.trace_to(console, &mut &*console, request, path)
    }

    pub fn trace_to(
        &self,
        console: &Console,
        out: &mut dyn Write,
        request: TraceRequest,
        path: &[usize],
    ) -> CommandResult {
        let (settings, format) = (self.settings(Purpose::Trace), request.format.unwrap_or_default());
        if let Some(versus) = request.versus {
            self.check_under(versus)?;
            self.query("no strategies to compare")?;
            if format != Format::Html {
                let error = Diagnostic::error("only a web page can show two strategies side by side");
                return Err(error.hint("choose `--format html`, or a file that ends in `.html`").into());
            }
        }
        let strategies: Vec<_> = [settings.control()].into_iter().chain(request.versus).collect();
        let start = |&strategy: &Control| Guided::new(self.subject.start(&settings.under(strategy)), path);
        let mut guided: Vec<_> = strategies.iter().map(start).collect();
        let named = strategies.into_iter().map(|strategy| self.subject.has_strategies().then_some(strategy));
        let mut runs: Vec<_> =
            guided.iter_mut().zip(named).map(|(run, strategy)| TracedRun { run, strategy }).collect();
        let (title, ascii, notation) = (self.subject.title(), self.options.ascii, settings.notation);
        let trace = Trace { title, format, steps: request.steps, max_steps: settings.max_steps, ascii, notation };
        let mut monitor = Monitor::new(console, "steps");
        let written = write_trace(&mut runs, &trace, out, &mut |step| monitor.allows(step));
        let mut engine = guided.swap_remove(0).engine;
        if format == Format::Text && engine.steps() < PREVIEWED as u64 {
            engine = engine.scout();
            // The pictures are placed by looking ahead, so a choice further on makes the seed matter too.
            run::run(&mut *engine, PREVIEWED as u64, |engine| !engine.used_seed() && monitor.allows(engine.steps()));
        }
        drop(monitor);
        let Written { end, warning } = match written {
            Err(error) if error.kind() == io::ErrorKind::InvalidInput => {
                return Err(Diagnostic::error(error.to_string()).into());
            }
            written => written?,
        };
        console.report(&warning);
        let status = end.map_or(Ok(Status::Done), |end| self.tell_end(console, &end))?;
        self.tell_seed(
            console,
            path.is_empty() && (engine.used_seed() || guided.iter().any(|other| other.engine.used_seed())),
        );
        Ok(status)
    }
}
