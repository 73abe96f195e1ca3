//! Fields that a ranker numbers.

use super::Codec;
use crate::base::int::Arithmetic;
use crate::derived::batch::{PIECE, push_each};
use crate::derived::links::Question;
use crate::derived::mode::Mode;
use crate::ranker::Ranker;
use crate::ranker::area::Area;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// `with`, and `perm`, `subset` and `multiset` on the ranker's own object type.
pub struct With<F>(PhantomData<F>);

impl<F: Counted> Codec<<F as Ranker>::Object> for With<F> {
    const SIZE: u128 = F::SIZE;

    const AREA: Option<Area> = F::AREA;

    #[inline(always)]
    fn ask(object: &<F as Ranker>::Object, _: &[u64], question: Question) -> Option<u128> {
        match question {
            Question::Cells => Some(F::ENGINE.cells_of_member(object)),
            Question::Parity => F::ENGINE.is_odd_member(object).map(u128::from),
        }
    }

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
pub(super) fn push_by_kernel<M: Mode, F: Counted>(
    values: impl Iterator<Item = Option<<F as Ranker>::Object>>,
    ranks: &mut [u64],
) -> bool {
    let filler = F::ENGINE.object_at(0.into());
    let mut objects: [_; PIECE] = core::array::from_fn(|_| F::ENGINE.copy_for_kernel(&filler));
    let mut digits: [<F as Ranker>::Rank; PIECE] = core::array::from_fn(|_| 0.into());
    let objects = &mut objects[..ranks.len()];
    let digits = &mut digits[..ranks.len()];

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
