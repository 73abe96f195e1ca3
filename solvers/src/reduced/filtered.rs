//! The objects that a user's filter keeps.
//!
//! A bit for each rank of the inner ranker says whether it is kept, and the count of the bits before it is its new rank.

use super::classes::OfClasses;
use super::members::{Members, WORD, empty_words, first_from, has};
use super::nesting::Nesting;
use crate::base::error::Cause;
use crate::base::number;
use crate::base::threads::ShareTasks;
use alloc::sync::Arc;
use core::any::Any;
use core::convert::Infallible;
use core::fmt;
use core::ops::{ControlFlow, Range};
use permrank_runtime::__solvers::{
    Absent, Arithmetic, Cursor, Direction, Family, Makeup, Parts, Wrapper, by_reference, digest,
    fail, fail_to_rank, rank_out_of_range,
};
use permrank_runtime::{Change, Error, RankInt, Ranker};
use std::sync::OnceLock;

/// The objects that one thread takes at a time.
const TASK: usize = 1 << 15;

/// The objects of another ranker that pass a filter, in the same order and with dense ranks. Cloning is cheap.
///
/// ```
/// use permrank::{Filtered, Perm};
///
/// let apart = Filtered::new(Perm::<4>::new(), |row| row.windows(2).all(|pair| pair[0].abs_diff(pair[1]) > 1))?;
/// assert_eq!(apart.iter().collect::<Vec<_>>(), [[1, 3, 0, 2], [2, 0, 3, 1]]);
/// assert!(apart.try_rank(&[0, 1, 2, 3]).is_err());
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Needs the feature `std`.
#[derive(Clone)]
#[doc(alias = "Filter")]
pub struct Filtered<R> {
    inner: R,
    kept: Arc<Kept>,
}

pub(super) struct Kept {
    /// Before any filter, so that a filter on a filter costs no more than one.
    ranks: Members,
    digest: OnceLock<u64>,
}

impl Kept {
    #[inline(always)]
    pub(super) fn words(&self) -> &[u64] {
        &self.ranks.words
    }

    #[inline(always)]
    pub(super) fn has(&self, unfiltered: usize) -> bool {
        has(self.words(), unfiltered)
    }

    #[inline(always)]
    pub(super) fn filtered_rank<N: RankInt>(&self, unfiltered: N) -> Option<N> {
        self.ranks.number_of(unfiltered.to_word() as usize).map(number)
    }

    pub(super) fn below<N: RankInt>(&self, unfiltered: N) -> N {
        number(self.ranks.below(unfiltered.to_word() as usize))
    }

    #[inline]
    pub(super) fn unfiltered_rank_at<N: RankInt>(&self, rank: N) -> N {
        number(self.ranks.with_number(rank.to_word() as usize))
    }
}

/// Writes a bit for each of these ranks, which says whether its object is kept.
#[inline]
fn ask_about<R: Ranker>(
    ranker: &R,
    ranks: Range<R::Rank>,
    keeps: &impl Fn(&R::Object) -> bool,
    words: &mut [u64],
) {
    let mut index = 0;
    let mut word = 0;
    let ControlFlow::<Infallible>::Continue(()) = ranker.list(
        ranks,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |object| {
            word = word >> 1 | u64::from(keeps(object)) << (WORD - 1);
            index += 1;
            if index % WORD == 0 {
                words[index / WORD - 1] = word;
            }
            ControlFlow::Continue(())
        },
    );

    if index % WORD != 0 {
        words[index / WORD] = word >> (WORD - index % WORD);
    }
}

impl<R: Ranker> Filtered<R> {
    /// Asks `keeps` once about every object, on rayon's number of threads with that feature. The answers
    /// take under 1.3 bits each.
    ///
    /// # Errors
    /// If they do not fit in memory.
    pub fn new(ranker: R, keeps: impl Fn(&R::Object) -> bool + Sync) -> Result<Self, Error>
    where
        R: Sync,
    {
        let too_many = || Cause::FilterTooLarge { objects: ranker.unfiltered_count().to_number() };
        let count = ranker.count().to_usize().ok_or_else(too_many)?;
        let mut words = empty_words(count).ok_or_else(too_many)?;

        let tasks = (0..count).step_by(TASK).zip(words.chunks_mut(TASK / WORD));
        let Ok(_) = super::helpers_for(count).map(tasks, |(start, words)| {
            let ranks = number::<R::Rank>(start)..number(start + TASK.min(count - start));
            ask_about(&ranker, ranks, &keeps, words);
            Ok::<_, Infallible>(())
        });

        // Around another filter, the bits move to the ranks before both. The digest is of the bits as they are now.
        let known = OnceLock::new();
        if let Some(earlier) = ranker.kept_words() {
            known.get_or_init(|| digest(words.iter().copied()));
            let mut both = empty_words((earlier.len() - 1) * WORD).ok_or_else(too_many)?;
            let ranks = core::iter::successors(first_from(earlier, 0), |rank| {
                first_from(earlier, rank + 1)
            });
            for (index, rank) in ranks.enumerate() {
                both[rank / WORD] |= u64::from(has(&words, index)) << (rank % WORD);
            }
            words = both;
        }

        let kept = Kept { ranks: Members::new(words), digest: known };
        Ok(Self { inner: ranker, kept: Arc::new(kept) })
    }

    /// The number of objects.
    #[must_use]
    pub fn count(&self) -> R::Rank {
        self.member_count()
    }

