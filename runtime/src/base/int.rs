//! The integer types that hold ranks.

use crate::base::error::{Cause, Error, Number};
use core::fmt::{Debug, Display};
use core::hash::Hash;
#[cfg(feature = "bigint")]
use num_bigint::BigUint;

/// A type for ranks: `u8`, `u16`, `u32`, `u64`, `u128`, `usize` or `BigUint`.
///
/// The library implements it; other crates cannot.
pub trait RankInt:
    Clone + Ord + Hash + Debug + Display + From<u8> + Send + Sync + 'static + Arithmetic
{
}

/// What the library needs from a rank type. Callers keep every result in range.
#[allow(missing_docs)]
pub trait Arithmetic: Sized {
    /// Its rank type as a part of a product.
    type Widened: super::wide::Wide;
    const NAME: &'static str;
    /// The largest value, or `None` if there is none.
    const LARGEST: Option<u128>;
    const FITS_U64: bool = matches!(Self::LARGEST, Some(max) if max <= u64::MAX as u128);

    /// Keeps the bits that fit.
    fn from_word(word: u128) -> Self;
    /// The low 128 bits.
    fn to_word(&self) -> u128;
    fn bit_len(&self) -> u64;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn checked_plus(&self, other: &Self) -> Option<Self>;
    fn checked_times(&self, factor: usize) -> Option<Self>;
    /// These two wrap round in a machine word.
    fn wrapping_plus(&self, other: &Self) -> Self;
    fn wrapping_minus(&self, other: &Self) -> Self;
    /// Rounds down.
    fn over(&self, divisor: usize) -> Self;
    /// Leaves the remainder, and returns a quotient that fits `usize`.
    fn take_multiples(&mut self, divisor: &Self) -> usize;
    fn increment(&mut self);
    fn decrement(&mut self);
    /// `self * numerator / denominator`, rounded down, for `numerator <= denominator`.
    fn fraction(&self, numerator: usize, denominator: usize) -> Self;
    /// Builds a number from 32-bit limbs, least significant first.
    fn from_limbs(limbs: impl Iterator<Item = u32>) -> Self;
    fn has_bit(&self, bit: usize) -> bool;
    #[cfg(feature = "bigint")]
    fn from_big(big: BigUint) -> Self;
    #[cfg(feature = "bigint")]
    fn into_big(self) -> BigUint;

    #[inline]
    fn times(&self, factor: usize) -> Self {
        self.checked_times(factor).expect("no larger than the count")
    }

    #[inline]
    fn to_usize(&self) -> Option<usize> {
        (self.bit_len() <= usize::BITS.into()).then(|| self.to_word() as usize)
    }

    fn to_number(&self) -> Number {
        match self.bit_len() {
            ..=128 => self.to_word().into(),
            bits => Number::Bits(bits.to_le_bytes()),
        }
    }
}

macro_rules! machine_words {
    ($($word:ident $widened:ident),*) => {$(
        impl RankInt for $word {}

        impl Arithmetic for $word {
            type Widened = $widened;
            const NAME: &'static str = stringify!($word);
            const LARGEST: Option<u128> = Some($word::MAX as u128);

            #[inline(always)]
            fn from_word(word: u128) -> Self {
                word as $word
            }
            #[inline(always)]
            fn to_word(&self) -> u128 {
                *self as u128
            }
            #[inline(always)]
            fn bit_len(&self) -> u64 {
                ($word::BITS - self.leading_zeros()).into()
            }
            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline(always)]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline(always)]
            fn checked_plus(&self, other: &Self) -> Option<Self> {
                self.checked_add(*other)
            }
            #[inline(always)]
            fn checked_times(&self, factor: usize) -> Option<Self> {
                (*self as u128).checked_mul(factor as u128)?.try_into().ok()
            }
            #[inline(always)]
            fn wrapping_plus(&self, other: &Self) -> Self {
                self.wrapping_add(*other)
            }
            #[inline(always)]
            fn wrapping_minus(&self, other: &Self) -> Self {
                self.wrapping_sub(*other)
            }
            #[inline(always)]
            fn over(&self, divisor: usize) -> Self {
                $word::try_from(divisor).map_or(0, |divisor| self / divisor)
            }
            #[inline(always)]
            fn take_multiples(&mut self, divisor: &Self) -> usize {
                let quotient = *self / divisor;
                *self %= divisor;
                quotient as usize
            }
            #[inline(always)]
            fn increment(&mut self) {
                *self += 1;
            }
            #[inline(always)]
            fn decrement(&mut self) {
                *self -= 1;
            }
            fn fraction(&self, numerator: usize, denominator: usize) -> Self {
                crate::base::counting::scale(*self as u128, numerator, denominator) as $word
            }
            #[inline]
            fn from_limbs(limbs: impl Iterator<Item = u32>) -> Self {
                limbs.zip([0, 32, 64, 96]).map(|(limb, shift)| u128::from(limb) << shift).sum::<u128>() as $word
            }
            #[inline]
            fn has_bit(&self, bit: usize) -> bool {
                bit < $word::BITS as usize && self >> bit & 1 == 1
            }
            #[cfg(feature = "bigint")]
            fn from_big(big: BigUint) -> Self {
                big.to_word() as $word
            }
            #[cfg(feature = "bigint")]
            fn into_big(self) -> BigUint {
                self.into()
            }
        }
    )*};
}
machine_words!(u64 u64, u128 u128);
#[cfg(feature = "rankers")]
machine_words!(u8 u64, u16 u64, u32 u64, usize u64);

