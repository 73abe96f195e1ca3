//! Multiset permutations of a size known at run time.

use super::check_multiset;
use super::rows::CountRanges;
use super::steps::{Ascents, SHORT};
use crate::base::counting::total_of;
use crate::base::error::{Cause, Error, check_length, or_fail};
use crate::base::int::big;
use crate::base::int::{RankInt, check_count};
use crate::base::item::Item;
use crate::base::limits::check_size;
use crate::base::shared::Shared;
use crate::families::multiset::{self, Remaining};
use crate::families::permutation::orders::next;
use crate::families::words::graph::Language;
use crate::families::words::path::Path;
use crate::families::words::rule::Rule;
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
#[doc(alias = "Multiset")]
pub struct MultisetPermutations<R = u64> {
    counts: Shared<[usize]>,
    len: usize,
    bound: usize,
    /// How many items are not of the most common kind.
    uncommon: usize,
    count: R,
    /// `None` for a count past `u128`.
    whole: Option<Shared<Remaining>>,
    /// Where counts vary: the least of each value, and the rows as words.
    varying: Option<Shared<(Vec<usize>, Language<R>)>>,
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
            varying: None,
            whole: count.map(|count| Shared::new(Remaining::new(counts, count))),
        })
    }

    /// The arrangements of `len` of those items. There are none if `len` is more than there are.
    ///
    /// ```
    /// # use permrank_runtime as permrank;
    /// // Three letters of "mississippi".
    /// assert_eq!(permrank::MultisetPermutations::<u64>::partial(&[4, 1, 2, 4], 3)?.count(), 53);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If their count does not fit `R`, or the choices of fewer items are over the limit on a rule's states.
    pub fn partial(counts: &[usize], len: usize) -> Result<Self, Error> {
        Self::__varying(&[], counts, len)
    }

    /// For `multiset_table!`.
    #[doc(hidden)]
    pub fn __varying(minima: &[usize], maxima: &[usize], len: usize) -> Result<Self, Error> {
        let total = total_of(maxima);
        if len == total {
            return Self::new(maxima);
        }

        check_size("the number of kinds", maxima.len())?;
        let none = vec![0; maxima.len()];
        let language = Language::<R>::new(
            CountRanges { minima, maxima: if len > total { &none } else { maxima }, len }
                .graph()?,
        )?;

        Ok(Self {
            counts: maxima.into(),
            len,
            bound: maxima.iter().rposition(|&copies| copies > 0).map_or(0, |largest| largest + 1),
            uncommon: 0,
            count: language.count().clone(),
            whole: None,
            varying: Some(Shared::new((minima.to_vec(), language))),
        })
    }

    fn rows(&self) -> Option<(CountRanges<'_>, &Language<R>)> {
        let (minima, language) = self.varying.as_deref()?;
        Some((CountRanges { minima, maxima: &self.counts, len: self.len }, language))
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

    /// The rank of any items that repeat as the values do. A [`partial`](Self::partial) ranker takes them
    /// all, and ranks the first `len`.
    ///
    /// # Errors
    /// Unless the least item occurs as often as the least value, and so on.
    pub fn try_rank_items<T: Ord>(&self, items: &[T]) -> Result<R, Error> {
        check_length(total_of(&self.counts), items.len())?;
        let mut values = vec![0; items.len()];
        let kinds = self.counts.iter().enumerate().filter(|kind| *kind.1 > 0);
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
        self.try_rank(&values[..self.len.min(items.len())])
    }

    /// How many there are of each value.
    #[must_use]
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }
}

impl<R: RankInt> SliceFamily for MultisetPermutations<R> {
    type Rank = R;
    /// A short object has no ascents, and only varying counts use the path.
    type State = (Option<Ascents<Vec<u32>>>, Path);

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
        match self.rows() {
            Some((rows, _)) => rows.describe(f),
            None => multiset::describe(f, &self.counts),
        }
    }

    fn validate<T: Item>(&self, items: &[T]) -> Result<(), Error> {
        if let Some((rows, _)) = self.rows() {
            return rows.check(items);
        }
        // The check costs the number of values, which a rank does not.
        let ranks = self.counts.len() > 16 * self.len
            && self.whole.as_ref().is_some_and(|whole| whole.rank(items).is_some());
        if ranks { Ok(()) } else { multiset::check(&self.counts, items) }
    }

    fn encode<T: Item>(&self, items: &[T]) -> Option<R> {
        if let Some(whole) = &self.whole {
            return whole.rank(items).map(R::from_word);
        } else if let Some((_, language)) = self.rows() {
            return language.rank(items);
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
            None if let Some((_, language)) = self.rows() => language.unrank(rank, items),
            None => big!(multiset::big::unrank(
                &self.counts,
                self.count.clone().into_big(),
                rank.into_big(),
                items
            )),
        }
    }

    fn state<T: Item>(&self, items: &mut [T]) -> Self::State {
        (
            (self.len > SHORT && self.varying.is_none())
                .then(|| Ascents::of(items, vec![0; self.uncommon])),
            Path::default(),
        )
    }

    #[inline]
    fn advance<T: Item>(
        &self,
        (ascents, path): &mut Self::State,
        items: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        match ascents {
            Some(ascents) if direction == Direction::Forward => ascents.step(items)?,
            _ if let Some((_, language)) = self.rows() => {
                _ = language.step(path, items, direction)?
            }
            _ => _ = next::step(items, direction)?,
        }
        Some(Change::Other)
    }
}

slice_ranker!(MultisetPermutations);

impl<R> fmt::Debug for MultisetPermutations<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MultisetPermutations")
            .field("counts", &self.counts)
            .field("len", &self.len)
            .finish()
    }
}
