//! Testing that un-moves are the reverses of the moves, that exits are the moves that leave the index, and that symmetries
//! turn moves into moves.
//!
//! Moves from a known position are never made, and nothing is worked back from a draw, so un-moves may
//! list those or not.
//!
//! A small game is tested whole, by `pairing` its moves with its un-moves. In a larger one, each position of a sample must
//! be among the un-moves of its moves, and among the moves of its un-moves.
//!
//! These tests come before the solving, and find most faults early. The `proof` finds the rest, and asks here for their causes.

use super::loops::Listing;
use super::marks::Marker;
use super::play::{OnRanks, Options, Target, USUAL_MOVES};
use super::verdict::{DRAW, is_win, loss_in, plies_of};
use crate::base::error::Cause;
use crate::base::invariance::{self, Step};
use crate::base::packed::Packed;
use crate::base::scatter::{drawn, mixed};
use crate::base::threads::ShareTasks;
use crate::search::pairing::{Edge, List, unpaired};
use alloc::{vec, vec::Vec};
use core::convert::Infallible;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// A game of at most so many positions is tested whole.
pub(super) const SMALL: usize = 1 << 17;
/// A larger one is tested until its sample has had so many moves and un-moves, or has so many positions.
const SAMPLE_MOVES: usize = 1 << 19;
pub(super) const SAMPLE: usize = 1 << 13;
/// The positions that one thread takes at a time, in a whole game and in a sample.
const WHOLE_TASK: usize = 1 << 11;
const SAMPLE_TASK: usize = 32;

struct Audit<'a> {
    rules: &'a dyn OnRanks,
    table: &'a Packed,
}

/// One thread's piece of the tests.
enum Task {
    Symmetries,
    /// Ranks, or in a large game the indices of the sample.
    Positions(Range<usize>),
}

/// `table` has what is known before any position is worked back from.
#[inline]
pub(super) fn check(rules: &dyn OnRanks, table: &Packed) -> Result<(), Error> {
    debug_assert!(rules.has_unmoves() || !rules.has_exits(), "exits are tested with the un-moves");
    let audit = Audit { rules, table };
    let is_small = table.len <= SMALL;
    let (len, each) = match (rules.has_unmoves(), is_small) {
        (false, _) => (0, 1),
        (true, true) => (table.len, WHOLE_TASK),
        (true, false) => (SAMPLE, SAMPLE_TASK),
    };

    // Threads may start a few more of the sample than one would. Those are ignored below, and so are their errors.
    let tried = AtomicUsize::new(0);
    let positions =
        (0..len).step_by(each).map(|start| Task::Positions(start..len.min(start + each)));
    let tasks = [Task::Symmetries].into_iter().chain(positions);
    let tasks = tasks.take_while(|_| tried.load(Relaxed) <= SAMPLE_MOVES);
    let Ok(outcomes) = Helpers::when(table.len > WHOLE_TASK).map(tasks, |task| {
        let outcome = match task {
            Task::Symmetries => audit.check_symmetries().map(|()| Evidence::default()),
            Task::Positions(ranks) if is_small => audit.weigh_edges(ranks),
            Task::Positions(indices) => audit.check_sample(indices),
        };
        tried.fetch_add(
            outcome.as_ref().map_or(SAMPLE_MOVES + 1, |evidence| evidence.tried),
            Relaxed,
        );
        Ok::<_, Infallible>(outcome)
    });

    let mut all = Evidence::default();
    for outcome in outcomes {
        let Evidence { tried, weight } = outcome?;
        all.tried += tried;
        all.weight = all.weight.wrapping_add(weight);
        if all.tried > SAMPLE_MOVES {
            break;
        }
    }

    if all.weight == 0 {
        return Ok(());
    }
    match unpaired(table.len, &|each| audit.list_edges(0..table.len, each))? {
        None => Ok(()),
        Some(Edge { list: List::Moves, from, to }) => Err(Cause::NoUnmove { from, to }.into()),
        Some(Edge { list: List::Backs, from, to }) => Err(Cause::NoSuchMove { from, to }.into()),
    }
}

