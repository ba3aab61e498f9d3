//! The states of a run, written one after another in one of the formats.

use std::io::{self, Write};
use std::path::Path;

use super::figures::{dot, svg, tikz};
use super::terminal::plain;
use super::{json, text};
use crate::engine::{End, Engine, Firing, Notation, Snapshot, Window};
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Terms,
    Json,
    Svg,
    Tikz,
    Dot,
    Html,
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
            "html" | "htm" => Some(Format::Html),
            _ => None,
        }
    }
}

/// A state to write.
pub struct TracedState<'a> {
    pub engine: &'a dyn Engine,
    pub snapshot: &'a Snapshot,
    /// The state one step earlier, whether or not it was written.
    pub before: Option<&'a Snapshot>,
    /// What the program printed in the step from there.
    pub printed: &'a str,
}

impl TracedState<'_> {
    pub fn fired(&self) -> Option<&Firing> {
        self.before?.next.as_ref()
    }
}

/// One of the formats.
pub trait FormatWriter {
    /// How much of this engine's state the format can show.
    fn window(&self, engine: &dyn Engine) -> Window;

    fn state(&mut self, state: &TracedState, out: &mut dyn Write) -> io::Result<()>;

    /// `goes_on` tells whether the run has more states than the last one written.
    fn finish(&mut self, _goes_on: bool, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// What the user should know about the finished output.
    fn warning(&self) -> Option<Diagnostic> {
        None
    }
}

/// The most atoms, and the most characters in an atom and in the term.
pub fn window(atoms: usize, atom_width: usize, term_width: usize) -> Window {
    Window { atoms, atom_width, term_width, ..Window::whole() }
}

pub fn ends_too_soon(last: u64) -> io::Error {
    let message = format!("the run ends at step {last}, before the first of the chosen steps");
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

pub struct Document {
    format: Format,
    notation: Notation,
    ascii: bool,
    writer: Box<dyn FormatWriter>,
    /// The last state that was written or remembered.
    before: Option<Snapshot>,
    /// The length of its output.
    printed: usize,
    last_written: Option<u64>,
    /// The rules outside all membranes, in the last state that was written.
    rules: Vec<String>,
}

impl Document {
    /// `engine` is at the start of its run. A web page is not written state by state, so it has no document.
    pub fn new(format: Format, engine: &dyn Engine, notation: Notation, ascii: bool) -> Option<Self> {
        let ascii = ascii && matches!(format, Format::Text | Format::Terms);
        // Programs read JSON, so it has one notation.
        let notation = if format == Format::Json { Notation::Paper } else { notation };
        let writer: Box<dyn FormatWriter> = match format {
            Format::Text => Box::new(plain::Pictures::new(engine, notation, ascii)),
            Format::Terms => Box::new(plain::TermLines { ascii }),
            Format::Json => Box::new(json::Json::default()),
            Format::Svg => Box::new(svg::Svg::default()),
            Format::Tikz => Box::new(tikz::Tikz::default()),
            Format::Dot => Box::new(dot::Dot::default()),
            Format::Html => return None,
        };
        Some(Self { format, notation, ascii, writer, before: None, printed: 0, last_written: None, rules: Vec::new() })
    }

    fn read(&self, engine: &dyn Engine) -> Snapshot {
        let snapshot = engine.snapshot(&Window { notation: self.notation, ..self.writer.window(engine) });
        if self.format == Format::Json { snapshot } else { text::tidy(snapshot, self.ascii) }
    }

    /// Notes the state before one that will be written, to name the firing between them.
    pub fn remember(&mut self, engine: &dyn Engine) {
        (self.before, self.printed) = (Some(self.read(engine)), engine.output().len());
    }

    pub fn write(&mut self, engine: &dyn Engine, out: &mut dyn Write) -> io::Result<()> {
        if matches!(engine.end(), Some(End::Interrupted)) {
            // The step was given up for lack of input, so it led to no state.
            return Ok(());
        }
        let mut snapshot = self.read(engine);
        // As in the paper, a picture shows the rules outside all membranes only once.
        if self.format != Format::Json && std::mem::replace(&mut self.rules, snapshot.rules.clone()) == snapshot.rules {
            snapshot.rules.clear();
        }
        let before = self.before.as_ref().filter(|before| before.step + 1 == snapshot.step);
        let printed = &engine.output()[std::mem::replace(&mut self.printed, engine.output().len())..];
        self.writer.state(&TracedState { engine, snapshot: &snapshot, before, printed }, out)?;
        self.last_written = Some(snapshot.step);
        self.before = Some(snapshot);
        Ok(())
    }

    /// `engine` is where the run stopped. Gives a warning, if there is one.
    pub fn finish(mut self, engine: &dyn Engine, out: &mut dyn Write) -> io::Result<Option<Diagnostic>> {
        let last = engine.steps();
        if self.last_written.is_none() && engine.end().is_some() {
            return Err(ends_too_soon(last));
        }
        self.writer.finish(engine.end().is_none() || self.last_written != Some(last), out)?;
        out.flush()?;
        Ok(self.writer.warning())
    }
}
