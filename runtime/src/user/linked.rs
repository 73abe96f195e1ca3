//! Fields whose values depend on an earlier field: `same_parity_as` and `disjoint_from`.

use super::codecs::{Codec, Counted, Element, With, indices};
use super::mode::{Mode, Unchecked};
use crate::error::Cause;
use crate::fixed::perm::{lex_parity, lex_rank_in_class};
use crate::item::{Item, array_of, check_distinct};
use crate::perm::Parity;
use crate::perm::lehmer::is_arrangement;
use crate::perm::parity::parity_of_valid;
use crate::ranker::Ranker;
use crate::subset::masks::mask_of;

#[inline(always)]
fn unchecked_indices<E: Element, const K: usize>(elements: &[E; K]) -> [usize; K] {
    let Ok(indices) = indices::<Unchecked, E, K>(elements);
    indices
}

#[inline(always)]
pub fn parity_of<E: Element, const K: usize>(perm: &[E; K]) -> Parity {
    parity_of_valid(&crate::item::codes_of(&unchecked_indices(perm)))
}

/// A lex permutation within the class of `parity`; `C` ranks it among all.
#[inline(always)]
pub fn encode_tied<M: Mode, C: Codec<[E; N]>, E, const N: usize>(
    perm: &[E; N],
    parity: Parity,
) -> Result<u128, M::Fault> {
    let rank = C::encode::<M>(perm)?;
    M::require(!M::CHECKS || lex_parity::<N>(rank) == parity, || {
        parity.require(lex_parity::<N>(rank))
    })?;
    Ok(rank / 2)
}

#[inline(always)]
pub fn decode_tied<C: Codec<[E; N]>, E, const N: usize>(rank: u128, parity: Parity) -> [E; N] {
    C::decode(lex_rank_in_class::<N>(rank, parity))
}

/// The cells that a field holds, of at most 128.
#[inline(always)]
pub fn cells_of<E: Element, const K: usize>(n: usize, elements: &[E; K]) -> u128 {
    mask_of(n, &unchecked_indices(elements))
}

/// Elements of n cells that avoid those `taken`; `F` ranks them as numbered among the free cells.
#[inline(always)]
pub fn encode_apart<M, F, E, T, const K: usize>(
    elements: &[E; K],
    n: usize,
    taken: u128,
) -> Result<u128, M::Fault>
where
    M: Mode,
    F: Counted<Engine: Ranker<Object = [T; K]>>,
    E: Element,
    T: Item,
{
    let cells = indices::<M, E, K>(elements)?;
    let valid =
        is_arrangement(&crate::item::codes_of(&cells), n) & (mask_of(n, &cells) & taken == 0);
    M::require(valid, || {
        check_distinct(&cells, n)?;
        let position = cells.iter().position(|&cell| taken >> cell & 1 == 1);
        position.map_or(Ok(()), |position| {
            Err(Cause::Occupied { value: cells[position], position }.into())
        })
    })?;
    let below = |cell: usize| (taken & (mask_of(n, &[cell]) - 1)).count_ones() as usize;
    With::<F>::encode::<Unchecked>(&array_of(|i| cells[i].wrapping_sub(below(cells[i]))))
        .map_err(|never| match never {})
}

#[inline(always)]
pub fn decode_apart<F, E, T, const K: usize>(rank: u128, mut taken: u128) -> [E; K]
where
    F: Counted<Engine: Ranker<Object = [T; K]>>,
    E: Element,
    T: Item,
{
    let mut cells = With::<F>::decode(rank).map(T::index);
    while taken != 0 {
        let skipped = taken.trailing_zeros() as usize;
        cells.iter_mut().for_each(|cell| *cell += usize::from(*cell >= skipped));
        taken &= taken - 1;
    }
    cells.map(E::from_index)
}
