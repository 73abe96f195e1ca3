//! The items that only permutations have: incremental ranks, and the ranks of patterns.

use crate::base::error::Error;
use crate::base::item::{Item, array_of, check_distinct, codes_of, is_arrangement};
use crate::families::permutation::lex::incremental::require_position;
use crate::ranker::Ranker;
#[cfg(feature = "bigint")]
use {
    crate::ranker::handover::{BigSpec, FixedBig},
    num_bigint::BigUint,
};

/// A ranker of permutations in lex order. Positions are in range.
pub trait Incremental<T, const K: usize>: Ranker<Object = [T; K]> {
    fn after_swap(&self, items: &[T; K], rank: Self::Rank, a: usize, b: usize) -> Self::Rank;
    fn after_move(&self, items: &[T; K], rank: Self::Rank, position: usize, value: T)
    -> Self::Rank;
}

#[inline(always)]
#[track_caller]
pub fn rank_after_swap<E: Incremental<T, K>, T, const K: usize>(
    engine: &E,
    items: &[T; K],
    rank: E::Rank,
    a: usize,
    b: usize,
) -> E::Rank {
    require_position(a, K);
    require_position(b, K);
    engine.after_swap(items, rank, a, b)
}

#[inline(always)]
#[track_caller]
pub fn rank_after_move<E: Incremental<T, K>, T, const K: usize>(
    engine: &E,
    items: &[T; K],
    rank: E::Rank,
    position: usize,
    value: T,
) -> E::Rank {
    require_position(position, K);
    engine.after_move(items, rank, position, value)
}

/// Where the values of `pattern` are in `perm`; nonsense if that is not a permutation.
#[inline(always)]
pub fn positions_of<T: Item, const N: usize, const K: usize>(
    perm: &[T; N],
    pattern: &[usize; K],
) -> [T; K] {
    let mut positions = [T::ZERO; N];
    for (position, value) in perm.iter().enumerate() {
        positions[value.index().min(N - 1)] = T::from_index(position);
    }
    array_of(|i| positions[pattern[i]].index())
}

#[inline(always)]
pub fn check_permutation<T: Item, const N: usize>(perm: &[T; N]) -> Result<(), Error> {
    let valid = crate::arch::is_valid::<T, N, N>(perm);
    if valid.unwrap_or_else(|| N <= 64 && is_arrangement(&codes_of(perm), N)) {
        Ok(())
    } else {
        check_distinct(perm, N)
    }
}

#[cfg(feature = "bigint")]
/// The change in a big rank costs as much as the rank.
impl<S: BigSpec, T: Item, const K: usize> Incremental<T, K> for FixedBig<S, T, K> {
    fn after_swap(&self, items: &[T; K], _: BigUint, a: usize, b: usize) -> BigUint {
        let mut items = *items;
        items.swap(a, b);
        self.rank_unchecked(&items)
    }

    fn after_move(&self, items: &[T; K], _: BigUint, position: usize, value: T) -> BigUint {
        let mut items = *items;
        items[position] = value;
        self.rank_unchecked(&items)
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __incremental_items {
    (swap $object:ty, $rank:ty) => {
        /// From an object and its rank, the rank it would have with two positions swapped. If the
        /// object is not valid or the rank is not its own, the result is unspecified.
        ///
        /// # Panics
        /// If a position is out of range.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn rank_after_swap_unchecked(
            object: &$object,
            rank: $rank,
            a: $crate::__private::usize,
            b: $crate::__private::usize,
        ) -> $rank {
            $crate::__private::rank_after_swap(
                &<Self as $crate::__private::Fixed>::ENGINE,
                object,
                rank,
                a,
                b,
            )
        }
    };
    (move $object:ty, $rank:ty, $item:ty) => {
        /// From an object and its rank, the rank it would have with a free value at one position. If
        /// the object is not valid, the rank not its own or the value not free, the result is unspecified.
        ///
        /// # Panics
        /// If the position is out of range.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn rank_after_move_unchecked(
            object: &$object,
            rank: $rank,
            position: $crate::__private::usize,
            value: $item,
        ) -> $rank {
            $crate::__private::rank_after_move(
                &<Self as $crate::__private::Fixed>::ENGINE,
                object,
                rank,
                position,
                value,
            )
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __pattern_items {
    ($perm:ty, $rank:ty, $pattern:expr) => {
        /// The rank of the positions that the pattern's values have in a whole permutation.
        ///
        /// # Panics
        /// If it is not a permutation.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn rank_pattern(perm: &$perm) -> $rank {
            $crate::__private::or_fail(Self::try_rank_pattern(perm))
        }

        /// The rank of the positions that the pattern's values have in a whole permutation.
        ///
        /// # Errors
        /// If it is not a permutation.
        #[inline(always)]
        pub fn try_rank_pattern(perm: &$perm) -> $crate::__private::Result<$rank> {
            $crate::__private::check_permutation(perm).map(|()| Self::rank_pattern_unchecked(perm))
        }

        /// `rank_pattern` for a valid permutation. For anything else the result is unspecified.
        #[inline(always)]
        #[must_use]
        pub fn rank_pattern_unchecked(perm: &$perm) -> $rank {
            Self::rank_unchecked(&$crate::__private::positions_of(perm, &$pattern))
        }
    };
}
