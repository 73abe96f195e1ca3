//! Making every move on a level that a keeper has, and posting the targets.
//!
//! A *task* is the level's pieces within one window of ranks. Tasks are the same however many threads take them, and so
//! is the first that fails.

use super::courier::Courier;
use super::depot::Depot;
use super::keeper::{Keeper, Pieces};
use super::layout::Layout;
use super::piece::{Piece, Sample};
use super::posts::{Outboxes, Poster};
use super::rounds::Rounds;
use crate::base::threads::{ShareTasks, locked};
use crate::search::audit::Audit;
use crate::search::batch::BATCH;
use crate::search::job::Job;
use crate::search::marks::Soon;
use crate::search::moves::Edges;
use crate::search::pipeline::{Pipeline, Sink};
use crate::search::rows::{SHORTEST_WINDOW, WindowRows};
use crate::table::store::StoreError;
use alloc::{boxed::Box, vec::Vec};
use core::iter::Peekable;
use core::sync::atomic::Ordering::Relaxed;
use permrank_runtime::__solvers::{Helpers, accelerated};
use permrank_runtime::Error;
use std::sync::{Mutex, PoisonError};

pub(super) struct Expansion<'e, 's, 'a> {
    pub(super) job: &'e Job<'s, 'a>,
    pub(super) keeper: &'e dyn Keeper,
    pub(super) depot: &'e Depot,
    pub(super) layout: Layout,
    /// It is `None` if the moves are made on batches.
    pub(super) rows: Option<&'e WindowRows<'e>>,
}

/// Hands out the tasks in order, and keeps the failure of the first that has one.
struct Tasks<'t, 's> {
    pieces: Peekable<Pieces<'t>>,
    window_len: usize,
    /// It tests a sample of each task before that is handed out, since its sizes depend on the tasks before.
    sampling: &'t mut Audit<'s>,
    handed_out: usize,
    failure: Option<(usize, StoreError)>,
    has_ended: bool,
}

fn states_in(task: &[Piece]) -> usize {
    task.iter().map(|piece| piece.states).sum()
}

/// Gives `size` states from all over a task.
fn sample_of(task: &[Piece], size: usize) -> Vec<u128> {
    let mut sample = Sample::new(size, states_in(task));
    task.iter().for_each(|piece| sample.take_from(piece));
    sample.ranks
}

impl Tasks<'_, '_> {
    /// Leaves `task` empty if there is no more to do.
    fn fill(&mut self, task: &mut Vec<Piece>) -> Result<(), StoreError> {
        task.clear();
        if self.has_ended {
            return Ok(());
        }
        self.handed_out += 1;
        let window_of = |piece: &Piece| piece.first / self.window_len;
        while let Some(piece) = self.pieces.next_if(|piece| match (piece, task.first()) {
            (Ok(piece), Some(first)) => window_of(piece) == window_of(first),
            _ => true,
        }) {
            task.push(piece?);
        }
        Ok(self.sampling.check_level(states_in(task), &|size| sample_of(task, size))?)
    }

    fn fail(&mut self, number: usize, error: StoreError) {
        self.has_ended = true;
        if self.failure.as_ref().is_none_or(|&(first, _)| number < first) {
            self.failure = Some((number, error));
        }
    }
}

/// One thread's way to the tasks.
struct TaskTaker<'q, 't, 's> {
    tasks: &'q Mutex<Tasks<'t, 's>>,
    /// The number of the last task that it took.
    number: usize,
}

impl TaskTaker<'_, '_, '_> {
    /// Says whether there was another task.
    fn take(&mut self, task: &mut Vec<Piece>) -> Result<bool, StoreError> {
        // Another thread has panicked, and that will be passed on.
        let Ok(mut tasks) = self.tasks.lock() else { return Ok(false) };
        let filled = tasks.fill(task);
        self.number = tasks.handed_out;
        tasks.has_ended |= filled.is_err();
        filled.map(|()| !task.is_empty())
    }
}

/// However a thread ends, the others take no more tasks.
impl Drop for TaskTaker<'_, '_, '_> {
    fn drop(&mut self) {
        locked(self.tasks).has_ended = true;
    }
}

impl Sink for Poster<'_> {
    const READS_COSTS: bool = false;

    #[inline]
    fn soon<'a>(&'a self, _: &'a [usize]) -> Soon<'a> {
        Soon::NONE
    }

    #[inline]
    fn take(&mut self, edges: &Edges, _: &[u32]) -> Result<(), Error> {
        accelerated(
            #[inline(always)]
            || self.post_batch(edges.targets()),
        );
        Ok(())
    }
}

