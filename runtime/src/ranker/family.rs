//! What a family supplies. `Ranker` is written once over this.

use super::cell_list::CellList;
use super::change::{Change, Direction};
use super::cursor::{Cursor, walk};
use super::makeup::{Absent, Makeup, Parts, Wrapper};
use crate::base::error::{Error, fail};
use crate::base::int::RankInt;
use core::fmt;
use core::ops::{ControlFlow, Range};

/// A family needs three types and five methods; it overrides the rest only to be faster. Ranks given
/// to it are in range.
///
/// Generic code that has a `Ranker` sees these names too, so they keep clear of those that users choose.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ranker, and `Ranker` cannot be implemented by hand",
    label = "not one of the library's families",
    note = "for an index of your own, implement `permrank::CustomRanker`, which makes it a `Ranker`",
    note = "`perm_table!` and its siblings define rankers, and `T::ranker()` is that of a `Rank` type"
)]
pub trait Family: Clone {
    /// `Ranker::Rank`.
    type Number: RankInt;
    /// `Ranker::Object`.
    type Member;
    /// How it gets from one object to the next: mostly `ByRank` or `InPlace`.
    type Cursor: Cursor<Self>;

    fn member_count(&self) -> Self::Number;

    /// The hot half of `try_rank`, which builds no error.
    fn rank_if_valid(&self, object: &Self::Member) -> Option<Self::Number>;

    /// The cold half of `try_rank`.
    fn check(&self, object: &Self::Member) -> Result<(), Error>;

    fn object_at(&self, rank: Self::Number) -> Self::Member;

    /// See `base::description`. Rankers that give the same ranks write the same.
    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// A field that holds data which unranking does not give back. A ranker that is made of others leaves this to them.
    const LOST_FIELD: Option<&'static str> = None;

    /// The most that an object takes on the heap.
    fn heap_bytes_per_member(&self) -> usize {
        0
    }

    /// The cells that an object takes, as a mask. Only called under `Counted::AREA`.
    fn cells_of_member(&self, _object: &Self::Member) -> u128 {
        0
    }

    /// Where objects are whole permutations.
    fn is_odd_member(&self, _object: &Self::Member) -> Option<bool> {
        None
    }

    /// Describes the objects, if they are permutations, arrangements or k-subsets as lists.
    fn list_of_cells(&self) -> Option<CellList> {
        None
    }

    /// Whether it overrides `makeup`. Code that tests this constant first is not compiled for any other ranker.
    const HAS_MAKEUP: bool = false;

    /// Only a ranker that is made of other rankers overrides this.
    #[inline(always)]
    fn makeup(
        &self,
    ) -> Makeup<'_, impl Wrapper<Self::Number, Self::Member>, impl Parts<Self::Member>> {
        Makeup::<Absent<Self>, Absent<Self>>::Whole
    }

    /// `rank_unchecked`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_trusting(&self, object: &Self::Member) -> Self::Number {
        self.rank_if_valid(object).unwrap_or_else(|| 0.into())
    }

    /// Whether it pays to copy objects together for `rank_many`.
    const HAS_BATCH_KERNEL: bool = false;

    /// Only called under `HAS_BATCH_KERNEL`, since objects need not be `Clone`.
    fn copy_for_kernel(&self, object: &Self::Member) -> Self::Member {
        self.object_at(self.rank_trusting(object))
    }

    /// Ranks as many leading objects as a batch kernel can, unchecked, and returns how many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_many(&self, _objects: &[Self::Member], _ranks: &mut [Self::Number]) -> usize {
        0
    }

    /// Like `rank_many`, and stops before an object that is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_many_valid(&self, _objects: &[Self::Member], _ranks: &mut [Self::Number]) -> usize {
        0
    }

    /// Like `rank_many`, and stops before a rank that is out of range.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unrank_many(&self, _ranks: &[Self::Number], _objects: &mut [Self::Member]) -> usize {
        0
    }

    /// Validates and steps, wrapping round at either end.
    #[inline]
    #[track_caller]
    fn step(&self, object: &mut Self::Member, direction: Direction) -> Option<Change> {
        Self::Cursor::step(self, object, direction)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<B>(
        &self,
        ranks: Range<Self::Number>,
        mut f: impl FnMut(&Self::Member) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        // Passed as `&mut f`, it would be called through a shim that a large closure keeps from inlining.
        #[allow(clippy::redundant_closure)]
        walk(
            self,
            ranks,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cursor, _| {
                cursor.lend(
                    self,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |object| f(object),
                )
            },
        )
    }

    /// `list` for callers that keep the objects.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_owned<B>(
        &self,
        ranks: Range<Self::Number>,
        mut f: impl FnMut(Self::Member) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        walk(self, ranks, |cursor, _| f(cursor.object(self)))
    }

    /// Lists a range that is not empty.
    #[inline]
    fn list_changes(
        &self,
        ranks: Range<Self::Number>,
        mut f: impl FnMut(&Self::Member, Option<Change>),
    ) {
        let ControlFlow::Continue(()) = walk(self, ranks, |cursor, change| {
            cursor.lend(self, |object| f(object, change));
            ControlFlow::<core::convert::Infallible>::Continue(())
        });
    }
}

/// Why an object has no rank.
#[cold]
#[inline(never)]
pub fn fault_in<F: Family>(family: &F, object: &F::Member) -> Error {
    family.check(object).expect_err("an object without a rank has a fault")
}

#[cold]
#[inline(never)]
#[track_caller]
pub fn fail_to_rank<F: Family>(family: &F, object: &F::Member) -> ! {
    fail(fault_in(family, object))
}
