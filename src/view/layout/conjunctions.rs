//! Shows a chain of `&` cells as one folded cell, so that the processes get the room.

use rustc_hash::FxHashMap;

use crate::engine::{Cell, CellState, Conjunction, Id, Link, ShownAtom, Snapshot};
use crate::stack;

/// The longest text of a chain. The processes beyond it still have their arrows.
const WIDTH: usize = 56;

/// A cell that holds only a `&`.
struct Member<'a> {
    conjunction: &'a Conjunction,
    inputs: Vec<&'a Link>,
}

impl<'a> Member<'a> {
    fn of(cell: &'a Cell) -> Option<Self> {
        let [atom] = &cell.atoms[..] else { return None };
        Some(Self { conjunction: atom.conjunction.as_ref()?, inputs: Vec::new() })
    }
}

/// The chains of one snapshot, while they are spelt out.
struct Chains<'a> {
    conjunctions: FxHashMap<Id, Member<'a>>,
    /// For each `&` that only another `&` consumes, that other one.
    outer: FxHashMap<Id, Id>,
    redex: &'a [Id],
}

/// One chain as a cell.
#[derive(Default)]
struct Joined {
    members: Vec<Id>,
    atoms: Vec<ShownAtom>,
    inputs: Vec<Link>,
}

/// Whether this cell is one that [`join`] made.
pub fn is_chain(cell: &Cell) -> bool {
    matches!(cell.state, CellState::Folded { .. }) && cell.atoms.iter().any(|atom| atom.conjunction.is_some())
}

/// `Z=W&P` and `P=X&Y` become `Z=W&X&Y`. An `&` that the next firing rewrites keeps its own text in that
/// cell. `None` if there is no chain.
pub fn join(snapshot: &Snapshot) -> Option<Snapshot> {
    let chains = Chains::find(snapshot)?;
    let (mut joined, mut roots) = (FxHashMap::default(), FxHashMap::default());
    for &root in chains.outer.values().filter(|&outer| !chains.outer.contains_key(outer)) {
        joined.entry(root).or_insert_with(|| {
            let mut chain = Joined::default();
            chains.add_atom(root, &mut chain);
            roots.extend(chain.members.iter().map(|&member| (member, root)));
            chain
        });
    }
    let mut links: Vec<_> = snapshot.links.iter().filter(|link| !roots.contains_key(&link.to)).cloned().collect();
    let mut cells = Vec::new();
    for cell in &snapshot.cells {
        if let Some(Joined { members, atoms, inputs }) = joined.remove(&cell.id) {
            let on_left = inputs.len().div_ceil(2);
            let input = |(index, link)| Link { to: cell.id, on_right: index >= on_left, ..link };
            links.extend(inputs.into_iter().enumerate().map(input));
            cells.push(Cell { state: CellState::Folded { cells: members.len() }, atoms, ..cell.clone() });
        } else if !roots.contains_key(&cell.id) {
            cells.push(cell.clone());
        }
    }
    Some(Snapshot { cells, links, ..snapshot.clone() })
}

impl<'a> Chains<'a> {
    fn find(snapshot: &'a Snapshot) -> Option<Self> {
        let cells = snapshot.cells.iter();
        let mut conjunctions: FxHashMap<_, _> = cells.filter_map(|cell| Some((cell.id, Member::of(cell)?))).collect();
        let mut consumers: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
        for link in snapshot.links.iter().filter(|link| link.directed) {
            conjunctions.get_mut(&link.to).into_iter().for_each(|conjunction| conjunction.inputs.push(link));
            if conjunctions.contains_key(&link.from) {
                consumers.entry(link.from).or_default().push(link.to);
            }
        }
        let is_inner =
            |(_, consumers): &(Id, Vec<Id>)| matches!(consumers[..], [only] if conjunctions.contains_key(&only));
        let outer: FxHashMap<_, _> = consumers.into_iter().filter(is_inner).map(|(id, only)| (id, only[0])).collect();
        let redex = snapshot.next.as_ref().map_or(&[][..], |next| &next.redex);
        (!outer.is_empty()).then_some(Self { conjunctions, outer, redex })
    }

    fn add_atom(&self, id: Id, chain: &mut Joined) {
        let (place, conjunction) = (chain.atoms.len(), self.conjunctions[&id].conjunction);
        chain.atoms.push(ShownAtom { conjunction: Some(conjunction.clone()), ..ShownAtom::plain(id, String::new()) });
        let space = conjunction.space;
        let mut text = conjunction.result.clone();
        for (index, operand) in self.operands(id, chain).into_iter().enumerate() {
            let is_full = text.len() > WIDTH;
            text.extend([space, if index == 0 { "=" } else { "&" }, space, if is_full { ".." } else { operand }]);
            if is_full {
                break;
            }
        }
        chain.atoms[place].text = text;
    }

    /// The operands of an `&`, with those of the `&` cells beneath it in their place.
    fn operands(&self, id: Id, chain: &mut Joined) -> Vec<&'a str> {
        let Member { conjunction, inputs } = &self.conjunctions[&id];
        chain.members.push(id);
        let (mut operands, mut unused) = (Vec::new(), inputs.clone());
        for name in &conjunction.operands {
            let link = unused.iter().position(|link| link.name == *name).map(|at| unused.remove(at));
            match link.map(|link| link.from).filter(|inner| self.outer.contains_key(inner)) {
                Some(inner) if !self.redex.contains(&id) && !self.redex.contains(&inner) => {
                    operands.extend(stack::grow(|| self.operands(inner, chain)));
                    continue;
                }
                Some(inner) => stack::grow(|| self.add_atom(inner, chain)),
                None => chain.inputs.extend(link.cloned()),
            }
            operands.push(name);
        }
        // One link stands for all the operands that lie outside the window.
        chain.inputs.extend(unused.into_iter().cloned());
        operands
    }
}
