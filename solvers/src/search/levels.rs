//! The search in which every move costs 1, a level at a time.
//!
//! A level is expanded *forward* by making every move on its states. Where moves are reversible and few states are left
//! unseen, it is cheaper to go *backward*: each unseen state tries moves until one leads into the level.

use super::batch::{BATCH, PLACES};
use super::job::Job;
use super::layers::{Layers, WORTH_A_THREAD};
use super::marks::{Side, Soon};
use super::moves::{Batch, Edges};
use super::pipeline::{Pipeline, Sink};
use super::record::{Checkpoint, Record, check_distance};
use super::room::layers_for;
use super::rows::{Level, Rows};
use crate::base::threads::locked;
use alloc::boxed::Box;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::sync::Mutex;

#[cfg_attr(debug_assertions, inline)]
pub(super) fn search(
    job: &mut Job<'_, '_>,
    starts: &[usize],
    record: &mut Record<'_>,
    checkpoint: Checkpoint<'_>,
) -> Result<(), Error> {
    Levels { layers: layers_for(job)?, spare: Mutex::default(), job }
        .run(starts, record, checkpoint)
}

struct Levels<'j, 's, 'a> {
    job: &'j mut Job<'s, 'a>,
    layers: Layers,
    /// Working space that no task is using. Filling it afresh would be half the work of a thin level.
    spare: Mutex<Option<Box<Scratch>>>,
}

/// One task's working space.
struct Scratch {
    pipeline: Pipeline,
    new: [usize; BATCH],
}

/// Puts the unseen targets in the next level.
struct NextLevel<'l> {
    layers: &'l Layers,
    new: &'l mut [usize; BATCH],
    found: usize,
}

impl Sink for NextLevel<'_> {
    const READS_COSTS: bool = false;

    #[inline]
    fn soon<'a>(&'a self, targets: &'a [usize]) -> Soon<'a> {
        self.layers.marks.soon(targets)
    }

    #[inline]
    fn take(&mut self, edges: &Edges, _: &[u32]) -> Result<(), Error> {
        let new = self.layers.marks.open_unseen(edges.targets(), self.new);
        self.layers.note(new);
        self.found += new.len();
        Ok(())
    }
}

