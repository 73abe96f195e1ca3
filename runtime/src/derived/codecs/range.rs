//! Integers within a range.

use super::{Codec, Each};
use crate::base::error::{Cause, Error, Number};
use crate::derived::mode::Mode;
use core::fmt::{self, Formatter};

/// `range`, and `radix` on an integer. The ends of `u128` and `i128` ranges together need 129 bits,
/// so each is its low 128 bits and whether it is negative.
pub struct Interval<
    const START: u128,
    const START_IS_NEGATIVE: bool,
    const END: u128,
    const END_IS_NEGATIVE: bool,
    const HALF_OPEN: bool,
>;

impl<const START: u128, const SN: bool, const END: u128, const EN: bool, const OPEN: bool>
    Interval<START, SN, END, EN, OPEN>
{
    const LAST: u128 = END.wrapping_sub(OPEN as u128);
    const LAST_IS_NEGATIVE: bool = EN || OPEN && END == 0;
    const LAST_RANK: u128 = Self::LAST.wrapping_sub(START);

    /// For a field whose values go from `min` to `max`.
    const fn size(min: i128, max: u128) -> u128 {
        let in_order = if SN == EN { START < END || START == END && !OPEN } else { SN };
        assert!(in_order, "the range is empty");
        assert!(
            (!SN || START as i128 >= min) && (Self::LAST_IS_NEGATIVE || Self::LAST <= max),
            "the range does not fit the field's type"
        );
        Self::LAST_RANK.saturating_add(1)
    }

    /// A signed value comes sign-extended.
    #[track_caller]
    pub const fn const_rank(value: u128) -> u128 {
        assert!(
            value.wrapping_sub(START) <= Self::LAST_RANK,
            "a value is out of its field's range"
        );
        value.wrapping_sub(START)
    }

    #[inline(always)]
    pub const fn const_unrank(rank: u128) -> u128 {
        START.wrapping_add(rank)
    }
}

fn outside([value, start, end]: [impl Into<Number>; 3]) -> Result<(), Error> {
    Err(Cause::OutsideInterval { value: value.into(), start: start.into(), end: end.into() }.into())
}

macro_rules! intervals {
    ($($wide:ident: $($integer:ident)*;)*) => {$($(
        impl<const START: u128, const SN: bool, const END: u128, const EN: bool, const OPEN: bool>
            Codec<$integer> for Interval<START, SN, END, EN, OPEN>
        {
            const SIZE: u128 = Self::size($integer::MIN as i128, $integer::MAX as u128);

            fn describe(f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{}..={}", START as $wide, Self::LAST as $wide)
            }

            #[inline(always)]
            fn encode<M: Mode>(&value: &$integer) -> Result<u128, M::Fault> {
                let valid = (START as $integer..=Self::LAST as $integer).contains(&value);
                M::require(valid, || outside([value as $wide, START as $wide, Self::LAST as $wide]))?;
                Ok((value as u128).wrapping_sub(START))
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

impl<
    T,
    const START: u128,
    const SN: bool,
    const END: u128,
    const EN: bool,
    const OPEN: bool,
    const N: usize,
> Codec<[T; N]> for Interval<START, SN, END, EN, OPEN>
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
