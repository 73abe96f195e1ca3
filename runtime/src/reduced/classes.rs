//! Dense ranks for the classes of objects that symmetries exchange.

use super::direct::Direct;
use super::group::Group;
use super::index::Index;
use crate::base::error::{Cause, Error, fail};
use crate::base::int::{Arithmetic, number, rank_out_of_range};
use crate::base::limits::{MAX_SYMMETRIES, check_limit};
use crate::base::shared::Shared;
use crate::ranker::Ranker;
use crate::ranker::cursor::ByRank;
use crate::ranker::family::{Family, fail_to_rank};
use core::fmt;

type Image<R> = fn(&<R as Ranker>::Object, usize) -> <R as Ranker>::Object;

/// The objects of another ranker up to symmetry. Cloning is cheap.
///
/// Every member of a class has the class's rank. `unrank` gives the member that the inner ranker ranks
/// lowest, and classes are in the order of those members.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{Classes, Perm};
///
/// // Four guests at a round table, which may be turned.
/// let seatings = Classes::new(Perm::<4>::new(), 4, |seats, turn| std::array::from_fn(|i| seats[(i + turn) % 4]))?;
/// assert_eq!(seatings.count(), 6);
/// assert_eq!(seatings.locate(&[3, 2, 0, 1]), (1, 2));
/// assert_eq!((seatings.unrank(1), seatings.size_of(1)), ([0, 1, 3, 2], 4));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Where `image` captures nothing, the type can be written `Classes<R>`. Needs the feature `std`.
pub struct Classes<R: Ranker, F = Image<R>> {
    index: Shared<Index<R, F>>,
    direct: Direct,
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Classes<R, F> {
    /// `image(object, s)` is what symmetry s makes of an object. The symmetries, numbered from 0, must be a group.
    ///
    /// It computes about one image for each object, on rayon's number of threads with that feature, and keeps
    /// under 1.3 bits for each. Up to 2^20 objects it may keep 3 bytes for each, to rank with one look-up.
    ///
    /// # Errors
    /// If that does not fit in memory, an image is not valid, or the symmetries are found not to be a group.
    pub fn new(ranker: R, symmetries: usize, image: F) -> Result<Self, Error>
    where
        R: Sync,
        F: Sync,
    {
        Self::with_lead(ranker, 1, symmetries, image)
    }

    /// The same ranks as [`new`](Self::new), for spaces too large to visit.
    ///
    /// The ranks must fall into `lead_count` equal blocks that the symmetries map to one another, as the values of
    /// a derived type's first field do. Only blocks with a symmetry of their own are visited, and ranking tries
    /// only the symmetries that take an object's block to the lowest that it can reach.
    ///
    /// # Errors
    /// Where `new` gives one, if `lead_count` does not divide the count, or if a block is found to come apart.
    pub fn with_lead(
        ranker: R,
        lead_count: usize,
        symmetries: usize,
        image: F,
    ) -> Result<Self, Error>
    where
        R: Sync,
        F: Sync,
    {
        let objects = ranker.count();
        check_limit("the number of symmetries", symmetries as u128, MAX_SYMMETRIES as u64)?;
        if symmetries == 0 {
            return Err(Cause::NoSymmetries.into());
        } else if lead_count == 0 || objects.over(lead_count).times(lead_count) != objects {
            return Err(Cause::UnevenLead { lead_count, count: objects.to_number() }.into());
        }
        let lead_count = if objects == 0.into() { 0 } else { lead_count };
        check_limit("the lead's count", lead_count as u128, u32::MAX.into())?;
        let (index, direct) = Index::new(Group { ranker, len: symmetries, image }, lead_count)?;
        Ok(Self { index: Shared::new(index), direct })
    }

    /// The number of classes.
    #[must_use]
    pub fn count(&self) -> R::Rank {
        self.member_count()
    }

    /// The rank of an object's class, and the first symmetry that takes the object to `unrank` of that rank.
    ///
    /// # Panics
    /// Where [`try_rank`](Self::try_rank) gives an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    pub fn locate(&self, object: &R::Object) -> (R::Rank, usize) {
        let (direct, group) = (&self.direct, &self.index.group);
        let found = if direct.has_symmetries() {
            let index = group.ranker.unfiltered_rank(object).map(|rank| rank.to_word() as usize);
            index.and_then(|index| {
                Some((number(direct.class_of(index)?), direct.symmetry_of(index)))
            })
        } else {
            self.index.locate(object)
        };
        match found {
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
        if rank >= self.index.count {
            fail(rank_out_of_range(rank, self.count()));
        }
        self.index.size_of(rank)
    }

    crate::__ranker_items!([&self,], [self], R::Object, R::Rank);
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Family for Classes<R, F> {
    type Number = R::Rank;
    type Member = R::Object;
    type Cursor = ByRank<R::Rank>;

    #[inline]
    fn member_count(&self) -> R::Rank {
        self.index.count.clone()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, object: &R::Object) -> Option<R::Rank> {
        let (direct, group) = (&self.direct, &self.index.group);
        if direct.is_in_use() {
            direct.class_of(group.ranker.unfiltered_rank(object)?.to_word() as usize).map(number)
        } else {
            Some(self.index.locate(object)?.0)
        }
    }

    fn check(&self, object: &R::Object) -> Result<(), Error> {
        let rank = self.index.group.ranker.try_rank(object)?;
        self.index.locate(object).map(drop).ok_or_else(|| self.index.late_fault(object, &rank))
    }

    #[inline]
    fn object_at(&self, rank: R::Rank) -> R::Object {
        self.index.group.ranker.object_at(self.index.least_member(rank))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("classes(")?;
        self.index.group.ranker.write_numbering(f)?;
        write!(f, ", digest = {:016x})", self.index.digest())
    }

    #[inline]
    fn rank_many_valid(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        if self.direct.is_in_use() { 0 } else { self.index.rank_many(objects, ranks) }
    }

    #[inline]
    fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        self.rank_many_valid(objects, ranks)
    }

    fn heap_bytes_per_member(&self) -> usize {
        self.index.group.ranker.heap_bytes_per_member()
    }
}

impl<R: Ranker, F> Clone for Classes<R, F> {
    fn clone(&self) -> Self {
        Self { index: self.index.clone(), direct: self.direct.clone() }
    }
}

impl<R: Ranker, F> fmt::Debug for Classes<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Index { count, group, .. } = &*self.index;
        f.debug_struct("Classes")
            .field("count", count)
            .field("of", &group.ranker.count())
            .field("symmetries", &group.len)
            .finish_non_exhaustive()
    }
}
