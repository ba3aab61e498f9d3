//! What holds of every layout, checked on random graphs.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::marks::{Marks, all_cells};
use super::*;
use crate::engine::{Cell, Link, ShownAtom, TermText};
use crate::view::terminal::boxes::Canvas;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2010), failure_persistence: None, ..Config::default() }
}

/// Checks that nothing overlaps, and that every link is drawn clear of what it does not join.
pub fn check(snapshot: &Snapshot, style: &LayoutStyle) {
    let is_rows = style.look == Look::Rows;
    let layout = Layout::new(snapshot, style);
    let picture = || picture(&layout);
    let boxes: Vec<_> = layout.frames.iter().map(|frame| frame.rect).collect();
    let parts: Vec<_> = boxes.iter().copied().chain(layout.texts.iter().map(|text| text.rect)).collect();
    // In a figure, the two membranes of a cell share their rows.
    let inside = |outer: Rect| outer.inflated(-1, if is_rows || style.look == Look::Paper { 0 } else { -1 });
    for (index, &one) in parts.iter().enumerate() {
        assert!(layout.bounds.encloses(one));
        for &other in &parts[index + 1..] {
            let is_nested = index < boxes.len() && inside(one).encloses(other);
            assert!(is_nested || !one.overlaps(other), "{one:?} overlaps {other:?}\n{}", picture());
        }
    }
    for wire in &layout.wires {
        let points = wire.points();
        let (start, end) = (points[0], points[points.len() - 1]);
        let surrounds = |rect: Rect| points.iter().all(|&point| rect.inflated(-1, -1).contains(point));
        for &point in &points[1..points.len() - 1] {
            let hit = parts
                .iter()
                .enumerate()
                .find(|&(index, &part)| part.contains(point) && !(index < boxes.len() && surrounds(part)));
            assert!(hit.is_none(), "a wire crosses {hit:?} at {point:?}\n{}", picture());
        }
        assert!(layout.cell_at(start).and(layout.cell_at(end)).is_some(), "a wire ends nowhere\n{}", picture());
    }
    let forest = Forest::new(snapshot, style.two_sided);
    let links = snapshot.cells.len() - forest.roots.len() + if is_rows { 0 } else { forest.other_links.len() };
    assert_eq!(layout.wires.len(), links, "a link is missing\n{}", picture());
    assert!(all_cells(snapshot).flat_map(|cell| &cell.atoms).all(|atom| layout.atom(atom.id).is_some()));
}

fn picture(layout: &Layout) -> String {
    Canvas::draw(layout, &Marks::default(), layout.bounds, false).lines().collect::<Vec<_>>().join("\n")
}

pub fn styles(width: i32) -> impl Iterator<Item = LayoutStyle> {
    let looks = [Look::Nested, Look::Compact, Look::Rows, Look::Paper].into_iter();
    looks.flat_map(move |look| [true, false].map(|two_sided| LayoutStyle { look, two_sided, width, ascii: false }))
}

fn cell(id: u64, state: CellState, atoms: &[&str]) -> Cell {
    let atom = |(id, text): (u64, &&str)| ShownAtom::plain(Id(id), text.to_string());
    Cell::new(Id(id), state, (id..).zip(atoms).map(atom).collect())
}

fn link(from: Id, to: Id, on_right: bool, directed: bool) -> Link {
    Link { name: format!("V{}", from.0 % 11), from, to, on_right, directed }
}

fn snapshot(cells: Vec<Cell>, links: Vec<Link>) -> Snapshot {
    let (rules, bindings, news) = Default::default();
    Snapshot { step: 0, cells, links, rules, term: TermText::default(), bindings, news, next: None, end: None }
}

fn atoms() -> impl Strategy<Value = Vec<&'static str>> {
    let text = prop::sample::select(&["X=1", "a", "fib(V1,V2)", "長さ(X,Y)", "zipWith(add,[1,2,3|T],[4,5,6|U],V10)"]);
    prop_oneof![4 => prop::collection::vec(text.clone(), 1), 1 => prop::collection::vec(text, 1..7)]
}