impl<'s> Levels<'_, 's, '_> {
    /// Goes on from what the record has, or else from the starts.
    #[cfg_attr(debug_assertions, inline)]
    fn run(
        mut self,
        starts: &[usize],
        record: &mut Record<'_>,
        checkpoint: Checkpoint<'_>,
    ) -> Result<(), Error> {
        let mut distance = record.findings.depth.unwrap_or(0);
        let mut unseen = self.layers.marks.states;
        if let Some(table) = record.findings.depth.and(record.findings.table.as_ref()) {
            unseen -= self.layers.restore(table, distance.into());
        } else if !starts.is_empty() {
            self.layers.open_all(starts);
            self.advance(record, 0, checkpoint)?;
            unseen -= self.layers.len;
        }

        while self.layers.len > 0 {
            if !self.job.wants(u64::from(distance) + 1) {
                record.findings.is_complete = unseen == 0;
                return Ok(());
            }
            if self.expand(distance, unseen)? == 0 {
                break;
            }
            distance = check_distance(u64::from(distance) + 1)?;
            self.advance(record, distance, checkpoint)?;
            unseen -= self.layers.len;
        }

        record.findings.is_complete = true;
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    fn helpers_for(&self, states: usize) -> Helpers {
        Helpers::when(states.saturating_mul(self.job.moves.count()) >= WORTH_A_THREAD)
    }

    /// Makes the next level the current one, and writes it down.
    #[cfg_attr(debug_assertions, inline)]
    fn advance(
        &mut self,
        record: &mut Record<'_>,
        distance: u32,
        checkpoint: Checkpoint<'_>,
    ) -> Result<(), Error> {
        match record.table_marks {
            None => Record::write(record.findings, &mut self.layers, distance)?,
            Some(_) => self.layers.advance(None),
        }
        if !record.takes_states() {
            return record.end_level(distance, checkpoint);
        }

        let helpers = self.helpers_for(self.layers.len);
        record.share(helpers.threads() > 1);
        let shared = &*record;
        self.layers.for_each_task(Side::Frontier, helpers, &|batches| {
            batches(&mut |ranks| shared.add(ranks, distance)).map(|()| 0)
        })?;
        record.end_level(distance, checkpoint)
    }

    /// Gives the number of moves that a state of one side is expected to make.
    #[cfg_attr(debug_assertions, inline)]
    fn tries(&self, side: Side, unseen: usize) -> f64 {
        let moves = self.job.moves.count() as f64;
        let len = self.layers.len as f64;
        // An unseen state tries moves until one leads into the level. Measured on puzzles, that takes about 1.7 times as
        // many as if they led to random states.
        if side == Side::Frontier { moves } else { moves.min(1.7 * (len + unseen as f64) / len) }
    }

    /// Gives the side from which the level is cheaper to expand, and the rows if they are the faster way.
    #[cfg_attr(debug_assertions, inline)]
    fn cheapest_way(&self, unseen: usize) -> (Side, Option<Box<dyn Rows + 's>>) {
        if self.layers.list.is_some() {
            return (Side::Frontier, None);
        }
        // Going backward would rely on the moves of classes whose members have not been tested.
        let may_turn = self.job.is_reversible && !self.job.audit.tests_every_member();
        let forward = self.layers.len as f64 * (self.tries(Side::Frontier, unseen) + 1.0);
        let backward = unseen as f64 * (self.tries(Side::Unseen, unseen) + 1.0);
        if may_turn && backward < forward {
            return (Side::Unseen, self.job.moves.rows(backward as usize));
        }

        // Dense rows take as long either way, but going backward each thread writes only to its own, and needs no locks.
        // A mere promise is not enough for that, or the outcome of a false one would depend on the threads.
        let rows = self.job.moves.rows(forward as usize);
        let helpers = self.helpers_for(self.layers.len);
        let spares_locks = helpers.threads() > 1
            && self.job.is_surely_reversible
            && rows
                .as_ref()
                .is_some_and(|rows| self.layers.is_all_over() && rows.fills_buckets(helpers));
        (if may_turn && spares_locks { Side::Unseen } else { Side::Frontier }, rows)
    }

    /// Marks the level after that of this distance, and returns its size.
    #[cfg_attr(debug_assertions, inline)]
    fn expand(&mut self, distance: u32, unseen: usize) -> Result<usize, Error> {
        let (side, rows) = self.cheapest_way(unseen);
        let work = if side == Side::Unseen { unseen } else { self.layers.len };
        self.job.audit_side(&self.layers, Side::Frontier, self.layers.len)?;
        if side == Side::Unseen {
            self.job.audit_side(&self.layers, side, unseen)?;
        }

        let reached = self.layers.marks.states - unseen;
        self.job.reporter.start_level(distance as usize + 1, reached, work);

        let helpers = self.helpers_for(work);
        self.layers.marks.is_shared = helpers.threads() > 1;
        let found = match rows {
            Some(rows) => {
                let tries = self.tries(side, unseen);
                self.layers.note_unlisted();
                let level = Level { marks: &self.layers.marks, side, tries, helpers };
                rows.expand(&level, &self.job.reporter)?
            }
            None => self.expand_batches(side, helpers)?,
        };
        self.job.reporter.add(0, 0)?;
        Ok(found)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn expand_batches(&self, side: Side, helpers: Helpers) -> Result<usize, Error> {
        if side == Side::Unseen {
            self.layers.note_unlisted();
        }

        self.layers.for_each_task(side, helpers, &|batches| {
            let mut batch = self.job.moves.batch();
            let spare = || locked(&self.spare);
            let taken = spare().take();
            let mut scratch = taken.unwrap_or_else(|| {
                Box::new(Scratch { pipeline: Pipeline::EMPTY, new: [0; BATCH] })
            });
            let mut expanded = 0;
            let mut found = 0;
            batches(&mut |ranks| {
                expanded += ranks.len();
                found += match side {
                    Side::Frontier => self.forward(&mut *batch, &mut scratch, ranks)?,
                    Side::Unseen => self.backward(&mut *batch, ranks)?,
                };
                Ok(())
            })?;
            *spare() = Some(scratch);
            self.job.reporter.add(expanded, found).map(|()| found)
        })
    }

    /// Makes every move on these states of the level. Returns how many states are new.
    #[cfg_attr(debug_assertions, inline)]
    fn forward(
        &self,
        batch: &mut dyn Batch,
        scratch: &mut Scratch,
        ranks: &[usize],
    ) -> Result<usize, Error> {
        let mut next = NextLevel { layers: &self.layers, new: &mut scratch.new, found: 0 };
        scratch.pipeline.expand(batch, self.job.moves.count(), ranks, &mut next)?;
        self.job.audit_batch(batch).map(|()| next.found)
    }

    /// Asks these unseen states for a neighbour that is behind, which can only be in the level. Each
    /// drops out at its first. Returns how many have one.
    #[cfg_attr(debug_assertions, inline)]
    fn backward(&self, batch: &mut dyn Batch, ranks: &[usize]) -> Result<usize, Error> {
        let marks = &self.layers.marks;
        let mut is_found = [false; BATCH];

        // Two halves take turns, so that the marks of one are fetched while the other moves.
        let mut asking = PLACES;
        let mut halves: [&mut [u16]; 2] =
            asking[..ranks.len()].split_at_mut(ranks.len() / 2).into();
        let mut both = [Edges::NONE; 2];
        let [mut edges, mut earlier] = both.each_mut();
        let mut turn = 0;
        batch.load(ranks);

        while turn / 2 < self.job.moves.count() && halves.iter().any(|half| !half.is_empty()) {
            batch.make(turn / 2, halves[turn % 2], edges, marks.soon(earlier.targets()))?;
            turn += 1;
            self.drop_found(earlier, &mut halves[turn % 2], &mut is_found);
            core::mem::swap(&mut edges, &mut earlier);
        }
        self.drop_found(earlier, &mut halves[1 - turn % 2], &mut is_found);

        marks.open_own(ranks, &is_found);
        Ok(ranks.len() - halves[0].len() - halves[1].len())
    }

    /// Takes the states that these edges lead into the level out of `asking`.
    #[inline]
    fn drop_found(&self, edges: &Edges, asking: &mut &mut [u16], is_found: &mut [bool; BATCH]) {
        let is_behind = self.layers.marks.behind_from(0);
        for (&target, &source) in edges.targets().iter().zip(edges.sources()) {
            is_found[usize::from(source) % BATCH] = is_behind(target);
        }

        let places = core::mem::take(asking);
        let mut left = 0;
        for place in 0..places.len() {
            let source = places[place];
            places[left] = source;
            left += usize::from(!is_found[usize::from(source) % BATCH]);
        }
        *asking = &mut places[..left];
    }
}
