//! The engine of `multiset_table!`.
//!
//! With tables it is an automaton. A state says how many of each kind are used, and is the index of
//! its row in `OFFSETS`: the sum of the `STRIDES` of the items so far.

use super::steps::{Ascents, SHORT, is_nearly_uniform};
use crate::base::entries::{read, truncate, width_for};
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{Item, codes_of, items_of};
use crate::families::multiset::{self, Remaining};
use crate::families::permutation::orders::next;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{Cursor, InPlace, Steps, list_other_changes, walk};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};
use core::fmt;
use core::ops::{ControlFlow, Range};

/// A table that is not emitted stays empty.
pub trait MultisetSpec: Copy + 'static {
    const SIZE: u128;
    const COUNTS: &'static [usize];
    /// For each of 256 values a `u32`, which is 0 if the multiset has none of it.
    const STRIDES: &'static [u8] = &[];
    /// For each state and kind, how many ways on start with a smaller kind; then the index of the
    /// state's first tail. One more row ends the last state's tails. The length is a power of two.
    const OFFSETS: &'static [u8] = &[];
    /// Every way to end an object with `TAIL_LEN` items, padded to 8 bytes.
    const TAILS: &'static [u8] = &[];
    const TAIL_LEN: usize = 0;
    /// How many tails a head has, on average.
    const MEAN_TAILS: usize = 0;
}

engine! {
    /// K items of type `T`, with ranks of type `R`.
    FixedMultiset<S, T, R; const K>
}

impl<S: MultisetSpec, T: Item, R: RankInt, const K: usize> FixedMultiset<S, T, R, K> {
    const WIDTH: usize = width_for(S::SIZE);
    const BY_TABLES: bool = !S::OFFSETS.is_empty();
    const WHOLE: Remaining = Remaining::new(S::COUNTS, S::SIZE);
    const LAST_STATE: u64 = {
        let mut state = 0;
        let mut kind = 0;
        while !S::STRIDES.is_empty() && kind < S::COUNTS.len() {
            state += Self::stride(kind) * S::COUNTS[kind] as u64;
            kind += 1;
        }
        state
    };

    // The const evaluator is far quicker without the tables.

    #[track_caller]
    pub const fn const_rank(values: [u32; K]) -> u128 {
        let mut rank = 0;
        let mut remaining = Self::WHOLE;
        let mut i = 0;
        while i < K {
            let Some(skipped) = remaining.take(values[i]) else {
                panic!("a value is out of range or repeated too often")
            };
            rank += skipped;
            i += 1;
        }
        rank
    }

