//! Whether every move can be undone.
//!
//! A *chain* is a table that makes the search's own move, with the tables that it drives in turn. Without driving tables,
//! each table is a chain. Chains move independently, so they are the parts of a `Claim`. For each move, three tests are
//! made until one decides:
//!
//! 1. One pass over the tables tries a likely way back.
//! 2. The claim is decided for the first table of each chain. A way back serves there only if it undoes the driven move
//!    on every rank of the driven table. That shows most moves to be reversible, but never shows one not to be.
//! 3. The claim is decided for the ranks of whole chains, or for some of them if they are too many.

use super::claim::{Claim, matched};
use crate::base::error::Cause;
use crate::base::scatter::{drawn, fingerprint};
use crate::base::threads::ShareTasks;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{after_digits, any_drives, count_of, split};
use alloc::{vec, vec::Vec};
use core::cell::{Cell, RefCell};
use core::convert::Infallible;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::collections::HashMap;

/// Trying each of this many moves as the way back of each other is quick.
const FEW_MOVES: usize = 64;
/// A likely way back is one that serves on this many ranks of each chain.
const SAMPLED_RANKS: usize = 8;
/// The third test tries about this many ways back for one move, in a chain of several tables.
const TRIES_ON_CHAINS: usize = 1 << 20;
/// One thread checks at least this many entries at a time.
const TASK: usize = 1 << 16;

/// Refuses a move that, on some state, no move undoes. It gives `false` if finding out would take far longer than
/// reading the tables, as it can where many moves are each undone by several in turn.
#[inline]
pub(crate) fn require_reversible(tables: &[MoveTable]) -> Result<bool, Error> {
    const TRIES_PER_ENTRY: u64 = 256;
    const FREE_TRIES: u64 = 1 << 24;

    if count_of(tables) == 0 {
        return Ok(true);
    }
    let chains: Vec<&[MoveTable]> = tables.split_inclusive(|it| it.driving.is_none()).collect();
    let undoers: Vec<_> = chains.iter().map(|chain| RefCell::new(Undoer::new(chain))).collect();
    let backs = likely_backs(&chains, &undoers);
    let doubtful = doubtful_moves(&chains, &backs);

    let lens: Vec<usize> = chains.iter().map(|chain| chain[0].count).collect();
    let moves = tables[0].moves;
    let entries: u64 = lens.iter().map(|&len| (len * moves) as u64).sum();
    let tries = Cell::new(0);
    let mut is_shown = true;
    for index in (0..moves).filter(|index| doubtful.get(*index) != Some(&false)) {
        if tries.get() > FREE_TRIES + TRIES_PER_ENTRY * entries {
            return Ok(false);
        }

        let claim = Claim {
            lens: &lens,
            options: moves,
            likely: None,
            applies: &|part, rank| chains[part][0].entry(rank, index).is_some(),
            serves: &|part, rank, back| {
                tries.update(|tries| tries + 1);
                undoers[part].borrow_mut().undoes(0, rank, index, back)
            },
        };
        let Some((firsts, part)) = claim.counterexample() else { continue };
        if !any_drives(tables) {
            return Err(no_way_back(&chains, &firsts, part, index));
        }
        is_shown &= require_undone_in_chains(&chains, &firsts, index)?;
        tries.update(|tries| tries + TRIES_ON_CHAINS as u64);
    }
    Ok(is_shown)
}

/// Makes the error for the state in which each chain has one of these ranks. No way back is left after the chain `part`.
#[cold]
#[inline]
fn no_way_back(chains: &[&[MoveTable]], ranks: &[usize], part: usize, index: usize) -> Error {
    let push =
        |state, (chain, &rank): (&&[MoveTable], &usize)| state * count_of(chain) + rank as u128;
    let state: u128 = chains.iter().zip(ranks).fold(0, push);
    let table = chains[..part].iter().map(|chain| chain.len()).sum();
    let rank = (ranks[part] as u128 / count_of(&chains[part][1..])) as usize;
    Cause::TableNoWayBack { table, index, rank, state: state.into() }.into()
}

/// Tests ways back in one chain, and remembers what it has found out about the driven tables.
struct Undoer<'t> {
    chain: &'t [MoveTable],
    /// By the number of a table in the chain, a move and a way back: whether that serves on every rank.
    known: HashMap<[usize; 3], bool>,
    /// For each move of the second table, the way back that last served. It is quicker to look up than `known`.
    recent: Vec<usize>,
}

impl<'t> Undoer<'t> {
    #[inline]
    fn new(chain: &'t [MoveTable]) -> Self {
        let driven = chain[0].driving.as_ref().map_or(0, |driving| driving.greatest + 1);
        Self { chain, known: HashMap::new(), recent: vec![usize::MAX; driven] }
    }

    /// Whether `back` undoes the move `index` on a rank of one table, whatever the ranks of the tables that it drives. That
    /// counts as true if the move does not apply.
    #[inline(always)]
    fn undoes(&mut self, table: usize, rank: usize, index: usize, back: usize) -> bool {
        let own = &self.chain[table];
        let Some(next) = own.entry(rank, index) else { return true };
        if own.entry(next, back) != Some(rank) {
            return false;
        }

        let Some((there, back)) = own.driven_entry(rank, index).zip(own.driven_entry(next, back))
        else {
            return true;
        };
        table == 0 && self.recent[there] == back || self.undoes_everywhere(table + 1, there, back)
    }

