//! The engine of `subset_table!` with `k`.

use super::basic_tables::guide_shift;
use super::masks::{Chunks, Coder, Stages};
use super::{Binomials, Choice};
use crate::base::counting::binomial;
use crate::base::entries::{read, truncate, width_for};
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{Item, LONG, codes_of, items_of};
use crate::families::subset::masks;
use crate::ranker::cell_list::CellList;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{Cursor, InPlace, Steps, walk};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};
use core::fmt;
use core::ops::{ControlFlow, Range};

/// A table that is not emitted stays empty.
pub trait CombinationSpec: Copy + 'static {
    const SIZE: u128;
    const CHOICE: Choice;
    /// `[level - 1][value]`: what the element adds to the rank. It goes on as far as an empty mask reads.
    const TERMS: &'static [u8] = &[];
    const BINOMIALS: &'static [u8] = &[];
    /// `[level - 2][bucket]`: the height for the smallest remainder in each of 2^GUIDE_BITS buckets.
    const GUIDE: &'static [u8] = &[];
    const GUIDE_BITS: usize = 0;
    /// Every way to fill the `FAST_LEVELS` levels that change most often, in order, a byte each.
    const FAST_ROWS: &'static [u8] = &[];
    const FAST_LEVELS: usize = 0;
    /// See `masks::chunks` and `masks::stages`.
    const CHUNK_PLAN: &'static [u32] = &[];
    const CHUNK_ENTRIES: &'static [u8] = &[];
    const STAGE_PLAN: &'static [u32] = &[];
    const STAGE_ENTRIES: &'static [u8] = &[];
    const STAGE_GUIDE: &'static [u8] = &[];
    const STAGE_LASTS: &'static [u8] = &[];
    /// See `composition::tables`.
    const TOTAL_PAIRS: &'static [u8] = &[];
}

pub(super) const fn coder_of<S: CombinationSpec>() -> Coder<'static> {
    let width = width_for(S::SIZE);
    Coder {
        choice: S::CHOICE,
        count: S::SIZE,
        binomials: Binomials { table: S::BINOMIALS, width, slack: S::CHOICE.slack() },
        terms: S::TERMS,
        chunks: Chunks {
            plan: S::CHUNK_PLAN,
            entries: S::CHUNK_ENTRIES,
            width: width_for(S::SIZE),
        },
        stages: Stages {
            plan: S::STAGE_PLAN,
            entries: S::STAGE_ENTRIES,
            guide: S::STAGE_GUIDE,
            lasts: S::STAGE_LASTS,
            width,
        },
    }
}

engine! {
    /// K elements of type `T`, with ranks of type `R`.
    FixedCombination<S, T, R; const K>
}

impl<S: CombinationSpec, T: Item, R: RankInt, const K: usize> FixedCombination<S, T, R, K> {
    const WIDTH: usize = width_for(S::SIZE);
    const BINOMIALS: Binomials<'static> = coder_of::<S>().binomials;
    const GUIDE_SHIFTS: [u32; K] = {
        let mut shifts = [0; K];
        let mut level = 2;
        while !S::GUIDE.is_empty() && level <= K {
            let total =
                binomial(level + S::CHOICE.slack(), level).expect("no larger than the count");
            shifts[level - 1] = guide_shift(total, S::GUIDE_BITS);
            level += 1;
        }
        shifts
    };

    /// In a dense colex, the rows of the fast levels come fewer than ten at a time, and a plain step is faster.
    const HAS_SHORT_RUNS: bool = {
        let choice = S::CHOICE;
        let levels = S::FAST_LEVELS;
        let applies = levels > 0 && !choice.is_lex() && !choice.repeat && K <= 64;
        applies
            && matches!(binomial(choice.n - levels, K - levels), Some(runs) if S::SIZE / 10 < runs)
    };

