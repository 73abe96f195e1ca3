//! Two bits for each state, which say where it stands in the search.
//!
//! | `behind` | `open` | the state is |
//! |---|---|---|
//! | 0 | 0 | unseen |
//! | 0 | 1 | in the next level |
//! | 1 | 1 | in this level |
//! | 1 | 0 | done |

use super::moves::BLOCK;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The marks, and half a bit for the lists of thin levels, rounded up.
pub(super) const MOST_BITS: usize = 3;

pub(super) const WORD: usize = usize::BITS as usize;

/// The two bits lie together, so that a look costs one cache miss.
#[derive(Default)]
#[cfg_attr(target_pointer_width = "64", repr(align(16)))]
#[cfg_attr(not(target_pointer_width = "64"), repr(align(8)))]
pub(super) struct Pair {
    behind: usize,
    open: AtomicUsize,
}

impl Pair {
    /// Makes the next level this one, and returns its states.
    #[inline]
    pub(super) fn advance(&mut self) -> usize {
        let next = *self.open.get_mut() & !self.behind;
        (self.behind, *self.open.get_mut()) = (self.behind | next, next);
        next
    }
}

/// The states that a level's work starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Frontier,
    Unseen,
}

pub(super) struct Marks {
    pub(super) pairs: Vec<Pair>,
    pub(super) states: usize,
    /// Whether other threads may write at the same time.
    pub(super) is_shared: bool,
}

/// States whose marks will soon be read. Fetched one at a time between other work, they cost no wait.
#[derive(Clone, Copy)]
pub(super) struct Soon<'a> {
    pairs: &'a [Pair],
    ranks: &'a [usize],
}

impl Soon<'_> {
    pub(super) const NONE: Self = Self { pairs: &[], ranks: &[] };

    #[inline(always)]
    pub(super) fn fetch(self, index: usize) {
        if let Some(pair) = self.ranks.get(index).and_then(|rank| self.pairs.get(rank / WORD)) {
            crate::arch::prefetch(pair);
        }
    }
}

/// Calls `f` with the rank of each bit of word `index`.
#[inline]
pub(super) fn for_each_rank(index: usize, mut bits: usize, mut f: impl FnMut(usize)) {
    while bits != 0 {
        f(index * WORD + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

impl Marks {
    pub(super) fn unseen(states: usize) -> Self {
        let mut pairs = Vec::new();
        pairs.resize_with(states.div_ceil(WORD), Pair::default);
        // The bits past the last state count as done.
        if let Some(last) = pairs.last_mut() {
            last.behind = (usize::MAX << 1) << ((states - 1) % WORD);
        }
        Self { pairs, states, is_shared: false }
    }

    #[inline]
    pub(super) fn bits(&self, index: usize, side: Side) -> usize {
        let Pair { behind, open } = &self.pairs[index];
        if side == Side::Frontier { behind & open.load(Relaxed) } else { !behind }
    }

    /// Lends the states of one side within these words, a block at a time.
    pub(super) fn for_each_block<E>(
        &self,
        words: Range<usize>,
        side: Side,
        mut f: impl FnMut(&[usize]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut ranks = Vec::with_capacity(BLOCK + WORD);
        for index in words {
            for_each_rank(index, self.bits(index, side), |rank| ranks.push(rank));
            if ranks.len() >= BLOCK {
                f(&ranks[..BLOCK])?;
                ranks.drain(..BLOCK);
            }
        }
        f(&ranks)
    }

    pub(super) fn soon<'a>(&'a self, ranks: &'a [usize]) -> Soon<'a> {
        Soon { pairs: &self.pairs, ranks }
    }

    /// Whether the state is in this level or an earlier one.
    #[inline]
    pub(super) fn is_behind(&self, rank: usize) -> bool {
        self.pairs[rank / WORD].behind >> (rank % WORD) & 1 == 1
    }

    /// Puts a state that is not behind in the next level, and says whether it is new there.
    #[inline]
    pub(super) fn open(&self, rank: usize) -> bool {
        let (open, bit) = (&self.pairs[rank / WORD].open, 1 << (rank % WORD));
        if self.is_shared {
            return open.fetch_or(bit, Relaxed) & bit == 0;
        }
        let before = open.load(Relaxed);
        open.store(before | bit, Relaxed);
        before & bit == 0
    }

    /// Puts the unseen targets in the next level, and returns them, in `found`.
    pub(super) fn open_unseen<'f>(
        &self,
        targets: &[usize],
        found: &'f mut [usize; BLOCK],
    ) -> &'f [usize] {
        // No branch and no locked instruction stands between these loads, so their misses overlap.
        let mut unseen = 0;
        for &target in targets {
            let Pair { behind, open } = &self.pairs[target / WORD];
            found[unseen % BLOCK] = target;
            unseen += !(behind | open.load(Relaxed)) >> (target % WORD) & 1;
        }
        let mut new = 0;
        for index in 0..unseen {
            let rank = found[index];
            found[new % BLOCK] = rank;
            new += usize::from(self.open(rank));
        }
        &found[..new]
    }

    /// Puts the `chosen` of these states in the next level. No other thread writes to their words.
    pub(super) fn open_own(&self, ranks: &[usize], chosen: &[bool]) {
        for (&rank, &is_chosen) in ranks.iter().zip(chosen) {
            let open = &self.pairs[rank / WORD].open;
            open.store(open.load(Relaxed) | usize::from(is_chosen) << (rank % WORD), Relaxed);
        }
    }

    /// `Pair::advance` for the states of two listed levels alone.
    pub(super) fn advance_listed(&mut self, level: &[usize], next: &[usize]) {
        for &rank in level {
            *self.pairs[rank / WORD].open.get_mut() &= !(1 << (rank % WORD));
        }
        for &rank in next {
            self.pairs[rank / WORD].behind |= 1 << (rank % WORD);
        }
    }
}
