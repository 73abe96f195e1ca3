//! The loops that ask a user's rules about many positions. Only these are compiled for each set of rules.

use super::Verdict;
use super::bits::Bits;
use super::ledger::Entries;
use super::marks::Marker;
use super::rules::{Moves, Unmoves};
use super::verdict::{DRAW, Replies, loss_in, win_in};
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::number;
use crate::base::packed::Packed;
use crate::reduced::nesting::Nesting;
use alloc::{boxed::Box, vec::Vec};
use core::ops::{ControlFlow, Range};
use permrank_runtime::__solvers::{Arithmetic, fault_in};
use permrank_runtime::{Error, Ranker};

/// So many positions are unranked together.
const BATCH: usize = 64;
/// A closure's list starts with room for so many moves, since it serves only a few positions.
const LIST_ROOM: usize = 32;
/// The ranks of un-moves are handed over when they are this many, so that no list grows with the un-moves of one position.
const MOST_EARLIER: usize = 1 << 11;

/// Working space that outlasts a call of a loop.
pub(super) struct Spare<P> {
    /// Those that the loop is asked about.
    pub(super) positions: Vec<P>,
    /// It is lent to a user's closures, and is empty between their calls.
    pub(super) list: Vec<P>,
    /// The ranks that un-moves have led to, until they are handed over.
    pub(super) earlier: Option<Box<[usize; MOST_EARLIER]>>,
}

#[cold]
fn room_for_ranks() -> Box<[usize; MOST_EARLIER]> {
    Box::new([0; MOST_EARLIER])
}

/// Gathers the ranks that un-moves lead to, and hands them to `take`. Unlike a vector's, its length stays in a register.
struct Earlier<'e> {
    ranks: &'e mut [usize; MOST_EARLIER],
    len: usize,
    take: &'e mut dyn FnMut(&mut [usize]),
}

impl Earlier<'_> {
    #[inline(always)]
    fn push(&mut self, rank: usize) {
        self.ranks[self.len % MOST_EARLIER] = rank;
        self.len += 1;
        if self.len == MOST_EARLIER {
            core::hint::cold_path();
            self.hand_over();
        }
    }

    #[inline(always)]
    fn hand_over(&mut self) {
        (self.take)(&mut self.ranks[..self.len]);
        self.len = 0;
    }
}

/// Which of a position's moves are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Listing {
    Moves,
    Exits,
}

pub(super) trait Forward<R: Ranker>: Send + Sync {
    /// Whether the exits are a list of their own.
    fn has_exits(&self) -> bool;

    fn known(&self, position: &R::Object) -> Option<Verdict>;

    /// For what is done seldom. `next` must be empty. The list may end once it has `enough` positions.
    fn list(&self, from: &R::Object, listing: Listing, enough: usize, next: &mut Vec<R::Object>);

    /// Appends what can be said of these positions before any other in the index is decided. Those that are
    /// undecided but have an exit to a draw go to `drawing`.
    fn assess(
        &self,
        ranker: &R,
        ranks: Range<usize>,
        drawing: &mut Vec<usize>,
        entries: &mut Entries,
    ) -> Result<(), Error>;

    /// Appends those of these undecided positions all of whose moves lead to wins. `won` has the wins of up to `plies`.
    fn find_losses(
        &self,
        ranker: &R,
        ranks: &[usize],
        spare: &mut Spare<R::Object>,
        won: &Bits,
        plies: u64,
        entries: &mut Entries,
    ) -> Result<(), Error>;

    /// Gives the first rank whose number in `table` is not what the rules make of its position. The `positions` have the
    /// ranks from `first` on.
    fn first_contradicted(
        &self,
        ranker: &R,
        first: usize,
        positions: &[R::Object],
        table: Packed<&[u8]>,
    ) -> Result<Option<usize>, Error>;
}

pub(super) trait Backward<R: Ranker>: Send + Sync {
    /// Finds all that un-moves lead to from these positions. It gives each to `marker`, and gives `take` those that
    /// the marker does not take, a batch at a time.
    fn list_earlier(
        &self,
        ranker: &R,
        ranks: &[usize],
        spare: &mut Spare<R::Object>,
        marker: Marker<'_>,
        take: &mut dyn FnMut(&mut [usize]),
    );
}

