//! An atom reaches its result, and those that waited for it go on.

use petgraph::graph::EdgeIndex;
use smallvec::SmallVec;

use crate::compile::Head;
use crate::engine::Strategy;
use crate::machine::store::graph::{Atom, Finding, Protection};
use crate::machine::store::term::{AtomId, Port, Term, View};
use crate::machine::{Fixed, Machine};
use crate::types::tree::Builtin;

impl Machine {
    /// The atom becomes `term`. A value in a cell of its own stays there, as `Z=value`, until a control
    /// rule hands it on.
    #[inline(always)]
    pub(super) fn give_result(&mut self, fixed: &Fixed, atom: AtomId, term: Term) {
        if term.is_indirect() {
            return self.give_indirect_result(fixed, atom, term);
        }
        self.give_value(fixed, atom, term);
    }

    #[inline(always)]
    fn give_value(&mut self, fixed: &Fixed, atom: AtomId, value: Term) {
        let node = &mut self.graph[atom];
        let joins_at_once = node.protection == Protection::Merged || self.strategy == Strategy::None;
        if node.protection == Protection::Resting {
            node.protection = Protection::Lifted;
        }
        node.head = Head::Value;
        self.graph.hold_only(atom, value);
        if joins_at_once {
            self.resolve(fixed, atom);
        }
    }

    #[inline(never)]
    fn give_indirect_result(&mut self, fixed: &Fixed, atom: AtomId, term: Term) {
        let found = self.graph.follow(term);
        let arguments = self.graph.arguments(&[found]);
        // `term` may be a link of a recursive `let` that nothing uses. Retaining and releasing it frees it then.
        self.graph.retain(term);
        self.graph.release(term);
        while self.graph.stop_waiting(atom).is_some() {}
        self.rewrite(atom, Head::Value, arguments);
        match found.as_link() {
            // `Z=Z` stays, and is found to depend on itself.
            Some(other) if other == atom => {}
            Some(other)
                if self.is_lazy()
                    && self.graph[other].protection == Protection::Idle
                    && self.graph[other].users == 1 =>
            {
                self.adopt(atom, other);
            }
            Some(other) => self.forward(atom, other),
            None => self.give_value(fixed, atom, found),
        }
    }

    /// `Z=X, p(..,X)` becomes `p(..,Z)`: the atom takes over the call that only it uses.
    fn adopt(&mut self, atom: AtomId, other: AtomId) {
        let Atom { head, site, caller, .. } = self.graph[other];
        let empty = self.graph.arguments(&[]);
        let arguments = std::mem::replace(&mut self.graph[other].arguments, empty);
        (self.graph[atom].site, self.graph[atom].caller) = (site, caller);
        self.rewrite(atom, head, arguments);
    }

    /// `Z=X`, where others use `X` too: the consumers of `Z` wait for `X` instead.
    fn forward(&mut self, atom: AtomId, other: AtomId) {
        if self.is_lazy() && self.graph[other].protection == Protection::Idle {
            let (state, cell) = (self.graph[atom].protection, self.graph[atom].cell);
            (self.graph[other].protection, self.graph[other].cell) = (state, cell);
            self.graph.cells -= usize::from(state == Protection::Merged);
            self.agenda.replace(&mut self.graph, atom, other);
        }
        self.retire(atom, Term::link(other));
        let mut consumers = SmallVec::<[_; 2]>::new();
        while let Some((edge, consumer, port)) = self.graph.first_consumer(atom) {
            self.graph.atoms.remove_edge(edge);
            consumers.push((consumer, port));
        }
        for (consumer, port) in consumers.into_iter().rev() {
            self.graph.read(port);
            self.graph.atoms.add_edge(other, consumer, port);
        }
        self.graph.release(Term::link(atom));
    }

