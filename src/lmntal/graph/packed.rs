//! A term or a membrane with one free link, kept outside the graph.

use rustc_hash::FxHashMap;

use super::{AtomRef, Graph, HeldRules, MembraneRef, NONE, Port};
use crate::lmntal::label::{Functor, Label, encode_number};

/// Atoms and membranes are known by their positions in it, and all outside it as `NONE`.
pub struct Packed {
    atoms: Vec<PackedAtom>,
    /// The name, the parent and the rules of each.
    membranes: Vec<(Functor, MembraneRef, HeldRules)>,
}

struct PackedAtom {
    label: Label,
    membrane: MembraneRef,
    peers: Vec<Port>,
    origin: (bool, i64),
}

impl Packed {
    /// Each membrane comes after its parent.
    pub fn new(graph: &Graph, atoms: &[AtomRef], membranes: &[MembraneRef]) -> Packed {
        let [atom_at, membrane_at] = [atoms, membranes].map(|places| {
            let positions: FxHashMap<u32, u32> = places.iter().copied().zip(0..).collect();
            move |place: u32| positions.get(&place).copied().unwrap_or(NONE)
        });
        let port = |peer: &Port| match atom_at(peer.atom) {
            NONE => Port { atom: NONE, index: 0 },
            atom => Port { atom, ..*peer },
        };
        let atoms = atoms.iter().map(|&atom| PackedAtom {
            label: graph.label(atom),
            membrane: membrane_at(graph.atom(atom).membrane),
            peers: graph.peers(atom).iter().map(port).collect(),
            origin: (graph.atom(atom).is_term, graph.atom(atom).value),
        });
        let membranes = membranes.iter().map(|&place| graph.membrane(place));
        let membranes = membranes.map(|old| (old.name, membrane_at(old.parent), old.rules.clone()));
        Packed { atoms: atoms.collect(), membranes: membranes.collect() }
    }

    /// Makes it anew in `target`, with its free link at `holder`. Gives the new membranes.
    pub fn unpack(&self, graph: &mut Graph, target: MembraneRef, holder: Port) -> Vec<MembraneRef> {
        let mut membranes: Vec<MembraneRef> = Vec::new();
        for (name, parent, rules) in &self.membranes {
            let made = graph.add_membrane(*name);
            graph.membrane_mut(made).rules = rules.clone();
            graph.move_membrane(made, *membranes.get(*parent as usize).unwrap_or(&target));
            membranes.push(made);
        }
        let mut atoms = Vec::new();
        for PackedAtom { label, membrane, peers, origin } in &self.atoms {
            let made = graph.add_atom(label, peers.len() as u32, *membranes.get(*membrane as usize).unwrap_or(&target));
            graph.set_origin(made, origin.0, origin.1);
            atoms.push(made);
        }
        for (packed, &made) in self.atoms.iter().zip(&atoms) {
            for (port, peer) in graph.ports(made).zip(&packed.peers) {
                graph.link(port, atoms.get(peer.atom as usize).map_or(holder, |&atom| Port { atom, ..*peer }));
            }
        }
        membranes
    }

    /// The label and the arity of a term's first atom. A membrane has none.
    pub fn root(&self) -> Option<(&Label, usize)> {
        self.atoms.first().filter(|_| self.membranes.is_empty()).map(|atom| (&atom.label, atom.peers.len()))
    }

    /// The same exactly for equal terms, if their atoms were listed as met from the free link. As in SLIM, the name
    /// of a tuple of integers does not count.
    pub fn encode(&self, code: &mut Vec<u8>) {
        let is_tuple = self.atoms.len() > 1 && self.atoms[1..].iter().all(|atom| matches!(atom.label, Label::Int(_)));
        code.push(u8::from(is_tuple));
        for (at, atom) in self.atoms.iter().enumerate() {
            if at == 0 && is_tuple {
                encode_number(atom.peers.len() as u64, code);
            } else {
                atom.label.encode(code);
            }
            let numbers = atom.peers.iter().flat_map(|peer| [peer.atom.wrapping_add(1), peer.index]);
            numbers.for_each(|number| encode_number(number.into(), code));
        }
    }

    pub fn bytes(&self) -> u64 {
        let atoms = self.atoms.iter().map(|atom| 64 + atom.label.bytes() + 8 * atom.peers.len() as u64);
        atoms.sum::<u64>() + 64 * (1 + self.membranes.len() as u64)
    }
}
