//! One JSON object a state.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::document::{FormatWriter, TracedState, window};
use super::layout::Forest;
use super::layout::marks::{all_cells, is_folded};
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
    if !state.printed.is_empty() {
        field(out, "output", json!(state.printed))?;
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Settings;
    use crate::machine::Machine;
    use crate::source::Source;
    use crate::types::Program;

    #[test]
    fn past_its_bound_a_trace_cuts_large_states_but_not_the_last() {
        let program = Program::prelude();
        let query = Source::new("<query>", "let up n = if n == 0 then [] else n : up (n - 1) in up 900");
        let mut machine = Machine::new(&program, &program.query(&query).unwrap(), &Settings::default());
        let mut json = Json { bytes: WHOLE_BYTES - 1, first_cut: None };
        let lines = [4_000, 1, u64::MAX].map(|steps| {
            let last = machine.steps().saturating_add(steps);
            crate::run::run(&mut machine, last, |_| true);
            let (snapshot, mut line) = (machine.snapshot(&json.window(&machine)), Vec::new());
            json.state(&TracedState { engine: &machine, snapshot: &snapshot, before: None, printed: "" }, &mut line)
                .unwrap();
            serde_json::from_slice::<Value>(&line).unwrap()
        });
        let [first, cut, last] = lines.each_ref().map(|line| line["cells"].as_array().unwrap().len());
        assert!(first > 300 && cut < 60 && last == 1, "{first}, {cut} and {last} cells");
        assert_eq!(lines.each_ref().map(|line| line["cut"] == true), [false, true, false]);
        assert!(lines[2]["term"].as_str().is_some_and(|term| term.starts_with("[900,") && term.ends_with(",2,1]")));
        assert!(json.warning().unwrap().message.ends_with("from step 4001 on"));
    }
}
