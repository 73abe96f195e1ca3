//! The functions that only some generated types have.

use crate::error::Error;
use crate::item::{Item, array_of, check_distinct, codes_of};
use crate::perm::incremental::require_position;
use crate::perm::lehmer::is_arrangement;
use crate::ranker::Ranker;
use crate::subset::masks;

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
    require_position(a.max(b), K);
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