/// Refuses a symmetry that changes the moves of the position with this rank, or what is known of it.
#[cold]
#[inline]
pub(super) fn check_members(rules: &dyn OnRanks, rank: usize) -> Result<(), Error> {
    let mut symmetries = 0..rules.symmetries();
    invariance::check(&steps_of(rules), rank as u128, &mut symmetries, &mut |_, _, _, _| ())
}

/// Looks for the fault that has given the position with this rank a wrong verdict in a finished table.
#[cold]
#[inline]
pub(super) fn check_around(rules: &dyn OnRanks, table: &Packed, rank: usize) -> Result<(), Error> {
    let audit = Audit { rules, table };

    // A false symmetry also makes un-moves seem wrong, so it is the first suspect.
    check_members(rules, rank)?;
    for to in audit.later(rank)? {
        check_members(rules, to)?;
    }
    if !rules.has_unmoves() {
        return Ok(());
    }
    audit.check_position(rank)?;

    // An un-move from a loss makes a win, and no move need lead back to that loss.
    let win = table.get(rank).filter(|&number| is_win(number));
    let Some(plies) = win.and_then(|win| plies_of(win).checked_sub(1)) else { return Ok(()) };
    let mut losses = (0..table.len).filter(|&to| table.get(to) == Some(loss_in(plies)));
    match losses.find(|&to| audit.earlier(to).contains(&rank)) {
        Some(to) if !audit.later(rank)?.contains(&to) => {
            check_members(rules, to)?;
            Err(Cause::NoSuchMove { from: rank, to }.into())
        }
        _ => Ok(()),
    }
}

#[inline]
fn steps_of(
    rules: &dyn OnRanks,
) -> impl Fn(u128, Option<usize>, &mut Vec<Step>) -> Result<(), Error> {
    |rank, symmetry, steps| {
        push_steps(rules.options(rank as usize, symmetry, Listing::Moves)?, steps)
    }
}

#[derive(Default)]
struct Evidence {
    /// The moves and un-moves of a sample.
    tried: usize,
    /// In a small game, that of the edges. It comes to 0 if the moves and the un-moves pair off.
    weight: u64,
}

/// A number that only this target has, since the test of symmetries knows targets only as numbers. No rank reaches 2^64.
#[inline]
fn key_of(target: Target) -> u128 {
    match target {
        Target::Inside(rank) => rank as u128,
        Target::Outside(verdict) => (1 << 64) + u128::from(verdict.number()),
    }
}

/// For the test of symmetries. A known verdict is like a move to that verdict which takes no ply.
#[inline]
fn push_steps(options: Options, steps: &mut Vec<Step>) -> Result<(), Error> {
    let (targets, cost) = match options {
        Options::Known(verdict) => (vec![Target::Outside(verdict)], 0),
        Options::Moves(targets) => (targets, 1),
    };
    for (index, target) in targets.into_iter().enumerate() {
        Step { target: key_of(target), cost, index }.push_to(steps)?;
    }
    Ok(())
}

/// In any order.
#[inline]
fn distinct(mut ranks: Vec<usize>) -> Vec<usize> {
    // Few lists repeat a rank, and a small filter shows that faster than sorting does.
    let mut seen = [0u64; 64];
    let is_seen = |&rank: &usize| {
        let hash = mixed(rank as u64);
        let word = &mut seen[(hash / 64 % 64) as usize];
        let bit = 1 << (hash % 64);
        let was_set = *word & bit != 0;
        *word |= bit;
        was_set
    };

    if ranks.iter().any(is_seen) {
        ranks.sort_unstable();
        ranks.dedup();
    }
    ranks
}

/// Positions outside the index can be told apart only by their verdicts, and nothing else about them matters.
#[inline]
fn check_exits(from: usize, moves: &[Target], exits: &[Target]) -> Result<(), Error> {
    let leaving: Vec<Target> =
        moves.iter().copied().filter(|target| target.inside().is_none()).collect();
    if !is_subset(&leaving, exits) {
        return Err(Cause::NoExit { from }.into());
    }
    if !is_subset(exits, moves) {
        return Err(Cause::NoSuchExit { from }.into());
    }
    Ok(())
}

