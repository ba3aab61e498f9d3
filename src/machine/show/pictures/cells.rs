//! The cells and links of a snapshot.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::{AtomWriter, Labels};
use super::outline::{Entry, Outline, Producer};
use crate::compile::{Head, ShapeId};
use crate::engine::{Cell, CellState, Conjunction, Id, Link, ShownAtom, Strategy, Window};
use crate::machine::Machine;
use crate::machine::store::graph::Protection;
use crate::machine::store::term::{AtomId, Block, Term};
use crate::source::counted;
use crate::stack::grow;
use crate::tree::Builtin;

/// Bits that make ids for knots and folded boxes. No atom has them, because node indices stay far smaller.
const KNOT: u64 = 1 << 31;
const INPUTS_OF: u64 = 1 << 30;
const CONSUMERS: Id = Id(u64::MAX);
/// Even a small window has room for this many values with a link of their own.
const FEWEST_KNOTS: usize = 32;

pub struct Picture<'a> {
    machine: &'a Machine,
    outline: &'a Outline,
    writer: AtomWriter<'a>,
    /// The atoms in the window, with their positions in the outline.
    shown: FxHashMap<AtomId, usize>,
    waiting: FxHashMap<AtomId, Vec<String>>,
    woken: FxHashSet<AtomId>,
    /// Where each cell is in `cells`, by its root atom.
    places: FxHashMap<AtomId, usize>,
    written: FxHashSet<Producer>,
    /// How many more values may get a box. References can form a chain as long as any list.
    knots: usize,
    pub cells: Vec<Cell>,
    pub links: Vec<Link>,
}

impl<'a> Picture<'a> {
    pub fn new(machine: &'a Machine, outline: &'a Outline, labels: &'a Labels, focus: usize, window: &Window) -> Self {
        let folded = window.folded.iter().filter_map(|&id| outline.position(machine.atom_with(id)?));
        let folded: FxHashSet<_> = folded.collect();
        let positions = outline.around(focus, window.atoms, &folded);
        let shown: FxHashMap<_, _> =
            positions.iter().map(|&position| (outline.entries[position].atom, position)).collect();
        let mut picture = Picture {
            machine,
            outline,
            writer: AtomWriter::new(machine, labels, window.atom_width),
            waiting: machine.waiting_among(|atom| shown.contains_key(&atom)),
            shown,
            woken: machine.news.bindings().iter().flat_map(|(_, woken)| woken).copied().collect(),
            places: FxHashMap::default(),
            written: FxHashSet::default(),
            knots: window.atoms.max(FEWEST_KNOTS),
            cells: Vec::new(),
            links: Vec::new(),
        };
        picture.fold_consumers(positions[0]);
        // A folded atom is never a member of the cell around it.
        picture.written.extend(folded.iter().map(|&position| Producer::Atom(outline.entries[position].atom)));
        for position in positions {
            let entry = &outline.entries[position];
            if folded.contains(&position) {
                let name = picture.writer.name(Producer::Atom(entry.atom));
                picture.fold(machine.id(entry.atom), entry.cells, entry.atoms, &format!("{name}: "));
            } else {
                picture.members(entry.atom);
            }
        }
        picture
    }

    /// One box for all that lies between the window and the answer.
    fn fold_consumers(&mut self, top: usize) {
        let (all, inside) = (&self.outline.entries[0], &self.outline.entries[top]);
        if top > 0 {
            self.fold(CONSUMERS, all.cells - inside.cells, all.atoms - inside.atoms, "");
            self.link(Producer::Atom(inside.atom), CONSUMERS);
        }
    }

    fn fold(&mut self, id: Id, cells: u32, atoms: u32, prefix: &str) {
        let in_cells = cells == atoms && self.machine.strategy != Strategy::None;
        let text = format!("{prefix}{}", counted(atoms, if in_cells { "cell" } else { "atom" }));
        let atom = ShownAtom::plain(id, text);
        self.cells.push(Cell::new(id, CellState::Folded { cells: cells as usize }, vec![atom]));
    }

    /// Writes an atom between the operands that are merged into its cell.
    fn members(&mut self, atom: AtomId) {
        if !self.written.insert(Producer::Atom(atom)) {
            return;
        }
        let (machine, graph) = (self.machine, &self.machine.graph);
        let root = graph.cell_of(atom);
        let place = *self.places.entry(root).or_insert_with(|| {
            self.cells.push(Cell::new(machine.id(root), machine.cell_state(root), Vec::new()));
            self.cells.len() - 1
        });
        let operands = graph.heap.fields(graph[atom].arguments).iter().filter_map(|&term| graph.follow(term).as_link());
        let merged: Vec<_> = operands
            .filter(|&other| other != atom && graph.cell_of(other) == root && self.shown.contains_key(&other))
            .collect();
        let on_left = match merged[..] {
            [only] => usize::from(!graph[only].on_right),
            _ => merged.len().min(1),
        };
        merged[..on_left].iter().for_each(|&operand| grow(|| self.members(operand)));
        let text = self.writer.node(Producer::Atom(atom));
        let waits_for = self.waiting.remove(&atom).unwrap_or_default();
        let conjunction = self.conjunction(atom).filter(|_| waits_for.is_empty());
        self.cells[place].atoms.push(ShownAtom {
            id: machine.id(atom),
            text,
            waits_for,
            woken: self.woken.contains(&atom),
            conjunction,
        });
        self.inputs(atom);
        merged[on_left..].iter().for_each(|&operand| grow(|| self.members(operand)));
    }

