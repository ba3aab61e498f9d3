//! Which links make the tree of cells, and which are left over.

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::all_cells;
use crate::engine::{CellState, Id, Link, Snapshot};

/// A spanning forest of the outermost cells, which it names by their index in the snapshot.
pub struct Forest<'a> {
    pub roots: Vec<usize>,
    /// For each cell, the cells that hang from it, and by which link.
    pub producers: Vec<Vec<(usize, &'a Link)>>,
    /// For each cell, whether it stands to the right of its root.
    pub on_right: Vec<bool>,
    /// Shared links, links that close a cycle, and links without a direction.
    pub other_links: Vec<Ends>,
    /// The outermost cell of each atom that lies directly in one.
    pub homes: FxHashMap<Id, usize>,
}

/// The cells or atoms that a wire joins. Both lie directly in the same membrane, or in none, so the
/// wire need cross no box.
#[derive(Clone, Copy)]
pub struct Ends {
    pub from: Id,
    pub to: Id,
    pub directed: bool,
}

impl<'a> Forest<'a> {
    pub fn new(snapshot: &'a Snapshot, two_sided: bool) -> Self {
        let size = snapshot.cells.len();
        let cells = snapshot.cells.iter().enumerate();
        let homes = cells.flat_map(|(index, cell)| cell.atoms.iter().map(move |atom| (atom.id, index))).collect();
        let mut forest = Forest {
            roots: Vec::new(),
            producers: vec![Vec::new(); size],
            on_right: vec![false; size],
            other_links: Vec::new(),
            homes,
        };
        let inputs = forest.arrows(snapshot);
        forest.other_links.extend(undirected_links(snapshot));
        let mut is_consumed = vec![false; size];
        inputs.iter().flatten().for_each(|&(producer, _)| is_consumed[producer] = true);
        let mut is_placed = vec![false; size];
        for root in (0..size).filter(|&cell| cell == 0 || !is_consumed[cell]).chain(0..size) {
            if !is_placed[root] {
                forest.grow(snapshot, root, &inputs, &mut is_placed, two_sided);
            }
        }
        forest
    }

    pub fn has_branches(&self) -> bool {
        self.roots.len() < self.producers.len()
    }

    /// The cells in the paper's order, from left to right.
    pub fn in_order(&self) -> Vec<usize> {
        let mut order = Vec::new();
        let mut pending: Vec<_> = self.roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((cell, is_opened)) = pending.pop() {
            if is_opened {
                order.push(cell);
                continue;
            }
            let producers = self.producers[cell].iter().rev().map(|&(producer, _)| (producer, false));
            pending.extend(producers.clone().filter(|&(producer, _)| self.on_right[producer]));
            pending.push((cell, true));
            pending.extend(producers.filter(|&(producer, _)| !self.on_right[producer]));
        }
        order
    }

    /// The arrows into each cell, one for each producing cell. As in the paper, a link between two
    /// atoms of one cell shows by its name alone.
    fn arrows(&self, snapshot: &'a Snapshot) -> Vec<Vec<(usize, &'a Link)>> {
        let mut inputs = vec![Vec::new(); snapshot.cells.len()];
        let mut seen = FxHashSet::default();
        for link in snapshot.links.iter().filter(|link| link.directed) {
            if let (Some(&from), Some(&to)) = (self.homes.get(&link.from), self.homes.get(&link.to))
                && (from != to || link.from == link.to)
                && seen.insert((from, to))
            {
                inputs[to].push((from, link));
            }
        }
        inputs
    }

    /// A shared cell hangs from its consumer farthest from the root, so that its other arrows point the
    /// same way as the tree's.
    fn grow(
        &mut self,
        snapshot: &Snapshot,
        root: usize,
        inputs: &[Vec<(usize, &'a Link)>],
        is_placed: &mut [bool],
        two_sided: bool,
    ) {
        self.roots.push(root);
        let cells = consumers_first(root, inputs, is_placed);
        let ranks: FxHashMap<_, _> = cells.iter().enumerate().map(|(rank, &cell)| (cell, rank)).collect();
        // For each rank, its depth and the cell that it hangs from.
        let mut places = vec![(0, None); cells.len()];
        for (rank, &cell) in cells.iter().enumerate() {
            let depth = places[rank].0 + 1;
            for &later in inputs[cell].iter().filter_map(|input| ranks.get(&input.0)).filter(|&&other| other > rank) {
                if depth > places[later].0 {
                    places[later] = (depth, Some(cell));
                }
            }
        }
        for &cell in &cells {
            for &(producer, link) in &inputs[cell] {
                if ranks.get(&producer).is_some_and(|&rank| places[rank].1 == Some(cell)) {
                    self.on_right[producer] =
                        if cell == root { two_sided && link.on_right } else { self.on_right[cell] };
                    self.producers[cell].push((producer, link));
                } else {
                    let [from, to] = [producer, cell].map(|index| snapshot.cells[index].id);
                    self.other_links.push(Ends { from, to, directed: true });
                }
            }
        }
    }
}

/// One wire for all links between two neighbours, however deep in them the atoms lie.
fn undirected_links(snapshot: &Snapshot) -> Vec<Ends> {
    let mut parents = FxHashMap::default();
    for cell in all_cells(snapshot).filter(|cell| cell.state != CellState::Bare) {
        let members = cell.atoms.iter().map(|atom| atom.id).chain(cell.cells.iter().map(|inner| inner.id));
        parents.extend(members.filter(|&member| member != cell.id).map(|member| (member, cell.id)));
    }
    let inwards = |atom| {
        let outwards: Vec<_> = std::iter::successors(Some(atom), |member| parents.get(member).copied()).collect();
        outwards.into_iter().rev()
    };
    let mut seen = FxHashSet::default();
    let links = snapshot.links.iter().filter(|link| !link.directed);
    let ends = links.map(|link| {
        inwards(link.from).zip(inwards(link.to)).find(|(from, to)| from != to).unwrap_or((link.from, link.to))
    });
    let distinct = ends.filter(|&(from, to)| seen.insert((from.min(to), from.max(to))));
    distinct.map(|(from, to)| Ends { from, to, directed: false }).collect()
}

/// The cells behind `root` that were not yet placed. But for cycles, each comes after its consumers.
fn consumers_first(root: usize, inputs: &[Vec<(usize, &Link)>], is_placed: &mut [bool]) -> Vec<usize> {
    let mut finished = Vec::new();
    let mut path = vec![(root, inputs[root].iter())];
    is_placed[root] = true;
    while let Some((cell, rest)) = path.last_mut() {
        if let Some(&(producer, _)) = rest.find(|input| !is_placed[input.0]) {
            is_placed[producer] = true;
            path.push((producer, inputs[producer].iter()));
        } else {
            finished.push(*cell);
            path.pop();
        }
    }
    finished.reverse();
    finished
}
