//! One JSON object a state.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::document::{FormatWriter, TracedState, window};
use super::layout::Forest;
use super::marks::{all_cells, is_folded};
use crate::engine::{Cell, CellState, Engine, Window};
use crate::source::Diagnostic;
use crate::stack;

/// States are whole for this many bytes. Without a bound, the trace of a growing run is quadratic.
const WHOLE_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct Json {
    bytes: usize,
    /// The first step that was not written whole.
    first_cut: Option<u64>,
}

impl FormatWriter for Json {
    fn window(&self, engine: &dyn Engine) -> Window {
        if self.may_cut(engine) { window(50, 200, 1000) } else { Window::whole() }
    }

    fn state(&mut self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        let snapshot = state.snapshot;
        let texts = all_cells(snapshot).flat_map(|cell| &cell.atoms).map(|atom| &atom.text);
        let mut texts = texts.chain(snapshot.bindings.iter().map(|binding| &binding.1)).chain([&snapshot.term.text]);
        let is_cut =
            self.may_cut(state.engine) && (all_cells(snapshot).any(is_folded) || texts.any(|text| text.contains('…')));
        self.first_cut = self.first_cut.or(is_cut.then_some(snapshot.step));
        let mut line = Vec::new();
        object(state, is_cut, &mut line)?;
        self.bytes += line.len();
        out.write_all(&line)
    }

    fn warning(&self) -> Option<Diagnostic> {
        let step = self.first_cut?;
        let warning =
            Diagnostic::warning(format!("the trace passed 32 MiB, so large states are cut from step {step} on"));
        Some(warning.hint(format!("a trace of the steps `{step}..` goes on with whole states")))
    }
}

impl Json {
    /// The last state holds the answer, so it is always whole.
    fn may_cut(&self, engine: &dyn Engine) -> bool {
        self.bytes > WHOLE_BYTES && engine.end().is_none()
    }
}

fn object(state: &TracedState, is_cut: bool, out: &mut dyn Write) -> io::Result<()> {
    let (snapshot, fired) = (state.snapshot, state.fired());
    write!(out, "{{\"step\":{}", snapshot.step)?;
    field(out, "rule", json!(fired.map(|firing| &firing.rule)))?;
    field(out, "kind", json!(fired.map(|firing| firing.kind.name())))?;
    field(out, "term", json!(snapshot.term.text))?;
    cells(out, Forest::new(snapshot, true).in_order().into_iter().map(|index| &snapshot.cells[index]))?;
    list(out, "rules", &snapshot.rules)?;
    if !snapshot.bindings.is_empty() {
        let bindings: Map<_, _> = snapshot.bindings.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
        field(out, "bindings", bindings.into())?;
    }
    list(out, "news", &snapshot.news)?;
    if let Some(end) = &snapshot.end {
        field(out, "outcome", json!(end.name()))?;
    }
    if is_cut {
        field(out, "cut", json!(true))?;
    }
    writeln!(out, "}}")
}

/// Membranes nest to any depth, so they are written as they are met and never built as one value.
fn cells<'a>(out: &mut dyn Write, cells: impl Iterator<Item = &'a Cell>) -> io::Result<()> {
    write!(out, ",\"cells\":[")?;
    for (index, inner) in cells.enumerate() {
        write!(out, "{}", if index > 0 { "," } else { "" })?;
        stack::grow(|| cell(out, inner))?;
    }
    write!(out, "]")
}

fn cell(out: &mut dyn Write, cell: &Cell) -> io::Result<()> {
    let state = match cell.state {
        CellState::Active { .. } | CellState::Bare => "active",
        CellState::Lifted => "lifted",
        CellState::Protected => "protected",
        CellState::Membrane { .. } => "membrane",
        CellState::Folded { .. } => "folded",
    };
    write!(out, "{{\"state\":\"{state}\"")?;
    field(out, "atoms", cell.atoms.iter().map(|atom| atom.text.as_str()).collect())?;
    if let CellState::Membrane { name } = &cell.state {
        field(out, "name", json!(name))?;
        cells(out, cell.cells.iter())?;
    }
    list(out, "rules", &cell.rules)?;
    list(out, "waits_for", &cell.atoms.iter().flat_map(|atom| atom.waits_for.clone()).collect::<Vec<_>>())?;
    write!(out, "}}")
}

fn field(out: &mut dyn Write, name: &str, value: Value) -> io::Result<()> {
    write!(out, ",\"{name}\":{value}")
}

/// An empty list is left out.
fn list(out: &mut dyn Write, name: &str, items: &[String]) -> io::Result<()> {
    if items.is_empty() { Ok(()) } else { field(out, name, json!(items)) }
}
