//! A state as bytes that are equal exactly for states that are equal up to the names of links.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use crate::compile::Head;
use crate::engine::End;
use crate::machine::store::term::{AtomId, Block, Term, VariableId, View};
use crate::machine::{Machine, answer_atom};
use crate::stack::grow;

/// Describes each atom, variable and value once, and refers to it by number afterwards.
struct Key<'a> {
    machine: &'a Machine,
    bytes: Vec<u8>,
    atoms: FxHashMap<AtomId, u64>,
    variables: FxHashMap<VariableId, u64>,
    /// A value has the same number whether it is shared or was built twice.
    values: FxHashMap<SmallVec<[u64; 4]>, u64>,
    blocks: FxHashMap<Block, u64>,
    references: u64,
    todo: Vec<AtomId>,
}

impl Machine {
    pub(in crate::machine) fn state_key(&self) -> Vec<u8> {
        match &self.end {
            // What was left undone when the query ended makes no difference.
            Some(end @ (End::Value | End::Success | End::Fail(_) | End::Error(_))) => {
                format!("{} {}", end.name(), self.answer_text()).into_bytes()
            }
            _ => Key::of(self).bytes,
        }
    }

    /// A few numbers that are cheap to get at every step, and equal for states with the same `key_with_order`.
    pub fn fingerprint(&self) -> u64 {
        let arguments = self.graph.heap.fields(self.graph[self.next.atom].arguments).iter();
        let numbers = arguments.take(8).map(|&term| self.graph.follow(term).as_int());
        let mut hasher = FxHasher::default();
        (self.graph[self.next.atom].head, std::mem::discriminant(&self.next.step)).hash(&mut hasher);
        numbers.for_each(|number| number.hash(&mut hasher));
        hasher.finish()
    }

    /// Equal only if the default order goes on in the same way from both states, too.
    pub fn key_with_order(&self) -> Vec<u8> {
        let mut key = Key::of(self);
        let mut variables: Vec<_> = key.variables.iter().map(|(&id, &number)| (number, id)).collect();
        variables.sort_unstable_by_key(|entry| entry.0);
        let waiters = variables.iter().map(|(_, id)| &self.graph.variables.get(id.0).waiters[..]);
        let processes =
            [&self.agenda.current[..]].into_iter().chain(self.agenda.others.iter().map(|process| &process[..]));
        for tickets in waiters.chain(processes) {
            let before = key.bytes.len();
            for ticket in tickets.iter().filter(|ticket| ticket.is_valid(&self.graph)) {
                key.write(key.atoms.get(&ticket.atom).map_or(0, |number| number + 1));
            }
            if key.bytes.len() > before {
                key.write(0);
            }
        }
        key.bytes
    }
}

/// A number of one of eight kinds.
fn tagged(kind: u64, number: u64) -> u64 {
    number << 3 | kind
}

impl<'a> Key<'a> {
    fn of(machine: &'a Machine) -> Self {
        let mut key = Key {
            machine,
            bytes: Vec::with_capacity(256),
            atoms: FxHashMap::with_capacity_and_hasher(machine.graph.atoms.len(), Default::default()),
            variables: FxHashMap::default(),
            values: FxHashMap::default(),
            blocks: FxHashMap::default(),
            references: 0,
            todo: Vec::new(),
        };
        let variables = machine.fixed.variables.iter().map(|variable| variable.0);
        for term in [Term::link(answer_atom())].into_iter().chain(variables).chain(machine.shared.links()) {
            let code = key.term(term);
            key.write(code);
        }
        while let Some(atom) = key.todo.pop() {
            key.atom(atom);
        }
        key.bytes.extend(machine.end.iter().flat_map(|end| end.name().bytes()));
        key
    }

    fn write(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn atom(&mut self, atom: AtomId) {
        let graph = &self.machine.graph;
        let head = match graph[atom].head {
            Head::Function(function) => tagged(0, function.0.into()),
            Head::Builtin(builtin) => tagged(1, builtin as u64),
            Head::App => 2,
            Head::Value => 3,
        };
        let state = if self.machine.is_lazy() { graph[atom].protection as u64 } else { 0 };
        let arguments: SmallVec<[_; 8]> =
            graph.heap.fields(graph[atom].arguments).iter().map(|&term| self.term(term)).collect();
        [0, head, state, arguments.len() as u64].into_iter().chain(arguments).for_each(|number| self.write(number));
        if let Some(message) = self.machine.deferred_message(atom) {
            [3, message.len() as u64].into_iter().for_each(|number| self.write(number));
            self.bytes.extend(message.bytes());
        }
    }

    fn term(&mut self, term: Term) -> u64 {
        let graph = &self.machine.graph;
        let term = graph.follow(term);
        match term.view() {
            View::Link(atom) => {
                let next = self.atoms.len() as u64;
                let number = *self.atoms.entry(atom).or_insert(next);
                self.todo.extend((number == next).then_some(atom));
                tagged(6, number)
            }
            View::Variable(id) => {
                let next = self.variables.len() as u64;
                tagged(7, *self.variables.entry(id).or_insert(next))
            }
            View::Big(id) => {
                let number = graph.bigs.get(id.0);
                self.value([u64::MAX - number.sign() as u64].into_iter().chain(number.iter_u64_digits()).collect())
            }
            View::Data(block) => {
                if let Some(&code) = self.blocks.get(&block) {
                    return code;
                }
                // Two references differ even if they hold the same.
                if graph.is_reference(term) {
                    self.references += 1;
                    let code = tagged(3, self.references);
                    self.blocks.insert(block, code);
                    let content = grow(|| self.term(graph.heap[block.port(0)]));
                    [2, code, content].into_iter().for_each(|number| self.write(number));
                    return code;
                }
                // A provisional code, for a cycle that leads back to this block.
                self.blocks.insert(block, tagged(5, self.blocks.len() as u64));
                let shape = u64::from(graph.heap.shape(block).0);
                let parts = [shape]
                    .into_iter()
                    .chain(graph.heap.fields(block).iter().map(|&field| grow(|| self.term(field))))
                    .collect();
                let code = self.value(parts);
                self.blocks.insert(block, code);
                code
            }
            _ => term.0,
        }
    }

    fn value(&mut self, parts: SmallVec<[u64; 4]>) -> u64 {
        if let Some(&code) = self.values.get(&parts) {
            return code;
        }
        [1, parts.len() as u64].iter().chain(&parts).for_each(|&number| self.write(number));
        let code = tagged(4, self.values.len() as u64);
        self.values.insert(parts, code);
        code
    }
}
