//! One rule, as the machine fires it.
//!
//! A rule is flat: a list of tests, then a list of things to make. Nothing in it nests, so a list of
//! 100,000 elements is long and not deep.

use super::{ConstantId, FunctionId, ShapeId, SiteId};
use crate::source::Span;
use crate::tree::{Builtin, Name};

/// A link of one rule. The function's parameters come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LinkId(pub u32);

impl LinkId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub struct Rule {
    /// In the order in which they demand their links.
    pub tests: Vec<Test>,
    pub body: Body,
    /// For each link, the source variable that it stands for.
    pub names: Vec<Option<Name>>,
    pub span: Span,
    pub progress: Progress,
    /// If it is an alternative of a whole right side, its equation up to the first alternative.
    pub before: Option<Span>,
}

/// How far a rule takes its call.
#[derive(Clone)]
pub enum Progress {
    /// To the right side of an equation or an alternative.
    Equation,
    /// To the right side of a guard, after the left side at this place.
    Guard(Span),
    /// To a stage: a guard, or the next equation, is yet to be tried.
    Undecided,
}

/// A test, and the positions of the decisions that follow it. The positions past the last stand for the rules, and
/// the one past those for none.
pub struct Decision {
    pub test: Test,
    pub passed: u32,
    pub failed: u32,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Test {
    pub link: LinkId,
    pub place: Place,
    pub is: Is,
}

/// A field of a matched constructor or, without a holder, an argument of the atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub holder: Option<LinkId>,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Is {
    /// A number, a character, or a constructor without fields.
    Constant(ConstantId),
    /// A constructor whose fields become `count` links from `first` on.
    Data { shape: ShapeId, first: LinkId, count: u32 },
    /// A number or a character in this relation to another, which an earlier test has evaluated.
    Compared(Builtin, Operand),
    /// Any value.
    Evaluated,
}

/// A right-hand side.
#[derive(Clone)]
pub struct Body {
    /// Each uses only links that a test or an earlier item made.
    pub items: Vec<Item>,
    /// Stays in the cell that fired.
    pub root: Root,
    /// The result link, `V0`.
    pub result: LinkId,
    /// By value only.
    pub schedule: Schedule,
    pub accounts: Accounts,
}

/// What a firing does to the counts of users.
#[derive(Clone, Default)]
pub struct Accounts {
    /// What is there already and gets this many more.
    pub gains: Vec<(Operand, u32)>,
    /// How many each item starts with.
    pub users: Vec<u32>,
    /// The arguments that lose one.
    pub losses: Vec<LinkId>,
    /// Those of them that the rule takes apart are here instead, and their fields are not among the gains.
    pub taken_apart: Vec<TakenApart>,
}

/// If nothing else uses the constructor, each field only changes its user.
#[derive(Clone)]
pub struct TakenApart {
    pub link: LinkId,
    /// The link of its first field.
    pub first: LinkId,
    /// How often the right-hand side uses each field.
    pub uses: Vec<u32>,
}

#[derive(Clone)]
pub struct Item {
    pub link: LinkId,
    pub make: Make,
}

#[derive(Clone)]
#[repr(u8)]
pub enum Make {
    Data {
        shape: ShapeId,
        fields: Vec<Operand>,
    },
    Atom(NewAtom),
    /// A free variable, from `with`.
    Variable(Name),
    /// By need, the one atom for a definition without parameters.
    Shared(FunctionId, SiteId),
    /// By need, a link of a recursive `let`. A later `Tie` says what it is.
    Reserve(SiteId),
    Tie(Root),
}

#[derive(Clone)]
pub enum Root {
    Atom(NewAtom),
    Value(Operand),
}

/// An atom of a right-hand side.
#[derive(Clone)]
pub struct NewAtom {
    pub head: Head,
    pub site: SiteId,
    pub arguments: Vec<Operand>,
    /// Whether another atom comes before it among the arguments of its consumer.
    pub on_right: bool,
    /// By name and by need, if its operands are there already, it is not made but calculated in the same
    /// step. That is for the library's counters, and for taking the field of a `newtype`.
    pub at_once: bool,
}

impl NewAtom {
    pub(super) fn new(head: Head, site: SiteId, arguments: Vec<Operand>) -> Self {
        Self { head, site, arguments, on_right: false, at_once: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Function(FunctionId),
    /// Never `&&`, `||` or `seq`: those are functions.
    Builtin(Builtin),
    /// Applies its first argument to the others.
    App,
    /// `Z=value`.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Link(LinkId),
    /// By name, a further use of a link: the pending work behind it is copied.
    Copy(LinkId),
    Constant(ConstantId),
}

impl Operand {
    pub fn link(self) -> Option<LinkId> {
        match self {
            Operand::Link(link) | Operand::Copy(link) => Some(link),
            Operand::Constant(_) => None,
        }
    }

    pub fn constant(self) -> Option<ConstantId> {
        if let Operand::Constant(id) = self { Some(id) } else { None }
    }
}

/// Who waits for whom in a right-hand side, and the default order of its cells.
#[derive(Clone, Default)]
pub struct Schedule {
    /// The last to be handed on comes first.
    pub wires: Vec<Wire>,
    /// The cells that go on in the process that fired, the last to run first.
    pub cells: Vec<LinkId>,
    /// The same for each conjunct of a `&`.
    pub conjuncts: Vec<Vec<LinkId>>,
}

/// `to` waits for `from`, which stands at `index` in `holder`: `to` itself, or a constructor in it.
#[derive(Clone)]
pub struct Wire {
    pub from: LinkId,
    pub to: LinkId,
    pub holder: LinkId,
    pub index: u32,
    /// Whether `to` has all its other values by the time that this one is handed on.
    pub is_last: bool,
}

impl Make {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Make::Data { fields, .. } => fields,
            Make::Atom(atom) => &atom.arguments,
            Make::Tie(root) => root.operands(),
            Make::Variable(_) | Make::Shared(..) | Make::Reserve(_) => &[],
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Make::Data { fields, .. } => fields,
            Make::Atom(atom) => &mut atom.arguments,
            Make::Tie(root) => root.operands_mut(),
            Make::Variable(_) | Make::Shared(..) | Make::Reserve(_) => &mut [],
        }
    }
}

impl Root {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Root::Atom(atom) => &atom.arguments,
            Root::Value(operand) => std::slice::from_ref(operand),
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Root::Atom(atom) => &mut atom.arguments,
            Root::Value(operand) => std::slice::from_mut(operand),
        }
    }
}

impl Body {
    /// Every atom that it makes.
    pub fn atoms(&self) -> impl Iterator<Item = &NewAtom> {
        let inner = self.items.iter().filter_map(|item| match &item.make {
            Make::Atom(atom) | Make::Tie(Root::Atom(atom)) => Some(atom),
            _ => None,
        });
        inner.chain(if let Root::Atom(atom) = &self.root { Some(atom) } else { None })
    }

    /// Every operand, the root's last.
    pub fn operands(&self) -> impl Iterator<Item = Operand> + '_ {
        self.items.iter().flat_map(|item| item.make.operands()).chain(self.root.operands()).copied()
    }
}
