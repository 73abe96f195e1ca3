//! The size limits. Each is checked before anything is allocated; docs/limits.md gives the reasons.

use crate::base::error::{Cause, Error};

/// The largest object length, and the largest n or radix where the work grows with it.
pub const MAX_SIZE: usize = 10_000_000;
/// The largest n in the orders whose rank takes quadratic time.
pub const MAX_QUADRATIC_N: usize = 10_000;
/// The largest n for a user's step, whose tables take cubic space.
pub const MAX_STEP_N: usize = 256;
/// The largest product of an object's length and the bits of its rank, where ranking costs that.
pub const MAX_WORK: u64 = 1 << 40;
/// The most work, as k times the bits of the rank to the power 1.5, for k of over `MAX_SIZE` values.
pub const MAX_SPARSE_WORK: u64 = 1 << 43;
/// The most bits in the factors of a binomial or a multinomial: as many as `MAX_SIZE` factorial has.
#[cfg(feature = "bigint")]
pub const MAX_FACTOR_BITS: u64 = 24 * MAX_SIZE as u64;
/// The most states of a rule, over all positions, and the most entries in another table of counts.
pub const MAX_STATES: usize = 1 << 22;
/// The most runs of digits that lead on from those states.
pub const MAX_EDGES: usize = 1 << 24;
/// The most calls of a user's rule.
pub const MAX_RULE_CALLS: u64 = 1 << 30;
/// The most bits in a table of counts.
pub const MAX_TALLY_BITS: u64 = 1 << 32;
pub const MAX_SET_PARTITION_N: usize = 1000;
pub const MAX_INTEGER_PARTITION_N: usize = 4000;

#[cfg_attr(debug_assertions, inline)]
pub fn check_limit(what: &'static str, size: u128, limit: u64) -> Result<(), Error> {
    if size <= limit.into() {
        Ok(())
    } else {
        Err(Cause::OverLimit { what, size: size.into(), limit }.into())
    }
}

#[cfg_attr(debug_assertions, inline)]
pub fn check_size(what: &'static str, size: usize) -> Result<(), Error> {
    check_limit(what, size as u128, MAX_SIZE as u64)
}

/// The length of a multiset's orderings.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn check_sum(counts: &[usize]) -> Result<usize, Error> {
    let len = counts.iter().map(|&copies| copies as u128).sum();
    check_limit("the length", len, MAX_SIZE as u64).map(|()| len as usize)
}

/// At least the bits of the multinomial of `groups`. Of t in all, a group of c adds at most
/// c log2(e t / c) bits, and one group adds none.
#[cfg_attr(debug_assertions, inline)]
fn multinomial_bits(groups: &[usize]) -> u128 {
    let total: usize = groups.iter().sum();
    let bits_of = |&group: &usize| match total.checked_div(group) {
        Some(ratio) => group as u128 * u128::from(ratio.ilog2() + 3),
        None => 0,
    };
    let free = groups.iter().max().map_or(0, bits_of);
    groups.iter().map(bits_of).sum::<u128>() - free
}

/// Checks objects of `len` items whose count is the multinomial of `groups`.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn check_work(len: usize, groups: &[usize]) -> Result<(), Error> {
    let work = len as u128 * multinomial_bits(groups);
    check_limit("the work per rank (items times bits)", work, MAX_WORK)
}

/// Checks a choice whose rank computes a big binomial for each of its k elements.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn check_sparse_work(k: usize, others: usize) -> Result<(), Error> {
    let bits = multinomial_bits(&[k, others]);
    let work = k as u128 * bits * bits.isqrt();
    check_limit("the work per rank (items times bits^1.5)", work, MAX_SPARSE_WORK)
}