/// Trees, chains and several goals, with some links more for sharing and cycles.
fn ccfl_graph() -> impl Strategy<Value = Snapshot> {
    let state = prop::sample::select(vec![
        CellState::Active { wrapped: true },
        CellState::Active { wrapped: false },
        CellState::Lifted,
        CellState::Protected,
        CellState::Bare,
        CellState::Folded { cells: 9 },
    ]);
    let distance = prop_oneof![6 => Just(1usize), 3 => 0..8usize];
    let cells = prop::collection::vec((state, atoms(), distance, any::<bool>(), prop::bool::weighted(0.1)), 1..16);
    (cells, prop::collection::vec(any::<[usize; 2]>(), 0..4)).prop_map(|(drawn, extra)| {
        let id = |index: usize| Id(10 * (index % drawn.len()) as u64);
        let (mut cells, mut links) = (Vec::new(), Vec::new());
        for (index, (state, atoms, distance, on_right, waits)) in drawn.iter().enumerate() {
            cells.push(cell(id(index).0, state.clone(), atoms));
            cells[index].atoms[0].waits_for.extend(waits.then(|| "x".to_string()));
            if (1..=index).contains(distance) {
                links.push(link(id(index), id(index - distance), *on_right, true));
            }
        }
        links.extend(extra.iter().map(|&[from, to]| link(id(from), id(to), false, true)));
        snapshot(cells, links)
    })
}

/// Membranes within membranes, and links between any of their atoms.
fn lmntal_graph() -> impl Strategy<Value = Snapshot> {
    let membranes = prop::collection::vec((atoms(), 0..3usize, 0..12usize, 0..3usize), 0..8);
    (atoms(), membranes, prop::collection::vec(any::<[usize; 2]>(), 0..6)).prop_map(|(top, membranes, ends)| {
        let mut cells = Vec::new();
        for (index, (atoms, inner, rules, skipped)) in (1..).zip(membranes) {
            let name = if rules == 1 { "named" } else { "" }.to_string();
            let mut membrane = cell(10 * index, CellState::Membrane { name }, &atoms[skipped / 2..]);
            membrane.id.0 += 9;
            membrane.cells = cells.split_off(cells.len().saturating_sub(inner));
            membrane.rules = vec!["a(X) :- b(X).".to_string(); if rules % 3 == 0 { rules } else { 0 }];
            cells.push(membrane);
        }
        cells.insert(0, Cell { id: Id(9), ..cell(0, CellState::Bare, &top) });
        let mut state = snapshot(cells, vec![]);
        let atoms: Vec<_> = all_cells(&state).flat_map(|cell| &cell.atoms).map(|atom| atom.id).collect();
        let joined = |&[from, to]: &[usize; 2]| link(atoms[from % atoms.len()], atoms[to % atoms.len()], false, false);
        state.links = ends.iter().map(joined).collect();
        state
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn cells_and_arrows_keep_clear_of_each_other(state in ccfl_graph(), width in 1..140) {
        styles(width).for_each(|style| check(&state, &style));
    }

    #[test]
    fn nested_membranes_and_their_links_keep_clear_of_each_other(state in lmntal_graph(), width in 1..140) {
        styles(width).filter(|style| style.two_sided && style.look != Look::Rows).for_each(|style| check(&state, &style));
    }
}

fn compact(state: &Snapshot) -> String {
    picture(&Layout::new(state, &LayoutStyle { look: Look::Compact, two_sided: true, width: 60, ascii: false }))
}

#[test]
fn a_shared_cell_is_drawn_once_with_an_arrow_to_each_consumer() {
    let cells = vec![
        cell(0, CellState::Active { wrapped: false }, &["Z=X+Y"]),
        cell(1, CellState::Protected, &["X=1+2"]),
        cell(2, CellState::Lifted, &["f(X,Y)"]),
    ];
    let links =
        [(1, 0, false), (2, 0, true), (1, 2, false)].map(|(from, to, right)| link(Id(from), Id(to), right, true));
    insta::assert_snapshot!(compact(&snapshot(cells, links.into())));
}

#[test]
fn a_cell_that_needs_itself_has_a_loop() {
    let cells = vec![cell(0, CellState::Protected, &["map(f,X,X)"])];
    insta::assert_snapshot!(compact(&snapshot(cells, vec![link(Id(0), Id(0), false, true)])));
}

#[test]
fn wide_characters_line_up() {
    let cells = vec![cell(0, CellState::Lifted, &["長さ(\"é\",Z)"])];
    let widths: Vec<_> = compact(&snapshot(cells, vec![])).lines().map(text::width).collect();
    assert_eq!(widths, [15; 3]);
}
