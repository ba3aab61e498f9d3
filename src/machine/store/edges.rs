//! Who waits for whom.

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::EdgeIndex;
use petgraph::stable_graph::EdgeReference;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::term::{AtomId, Port, View};

/// The consumer waits for the producer, whose link it has at the port.
#[derive(Clone, Copy)]
pub struct Edge {
    index: EdgeIndex,
    pub producer: AtomId,
    pub consumer: AtomId,
    pub port: Port,
}

impl Edge {
    #[inline(always)]
    fn of(edge: EdgeReference<Port>) -> Self {
        Self { index: edge.id(), producer: edge.source(), consumer: edge.target(), port: *edge.weight() }
    }
}

impl Graph {
    /// The edges from `atom`, the newest first.
    #[inline(always)]
    pub fn outputs(&self, atom: AtomId) -> impl Iterator<Item = Edge> + '_ {
        self.edges.edges_directed(atom, Outgoing).map(Edge::of)
    }

    /// The edges into `atom`, the newest first.
    #[inline(always)]
    pub fn inputs(&self, atom: AtomId) -> impl Iterator<Item = Edge> + '_ {
        self.edges.edges_directed(atom, Incoming).map(Edge::of)
    }

    #[inline(always)]
    pub fn first_output(&self, producer: AtomId) -> Option<Edge> {
        // Unlike the iterator of `outputs`, this is small enough to be inlined everywhere.
        let (index, consumer) = self.edges.neighbors(producer).detach().next(&self.edges)?;
        Some(Edge { index, producer, consumer, port: self.edges[index] })
    }

    #[inline(always)]
    pub fn only_output(&self, atom: AtomId) -> Option<Edge> {
        let mut edges = self.outputs(atom);
        edges.next().filter(|_| edges.next().is_none())
    }

    #[inline(always)]
    pub fn waits(&self, atom: AtomId) -> bool {
        self.inputs(atom).next().is_some()
    }

    #[inline(always)]
    pub fn add_edge(&mut self, producer: AtomId, consumer: AtomId, port: Port) {
        self.edges.add_edge(producer, consumer, port);
    }

    #[inline(always)]
    pub fn remove_edge(&mut self, edge: Edge) {
        self.edges.remove_edge(edge.index);
    }

    /// Makes `consumer` wait for the link at `port`, unless it does already.
    #[inline(always)]
    pub fn wait(&mut self, consumer: AtomId, producer: AtomId, port: Port) {
        if !self.inputs(consumer).any(|known| known.producer == producer) {
            self.add_edge(producer, consumer, port);
        }
    }

    /// The pending links at these ports, and in the constructors beneath them.
    pub fn links_beneath(&self, ports: impl IntoIterator<Item = Port>) -> Vec<(AtomId, Port)> {
        let (mut links, mut blocks, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let mut ports = Vec::from_iter(ports);
        loop {
            for port in ports.drain(..) {
                match self.heap[port].view() {
                    View::Link(producer) => links.push((producer, port)),
                    View::Data(block) if self.heap.beneath(block).has_work() && seen.insert(block) => {
                        blocks.push(block)
                    }
                    _ => {}
                }
            }
            let Some(block) = blocks.pop() else { return links };
            ports.extend(self.heap.ports(block));
        }
    }

    /// Gives an atom without inputs the edges that it has by value.
    pub fn wait_for_all(&mut self, atom: AtomId) {
        for (producer, port) in self.links_beneath(self.heap.ports(self[atom].arguments)) {
            self.add_edge(producer, atom, port);
        }
    }

    /// Removes an edge into `atom`, and gives its producer.
    #[inline(always)]
    pub fn stop_waiting(&mut self, atom: AtomId) -> Option<AtomId> {
        let edge = self.inputs(atom).next()?;
        self.remove_edge(edge);
        Some(edge.producer)
    }
}
