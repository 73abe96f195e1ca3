//! A user's rules, asked about ranks. Only this is compiled for each game.

use super::Verdict;
use super::verdict::{DRAW, is_win, loss_in, plies_of, win_in};
use crate::base::error::{Origin, WithOrigin};
use crate::base::invariance::Step;
use crate::base::number;
use crate::base::packed::Packed;
use crate::base::turning::Turns;
use crate::reduced::nesting::Nesting;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::{Arithmetic, fault_in};
use permrank_runtime::{Error, Ranker};

pub(super) type Moves<'a, P> = Box<dyn Fn(&P, &mut Vec<P>) + Send + Sync + 'a>;
pub(super) type Known<'a, P> = Box<dyn Fn(&P) -> Option<Verdict> + Send + Sync + 'a>;

/// Ranks with their new numbers.
pub(super) type Entries = Vec<(usize, u64)>;

/// The target of a step that leaves the index is its verdict's number past this. That of a known position is past twice this.
pub(super) const OUTSIDE: u128 = 1 << 64;

pub(super) struct Rules<'a, R: Ranker> {
    pub(super) ranker: R,
    pub(super) moves: Moves<'a, R::Object>,
    pub(super) known: Known<'a, R::Object>,
    pub(super) unmoves: Option<Moves<'a, R::Object>>,
}

pub(super) trait OnRanks: Sync {
    fn has_unmoves(&self) -> bool;

    fn symmetries(&self) -> usize;

    fn is_known(&self, rank: usize) -> bool;

    /// Appends what can be said of these positions before any other in the index is decided.
    fn assess(&self, ranks: Range<usize>, entries: &mut Entries) -> Result<(), Error>;

    /// Appends the ranks of all that un-moves lead to from these positions.
    fn push_earlier(&self, ranks: &[usize], earlier: &mut Vec<usize>);

    /// Appends those of these positions that are decided once all verdicts of up to `plies` are final. Unless it
    /// `seeks_wins`, no move of theirs leads to such a loss.
    fn judge(
        &self,
        ranks: &[usize],
        table: &Packed,
        plies: u64,
        seeks_wins: bool,
        entries: &mut Entries,
    ) -> Result<(), Error>;

    /// Appends the steps from one position, or from its image under a symmetry.
    fn steps(
        &self,
        rank: u128,
        symmetry: Option<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Error>;
}

impl<R: Ranker> Rules<'_, R> {
    /// For a position outside the index, which a move has reached from the rank `from`.
    pub(super) fn known_outside(
        &self,
        position: &R::Object,
        from: usize,
    ) -> Result<Verdict, Error> {
        (self.known)(position)
            .ok_or_else(|| fault_in(&self.ranker, position).with_origin(Origin::Play(from)))
    }

    /// `next` is working space.
    fn assess_one(
        &self,
        position: &R::Object,
        rank: usize,
        next: &mut Vec<R::Object>,
    ) -> Result<Option<u64>, Error> {
        if let Some(verdict) = (self.known)(position) {
            return Ok(Some(verdict.number()));
        }
        next.clear();
        (self.moves)(position, next);
        let (mut may_stay, mut best_exit) = (false, None::<Verdict>);
        for next in next.iter() {
            if self.ranker.is_member(next) {
                may_stay = true;
            } else {
                let exits = [best_exit, Some(self.known_outside(next, rank)?)];
                best_exit = exits.into_iter().flatten().max_by_key(|exit| exit.merit_of_move());
            }
        }
        Ok(match best_exit {
            Some(Verdict::Loss(plies)) => Some(win_in(u64::from(plies) + 1)),
            _ if may_stay => None,
            Some(Verdict::Draw) => Some(DRAW),
            Some(Verdict::Win(plies)) => Some(loss_in(u64::from(plies) + 1)),
            None => Some(loss_in(0)),
        })
    }

    /// The number for a position whose moves lead to `next`.
    #[inline]
    fn judge_one(
        &self,
        (rank, next): (usize, &[R::Object]),
        table: &Packed,
        plies: u64,
        seeks_wins: bool,
    ) -> Result<Option<u64>, Error> {
        let mut longest = Some(plies);
        for next in next {
            let reply = match self.ranker.rank_if_valid(next) {
                Some(next) => match table.get(next.to_word() as usize) {
                    Some(number) if number <= win_in(plies) => Some(number),
                    _ => None,
                },
                None => Some(self.known_outside(next, rank)?.number()),
            };
            match reply {
                Some(reply) if is_win(reply) => longest = longest.map(|it| it.max(plies_of(reply))),
                Some(reply) if reply == loss_in(plies) => return Ok(Some(win_in(plies + 1))),
                _ if seeks_wins => longest = None,
                _ => return Ok(None),
            }
        }
        Ok(longest.map(|longest| loss_in(longest + 1)))
    }
}

impl<R: Ranker + Sync> OnRanks for Rules<'_, R> {
    fn has_unmoves(&self) -> bool {
        self.unmoves.is_some()
    }

    fn symmetries(&self) -> usize {
        self.ranker.symmetry_count()
    }

    fn is_known(&self, rank: usize) -> bool {
        (self.known)(&self.ranker.object_at(number(rank))).is_some()
    }

    fn assess(&self, ranks: Range<usize>, entries: &mut Entries) -> Result<(), Error> {
        let (mut rank, mut next) = (ranks.start, Vec::new());
        self.ranker.try_for_each_in(number::<R::Rank>(ranks.start)..number(ranks.end), |position| {
            entries
                .extend(self.assess_one(position, rank, &mut next)?.map(|number| (rank, number)));
            rank += 1;
            Ok(())
        })
    }

    fn push_earlier(&self, ranks: &[usize], earlier: &mut Vec<usize>) {
        let Some(unmoves) = &self.unmoves else { return };
        let mut positions = Vec::new();
        for &rank in ranks {
            positions.clear();
            unmoves(&self.ranker.object_at(number(rank)), &mut positions);
            let (start, mut len) = (earlier.len(), 0);
            earlier.resize(start + positions.len(), 0);
            let found = &mut earlier[start..];
            for position in &positions {
                if let Some(rank) = self.ranker.rank_if_valid(position) {
                    found[len] = rank.to_word() as usize;
                    len += 1;
                }
            }
            earlier.truncate(start + len);
        }
    }

    fn judge(
        &self,
        ranks: &[usize],
        table: &Packed,
        plies: u64,
        seeks_wins: bool,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        let mut next = Vec::new();
        for &rank in ranks {
            next.clear();
            (self.moves)(&self.ranker.object_at(number(rank)), &mut next);
            let number = self.judge_one((rank, &next), table, plies, seeks_wins)?;
            entries.extend(number.map(|number| (rank, number)));
        }
        Ok(())
    }

    fn steps(
        &self,
        rank: u128,
        symmetry: Option<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Error> {
        let position = self.ranker.turned_object_at(R::Rank::from_word(rank), symmetry);
        if let Some(verdict) = (self.known)(&position) {
            steps.push(Step {
                target: 2 * OUTSIDE + u128::from(verdict.number()),
                cost: 0,
                index: 0,
            });
            return Ok(());
        }
        let mut next = Vec::new();
        (self.moves)(&position, &mut next);
        for (index, next) in next.iter().enumerate() {
            let target = match self.ranker.rank_if_valid(next) {
                Some(target) => target.to_word(),
                None => OUTSIDE + u128::from(self.known_outside(next, rank as usize)?.number()),
            };
            Step { target, cost: 0, index }.push_to(steps)?;
        }
        Ok(())
    }
}