    /// Ends the atom and its cell, and leaves `value` in its node. The node gets one more user, which the caller
    /// must release.
    #[inline(always)]
    pub(in crate::machine) fn retire(&mut self, atom: AtomId, value: Term) {
        self.agenda.withdraw(&mut self.graph, atom);
        self.graph.retain(value);
        let node = &mut self.graph[atom];
        node.value = value;
        node.users += 1;
        let (arguments, had_cell) = (node.arguments, node.protection != Protection::Merged);
        self.graph.cells -= usize::from(had_cell);
        self.graph.release_block(arguments);
    }

    /// All consumers of a value atom see its value at once.
    #[inline]
    pub(in crate::machine) fn resolve(&mut self, fixed: &Fixed, atom: AtomId) {
        // One port in a shared constructor can have several consumers, so the edges count too.
        if self.graph[atom].users == 1
            && let Some(edge) = self.graph.only_consumer(atom)
        {
            self.move_value(atom, edge);
            return self.wake_consumer(fixed, edge.1, true);
        }
        let value = self.graph.argument(atom, 0);
        self.retire(atom, value);
        while let Some((edge, consumer, port)) = self.graph.first_consumer(atom) {
            self.graph.atoms.remove_edge(edge);
            self.graph.write(port, value);
            self.wake_consumer(fixed, consumer, self.graph.first_consumer(atom).is_none());
        }
        self.graph.release(Term::link(atom));
    }

    /// Writes the value of an atom into its only user, which ends the atom.
    #[inline(always)]
    pub(in crate::machine) fn move_value(&mut self, atom: AtomId, (edge, _, port): (EdgeIndex, AtomId, Port)) {
        self.graph.atoms.remove_edge(edge);
        self.graph.heap[port] = self.graph.argument(atom, 0);
        self.agenda.drop_top(atom);
        self.graph.dissolve(atom);
    }

    /// The oldest consumer demanded the value, so it goes on in the current process. Others get their own.
    #[inline(always)]
    fn wake_consumer(&mut self, fixed: &Fixed, consumer: AtomId, is_oldest: bool) {
        if !self.graph.waits(consumer) || self.takes_any(fixed, consumer) {
            self.wake(consumer, self.is_lazy() && (is_oldest || !self.agenda.forked));
        }
    }

    /// Whether one of the links that the atom waits for may be enough for it.
    #[inline]
    pub(in crate::machine) fn takes_any(&self, fixed: &Fixed, atom: AtomId) -> bool {
        match self.graph[atom].head {
            Head::Function(function) => fixed.code[function].choice,
            head => head == Head::Builtin(Builtin::Conjoin),
        }
    }

    /// Puts the atom back into the agenda: into the current process, or into one of its own.
    #[inline(always)]
    pub(in crate::machine) fn wake(&mut self, atom: AtomId, in_current: bool) {
        if self.graph.is_scheduled(atom) {
            self.graph[atom].finding = Finding::Unknown;
        } else if in_current {
            self.agenda.push(&mut self.graph, atom);
        } else {
            self.agenda.spawn(&mut self.graph, atom);
        }
    }

    /// Takes the atom out of the agenda until a value arrives at one of the ports.
    #[inline(never)]
    pub(super) fn wait_for_any(&mut self, atom: AtomId, ports: &[Port]) {
        self.agenda.withdraw(&mut self.graph, atom);
        let mut ticket = None;
        for &port in ports {
            match self.graph.heap[port].view() {
                View::Link(producer) => self.graph.wait(atom, producer, port),
                View::Variable(variable) => {
                    let ticket = *ticket.get_or_insert_with(|| self.agenda.issue(&mut self.graph, atom));
                    self.suspend(ticket, variable);
                }
                _ => {}
            }
        }
    }

    /// `Success & c` is `c`.
    #[inline(never)]
    pub(super) fn drop_solved_conjunct(&mut self, fixed: &Fixed, atom: AtomId) {
        let (left, right) = (self.graph.argument(atom, 0), self.graph.argument(atom, 1));
        self.give_result(fixed, atom, if left == Term::SUCCESS { right } else { left });
    }
}
