//! Counts of any size.

use crate::base::error::Error;
use crate::base::limits::{MAX_FACTOR_BITS, check_limit, check_size};
use num_bigint::BigUint;
use num_integer::Integer;

/// [`factorial`](crate::factorial) past `u128`.
///
/// # Errors
/// If n is over the size limit of 10,000,000.
#[inline]
pub fn big_factorial(n: usize) -> Result<BigUint, Error> {
    check_size("n", n).map(|()| falling(n, n))
}

/// [`binomial`](crate::binomial) past `u128`.
///
/// # Errors
/// If the smaller of k and n - k, times the bits of n, is over 240,000,000. No n up to 10,000,000 is refused.
#[inline]
pub fn big_binomial(n: usize, k: usize) -> Result<BigUint, Error> {
    check_factors(n, k.min(n.saturating_sub(k))).map(|()| binomial(n, k))
}

/// [`multinomial`](crate::multinomial) past `u128`.
///
/// # Errors
/// If the sum of the counts does not fit `usize`. Or if the sum without the largest count, times the bits
/// of the whole sum, is over 240,000,000. No sum up to 10,000,000 is refused.
#[inline]
pub fn big_multinomial(counts: &[usize]) -> Result<BigUint, Error> {
    let sum: u128 = counts.iter().map(|&count| count as u128).sum();
    check_limit("the sum of the counts", sum, usize::MAX as u64)?;

    let largest = counts.iter().copied().max().unwrap_or(0);
    check_factors(sum as usize, sum as usize - largest).map(|()| multinomial(counts))
}

/// Checks the work of multiplying so many factors that are at most `top`.
#[inline]
fn check_factors(top: usize, factors: usize) -> Result<(), Error> {
    let bits = factors as u128 * u128::from(usize::BITS - top.leading_zeros());
    check_limit("the work (factors times bits)", bits, MAX_FACTOR_BITS)
}

/// The product of `len` factors from `top` down, multiplied in a balanced tree.
#[inline]
pub(crate) fn falling(top: usize, len: usize) -> BigUint {
    if len > 32 {
        let half = len / 2;
        return falling(top, half) * falling(top - half, len - half);
    }

    // Small factors share a word.
    let mut product = BigUint::ONE;
    let mut word = 1u64;
    for factor in (0..len).map(|passed| (top - passed) as u64) {
        word = word.checked_mul(factor).unwrap_or_else(|| {
            product *= word;
            factor
        });
    }
    product * word
}

/// Divides by halves of a long quotient. `BigUint` would pad the divisor to the dividend's length.
#[inline]
pub(crate) fn divide(dividend: BigUint, divisor: &BigUint) -> BigUint {
    #[inline]
    fn div_rem(dividend: BigUint, divisor: &BigUint) -> (BigUint, BigUint) {
        let quotient_bits = dividend.bits().saturating_sub(divisor.bits());
        if divisor.bits() <= 4096 || 2 * quotient_bits <= 3 * divisor.bits() {
            return dividend.div_rem(divisor);
        }
        let low_bits = quotient_bits / 128 * 64;
        let upper = &dividend >> low_bits;
        let lower = dividend - (&upper << low_bits);
        let (high, carry) = div_rem(upper, divisor);
        let (low, remainder) = div_rem((carry << low_bits) + lower, divisor);
        ((high << low_bits) + low, remainder)
    }
    div_rem(dividend, divisor).0
}

#[inline]
pub(crate) fn binomial(n: usize, k: usize) -> BigUint {
    let Some(rest) = n.checked_sub(k) else { return BigUint::ZERO };
    let k = k.min(rest);
    divide(falling(n, k), &falling(k, k))
}

/// Splits the kinds in halves, so that the factors stay of like size.
#[inline]
pub(crate) fn multinomial(counts: &[usize]) -> BigUint {
    if counts.len() < 2 {
        return BigUint::ONE;
    }
    let (low, high) = counts.split_at(counts.len() / 2);
    multinomial(low) * multinomial(high) * binomial(counts.iter().sum(), low.iter().sum())
}
