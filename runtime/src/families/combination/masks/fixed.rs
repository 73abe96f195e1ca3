//! The engine of `subset_table!` with `mask = true`, and of `rank_mask` and its siblings without.

use super::{Coder, mask_family};
use crate::base::int::RankInt;
use crate::families::combination::fixed::{CombinationSpec, FixedCombination, coder_of};
use crate::families::subset::masks::mask_of;
use crate::ranker::fixed::{engine, require_rank};

engine! {
    /// Masks of K bits in the type `M`, with ranks of type `R`.
    FixedMasks<S, M, R; const K>
}

impl<S: CombinationSpec, M: RankInt, R: RankInt, const K: usize> FixedMasks<S, M, R, K> {
    #[track_caller]
    pub const fn const_rank(mask: u128) -> u128 {
        let (rank, is_valid) = const { coder_of::<S>() }.rank_by_bits(mask);
        assert!(is_valid, "the mask has the wrong number of bits, or one that is not below n");
        rank
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> u128 {
        require_rank(rank, S::SIZE);
        let elements = FixedCombination::<S, u8, u128, K>::elements_at(rank);
        let mut mask = 0;
        let mut position = 0;
        while position < K {
            mask |= 1 << elements[position];
            position += 1;
        }
        mask
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn coder(&self) -> Coder<'static> {
        // Only a size from a constant can get here with more.
        assert!(S::CHOICE.n <= 128, "a mask holds at most 128 elements");
        const { coder_of::<S>() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of<const CHECKS: bool>(&self, mask: u128) -> (u128, bool) {
        self.coder().rank::<CHECKS>(mask)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_in_batch(&self, mask: u128) -> (u128, bool) {
        self.coder().rank_plainly(mask)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mask_at(&self, rank: u128) -> u128 {
        self.coder().unrank(rank, || {
            mask_of(S::CHOICE.n, &FixedCombination::<S, u8, u128, K>::elements_at(rank))
        })
    }
}

mask_family!([S: CombinationSpec, M: RankInt, R: RankInt, const K: usize] FixedMasks<S, M, R, K>);

#[doc(hidden)]
#[macro_export]
macro_rules! __mask_items {
    ($mask:ty, $rank:ty, $engine:ty) => {
        /// The rank of the subset in which bit i of the mask is element i.
        ///
        /// # Panics
        /// Unless exactly k bits are set, all below n.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn rank_mask(mask: $mask) -> $rank {
            $crate::Ranker::rank(&<$engine as $crate::__private::Engine>::ENGINE, &mask)
        }

        /// The rank of the subset in which bit i of the mask is element i.
        ///
        /// # Errors
        /// Unless exactly k bits are set, all below n.
        #[inline(always)]
        pub fn try_rank_mask(mask: $mask) -> $crate::__private::Result<$rank> {
            $crate::Ranker::try_rank(&<$engine as $crate::__private::Engine>::ENGINE, &mask)
        }

        /// The subset with this rank, as a mask.
        ///
        /// # Panics
        /// If the rank is not below the count.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn unrank_mask(rank: $rank) -> $mask {
            $crate::Ranker::unrank(&<$engine as $crate::__private::Engine>::ENGINE, rank)
        }

        /// The subset with this rank, as a mask.
        ///
        /// # Errors
        /// If the rank is not below the count.
        #[inline(always)]
        pub fn try_unrank_mask(rank: $rank) -> $crate::__private::Result<$mask> {
            $crate::Ranker::try_unrank(&<$engine as $crate::__private::Engine>::ENGINE, rank)
        }
    };
}
