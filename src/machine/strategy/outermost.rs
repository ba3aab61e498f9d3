//! The outermost strategies: the paper's Figures 3, 4 and 5.
//!
//! A link becomes an edge when it is demanded. `name.rs` and `need.rs` hold what tells call-by-name
//! from call-by-need.

use crate::compile::Head;
use crate::machine::fire::step::{Readiness, Step};
use crate::machine::store::graph::{Finding, Protection};
use crate::machine::store::term::{AtomId, Port};
use crate::machine::{Fixed, Machine, answer_atom};
use crate::types::tree::Builtin;

impl Machine {
    /// Rule C: the atom needs the link at `port`, so the protected cell that computes it is lifted.
    #[inline]
    pub(in crate::machine) fn rule_c(&mut self, fixed: &Fixed, atom: AtomId, port: Port) {
        let producer = self.graph.heap[port].as_link().expect("rule C is for a link");
        self.graph.atoms.add_edge(producer, atom, port);
        if self.is_operand(atom, port) {
            self.graph[producer].protection = Protection::Held;
            return;
        }
        // A choice stays in the agenda: its guard may get stuck and never answer.
        if !self.takes_any(fixed, atom) {
            self.agenda.withdraw(&mut self.graph, atom);
        }
        self.graph[producer].protection = Protection::Lifted;
        self.agenda.push(&mut self.graph, producer);
    }

    /// Rule C, for a cell that was protected again and is still needed.
    #[inline]
    pub(in crate::machine) fn rule_c_again(&mut self, atom: AtomId) {
        let cell = self.graph.cell_of(atom);
        self.graph[cell].protection = Protection::Lifted;
    }

    /// A lifted cell may take one program step.
    #[inline(always)]
    pub(in crate::machine) fn protect_again(&mut self, atom: AtomId) {
        let cell = self.graph.cell_of(atom);
        let state = &mut self.graph[cell].protection;
        if *state == Protection::Lifted {
            *state = Protection::Resting;
        }
    }

    /// Rule D: the lifted cells of an operator's operands merge into its cell.
    #[inline]
    pub(in crate::machine) fn rule_d(&mut self, atom: AtomId) {
        let cell = self.graph.cell_of(atom);
        self.agenda.withdraw(&mut self.graph, atom);
        let arguments = self.graph[atom].arguments;
        let first = self.graph.heap[arguments.port(0)].as_link();
        for port in self.graph.heap.ports(arguments).rev() {
            let Some(operand) = self.graph.heap[port].as_link() else { continue };
            self.graph.wait(atom, operand, port);
            let node = &mut self.graph[operand];
            if node.protection == Protection::Held {
                node.on_right = first.map_or(node.on_right, |first| first != operand);
                (node.protection, node.cell) = (Protection::Merged, cell);
                self.graph.cells -= 1;
                self.agenda.push(&mut self.graph, operand);
            }
        }
    }

    /// Rule join: a lifted cell that holds a value merges into the cell that demanded it.
    #[inline]
    pub(in crate::machine) fn join(&mut self, fixed: &Fixed, atom: AtomId) {
        self.resolve(fixed, atom);
    }

    /// Rule fork: the conjuncts of a `&` become active cells, each with a process of its own.
    #[inline(never)]
    pub(in crate::machine) fn fork(&mut self, atom: AtomId) {
        self.forked = true;
        for port in self.graph.heap.ports(self.graph[atom].arguments) {
            if let Some(conjunct) = self.idle_at(port) {
                self.graph.wait(atom, conjunct, port);
                self.graph[conjunct].protection = Protection::Active;
                self.agenda.spawn(&mut self.graph, conjunct);
            }
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn examine_outermost(&mut self, fixed: &Fixed, atom: AtomId) -> Option<Step> {
        if self.graph[self.graph.cell_of(atom)].protection == Protection::Resting {
            return Some(Step::CAgain);
        }
        let readiness =
            if atom == answer_atom() { self.readiness_of_answer(fixed)? } else { self.readiness(fixed, atom) };
        match readiness {
            Readiness::Ready(Step::Join) if self.root() == Some(atom) => {
                self.join(fixed, atom);
                None
            }
            Readiness::Ready(step) => Some(step),
            Readiness::Awaits(port) if self.is_operand(atom, port) => self.demand_operands(fixed, atom, port),
            Readiness::Awaits(port) if self.idle_at(port).is_some() => Some(Step::C(port)),
            Readiness::AwaitsAny if self.awaited.iter().any(|&port| self.idle_at(port).is_some()) => Some(Step::Fork),
            _ => self.fire_or_wait(fixed, atom, readiness),
        }
    }

    /// One C for each pending operand, then D.
    #[inline(always)]
    fn demand_operands(&mut self, fixed: &Fixed, atom: AtomId, needed: Port) -> Option<Step> {
        let mut any_held = false;
        for port in self.graph.heap.ports(self.graph[atom].arguments) {
            match self.graph.heap[port].as_link().map(|operand| self.graph[operand].protection) {
                Some(Protection::Idle) => return Some(Step::C(port)),
                state => any_held |= state == Some(Protection::Held),
            }
        }
        if any_held { Some(Step::D) } else { self.fire_or_wait(fixed, atom, Readiness::Awaits(needed)) }
    }

    /// Whether `port` is an argument of an arithmetic or comparison atom.
    #[inline(always)]
    fn is_operand(&self, atom: AtomId, port: Port) -> bool {
        let node = &self.graph[atom];
        matches!(node.head, Head::Builtin(builtin) if !matches!(builtin, Builtin::Unify | Builtin::Same))
            && port.0.wrapping_sub(node.arguments.port(0).0) < 2
    }

    #[inline(always)]
    pub(in crate::machine) fn idle_at(&self, port: Port) -> Option<AtomId> {
        self.graph.heap[port].as_link().filter(|&atom| self.graph[atom].protection == Protection::Idle)
    }

    /// Rule D leaves its two operands on top of the process. Control rules wait until the cell is
    /// stable, so the right one may have to fire before the left one goes on.
    #[inline(always)]
    pub(super) fn reducible_neighbour(&mut self, fixed: &Fixed, atom: AtomId) -> Option<(AtomId, Step)> {
        if self.graph[atom].protection != Protection::Merged {
            return None;
        }
        let neighbour = self.agenda.second(&self.graph)?;
        if self.graph[neighbour].finding == Finding::Stable || self.graph.cell_of(neighbour) != self.graph[atom].cell {
            return None;
        }
        match self.readiness(fixed, neighbour) {
            Readiness::Ready(step) => Some((neighbour, step)),
            _ => {
                self.graph[neighbour].finding = Finding::Stable;
                None
            }
        }
    }

    /// Protects again what only `atom` had demanded.
    pub(in crate::machine) fn withdraw_demands(&mut self, atom: AtomId) {
        let mut todo = vec![atom];
        while let Some(consumer) = todo.pop() {
            while let Some(producer) = self.graph.stop_waiting(consumer) {
                let is_merged = self.graph[producer].protection == Protection::Merged;
                self.graph.cells += usize::from(is_merged);
                if self.graph.first_consumer(producer).is_none() {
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
            for (member, _) in self.graph.producers(atom).collect::<Vec<_>>() {
                if self.graph[member].protection == Protection::Merged && self.graph[member].cell == old {
                    self.graph[member].cell = root;
                    todo.push(member);
                }
            }
        }
    }
}
