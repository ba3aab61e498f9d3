//! `trace`: the states of a run, as text or as a figure.

use std::io::{self, Write};

use clap::builder::PossibleValue;

use super::Job;
use super::console::Console;
use super::monitor::Monitor;
use super::options::Purpose;
use super::status::{CommandResult, Status};
use crate::engine::End;
use crate::run::{self, Guided, Playback, Steps, Watch};
use crate::source::Diagnostic;
use crate::view::framing::PREVIEWED;
use crate::view::{Document, Format};

impl clap::ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &[Format::Text, Format::Terms, Format::Json, Format::Svg, Format::Tikz, Format::Dot]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            Format::Text => ("text", "Each step's rule, membranes and expression"),
            Format::Terms => ("terms", "One line a step: the rule and the expression"),
            Format::Json => ("json", "One JSON object a step"),
            Format::Svg => ("svg", "A figure in the paper's style"),
            Format::Tikz => ("tikz", "The same figure for LaTeX"),
            Format::Dot => ("dot", "Graphviz, with a cluster for each membrane"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

/// What to write of a run.
pub struct Trace {
    pub format: Format,
    pub steps: Steps,
    pub max_steps: u64,
    pub ascii: bool,
}

/// What there is to say about a trace once it is written.
pub struct Written {
    /// How the run ended, unless the chosen steps ended first.
    pub end: Option<End>,
    pub warning: Option<Diagnostic>,
}

/// A request that cannot be met is an error of the kind `InvalidInput`.
pub fn write_trace(run: &mut dyn Playback, trace: &Trace, out: &mut dyn Write, watch: Watch) -> io::Result<Written> {
    let mut document = Document::new(trace.format, run.engine(), trace.ascii);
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
    pub fn trace(&self, console: &Console, format: Format, steps: Steps, path: &[usize]) -> CommandResult {
        self.trace_to(console, &mut &*console, format, steps, path)
    }

    pub fn trace_to(
        &self,
        console: &Console,
        out: &mut dyn Write,
        format: Format,
        steps: Steps,
        path: &[usize],
    ) -> CommandResult {
        let settings = self.settings(Purpose::Trace);
        let mut run = Guided::new(self.subject.start(&settings), path);
        let trace = Trace { format, steps, max_steps: settings.max_steps, ascii: self.options.ascii };
        let mut monitor = Monitor::new(console, "steps");
        let written = write_trace(&mut run, &trace, out, &mut |step| monitor.allows(step));
        let mut engine = run.engine;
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
        self.tell_seed(console, path.is_empty() && engine.used_seed());
        Ok(status)
    }
}
