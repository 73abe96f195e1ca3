//! Arrays of digits.

use super::Codec;
use super::element::{Element, indices, stands_for};
use super::radix_table::Spread;
use crate::base::item::{array_of, check_below, word};
use crate::base::radix::{FixedSum, bytes, describe};
use crate::derived::mode::Mode;
use crate::derived::sizes::{pop, power, push};
use core::fmt::{self, Formatter};

/// `radix` on an array. A `SUM` of `RADIX` or more means that there is none. `BUDGET` is
/// `max_table_bytes`.
pub struct Digits<const RADIX: u32, const SUM: u32, const BUDGET: usize>;

impl<const RADIX: u32, const SUM: u32, const BUDGET: usize> Digits<RADIX, SUM, BUDGET> {
    const RULE: Option<FixedSum> =
        if SUM < RADIX { Some(FixedSum { radix: RADIX, sum: SUM }) } else { None };

    const POWERS: [u128; 9] = {
        let (mut powers, mut len) = ([0; 9], 0);
        while len < powers.len() {
            (powers[len], len) = (power(RADIX as u128, len), len + 1);
        }
        powers
    };

    /// Bit t says whether a total of t has the sum, which spares the busy multiplier a remainder.
    const GOOD_TOTALS: u64 = {
        let (mut good, mut total) = (0, SUM as u64);
        while total < 64 {
            (good, total) = (good | 1 << total, total + RADIX as u64);
        }
        good
    };

    /// How many of the digits make the rank.
    #[inline(always)]
    pub(super) const fn free(len: usize) -> usize {
        if Self::RULE.is_some() { len.saturating_sub(1) } else { len }
    }

    pub(super) const fn size(len: usize) -> u128 {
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

    /// `combine` for digits that are bytes, eight at a time.
    #[inline(always)]
    fn combine_bytes<const K: usize>(digits: &[u8; K]) -> (u128, bool) {
        let (mut rank, mut faults, mut total) = (0, 0, 0);
        for start in (0..K).step_by(8) {
            let word = word(&digits[start..K.min(start + 8)]);
            if let len @ 1.. = Self::free(K).saturating_sub(start).min(8) {
                rank = push(
                    rank,
                    const { &Self::POWERS }[len],
                    bytes::gather(word, len, RADIX).into(),
                );
            }
            (faults, total) = (faults | bytes::faults(word, RADIX), total + bytes::total(word));
        }
        let has_sum = match Self::RULE {
            None => true,
            Some(_) if K * (RADIX as usize - 1) < 64 => {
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

impl<E: Element, const RADIX: u32, const SUM: u32, const BUDGET: usize, const K: usize>
    Codec<[E; K]> for Digits<RADIX, SUM, BUDGET>
{
    const SIZE: u128 = Self::size(K);
    const ELEMENTS_FIT: bool = stands_for::<E>(RADIX as u128);

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        describe(f, core::iter::repeat_n(RADIX, K), Self::RULE)?;
        E::describe_labels(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(elements: &[E; K]) -> Result<u128, M::Fault> {
        let digits = indices::<M, E, K>(elements)?;
        let (rank, valid) = if const { RADIX <= bytes::MAX_RADIX && E::LARGEST < 256 && K > 3 } {
            match E::bytes_of(elements) {
                Some(bytes) => Self::combine_bytes(bytes),
                None => Self::combine_bytes::<K>(&array_of(|i| digits[i])),
            }
        } else {
            Self::combine(&crate::base::item::codes_of(&digits))
        };
        M::require(valid, || {
            check_below(&digits, RADIX as usize)?;
            Self::RULE
                .map_or(Ok(()), |rule| rule.check(digits.iter().map(|&digit| digit as u64).sum()))
        })?;
        Ok(rank)
    }

    #[inline(always)]
    fn decode(rank: u128) -> [E; K] {
        if const { Spread::<RADIX, SUM, K, BUDGET>::FITS } {
            let digits = Spread::<RADIX, SUM, K, BUDGET>::digits(rank as usize);
            return digits.map(|digit| E::from_index(digit.into()));
        }
        Self::const_unrank(rank).map(|digit| E::from_index(digit as usize))
    }
}
