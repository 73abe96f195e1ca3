//! What users call, written once over what a family supplies.

use super::Outcome;
use super::change::{Change, Direction};
use super::family::{Family, fail_to_rank, fault_in};
use super::iter::Iter;
use super::ranges::resolve;
use crate::base::error::{Error, check_batch, fail, or_fail};
use crate::base::int::{Arithmetic, RankInt, rank_out_of_range};
use core::convert::Infallible;
use core::ops::{ControlFlow, Range, RangeBounds};

/// A numbering of objects by the integers from 0 to `count() - 1`.
///
/// Generated types and the run-time rankers have all of these as inherent items; the trait is for
/// generic code. For an index of your own, implement [`CustomRanker`](crate::CustomRanker).
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::Ranker;
///
/// fn last<R: Ranker>(ranker: &R) -> Option<R::Object> {
///     ranker.iter().next_back()
/// }
/// # #[cfg(feature = "alloc")]
/// assert_eq!(last(&permrank::Permutations::<u64>::partial(5, 2)?), Some(vec![4, 3]));
/// # Ok::<(), permrank::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ranker",
    label = "not a ranker",
    note = "for a type `T` that derives `Rank`, pass `T::ranker()`",
    note = "to join a tuple or a `Vec` of rankers, use `permrank::Product::new`",
    note = "for an index of your own, use `permrank::Custom::new`, or implement `permrank::CustomRanker`",
    note = "if this is a reference to a ranker, pass a clone: cloning a ranker is cheap"
)]
#[doc(alias = "Indexer", alias = "PerfectHash")]
pub trait Ranker:
    Clone + Family<Number = <Self as Ranker>::Rank, Member = <Self as Ranker>::Object>
{
    /// The integer type of the ranks.
    type Rank: RankInt;
    /// What is ranked: an array, a mask, a `Vec<usize>` or a user's type.
    type Object;

    /// The number of objects.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(&self) -> Self::Rank {
        self.member_count()
    }

    /// The rank of `object`.
    ///
    /// # Errors
    /// If it is not one of this ranker's objects.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_rank(&self, object: &Self::Object) -> Result<Self::Rank, Error> {
        self.rank_if_valid(object).ok_or_else(|| fault_in(self, object))
    }

    /// The rank of `object`.
    ///
    /// # Panics
    /// Where [`try_rank`](Self::try_rank) gives an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn rank(&self, object: &Self::Object) -> Self::Rank {
        match self.rank_if_valid(object) {
            Some(rank) => rank,
            None => fail_to_rank(self, object),
        }
    }

    /// The rank of a valid `object`. For any other the result is unspecified, but the call is safe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_unchecked(&self, object: &Self::Object) -> Self::Rank {
        self.rank_trusting(object)
    }

    /// The object with this rank.
    ///
    /// # Errors
    /// If `rank` is not below the count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_unrank(&self, rank: Self::Rank) -> Result<Self::Object, Error> {
        if rank < self.count() {
            Ok(self.object_at(rank))
        } else {
            Err(rank_out_of_range(rank, self.count()))
        }
    }

    /// The object with this rank.
    ///
    /// # Panics
    /// If `rank` is not below the count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn unrank(&self, rank: Self::Rank) -> Self::Object {
        if rank < self.count() { self.object_at(rank) } else { fail_to_unrank(rank, self.count()) }
    }

    /// Ranks each object into the same index of `ranks`.
    ///
    /// # Errors
    /// If the lengths differ, or with the index of the first bad object. `ranks` is then unspecified.
    #[inline]
    fn rank_batch(&self, objects: &[Self::Object], ranks: &mut [Self::Rank]) -> Result<(), Error> {
        check_batch(objects.len(), ranks.len())?;
        let done = self.rank_many_valid(objects, ranks);
        for (index, (object, rank)) in (done..).zip(objects[done..].iter().zip(&mut ranks[done..]))
        {
            *rank =
                self.rank_if_valid(object).ok_or_else(|| fault_in(self, object).at_index(index))?;
        }
        Ok(())
    }

    /// [`rank_unchecked`](Self::rank_unchecked) for each object.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    #[track_caller]
    fn rank_batch_unchecked(&self, objects: &[Self::Object], ranks: &mut [Self::Rank]) {
        or_fail(check_batch(objects.len(), ranks.len()));
        let done = self.rank_many(objects, ranks);
        for (object, rank) in objects[done..].iter().zip(&mut ranks[done..]) {
            *rank = self.rank_unchecked(object);
        }
    }

    /// Unranks each rank into the same index of `objects`.
    ///
    /// # Errors
    /// If the lengths differ, or with the index of the first bad rank. `objects` is then unspecified.
    #[inline]
    fn unrank_batch(
        &self,
        ranks: &[Self::Rank],
        objects: &mut [Self::Object],
    ) -> Result<(), Error> {
        check_batch(ranks.len(), objects.len())?;
        let count = self.count();
        for index in self.unrank_many(ranks, objects)..ranks.len() {
            if ranks[index] >= count {
                return Err(rank_out_of_range(ranks[index].clone(), count).at_index(index));
            }
            objects[index] = self.object_at(ranks[index].clone());
        }
        Ok(())
    }

    /// Steps to the next object. The last one becomes the first, and the result is `false`.
    ///
    /// # Panics
    /// If `object` is not valid.
    #[inline]
    #[track_caller]
    fn successor(&self, object: &mut Self::Object) -> bool {
        self.step(object, Direction::Forward).is_some()
    }

    /// Like [`successor`](Self::successor), and says what changed. `None` means it wrapped round.
    ///
    /// # Panics
    /// If `object` is not valid.
    #[inline]
    #[track_caller]
    fn successor_change(&self, object: &mut Self::Object) -> Option<Change> {
        self.step(object, Direction::Forward)
    }

    /// Steps to the previous object. The first one becomes the last, and the result is `false`.
    ///
    /// # Panics
    /// If `object` is not valid.
    #[inline]
    #[track_caller]
    fn predecessor(&self, object: &mut Self::Object) -> bool {
        self.step(object, Direction::Backward).is_some()
    }

    /// All objects, in order.
    #[inline]
    fn iter(&self) -> Iter<Self> {
        self.range(..)
    }

    /// The objects with these ranks, in order.
    ///
    /// # Panics
    /// If the range is backwards or goes past the count.
    #[inline]
    #[track_caller]
    fn range(&self, ranks: impl RangeBounds<Self::Rank>) -> Iter<Self> {
        Iter::new(self.clone(), resolve(&ranks, self.count()))
    }

    /// Lends each object to `f`, in order. This is the fastest way to list them.
    #[inline]
    fn for_each(&self, f: impl FnMut(&Self::Object)) {
        self.for_each_in(.., f);
    }

    /// [`for_each`](Self::for_each) over a range of ranks.
    ///
    /// # Panics
    /// If the range is backwards or goes past the count.
    #[inline]
    #[track_caller]
    fn for_each_in(&self, ranks: impl RangeBounds<Self::Rank>, mut f: impl FnMut(&Self::Object)) {
        let ControlFlow::Continue(()) = self.list(resolve(&ranks, self.count()), |object| {
            f(object);
            ControlFlow::<Infallible>::Continue(())
        });
    }

    /// [`for_each`](Self::for_each) that stops at the first `Err` or `Break`, and returns it.
    #[inline]
    fn try_for_each<O: Outcome>(&self, f: impl FnMut(&Self::Object) -> O) -> O {
        self.try_for_each_in(.., f)
    }

    /// [`try_for_each`](Self::try_for_each) over a range of ranks.
    ///
    /// # Panics
    /// If the range is backwards or goes past the count.
    #[inline]
    #[track_caller]
    fn try_for_each_in<O: Outcome>(
        &self,
        ranks: impl RangeBounds<Self::Rank>,
        mut f: impl FnMut(&Self::Object) -> O,
    ) -> O {
        let flow = self.list(resolve(&ranks, self.count()), |object| match f(object) {
            outcome if outcome.stops() => ControlFlow::Break(outcome),
            _ => ControlFlow::Continue(()),
        });
        flow.break_value().unwrap_or_else(O::finished)
    }

    /// Lends each object to `f` with how it differs from the one before, or `None` for the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_each_change(&self, f: impl FnMut(&Self::Object, Option<Change>)) {
        self.for_each_change_in(.., f);
    }

    /// [`for_each_change`](Self::for_each_change) over a range of ranks.
    ///
    /// # Panics
    /// If the range is backwards or goes past the count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn for_each_change_in(
        &self,
        ranks: impl RangeBounds<Self::Rank>,
        f: impl FnMut(&Self::Object, Option<Change>),
    ) {
        let ranks = resolve(&ranks, self.count());
        if !ranks.is_empty() {
            self.list_changes(ranks, f);
        }
    }

    /// The `index`-th of `of` consecutive ranges that cover all ranks and differ in length by at
    /// most one: the share of one job in a job array.
    ///
    /// # Panics
    /// If `index` is not below `of`.
    #[track_caller]
    fn shard(&self, index: usize, of: usize) -> Range<Self::Rank> {
        assert!(
            index < of,
            "shard {index} is out of range: shards start at 0 and must be below {of}"
        );
        let count = self.count();
        count.fraction(index, of)..count.fraction(index + 1, of)
    }

    /// All objects as an indexed parallel iterator. Needs the feature `rayon`.
    ///
    /// # Panics
    /// If there are more than `usize::MAX`; use [`par_range`](Self::par_range) then.
    #[cfg(feature = "rayon")]
    #[track_caller]
    fn par_iter(&self) -> crate::ranker::parallel::ParIter<Self> {
        self.par_range(..)
    }

    /// The objects with these ranks as an indexed parallel iterator. Needs the feature `rayon`.
    ///
    /// # Panics
    /// If the range is backwards, goes past the count or is longer than `usize::MAX`.
    #[cfg(feature = "rayon")]
    #[track_caller]
    fn par_range(
        &self,
        ranks: impl RangeBounds<Self::Rank>,
    ) -> crate::ranker::parallel::ParIter<Self> {
        crate::ranker::parallel::ParIter::new(self.clone(), resolve(&ranks, self.count()))
    }

    /// An exactly uniform random object. Needs the feature `rand`.
    ///
    /// # Panics
    /// If there are no objects.
    #[cfg(feature = "rand")]
    #[track_caller]
    fn sample<G: rand_core::Rng + ?Sized>(&self, rng: &mut G) -> Self::Object {
        let mut last = self.count();
        assert!(last > 0.into(), "cannot draw an object: the count is 0");
        last.decrement();
        self.object_at(crate::ranker::sample::up_to(&last, rng))
    }

    /// `amount` distinct objects, uniform in choice and in order, without listing the rest.
    /// Needs the features `rand` and `alloc`.
    ///
    /// # Errors
    /// If there are fewer than `amount` objects, or no memory for that many.
    #[cfg(all(feature = "rand", feature = "alloc"))]
    fn sample_distinct<G: rand_core::Rng + ?Sized>(
        &self,
        rng: &mut G,
        amount: usize,
    ) -> Result<alloc::vec::Vec<Self::Object>, Error> {
        crate::ranker::sample::distinct(self, rng, amount)
    }
}

#[diagnostic::do_not_recommend]
impl<F: Family> Ranker for F {
    type Rank = F::Number;
    type Object = F::Member;
}

#[cold]
#[inline(never)]
#[track_caller]
fn fail_to_unrank<R: RankInt>(rank: R, count: R) -> ! {
    fail(rank_out_of_range(rank, count))
}

/// Nothing implements this.
pub trait Never {}

/// This never applies. Given one candidate, the compiler takes it on trust, and then reports every hidden
/// trait that a type lacks. Given two, it tries both, and reports only that the type is not a `Ranker`.
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<F> Ranker for F
where
    // The first shows this crate that it never applies, and the second shows a user's crate.
    super::fixed::Aligned<F>: Never,
    F: Never + Ranker,
{
    type Rank = u64;
    type Object = ();
}
