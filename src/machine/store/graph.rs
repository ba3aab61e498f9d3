//! The membrane graph. Its nodes are atoms, and an edge runs from an atom to one that waits for it.
//!
//! Values are not nodes but shared data in the heap, so passing one on costs the same whatever its
//! size.

use std::rc::Rc;

use num_bigint::BigInt;
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::EdgeIndex;
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::heap::{Beneath, Heap};
use super::slab::Slab;
use super::term::{AtomId, BigId, Block, Port, Term, VariableId, View};
use crate::compile::{Head, ShapeId, SiteId};

use crate::types::tree::Name;

#[derive(Clone)]
pub struct Atom {
    /// Absent while the atom is pending. Afterwards the node stays only to give the value to links not yet read.
    pub value: Term,
    pub head: Head,
    pub site: SiteId,
    /// If a rule of the library made it, the call in the user's code that led there. Errors point at that.
    pub caller: SiteId,
    pub arguments: Block,
    pub users: u32,
    /// If it is `Merged`, the root atom of its cell, which holds the cell's protection.
    pub cell: AtomId,
    /// The number of its valid `Ticket`, or 0 if it has none.
    pub ticket: u32,
    /// The low bits of the step that made it, which tell it from other atoms in the same node.
    pub born: u32,
    pub protection: Protection,
    pub finding: Finding,
    pub on_right: bool,
}

impl Atom {
    /// The `caller` of an atom that the user wrote. A constant keeps atoms smaller than an `Option` would.
    pub const NO_CALLER: SiteId = SiteId(u32::MAX);

    /// The nearest place in the user's code.
    #[inline(always)]
    pub fn user_site(&self) -> SiteId {
        if self.caller == Atom::NO_CALLER { self.site } else { self.caller }
    }
}

/// The membranes around a cell under the outermost strategies. By value a cell is protected while an edge leads
/// into it, and this only marks a choice that rule B has made `Active` early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protection {
    /// Protected, and nothing has demanded it.
    Idle,
    /// Lifted for an operator, and waiting for rule D.
    Held,
    Lifted,
    /// Protected again after its one program step, but still demanded.
    Resting,
    Active,
    /// In the cell of another atom.
    Merged,
}

/// What was last found out about an atom that holds a ticket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Unknown,
    /// No program or built-in rule applies to it until a control rule has fired.
    Stable,
    /// A choice whose guards are still being computed.
    Asking,
    /// It waits for a free variable.
    Suspended,
}

#[derive(Clone)]
pub struct Variable {
    pub value: Term,
    pub name: Name,
    /// Counts the variables of this name, from 1.
    pub instance: u32,
    /// The atoms that wait for it. They are not edges, because removing an edge costs the degree of its node.
    pub waiters: SmallVec<[Ticket; 2]>,
}

/// An atom's entry in the agenda or among a variable's waiters. It is valid while the atom holds the same number,
/// so an entry is cancelled by changing that number, without a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ticket {
    pub atom: AtomId,
    pub number: u32,
}

impl Ticket {
    #[inline(always)]
    pub fn is_valid(self, graph: &Graph) -> bool {
        graph[self.atom].ticket == self.number
    }
}

/// How far an atom has come in evaluating its arguments fully, so that it need not start over after each demand.
#[derive(Clone)]
pub struct Walk {
    pub todo: Vec<Port>,
    pub seen: FxHashSet<Block>,
    /// Whether it met a function, whose fields stay pending, or what may be a cycle.
    pub left_work: bool,
}

impl Walk {
    pub fn bytes(&self) -> usize {
        4 * self.todo.len() + 8 * self.seen.len()
    }
}

#[derive(Clone)]
pub struct Graph {
    /// An edge holds the port at which its consumer has the link.
    pub atoms: StableDiGraph<Atom, Port>,
    pub heap: Heap,
    pub bigs: Slab<Rc<BigInt>>,
    pub variables: Slab<Variable>,
    pub walks: FxHashMap<AtomId, Walk>,
    pub cells: usize,
    /// Live atoms, constructors and variables. A long integer counts by its length.
    pub size: usize,
    /// Terms that have lost their last user, and are about to be freed.
    pub(super) dying: Vec<Term>,
    /// Nodes without users or edges. Using them again is quicker than removing and adding nodes.
    pub(super) vacant: Vec<AtomId>,
    /// How many variables of each name there have been.
    instances: FxHashMap<Name, u32>,
}

