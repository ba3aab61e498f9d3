//! The state: atoms in a tree of membranes, with links from port to port.
//!
//! A link goes straight to its other end, whatever membranes lie between, so moving a membrane
//! costs the same however much it holds. Each membrane files its atoms by functor.

use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::label::{Functor, Label};
use super::rules::SetId;
use crate::engine::Id;

/// Places in the graph's tables, which are used again. Users see an `Id`.
pub type AtomRef = u32;
pub type MembraneRef = u32;

pub const ROOT: MembraneRef = 0;
/// No atom or membrane. The end of a free link and a connector are in no membrane.
pub const NONE: u32 = u32::MAX;

/// What a membrane counts towards `max-size`: it takes the memory of this many atoms.
const MEMBRANE_WEIGHT: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Port {
    pub atom: AtomRef,
    pub index: u32,
}

const UNLINKED: Port = Port { atom: NONE, index: 0 };

#[derive(Clone, Copy)]
pub struct Atom {
    pub id: Id,
    /// A small integer, a float's bits, or where an operator was written.
    pub value: i64,
    pub functor: Functor,
    pub membrane: MembraneRef,
    pub arity: u32,
    first_link: u32,
    /// The ring of the atoms with this functor in this membrane.
    previous: AtomRef,
    next: AtomRef,
    pub is_term: bool,
    pub is_live: bool,
    is_touched: bool,
}

#[derive(Clone)]
pub struct Membrane {
    pub id: Id,
    pub name: Functor,
    pub parent: MembraneRef,
    pub atoms: u32,
    pub children: u32,
    pub rules: Rules,
    /// The oldest atom of each functor, sorted by functor.
    files: SmallVec<[(Functor, AtomRef); 6]>,
    first_child: MembraneRef,
    previous: MembraneRef,
    next: MembraneRef,
}

pub type Rules = SmallVec<[Held; 1]>;

/// A rule set in a membrane.
#[derive(Clone, PartialEq, Eq)]
pub struct Held {
    pub set: SetId,
    /// What its `uniq` rules have fired for, if it has any.
    pub history: Option<Rc<FxHashSet<Vec<u8>>>>,
}

#[derive(Clone, Default)]
pub struct Graph {
    atoms: Vec<Atom>,
    links: Vec<Port>,
    membranes: Vec<Membrane>,
    bigs: FxHashMap<AtomRef, Rc<BigInt>>,
    /// By arity, since a place keeps its ports.
    spare_atoms: Vec<Vec<AtomRef>>,
    spare_membranes: Vec<MembraneRef>,
    /// The atoms that were made, moved or relinked since this was last emptied.
    touched: Vec<AtomRef>,
    last_id: u64,
    /// What counts towards `max-size`.
    pub size: u64,
}

impl Graph {
    pub fn new() -> Graph {
        let mut graph = Graph::default();
        graph.add_membrane(Functor::UNNAMED);
        graph.size = 0;
        graph
    }

    pub fn atom(&self, atom: AtomRef) -> &Atom {
        &self.atoms[atom as usize]
    }

    pub fn membrane(&self, membrane: MembraneRef) -> &Membrane {
        &self.membranes[membrane as usize]
    }

    pub fn membrane_mut(&mut self, membrane: MembraneRef) -> &mut Membrane {
        &mut self.membranes[membrane as usize]
    }

    pub fn label(&self, atom: AtomRef) -> Label {
        let Atom { functor, value, .. } = *self.atom(atom);
        match functor {
            Functor::INT => Label::Int(value),
            Functor::FLOAT => Label::Float(value as u64),
            Functor::BIG => Label::Big(self.bigs[&atom].clone()),
            _ => Label::Symbol(functor),
        }
    }

    pub fn has_label(&self, atom: AtomRef, label: &Label) -> bool {
        match label {
            Label::Symbol(functor) => self.atom(atom).functor == *functor,
            _ => self.label(atom) == *label,
        }
    }

    /// A number that no other port has.
    pub fn port_number(&self, port: Port) -> usize {
        (self.atom(port.atom).first_link + port.index) as usize
    }

    pub fn peer(&self, port: Port) -> Port {
        self.links[self.port_number(port)]
    }

    pub fn peers(&self, atom: AtomRef) -> &[Port] {
        let Atom { first_link, arity, .. } = *self.atom(atom);
        &self.links[first_link as usize..][..arity as usize]
    }

    /// Oldest first.
    pub fn atoms_with(&self, membrane: MembraneRef, functor: Functor) -> impl Iterator<Item = AtomRef> {
        let files = &self.membrane(membrane).files;
        let first = files.binary_search_by_key(&functor, |file| file.0).ok().map(|at| files[at].1);
        std::iter::successors(first, move |&atom| Some(self.atom(atom).next).filter(|&next| Some(next) != first))
    }

    pub fn functors_in(&self, membrane: MembraneRef) -> impl Iterator<Item = Functor> {
        self.membrane(membrane).files.iter().map(|file| file.0)
    }

