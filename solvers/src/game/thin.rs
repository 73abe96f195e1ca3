//! Thin plies, whose positions are few enough to be listed. Such a ply costs only its own positions.
//!
//! The positions that a thin ply decides go on the lists for the next ply, and are not on the agenda. A list has a limit, which
//! keeps its memory a small part of the table's. Positions past the limit go on the agenda after all.
//!
//! Threads only ask the rules. One thread takes their answers in the order of the lists, so nothing depends on the threads.

use super::asker::Asker;
use super::bits::push_ranks;
use super::ledger::{self, CHUNK, Entries};
use super::loops::as_outcome;
use super::marks::{Marker, retained};
use super::solver::{Solver, share_of_step};
use super::tasks::Question;
use super::verdict::{is_win, loss_in, win_in};
use crate::base::packed::{self, Packed};
use crate::base::threads::ShareTasks;
use alloc::{boxed::Box, vec::Vec};
use core::mem::swap;
use core::slice::Iter;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// A list may hold so many positions in any game.
const LEAST_LIMIT: usize = 1 << 14;
/// A *long* list is cut into tasks of this length, which threads share.
const TASK: usize = 1 << 8;
/// A list of this length pays for starting threads, even if the rules are as quick as can be.
const ALWAYS_LONG: usize = 1 << 14;
/// With slow rules a much shorter list pays. That is tried in one ply for so many positions, which costs any game little.
const POSITIONS_PER_TRIED_PLY: usize = 1 << 15;

/// The listed positions of one ply.
#[derive(Default)]
struct Lists {
    losses: Vec<usize>,
    wins: Vec<usize>,
}

/// The ply that is due, and an asker for its un-moves.
pub(super) struct Due<'s> {
    /// Each ply exchanges this with the next one's. Boxes are quicker to exchange than lists whose lengths have just been written.
    lists: Box<Lists>,
    asker: Box<dyn Asker + 's>,
}

/// What a thin ply has found so far.
pub(super) struct Found<'s> {
    next: Box<Lists>,
    /// The positions that may have lost. Each is out of `may_lose` while it is here, so that it is listed once.
    doubtful: Vec<usize>,
    entries: Entries,
    asker: Box<dyn Asker + 's>,
}

/// The most positions in one list. It is a power of two, so that no list grows past it.
///
/// A table of bytes has so few plies that wide ones cost it little, and its lists take under a quarter of a bit for each
/// position. Those of a wider table take under two bits.
#[inline]
pub(super) fn limit_for(table: &Packed) -> usize {
    let chunks = table.len / CHUNK;
    1 << LEAST_LIMIT.max(if table.width == 8 { chunks / 2 } else { 4 * chunks }).ilog2()
}

impl<'s> Due<'s> {
    #[inline]
    pub(super) fn new(asker: Box<dyn Asker + 's>) -> Self {
        Self { lists: Box::default(), asker }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.lists.losses.is_empty() && self.lists.wins.is_empty()
    }

    /// Gives each list with the number that its positions have.
    #[inline(always)]
    fn lists(&mut self, plies: u64) -> [(u64, &mut Vec<usize>); 2] {
        [(loss_in(plies), &mut self.lists.losses), (win_in(plies), &mut self.lists.wins)]
    }
}

impl<'s> Found<'s> {
    #[inline]
    pub(super) fn new(asker: Box<dyn Asker + 's>) -> Self {
        Self { next: Box::default(), doubtful: Vec::new(), entries: Vec::new(), asker }
    }
}

