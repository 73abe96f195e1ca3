//! One codec for each field attribute: how that field becomes a digit of its type's rank.

use super::Rank;
use super::mode::Mode;
use super::sizes::{pop, power, push};
use crate::error::{Cause, Error, Number};
use crate::fixed::Fixed;
use crate::int::Arithmetic;
use crate::item::{Conversions, Item, check_below};
use crate::radix::FixedSum;
use crate::ranker::Ranker;
use crate::subset::masks;
use core::marker::PhantomData;

#[diagnostic::on_unimplemented(
    message = "this `#[rank(...)]` attribute does not apply to a field of type `{T}`"
)]
pub trait Codec<T> {
    const SIZE: u128;
    /// The derive checks this, so that the error points at the field.
    const ELEMENTS_FIT: bool = true;
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault>;
    fn decode(rank: u128) -> T;
}

/// A field without an attribute.
pub struct Own;

impl<T: Rank> Codec<T> for Own {
    const SIZE: u128 = T::__SIZE;

    #[inline(always)]
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault> {
        value.__encode::<M>()
    }

    #[inline(always)]
    fn decode(rank: u128) -> T {
        T::__decode(rank)
    }
}

/// `skip`.
pub struct Skip;

impl<T: Default> Codec<T> for Skip {
    const SIZE: u128 = 1;

    #[inline(always)]
    fn encode<M: Mode>(_: &T) -> Result<u128, M::Fault> {
        Ok(0)
    }

    #[inline(always)]
    fn decode(_: u128) -> T {
        T::default()
    }
}

/// An array, with one codec for every item.
pub struct Each<C>(PhantomData<C>);

impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for Each<C> {
    const SIZE: u128 = power(C::SIZE, N);

    #[inline(always)]
    fn encode<M: Mode>(values: &[T; N]) -> Result<u128, M::Fault> {
        let mut rank = 0;
        for value in values {
            rank = push(rank, C::SIZE, C::encode::<M>(value)?);
        }
        Ok(rank)
    }

    #[inline(always)]
    fn decode(mut rank: u128) -> [T; N] {
        let mut digits = [0; N];
        for digit in digits.iter_mut().rev() {
            *digit = pop(&mut rank, <Self as Codec<[T; N]>>::SIZE, C::SIZE);
        }
        digits.map(C::decode)
    }
}

/// A generated ranker whose count is a constant.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ranker with a constant count",
    note = "`perm_table!`, `subset_table!` and `multiset_table!` define one, if the count fits `u128`"
)]
pub trait Counted: Fixed {
    const SIZE: u128;
}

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

/// What an array of values can hold: unsigned integers, or a type that stands for its ranks.
pub trait Element: Sized {
    /// The number of values, unless this is an integer.
    const LABELS: Option<u128>;
    const LARGEST: u128;
    fn to_index<M: Mode>(&self) -> Result<usize, M::Fault>;
    fn from_index(index: usize) -> Self;
}

impl<T: Rank> Element for T {
    const LABELS: Option<u128> = if T::__IS_INDEX { None } else { Some(T::__SIZE) };
    const LARGEST: u128 = T::__SIZE.saturating_sub(1);

    #[inline(always)]
    fn to_index<M: Mode>(&self) -> Result<usize, M::Fault> {
        Ok(self.__encode::<M>()?.index())
    }

    #[inline(always)]
    fn from_index(index: usize) -> Self {
        T::__decode(index as u128)
    }
}

macro_rules! wide_elements {
    ($($integer:ident)*) => {$(
        impl Element for $integer {
            const LABELS: Option<u128> = None;
            const LARGEST: u128 = $integer::MAX as u128;

            #[inline(always)]
            fn to_index<M: Mode>(&self) -> Result<usize, M::Fault> {
                Ok(self.index())
            }

            #[inline(always)]
            fn from_index(index: usize) -> Self {
                index as $integer
            }
        }
    )*};
}
wide_elements!(u64 u128 usize);

/// Whether `E` has exactly the values `0..n`, or is an integer that holds them.
const fn stands_for<E: Element>(n: u128) -> bool {
    match E::LABELS {
        Some(labels) => labels == n,
        None => n <= E::LARGEST.saturating_add(1),
    }
}

#[inline(always)]
pub(super) fn indices<M: Mode, E: Element, const K: usize>(
    elements: &[E; K],
) -> Result<[usize; K], M::Fault> {
    let mut indices = [0; K];
    for (index, element) in indices.iter_mut().zip(elements) {
        *index = element.to_index::<M>()?;
    }
    Ok(indices)
}

/// `perm`, `subset` and `multiset` on an array of another element type, with values below `N`.
pub struct Labelled<F, const N: usize>(PhantomData<F>);

impl<F, E, T, const N: usize, const K: usize> Codec<[E; K]> for Labelled<F, N>
where
    F: Counted<Engine: Ranker<Object = [T; K]>>,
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
        With::<F>::encode::<M>(&crate::item::array_of(|i| indices[i]))
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        With::<F>::decode(rank).map(|item| E::from_index(item.index()))
    }
}

/// `subset` with `k`, on an integer.
pub struct MaskOfK<F, const N: usize, const K: usize>(PhantomData<F>);

impl<F, W: Arithmetic, const N: usize, const K: usize> Codec<W> for MaskOfK<F, N, K>
where
    F: Counted<Engine: Ranker<Object = [u8; K]>>,
{
    const SIZE: u128 = F::SIZE;

    #[inline(always)]
    fn encode<M: Mode>(mask: &W) -> Result<u128, M::Fault> {
        let (mask, mut elements) = (mask.to_word(), [0; K]);
        let valid = masks::fits(N, mask) & masks::unpack(N, mask, &mut elements);
        M::require(valid, || masks::unpack_checked(N, mask, &mut elements))?;
        With::<F>::encode::<M>(&elements)
    }

    #[inline(always)]
    fn decode(rank: u128) -> W {
        W::from_word(masks::mask_of(N, &With::<F>::decode(rank)))
    }
}

