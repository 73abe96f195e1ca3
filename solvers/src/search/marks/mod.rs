//! Two bits for each state, which say where it stands in the search.
//!
//! | `behind` | `open` | the state is |
//! |---|---|---|
//! | 0 | 0 | unseen |
//! | 0 | 1 | in the next level |
//! | 1 | 1 | in this level |
//! | 1 | 0 | done |

mod runs;

use super::batch::BATCH;
use crate::base::memory;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::prefetch;

/// The marks, and half a bit for the lists of thin levels, rounded up.
pub(super) const MOST_BITS: usize = 3;

pub(crate) const WORD: usize = usize::BITS as usize;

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

    /// Puts the unseen among the `chosen` states of one word in the next level.
    #[inline(always)]
    pub(super) fn open_unseen_in_word(&self, index: usize, chosen: usize) {
        let pair = &self.pairs[index];
        set_bits(&pair.open, chosen & pair.unseen(), self.is_shared);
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
