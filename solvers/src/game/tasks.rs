//! What one thread does with its chunks, at each step of the solver.

use super::bits::{Bits, Words, both, either, first_bits, push_ranks};
use super::ledger::{self, Chunk, Entries, Written};
use super::marks::{Marker, Marks};
use super::play::OnRanks;
use super::verdict::{is_win, win_in};
use crate::base::packed::Packed;
use alloc::vec::Vec;
use permrank_runtime::__solvers::{accelerated, count_ones};
use permrank_runtime::Error;

/// The un-moves of so many positions are ranked together, and then marked together.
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
    won: Bits,
    /// The positions that are undecided, and have no exit to a draw.
    may_lose: Bits,
}

/// What a task of marking has found.
#[derive(Default)]
pub(super) struct Marking {
    /// How many positions have the number.
    pub(super) found: usize,
    /// See `Marks::mark_shared`.
    pub(super) noted: Vec<usize>,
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
        let mut earlier = Vec::new();

        for &chunk in chunks {
            let (found, next) = accelerated(
                #[inline(always)]
                || ledger::scan(table, chunk, number),
            );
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
                self.marks.mark_chunk(chunk, found, &mut marking.noted);
            }
            if ranks.len() >= BATCH {
                self.mark_earlier(&mut ranks, marker, &mut earlier, &mut marking.noted);
            }
        }

        self.mark_earlier(&mut ranks, marker, &mut earlier, &mut marking.noted);
        marking
    }

    /// Marks the un-moves of these positions, and empties their list. `earlier` is empty working space.
    #[inline]
    fn mark_earlier(
        &self,
        ranks: &mut Vec<usize>,
        marker: Marker<'_>,
        earlier: &mut Vec<usize>,
        noted: &mut Vec<usize>,
    ) {
        for batch in ranks.chunks(BATCH) {
            self.rules.push_earlier(batch, marker, earlier);
            self.marks.mark_shared(earlier, noted);
            earlier.clear();
        }
        ranks.clear();
    }

    /// `Solver::decide` for one task.
    #[inline]
    pub(super) fn decide(&self, chunks: Vec<Chunk<'_>>, question: Question) -> Deciding {
        let has_unmoves = self.rules.has_unmoves();
        let mut written = Vec::with_capacity(chunks.len());
        let mut ranks = Vec::new();
        let mut entries = Vec::new();

        for mut chunk in chunks {
            ranks.clear();
            entries.clear();
            let decided =
                self.answer(question, &chunk, &mut ranks, &mut entries).map_err(Stop::Fault);
            match decided.and_then(|()| chunk.write(&entries).map_err(Stop::TooWide)) {
                Ok(outcome) => written.push(outcome),
                Err(stop) => return Deciding { written, stop: Some(stop) },
            }

            self.may_lose.remove(chunk.index, entries.iter().map(|&(rank, _)| rank));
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
        ranks: &mut Vec<usize>,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        let has_unmoves = self.rules.has_unmoves();
        let asked = || if has_unmoves { self.marks.read(chunk.index) } else { [u32::MAX; _] };

        match question {
            Question::First => {
                self.rules.assess(chunk.ranks(), ranks, entries)?;
                self.may_lose.write(chunk.index, first_bits(chunk.ranks().len()));
                self.may_lose.remove(chunk.index, ranks.iter().copied());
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
                if !ranks.is_empty() {
                    self.rules.find_losses(ranks, &self.won, plies, entries)?;
                }
            }
        }
        Ok(())
    }

    /// Appends those of these positions of a chunk for which the number `win` would be news.
    #[inline]
    fn push_gainers(&self, chunk: &Chunk<'_>, among: Words, win: u64, ranks: &mut Vec<usize>) {
        if among == [0; _] {
            return;
        }

        let open = accelerated(
            #[inline(always)]
            || chunk.open_or_past(win),
        );
        push_ranks(chunk.index, &both(among, open), ranks);

        // A longer win that an exit gave is shortened, but a known one is as the rules say.
        ranks.retain(|&rank| {
            chunk.get(rank).is_none_or(|number| is_win(number) && !self.rules.is_known(rank))
        });
    }
}
