//! One JSON object a state.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::layout::Forest;
use super::trace::{State, Writer};
use crate::engine::{Cell, CellState};
use crate::stack;

pub struct Json;

impl Writer for Json {
    fn state(&mut self, state: &State, out: &mut dyn Write) -> io::Result<()> {
        let (snapshot, fired) = (state.snapshot, state.fired());
        write!(out, "{{\"step\":{}", snapshot.step)?;
        field(out, "rule", json!(fired.map(|firing| &firing.rule)))?;
        field(out, "kind", json!(fired.map(|firing| firing.kind.name())))?;
        field(out, "term", json!(snapshot.term.text))?;
        cells(out, Forest::new(snapshot, true).in_order().into_iter().map(|index| &snapshot.cells[index]))?;
        list(out, "rules", &snapshot.rules)?;
        if !snapshot.bindings.is_empty() {
            let bindings: Map<_, _> =
                snapshot.bindings.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
            field(out, "bindings", bindings.into())?;
        }
        list(out, "news", &snapshot.news)?;
        if let Some(end) = &snapshot.end {
            field(out, "outcome", json!(end.name()))?;
        }
        writeln!(out, "}}")
    }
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