    #[track_caller]
    pub const fn const_rank(mut values: [u32; K]) -> u128 {
        let mut sorted = 0;
        while sorted < K {
            let value = values[sorted];
            let mut place = sorted;
            assert!(
                (value as usize) < S::CHOICE.n,
                "a value is out of range: values start at 0 and must be below n"
            );
            while place > 0 && values[place - 1] >= value {
                assert!(S::CHOICE.repeat || values[place - 1] != value, "a value is repeated");
                values[place] = values[place - 1];
                place -= 1;
            }
            values[place] = value;
            sorted += 1;
        }
        Self::rank_ascending(&values)
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> [u32; K] {
        require_rank(rank, S::SIZE);
        Self::elements_at(rank)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn rank_ascending(values: &[u32; K]) -> u128 {
        let choice = S::CHOICE;
        let mut rank = 0u128;
        let mut level = 1;
        while level <= K {
            let value = values[choice.position_of(level)] as usize;
            // The first level is linear in the value, which saves a load.
            rank = rank.wrapping_add(if level == 1 && K > 1 && !choice.revolves() {
                let height = choice.height_of(1, value) as u128;
                if choice.is_lex() { height.wrapping_neg() } else { height }
            } else if S::TERMS.is_empty() {
                choice.term(Self::BINOMIALS, S::SIZE, level, choice.height_of(level, value))
            } else {
                read(S::TERMS, Self::WIDTH, (level - 1) * choice.n + value)
            });
            level += 1;
        }
        truncate(rank, Self::WIDTH)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn elements_at(rank: u128) -> [u32; K] {
        let choice = S::CHOICE;
        let mut values = [0; K];
        let mut level = K;
        let mut remainder = truncate(choice.first_remainder(S::SIZE, rank), Self::WIDTH);
        while level > 1 {
            let height = Self::height_at(level, remainder);
            values[choice.position_of(level)] = choice.value_of(level, height) as u32;
            remainder = truncate(
                choice.next_remainder(Self::BINOMIALS, level, height, remainder),
                Self::WIDTH,
            );
            level -= 1;
        }

        if K > 0 {
            values[choice.position_of(1)] = choice.value_of(1, remainder as usize) as u32;
        }
        values
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn height_at(level: usize, remainder: u128) -> usize {
        if S::GUIDE.is_empty() {
            return Self::BINOMIALS.search(level, remainder);
        }

        let shift = const { &Self::GUIDE_SHIFTS }[level - 1];
        let bucket = (remainder >> shift) as usize & ((1 << S::GUIDE_BITS) - 1);
        let guess = S::GUIDE[((level - 2) << S::GUIDE_BITS) + bucket] as usize;
        if shift == 0 {
            return guess;
        }

        // One step up is too common to predict; more are rare.
        let height = guess + (Self::BINOMIALS.at(level, guess + 1) <= remainder) as usize;
        if Self::BINOMIALS.at(level, height + 1) <= remainder {
            Self::search(level, remainder) as usize
        } else {
            height
        }
    }

    #[cold]
    #[inline(never)]
    const fn search(level: usize, remainder: u128) -> u8 {
        Self::BINOMIALS.search(level, remainder) as u8
    }

    /// The elements ascending, if they are valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sorted(elements: &[T; K]) -> Option<[T; K]> {
        let n = S::CHOICE.n;
        let mut sorted = *elements;
        let valid = if n <= 64 && !S::CHOICE.repeat {
            let in_range =
                elements.iter().fold(true, |in_range, element| in_range & (element.index() < n));
            in_range & masks::unpack(n, masks::mask_of(n, elements), &mut sorted)
        } else {
            sorted.sort_unstable();
            S::CHOICE.is_ascending(&sorted)
        };
        valid.then_some(sorted)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_sorted(elements: &[T; K]) -> R {
        R::from_word(if const { K > LONG } {
            S::CHOICE.rank(Self::BINOMIALS, S::SIZE, elements)
        } else {
            Self::rank_ascending(&codes_of(elements))
        })
    }

    /// Lists a range that is not empty. While the slow levels stay, the fast ones go through the
    /// first rows of their table, or in lex the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_by_rows<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let choice = S::CHOICE;
        let levels = S::FAST_LEVELS;
        let fast = if choice.is_lex() { K - levels } else { 0 };
        let all_rows = S::FAST_ROWS.len() / levels;
        let mut left = truncate(ranks.end.minus(&ranks.start).to_word(), Self::WIDTH);
        let mut elements = self.object_at(ranks.start);
        let height = |elements: &[T; K], level: usize| match level > K {
            true => choice.slack(),
            false => choice.height_of(level, elements[choice.position_of(level)].index()),
        };

        // Only the first run starts part of the way through.
        let mut place = Some(
            (1..=levels)
                .map(|level| Self::BINOMIALS.at(level, height(&elements, level)) as usize)
                .sum::<usize>(),
        );

        loop {
            let len = Self::BINOMIALS.at(levels, height(&elements, levels + 1) + 1) as usize;
            let rows = match choice.is_lex() {
                true => all_rows - place.take().map_or(len, |place| place + 1)..all_rows,
                false => place.take().unwrap_or(0)..len,
            };
            let run = left.min(rows.len() as u128) as usize;

            for row in S::FAST_ROWS[rows.start * levels..][..run * levels].chunks_exact(levels) {
                elements[fast..fast + levels]
                    .iter_mut()
                    .zip(row)
                    .for_each(|(element, &value)| *element = T::from_index(value.into()));
                f(&elements)?;
            }

            left = truncate(left - run as u128, Self::WIDTH);
            if left == 0 {
                return ControlFlow::Continue(());
            }
            choice.step(&mut elements, Direction::Forward, &mut { levels });
        }
    }

    /// Lists a range that is not empty, in colex without repetition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_plainly<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut left = truncate(ranks.end.minus(&ranks.start).to_word(), Self::WIDTH);
        let mut elements = self.object_at(ranks.start);
        loop {
            f(&elements)?;
            left = truncate(left - 1, Self::WIDTH);
            if left == 0 {
                return ControlFlow::Continue(());
            }
            let mut moved = 0;
            while moved + 1 < K && elements[moved].index() + 1 == elements[moved + 1].index() {
                elements[moved] = T::from_index(moved);
                moved += 1;
            }
            elements[moved] = T::from_index(elements[moved].index() + 1);
        }
    }

    /// Out of line, so that the path for ascending elements stays short.
    #[inline(never)]
    fn rank_unsorted(elements: &[T; K]) -> Option<R> {
        Self::sorted(elements).map(|sorted| Self::rank_sorted(&sorted))
    }
}

impl<S: CombinationSpec, T: Item, R: RankInt, const K: usize> Family
    for FixedCombination<S, T, R, K>
{
    type Number = R;
    type Member = [T; K];
    type Cursor = InPlace<Self>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> R {
        R::from_word(S::SIZE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, elements: &[T; K]) -> Option<R> {
        if S::CHOICE.is_ascending(elements) {
            Some(Self::rank_sorted(elements))
        } else {
            core::hint::cold_path();
            Self::rank_unsorted(elements)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cells_of_member(&self, items: &[T; K]) -> u128 {
        masks::mask_of(S::CHOICE.n, items)
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        S::CHOICE.describe(f)
    }

    fn list_of_cells(&self) -> Option<CellList> {
        S::CHOICE.cell_list()
    }

    fn check(&self, elements: &[T; K]) -> Result<(), Error> {
        S::CHOICE.check(elements)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> [T; K] {
        if const { S::GUIDE.is_empty() && !S::STAGE_PLAN.is_empty() } {
            let mut elements = [T::ZERO; K];
            masks::unpack(
                S::CHOICE.n,
                const { coder_of::<S>() }.unrank(rank.to_word(), || 0),
                &mut elements,
            );
            return elements;
        } else if const { K > LONG || S::CHOICE.is_sparse() } {
            let mut elements = [T::ZERO; K];
            S::CHOICE.unrank(Self::BINOMIALS, S::SIZE, rank.to_word(), &mut elements);
            return elements;
        }
        items_of(&Self::elements_at(rank.to_word()))
    }

    /// Runs in which one element only counts up are plain loops.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if const { K == 0 || S::CHOICE.revolves() } || ranks.is_empty() {
            return walk(self, ranks, |cursor, _| cursor.lend(self, &mut f));
        }

        if const { Self::HAS_SHORT_RUNS } {
            return self.list_plainly(ranks, f);
        } else if const { S::FAST_LEVELS > 0 } {
            return self.list_by_rows(ranks, f);
        }

        let fastest = S::CHOICE.position_of(1);
        let mut left = truncate(ranks.end.minus(&ranks.start).to_word(), Self::WIDTH);
        let mut elements = self.object_at(ranks.start);
        let mut stuck = 0;
        loop {
            let first = elements[fastest].index();
            let run = left.min((S::CHOICE.ceiling(&elements, fastest) - first) as u128) as usize;
            for value in first..first + run {
                elements[fastest] = T::from_index(value);
                f(&elements)?;
            }
            left = truncate(left - run as u128, Self::WIDTH);
            if left == 0 {
                return ControlFlow::Continue(());
            }
            S::CHOICE.step(&mut elements, Direction::Forward, &mut stuck);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_owned<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut([T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.list(ranks, |elements| f(*elements))
    }
}

impl<S: CombinationSpec, T: Item, R: RankInt, const K: usize> Steps
    for FixedCombination<S, T, R, K>
{
    type State = usize;

    #[inline]
    fn accepts(&self, elements: &[T; K]) -> bool {
        S::CHOICE.is_ascending(elements) || Self::sorted(elements).is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&self, elements: &mut [T; K]) -> usize {
        if !S::CHOICE.is_ascending(elements) {
            core::hint::cold_path();
            *elements = Self::sorted(elements).expect("a valid object");
        }
        0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(
        &self,
        stuck: &mut usize,
        elements: &mut [T; K],
        direction: Direction,
    ) -> Option<Change> {
        S::CHOICE.step(elements, direction, stuck)
    }
}
