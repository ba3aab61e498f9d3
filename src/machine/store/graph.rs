//! The membrane graph. Its nodes are atoms, and an edge runs from an atom to one that waits for it.
//!
//! Values are not nodes but shared data in the heap, so passing one on costs the same whatever its
//! size.

use std::rc::Rc;

use num_bigint::BigInt;
use petgraph::stable_graph::StableDiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::heap::{Beneath, Heap};
use super::slab::Slab;
use super::term::{AtomId, BigId, Block, Port, Term, VariableId};
use crate::compile::{Head, ShapeId, SiteId};
use crate::tree::Name;

#[derive(Clone, Copy)]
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

    /// An atom without users, made by this step.
    #[inline(always)]
    pub fn new(head: Head, (site, caller): (SiteId, SiteId), arguments: Block, step: u64) -> Self {
        Self {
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
            on_right: false,
        }
    }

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

/// The order of the fields is fixed to keep `cells` and `size` apart. Side by side they are read as one vector right
/// after one was written, which stalls the processor.
#[derive(Clone)]
#[repr(C)]
pub struct Graph {
    pub cells: usize,
    /// The atom in each node of `edges`. No node is ever removed, and a plain vector is quicker to index.
    pub atoms: Vec<Atom>,
    /// An edge holds the port at which its consumer has the link.
    pub edges: StableDiGraph<(), Port>,
    pub heap: Heap,
    pub bigs: Slab<Rc<BigInt>>,
    pub variables: Slab<Variable>,
    pub walks: FxHashMap<AtomId, Walk>,
    /// Live atoms, constructors and variables. A long integer counts by its length.
    pub size: usize,
    /// Whether it has ever had an `IORef` or an `STRef`.
    pub has_references: bool,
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
        &self.atoms[atom.index()]
    }
}

