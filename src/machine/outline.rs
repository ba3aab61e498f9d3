//! A spanning tree of the graph, from which a view picks the part around its focus.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::State;
use super::term::{AtomId, Block, Term, View};
use super::{Machine, answer_atom};

/// The constructors at which cyclic values are cut open, each with its number.
pub type Knots = FxHashMap<Block, usize>;

/// Something that a picture gives a link to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Atom(AtomId),
    Knot(Block),
}

pub struct Entry {
    pub atom: AtomId,
    /// The position of the consumer through which it was found. The root has its own.
    pub parent: usize,
    /// How many atoms its subtree has, and how many of them are the root of a cell.
    pub atoms: usize,
    pub cells: usize,
}

/// Each atom comes before its inputs, and those from left to right.
pub struct Outline {
    pub entries: Vec<Entry>,
    pub knots: Knots,
}

enum Visit {
    Enter(Term),
    Leave(Block),
}

impl Outline {
    pub fn of(machine: &Machine) -> Outline {
        let graph = &machine.graph;
        let mut outline = Outline { entries: Vec::with_capacity(graph.atoms.node_count()), knots: Knots::default() };
        let mut found = vec![false; graph.atoms.capacity().0];
        let (mut open, mut visits, mut inputs) = (FxHashMap::default(), Vec::new(), Vec::new());
        let root = machine.root().unwrap_or(answer_atom());
        found[root.index()] = true;
        let mut todo = vec![(root, 0)];
        while let Some((atom, parent)) = todo.pop() {
            let position = outline.entries.len();
            outline.entries.push(Entry {
                atom,
                parent,
                atoms: 1,
                cells: usize::from(graph[atom].state != State::Merged),
            });
            visits.extend(
                graph
                    .heap
                    .fields(graph[atom].arguments)
                    .iter()
                    .rev()
                    .filter(|term| term.is_counted())
                    .map(|&term| Visit::Enter(term)),
            );
            while let Some(visit) = visits.pop() {
                match visit {
                    Visit::Leave(block) => drop(open.insert(block, false)),
                    Visit::Enter(term) => outline.enter(machine, term, &mut open, &mut visits, &mut inputs),
                }
            }
            inputs.retain(|input: &AtomId| !std::mem::replace(&mut found[input.index()], true));
            todo.extend(inputs.drain(..).rev().map(|input| (input, position)));
        }
        for position in (1..outline.entries.len()).rev() {
            let Entry { parent, atoms, cells, .. } = outline.entries[position];
            outline.entries[parent].atoms += atoms;
            outline.entries[parent].cells += cells;
        }
        outline
    }

    /// `open` tells of each shared constructor whether the walk is still inside it.
    fn enter(
        &mut self,
        machine: &Machine,
        term: Term,
        open: &mut FxHashMap<Block, bool>,
        visits: &mut Vec<Visit>,
        inputs: &mut Vec<AtomId>,
    ) {
        let graph = &machine.graph;
        match graph.follow(term).view() {
            View::Link(atom) => inputs.push(atom),
            View::Data(block) if graph.heap.beneath(block).has_work() => {
                if term.is_indirect() || graph.heap.users(block) > 1 {
                    if let Some(&is_inside) = open.get(&block) {
                        let number = self.knots.len() + 1;
                        if is_inside {
                            self.knots.entry(block).or_insert(number);
                        }
                        return;
                    }
                    open.insert(block, true);
                    visits.push(Visit::Leave(block));
                }
                visits.extend(
                    graph
                        .heap
                        .fields(block)
                        .iter()
                        .rev()
                        .filter(|term| term.is_counted())
                        .map(|&term| Visit::Enter(term)),
                );
            }
            _ => {}
        }
    }

    pub fn position(&self, atom: AtomId) -> Option<usize> {
        self.entries.iter().position(|entry| entry.atom == atom)
    }

    pub fn children(&self, position: usize) -> impl Iterator<Item = usize> + '_ {
        let end = position + self.entries[position].atoms;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(position + 1), move |&child| within(child + self.entries[child].atoms))
    }

    /// The positions of the `most` atoms nearest to `focus`, in order. Nothing below a `closed` one is
    /// among them.
    pub fn around(&self, focus: usize, most: usize, closed: &FxHashSet<usize>) -> Vec<usize> {
        if most >= self.entries.len() && closed.is_empty() {
            return (0..self.entries.len()).collect();
        }
        let encloses = |&&outer: &&usize| (outer..outer + self.entries[outer].atoms).contains(&focus);
        let focus = closed.iter().filter(encloses).min().map_or(focus, |&outer| outer);
        let mut chosen = FxHashSet::from_iter([focus]);
        let mut todo = VecDeque::from([focus]);
        while let Some(position) = todo.pop_front() {
            let children = self.children(position).filter(|_| !closed.contains(&position));
            for neighbour in [self.entries[position].parent].into_iter().chain(children) {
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
