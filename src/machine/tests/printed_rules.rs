//! The printed control rules are true: the cells before and after each firing are held against its text.

use std::collections::{BTreeMap, BTreeSet};

use super::processes::Processes;
use super::properties::{for_programs, in_some_order, seeds};
use super::{load, start};
use crate::engine::{Cell, CellState, Engine, Id, Kind, Snapshot, Strategy, Window};
use crate::machine::{Machine, listing};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Membranes {
    /// `{@rules, {…}}`
    Wrapped,
    /// `{…}`
    One,
    /// `{{…}}`
    Two,
}

/// A cell of a printed rule.
struct CellPattern<'a> {
    membranes: Membranes,
    atoms: Vec<AtomPattern<'a>>,
    /// With a `$` context it may hold further atoms.
    is_open: bool,
}

struct AtomPattern<'a> {
    /// The link that it computes, or `q`.
    name: &'a str,
    /// What it takes, in order. A capital is a link.
    inputs: Vec<&'a str>,
    /// Whether these are all its arguments.
    is_operator: bool,
}

fn split_outside_brackets(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from("{([".contains(character)) - i32::from("})]".contains(character));
        character == ',' && depth == 0
    };
    text.split(is_separator).map(str::trim).collect()
}

fn atom_pattern(text: &str) -> AtomPattern<'_> {
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !["", "op"].contains(word)).collect();
    match words[0] {
        "p" | "p1" | "p2" => AtomPattern { name: words[1], inputs: Vec::new(), is_operator: false },
        name => AtomPattern { name, inputs: words[1..].to_vec(), is_operator: name != "q" },
    }
}

fn cell_patterns(side: &str) -> Vec<CellPattern<'_>> {
    let cells = split_outside_brackets(side).into_iter().filter(|part| !part.starts_with("$r"));
    let patterns = cells.map(|cell| {
        let openings = [("{@rules, {", Membranes::Wrapped), ("{{", Membranes::Two), ("{", Membranes::One)];
        let (opening, membranes) = openings.into_iter().find(|opening| cell.starts_with(opening.0)).unwrap();
        let parts = split_outside_brackets(cell[opening.len()..].trim_end_matches(['/', '}']));
        let atoms = parts.iter().filter(|part| !part.starts_with('$')).map(|part| atom_pattern(part)).collect();
        CellPattern { membranes, atoms, is_open: cell.contains('$') }
    });
    patterns.collect()
}

fn membranes(cell: &Cell) -> Option<Membranes> {
    match cell.state {
        CellState::Active { wrapped: true } => Some(Membranes::Wrapped),
        CellState::Active { wrapped: false } | CellState::Lifted => Some(Membranes::One),
        CellState::Protected => Some(Membranes::Two),
        _ => None,
    }
}

/// The atom that each name of a rule stands for.
type Names<'a> = BTreeMap<&'a str, Id>;

struct State {
    machine: Machine,
    snapshot: Snapshot,
}

impl State {
    fn of(machine: &Machine) -> Self {
        Self { machine: machine.clone(), snapshot: machine.snapshot(&Window::whole()) }
    }

    fn cell_with(&self, atom: Id) -> Option<&Cell> {
        self.snapshot.cells.iter().find(|cell| cell.atoms.iter().any(|member| member.id == atom))
    }

    fn inputs(&self, atom: Id) -> BTreeSet<Id> {
        let ports = self.machine.link_ports(self.machine.atom_with(atom).unwrap());
        ports.into_iter().map(|(producer, _)| self.machine.id(producer)).collect()
    }

    fn has_atom(&self, pattern: &AtomPattern, names: &Names) -> bool {
        let (graph, id) = (&self.machine.graph, names[pattern.name]);
        let inputs = self.inputs(id);
        if pattern.is_operator {
            let arguments = graph.heap.fields(graph[self.machine.atom_with(id).unwrap()].arguments);
            let link = |term| graph.follow(term).as_link().map(|atom| self.machine.id(atom));
            let fits = |(input, &term)| names.get(input).is_none_or(|&named| link(term) == Some(named));
            let is_value = graph[self.machine.atom_with(id).unwrap()].head == crate::compile::Head::Value;
            return is_value == (pattern.inputs == ["v"])
                && arguments.len() == pattern.inputs.len()
                && pattern.inputs.iter().zip(arguments).all(fits);
        }
        let takes = |name| pattern.inputs.contains(&name);
        // By value the text names all that `q` waits for.
        let others_fit = self.machine.is_lazy() || takes("M") == inputs.iter().any(|&input| input != names["L"]);
        pattern.name != "q" || (takes("L") == inputs.contains(&names["L"]) && others_fit)
    }

    /// Whether each pattern is a cell of its own, and the named atoms that no pattern has are gone.
    fn has_cells(&self, patterns: &[CellPattern], names: &Names) -> bool {
        let mut found = BTreeSet::new();
        let fits = |pattern: &CellPattern| {
            self.cell_with(names[pattern.atoms[0].name]).is_some_and(|cell| {
                let is_inside = |atom: &AtomPattern| cell.atoms.iter().any(|member| member.id == names[atom.name]);
                found.insert(cell.id)
                    && membranes(cell) == Some(pattern.membranes)
                    && (pattern.is_open || cell.atoms.len() == pattern.atoms.len())
                    && pattern.atoms.iter().all(|atom| is_inside(atom) && self.has_atom(atom, names))
            })
        };
        let is_printed = |name| patterns.iter().flat_map(|cell| &cell.atoms).any(|atom| atom.name == name);
        patterns.iter().all(fits) && names.iter().all(|(name, &id)| is_printed(*name) || self.cell_with(id).is_none())
    }

