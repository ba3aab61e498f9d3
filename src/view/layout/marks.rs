//! What the last step changed, and what the next one rewrites.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Cell, CellState, Id, Snapshot};

#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// Atoms and membranes, the chief one first.
    pub next: Vec<Id>,
    pub changed: FxHashSet<Id>,
    pub selected: Option<Id>,
}

impl Marks {
    pub fn new(snapshot: &Snapshot, before: Option<&Snapshot>) -> Self {
        Self {
            next: snapshot.next.as_ref().map(|firing| firing.redex.clone()).unwrap_or_default(),
            changed: before.map(|before| changes(before, snapshot)).unwrap_or_default(),
            selected: None,
        }
    }

    /// Moves the mark of a redex that `folded` hides to the box that stands for it.
    pub fn fold(&mut self, whole: &Snapshot, folded: &Snapshot) {
        let members = |cell: &Cell| -> Vec<Id> {
            cell.atoms.iter().map(|atom| atom.id).chain(cell.cells.iter().map(|inner| inner.id)).collect()
        };
        let shown: FxHashSet<_> =
            all_cells(folded).flat_map(|cell| members(cell).into_iter().chain([cell.id])).collect();
        let enclosed = all_cells(whole).flat_map(|cell| members(cell).into_iter().map(|member| (member, cell.id)));
        let consumed = whole.links.iter().rev().filter(|link| link.directed).map(|link| (link.from, link.to));
        let outwards: FxHashMap<_, _> = enclosed.chain(consumed).filter(|(inner, outer)| inner != outer).collect();
        for id in &mut self.next {
            let mut way = std::iter::successors(Some(*id), |id| outwards.get(id).copied()).take(outwards.len() + 1);
            *id = way.find(|id| shown.contains(id)).unwrap_or(*id);
        }
    }
}

/// Every cell of a snapshot, each before those inside it.
pub fn all_cells(snapshot: &Snapshot) -> impl Iterator<Item = &Cell> {
    let mut pending: Vec<_> = snapshot.cells.iter().rev().collect();
    std::iter::from_fn(move || {
        let cell = pending.pop()?;
        pending.extend(cell.cells.iter().rev());
        Some(cell)
    })
}

pub fn is_folded(cell: &Cell) -> bool {
    matches!(cell.state, CellState::Folded { .. })
}

/// The atoms that are new, read differently, or lie in another kind of cell.
fn changes(before: &Snapshot, now: &Snapshot) -> FxHashSet<Id> {
    let atoms = |snapshot| {
        let cells = all_cells(snapshot).filter(|cell| !is_folded(cell));
        cells.flat_map(|cell| cell.atoms.iter().map(move |atom| (atom.id, (&atom.text, &cell.state))))
    };
    let old: FxHashMap<_, _> = atoms(before).collect();
    // An atom that comes out of a fold is not new; one made by the step is younger than any seen.
    let youngest = old.keys().max().copied().filter(|_| all_cells(before).any(is_folded));
    let changed = atoms(now).filter(|(id, new)| old.get(id).map_or(Some(*id) > youngest, |old| old != new));
    changed.map(|(id, _)| id).collect()
}