impl<'s> Expansion<'_, 's, '_> {
    /// Takes a thread for each of the outboxes. Posts for this process that fill no parcel stay in those.
    pub(super) fn run(
        &self,
        sampling: &mut Audit<'s>,
        outboxes: &mut [Outboxes],
        rounds: &mut Rounds<'_>,
    ) -> Result<(), StoreError> {
        let tasks = Mutex::new(Tasks {
            pieces: self.keeper.level().peekable(),
            window_len: self.rows.map_or(SHORTEST_WINDOW, |rows| rows.window_len),
            sampling,
            handed_out: 0,
            failure: None,
            has_ended: false,
        });
        let most_helpers = outboxes.len() - 1;
        let unused = Mutex::new(outboxes.iter_mut());
        let work = |rounds: Option<&mut Rounds<'_>>| {
            let outboxes = locked(&unused).next().expect("there is one for each thread");
            let courier = Courier::new(self.keeper, &self.job.reporter, self.depot, rounds);
            let mut taker = TaskTaker { tasks: &tasks, number: 0 };
            if let Err(error) = self.take_tasks(&mut taker, outboxes, courier) {
                locked(&tasks).fail(taker.number, error);
            }
        };

        rounds.begin_level();
        Helpers::when(most_helpers > 0)
            .beside(most_helpers, &|| work(None), &mut || work(Some(rounds)));
        let Tasks { failure, .. } = tasks.into_inner().unwrap_or_else(PoisonError::into_inner);
        failure.map_or(Ok(()), |(_, error)| Err(error))
    }

    fn take_tasks(
        &self,
        taker: &mut TaskTaker<'_, '_, '_>,
        outboxes: &mut Outboxes,
        mut courier: Courier<'_, '_, '_>,
    ) -> Result<(), StoreError> {
        let mut poster = Poster::new(outboxes, &mut courier);
        match self.rows {
            Some(rows) => self.by_rows(rows, taker, &mut poster)?,
            None => self.by_batches(taker, &mut poster)?,
        }
        courier.finish(outboxes)
    }

    fn report(&self, expanded: usize) -> Result<(), Error> {
        self.depot.expanded.fetch_add(expanded, Relaxed);
        self.job.reporter.add(expanded, 0)
    }

    fn by_batches(
        &self,
        taker: &mut TaskTaker<'_, '_, '_>,
        poster: &mut Poster<'_>,
    ) -> Result<(), StoreError> {
        let mut batch = self.job.moves.batch();
        let mut pipeline = Box::new(Pipeline::EMPTY);
        let mut expand = |ranks: &[usize]| {
            pipeline.expand(&mut *batch, self.job.moves.count(), ranks, poster)?;
            self.job.audit_batch(&mut *batch)?;
            poster.check()
        };

        let mut task = Vec::new();
        let mut places: Vec<u16> = Vec::new();
        let mut ranks = Vec::with_capacity(BATCH);
        while taker.take(&mut task)? {
            for (index, piece) in task.iter().enumerate() {
                places.clear();
                piece.for_each_place(|place| places.push(place as u16));
                for &place in &places {
                    ranks.push(piece.first + usize::from(place));
                    if ranks.len() == BATCH {
                        expand(&ranks)?;
                        ranks.clear();
                    }
                }
                if index + 1 == task.len() && !ranks.is_empty() {
                    expand(&ranks)?;
                    ranks.clear();
                }
                self.report(piece.states)?;
            }
        }
        Ok(())
    }

    fn by_rows(
        &self,
        rows: &WindowRows<'_>,
        taker: &mut TaskTaker<'_, '_, '_>,
        poster: &mut Poster<'_>,
    ) -> Result<(), StoreError> {
        let mut worker = rows.worker();
        let mut task = Vec::new();
        while taker.take(&mut task)? {
            let start = task[0].first;
            let end = task[task.len() - 1].first.saturating_add(self.layout.piece_len());
            let bits = worker.window(end - start);
            accelerated(
                #[inline(always)]
                || {
                    task.iter()
                        .for_each(|piece| piece.add_to(&mut bits[(piece.first - start) / 8..]))
                },
            );
            worker.expand(start..end.min(self.layout.states), poster);
            poster.check()?;
            self.report(states_in(&task))?;
        }
        worker.finish(poster);
        poster.check()
    }
}
