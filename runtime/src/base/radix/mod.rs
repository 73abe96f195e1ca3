//! Numbers in a mixed radix, most significant digit first.

#[cfg(feature = "rankers")]
pub(crate) mod bytes;
#[cfg(feature = "bigint")]
mod product_tree;
mod splitter;

#[cfg(feature = "bigint")]
pub(crate) use product_tree::ProductTree;
pub(crate) use splitter::{Divisor, Fraction, Scale, Splitter};

use core::fmt;

/// The radices of a permutation's digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radices {
    /// n, n - 1, n - 2, ...
    Falling(usize),
    /// 1, 2, 3, ...
    Rising,
}

impl Radices {
    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u32 {
        match self {
            Self::Falling(n) => (n - index) as u32,
            Self::Rising => index as u32 + 1,
        }
    }

    /// Wraps if the digits are not below their radices.
    #[inline(always)]
    pub(crate) const fn combine(self, digits: &[u32]) -> u128 {
        // Runs of digits are gathered in one word, because wide multiplication is slower.
        let mut rank = 0u128;
        let mut run = 0u64;
        let mut run_radix = 1u64;
        let mut i = 0;
        while i < digits.len() {
            let radix = self.at(i) as u64;
            if run_radix.checked_mul(radix).is_none() {
                rank = rank.wrapping_mul(run_radix as u128).wrapping_add(run as u128);
                run = 0;
                run_radix = 1;
            }
            run = run.wrapping_mul(radix).wrapping_add(digits[i] as u64);
            run_radix *= radix;
            i += 1;
        }
        rank.wrapping_mul(run_radix as u128).wrapping_add(run as u128)
    }

    #[inline]
    pub(crate) const fn split(self, mut rank: u128, digits: &mut [u32]) {
        let mut i = digits.len();
        while i > 0 {
            i -= 1;
            digits[i] = pop_digit(&mut rank, self.at(i));
        }
    }
}

/// Removes the least significant digit, with the narrowest division that serves.
#[inline(always)]
pub(crate) const fn pop_digit(rank: &mut u128, radix: u32) -> u32 {
    let whole = *rank;
    *rank = if whole <= u64::MAX as u128 {
        (whole as u64 / radix as u64) as u128
    } else {
        whole / radix as u128
    };
    (whole as u32).wrapping_sub((*rank as u32).wrapping_mul(radix))
}

pub(crate) fn describe(
    f: &mut fmt::Formatter<'_>,
    radices: impl Iterator<Item = u32> + Clone,
    sum: Option<FixedSum>,
) -> fmt::Result {
    f.write_str("digits(radices = ")?;
    super::description::list(f, radices)?;
    sum.map_or(Ok(()), |rule| write!(f, ", sum = {}", rule.sum))?;
    f.write_str(")")
}

/// The rule that digits of one radix have a fixed sum modulo that radix.
#[derive(Clone, Copy)]
pub(crate) struct FixedSum {
    pub(crate) radix: u32,
    pub(crate) sum: u32,
}

impl FixedSum {
    /// The last digit, given the total of the others.
    #[inline(always)]
    pub(crate) const fn last_digit(self, others: u64) -> u32 {
        let radix = self.radix as u64;
        (radix - 1 - (others + radix - 1 - self.sum as u64) % radix) as u32
    }

    #[inline(always)]
    pub(crate) const fn holds(self, total: u64) -> bool {
        // A test of divisibility takes one multiplication, where a remainder takes two.
        (total + (self.radix - self.sum) as u64).is_multiple_of(self.radix as u64)
    }

    pub(crate) fn check(self, total: u64) -> Result<(), crate::base::error::Error> {
        let found = (total % u64::from(self.radix)) as usize;
        let radix = self.radix as usize;
        match self.holds(total) {
            true => Ok(()),
            false => Err(crate::base::error::Cause::WrongSum {
                found,
                expected: self.sum as usize,
                radix,
            }
            .into()),
        }
    }
}
