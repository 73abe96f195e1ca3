//! Fields that a ranker numbers.

use super::Codec;
use super::element::{Element, indices, stands_for};
use crate::base::int::Arithmetic;
use crate::base::item::{Item, check_below};
use crate::derived::mode::Mode;
use crate::ranker::Ranker;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;
use core::marker::PhantomData;

/// `with`, and `perm`, `subset` and `multiset` on the ranker's own object type.
pub struct With<F>(PhantomData<F>);

impl<F: Counted> Codec<<F as Ranker>::Object> for With<F> {
    const SIZE: u128 = F::SIZE;

    #[inline(always)]
    fn encode<M: Mode>(object: &<F as Ranker>::Object) -> Result<u128, M::Fault> {
        if !M::CHECKS {
            return Ok(F::ENGINE.rank_unchecked(object).to_word());
        }
        let rank = F::ENGINE.rank_if_valid(object);
        M::require(rank.is_some(), || F::ENGINE.check(object))?;
        Ok(rank.map_or(0, |rank| rank.to_word()))
    }

    #[inline(always)]
    fn decode(rank: u128) -> <F as Ranker>::Object {
        F::ENGINE.object_at(Arithmetic::from_word(rank))
    }
}

/// `perm`, `subset` and `multiset` on an array of another element type, with values below `N`.
pub struct Labelled<F, const N: usize>(PhantomData<F>);

impl<F, E, T, const N: usize, const K: usize> Codec<[E; K]> for Labelled<F, N>
where
    F: Counted<Engine: Family<Member = [T; K]>>,
    E: Element,
    T: Item,
{
    const SIZE: u128 = F::SIZE;
    const ELEMENTS_FIT: bool = stands_for::<E>(N as u128);

    #[inline(always)]
    fn encode<M: Mode>(elements: &[E; K]) -> Result<u128, M::Fault> {
        let indices = indices::<M, E, K>(elements)?;
        M::require(E::LABELS.is_some() || indices.iter().all(|&index| index < N), || {
            check_below(&indices, N)
        })?;
        With::<F>::encode::<M>(&crate::base::item::array_of(|i| indices[i]))
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        With::<F>::decode(rank).map(|item| E::from_index(item.index()))
    }
}
