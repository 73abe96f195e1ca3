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

use super::asker::{Asker, Options};
use super::loops::Listing;
use super::marks::{Marker, retained};
use super::play::{OnRanks, Target};
use super::verdict::{DRAW, is_win, loss_in, plies_of};
use crate::base::error::Cause;
use crate::base::invariance::{self, Step};
use crate::base::packed::Packed;
use crate::base::scatter::{drawn, mixed};
use crate::base::threads::ShareTasks;
use crate::search::pairing::{Edge, List, unpaired};
use alloc::{boxed::Box, vec::Vec};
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

/// The sample passes over a longer list of moves or un-moves, so that its memory does not grow with the game.
const LONGEST_SAMPLED: usize = 1 << 14;
/// What a position is taken to have, to size the test of symmetries.
const USUAL_MOVES: usize = 16;
/// Up to so many moves are compared with each other.
const FEW: usize = 8;

/// The tests of one thread, and their working space.
struct Audit<'a> {
    rules: &'a dyn OnRanks,
    table: &'a Packed,
    /// A position with more moves or un-moves is passed over.
    longest: usize,
    asker: Box<dyn Asker + 'a>,
    moves: Vec<Target>,
    exits: Vec<Target>,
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
    let is_small = table.len <= SMALL;
    let audit = || Audit::new(rules, table, if is_small { usize::MAX } else { LONGEST_SAMPLED });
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
            Task::Symmetries => check_symmetries(rules, table.len).map(|()| Evidence::default()),
            Task::Positions(ranks) if is_small => audit().weigh_edges(ranks),
            Task::Positions(indices) => audit().check_sample(indices),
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
    match unpaired(table.len, &|each| audit().list_edges(0..table.len, each))? {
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
    let mut audit = Audit::new(rules, table, usize::MAX);
    let [mut later, mut earlier] = Default::default();

    // A false symmetry also makes un-moves seem wrong, so it is the first suspect.
    check_members(rules, rank)?;
    audit.list_later(rank, &mut later)?;
    for &to in &later {
        check_members(rules, to)?;
    }
    if !rules.has_unmoves() {
        return Ok(());
    }
    audit.check_position(rank, &mut Default::default())?;

    // An un-move from a loss makes a win, and no move need lead back to that loss.
    let win = table.get(rank).filter(|&number| is_win(number));
    let Some(plies) = win.and_then(|win| plies_of(win).checked_sub(1)) else { return Ok(()) };
    let mut losses = (0..table.len).filter(|&to| table.get(to) == Some(loss_in(plies)));
    let leads_here = |&to: &usize| {
        audit.list_earlier(to, &mut earlier);
        earlier.contains(&rank)
    };
    match losses.find(leads_here) {
        Some(to) if !later.contains(&to) => {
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
        let mut targets = Vec::new();
        let member = (rank as usize, symmetry);
        let options = rules.asker().options(member, Listing::Moves, usize::MAX, &mut targets)?;

        // A known verdict is like a move to that verdict which takes no ply.
        if let Options::Known(verdict) = options {
            targets.push(Target::Outside(verdict));
        }
        let cost = (options == Options::Moves).into();
        let step = |(index, target)| Step { target: key_of(target), cost, index };
        targets.into_iter().enumerate().map(step).try_for_each(|step| step.push_to(steps))
    }
}

#[inline]
fn check_symmetries(rules: &dyn OnRanks, positions: usize) -> Result<(), Error> {
    invariance::check_some(&steps_of(rules), positions, rules.symmetries(), USUAL_MOVES)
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

/// Removes the repeats, and leaves the ranks in any order.
#[inline]
fn make_distinct(ranks: &mut Vec<usize>) {
    // Few lists repeat a rank, and comparisons or a small filter show that faster than sorting does.
    if ranks.len() <= FEW
        && (1..ranks.len()).all(|end| ranks[..end].iter().all(|&it| it != ranks[end]))
    {
        return;
    }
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
}

/// Positions outside the index can be told apart only by their verdicts, and nothing else about them matters.
#[inline]
fn check_exits(from: usize, moves: &[Target], exits: &[Target]) -> Result<(), Error> {
    if exits.is_empty() && moves.iter().all(|target| target.inside().is_some()) {
        return Ok(());
    }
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

impl<'a> Audit<'a> {
    #[inline]
    fn new(rules: &'a dyn OnRanks, table: &'a Packed, longest: usize) -> Self {
        Self { rules, table, longest, asker: rules.asker(), moves: Vec::new(), exits: Vec::new() }
    }

    /// Fills `ranks` with the positions that a move leads to, and that could be worked back from. It tests the exits on the
    /// way. A known position has no moves. It gives `false`, and no ranks, if the moves are too many.
    #[inline]
    fn list_later(&mut self, rank: usize, ranks: &mut Vec<usize>) -> Result<bool, Error> {
        let Self { rules, table, longest, asker, moves, exits } = self;
        ranks.clear();
        let mut list = |listing, targets| asker.options((rank, None), listing, *longest, targets);
        if list(Listing::Moves, moves)? == Options::TooMany {
            return Ok(false);
        }
        if rules.has_exits() && list(Listing::Exits, exits)? != Options::TooMany {
            check_exits(rank, moves, exits)?;
        }

        let inside = moves.iter().filter_map(|target| target.inside());
        ranks.extend(inside.filter(|&rank| table.get(rank) != Some(DRAW)));
        Ok(true)
    }

    /// Fills `ranks` with the positions that un-moves lead to, and that are not known. If they are too many it keeps only the first
    /// ones. Returns how many there are.
    #[inline]
    fn list_earlier(&mut self, rank: usize, ranks: &mut Vec<usize>) -> usize {
        let Self { rules, table, longest, asker, .. } = self;
        ranks.clear();
        let mut len = 0;
        if table.get(rank) != Some(DRAW) {
            asker.list_earlier(&[rank], Marker::NONE, &mut |earlier| {
                let open = retained(earlier, |it| table.get(it).is_none() || !rules.is_known(it));
                len += open.len();
                open.iter().take(*longest - ranks.len()).for_each(|&rank| ranks.push(rank));
            });
        }
        len
    }

    #[inline]
    fn weigh_edges(&mut self, ranks: Range<usize>) -> Result<Evidence, Error> {
        let mut weight = 0u64;
        self.list_edges(ranks, &mut |edge| weight = weight.wrapping_add(edge.weight()))?;
        Ok(Evidence { weight, ..Evidence::default() })
    }

    #[inline]
    fn check_sample(&mut self, indices: Range<usize>) -> Result<Evidence, Error> {
        let mut tried = 0;
        let mut lists = Default::default();
        for index in indices {
            tried += self.check_position(drawn(index, &self.table.len), &mut lists)?;
            if tried > SAMPLE_MOVES {
                break;
            }
        }
        Ok(Evidence { tried, ..Evidence::default() })
    }

    #[inline]
    fn list_edges(&mut self, ranks: Range<usize>, each: &mut dyn FnMut(Edge)) -> Result<(), Error> {
        let mut others = Vec::new();
        for rank in ranks {
            self.list_later(rank, &mut others)?;
            make_distinct(&mut others);
            others.iter().for_each(|&to| each(Edge { list: List::Moves, from: rank, to }));

            self.list_earlier(rank, &mut others);
            make_distinct(&mut others);
            others.iter().for_each(|&from| each(Edge { list: List::Backs, from, to: rank }));
        }
        Ok(())
    }

    /// Returns how many moves and un-moves that took. The two lists are working space.
    #[inline]
    fn check_position(
        &mut self,
        rank: usize,
        [neighbours, ways_back]: &mut [Vec<usize>; 2],
    ) -> Result<usize, Error> {
        let mut tried = 0;
        self.list_later(rank, neighbours)?;
        make_distinct(neighbours);
        for &to in &*neighbours {
            let len = self.list_earlier(to, ways_back);
            if len <= self.longest && !ways_back.contains(&rank) {
                return Err(Cause::NoUnmove { from: rank, to }.into());
            }
            tried += len;
        }

        self.list_earlier(rank, neighbours);
        make_distinct(neighbours);
        for &from in &*neighbours {
            let is_whole = self.list_later(from, ways_back)?;
            if is_whole && !ways_back.contains(&rank) {
                return Err(Cause::NoSuchMove { from, to: rank }.into());
            }
            tried += if is_whole { ways_back.len() } else { self.longest };
        }
        Ok(tried)
    }
}
