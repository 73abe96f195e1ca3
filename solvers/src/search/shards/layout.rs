//! How the ranks are cut into shards, and a shard into pieces, and which process owns a shard.

use core::iter::StepBy;
use core::ops::{Range, RangeInclusive};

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

    /// Gives the longest shards of which there are at least `shards`, or else the shortest.
    pub(in crate::search) fn with_at_least(shards: usize, states: usize) -> Self {
        let longest = Self::all(states).filter(|it| it.shards() >= shards).last();
        longest.unwrap_or_else(|| Self { states, shift: *SHIFTS.start() })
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

    /// Gives the bytes that `bits` for each state of a shard take. Only the last shard may have fewer states than its length.
    pub(in crate::search) fn used_bytes(self, shard: usize, bits: usize) -> u64 {
        let states = (self.states - shard * self.shard_len()).min(self.shard_len());
        (states as u64 * bits as u64).div_ceil(8)
    }
}

/// The shards go to the processes in turn, since neighbouring shards tend to have much work in the same levels.
#[derive(Clone, Copy)]
pub(in crate::search) struct Ownership {
    /// The number of this process.
    pub(in crate::search) process: usize,
    pub(in crate::search) processes: usize,
}

/// With this many shards for each process, none owns over a seventh more than its share of the states.
pub(in crate::search) const SHARDS_PER_PROCESS: usize = 8;

impl Ownership {
    pub(super) const ALONE: Self = Self { process: 0, processes: 1 };

    pub(in crate::search) fn owner_of(self, shard: usize) -> usize {
        shard % self.processes
    }

    pub(in crate::search) fn owns(self, shard: usize) -> bool {
        self.owner_of(shard) == self.process
    }

    /// Gives the place of a shard among those of its owner.
    pub(super) fn index_of(self, shard: usize) -> usize {
        shard / self.processes
    }

    /// Gives this process's shard that has this place among its own.
    pub(super) fn own_shard(self, index: usize) -> usize {
        index * self.processes + self.process
    }

    pub(in crate::search) fn own_shards(self, layout: Layout) -> StepBy<Range<usize>> {
        (self.process..layout.shards()).step_by(self.processes)
    }
}
