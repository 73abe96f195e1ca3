//! Taking a search in shards from one level to the next.

use super::budget::{BUFFERS_PER_ROUND, Budget, Shares};
use super::courier::Courier;
use super::depot::Depot;
use super::expansion::Expansion;
use super::keeper::Keeper;
use super::posts::{Outboxes, Poster};
use super::rounds::Rounds;
use super::team::Team;
use crate::search::job::Job;
use crate::search::layers::{WORTH_A_THREAD, most_in_thin_level};
use crate::search::progress::Reporter;
use crate::search::record::{Findings, add_to, check_distance};
use crate::search::rows::{Plan, WindowRows};
use crate::table::store::StoreError;
use alloc::vec::Vec;
use core::cell::OnceCell;
use permrank_runtime::__solvers::Helpers;

/// What a process does with its budget. It is decided once, before any level, since an allocator may keep from the system what a
/// search frees.
struct Division<'p> {
    rows: Option<WindowRows<'p>>,
    shares: Shares,
    round_bytes: usize,
}

fn is_worth_threads(job: &Job<'_, '_>, states: usize) -> bool {
    states.saturating_mul(job.moves.count()) >= WORTH_A_THREAD
}

fn is_worth_rows(job: &Job<'_, '_>, states: usize) -> bool {
    states > most_in_thin_level(job.states as usize, job.moves.count())
}

/// Gives the most states that a level can have if the job expands it.
fn widest_level(job: &Job<'_, '_>, starts: usize) -> usize {
    let last_expanded = job.depth.map_or(u32::MAX, |depth| depth.saturating_sub(1));
    let by_moves = job.moves.count().max(1).saturating_pow(last_expanded).saturating_mul(starts);
    by_moves.min(job.states as usize)
}

/// Any tables that it makes go in `own_plan`.
fn divide<'p>(
    budget: Budget,
    job: &Job<'p, '_>,
    starts: usize,
    own_plan: &'p OnceCell<Plan>,
    team: &Team<'_>,
) -> Result<Division<'p>, StoreError> {
    let processes = team.ownership.processes;
    let widest = widest_level(job, starts);
    let threads = Helpers::when(is_worth_threads(job, widest)).threads();
    let round_bytes = budget.round_bytes(threads, team)?;
    let for_rounds = BUFFERS_PER_ROUND * round_bytes;
    let room = budget.spare_bytes() - for_rounds;
    let rows = is_worth_rows(job, widest)
        .then(|| job.moves.rows_within(room / 2, processes, own_plan))
        .flatten()
        .and_then(|rows| WindowRows::new(rows, own_plan.get(), room, threads, processes));
    let shares = match &rows {
        Some(rows) => budget.shares(rows.threads, for_rounds + rows.bytes),
        None => budget.shares(threads, for_rounds),
    };
    Ok(Division { rows, shares, round_bytes })
}

/// Goes on from the keeper's last level, or else from the starts. The findings have no table.
pub(in crate::search) fn search(
    job: &mut Job<'_, '_>,
    budget: Budget,
    keeper: &mut dyn Keeper,
    starts: &[u128],
    team: &Team<'_>,
) -> Result<Findings, StoreError> {
    let layout = budget.layout;
    let own_plan = OnceCell::new();
    let Division { rows, shares, round_bytes } =
        divide(budget, job, starts.len(), &own_plan, team)?;
    keeper.prepare(shares);
    let mut outboxes: Vec<Outboxes> =
        (0..shares.threads).map(|_| Outboxes::new(layout, shares.parcel_bytes)).collect();
    let depot = &Depot::new(team.ownership, round_bytes);
    let mut rounds = Rounds::new(team, depot);

    if keeper.counts().is_empty() {
        let starts = starts.iter().map(|&rank| rank as usize);
        let mut courier = Courier::new(keeper, &job.reporter, depot, None);
        let mut poster = Poster::new(&mut outboxes[0], &mut courier);
        poster.post_each(starts.filter(|rank| team.ownership.owns(rank >> layout.shift)));
        poster.check()?;
        drop(courier);
        // Finding the starts is no progress to report.
        keeper.settle(&outboxes, &Reporter::new(None, 0), team)?;
    }

    // If tables or generators have shown that no move is at fault, a level is expanded only to find states. All processes must
    // decide alike.
    let is_proved_here = job.is_surely_reversible && !job.audit.tests_every_member();
    let are_moves_proved = team.least(is_proved_here.into())? > 0;

    let mut sampling = job.audit.clone();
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
            findings.is_complete = reached == layout.states;
            return Ok(findings);
        }
        // An earlier run has finished the next level.
        if distance + 1 < keeper.counts().len() {
            continue;
        }
        if reached == layout.states && are_moves_proved {
            break;
        }

        job.reporter.start_level(distance + 1, reached, len);
        outboxes.iter_mut().for_each(Outboxes::clear);
        let own_len = len / team.ownership.processes;
        let threads = if is_worth_threads(job, own_len) { shares.threads } else { 1 };
        let rows = rows.as_ref().filter(|_| is_worth_rows(job, len));
        let expansion = Expansion { job, keeper, depot, layout, rows };
        expansion.run(&mut sampling, &mut outboxes[..threads], &mut rounds)?;
        keeper.settle(&outboxes, &job.reporter, team)?;
        // Only now is it known what the other processes have found.
        job.reporter.start_level(distance + 1, reached + keeper.counts()[distance + 1] as usize, 0);
        job.reporter.add(0, 0)?;
    }

    findings.is_complete = true;
    Ok(findings)
}
