//! Taking a search in shards from one level to the next.

use super::budget::{Budget, Shares};
use super::expansion::Expansion;
use super::keeper::Keeper;
use super::posts::{Outboxes, Poster};
use crate::search::job::Job;
use crate::search::layers::{WORTH_A_THREAD, most_in_thin_level};
use crate::search::progress::Reporter;
use crate::search::record::{Findings, add_to, check_distance};
use crate::search::rows::WindowRows;
use crate::table::store::StoreError;
use alloc::vec::Vec;
use core::cell::OnceCell;
use permrank_runtime::__solvers::Helpers;

/// Goes on from the keeper's last level, or else from the starts. The findings have no table.
pub(in crate::search) fn search(
    job: &mut Job<'_, '_>,
    budget: Budget,
    keeper: &mut dyn Keeper,
    starts: &[u128],
) -> Result<Findings, StoreError> {
    let states = budget.layout.states;
    let moves = job.moves.count();
    let mut sampling = job.audit.clone();
    let mut crew = Crew::alone(budget, keeper);
    if keeper.counts().is_empty() {
        crew.open_starts(keeper, starts)?;
    }

    let own_plan = OnceCell::new();
    let mut rows = None;
    let mut stage = Stage::Alone;
    let mut findings = Findings::default();
    let mut reached = 0;
    for distance in 0.. {
        let len = keeper.counts()[distance] as usize;
        if len == 0 {
            break;
        }
        findings.depth = Some(check_distance(distance as u64)?);
        add_to(&mut findings.tally, distance as u64, len)?;
        reached += len;
        if !job.wants(distance as u64 + 1) {
            findings.is_complete = reached == states;
            return Ok(findings);
        }
        if distance + 1 < keeper.counts().len() {
            continue;
        }

        let is_thick = len > most_in_thin_level(states, moves);
        let is_worth_threads = len.saturating_mul(moves) >= WORTH_A_THREAD;
        let wanted = match (is_worth_threads, is_thick) {
            (false, _) => Stage::Alone,
            (true, false) => Stage::Threads,
            (true, true) => Stage::Rows,
        };
        if stage < wanted {
            stage = wanted;
            // The memory that was in use is free before any table is made.
            crew.share_anew(keeper, 1, 0);
            let threads = Helpers::when(true).threads();
            if stage == Stage::Rows {
                let room = budget.spare_bytes();
                let planned = job.moves.rows_within(room / 2, &own_plan);
                rows = planned.and_then(|it| WindowRows::new(it, own_plan.get(), room, threads));
            }
            let (threads, taken) = rows.as_ref().map_or((threads, 0), |it| (it.threads, it.bytes));
            crew.share_anew(keeper, threads, taken);
        }

        job.reporter.start_level(distance + 1, reached, len);
        let rows = rows.as_ref().filter(|_| is_thick);
        let expansion = Expansion { job, keeper, layout: budget.layout, rows };
        expansion.run(&mut sampling, crew.outboxes(is_worth_threads))?;
        crew.settle(keeper, &job.reporter)?;
        job.reporter.add(0, 0)?;
    }

    findings.is_complete = true;
    Ok(findings)
}

/// What the largest level so far has been worth. Threads and tables are not set up until they are needed.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Alone,
    Threads,
    Rows,
}

/// The outboxes of the threads, which last from level to level.
struct Crew {
    budget: Budget,
    shares: Shares,
    outboxes: Vec<Outboxes>,
}

impl Crew {
    fn alone(budget: Budget, keeper: &mut dyn Keeper) -> Self {
        let shares = budget.shares(1, 0);
        keeper.keep_to(shares);
        Self { budget, shares, outboxes: Vec::new() }
    }

    /// Frees the outboxes and the keeper's working space, and divides the budget again. `taken` of its spare bytes are in
    /// other use.
    fn share_anew(&mut self, keeper: &mut dyn Keeper, most_threads: usize, taken: usize) {
        self.outboxes.clear();
        self.shares = self.budget.shares(most_threads, taken);
        keeper.keep_to(self.shares);
    }

    /// Gives those of each thread that is to work.
    fn outboxes(&mut self, is_worth_threads: bool) -> &mut [Outboxes] {
        let threads = if is_worth_threads { self.shares.threads } else { 1 };
        let new = || Outboxes::new(self.budget.layout, self.shares.parcel_bytes);
        self.outboxes.resize_with(threads.max(self.outboxes.len()), new);
        &mut self.outboxes[..threads]
    }

    fn open_starts(&mut self, keeper: &mut dyn Keeper, starts: &[u128]) -> Result<(), StoreError> {
        let deliver = |shard: usize, parcel: &[u32]| keeper.deliver(shard, parcel);
        let mut poster = Poster::new(&mut self.outboxes(false)[0], &deliver);
        poster.post_each(starts.iter().map(|&rank| rank as usize));
        poster.check()?;
        // Finding the starts is no progress to report.
        self.settle(keeper, &Reporter::new(None, 0))
    }

    fn settle(
        &mut self,
        keeper: &mut dyn Keeper,
        reporter: &Reporter<'_, '_>,
    ) -> Result<(), StoreError> {
        keeper.settle(&self.outboxes, reporter)?;
        self.outboxes.iter_mut().for_each(Outboxes::clear);
        Ok(())
    }
}