    fn conjunction(&self, atom: AtomId) -> Option<Conjunction> {
        let (machine, graph) = (self.machine, &self.machine.graph);
        let operand = |side| match graph.follow(graph.argument(atom, side)) {
            Term::SUCCESS => Some(machine.fixed.code.shape_name(ShapeId::SUCCESS)),
            other => Some(self.writer.name(Producer::Atom(other.as_link()?))),
        };
        (graph[atom].head == Head::Builtin(Builtin::Conjoin)).then_some(())?;
        let (result, space) = (self.writer.name(Producer::Atom(atom)), if self.writer.is_source() { " " } else { "" });
        Some(Conjunction { result, operands: [operand(0)?, operand(1)?], space })
    }

    /// The links into the atom just written. Those from outside the window come from one box.
    fn inputs(&mut self, atom: AtomId) {
        let id = self.machine.id(atom);
        let linked = self.mentioned_links(id);
        let outline = self.outline;
        let mut hidden: Vec<&Entry> = Vec::new();
        for child in outline.children(self.shown[&atom]).map(|child| &outline.entries[child]) {
            if !self.shown.contains_key(&child.atom) {
                hidden.push(child);
            } else if !linked.contains(&Producer::Atom(child.atom)) {
                self.link(Producer::Atom(child.atom), id);
            }
        }
        if let Some(first) = hidden.first() {
            let fold = Id(id.0 | INPUTS_OF);
            self.fold(
                fold,
                hidden.iter().map(|entry| entry.cells).sum(),
                hidden.iter().map(|entry| entry.atoms).sum(),
                "",
            );
            let name = self.writer.name(Producer::Atom(first.atom)) + if hidden.len() > 1 { "…" } else { "" };
            self.links.push(Link {
                name,
                from: fold,
                to: id,
                on_right: self.machine.graph[first.atom].on_right,
                directed: true,
            });
        }
    }

    /// Links what the last text mentioned to `consumer`, and gives all that is linked, also through knots.
    fn mentioned_links(&mut self, consumer: Id) -> FxHashSet<Producer> {
        let mut linked = FxHashSet::default();
        let mut mentioned = std::mem::take(&mut self.writer.mentioned);
        mentioned.retain(|&node| linked.insert(node));
        for node in mentioned {
            match node {
                Producer::Atom(atom) if !self.shown.contains_key(&atom) => {}
                Producer::Atom(_) => self.link(node, consumer),
                Producer::Knot(_) if self.knots == 0 && !self.written.contains(&node) => {}
                Producer::Knot(_) => {
                    self.link(node, consumer);
                    if self.written.insert(node) {
                        self.knots -= 1;
                        let (id, text) = (self.id(node), self.writer.node(node));
                        self.cells.push(Cell::new(id, CellState::Bare, vec![ShownAtom::plain(id, text)]));
                        linked.extend(grow(|| self.mentioned_links(id)));
                    }
                }
            }
        }
        linked
    }

    fn link(&mut self, from: Producer, to: Id) {
        let on_right = matches!(from, Producer::Atom(atom) if self.machine.graph[atom].on_right);
        self.links.push(Link { name: self.writer.name(from), from: self.id(from), to, on_right, directed: true });
    }

    fn id(&self, node: Producer) -> Id {
        match node {
            Producer::Atom(atom) => self.machine.id(atom),
            Producer::Knot(block) => value_id(block),
        }
    }
}

/// The id of a value with a link of its own.
pub fn value_id(block: Block) -> Id {
    Id((block.0 as u64) << 32 | KNOT)
}

impl Machine {
    pub(in crate::machine) fn cell_state(&self, root: AtomId) -> CellState {
        match (self.strategy, self.graph[root].protection) {
            (Strategy::None, _) => CellState::Bare,
            (Strategy::Value, _) if !self.is_active_by_value(root) => CellState::Protected,
            (Strategy::Value, _) => CellState::Active { wrapped: true },
            (_, Protection::Idle | Protection::Resting) => CellState::Protected,
            (_, Protection::Held | Protection::Lifted) => CellState::Lifted,
            (_, Protection::Active | Protection::Merged) => CellState::Active { wrapped: false },
        }
    }
}
