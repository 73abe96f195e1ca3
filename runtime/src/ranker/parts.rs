//! The pieces that implementations of `Ranker` are put together from.

use super::Ranker;
use crate::base::error::{Cause, Error, check_batch, fail, or_fail};
use crate::base::int::{Arithmetic, RankInt, rank_out_of_range};
use crate::ranker::change::{Change, Direction};
use core::ops::{Bound, ControlFlow, Range, RangeBounds};

#[cold]
#[inline(never)]
#[track_caller]
pub(crate) fn fail_to_rank<R: Ranker>(ranker: &R, object: &R::Object) -> ! {
    fail(ranker.fault_in(object))
}

#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn fail_to_unrank<R: RankInt>(rank: R, count: R) -> ! {
    fail(rank_out_of_range(rank, count))
}

#[inline]
pub(crate) fn rank_each<R: Ranker>(
    ranker: &R,
    objects: &[R::Object],
    ranks: &mut [R::Rank],
) -> Result<(), Error> {
    check_batch(objects.len(), ranks.len())?;
    for (index, (object, rank)) in objects.iter().zip(ranks).enumerate() {
        *rank =
            ranker.rank_if_valid(object).ok_or_else(|| ranker.fault_in(object).at_index(index))?;
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn shift_rank<R: RankInt>(rank: &mut R, direction: Direction) {
    match direction {
        Direction::Forward => rank.increment(),
        Direction::Backward => rank.decrement(),
    }
}

/// The rank that stepping off an end wraps round to.
#[inline]
pub(crate) fn wrapped<R: RankInt>(count: &R, direction: Direction) -> R {
    match direction {
        Direction::Forward => 0.into(),
        Direction::Backward => count.minus(&1.into()),
    }
}

/// The next rank in this direction, and whether it was reached without wrapping round.
#[inline]
pub(crate) fn neighbour<R: RankInt>(mut rank: R, count: R, direction: Direction) -> (R, bool) {
    let at_end = match direction {
        Direction::Forward => rank.plus(&1.into()) == count,
        Direction::Backward => rank == 0.into(),
    };
    if at_end {
        return (wrapped(&count, direction), false);
    }
    shift_rank(&mut rank, direction);
    (rank, true)
}

/// Moves a cursor over `ranks`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn walk<R: Ranker, B>(
    ranker: &R,
    ranks: Range<R::Rank>,
    mut f: impl FnMut(&R::Cursor) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let Range { start: mut rank, end } = ranks;
    if rank < end {
        let mut cursor = ranker.cursor_at(&rank);
        loop {
            f(&cursor)?;
            rank.increment();
            if rank == end {
                break;
            }
            ranker.shift(&mut cursor, Direction::Forward);
        }
    }
    ControlFlow::Continue(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list_other_changes<R: Ranker>(
    ranker: &R,
    ranks: Range<R::Rank>,
    mut f: impl FnMut(&R::Object, Option<Change>),
) {
    let mut change = None;
    ranker.for_each_in(ranks, |object| f(object, change.replace(Change::Other)));
}

/// Lists a range that is not empty, from its first `object`, with a step that reports its change.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list_steps<R: RankInt, O>(
    ranks: Range<R>,
    mut object: O,
    mut step: impl FnMut(&mut O) -> Option<Change>,
    mut f: impl FnMut(&O, Option<Change>),
) {
    let (mut rank, mut change) = (ranks.start, None);
    loop {
        f(&object, change);
        rank.increment();
        if rank == ranks.end {
            return;
        }
        change = step(&mut object);
    }
}

#[inline]
#[track_caller]
pub(super) fn resolve<R: RankInt>(ranks: &impl RangeBounds<R>, count: R) -> Range<R> {
    let after = |rank: &R| match *rank < count {
        true => Ok(rank.plus(&1.into())),
        false => Err(rank_out_of_range(rank.clone(), count.clone())),
    };
    let start = match ranks.start_bound() {
        Bound::Included(rank) => rank.clone(),
        Bound::Excluded(rank) => or_fail(after(rank)),
        Bound::Unbounded => 0.into(),
    };
    let end = match ranks.end_bound() {
        Bound::Included(rank) => or_fail(after(rank)),
        Bound::Excluded(rank) => rank.clone(),
        Bound::Unbounded => count.clone(),
    };
    if end > count {
        fail(Cause::RangePastEnd { end: end.to_number(), count: count.to_number() });
    }
    if start > end {
        fail(Cause::BackwardRange { start: start.to_number(), end: end.to_number() });
    }
    start..end
}

/// The cursor items of a ranker whose `object_at` is as fast as stepping would be.
macro_rules! cursor_is_rank {
    () => {
        type Cursor = Self::Rank;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn cursor_at(&self, rank: &Self::Rank) -> Self::Rank {
            rank.clone()
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn shift(&self, rank: &mut Self::Rank, direction: $crate::ranker::change::Direction) {
            $crate::ranker::shift_rank(rank, direction);
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn object_under(&self, rank: &Self::Rank) -> Self::Object {
            self.object_at(rank.clone())
        }
    };
}
pub(crate) use cursor_is_rank;

/// `list_owned` for a ranker with its own `list` and objects that are cheap to copy.
macro_rules! list_owned_by_copy {
    () => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn list_owned<B>(
            &self,
            ranks: core::ops::Range<Self::Rank>,
            mut f: impl FnMut(Self::Object) -> core::ops::ControlFlow<B>,
        ) -> core::ops::ControlFlow<B> {
            self.list(ranks, |object| f(*object))
        }
    };
}
pub(crate) use list_owned_by_copy;
