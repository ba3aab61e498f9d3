//! The kinds of value that rules match and make.

use num_bigint::BigInt;

use super::{ConstantId, Head, ShapeId};
use crate::tree::{ConId, Float};

/// What a value with fields is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Constructor(ConId),
    Tuple(u32),
    /// A function that holds its first arguments as fields.
    Partial {
        callee: Callee,
        arity: u32,
    },
    /// `(op operand)`, whose fields are the operator and the operand.
    Section,
    /// A float, whose fields hold its bits.
    Float {
        is_single: bool,
    },
    /// An `IORef` or an `STRef`, whose one field can be overwritten.
    Reference {
        is_in_st: bool,
    },
    /// The number of elements of an array, and those. Without fields it stands for one that is not defined.
    Elements,
}

impl Shape {
    pub fn is_function(self) -> bool {
        matches!(self, Shape::Partial { .. } | Shape::Section)
    }

    /// What a function of this shape calls once it has its arguments, unless that is a constructor.
    pub fn head(self) -> Option<Head> {
        if let Shape::Partial { callee: Callee::Head(head), .. } = self { Some(head) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Head(Head),
    Constructor(ShapeId),
}

impl ShapeId {
    pub const FALSE: ShapeId = ShapeId(0);
    pub const TRUE: ShapeId = ShapeId(1);
    pub const NIL: ShapeId = ShapeId(2);
    pub const CONS: ShapeId = ShapeId(3);
    pub const SUCCESS: ShapeId = ShapeId(4);
    pub const PAIR: ShapeId = ShapeId(5);
    pub const SECTION: ShapeId = ShapeId(6);

    pub const DOUBLE: ShapeId = ShapeId(7);
    pub const FLOAT: ShapeId = ShapeId(8);
    /// Only code for Haskell has these.
    pub const ORDERINGS: [ShapeId; 3] = [ShapeId(9), ShapeId(10), ShapeId(11)];
    pub const RETURN: ShapeId = ShapeId(12);
    pub const UNIT: ShapeId = ShapeId(13);
    pub const FAULT: ShapeId = ShapeId(14);
    pub const IO_REFERENCE: ShapeId = ShapeId(15);
    pub const ST_REFERENCE: ShapeId = ShapeId(16);
    pub const ELEMENTS: ShapeId = ShapeId(17);

    /// The shapes that the constants above name, in their order.
    pub const FIXED: [Shape; 18] = [
        Shape::Constructor(ConId::FALSE),
        Shape::Constructor(ConId::TRUE),
        Shape::Constructor(ConId::NIL),
        Shape::Constructor(ConId::CONS),
        Shape::Constructor(ConId::SUCCESS),
        Shape::Tuple(2),
        Shape::Section,
        Shape::Float { is_single: false },
        Shape::Float { is_single: true },
        Shape::Constructor(ConId::ORDERINGS[0]),
        Shape::Constructor(ConId::ORDERINGS[1]),
        Shape::Constructor(ConId::ORDERINGS[2]),
        Shape::Constructor(ConId::RETURN),
        Shape::Tuple(0),
        Shape::Constructor(ConId::FAULT),
        Shape::Reference { is_in_st: false },
        Shape::Reference { is_in_st: true },
        Shape::Elements,
    ];
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(BigInt),
    Char(u32),
    Float(Float),
    Data(ShapeId, Vec<ConstantId>),
}
