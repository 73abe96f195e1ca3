//! Whether every move can be undone.
//!
//! A *chain* is a table that makes the search's own move, with the tables that it drives in turn. Without driving tables,
//! each table is a chain. Chains move independently, so they are the parts of a `Claim`. For each move, three tests are
//! made until one decides:
//!
//! 1. Some move has the same edges, turned round. Sums of hashes show that in one pass over the tables, as in `pairing`.
//! 2. The claim is decided for the first table of each chain. A way back serves there only if the move that it drives
//!    passes the first test. So with driving tables, a counterexample shows nothing yet.
//! 3. The claim is decided for the ranks of whole chains, or for some of them if they are too many.

use super::claim::{Claim, matched};
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use crate::base::scatter::mixed;
use crate::base::threads::ShareTasks;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{after_digits, any_drives, count_of, split};
use alloc::{vec, vec::Vec};
use core::cell::Cell;
use core::convert::Infallible;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// The third test tries about this many ways back for one move, in a chain of several tables.
const TRIES_ON_CHAINS: usize = 1 << 20;
/// Fewer entries than this do not pay for a thread.
const WORTH_A_THREAD: usize = 1 << 17;

/// Sums of the hashes of a move's edges. The hash of an edge includes the sum of the move that it drives.
#[derive(Clone, Copy, Default)]
struct Sums {
    forward: u64,
    /// The edges are turned round for this one.
    backward: u64,
}

impl Sums {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        self.forward = self.forward.wrapping_add(other.forward);
        self.backward = self.backward.wrapping_add(other.backward);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn total(all: impl Iterator<Item = Self>) -> Self {
        let mut total = Self::default();
        all.for_each(|sums| total.add(sums));
        total
    }
}

struct Chain<'t> {
    tables: &'t [MoveTable],
    /// The sums for each move of the first table.
    own: Vec<Sums>,
    /// The sums for each move of the second table, if there is one.
    driven: Vec<Sums>,
}

impl<'t> Chain<'t> {
    /// Hashes with different salts do not cancel.
    #[cfg_attr(debug_assertions, inline)]
    fn new(tables: &'t [MoveTable], salt: u64) -> Self {
        let mut chain = Self { tables, own: Vec::new(), driven: Vec::new() };
        for table in tables.iter().rev() {
            chain.driven = chain.own;
            chain.own = sums_of(table, &chain.driven, salt);
        }
        chain
    }

    /// Whether `back` undoes the move `index` on a rank of the first table, whatever the ranks of the others are.
    #[cfg_attr(debug_assertions, inline)]
    fn undoes(&self, rank: usize, index: usize, back: usize) -> bool {
        let first = &self.tables[0];
        let Some(next) = first.entry(rank, index) else { return false };
        let mut driven =
            first.driven_entry(rank, index).zip(first.driven_entry(next, back)).into_iter();
        first.entry(next, back) == Some(rank)
            && driven.all(|(there, back)| self.driven[there].backward == self.driven[back].forward)
    }
}

/// Gives the sums for each move of a table, from those of the table that it drives.
#[cfg_attr(debug_assertions, inline)]
fn sums_of(table: &MoveTable, driven: &[Sums], salt: u64) -> Vec<Sums> {
    let &MoveTable { count, moves, .. } = table;
    let helpers = Helpers::when(count * moves >= WORTH_A_THREAD);
    let each = count.div_ceil(helpers.threads());
    let Ok(of_tasks) = helpers.map((0..count).step_by(each), |first| {
        let mut sums = vec![Sums::default(); moves];
        for from in first..count.min(first + each) {
            for (index, sums) in sums.iter_mut().enumerate() {
                let Some(to) = table.entry(from, index) else { continue };
                let next =
                    table.driven_entry(from, index).map_or_else(Sums::default, |it| driven[it]);
                let hash = |from: usize, to: usize, next: u64| {
                    let edge = (from as u64).wrapping_mul(count as u64).wrapping_add(to as u64);
                    mixed(edge.wrapping_add(next ^ salt))
                };
                sums.add(Sums {
                    forward: hash(from, to, next.forward),
                    backward: hash(to, from, next.backward),
                });
            }
        }
        Ok::<_, Infallible>(sums)
    });
    (0..moves).map(|index| Sums::total(of_tasks.iter().map(|sums| sums[index]))).collect()
}

