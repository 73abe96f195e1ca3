//! Multiset permutations of a size known at run time.

use super::steps::{Ascents, SHORT};
use crate::base::counting::multinomial;
use crate::base::error::{Cause, Error, check_length, or_fail};
use crate::base::int::big;
use crate::base::int::{RankInt, check_count};
use crate::base::item::Item;
use crate::base::limits::{check_size, check_sum, check_work};
use crate::base::shared::Shared;
use crate::families::multiset::{self, Remaining};
use crate::families::permutation::next;
use crate::ranker::change::{Change, Direction};
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::{vec, vec::Vec};
use core::fmt;

/// The distinct orderings of a multiset, in lex order, with ranks of type `R`. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// let words = permrank::MultisetPermutations::<u64>::new(&[2, 1])?;
/// assert!(words.iter().eq([[0, 0, 1], [0, 1, 0], [1, 0, 0]]));
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct MultisetPermutations<R = u64> {
    counts: Shared<[usize]>,
    len: usize,
    bound: usize,
    /// How many items are not of the most common kind.
    uncommon: usize,
    count: R,
    /// `None` for a count past `u128`.
    whole: Option<Shared<Remaining>>,
}

/// Checks the limits, and returns the count if it fits `u128`.
pub fn check_multiset(counts: &[usize]) -> Result<Option<u128>, Error> {
    check_size("the number of kinds", counts.len())?;
    check_work(check_sum(counts)?, counts)?;
    Ok(multinomial(counts))
}

/// The positions of each distinct item, the least item first.
fn equal_items<T: Ord>(items: &[T]) -> Vec<Vec<usize>> {
    let mut positions: Vec<usize> = (0..items.len()).collect();
    positions.sort_by_key(|&position| &items[position]);
    positions.chunk_by(|&a, &b| items[a].cmp(&items[b]).is_eq()).map(<[usize]>::to_vec).collect()
}

impl<R: RankInt> MultisetPermutations<R> {
    /// The orderings of `counts[v]` copies of each value v.
    ///
    /// # Errors
    /// If their count does not fit `R`, or the size is over a limit.
    pub fn new(counts: &[usize]) -> Result<Self, Error> {
        let count = check_multiset(counts)?;
        check_count::<R>(count)?;
        let len = counts.iter().sum();
        Ok(Self {
            counts: counts.into(),
            len,
            bound: counts.iter().rposition(|&copies| copies > 0).map_or(0, |largest| largest + 1),
            uncommon: len - counts.iter().max().unwrap_or(&0),
            count: count.map_or_else(
                || big!(R::from_big(crate::base::big_counting::multinomial(counts))),
                R::from_word,
            ),
            whole: count.map(|count| Shared::new(Remaining::new(counts, count))),
        })
    }

    /// The orderings of any items. Value 0 stands for the least of them, 1 for the next, and so on.
    ///
    /// ```
    /// # use permrank_runtime as permrank;
    /// let anagrams = permrank::MultisetPermutations::<u64>::from_items(b"BOOKKEEPER")?;
    /// assert_eq!(anagrams.counts(), [1, 3, 2, 2, 1, 1]);
    /// assert_eq!(anagrams.rank_items(b"BOOKKEEPER"), 10_742);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_items<T: Ord>(items: &[T]) -> Result<Self, Error> {
        check_size("the length", items.len())?;
        Self::new(&equal_items(items).iter().map(Vec::len).collect::<Vec<_>>())
    }

    /// The rank of any items that repeat as the values do.
    ///
    /// # Panics
    /// Where [`try_rank_items`](Self::try_rank_items) gives an error.
    #[must_use]
    #[track_caller]
    pub fn rank_items<T: Ord>(&self, items: &[T]) -> R {
        or_fail(self.try_rank_items(items))
    }

    /// The rank of any items that repeat as the values do.
    ///
    /// # Errors
    /// Unless the least item occurs as often as the least value, and so on.
    pub fn try_rank_items<T: Ord>(&self, items: &[T]) -> Result<R, Error> {
        check_length(self.len, items.len())?;
        let (mut values, kinds) =
            (vec![0; self.len], self.counts.iter().enumerate().filter(|kind| *kind.1 > 0));
        for (positions, (value, &expected)) in equal_items(items).iter().zip(kinds) {
            if positions.len() != expected {
                return Err(Cause::OtherRepeats {
                    position: positions[0],
                    found: positions.len(),
                    expected,
                }
                .into());
            }
            positions.iter().for_each(|&position| values[position] = value);
        }
        self.try_rank(&values)
    }

    /// How many there are of each value.
    #[must_use]
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }
}

impl<R: RankInt> SliceFamily for MultisetPermutations<R> {
    type Rank = R;
    /// `None` for a short object.
    type State = Option<Ascents<Vec<u32>>>;

    fn object_len(&self) -> usize {
        self.len
    }

    fn bound(&self) -> usize {
        self.bound
    }

    fn total(&self) -> &R {
        &self.count
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        multiset::describe(f, &self.counts)
    }

    fn validate<T: Item>(&self, items: &[T]) -> Result<(), Error> {
        // The check costs the number of values, which a rank does not.
        let ranks = self.counts.len() > 16 * self.len
            && self.whole.as_ref().is_some_and(|whole| whole.rank(items).is_some());
        if ranks { Ok(()) } else { multiset::check(&self.counts, items) }
    }

    fn encode<T: Item>(&self, items: &[T]) -> Option<R> {
        if let Some(whole) = &self.whole {
            return whole.rank(items).map(R::from_word);
        }
        self.validate(items).ok()?;
        big!(Some(R::from_big(multiset::big::rank(
            &self.counts,
            self.count.clone().into_big(),
            items
        ))))
    }

    fn decode<T: Item>(&self, rank: R, items: &mut [T]) {
        match &self.whole {
            Some(whole) => whole.unrank(rank.to_word(), items),
            None => big!(multiset::big::unrank(
                &self.counts,
                self.count.clone().into_big(),
                rank.into_big(),
                items
            )),
        }
    }

    fn state<T: Item>(&self, items: &mut [T]) -> Self::State {
        (self.len > SHORT).then(|| Ascents::of(items, vec![0; self.uncommon]))
    }

    #[inline]
    fn advance<T: Item>(
        &self,
        ascents: &mut Self::State,
        items: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        match ascents {
            Some(ascents) if direction == Direction::Forward => ascents.step(items)?,
            _ => _ = next::step(items, direction)?,
        }
        Some(Change::Other)
    }
}

slice_ranker!(MultisetPermutations);

impl<R> fmt::Debug for MultisetPermutations<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MultisetPermutations").field("counts", &self.counts).finish()
    }
}