/// For a position that is neither in the index nor known, which a move has reached from the rank `from`.
#[cold]
pub(super) fn stray<R: Ranker>(ranker: &R, position: &R::Object, from: usize) -> Error {
    fault_in(ranker, position).with_origin(Origin::Play(from))
}

/// Turns a fault into an error. `map_or` would copy an error's bytes even if there is none, which shows in a thin ply.
#[inline(always)]
pub(super) fn as_outcome(fault: &mut Option<Error>) -> Result<(), Error> {
    if fault.is_none() {
        return Ok(());
    }
    core::hint::cold_path();
    fault.take().map_or(Ok(()), Err)
}

/// What is known of the moves of one position, before any other position is decided.
#[derive(Default)]
struct Outlook {
    /// Whether a move stays within the index.
    may_stay: bool,
    /// The verdict after the best move that leaves it.
    best_exit: Option<Verdict>,
}

impl Outlook {
    #[inline]
    fn add_exit(&mut self, exit: Verdict) {
        if self.best_exit.is_none_or(|best| exit.merit_of_move() > best.merit_of_move()) {
            self.best_exit = Some(exit);
        }
    }

    #[inline]
    fn number(&self) -> Option<u64> {
        match self.best_exit {
            // A move within the index may yet shorten it.
            Some(Verdict::Loss(plies)) => Some(win_in(u64::from(plies) + 1)),
            _ if self.may_stay => None,
            Some(Verdict::Draw) => Some(DRAW),
            Some(Verdict::Win(plies)) => Some(loss_in(u64::from(plies) + 1)),
            None => Some(loss_in(0)),
        }
    }
}

