//! What the run-time rankers of fixed-length objects have in common.

use crate::base::error::{Error, check_length, or_fail};
use crate::base::int::{RankInt, rank_out_of_range};
use crate::base::item::{Item, check_width};
use crate::ranker::cell_list::CellList;
use crate::ranker::change::{Change, Direction};
use crate::ranker::ranges::wrapped;
use crate::ranker::runs::{Run, list_runs, never_stopping};
use alloc::{vec, vec::Vec};
use core::ops::{ControlFlow, Range};

/// A family on slices of any element type. Slices have the right length, and ranks are in range.
pub trait SliceFamily: Clone {
    type Rank: RankInt;
    /// What stepping needs besides the object.
    type State: Clone;

    fn object_len(&self) -> usize;
    /// Every value is below this.
    fn bound(&self) -> usize;
    fn total(&self) -> &Self::Rank;
    fn describe(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result;
    fn validate<T: Item>(&self, items: &[T]) -> Result<(), Error>;
    /// `None` if `validate` has an error.
    fn encode<T: Item>(&self, items: &[T]) -> Option<Self::Rank>;
    fn decode<T: Item>(&self, rank: Self::Rank, items: &mut [T]);
    /// Readies valid items for `advance`.
    fn state<T: Item>(&self, items: &mut [T]) -> Self::State;
    /// At an end it returns `None`, and the items and the state are spent.
    fn advance<T: Item>(
        &self,
        state: &mut Self::State,
        items: &mut [T],
        direction: Direction,
    ) -> Option<Change>;

    /// Does the work of `Family::list_of_cells`.
    fn cell_list(&self) -> Option<CellList> {
        None
    }

    /// Gives the run of steps forward from these items, and moves the state to the end of that run.
    #[inline(always)]
    fn take_run(&self, _state: &mut Self::State, _items: &[usize]) -> Run {
        Run::NONE
    }

    /// Does the work of `Family::list_changes`.
    #[inline]
    fn list_with_changes(
        &self,
        ranks: Range<Self::Rank>,
        f: impl FnMut(&Vec<usize>, Option<Change>),
    ) {
        list_changes(self, ranks, f);
    }
}

/// Does what `list` does, for a closure that never stops.
#[inline]
pub(crate) fn list_changes<F: SliceFamily>(
    family: &F,
    ranks: Range<F::Rank>,
    f: impl FnMut(&Vec<usize>, Option<Change>),
) {
    _ = list(family, ranks, never_stopping(f));
}

/// Lends each object of a range to `f`, with what has changed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list<F: SliceFamily, B>(
    family: &F,
    ranks: Range<F::Rank>,
    f: impl FnMut(&Vec<usize>, Option<Change>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if ranks.is_empty() {
        return ControlFlow::Continue(());
    }

    let mut object = vec![0; family.object_len()];
    family.decode(ranks.start.clone(), &mut object);
    let state = family.state(&mut object);
    list_runs(
        ranks,
        (object, state),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |state, items| family.take_run(state, items),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |state, items| family.advance(state, items, Direction::Forward),
        f,
    )
}

pub(crate) fn check<F: SliceFamily, T: Item>(family: &F, items: &[T]) -> Result<(), Error> {
    check_length(family.object_len(), items.len())?;
    family.validate(items)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn rank_if_valid<F: SliceFamily, T: Item>(family: &F, items: &[T]) -> Option<F::Rank> {
    if items.len() == family.object_len() { family.encode(items) } else { None }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn try_rank<F: SliceFamily, T: Item>(family: &F, items: &[T]) -> Result<F::Rank, Error> {
    rank_if_valid(family, items)
        .ok_or_else(|| check(family, items).expect_err("an object without a rank has a fault"))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn try_unrank_into<F: SliceFamily, T: Item>(
    family: &F,
    rank: F::Rank,
    items: &mut [T],
) -> Result<(), Error> {
    if rank >= *family.total() {
        return Err(rank_out_of_range(rank, family.total().clone()));
    }
    check_length(family.object_len(), items.len())?;
    if !items.is_empty() {
        check_width::<T>(family.bound())?;
    }
    family.decode(rank, items);
    Ok(())
}

#[track_caller]
pub(crate) fn step<F: SliceFamily, T: Item>(
    family: &F,
    items: &mut [T],
    direction: Direction,
) -> Option<Change> {
    or_fail(check(family, items));
    if !items.is_empty() {
        or_fail(check_width::<T>(family.bound()));
    }
    let change = family.advance(&mut family.state(items), items, direction);
    if change.is_none() {
        family.decode(wrapped(family.total(), direction), items);
    }
    change
}
