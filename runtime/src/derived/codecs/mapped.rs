//! `perm`, `subset` and `multiset` on an array whose elements are not the ranker's own.

use super::element::{Element, indices, stands_for};
use super::range::Ends;
use super::with::push_by_kernel;
use super::{Codec, With};
use crate::base::error::Number;
use crate::base::item::{Item, array_of, check_below};
use crate::derived::batch::push_each;
use crate::derived::links::Question;
use crate::derived::lost_field::LostField;
use crate::derived::mode::{Mode, Unchecked};
use crate::families::permutation::orders::parity::parity_of_array;
use crate::families::subset::masks::mask_of;
use crate::ranker::area::Area;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// How elements stand for the indices from 0 to `LEN - 1`.
#[diagnostic::on_unimplemented(
    message = "this `#[rank(...)]` attribute does not apply to elements of type `{E}`"
)]
pub trait Values<E> {
    /// The cell that index 0 is, or a number too large for a board.
    const START: usize;
    const LEN: usize;
    const FIT: bool;
    const ARE_LABELS: bool;
    const LOST_FIELD: LostField = None;
    fn indices<M: Mode, const K: usize>(elements: &[E; K]) -> Result<[usize; K], M::Fault>;
    fn element(index: usize) -> E;
    /// The value that errors name.
    fn number(index: usize) -> Number;
    /// Ends a description.
    fn describe_values(f: &mut Formatter<'_>) -> fmt::Result;
}

/// Integers below the end of `B`, or the values of a `Rank` type that has that many.
pub struct Elements<B>(PhantomData<B>);

impl<B: Ends, E: Element> Values<E> for Elements<B> {
    const START: usize = 0;
    const LEN: usize = B::END.bits as usize;
    const FIT: bool = stands_for::<E>(B::END.bits);
    const ARE_LABELS: bool = E::LABELS.is_some();
    const LOST_FIELD: LostField = E::LOST_FIELD;

    #[inline(always)]
    fn indices<M: Mode, const K: usize>(elements: &[E; K]) -> Result<[usize; K], M::Fault> {
        let indices = indices::<M, E, K>(elements)?;
        let n = B::END.bits as usize;
        M::require(E::LABELS.is_some() || indices.iter().all(|&index| index < n), || {
            check_below(&indices, n)
        })?;
        Ok(indices)
    }

    #[inline(always)]
    fn element(index: usize) -> E {
        E::from_index(index)
    }

    fn number(index: usize) -> Number {
        (index as u128).into()
    }

    fn describe_values(f: &mut Formatter<'_>) -> fmt::Result {
        E::describe_labels(f)
    }
}

/// `F` ranks the indices that `V` gives.
pub struct Mapped<F, V>(PhantomData<(F, V)>);

impl<F, V> Mapped<F, V> {
    #[inline(always)]
    fn items<M: Mode, E, T: Item, const K: usize>(elements: &[E; K]) -> Result<[T; K], M::Fault>
    where
        V: Values<E>,
    {
        let indices = V::indices::<M, K>(elements)?;
        Ok(array_of(|i| indices[i]))
    }
}

impl<F, V, E, T, const K: usize> Codec<[E; K]> for Mapped<F, V>
where
    F: Counted<Engine: Family<Member = [T; K]>>,
    V: Values<E>,
    T: Item,
{
    const SIZE: u128 = F::SIZE;
    const ELEMENTS_FIT: bool = V::FIT;
    const LOST_FIELD: LostField = V::LOST_FIELD;
    const BATCHES: bool = F::Engine::HAS_BATCH_KERNEL;
    const AREA: Option<Area> =
        if F::AREA.is_some() { Area::new(V::START, V::LEN, K, V::ARE_LABELS) } else { None };

    #[inline(always)]
    fn ask(elements: &[E; K], _: &[u64], question: Question) -> Option<u128> {
        let Ok(items) = Self::items::<Unchecked, E, T, K>(elements);
        Some(match question {
            Question::Cells => mask_of(V::LEN, &items).wrapping_shl(V::START as u32),
            Question::Parity => parity_of_array(&items).is_odd().into(),
        })
    }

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
        V::describe_values(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(elements: &[E; K]) -> Result<u128, M::Fault> {
        let items = Self::items::<M, E, T, K>(elements)?;
        M::reworded(With::<F>::encode::<M>(&items), |error| {
            error.with_repeated(|position| V::number(items[position].index()))
        })
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        With::<F>::decode(rank).map(|item| V::element(item.index()))
    }
}