    #[track_caller]
    pub const fn const_unrank(mut rank: u128) -> [u32; K] {
        require_rank(rank, S::SIZE);
        let mut values = [0; K];
        let mut remaining = Self::WHOLE;
        let mut i = 0;
        while i < K {
            values[i] = remaining.pick(&mut rank);
            i += 1;
        }
        values
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn stride(value: usize) -> u64 {
        read(S::STRIDES, 4, if value < 255 { value } else { 255 }) as u64
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn offset(state: u64, column: usize) -> u128 {
        read(
            S::OFFSETS,
            Self::WIDTH,
            (state as usize).wrapping_add(column) & (S::OFFSETS.len() / Self::WIDTH - 1),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn encode(values: &[u32; K]) -> Option<u128> {
        let mut rank = 0u128;
        let mut state = 0;
        let mut i = 0;
        while i < K {
            rank = rank.wrapping_add(Self::offset(state, values[i] as usize));
            state += Self::stride(values[i] as usize);
            i += 1;
        }
        // Too many of a kind carry into the next, and then K items fall short of K counted.
        if state == Self::LAST_STATE { Some(truncate(rank, Self::WIDTH)) } else { None }
    }

    /// All but the tail, the state after that, and the rank among its tails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn decode_head(mut rank: u128) -> ([u32; K], u64, usize) {
        let mut values = [0; K];
        let mut state = 0;
        let mut i = 0;
        while i < K - S::TAIL_LEN {
            rank = truncate(rank, Self::WIDTH);
            let mut kind = 0;
            let mut column = 1;
            while column < S::COUNTS.len() {
                kind += (Self::offset(state, column) <= rank) as usize;
                column += 1;
            }
            rank -= Self::offset(state, kind);
            state += Self::stride(kind);
            values[i] = kind as u32;
            i += 1;
        }
        (values, state, rank as usize)
    }

    /// The tails that can follow a state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tails(state: u64) -> Range<usize> {
        let kinds = S::COUNTS.len();
        Self::offset(state, kinds) as usize..Self::offset(state, 2 * kinds + 1) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_tail(items: &mut [T; K], tail: &[u8; 8]) {
        items[K - S::TAIL_LEN..]
            .iter_mut()
            .zip(tail)
            .for_each(|(item, &value)| *item = T::from_index(value.into()));
    }

    /// Unranks once for all the tails of a head.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_by_tails<B>(
        mut ranks: Range<u128>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        while ranks.start < ranks.end {
            let (head, state, place) = Self::decode_head(ranks.start);
            let mut items = items_of(&head);
            let tails = &S::TAILS.as_chunks().0[Self::tails(state)][place..];
            let run = (ranks.end - ranks.start).min(tails.len() as u128);
            for tail in &tails[..run as usize] {
                Self::set_tail(&mut items, tail);
                f(&items)?;
            }
            ranks.start += run;
        }
        ControlFlow::Continue(())
    }
}

impl<S: MultisetSpec, T: Item, R: RankInt, const K: usize> Family for FixedMultiset<S, T, R, K> {
    type Number = R;
    type Member = [T; K];
    type Cursor = InPlace<Self>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> R {
        R::from_word(S::SIZE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, items: &[T; K]) -> Option<R> {
        if const { Self::BY_TABLES } {
            Self::encode(&codes_of(items))
        } else {
            Self::WHOLE.rank(items)
        }
        .map(R::from_word)
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        multiset::describe(f, S::COUNTS)
    }

    fn check(&self, items: &[T; K]) -> Result<(), Error> {
        multiset::check(S::COUNTS, items)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> [T; K] {
        if const { Self::BY_TABLES } {
            let (head, state, place) = Self::decode_head(rank.to_word());
            let mut items = items_of(&head);
            if const { S::TAIL_LEN > 0 } {
                Self::set_tail(
                    &mut items,
                    &S::TAILS.as_chunks().0[Self::tails(state).start + place],
                );
            }
            return items;
        }

        let mut items = [T::ZERO; K];
        Self::WHOLE.unrank(rank.to_word(), &mut items);
        items
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        // Where one kind is far the most common, most tails are all of it, and a head has only one.
        if const { S::MEAN_TAILS >= 12 } {
            return Self::list_by_tails(ranks.start.to_word()..ranks.end.to_word(), f);
        }
        if const { K <= SHORT && !is_nearly_uniform(S::COUNTS) } || ranks.is_empty() {
            return walk(self, ranks, |cursor, _| cursor.lend(self, &mut f));
        }

        // With more uncommon items than this, the count would not fit `u128`.
        let mut items = self.object_at(ranks.start.clone());
        let mut ascents = Ascents::of(&items, [0; 128]);
        for _ in ranks.start.to_word()..ranks.end.to_word() {
            f(&items)?;
            ascents.step(&mut items);
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn list_changes(&self, ranks: Range<R>, f: impl FnMut(&[T; K], Option<Change>)) {
        list_other_changes(self, ranks, f);
    }
}

impl<S: MultisetSpec, T: Item, R: RankInt, const K: usize> Steps for FixedMultiset<S, T, R, K> {
    type State = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&self, _: &mut [T; K]) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&self, (): &mut (), items: &mut [T; K], direction: Direction) -> Option<Change> {
        next::step(items, direction).map(|_| Change::Other)
    }
}
