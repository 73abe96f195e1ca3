//! Asking the rules about a few positions at a time, without allocating for each question.

use super::Verdict;
use super::bits::Bits;
use super::ledger::Entries;
use super::loops::{Listing, Spare};
use super::marks::Marker;
use super::play::{Play, Target};
use crate::base::number;
use crate::base::turning::Turns;
use alloc::vec::Vec;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};

/// What the rules say of one position.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Options {
    Known(Verdict),
    /// Its moves are listed.
    Moves,
    /// It has more moves than were wanted, and none is listed.
    TooMany,
}

/// It has working space, so each thread needs its own.
pub(super) trait Asker {
    /// Finds all that un-moves lead to from these positions. It gives each to `marker`, and gives `take` those that the marker
    /// does not take, a batch at a time.
    fn list_earlier(
        &mut self,
        ranks: &[usize],
        marker: Marker<'_>,
        take: &mut dyn FnMut(&mut [usize]),
    );

    /// See `Forward`. The error is that of the first of these positions that has one.
    fn find_losses(
        &mut self,
        ranks: &[usize],
        won: &Bits,
        plies: u64,
        entries: &mut Entries,
    ) -> Result<(), Error>;

    /// Asks about a position, or about its image under a symmetry. It fills `targets` with its moves, if it has at most `most`.
    fn options(
        &mut self,
        member: (usize, Option<usize>),
        listing: Listing,
        most: usize,
        targets: &mut Vec<Target>,
    ) -> Result<Options, Error>;
}

pub(super) struct PlayAsker<'p, 'a, R: Ranker> {
    play: &'p Play<'a, R>,
    spare: Spare<R::Object>,
}

impl<'p, 'a, R: Ranker> PlayAsker<'p, 'a, R> {
    pub(super) fn new(play: &'p Play<'a, R>) -> Self {
        Self { play, spare: Spare { positions: Vec::new(), list: Vec::new(), earlier: None } }
    }
}

impl<R: Ranker> Asker for PlayAsker<'_, '_, R> {
    fn list_earlier(
        &mut self,
        ranks: &[usize],
        marker: Marker<'_>,
        take: &mut dyn FnMut(&mut [usize]),
    ) {
        let Play { ranker, backward: Some(backward), .. } = self.play else { return };
        backward.list_earlier(ranker, ranks, &mut self.spare, marker, take);
    }

    fn find_losses(
        &mut self,
        ranks: &[usize],
        won: &Bits,
        plies: u64,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        let Play { ranker, forward, .. } = self.play;
        forward.find_losses(ranker, ranks, &mut self.spare, won, plies, entries)
    }

    fn options(
        &mut self,
        (rank, symmetry): (usize, Option<usize>),
        listing: Listing,
        most: usize,
        targets: &mut Vec<Target>,
    ) -> Result<Options, Error> {
        targets.clear();
        let Play { ranker, forward, .. } = self.play;
        let position = ranker.member_at(number(rank), symmetry)?;
        if let Some(verdict) = forward.known(&position) {
            return Ok(Options::Known(verdict));
        }

        let next = &mut self.spare.positions;
        next.clear();
        forward.list(&position, listing, most.saturating_add(1), next);
        if next.len() > most {
            return Ok(Options::TooMany);
        }
        for next in &*next {
            // Taking every target out of a `Result` would stall on its halves.
            match ranker.rank_if_valid(next) {
                Some(next) => targets.push(Target::Inside(next.to_word() as usize)),
                None => targets.push(self.play.target(next, rank)?),
            }
        }
        Ok(Options::Moves)
    }
}
