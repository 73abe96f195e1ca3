//! The ways in which families get from one object to the next.

use super::Ranker;
use super::change::{Change, Direction};
use super::family::{Family, fail_to_rank};
use super::ranges::{neighbour, shift_rank, wrapped};
use crate::base::int::{Arithmetic, RankInt};
use core::ops::{ControlFlow, Range};

/// A place in a family's order. One cursor only ever moves in one direction.
pub trait Cursor<F: Family>: Clone {
    fn at(family: &F, rank: &F::Number) -> Self;

    /// Moves by one, never past an end.
    fn shift(&mut self, family: &F, direction: Direction) -> Change;

    fn object(&self, family: &F) -> F::Member;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend<O>(&self, family: &F, f: impl FnOnce(&F::Member) -> O) -> O {
        f(&self.object(family))
    }

    /// `Family::step`.
    #[inline]
    #[track_caller]
    fn step(family: &F, object: &mut F::Member, direction: Direction) -> Option<Change> {
        step_by_rank(family, object, direction)
    }
}

/// Unranks each object: for families in which that is as fast as stepping would be.
#[derive(Clone)]
pub struct ByRank<R>(R);

impl<F: Family> Cursor<F> for ByRank<F::Number> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(_: &F, rank: &F::Number) -> Self {
        Self(rank.clone())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, _: &F, direction: Direction) -> Change {
        shift_rank(&mut self.0, direction);
        Change::Other
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object(&self, family: &F) -> F::Member {
        family.object_at(self.0.clone())
    }
}

/// A family that changes an object into its neighbour. `InPlace` is its cursor.
pub trait Steps: Family<Member: Clone> {
    /// What stepping needs besides the object.
    type State: Clone;

    /// Override it if ranking costs more than checking.
    #[inline]
    fn accepts(&self, object: &Self::Member) -> bool {
        self.rank_if_valid(object).is_some()
    }

    /// Readies a valid object for `advance`.
    fn start(&self, object: &mut Self::Member) -> Self::State;

    /// At an end it returns `None`, and the object and the state are spent.
    fn advance(
        &self,
        state: &mut Self::State,
        object: &mut Self::Member,
        direction: Direction,
    ) -> Option<Change>;
}

#[derive(Clone)]
pub struct InPlace<F: Steps> {
    object: F::Member,
    state: F::State,
}

impl<F: Steps> Cursor<F> for InPlace<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(family: &F, rank: &F::Number) -> Self {
        let mut object = family.object_at(rank.clone());
        Self { state: family.start(&mut object), object }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, family: &F, direction: Direction) -> Change {
        family.advance(&mut self.state, &mut self.object, direction).unwrap_or(Change::Other)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object(&self, _: &F) -> F::Member {
        self.object.clone()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend<O>(&self, _: &F, f: impl FnOnce(&F::Member) -> O) -> O {
        f(&self.object)
    }

    #[inline]
    #[track_caller]
    fn step(family: &F, object: &mut F::Member, direction: Direction) -> Option<Change> {
        if !family.accepts(object) {
            fail_to_rank(family, object);
        }
        let change = family.advance(&mut family.start(object), object, direction);
        if change.is_none() {
            *object = family.object_at(wrapped(&family.member_count(), direction));
        }
        change
    }
}

#[inline]
#[track_caller]
pub(crate) fn step_by_rank<F: Family>(
    family: &F,
    object: &mut F::Member,
    direction: Direction,
) -> Option<Change> {
    let (rank, inside) = neighbour(family.rank(object), family.member_count(), direction);
    *object = family.object_at(rank);
    inside.then_some(Change::Other)
}

/// Moves a cursor over `ranks`. `f` also gets what the move changed, or `None` at the start.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn walk<F: Family, B>(
    family: &F,
    ranks: Range<F::Number>,
    mut f: impl FnMut(&F::Cursor, Option<Change>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let Range { start: mut rank, end } = ranks;
    if rank < end {
        let mut cursor = F::Cursor::at(family, &rank);
        let mut change = None;
        loop {
            f(&cursor, change)?;
            rank.increment();
            if rank == end {
                break;
            }
            change = Some(cursor.shift(family, Direction::Forward));
        }
    }
    ControlFlow::Continue(())
}

/// Lists a range that is not empty, from its first `object`, with a step that reports its change.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list_steps<R: RankInt, O>(
    ranks: Range<R>,
    mut object: O,
    mut step: impl FnMut(&mut O) -> Option<Change>,
    mut f: impl FnMut(&O, Option<Change>),
) {
    let mut rank = ranks.start;
    let mut change = None;
    loop {
        f(&object, change);
        rank.increment();
        if rank == ranks.end {
            return;
        }
        change = step(&mut object);
    }
}

/// `list_changes` by way of `list`, for an order that promises no small change.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list_other_changes<F: Family>(
    family: &F,
    ranks: Range<F::Number>,
    mut f: impl FnMut(&F::Member, Option<Change>),
) {
    let mut change = None;
    family.for_each_in(ranks, |object| f(object, change.replace(Change::Other)));
}
