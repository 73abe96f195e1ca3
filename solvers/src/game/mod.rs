//! Solving games of two players over any ranker.
//!
//! A *ply* is one side's move, and an *un-move* leads to a position that has a move to this one. An *exit* is a move that
//! leaves the index. The table holds each verdict as a *number*, which `verdict` defines, and is worked on in *chunks*
//! of neighbouring positions.
//!
//! `solver` has the method. It shares each step among threads as `tasks`, which reach the user's `rules` by way of `play`
//! and `loops`.

mod agenda;
mod audit;
mod bits;
mod ledger;
mod loops;
mod marks;
mod play;
mod rules;
mod solver;
#[cfg(feature = "store")]
pub(crate) mod store;
mod tasks;
mod verdict;
mod verdicts;

pub use rules::Rules;
pub use verdict::Verdict;
pub use verdicts::Verdicts;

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
use rules::{Closures, UnmoveClosure};
use solver::Solver;
use std::sync::Mutex;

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
    ///
    /// The un-moves and the exits are tested against the moves on every position if there are at most 2^17, and otherwise
    /// on a sample.
    pub fn on_rules(index: R, rules: impl Rules<Position = R::Object> + Send + 'a) -> Self {
        let rules = Arc::new(rules);
        Self::of(Play {
            ranker: index,
            forward: Box::new(rules.clone()),
            backward: Some(Box::new(rules)),
        })
    }

    fn of(play: Play<'a, R>) -> Self {
        Self { play, numbering: Description::default(), listener: None }
    }

    /// Lets the solver work back from what it has just decided, which is much faster. `unmoves(position, earlier)`
    /// pushes each position that has a move to this one. Those outside the index are ignored.
    ///
    /// They are tested against the moves on every position if there are at most 2^17, and otherwise on a sample. After
    /// [`on_rules`](Self::on_rules), they replace those of the trait.
    pub fn with_unmoves(
        mut self,
        unmoves: impl Fn(&R::Object, &mut Vec<R::Object>) + Send + Sync + 'a,
    ) -> Self {
        self.play.backward = Some(Box::new(UnmoveClosure(unmoves)));
        self
    }

    /// Calls `report` at the end of each ply and every so often within it, on any of the solver's
    /// threads. If that gives `Break`, solving ends with the error `Stopped`.
    pub fn on_progress(self, report: impl FnMut(Progress) -> ControlFlow<()> + Send + 'a) -> Self {
        Self { listener: Some(Mutex::new(Box::new(report))), ..self }
    }

    /// The verdict of every position. A verdict takes a byte while no game lasts over 126 plies, and then the table
    /// widens. Solving takes under four bits more for each position.
    ///
    /// # Errors
    /// If that does not fit in memory, a move leads to a position that is neither in the index nor known, the
    /// un-moves, the exits or the symmetries are found not to fit the moves, the plies do not fit `u32`, or the callback stops it.
    pub fn solve(&self) -> Result<Verdicts<R>, Error>
    where
        R: Sync,
    {
        let ranker = self.play.ranker.clone();
        let count = ranker.count();
        let reporter = Reporter::new(self.listener.as_ref(), count.to_word());
        let table = Solver::new(&self.play, &count, reporter)?.run()?;
        Ok(Verdicts { ranker, numbering: self.numbering.clone(), table, counts: Box::default() })
    }

    /// The position after a best move: the quickest win, else a draw, else the slowest loss. Of moves that are
    /// equally good it takes the first. It is `None` if there is no move, or `known` has a verdict for `position`.
    ///
    /// # Panics
    /// If `verdicts` have another numbering, or `position` or one after it is neither in the index nor known.
    #[must_use]
    #[track_caller]
    pub fn best_move(&self, verdicts: &Verdicts<R>, position: &R::Object) -> Option<R::Object> {
        let Play { ranker, forward, .. } = &self.play;
        self.numbering.require_same(ranker, &verdicts.numbering, &verdicts.ranker);
        if forward.known(position).is_some() {
            return None;
        }

        let from = ranker.rank(position).to_word() as usize;
        let mut next = Vec::new();
        forward.list(position, Listing::Moves, &mut next);

        let verdict_of = |next: &R::Object| match or_fail(self.play.target(next, from)) {
            Target::Inside(rank) => Verdict::of(verdicts.table.get(rank)),
            Target::Outside(verdict) => verdict,
        };
        next.into_iter().min_by_key(|next| -verdict_of(next).merit_of_move())
    }
}

impl<R: Ranker> fmt::Debug for Game<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("numbering", &self.numbering.of(&self.play.ranker))
            .field("has_unmoves", &self.play.backward.is_some())
            .finish_non_exhaustive()
    }
}