#[inline]
fn is_subset(some: &[Target], all: &[Target]) -> bool {
    const FEW: usize = 8;
    if some.len() <= FEW {
        return some.iter().all(|target| all.contains(target));
    }
    if some == all {
        return true;
    }

    let mut keys: Vec<u128> = all.iter().map(|&target| key_of(target)).collect();
    keys.sort_unstable();
    some.iter().all(|&target| keys.binary_search(&key_of(target)).is_ok())
}

impl Audit<'_> {
    /// None for a known position.
    #[inline]
    fn targets(&self, rank: usize, listing: Listing) -> Result<Vec<Target>, Error> {
        Ok(match self.rules.options(rank, None, listing)? {
            Options::Known(_) => Vec::new(),
            Options::Moves(targets) => targets,
        })
    }

    /// The positions that a move leads to, and that could be worked back from. It tests the exits on the way.
    #[inline]
    fn later(&self, rank: usize) -> Result<Vec<usize>, Error> {
        let moves = self.targets(rank, Listing::Moves)?;
        if self.rules.has_exits() {
            check_exits(rank, &moves, &self.targets(rank, Listing::Exits)?)?;
        }
        let inside = moves.into_iter().filter_map(Target::inside);
        Ok(inside.filter(|&rank| self.table.get(rank) != Some(DRAW)).collect())
    }

    #[inline]
    fn earlier(&self, rank: usize) -> Vec<usize> {
        let mut ranks = Vec::with_capacity(2 * USUAL_MOVES);
        if self.table.get(rank) != Some(DRAW) {
            self.rules.push_earlier(&[rank], Marker::NONE, &mut ranks);
        }
        ranks.retain(|&rank| self.table.get(rank).is_none() || !self.rules.is_known(rank));
        ranks
    }

    #[inline]
    fn check_symmetries(&self) -> Result<(), Error> {
        let steps = steps_of(self.rules);
        invariance::check_some(&steps, self.table.len, self.rules.symmetries(), USUAL_MOVES)
    }

    #[inline]
    fn weigh_edges(&self, ranks: Range<usize>) -> Result<Evidence, Error> {
        let mut weight = 0u64;
        self.list_edges(ranks, &mut |edge| weight = weight.wrapping_add(edge.weight()))?;
        Ok(Evidence { weight, ..Evidence::default() })
    }

    #[inline]
    fn check_sample(&self, indices: Range<usize>) -> Result<Evidence, Error> {
        let mut tried = 0;
        for index in indices {
            tried += self.check_position(drawn(index, &self.table.len))?;
            if tried > SAMPLE_MOVES {
                break;
            }
        }
        Ok(Evidence { tried, ..Evidence::default() })
    }

    #[inline]
    fn list_edges(&self, ranks: Range<usize>, each: &mut dyn FnMut(Edge)) -> Result<(), Error> {
        for rank in ranks {
            for to in distinct(self.later(rank)?) {
                each(Edge { list: List::Moves, from: rank, to });
            }
            for from in distinct(self.earlier(rank)) {
                each(Edge { list: List::Backs, from, to: rank });
            }
        }
        Ok(())
    }

    /// Returns how many moves and un-moves that took.
    #[inline]
    fn check_position(&self, rank: usize) -> Result<usize, Error> {
        let mut tried = 0;
        for to in distinct(self.later(rank)?) {
            let earlier = self.earlier(to);
            if !earlier.contains(&rank) {
                return Err(Cause::NoUnmove { from: rank, to }.into());
            }
            tried += earlier.len();
        }

        for from in distinct(self.earlier(rank)) {
            let later = self.later(from)?;
            if !later.contains(&rank) {
                return Err(Cause::NoSuchMove { from, to: rank }.into());
            }
            tried += later.len();
        }
        Ok(tried)
    }
}
