//! The built-in rules on Haskell's `Double` and `Float`.
//!
//! A float is a value with a shape of its own, whose two fields are the halves of its bits.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use crate::compile::ShapeId;
use crate::machine::store::graph::Graph;
use crate::machine::store::term::{Block, Term};
use crate::tree::{Builtin, Float};

impl Graph {
    pub fn add_float(&mut self, float: Float) -> Term {
        let block = self.add_data(if float.is_single { ShapeId::FLOAT } else { ShapeId::DOUBLE }, 2);
        self.write_float(block, float.value())
    }

    #[inline(always)]
    fn write_float(&mut self, block: Block, value: f64) -> Term {
        let bits = value.to_bits();
        let halves = [Term::small((bits >> 32) as u32), Term::small(bits as u32)];
        self.heap.first_mut(block, 2).copy_from_slice(&halves);
        Term::data(block)
    }

    /// The four basic operations on `Double`. It releases the operands, and gives a result that has one user.
    #[inline(never)]
    pub(super) fn calculate_doubles(&mut self, operator: Builtin, a: Term, b: Term) -> Option<Term> {
        let (x, y) = (self.float(a).filter(|x| !x.is_single)?.value(), self.float(b)?.value());
        let result = basic(operator, x, y)?;
        for block in [a.as_data()?, b.as_data()?] {
            self.take_apart(block, []);
        }
        let block = self.add_data(ShapeId::DOUBLE, 2);
        self.heap.add_users(block, 1);
        Some(self.write_float(block, result))
    }

    #[inline(always)]
    pub fn float(&self, term: Term) -> Option<Float> {
        let block = term.as_data()?;
        let shape @ (ShapeId::DOUBLE | ShapeId::FLOAT) = self.heap.shape(block) else { return None };
        let halves = self.heap.first(block, 2);
        let bits = halves[0].as_int()? << 32 | halves[1].as_int()?;
        Some(Float::new(f64::from_bits(bits as u64), shape == ShapeId::FLOAT))
    }

    /// A rule that takes or gives a float. One with a single operand gets it twice.
    pub(super) fn calculate_floats(&mut self, operator: Builtin, a: Term, b: Term) -> Term {
        use Builtin::*;
        let Some((a, b)) = self.float(a).zip(self.float(b)) else {
            let float = self.float_of_integers(operator, a, b);
            return self.add_float(float);
        };
        let (x, y) = (a.value(), b.value());
        macro_rules! in_its_precision {
            ($method:ident $(, $other:expr)?) => {
                if a.is_single { f64::from((x as f32).$method($($other as f32)?)) } else { x.$method($($other)?) }
            };
        }
        let result = match operator {
            _ if let Some(result) = basic(operator, x, y) => result,
            Negate => -x,
            Abs => x.abs(),
            Sqrt => x.sqrt(),
            Power => in_its_precision!(powf, y),
            Exp => in_its_precision!(exp),
            Log => in_its_precision!(ln),
            Sin => in_its_precision!(sin),
            Cos => in_its_precision!(cos),
            Tan => in_its_precision!(tan),
            Asin => in_its_precision!(asin),
            Acos => in_its_precision!(acos),
            Atan => in_its_precision!(atan),
            Sinh => in_its_precision!(sinh),
            Cosh => in_its_precision!(cosh),
            Tanh => in_its_precision!(tanh),
            Log1p => in_its_precision!(ln_1p),
            Expm1 => in_its_precision!(exp_m1),
            // Rust's own three are not those of C's library, and differ from GHC's in the last digit.
            Asinh if a.is_single => libm::asinhf(x as f32).into(),
            Acosh if a.is_single => libm::acoshf(x as f32).into(),
            Atanh if a.is_single => libm::atanhf(x as f32).into(),
            Asinh => libm::asinh(x),
            Acosh => libm::acosh(x),
            Atanh => libm::atanh(x),
            _ => return self.integer(integer_of(operator, a)),
        };
        self.add_float(Float::new(result, a.is_single))
    }

    #[inline(never)]
    fn float_of_integers(&self, operator: Builtin, a: Term, b: Term) -> Float {
        let is_single = matches!(operator, Builtin::ToFloat | Builtin::RatioToFloat | Builtin::EncodeFloat);
        if let (Builtin::ToDouble, Some(small)) = (operator, a.as_int()) {
            return Float::new(small as f64, false);
        }
        let [a, b] = [a, b].map(|term| self.number(term).expect("the operands are integers").into_owned());
        let exact = match operator {
            Builtin::ToDouble | Builtin::ToFloat => BigRational::from_integer(a),
            Builtin::EncodeDouble | Builtin::EncodeFloat => {
                // Beyond these exponents the result is zero or infinite anyway.
                let exponent = b.to_i64().unwrap_or(0).clamp(-2_000 - a.bits() as i64, 2_000);
                let power = BigInt::from(1) << exponent.unsigned_abs();
                if exponent < 0 { BigRational::new_raw(a, power) } else { BigRational::from_integer(a * power) }
            }
            _ if b.is_zero() => return Float::new(a.to_f64().unwrap_or(0.0) / 0.0, is_single),
            _ => BigRational::new_raw(a, b),
        };
        Float::nearest(&exact, is_single)
    }
}

#[inline(always)]
fn basic(operator: Builtin, x: f64, y: f64) -> Option<f64> {
    Some(match operator {
        Builtin::Add => x + y,
        Builtin::Subtract => x - y,
        Builtin::Multiply => x * y,
        Builtin::Divide => x / y,
        _ => return None,
    })
}

fn integer_of(operator: Builtin, float: Float) -> BigInt {
    let value = float.value();
    let whole = match operator {
        Builtin::Mantissa => return decoded(float).0.into(),
        Builtin::Exponent => return decoded(float).1.into(),
        Builtin::Round => value.round_ties_even(),
        Builtin::Floor => value.floor(),
        Builtin::Ceiling => value.ceil(),
        _ => value.trunc(),
    };
    // Like GHC, this takes an infinity or a NaN for the number that its bits would spell.
    BigInt::from_f64(whole).unwrap_or_else(|| BigInt::from(decoded(float).0) << decoded(float).1)
}

/// `decodeFloat`: the mantissa with its highest bit set, and the power of two.
fn decoded(float: Float) -> (i64, i32) {
    use num_traits::Float as _;
    let value = float.value();
    let ((mantissa, exponent, sign), digits) = match float.is_single {
        true => ((value as f32).integer_decode(), f32::MANTISSA_DIGITS),
        false => (value.integer_decode(), f64::MANTISSA_DIGITS),
    };
    let shift = mantissa.leading_zeros() - (64 - digits);
    if mantissa == 0 {
        (0, 0)
    } else {
        (i64::from(sign) * (mantissa << shift) as i64, i32::from(exponent) - shift as i32)
    }
}
