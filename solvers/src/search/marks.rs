//! Two bits for each state, which say where it stands in the search.
//!
//! | `behind` | `open` | the state is |
//! |---|---|---|
//! | 0 | 0 | unseen |
//! | 0 | 1 | in the next level |
//! | 1 | 1 | in this level |
//! | 1 | 0 | done |

use super::batch::BATCH;
use crate::base::memory;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::prefetch;

/// The marks, and half a bit for the lists of thin levels, rounded up.
pub(super) const MOST_BITS: usize = 3;

pub(crate) const WORD: usize = usize::BITS as usize;

/// The marks of 64 states. Rows are read and written by these, on any target.
type Group = [Pair; 64 / WORD];

/// Joins one word from each pair of a group.
#[inline(always)]
fn joined(group: &Group, word: impl Fn(&Pair) -> usize) -> u64 {
    group.iter().rev().fold(0, |bits, pair| bits.unbounded_shl(usize::BITS) | word(pair) as u64)
}

/// Puts the unseen among the `chosen` states of a group in the next level, and returns how many are new there.
#[inline(always)]
fn open_in_group(group: &Group, chosen: u64, is_shared: bool) -> usize {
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

/// The two bits lie together, so that a look costs one cache miss.
#[derive(Default)]
#[cfg_attr(target_pointer_width = "64", repr(align(16)))]
#[cfg_attr(not(target_pointer_width = "64"), repr(align(8)))]
pub(super) struct Pair {
    behind: AtomicUsize,
    open: AtomicUsize,
}

impl Pair {
    /// Makes the next level this one, and returns its states.
    #[inline]
    pub(super) fn advance(&mut self) -> usize {
        let next = *self.open.get_mut() & !*self.behind.get_mut();
        *self.behind.get_mut() |= next;
        *self.open.get_mut() = next;
        next
    }

    #[inline(always)]
    pub(super) fn bits(&self, side: Side) -> usize {
        let behind = self.behind.load(Relaxed);
        if side == Side::Frontier { behind & self.open.load(Relaxed) } else { !behind }
    }

    #[inline(always)]
    fn unseen(&self) -> usize {
        !(self.behind.load(Relaxed) | self.open.load(Relaxed))
    }
}

/// The states that a level's work starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Frontier,
    Unseen,
}

pub(crate) struct Marks {
    pub(super) pairs: Vec<Pair>,
    pub(super) states: usize,
    /// Whether other threads may write at the same time.
    pub(super) is_shared: bool,
}

/// States whose marks will soon be read. Fetched one at a time between other work, they cost no wait.
#[derive(Clone, Copy)]
pub(crate) struct Soon<'a> {
    pairs: &'a [Pair],
    ranks: &'a [usize],
}

impl Soon<'_> {
    pub(super) const NONE: Self = Self { pairs: &[], ranks: &[] };

    #[inline(always)]
    pub(super) fn fetch(self, index: usize) {
        if let Some(pair) = self.ranks.get(index).and_then(|rank| self.pairs.get(rank / WORD)) {
            prefetch(pair);
        }
    }
}

