//! Ranking a mask with one load for each chunk of it, however many bits are set.
//!
//! What a chunk adds to the rank depends on its bits, and on how many are set below it, or equally
//! above it. So the chunks are taken from both ends inward, and the outermost need only one row.

use crate::base::entries::{read, truncate};
use crate::base::item::lowest;

#[derive(Clone, Copy)]
pub(crate) struct Chunks<'a> {
    /// Three numbers for each chunk, as `chunking` lays them out.
    pub(crate) plan: &'a [u32],
    pub(crate) entries: &'a [u8],
    pub(crate) width: usize,
}

/// Up to this n, two chunks need no count of bits to check a mask. Each bit that is too many or too few
/// moves their sum by `SURPLUS`, which is over three times any count, so the sum is then no rank.
pub(super) const MOST_SELF_CHECKED: usize = 28;
pub(super) const SURPLUS: u32 = 1 << 27;

impl Chunks<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn exist(self) -> bool {
        !self.plan.is_empty()
    }

    /// Whether `add_up` counts bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn have_rows(self) -> bool {
        self.plan.len() > 2 * 3
    }

    /// The rank of a valid mask. `count` counts the ones among so many low bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_up(self, n: usize, mask: u64, count: impl Fn(u64, u32) -> usize) -> u128 {
        let mut sum = 0u64;
        for (index, &[low, bits, first]) in self.plan.as_chunks().0.iter().enumerate() {
            let row = match index {
                0 | 1 => 0,
                _ if index % 2 == 0 => count(mask, low),
                _ => count(mask >> (low + bits), n as u32 - low - bits),
            };
            let entry = first as usize + (row << bits) + lowest(mask >> low, bits) as usize;
            sum = sum.wrapping_add(read(self.entries, self.width, entry) as u64);
        }
        truncate(sum.into(), self.width)
    }
}
