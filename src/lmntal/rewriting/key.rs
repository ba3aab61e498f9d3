//! A canonical form of a state: the same bytes exactly for states that differ only in the names of
//! links and the order of things.
//!
//! Ports are ordered, so numbering one atom numbers all that links lead to, and the membranes and
//! hyperlinks of those. What is left falls into parts that are coded alone and sorted. Hashes only choose where to
//! start; where they tie, each start is tried and the least code wins.

use std::hash::BuildHasher;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::lmntal::graph::{Graph, Held, Hyperlink, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::label::{Functor, encode_bytes, encode_number};
use crate::stack::grow;

/// An atom, a membrane counted on from the last atom, or a hyperlink counted on from the last membrane.
type Node = u32;

/// How far the hashes look around a node.
const ROUNDS: usize = 2;
/// No atom of a state has this functor. A membrane's name follows it, or 1 for a hyperlink, or 0 after the last node.
const MARKER: u8 = Functor::CONNECTOR.0 as u8;

pub fn key(graph: &Graph) -> Vec<u8> {
    let (atoms, membranes) = graph.extent();
    let (first_membrane, first_hyperlink) = (atoms as Node, (atoms + membranes) as Node);
    let all = atoms + membranes + graph.hyperlinks().len();
    let (numbers, colours, marks) = (vec![NONE; all], vec![0; all], vec![0; all]);
    let mut coder =
        Coder { graph, first_membrane, first_hyperlink, numbers, numbered: Vec::new(), colours, marks, mark: 0 };
    let membranes = graph.with_descendants(vec![ROOT]).into_iter().map(|membrane| first_membrane + membrane);
    let hyperlinks = (first_hyperlink..).zip(graph.hyperlinks()).filter(|(_, hyperlink)| !hyperlink.ends.is_empty());
    let nodes: Vec<Node> = membranes.chain(hyperlinks.map(|(node, _)| node)).chain(graph.live_atoms()).collect();
    coder.colour(&nodes);
    let mut bytes = coder.starting_from(&nodes[..1], &nodes).bytes;
    describe_rules(&graph.system_rules, &mut bytes);
    bytes
}

fn describe_rules(rules: &[Held], bytes: &mut Vec<u8>) {
    fn history(held: &Held) -> (u32, Vec<&Vec<u8>>) {
        let mut records: Vec<&Vec<u8>> = held.history.iter().flat_map(|history| history.iter()).collect();
        records.sort_unstable();
        (held.set, records)
    }
    let mut sets: SmallVec<[_; 2]> = rules.iter().map(history).collect();
    sets.sort_unstable();
    encode_number(sets.len() as u64, bytes);
    for (set, records) in sets {
        encode_number(set.into(), bytes);
        encode_number(records.len() as u64, bytes);
        records.into_iter().for_each(|record| encode_bytes(record, bytes));
    }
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
    first_hyperlink: Node,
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
        node.checked_sub(self.first_membrane).filter(|_| node < self.first_hyperlink)
    }

    fn as_hyperlink(&self, node: Node) -> Option<&'a Hyperlink> {
        Some(&self.graph.hyperlinks()[node.checked_sub(self.first_hyperlink)? as usize])
    }

    fn parent(&self, node: Node) -> Option<Node> {
        let parent = if node < self.first_membrane {
            self.graph.atom(node).membrane
        } else {
            self.graph.membrane(self.as_membrane(node)?).parent
        };
        (parent != NONE).then(|| self.first_membrane + parent)
    }

    /// The hyperlink that a node is an end of.
    fn hub(&self, node: Node) -> Option<Node> {
        Some(self.first_hyperlink + self.graph.hyperlink_of(Some(node).filter(|&node| node < self.first_membrane)?)?)
    }

    /// All that a node leads to in a fixed order.
    fn around(&self, node: Node) -> impl Iterator<Item = Node> + use<'a> {
        self.peers(node).iter().map(|peer| peer.atom).chain(self.parent(node)).chain(self.hub(node))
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
                None if let Some(hyperlink) = self.as_hyperlink(node) => hash(&hyperlink.attribute),
                None if self.hub(node).is_some() => 1,
                None => hash(self.graph.label(node)),
            };
        }
        let mut next = self.colours.clone();
        for _ in 0..ROUNDS {
            let colour = |node: Node| self.colours[node as usize];
            for &node in nodes {
                let own = hash((colour(node), self.hub(node).or(self.parent(node)).map(colour)));
                next[node as usize] =
                    self.peers(node).iter().fold(own, |all, peer| hash((all, colour(peer.atom), peer.index)));
                for holder in self.parent(node).into_iter().chain(self.hub(node)) {
                    next[holder as usize] = next[holder as usize].wrapping_add(hash(next[node as usize]));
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
            self.around(node).for_each(|next| self.number(next));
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
            None if let Some(hyperlink) = self.as_hyperlink(node) => {
                bytes.extend([MARKER, 1, u8::from(hyperlink.attribute.is_some())]);
                hyperlink.attribute.iter().for_each(|attribute| attribute.encode(bytes));
                encode_number(if hyperlink.is_recorded { hyperlink.id.0 } else { 0 }, bytes);
            }
            None => self.graph.label(node).encode(bytes),
            Some(membrane) => {
                bytes.push(MARKER);
                encode_number(membrane.name.0.into(), bytes);
                describe_rules(&membrane.rules, bytes);
            }
        }
        self.hub(node).into_iter().for_each(|hub| encode_number(self.numbers[hub as usize].into(), bytes));
        encode_number(self.parent(node).map_or(0, |parent| u64::from(self.numbers[parent as usize]) + 1), bytes);
        for peer in self.peers(node) {
            encode_number(self.numbers[peer.atom as usize].into(), bytes);
            encode_number(peer.index.into(), bytes);
        }
    }

    /// The unnumbered nodes, in groups that no link, membrane or hyperlink joins.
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
                let ends = self.as_hyperlink(node).into_iter().flat_map(|hyperlink| hyperlink.ends.iter().copied());
                self.around(node).chain(held).chain(ends).for_each(|next| self.gather(next, &mut part));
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
            let number = |holder: Node| self.numbers[holder as usize];
            ((self.colours[node as usize], self.parent(node).map(number), self.hub(node).map(number)), node)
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