    /// The rank of the object that has the rank `inner` in the inner ranker. It is `None` if the filter leaves that object
    /// out, or if `inner` is not below the inner ranker's count.
    ///
    /// ```
    /// use permrank::{Filtered, Rank};
    ///
    /// let even = Filtered::new(u8::ranker(), |byte| byte % 2 == 0)?;
    /// assert_eq!([10, 11, 256].map(|inner| even.rank_of_inner(inner)), [Some(5), None, None]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn rank_of_inner(&self, inner: R::Rank) -> Option<R::Rank> {
        if inner < self.inner.count() { Wrapper::rank_of_inner(self, inner) } else { None }
    }

    permrank_runtime::__ranker_items!([&self,], [self], R::Object, R::Rank);
}

/// Where the inner ranker is [`Classes`](crate::Classes).
impl<R: OfClasses> Filtered<R> {
    /// As [`Classes::locate`](crate::Classes::locate), with this ranker's ranks.
    ///
    /// # Panics
    /// Where [`try_rank`](Self::try_rank) gives an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    pub fn locate(&self, object: &R::Object) -> (R::Rank, usize) {
        match self.class_and_symmetry(object) {
            Some(found) => found,
            None => fail_to_rank(self, object),
        }
    }

    /// The number of objects in the class with this rank.
    ///
    /// # Panics
    /// If `rank` is not below the count.
    #[must_use]
    #[track_caller]
    pub fn size_of(&self, rank: R::Rank) -> usize {
        if rank >= self.count() {
            fail(rank_out_of_range(rank, self.count()));
        }
        self.inner.class_size(self.inner_rank(rank))
    }

    /// [`size_of`](Self::size_of) for every class, in order of rank.
    pub fn sizes(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.kept.ranks.len).map(|rank| self.size_of(number(rank)))
    }
}

impl<R: OfClasses> OfClasses for Filtered<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_and_symmetry(&self, object: &R::Object) -> Option<(R::Rank, usize)> {
        let (rank, symmetry) = self.inner.class_and_symmetry(object)?;
        Some((self.kept.filtered_rank(self.inner.unfiltered_rank_at(rank))?, symmetry))
    }

    fn class_size(&self, rank: R::Rank) -> usize {
        self.size_of(rank)
    }
}

impl<R: Ranker> Family for Filtered<R> {
    type Number = R::Rank;
    type Member = R::Object;
    type Cursor = UnfilteredRank;

    #[inline]
    fn member_count(&self) -> R::Rank {
        number(self.kept.ranks.len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, object: &R::Object) -> Option<R::Rank> {
        self.kept.filtered_rank(self.inner.unfiltered_rank(object)?)
    }

    fn check(&self, object: &R::Object) -> Result<(), Error> {
        let inner = self.inner.try_rank(object)?;
        self.rank_if_valid(object)
            .map(drop)
            .ok_or_else(|| Cause::FilteredOut { rank: inner.to_number() }.into())
    }

    #[inline]
    fn object_at(&self, rank: R::Rank) -> R::Object {
        self.inner.unfiltered_object_at(self.kept.unfiltered_rank_at(rank))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Kept { ranks, digest: known } = &*self.kept;
        f.write_str("filtered(")?;
        self.inner.write_numbering(f)?;
        write!(f, ", digest = {:016x})", known.get_or_init(|| digest(ranks.words.iter().copied())))
    }

    fn heap_bytes_per_member(&self) -> usize {
        self.inner.heap_bytes_per_member()
    }

    #[inline]
    fn rank_many_valid(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        let is_only_filter = self.inner.kept_words().is_none();
        let done = if is_only_filter { self.inner.rank_many_valid(objects, ranks) } else { 0 };

        for (index, rank) in ranks[..done].iter_mut().enumerate() {
            let Some(kept) = self.kept.filtered_rank(rank.clone()) else { return index };
            *rank = kept;
        }
        done
    }

    #[inline]
    fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        self.rank_many_valid(objects, ranks)
    }

    const HAS_MAKEUP: bool = true;

    #[inline(always)]
    fn makeup(&self) -> Makeup<'_, impl Wrapper<R::Rank, R::Object>, impl Parts<R::Object>> {
        Makeup::<_, Absent<Self>>::Wrapper(self)
    }
}

impl<R: Ranker> Wrapper<R::Rank, R::Object> for Filtered<R> {
    #[inline(always)]
    fn inner(&self) -> &impl Ranker<Rank = R::Rank, Object = R::Object> {
        &self.inner
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of_inner(&self, inner: R::Rank) -> Option<R::Rank> {
        self.kept.filtered_rank(self.inner.unfiltered_rank_at(inner))
    }

    fn inner_rank(&self, rank: R::Rank) -> R::Rank {
        let inner = self.inner.filtered_rank(self.kept.unfiltered_rank_at(rank));
        inner.expect("an object of the inner ranker")
    }

    #[inline(always)]
    fn index(&self) -> &dyn Any {
        &*self.kept
    }
}

by_reference!([R: Ranker] Filtered<R>);

#[derive(Clone)]
pub struct UnfilteredRank(usize);

impl<R: Ranker> Cursor<Filtered<R>> for UnfilteredRank {
    fn at(filtered: &Filtered<R>, rank: &R::Rank) -> Self {
        Self(filtered.kept.ranks.with_number(rank.to_word() as usize))
    }

    #[inline]
    fn shift(&mut self, filtered: &Filtered<R>, direction: Direction) -> Change {
        self.0 = filtered.kept.ranks.neighbour(self.0, direction);
        Change::Other
    }

    #[inline]
    fn object(&self, filtered: &Filtered<R>) -> R::Object {
        filtered.inner.unfiltered_object_at(number(self.0))
    }
}

impl<R: Ranker> fmt::Debug for Filtered<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filtered")
            .field("count", &self.count())
            .field("of", &self.inner.count())
            .finish_non_exhaustive()
    }
}