impl std::ops::Index<AtomId> for Graph {
    type Output = Atom;
    #[inline(always)]
    fn index(&self, atom: AtomId) -> &Atom {
        &self.atoms[atom]
    }
}

impl std::ops::IndexMut<AtomId> for Graph {
    #[inline(always)]
    fn index_mut(&mut self, atom: AtomId) -> &mut Atom {
        &mut self.atoms[atom]
    }
}

/// What an integer counts towards the size.
pub fn weight(number: &BigInt) -> usize {
    1 + number.bits() as usize / 512
}

impl Graph {
    pub fn new() -> Self {
        Self {
            // The capacity doubles as it grows. From 10 it reaches the default `max-size` with little waste.
            atoms: StableDiGraph::with_capacity(10, 10),
            heap: Heap::default(),
            bigs: Slab::default(),
            variables: Slab::default(),
            walks: FxHashMap::default(),
            cells: 0,
            size: 0,
            dying: Vec::new(),
            vacant: Vec::new(),
            instances: FxHashMap::default(),
        }
    }

    /// An atom without users, in a cell of its own.
    #[inline(always)]
    pub fn add_atom(
        &mut self,
        head: Head,
        (site, caller): (SiteId, SiteId),
        arguments: Block,
        on_right: bool,
        step: u64,
    ) -> AtomId {
        let atom = Atom {
            value: Term::ABSENT,
            head,
            site,
            caller,
            arguments,
            users: 0,
            cell: AtomId::end(),
            ticket: 0,
            born: step as u32,
            protection: Protection::Idle,
            finding: Finding::Unknown,
            on_right,
        };
        self.cells += 1;
        self.size += 1;
        let Some(node) = self.vacant.pop() else { return self.add_node(atom) };
        self[node] = atom;
        node
    }

    #[inline(never)]
    fn add_node(&mut self, atom: Atom) -> AtomId {
        self.atoms.add_node(atom)
    }

