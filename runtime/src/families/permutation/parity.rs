//! Even and odd permutations.

use crate::base::error::{Cause, Error};
use crate::base::item::{Item, check_distinct};

/// Whether a permutation is a product of an even or an odd number of swaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parity {
    /// Like the identity.
    Even,
    /// Like one swap.
    Odd,
}

impl Parity {
    #[inline(always)]
    pub(crate) const fn of_count(swaps: u64) -> Self {
        if swaps.is_multiple_of(2) { Self::Even } else { Self::Odd }
    }

    #[inline(always)]
    pub(crate) const fn is_odd(self) -> bool {
        matches!(self, Self::Odd)
    }

    /// Refuses a permutation of the other parity.
    #[inline]
    pub(crate) fn require(self, found: Self) -> Result<(), Error> {
        if self == found {
            Ok(())
        } else {
            Err(Cause::WrongParity { found_odd: found.is_odd() }.into())
        }
    }
}

/// Whether a permutation is even or odd.
///
/// # Errors
/// If `perm` is not a permutation of `0..perm.len()`.
pub fn parity<T: Item>(perm: &[T]) -> Result<Parity, Error> {
    check_distinct(perm, perm.len())?;
    Ok(parity_of_valid(perm))
}

pub(crate) fn parity_of_valid<T: Item>(perm: &[T]) -> Parity {
    #[cfg(feature = "alloc")]
    if perm.len() > 128 {
        let mut swaps = 0;
        super::ops::for_each_swap(super::ops::codes(perm), |_, _| swaps += 1);
        return Parity::of_count(swaps);
    }
    let inversions =
        |(i, item): (usize, &T)| perm[..i].iter().filter(|&earlier| earlier > item).count() as u64;
    Parity::of_count(perm.iter().enumerate().map(inversions).sum())
}
