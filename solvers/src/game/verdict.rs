//! How a game ends from one position, and the number that stands for that in a table.

use permrank_runtime::__solvers::check_limit;
use permrank_runtime::Error;

/// How a game ends with best play, for the side to move. A ply is one move by one side.
///
/// The winner hurries and the loser delays. So a side that is mated has `Loss(0)`, and one that can mate has `Win(1)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The side to move wins after this many plies.
    Win(u32),
    /// The side to move loses after this many plies.
    Loss(u32),
    /// Neither side can force a win.
    Draw,
}

/// These numbers are stored data.
pub(super) const DRAW: u64 = 0;

#[inline]
pub(super) const fn loss_in(plies: u64) -> u64 {
    2 * plies + 1
}

#[inline]
pub(super) const fn win_in(plies: u64) -> u64 {
    2 * plies + 2
}

/// For a number other than `DRAW`.
#[inline]
pub(super) const fn plies_of(number: u64) -> u64 {
    (number - 1) / 2
}

#[inline]
pub(super) const fn is_win(number: u64) -> bool {
    number != DRAW && number.is_multiple_of(2)
}

#[inline]
pub(super) fn check_plies(number: u64) -> Result<(), Error> {
    check_limit("the number of plies", plies_of(number.max(1)).into(), u32::MAX.into())
}

/// Gathers the numbers after the moves of one position, without a branch.
#[derive(Clone, Copy)]
pub(super) struct Replies {
    /// The least number of a loss, or all ones.
    quickest_loss: u64,
    /// One less than the greatest number. A draw wraps round past all others.
    below_greatest: u64,
}

impl Replies {
    pub(super) const NONE: Self = Self { quickest_loss: u64::MAX, below_greatest: 0 };

    #[inline(always)]
    pub(super) fn add(&mut self, number: u64) {
        let ones_unless_loss = (number % 2).wrapping_sub(1);
        self.quickest_loss = self.quickest_loss.min(number | ones_unless_loss);
        self.below_greatest = self.below_greatest.max(number.wrapping_sub(1));
    }

    /// Gives the number that best play makes of the position.
    #[inline(always)]
    pub(super) fn number(self) -> u64 {
        // A win is one ply after a loss, and a loss is one ply after a win.
        match (self.quickest_loss, self.below_greatest) {
            (u64::MAX, 0) => loss_in(0),
            (u64::MAX, u64::MAX) => DRAW,
            (u64::MAX, below_win) => below_win + 2,
            (loss, _) => loss.saturating_add(3),
        }
    }
}

impl Verdict {
    #[inline]
    pub(super) fn number(self) -> u64 {
        match self {
            Self::Win(plies) => win_in(plies.into()),
            Self::Loss(plies) => loss_in(plies.into()),
            Self::Draw => DRAW,
        }
    }

    #[inline(always)]
    pub(super) fn of(number: Option<u64>) -> Self {
        match number {
            None | Some(DRAW) => Self::Draw,
            Some(number) if is_win(number) => Self::Win(plies_of(number) as u32),
            Some(number) => Self::Loss(plies_of(number) as u32),
        }
    }

    /// The greater this is for the position after a move, the better that move is.
    #[inline]
    pub(super) fn merit_of_move(self) -> i64 {
        const BEYOND: i64 = 1 << 32;
        match self {
            Self::Loss(plies) => BEYOND - i64::from(plies),
            Self::Draw => 0,
            Self::Win(plies) => i64::from(plies) - BEYOND,
        }
    }
}
