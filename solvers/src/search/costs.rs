//! The search in which moves have costs, a distance at a time.
//!
//! ```text
//! for each distance that has states:
//!     add those that have waited for it to the level
//!     expand the level, and for each target that is not behind:
//!         cost 0    claim it, which makes this thread expand it too
//!         cost 1    put it in the next level of the marks
//!         more      let it wait for its distance
//! ```

use super::batch::BATCH;
use super::job::Job;
use super::layers::{Batches, Layers, WORTH_A_THREAD};
use super::marks::{Side, Soon};
use super::moves::{Batch, Edges};
use super::pipeline::{Pipeline, Sink};
use super::record::{Checkpoint, Findings, Record, add_to, check_distance};
use super::room::layers_for;
use super::waiting::Waiting;
use crate::base::error::Cause;
use crate::base::memory::try_grow;
use crate::base::packed::Packed;
use crate::base::threads::locked;
use alloc::{boxed::Box, vec::Vec};
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::{Error, ErrorKind};
use std::sync::{Mutex, PoisonError};

/// A task hands over the targets of costly moves after each batch, or when it has so many.
const MOST_HELD: usize = 64 * BATCH;

#[inline]
pub(super) fn search(
    job: &mut Job<'_, '_>,
    starts: &[usize],
    record: &mut Record<'_>,
    checkpoint: Checkpoint<'_>,
) -> Result<(), Error> {
    let first_audit = job.audit.clone();
    let mut search = Costs::new(layers_for(job)?, job, true);
    let Err(error) = search.run(starts, record, checkpoint) else { return Ok(()) };
    if !search.has_shared_claims
        || matches!(error.kind(), ErrorKind::Stopped | ErrorKind::SizeLimit)
    {
        return Err(error);
    }
    drop(search);

    // Which thread claims a state is chance, and so is which of several faults is met first. One thread
    // always meets the same.
    job.audit = first_audit;
    job.reporter.begin_again();
    let mut again = Record {
        findings: &mut Findings::default(),
        table_marks: record.table_marks.take(),
        expected: record.expected,
    };
    let mut search = Costs::new(layers_for(job)?, job, false);
    Err(search.run(starts, &mut again, &mut |_| true).err().unwrap_or(error))
}

struct Costs<'j, 's, 'a> {
    job: &'j mut Job<'s, 'a>,
    layers: Layers,
    waiting: Mutex<Waiting>,
    /// Of the moves made so far.
    greatest_cost: AtomicU32,
    may_use_threads: bool,
    /// Whether threads have raced for the targets of free moves.
    has_shared_claims: bool,
}

/// One task's working space.
struct Work<'m> {
    batch: Box<dyn Batch + 'm>,
    pipeline: Pipeline,
    /// Claimed, and not yet expanded.
    claimed: Vec<usize>,
    /// Targets with their distances.
    costly: Vec<(u64, usize)>,
}

impl<'j, 's, 'a> Costs<'j, 's, 'a> {
    #[inline]
    fn new(layers: Layers, job: &'j mut Job<'s, 'a>, may_use_threads: bool) -> Self {
        let waiting = Mutex::new(Waiting::new(layers.marks.states));
        let greatest_cost = AtomicU32::new(0);
        Self { job, layers, waiting, greatest_cost, may_use_threads, has_shared_claims: false }
    }

    /// Goes on from what the record has, or else from the starts. A record with a table has its own marks.
    #[inline]
    fn run(
        &mut self,
        starts: &[usize],
        record: &mut Record<'_>,
        checkpoint: Checkpoint<'_>,
    ) -> Result<(), Error> {
        let (mut distance, mut reached) = match record.findings.depth {
            Some(depth) => (u64::from(depth) + 1, self.resume(record.findings, depth)?),
            None => (0, 0),
        };
        self.layers.open_all(starts);

        loop {
            let waiting = self.waiting.get_mut().unwrap_or_else(PoisonError::into_inner);
            waiting.release(distance, &self.layers);
            self.layers.advance(None);

            if self.layers.len == 0 {
                let Some(next) = waiting.least_distance() else {
                    record.findings.is_complete = true;
                    return Ok(());
                };
                distance = next;
                continue;
            }
            if !self.job.wants(distance) {
                record.findings.depth = self.job.depth;
                return Ok(());
            }

            let len = self.expand(check_distance(distance)?, reached, record)?;
            if record.table_marks.is_none() {
                add_to(&mut record.findings.tally, distance, len)?;
            }
            record.findings.greatest_cost = Some(self.greatest_cost.load(Relaxed));
            record.end_level(distance as u32, checkpoint)?;
            self.job.reporter.add(0, 0)?;

            reached += len;
            distance += 1;
        }
    }

