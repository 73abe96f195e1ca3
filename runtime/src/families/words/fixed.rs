//! The engine of the macros whose objects are words under a rule.

use super::rule::Rule;
use crate::base::entries::{read, truncate, width_for};
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{Item, array_of, codes_of};
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{InPlace, Steps};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};
use core::fmt;

/// A state is the start of its row, which has a column for each digit and one for all larger values. Row 0
/// is where a broken rule leads, and row 1 is the start.
pub trait WordSpec: Copy + 'static {
    type Rule: Rule;
    const RULE: Self::Rule;
    const SIZE: u128;
    const RADIX: usize;
    /// How many ways on start with a smaller digit.
    const OFFSETS: &'static [u8];
    /// The next state, as a `u32`.
    const TARGETS: &'static [u8];
}

engine! {
    /// K digits of type `T`, with ranks of type `R`.
    FixedWords<S, T, R; const K>
}

impl<S: WordSpec, T: Item, R: RankInt, const K: usize> FixedWords<S, T, R, K> {
    const WIDTH: usize = width_for(S::SIZE);
    const START: usize = S::RADIX + 1;

    #[track_caller]
    pub const fn const_rank(digits: [u32; K]) -> u128 {
        Self::encode(&digits)
            .expect("a value is out of range, or the counts or the total are wrong")
    }

    #[track_caller]
    pub const fn const_unrank(mut rank: u128) -> [u32; K] {
        require_rank(rank, S::SIZE);
        let mut digits = [0; K];
        let mut state = Self::START;
        let mut i = 0;
        while i < K {
            digits[i] = Self::take_digit(&mut rank, &mut state) as u32;
            i += 1;
        }
        digits
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn target(entry: usize) -> usize {
        read(S::TARGETS, 4, entry) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn encode(digits: &[u32; K]) -> Option<u128> {
        let mut rank = 0u128;
        let mut state = Self::START;
        let mut i = 0;
        while i < K {
            let entry =
                state + if (digits[i] as usize) < S::RADIX { digits[i] as usize } else { S::RADIX };
            rank = rank.wrapping_add(read(S::OFFSETS, Self::WIDTH, entry));
            state = Self::target(entry);
            i = i + 1;
        }
        if state == 0 { None } else { Some(truncate(rank, Self::WIDTH)) }
    }

    /// Takes the next digit from what is left of a rank, and moves the state on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn take_digit(rank: &mut u128, state: &mut usize) -> usize {
        *rank = truncate(*rank, Self::WIDTH);
        // The last digit whose offset is at most the rank.
        let mut entry = *state;
        let mut candidates = S::RADIX;
        while candidates > 1 {
            let half = candidates / 2;
            entry += half * (read(S::OFFSETS, Self::WIDTH, entry + half) <= *rank) as usize;
            candidates -= half;
        }

        let digit = entry - *state;
        *rank -= read(S::OFFSETS, Self::WIDTH, entry);
        *state = Self::target(entry);
        digit
    }

    /// The first of these digits, in this direction, that leads on from the state.
    #[inline]
    fn first_of(
        state: usize,
        mut digits: core::ops::Range<usize>,
        direction: Direction,
    ) -> Option<usize> {
        let leads_on = |digit: &usize| Self::target(state + digit) != 0;
        if direction == Direction::Forward { digits.find(leads_on) } else { digits.rfind(leads_on) }
    }
}

impl<S: WordSpec, T: Item, R: RankInt, const K: usize> Family for FixedWords<S, T, R, K> {
    type Number = R;
    type Member = [T; K];
    type Cursor = InPlace<Self>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> R {
        R::from_word(S::SIZE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, word: &[T; K]) -> Option<R> {
        Self::encode(&codes_of(word)).map(R::from_word)
    }

    fn check(&self, word: &[T; K]) -> Result<(), Error> {
        S::RULE.check(word)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> [T; K] {
        let mut rank = rank.to_word();
        let mut state = Self::START;
        array_of(|_| Self::take_digit(&mut rank, &mut state))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        S::RULE.describe(f)
    }
}

impl<S: WordSpec, T: Item, R: RankInt, const K: usize> Steps for FixedWords<S, T, R, K> {
    /// The state at each position.
    type State = [u32; K];

    #[inline]
    fn start(&self, word: &mut [T; K]) -> [u32; K] {
        let mut state = Self::START;
        // Not `map`, which in a debug build keeps several copies on the stack.
        array_of(|position| {
            let next = Self::target(state + word[position].index());
            core::mem::replace(&mut state, next)
        })
    }

    #[inline]
    fn advance(
        &self,
        states: &mut [u32; K],
        word: &mut [T; K],
        direction: Direction,
    ) -> Option<Change> {
        let further = |position: usize| {
            let digit = word[position].index();
            let digits =
                if direction == Direction::Forward { digit + 1..S::RADIX } else { 0..digit };
            Some((position, Self::first_of(states[position] as usize, digits, direction)?))
        };

        let (moved, mut digit) = (0..K).rev().find_map(further)?;
        word[moved] = T::from_index(digit);
        for position in moved + 1..K {
            let state = Self::target(states[position - 1] as usize + digit);
            digit = Self::first_of(state, 0..S::RADIX, direction)?;
            states[position] = state as u32;
            word[position] = T::from_index(digit);
        }
        Some(Change::Other)
    }
}
