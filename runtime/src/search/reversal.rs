//! Testing the claim that moves are reversible, on a sample that is the same on every run.

use super::marks::{Marks, Side, WORD, for_each_rank};
use super::moves::{Moves, Single};
use crate::base::error::{Cause, Error};
use crate::base::scatter::scattered;
use alloc::vec::Vec;

/// Moves that may be tried before any work has earned them. Tiny searches are tested whole.
const FIRST_ALLOWANCE: usize = 200_000;
/// A move that is tried alone costs several in a block, so this keeps the test to a few percent.
const MOVES_PER_TRIAL: usize = 512;

pub(super) struct Sampler {
    allowance: usize,
}

impl Sampler {
    pub(super) const NEW: Self = Self { allowance: FIRST_ALLOWANCE };

    /// How many of a level's states to test. Half of the allowance is kept for later levels.
    pub(super) fn size(&mut self, states: usize, moves: usize) -> usize {
        self.allowance =
            self.allowance.saturating_add(states.saturating_mul(moves) / MOVES_PER_TRIAL);
        let cost = moves.saturating_mul(moves).max(1);
        let size = (self.allowance / 2 / cost).max(usize::from(self.allowance > 0)).min(states);
        self.allowance = self.allowance.saturating_sub(size.saturating_mul(cost));
        size
    }
}

/// Up to `size` of the `len` states of one side, from all over the marks.
pub(super) fn spread_over(marks: &Marks, side: Side, size: usize, len: usize) -> Vec<usize> {
    if size == len {
        let mut ranks = Vec::new();
        (0..marks.pairs.len())
            .for_each(|word| for_each_rank(word, marks.bits(word, side), |rank| ranks.push(rank)));
        return ranks;
    }
    let place = |index: usize| {
        if index < size { scattered(index, size, &marks.states) } else { marks.states }
    };
    let first_from = |index: usize| {
        let (start, end) = (place(index), place(index + 1));
        let bits =
            |word: usize| marks.bits(word, side) & usize::MAX << start.saturating_sub(word * WORD);
        let word = (start / WORD..end.div_ceil(WORD)).find(|&word| bits(word) != 0)?;
        Some(word * WORD + bits(word).trailing_zeros() as usize)
    };
    (0..size).filter_map(first_from).collect()
}

/// Refuses a move from one of these states that no move undoes.
pub(super) fn check(moves: &dyn Moves, count: usize, ranks: &[usize]) -> Result<(), Error> {
    let mut single = Single::new(moves);
    for &from in ranks {
        for index in 0..count {
            if let Some((_, to)) = single.find(from, index..index + 1, |_| true)?
                && single.find(to, 0..count, |rank| rank == from)?.is_none()
            {
                return Err(Cause::NoWayBack { index, from, to }.into());
            }
        }
    }
    Ok(())
}
