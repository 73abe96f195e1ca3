//! Counts with a total, of a size known at run time.
//!
//! The states are those of `Totals::graph`. Neighbouring digits lead to neighbouring states, so running
//! sums of the ways to finish stand in for its edges, which would be as many times more as the total.

use super::totals::{Marks, Totals, tightened};
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::Item;
use crate::base::limits::{MAX_STATES, check_limit};
use crate::base::shared::Shared;
use crate::base::tally::{Halt, Tallies, Tally};
use crate::families::words::rule::Rule;
use crate::ranker::change::{Change, Direction};
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Bound, RangeBounds};

/// Counts that each have a maximum and together a total, in lex order, with ranks of type `R`. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// // Up to 15 checkers on 6 points.
/// let bear_offs = permrank::Compositions::<u64>::new(&[15; 6], 0..=15)?;
/// assert_eq!(bear_offs.count(), 54_264);
/// assert_eq!(bear_offs.rank(&[0, 0, 0, 0, 1, 0]), 16);
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct Compositions<R = u64> {
    maxima: Shared<[usize]>,
    least: usize,
    most: usize,
    bound: usize,
    count: R,
    /// `[position][used]`: the ways to finish after that position with this much used or more, wrapping.
    sums: Shared<Vec<R>>,
}

impl Tallies for Totals<'_> {
    fn tally<R: RankInt>(&self) -> Result<(Tally<R>, R), Halt> {
        let width = self.most + 2;
        let mut reach = self.maxima.iter().map(|&maximum| maximum as u64).sum::<u64>();
        let mut sums = Tally::<R>::zeros(self.maxima.len() * width);
        let mut ways: Vec<R> =
            (0..=self.most).map(|used| u8::from(used >= self.least).into()).collect();
        for (position, &maximum) in self.maxima.iter().enumerate().rev() {
            for (used, ways) in ways.iter().enumerate().rev() {
                let index = position * width + used;
                sums.set(index, Some(sums.entries[index + 1].wrapping_plus(ways)))?;
            }

            // Totals that the earlier parts cannot reach are left out, since their ways might overflow.
            reach -= maximum as u64;
            let len = reach.min(self.most as u64) as usize + 1;
            let mut window = R::from(0);
            let mut earlier = Vec::new();
            for used in (0..ways.len()).rev() {
                window = ways
                    .get(used + maximum + 1)
                    .map_or(window.clone(), |passed| window.minus(passed));
                window = window.checked_plus(&ways[used]).ok_or(Halt::Overflow)?;
                earlier.extend((used < len).then(|| window.clone()));
            }

            earlier.reverse();
            ways = earlier;
        }
        Ok((sums, ways.swap_remove(0)))
    }
}

impl<R: RankInt> Compositions<R> {
    /// One count up to each of the `maxima`, with a sum in `total`. An exact total t is `t..=t`.
    ///
    /// # Errors
    /// If their count does not fit `R`, or the parts times the greatest total are over 4,194,304.
    pub fn new(maxima: &[usize], total: impl RangeBounds<usize>) -> Result<Self, Error> {
        let least = match total.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };

        let (least, most) = match total.end_bound() {
            Bound::Included(&most) => (least, most),
            Bound::Excluded(0) => (least.max(1), 0),
            Bound::Excluded(above) => (least, above - 1),
            Bound::Unbounded => (least, usize::MAX),
        };

        let (maxima, most) = tightened(maxima, most);
        check_limit(
            "the number of parts times the greatest total",
            maxima.len() as u128 * most.max(1) as u128,
            MAX_STATES as u64,
        )?;
        let (sums, count) = Totals { maxima: &maxima, least, most }.tally_as()?;
        let bound = maxima.iter().max().map_or(0, |largest| largest + 1);
        Ok(Self { maxima: maxima.into(), least, most, bound, count, sums: Shared::new(sums) })
    }

    fn totals(&self) -> Totals<'_> {
        Totals { maxima: &self.maxima, least: self.least, most: self.most }
    }

    fn rows(&self) -> impl Iterator<Item = (&[R], usize)> {
        self.sums.chunks_exact(self.most + 2).zip(self.maxima.iter().copied())
    }
}

impl<R: RankInt> SliceFamily for Compositions<R> {
    type Rank = R;
    type State = Marks;

    fn object_len(&self) -> usize {
        self.maxima.len()
    }

    fn bound(&self) -> usize {
        self.bound
    }

    fn total(&self) -> &R {
        &self.count
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.totals().describe(f)
    }

    fn validate<T: Item>(&self, parts: &[T]) -> Result<(), Error> {
        self.totals().check(parts)
    }

    fn encode<T: Item>(&self, parts: &[T]) -> Option<R> {
        let mut rank = R::from(0);
        let mut used = 0;
        for ((row, maximum), part) in self.rows().zip(parts) {
            let after =
                used + Some(part.index()).filter(|&part| part <= maximum.min(self.most - used))?;
            rank = rank.wrapping_plus(&row[used].wrapping_minus(&row[after]));
            used = after;
        }
        (used >= self.least).then_some(rank)
    }

    fn decode<T: Item>(&self, mut rank: R, parts: &mut [T]) {
        let mut used = 0;
        for ((row, maximum), part) in self.rows().zip(parts) {
            let all = &row[used];
            let larger = &row[used + 1..=self.most.min(used + maximum)];
            let value = larger.partition_point(|rest| all.wrapping_minus(rest) <= rank);
            *part = T::from_index(value);
            used += value;
            rank = rank.minus(&all.wrapping_minus(&row[used]));
        }
    }

    fn state<T: Item>(&self, parts: &mut [T]) -> Marks {
        Totals::marks(parts)
    }

    #[inline]
    fn advance<T: Item>(
        &self,
        marks: &mut Marks,
        parts: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        self.totals().step(marks, parts, direction)
    }
}

slice_ranker!(Compositions);

impl<R> fmt::Debug for Compositions<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compositions")
            .field("maxima", &self.maxima)
            .field("total", &(self.least..=self.most))
            .finish()
    }
}
