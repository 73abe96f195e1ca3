//! Proving a table of verdicts against the moves and `known`.
//!
//! A table is right if each verdict is the known one, or else follows from the verdicts after its moves. The plies of a win
//! or a loss fall with each move, so none can rest on itself. The proof uses no un-move and no exit, and so covers those.
//! On classes it goes through every member, which covers the symmetries too.

use super::audit;
use super::ledger::CHUNK;
use super::play::{Contradiction, OnRanks};
use crate::base::error::Cause;
use crate::base::invariance::runs_of_symmetries;
use crate::base::packed::Packed;
use crate::base::threads::ShareTasks;
use crate::search::progress::Reporter;
use core::ops::Range;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// The table is cut into at most this many tasks, each of whole chunks.
const MOST_TASKS: usize = 1 << 10;
/// Fewer positions and images than this do not pay for a thread.
const MEMBERS_WORTH_A_THREAD: usize = 1 << 12;

/// Where a table comes from, which decides what a contradiction is blamed on.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Solver,
    #[cfg(feature = "store")]
    File,
}

struct Proof<'p> {
    rules: &'p dyn OnRanks,
    table: &'p Packed,
    source: Source,
}

/// Proves every verdict, on all threads. The reports have the ply `ply`.
#[inline]
pub(super) fn prove(
    rules: &dyn OnRanks,
    table: &Packed,
    source: Source,
    mut reporter: Reporter<'_, '_>,
    ply: usize,
) -> Result<(), Error> {
    let len = table.len;
    reporter.start_checking();
    reporter.start_level(ply, len, len);

    let proof = Proof { rules, table, source };
    let helpers =
        Helpers::when(len.saturating_mul(rules.symmetries().max(1)) >= MEMBERS_WORTH_A_THREAD);
    let each = len.div_ceil(MOST_TASKS).max(1).next_multiple_of(CHUNK);
    helpers.map((0..len).step_by(each), |start| {
        let mut firsts = (start..len.min(start + each)).step_by(CHUNK);
        firsts.try_for_each(|first| proof.check_classes(first..len.min(first + CHUNK), &reporter))
    })?;

    // A thread's last report is dropped if another thread is reporting just then.
    reporter.add(0, 0)
}

/// Tests a stored table for an unchecked game: a small one on every rank, and a larger one on a sample.
#[cfg(feature = "store")]
#[inline]
pub(super) fn check_sample(rules: &dyn OnRanks, table: &Packed) -> Result<(), Error> {
    let proof = Proof { rules, table, source: Source::File };
    let check = |ranks: Range<usize>| proof.refuse(rules.find_contradiction(ranks, table)?);
    let len = table.len;
    if len <= audit::SMALL {
        return (0..len).step_by(CHUNK).try_for_each(|first| check(first..len.min(first + CHUNK)));
    }

    let mut sample = (0..audit::SAMPLE).map(|index| crate::base::scatter::drawn(index, &len));
    sample.try_for_each(|rank| check(rank..rank + 1))
}

impl Proof<'_> {
    /// Tests the positions with these ranks, and all their images.
    #[inline]
    fn check_classes(&self, ranks: Range<usize>, reporter: &Reporter<'_, '_>) -> Result<(), Error> {
        let Self { rules, table, .. } = self;
        self.refuse(rules.find_contradiction(ranks.clone(), table)?)?;

        for symmetries in runs_of_symmetries(rules.symmetries()) {
            if symmetries.start > 0 {
                reporter.add(0, 0)?;
            }
            self.refuse(rules.find_contradiction_in_images(ranks.clone(), symmetries, table)?)?;
        }
        reporter.add(ranks.len(), 0)
    }

    /// Turns a contradiction into an error that names its cause.
    #[inline]
    fn refuse(&self, contradiction: Option<Contradiction>) -> Result<(), Error> {
        let Some(Contradiction { rank, symmetry }) = contradiction else { return Ok(()) };
        match (symmetry, self.source) {
            (Some(_), _) => audit::check_members(self.rules, rank)?,
            (None, Source::Solver) => audit::check_around(self.rules, self.table, rank)?,
            #[cfg(feature = "store")]
            (None, Source::File) => return Err(Cause::OtherRules { rank }.into()),
        }
        Err(Cause::WrongVerdict { rank }.into())
    }
}
