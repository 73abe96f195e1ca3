//! The arithmetic of products and sums of types. Every size is a constant once inlined.

use crate::base::radix::{Divisor, Scale};

/// Stands for every size past `u128`, so that only the outermost type reports it.
pub const TOO_MANY: u128 = u128::MAX;

#[inline]
pub const fn product(sizes: &[u128]) -> u128 {
    let mut product = 1u128;
    let mut i = 0;
    while i < sizes.len() {
        product = product.saturating_mul(sizes[i]);
        i += 1;
    }
    product
}

#[inline]
pub const fn sum(sizes: &[u128]) -> u128 {
    let mut sum = 0u128;
    let mut i = 0;
    while i < sizes.len() {
        sum = sum.saturating_add(sizes[i]);
        i += 1;
    }
    sum
}

#[inline]
pub(crate) const fn power(size: u128, len: usize) -> u128 {
    size.saturating_pow(if len < 128 { len as u32 } else { 128 })
}

/// The count of a built-in type.
#[inline]
pub(crate) const fn as_u64(size: u128) -> u64 {
    assert!(
        size <= u64::MAX as u128,
        "the count does not fit u64: make it a field of a struct with #[rank(repr = u128)]"
    );
    size as u64
}

/// Appends a less significant digit. It wraps, since unchecked digits may be anything.
#[inline(always)]
pub const fn push(rank: u128, size: u128, digit: u128) -> u128 {
    rank.wrapping_mul(size).wrapping_add(digit)
}

/// Removes the least significant digit of a rank below `total`, in the narrowest type that holds it.
#[inline(always)]
pub const fn pop(rank: &mut u128, total: u128, size: u128) -> u128 {
    let (rest, digit) = if size <= 1 {
        (*rank, 0)
    } else if total <= u32::MAX as u128 {
        ((*rank as u32 / size as u32) as u128, (*rank as u32 % size as u32) as u128)
    } else if total <= u64::MAX as u128 {
        ((*rank as u64 / size as u64) as u128, (*rank as u64 % size as u64) as u128)
    } else if size <= Scale::MAX_TOTAL && !size.is_power_of_two() {
        let (rest, digit) = Divisor::new(size as u64).div_rem(*rank);
        (rest, digit as u128)
    } else {
        (*rank / size, *rank % size)
    };
    *rank = rest;
    digit
}

/// Where `decode` has no value to give, because the type or the variant has none.
#[cold]
#[inline]
pub const fn no_value() -> ! {
    panic!("the rank is out of range: it must be below the count")
}

/// A compile-time check that reports at its caller.
#[track_caller]
#[inline]
pub const fn require(condition: bool, message: &'static str) {
    assert!(condition, "{}", message);
}

#[cold]
#[track_caller]
#[inline]
pub const fn no_rank() -> ! {
    panic!("the variant has no rank, since it is marked `#[rank(skip)]`")
}
