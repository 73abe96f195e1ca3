//! The engine of `multiset_table!`.
//!
//! With tables it is an automaton. A state says how many of each kind are used, and is the index of
//! its row in `OFFSETS`: the sum of the `STRIDES` of the items so far.

use crate::base::entries::{read, truncate, width_for};
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{Item, codes_of, items_of};
use crate::families::multiset::{self, Remaining};
use crate::families::permutation::next;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{InPlace, Steps};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};

/// A table that is not emitted stays empty.
pub trait MultisetSpec: Copy + 'static {
    const SIZE: u128;
    const COUNTS: &'static [usize];
    /// For each of 256 values a `u32`, which is 0 if the multiset has none of it.
    const STRIDES: &'static [u8] = &[];
    /// For each state and kind, how many ways on start with a smaller kind; then the index of the
    /// state's first tail. The length is a power of two.
    const OFFSETS: &'static [u8] = &[];
    /// Every way to end an object with `TAIL_LEN` items, padded to 8 bytes.
    const TAILS: &'static [u8] = &[];
    const TAIL_LEN: usize = 0;
}

engine! {
    /// K items of type `T`, with ranks of type `R`.
    FixedMultiset<S, T, R; const K>
}

impl<S: MultisetSpec, T: Item, R: RankInt, const K: usize> FixedMultiset<S, T, R, K> {
    const WIDTH: usize = width_for(S::SIZE);
    const WHOLE: Remaining = Remaining::new(S::COUNTS, S::SIZE);
    const LAST_STATE: u64 = {
        let (mut state, mut kind) = (0, 0);
        while !S::STRIDES.is_empty() && kind < S::COUNTS.len() {
            state += Self::stride(kind) * S::COUNTS[kind] as u64;
            kind += 1;
        }
        state
    };

    #[track_caller]
    pub const fn const_rank(values: [u32; K]) -> u128 {
        Self::encode(&values).expect("a value is out of range or repeated too often")
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> [u32; K] {
        require_rank(rank, S::SIZE);
        Self::decode(rank)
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
        let (mut rank, mut state, mut remaining, mut i) = (0u128, 0, Self::WHOLE, 0);
        while i < K {
            if S::OFFSETS.is_empty() {
                let Some(skipped) = remaining.take(values[i]) else { return None };
                rank += skipped;
            } else {
                rank = rank.wrapping_add(Self::offset(state, values[i] as usize));
                state += Self::stride(values[i] as usize);
            }
            i += 1;
        }
        // Too many of a kind carry into the next, and then K items fall short of K counted.
        if state == Self::LAST_STATE { Some(truncate(rank, Self::WIDTH)) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn decode(mut rank: u128) -> [u32; K] {
        let (mut values, mut state, mut remaining, mut i) = ([0; K], 0, Self::WHOLE, 0);
        while i < K - S::TAIL_LEN {
            if S::OFFSETS.is_empty() {
                values[i] = remaining.pick(&mut rank);
            } else {
                rank = truncate(rank, Self::WIDTH);
                let (mut kind, mut column) = (0, 1);
                while column < S::COUNTS.len() {
                    kind += (Self::offset(state, column) <= rank) as usize;
                    column += 1;
                }
                rank -= Self::offset(state, kind);
                state += Self::stride(kind);
                values[i] = kind as u32;
            }
            i += 1;
        }
        if S::TAIL_LEN > 0 {
            let tail = &S::TAILS.as_chunks::<8>().0
                [(Self::offset(state, S::COUNTS.len()) + rank) as usize];
            while i < K {
                values[i] = tail[i + S::TAIL_LEN - K] as u32;
                i += 1;
            }
        }
        values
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
        Self::encode(&codes_of(items)).map(R::from_word)
    }

    fn check(&self, items: &[T; K]) -> Result<(), Error> {
        multiset::check(S::COUNTS, items)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> [T; K] {
        items_of(&Self::decode(rank.to_word()))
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
