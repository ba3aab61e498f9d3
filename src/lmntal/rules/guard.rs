//! A guard as typed variables and a sequence of tests.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::Rule;
use crate::lmntal::arithmetic::Operation;
use crate::lmntal::label::Label;
use crate::lmntal::syntax::Name;

/// The hyperlinks that a guard makes do not exist until it fires. Their places count down from this.
pub const NEW_HYPERLINK: u32 = u32::MAX;

/// What a guard can ask of a value. The first four are kinds of `Unary`, which is a kind of `Ground`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Int,
    Float,
    Text,
    Hyperlink,
    Unary,
    Ground,
}

impl Type {
    pub const NAMED: [(&str, Type); 6] = [
        ("int", Type::Int),
        ("float", Type::Float),
        ("string", Type::Text),
        ("hlink", Type::Hyperlink),
        ("unary", Type::Unary),
        ("ground", Type::Ground),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Constant(Label),
    Variable(usize),
}

#[derive(Debug)]
pub enum Test {
    Compute {
        operation: Operation,
        operands: [Operand; 2],
        into: usize,
    },
    Compare {
        operands: [Operand; 2],
        allowed: &'static [Ordering],
    },
    Same {
        operands: [Operand; 2],
        wanted: bool,
    },
    /// Looks at its first operand only, and fails if that lacks the property.
    Inspect {
        property: Property,
        operands: [Operand; 2],
        into: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Property {
    /// How many ends a hyperlink has.
    Ends,
    Attribute,
    Class,
}

/// The hyperlinks of which a copy of a ground term gets its own.
pub struct Local {
    pub attributes: Vec<Label>,
    /// `hlground`: those without an attribute count too, and the term takes in all that they lead to.
    pub is_followed: bool,
}

impl Local {
    pub fn includes(&self, attribute: Option<&Label>) -> bool {
        attribute.map_or(self.is_followed, |attribute| self.attributes.contains(attribute))
    }
}

impl Test {
    pub fn operands(&self) -> &[Operand; 2] {
        let (Test::Compute { operands, .. }
        | Test::Compare { operands, .. }
        | Test::Same { operands, .. }
        | Test::Inspect { operands, .. }) = self;
        operands
    }
}

#[derive(Default)]
pub struct Guard {
    /// First the head's typed contexts, then what the tests compute.
    pub types: Vec<Type>,
    pub tests: Vec<Test>,
    /// What the rule may fire for only once.
    pub uniq: Option<Vec<Operand>>,
    pub names: FxHashMap<Name, Operand>,
    /// The attributes of the hyperlinks that it makes.
    pub new_hyperlinks: Vec<Option<Label>>,
    /// By typed context.
    pub locals: FxHashMap<usize, Local>,
    /// For each negative condition, the head with the forbidden part filled in.
    pub negatives: Vec<Rule>,
}

impl Guard {
    /// The variable, if the operand is a ground term that may be more than one atom.
    pub fn ground(&self, operand: &Operand) -> Option<usize> {
        match *operand {
            Operand::Variable(variable) if self.types[variable] == Type::Ground => Some(variable),
            _ => None,
        }
    }
}
