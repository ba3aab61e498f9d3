//! A state as nested cells, with all that lies far from the focus folded.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::print::{Printer, Task};
use super::{Item, Terms};
use crate::engine::{Cell, CellState, Id, Link, ShownAtom, Snapshot, TermText, Window};
use crate::lmntal::graph::{AtomRef, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::rewriting::found::Match;
use crate::lmntal::syntax::MOST_NESTING;
use crate::stack::grow;

/// How many atoms of a term are searched for links to other terms.
const NEARBY: usize = 64;
/// Folds and their labels have the id of their membrane, with one of these bits.
const FOLD: u64 = 1 << 62;
const LABEL: u64 = 1 << 61;

impl Terms<'_> {
    pub fn snapshot(&self, next: Option<&Match>, window: &Window, hide_rules: bool) -> Snapshot {
        let redex = next.map_or(Vec::new(), |found| self.redex(found));
        let focus = window.focus.and_then(|id| self.find(id));
        let shown = self.select(focus.into_iter().chain(redex.iter().copied()), window.atoms);
        let mut drawing =
            Drawing { terms: self, window, shown: &shown, hide_rules, drawn: FxHashMap::default(), named: Vec::new() };
        let (_, cells) = drawing.content(ROOT, 0);
        Snapshot {
            step: 0,
            cells,
            links: drawing.links(),
            rules: drawing.rules(ROOT),
            term: self.line(&redex, window.term_width),
            bindings: Vec::new(),
            news: Vec::new(),
            next: next.map(|found| self.explain(found)),
            end: None,
        }
    }

    fn find(&self, id: Id) -> Option<Item> {
        let id = Id(id.0 & !(FOLD | LABEL));
        let membranes = self.graph.with_descendants(vec![ROOT]).into_iter().skip(1).map(Item::Membrane);
        self.graph.live_atoms().map(Item::Term).chain(membranes).find(|&item| self.id(item) == id)
    }

    fn membrane_of(&self, item: Item) -> MembraneRef {
        match item {
            Item::Term(atom) => self.graph.atom(atom).membrane,
            Item::Membrane(membrane) => self.graph.membrane(membrane).parent,
        }
    }

    /// The items nearest to the first ones, up to about `most` terms, with the membranes around them.
    fn select(&self, firsts: impl Iterator<Item = Item>, most: usize) -> FxHashSet<Item> {
        let mut queue: VecDeque<Item> = firsts.map(|item| self.outermost(item)).collect();
        let (mut shown, mut visited) = (FxHashSet::default(), FxHashSet::default());
        let mut room = most.max(queue.len());
        let mut last_resort = Some(Item::Membrane(ROOT));
        while room > 0
            && let Some(item) = queue.pop_front().or_else(|| last_resort.take())
        {
            if !visited.insert(item) {
                continue;
            }
            shown.insert(item);
            let around = self.membrane_of(item);
            self.graph.outwards(around).all(|membrane| shown.insert(Item::Membrane(membrane)));
            match item {
                Item::Membrane(membrane) => {
                    let items = self.items(membrane);
                    room -= usize::from(items.is_empty());
                    items.into_iter().take(most).rev().for_each(|inner| queue.push_front(inner));
                }
                Item::Term(atom) => {
                    room -= 1;
                    queue.extend(self.neighbours(atom));
                }
            }
            queue.extend((around != ROOT && around != NONE).then_some(Item::Membrane(around)));
        }
        shown
    }

    /// The terms that links lead to from near the top of a term.
    fn neighbours(&self, root: AtomRef) -> Vec<Item> {
        let (mut atoms, mut neighbours) = (vec![root], Vec::new());
        for at in 0..NEARBY {
            let Some(&atom) = atoms.get(at) else { break };
            for (index, peer) in
                (0..).zip(self.graph.peers(atom)).filter(|(_, peer)| self.graph.atom(peer.atom).membrane != NONE)
            {
                match self.argument(Port { atom, index }) {
                    Some(inner) if let Some(hyperlink) = self.graph.hyperlink(&self.graph.label(inner)) => {
                        neighbours.extend(hyperlink.ends.iter().take(NEARBY).map(|&end| Item::Term(self.root(end))))
                    }
                    Some(inner) => atoms.push(inner),
                    None => neighbours.push(Item::Term(self.root(peer.atom))),
                }
            }
        }
        neighbours
    }

    /// The state on one line, without its rules, cut to about `width` around the redex.
    fn line(&self, redex: &[Item], width: usize) -> TermText {
        let shown = self.select(redex.iter().copied(), width / 2);
        let mut printer = Printer::new(self, usize::MAX);
        (printer.shown, printer.most_digits) = (Some(&shown), width);
        let chief = redex.first().map(|&item| self.outermost(item));
        printer.marked = redex.iter().copied().filter(|&item| Some(self.outermost(item)) == chief).collect();
        printer.print(Task::Content(ROOT));
        TermText { redex: printer.mark, ..TermText::plain(printer.text) }.cut(width)
    }
}