    /// The atoms that have users, also those that only lead to their value.
    pub fn used_atoms(&self) -> impl Iterator<Item = AtomId> + '_ {
        self.atoms.node_indices().filter(|&atom| self[atom].users > 0)
    }

    /// Whether the node holds an atom that has not got its value.
    pub fn is_pending(&self, atom: AtomId) -> bool {
        self.atoms.node_weight(atom).is_some_and(|node| node.users > 0 && node.value == Term::ABSENT)
    }

    #[inline(always)]
    pub fn add_data(&mut self, shape: ShapeId, length: u32) -> Block {
        self.size += 1;
        self.heap.allocate(shape, length)
    }

    /// A value without users, which becomes a user of its fields.
    pub fn data(&mut self, shape: ShapeId, fields: &[Term]) -> Term {
        if fields.is_empty() {
            return Term::symbol(shape);
        }
        let block = self.add_data(shape, fields.len() as u32);
        let beneath = self.fill(block, fields);
        self.heap.set_beneath(block, beneath);
        Term::data(block)
    }

    #[inline]
    pub fn arguments(&mut self, arguments: &[Term]) -> Block {
        let block = self.heap.allocate_arguments(arguments.len() as u32);
        self.fill(block, arguments);
        block
    }

    #[inline]
    fn fill(&mut self, block: Block, terms: &[Term]) -> Beneath {
        (0..).zip(terms).fold(Beneath::NOTHING, |beneath, (index, &term)| {
            self.heap[block.port(index)] = term;
            beneath.and(self.retain(term))
        })
    }

    pub fn integer(&mut self, number: BigInt) -> Term {
        i64::try_from(&number).ok().and_then(Term::int).unwrap_or_else(|| {
            self.size += weight(&number);
            Term::big(BigId(self.bigs.insert(Rc::new(number))))
        })
    }

    #[inline(never)]
    pub fn add_variable(&mut self, name: &Name) -> Term {
        let instance = self.instances.entry(name.clone()).or_insert(0);
        *instance = instance.wrapping_add(1);
        self.size += 1;
        let variable =
            Variable { value: Term::ABSENT, name: name.clone(), instance: *instance, waiters: SmallVec::new() };
        Term::variable(VariableId(self.variables.insert(variable)))
    }

    #[inline(always)]
    pub fn cell_of(&self, atom: AtomId) -> AtomId {
        let node = &self[atom];
        if node.protection == Protection::Merged { node.cell } else { atom }
    }

    #[inline(always)]
    pub fn argument(&self, atom: AtomId, index: u32) -> Term {
        self.heap[self[atom].arguments.port(index)]
    }

    /// The shape and the fields of a constructor or a function.
    pub fn shape_and_fields(&self, term: Term) -> Option<(ShapeId, &[Term])> {
        match term.view() {
            View::Symbol(shape) => Some((shape, &[])),
            View::Data(block) => Some((self.heap.shape(block), self.heap.fields(block))),
            _ => None,
        }
    }

    /// The term behind links that have their value and variables that are bound.
    #[inline]
    pub fn follow(&self, mut term: Term) -> Term {
        while term.is_indirect() {
            let value = match term.as_link() {
                Some(atom) => self[atom].value,
                None => term.as_variable().map_or(Term::ABSENT, |id| self.variables.get(id.0).value),
            };
            if value == Term::ABSENT {
                break;
            }
            term = value;
        }
        term
    }

    /// Reads a port, and leaves in it what `follow` finds.
    #[inline(always)]
    pub fn read(&mut self, port: Port) -> Term {
        let term = self.heap[port];
        let is_final = !term.is_indirect() || term.as_link().is_some_and(|atom| self[atom].value == Term::ABSENT);
        if is_final { term } else { self.shorten(port, term) }
    }

    #[inline(never)]
    fn shorten(&mut self, port: Port, term: Term) -> Term {
        let found = self.follow(term);
        if found != term {
            self.write(port, found);
        }
        found
    }

    #[inline(always)]
    pub fn write(&mut self, port: Port, term: Term) {
        self.retain(term);
        let old = std::mem::replace(&mut self.heap[port], term);
        self.release(old);
    }

    /// What may lie in or beneath a term.
    pub fn beneath(&self, term: Term) -> Beneath {
        match term.view() {
            View::Data(block) => self.heap.beneath(block),
            View::Link(_) => Beneath::WORK,
            View::Variable(_) => Beneath::VARIABLES,
            _ => Beneath::NOTHING,
        }
    }

    /// The newest edge from `atom`, with its consumer and port.
    #[inline(always)]
    pub fn first_consumer(&self, atom: AtomId) -> Option<(EdgeIndex, AtomId, Port)> {
        self.atoms.edges_directed(atom, Outgoing).next().map(|edge| (edge.id(), edge.target(), *edge.weight()))
    }

    #[inline(always)]
    pub fn only_consumer(&self, atom: AtomId) -> Option<(EdgeIndex, AtomId, Port)> {
        let mut edges = self.atoms.edges_directed(atom, Outgoing);
        edges.next().filter(|_| edges.next().is_none()).map(|edge| (edge.id(), edge.target(), *edge.weight()))
    }

    /// The atoms that `atom` waits for, each with the port of its link.
    #[inline(always)]
    pub fn producers(&self, atom: AtomId) -> impl Iterator<Item = (AtomId, Port)> + '_ {
        self.atoms.edges_directed(atom, Incoming).map(|edge| (edge.source(), *edge.weight()))
    }

    #[inline(always)]
    pub fn waits(&self, atom: AtomId) -> bool {
        self.producers(atom).next().is_some()
    }

    /// Makes `consumer` wait for the link at `port`, unless it does already.
    #[inline]
    pub fn wait(&mut self, consumer: AtomId, producer: AtomId, port: Port) {
        if !self.producers(consumer).any(|(known, _)| known == producer) {
            self.atoms.add_edge(producer, consumer, port);
        }
    }

    /// Removes an edge into `atom`, and gives its producer.
    #[inline]
    pub fn stop_waiting(&mut self, atom: AtomId) -> Option<AtomId> {
        let (edge, producer) =
            self.atoms.edges_directed(atom, Incoming).next().map(|edge| (edge.id(), edge.source()))?;
        self.atoms.remove_edge(edge);
        Some(producer)
    }

    pub fn bytes(&self) -> usize {
        let per_atom = size_of::<Atom>() + 8 + 24 + size_of::<Ticket>();
        let per_variable = size_of::<Variable>() + 8;
        self.atoms.capacity().0 * per_atom
            + self.heap.all_words() * 8
            + self.variables.bound() * per_variable
            + self.walks.values().map(Walk::bytes).sum::<usize>()
    }
}
