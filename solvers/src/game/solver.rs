//! Retrograde analysis, a ply at a time.
//!
//! ```text
//! give each position what `known` and its exits say
//! for each number of plies p:
//!     mark the un-moves of the losses in p;  each marked position wins in p + 1
//!     add the wins in p to the `won` bits
//!     mark the un-moves of the wins in p;    each marked position loses, if all its moves lead to won positions
//! ```
//!
//! Without un-moves, every position that may still change is asked instead of the marked ones.
//!
//! Each line is shared among threads by chunks. A thread touches only its own chunks of the table. Of other positions it
//! reads only bits that no thread writes during that line, or sets marks that none reads. So no result depends on the threads.

use super::agenda::Agenda;
use super::audit;
use super::ledger::{self, CHUNK, Chunk};
use super::play::OnRanks;
use super::tasks::{Question, Shared, Stop};
use super::verdict::{loss_in, plies_of, win_in};
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use crate::base::packed::Packed;
use crate::base::threads::ShareTasks;
use crate::search::progress::Reporter;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use permrank_runtime::__solvers::{Arithmetic, Helpers};
use permrank_runtime::{Error, RankInt};

/// Besides the table: `marks`, `won`, `may_lose`, and under one bit for the agenda and the lists of chunks.
const WORKING_BITS: usize = 4;
/// Fewer chunks to scan do not pay for a thread, and nor do fewer positions to ask the rules about.
const CHUNKS_WORTH_A_THREAD: usize = 64;
const POSITIONS_WORTH_A_THREAD: usize = 1 << 12;
/// About so many positions are asked for each that is worked back from.
const ASKED_PER_FOUND: usize = 4;
const TASKS_PER_THREAD: usize = 32;
/// A task has at most so many chunks, so that progress is reported often.
const LONGEST_TASK: usize = 1 << 10;
/// A ply's progress has four steps of this size: marking and then deciding, for wins and for losses.
const STEP: usize = 1 << 20;

pub(super) struct Solver<'s, 'a> {
    shared: Shared<'s>,
    table: Packed,
    agenda: Agenda,
    decided: usize,
    reporter: Reporter<'s, 'a>,
}

/// The chunks that a thread takes at a time.
#[inline]
fn task_len(chunks: usize, helpers: Helpers) -> usize {
    chunks.div_ceil(helpers.threads() * TASKS_PER_THREAD).clamp(1, LONGEST_TASK)
}

/// The part of a step that so many of its chunks are.
#[inline]
fn share_of_step(taken: usize, all: usize) -> usize {
    (STEP as u64 * taken as u64 / all as u64) as usize
}

impl<'s, 'a> Solver<'s, 'a> {
    pub(super) fn new(
        rules: &'s dyn OnRanks,
        count: &impl RankInt,
        reporter: Reporter<'s, 'a>,
    ) -> Result<Self, Error> {
        let bits = 8 + WORKING_BITS;
        let fits = |&positions: &usize| has_room_for(positions as u128 * bits as u128 / 8);
        let made = count.to_usize().filter(fits).and_then(|positions| {
            let chunks = positions.div_ceil(CHUNK);
            let shared = Shared::new(rules, chunks)?;
            let table = Packed::empty(positions, 8)?;
            Some(Self { shared, table, agenda: Agenda::new(chunks)?, decided: 0, reporter })
        });
        made.ok_or_else(|| Cause::GameTooLarge { positions: count.to_number(), bits }.into())
    }

    /// Gives the table, and the last ply that it has reported.
    #[inline]
    pub(super) fn run(mut self) -> Result<(Packed, usize), Error> {
        self.reporter.start_level(0, 0, STEP);
        self.decide_all(Question::First)?;
        self.reporter.add(STEP, 0)?;
        audit::check(self.shared.rules, &self.table)?;

        let mut sought = 0;
        while let Some(plies) = self.agenda.least().map(plies_of) {
            sought = usize::try_from(plies + 1).unwrap_or(usize::MAX);
            self.reporter.start_level(sought, self.decided, 4 * STEP);
            self.work_back(loss_in(plies), Question::Wins { plies })?;
            self.work_back(win_in(plies), Question::Losses { plies })?;
            self.reporter.add(4 * STEP, 0)?;
        }
        Ok((ledger::finish(self.table)?, sought))
    }

