//! States as one Graphviz graph, with a cluster for each state and for each membrane.

use std::io::{self, Write};

use super::layout::Forest;
use super::text;
use super::trace::{State, Writer};
use crate::engine::{Cell, CellState, Link, Snapshot};
use crate::stack;

const OPENING: &str = "digraph trace {
graph [rankdir=LR, nodesep=0.15, ranksep=0.3, fontsize=11, packmode=\"array_u1\", pack=12];
node [shape=plaintext, margin=0.03, width=0, height=0, fontsize=12];
edge [arrowhead=vee, arrowtail=vee, arrowsize=0.7, fontsize=10];";

#[derive(Default)]
pub struct Dot {
    has_begun: bool,
}

impl Dot {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) { Ok(()) } else { writeln!(out, "{OPENING}") }
    }
}

impl Writer for Dot {
    fn state(&mut self, state: &State, out: &mut dyn Write) -> io::Result<()> {
        self.begin(out)?;
        let snapshot = state.snapshot;
        let step = snapshot.step;
        let rule = state.fired().map(|fired| format!(": {}", text::rule_name(fired))).unwrap_or_default();
        let title = quote(&format!("step {step}{rule}"));
        writeln!(out, "subgraph cluster_step_{step} {{ label={title}; labeljust=l; pencolor=transparent;")?;
        let mut graph = Graph { out, step, names: 0 };
        snapshot.cells.iter().try_for_each(|cell| graph.cell(cell))?;
        graph.rules(&snapshot.rules)?;
        graph.links(snapshot)?;
        writeln!(out, "}}")
    }

    fn finish(&mut self, _: bool, out: &mut dyn Write) -> io::Result<()> {
        self.begin(out)?;
        writeln!(out, "}}")
    }
}

/// One state being written.
struct Graph<'a> {
    out: &'a mut dyn Write,
    step: u64,
    names: usize,
}

impl Graph<'_> {
    fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("{}_{}", self.step, self.names)
    }

    fn cell(&mut self, cell: &Cell) -> io::Result<()> {
        let membranes: &[(&str, &str)] = match &cell.state {
            CellState::Active { wrapped: true } => &[("@rules", "white"), ("", "gray75")],
            CellState::Active { wrapped: false } => &[("", "gray75")],
            CellState::Lifted => &[("", "gray90")],
            CellState::Protected => &[("", "white"), ("", "white")],
            CellState::Membrane { name } => &[(name, "white")],
            CellState::Bare | CellState::Folded { .. } => &[],
        };
        for (label, fill) in membranes {
            let (name, label) = (self.fresh_name(), quote(label));
            let look = format!("style=\"rounded,filled\"; fillcolor={fill}; pencolor=black; margin=6;");
            writeln!(self.out, "subgraph cluster_{name} {{ label={label}; {look}")?;
        }
        let look = if matches!(cell.state, CellState::Folded { .. }) { ", shape=box, style=dashed" } else { "" };
        for atom in &cell.atoms {
            let mut label = quote(&atom.text);
            if !atom.waits_for.is_empty() {
                label += &format!(" + \"\\n\" + {}", quote(&format!("waits for {}", atom.waits_for.join(", "))));
            }
            writeln!(self.out, "atom_{}_{} [label={label}{look}];", self.step, atom.id.0)?;
        }
        cell.cells.iter().try_for_each(|inner| stack::grow(|| self.cell(inner)))?;
        self.rules(&cell.rules)?;
        // Graphviz leaves out a cluster without nodes.
        if cell.atoms.is_empty() && cell.cells.is_empty() && cell.rules.is_empty() {
            let name = self.fresh_name();
            writeln!(self.out, "empty_{name} [label=\" \"];")?;
        }
        membranes.iter().try_for_each(|_| writeln!(self.out, "}}"))
    }

    fn rules(&mut self, rules: &[String]) -> io::Result<()> {
        rules.iter().try_for_each(|rule| {
            let name = self.fresh_name();
            writeln!(self.out, "rule_{name} [label={}, fontsize=10];", quote(&text::cut(rule, 400, false)))
        })
    }

    fn links(&mut self, snapshot: &Snapshot) -> io::Result<()> {
        let forest = Forest::new(snapshot, true);
        let is_on_right = |link: &Link| match (forest.homes.get(&link.from), forest.homes.get(&link.to)) {
            (Some(from), Some(to)) if from == to => link.on_right,
            (from, _) => from.is_some_and(|&cell| forest.on_right[cell]),
        };
        for link in &snapshot.links {
            let (left, right, direction) = match (link.directed, is_on_right(link)) {
                (true, true) => (link.to, link.from, "back"),
                (true, false) => (link.from, link.to, "forward"),
                (false, _) => (link.from, link.to, "none"),
            };
            let (step, label) = (self.step, quote(&link.name));
            writeln!(self.out, "atom_{step}_{} -> atom_{step}_{} [label={label}, dir={direction}];", left.0, right.0)?;
        }
        Ok(())
    }
}

/// Graphviz reads both escapes and entities in a label.
pub fn quote(text: &str) -> String {
    let text = text::printable(text, false);
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