#[cfg(feature = "bigint")]
impl RankInt for BigUint {}

#[cfg(feature = "bigint")]
impl Arithmetic for BigUint {
    type Widened = Self;
    const NAME: &'static str = "BigUint";
    const LARGEST: Option<u128> = None;

    fn from_word(word: u128) -> Self {
        word.into()
    }
    fn to_word(&self) -> u128 {
        u128::from_limbs(self.iter_u32_digits())
    }
    fn bit_len(&self) -> u64 {
        self.bits()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn checked_plus(&self, other: &Self) -> Option<Self> {
        Some(self + other)
    }
    fn checked_times(&self, factor: usize) -> Option<Self> {
        Some(self * factor)
    }
    fn wrapping_plus(&self, other: &Self) -> Self {
        self + other
    }
    fn wrapping_minus(&self, other: &Self) -> Self {
        self - other
    }
    fn over(&self, divisor: usize) -> Self {
        self / divisor
    }
    fn take_multiples(&mut self, divisor: &Self) -> usize {
        let (quotient, remainder) = num_integer::Integer::div_rem(&*self, divisor);
        *self = remainder;
        quotient.to_word() as usize
    }
    fn increment(&mut self) {
        *self += 1u32;
    }
    fn decrement(&mut self) {
        *self -= 1u32;
    }
    fn fraction(&self, numerator: usize, denominator: usize) -> Self {
        self * numerator / denominator
    }
    fn from_limbs(limbs: impl Iterator<Item = u32>) -> Self {
        Self::new(limbs.collect())
    }
    fn has_bit(&self, bit: usize) -> bool {
        self.bit(bit as u64)
    }
    fn from_big(big: BigUint) -> Self {
        big
    }
    fn into_big(self) -> BigUint {
        self
    }
}

/// Refuses a count that `R` cannot hold. `None` stands for a count past `u128`.
#[cfg(feature = "heap")]
pub(crate) fn check_count<R: RankInt>(count: Option<u128>) -> Result<(), Error> {
    let fitting_type = match (count, R::LARGEST) {
        (_, None) => return Ok(()),
        (Some(count), Some(largest)) if count <= largest => return Ok(()),
        (Some(count), _) if count <= u64::MAX.into() => "u64",
        (Some(_), _) => "u128",
        (None, _) => "BigUint",
    };
    let count = count.map(Number::from);
    Err(Cause::CountTooLarge { count, rank_type: R::NAME, fitting_type }.into())
}

/// Gives a count as the length of a table, unless no memory could hold that.
#[cfg(feature = "rankers")]
pub fn table_len<R: RankInt>(count: R) -> Result<usize, Error> {
    count.to_usize().ok_or_else(|| Cause::OutOfMemory { entries: count.to_number() }.into())
}

/// The error for a rank that is not below the count.
#[cold]
#[inline(never)]
pub fn rank_out_of_range<R: RankInt>(rank: R, count: R) -> Error {
    Cause::RankOutOfRange { rank: rank.to_number(), count: count.to_number() }.into()
}

/// Runs code that needs `BigUint`. Without that feature no count gets so large.
#[cfg(feature = "alloc")]
macro_rules! big {
    ($code:expr) => {{
        #[cfg(feature = "bigint")]
        let result = $code;
        #[cfg(not(feature = "bigint"))]
        let result = $crate::base::int::past_words();
        result
    }};
}
#[cfg(feature = "alloc")]
pub(crate) use big;

#[cfg(all(feature = "alloc", not(feature = "bigint")))]
pub(crate) fn past_words<T>() -> T {
    unreachable!("every rank type is a machine word")
}
