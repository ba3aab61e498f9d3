//! A canonical form of a state: the same bytes exactly for states that differ only in the names of
//! links and the order of things.
//!
//! Ports are ordered, so numbering one atom numbers all that links lead to, and the membranes and
//! hyperlinks of those. What is left falls into parts that are coded alone and sorted. Hashes only
//! choose where to start; where they tie, each start is tried and the least code wins.

use std::hash::BuildHasher;
use std::ops::Range;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::lmntal::graph::{Graph, Held, Hyperlink, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::label::{Functor, encode_bytes, encode_number};
use crate::stack::grow;

/// An atom, a membrane counted on from the last atom, or a hyperlink counted on from the last membrane.
type Node = u32;

/// How far the fine hashes look around a node.
const ROUNDS: usize = 2;
/// No atom of a state has this functor. A membrane's name follows it, or 1 for a hyperlink, or 0 after the last node.
const MARKER: u8 = Functor::CONNECTOR.0 as u8;

pub fn key(graph: &Graph) -> Vec<u8> {
    let mut coder = Coder::new(graph);
    coder.number(coder.first_membrane + ROOT);
    coder.code_from(0, 0..coder.pool.len());
    describe_rules(&graph.system_rules, &mut coder.bytes);
    coder.bytes
}

#[derive(Clone, Copy)]
struct Facts {
    /// Its membrane, the hyperlink that it is an end of, and its number in the code; each may be `NONE`.
    parent: Node,
    hub: Node,
    number: u32,
    /// The last search for parts that met it.
    mark: u32,
    /// A hash of the node alone.
    colour: u64,
}

/// This runs for each transition of `explore`, so its lists are stacks that all parts share.
struct Coder<'a> {
    graph: &'a Graph,
    first_membrane: Node,
    first_hyperlink: Node,
    facts: Vec<Facts>,
    /// Hashes that take in each node's surroundings. They are made when the plain ones first tie.
    fine_colours: Vec<u64>,
    /// All nodes, and then those of the parts in hand.
    pool: Vec<Node>,
    count: usize,
    numbered: Vec<Node>,
    mark: u32,
    /// The code so far, and its nodes in the order coded.
    bytes: Vec<u8>,
    coded: Vec<Node>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    let mixed = FxBuildHasher.hash_one(value);
    (mixed ^ (mixed >> 29)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl<'a> Coder<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (atoms, membranes) = graph.extent();
        let (first_membrane, first_hyperlink) = (atoms as Node, (atoms + membranes) as Node);
        let blank = Facts { parent: NONE, hub: NONE, number: NONE, mark: 0, colour: 0 };
        let mut facts = vec![blank; atoms + membranes + graph.hyperlinks().len()];
        let mut pool = Vec::with_capacity(3 * facts.len());
        let node_of = |membrane: MembraneRef| if membrane == NONE { NONE } else { first_membrane + membrane };
        for place in graph.with_descendants(vec![ROOT]) {
            let (membrane, parent) = (graph.membrane(place), node_of(graph.membrane(place).parent));
            let sets = membrane.rules.iter().fold(0, |all, held| hash((all, held.set)));
            let colour = hash((membrane.name, sets, facts.get(parent as usize).map(|parent| parent.colour)));
            facts[node_of(place) as usize] = Facts { parent, colour, ..blank };
            pool.push(node_of(place));
        }
        for (node, hyperlink) in (first_hyperlink..).zip(graph.hyperlinks()).filter(|each| !each.1.ends.is_empty()) {
            facts[node as usize].colour = hash(&hyperlink.attribute);
            pool.push(node);
        }
        for node in graph.live_atoms() {
            let atom = graph.atom(node);
            let (hub, colour) = match atom.functor {
                Functor::HYPERLINK => (first_hyperlink + atom.value as u32, 1),
                Functor::BIG | Functor::TEXT => (NONE, hash(graph.label(node))),
                functor => (NONE, hash((functor, if functor.is_data() { atom.value } else { 0 }))),
            };
            facts[node as usize] = Facts { parent: node_of(atom.membrane), hub, colour, ..blank };
            pool.push(node);
        }
        let count = pool.len();
        let (numbered, coded, bytes) =
            (Vec::with_capacity(count), Vec::with_capacity(2 * count), Vec::with_capacity(16 * count));
        Coder {
            graph,
            first_membrane,
            first_hyperlink,
            facts,
            fine_colours: Vec::new(),
            pool,
            count,
            numbered,
            mark: 0,
            bytes,
            coded,
        }
    }

    fn as_hyperlink(&self, node: Node) -> Option<&'a Hyperlink> {
        Some(&self.graph.hyperlinks()[node.checked_sub(self.first_hyperlink)? as usize])
    }

    fn peers(&self, node: Node) -> &'a [Port] {
        if node < self.first_membrane { self.graph.peers(node) } else { &[] }
    }

    fn number_of(&self, node: Node) -> u32 {
        self.facts.get(node as usize).map_or(NONE, |facts| facts.number)
    }

    fn refine_colours(&mut self) {
        let mut colours: Vec<u64> = self.facts.iter().map(|facts| facts.colour).collect();
        let mut next = colours.clone();
        for _ in 0..ROUNDS {
            let colour = |node: Node| colours.get(node as usize).copied().unwrap_or(0);
            // The pool has what holds a node before that node.
            for &node in &self.pool[..self.count] {
                let Facts { parent, hub, .. } = self.facts[node as usize];
                let own = hash((colour(node), colour(parent), colour(hub)));
                let own = self.peers(node).iter().fold(own, |all, peer| hash((all, colour(peer.atom), peer.index)));
                next[node as usize] = own;
                for holder in [parent, hub].into_iter().filter(|&holder| holder != NONE) {
                    next[holder as usize] = next[holder as usize].wrapping_add(own);
                }
            }
            std::mem::swap(&mut colours, &mut next);
        }
        self.fine_colours = colours;
    }

    /// Gives the node the next number, unless it has one. `NONE` keeps its own.
    #[inline]
    fn number(&mut self, node: Node) -> u32 {
        let Some(facts) = self.facts.get_mut(node as usize) else { return NONE };
        if facts.number == NONE {
            facts.number = self.numbered.len() as u32;
            self.numbered.push(node);
        }
        facts.number
    }

    /// Codes a part of the pool whose first nodes are numbered from `base` on, and leaves it unnumbered again.
    fn code_from(&mut self, base: usize, part: Range<usize>) {
        let mut at = base;
        while let Some(&node) = self.numbered.get(at) {
            self.describe(node);
            at += 1;
        }
        self.bytes.extend([MARKER, 0]);
        self.coded.extend_from_slice(&self.numbered[base..]);
        if at - base == part.len() {
            self.bytes.push(0);
        } else {
            grow(|| self.code_rest(part));
        }
        self.numbered.drain(base..).for_each(|node| self.facts[node as usize].number = NONE);
    }

    /// Also numbers all that the node leads to.
    fn describe(&mut self, node: Node) {
        let Facts { parent, hub, .. } = self.facts[node as usize];
        if node < self.first_membrane {
            self.graph.label(node).encode(&mut self.bytes);
        } else if let Some(hyperlink) = self.as_hyperlink(node) {
            self.bytes.extend([MARKER, 1, u8::from(hyperlink.attribute.is_some())]);
            hyperlink.attribute.iter().for_each(|attribute| attribute.encode(&mut self.bytes));
            encode_number(if hyperlink.is_recorded { hyperlink.id.0 } else { 0 }, &mut self.bytes);
        } else {
            let membrane = self.graph.membrane(node - self.first_membrane);
            self.bytes.push(MARKER);
            encode_number(membrane.name.0.into(), &mut self.bytes);
            describe_rules(&membrane.rules, &mut self.bytes);
        }
        for peer in self.peers(node) {
            encode_number(self.number(peer.atom).into(), &mut self.bytes);
            encode_number(peer.index.into(), &mut self.bytes);
        }
        encode_number(self.number(parent).wrapping_add(1).into(), &mut self.bytes);
        if hub != NONE {
            encode_number(self.number(hub).into(), &mut self.bytes);
        }
    }

    /// Codes the unnumbered nodes in groups that no link, membrane or hyperlink joins, and sorts those.
    fn code_rest(&mut self, nodes: Range<usize>) {
        let first_part = self.pool.len();
        let mut ends: SmallVec<[usize; 32]> = SmallVec::new();
        self.mark += 1;
        for at in nodes {
            let start = self.pool.len();
            self.gather(self.pool[at]);
            if self.pool.len() > start {
                self.gather_around(start);
                ends.push(self.pool.len());
            }
        }
        encode_number(ends.len() as u64, &mut self.bytes);
        let (first_byte, first_coded, mut start) = (self.bytes.len(), self.coded.len(), first_part);
        let mut codes: SmallVec<[_; 32]> = SmallVec::new();
        for end in ends {
            let (byte, coded) = (self.bytes.len(), self.coded.len());
            self.code_part(std::mem::replace(&mut start, end)..end);
            codes.push((byte..self.bytes.len(), coded..self.coded.len()));
        }
        self.pool.truncate(first_part);
        if codes.len() > 1 {
            codes.sort_unstable_by(|one, other| self.bytes[one.0.clone()].cmp(&self.bytes[other.0.clone()]));
            let unsorted = (first_byte..self.bytes.len(), first_coded..self.coded.len());
            for (bytes, coded) in codes {
                self.bytes.extend_from_within(bytes);
                self.coded.extend_from_within(coded);
            }
            self.bytes.drain(unsorted.0);
            self.coded.drain(unsorted.1);
        }
    }

    #[inline]
    fn gather(&mut self, node: Node) {
        if let Some(facts) = self.facts.get_mut(node as usize)
            && facts.number == NONE
            && std::mem::replace(&mut facts.mark, self.mark) != self.mark
        {
            self.pool.push(node);
        }
    }

    /// Adds all that is joined to the nodes of the pool from `at` on.
    fn gather_around(&mut self, mut at: usize) {
        while let Some(&node) = self.pool.get(at) {
            let Facts { parent, hub, .. } = self.facts[node as usize];
            self.gather(parent);
            if node < self.first_membrane {
                self.gather(hub);
                self.graph.peers(node).iter().for_each(|peer| self.gather(peer.atom));
            } else if let Some(hyperlink) = self.as_hyperlink(node) {
                hyperlink.ends.iter().for_each(|&end| self.gather(end));
            } else {
                let (graph, membrane) = (self.graph, node - self.first_membrane);
                graph.atoms_in(membrane).for_each(|atom| self.gather(atom));
                graph.children(membrane).for_each(|child| self.gather(self.first_membrane + child));
            }
            at += 1;
        }
    }

    /// Starts from the nodes that look like no other, or else from each of the fewest that look alike.
    fn code_part(&mut self, part: Range<usize>) {
        let (base, mut looks) = (self.numbered.len(), SmallVec::<[(u64, Node); 16]>::new());
        for is_fine in [false, true] {
            if is_fine && self.fine_colours.is_empty() {
                self.refine_colours();
            }
            looks.clear();
            for &node in &self.pool[part.clone()] {
                let Facts { parent, hub, colour, .. } = self.facts[node as usize];
                let colour = if is_fine { self.fine_colours[node as usize] } else { colour };
                looks.push((hash((colour, self.number_of(parent), self.number_of(hub))), node));
            }
            looks.sort_unstable();
            for class in looks.chunk_by(|one, other| one.0 == other.0).filter(|class| class.len() == 1) {
                self.number(class[0].1);
            }
            if self.numbered.len() > base {
                return self.code_from(base, part);
            }
        }
        let smallest =
            looks.chunk_by(|one, other| one.0 == other.0).min_by_key(|class| class.len()).unwrap_or_default();
        self.code_least(&smallest.iter().map(|look| look.1).collect::<Vec<_>>(), part);
    }

    /// Two starts with one code show a symmetry, and a start that it maps to a tried one is skipped.
    fn code_least(&mut self, starts: &[Node], part: Range<usize>) {
        let (base, first_byte, first_coded) = (self.numbered.len(), self.bytes.len(), self.coded.len());
        let mut code = |start: Node| {
            self.number(start);
            self.code_from(base, part.clone());
            (self.bytes.split_off(first_byte), self.coded.split_off(first_coded))
        };
        let positions: FxHashMap<Node, usize> = starts.iter().copied().zip(0..).collect();
        let mut alike = UnionFind::new(starts.len());
        let (mut best, mut tried) = (code(starts[0]), vec![0]);
        for (at, &start) in starts.iter().enumerate().skip(1) {
            if tried.iter().any(|&earlier| alike.equiv(earlier, at)) {
                continue;
            }
            tried.push(at);
            let code = code(start);
            if code.0 == best.0 {
                let pairs =
                    code.1.iter().zip(&best.1).filter_map(|(one, other)| positions.get(one).zip(positions.get(other)));
                pairs.for_each(|(&one, &other)| _ = alike.union(one, other));
            }
            best = best.min(code);
        }
        self.bytes.extend(best.0);
        self.coded.extend(best.1);
    }
}

fn describe_rules(rules: &[Held], bytes: &mut Vec<u8>) {
    fn history(held: &Held) -> (u32, Vec<&Vec<u8>>) {
        let mut records: Vec<&Vec<u8>> = held.history.iter().flat_map(|history| history.iter()).collect();
        records.sort_unstable();
        (2 * held.set + u32::from(held.is_instant), records)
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
