//! Where a search writes what it finds.

use super::batch::BATCH;
use super::layers::Layers;
use super::marks::MOST_BITS;
use crate::base::error::Cause;
use crate::base::invariance::WHOLE_MOVES;
use crate::base::memory::{has_room_for, try_push};
use crate::base::packed::Packed;
use alloc::vec::Vec;
use permrank_runtime::__solvers::{Arithmetic, check_limit};
use permrank_runtime::Error;

/// Each distance that occurs, ascending, and how many states have it.
pub(super) type Tally = Vec<(u64, u64)>;

/// What a search has found so far.
#[derive(Default)]
pub(super) struct Findings {
    /// `None` if only counts are wanted.
    pub(super) table: Option<Packed>,
    pub(super) tally: Tally,
    /// Every state up to this distance has been found.
    pub(super) depth: Option<u32>,
    pub(super) is_complete: bool,
    /// The greatest cost of a move from any of those states, if it is known. It shows which of them may have moves
    /// that lead further.
    pub(super) greatest_cost: Option<u32>,
}

/// What is kept of a search besides its table.
#[derive(Clone, Default)]
pub(super) struct Notes {
    /// In a partial table, the distance up to which it has every state.
    pub(super) depth: Option<u32>,
    /// Sorted. Only where free moves have given other states the distance 0 too.
    pub(super) starts: Option<Vec<usize>>,
    /// Only in a partial table that is too large to be tested whole, since that test finds it out.
    #[cfg_attr(not(feature = "store"), expect(dead_code))]
    pub(super) greatest_cost: Option<u32>,
}

impl Findings {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn partial_depth(&self) -> Option<u32> {
        self.depth.filter(|_| !self.is_complete)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn reached(&self) -> u64 {
        self.tally.iter().map(|&(_, states)| states).sum()
    }

    /// Whether so many moves on each state that was reached are few enough to be made again, as a test.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn is_small(&self, moves: usize) -> bool {
        self.reached() <= (WHOLE_MOVES / moves.max(1)) as u64
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn notes(&self, starts: &[u128], moves: usize) -> Notes {
        let mut starts: Vec<usize> = starts.iter().map(|&rank| rank as usize).collect();
        starts.sort_unstable();
        starts.dedup();

        let has_other_zeros =
            self.tally.first().is_some_and(|&(_, zeros)| zeros > starts.len() as u64);
        Notes {
            depth: self.partial_depth(),
            starts: has_other_zeros.then_some(starts),
            greatest_cost: self
                .greatest_cost
                .filter(|_| !self.is_complete && !self.is_small(moves)),
        }
    }

    /// The least distance from which a move may lead past the depth.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn edge_distance(&self) -> u64 {
        let past_depth = self.depth.map_or(0, |depth| u64::from(depth) + 1);
        self.greatest_cost.map_or(0, |cost| past_depth.saturating_sub(cost.into()))
    }
}

/// Adds states to the last level of the tally, or as a new level.
#[inline]
pub(super) fn add_to(tally: &mut Tally, distance: u64, states: usize) -> Result<(), Error> {
    debug_assert!(tally.last().is_none_or(|&(last, _)| last <= distance));
    match tally.last_mut() {
        Some((last, count)) if *last == distance => *count += states as u64,
        _ => try_push(tally, (distance, states as u64))
            .ok_or(Cause::TooManyDistances { len: distance + 1 })?,
    }
    Ok(())
}

/// Turns states of the search into those of the table, in place.
pub(super) type Projection<'a> = &'a (dyn Fn(&mut [usize]) -> Result<(), Error> + Sync);

/// Is called between levels, and says whether to go on.
pub(super) type Checkpoint<'a> = &'a mut dyn FnMut(&Findings) -> bool;

pub(super) struct Record<'a> {
    pub(super) findings: &'a mut Findings,
    /// Marks for the table's states, where those are not the levels of the search's own marks.
    pub(super) table_marks: Option<(Layers, Projection<'a>)>,
}

/// All ones stands for a state that was not reached.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn check_distance(distance: u64) -> Result<u32, Error> {
    check_limit("a distance", distance.into(), (u32::MAX - 1).into()).map(|()| distance as u32)
}

/// A count for each distance up to the greatest.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn counts_of(tally: &Tally) -> Result<Vec<u64>, Error> {
    let len = tally.last().map_or(0, |&(greatest, _)| u128::from(greatest) + 1);
    if !has_room_for(8 * len) {
        return Err(Cause::TooManyDistances { len: len as u64 }.into());
    }

    let mut counts = alloc::vec![0; len as usize];
    for &(distance, count) in tally {
        counts[distance as usize] = count;
    }
    Ok(counts)
}

impl Record<'_> {
    /// Takes up to `BATCH` states that have the current distance, if the table has marks of its own.
    #[inline]
    pub(super) fn add(&self, ranks: &[usize]) -> Result<(), Error> {
        let Some((layers, projection)) = &self.table_marks else { return Ok(()) };
        let projected = &mut [0; BATCH][..ranks.len()];
        projected.copy_from_slice(ranks);
        projection(projected)?;
        layers.open_all(projected);
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn share(&mut self, is_shared: bool) {
        if let Some((layers, _)) = &mut self.table_marks {
            layers.marks.is_shared = is_shared;
        }
    }

    /// Makes the next level of `layers` the current one, and writes it down. It must have a state.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn write(
        findings: &mut Findings,
        layers: &mut Layers,
        distance: u32,
    ) -> Result<(), Error> {
        if let Some(table) = &mut findings.table {
            let states = table.len.to_number();
            let too_large =
                |width: usize| Cause::CannotWiden { states, bits: width + MOST_BITS, distance };
            table.widen_for(distance.into()).map_err(too_large)?;
        }

        // First, so that the table never has a level that the tally lacks.
        add_to(&mut findings.tally, distance.into(), 0)?;
        layers.advance(findings.table.as_mut().map(|table| (table, distance)));
        add_to(&mut findings.tally, distance.into(), layers.len)
    }

    /// Ends a level. If the table has marks of its own, it writes down what was added.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn end_level(
        &mut self,
        distance: u32,
        checkpoint: Checkpoint<'_>,
    ) -> Result<(), Error> {
        if let Some((layers, _)) = &mut self.table_marks
            && layers.has_next()
        {
            Self::write(self.findings, layers, distance)?;
        }

        self.findings.depth = Some(distance);
        if checkpoint(self.findings) {
            Ok(())
        } else {
            Err(Cause::Stopped { distance: distance as usize }.into())
        }
    }
}
