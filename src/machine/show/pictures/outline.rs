//! A spanning tree of the graph, from which a view picks the part around its focus.

use std::cell::Cell;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::store::graph::{Graph, Protection};
use crate::machine::store::term::{AtomId, Block, Term, View};
use crate::machine::{Machine, answer_atom};

/// The entries for which memory is kept from one outline to the next.
const MOST_SPARE: usize = 1 << 20;

/// The constructors at which cyclic values are cut open, each with its number.
pub type Knots = FxHashMap<Block, usize>;

/// Something that a picture gives a link to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Producer {
    Atom(AtomId),
    Knot(Block),
}

pub struct Entry {
    pub atom: AtomId,
    /// The position of the consumer through which it was found. The root has its own.
    parent: u32,
    /// How many atoms its subtree has, and how many of them are the root of a cell.
    pub atoms: u32,
    pub cells: u32,
}

/// Each atom comes before its inputs, and those from left to right.
pub struct Outline {
    pub entries: Vec<Entry>,
    pub knots: Knots,
}

// The memory of the last outline. For a large graph, fresh pages would cost a third of the time.
thread_local!(static SPARE: Cell<Vec<Entry>> = const { Cell::new(Vec::new()) });

impl Drop for Outline {
    fn drop(&mut self) {
        self.entries.clear();
        self.entries.shrink_to(MOST_SPARE);
        SPARE.set(std::mem::take(&mut self.entries));
    }
}

enum Visit {
    Enter(Term),
    Leave(Block),
}

/// Finds the links beneath constructors, and the cycles among those.
#[derive(Default)]
struct DataSearch {
    /// For each shared constructor, whether the search is still inside it.
    open: FxHashMap<Block, bool>,
    visits: Vec<Visit>,
    knots: Knots,
}

impl DataSearch {
    /// Adds the inputs that are not yet `found` to `todo`, the leftmost on top.
    #[inline(never)]
    fn push_inputs(
        &mut self,
        graph: &Graph,
        arguments: &[Term],
        parent: u32,
        found: &mut [bool],
        todo: &mut Vec<(AtomId, u32)>,
    ) {
        let older = todo.len();
        let mut add = |input: AtomId| {
            if !std::mem::replace(&mut found[input.index()], true) {
                todo.push((input, parent));
            }
        };
        for &term in arguments.iter().filter(|term| term.is_counted()) {
            match graph.follow(term).as_link() {
                Some(input) => add(input),
                None => self.links(graph, term, &mut add),
            }
        }
        todo[older..].reverse();
    }

    fn links(&mut self, graph: &Graph, term: Term, mut found: impl FnMut(AtomId)) {
        self.visits.push(Visit::Enter(term));
        while let Some(visit) = self.visits.pop() {
            match visit {
                Visit::Leave(block) => drop(self.open.insert(block, false)),
                Visit::Enter(term) => match graph.follow(term).view() {
                    View::Link(atom) => found(atom),
                    // A reference has a link of its own, like the cut in a cycle.
                    View::Data(block) if graph.is_reference(Term::data(block)) => {
                        let number = self.knots.len() + 1;
                        self.knots.entry(block).or_insert(number);
                        self.enter(graph, block, true);
                    }
                    View::Data(block) if graph.heap.beneath(block).has_work() || graph.may_hold_reference(block) => {
                        self.enter(graph, block, term.is_indirect() || graph.heap.users(block) > 1);
                    }
                    _ => {}
                },
            }
        }
    }

    fn enter(&mut self, graph: &Graph, block: Block, is_shared: bool) {
        if is_shared {
            if let Some(&is_inside) = self.open.get(&block) {
                let number = self.knots.len() + 1;
                if is_inside {
                    self.knots.entry(block).or_insert(number);
                }
                return;
            }
            self.open.insert(block, true);
            self.visits.push(Visit::Leave(block));
        }
        let fields = graph.heap.fields(block).iter().rev();
        self.visits.extend(fields.filter(|term| term.is_counted()).map(|&term| Visit::Enter(term)));
    }
}

impl Outline {
    pub fn of(machine: &Machine) -> Outline {
        let graph = &machine.graph;
        let mut entries = SPARE.take();
        entries.reserve(graph.atoms.len());
        let mut found = vec![false; graph.atoms.len()];
        let mut data = DataSearch::default();
        let root = machine.root().unwrap_or(answer_atom());
        found[root.index()] = true;
        let (mut next, mut todo) = (Some((root, 0)), Vec::new());
        while let Some((atom, parent)) = next.or_else(|| todo.pop()) {
            let (node, position) = (&graph[atom], entries.len() as u32);
            entries.push(Entry { atom, parent, atoms: 1, cells: u32::from(node.protection != Protection::Merged) });
            let arguments = graph.heap.fields(node.arguments);
            let mut counted = arguments.iter().filter(|term| term.is_counted());
            next = match (counted.next(), counted.next()) {
                (None, _) => None,
                // A large graph is mostly chains. Keeping those out of `todo` halves the time.
                (Some(&only), None) if let Some(input) = graph.follow(only).as_link() => {
                    (!std::mem::replace(&mut found[input.index()], true)).then_some((input, position))
                }
                _ => {
                    data.push_inputs(graph, arguments, position, &mut found, &mut todo);
                    None
                }
            };
        }
        for position in (1..entries.len()).rev() {
            let Entry { parent, atoms, cells, .. } = entries[position];
            entries[parent as usize].atoms += atoms;
            entries[parent as usize].cells += cells;
        }
        Outline { entries, knots: data.knots }
    }

    /// The position just past the subtree at `position`.
    fn end(&self, position: usize) -> usize {
        position + self.entries[position].atoms as usize
    }

    pub fn position(&self, atom: AtomId) -> Option<usize> {
        self.entries.iter().position(|entry| entry.atom == atom)
    }

    pub fn children(&self, position: usize) -> impl Iterator<Item = usize> + '_ {
        let end = self.end(position);
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(position + 1), move |&child| within(self.end(child)))
    }

    /// The positions of the `most` atoms nearest to `focus`, in order. Nothing below a `closed` one is
    /// among them.
    pub fn around(&self, focus: usize, most: usize, closed: &FxHashSet<usize>) -> Vec<usize> {
        if most >= self.entries.len() && closed.is_empty() {
            return (0..self.entries.len()).collect();
        }
        let encloses = |&&outer: &&usize| (outer..self.end(outer)).contains(&focus);
        let focus = closed.iter().filter(encloses).min().map_or(focus, |&outer| outer);
        let mut chosen = FxHashSet::from_iter([focus]);
        let mut todo = VecDeque::from([focus]);
        while let Some(position) = todo.pop_front() {
            let children = self.children(position).filter(|_| !closed.contains(&position));
            for neighbour in [self.entries[position].parent as usize].into_iter().chain(children) {
                if chosen.len() >= most {
                    break;
                }
                todo.extend(chosen.insert(neighbour).then_some(neighbour));
            }
        }
        let mut chosen: Vec<_> = chosen.into_iter().collect();
        chosen.sort_unstable();
        chosen
    }
}
