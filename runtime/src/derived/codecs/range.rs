//! Integers within a range.

use super::mapped::Values;
use super::{Codec, Each};
use crate::base::error::{Cause, Error, Number};
use crate::derived::links::Question;
use crate::derived::mode::Mode;
use crate::derived::whole_number::Whole;
use crate::families::subset::masks::mask_of;
use crate::ranker::area::Area;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// The ends of a range. Those of `u128` and `i128` ranges together need 129 bits.
pub trait Ends {
    const START: Whole;
    const END: Whole;
    const HALF_OPEN: bool;
}

/// `range`, and `radix` on an integer.
pub struct Interval<B>(PhantomData<B>);

impl<B: Ends> Interval<B> {
    const FIRST: u128 = B::START.bits;
    const LAST: u128 = B::END.bits.wrapping_sub(B::HALF_OPEN as u128);
    const LAST_IS_NEGATIVE: bool = B::END.is_negative || B::HALF_OPEN && B::END.bits == 0;
    const LAST_RANK: u128 = {
        let start = B::START;
        let end = B::END;
        let in_order = match start.is_negative == end.is_negative {
            true => start.bits < end.bits || start.bits == end.bits && !B::HALF_OPEN,
            false => start.is_negative,
        };
        assert!(in_order, "the range is empty");
        Self::LAST.wrapping_sub(start.bits)
    };

    /// These two saturate, and a negative start counts as huge.
    pub const LEN: usize = if Self::LAST_RANK < usize::MAX as u128 {
        Self::LAST_RANK as usize + 1
    } else {
        usize::MAX
    };
    pub(super) const FIRST_CELL: usize =
        if Self::FIRST < usize::MAX as u128 { Self::FIRST as usize } else { usize::MAX };

    fn number_at(index: usize) -> Number {
        let bits = Self::const_unrank(index as u128);
        if B::START.is_negative { (bits as i128).into() } else { bits.into() }
    }

    /// Ends the description of a ranker whose values do not start at 0.
    pub(super) fn describe_start(f: &mut Formatter<'_>) -> fmt::Result {
        if Self::FIRST == 0 { Ok(()) } else { write!(f, " from {}", Self::number_at(0)) }
    }

    /// For a field whose values go from `min` to `max`.
    const fn size(min: i128, max: u128) -> u128 {
        let size = Self::LAST_RANK.saturating_add(1);
        assert!(
            (!B::START.is_negative || Self::FIRST as i128 >= min)
                && (Self::LAST_IS_NEGATIVE || Self::LAST <= max),
            "the range does not fit the field's type"
        );
        size
    }

    /// A signed value comes sign-extended.
    #[track_caller]
    pub const fn const_rank(value: u128) -> u128 {
        assert!(
            value.wrapping_sub(Self::FIRST) <= Self::LAST_RANK,
            "a value is out of its field's range"
        );
        value.wrapping_sub(Self::FIRST)
    }

    #[inline(always)]
    pub const fn const_unrank(rank: u128) -> u128 {
        Self::FIRST.wrapping_add(rank)
    }
}

fn outside([value, start, end]: [impl Into<Number>; 3]) -> Result<(), Error> {
    Err(Cause::OutsideInterval { value: value.into(), start: start.into(), end: end.into() }.into())
}

macro_rules! intervals {
    ($($wide:ident: $($integer:ident)*;)*) => {$($(
        impl<B: Ends> Codec<$integer> for Interval<B> {
            const SIZE: u128 = Self::size($integer::MIN as i128, $integer::MAX as u128);

            const AREA: Option<Area> = Area::new(Self::FIRST_CELL, Self::LEN, 1, false);

            #[inline(always)]
            fn ask(&cell: &$integer, _: &[u64], _: Question) -> Option<u128> {
                Some(mask_of(Self::FIRST_CELL.saturating_add(Self::LEN), &[cell as u8]))
            }

            fn describe(f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{}..={}", Self::FIRST as $wide, Self::LAST as $wide)
            }

            #[inline(always)]
            fn encode<M: Mode>(&value: &$integer) -> Result<u128, M::Fault> {
                let valid = (Self::FIRST as $integer..=Self::LAST as $integer).contains(&value);
                M::require(valid, || outside([value as $wide, Self::FIRST as $wide, Self::LAST as $wide]))?;
                Ok((value as u128).wrapping_sub(Self::FIRST))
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

impl<B: Ends, T, const N: usize> Codec<[T; N]> for Interval<B>
where
    Self: Codec<T>,
{
    const SIZE: u128 = <Each<Self> as Codec<[T; N]>>::SIZE;

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        <Each<Self> as Codec<[T; N]>>::describe(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(values: &[T; N]) -> Result<u128, M::Fault> {
        Each::<Self>::encode::<M>(values)
    }

    #[inline(always)]
    fn decode(rank: u128) -> [T; N] {
        Each::<Self>::decode(rank)
    }
}

impl<B: Ends, E> Values<E> for Interval<B>
where
    Self: Codec<E>,
{
    const START: usize = Self::FIRST_CELL;
    const LEN: usize = Self::LEN;
    const FIT: bool = <Self as Codec<E>>::SIZE > 0;
    const ARE_LABELS: bool = false;

    #[inline(always)]
    fn indices<M: Mode, const K: usize>(elements: &[E; K]) -> Result<[usize; K], M::Fault> {
        let mut indices = [0; K];
        for (index, element) in indices.iter_mut().zip(elements) {
            *index = Self::encode::<M>(element)? as usize;
        }
        Ok(indices)
    }

    #[inline(always)]
    fn element(index: usize) -> E {
        Self::decode(index as u128)
    }

    fn number(index: usize) -> Number {
        Self::number_at(index)
    }

    fn describe_values(f: &mut Formatter<'_>) -> fmt::Result {
        Self::describe_start(f)
    }
}