impl std::ops::IndexMut<AtomId> for Graph {
    #[inline(always)]
    fn index_mut(&mut self, atom: AtomId) -> &mut Atom {
        &mut self.atoms[atom.index()]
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
            atoms: Vec::with_capacity(10),
            edges: StableDiGraph::with_capacity(10, 10),
            heap: Heap::default(),
            bigs: Slab::default(),
            variables: Slab::default(),
            walks: FxHashMap::default(),
            cells: 0,
            size: 0,
            has_references: false,
            dying: Vec::new(),
            vacant: Vec::new(),
            instances: FxHashMap::default(),
        }
    }

    /// A copy whose large arrays lie in the memory of `old`.
    pub fn copied_over(&self, old: Graph) -> Self {
        let Graph { mut atoms, mut edges, heap, .. } = old;
        atoms.clone_from(&self.atoms);
        edges.clone_from(&self.edges);
        Self {
            atoms,
            edges,
            heap: self.heap.copied_over(heap),
            bigs: self.bigs.clone(),
            variables: self.variables.clone(),
            walks: self.walks.clone(),
            dying: Vec::new(),
            vacant: self.vacant.clone(),
            instances: self.instances.clone(),
            ..*self
        }
    }

    /// Adds an atom in a cell of its own.
    #[inline(always)]
    pub fn add_atom(&mut self, atom: Atom) -> AtomId {
        self.cells += 1;
        self.size += 1;
        let node = self.vacant.pop().unwrap_or_else(|| self.add_node());
        self[node] = atom;
        node
    }

    #[inline(never)]
    fn add_node(&mut self) -> AtomId {
        self.atoms.push(Atom::new(Head::Value, (SiteId(0), Atom::NO_CALLER), Block(0), 0));
        self.edges.add_node(())
    }

    /// The atoms that have users, also those that only lead to their value.
    pub fn used_atoms(&self) -> impl Iterator<Item = AtomId> + '_ {
        (0..self.atoms.len()).map(AtomId::new).filter(|&atom| self[atom].users > 0)
    }

    /// Whether the node holds an atom that has not got its value.
    pub fn is_pending(&self, atom: AtomId) -> bool {
        self.atoms.get(atom.index()).is_some_and(|node| node.users > 0 && node.value == Term::ABSENT)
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
        self.fill(block, fields);
        self.heap.seal(block, 0);
        Term::data(block)
    }

    #[inline]
    pub fn arguments(&mut self, arguments: &[Term]) -> Block {
        let block = self.heap.allocate_arguments(arguments.len() as u32);
        self.fill(block, arguments);
        block
    }

    #[inline(always)]
    fn fill(&mut self, block: Block, terms: &[Term]) {
        for (index, &term) in terms.iter().enumerate() {
            self.heap[block.port(index as u32)] = term;
            self.retain(term);
        }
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

    /// The arguments of a pending link, or the fields of a value.
    pub fn block_of(&self, term: Term) -> Option<Block> {
        term.as_link().map(|atom| self[atom].arguments).or(term.as_data())
    }

    /// The shape and the fields of a constructor or a function.
    #[inline(always)]
    pub fn shape_and_fields(&self, term: Term) -> Option<(ShapeId, &[Term])> {
        match term.as_data() {
            Some(block) => Some((self.heap.shape(block), self.heap.fields(block))),
            None => Some((term.as_symbol()?, &[])),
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
        if self.is_final(term) { term } else { self.shorten(port, term) }
    }

    /// Reads as many ports of a block as `terms` has room for.
    #[inline(always)]
    pub fn read_into(&mut self, block: Block, terms: &mut [Term]) {
        let fields = self.heap.first(block, terms.len());
        for (term, &field) in terms.iter_mut().zip(fields) {
            if !self.is_final(field) {
                return self.shorten_into(block, terms);
            }
            *term = field;
        }
    }

    #[inline(never)]
    fn shorten_into(&mut self, block: Block, terms: &mut [Term]) {
        for (index, term) in terms.iter_mut().enumerate() {
            *term = self.read(block.port(index as u32));
        }
    }

    /// Whether it is plain that the term leads to no other.
    #[inline(always)]
    fn is_final(&self, term: Term) -> bool {
        !term.is_indirect() || term.as_link().is_some_and(|atom| self[atom].value == Term::ABSENT)
    }

    #[inline(never)]
    fn shorten(&mut self, port: Port, term: Term) -> Term {
        let Some(node) = term.as_link().map(|atom| &mut self[atom]) else { return self.shorten_chain(port, term) };
        let value = node.value;
        if value.is_counted() || node.users == 1 {
            return self.shorten_chain(port, term);
        }
        node.users -= 1;
        self.heap[port] = value;
        value
    }

    /// The links on the way are shortened too, or reading each link of a chain would take quadratic time.
    #[inline(never)]
    fn shorten_chain(&mut self, port: Port, mut term: Term) -> Term {
        let found = self.follow(term);
        self.retain(found);
        self.heap[port] = found;
        while let Some(atom) = term.as_link().filter(|&atom| term != found && self[atom].value != found) {
            self.retain(found);
            let next = std::mem::replace(&mut self[atom].value, found);
            self.release(term);
            term = next;
        }
        self.release(term);
        found
    }

    #[inline(always)]
    pub fn write(&mut self, port: Port, term: Term) {
        self.retain(term);
        let old = std::mem::replace(&mut self.heap[port], term);
        self.release(old);
    }

    #[inline]
    pub fn beneath(&self, term: Term) -> Beneath {
        self.heap.beneath_term(term)
    }

    pub fn bytes(&self) -> usize {
        let per_atom = size_of::<Atom>() + 12 + 24 + size_of::<Ticket>();
        let per_variable = size_of::<Variable>() + 8;
        self.atoms.capacity() * per_atom
            + self.heap.all_words() * 8
            + self.variables.bound() * per_variable
            + self.walks.values().map(Walk::bytes).sum::<usize>()
    }
}
