//! The built-in rules that shift and mix bits.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::engine::Limit;

/// To the right if `by` is negative. `None` if the result would be too large.
pub(super) fn shifted(number: &BigInt, by: i64) -> Option<BigInt> {
    let distance = by.unsigned_abs();
    if by < 0 || number.is_zero() {
        return Some(number >> distance.min(number.bits()));
    }
    (distance <= Limit::INTEGER_BITS).then(|| number << distance)
}

/// The finaliser of MurmurHash3, with which SplitMix turns its counter into a number.
pub(super) fn mix(number: i64) -> i64 {
    let fold = |bits: u64| bits ^ bits >> 33;
    let once = fold(number as u64).wrapping_mul(0xff51_afd7_ed55_8ccd);
    fold(fold(once).wrapping_mul(0xc4ce_b9fe_1a85_ec53)) as i64
}

/// The seed of the random generator that branches off at `number`. It has 60 bits, so that it fits into a term.
#[inline(never)]
pub(super) fn branch(seed: i64, number: i64) -> i64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let step = number.wrapping_add(1).wrapping_mul(GOLDEN as i64);
    (mix(seed.wrapping_add(step)) as u64 >> 4) as i64
}
