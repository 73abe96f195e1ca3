//! The marks, with the level that they have come to.
//!
//! A thin level is also a list, and costs only its own states. A thick one is found by a scan of the marks.

use super::batch::BATCH;
use super::marks::{Marks, Pair, Side, WORD, for_each_rank};
use crate::base::memory::{has_room_for, try_grow};
use crate::base::packed::{self, Packed};
use crate::base::scatter::{drawn, scattered};
use crate::base::threads::{ShareTasks, locked};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::{Helpers, accelerated};
use permrank_runtime::Error;
use std::sync::{Mutex, PoisonError};

/// A level is thin if it has at most one edge for this many states, which keeps the lists
/// under half a bit per state.
const STATES_PER_THIN_EDGE: usize = 512;
/// The states that one thread takes at a time, from the marks and from a list.
pub(super) const SCANNED_TASK: usize = 1 << 16;
const LISTED_TASK: usize = 4 * BATCH;
/// Less work than this many edges does not pay for a thread.
pub(super) const WORTH_A_THREAD: usize = 1 << 15;

#[inline]
pub(super) fn most_in_thin_level(states: usize, moves: usize) -> usize {
    states / STATES_PER_THIN_EDGE / moves.max(1)
}

pub(super) struct Layers {
    pub(super) marks: Marks,
    /// Of the current level.
    pub(super) len: usize,
    pub(super) list: Option<Vec<usize>>,
    /// The most states of a thin level.
    thin: usize,
    next_len: AtomicUsize,
    /// Whole while `next_len` is at most `most_listed`.
    next: Mutex<Vec<usize>>,
}

/// Lends a task's states, a batch at a time.
pub(super) type Batches<'a> =
    &'a dyn Fn(&mut dyn FnMut(&[usize]) -> Result<(), Error>) -> Result<(), Error>;

