//! Which links make the tree of cells, and which are left over.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Id, Link, Snapshot};

/// A spanning forest of the outermost cells, which it names by their index in the snapshot.
pub struct Forest<'a> {
    pub roots: Vec<usize>,
    /// For each cell, the cells that hang from it, and by which link.
    pub producers: Vec<Vec<(usize, &'a Link)>>,
    /// For each cell, whether it stands to the right of its root.
    pub on_right: Vec<bool>,
    /// Shared links, links that close a cycle, and links without a direction.
    pub other_links: Vec<&'a Link>,
    /// The outermost cell of each atom that lies directly in one.
    pub homes: FxHashMap<Id, usize>,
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
        let inputs = forest.sort_links(snapshot);
        let mut is_consumed = vec![false; size];
        inputs.iter().flatten().for_each(|&(producer, _)| is_consumed[producer] = true);
        let mut is_placed = vec![false; size];
        for root in (0..size).filter(|&cell| cell == 0 || !is_consumed[cell]).chain(0..size) {
            if !is_placed[root] {
                forest.grow(root, &inputs, &mut is_placed, two_sided);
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
    fn sort_links(&mut self, snapshot: &'a Snapshot) -> Vec<Vec<(usize, &'a Link)>> {
        let mut inputs = vec![Vec::new(); snapshot.cells.len()];
        let mut seen = FxHashSet::default();
        for link in &snapshot.links {
            match (self.homes.get(&link.from), self.homes.get(&link.to)) {
                (Some(&from), Some(&to)) if link.directed => {
                    if from != to && seen.insert((from, to)) {
                        inputs[to].push((from, link));
                    } else if link.from == link.to && seen.insert((from, to)) {
                        self.other_links.push(link);
                    }
                }
                _ => self.other_links.push(link),
            }
        }
        inputs
    }

    /// Breadth first, so that a shared cell hangs from the consumer nearest to the answer.
    fn grow(&mut self, root: usize, inputs: &[Vec<(usize, &'a Link)>], is_placed: &mut [bool], two_sided: bool) {
        self.roots.push(root);
        is_placed[root] = true;
        let mut queue = std::collections::VecDeque::from([root]);
        while let Some(cell) = queue.pop_front() {
            for &(producer, link) in &inputs[cell] {
                if std::mem::replace(&mut is_placed[producer], true) {
                    self.other_links.push(link);
                } else {
                    self.on_right[producer] =
                        if cell == root { two_sided && link.on_right } else { self.on_right[cell] };
                    self.producers[cell].push((producer, link));
                    queue.push_back(producer);
                }
            }
        }
    }
}