/// For a position that is not known.
#[cfg_attr(not(debug_assertions), inline(always))]
fn outlook_of<R: Ranker, M: Moves<R::Object>>(
    rules: &M,
    ranker: &R,
    position: &R::Object,
    rank: usize,
    list: &mut Vec<R::Object>,
) -> Result<Outlook, Error> {
    let mut outlook = Outlook::default();
    let mut fault = None;
    rules.exits(
        position,
        list,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |next| {
            if ranker.is_member(&next) {
                outlook.may_stay = true;
            } else if let Some(exit) = known_outside(rules, ranker, next, rank, &mut fault) {
                outlook.add_exit(exit);
            }
        },
    );
    if let Some(error) = fault {
        return Err(error);
    }

    if M::HAS_EXITS && !outlook.may_stay {
        _ = rules.moves(
            position,
            list,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |next| {
                outlook.may_stay |= ranker.is_member(&next);
                if outlook.may_stay { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        );
    }
    Ok(outlook)
}

/// The verdict of a position outside the index. If it has none, `fault` gets the error, unless it has an earlier one.
#[inline(never)]
fn known_outside<R: Ranker>(
    rules: &impl Moves<R::Object>,
    ranker: &R,
    position: R::Object,
    from: usize,
    fault: &mut Option<Error>,
) -> Option<Verdict> {
    let verdict = rules.known(&position);
    if verdict.is_none() {
        fault.get_or_insert_with(|| stray(ranker, &position, from));
    }
    verdict
}

impl<R: Ranker, M: Moves<R::Object>> Forward<R> for M {
    fn has_exits(&self) -> bool {
        M::HAS_EXITS
    }

    fn known(&self, position: &R::Object) -> Option<Verdict> {
        Moves::known(self, position)
    }

    fn list(&self, from: &R::Object, listing: Listing, enough: usize, next: &mut Vec<R::Object>) {
        if M::HAS_EXITS && listing == Listing::Exits {
            self.exits(from, &mut Vec::new(), |position| {
                if next.len() < enough {
                    next.push(position);
                }
            });
        } else {
            self.push_moves(from, enough, next);
        }
    }

    fn assess(
        &self,
        ranker: &R,
        ranks: Range<usize>,
        drawing: &mut Vec<usize>,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        let mut rank = ranks.start;
        let mut list = Vec::with_capacity(LIST_ROOM);

        let flow = ranker.list(
            number(ranks.start)..number(ranks.end),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |position| {
                if let Some(verdict) = Moves::known(self, position) {
                    entries.push((rank, verdict.number()));
                } else {
                    let outlook = match outlook_of(self, ranker, position, rank, &mut list) {
                        Ok(outlook) => outlook,
                        Err(error) => return ControlFlow::Break(error),
                    };
                    match outlook.number() {
                        Some(number) => entries.push((rank, number)),
                        None if outlook.best_exit == Some(Verdict::Draw) => drawing.push(rank),
                        None => {}
                    }
                }
                rank += 1;
                ControlFlow::Continue(())
            },
        );

        flow.break_value().map_or(Ok(()), Err)
    }

    fn find_losses(
        &self,
        ranker: &R,
        ranks: &[usize],
        Spare { positions, list, .. }: &mut Spare<R::Object>,
        won: &Bits,
        plies: u64,
        entries: &mut Entries,
    ) -> Result<(), Error> {
        let won = won.reader();
        let mut fault = None;

        for batch in ranks.chunks(BATCH) {
            ranker.fill_with_objects(batch, positions);
            for (position, &rank) in positions.iter().zip(batch) {
                let mut longest = plies;
                let mut is_lost = true;
                _ = self.moves(
                    position,
                    list,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |next| {
                        let is_won = match ranker.rank_if_valid(&next) {
                            Some(next) => won.has(next.to_word() as usize),
                            None => match known_outside(self, ranker, next, rank, &mut fault) {
                                Some(Verdict::Win(plies)) => {
                                    longest = longest.max(plies.into());
                                    true
                                }
                                // The exits would have decided the position.
                                Some(Verdict::Loss(_)) => {
                                    fault
                                        .get_or_insert_with(|| Cause::NoExit { from: rank }.into());
                                    false
                                }
                                Some(Verdict::Draw) | None => false,
                            },
                        };

                        if is_won {
                            return ControlFlow::Continue(());
                        }
                        // Rules that go on after a break, or do not return it, are only slower.
                        is_lost = false;
                        ControlFlow::Break(())
                    },
                );

                if is_lost {
                    entries.push((rank, loss_in(longest + 1)));
                }
            }
            as_outcome(&mut fault)?;
        }
        Ok(())
    }

    fn first_contradicted(
        &self,
        ranker: &R,
        first: usize,
        positions: &[R::Object],
        table: Packed<&[u8]>,
    ) -> Result<Option<usize>, Error> {
        // Reading each width as it is makes the proof a tenth faster.
        let number_at =
            |rank: usize| table.load_alone(rank).or_else(|| table.get(rank)).unwrap_or(DRAW);
        let mut list = Vec::with_capacity(LIST_ROOM);
        let mut fault = None;

        for (rank, position) in (first..).zip(positions) {
            let number = if let Some(verdict) = Moves::known(self, position) {
                verdict.number()
            } else {
                let mut replies = Replies::NONE;
                _ = self.moves(
                    position,
                    &mut list,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |next| {
                        replies.add(match ranker.rank_if_valid(&next) {
                            Some(next) => number_at(next.to_word() as usize),
                            None => known_outside(self, ranker, next, rank, &mut fault)
                                .map_or(DRAW, Verdict::number),
                        });
                        ControlFlow::Continue(())
                    },
                );
                replies.number()
            };

            if fault.is_some() || number != number_at(rank) {
                return fault.map_or(Ok(Some(rank)), Err);
            }
        }
        Ok(None)
    }
}

impl<R: Ranker, U: Unmoves<R::Object>> Backward<R> for U {
    fn list_earlier(
        &self,
        ranker: &R,
        ranks: &[usize],
        Spare { positions, list, earlier }: &mut Spare<R::Object>,
        marker: Marker<'_>,
        take: &mut dyn FnMut(&mut [usize]),
    ) {
        let room = earlier.get_or_insert_with(room_for_ranks);
        let mut earlier = Earlier { ranks: room, len: 0, take };
        for batch in ranks.chunks(BATCH) {
            ranker.fill_with_objects(batch, positions);
            for position in &*positions {
                self.unmoves(
                    position,
                    list,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |position| {
                        if let Some(rank) = ranker.rank_if_valid(&position) {
                            let rank = rank.to_word() as usize;
                            if !marker.take(rank) {
                                earlier.push(rank);
                            }
                        }
                    },
                );
            }
            earlier.hand_over();
        }
    }
}
