//! Pages that tell in full what the panes have to cut.

use super::overlay::{Overlay, Section};
use super::panes::rules;
use crate::commands::options::listed_in_stepper;
use crate::engine::{Cell, CellState, Firing, Id, Settings, Snapshot, Window};
use crate::stepper::session::side::{self, Side};
use crate::view::layout::marks::{all_cells, is_folded};
use crate::view::text;

fn section(title: &str, entries: impl IntoIterator<Item = (impl ToString, impl ToString)>) -> Section {
    let entries = entries.into_iter().map(|(label, entry)| (label.to_string(), entry.to_string()));
    Section { title: title.to_string(), entries: entries.filter(|entry| !entry.1.is_empty()).collect() }
}

/// The selected cell, or the one that holds the redex.
pub fn cell(side: &Side) -> Option<Overlay> {
    let chosen = side.chosen_cell()?;
    let close_up = side.snapshot(Window { focus: Some(chosen.id), atom_width: 4000, ..side::window() });
    let found = all_cells(&close_up).find(|cell| cell.id == chosen.id && !is_folded(chosen));
    let (state, cell) = found.map_or((side.shown(), chosen), |cell| (&close_up, cell));
    let atoms = cell.atoms.iter().flat_map(|atom| [("", atom.text.clone()), ("waits for", atom.waits_for.join(", "))]);
    let inside = cell.cells.iter().map(|inner| ("", outline(inner)));
    let sections = vec![
        section("State", [describe(&cell.state)]),
        section("Atoms", atoms),
        section("Links", links(state, cell)),
        section("Membranes inside", inside),
        section("Rules", cell.rules.iter().map(|rule| ("", rule))),
        section("Rules outside all membranes", state.rules.iter().map(|rule| ("", rule))),
    ];
    Some(Overlay::new("Cell", sections))
}

fn describe(state: &CellState) -> (&'static str, String) {
    let (name, meaning) = match state {
        CellState::Active { wrapped: true } => ("active", "It lies beside a copy of the rules, so they fire here."),
        CellState::Active { wrapped: false } => ("active", "It is at the outermost level, so rules fire here."),
        CellState::Lifted => ("lifted", "Its value is demanded, so it may take one program step."),
        CellState::Protected => ("protected", "Two membranes keep every rule away, even arithmetic."),
        CellState::Bare => ("bare", "No membrane encloses it."),
        CellState::Membrane { name } if name.is_empty() => ("membrane", "It has no name."),
        CellState::Membrane { name } => return ("membrane", format!("Its name is {name}.")),
        CellState::Folded { cells } => {
            return ("folded", format!("It stands for {}; `f` unfolds it.", text::count(*cells as u64, "cell")));
        }
    };
    (name, meaning.to_string())
}

/// A membrane's atoms, and a mark for each membrane inside it.
fn outline(cell: &Cell) -> String {
    let parts = cell.atoms.iter().map(|atom| atom.text.as_str()).chain(cell.cells.iter().map(|_| "{…}"));
    format!("{{{}}}", parts.collect::<Vec<_>>().join(", "))
}

fn links(state: &Snapshot, cell: &Cell) -> Vec<(String, String)> {
    let is_inside = |id: Id| cell.atoms.iter().any(|atom| atom.id == id);
    let atom = |id: Id| {
        let atom = all_cells(state).flat_map(|cell| &cell.atoms).find(|atom| atom.id == id);
        atom.map(|atom| text::cut(&atom.text, 200, false)).unwrap_or_default()
    };
    let leaving = state.links.iter().filter(|link| is_inside(link.from) != is_inside(link.to));
    let entries = leaving.map(|link| match (link.directed, is_inside(link.to)) {
        (true, true) => (link.name.clone(), format!("comes from {}", atom(link.from))),
        (true, false) => (link.name.clone(), format!("goes to {}", atom(link.to))),
        (false, is_end) => (link.name.clone(), format!("joins {}", atom(if is_end { link.from } else { link.to }))),
    });
    entries.collect()
}

/// The step that led here, the next one, and the counts so far.
pub fn step(side: &Side, is_ccfl: bool) -> Overlay {
    let state = side.snapshot(Window { atom_width: 2000, term_width: 20_000, ..side::window() });
    let firing = |firing: &Firing| {
        let name = (text::rule_name(firing), firing.sentence.clone());
        [name, ("rule".to_string(), firing.text.clone()), ("with".to_string(), text::equations(&firing.bindings))]
    };
    let fired = side.fired().map(firing).into_iter().flatten();
    let next = state.next.as_ref().filter(|_| !side.has_ended());
    let end = side.state.end.iter().flat_map(|end| rules::ending(end, is_ccfl).sentences);
    let counts = side.tally.rules.iter().map(|(rule, kind, count)| {
        (rule, text::count(*count, &format!("{} step", kind.name().replace("builtin", "built-in"))))
    });
    let sections = vec![
        section("Fired", fired.chain(state.news.iter().map(|news| (String::new(), news.clone())))),
        section("Next", next.map(firing).into_iter().flatten()),
        section("The end", end.map(|sentence| ("", sentence))),
        section(if is_ccfl { "Expression" } else { "Process" }, [("", &state.term.text)]),
        section("Bindings so far", state.bindings.iter().map(|(name, value)| (name, value))),
        section("Firings so far", counts),
        section("Cells", [("now", side.tally.cells), ("at most", side.tally.peak_cells)]),
    ];
    Overlay::new(format!("Step {}", side.step()), sections)
}

pub fn settings(settings: &Settings) -> Overlay {
    let entries = listed_in_stepper(settings);
    Overlay::new("Settings", vec![section("`:set NAME VALUE` changes one", entries)])
}
