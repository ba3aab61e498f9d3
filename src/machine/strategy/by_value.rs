//! Call-by-value: the paper's Figures 1 and 2.
//!
//! Every link is an edge from the start. A cell is active when no edge leads into it.

use crate::compile::{Head, LinkId, Schedule};
use crate::machine::fire::step::Step;
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Fixed, Machine, answer_atom};
use crate::types::tree::Builtin;

impl Machine {
    /// Rule A: the consumer waits for nothing else, so the two merge into an active cell.
    #[inline(always)]
    pub(in crate::machine) fn rule_a(&mut self, atom: AtomId) {
        let consumer = self.hand_on(atom);
        self.activate(consumer);
    }

    /// Rule B: the consumer still waits for another link, so the two merge and stay protected.
    #[inline(always)]
    pub(in crate::machine) fn rule_b(&mut self, fixed: &Fixed, atom: AtomId) {
        let consumer = self.hand_on(atom);
        if self.takes_any(fixed, consumer) && !self.must_wait(fixed, consumer) {
            self.activate(consumer);
        }
    }

    /// Writes the value into the first consumer. The cell disappears once all consumers have it.
    #[inline(always)]
    fn hand_on(&mut self, atom: AtomId) -> AtomId {
        let value = self.graph.argument(atom, 0);
        if let Some(block) = value.as_data()
            && self.graph.heap.beneath(block).has_work()
        {
            self.graph.heap.set_beneath(block, Beneath::VARIABLES);
        }
        let first = self.graph.first_consumer(atom).expect("a value has a consumer");
        if self.graph[atom].users == 1 {
            self.move_value(atom, first);
        } else {
            self.hand_on_shared(atom, first.1, value);
        }
        first.1
    }

    #[inline(never)]
    fn hand_on_shared(&mut self, atom: AtomId, consumer: AtomId, value: Term) {
        while let Some((edge, _, port)) = self.graph.first_consumer(atom).filter(|edge| edge.1 == consumer) {
            self.graph.atoms.remove_edge(edge);
            self.graph.write(port, value);
        }
    }

    /// In the default order the consumer has had its place in the agenda since it was made.
    #[inline(always)]
    fn activate(&mut self, consumer: AtomId) {
        let in_current = !self.agenda.spread && self.agenda.current.is_empty();
        self.wake(consumer, in_current);
    }

    #[inline(always)]
    pub(in crate::machine) fn examine_by_value(&mut self, fixed: &Fixed, atom: AtomId) -> Option<Step> {
        if self.graph.waits(atom) && self.must_wait(fixed, atom) {
            self.agenda.withdraw(&mut self.graph, atom);
            return None;
        }
        if self.graph[atom].head != Head::Value {
            let readiness = self.readiness(fixed, atom);
            return self.fire_or_wait(fixed, atom, readiness);
        }
        match self.graph.first_consumer(atom) {
            Some((_, consumer, _)) if consumer != answer_atom() => {
                let is_last = self.graph.producers(consumer).all(|(producer, _)| producer == atom);
                Some(if is_last { Step::A } else { Step::B })
            }
            _ => {
                self.hand_on(atom);
                self.finish(fixed);
                None
            }
        }
    }

    /// A `&` can drop a solved conjunct, and a choice can take an alternative, while other conjuncts or
    /// guards are stuck. Any other link must arrive first.
    #[inline(never)]
    pub(in crate::machine) fn must_wait(&self, fixed: &Fixed, atom: AtomId) -> bool {
        let node = &self.graph[atom];
        let optional = match node.head {
            Head::Function(function) => fixed.code[function].guards,
            Head::Builtin(Builtin::Conjoin) => 2,
            _ => 0,
        };
        let optional = node.arguments.port(0).0..node.arguments.port(optional).0;
        self.graph.producers(atom).any(|(_, port)| !optional.contains(&port.0))
    }

    /// Links the cells of a right-hand side, and puts them before all older ones.
    #[inline(always)]
    pub(in crate::machine) fn schedule_by_value(&mut self, root: AtomId, schedule: &Schedule) {
        for wire in &schedule.wires {
            let holder = self.links[wire.holder.index()];
            let block = holder.as_data().unwrap_or_else(|| self.graph[self.atom_at(wire.holder)].arguments);
            self.graph.atoms.add_edge(self.atom_at(wire.from), self.atom_at(wire.to), block.port(wire.index));
        }
        if self.agenda.spread || !schedule.conjuncts.is_empty() {
            return self.schedule_processes(root, schedule);
        }
        self.agenda.withdraw(&mut self.graph, root);
        for &cell in &schedule.cells {
            let atom = self.atom_at(cell);
            self.agenda.push(&mut self.graph, atom);
        }
    }

    #[inline(never)]
    fn schedule_processes(&mut self, root: AtomId, schedule: &Schedule) {
        self.agenda.withdraw(&mut self.graph, root);
        for (index, cells) in [&schedule.cells].into_iter().chain(&schedule.conjuncts).enumerate() {
            let atoms: smallvec::SmallVec<[_; 8]> = cells.iter().map(|&cell| self.atom_at(cell)).collect();
            if self.agenda.spread {
                for atom in atoms.into_iter().rev() {
                    if !self.graph.waits(atom) || self.takes_any(&self.fixed, atom) {
                        self.agenda.spawn(&mut self.graph, atom);
                    }
                }
            } else if index == 0 {
                atoms.into_iter().for_each(|atom| self.agenda.push(&mut self.graph, atom));
            } else {
                let process = atoms.into_iter().map(|atom| self.agenda.issue(&mut self.graph, atom)).collect();
                self.agenda.others.push_back(process);
            }
        }
    }

    /// `app` has made one new cell, whose link is the first argument of `atom`.
    pub(in crate::machine) fn schedule_input(&mut self, atom: AtomId, input: AtomId) {
        self.graph.wait(atom, input, self.graph[atom].arguments.port(0));
        self.wake(input, !self.agenda.spread);
    }

    #[inline(always)]
    pub(super) fn atom_at(&self, link: LinkId) -> AtomId {
        Term::as_link(self.links[link.index()]).expect("the link of an atom")
    }
}