    pub fn atoms_in(&self, membrane: MembraneRef) -> impl Iterator<Item = AtomRef> {
        self.functors_in(membrane).flat_map(move |functor| self.atoms_with(membrane, functor))
    }

    pub fn children(&self, membrane: MembraneRef) -> impl Iterator<Item = MembraneRef> {
        let first = Some(self.membrane(membrane).first_child).filter(|&first| first != NONE);
        std::iter::successors(first, move |&child| Some(self.membrane(child).next).filter(|&next| Some(next) != first))
    }

    /// These membranes and all inside them, each after its parent.
    pub fn with_descendants(&self, mut membranes: Vec<MembraneRef>) -> Vec<MembraneRef> {
        let mut at = 0;
        while let Some(&membrane) = membranes.get(at) {
            membranes.extend(self.children(membrane));
            at += 1;
        }
        membranes
    }

    /// A membrane and those around it.
    pub fn outwards(&self, membrane: MembraneRef) -> impl Iterator<Item = MembraneRef> {
        let exists = |membrane: MembraneRef| (membrane != NONE).then_some(membrane);
        std::iter::successors(exists(membrane), move |&inner| exists(self.membrane(inner).parent))
    }

    pub fn is_inside(&self, atom: AtomRef, membrane: MembraneRef) -> bool {
        self.outwards(self.atom(atom).membrane).any(|around| around == membrane)
    }

    pub fn membrane_is_live(&self, membrane: MembraneRef) -> bool {
        membrane == ROOT || self.membrane(membrane).parent != NONE
    }

    pub fn live_atoms(&self) -> impl Iterator<Item = AtomRef> {
        (0..self.atoms.len() as AtomRef).filter(|&atom| self.atom(atom).is_live)
    }

    /// One more than the highest `AtomRef` and `MembraneRef`.
    pub fn extent(&self) -> (usize, usize) {
        (self.atoms.len(), self.membranes.len())
    }

