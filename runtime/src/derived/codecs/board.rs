//! Nested arrays, read row by row.

use super::Codec;
use super::mapped::Values;
use crate::base::counting::{MAX_WORD_DIGITS, factorial};
use crate::base::description;
use crate::base::item::{check_distinct, is_arrangement};
use crate::derived::links::Question;
use crate::derived::lost_field::LostField;
use crate::derived::mode::{Mode, Unchecked};
use crate::derived::sizes::{TOO_MANY, pop};
use crate::families::permutation::orders::parity::parity_of_valid;
use crate::families::permutation::{PermOrder, lex::lehmer};
use crate::ranker::area::Area;
use core::array::from_fn;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// `C` ranks the `LEN` elements of all rows as one array.
pub struct Flat<C, const LEN: usize>(PhantomData<C>);

impl<C, const LEN: usize> Flat<C, LEN> {
    #[inline(always)]
    pub(super) fn joined<E, const W: usize, const H: usize>(rows: &[[E; W]; H]) -> &[E; LEN] {
        rows.as_flattened().first_chunk().expect("the derive multiplies the lengths")
    }

    #[inline(always)]
    pub(super) fn cut<E, const W: usize, const H: usize>(elements: [E; LEN]) -> [[E; W]; H] {
        let mut elements = elements.into_iter();
        from_fn(|_| from_fn(|_| elements.next().expect("the derive multiplies the lengths")))
    }
}

impl<C: Codec<[E; LEN]>, E, const LEN: usize, const W: usize, const H: usize> Codec<[[E; W]; H]>
    for Flat<C, LEN>
{
    const SIZE: u128 = C::SIZE;
    const ELEMENTS_FIT: bool = C::ELEMENTS_FIT;
    const LOST_FIELD: LostField = C::LOST_FIELD;
    const AREA: Option<Area> = C::AREA;
    const BATCHES: bool = C::BATCHES;

    #[inline(always)]
    fn ask(rows: &[[E; W]; H], path: &[u64], question: Question) -> Option<u128> {
        C::ask(Self::joined(rows), path, question)
    }

    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a [[E; W]; H]> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        [[E; W]; H]: 'a,
    {
        C::push_many::<M>(values.map(Self::joined), ranks)
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        C::describe(f)?;
        description::rows(f, W)
    }

    #[inline(always)]
    fn encode<M: Mode>(rows: &[[E; W]; H]) -> Result<u128, M::Fault> {
        C::encode::<M>(Self::joined(rows))
    }

    #[inline(always)]
    fn decode(rank: u128) -> [[E; W]; H] {
        Self::cut(C::decode(rank))
    }
}

/// A lex permutation in rows whose lengths are generic. Their product cannot be an array's length, so
/// this has no kernel.
pub struct Board<V>(PhantomData<V>);

impl<V> Board<V> {
    #[inline(always)]
    fn codes<M: Mode, E, const W: usize, const H: usize>(
        rows: &[[E; W]; H],
    ) -> Result<[u32; MAX_WORD_DIGITS], M::Fault>
    where
        V: Values<E>,
    {
        let mut codes = [0; MAX_WORD_DIGITS];
        for (row, elements) in rows.iter().enumerate() {
            let indices = V::indices::<M, W>(elements)?;
            codes[row * W..].iter_mut().zip(indices).for_each(|(code, index)| *code = index as u32);
        }
        Ok(codes)
    }
}

impl<V: Values<E>, E, const W: usize, const H: usize> Codec<[[E; W]; H]> for Board<V> {
    const SIZE: u128 = if let Some(size) = factorial(W * H) { size } else { TOO_MANY };
    const ELEMENTS_FIT: bool = V::FIT && V::LEN == W * H;
    const LOST_FIELD: LostField = V::LOST_FIELD;

    #[inline(always)]
    fn ask(rows: &[[E; W]; H], _: &[u64], _: Question) -> Option<u128> {
        let Ok(codes) = Self::codes::<Unchecked, E, W, H>(rows);
        Some(parity_of_valid(&codes[..W * H]).is_odd().into())
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        PermOrder::Lex.describe(f, W * H, W * H, None)?;
        V::describe_values(f)?;
        description::rows(f, W)
    }

    #[inline(always)]
    fn encode<M: Mode>(rows: &[[E; W]; H]) -> Result<u128, M::Fault> {
        let codes = &mut Self::codes::<M, E, W, H>(rows)?[..W * H];
        M::require(is_arrangement(codes, W * H), || {
            check_distinct(codes, W * H).map_err(|error| {
                error.with_repeated(|position| V::number(codes[position] as usize))
            })
        })?;
        lehmer::encode(codes, W * H, &mut []);
        Ok(PermOrder::Lex.radices(W * H).combine(codes))
    }

    #[inline(always)]
    fn decode(mut rank: u128) -> [[E; W]; H] {
        let codes = &mut [0; MAX_WORD_DIGITS][..W * H];
        for (radix, code) in (1..).zip(codes.iter_mut().rev()) {
            *code = pop(&mut rank, <Self as Codec<[[E; W]; H]>>::SIZE, radix) as u32;
        }
        lehmer::decode(codes, W * H, &mut []);
        from_fn(|row| from_fn(|column| V::element(codes[row * W + column] as usize)))
    }
}
