//! Integer partitions. They vary in length, and as words they would have a state for each position too.

use crate::base::error::{Cause, Error, or_fail};
use crate::base::int::{RankInt, rank_out_of_range};
use crate::base::item::{Item, check_width};
use crate::base::limits::{MAX_INTEGER_PARTITION_N, check_limit};
use crate::base::shared::Shared;
use crate::base::tally::{Halt, Tallies, Tally};
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{InPlace, Steps};
use crate::ranker::family::Family;
use crate::ranker::ranges::wrapped;
use crate::ranker::slice_items::shared_methods;
use alloc::vec::Vec;
use core::fmt;

/// The ways to write n as a sum, in lex order, with ranks of type `R`. Cloning is cheap.
///
/// An object is its parts, descending.
///
/// ```
/// # use permrank_runtime as permrank;
/// let sums = permrank::IntegerPartitions::<u64>::new(4)?;
/// assert!(sums.iter().eq([vec![1, 1, 1, 1], vec![2, 1, 1], vec![2, 2], vec![3, 1], vec![4]]));
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct IntegerPartitions<R = u64> {
    n: usize,
    table: Shared<(RowStarts, Vec<R>)>,
}

/// Where the row of each sum starts. Its entry m counts the partitions of that sum into parts up to m.
struct RowStarts(Vec<usize>);

impl RowStarts {
    /// Less than n is left only after a part, and no later one is larger.
    #[inline]
    fn new(n: usize) -> Self {
        let lens = (0..=n).map(|sum| if sum == n { n } else { sum.min(n - sum) } + 1);
        let ends = lens.scan(0, |end, len| {
            *end += len;
            Some(*end)
        });
        Self([0].into_iter().chain(ends).collect())
    }

    fn of<'a, R>(&self, entries: &'a [R], sum: usize) -> &'a [R] {
        &entries[self.0[sum]..self.0[sum + 1]]
    }
}

impl Tallies for RowStarts {
    fn tally<R: RankInt>(&self) -> Result<(Tally<R>, R), Halt> {
        let len = self.0[self.0.len() - 1];
        let mut tally = Tally::<R>::zeros(len);
        tally.set(0, Some(1.into()))?;
        for (sum, row) in self.0.windows(2).enumerate() {
            for (largest, index) in (row[0]..row[1]).enumerate().skip(1) {
                let with_it = &self.of(&tally.entries, sum - largest)[largest.min(sum - largest)];
                tally.set(index, with_it.checked_plus(&tally.entries[index - 1]))?;
            }
        }
        let count = tally.entries[len - 1].clone();
        Ok((tally, count))
    }
}

impl<R: RankInt> IntegerPartitions<R> {
    /// The partitions of n.
    ///
    /// # Errors
    /// If their count does not fit `R`, or n is over 4,000.
    pub fn new(n: usize) -> Result<Self, Error> {
        check_limit("n for integer partitions", n as u128, MAX_INTEGER_PARTITION_N as u64)?;
        let rows = RowStarts::new(n);
        let (entries, _) = rows.tally_as()?;
        Ok(Self { n, table: Shared::new((rows, entries)) })
    }

    /// The rank of the partition with these parts.
    ///
    /// # Errors
    /// If a part is 0 or is larger than the one before, or their total is not n.
    pub fn try_rank<T: Item>(&self, parts: &[T]) -> Result<R, Error> {
        self.validate(parts)?;
        let add = |(rank, left): (R, usize), part: &T| {
            (rank.plus(&self.row(left)[part.index() - 1]), left - part.index())
        };
        Ok(parts.iter().fold((0.into(), self.n), add).0)
    }

    /// Replaces the contents of `parts` by the partition with this rank.
    ///
    /// # Errors
    /// If `rank` is not below the count, or `T` cannot hold n.
    pub fn try_unrank_into<T: Item>(&self, mut rank: R, parts: &mut Vec<T>) -> Result<(), Error> {
        if rank >= self.row(self.n)[self.n] {
            return Err(rank_out_of_range(rank, self.count()));
        }

        check_width::<T>(self.n + 1)?;
        parts.clear();
        let mut left = self.n;
        while left > 0 {
            let part = self.row(left).partition_point(|smaller| *smaller <= rank);
            rank = rank.minus(&self.row(left)[part - 1]);
            left -= part;
            parts.push(T::from_index(part));
        }
        Ok(())
    }

