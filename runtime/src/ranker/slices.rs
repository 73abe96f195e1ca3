//! What the run-time rankers of fixed-length objects have in common.

use crate::base::error::{Error, check_length, or_fail};
use crate::base::int::{RankInt, rank_out_of_range};
use crate::base::item::{Item, check_width};
use crate::ranker::change::{Change, Direction};
use crate::ranker::ranges::wrapped;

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
}

pub(crate) fn check<F: SliceFamily, T: Item>(family: &F, items: &[T]) -> Result<(), Error> {
    check_length(family.object_len(), items.len())?;
    family.validate(items)
}

#[inline]
pub(crate) fn rank_if_valid<F: SliceFamily, T: Item>(family: &F, items: &[T]) -> Option<F::Rank> {
    if items.len() == family.object_len() { family.encode(items) } else { None }
}

#[inline]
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