/// Calls `f` with the rank of each bit of word `index`.
#[inline]
pub(crate) fn for_each_rank(index: usize, mut bits: usize, mut f: impl FnMut(usize)) {
    while bits != 0 {
        f(index * WORD + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// Sets bits of a word, and returns those that are new.
#[inline(always)]
pub(crate) fn set_bits(word: &AtomicUsize, bits: usize, is_shared: bool) -> usize {
    if is_shared {
        return bits & !word.fetch_or(bits, Relaxed);
    }
    let before = word.load(Relaxed);
    word.store(before | bits, Relaxed);
    bits & !before
}

/// `set_bits` for one, in a form that needs no loop where threads share the word.
#[inline(always)]
pub(crate) fn set_bit(word: &AtomicUsize, rank: usize, is_shared: bool) -> bool {
    let bit = 1 << (rank % WORD);
    if is_shared { word.fetch_or(bit, Relaxed) & bit == 0 } else { set_bits(word, bit, false) != 0 }
}

impl Marks {
    /// `None` if there is no memory for them.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn unseen(states: usize) -> Option<Self> {
        // A spare group lets a row be read and written in whole words, wherever it ends.
        let len = (states.div_ceil(64) + 1) * (64 / WORD);
        let mut pairs = memory::touched(len)?;
        pairs.resize_with(len, Pair::default);
        // The bits past the last state count as done.
        for (index, pair) in pairs.iter_mut().enumerate().skip(states / WORD) {
            *pair.behind.get_mut() = usize::MAX << states.saturating_sub(index * WORD);
        }
        Some(Self { pairs, states, is_shared: false })
    }

    #[inline(always)]
    pub(super) fn bits(&self, index: usize, side: Side) -> usize {
        self.pairs[index].bits(side)
    }

    /// The index and the bits of each word, for the states of one side within a range that is not empty.
    #[inline(always)]
    pub(super) fn words_in(
        &self,
        ranks: Range<usize>,
        side: Side,
    ) -> impl Iterator<Item = (usize, usize)> {
        debug_assert!(!ranks.is_empty());
        let first = ranks.start / WORD;
        let last = (ranks.end - 1) / WORD;
        let from_start = usize::MAX << (ranks.start % WORD);
        let to_end = usize::MAX >> (WORD - 1 - (ranks.end - 1) % WORD);

        (first..last + 1).map(move |index| {
            let after_start = if index == first { from_start } else { usize::MAX };
            let bits = self.bits(index, side) & after_start;
            (index, if index == last { bits & to_end } else { bits })
        })
    }

    /// Gives a rank below which none of these ranks is on one side. It looks at whole words.
    #[inline(always)]
    pub(super) fn end_of_empty_words(&self, ranks: Range<usize>, side: Side) -> usize {
        let words = &self.pairs[ranks.start / WORD..ranks.end.div_ceil(WORD)];
        let empty = words.iter().take_while(|pair| pair.bits(side) == 0).count();
        (ranks.start / WORD + empty) * WORD
    }

    /// Lends the states of one side within these words, a batch at a time.
    pub(super) fn for_each_batch<E>(
        &self,
        words: Range<usize>,
        side: Side,
        mut f: impl FnMut(&[usize]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut ranks = Vec::with_capacity(BATCH + WORD);
        for index in words {
            for_each_rank(index, self.bits(index, side), |rank| ranks.push(rank));
            if ranks.len() >= BATCH {
                f(&ranks[..BATCH])?;
                ranks.drain(..BATCH);
            }
        }
        if ranks.is_empty() { Ok(()) } else { f(&ranks) }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn soon<'a>(&'a self, ranks: &'a [usize]) -> Soon<'a> {
        Soon { pairs: &self.pairs, ranks }
    }

    /// The first few cache lines of the marks of `len` states. The CPU fetches a longer run by itself.
    #[inline(always)]
    pub(super) fn prefetch_from(&self, first: usize, len: usize) {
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

    /// Whether the state is in this level or an earlier one.
    #[inline(always)]
    pub(super) fn is_behind(&self, rank: usize) -> bool {
        self.pairs[rank / WORD].behind.load(Relaxed) >> (rank % WORD) & 1 == 1
    }

    /// `is_behind` for ranks that are counted from `first`.
    #[inline(always)]
    pub(super) fn behind_from(&self, first: usize) -> impl Fn(usize) -> bool {
        let pairs = &self.pairs[..];
        move |place| {
            let rank = first + place;
            pairs[rank / WORD].behind.load(Relaxed) >> (rank % WORD) & 1 == 1
        }
    }

    /// Puts a state that is not behind in the next level, and says whether it is new there.
    #[inline(always)]
    pub(super) fn open(&self, rank: usize) -> bool {
        set_bit(&self.pairs[rank / WORD].open, rank, self.is_shared)
    }

    /// Puts the unseen among these states in the next level, and returns how many are new there.
    #[inline(always)]
    pub(super) fn open_each(&self, ranks: impl Iterator<Item = usize>) -> usize {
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

    /// Does the same for the states that `chosen` picks in the word with this index.
    #[inline(always)]
    pub(super) fn open_unseen_in_word(&self, index: usize, chosen: usize) {
        let pair = &self.pairs[index];
        set_bits(&pair.open, chosen & pair.unseen(), self.is_shared);
    }

    #[inline(always)]
    fn groups(&self) -> &[Group] {
        self.pairs.as_chunks().0
    }

    /// Writes a bit for each of these ranks into the first of `words`. The bit is set if the state is on one side.
    /// Returns how many are set.
    #[inline(always)]
    pub(super) fn read_side(&self, ranks: Range<usize>, side: Side, words: &mut [u64]) -> usize {
        match side {
            Side::Frontier => self.read(ranks, words, |pair| pair.bits(Side::Frontier)),
            Side::Unseen => self.read(ranks, words, |pair| pair.bits(Side::Unseen)),
        }
    }

    /// Does the same for the states that are behind.
    #[inline(always)]
    pub(super) fn read_behind(&self, ranks: Range<usize>, words: &mut [u64]) -> usize {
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
    pub(super) fn open_chosen(&self, ranks: Range<usize>, chosen: &[u64]) -> usize {
        if self.is_shared {
            self.open_words::<true>(ranks, chosen, true)
        } else {
            self.open_words::<false>(ranks, chosen, false)
        }
    }

    /// Does the same for ranks that lie within `own`, of which no other thread opens any. Only the words near the ends of
    /// `own` then need a lock.
    #[inline(always)]
    pub(super) fn open_own_chosen(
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

    /// Puts the unseen targets in the next level, and returns them, in `found`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn open_unseen<'f>(
        &self,
        targets: &[usize],
        found: &'f mut [usize; BATCH],
    ) -> &'f [usize] {
        debug_assert!(targets.len() <= BATCH);

        // No branch and no locked instruction stands between these loads, so their misses overlap.
        let pairs = &self.pairs[..];
        let mut unseen = 0;
        for &target in targets {
            found[unseen % BATCH] = target;
            unseen += pairs[target / WORD].unseen() >> (target % WORD) & 1;
        }

        let mut new = 0;
        for index in 0..unseen {
            let rank = found[index];
            found[new % BATCH] = rank;
            new += usize::from(self.open(rank));
        }
        &found[..new]
    }

    /// Puts the `chosen` of these states in the next level. No other thread writes to their words.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn open_own(&self, ranks: &[usize], chosen: &[bool]) {
        for (&rank, &is_chosen) in ranks.iter().zip(chosen) {
            set_bits(&self.pairs[rank / WORD].open, usize::from(is_chosen) << (rank % WORD), false);
        }
    }

    /// Marks a state as done, and says whether it was not yet behind. The caller then expands it.
    #[inline(always)]
    pub(super) fn claim(&self, rank: usize) -> bool {
        let Pair { behind, open } = &self.pairs[rank / WORD];
        let bit = 1 << (rank % WORD);

        // `open` is cleared first, or a scan would take the state for one of this level, and expand it too.
        let before = open.load(Relaxed);
        if !self.is_shared {
            open.store(before & !bit, Relaxed);
        } else if before & bit != 0 {
            open.fetch_and(!bit, Relaxed);
        }

        set_bit(behind, rank, self.is_shared)
    }

    /// `Pair::advance` for the states of two listed levels alone. `next` loses those that were claimed.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn advance_listed(&mut self, level: &[usize], next: &mut Vec<usize>) {
        for &rank in level {
            *self.pairs[rank / WORD].open.get_mut() &= !(1 << (rank % WORD));
        }

        next.retain(|&rank| {
            let pair = &mut self.pairs[rank / WORD];
            let bit = 1 << (rank % WORD);
            let is_new = set_bit(&pair.behind, rank, false);
            *pair.open.get_mut() &= !(bit * usize::from(!is_new));
            is_new
        });
    }
}