    shared_methods!(Vec<T>);
    crate::__listing_items!([&self,], [self], Vec<usize>, R, [usize]);

    fn row(&self, sum: usize) -> &[R] {
        self.table.0.of(&self.table.1, sum)
    }

    fn validate<T: Item>(&self, parts: &[T]) -> Result<(), Error> {
        let mut most = self.n.max(parts.first().map_or(0, |part| part.index().min(usize::MAX - 1)));
        let mut found = 0;
        for (position, part) in parts.iter().enumerate() {
            if !(1..=most).contains(&part.index()) {
                return Err(Cause::PartOutOfRange {
                    value: part.number(),
                    position,
                    least: 1,
                    most: most.min(self.n),
                }
                .into());
            }
            most = part.index();
            found += part.index() as u128;
        }

        if found == self.n as u128 {
            Ok(())
        } else {
            Err(Cause::WrongTotal { found: found.into(), least: self.n, most: self.n }.into())
        }
    }

    fn rank_of_valid<T: Item>(&self, parts: &[T]) -> Option<R> {
        self.try_rank(parts).ok()
    }

    #[track_caller]
    fn step_items<T: Item>(&self, parts: &mut Vec<T>, direction: Direction) -> Option<Change> {
        or_fail(self.validate(parts).and(check_width::<T>(self.n + 1)));
        let change = step(parts, &mut above_one(parts), direction);
        if change.is_none() {
            self.unrank_into(wrapped(&self.count(), direction), parts);
        }
        change
    }
}

fn above_one<T: Item>(parts: &[T]) -> usize {
    parts.partition_point(|part| part.index() > 1)
}

/// `large` is the number of parts above 1, so that the ones are never scanned.
#[inline]
fn step<T: Item>(parts: &mut Vec<T>, large: &mut usize, direction: Direction) -> Option<Change> {
    let len = parts.len();
    let one = T::from_index(1);
    if direction == Direction::Backward {
        let lowered = large.checked_sub(1)?;
        let part = parts[lowered].index() - 1;
        let freed = len - lowered;
        parts.truncate(lowered);
        parts.extend(core::iter::repeat_n(T::from_index(part), 1 + freed / part));
        parts.extend((!freed.is_multiple_of(part)).then(|| T::from_index(freed % part)));
        *large = if part == 1 { lowered } else { parts.len() - usize::from(freed % part == 1) };
        return Some(Change::Other);
    }

    // The first of the parts that equal the last but one grows, and the rest become ones.
    let mut raised = len.checked_sub(2)?.min(*large);
    while raised > 0 && parts[raised - 1] == parts[raised] {
        raised -= 1;
    }

    let ones = (*large).max(raised + 1);
    let freed: usize =
        parts[raised + 1..ones].iter_mut().map(|part| core::mem::replace(part, one).index()).sum();
    parts[raised] = T::from_index(parts[raised].index() + 1);
    *large = raised + 1;
    parts.resize(raised + freed + len - ones, one);
    Some(Change::Other)
}

impl<R: RankInt> Family for IntegerPartitions<R> {
    type Number = R;
    type Member = Vec<usize>;
    type Cursor = InPlace<Self>;

    fn member_count(&self) -> R {
        self.row(self.n)[self.n].clone()
    }

    fn rank_if_valid(&self, parts: &Vec<usize>) -> Option<R> {
        self.rank_of_valid(parts)
    }

    fn heap_bytes_per_member(&self) -> usize {
        (2 * self.n + 8) * size_of::<usize>()
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "integer_partitions(n = {})", self.n)
    }

    fn check(&self, parts: &Vec<usize>) -> Result<(), Error> {
        self.validate(parts)
    }

    fn object_at(&self, rank: R) -> Vec<usize> {
        let mut parts = Vec::new();
        self.unrank_into(rank, &mut parts);
        parts
    }
}

impl<R: RankInt> Steps for IntegerPartitions<R> {
    type State = usize;

    fn start(&self, parts: &mut Vec<usize>) -> usize {
        above_one(parts)
    }

    #[inline]
    fn advance(
        &self,
        large: &mut usize,
        parts: &mut Vec<usize>,
        direction: Direction,
    ) -> Option<Change> {
        step(parts, large, direction)
    }
}

impl<R> fmt::Debug for IntegerPartitions<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntegerPartitions").field("n", &self.n).finish()
    }
}
