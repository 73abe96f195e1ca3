//! Where a search writes what it finds.

use super::batch::BATCH;
use super::layers::Layers;
use super::marks::MOST_BITS;
use super::moves::Moves;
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
    /// Only in a partial table that is not small. A small one is always proved, and the proof finds it out.
    #[cfg_attr(not(feature = "store"), expect(dead_code))]
    pub(super) greatest_cost: Option<u32>,
    /// Stands for the moves that made the table, where they have a digest.
    #[cfg(feature = "store")]
    pub(super) moves: Option<super::store::digest::Digest>,
}

impl Findings {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn partial_depth(&self) -> Option<u32> {
        self.depth.filter(|_| !self.is_complete)
    }

    /// Forgets all that was found, and keeps the table's memory.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn clear(&mut self) {
        *self = Self { table: self.table.take(), ..Self::default() };
        if let Some(table) = &mut self.table {
            table.bytes.fill(u8::MAX);
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn reached(&self) -> u64 {
        self.tally.iter().map(|&(_, states)| states).sum()
    }

    /// Gives the distance at which the search may have made no move, so that moves need not be valid there.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn unexpanded_distance(&self, moves: &dyn Moves) -> Option<u64> {
        // A search to a depth is complete without expanding its last level, if it has reached every state.
        let is_full = self.table.as_ref().is_some_and(|table| self.reached() == table.len as u64);
        let deepest = self.tally.last().map(|&(distance, _)| distance).filter(|_| is_full);
        self.partial_depth().map(u64::from).or(deepest).filter(|_| !moves.have_costs())
    }

    /// Counts the states whose moves are known to be valid.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn expanded(&self, moves: &dyn Moves) -> u64 {
        let unexpanded = self.unexpanded_distance(moves);
        let levels = self.tally.iter().filter(|&&(distance, _)| Some(distance) != unexpanded);
        levels.map(|&(_, states)| states).sum()
    }

    /// Whether the search made so few moves that even an unchecked one makes them all again, as a test.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn is_small(&self, moves: &dyn Moves) -> bool {
        self.expanded(moves) <= (WHOLE_MOVES / moves.count().max(1)) as u64
    }

    /// Gives all the notes but the digest of the moves.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn notes(&self, starts: &[u128], moves: &dyn Moves) -> Notes {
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
            #[cfg(feature = "store")]
            moves: None,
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

/// Turns states of the search into those of the table, in place. It may drop some, and returns how many are left.
pub(super) type Projection<'a> = &'a (dyn Fn(&mut [usize]) -> Result<usize, Error> + Sync);

/// What a search does with the states that it finds.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// It counts them, and gives them their distances if the findings have a table.
    Own,
    /// It does that for the states that they are projected to.
    Coarser(Projection<'a>),
    /// It counts them, and compares their distances with those in a stored table.
    #[cfg(feature = "store")]
    Proving(&'a Packed),
}

impl<'a> Purpose<'a> {
    #[inline]
    pub(super) fn projection(self) -> Option<Projection<'a>> {
        if let Self::Coarser(projection) = self { Some(projection) } else { None }
    }

    #[inline]
    pub(super) fn expected(self) -> Option<&'a Packed> {
        match self {
            #[cfg(feature = "store")]
            Self::Proving(table) => Some(table),
            _ => None,
        }
    }
}

/// Is called between levels, and says whether to go on.
pub(super) type Checkpoint<'a> = &'a mut dyn FnMut(&Findings) -> bool;

pub(super) struct Record<'a> {
    pub(super) findings: &'a mut Findings,
    /// Marks for the table's states, where those are not the levels of the search's own marks.
    pub(super) table_marks: Option<(Layers, Projection<'a>)>,
    /// A stored table, which must have the distance of each state that is found.
    pub(super) expected: Option<&'a Packed>,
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
    /// Whether `add` has any use for the states of a level.
    #[inline]
    pub(super) fn takes_states(&self) -> bool {
        self.table_marks.is_some() || self.expected.is_some()
    }

    /// Takes up to `BATCH` states that have the current distance.
    #[inline]
    pub(super) fn add(&self, ranks: &[usize], distance: u32) -> Result<(), Error> {
        let Some((layers, projection)) = &self.table_marks else {
            return self.compare(ranks, distance);
        };

        let projected = &mut [0; BATCH][..ranks.len()];
        projected.copy_from_slice(ranks);
        let len = projection(projected)?;
        layers.open_all(&projected[..len]);
        self.compare(&projected[..len], distance)
    }

    /// Refuses a stored table in which one of these states has another distance.
    #[inline]
    fn compare(&self, ranks: &[usize], distance: u32) -> Result<(), Error> {
        let Some(table) = self.expected else { return Ok(()) };
        match ranks.iter().find(|&&rank| table.get(rank) != Some(distance.into())) {
            Some(&rank) => Err(Cause::OtherMoves { rank }.into()),
            None => Ok(()),
        }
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
