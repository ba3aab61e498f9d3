//! What must hold of the graph between any two steps.

use petgraph::visit::{EdgeRef, IntoEdgeReferences};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::Strategy;
use crate::machine::show::pictures::outline::Outline;
use crate::machine::store::graph::Protection;
use crate::machine::store::term::{AtomId, BigId, Port, Term, VariableId, View};
use crate::machine::{Machine, answer_atom};

impl Machine {
    pub fn check_invariants(&self) {
        let machine = self.without_held_calls();
        machine.check_users();
        machine.check_edges();
        machine.check_cells();
    }

    /// A held call keeps its arguments only to be read.
    pub fn without_held_calls(&self) -> Machine {
        let mut machine = self.clone();
        std::mem::take(&mut machine.calls).kept().for_each(|term| machine.graph.release(term));
        machine
    }

    fn pending_atoms(&self) -> impl Iterator<Item = AtomId> + '_ {
        self.graph.used_atoms().filter(|&atom| self.graph.is_pending(atom))
    }

    /// Every count of users is right, so nothing has leaked and nothing was freed early.
    fn check_users(&self) {
        let mut graph = self.graph.clone();
        let mut uses = vec![Term::link(answer_atom())];
        uses.extend(self.fixed.constants.iter().copied().chain(self.shared.links()));
        uses.extend(self.fixed.variables.iter().map(|variable| variable.0).chain(self.news.variables()));
        uses.extend(graph.used_atoms().map(|atom| graph[atom].value));
        uses.extend(graph.variables.places().map(|id| graph.variables.get(id).value));
        for block in graph.heap.data_blocks().chain(self.pending_atoms().map(|atom| graph[atom].arguments)) {
            uses.extend(graph.heap.fields(block));
        }
        let mut counted = FxHashMap::default();
        uses.into_iter().filter(|term| term.is_counted()).for_each(|term| *counted.entry(term).or_insert(0) += 1);
        let mut recorded: FxHashMap<_, _> =
            graph.used_atoms().map(|atom| (Term::link(atom), graph[atom].users)).collect();
        recorded.extend(graph.heap.data_blocks().map(|block| (Term::data(block), graph.heap.users(block))));
        let variables = self.graph.variables.places().map(|id| Term::variable(VariableId(id)));
        let rare = variables.chain(self.graph.bigs.places().map(|id| Term::big(BigId(id))));
        recorded.extend(rare.map(|term| (term, *graph.rare_users(term))));
        assert_eq!(recorded, counted);
        assert!(graph.size >= recorded.len() && (graph.size == recorded.len() || graph.bigs.places().next().is_some()));
        if self.strategy == Strategy::Outermost && self.end.is_none() {
            assert!(self.pending_atoms().all(|atom| graph[atom].users == 1), "by name, pending work has one consumer");
        }
    }

    /// The ports beneath an atom's arguments that hold a pending link.
    pub fn link_ports(&self, atom: AtomId) -> Vec<(AtomId, Port)> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut todo: Vec<_> = self.graph.heap.ports(self.graph[atom].arguments).collect();
        while let Some(port) = todo.pop() {
            match self.graph.follow(self.graph.heap[port]).view() {
                View::Link(producer) => found.push((producer, port)),
                View::Data(block) if seen.insert(block) => todo.extend(self.graph.heap.ports(block)),
                _ => {}
            }
        }
        found
    }

    fn check_edges(&self) {
        for edge in self.graph.edges.edge_references() {
            assert!(
                self.link_ports(edge.target()).contains(&(edge.source(), *edge.weight())),
                "an edge is a link of its consumer"
            );
        }

        if self.strategy == Strategy::Value {
            let links: usize = self.pending_atoms().map(|atom| self.link_ports(atom).len()).sum();
            assert_eq!(links, self.graph.edges.edge_count(), "by value, every link is an edge");
        }
        let is_finished =
            |&block: &_| !self.graph.heap.beneath(block).has_work() && !self.graph.is_reference(Term::data(block));
        for block in self.graph.heap.data_blocks().filter(is_finished) {
            assert!(self.graph.heap.fields(block).iter().all(|&field| self.graph.follow(field).as_link().is_none()));
        }
    }

    fn check_cells(&self) {
        let graph = &self.graph;
        assert_eq!(
            graph.cells,
            self.pending_atoms().filter(|&atom| graph[atom].protection != Protection::Merged).count()
        );
        for atom in self.pending_atoms().filter(|&atom| self.is_lazy() && atom != answer_atom()) {
            let is_idle = graph[atom].protection == Protection::Idle;
            assert_eq!(is_idle, graph.first_output(atom).is_none(), "a cell is idle until it is demanded");
            assert!(!is_idle || (graph[atom].ticket == 0 && !graph.waits(atom)));
            let root = &graph[graph.cell_of(atom)];
            assert!(root.protection != Protection::Merged && root.value == Term::ABSENT);
        }
        if self.strategy != Strategy::Need {
            let unseen = usize::from(self.root().is_some());
            assert_eq!(
                Outline::of(self).entries.len() + unseen,
                self.pending_atoms().count(),
                "unused work disappears"
            );
        }
    }
}