    #[inline]
    fn undoes_everywhere(&mut self, table: usize, index: usize, back: usize) -> bool {
        let key = [table, index, back];
        let serves = self.known.get(&key).copied().unwrap_or_else(|| {
            let ranks = 0..self.chain[table].count;
            let serves = ranks.into_iter().all(|rank| self.undoes(table, rank, index, back));
            self.known.insert(key, serves);
            serves
        });
        if serves && table == 1 {
            self.recent[index] = back;
        }
        serves
    }
}

/// Gives a move that seems to undo each move, where there is one. The list is empty if there is no memory for it.
#[inline]
fn likely_backs(chains: &[&[MoveTable]], undoers: &[RefCell<Undoer<'_>>]) -> Vec<Option<usize>> {
    let moves = chains[0][0].moves;
    if moves <= FEW_MOVES {
        let serves = |index: usize, back: usize| {
            chains.iter().zip(undoers).all(|(chain, undoer)| {
                let mut sample = (0..SAMPLED_RANKS).map(|draw| drawn(draw, &chain[0].count));
                sample.all(|rank| undoer.borrow_mut().undoes(0, rank, index, back))
            })
        };
        return (0..moves).map(|index| (0..moves).find(|&back| serves(index, back))).collect();
    }

    // The edges of a way back are those of the move, turned round.
    let print = |index: usize, is_turned: bool| {
        let mut sum = 0u64;
        for (part, chain) in chains.iter().enumerate() {
            for from in 0..chain[0].count {
                let Some(to) = chain[0].entry(from, index) else { continue };
                let edge = if is_turned { [part, to, from] } else { [part, from, to] };
                sum = sum.wrapping_add(fingerprint(edge.into_iter().map(|number| number as u64)));
            }
        }
        sum
    };
    matched(moves, &|index| print(index, true), &|back| print(back, false))
}

/// Makes the first test. It says for each of the moves that `backs` has whether that test has failed.
#[inline]
fn doubtful_moves(chains: &[&[MoveTable]], backs: &[Option<usize>]) -> Vec<bool> {
    let moves = backs.len();
    // With no other chain to agree with, each rank may have a way back of its own.
    let options = if chains.len() == 1 && moves <= FEW_MOVES { moves } else { 0 };

    let mut doubtful = vec![false; moves];
    for chain in chains.iter().filter(|_| moves > 0) {
        let count = chain[0].count;
        let helpers = Helpers::when(count * moves > TASK);
        let each = count.div_ceil(4 * helpers.threads()).max(TASK.div_ceil(moves));
        let Ok(found) = helpers.map((0..count).step_by(each), |first| {
            let mut undoer = Undoer::new(chain);
            let mut doubtful = doubtful.clone();
            for rank in first..count.min(first + each) {
                for (index, (is_doubtful, likely)) in doubtful.iter_mut().zip(backs).enumerate() {
                    let mut serves = |back: usize| undoer.undoes(0, rank, index, back);
                    *is_doubtful = *is_doubtful
                        || !likely.is_some_and(&mut serves) && !(0..options).any(serves);
                }
            }
            Ok::<_, Infallible>(doubtful)
        });
        doubtful = (0..moves).map(|index| found.iter().any(|task| task[index])).collect();
    }
    doubtful
}

/// Makes the third test on one move, and says whether it has covered every state. It starts where the first table of each
/// chain has the rank in `firsts`, since the second test has failed there.
#[cold]
#[inline]
fn require_undone_in_chains(
    chains: &[&[MoveTable]],
    firsts: &[usize],
    index: usize,
) -> Result<bool, Error> {
    let moves = chains[0][0].moves;
    let Some(counts) = chains
        .iter()
        .map(|chain| usize::try_from(count_of(chain)).ok())
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(false);
    };

    let tested = |(chain, &count): (&&[MoveTable], &usize)| {
        if chain.len() == 1 { count } else { count.min(TRIES_ON_CHAINS.div_ceil(moves)) }
    };
    let lens: Vec<usize> = chains.iter().zip(&counts).map(tested).collect();
    let rank_at = |part: usize, offset: usize| {
        let first = firsts[part] as u128 * count_of(&chains[part][1..]);
        ((first + offset as u128) % counts[part] as u128) as usize
    };
    let after = |part: usize, rank: usize, index: usize| {
        let mut digits = vec![0; chains[part].len()];
        split(chains[part], rank as u128, &mut digits);
        after_digits(chains[part], &digits, index, index).map(|next| next as usize)
    };

    let claim = Claim {
        lens: &lens,
        options: moves,
        likely: None,
        applies: &|part, offset| after(part, rank_at(part, offset), index).is_some(),
        serves: &|part, offset, back| {
            let rank = rank_at(part, offset);
            after(part, rank, index).and_then(|next| after(part, next, back)) == Some(rank)
        },
    };
    let Some((offsets, part)) = claim.counterexample() else { return Ok(lens == counts) };
    let ranks: Vec<usize> =
        (0..).zip(offsets).map(|(part, offset)| rank_at(part, offset)).collect();
    Err(no_way_back(chains, &ranks, part, index))
}
