//! Call-by-name: a parameter that is used twice gets a copy of the pending work behind it.

use super::control::Variant;
use crate::compile::Operand;
use crate::machine::store::graph::Atom;
use crate::machine::store::heap::Beneath;
use crate::machine::store::term::{Block, Port, Term, View};
use crate::machine::{Fixed, Machine};

/// Copying is no step of its own, so this is only listed.
pub const COPY: Variant = Variant::when(
    "within a step that uses L twice; the work that p waits for is copied too",
    "q(..L..), r(..L..), {{p(..,L), $p}} :- q(..L..), r(..M..), {{p(..,L), $p}}, {{p(..,M), $p}}.",
);

impl Machine {
    /// Puts copies in place of the operands that are to be copied. The block holds the originals without counting as
    /// their user.
    #[inline(never)]
    pub(in crate::machine) fn copy_operands(&mut self, fixed: &Fixed, block: Block, operands: &[Operand]) {
        for (port, operand) in self.graph.heap.ports(block).zip(operands) {
            if let Operand::Copy(_) = operand {
                let copy = self.copy(fixed, self.graph.heap[port]);
                self.graph.heap[port] = copy;
                self.graph.retain(copy);
            }
        }
    }

    /// Finished values are shared, not copied.
    #[inline]
    pub(in crate::machine) fn copy(&mut self, fixed: &Fixed, term: Term) -> Term {
        if term.is_counted() && self.graph.beneath(term).has_work() { self.copy_work(fixed, term) } else { term }
    }

    #[inline(never)]
    fn copy_work(&mut self, fixed: &Fixed, term: Term) -> Term {
        let most = fixed.settings.max_size;
        // One firing can double a term many times over. Past the limit the run ends anyway.
        if self.size() as u64 > most {
            return term;
        }
        self.notice_finished_data(term);
        let mut ports = Vec::new();
        let copy = self.copy_outermost(term, &mut ports);
        while let Some(port) = ports.pop() {
            let original = self.graph.heap[port];
            let copy = if self.size() as u64 > most { original } else { self.copy_outermost(original, &mut ports) };
            self.graph.heap[port] = copy;
            self.graph.retain(copy);
        }
        self.meter.spend(self.graph.size as u64 / 1024);
        copy
    }

    /// Copies one atom or constructor, and adds its ports to `ports`. They hold the original's terms without counting
    /// as users, until the caller replaces each with a copy.
    fn copy_outermost(&mut self, term: Term, ports: &mut Vec<Port>) -> Term {
        let (from, to, copy) = match term.view() {
            View::Link(atom) => {
                let original = self.graph[atom];
                let to = self.graph.heap.allocate_arguments(self.graph.heap.length(original.arguments));
                let copy = Atom::new(original.head, (original.site, original.caller), to, self.meter.steps());
                let copy = self.graph.add_atom(Atom { on_right: original.on_right, ..copy });
                self.is_watched.then(|| self.calls.copy_role(&self.graph, atom, copy));
                (original.arguments, to, Term::link(copy))
            }
            View::Data(from) if self.graph.heap.beneath(from).has_work() => {
                let to = self.graph.add_data(self.graph.heap.shape(from), self.graph.heap.length(from));
                self.graph.heap.set_beneath(to, Beneath::WORK);
                (from, to, Term::data(to))
            }
            _ => return term,
        };
        for (from, to) in self.graph.heap.ports(from).zip(self.graph.heap.ports(to)) {
            self.graph.heap[to] = self.graph.heap[from];
            ports.push(to);
        }
        copy
    }

    /// Constructors whose fields have been evaluated since they were made need no copy, now or later.
    fn notice_finished_data(&mut self, term: Term) {
        let mut data: Vec<Block> = Vec::new();
        let mut todo = vec![term];
        while let Some(term) = todo.pop() {
            let block = match term.view() {
                View::Link(atom) => self.graph[atom].arguments,
                View::Data(block) if self.graph.heap.beneath(block).has_work() => {
                    data.push(block);
                    block
                }
                _ => continue,
            };
            todo.extend(
                self.graph.heap.ports(block).map(|port| self.graph.read(port)).filter(|field| field.is_counted()),
            );
        }
        for block in data.into_iter().rev() {
            let fields = self.graph.heap.fields(block).iter();
            let beneath = fields.fold(Beneath::NOTHING, |beneath, &field| beneath.and(self.graph.beneath(field)));
            self.graph.heap.set_beneath(block, beneath);
        }
    }
}
