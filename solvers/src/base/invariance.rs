//! Testing that the symmetries of a ranker's classes turn moves into moves.
//!
//! Work on classes makes moves on one member of each. That is right only if every member's moves
//! lead to the same classes.

use crate::base::error::Cause;
use crate::base::limits::check_members_listed;
use crate::base::lost_field::require_no_lost_field;
use crate::base::memory::try_push;
use crate::base::scatter::drawn;
use crate::base::turning::Turns;
use alloc::vec::Vec;
use core::ops::Range;
use permrank_runtime::{Error, Ranker};

/// A claim about moves is tested whole if that takes at most so many of them.
pub(crate) const WHOLE_MOVES: usize = 1 << 22;
/// A sample tries at most so many symmetries on each object, and so has more objects.
pub(crate) const SAMPLED_SYMMETRIES: usize = 8;
/// A whole test takes this many symmetries at a time, and may report its progress between them.
const SYMMETRIES_AT_A_TIME: usize = 64;

/// Where a move leads.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) target: u128,
    pub(crate) cost: u32,
    pub(crate) index: usize,
}

impl Step {
    #[inline]
    pub(crate) fn push_to(self, steps: &mut Vec<Self>) -> Result<(), Error> {
        try_push(steps, self).ok_or_else(|| Cause::TooManySteps { index: self.index }.into())
    }
}

/// Lists the steps from the object with a rank, or from its image under a symmetry.
pub(crate) type Steps<'a> = &'a dyn Fn(u128, Option<usize>, &mut Vec<Step>) -> Result<(), Error>;

/// Takes a rank, a symmetry, the steps from that object to one class, and the steps from its image to the same class.
pub(crate) type Matches<'a> = &'a mut dyn FnMut(u128, usize, &[Step], &[Step]);

/// Refuses a ranker with objects that a whole test could not make: unranking loses a field, or the members are too many.
pub(crate) fn require_testable(ranker: &impl Ranker) -> Result<(), Error> {
    require_no_lost_field(ranker)?;
    check_members_listed(ranker.symmetry_count())
}

/// Cuts all the symmetries into the runs that a whole test takes at a time.
#[inline]
pub(crate) fn runs_of_symmetries(all: usize) -> impl Iterator<Item = Range<usize>> {
    (0..all)
        .step_by(SYMMETRIES_AT_A_TIME)
        .map(move |first| first..all.min(first + SYMMETRIES_AT_A_TIME))
}

/// Gives the symmetries that a sample tries on the object with this rank: all if they are few, and else some from all over.
#[inline]
pub(crate) fn sampled_symmetries(rank: u128, symmetries: usize) -> impl Iterator<Item = usize> {
    let tried = symmetries.min(SAMPLED_SYMMETRIES);
    let first = if tried < symmetries { drawn(rank as usize >> 1, &symmetries) } else { 0 };
    (0..tried).map(move |turn| (first + turn * symmetries / tried) % symmetries)
}

/// Tries each of `symmetries` on the object with this rank.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn check(
    steps: Steps<'_>,
    rank: u128,
    symmetries: &mut dyn Iterator<Item = usize>,
    matches: Matches<'_>,
) -> Result<(), Error> {
    let list_sorted = |symmetry: Option<usize>, list: &mut Vec<Step>| {
        list.clear();
        steps(rank, symmetry, list)?;
        list.sort_unstable_by_key(|step| (step.target, step.cost, step.index));
        Ok::<_, Error>(())
    };
    let mut own = Vec::new();
    let mut turned = Vec::new();
    list_sorted(None, &mut own)?;

    for symmetry in symmetries {
        list_sorted(Some(symmetry), &mut turned)?;
        if let Some(step) = unmatched(&own, &turned).or_else(|| unmatched(&turned, &own)) {
            return Err(Cause::BreaksMove { symmetry, index: step.index, rank: rank.into() }.into());
        }
        for (own, turned) in by_target(&own).zip(by_target(&turned)) {
            matches(rank, symmetry, own, turned);
        }
    }
    Ok(())
}

#[cfg_attr(debug_assertions, inline)]
fn by_target(steps: &[Step]) -> impl Iterator<Item = &[Step]> {
    steps.chunk_by(|a, b| a.target == b.target)
}

/// The cheapest step to a target that `others` do not reach, or reach at another least cost. Both are sorted.
#[cfg_attr(debug_assertions, inline)]
fn unmatched(steps: &[Step], others: &[Step]) -> Option<Step> {
    by_target(steps).map(|steps| steps[0]).find(|step| {
        let cheapest = others.get(others.partition_point(|other| other.target < step.target));
        cheapest.is_none_or(|other| (other.target, other.cost) != (step.target, step.cost))
    })
}

/// Tries all of `count` ranks in a small space, and else a sample.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn check_some(
    steps: Steps<'_>,
    count: usize,
    symmetries: usize,
    moves: usize,
) -> Result<(), Error> {
    if symmetries == 0 {
        return Ok(());
    }

    let matches: Matches<'_> = &mut |_, _, _, _| ();
    let tries = WHOLE_MOVES / moves.max(1);
    if count.saturating_mul(symmetries) <= tries {
        return (0..count)
            .try_for_each(|rank| check(steps, rank as u128, &mut (0..symmetries), matches));
    }

    let tried = symmetries.min(SAMPLED_SYMMETRIES);
    (0..(tries / 16 / tried).max(1)).try_for_each(|index| {
        let rank = drawn(index, &count) as u128;
        check(steps, rank, &mut sampled_symmetries(rank, symmetries), matches)
    })
}
