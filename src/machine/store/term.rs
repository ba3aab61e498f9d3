//! What stands in an argument or a field: a value, or a link to one.

use std::cmp::Ordering;

use petgraph::graph::NodeIndex;

use crate::compile::ShapeId;

/// An atom, and so the link that is its result.
pub type AtomId = NodeIndex<u32>;

/// A constructor's fields or an atom's arguments, in the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Block(pub u32);

/// One field or argument of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BigId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariableId(pub u32);

/// A `View` packed into one word, with its kind in the low three bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Int(i64),
    Char(char),
    /// A character that is half of a pair in UTF-16.
    Surrogate(u32),
    /// A constructor or a function, without fields.
    Symbol(ShapeId),
    /// No term at all.
    Absent,
    Data(Block),
    /// An integer that does not fit into a term.
    Big(BigId),
    Link(AtomId),
    Variable(VariableId),
}

impl Term {
    pub const ABSENT: Term = Term(3);
    pub const SUCCESS: Term = Term::symbol(ShapeId::SUCCESS);

    const fn tagged(tag: u64, index: u32) -> Term {
        Term((index as u64) << 3 | tag)
    }

    #[inline]
    pub fn int(number: i64) -> Option<Term> {
        number.checked_mul(8).map(|shifted| Term(shifted as u64))
    }

    pub fn small(number: u32) -> Term {
        Term::tagged(0, number)
    }

    pub fn char(character: char) -> Term {
        Term::code(character.into())
    }

    /// The character with this code.
    pub fn code(code: u32) -> Term {
        Term::tagged(1, code)
    }

    #[inline(always)]
    pub fn as_code(self) -> Option<u32> {
        (self.0 & 7 == 1).then_some((self.0 >> 3) as u32)
    }

    pub const fn symbol(shape: ShapeId) -> Term {
        Term::tagged(2, shape.0)
    }

    pub fn truth(holds: bool) -> Term {
        Term::symbol(if holds { ShapeId::TRUE } else { ShapeId::FALSE })
    }

    pub fn data(block: Block) -> Term {
        Term::tagged(4, block.0)
    }

    pub fn big(id: BigId) -> Term {
        Term::tagged(5, id.0)
    }

    pub fn link(atom: AtomId) -> Term {
        Term::tagged(6, atom.index() as u32)
    }

    pub fn variable(id: VariableId) -> Term {
        Term::tagged(7, id.0)
    }

    #[inline(always)]
    pub fn view(self) -> View {
        let index = (self.0 >> 3) as u32;
        match self.0 & 7 {
            0 => View::Int(self.0 as i64 >> 3),
            1 => char::from_u32(index).map_or(View::Surrogate(index), View::Char),
            2 => View::Symbol(ShapeId(index)),
            3 => View::Absent,
            4 => View::Data(Block(index)),
            5 => View::Big(BigId(index)),
            6 => View::Link(AtomId::new(index as usize)),
            _ => View::Variable(VariableId(index)),
        }
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.0 & 7 == 0).then_some(self.0 as i64 >> 3)
    }

    #[inline(always)]
    pub fn as_symbol(self) -> Option<ShapeId> {
        (self.0 & 7 == 2).then_some(ShapeId((self.0 >> 3) as u32))
    }

    #[inline(always)]
    pub fn as_data(self) -> Option<Block> {
        (self.0 & 7 == 4).then_some(Block((self.0 >> 3) as u32))
    }

    #[inline(always)]
    pub fn as_link(self) -> Option<AtomId> {
        (self.0 & 7 == 6).then(|| AtomId::new((self.0 >> 3) as u32 as usize))
    }

    pub fn as_variable(self) -> Option<VariableId> {
        (self.0 & 7 == 7).then_some(VariableId((self.0 >> 3) as u32))
    }

    /// The order of two small integers, or of two characters.
    #[inline(always)]
    pub fn order_if_small(self, other: Term) -> Option<Ordering> {
        ((self.0 | other.0) & 6 == 0).then(|| (self.0 as i64).cmp(&(other.0 as i64)))
    }

    /// Whether it refers to something that counts its users.
    #[inline(always)]
    pub fn is_counted(self) -> bool {
        self.0 & 4 != 0
    }

    /// Whether it is a link or a variable, which stands for a value that may not be there yet.
    #[inline(always)]
    pub fn is_indirect(self) -> bool {
        self.0 & 6 == 6
    }
}
