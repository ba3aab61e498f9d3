//! Runs an engine and writes the chosen states in one of the formats.

use std::io::{self, Write};
use std::path::Path;

use super::steps::Steps;
use super::{dot, json, svg, text, tikz, transcript};
use crate::engine::{End, Engine, Firing, Limit, Snapshot, Window};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each step's rule, membranes and expression
    #[default]
    Text,
    /// One line a step: the rule and the expression
    Terms,
    /// One JSON object a step
    Json,
    /// A figure in the paper's style
    Svg,
    /// The same figure for LaTeX
    Tikz,
    /// Graphviz, with a cluster for each membrane
    Dot,
}

impl Format {
    /// The format that a file's extension names.
    pub fn of_path(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Format::Text),
            "json" | "jsonl" => Some(Format::Json),
            "svg" => Some(Format::Svg),
            "tex" | "tikz" => Some(Format::Tikz),
            "dot" | "gv" => Some(Format::Dot),
            _ => None,
        }
    }

    fn window(self) -> Window {
        let window = |atoms, atom_width, term_width| Window { atoms, atom_width, term_width, ..Window::whole() };
        match self {
            Format::Text => window(16, 40, 240),
            Format::Terms => window(1, 40, 1000),
            Format::Json => Window::whole(),
            Format::Svg | Format::Tikz => window(48, 40, 80),
            Format::Dot => window(100, 80, 80),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Trace {
    pub format: Format,
    pub steps: Steps,
    pub max_steps: u64,
    pub ascii: bool,
}

/// A run that can go forward, taking on its way any choices that were made for it.
pub trait Playback {
    fn engine(&self) -> &dyn Engine;

    /// As [`Engine::advance`].
    fn advance(&mut self, steps: u64);
}

/// A state to write.
pub struct State<'a> {
    pub engine: &'a dyn Engine,
    pub snapshot: &'a Snapshot,
    /// The state one step earlier, whether or not it was written.
    pub before: Option<&'a Snapshot>,
}

impl State<'_> {
    pub fn fired(&self) -> Option<&Firing> {
        self.before?.next.as_ref()
    }
}

/// One of the formats.
pub trait Writer {
    fn state(&mut self, state: &State, out: &mut dyn Write) -> io::Result<()>;

    /// `goes_on` tells whether the run has more states than the last one written.
    fn finish(&mut self, _goes_on: bool, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

/// Writes the chosen steps, and says how the run ended unless those steps ended first. `watch` is
/// told the step now and then, and says whether to go on.
pub fn write_playback(
    run: &mut dyn Playback,
    trace: &Trace,
    out: &mut dyn Write,
    watch: &mut dyn FnMut(u64) -> bool,
) -> io::Result<Option<End>> {
    let window = trace.format.window();
    let ascii = trace.ascii && matches!(trace.format, Format::Text | Format::Terms);
    let mut writer = writer(trace.format, run.engine(), ascii);
    let mut before: Option<Snapshot> = None;
    let mut written = None;
    let mut written_rules = Vec::new();
    let end = loop {
        let engine = run.engine();
        let step = engine.steps();
        let wanted = trace.steps.first_from(step).filter(|_| written != Some(step));
        if wanted.is_some_and(|wanted| wanted - step <= 1) {
            let snapshot = engine.snapshot(&window);
            let mut snapshot = if trace.format == Format::Json { snapshot } else { text::tidy(snapshot, ascii) };
            if wanted == Some(step) {
                // As in the paper, a picture shows the rules outside all membranes only once.
                if trace.format != Format::Json
                    && std::mem::replace(&mut written_rules, snapshot.rules.clone()) == snapshot.rules
                {
                    snapshot.rules.clear();
                }
                let before = before.as_ref().filter(|before| before.step + 1 == step);
                writer.state(&State { engine, snapshot: &snapshot, before }, out)?;
                written = Some(step);
            }
            before = Some(snapshot);
        }
        if let Some(end) = engine.end() {
            break Some(end.clone());
        }
        let Some(next) = trace.steps.first_from(step + 1) else { break None };
        if step >= trace.max_steps {
            break Some(End::Limit(Limit::Steps(trace.max_steps)));
        }
        if !watch(step) {
            break Some(End::Interrupted);
        }
        run.advance((next - 1 - step).min(trace.max_steps - step).clamp(1, 1 << 16));
    };
    let last = run.engine().steps();
    if written.is_none() && run.engine().end().is_some() {
        let message = format!("the run ends at step {last}, before the first of the chosen steps");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    writer.finish(run.engine().end().is_none() || written != Some(last), out)?;
    out.flush()?;
    Ok(end)
}

fn writer(format: Format, engine: &dyn Engine, ascii: bool) -> Box<dyn Writer> {
    match format {
        Format::Text => Box::new(transcript::Pictures::new(engine, &format.window(), ascii)),
        Format::Terms => Box::new(transcript::Terms),
        Format::Json => Box::new(json::Json),
        Format::Svg => Box::new(svg::Svg::default()),
        Format::Tikz => Box::new(tikz::Tikz::default()),
        Format::Dot => Box::new(dot::Dot::default()),
    }
}
