//! The marks of a run of consecutive ranks, such as a row, as words of 64 bits. A run may start anywhere in a word.

use super::{Marks, Pair, Side, WORD, set_bits};
use core::ops::Range;
use core::sync::atomic::Ordering::Relaxed;
use permrank_runtime::__solvers::prefetch;

/// The marks of 64 states. Rows are read and written by these, on any target.
type MarksOf64 = [Pair; 64 / WORD];

/// Joins one word from each pair of a group.
#[inline(always)]
fn joined(group: &MarksOf64, word: impl Fn(&Pair) -> usize) -> u64 {
    group.iter().rev().fold(0, |bits, pair| bits.unbounded_shl(usize::BITS) | word(pair) as u64)
}

/// Puts the unseen among the `chosen` states of a group in the next level, and returns how many are new there.
#[inline(always)]
fn open_in_group(group: &MarksOf64, chosen: u64, is_shared: bool) -> usize {
    let open = |(index, pair): (usize, &Pair)| {
        let before = pair.open.load(Relaxed);
        let mut new = (chosen >> (index * WORD)) as usize & !(before | pair.behind.load(Relaxed));
        if !is_shared {
            pair.open.store(before | new, Relaxed);
        } else if new != 0 {
            // A locked instruction costs more than a wrong guess.
            new = set_bits(&pair.open, new, true);
        }
        new.count_ones() as usize
    };
    group.iter().enumerate().map(open).sum()
}

impl Marks {
    #[inline(always)]
    fn groups(&self) -> &[MarksOf64] {
        self.pairs.as_chunks().0
    }

    /// Writes a bit for each of these ranks into the first of `words`. The bit is set if the state is on one side.
    /// Returns how many are set.
    #[inline(always)]
    pub(in crate::search) fn read_side(
        &self,
        ranks: Range<usize>,
        side: Side,
        words: &mut [u64],
    ) -> usize {
        match side {
            Side::Frontier => self.read(ranks, words, |pair| pair.bits(Side::Frontier)),
            Side::Unseen => self.read(ranks, words, |pair| pair.bits(Side::Unseen)),
        }
    }

    /// Does the same for the states that are behind.
    #[inline(always)]
    pub(in crate::search) fn read_behind(&self, ranks: Range<usize>, words: &mut [u64]) -> usize {
        self.read(ranks, words, |pair| pair.behind.load(Relaxed))
    }

    #[inline(always)]
    fn read(&self, ranks: Range<usize>, words: &mut [u64], word: impl Fn(&Pair) -> usize) -> usize {
        let words = &mut words[..ranks.len().div_ceil(64)];
        let groups = &self.groups()[ranks.start / 64..][..=words.len()];
        let mut ones = 0;
        if (ranks.start | ranks.end).is_multiple_of(64) {
            for (bits, group) in words.iter_mut().zip(groups) {
                *bits = joined(group, &word);
                ones += bits.count_ones() as usize;
            }
            return ones;
        }

        let shift = ranks.start % 64;
        let mut low = joined(&groups[0], &word) >> shift;
        for (bits, group) in words.iter_mut().zip(&groups[1..]) {
            let high = joined(group, &word);
            *bits = low | high << 1 << (63 - shift);
            low = high >> shift;
            ones += bits.count_ones() as usize;
        }

        let last = &mut words[words.len() - 1];
        let past_the_end = *last & (u64::MAX << 1) << ((ranks.len() - 1) % 64);
        *last ^= past_the_end;
        ones - past_the_end.count_ones() as usize
    }

    /// Puts the unseen among the `chosen` of these ranks in the next level, and returns how many are new there.
    #[inline(always)]
    pub(in crate::search) fn open_chosen(&self, ranks: Range<usize>, chosen: &[u64]) -> usize {
        if self.is_shared {
            self.open_words::<true>(ranks, chosen, true)
        } else {
            self.open_words::<false>(ranks, chosen, false)
        }
    }

    /// Does the same for ranks that lie within `own`, of which no other thread opens any. Only the words near the ends of
    /// `own` then need a lock.
    #[inline(always)]
    pub(in crate::search) fn open_own_chosen(
        &self,
        ranks: Range<usize>,
        chosen: &[u64],
        own: &Range<usize>,
    ) -> usize {
        let is_well_inside = own.start + 64 <= ranks.start && ranks.end + 128 <= own.end;
        self.open_words::<false>(ranks, chosen, self.is_shared && !is_well_inside)
    }

    #[inline(always)]
    fn open_words<const IS_SHARED: bool>(
        &self,
        ranks: Range<usize>,
        chosen: &[u64],
        are_ends_shared: bool,
    ) -> usize {
        let chosen = &chosen[..ranks.len().div_ceil(64)];
        let groups = &self.groups()[ranks.start / 64..][..=chosen.len()];
        let mut found = 0;
        if (ranks.start | ranks.end).is_multiple_of(64) {
            for (&bits, group) in chosen.iter().zip(groups) {
                found += open_in_group(group, bits, IS_SHARED);
            }
            return found;
        }

        // A rotation is quicker than two shifts.
        let shift = ranks.start as u32 % 64;
        let stays = u64::MAX << shift;
        let mut carried = 0;
        for (index, (&bits, group)) in chosen.iter().zip(groups).enumerate() {
            let is_shared =
                IS_SHARED || are_ends_shared && (index == 0 || index + 1 == chosen.len());
            let rotated = bits.rotate_left(shift);
            found += open_in_group(group, rotated & stays | carried, is_shared);
            carried = rotated & !stays;
        }
        found + open_in_group(&groups[chosen.len()], carried, are_ends_shared)
    }

    /// Puts the unseen among these states in the next level, and returns how many are new there.
    #[inline(always)]
    pub(in crate::search) fn open_each(&self, ranks: impl Iterator<Item = usize>) -> usize {
        let groups = self.groups();
        let mut found = 0;
        if self.is_shared {
            for rank in ranks {
                found += open_in_group(&groups[rank / 64], 1 << (rank % 64), true);
            }
        } else {
            for rank in ranks {
                found += open_in_group(&groups[rank / 64], 1 << (rank % 64), false);
            }
        }
        found
    }

    /// Gives a rank below which none of these ranks is on one side. It looks at whole words.
    #[inline(always)]
    pub(in crate::search) fn end_of_empty_words(&self, ranks: Range<usize>, side: Side) -> usize {
        let words = &self.pairs[ranks.start / WORD..ranks.end.div_ceil(WORD)];
        let empty = words.iter().take_while(|pair| pair.bits(side) == 0).count();
        (ranks.start / WORD + empty) * WORD
    }

    /// Starts to fetch the first few cache lines of the marks of `len` states. The CPU fetches a longer run by itself.
    #[inline(always)]
    pub(in crate::search) fn prefetch_from(&self, first: usize, len: usize) {
        const PER_LINE: usize = 64 / size_of::<Pair>();
        const MOST_LINES: usize = 16;
        let mut index = first / WORD;
        // It counts from the longest that `len` states may span, so that the number of turns is always the same.
        let last = index
            + (len.div_ceil(WORD) - usize::from(len.is_multiple_of(WORD)))
                .min((MOST_LINES - 1) * PER_LINE);
        let pairs = &self.pairs[..=last];
        while index < last {
            prefetch(&pairs[index]);
            index += PER_LINE;
        }
        prefetch(&pairs[last]);
    }
}
