//! What a file keeps of the moves that made its distances.
//!
//! A digest that matches can spare a proof. One that differs shows nothing by itself, since other moves may give the same
//! distances. So a change to the hash of a sample costs each stored table one proof, and loses none. But the folder of a search on
//! disk cannot be proved, so `Moves::digest` must never change.

use crate::base::scatter::{fingerprint, scattered};
use crate::search::batch::BATCH;
use crate::search::moves::{Moves, for_each_step};
use crate::search::record::Findings;
use crate::search::sparse::seen::Shard;
use alloc::vec::Vec;
use core::fmt;

/// Each half of a sample has one state for this many that the search expanded, which keeps its cost under 1%.
const STATES_PER_SAMPLED: u64 = 512;
/// Each half of a sample makes at most this many moves, unless one state has more.
const MOST_MOVES: usize = 1 << 17;
/// The sample looks at this many ranks from each scattered one on, to find a state that was expanded.
const LOOKS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Digest {
    /// A hash of every entry of the move tables, or of the generators.
    Tables(u64),
    /// A hash of the moves from a sample of the states.
    Sample(u64),
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tables(hash) => write!(f, "tables {hash:016x}"),
            Self::Sample(hash) => write!(f, "sample {hash:016x}"),
        }
    }
}

impl Digest {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (kind, hash) = text.split_once(' ')?;
        let hash = u64::from_str_radix(hash, 16).ok()?;
        match kind {
            "tables" => Some(Self::Tables(hash)),
            "sample" => Some(Self::Sample(hash)),
            _ => None,
        }
    }

    /// Gives `None` for a small table of other moves than tables, which is always proved, and where a move fails.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn of(
        moves: &dyn Moves,
        is_promised_reversible: bool,
        findings: &Findings,
        distance_of: &dyn Fn(usize) -> Option<u64>,
        starts: &[u128],
    ) -> Option<Self> {
        match moves.digest() {
            // A search without the promise must not inherit what a false one has done.
            Some(hash) => Some(Self::Tables(hash ^ u64::from(is_promised_reversible))),
            None if findings.is_small(moves) => None,
            None => hash_of_sample(moves, findings, distance_of, starts).map(Self::Sample),
        }
    }
}

/// Hashes the moves from the states nearest the starts, and from as many states all over the table.
#[cfg_attr(debug_assertions, inline)]
fn hash_of_sample(
    moves: &dyn Moves,
    findings: &Findings,
    distance_of: &dyn Fn(usize) -> Option<u64>,
    starts: &[u128],
) -> Option<u64> {
    let table = findings.table.as_ref()?;
    let unexpanded = findings.unexpanded_distance(moves);
    let is_expanded = |rank: usize| distance_of(rank).is_some_and(|it| Some(it) != unexpanded);
    let affordable = (findings.expanded(moves) / STATES_PER_SAMPLED) as usize;
    let half = affordable.min(MOST_MOVES / moves.count().max(1)).max(1);

    // The sum does not depend on the order of the moves.
    let mut sum = 0u64;
    let mut batch = moves.batch();
    let mut add_moves_from = |ranks: &[u128], targets: &mut Vec<u128>| {
        let added = for_each_step(moves, &mut *batch, ranks, |place, step| {
            let edge = [ranks[place] as u64, step.target as u64, step.cost.into()];
            sum = sum.wrapping_add(fingerprint(edge.into_iter()));
            targets.push(step.target);
            Ok(())
        });
        added.ok()
    };

    let mut seen = Shard::<u128>::default();
    let mut near = Vec::new();
    let mut targets = starts.to_vec();
    let mut walked = 0;
    loop {
        if near.len() < half {
            targets.sort_unstable();
        }
        for rank in targets.drain(..) {
            // A key is never 0.
            if near.len() < half && is_expanded(rank as usize) && seen.insert(rank + 1)? {
                near.push(rank);
            }
        }
        if walked == near.len() {
            break;
        }
        let end = near.len().min(walked + BATCH);
        add_moves_from(&near[walked..end], &mut targets)?;
        walked = end;
    }

    let first_from = |index: usize| {
        (scattered(index, half, &table.len)..table.len).take(LOOKS).find(|&rank| is_expanded(rank))
    };
    let all_over: Vec<u128> = (0..half).filter_map(first_from).map(|rank| rank as u128).collect();
    for ranks in all_over.chunks(BATCH) {
        add_moves_from(ranks, &mut targets)?;
        targets.clear();
    }
    Some(sum)
}
