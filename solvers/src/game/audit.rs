//! Testing that un-moves are the reverses of the moves, and that symmetries turn moves into moves.
//!
//! Moves from a known position are never made, and nothing is worked back from a draw, so un-moves may
//! list those or not.

use super::rules::{OUTSIDE, OnRanks};
use super::verdict::DRAW;
use crate::base::error::Cause;
use crate::base::invariance::{self, Step};
use crate::base::packed::Packed;
use crate::base::scatter::drawn;
use crate::search::pairing::{Edge, List, unpaired};
use alloc::vec::Vec;
use permrank_runtime::Error;

/// A game of at most so many positions is tested whole.
const SMALL: usize = 1 << 17;
/// A larger one is tested until its sample has had so many moves and un-moves, or has so many positions.
const SAMPLE_MOVES: usize = 1 << 19;
const SAMPLE: usize = 1 << 13;
/// What a position is taken to have, to size the test of symmetries.
const USUAL_MOVES: usize = 16;

struct Audit<'a> {
    rules: &'a dyn OnRanks,
    table: &'a Packed,
}

/// `table` has what is known before any position is worked back from.
#[inline]
pub(super) fn check(rules: &dyn OnRanks, table: &Packed) -> Result<(), Error> {
    let steps = |rank, symmetry, steps: &mut Vec<Step>| rules.steps(rank, symmetry, steps);
    invariance::check_some(
        &steps,
        table.len,
        (rules.symmetries(), USUAL_MOVES),
        &mut |_, _, _, _| (),
    )?;
    let audit = Audit { rules, table };
    if !rules.has_unmoves() {
        return Ok(());
    } else if table.len <= SMALL {
        return match unpaired(table.len, &|each| audit.list_edges(each))? {
            None => Ok(()),
            Some(Edge { list: List::Moves, from, to }) => Err(Cause::NoUnmove { from, to }.into()),
            Some(Edge { list: List::Backs, from, to }) => {
                Err(Cause::NoSuchMove { from, to }.into())
            }
        };
    }
    let mut tried = 0;
    for index in 0..SAMPLE {
        tried += audit.check_position(drawn(index, &table.len))?;
        if tried > SAMPLE_MOVES {
            break;
        }
    }
    Ok(())
}

#[inline]
fn distinct(mut ranks: Vec<usize>) -> Vec<usize> {
    ranks.sort_unstable();
    ranks.dedup();
    ranks
}

impl Audit<'_> {
    #[inline]
    fn later(&self, rank: usize) -> Result<Vec<usize>, Error> {
        let mut steps = Vec::new();
        self.rules.steps(rank as u128, None, &mut steps)?;
        let inside =
            steps.iter().filter(|step| step.target < OUTSIDE).map(|step| step.target as usize);
        Ok(distinct(inside.filter(|&rank| self.table.get(rank) != Some(DRAW)).collect()))
    }

    #[inline]
    fn earlier(&self, rank: usize) -> Vec<usize> {
        let mut ranks = Vec::new();
        if self.table.get(rank) != Some(DRAW) {
            self.rules.push_earlier(&[rank], &mut ranks);
        }
        ranks.retain(|&rank| self.table.get(rank).is_none() || !self.rules.is_known(rank));
        distinct(ranks)
    }

    #[inline]
    fn list_edges(&self, each: &mut dyn FnMut(Edge)) -> Result<(), Error> {
        for rank in 0..self.table.len {
            for to in self.later(rank)? {
                each(Edge { list: List::Moves, from: rank, to });
            }
            for from in self.earlier(rank) {
                each(Edge { list: List::Backs, from, to: rank });
            }
        }
        Ok(())
    }

    /// Returns how many moves and un-moves that took.
    #[inline]
    fn check_position(&self, rank: usize) -> Result<usize, Error> {
        let mut tried = 0;
        for to in self.later(rank)? {
            let earlier = self.earlier(to);
            earlier.binary_search(&rank).map_err(|_| Cause::NoUnmove { from: rank, to })?;
            tried += earlier.len();
        }
        for from in self.earlier(rank) {
            let later = self.later(from)?;
            later.binary_search(&rank).map_err(|_| Cause::NoSuchMove { from, to: rank })?;
            tried += later.len();
        }
        Ok(tried)
    }
}
