//! The operations and comparisons of guards.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::label::Label;
use crate::engine::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    /// To the left, or by a negative number to the right.
    Shift,
    /// These take their first operand only.
    Negate,
    Absolute,
    Not,
    Keep,
    ToInt,
    ToFloat,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    DivisionByZero,
    NotFinite,
    TooLarge,
    /// The search for matches ran out of tries.
    GaveUp,
}

impl Operation {
    /// Whether a guard may try it before the whole head has matched.
    pub fn is_harmless(self) -> bool {
        matches!(self, Operation::Add | Operation::Subtract | Operation::Negate | Operation::Keep)
    }

    pub fn apply(self, left: &Label, right: &Label) -> Result<Label, Fault> {
        match (left, right) {
            (Label::Float(left), Label::Float(right)) => self.on_floats(f64::from_bits(*left), f64::from_bits(*right)),
            (&Label::Int(small), &Label::Int(other)) if let Some(result) = self.on_small(small, other) => {
                Ok(Label::Int(result))
            }
            _ => self.on_big(big(left), big(right)),
        }
    }

    fn on_small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Operation::Add => left.checked_add(right),
            Operation::Subtract => left.checked_sub(right),
            Operation::Multiply => left.checked_mul(right),
            Operation::Divide => left.checked_div(right),
            Operation::Remainder => left.checked_rem(right),
            Operation::And => Some(left & right),
            Operation::Or => Some(left | right),
            Operation::Xor => Some(left ^ right),
            Operation::Negate => left.checked_neg(),
            Operation::Absolute => left.checked_abs(),
            Operation::Not => Some(!left),
            Operation::Keep | Operation::ToInt => Some(left),
            Operation::Shift | Operation::ToFloat => None,
        }
    }

    fn on_big(self, left: BigInt, right: BigInt) -> Result<Label, Fault> {
        Ok(Label::integer(match self {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply if left.bits() + right.bits() > Limit::INTEGER_BITS + 1 => return Err(Fault::TooLarge),
            Operation::Multiply => left * right,
            Operation::Divide | Operation::Remainder if right.is_zero() => return Err(Fault::DivisionByZero),
            Operation::Divide => left / right,
            Operation::Remainder => left % right,
            Operation::And => left & right,
            Operation::Or => left | right,
            Operation::Xor => left ^ right,
            Operation::Shift if right.is_negative() => left >> (-right).to_u32().unwrap_or(u32::MAX),
            Operation::Shift => {
                left << right.to_u64().filter(|&by| by <= Limit::INTEGER_BITS).ok_or(Fault::TooLarge)?
            }
            Operation::Negate => -left,
            Operation::Absolute => left.abs(),
            Operation::Not => !left,
            Operation::Keep | Operation::ToInt => left,
            Operation::ToFloat => return finite(left.to_f64().unwrap_or(f64::INFINITY)),
        }))
    }

    fn on_floats(self, left: f64, right: f64) -> Result<Label, Fault> {
        let result = match self {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply => left * right,
            Operation::Divide if right == 0.0 => return Err(Fault::DivisionByZero),
            Operation::Divide => left / right,
            Operation::Negate => -left,
            Operation::Keep => left,
            Operation::ToInt => return BigInt::from_f64(left).map(Label::integer).ok_or(Fault::NotFinite),
            _ => unreachable!("the other operations take integers"),
        };
        finite(result)
    }
}

fn finite(number: f64) -> Result<Label, Fault> {
    if number.is_finite() { Ok(Label::float(number)) } else { Err(Fault::NotFinite) }
}

fn big(label: &Label) -> BigInt {
    match label {
        Label::Int(small) => BigInt::from(*small),
        Label::Big(big) => BigInt::clone(big),
        _ => unreachable!("a guard checks its operands' types first"),
    }
}

/// Orders two integers or two floats.
pub fn compare(left: &Label, right: &Label) -> Ordering {
    match (left, right) {
        (Label::Int(left), Label::Int(right)) => left.cmp(right),
        (Label::Float(left), Label::Float(right)) => {
            f64::from_bits(*left).partial_cmp(&f64::from_bits(*right)).expect("floats are finite")
        }
        _ => big(left).cmp(&big(right)),
    }
}