    /// Marks what a table has as done, and lets the states past its depth wait. Returns how many it has.
    #[inline]
    fn resume(&mut self, findings: &mut Findings, depth: u32) -> Result<usize, Error> {
        let Some(table) = &findings.table else { return Ok(0) };
        let reached = self.layers.restore(table, findings.edge_distance());
        self.greatest_cost = AtomicU32::new(findings.greatest_cost.unwrap_or(0));
        self.job.reporter.start_level(depth as usize, reached, self.layers.len);

        self.layers.for_each_task(Side::Frontier, self.helpers(), &|batches| {
            let mut work = self.work();
            let mut expanded = 0;
            batches(&mut |ranks| {
                expanded += ranks.len();
                let Work { batch, pipeline, costly, .. } = &mut work;
                let mut sink = PastTable { search: self, costly, ranks, table, depth };
                pipeline.expand(&mut **batch, self.job.moves.count(), ranks, &mut sink)
            })?;
            self.job.reporter.add(expanded, 0).map(|()| 0)
        })?;
        findings.greatest_cost = Some(self.greatest_cost.load(Relaxed));
        Ok(reached)
    }

    #[inline]
    fn note_costs(&self, costs: &[u32]) {
        // Vectors compare in fewer instructions than they find a maximum.
        let known = self.greatest_cost.load(Relaxed);
        if costs.iter().fold(false, |any, &cost| any | (cost > known)) {
            self.greatest_cost.fetch_max(costs.iter().copied().fold(0, u32::max), Relaxed);
        }
    }

    /// For expanding the level.
    #[inline]
    fn helpers(&self) -> Helpers {
        let edges = self.layers.len.saturating_mul(self.job.moves.count());
        Helpers::when(self.may_use_threads && edges >= WORTH_A_THREAD)
    }

    #[inline]
    fn work(&self) -> Work<'s> {
        Work {
            batch: self.job.moves.batch(),
            pipeline: Pipeline::EMPTY,
            claimed: Vec::new(),
            costly: Vec::new(),
        }
    }

    #[inline]
    fn let_wait(&self, costly: &mut Vec<(u64, usize)>) -> Result<(), Error> {
        if costly.is_empty() {
            return Ok(());
        }

        let mut waiting = locked(&self.waiting);
        for run in costly.chunk_by(|(first, _), (second, _)| first == second) {
            let (distance, _) = run[0];
            let ranks = run.iter().map(|&(_, rank)| rank);
            waiting.add(distance, ranks).ok_or(Cause::WaitingOutgrowsMemory { distance })?;
        }
        costly.clear();
        Ok(())
    }

    /// Expands the level, and all that free moves add to it. Returns its size then.
    #[inline]
    fn expand(
        &mut self,
        distance: u32,
        reached: usize,
        record: &mut Record<'_>,
    ) -> Result<usize, Error> {
        let len = self.layers.len;
        self.job.audit_side(&self.layers, Side::Frontier, len)?;
        self.job.reporter.start_level(distance as usize, reached, len);

        let helpers = self.helpers();
        self.has_shared_claims |= helpers.threads() > 1;
        self.layers.marks.is_shared = helpers.threads() > 1;
        record.share(helpers.threads() > 1);

        let record = &*record;
        let task = |batches: Batches<'_>| self.expand_task(batches, distance, record);
        Ok(len + self.layers.for_each_task(Side::Frontier, helpers, &task)?)
    }

    /// Returns how many states it has claimed.
    #[inline]
    fn expand_task(
        &self,
        batches: Batches<'_>,
        distance: u32,
        record: &Record<'_>,
    ) -> Result<usize, Error> {
        let mut work = self.work();
        let mut ranks = Vec::new();
        let mut claims = 0;

        // Batches are filled up with claimed states, and those that are left come last.
        let mut expand_claimed = |work: &mut Work<'_>, fewest: usize| {
            while work.claimed.len() >= fewest {
                ranks.clear();
                ranks.extend(work.claimed.drain(work.claimed.len().saturating_sub(BATCH)..));
                claims += ranks.len();
                self.job.audit.check_unlisted(&ranks)?;
                self.expand_batch(work, &ranks, distance, record)?;
                if claims % (64 * BATCH) < ranks.len() {
                    self.job.reporter.add(0, 0)?;
                }
            }
            Ok(())
        };

        let mut expanded = 0;
        batches(&mut |ranks| {
            expanded += ranks.len();
            self.expand_batch(&mut work, ranks, distance, record)?;
            expand_claimed(&mut work, BATCH)
        })?;
        expand_claimed(&mut work, 1)?;
        self.job.reporter.add(expanded, expanded + claims).map(|()| claims)
    }

    #[inline]
    fn expand_batch(
        &self,
        work: &mut Work<'_>,
        ranks: &[usize],
        distance: u32,
        record: &Record<'_>,
    ) -> Result<(), Error> {
        record.add(ranks, distance)?;

        let Work { batch, pipeline, claimed, costly } = work;
        let mut sink = ByCost { search: self, claimed, costly, distance };
        pipeline.expand(&mut **batch, self.job.moves.count(), ranks, &mut sink)?;
        self.job.audit_batch(&mut **batch)?;
        self.let_wait(costly)
    }
}

