//! The tables that rank and unrank one element at a time.
//!
//! These are `const fn`, so that a macro runs them for a literal size and the compiler for a constant.

use super::{Binomials, Choice};
use crate::base::entries::{read, width_for, write};

/// The entries after the binomials, so that no height from a guide needs a bounds check.
pub(super) const GUIDE_PADDING: usize = 256;

/// 0 unless they fit the budget.
#[inline]
pub(super) const fn binomial_bytes(choice: Choice, count: u128, budget: usize) -> usize {
    let heights = choice.slack().saturating_add(2);
    let bytes = choice.k.saturating_mul(heights).saturating_mul(width_for(count));
    if count > 0 && bytes <= budget { bytes } else { 0 }
}

/// `Binomials::table`, by Pascal's rule, into zeros. Entries saturate.
#[inline]
pub(super) const fn fill_binomials(choice: Choice, width: usize, table: &mut [u8]) {
    let heights = choice.slack().saturating_add(2);
    let mut index = 0;
    let mut sum = 0u128;
    let largest = u128::MAX >> (128 - 8 * width);

    while !table.is_empty() && index < choice.k * heights {
        sum = match index {
            _ if index % heights == 0 => 0,
            _ if index < heights => sum + 1,
            _ => read(table, width, index - heights).saturating_add(sum),
        };
        write(table, width, index, if sum < largest { sum } else { largest });
        index += 1;
    }
}

/// An empty mask has 64 or 128 trailing zeros, and the terms go on as far as that reads.
#[inline]
pub(super) const fn term_bytes(Choice { n, k, .. }: Choice, width: usize) -> usize {
    let padding = if n <= 64 { 65 - n } else { 129usize.saturating_sub(n) };
    k.saturating_mul(n).saturating_add(padding).saturating_mul(width)
}

/// `CombinationSpec::TERMS`.
#[inline]
pub(super) const fn fill_terms(
    choice: Choice,
    count: u128,
    binomials: Binomials<'_>,
    table: &mut [u8],
) {
    let mut index = 0;
    while index < choice.k * choice.n {
        let term = choice.term_at(
            binomials,
            count,
            choice.position_of(index / choice.n + 1),
            index % choice.n,
        );
        write(table, binomials.width, index, term);
        index += 1;
    }
}

/// 0 if no guide fits. With about a thousand buckets, few remainders fall where one spans several heights.
#[inline]
pub(super) const fn guide_bits(choice: Choice, width: usize, budget: usize) -> usize {
    let mut bits = 10;
    while bits >= 6 && choice.slack() <= u8::MAX as usize {
        if ((choice.k - 1) << bits) + GUIDE_PADDING * width <= budget {
            return bits;
        }
        bits -= 2;
    }
    0
}

/// `CombinationSpec::GUIDE`.
#[inline]
pub(crate) const fn fill_guide(binomials: Binomials<'_>, bits: usize, table: &mut [u8]) {
    let mut level = 2;
    let mut index = 0;
    while index < table.len() {
        let row = index;
        let mut height = 0;
        let shift = guide_shift(binomials.at(level, binomials.slack + 1), bits);
        while height <= binomials.slack {
            let buckets = ((binomials.at(level, height + 1) - 1) >> shift) as usize + 1;
            let end = row + if height < binomials.slack { buckets } else { 1 << bits };
            while index < end {
                table[index] = height as u8;
                index += 1;
            }
            height += 1;
        }
        level += 1;
    }
}

/// What stages may take of the `spare` bytes in place of a guide. From 8 elements on, an array unranks
/// faster by way of its mask.
#[inline]
pub(super) const fn stage_budget(choice: Choice, for_masks: bool, spare: usize) -> usize {
    if for_masks {
        spare
    } else if choice.k >= 8 {
        spare / 8 * 5
    } else {
        0
    }
}

/// The shift that takes a remainder below `total` to its bucket.
#[inline]
pub(crate) const fn guide_shift(total: u128, bits: usize) -> u32 {
    (u128::BITS - (total - 1).leading_zeros()).saturating_sub(bits as u32)
}
