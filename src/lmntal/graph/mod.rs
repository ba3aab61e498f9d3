//! The state: atoms in a tree of membranes, with links from port to port.
//!
//! A link goes straight to its other end, whatever membranes lie between, so moving a membrane
//! costs the same however much it holds. Each membrane files its atoms by functor.

mod change;
mod hyperlinks;
mod packed;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::label::{Functor, Label};
use super::rules::SetId;
use crate::engine::Id;
pub use hyperlinks::Hyperlink;
pub use packed::Packed;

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

#[derive(Clone, Copy)]
pub struct StoredAtom {
    pub id: Id,
    /// Its position when a state is shown: its own id, or that of the atom that it replaced.
    pub rank: u32,
    /// A small integer, a float's bits, its place in a hyperlink, or where an operator was written.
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
    pub rules: HeldRules,
    /// The first atom of each functor, sorted by functor.
    files: SmallVec<[(Functor, AtomRef); 6]>,
    first_child: MembraneRef,
    previous: MembraneRef,
    next: MembraneRef,
}

pub type HeldRules = SmallVec<[Held; 1]>;

/// A rule set in a membrane.
#[derive(Clone, PartialEq, Eq)]
pub struct Held {
    pub set: SetId,
    /// Whether `zerostep` has handed it over, so that its rules fire at once.
    pub is_instant: bool,
    /// What its `uniq` rules have fired for, if it has any.
    pub history: Option<Rc<FxHashSet<Vec<u8>>>>,
}

#[derive(Clone, Default)]
pub struct Graph {
    atoms: Vec<StoredAtom>,
    links: Vec<Port>,
    membranes: Vec<Membrane>,
    /// The labels of long integers, strings and objects.
    long_labels: FxHashMap<AtomRef, Label>,
    hyperlinks: Vec<Hyperlink>,
    spare_hyperlinks: Vec<u32>,
    /// The hyperlinks that gained or lost an end since this was last emptied.
    resized: Vec<u32>,
    /// Freed atoms by arity. Each keeps its slots in `links`, so it can only serve the same arity again.
    spare_atoms: Vec<Vec<AtomRef>>,
    spare_membranes: Vec<MembraneRef>,
    /// The atoms that were made, moved or relinked since this was last emptied.
    touched: Vec<AtomRef>,
    /// How many atoms there are with each functor.
    counts: Vec<u32>,
    last_id: u64,
    /// What counts towards `max-size`.
    pub size: u64,
    /// The sets with `uniq` rules that apply without a membrane holding them.
    pub system_rules: HeldRules,
    /// Whether the initial rules are still at work, and no others.
    pub is_initial: bool,
}

impl Graph {
    pub fn new(functors: usize) -> Graph {
        let mut graph = Graph { counts: vec![0; functors], ..Graph::default() };
        graph.add_membrane(Functor::UNNAMED);
        graph.size = 0;
        graph
    }

    pub fn atom(&self, atom: AtomRef) -> &StoredAtom {
        &self.atoms[atom as usize]
    }

    pub fn membrane(&self, membrane: MembraneRef) -> &Membrane {
        &self.membranes[membrane as usize]
    }

    pub fn membrane_mut(&mut self, membrane: MembraneRef) -> &mut Membrane {
        &mut self.membranes[membrane as usize]
    }

    #[inline]
    pub fn label(&self, atom: AtomRef) -> Label {
        let StoredAtom { functor, value, .. } = *self.atom(atom);
        match functor {
            Functor::INT => Label::Int(value),
            Functor::FLOAT => Label::Float(value as u64),
            Functor::BIG | Functor::TEXT | Functor::OBJECT => self.long_labels[&atom].clone(),
            Functor::HYPERLINK => Label::Hyperlink(value as u32),
            _ => Label::Symbol(functor),
        }
    }

    #[inline(always)]
    pub fn has_label(&self, atom: AtomRef, label: &Label) -> bool {
        match label {
            Label::Symbol(functor) => self.atom(atom).functor == *functor,
            Label::Int(value) => self.atom(atom).functor == Functor::INT && self.atom(atom).value == *value,
            _ => self.has_rare_label(atom, label),
        }
    }

    #[cold]
    fn has_rare_label(&self, atom: AtomRef, label: &Label) -> bool {
        self.label(atom) == *label
    }

    /// A number that no other port has.
    pub fn port_number(&self, port: Port) -> usize {
        (self.atom(port.atom).first_link + port.index) as usize
    }

    pub fn peer(&self, port: Port) -> Port {
        self.links[self.port_number(port)]
    }

    pub fn ports(&self, atom: AtomRef) -> impl Iterator<Item = Port> + use<> {
        (0..self.atom(atom).arity).map(move |index| Port { atom, index })
    }

    pub fn peers(&self, atom: AtomRef) -> &[Port] {
        let StoredAtom { first_link, arity, .. } = *self.atom(atom);
        &self.links[first_link as usize..][..arity as usize]
    }

    pub fn atoms_with(&self, membrane: MembraneRef, functor: Functor) -> impl Iterator<Item = AtomRef> {
        let files = &self.membrane(membrane).files;
        let first = files.binary_search_by_key(&functor, |file| file.0).ok().map(|at| files[at].1);
        std::iter::successors(first, move |&atom| Some(self.atom(atom).next).filter(|&next| Some(next) != first))
    }

    /// In all membranes together.
    pub fn count(&self, functor: Functor) -> usize {
        self.counts[functor.0 as usize] as usize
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
        size_of_val(&self.atoms[..])
            + size_of_val(&self.links[..])
            + size_of_val(&self.membranes[..])
            + size_of_val(&self.hyperlinks[..])
    }

    /// Wide atoms, long integers, strings and objects count for the memory that they take.
    #[inline]
    pub fn weight(&self, atom: AtomRef) -> u64 {
        let StoredAtom { functor, arity, .. } = *self.atom(atom);
        let long = matches!(functor, Functor::BIG | Functor::TEXT | Functor::OBJECT).then(|| &self.long_labels[&atom]);
        1 + u64::from(arity / 4)
            + match long {
                Some(Label::Big(big)) => 1 + big.bits() / 512,
                Some(Label::Text(text)) => text.len() as u64 / 64,
                Some(Label::Object(object)) => object.bytes() / 64,
                _ => 0,
            }
    }

    pub fn weigh(&self, atoms: &[AtomRef], membranes: usize) -> u64 {
        atoms.iter().map(|&atom| self.weight(atom)).sum::<u64>() + membranes as u64 * MEMBRANE_WEIGHT
    }
}
