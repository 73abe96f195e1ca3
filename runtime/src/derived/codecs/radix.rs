//! Arrays of digits.

use super::Codec;
use super::element::{Element, indices, stands_for};
use super::radix_table::Spread;
use crate::base::item::{array_of, check_below, word};
use crate::base::radix::{FixedSum, bytes, describe};
use crate::derived::lost_field::LostField;
use crate::derived::mode::Mode;
use crate::derived::sizes::{pop, power, push};
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

pub trait DigitSpec {
    const RADIX: u32;
    /// `RADIX` or more if there is none.
    const SUM: u32;
    /// `max_table_bytes`.
    const BUDGET: usize;
}

/// `radix` on an array.
pub struct Digits<S>(PhantomData<S>);

impl<S: DigitSpec> Digits<S> {
    const RULE: Option<FixedSum> =
        if S::SUM < S::RADIX { Some(FixedSum { radix: S::RADIX, sum: S::SUM }) } else { None };

    const POWERS: [u128; 9] = {
        let mut powers = [0; 9];
        let mut len = 0;
        while len < powers.len() {
            powers[len] = power(S::RADIX as u128, len);
            len += 1;
        }
        powers
    };

    /// Bit t says whether a total of t has the sum, which spares the busy multiplier a remainder.
    const GOOD_TOTALS: u64 = {
        let mut good = 0;
        let mut total = S::SUM as u64;
        while total < 64 {
            good |= 1 << total;
            total = total + S::RADIX as u64;
        }
        good
    };

    /// How many of the digits make the rank.
    #[inline(always)]
    pub(super) const fn free(len: usize) -> usize {
        if Self::RULE.is_some() { len.saturating_sub(1) } else { len }
    }

    pub(super) const fn size(len: usize) -> u128 {
        if len == 0 && Self::RULE.is_some() && S::SUM != 0 {
            0
        } else {
            power(S::RADIX as u128, Self::free(len))
        }
    }

    /// The rank, and whether the digits are valid.
    #[inline(always)]
    const fn combine<const K: usize>(digits: &[u32; K]) -> (u128, bool) {
        let mut rank = 0;
        let mut total = 0;
        let mut valid = true;
        let mut i = 0;
        while i < K {
            if i < Self::free(K) {
                rank = push(rank, S::RADIX as u128, digits[i] as u128);
            }
            valid &= digits[i] < S::RADIX;
            total += digits[i] as u64;
            i += 1;
        }
        (rank, valid & if let Some(rule) = Self::RULE { rule.holds(total) } else { true })
    }

    /// `combine` for digits that are bytes, eight at a time.
    #[inline(always)]
    fn combine_bytes<const K: usize>(digits: &[u8; K]) -> (u128, bool) {
        // Where a byte holds the sum of all digits, the words are added first.
        let is_small = K * (S::RADIX as usize - 1) < 256;
        let mut rank = 0;
        let mut faults = 0;
        let mut total = 0u64;
        for start in (0..K).step_by(8) {
            let word = word(&digits[start..K.min(start + 8)]);
            if let len @ 1.. = Self::free(K).saturating_sub(start).min(8) {
                rank = push(
                    rank,
                    const { &Self::POWERS }[len],
                    bytes::gather(word, len, S::RADIX).into(),
                );
            }
            faults |= bytes::faults(word, S::RADIX);
            total = total.wrapping_add(if is_small { word } else { bytes::total(word) });
        }

        let total = if is_small { bytes::total(total) } else { total };
        let has_sum = match Self::RULE {
            None => true,
            Some(_) if S::RADIX > 2 && K * (S::RADIX as usize - 1) < 64 => {
                Self::GOOD_TOTALS.wrapping_shr(total as u32) & 1 == 1
            }
            Some(rule) => rule.holds(total),
        };
        (rank, (faults == 0) & has_sum)
    }

    #[track_caller]
    pub const fn const_rank<const K: usize>(digits: [u32; K]) -> u128 {
        let (rank, valid) = Self::combine(&digits);
        assert!(valid, "a digit is not below the radix, or the digits have the wrong sum");
        rank
    }

    #[inline(always)]
    pub const fn const_unrank<const K: usize>(mut rank: u128) -> [u32; K] {
        let mut digits = [0; K];
        let mut total = 0;
        let mut i = Self::free(K);
        while i > 0 {
            i -= 1;
            digits[i] = pop(&mut rank, const { Self::size(K) }, S::RADIX as u128) as u32;
            total += digits[i] as u64;
        }
        if let (Some(rule), [.., last]) = (Self::RULE, digits.as_mut_slice()) {
            *last = rule.last_digit(total);
        }
        digits
    }
}

impl<S: DigitSpec, E: Element, const K: usize> Codec<[E; K]> for Digits<S> {
    const SIZE: u128 = Self::size(K);
    const ELEMENTS_FIT: bool = stands_for::<E>(S::RADIX as u128);
    const LOST_FIELD: LostField = E::LOST_FIELD;

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        describe(f, core::iter::repeat_n(S::RADIX, K), Self::RULE)?;
        E::describe_labels(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(elements: &[E; K]) -> Result<u128, M::Fault> {
        let digits = indices::<M, E, K>(elements)?;
        let (rank, valid) = if const { S::RADIX <= bytes::MAX_RADIX && E::LARGEST < 256 && K > 3 } {
            match E::bytes_of(elements) {
                Some(bytes) => Self::combine_bytes(bytes),
                None => Self::combine_bytes::<K>(&array_of(|i| digits[i])),
            }
        } else {
            Self::combine(&crate::base::item::codes_of(&digits))
        };

        M::require(valid, || {
            check_below(&digits, S::RADIX as usize)?;
            Self::RULE
                .map_or(Ok(()), |rule| rule.check(digits.iter().map(|&digit| digit as u64).sum()))
        })?;
        Ok(rank)
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        if const { Spread::<S, K>::FITS } {
            let digits = Spread::<S, K>::digits(rank as usize);
            return digits.map(|digit| E::from_index(digit.into()));
        }
        Self::const_unrank(rank).map(|digit| E::from_index(digit as usize))
    }
}
