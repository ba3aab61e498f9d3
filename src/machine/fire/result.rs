//! An atom reaches its result, and those that waited for it go on.

use smallvec::SmallVec;

use crate::compile::Head;
use crate::engine::Strategy;
use crate::machine::store::edges::Edge;
use crate::machine::store::graph::{Atom, Finding, Protection};
use crate::machine::store::term::{AtomId, Block, Port, Term, View};
use crate::machine::{Fixed, Machine};
use crate::tree::Builtin;

impl Machine {
    /// The atom becomes `term`.
    #[inline(never)]
    pub(super) fn give_result(&mut self, fixed: &Fixed, atom: AtomId, term: Term) {
        self.graph.hold_only(atom, term);
        self.conclude(fixed, atom, term);
    }

    /// The same, if the caller has already seen to the users of the arguments and of `value`.
    #[inline(always)]
    pub(in crate::machine) fn give_small_result(&mut self, fixed: &Fixed, atom: AtomId, value: Term) {
        self.graph.put_only(atom, value);
        self.conclude(fixed, atom, value);
    }

    /// The atom has its result `term` as its only argument. A descent sees to the rest itself.
    #[inline(always)]
    pub(in crate::machine) fn conclude(&mut self, fixed: &Fixed, atom: AtomId, term: Term) {
        self.graph[atom].head = Head::Value;
        match (self.descent.is_open, term.is_indirect()) {
            (true, _) => {}
            (false, true) => self.become_link(fixed, atom),
            (false, false) => self.become_value(fixed, atom),
        }
    }

    /// A value in a cell of its own stays there, as `Z=value`, until a control rule hands it on.
    #[inline(always)]
    fn become_value(&mut self, fixed: &Fixed, atom: AtomId) {
        let node = &mut self.graph[atom];
        if node.protection == Protection::Resting {
            node.protection = Protection::Lifted;
        } else if node.protection == Protection::Merged || self.strategy == Strategy::None {
            self.resolve(fixed, atom);
        }
    }

    #[inline(never)]
    fn become_link(&mut self, fixed: &Fixed, atom: AtomId) {
        while self.graph.stop_waiting(atom).is_some() {}
        let found = self.graph.read(self.graph[atom].arguments.port(0));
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
            None => self.become_value(fixed, atom),
        }
    }

    /// `Z=X, p(..,X)` becomes `p(..,Z)`: the atom takes over the call that only it uses.
    pub(in crate::machine) fn adopt(&mut self, atom: AtomId, other: AtomId) {
        let own = self.graph[atom].arguments;
        let Atom { head, site, caller, arguments, .. } = self.graph[other];
        let node = &mut self.graph[atom];
        (node.head, node.site, node.caller, node.arguments) = (head, site, caller, arguments);
        self.graph[other].arguments = own;
        if self.is_watched && self.graph[other].born != self.meter.steps() as u32 {
            self.calls.set_role(&self.graph, atom, self.calls.role(&self.graph, other));
        }
        self.graph.dissolve(other);
        self.graph.forget_walk(other);
    }

    /// `Z=X`, where others use `X` too: the consumers of `Z` wait for `X` instead.
    fn forward(&mut self, atom: AtomId, other: AtomId) {
        if self.is_lazy() && self.graph[other].protection == Protection::Idle {
            self.give_place(atom, other);
            self.agenda.replace(&mut self.graph, atom, other);
        }
        self.retire(atom, Term::link(other));
        let mut consumers = SmallVec::<[_; 2]>::new();
        while let Some(edge) = self.graph.first_output(atom) {
            self.graph.remove_edge(edge);
            consumers.push(edge);
        }
        for Edge { consumer, port, .. } in consumers.into_iter().rev() {
            self.graph.read(port);
            self.graph.add_edge(other, consumer, port);
        }
        self.graph.release(Term::link(atom));
    }

    /// An idle atom gets the membranes of another.
    #[inline]
    pub(in crate::machine) fn give_place(&mut self, atom: AtomId, heir: AtomId) {
        let (state, cell) = (self.graph[atom].protection, self.graph[atom].cell);
        (self.graph[heir].protection, self.graph[heir].cell) = (state, cell);
        self.graph.cells -= usize::from(state == Protection::Merged);
    }

    /// Ends the atom and its cell, and leaves `value` in its node. The node gets one more user, which the caller
    /// must release.
    pub(in crate::machine) fn retire(&mut self, atom: AtomId, value: Term) {
        self.graph.retain(value);
        let arguments = self.leave_value(atom, value);
        self.graph.release_block(arguments);
    }

    /// The same, but the caller sees to the users of `value`, and to the arguments that this gives.
    #[inline(always)]
    fn leave_value(&mut self, atom: AtomId, value: Term) -> Block {
        let node = &mut self.graph[atom];
        (node.value, node.ticket) = (value, 0);
        node.users += 1;
        let (arguments, had_cell) = (node.arguments, node.protection != Protection::Merged);
        self.graph.cells -= usize::from(had_cell);
        self.agenda.drop_top(atom);
        arguments
    }

    /// `retire` for a value atom. Gives its value.
    #[inline(always)]
    pub(in crate::machine) fn leave_own_value(&mut self, atom: AtomId) -> Term {
        let value = self.graph.argument(atom, 0);
        let arguments = self.leave_value(atom, value);
        self.graph.heap.free(arguments);
        value
    }

    /// All consumers of a value atom see its value at once.
    #[inline(always)]
    pub(in crate::machine) fn resolve(&mut self, fixed: &Fixed, atom: AtomId) {
        if self.graph[atom].users == 1 { self.resolve_own(fixed, atom) } else { self.resolve_shared(fixed, atom) }
    }

    #[inline(never)]
    fn resolve_own(&mut self, fixed: &Fixed, atom: AtomId) {
        // One port in a shared constructor can have several consumers, so the edges count too.
        let Some(edge) = self.graph.only_output(atom) else { return self.resolve_shared(fixed, atom) };
        self.move_value(edge);
        self.wake_consumer(fixed, edge.consumer, true);
    }

    #[inline(never)]
    fn resolve_shared(&mut self, fixed: &Fixed, atom: AtomId) {
        let value = self.leave_own_value(atom);
        let mut next = self.graph.first_output(atom);
        while let Some(edge) = next {
            self.graph.remove_edge(edge);
            next = self.graph.first_output(atom);
            self.graph.write(edge.port, value);
            self.wake_consumer(fixed, edge.consumer, next.is_none());
        }
        self.graph.release(Term::link(atom));
    }

    /// Writes the value of an atom into its only user, which ends the atom. Gives the value.
    #[inline(always)]
    pub(in crate::machine) fn move_value(&mut self, edge: Edge) -> Term {
        self.graph.remove_edge(edge);
        self.agenda.drop_top(edge.producer);
        let value = self.graph.dissolve(edge.producer);
        self.graph.heap[edge.port] = value;
        // `result_of` may still ask for it in this step.
        self.graph[edge.producer].value = value;
        value
    }

    /// The oldest consumer demanded the value, so it goes on in the current process. Others get their own.
    #[inline(always)]
    fn wake_consumer(&mut self, fixed: &Fixed, consumer: AtomId, is_oldest: bool) {
        if !self.graph.waits(consumer) || self.takes_any(fixed, consumer) {
            self.wake(consumer, self.is_lazy() && (is_oldest || !self.agenda.forked));
        }
    }

    /// Whether one of the links that the atom waits for may be enough for it.
    #[inline(always)]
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
