//! Taking back the demands of a choice that has been made, under the outermost strategies.

use crate::machine::Machine;
use crate::machine::store::graph::Protection;
use crate::machine::store::term::AtomId;

impl Machine {
    /// Protects again what only `atom` had demanded.
    pub(in crate::machine) fn withdraw_demands(&mut self, atom: AtomId) {
        let mut todo = vec![atom];
        while let Some(consumer) = todo.pop() {
            while let Some(producer) = self.graph.stop_waiting(consumer) {
                let is_merged = self.graph[producer].protection == Protection::Merged;
                self.graph.cells += usize::from(is_merged);
                if self.graph.first_output(producer).is_none() {
                    self.graph[producer].protection = Protection::Idle;
                    self.agenda.withdraw(&mut self.graph, producer);
                    todo.push(producer);
                } else if is_merged {
                    self.graph[producer].protection = Protection::Lifted;
                    self.move_members(producer);
                }
            }
        }
    }

    /// `root` has left its cell for one of its own, and takes its merged operands along.
    fn move_members(&mut self, root: AtomId) {
        let old = self.graph[root].cell;
        let mut todo = vec![root];
        while let Some(atom) = todo.pop() {
            for member in self.graph.inputs(atom).map(|edge| edge.producer).collect::<Vec<_>>() {
                if self.graph[member].protection == Protection::Merged && self.graph[member].cell == old {
                    self.graph[member].cell = root;
                    todo.push(member);
                }
            }
        }
    }
}
