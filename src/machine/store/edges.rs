//! Who waits for whom.

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::EdgeIndex;
use petgraph::visit::EdgeRef;

use super::graph::Graph;
use super::term::{AtomId, Port};

impl Graph {
    /// The newest edge from `atom`, with its consumer and port.
    #[inline(always)]
    pub fn first_consumer(&self, atom: AtomId) -> Option<(EdgeIndex, AtomId, Port)> {
        self.edges.edges_directed(atom, Outgoing).next().map(|edge| (edge.id(), edge.target(), *edge.weight()))
    }

    #[inline(always)]
    pub fn only_consumer(&self, atom: AtomId) -> Option<(EdgeIndex, AtomId, Port)> {
        let mut edges = self.edges.edges_directed(atom, Outgoing);
        edges.next().filter(|_| edges.next().is_none()).map(|edge| (edge.id(), edge.target(), *edge.weight()))
    }

    /// The atoms that `atom` waits for, each with the port of its link.
    #[inline(always)]
    pub fn producers(&self, atom: AtomId) -> impl Iterator<Item = (AtomId, Port)> + '_ {
        self.edges.edges_directed(atom, Incoming).map(|edge| (edge.source(), *edge.weight()))
    }

    #[inline(always)]
    pub fn waits(&self, atom: AtomId) -> bool {
        self.producers(atom).next().is_some()
    }

    /// Makes `consumer` wait for the link at `port`, unless it does already.
    #[inline(always)]
    pub fn wait(&mut self, consumer: AtomId, producer: AtomId, port: Port) {
        if !self.producers(consumer).any(|(known, _)| known == producer) {
            self.edges.add_edge(producer, consumer, port);
        }
    }

    /// Removes an edge into `atom`, and gives its producer.
    #[inline(always)]
    pub fn stop_waiting(&mut self, atom: AtomId) -> Option<AtomId> {
        let (edge, producer) =
            self.edges.edges_directed(atom, Incoming).next().map(|edge| (edge.id(), edge.source()))?;
        self.edges.remove_edge(edge);
        Some(producer)
    }
}
