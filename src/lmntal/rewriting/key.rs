//! A canonical form of a state: the same bytes exactly for states that differ only in the names of
//! links and the order of things.
//!
//! Ports are ordered, so numbering one atom numbers all that links lead to, and the membranes around
//! those. What is left falls into parts that are coded alone and sorted. Hashes only choose where to
//! start; where they tie, each start is tried and the least code wins.

use std::hash::BuildHasher;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lmntal::graph::{Graph, Held, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::label::{Functor, encode_bytes, encode_number};
use crate::stack::grow;

/// An atom, or a membrane counted on from the last atom.
type Node = u32;

/// How far the hashes look around a node.
const ROUNDS: usize = 2;
/// No atom of a state has this functor. A membrane's name follows it, or 0 after the last node.
const MARKER: u8 = Functor::CONNECTOR.0 as u8;

pub fn key(graph: &Graph) -> Vec<u8> {
    let (atoms, membranes) = graph.extent();
    let first_membrane = atoms as Node;
    let (numbers, colours, marks) =
        (vec![NONE; atoms + membranes], vec![0; atoms + membranes], vec![0; atoms + membranes]);
    let mut coder = Coder { graph, first_membrane, numbers, numbered: Vec::new(), colours, marks, mark: 0 };
    let membranes = graph.with_descendants(vec![ROOT]).into_iter().map(|membrane| first_membrane + membrane);
    let nodes: Vec<Node> = membranes.chain(graph.live_atoms()).collect();
    coder.colour(&nodes);
    coder.starting_from(&nodes[..1], &nodes).bytes
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Code {
    bytes: Vec<u8>,
    /// In the order coded.
    nodes: Vec<Node>,
}

struct Coder<'a> {
    graph: &'a Graph,
    first_membrane: Node,
    numbers: Vec<u32>,
    numbered: Vec<Node>,
    colours: Vec<u64>,
    marks: Vec<u64>,
    mark: u64,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    let mixed = FxBuildHasher.hash_one(value);
    (mixed ^ (mixed >> 29)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl<'a> Coder<'a> {
    fn as_membrane(&self, node: Node) -> Option<MembraneRef> {
        node.checked_sub(self.first_membrane)
    }

    fn parent(&self, node: Node) -> Option<Node> {
        let parent =
            self.as_membrane(node).map_or_else(|| self.graph.atom(node).membrane, |at| self.graph.membrane(at).parent);
        (parent != NONE).then(|| self.first_membrane + parent)
    }

    fn peers(&self, node: Node) -> &'a [Port] {
        if node < self.first_membrane { self.graph.peers(node) } else { &[] }
    }

    /// Membranes must come after their parents.
    fn colour(&mut self, nodes: &[Node]) {
        for &node in nodes {
            self.colours[node as usize] = match self.as_membrane(node) {
                Some(at) => {
                    let sets = self.graph.membrane(at).rules.iter().fold(0, |all, held| hash((all, held.set)));
                    hash((
                        self.graph.membrane(at).name,
                        sets,
                        self.parent(node).map(|parent| self.colours[parent as usize]),
                    ))
                }
                None => hash(self.graph.label(node)),
            };
        }
        let mut next = self.colours.clone();
        for _ in 0..ROUNDS {
            let colour = |node: Node| self.colours[node as usize];
            for &node in nodes {
                let own = hash((colour(node), self.parent(node).map(colour)));
                next[node as usize] =
                    self.peers(node).iter().fold(own, |all, peer| hash((all, colour(peer.atom), peer.index)));
                if let Some(parent) = self.parent(node) {
                    next[parent as usize] = next[parent as usize].wrapping_add(hash(colour(node)));
                }
            }
            std::mem::swap(&mut self.colours, &mut next);
        }
    }

    fn number(&mut self, node: Node) {
        if self.numbers[node as usize] == NONE {
            self.numbers[node as usize] = self.numbered.len() as u32;
            self.numbered.push(node);
        }
    }

    /// Codes `nodes`, numbering `firsts` first, and leaves them unnumbered again.
    fn starting_from(&mut self, firsts: &[Node], nodes: &[Node]) -> Code {
        let base = self.numbered.len();
        firsts.iter().for_each(|&node| self.number(node));
        let (mut bytes, mut at) = (Vec::new(), base);
        while let Some(&node) = self.numbered.get(at) {
            self.peers(node).iter().map(|peer| peer.atom).chain(self.parent(node)).for_each(|next| self.number(next));
            self.describe(node, &mut bytes);
            at += 1;
        }
        bytes.extend([MARKER, 0]);
        let mut parts: Vec<Code> = self.parts(nodes).iter().map(|part| grow(|| self.part(part))).collect();
        parts.sort_unstable();
        let mut code = Code { bytes, nodes: self.numbered.split_off(base) };
        code.nodes.iter().for_each(|&node| self.numbers[node as usize] = NONE);
        for part in parts {
            encode_bytes(&part.bytes, &mut code.bytes);
            code.nodes.extend(part.nodes);
        }
        code
    }

    fn describe(&self, node: Node, bytes: &mut Vec<u8>) {
        match self.as_membrane(node).map(|at| self.graph.membrane(at)) {
            None => self.graph.label(node).encode(bytes),
            Some(membrane) => {
                for number in [MARKER.into(), membrane.name.0, membrane.rules.len() as u32] {
                    encode_number(number.into(), bytes);
                }
                let history = |held: &'a Held| {
                    let mut records: Vec<&Vec<u8>> = held.history.iter().flat_map(|history| history.iter()).collect();
                    records.sort_unstable();
                    (held.set, records)
                };
                let mut sets: Vec<_> = membrane.rules.iter().map(history).collect();
                sets.sort_unstable();
                for (set, records) in sets {
                    encode_number(set.into(), bytes);
                    encode_number(records.len() as u64, bytes);
                    records.into_iter().for_each(|record| encode_bytes(record, bytes));
                }
            }
        }
        encode_number(self.parent(node).map_or(0, |parent| u64::from(self.numbers[parent as usize]) + 1), bytes);
        for peer in self.peers(node) {
            encode_number(self.numbers[peer.atom as usize].into(), bytes);
            encode_number(peer.index.into(), bytes);
        }
    }

    /// The unnumbered nodes, in groups that neither links nor membranes join.
    fn parts(&mut self, nodes: &[Node]) -> Vec<Vec<Node>> {
        self.mark += 1;
        let mut parts = Vec::new();
        for &first in nodes {
            let mut part = Vec::new();
            self.gather(first, &mut part);
            let mut at = 0;
            while let Some(&node) = part.get(at) {
                let (graph, offset) = (self.graph, self.first_membrane);
                let held = self
                    .as_membrane(node)
                    .into_iter()
                    .flat_map(|at| graph.atoms_in(at).chain(graph.children(at).map(|child| child + offset)));
                let around = self.peers(node).iter().map(|peer| peer.atom).chain(self.parent(node));
                around.chain(held).for_each(|next| self.gather(next, &mut part));
                at += 1;
            }
            parts.extend((!part.is_empty()).then_some(part));
        }
        parts
    }

    fn gather(&mut self, node: Node, part: &mut Vec<Node>) {
        if self.numbers[node as usize] == NONE
            && std::mem::replace(&mut self.marks[node as usize], self.mark) != self.mark
        {
            part.push(node);
        }
    }

    fn part(&mut self, nodes: &[Node]) -> Code {
        let look = |&node: &Node| {
            ((self.colours[node as usize], self.parent(node).map(|parent| self.numbers[parent as usize])), node)
        };
        let mut looks: Vec<_> = nodes.iter().map(look).collect();
        looks.sort_unstable();
        let classes = || looks.chunk_by(|one, other| one.0 == other.0);
        let singular: Vec<Node> = classes().filter(|class| class.len() == 1).map(|class| class[0].1).collect();
        if !singular.is_empty() {
            return self.starting_from(&singular, nodes);
        }
        let smallest = classes().min_by_key(|class| class.len()).unwrap_or_default();
        self.least(&smallest.iter().map(|look| look.1).collect::<Vec<_>>(), nodes)
    }

    /// Two starts with one code show a symmetry, and a start that it maps to a tried one is skipped.
    fn least(&mut self, starts: &[Node], nodes: &[Node]) -> Code {
        let positions: FxHashMap<Node, usize> = starts.iter().copied().zip(0..).collect();
        let mut alike = UnionFind::new(starts.len());
        let (mut best, mut tried) = (self.starting_from(&starts[..1], nodes), vec![0]);
        for at in 1..starts.len() {
            if tried.iter().any(|&earlier| alike.equiv(earlier, at)) {
                continue;
            }
            tried.push(at);
            let code = self.starting_from(&starts[at..=at], nodes);
            if code.bytes == best.bytes {
                let pairs = code
                    .nodes
                    .iter()
                    .zip(&best.nodes)
                    .filter_map(|(one, other)| positions.get(one).zip(positions.get(other)));
                pairs.for_each(|(&one, &other)| _ = alike.union(one, other));
            }
            best = best.min(code);
        }
        best
    }
}
