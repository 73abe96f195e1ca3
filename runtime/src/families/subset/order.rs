//! The names of the orders of subsets.

use crate::base::names::named_orders;

named_orders! {
    /// An order of all subsets of n elements.
    SubsetOrder {
        /// Binary counting with element 0 as the most significant bit: rank 1 is {n - 1}.
        #[default]
        Lex = "lex",
        /// Binary counting with element i as bit i: the rank is the mask.
        Colex = "colex",
        /// The reflected Gray code with element 0 as the most significant bit.
        Gray = "gray",
        /// The reflected Gray code with element i as bit i: the mask is `r ^ (r >> 1)`.
        ColexGray = "colex_gray",
    }
}

impl SubsetOrder {
    pub(crate) fn describe(self, f: &mut core::fmt::Formatter<'_>, n: usize) -> core::fmt::Result {
        write!(f, "subsets(n = {n}, order = {self})")
    }

    #[inline(always)]
    pub(crate) const fn is_gray(self) -> bool {
        matches!(self, Self::Gray | Self::ColexGray)
    }

    #[inline(always)]
    pub(crate) const fn is_mirrored(self) -> bool {
        matches!(self, Self::Lex | Self::Gray)
    }
}