/// `radix` on an array. A `SUM` of `RADIX` or more means that there is none.
pub struct Digits<const RADIX: u32, const SUM: u32>;

impl<const RADIX: u32, const SUM: u32> Digits<RADIX, SUM> {
    const RULE: Option<FixedSum> =
        if SUM < RADIX { Some(FixedSum { radix: RADIX, sum: SUM }) } else { None };

    /// How many of the digits make the rank.
    #[inline(always)]
    const fn free(len: usize) -> usize {
        if Self::RULE.is_some() { len.saturating_sub(1) } else { len }
    }

    const fn size(len: usize) -> u128 {
        if len == 0 && Self::RULE.is_some() && SUM != 0 {
            0
        } else {
            power(RADIX as u128, Self::free(len))
        }
    }

    /// The rank, and whether the digits are valid.
    #[inline(always)]
    const fn combine<const K: usize>(digits: &[u32; K]) -> (u128, bool) {
        let (mut rank, mut total, mut valid, mut i) = (0, 0, true, 0);
        while i < K {
            if i < Self::free(K) {
                rank = push(rank, RADIX as u128, digits[i] as u128);
            }
            valid &= digits[i] < RADIX;
            total += digits[i] as u64;
            i += 1;
        }
        (rank, valid & if let Some(rule) = Self::RULE { rule.holds(total) } else { true })
    }

    #[track_caller]
    pub const fn const_rank<const K: usize>(digits: [u32; K]) -> u128 {
        let (rank, valid) = Self::combine(&digits);
        assert!(valid, "a digit is not below the radix, or the digits have the wrong sum");
        rank
    }

    #[inline(always)]
    pub const fn const_unrank<const K: usize>(mut rank: u128) -> [u32; K] {
        let (mut digits, mut total, mut i) = ([0; K], 0, Self::free(K));
        while i > 0 {
            i -= 1;
            digits[i] = pop(&mut rank, const { Self::size(K) }, RADIX as u128) as u32;
            total += digits[i] as u64;
        }
        if let (Some(rule), [.., last]) = (Self::RULE, digits.as_mut_slice()) {
            *last = rule.last_digit(total);
        }
        digits
    }
}

impl<E: Element, const RADIX: u32, const SUM: u32, const K: usize> Codec<[E; K]>
    for Digits<RADIX, SUM>
{
    const SIZE: u128 = Self::size(K);
    const ELEMENTS_FIT: bool = stands_for::<E>(RADIX as u128);

    #[inline(always)]
    fn encode<M: Mode>(elements: &[E; K]) -> Result<u128, M::Fault> {
        let digits = indices::<M, E, K>(elements)?;
        let (rank, valid) = Self::combine(&crate::item::codes_of(&digits));
        M::require(valid, || {
            check_below(&digits, RADIX as usize)?;
            Self::RULE
                .map_or(Ok(()), |rule| rule.check(digits.iter().map(|&digit| digit as u64).sum()))
        })?;
        Ok(rank)
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        Self::const_unrank(rank).map(|digit| E::from_index(digit as usize))
    }
}

/// `range`, and `radix` on an integer. `END` is included.
pub struct Interval<const START: i128, const END: i128>;

impl<const START: i128, const END: i128> Interval<START, END> {
    #[track_caller]
    pub const fn const_rank(value: i128) -> u128 {
        assert!(START <= value && value <= END, "a value is out of its field's range");
        value.abs_diff(START)
    }

    #[inline(always)]
    pub const fn const_unrank(rank: u128) -> i128 {
        START.wrapping_add_unsigned(rank)
    }

    fn outside(value: Number) -> Result<(), Error> {
        Err(Cause::OutsideInterval { value, start: START.into(), end: END.into() }.into())
    }
}

macro_rules! intervals {
    ($($wide:ident: $($integer:ident)*;)*) => {$($(
        impl<const START: i128, const END: i128> Codec<$integer> for Interval<START, END> {
            const SIZE: u128 = {
                assert!(START <= END, "the range is empty");
                assert!(START >= $integer::MIN as i128 && (END < 0 || END as u128 <= $integer::MAX as u128), "the range does not fit the field's type");
                END.abs_diff(START).saturating_add(1)
            };

            #[inline(always)]
            fn encode<M: Mode>(&value: &$integer) -> Result<u128, M::Fault> {
                let valid = (START as $integer..=END as $integer).contains(&value);
                M::require(valid, || Self::outside((value as $wide).into()))?;
                Ok((value as u128).wrapping_sub(START as u128))
            }

            #[inline(always)]
            fn decode(rank: u128) -> $integer {
                Self::const_unrank(rank) as $integer
            }
        }
    )*)*};
}
intervals! {
    u128: u8 u16 u32 u64 u128 usize;
    i128: i8 i16 i32 i64 i128 isize;
}

impl<T, const START: i128, const END: i128, const N: usize> Codec<[T; N]> for Interval<START, END>
where
    Self: Codec<T>,
{
    const SIZE: u128 = <Each<Self> as Codec<[T; N]>>::SIZE;

    #[inline(always)]
    fn encode<M: Mode>(values: &[T; N]) -> Result<u128, M::Fault> {
        Each::<Self>::encode::<M>(values)
    }

    #[inline(always)]
    fn decode(rank: u128) -> [T; N] {
        Each::<Self>::decode(rank)
    }
}
