//! What one thread does with its chunks, at each step of the solver.

use super::asker::Asker;
use super::bits::{Bits, Words, both, either, first_bits, push_ranks};
use super::ledger::{self, Chunk, Entries, Written};
use super::marks::{Marker, Marks};
use super::play::OnRanks;
use super::verdict::{is_win, win_in};
use crate::base::packed::Packed;
use alloc::vec::Vec;
use permrank_runtime::__solvers::count_ones;
use permrank_runtime::Error;

/// The rules are asked for un-moves once so many positions are waiting.
const BATCH: usize = 64;

/// What the solver asks of the positions of a chunk.
#[derive(Clone, Copy)]
pub(super) enum Question {
    /// What `known` and the exits say.
    First,
    /// Which have a move to a loss of these plies.
    Wins { plies: u64 },
    /// Which have moves only to wins, now that those of these plies are among the `won`.
    Losses { plies: u64 },
}

/// What all threads use.
pub(super) struct Shared<'s> {
    pub(super) rules: &'s dyn OnRanks,
    pub(super) marks: Marks,
    /// The wins that have been worked back from.
    pub(super) won: Bits,
    /// The positions that are undecided, and have no exit to a draw.
    pub(super) may_lose: Bits,
}

/// What a task of marking has found.
#[derive(Default)]
pub(super) struct Marking {
    /// How many positions have the number.
    pub(super) found: usize,
    /// Its own chunks, each with the next number that is due there.
    pub(super) next_numbers: Vec<(usize, u64)>,
}

/// What a task of deciding has done.
pub(super) struct Deciding {
    /// For each of its chunks, up to one at which it had to stop.
    pub(super) written: Vec<Written>,
    pub(super) stop: Option<Stop>,
}

pub(super) enum Stop {
    /// The table must widen for this number.
    TooWide(u64),
    Fault(Error),
}

impl<'s> Shared<'s> {
    /// `None` if there is no memory for it.
    #[inline]
    pub(super) fn new(rules: &'s dyn OnRanks, chunks: usize) -> Option<Self> {
        Some(Self {
            rules,
            marks: Marks::new(chunks)?,
            won: Bits::new(chunks)?,
            may_lose: Bits::new(chunks)?,
        })
    }

    /// `Solver::mark_from` for one task.
    #[inline]
    pub(super) fn mark_from(
        &self,
        table: &Packed,
        chunks: &[usize],
        number: u64,
        marker: Marker<'_>,
    ) -> Marking {
        let has_unmoves = self.rules.has_unmoves();
        let mut marking = Marking::default();
        let mut ranks = Vec::new();
        let mut asker = self.rules.asker();
        let mut mark_earlier = |ranks: &[usize]| {
            asker.list_earlier(ranks, marker, &mut |earlier| self.marks.mark_shared(earlier));
        };

        for &chunk in chunks {
            let (found, next) = ledger::scan(table, chunk, number);
            marking.next_numbers.extend(next.map(|next| (chunk, next)));
            if found == [0; _] {
                continue;
            }

            marking.found += found.iter().map(|&word| count_ones(word.into())).sum::<usize>();
            if is_win(number) {
                self.won.write(chunk, either(self.won.read(chunk), found));
            }

            if has_unmoves {
                push_ranks(chunk, &found, &mut ranks);
            } else if !is_win(number) {
                self.marks.first_layer().write(chunk, found);
            }
            if ranks.len() >= BATCH {
                mark_earlier(&ranks);
                ranks.clear();
            }
        }

        mark_earlier(&ranks);
        marking
    }

    /// `Solver::decide` for one task.
    #[inline]
    pub(super) fn decide(&self, chunks: Vec<Chunk<'_>>, question: Question) -> Deciding {
        let has_unmoves = self.rules.has_unmoves();
        let mut written = Vec::with_capacity(chunks.len());
        let mut ranks = Vec::new();
        let mut entries = Vec::new();
        let mut asker = self.rules.asker();

        for mut chunk in chunks {
            let is_marked = || self.marks.read(chunk.index) != [0; _];
            if has_unmoves && !matches!(question, Question::First) && !is_marked() {
                written.push(Written::default());
                continue;
            }

            ranks.clear();
            entries.clear();
            let decided = self
                .answer(question, &chunk, &mut *asker, &mut ranks, &mut entries)
                .map_err(Stop::Fault);
            match decided.and_then(|()| chunk.write(&entries).map_err(Stop::TooWide)) {
                Ok(outcome) => written.push(outcome),
                Err(stop) => return Deciding { written, stop: Some(stop) },
            }

            entries.iter().for_each(|&(rank, _)| self.may_lose.remove(rank));
            if has_unmoves {
                self.marks.clear(chunk.index);
            }
        }
        Deciding { written, stop: None }
    }

    /// Finds the new entries of one chunk. `ranks` is empty working space.
    #[inline]
    fn answer(
        &self,
        question: Question,
        chunk: &Chunk<'_>,
        asker: &mut dyn Asker,
        ranks: &mut Vec<usize>,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        let has_unmoves = self.rules.has_unmoves();
        let asked = || if has_unmoves { self.marks.read(chunk.index) } else { [u32::MAX; _] };

        match question {
            Question::First => {
                self.rules.assess(chunk.ranks(), ranks, entries)?;
                self.may_lose.write(chunk.index, first_bits(chunk.ranks().len()));
                ranks.iter().for_each(|&rank| self.may_lose.remove(rank));
            }
            Question::Wins { plies } => {
                let win = win_in(plies + 1);
                self.push_gainers(chunk, asked(), win, ranks);
                if has_unmoves {
                    entries.extend(ranks.iter().map(|&rank| (rank, win)));
                } else {
                    self.rules.find_wins(ranks, self.marks.first_layer(), plies, entries);
                }
            }
            Question::Losses { plies } => {
                push_ranks(chunk.index, &both(asked(), self.may_lose.read(chunk.index)), ranks);
                asker.find_losses(ranks, &self.won, plies, entries)?;
            }
        }
        Ok(())
    }

    /// Appends those of these positions of a chunk for which the number `win` would be news.
    #[inline]
    fn push_gainers(&self, chunk: &Chunk<'_>, among: Words, win: u64, ranks: &mut Vec<usize>) {
        push_ranks(chunk.index, &both(among, chunk.open_or_past(win)), ranks);
        ranks.retain(|&rank| self.gains(rank, chunk.get(rank), win));
    }

    /// Says whether the number `win` would be news for a position that has the number `old`.
    #[inline(always)]
    fn gains(&self, rank: usize, old: Option<u64>, win: u64) -> bool {
        // A longer win that an exit gave is shortened, but a known one is as the rules say.
        old.is_none_or(|old| old > win && is_win(old) && !self.rules.is_known(rank))
    }

    /// Says whether the answer to the question may change a position that an un-move has reached.
    #[inline(always)]
    pub(super) fn may_change(&self, table: &Packed, rank: usize, question: Question) -> bool {
        match question {
            Question::Wins { plies } => self.gains(rank, table.get_alone(rank), win_in(plies + 1)),
            Question::First | Question::Losses { .. } => self.may_lose.reader().has(rank),
        }
    }
}
