//! An index with its rules, asked about ranks. The solver sees only this, and so knows no type of the user's.

use super::Verdict;
use super::asker::{Asker, PlayAsker};
use super::bits::Bits;
use super::ledger::Entries;
use super::loops::{Backward, Forward, Listing, stray};
use super::verdict::win_in;
use crate::base::number;
use crate::base::packed::Packed;
use crate::base::turning::Turns;
use crate::reduced::member_maker::MemberMaker;
use alloc::{boxed::Box, vec::Vec};
use core::convert::Infallible;
use core::ops::{ControlFlow, Range};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};

pub(super) struct Play<'a, R: Ranker> {
    pub(super) ranker: R,
    pub(super) forward: Box<dyn Forward<R> + 'a>,
    pub(super) backward: Option<Box<dyn Backward<R> + 'a>>,
}

/// Where a move leads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Inside(usize),
    Outside(Verdict),
}

impl Target {
    #[inline]
    pub(super) fn inside(self) -> Option<usize> {
        match self {
            Self::Inside(rank) => Some(rank),
            Self::Outside(_) => None,
        }
    }
}

/// A position whose verdict in a table is not what the rules make of it.
#[derive(Clone, Copy)]
pub(super) struct Contradiction {
    pub(super) rank: usize,
    /// It is `None` for the position that has this rank, and else leads from there to another member of its class.
    pub(super) symmetry: Option<usize>,
}

pub(super) trait OnRanks: Sync {
    fn has_unmoves(&self) -> bool;

    fn has_exits(&self) -> bool;

    fn symmetries(&self) -> usize;

    fn is_known(&self, rank: usize) -> bool;

    /// See `Forward`.
    fn assess(
        &self,
        ranks: Range<usize>,
        drawing: &mut Vec<usize>,
        entries: &mut Entries,
    ) -> Result<(), Error>;

    fn asker(&self) -> Box<dyn Asker + '_>;

    /// Appends those of these positions that have a move to one of the `lost`, which are losses of `plies`.
    fn find_wins(&self, ranks: &[usize], lost: &Bits, plies: u64, entries: &mut Entries);

    /// Tests the verdicts of the positions with these ranks against the rules.
    fn find_contradiction(
        &self,
        ranks: Range<usize>,
        table: &Packed,
    ) -> Result<Option<Contradiction>, Error>;

    /// Does the same for the images of those positions under these symmetries.
    fn find_contradiction_in_images(
        &self,
        ranks: Range<usize>,
        symmetries: Range<usize>,
        table: &Packed,
    ) -> Result<Option<Contradiction>, Error>;
}

impl<R: Ranker> Play<'_, R> {
    #[inline(never)]
    fn positions_at(&self, ranks: Range<usize>) -> Vec<R::Object> {
        let mut positions = Vec::with_capacity(ranks.len());
        let ControlFlow::<Infallible>::Continue(()) =
            self.ranker.list_owned(number(ranks.start)..number(ranks.end), |position| {
                positions.push(position);
                ControlFlow::Continue(())
            });
        positions
    }

    /// For a position that a move has reached from the rank `from`.
    pub(super) fn target(&self, position: &R::Object, from: usize) -> Result<Target, Error> {
        match self.ranker.rank_if_valid(position) {
            Some(rank) => Ok(Target::Inside(rank.to_word() as usize)),
            None => self
                .forward
                .known(position)
                .map(Target::Outside)
                .ok_or_else(|| stray(&self.ranker, position, from)),
        }
    }
}

impl<R: Ranker + Sync> OnRanks for Play<'_, R> {
    fn has_unmoves(&self) -> bool {
        self.backward.is_some()
    }

    fn has_exits(&self) -> bool {
        self.forward.has_exits()
    }

    fn symmetries(&self) -> usize {
        self.ranker.symmetry_count()
    }

    fn is_known(&self, rank: usize) -> bool {
        self.forward.known(&self.ranker.object_at(number(rank))).is_some()
    }

    fn assess(
        &self,
        ranks: Range<usize>,
        drawing: &mut Vec<usize>,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        self.forward.assess(&self.ranker, ranks, drawing, entries)
    }

    fn asker(&self) -> Box<dyn Asker + '_> {
        Box::new(PlayAsker::new(self))
    }

    fn find_wins(&self, ranks: &[usize], lost: &Bits, plies: u64, entries: &mut Entries) {
        let lost = lost.reader();
        let is_lost = |next: &R::Object| {
            self.ranker.rank_if_valid(next).is_some_and(|rank| lost.has(rank.to_word() as usize))
        };

        let mut next = Vec::new();
        for &rank in ranks {
            next.clear();
            self.forward.list(
                &self.ranker.object_at(number(rank)),
                Listing::Moves,
                usize::MAX,
                &mut next,
            );
            if next.iter().any(is_lost) {
                entries.push((rank, win_in(plies + 1)));
            }
        }
    }

    fn find_contradiction(
        &self,
        ranks: Range<usize>,
        table: &Packed,
    ) -> Result<Option<Contradiction>, Error> {
        let positions = self.positions_at(ranks.clone());
        let rank = self.forward.first_contradicted(
            &self.ranker,
            ranks.start,
            &positions,
            table.borrowed(),
        )?;
        Ok(rank.map(|rank| Contradiction { rank, symmetry: None }))
    }

    fn find_contradiction_in_images(
        &self,
        ranks: Range<usize>,
        symmetries: Range<usize>,
        table: &Packed,
    ) -> Result<Option<Contradiction>, Error> {
        let Self { ranker, forward, .. } = self;
        if const { !R::HAS_MAKEUP } {
            return Ok(None);
        }

        let classes: Vec<R::Rank> = ranks.clone().map(number).collect();
        let mut maker = MemberMaker::new(ranker, &classes, &self.positions_at(ranks.clone()));
        for symmetry in symmetries {
            // Positions need not be `Clone`, so they are listed again.
            let mut members = self.positions_at(ranks.clone());
            if maker.turn(&mut members, symmetry)?
                && let Some(rank) =
                    forward.first_contradicted(ranker, ranks.start, &members, table.borrowed())?
            {
                return Ok(Some(Contradiction { rank, symmetry: Some(symmetry) }));
            }
        }
        Ok(None)
    }
}