    /// Without the root.
    pub fn count_membranes(&self) -> usize {
        self.membranes.len() - self.spare_membranes.len() - 1
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.atoms[..]) + size_of_val(&self.links[..]) + size_of_val(&self.membranes[..])
    }

    fn fresh_id(&mut self) -> Id {
        self.last_id += 1;
        Id(self.last_id)
    }

    /// Wide atoms and long integers count for the memory that they take.
    pub fn weight(&self, atom: AtomRef) -> u64 {
        let Atom { functor, arity, .. } = *self.atom(atom);
        1 + u64::from(arity / 4) + if functor == Functor::BIG { 1 + self.bigs[&atom].bits() / 512 } else { 0 }
    }

    pub fn weigh(&self, atoms: &[AtomRef], membranes: usize) -> u64 {
        atoms.iter().map(|&atom| self.weight(atom)).sum::<u64>() + membranes as u64 * MEMBRANE_WEIGHT
    }

    /// Makes an unlinked atom.
    pub fn add_atom(&mut self, label: &Label, arity: u32, membrane: MembraneRef) -> AtomRef {
        let spare = self.spare_atoms.get_mut(arity as usize).and_then(Vec::pop);
        let atom = spare.unwrap_or_else(|| self.new_place(arity));
        let value = match label {
            Label::Int(value) => *value,
            Label::Float(bits) => *bits as i64,
            Label::Big(big) => {
                self.bigs.insert(atom, big.clone());
                0
            }
            Label::Symbol(_) => 0,
        };
        let id = self.fresh_id();
        let made = &mut self.atoms[atom as usize];
        (made.id, made.value, made.functor, made.is_live) = (id, value, label.functor(), true);
        self.links[made.first_link as usize..][..arity as usize].fill(UNLINKED);
        self.size += self.weight(atom);
        self.file(atom, membrane);
        self.touch(atom);
        atom
    }

    fn new_place(&mut self, arity: u32) -> AtomRef {
        self.atoms.push(Atom {
            id: Id(0),
            value: 0,
            functor: Functor::CONNECTOR,
            membrane: NONE,
            arity,
            first_link: self.links.len() as u32,
            previous: NONE,
            next: NONE,
            is_term: false,
            is_live: false,
            is_touched: false,
        });
        self.links.resize(self.links.len() + arity as usize, UNLINKED);
        self.atoms.len() as AtomRef - 1
    }

    /// Notes how and where an atom was written.
    pub fn set_origin(&mut self, atom: AtomRef, is_term: bool, place: i64) {
        let atom = &mut self.atoms[atom as usize];
        atom.is_term = is_term;
        if atom.functor > Functor::FLOAT {
            atom.value = place;
        }
    }

    /// Makes it another atom in the eyes of users.
    pub fn renew(&mut self, atom: AtomRef) {
        self.atoms[atom as usize].id = self.fresh_id();
    }

    pub fn renew_membrane(&mut self, membrane: MembraneRef) {
        self.membrane_mut(membrane).id = self.fresh_id();
    }

    pub fn remove_atom(&mut self, atom: AtomRef) {
        self.unfile(atom);
        self.size -= self.weight(atom);
        let gone = &mut self.atoms[atom as usize];
        gone.is_live = false;
        if gone.functor == Functor::BIG {
            self.bigs.remove(&atom);
        }
        let arity = gone.arity as usize;
        if self.spare_atoms.len() <= arity {
            self.spare_atoms.resize(arity + 1, Vec::new());
        }
        self.spare_atoms[arity].push(atom);
    }

    pub fn move_atom(&mut self, atom: AtomRef, membrane: MembraneRef) {
        if self.atom(atom).membrane != membrane {
            self.unfile(atom);
            self.file(atom, membrane);
            self.touch(atom);
            for index in 0..self.atom(atom).arity {
                self.touch(self.peer(Port { atom, index }).atom);
            }
        }
    }

    pub fn link(&mut self, one: Port, other: Port) {
        let (here, there) = (self.port_number(one), self.port_number(other));
        if self.links[here] != other || self.links[there] != one {
            (self.links[here], self.links[there]) = (other, one);
            self.touch(one.atom);
            self.touch(other.atom);
        }
    }

    pub fn touch(&mut self, atom: AtomRef) {
        if let Some(found) = self.atoms.get_mut(atom as usize)
            && !std::mem::replace(&mut found.is_touched, true)
        {
            self.touched.push(atom);
        }
    }

    /// The last touched atom that is still in a membrane.
    pub fn pop_touched(&mut self) -> Option<AtomRef> {
        loop {
            let atom = self.touched.pop()?;
            self.atoms[atom as usize].is_touched = false;
            if self.atom(atom).membrane != NONE {
                return Some(atom);
            }
        }
    }

    fn file(&mut self, atom: AtomRef, membrane: MembraneRef) {
        let Some(holder) = self.membranes.get_mut(membrane as usize) else { return };
        holder.atoms += 1;
        let functor = self.atoms[atom as usize].functor;
        let (previous, next) = match holder.files.binary_search_by_key(&functor, |file| file.0) {
            Ok(at) => (self.atoms[holder.files[at].1 as usize].previous, holder.files[at].1),
            Err(at) => {
                holder.files.insert(at, (functor, atom));
                (atom, atom)
            }
        };
        let filed = &mut self.atoms[atom as usize];
        (filed.membrane, filed.previous, filed.next) = (membrane, previous, next);
        self.atoms[previous as usize].next = atom;
        self.atoms[next as usize].previous = atom;
    }

    fn unfile(&mut self, atom: AtomRef) {
        let Atom { functor, membrane, previous, next, .. } = *self.atom(atom);
        let Some(holder) = self.membranes.get_mut(membrane as usize) else { return };
        holder.atoms -= 1;
        let at = holder.files.partition_point(|file| file.0 < functor);
        if next == atom {
            holder.files.remove(at);
        } else if holder.files[at].1 == atom {
            holder.files[at].1 = next;
        }
        self.atoms[previous as usize].next = next;
        self.atoms[next as usize].previous = previous;
        self.atoms[atom as usize].membrane = NONE;
    }

    /// Makes an empty membrane that has no parent yet.
    pub fn add_membrane(&mut self, name: Functor) -> MembraneRef {
        let (id, files, rules) = (self.fresh_id(), SmallVec::new(), Rules::new());
        let made = Membrane {
            id,
            name,
            parent: NONE,
            atoms: 0,
            children: 0,
            rules,
            files,
            first_child: NONE,
            previous: NONE,
            next: NONE,
        };
        self.size += MEMBRANE_WEIGHT;
        let Some(spare) = self.spare_membranes.pop() else {
            self.membranes.push(made);
            return self.membranes.len() as MembraneRef - 1;
        };
        *self.membrane_mut(spare) = made;
        spare
    }

    /// It must be empty.
    pub fn remove_membrane(&mut self, membrane: MembraneRef) {
        self.move_membrane(membrane, NONE);
        self.membrane_mut(membrane).rules.clear();
        self.size -= MEMBRANE_WEIGHT;
        self.spare_membranes.push(membrane);
    }

    pub fn move_membrane(&mut self, membrane: MembraneRef, parent: MembraneRef) {
        let Membrane { parent: old, previous, next, .. } = *self.membrane(membrane);
        if let Some(holder) = self.membranes.get_mut(old as usize) {
            holder.children -= 1;
            if holder.first_child == membrane {
                holder.first_child = if next == membrane { NONE } else { next };
            }
            self.membrane_mut(previous).next = next;
            self.membrane_mut(next).previous = previous;
        }
        self.membrane_mut(membrane).parent = parent;
        let Some(holder) = self.membranes.get_mut(parent as usize) else { return };
        holder.children += 1;
        if holder.first_child == NONE {
            holder.first_child = membrane;
        }
        let next = holder.first_child;
        let previous = if next == membrane { membrane } else { self.membrane(next).previous };
        (self.membrane_mut(membrane).previous, self.membrane_mut(membrane).next) = (previous, next);
        self.membrane_mut(previous).next = membrane;
        self.membrane_mut(next).previous = membrane;
    }
}
