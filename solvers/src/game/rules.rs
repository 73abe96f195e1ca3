//! The rules of a game, as a user's trait or as closures.

use super::Verdict;
use alloc::{sync::Arc, vec::Vec};
use core::ops::ControlFlow;

/// The rules of a game of two players, for [`Game::on_rules`](crate::Game::on_rules). Every move passes the turn.
///
/// It is faster than closures, because a list of moves can stop early and needs no `Vec`.
///
/// ```
/// use permrank::{Game, Rank, Rules, Verdict};
/// use std::ops::ControlFlow;
///
/// /// Each side takes one to three stones from a heap. Who cannot move has lost.
/// struct Heap;
///
/// impl Rules for Heap {
///     type Position = u8;
///
///     fn moves(&self, &heap: &u8, each: impl FnMut(u8) -> ControlFlow<()>) -> ControlFlow<()> {
///         (heap.saturating_sub(3)..heap).try_for_each(each)
///     }
///
///     fn unmoves(&self, &heap: &u8, each: impl FnMut(u8)) {
///         (1..=3).filter_map(|taken| heap.checked_add(taken)).for_each(each);
///     }
///
///     fn known(&self, _: &u8) -> Option<Verdict> {
///         None
///     }
///
///     // No move leaves the index.
///     fn exits(&self, _: &u8, _: impl FnMut(u8)) {}
/// }
///
/// assert_eq!(Game::on_rules(u8::ranker(), Heap).solve()?.get(&8), Verdict::Loss(4));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Each method must give the same answer whenever it is asked. Needs the feature `std`.
pub trait Rules: Sync {
    /// What the game's index ranks.
    type Position;

    /// Gives `each` the position after each move. When `each` breaks, it stops and returns that.
    fn moves(
        &self,
        from: &Self::Position,
        each: impl FnMut(Self::Position) -> ControlFlow<()>,
    ) -> ControlFlow<()>;

    /// Gives `each` every position that has a move to this one. Those outside the index are ignored, and so are those that
    /// are `known`.
    fn unmoves(&self, to: &Self::Position, each: impl FnMut(Self::Position));

    /// A verdict that needs no further play: `Loss(0)` for a mate, `Draw` for a stalemate, or what a smaller table says.
    ///
    /// It is asked about each position of the index, and about each that a move reaches outside it. A position with no
    /// such verdict and no move is `Loss(0)`.
    fn known(&self, position: &Self::Position) -> Option<Verdict>;

    /// Gives `each` at least the positions outside the index that a move leads to, as captures do in chess. By default it
    /// gives the position after every move.
    ///
    /// It is asked about every position that is not `known`, so a short list saves much of the solver's time. Unless the
    /// list has a move that stays in the index, the solver then asks `moves` for one.
    #[inline]
    fn exits(&self, from: &Self::Position, mut each: impl FnMut(Self::Position)) {
        _ = self.moves(from, |next| {
            each(next);
            ControlFlow::Continue(())
        });
    }
}

/// `Rules` without the un-moves, which a game may lack or replace. Each call is lent a `list` as working space, since
/// closures need one and threads cannot share it.
pub(super) trait Moves<P>: Send + Sync {
    /// Whether `exits` may differ from `moves`, and so needs a test.
    const HAS_EXITS: bool;

    fn moves(
        &self,
        from: &P,
        list: &mut Vec<P>,
        each: impl FnMut(P) -> ControlFlow<()>,
    ) -> ControlFlow<()>;
    /// The list may end once it has `enough` positions.
    fn push_moves(&self, from: &P, enough: usize, next: &mut Vec<P>);
    fn exits(&self, from: &P, list: &mut Vec<P>, each: impl FnMut(P));
    fn known(&self, position: &P) -> Option<Verdict>;
}

pub(super) trait Unmoves<P>: Send + Sync {
    fn unmoves(&self, to: &P, list: &mut Vec<P>, each: impl FnMut(P));
}

impl<G: Rules + Send> Moves<G::Position> for Arc<G> {
    const HAS_EXITS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn moves(
        &self,
        from: &G::Position,
        _: &mut Vec<G::Position>,
        each: impl FnMut(G::Position) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        G::moves(self, from, each)
    }

    fn push_moves(&self, from: &G::Position, enough: usize, next: &mut Vec<G::Position>) {
        _ = G::moves(self, from, |position| {
            if next.len() >= enough {
                return ControlFlow::Break(());
            }
            next.push(position);
            ControlFlow::Continue(())
        });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exits(&self, from: &G::Position, _: &mut Vec<G::Position>, each: impl FnMut(G::Position)) {
        G::exits(self, from, each);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn known(&self, position: &G::Position) -> Option<Verdict> {
        G::known(self, position)
    }
}

impl<G: Rules + Send> Unmoves<G::Position> for Arc<G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unmoves(&self, to: &G::Position, _: &mut Vec<G::Position>, each: impl FnMut(G::Position)) {
        G::unmoves(self, to, each);
    }
}

pub(super) struct Closures<M, K> {
    pub(super) moves: M,
    pub(super) known: K,
}

impl<P, M, K> Moves<P> for Closures<M, K>
where
    M: Fn(&P, &mut Vec<P>) + Send + Sync,
    K: Fn(&P) -> Option<Verdict> + Send + Sync,
{
    const HAS_EXITS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn moves(
        &self,
        from: &P,
        list: &mut Vec<P>,
        mut each: impl FnMut(P) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        (self.moves)(from, list);
        for next in list.drain(..) {
            each(next)?;
        }
        ControlFlow::Continue(())
    }

    fn push_moves(&self, from: &P, _: usize, next: &mut Vec<P>) {
        (self.moves)(from, next);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exits(&self, from: &P, list: &mut Vec<P>, mut each: impl FnMut(P)) {
        (self.moves)(from, list);
        for next in list.drain(..) {
            each(next);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn known(&self, position: &P) -> Option<Verdict> {
        (self.known)(position)
    }
}

pub(super) struct UnmoveClosure<U>(pub(super) U);

impl<P, U: Fn(&P, &mut Vec<P>) + Send + Sync> Unmoves<P> for UnmoveClosure<U> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unmoves(&self, to: &P, list: &mut Vec<P>, mut each: impl FnMut(P)) {
        (self.0)(to, list);
        for earlier in list.drain(..) {
            each(earlier);
        }
    }
}
