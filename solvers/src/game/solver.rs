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
//! A ply with few positions is *thin*, and goes by lists of them. Any other is *wide*, and goes through the table.
//!
//! In a wide ply, each line is shared among threads by chunks. A thread touches only its own chunks of the table. Of other positions it
//! reads only bits that no thread writes during that line, or sets marks that none reads. So no result depends on the threads.

use super::agenda::Agenda;
use super::audit;
use super::ledger::{self, CHUNK, Chunk};
use super::play::OnRanks;
use super::tasks::{Question, Shared, Stop};
use super::thin::{self, Due, Found};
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

/// Besides the table: `marks`, `won`, `may_lose`, and under one bit for the agenda and the lists.
const WORKING_BITS: usize = 4;
/// The lists of a table that has widened take under so many bits for each position.
const WIDER_LIST_BITS: u128 = 2;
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
    pub(super) shared: Shared<'s>,
    pub(super) table: Packed,
    pub(super) agenda: Agenda,
    pub(super) found: Found<'s>,
    /// The most positions in one list of a thin ply.
    pub(super) limit: usize,
    pub(super) decided: usize,
    pub(super) reporter: Reporter<'s, 'a>,
}

/// The chunks that a thread takes at a time.
#[inline]
fn task_len(chunks: usize, helpers: Helpers) -> usize {
    chunks.div_ceil(helpers.threads() * TASKS_PER_THREAD).clamp(1, LONGEST_TASK)
}

/// The part of a step that so many of its chunks are.
#[inline]
pub(super) fn share_of_step(taken: usize, all: usize) -> usize {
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
            let agenda = Agenda::new(chunks)?;
            let found = Found::new(rules.asker());
            let limit = thin::limit_for(&table);
            Some(Self { shared, table, agenda, found, limit, decided: 0, reporter })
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

        let has_unmoves = self.shared.rules.has_unmoves();
        let is_reported = self.reporter.has_listener();
        let mut sought = 0;
        let mut seems_thin = self.decided <= self.limit;
        let mut due = Due::new(self.shared.rules.asker());
        let mut next_ply = self.agenda.least().map(plies_of);
        while let Some(mut plies) = next_ply {
            sought = usize::try_from(plies + 1).unwrap_or(usize::MAX);
            if is_reported {
                self.reporter.start_level(sought, self.decided, 4 * STEP);
            }

            if has_unmoves && seems_thin && self.list_ply(&mut due, plies) {
                plies = self.thin_plies(&mut due, plies)?;
            } else {
                let decided_before = self.decided;
                self.unlist_ply(&mut due, plies);
                self.work_back(loss_in(plies), Question::Wins { plies })?;
                self.work_back(win_in(plies), Question::Losses { plies })?;
                // A ply has about as many positions as the last one decided.
                seems_thin = self.decided - decided_before <= self.limit;
            }

            if is_reported {
                // A ply that has no work left is reported as done.
                self.reporter.start_level(sought, self.decided, 0);
                self.reporter.add(0, 0)?;
            }
            next_ply =
                if due.is_empty() { self.agenda.least().map(plies_of) } else { Some(plies + 1) };
        }
        Ok((ledger::finish(self.table)?, sought))
    }

    /// Asks the question of the positions that have a move to one with this number, in a wide ply.
    #[inline]
    fn work_back(&mut self, number: u64, question: Question) -> Result<(), Error> {
        let found = self.mark_from(number)?;
        if found == 0 {
            return Ok(());
        }
        if self.shared.rules.has_unmoves() {
            return self.decide(found.saturating_mul(ASKED_PER_FOUND), question);
        }

        self.decide_all(question)?;
        (0..self.table.len.div_ceil(CHUNK)).for_each(|chunk| self.shared.marks.clear(chunk));
        Ok(())
    }

    /// Finds the positions that have this number, and marks their un-moves. Wins join the `won`. Without un-moves, losses
    /// are marked themselves. Returns how many positions it found.
    #[inline]
    fn mark_from(&mut self, number: u64) -> Result<usize, Error> {
        let due = self.agenda.take(number);
        let helpers = Helpers::when(due.len() >= CHUNKS_WORTH_A_THREAD);
        if self.shared.rules.has_unmoves() {
            self.shared.marks.start(helpers.threads());
        }

        let shared = &self.shared;
        let outcomes = helpers.map(due.chunks(task_len(due.len(), helpers)), |chunks| {
            let outcome = shared
                .marks
                .with_marker(|marker| shared.mark_from(&self.table, chunks, number, marker));
            self.reporter.add(share_of_step(chunks.len(), due.len()), 0).map(|()| outcome)
        })?;

        let mut found = 0;
        for outcome in outcomes {
            found += outcome.found;
            for (chunk, next) in outcome.next_numbers {
                self.agenda.schedule(chunk, next);
            }
        }
        Ok(found)
    }

    #[inline]
    fn decide_all(&mut self, question: Question) -> Result<(), Error> {
        self.decide(self.table.len - self.decided, question)
    }

    /// Writes the answers, for which about so many positions are `asked`. With un-moves it clears their marks.
    #[inline]
    fn decide(&mut self, asked: usize, question: Question) -> Result<(), Error> {
        let helpers = Helpers::when(asked >= POSITIONS_WORTH_A_THREAD);
        let mut chunks: Vec<usize> = (0..self.table.len.div_ceil(CHUNK)).collect();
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

    #[cold]
    #[inline]
    pub(super) fn widen_for(&mut self, number: u64) -> Result<(), Error> {
        let positions = self.table.len.to_number();
        let too_large =
            |width: usize| Cause::GameTooLarge { positions, bits: width + WORKING_BITS };
        self.table.widen_for(number).map_err(too_large)?;

        // Short lists only make more plies wide.
        if has_room_for(self.table.len as u128 * WIDER_LIST_BITS / 8) {
            self.limit = thin::limit_for(&self.table);
        }
        Ok(())
    }
}
