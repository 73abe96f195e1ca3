//! Integers within a range.

use super::Codec;
use super::Each;
use crate::base::error::{Cause, Error, Number};
use crate::derived::mode::Mode;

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