    /// The cells outside the redex. One that waits is shown as active while it fires next, so that is left out.
    fn other_cells(&self, redex: &[Id], next: &[Id]) -> BTreeMap<Id, CellState> {
        let is_other =
            |cell: &&Cell| cell.atoms.iter().all(|atom| !redex.contains(&atom.id) && !next.contains(&atom.id));
        let cells = self.snapshot.cells.iter().filter(is_other).filter(|cell| membranes(cell).is_some());
        cells.map(|cell| (cell.id, cell.state.clone())).collect()
    }
}

fn check_control_firing(before: &State, after: &State) {
    let firing = before.snapshot.next.as_ref().unwrap();
    let (left, right) = firing.text.trim_end_matches('.').split_once(" :- ").unwrap();
    let (left, right) = (cell_patterns(left), cell_patterns(right));
    let atoms: Vec<_> = left.iter().flat_map(|cell| &cell.atoms).map(|atom| atom.name).collect();
    let shown = format!("{}\n{:?}\n{:?}", firing.text, before.snapshot.cells, after.snapshot.cells);
    assert_eq!(atoms.len(), firing.redex.len(), "{shown}");
    // A redex has three atoms at most, so these are all its orders.
    let mut orders = (0..6).map(|turn| {
        let mut redex = firing.redex.clone();
        redex.rotate_left(turn % atoms.len());
        (turn >= 3).then(|| redex.reverse());
        atoms.iter().copied().zip(redex).collect::<Names>()
    });
    let names = orders.find(|names| before.has_cells(&left, names)).unwrap_or_else(|| panic!("before: {shown}"));
    assert!(after.has_cells(&right, &names), "after: {shown}");
    let next = after.snapshot.next.iter().filter(|_| !after.machine.is_lazy()).map(|next| next.redex[0]);
    let next: Vec<_> = next.collect();
    assert_eq!(before.other_cells(&firing.redex, &next), after.other_cells(&firing.redex, &next), "{shown}");
    if firing.rule == "join" && !firing.text.contains("$r") {
        let machine = before.machine.without_held_calls();
        assert_eq!(machine.graph[machine.atom_with(names["L"]).unwrap()].users, 1, "{shown}");
    }
}

/// The listing's `protect`.
fn check_program_firing(before: &State, after: &State) {
    let id = before.snapshot.next.as_ref().unwrap().redex[0];
    let (Some(cell), Some(atom)) = (before.cell_with(id), after.machine.atom_with(id)) else { return };
    if cell.state == CellState::Lifted && after.snapshot.end.is_none() {
        let is_value = after.machine.graph[atom].head == crate::compile::Head::Value;
        assert_eq!(after.cell_with(id).unwrap().state, if is_value { CellState::Lifted } else { CellState::Protected });
    }
}

/// The texts of the control rules that fired, and of those that were listed.
#[derive(Default)]
struct Seen {
    fired: BTreeSet<String>,
    listed: BTreeSet<String>,
}

impl Seen {
    fn check_run(&mut self, mut machine: Machine) {
        let listed = listing(&machine.fixed.code, &[]);
        let rules =
            listed.lines().filter(|line| line.starts_with('%')).filter_map(|line| Some(&line[line.find('{')?..]));
        self.listed.extend(rules.map(String::from));
        let mut before = State::of(&machine);
        while let Some(firing) = before.snapshot.next.as_ref().filter(|_| machine.steps() < 120) {
            machine.advance(1);
            let after = State::of(&machine);
            match firing.kind {
                Kind::Control => {
                    check_control_firing(&before, &after);
                    assert!(listed.contains(&format!("({})", firing.rule)));
                    self.fired.insert(firing.text.clone());
                }
                Kind::Program => check_program_firing(&before, &after),
                Kind::Builtin => {}
            }
            before = after;
        }
    }
}

#[test]
fn each_control_firing_does_what_its_printed_rule_says() {
    let strategies = [Strategy::Value, Strategy::Outermost, Strategy::Need];
    let mut seen = Seen::default();
    for_programs(25, |seed, program, query, _| {
        strategies
            .into_iter()
            .for_each(|strategy| seen.check_run(start(program, query, &in_some_order(strategy, seed))));
    });
    for seed in seeds(40) {
        let generated = Processes::generate(seed);
        let (program, query) = (load(&generated.source()), generated.query());
        println!("seed {seed}\n{}{query}", generated.source());
        strategies
            .into_iter()
            .for_each(|strategy| seen.check_run(start(&program, &query, &in_some_order(strategy, seed))));
    }
    let rare = [
        "let s = x + 1 in a =:= s * (y + s) & b =:= negate s & x =:= 1 & y =:= 2",
        "(1 < 2 -> a =:= 1 | 2 < 3 -> a =:= 2 | 3 < 4 -> a =:= 3) & c",
        "c & a =:= 1 & (id (a =:= 1) & c) & c =:= Success",
        "seq (abs (head l) + length (tail (id l))) Success & l =:= [1, 2]",
    ];
    for (seed, query) in seeds(16).zip(rare.into_iter().flat_map(|query| [query; 4]).cycle()) {
        strategies
            .into_iter()
            .for_each(|strategy| seen.check_run(start(&load(""), query, &in_some_order(strategy, seed))));
    }
    // Only `protect`, `copy` and `defer`, which are parts of other steps, are listed and never fire.
    let unfired: Vec<_> = seen.listed.difference(&seen.fired).collect();
    assert_eq!(unfired.len(), 3, "{unfired:#?}");
}
