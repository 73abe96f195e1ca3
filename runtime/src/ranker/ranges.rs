//! Ranges of ranks, and moving within them.

use super::change::Direction;
use crate::base::error::{Cause, fail, or_fail};
use crate::base::int::{RankInt, rank_out_of_range};
use core::ops::{Bound, Range, RangeBounds};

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