impl Solver<'_, '_> {
    /// Moves the positions of this ply from the agenda to the lists. Says whether there was room for them all.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn list_ply(&mut self, due: &mut Due<'_>, plies: u64) -> bool {
        let Self { table, agenda, limit, .. } = self;
        let mut fits = true;
        for (number, list) in due.lists(plies) {
            for chunk in agenda.take(number) {
                fits &= list.len() + CHUNK <= *limit;
                if !fits {
                    agenda.schedule(chunk, number);
                    continue;
                }
                let (found, next) = ledger::scan(table, chunk, number);
                push_ranks(chunk, &found, list);
                next.inspect(|&next| agenda.schedule(chunk, next));
            }
            if !fits {
                break;
            }
        }
        fits
    }

    /// Moves the listed positions of this ply to the agenda.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn unlist_ply(&mut self, due: &mut Due<'_>, plies: u64) {
        for (number, list) in due.lists(plies) {
            list.drain(..).for_each(|rank| self.agenda.schedule(rank / CHUNK, number));
        }
    }

    /// Does the listed ply, and then each next one that the lists hold whole. Returns the last of those plies.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn thin_plies(&mut self, due: &mut Due<'_>, mut plies: u64) -> Result<u64, Error> {
        loop {
            self.thin_ply(due, plies)?;
            let is_scheduled = self.agenda.least().is_some_and(|least| least <= win_in(plies + 1));
            // A listener hears of each ply.
            if due.is_empty() || is_scheduled || self.reporter.has_listener() {
                return Ok(plies);
            }
            plies += 1;
        }
    }

    /// Works back from the listed positions, and lists those of the next ply in their place.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn thin_ply(&mut self, Due { lists, asker }: &mut Due<'_>, plies: u64) -> Result<(), Error> {
        let Lists { losses, wins } = &mut **lists;
        if !losses.is_empty() {
            self.ask_earlier(&mut **asker, losses, Question::Wins { plies }, plies)?;
            losses.clear();
        }
        if !wins.is_empty() {
            wins.iter().for_each(|&rank| self.shared.won.insert(rank));
            self.ask_earlier(&mut **asker, wins, Question::Losses { plies }, plies)?;
            self.settle_doubtful(plies)?;
            wins.clear();
        }
        swap(lists, &mut self.found.next);
        Ok(())
    }

    /// Asks the question of each position that an un-move from one of these leads to.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask_earlier(
        &mut self,
        asker: &mut dyn Asker,
        ranks: &[usize],
        question: Question,
        plies: u64,
    ) -> Result<(), Error> {
        if self.is_long(ranks, plies) {
            self.ask_earlier_in_tasks(asker, ranks, question)
        } else {
            self.ask_earlier_alone(asker, ranks, question)
        }
    }

    #[inline(always)]
    fn is_long(&self, list: &[usize], plies: u64) -> bool {
        let is_tried = || plies < (self.table.len / POSITIONS_PER_TRIED_PLY) as u64;
        list.len() >= 2 * TASK && (list.len() >= ALWAYS_LONG || is_tried())
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask_earlier_alone(
        &mut self,
        asker: &mut dyn Asker,
        ranks: &[usize],
        question: Question,
    ) -> Result<(), Error> {
        let mut fault = None;
        asker.list_earlier(ranks, Marker::NONE, &mut |earlier| {
            if fault.is_none()
                && let Err(error) = self.ask(earlier, question)
            {
                fault = Some(error);
            }
        });
        as_outcome(&mut fault)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(never))]
    fn ask_earlier_in_tasks(
        &mut self,
        asker: &mut dyn Asker,
        ranks: &[usize],
        question: Question,
    ) -> Result<(), Error> {
        let helpers = Helpers::when(true);
        let mut parts = if helpers.threads() > 1 {
            self.list_on_threads(helpers, ranks, question)?
        } else {
            Vec::new()
        }
        .into_iter();
        for task in ranks.chunks(TASK) {
            match parts.next().flatten() {
                Some(earlier) => self.ask(&earlier, question)?,
                None => self.ask_earlier_alone(asker, task, question)?,
            }
            self.reporter.add(share_of_step(task.len(), ranks.len()), 0)?;
        }
        Ok(())
    }

    /// Gives the un-moves of each task that the question may change, or `None` where there was no room for them.
    #[inline]
    fn list_on_threads(
        &self,
        helpers: Helpers,
        ranks: &[usize],
        question: Question,
    ) -> Result<Vec<Option<Vec<usize>>>, Error> {
        let Self { shared, table, reporter, limit, .. } = self;
        let listed = AtomicUsize::new(0);
        let tasks = ranks.chunks(TASK).take_while(|_| listed.load(Relaxed) <= *limit);
        helpers.map(tasks, |task| {
            let mut part = Some(Vec::new());
            shared.rules.asker().list_earlier(task, Marker::NONE, &mut |earlier| {
                let open = retained(earlier, |rank| shared.may_change(table, rank, question));
                part.take_if(|_| listed.fetch_add(open.len(), Relaxed) > *limit);
                part.iter_mut().for_each(|part| part.extend_from_slice(open));
            });
            reporter.add(share_of_step(task.len(), ranks.len()), 0).map(|()| part)
        })
    }

    /// Takes positions that un-moves have reached. It decides the wins, and lists those that may have lost.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask(&mut self, earlier: &[usize], question: Question) -> Result<(), Error> {
        match question {
            Question::Wins { plies } => {
                let win = win_in(plies + 1);
                for &rank in earlier {
                    if self.shared.may_change(&self.table, rank, question) {
                        self.write(rank, win, win)?;
                    }
                }
            }
            Question::Losses { plies } => {
                let mut earlier = earlier.iter();
                while self.fills_doubtful(&mut earlier) {
                    self.settle_doubtful(plies)?;
                }
            }
            Question::First => unreachable!("it is asked of every position"),
        }
        Ok(())
    }

    /// Lists those of these positions that may have lost. It stops and returns `true` when the list is full.
    #[inline(always)]
    fn fills_doubtful(&mut self, earlier: &mut Iter<'_, usize>) -> bool {
        let may_lose = self.shared.may_lose.reader();
        let doubtful = &mut self.found.doubtful;
        earlier.filter(|&&rank| may_lose.try_remove(rank)).any(|&rank| {
            doubtful.push(rank);
            doubtful.len() >= self.limit
        })
    }

    /// Decides the doubtful positions that have lost, and puts the others back.
    #[inline]
    fn settle_doubtful(&mut self, plies: u64) -> Result<(), Error> {
        let is_long = self.is_long(&self.found.doubtful, plies);
        let Self { shared, reporter, found: Found { doubtful, entries, asker, .. }, .. } = self;
        if !is_long {
            asker.find_losses(doubtful, &shared.won, plies, entries)?;
        } else {
            let parts = Helpers::when(true).map(doubtful.chunks(TASK), |task| {
                let mut part = Vec::new();
                shared.rules.asker().find_losses(task, &shared.won, plies, &mut part)?;
                reporter.add(0, 0).map(|()| part)
            })?;
            parts.into_iter().for_each(|part| entries.extend(part));
        }

        doubtful.iter().for_each(|&rank| shared.may_lose.insert(rank));
        doubtful.clear();
        for entry in 0..entries.len() {
            let (rank, number) = self.found.entries[entry];
            self.write(rank, number, loss_in(plies + 1))?;
        }
        self.found.entries.clear();
        Ok(())
    }

    /// Gives a position its number. It is listed if that is the number of the `next` ply, which a loss is not if an exit delays it.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, rank: usize, number: u64, next: u64) -> Result<(), Error> {
        if !self.table.holds(number) {
            self.widen_for(number)?;
        }
        self.shared.may_lose.remove(rank);
        let Self { table, found, .. } = self;
        self.decided += usize::from(packed::replace(&mut table.bytes, table.width, rank, number));

        let list = if is_win(next) { &mut found.next.wins } else { &mut found.next.losses };
        if number == next && list.len() < self.limit {
            list.push(rank);
        } else {
            self.agenda.schedule(rank / CHUNK, number);
        }
        Ok(())
    }
}