/// Claims each target, marks it or lets it wait, as its cost says.
struct ByCost<'w, 'j, 's, 'a> {
    search: &'w Costs<'j, 's, 'a>,
    claimed: &'w mut Vec<usize>,
    costly: &'w mut Vec<(u64, usize)>,
    /// The distance of the states that are expanded.
    distance: u32,
}

impl Sink for ByCost<'_, '_, '_, '_> {
    const READS_COSTS: bool = true;

    #[inline]
    fn soon<'a>(&'a self, targets: &'a [usize]) -> Soon<'a> {
        self.search.layers.marks.soon(targets)
    }

    #[inline]
    fn take(&mut self, edges: &Edges, costs: &[u32]) -> Result<(), Error> {
        let layers = &self.search.layers;
        let marks = &layers.marks;
        self.search.note_costs(costs);
        if costs.iter().fold(true, |all, &cost| all & (cost == 1)) {
            layers.note(marks.open_unseen(edges.targets(), &mut [0; BATCH]));
            return Ok(());
        }

        // Sorted by cost without a branch, since no predictor can guess it.
        let is_behind = marks.behind_from(0);
        let mut free = [0; BATCH];
        let mut cheap = [0; BATCH];
        let mut free_len = 0;
        let mut cheap_len = 0;
        for (&target, &cost) in edges.targets().iter().zip(costs) {
            let is_ahead = !is_behind(target);
            free[free_len % BATCH] = target;
            free_len += usize::from(is_ahead & (cost == 0));
            cheap[cheap_len % BATCH] = target;
            cheap_len += usize::from(is_ahead & (cost == 1));
            if cost > 1 && is_ahead {
                self.costly.push((u64::from(self.distance) + u64::from(cost), target));
            }
        }

        let too_many = Cause::WaitingOutgrowsMemory { distance: self.distance.into() };
        try_grow(self.claimed, free_len).ok_or(too_many)?;
        self.claimed.extend(free[..free_len].iter().filter(|&&rank| marks.claim(rank)));
        layers.note(marks.open_unseen(&cheap[..cheap_len], &mut free));
        if self.costly.len() >= MOST_HELD { self.search.let_wait(self.costly) } else { Ok(()) }
    }
}

/// Takes the moves of states that a stored table has, and lets the targets that it lacks wait.
struct PastTable<'w, 'j, 's, 'a> {
    search: &'w Costs<'j, 's, 'a>,
    costly: &'w mut Vec<(u64, usize)>,
    /// The states that are expanded.
    ranks: &'w [usize],
    table: &'w Packed,
    /// The table has every state up to this distance.
    depth: u32,
}

impl Sink for PastTable<'_, '_, '_, '_> {
    const READS_COSTS: bool = true;

    #[inline]
    fn soon<'a>(&'a self, targets: &'a [usize]) -> Soon<'a> {
        self.search.layers.marks.soon(targets)
    }

    #[inline]
    fn take(&mut self, edges: &Edges, costs: &[u32]) -> Result<(), Error> {
        self.search.note_costs(costs);
        for ((&target, &source), &cost) in edges.targets().iter().zip(edges.sources()).zip(costs) {
            if self.search.layers.marks.is_behind(target) {
                continue;
            }
            let before = self.table.get(self.ranks[usize::from(source)]).unwrap_or(0);
            let distance = before + u64::from(cost);
            if distance <= self.depth.into() {
                return Err(Cause::OtherMoves { rank: target }.into());
            }
            self.costly.push((distance, target));
        }
        self.search.let_wait(self.costly)
    }
}
