//! Counts of any size.

use crate::base::error::Error;
use crate::base::limits::check_size;
use core::ops::Range;
use num_bigint::BigUint;

/// [`factorial`](crate::factorial) past `u128`.
///
/// # Errors
/// If n is over the size limit of 10,000,000.
pub fn big_factorial(n: usize) -> Result<BigUint, Error> {
    check_size("n", n).map(|()| product(1..n + 1))
}

/// [`binomial`](crate::binomial) past `u128`.
///
/// # Errors
/// If n is over the size limit of 10,000,000.
pub fn big_binomial(n: usize, k: usize) -> Result<BigUint, Error> {
    check_size("n", n).map(|()| binomial(n, k))
}

/// [`multinomial`](crate::multinomial) past `u128`.
///
/// # Errors
/// If the sum of the counts is over the size limit of 10,000,000.
pub fn big_multinomial(counts: &[usize]) -> Result<BigUint, Error> {
    crate::base::limits::check_sum(counts).map(|_| multinomial(counts))
}

/// Multiplies in a balanced tree.
pub(crate) fn product(factors: Range<usize>) -> BigUint {
    if factors.len() > 32 {
        let middle = factors.start.midpoint(factors.end);
        return product(factors.start..middle) * product(middle..factors.end);
    }
    factors.fold(BigUint::ONE, |product, factor| product * factor)
}

pub(crate) fn binomial(n: usize, k: usize) -> BigUint {
    let Some(rest) = n.checked_sub(k) else { return BigUint::ZERO };
    let k = k.min(rest);
    product(n - k + 1..n + 1) / product(1..k + 1)
}

/// Splits the kinds in halves, so that the factors stay of like size.
pub(crate) fn multinomial(counts: &[usize]) -> BigUint {
    if counts.len() < 2 {
        return BigUint::ONE;
    }
    let (low, high) = counts.split_at(counts.len() / 2);
    multinomial(low) * multinomial(high) * binomial(counts.iter().sum(), low.iter().sum())
}
