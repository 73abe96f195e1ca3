//! How the moves differ between the members of a class.
//!
//! A table on classes holds the moves of each least member. Another member reaches the same classes, but perhaps by moves
//! with other numbers, as a mirror turns a step to the left into one to the right. The table hides those members from
//! any later test, so all are tested when it is made.

use crate::base::invariance::{self, Step};
use crate::base::scatter::fingerprint;
use crate::base::threads::ShareTasks;
use alloc::vec::Vec;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::collections::HashSet;

/// About this many moves are made by one thread at a time.
const TASK_MOVES: usize = 1 << 20;
/// A task remembers the fingerprints of this many pairs of lists of moves.
const RECENT: usize = 1 << 12;

/// `invariance::Steps`, for several threads.
type SharedSteps<'a> =
    &'a (dyn Fn(u128, Option<usize>, &mut Vec<Step>) -> Result<(), Error> + Sync);

pub(crate) struct Renumbering {
    /// The moves that lead to one class: those of the least member, and those of its image. Both are ascending.
    pub(crate) moves: [Vec<usize>; 2],
    /// Where it was first seen.
    pub(crate) rank: usize,
    pub(crate) symmetry: usize,
}

impl Renumbering {
    /// Each move that only one of the two members has here, with the moves that the other has.
    pub(crate) fn changes(&self) -> impl Iterator<Item = (usize, &[usize])> {
        (0..2).flat_map(|side| {
            let others = &self.moves[1 - side][..];
            let changed =
                self.moves[side].iter().filter(|index| others.binary_search(index).is_err());
            changed.map(move |&index| (index, others))
        })
    }
}

/// Tests every member of `count` classes, and gives each different renumbering once.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn find_all(
    steps: SharedSteps<'_>,
    count: usize,
    symmetries: usize,
    moves: usize,
) -> Result<Vec<Renumbering>, Error> {
    if symmetries == 0 {
        return Ok(Vec::new());
    }

    let each = TASK_MOVES.div_ceil(symmetries.saturating_mul(moves.max(1)));
    let found = Helpers::when(count > each).map((0..count).step_by(each), |first| {
        find_among(steps, first..first + each.min(count - first), symmetries)
    })?;

    let mut known = HashSet::new();
    Ok(found.into_iter().flatten().filter(|found| known.insert(found.moves.clone())).collect())
}

#[cfg_attr(debug_assertions, inline)]
fn find_among(
    steps: SharedSteps<'_>,
    ranks: core::ops::Range<usize>,
    symmetries: usize,
) -> Result<Vec<Renumbering>, Error> {
    let mut renumberings = Vec::new();
    let mut known = HashSet::new();
    // The same few come again and again, and their fingerprints are much quicker to look up than they are.
    let mut recent = [0; RECENT];

    let mut note = |rank: u128, symmetry: usize, own: &[Step], turned: &[Step]| {
        let indices = own.iter().chain(turned).map(|step| step.index as u64);
        let print = fingerprint([own.len() as u64].into_iter().chain(indices));
        if core::mem::replace(&mut recent[print as usize % RECENT], print) == print {
            return;
        }

        let moves =
            [own, turned].map(|steps| steps.iter().map(|step| step.index).collect::<Vec<_>>());
        if moves[0] != moves[1] && known.insert(moves.clone()) {
            renumberings.push(Renumbering { moves, rank: rank as usize, symmetry });
        }
    };

    for rank in ranks {
        invariance::check(steps, rank as u128, &mut (0..symmetries), &mut note)?;
    }
    Ok(renumberings)
}
