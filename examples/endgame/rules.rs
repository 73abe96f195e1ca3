//! An ending as a game, and the index of its positions.

use super::chess::{Chess, Position, TAKEN};
use permrank::{Classes, Error, MixedRadix, MoveTable, Rank, Ranker, Rules, Symmetries, Verdict};
use std::ops::ControlFlow;

pub struct EndingRules<const N: usize, F> {
    pub chess: Chess<N>,
    /// Looks a position up in the smaller table that a capture leads to.
    pub after_capture: F,
}

impl<const N: usize, F: Fn(&Position<N>) -> Verdict + Sync> Rules for EndingRules<N, F> {
    type Position = Position<N>;

    #[inline(always)]
    fn moves(
        &self,
        from: &Position<N>,
        each: impl FnMut(Position<N>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.chess.try_moves(from, each)
    }

    #[inline(always)]
    fn unmoves(&self, to: &Position<N>, each: impl FnMut(Position<N>)) {
        self.chess.for_each_unmove(to, each);
    }

    /// An index without a filter has illegal positions too. No move leads to them, so any verdict will do.
    #[inline(always)]
    fn known(&self, position: &Position<N>) -> Option<Verdict> {
        if position.squares.contains(&TAKEN) {
            return Some((self.after_capture)(position));
        }
        (!self.chess.is_legal(position) || self.chess.is_stalemate(position))
            .then_some(Verdict::Draw)
    }

    /// With one move that stays in the index, the solver need not look for one.
    #[inline(always)]
    fn exits(&self, from: &Position<N>, mut each: impl FnMut(Position<N>)) {
        if let Some(next) = self.chess.safe_step(from) {
            each(next);
        }
        self.chess.for_each_capture(from, each);
    }
}

/// These positions, up to the board's eight symmetries.
pub fn classes<const N: usize, R>(positions: R) -> Result<Classes<R>, Error>
where
    R: Ranker<Object = Position<N>>,
{
    let board = Symmetries::grid(8, 8)?;
    let squares = MixedRadix::<u64>::new(&[64])?;
    let square =
        MoveTable::on_ranks(squares, board.len(), |square, s| Some(board.cell(s, square)))?;
    let side = MoveTable::on_ranks(bool::ranker(), board.len(), |side, _| Some(side))?;
    Classes::on_tables(positions, &[&[&square; N][..], &[&side]].concat())
}
