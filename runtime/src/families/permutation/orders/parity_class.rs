//! The two classes of permutations.

use crate::base::error::{Cause, Error};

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
