//! `disjoint_from`: cells that avoid those of earlier fields.

use super::element::{Element, indices, unchecked_indices};
use super::{Codec, With};
use crate::base::error::Cause;
use crate::base::item::{Item, array_of, check_distinct, is_arrangement};
use crate::derived::mode::{Mode, Unchecked};
use crate::families::subset::masks::mask_of;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;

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
    F: Counted<Engine: Family<Member = [T; K]>>,
    E: Element,
    T: Item,
{
    let cells = indices::<M, E, K>(elements)?;
    let valid =
        is_arrangement(&crate::base::item::codes_of(&cells), n) & (mask_of(n, &cells) & taken == 0);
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
    F: Counted<Engine: Family<Member = [T; K]>>,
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
