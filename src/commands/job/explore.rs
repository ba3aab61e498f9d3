//! `explore`: the graph of all states, as a summary, as JSON or as DOT.

use std::io;

use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;
use serde_json::json;

use super::Job;
use crate::commands::console::Console;
use crate::commands::formats::SpaceFormat;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{Problem, Status};
use crate::commands::workspace::Subject;
use crate::engine::{End, Limit};
use crate::machine::Machine;
use crate::run::{Space, explore, explore_reduced};
use crate::view::figures::dot::quote;
use crate::view::text::{count, cut, one_line};

/// The summary lists this many final states, each this wide at most. JSON has them all.
const MOST_LISTED: usize = 100;
const WIDTH: usize = 400;

impl Job {
    pub fn explore(&self, console: &Console, format: SpaceFormat, reduced: bool) -> Result<(Status, Space), Problem> {
        let settings = self.settings(Purpose::Run);
        let is_on_machine = self.subject.has_strategies() && settings.file.is_none();
        if reduced && !is_on_machine {
            console
                .note("note: any two rules of an LMNtal program may compete, so `--reduced` still follows every order");
        }
        let mut monitor = Monitor::new(console, "states");
        let (labels, watch) = (format == SpaceFormat::Dot, &mut |states| monitor.allows(states));
        let mut space = match &self.subject {
            Subject::Query { program, query, .. } if reduced && is_on_machine => {
                explore_reduced(&Machine::new(program, query, &settings), settings.max_states, labels, watch)
            }
            subject => explore(&*subject.start(&settings), settings.max_states, labels, watch),
        };
        drop(monitor);
        if space.finals.extract_if(.., |state| matches!(state.end, End::Interrupted)).count() > 0 {
            space.stopped = Some(End::Interrupted);
        }
        match format {
            SpaceFormat::Text => summary(&space, console)?,
            SpaceFormat::Json => console.line(json!({
                "states": space.graph.node_count(),
                "transitions": space.graph.edge_count(),
                "finals": space.finals.iter().map(|state| &state.answer).collect::<Vec<_>>(),
                "deadlocks": space.deadlocks(),
                "cycles": space.cycles(),
                "partial": space.stopped.is_some(),
            }))?,
            SpaceFormat::Dot => dot(&space, console)?,
        }
        // The text of an LMNtal state does not show that a run has failed there.
        let mut errors = (1..).zip(&space.finals).filter_map(|(number, state)| match &state.end {
            End::Error(error) if matches!(self.subject, Subject::Process { .. }) => Some((number, &error.message)),
            _ => None,
        });
        if let Some((number, message)) = errors.next() {
            console.note(format!("note: final state {number} is an error: {message}"));
        }
        let status = space.stopped.as_ref().map_or(Ok(Status::Done), |end| self.tell_end(console, end))?;
        if !reduced && is_on_machine && matches!(space.stopped, Some(End::Limit(Limit::States(_)))) {
            console.note(format!(
                "note: `{}` finds the same final states from far fewer orders",
                self.command("explore --reduced")
            ));
        }
        Ok((status, space))
    }
}

fn summary(space: &Space, console: &Console) -> io::Result<()> {
    let counts = [
        (space.graph.node_count(), "state"),
        (space.graph.edge_count(), "transition"),
        (space.finals.len(), "final state"),
        (space.deadlocks(), "deadlock"),
        (space.cycles(), "cycle"),
    ];
    let partial = if space.stopped.is_some() { "A partial result: " } else { "" };
    console.line(format!("{partial}{}", counts.map(|(number, noun)| count(number as u64, noun)).join(", ")))?;
    for (number, state) in (1..).zip(space.finals.iter().take(MOST_LISTED)) {
        let steps = count(space.path(state.state).len() as u64, "step");
        console
            .line(format!("{number:>3}. {}  ({steps})", cut(&one_line(&state.answer), WIDTH, console.ascii.get())))?;
    }
    match space.finals.len().saturating_sub(MOST_LISTED) {
        0 => Ok(()),
        more => console.line(format!("     and {more} more, which `ccfl explore --format json` lists")),
    }
}

fn dot(space: &Space, console: &Console) -> io::Result<()> {
    console.line(
        "digraph states {\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];",
    )?;
    if space.stopped.is_some() {
        console.line("  label=\"a partial result\";")?;
    }
    let finals: FxHashMap<_, _> = space.finals.iter().map(|state| (state.state, state)).collect();
    for node in space.graph.node_indices() {
        let (label, style) = match finals.get(&node) {
            Some(state) if matches!(state.end, End::Value | End::Success) => (&*state.answer, ", peripheries=2"),
            Some(state) => (&*state.answer, ", peripheries=2, style=\"rounded,filled\", fillcolor=lightgrey"),
            None => (&*space.graph[node].label, if node.index() == 0 { ", penwidth=2" } else { "" }),
        };
        console.line(format!("  s{} [label={}{style}];", node.index(), quote(&cut(label, WIDTH, false))))?;
    }
    for edge in space.graph.edge_references() {
        console.line(format!(
            "  s{} -> s{} [label={}];",
            edge.source().index(),
            edge.target().index(),
            quote(&space.rules[*edge.weight() as usize])
        ))?;
    }
    console.line("}")
}
