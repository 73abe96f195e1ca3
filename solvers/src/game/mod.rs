//! Solving games of two players over any ranker.
//!
//! A *ply* is one side's move, and an *un-move* leads to a position that has a move to this one. An *exit* is a move that
//! leaves the index. The table holds each verdict as a *number*, which `verdict` defines, and is worked on in *chunks*
//! of neighbouring positions.
//!
//! `solver` has the method. It shares each step of a wide ply among threads as `tasks`, and leaves the other plies to `thin`.
//! Both reach the user's `rules` by way of `play`, `asker` and `loops`. `proof` checks the finished table.

mod agenda;
mod asker;
mod audit;
mod bits;
mod ledger;
mod loops;
mod marks;
mod play;
mod proof;
mod rules;
mod solver;
#[cfg(feature = "store")]
pub(crate) mod store;
mod tasks;
mod thin;
mod verdict;
mod verdicts;

pub use rules::Rules;
pub use verdict::Verdict;
pub use verdicts::Verdicts;

use crate::base::error::Cause;
use crate::base::invariance::require_testable;
use crate::base::packed::Packed;
use crate::search::Progress;
use crate::search::distances::Description;
use crate::search::progress::{Listener, Reporter};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::fmt;
use core::ops::ControlFlow;
use loops::Listing;
use permrank_runtime::__solvers::{Arithmetic, or_fail};
use permrank_runtime::{Error, Ranker};
use play::{Play, Target};
use proof::Source;
use rules::{Closures, UnmoveClosure};
use solver::Solver;
use std::sync::Mutex;
use verdict::{DRAW, Replies};

/// Whether each position of a game of two players is won, lost or drawn, given only the moves and the endings.
///
/// ```
/// use permrank::{Game, Rank, Verdict};
///
/// // Each side takes one to three stones from a heap. Who cannot move has lost.
/// let game = Game::new(u8::ranker(), |&heap, next| next.extend(heap.saturating_sub(3)..heap), |_| None);
/// let verdicts = game.solve()?;
/// assert_eq!([verdicts.get(&8), verdicts.get(&10)], [Verdict::Loss(4), Verdict::Win(5)]);
/// assert_eq!(game.best_move(&verdicts, &10), Some(8));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Every move must pass the turn, and a verdict is for the side to move. Play that can go on for ever is a draw. With the
/// feature `rayon` it uses as many threads as rayon has, with the same results and errors. Needs the feature `std`.
#[must_use = "a game does nothing until `solve` is called"]
#[doc(alias = "Retrograde")]
pub struct Game<'a, R: Ranker> {
    play: Play<'a, R>,
    numbering: Description,
    is_checked: bool,
    listener: Option<Listener<'a>>,
}

impl<'a, R: Ranker> Game<'a, R> {
    /// A game on the positions that `index` ranks. `moves(position, next)` pushes the position after each move.
    ///
    /// `known(position)` gives a verdict that needs no further play: `Loss(0)` for a mate, `Draw` for a stalemate, or what a
    /// smaller table says. It is asked about each position of the index, and about each that a move reaches outside it.
    /// A position with no such verdict and no move is `Loss(0)`. Both must depend on nothing but their arguments.
    pub fn new(
        index: R,
        moves: impl Fn(&R::Object, &mut Vec<R::Object>) + Send + Sync + 'a,
        known: impl Fn(&R::Object) -> Option<Verdict> + Send + Sync + 'a,
    ) -> Self {
        Self::of(Play {
            ranker: index,
            forward: Box::new(Closures { moves, known }),
            backward: None,
        })
    }

    /// A game on the positions that `index` ranks, with its [`Rules`] as a trait. It gives the same verdicts as
    /// [`new`](Self::new) with un-moves, and is faster.
    pub fn on_rules(index: R, rules: impl Rules<Position = R::Object> + Send + 'a) -> Self {
        let rules = Arc::new(rules);
        Self::of(Play {
            ranker: index,
            forward: Box::new(rules.clone()),
            backward: Some(Box::new(rules)),
        })
    }

    fn of(play: Play<'a, R>) -> Self {
        Self { play, numbering: Description::default(), is_checked: true, listener: None }
    }

    /// Lets the solver work back from what it has just decided, which is much faster. `unmoves(position, earlier)`
    /// pushes each position that has a move to this one. Those outside the index are ignored.
    ///
    /// After [`on_rules`](Self::on_rules), they replace those of the trait.
    pub fn with_unmoves(
        mut self,
        unmoves: impl Fn(&R::Object, &mut Vec<R::Object>) + Send + Sync + 'a,
    ) -> Self {
        self.play.backward = Some(Box::new(UnmoveClosure(unmoves)));
        self
    }