/// Refuses a move that, on some state, no move undoes. It gives `false` if finding out would take too much memory, or far
/// longer than reading the tables, as it can where many moves are each undone by several in turn.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_reversible(tables: &[MoveTable]) -> Result<bool, Error> {
    const TRIES_PER_ENTRY: u64 = 256;
    const FREE_TRIES: u64 = 1 << 24;
    const BYTES_PER_MOVE: u128 = 128;

    if count_of(tables) == 0 {
        return Ok(true);
    }
    if !has_room_for(tables.iter().map(|table| table.moves as u128 * BYTES_PER_MOVE).sum()) {
        return Ok(false);
    }
    let chains = tables.split_inclusive(|table| table.driving.is_none());
    let chains: Vec<_> = (1..).zip(chains).map(|(part, it)| Chain::new(it, mixed(part))).collect();

    // With no other chain to agree with, each edge may have a way back of its own.
    let all = Sums::total(chains[0].own.iter().copied());
    if chains.len() == 1 && all.forward == all.backward {
        return Ok(true);
    }

    let moves = tables[0].moves;
    let sums = |index: usize| Sums::total(chains.iter().map(|chain| chain.own[index]));
    let backs = matched(moves, &|index| sums(index).backward, &|back| sums(back).forward);

    let lens: Vec<usize> = chains.iter().map(|chain| chain.tables[0].count).collect();
    let entries: u64 = lens.iter().map(|&len| (len * moves) as u64).sum();
    let tries = Cell::new(0);
    let mut is_shown = true;
    for index in (0..moves).filter(|&index| backs.get(index).is_none_or(Option::is_none)) {
        if tries.get() > FREE_TRIES + TRIES_PER_ENTRY * entries {
            return Ok(false);
        }

        let claim = Claim {
            lens: &lens,
            options: moves,
            likely: None,
            applies: &|part, rank| chains[part].tables[0].entry(rank, index).is_some(),
            serves: &|part, rank, back| {
                tries.update(|tries| tries + 1);
                chains[part].undoes(rank, index, back)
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
#[cfg_attr(debug_assertions, inline)]
fn no_way_back(chains: &[Chain<'_>], ranks: &[usize], part: usize, index: usize) -> Error {
    let push =
        |state, (chain, &rank): (&Chain<'_>, _)| state * count_of(chain.tables) + rank as u128;
    let state: u128 = chains.iter().zip(ranks).fold(0, push);
    let table = chains[..part].iter().map(|chain| chain.tables.len()).sum();
    let rank = (ranks[part] as u128 / count_of(&chains[part].tables[1..])) as usize;
    Cause::TableNoWayBack { table, index, rank, state: state.into() }.into()
}

/// Makes the third test on one move, and says whether it has covered every state. It starts where the first table of each
/// chain has the rank in `firsts`, since the second test has failed there.
#[cold]
#[cfg_attr(debug_assertions, inline)]
fn require_undone_in_chains(
    chains: &[Chain<'_>],
    firsts: &[usize],
    index: usize,
) -> Result<bool, Error> {
    let moves = chains[0].own.len();
    let counts = chains.iter().map(|chain| usize::try_from(count_of(chain.tables)).ok());
    let Some(counts) = counts.collect::<Option<Vec<_>>>() else { return Ok(false) };

    let tested = |(chain, &count): (&Chain<'_>, &usize)| {
        if chain.tables.len() == 1 { count } else { count.min(TRIES_ON_CHAINS.div_ceil(moves)) }
    };
    let lens: Vec<usize> = chains.iter().zip(&counts).map(tested).collect();
    let rank_at = |part: usize, offset: usize| {
        let first = firsts[part] as u128 * count_of(&chains[part].tables[1..]);
        ((first + offset as u128) % counts[part] as u128) as usize
    };
    let after = |part: usize, rank: usize, index: usize| {
        let tables = chains[part].tables;
        let mut digits = vec![0; tables.len()];
        split(tables, rank as u128, &mut digits);
        after_digits(tables, &digits, index, index).map(|next| next as usize)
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
