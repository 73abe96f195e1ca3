//! How the ranks are cut into shards, and a shard into pieces.

use core::ops::RangeInclusive;

/// A piece has up to this many states, so that a place in it fits two bytes.
pub(in crate::search) const LONGEST_PIECE: usize = 1 << 16;

/// The logarithms of the lengths that a shard may have. A post is an offset in its shard, and has one bit to spare.
const SHIFTS: RangeInclusive<u32> = 12..=31;

/// All shards have the same length, which is a power of two. The last may reach past the states.
#[derive(Clone, Copy)]
pub(in crate::search) struct Layout {
    pub(in crate::search) states: usize,
    /// The logarithm of a shard's length.
    pub(in crate::search) shift: u32,
}

impl Layout {
    /// Gives every layout, from the shortest shards to the longest.
    pub(in crate::search) fn all(states: usize) -> impl Iterator<Item = Self> {
        SHIFTS.map(move |shift| Self { states, shift })
    }

    #[inline(always)]
    pub(in crate::search) fn shard_len(self) -> usize {
        1 << self.shift
    }

    /// Gives the place of a rank in its shard.
    #[inline(always)]
    pub(in crate::search) fn offset_of(self, rank: usize) -> usize {
        rank & (self.shard_len() - 1)
    }

    pub(in crate::search) fn shards(self) -> usize {
        self.states.div_ceil(self.shard_len())
    }

    pub(in crate::search) fn piece_len(self) -> usize {
        self.shard_len().min(LONGEST_PIECE)
    }

    /// Gives the size of a bit for each state of a shard.
    #[inline(always)]
    pub(in crate::search) fn bitmap_bytes(self) -> usize {
        self.shard_len() / 8
    }

    /// Gives how many bytes of a shard's bitmap have states. Only the last shard has fewer than all.
    pub(in crate::search) fn used_bytes(self, shard: usize) -> usize {
        (self.states - shard * self.shard_len()).div_ceil(8).min(self.bitmap_bytes())
    }
}
