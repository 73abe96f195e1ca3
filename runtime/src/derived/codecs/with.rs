//! Fields that a ranker numbers.

use super::Codec;
use super::element::{Element, indices, stands_for};
use crate::base::int::Arithmetic;
use crate::base::item::{Item, check_below};
use crate::derived::batch::{PIECE, push_each};
use crate::derived::mode::Mode;
use crate::ranker::Ranker;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// `with`, and `perm`, `subset` and `multiset` on the ranker's own object type.
pub struct With<F>(PhantomData<F>);

impl<F: Counted> Codec<<F as Ranker>::Object> for With<F> {
    const SIZE: u128 = F::SIZE;

    const BATCHES: bool = F::Engine::HAS_BATCH_KERNEL;

    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a <F as Ranker>::Object> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        <F as Ranker>::Object: 'a,
    {
        if const { !F::Engine::HAS_BATCH_KERNEL } {
            return push_each::<M>(values.map(Self::encode::<M>), ranks, F::SIZE);
        }
        push_by_kernel::<M, F>(values.map(|object| Some(F::ENGINE.copy_for_kernel(object))), ranks)
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        F::ENGINE.write_numbering(f)
    }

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

/// `Codec::push_many`: copies the objects together, and ranks them as a batch.
#[inline(always)]
fn push_by_kernel<M: Mode, F: Counted>(
    values: impl Iterator<Item = Option<<F as Ranker>::Object>>,
    ranks: &mut [u64],
) -> bool {
    let filler = F::ENGINE.object_at(0.into());
    let mut objects: [_; PIECE] = core::array::from_fn(|_| F::ENGINE.copy_for_kernel(&filler));
    let mut digits: [<F as Ranker>::Rank; PIECE] = core::array::from_fn(|_| 0.into());
    let (objects, digits) = (&mut objects[..ranks.len()], &mut digits[..ranks.len()]);
    for (value, slot) in values.zip(&mut *objects) {
        let Some(object) = value else { return false };
        *slot = object;
    }
    if !M::CHECKS {
        F::ENGINE.rank_batch_unchecked(objects, digits);
    } else if F::ENGINE.rank_batch(objects, digits).is_err() {
        return false;
    }
    push_each::<M>(digits.iter().map(|digit| Ok(digit.to_word())), ranks, F::SIZE)
}

/// `perm`, `subset` and `multiset` on an array of another element type, with values below `N`.
pub struct Labelled<F, const N: usize>(PhantomData<F>);

impl<F, const N: usize> Labelled<F, N> {
    #[inline(always)]
    fn items<M: Mode, E: Element, T: Item, const K: usize>(
        elements: &[E; K],
    ) -> Result<[T; K], M::Fault> {
        let indices = indices::<M, E, K>(elements)?;
        M::require(E::LABELS.is_some() || indices.iter().all(|&index| index < N), || {
            check_below(&indices, N)
        })?;
        Ok(crate::base::item::array_of(|i| indices[i]))
    }
}

impl<F, E, T, const N: usize, const K: usize> Codec<[E; K]> for Labelled<F, N>
where
    F: Counted<Engine: Family<Member = [T; K]>>,
    E: Element,
    T: Item,
{
    const SIZE: u128 = F::SIZE;
    const ELEMENTS_FIT: bool = stands_for::<E>(N as u128);
    const BATCHES: bool = F::Engine::HAS_BATCH_KERNEL;

    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a [E; K]> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        [E; K]: 'a,
    {
        if const { !F::Engine::HAS_BATCH_KERNEL } {
            return push_each::<M>(values.map(Self::encode::<M>), ranks, F::SIZE);
        }
        push_by_kernel::<M, F>(
            values.map(|elements| Self::items::<M, E, T, K>(elements).ok()),
            ranks,
        )
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        With::<F>::describe(f)?;
        E::describe_labels(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(elements: &[E; K]) -> Result<u128, M::Fault> {
        With::<F>::encode::<M>(&Self::items::<M, E, T, K>(elements)?)
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        With::<F>::decode(rank).map(|item| E::from_index(item.index()))
    }
}
