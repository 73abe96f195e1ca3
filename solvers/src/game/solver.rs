//! Retrograde analysis, a ply at a time.
//!
//! Un-moves from the losses of a ply mark wins. Un-moves from its wins mark candidates, and each of those is
//! verified once. Without un-moves, every position that may still change is a candidate. Threads only read the
//! table, and what they find is written between rounds, so no result depends on them.

use super::audit;
use super::candidates::Candidates;
use super::ledger::{CHUNK, Ledger};
use super::rules::{Entries, OnRanks};
use super::verdict::{is_win, loss_in, win_in};
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use crate::base::packed::Packed;
use crate::base::threads::ShareTasks;
use crate::search::progress::Reporter;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::{Error, RankInt};

/// The table's byte, the candidates' bit, and one more for a round's findings and the agenda.
const BITS_EACH: usize = 10;
/// A round ends when it has decided one position in so many, which keeps its findings within that bit.
const POSITIONS_PER_FINDING: usize = 512;
const FEWEST_FINDINGS: usize = 1 << 14;
/// Fewer positions than this do not pay for a thread.
const WORTH_A_THREAD: usize = 1 << 11;
/// The positions that one thread judges at a time.
const TASK: usize = 1 << 9;
const TASKS_PER_THREAD: usize = 16;
/// A ply's progress has four steps of this size: marking and then judging, for wins and for losses.
const STEP: usize = 1 << 20;

/// Finds entries for one chunk. The list of ranks is empty working space.
type Judge<'a> =
    &'a (dyn Fn(&Solver<'_, '_>, usize, &mut Vec<usize>, &mut Entries) -> Result<(), Error> + Sync);

pub(super) struct Solver<'s, 'a> {
    rules: &'s dyn OnRanks,
    ledger: Ledger,
    candidates: Candidates,
    reporter: Reporter<'s, 'a>,
}

impl<'s, 'a> Solver<'s, 'a> {
    pub(super) fn new(
        rules: &'s dyn OnRanks,
        count: &impl RankInt,
        reporter: Reporter<'s, 'a>,
    ) -> Result<Self, Error> {
        let fits = |&positions: &usize| has_room_for(positions as u128 * BITS_EACH as u128 / 8);
        let made = count.to_usize().filter(fits).and_then(|positions| {
            let ledger = Ledger::new(positions)?;
            Some(Self { rules, candidates: Candidates::new(ledger.chunks())?, ledger, reporter })
        });
        made.ok_or_else(|| {
            Cause::GameTooLarge { positions: count.to_number(), bits: BITS_EACH }.into()
        })
    }

    #[inline]
    pub(super) fn run(mut self) -> Result<Packed, Error> {
        let all: Vec<usize> = (0..self.ledger.chunks()).collect();
        self.reporter.start_level(0, 0, STEP);
        self.judge(&all, self.ledger.table.len, &|solver, chunk, _, entries| {
            solver.rules.assess(solver.ledger.ranks_of(chunk), entries)
        })?;
        self.reporter.add(STEP, 0)?;
        audit::check(self.rules, &self.ledger.table)?;
        while let Some((plies, chunks)) = self.ledger.take_due() {
            let sought = usize::try_from(plies + 1).unwrap_or(usize::MAX);
            self.reporter.start_level(sought, self.ledger.decided, 4 * STEP);
            if self.rules.has_unmoves() {
                self.work_back(plies, &chunks)?;
            } else {
                self.ask_again(plies, &chunks, &all)?;
            }
            for chunk in chunks {
                self.ledger
                    .next_plies(chunk, plies)
                    .inspect(|&next| self.ledger.schedule(chunk, next));
            }
            self.reporter.add(4 * STEP, 0)?;
        }
        self.ledger.finish()
    }

    /// Whether a win of the next ply would be news for this position.
    #[inline]
    fn may_win(&self, rank: usize, plies: u64) -> bool {
        let is_longer = |number: u64| is_win(number) && number > win_in(plies + 1);
        self.ledger
            .table
            .get(rank)
            .is_none_or(|number| is_longer(number) && !self.rules.is_known(rank))
    }

