//! Whether every move can be undone.

use super::claim::{Claim, matched};
use crate::base::error::Cause;
use crate::base::scatter::fingerprint;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::rank_of;
use alloc::vec::Vec;
use core::cell::Cell;
use permrank_runtime::Error;

/// Refuses a move that, on some state, no move undoes. It gives `false` if finding out would take far longer than
/// reading the tables, as it can where many moves are each undone by several in turn.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_reversible(tables: &[MoveTable]) -> Result<bool, Error> {
    const TRIES_PER_ENTRY: u64 = 256;
    const FREE_TRIES: u64 = 1 << 24;

    let lens: Vec<usize> = tables.iter().map(|table| table.count).collect();
    let moves = tables[0].moves;
    let entries: u64 = lens.iter().map(|&len| (len * moves) as u64).sum();
    let likely_backs = likely_backs(tables);

    let tries = Cell::new(0);
    for index in 0..moves {
        if tries.get() > FREE_TRIES + TRIES_PER_ENTRY * entries {
            return Ok(false);
        }

        let after = |part: usize, rank: usize| tables[part].entry(rank, index);
        let claim = Claim {
            lens: &lens,
            options: moves,
            likely: likely_backs.get(index).copied().flatten(),
            applies: &|part, rank| after(part, rank).is_some(),
            serves: &|part, rank, back| {
                tries.update(|tries| tries + 1);
                after(part, rank).and_then(|next| tables[part].entry(next, back)) == Some(rank)
            },
        };

        if let Some((digits, table)) = claim.counterexample() {
            let state = rank_of(lens.iter().copied(), &digits).into();
            return Err(Cause::TableNoWayBack { table, index, rank: digits[table], state }.into());
        }
    }
    Ok(true)
}

/// For each move, one whose edges seem to be its own turned round. It is empty if the moves are few.
#[cfg_attr(debug_assertions, inline)]
fn likely_backs(tables: &[MoveTable]) -> Vec<Option<usize>> {
    const FEW: usize = 64;
    let print = |index: usize, is_turned: bool| {
        let mut sum = 0u64;
        for (part, table) in tables.iter().enumerate() {
            for from in 0..table.count {
                let Some(to) = table.entry(from, index) else { continue };
                let edge = if is_turned { [part, to, from] } else { [part, from, to] };
                sum = sum.wrapping_add(fingerprint(edge.into_iter().map(|number| number as u64)));
            }
        }
        sum
    };

    let moves = if tables[0].moves > FEW { tables[0].moves } else { 0 };
    matched(moves, &|index| print(index, true), &|back| print(back, false))
}
