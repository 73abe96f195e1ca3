//! `same_parity_as`: a permutation whose parity is that of an earlier field.

use super::Codec;
use super::element::{Element, unchecked_indices};
use crate::derived::mode::Mode;
use crate::families::permutation::Parity;
use crate::families::permutation::fixed::{lex_parity, lex_rank_in_class};
use crate::families::permutation::parity::parity_of_valid;

#[inline(always)]
pub fn parity_of<E: Element, const K: usize>(perm: &[E; K]) -> Parity {
    parity_of_valid(&crate::base::item::codes_of(&unchecked_indices(perm)))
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