impl Layers {
    /// `None` if there is no memory for them.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn new(states: usize, moves: usize) -> Option<Self> {
        Some(Self {
            marks: Marks::unseen(states)?,
            len: 0,
            list: Some(Vec::new()),
            thin: most_in_thin_level(states, moves),
            next_len: AtomicUsize::new(0),
            next: Mutex::default(),
        })
    }

    #[cfg_attr(debug_assertions, inline)]
    fn most_listed(&self) -> usize {
        self.marks.states / STATES_PER_THIN_EDGE
    }

    /// Counts states that have just been put in the next level, and lists them while they are few.
    #[inline]
    pub(super) fn note(&self, new: &[usize]) {
        let is_listing = self.next_len.load(Relaxed) <= self.most_listed() && !new.is_empty();
        if is_listing
            && self.next_len.fetch_add(new.len(), Relaxed) + new.len() <= self.most_listed()
        {
            let mut next = locked(&self.next);
            match try_grow(&mut next, new.len()) {
                Some(()) => next.extend_from_slice(new),
                None => self.note_unlisted(),
            }
        }
    }

    /// Says that states have been put in the next level without a `note`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn note_unlisted(&self) {
        self.next_len.store(self.most_listed() + 1, Relaxed);
    }

    /// Whether any state has been put in the next level, though it may have been claimed since.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn has_next(&self) -> bool {
        self.next_len.load(Relaxed) > 0
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn open_all(&self, ranks: &[usize]) {
        let mut found = [0; BATCH];
        ranks.chunks(BATCH).for_each(|ranks| self.note(self.marks.open_unseen(ranks, &mut found)));
    }

    /// Marks the states that a table has. Those from the distance `first` on become the level. Returns how many it has.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn restore(&mut self, table: &Packed, first: u64) -> usize {
        let mut reached = 0;
        for rank in 0..table.len {
            reached += usize::from(match table.get(rank) {
                None => false,
                Some(distance) if distance >= first => self.marks.open(rank),
                Some(_) => self.marks.claim(rank),
            });
        }

        self.note_unlisted();
        self.advance(None);
        reached
    }

    /// Makes the next level the current one, and gives its states a distance in a table.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn advance(&mut self, table: Option<(&mut Packed, u32)>) {
        let is_listed = core::mem::take(self.next_len.get_mut()) <= self.most_listed();
        let mut next = core::mem::take(self.next.get_mut().unwrap_or_else(PoisonError::into_inner));
        let Some(level) = self.list.take().filter(|_| is_listed) else {
            self.advance_by_scan(table);
            return;
        };

        self.marks.advance_listed(&level, &mut next);
        if let Some((table, distance)) = table {
            for &rank in &next {
                table.set(rank, distance.into());
            }
        }

        // Threads find states in any order, and errors must not depend on it.
        next.sort_unstable();
        self.len = next.len();
        self.list = (self.len <= self.thin).then_some(next);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn advance_by_scan(&mut self, table: Option<(&mut Packed, u32)>) {
        let helpers = Helpers::when(self.marks.pairs.len() >= WORTH_A_THREAD);
        let (width, bytes, distance) = match table {
            Some((table, distance)) => (table.width, &mut table.bytes[..], distance.into()),
            None => (8, &mut [][..], 0),
        };

        let mut pieces = bytes.chunks_mut(SCANNED_TASK * width / 8);
        let tasks =
            self.marks.pairs.chunks_mut(SCANNED_TASK / WORD).map(|pairs| (pairs, pieces.next()));
        let Ok(lens) = helpers.map(tasks, |(pairs, bytes)| {
            Ok::<_, Infallible>(advance_words(pairs, bytes.unwrap_or_default(), width, distance))
        });

        self.len = lens.iter().sum();
        let is_listed =
            self.len <= self.thin && has_room_for((self.len * size_of::<usize>()) as u128);
        self.list = is_listed.then(|| self.listed(Side::Frontier, self.len));
    }

    /// Whether a sample finds states of the level in over two fifths of the words of marks.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn is_all_over(&self) -> bool {
        const SAMPLED: usize = 250;
        let word = |index: usize| drawn(index, &self.marks.pairs.len());
        let has_some = |&index: &usize| self.marks.bits(word(index), Side::Frontier) != 0;
        (0..SAMPLED).filter(has_some).count() > SAMPLED / 5 * 2
    }

    /// All `len` states of one side.
    #[cfg_attr(debug_assertions, inline)]
    fn listed(&self, side: Side, len: usize) -> Vec<usize> {
        let mut ranks = Vec::with_capacity(len);
        if len == 0 {
            return ranks;
        }

        for word in 0..self.marks.pairs.len() {
            for_each_rank(word, self.marks.bits(word, side), |rank| ranks.push(rank));
        }
        ranks
    }

    /// Up to `size` of the `len` states of one side, from all over, and the same on every run.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn sample(&self, side: Side, size: usize, len: usize) -> Vec<usize> {
        if let (Some(list), Side::Frontier) = (&self.list, side) {
            return (0..size).map(|index| list[scattered(index, size, &list.len())]).collect();
        }
        if size == len {
            return self.listed(side, len);
        }

        // The first state of the side from each of `size` scattered ranks on.
        let states = self.marks.states;
        let place =
            |index: usize| if index < size { scattered(index, size, &states) } else { states };
        let first_from = |index: usize| {
            let ranks = Some(place(index)..place(index + 1)).filter(|ranks| !ranks.is_empty())?;
            let (word, bits) = self.marks.words_in(ranks, side).find(|&(_, bits)| bits != 0)?;
            Some(word * WORD + bits.trailing_zeros() as usize)
        };
        (0..size).filter_map(first_from).collect()
    }

    /// Shares the states of one side among tasks, and returns the sum of what those give.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn for_each_task(
        &self,
        side: Side,
        helpers: Helpers,
        task: &(dyn Fn(Batches<'_>) -> Result<usize, Error> + Sync),
    ) -> Result<usize, Error> {
        let results = match (&self.list, side) {
            (Some(list), Side::Frontier) if (1..=BATCH).contains(&list.len()) => {
                return task(&|f| f(list));
            }
            (Some(list), Side::Frontier) => helpers.map(list.chunks(LISTED_TASK), |ranks| {
                task(&|f| ranks.chunks(BATCH).try_for_each(f))
            }),
            _ => {
                let words = self.marks.pairs.len();
                let each = SCANNED_TASK / WORD;
                helpers.map((0..words).step_by(each), |start| {
                    task(&|f| self.marks.for_each_batch(start..words.min(start + each), side, f))
                })
            }
        };
        Ok(results?.iter().sum())
    }
}

/// Makes the next level the current one in some words of marks, and returns how many states it has there. It gives them the
/// number `value` in `bytes`, which has entries of `width` bits for the same states, or is empty.
#[cfg_attr(debug_assertions, inline)]
fn advance_words(pairs: &mut [Pair], bytes: &mut [u8], width: usize, value: u64) -> usize {
    accelerated(
        #[inline(always)]
        move || {
            let advance = |pair: &mut Pair| pair.advance().count_ones() as usize;
            let len = pairs.iter_mut().map(advance).sum();
            if len == 0 || bytes.is_empty() {
                return len;
            }

            // Where many words have a state, writing them all is quicker than guessing which.
            let is_thick = 2 * len > pairs.len();
            for (index, pair) in pairs.iter().enumerate() {
                let bits = pair.bits(Side::Frontier);
                if is_thick || bits != 0 {
                    packed::write_chosen(bytes, width, index, bits, value);
                }
            }
            len
        },
    )
}