    /// Asks the question of the positions that have a move to one with this number.
    #[inline]
    fn work_back(&mut self, number: u64, question: Question) -> Result<(), Error> {
        let (found, noted) = self.mark_from(number)?;
        if found == 0 {
            return Ok(());
        }

        let marked = self.shared.marks.chunks(noted);
        if self.shared.rules.has_unmoves() {
            return self.decide(marked, found.saturating_mul(ASKED_PER_FOUND), question);
        }

        self.decide_all(question)?;
        for chunk in marked {
            self.shared.marks.clear(chunk);
        }
        Ok(())
    }

    /// Finds the positions that have this number, and marks their un-moves. Wins join the `won`. Without un-moves, losses
    /// are marked themselves. Returns how many positions it found, and the chunks that were noted.
    #[inline]
    fn mark_from(&mut self, number: u64) -> Result<(usize, Vec<usize>), Error> {
        let due = self.agenda.take(number);
        let helpers = Helpers::when(due.len() >= CHUNKS_WORTH_A_THREAD);
        let unmoving = if self.shared.rules.has_unmoves() { due.len() } else { 0 };
        self.shared.marks.start(unmoving, helpers.threads());

        let shared = &self.shared;
        let outcomes = helpers.map(due.chunks(task_len(due.len(), helpers)), |chunks| {
            let outcome = shared
                .marks
                .with_marker(|marker| shared.mark_from(&self.table, chunks, number, marker));
            self.reporter.add(share_of_step(chunks.len(), due.len()), 0).map(|()| outcome)
        })?;

        let mut found = 0;
        let mut noted = Vec::new();
        for outcome in outcomes {
            found += outcome.found;
            noted.extend(outcome.noted);
            for (chunk, next) in outcome.next_numbers {
                self.agenda.schedule(chunk, next);
            }
        }
        Ok((found, noted))
    }

    #[inline]
    fn decide_all(&mut self, question: Question) -> Result<(), Error> {
        let len = self.table.len;
        self.decide((0..len.div_ceil(CHUNK)).collect(), len - self.decided, question)
    }

    /// Writes the answers for these chunks, in which about so many positions are `asked`. With un-moves it clears their marks.
    #[inline]
    fn decide(
        &mut self,
        mut chunks: Vec<usize>,
        asked: usize,
        question: Question,
    ) -> Result<(), Error> {
        let helpers = Helpers::when(asked >= POSITIONS_WORTH_A_THREAD);
        let all = chunks.len();
        while !chunks.is_empty() {
            let Self { shared, table, reporter, .. } = self;
            let each = task_len(chunks.len(), helpers);

            // A task stops at a fault, or at a number for which the table must widen. No task starts after that.
            let is_stopped = AtomicBool::new(false);
            let mut pieces = ledger::chunks_of(table, &chunks);
            let tasks = (0..chunks.len().div_ceil(each)).take_while(|_| !is_stopped.load(Relaxed));
            let tasks = tasks.map(move |_| pieces.by_ref().take(each).collect());

            let outcomes = helpers.map(tasks, |taken: Vec<Chunk<'_>>| {
                let outcome = shared.decide(taken, question);
                if outcome.stop.is_some() {
                    is_stopped.store(true, Relaxed);
                }
                let decided = outcome.written.iter().map(|written| written.decided).sum();
                reporter.add(share_of_step(outcome.written.len(), all), decided).map(|()| outcome)
            })?;

            // Only the first stop counts, which is the same on any threads. What is left is decided again after it.
            let mut first_stop = None;
            let mut left = Vec::new();
            let started = outcomes.len();
            for (taken, outcome) in chunks.chunks(each).zip(outcomes) {
                for (&chunk, written) in taken.iter().zip(&outcome.written) {
                    self.decided += written.decided;
                    if let Some(number) = written.least_number {
                        self.agenda.schedule(chunk, number);
                    }
                }
                left.extend(&taken[outcome.written.len()..]);
                first_stop = first_stop.or(outcome.stop);
            }
            left.extend(chunks.iter().skip(started * each));

            match first_stop {
                Some(Stop::Fault(error)) => return Err(error),
                Some(Stop::TooWide(number)) => self.widen_for(number)?,
                None => {}
            }
            chunks = left;
        }
        Ok(())
    }

    #[inline]
    fn widen_for(&mut self, number: u64) -> Result<(), Error> {
        let positions = self.table.len.to_number();
        let too_large =
            |width: usize| Cause::GameTooLarge { positions, bits: width + WORKING_BITS };
        Ok(self.table.widen_for(number).map_err(too_large)?)
    }
}
