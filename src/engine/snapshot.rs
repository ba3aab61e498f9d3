//! A state as plain data, for the views.

use super::{End, Notation, TermText};
use crate::source::Span;

/// Names an atom or a membrane for as long as it lives. A CCFL cell has the id of its root atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u64);

/// How much of a state a snapshot holds. The rest is folded or cut, so that its cost stays small.
#[derive(Clone, Debug)]
pub struct Window {
    /// The atom or cell to look around; else the next redex, else the root.
    pub focus: Option<Id>,
    /// About the most atoms to hold. With 0 the cells may be left out, which saves a pass over all of them.
    pub atoms: usize,
    /// About the most characters in one atom or binding.
    pub atom_width: usize,
    /// About the most characters in the term, kept around the redex.
    pub term_width: usize,
    /// Cells to fold, each with all that it waits for or encloses.
    pub folded: Vec<Id>,
    pub notation: Notation,
}

impl Window {
    /// For a view that shows no cells.
    pub fn term_only(term_width: usize) -> Self {
        Self { atoms: 0, atom_width: 40, term_width, ..Self::whole() }
    }

    /// Every cell and the whole term. Only a huge value inside an atom is cut.
    pub fn whole() -> Self {
        let (focus, folded, notation) = Default::default();
        Self { focus, atoms: usize::MAX, atom_width: 10_000, term_width: usize::MAX, folded, notation }
    }
}

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub step: u64,
    /// The outermost cells. For CCFL, `cells[0]` is nearest to the answer, and each other cell comes
    /// after one that it has a link to.
    pub cells: Vec<Cell>,
    /// The links between atoms, also within one cell. A shared link appears once for each consumer.
    /// For CCFL, the links into one cell are listed from left to right.
    pub links: Vec<Link>,
    /// The rules outside all membranes of an LMNtal program.
    pub rules: Vec<String>,
    pub term: TermText,
    /// The query's variables that are bound so far, as name and value.
    pub bindings: Vec<(String, String)>,
    /// What the last step bound and whom that woke, a sentence each.
    pub news: Vec<String>,
    pub next: Option<Firing>,
    pub end: Option<End>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub id: Id,
    pub state: CellState,
    /// From left to right.
    pub atoms: Vec<ShownAtom>,
    /// The membranes inside an LMNtal membrane.
    pub cells: Vec<Cell>,
    /// The rules inside an LMNtal membrane.
    pub rules: Vec<String>,
}

impl Cell {
    /// One without membranes or rules inside it.
    pub fn new(id: Id, state: CellState, atoms: Vec<ShownAtom>) -> Self {
        Self { id, state, atoms, cells: Vec::new(), rules: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CellState {
    /// Rules fire here. By value it is `wrapped` in a second membrane with `@rules`.
    Active {
        wrapped: bool,
    },
    Lifted,
    Protected,
    /// No membrane: an atom under `none`, a cyclic value, or LMNtal atoms at the top level.
    Bare,
    /// An LMNtal membrane; its name may be empty.
    Membrane {
        name: String,
    },
    /// Stands for this many cells. Its one atom is a label, and takes their links.
    Folded {
        cells: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShownAtom {
    pub id: Id,
    /// In the window's notation: `addOne(W,X)` or `X = addOne W`.
    pub text: String,
    /// The free variables that it is suspended on.
    pub waits_for: Vec<String>,
    /// Whether the last step woke it.
    pub woken: bool,
    /// Its parts, if it is the `&` of two constraints that are still links.
    pub conjunction: Option<Conjunction>,
}

/// `result=left&right`, by the names of its links.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjunction {
    pub result: String,
    pub operands: [String; 2],
    /// What stands around its `=` and `&`.
    pub space: &'static str,
}

impl ShownAtom {
    pub fn plain(id: Id, text: String) -> Self {
        Self { id, text, waits_for: Vec::new(), woken: false, conjunction: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub name: String,
    /// The atom that produces it.
    pub from: Id,
    /// The atom that consumes it.
    pub to: Id,
    /// Whether the producer began as a later input than the first. The paper draws such a cell to the
    /// right of the root, and it stays there when the first is gone.
    pub on_right: bool,
    /// LMNtal links have no direction.
    pub directed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Program,
    Builtin,
    Control,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Program => "program",
            Kind::Builtin => "builtin",
            Kind::Control => "control",
        }
    }
}

/// An enabled firing, explained.
#[derive(Clone, Debug)]
pub struct Firing {
    /// `addOne`, `+`, `A`.
    pub rule: String,
    pub kind: Kind,
    /// The rule in the paper's notation, or the source that it comes from.
    pub text: String,
    /// What the rule's links stand for, as name and value.
    pub bindings: Vec<(String, String)>,
    /// One plain sentence, in the present tense.
    pub sentence: String,
    /// The atoms and membranes that it rewrites, the chief one first.
    pub redex: Vec<Id>,
    /// The equation, alternative or rule that it comes from.
    pub source: Option<Span>,
}
