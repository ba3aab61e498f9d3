//! Haskell's `Double` and `Float`.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// A `Double`, or a `Float` widened to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float {
    bits: u64,
    pub is_single: bool,
}

impl Float {
    /// A single is rounded to its precision.
    #[inline]
    pub fn new(value: f64, is_single: bool) -> Self {
        Self { bits: if is_single { f64::from(value as f32) } else { value }.to_bits(), is_single }
    }

    /// The nearest to a fraction.
    pub fn nearest(value: &BigRational, is_single: bool) -> Self {
        let near = value.to_f64().unwrap_or(f64::NAN);
        // Rounding twice must not make a tie of what was none, so an inexact double is made odd.
        let towards =
            BigRational::from_float(near).filter(|_| is_single && near.to_bits() & 1 == 0).map(|near| value.cmp(&near));
        match towards {
            Some(Ordering::Greater) => Float::new(near.next_up(), true),
            Some(Ordering::Less) => Float::new(near.next_down(), true),
            _ => Float::new(near, is_single),
        }
    }

    #[inline]
    pub fn value(self) -> f64 {
        f64::from_bits(self.bits)
    }
}

/// Digit for digit as GHC's `show`.
impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.value();
        if value.is_nan() {
            return f.write_str("NaN");
        }
        f.write_str(if value.is_sign_negative() { "-" } else { "" })?;
        if value.is_infinite() {
            return f.write_str("Infinity");
        }
        let (digits, exponent) = self.digits();
        let or_zero = |digits: &str| if digits.is_empty() { "0".to_string() } else { digits.to_string() };
        match usize::try_from(exponent + 1) {
            Ok(whole @ 0..=7) => {
                let padded = format!("{digits:0<whole$}");
                write!(f, "{}.{}", or_zero(&padded[..whole]), or_zero(&padded[whole..]))
            }
            _ => write!(f, "{}.{}e{exponent}", &digits[..1], or_zero(&digits[1..])),
        }
    }
}

impl Float {
    /// The fewest digits that are nearer to this float than to any other, and the exponent of the first.
    fn digits(self) -> (String, i32) {
        let (value, single) = (self.value().abs(), self.value().abs() as f32);
        let shortest = if self.is_single { format!("{single:e}") } else { format!("{value:e}") };
        // Rust also takes digits that lie exactly halfway to a neighbour, as `1e23` does, and GHC does not.
        let neighbours = if self.is_single {
            [single.next_down(), single.next_up()].map(f64::from)
        } else {
            [value.next_down(), value.next_up()]
        };
        let split = |text: &str| {
            let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
            (digits.replace('.', ""), exponent.parse::<i32>().unwrap_or(0))
        };
        let is_between = |(digits, exponent): &(String, i32)| {
            let scale = BigRational::from_integer(10.into()).pow(exponent + 1 - digits.len() as i32);
            let twice = scale * digits.parse::<BigInt>().unwrap_or_default() * BigInt::from(2);
            let halfway =
                neighbours.map(|other| Some(BigRational::from_float(other)? + BigRational::from_float(value)?));
            halfway[0].as_ref().is_none_or(|low| *low < twice) && halfway[1].as_ref().is_none_or(|high| twice < *high)
        };
        let shortest = split(&shortest);
        if value < f64::from(1 << 24) {
            return shortest;
        }
        let longer = (shortest.0.len()..20).map(|precision| split(&format!("{value:.precision$e}")));
        std::iter::once(shortest.clone()).chain(longer).find(is_between).unwrap_or(shortest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_are_shown_as_in_ghc() {
        let doubles = [0.0, -0.0, 0.1, 0.05, 1234567.0, 1e7, 12.5, 1e23, 5e-324, f64::MAX, f64::NEG_INFINITY];
        let shown =
            "0.0 -0.0 0.1 5.0e-2 1234567.0 1.0e7 12.5 9.999999999999999e22 5.0e-324 1.7976931348623157e308 -Infinity";
        assert_eq!(doubles.map(|value| Float::new(value, false).to_string()).join(" "), shown);
        assert_eq!(Float::new(1.0 / 3.0, true).to_string(), "0.33333334");
    }
}
