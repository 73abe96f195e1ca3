//! Counts of any size.

use crate::base::error::Error;
use crate::base::limits::check_size;
use core::ops::Range;
use num_bigint::BigUint;
use num_integer::Integer;

/// [`factorial`](crate::factorial) past `u128`.
///
/// # Errors
/// If n is over the size limit of 10,000,000.
#[inline]
pub fn big_factorial(n: usize) -> Result<BigUint, Error> {
    check_size("n", n).map(|()| product(1..n + 1))
}

/// [`binomial`](crate::binomial) past `u128`.
///
/// # Errors
/// If n is over the size limit of 10,000,000.
#[inline]
pub fn big_binomial(n: usize, k: usize) -> Result<BigUint, Error> {
    check_size("n", n).map(|()| binomial(n, k))
}

/// [`multinomial`](crate::multinomial) past `u128`.
///
/// # Errors
/// If the sum of the counts is over the size limit of 10,000,000.
#[inline]
pub fn big_multinomial(counts: &[usize]) -> Result<BigUint, Error> {
    crate::base::limits::check_sum(counts).map(|_| multinomial(counts))
}

/// Multiplies in a balanced tree.
#[inline]
pub(crate) fn product(factors: Range<usize>) -> BigUint {
    if factors.len() > 32 {
        let middle = factors.start.midpoint(factors.end);
        return product(factors.start..middle) * product(middle..factors.end);
    }
    // Factors are below 2^32, so two fit a word.
    let pair =
        |first: usize| first as u64 * if first + 1 < factors.end { first as u64 + 1 } else { 1 };
    factors.clone().step_by(2).fold(BigUint::ONE, |product, first| product * pair(first))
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
    divide(product(n - k + 1..n + 1), &product(1..k + 1))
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
