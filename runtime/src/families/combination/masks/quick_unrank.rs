//! Unranking a sparse mask of a size known at run time, an element at a time.
//!
//! `choice` defines an element's level and height. The tables have fixed lengths, so that no index needs a test.

use super::Coder;
use crate::families::combination::basic_tables::{fill_guide, guide_shift};
use alloc::{vec, vec::Vec};
use core::array::from_fn;

/// Up to this many masks are simply listed.
pub(super) const MOST_LISTED: u128 = 1 << 14;
const GUIDE_BITS: usize = 10;

/// What finds one element, from what is left of the rank.
pub(super) struct LevelTables {
    shift: u32,
    /// The height for the least remainder of each bucket.
    guide: [u8; 1 << GUIDE_BITS],
    /// The least remainder of each height, and past the last height more than any.
    firsts: [u64; 128],
    bits: [u64; 64],
}

/// From level k down, for n up to 64.
#[inline]
pub(super) fn levels(Coder { choice, binomials, .. }: Coder<'_>) -> Vec<LevelTables> {
    let mut guides = vec![[0; 1 << GUIDE_BITS]; choice.k];
    if let [first, others @ ..] = &mut guides[..] {
        *first = from_fn(|remainder| remainder.min(choice.slack()) as u8);
        fill_guide(binomials, GUIDE_BITS, others.as_flattened_mut());
    }

    let level = |level: usize| {
        let first = |height| binomials.at(level, height);
        let bit = |height: usize| 1 << choice.value_of(level, height.min(choice.slack()));
        LevelTables {
            shift: guide_shift(first(choice.slack() + 1), GUIDE_BITS),
            guide: guides[level - 1],
            firsts: from_fn(|height| first(height.min(choice.slack() + 1)) as u64),
            bits: from_fn(bit),
        }
    };
    (1..=choice.k).rev().map(level).collect()
}

/// For a remainder that is in range.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn mask_by_levels(levels: &[LevelTables], revolves: bool, mut remainder: u64) -> u64 {
    let mut mask = 0;
    for LevelTables { shift, guide, firsts, bits } in levels {
        // One step past the guide is too common to predict; more are rare.
        let mut height =
            usize::from(guide[remainder.wrapping_shr(*shift) as usize % guide.len()]) % 64;
        height =
            core::hint::select_unpredictable(firsts[height + 1] <= remainder, height + 1, height);
        while firsts[height % 64 + 1] <= remainder {
            core::hint::cold_path();
            height += 1;
        }

        mask |= bits[height % 64];
        remainder = match revolves {
            true => firsts[height % 64 + 1] - 1 - remainder,
            false => remainder - firsts[height % 64],
        };
    }
    mask
}
