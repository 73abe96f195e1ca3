//! Subsets of up to 128 elements as masks, in which bit i is element i.

use super::SubsetOrder;
use crate::base::error::{Cause, Error};
use crate::base::item::Item;

#[inline(always)]
pub(crate) const fn rank(order: SubsetOrder, n: usize, mask: u128) -> u128 {
    let mut bits = mirror(order, n, mask);
    let mut shift = 1;
    while order.is_gray() && shift < n {
        bits ^= narrow(n, bits) >> shift;
        shift *= 2;
    }
    bits
}

#[inline(always)]
pub(crate) const fn unrank(order: SubsetOrder, n: usize, rank: u128) -> u128 {
    mirror(order, n, if order.is_gray() { rank ^ (rank >> 1) } else { rank })
}

#[inline(always)]
const fn mirror(order: SubsetOrder, n: usize, bits: u128) -> u128 {
    if order.is_mirrored() { reversed(n, bits) } else { bits }
}

/// The lowest n bits, in the opposite order.
#[inline(always)]
pub(super) const fn reversed(n: usize, bits: u128) -> u128 {
    match n {
        0 => 0,
        1..=32 => ((bits as u32).reverse_bits() >> (32 - n)) as u128,
        33..=64 => ((bits as u64).reverse_bits() >> (64 - n)) as u128,
        _ => bits.reverse_bits() >> (128 - n),
    }
}

/// Tells the compiler that the upper word is empty.
#[inline(always)]
pub(crate) const fn narrow(n: usize, bits: u128) -> u128 {
    if n <= 64 { bits as u64 as u128 } else { bits }
}

#[inline(always)]
pub(crate) const fn fits(n: usize, mask: u128) -> bool {
    n >= 128 || mask >> n == 0
}

#[inline]
pub(crate) fn check_fits(n: usize, mask: u128) -> Result<(), Error> {
    if fits(n, mask) { Ok(()) } else { Err(Cause::BitOutOfRange { bit: mask.ilog2(), n }.into()) }
}

/// The mask of elements that are below n, for n up to 128.
#[inline(always)]
pub fn mask_of<T: Item>(n: usize, elements: &[T]) -> u128 {
    let bit = |element: &T| match n {
        ..=64 => 1u64.wrapping_shl(element.code()).into(),
        _ => 1u128.wrapping_shl(element.code()),
    };
    elements.iter().fold(0, |mask, element| mask | bit(element))
}

/// Writes the elements of `mask` ascending, and says whether they were as many as `elements` holds.
#[inline(always)]
pub(crate) fn unpack<T: Item>(n: usize, mask: u128, elements: &mut [T]) -> bool {
    let mut rest = narrow(n, mask);
    let mut enough = true;
    for element in elements {
        enough = rest != 0;
        let lowest = if n <= 64 { (rest as u64).trailing_zeros() } else { rest.trailing_zeros() };
        *element = T::from_index(lowest as usize);
        rest &= narrow(n, rest.wrapping_sub(1));
    }
    enough && rest == 0
}

/// Refuses a mask that is not a k-subset of n.
pub(crate) fn check_size(n: usize, k: usize, mask: u128) -> Result<(), Error> {
    check_fits(n, mask)?;
    match mask.count_ones() {
        found if found as usize == k => Ok(()),
        found => Err(Cause::WrongBitCount { expected: k, found }.into()),
    }
}
