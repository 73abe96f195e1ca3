//! Arrays of digits.

use super::Codec;
use super::element::{Element, indices, stands_for};
use crate::base::item::check_below;
use crate::base::radix::FixedSum;
use crate::derived::mode::Mode;
use crate::derived::sizes::{pop, power, push};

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
        let (rank, valid) = Self::combine(&crate::base::item::codes_of(&digits));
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
