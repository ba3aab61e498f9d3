//! States as one Graphviz graph, one beneath the other, with a cluster for each membrane.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crate::engine::{Cell, CellState, Engine, Id, Link, Snapshot, Window};
use crate::stack;
use crate::view::document::{FormatWriter, TracedState, window};
use crate::view::layout::Forest;
use crate::view::text;

const OPENING: &str = "digraph trace {
graph [rankdir=LR, nodesep=0.15, ranksep=0.15, fontsize=11];
node [shape=plaintext, margin=0.03, width=0, height=0, fontsize=12];
edge [arrowhead=vee, arrowtail=vee, arrowsize=0.7, fontsize=10];";

#[derive(Default)]
pub struct Dot {
    last_step: Option<u64>,
}

impl FormatWriter for Dot {
    fn window(&self, _: &dyn Engine) -> Window {
        window(100, 80, 80)
    }

    fn state(&mut self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        let snapshot = state.snapshot;
        let step = snapshot.step;
        let last_step = self.last_step.replace(step);
        if last_step.is_none() {
            writeln!(out, "{OPENING}")?;
        }
        let rule = state.fired().map(|fired| format!(": {}", text::rule_name(fired))).unwrap_or_default();
        writeln!(out, "\nstep_{step} [label={}];", quote(&format!("step {step}{rule}")))?;
        if let Some(last) = last_step {
            writeln!(out, "{{ rank=same; step_{last} -> step_{step} [style=invis]; }}")?;
        }
        let mut graph = Graph { out, step, names: 0, leftmost: BTreeSet::new() };
        snapshot.cells.iter().try_for_each(|cell| graph.cell(cell))?;
        graph.rules(&snapshot.rules)?;
        graph.links(snapshot)?;
        // Unseen edges keep each state beside its number.
        graph.leftmost.iter().try_for_each(|node| writeln!(out, "step_{step} -> {node} [style=invis];"))
    }

    fn finish(&mut self, _: bool, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}}}", if self.last_step.is_none() { "digraph trace {" } else { "" })
    }
}

/// One state being written.
struct Graph<'a> {
    out: &'a mut dyn Write,
    step: u64,
    names: usize,
    /// The nodes to which no edge comes from the left.
    leftmost: BTreeSet<String>,
}

impl Graph<'_> {
    fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("{}_{}", self.step, self.names)
    }

    fn node(&mut self, name: String, attributes: &str) -> io::Result<()> {
        writeln!(self.out, "{name} [{attributes}];")?;
        self.leftmost.insert(name);
        Ok(())
    }

    fn atom_name(&self, id: Id) -> String {
        format!("atom_{}_{}", self.step, id.0)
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
            self.node(self.atom_name(atom.id), &format!("label={label}{look}"))?;
        }
        cell.cells.iter().try_for_each(|inner| stack::grow(|| self.cell(inner)))?;
        self.rules(&cell.rules)?;
        // Graphviz leaves out a cluster without nodes.
        if cell.atoms.is_empty() && cell.cells.is_empty() && cell.rules.is_empty() {
            let name = self.fresh_name();
            self.node(format!("empty_{name}"), "label=\" \"")?;
        }
        membranes.iter().try_for_each(|_| writeln!(self.out, "}}"))
    }

    fn rules(&mut self, rules: &[String]) -> io::Result<()> {
        rules.iter().try_for_each(|rule| {
            let name = self.fresh_name();
            self.node(format!("rule_{name}"), &format!("label={}, fontsize=10", quote(&text::cut(rule, 100, false))))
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
            let (left, right) = (self.atom_name(left), self.atom_name(right));
            writeln!(self.out, "{left} -> {right} [label={}, dir={direction}];", quote(&link.name))?;
            if left != right && self.leftmost.len() > 1 {
                self.leftmost.remove(&right);
            }
        }
        Ok(())
    }
}

/// Graphviz reads both escapes and entities in a label.
pub fn quote(text: &str) -> String {
    let text = text::printable(text, false);
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