    /// Leaves out the proof of the verdicts. A game of over 2^17 positions is then tested only on samples, and a mistake in
    /// its un-moves, its exits or its symmetries that escapes them gives wrong verdicts.
    ///
    /// It also allows a `#[rank(skip)]` field that holds data. The rules then see that field at its default.
    pub fn unchecked(self) -> Self {
        Self { is_checked: false, ..self }
    }

    /// Calls `report` at the end of each ply and every so often within it, on any of the solver's
    /// threads. If that gives `Break`, solving ends with the error `Stopped`.
    pub fn on_progress(self, report: impl FnMut(Progress) -> ControlFlow<()> + Send + 'a) -> Self {
        Self { listener: Some(Mutex::new(Box::new(report))), ..self }
    }

    /// The verdict of every position. A verdict takes a byte while no game lasts over 126 plies, and then the table
    /// widens. Solving takes under four bits more for each position, or under six once the table has widened.
    ///
    /// It then proves each verdict against the moves and `known`, on every member of a class, unless the game is
    /// [`unchecked`](Self::unchecked).
    ///
    /// # Errors
    /// If that does not fit in memory, a move leads to a position that is neither in the index nor known, the
    /// un-moves, the exits or the symmetries do not fit the moves, a `#[rank(skip)]` field holds data, the plies do not
    /// fit `u32`, or the callback stops it.
    pub fn solve(&self) -> Result<Verdicts<R>, Error>
    where
        R: Sync,
    {
        self.require_provable()?;
        let (table, last_ply) =
            Solver::new(&self.play, &self.play.ranker.count(), self.reporter())?.run()?;
        if self.is_checked {
            proof::prove(
                &self.play,
                &table,
                Source::Solver,
                self.reporter(),
                last_ply.saturating_add(1),
            )?;
        }

        let ranker = self.play.ranker.clone();
        Ok(Verdicts { ranker, numbering: self.numbering.clone(), table, counts: Box::default() })
    }

    /// Refuses, before any work, a checked game whose proof could not see every position.
    fn require_provable(&self) -> Result<(), Error> {
        if self.is_checked { require_testable(&self.play.ranker) } else { Ok(()) }
    }

    fn reporter(&self) -> Reporter<'_, 'a> {
        Reporter::new(self.listener.as_ref(), self.play.ranker.count().to_word())
    }

    /// The position after a best move: the quickest win, else a draw, else the slowest loss. Of moves that are
    /// equally good it takes the first. It is `None` if there is no move, or `known` has a verdict for `position`.
    ///
    /// # Panics
    /// If `verdicts` have another numbering, or `position` or one after it is neither in the index nor known. Also
    /// if the moves contradict the verdict of `position`, or in a checked game that of the position which it would give.
    #[must_use]
    #[track_caller]
    pub fn best_move(
        &self,
        verdicts: &Verdicts<R, impl AsRef<[u8]>>,
        position: &R::Object,
    ) -> Option<R::Object> {
        let Play { ranker, forward, .. } = &self.play;
        self.numbering.require_same(ranker, &verdicts.numbering, &verdicts.ranker);
        if forward.known(position).is_some() {
            return None;
        }

        let table = verdicts.table.borrowed();
        let best = or_fail(self.best_by(table, position))?;

        // Under other rules a win may still have its move, and only the loss that it leads to be false.
        if self.is_checked && forward.known(&best).is_none() {
            or_fail(self.best_by(table, &best));
        }
        Some(best)
    }

    /// Gives the position after a best move from one that is not known. It refuses a table that the moves contradict there.
    #[track_caller]
    fn best_by(
        &self,
        table: Packed<&[u8]>,
        position: &R::Object,
    ) -> Result<Option<R::Object>, Error> {
        let rank = self.play.ranker.rank(position).to_word() as usize;
        let mut moves = Vec::new();
        self.play.forward.list(position, Listing::Moves, usize::MAX, &mut moves);

        let mut replies = Replies::NONE;
        let mut best: Option<(i64, R::Object)> = None;
        for next in moves {
            let verdict = match self.play.target(&next, rank)? {
                Target::Inside(next) => Verdict::of(table.get(next)),
                Target::Outside(verdict) => verdict,
            };
            replies.add(verdict.number());
            let merit = verdict.merit_of_move();
            if best.as_ref().is_none_or(|&(best, _)| merit > best) {
                best = Some((merit, next));
            }
        }

        if replies.number() != table.get(rank).unwrap_or(DRAW) {
            return Err(Cause::OtherRules { rank }.into());
        }
        Ok(best.map(|(_, next)| next))
    }
}

impl<R: Ranker> fmt::Debug for Game<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("numbering", &self.numbering.of(&self.play.ranker))
            .field("has_unmoves", &self.play.backward.is_some())
            .field("checked", &self.is_checked)
            .finish_non_exhaustive()
    }
}