struct Drawing<'a> {
    terms: &'a Terms<'a>,
    window: &'a Window,
    shown: &'a FxHashSet<Item>,
    hide_rules: bool,
    /// The atom that stands for each drawn term, and for the folded part of each membrane.
    drawn: FxHashMap<Item, Id>,
    named: Vec<Port>,
}

impl Drawing<'_> {
    fn content(&mut self, membrane: MembraneRef, depth: usize) -> (Vec<ShownAtom>, Vec<Cell>) {
        let (mut atoms, mut cells, mut hidden) = (Vec::new(), Vec::new(), 0);
        for item in self.terms.items(membrane) {
            match item {
                _ if !self.shown.contains(&item) => hidden += 1,
                Item::Term(_) if membrane == ROOT => {
                    cells.push(Cell::new(self.terms.id(item), CellState::Bare, vec![self.term(item)]))
                }
                Item::Term(_) => atoms.push(self.term(item)),
                Item::Membrane(inner) => cells.push(grow(|| self.membrane(inner, depth + 1))),
            }
        }
        if hidden > 0 {
            let id = Id(self.terms.graph.membrane(membrane).id.0 | FOLD);
            cells.push(self.fold(membrane, id, hidden, format!("{hidden} more")));
        }
        (atoms, cells)
    }

    fn term(&mut self, item: Item) -> ShownAtom {
        let mut printer = Printer::new(self.terms, self.window.atom_width);
        printer.print(Task::Item(item));
        self.named.append(&mut printer.named);
        self.drawn.insert(item, self.terms.id(item));
        ShownAtom::plain(self.terms.id(item), printer.text)
    }

    fn membrane(&mut self, membrane: MembraneRef, depth: usize) -> Cell {
        let actual = self.terms.graph.membrane(membrane);
        if depth > MOST_NESTING || self.window.folded.contains(&actual.id) {
            let cells = self.terms.graph.with_descendants(vec![membrane]).len();
            let label = if cells == 1 { "1 cell".into() } else { format!("{cells} cells") };
            return self.fold(membrane, actual.id, cells, label);
        }
        let (atoms, cells) = self.content(membrane, depth);
        let state = CellState::Membrane { name: self.terms.rules.symbols[actual.name].name.to_string() };
        Cell { id: actual.id, state, atoms, cells, rules: self.rules(membrane) }
    }

    fn fold(&mut self, membrane: MembraneRef, id: Id, cells: usize, label: String) -> Cell {
        let label = ShownAtom::plain(Id(id.0 | LABEL), label);
        self.drawn.insert(Item::Membrane(membrane), label.id);
        Cell::new(id, CellState::Folded { cells }, vec![label])
    }

    fn rules(&self, membrane: MembraneRef) -> Vec<String> {
        if self.hide_rules && self.terms.is_wrapper(membrane) {
            return vec!["@rules".into()];
        }
        self.terms.rule_texts(membrane).take_while(|_| !self.hide_rules).collect()
    }

    fn links(&self) -> Vec<Link> {
        let (terms, mut seen) = (self.terms, FxHashSet::default());
        let stand_in = |atom: AtomRef| {
            let folds = terms.graph.outwards(terms.graph.atom(atom).membrane).map(Item::Membrane);
            std::iter::once(Item::Term(terms.root(atom))).chain(folds).find_map(|item| self.drawn.get(&item).copied())
        };
        // A hyperlink is drawn from the first term that shows it to each other.
        let (mut firsts, mut joined) = (FxHashMap::default(), FxHashSet::default());
        let line = |name, from, to| Link { name, from, to, on_right: false, directed: false };
        let link = |&port: &Port| {
            if let Some(place) = terms.graph.hyperlink_of(port.atom) {
                let (name, to) = (terms.rules.symbols.spell(&terms.graph.label(port.atom)), stand_in(port.atom)?);
                let from = *firsts.entry(place).or_insert(to);
                return (from != to && joined.insert((place, to))).then(|| line(name, from, to));
            }
            let (name, peer) = (terms.link_name(port), terms.graph.peer(port));
            // A last link is a result more often than not, so it is listed as the producer.
            let (from, to) = if terms.is_last(port) { (port, peer) } else { (peer, port) };
            let (from, to) = (stand_in(from.atom)?, stand_in(to.atom)?);
            (from != to && seen.insert(name.clone())).then(|| line(name, from, to))
        };
        self.named.iter().filter_map(link).collect()
    }
}
