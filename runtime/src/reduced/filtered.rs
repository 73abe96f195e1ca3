//! The objects that a user's filter keeps.

use super::members::{Members, WORD, empty_words};
use crate::base::description::digest;
use crate::base::error::{Cause, Error};
use crate::base::int::{Arithmetic, number};
use crate::base::shared::Shared;
use crate::ranker::Ranker;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::Cursor;
use crate::ranker::family::Family;
use core::convert::Infallible;
use core::fmt;
use std::sync::OnceLock;

/// The objects that one thread takes at a time.
const TASK: usize = 1 << 15;

/// The objects of another ranker that pass a filter, in the same order and with dense ranks. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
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
pub struct Filtered<R> {
    inner: R,
    kept: Shared<Kept>,
}

struct Kept {
    ranks: Members,
    digest: OnceLock<u64>,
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
        let too_many = || Cause::TooManyToVisit { objects: ranker.count().to_number() };
        let count = ranker.count().to_usize().ok_or_else(too_many)?;
        let mut words = empty_words(count).ok_or_else(too_many)?;
        let tasks = (0..count).step_by(TASK).zip(words.chunks_mut(TASK / WORD));
        let Ok(_) = super::helpers_for(count).map(tasks, |(start, words)| {
            let mut index = 0;
            ranker.for_each_in(
                number::<R::Rank>(start)..number(start + TASK.min(count - start)),
                |object| {
                    words[index / WORD] |= u64::from(keeps(object)) << (index % WORD);
                    index += 1;
                },
            );
            Ok::<_, Infallible>(())
        });
        Ok(Self {
            inner: ranker,
            kept: Shared::new(Kept { ranks: Members::new(words), digest: OnceLock::new() }),
        })
    }

    /// The number of objects.
    #[must_use]
    pub fn count(&self) -> R::Rank {
        self.member_count()
    }

    crate::__ranker_items!([&self,], [self], R::Object, R::Rank);

    #[inline(always)]
    fn renumbered(&self, inner: &R::Rank) -> Option<R::Rank> {
        self.kept.ranks.number_of(inner.to_word() as usize).map(number)
    }

    fn inner_rank(&self, rank: &R::Rank) -> usize {
        self.kept.ranks.with_number(rank.to_word() as usize)
    }
}

impl<R: Ranker> Family for Filtered<R> {
    type Number = R::Rank;
    type Member = R::Object;
    type Cursor = InnerRank;

    #[inline]
    fn member_count(&self) -> R::Rank {
        number(self.kept.ranks.len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, object: &R::Object) -> Option<R::Rank> {
        self.renumbered(&self.inner.rank_if_valid(object)?)
    }

    fn check(&self, object: &R::Object) -> Result<(), Error> {
        let inner = self.inner.try_rank(object)?;
        self.renumbered(&inner)
            .map(drop)
            .ok_or_else(|| Cause::FilteredOut { rank: inner.to_number() }.into())
    }

    #[inline]
    fn object_at(&self, rank: R::Rank) -> R::Object {
        self.inner.object_at(number(self.inner_rank(&rank)))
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
        let done = self.inner.rank_many_valid(objects, ranks);
        ranks[..done]
            .iter_mut()
            .map_while(|rank| self.renumbered(rank).map(|kept| *rank = kept))
            .count()
    }

    #[inline]
    fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        self.rank_many_valid(objects, ranks)
    }

    fn unfiltered_count(&self) -> R::Rank {
        self.inner.unfiltered_count()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unfiltered_rank(&self, object: &R::Object) -> Option<R::Rank> {
        self.inner.unfiltered_rank(object)
    }

    fn unfiltered_rank_at(&self, rank: R::Rank) -> R::Rank {
        self.inner.unfiltered_rank_at(number(self.inner_rank(&rank)))
    }
}

#[derive(Clone)]
pub struct InnerRank(usize);

impl<R: Ranker> Cursor<Filtered<R>> for InnerRank {
    fn at(filtered: &Filtered<R>, rank: &R::Rank) -> Self {
        Self(filtered.inner_rank(rank))
    }

    #[inline]
    fn shift(&mut self, filtered: &Filtered<R>, direction: Direction) -> Change {
        self.0 = filtered.kept.ranks.neighbour(self.0, direction);
        Change::Other
    }

    #[inline]
    fn object(&self, filtered: &Filtered<R>) -> R::Object {
        filtered.inner.object_at(number(self.0))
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