    #[inline]
    fn work_back(&mut self, plies: u64, chunks: &[usize]) -> Result<(), Error> {
        let winners = self.mark_earlier(chunks, loss_in(plies))?;
        self.judge(&winners, 0, &|solver, chunk, ranks, entries| {
            solver.candidates.take(chunk, ranks);
            let winning = ranks.iter().filter(|&&rank| solver.may_win(rank, plies));
            entries.extend(winning.map(|&rank| (rank, win_in(plies + 1))));
            Ok(())
        })?;
        let doubtful = self.mark_earlier(chunks, win_in(plies))?;
        let marked = doubtful.iter().map(|&chunk| self.candidates.count_in(chunk)).sum();
        self.judge(&doubtful, marked, &|solver, chunk, ranks, entries| {
            solver.candidates.take(chunk, ranks);
            ranks.retain(|&rank| solver.ledger.table.get(rank).is_none());
            solver.rules.judge(ranks, &solver.ledger.table, plies, false, entries)
        })
    }

    #[inline]
    fn ask_again(&mut self, plies: u64, chunks: &[usize], all: &[usize]) -> Result<(), Error> {
        let mut losses = Vec::new();
        let has_losses = chunks.iter().any(|&chunk| {
            self.ledger.find(chunk, loss_in(plies), &mut losses);
            !losses.is_empty()
        });
        self.reporter.add(3 * STEP, 0)?;
        self.judge(all, self.ledger.table.len, &|solver, chunk, ranks, entries| {
            let table = &solver.ledger.table;
            let is_open = |&rank: &usize| match has_losses {
                true => solver.may_win(rank, plies),
                false => table.get(rank).is_none(),
            };
            ranks.extend(solver.ledger.ranks_of(chunk).filter(is_open));
            solver.rules.judge(ranks, table, plies, has_losses, entries)
        })
    }

    /// Marks what un-moves lead to from the positions that have this number. Returns the chunks of those, ascending.
    #[inline]
    fn mark_earlier(&self, chunks: &[usize], number: u64) -> Result<Vec<usize>, Error> {
        const USUAL_SHARE: usize = 32;
        let helpers = Helpers::when(chunks.len() * CHUNK / USUAL_SHARE >= WORTH_A_THREAD);
        let each = chunks.len().div_ceil(helpers.threads() * TASKS_PER_THREAD).clamp(1, 256);
        let touched = helpers.map(chunks.chunks(each), |own| {
            let mut ranks = Vec::new();
            let mut earlier = Vec::new();
            let mut touched = Vec::new();
            for &chunk in own {
                self.ledger.find(chunk, number, &mut ranks);
                for ranks in ranks.chunks(64) {
                    self.rules.push_earlier(ranks, &mut earlier);
                    self.candidates.mark(&earlier, helpers.threads() > 1, &mut touched);
                    earlier.clear();
                }
                ranks.clear();
            }
            self.reporter.add(STEP / chunks.len() * own.len(), 0).map(|()| touched)
        })?;
        let mut touched = touched.concat();
        touched.sort_unstable();
        Ok(touched)
    }

    /// Writes what `judge` finds in these chunks, a round at a time. It asks the rules about some `work` positions.
    #[inline]
    fn judge(&mut self, mut chunks: &[usize], work: usize, judge: Judge<'_>) -> Result<(), Error> {
        let all = chunks.len();
        let most = FEWEST_FINDINGS.max(self.ledger.table.len / POSITIONS_PER_FINDING);
        let helpers = Helpers::when(work >= WORTH_A_THREAD);
        let each = (all.saturating_mul(TASK) / work.max(1)).clamp(1, TASK / 16);
        while !chunks.is_empty() {
            let findings = AtomicUsize::new(0);
            let tasks = chunks.chunks(each).take_while(|_| findings.load(Relaxed) < most);
            let found = helpers.map(tasks, |own| {
                let (mut ranks, mut entries) = (Vec::new(), Vec::new());
                for &chunk in own {
                    ranks.clear();
                    judge(self, chunk, &mut ranks, &mut entries)?;
                }
                findings.fetch_add(entries.len(), Relaxed);
                self.reporter
                    .add((STEP as u64 * own.len() as u64 / all as u64) as usize, 0)
                    .map(|()| entries)
            })?;
            let before = self.ledger.decided;
            for entries in
                found.iter().flat_map(|it| it.chunk_by(|a, b| a.0 / CHUNK == b.0 / CHUNK))
            {
                self.ledger.write(entries[0].0 / CHUNK, entries)?;
            }
            self.reporter.add(0, self.ledger.decided - before)?;
            chunks = chunks.get(found.len() * each..).unwrap_or(&[]);
        }
        Ok(())
    }
}
