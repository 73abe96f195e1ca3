//! `rank_mask` and its siblings on generated types.

use crate::base::error::Error;
use crate::base::item::Item;
use crate::families::subset::masks;
use crate::ranker::Ranker;

#[inline(always)]
pub fn try_rank_mask<E: Ranker<Object = [T; K]>, T: Item, const K: usize>(
    ranker: &E,
    n: usize,
    mask: u128,
) -> Result<E::Rank, Error> {
    let mut elements = [T::ZERO; K];
    masks::unpack_checked(n, mask, &mut elements)?;
    Ok(ranker.rank_unchecked(&elements))
}

#[doc(hidden)]
#[macro_export]
macro_rules! __mask_items {
    ($mask:ty, $rank:ty) => {
        /// The rank of the subset in which bit i of the mask is element i.
        ///
        /// # Panics
        /// Unless exactly k bits are set, all below n.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn rank_mask(mask: $mask) -> $rank {
            $crate::__private::or_fail(Self::try_rank_mask(mask))
        }

        /// The rank of the subset in which bit i of the mask is element i.
        ///
        /// # Errors
        /// Unless exactly k bits are set, all below n.
        #[inline(always)]
        pub fn try_rank_mask(mask: $mask) -> $crate::__private::Result<$rank> {
            $crate::__private::try_rank_mask(&Self, Self::N, mask as _)
        }

        /// The subset with this rank, as a mask.
        ///
        /// # Panics
        /// If the rank is not below the count.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn unrank_mask(rank: $rank) -> $mask {
            $crate::__private::mask_of(Self::N, &Self::unrank(rank)) as _
        }

        /// The subset with this rank, as a mask.
        ///
        /// # Errors
        /// If the rank is not below the count.
        #[inline(always)]
        pub fn try_unrank_mask(rank: $rank) -> $crate::__private::Result<$mask> {
            Self::try_unrank(rank)
                .map(|__elements| $crate::__private::mask_of(Self::N, &__elements) as _)
        }
    };
}
