//! Changing the graph. Each change notes the atoms that it touches.

use smallvec::SmallVec;

use super::{AtomRef, Graph, HeldRules, MEMBRANE_WEIGHT, Membrane, MembraneRef, NONE, Port, StoredAtom};
use crate::engine::Id;
use crate::lmntal::label::{Functor, Label};

const UNLINKED: Port = Port { atom: NONE, index: 0 };

impl Graph {
    pub(super) fn fresh_id(&mut self) -> Id {
        self.last_id += 1;
        Id(self.last_id)
    }

    /// Makes an unlinked atom.
    pub fn add_atom(&mut self, label: &Label, arity: u32, membrane: MembraneRef) -> AtomRef {
        let spare = self.spare_atoms.get_mut(arity as usize).and_then(Vec::pop);
        let atom = spare.unwrap_or_else(|| self.new_place(arity));
        let value = match label {
            Label::Int(value) => *value,
            Label::Float(bits) => *bits as i64,
            Label::Big(_) | Label::Text(_) | Label::Object(_) => {
                self.long_labels.insert(atom, label.clone());
                0
            }
            Label::Hyperlink(place) => self.add_end(*place, atom),
            Label::Symbol(_) => 0,
        };
        self.renew(atom, None);
        let made = &mut self.atoms[atom as usize];
        (made.value, made.functor, made.is_live) = (value, label.functor(), true);
        self.links[made.first_link as usize..][..arity as usize].fill(UNLINKED);
        self.counts[label.functor().0 as usize] += 1;
        self.size += self.weight(atom);
        self.file(atom, membrane);
        self.touch(atom);
        atom
    }

    fn new_place(&mut self, arity: u32) -> AtomRef {
        self.atoms.push(StoredAtom {
            id: Id(0),
            rank: 0,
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
        if !atom.functor.is_data() {
            atom.value = place;
        }
    }

    /// Gives the atom a new id, so that views see a new atom. It is shown at `rank`, or else last.
    pub fn renew(&mut self, atom: AtomRef, rank: Option<u32>) {
        let (id, atom) = (self.fresh_id(), &mut self.atoms[atom as usize]);
        (atom.id, atom.rank) = (id, rank.unwrap_or(id.0 as u32));
    }

    pub fn renew_membrane(&mut self, membrane: MembraneRef) {
        self.membrane_mut(membrane).id = self.fresh_id();
    }

    pub fn remove_atom(&mut self, atom: AtomRef) {
        self.unfile(atom);
        self.size -= self.weight(atom);
        let gone = &mut self.atoms[atom as usize];
        gone.is_live = false;
        self.counts[gone.functor.0 as usize] -= 1;
        let arity = gone.arity as usize;
        match gone.functor {
            Functor::BIG | Functor::TEXT | Functor::OBJECT => drop(self.long_labels.remove(&atom)),
            Functor::HYPERLINK => self.remove_end(atom),
            _ => {}
        }
        if self.spare_atoms.len() <= arity {
            self.spare_atoms.resize(arity + 1, Vec::new());
        }
        self.spare_atoms[arity].push(atom);
    }

    #[inline]
    pub fn move_atom(&mut self, atom: AtomRef, membrane: MembraneRef) {
        if self.atom(atom).membrane != membrane {
            self.refile(atom, membrane);
        }
    }

    fn refile(&mut self, atom: AtomRef, membrane: MembraneRef) {
        self.unfile(atom);
        self.file(atom, membrane);
        self.touch(atom);
        for index in 0..self.atom(atom).arity {
            self.touch(self.peer(Port { atom, index }).atom);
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

    /// Turns the ring of the atom's functor, so that searches start from it.
    pub fn list_atom_first(&mut self, atom: AtomRef) {
        let StoredAtom { functor, membrane, .. } = *self.atom(atom);
        let files = &mut self.membrane_mut(membrane).files;
        let at = files.partition_point(|file| file.0 < functor);
        files[at].1 = atom;
    }

    pub fn list_membrane_first(&mut self, membrane: MembraneRef) {
        self.membrane_mut(self.membrane(membrane).parent).first_child = membrane;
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
        let StoredAtom { functor, membrane, previous, next, .. } = *self.atom(atom);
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
        let (id, files, rules) = (self.fresh_id(), SmallVec::new(), HeldRules::new());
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
