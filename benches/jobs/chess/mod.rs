//! Chess endings. Every program has the rules of the `endgame` example.

mod by_hand;
#[allow(dead_code, clippy::module_inception, reason = "it is the example's")]
#[path = "../../../examples/endgame/chess.rs"]
mod chess;
pub mod games;
pub mod indices;
#[path = "../../../examples/endgame/rules.rs"]
mod rules;

use chess::{Kind, Man, Position, TAKEN};
use permrank::Symmetries;

const fn man(is_black: bool, kind: Kind) -> Man {
    Man { is_black, kind }
}

const KINGS: [Man; 2] = [man(false, Kind::King), man(true, Kind::King)];
const KBNK: [Man; 4] = [KINGS[0], KINGS[1], man(false, Kind::Bishop), man(false, Kind::Knight)];
const KQKR: [Man; 4] = [KINGS[0], KINGS[1], man(false, Kind::Queen), man(true, Kind::Rook)];
const KNIGHT: Man = man(false, Kind::Knight);
const KNNNK: [Man; 5] = [KINGS[0], KINGS[1], KNIGHT, KNIGHT, KNIGHT];

/// The positions with each number of plies, up to symmetry.
type Histogram = Vec<u64>;

fn image<const N: usize>() -> impl Fn(&Position<N>, usize) -> Position<N> + Send + Sync {
    let board = Symmetries::grid(8, 8).unwrap();
    move |position, s| Position {
        squares: position.squares.map(|square| board.cell(s, square)),
        ..*position
    }
}

/// What the captures of an ending lead to.
trait Smaller<const N: usize, const M: usize> {
    /// The men of each smaller ending that is not always drawn.
    fn endings(&self) -> Vec<[Man; M]>;
    /// The index of that ending, and the position in it.
    fn after_capture(&self, position: &Position<N>) -> (usize, Position<M>);
}

/// For KBNvK and KQvKR. White gets the man that is left.
impl Smaller<4, 3> for [Man; 4] {
    fn endings(&self) -> Vec<[Man; 3]> {
        let kinds = [Kind::Rook, Kind::Queen].into_iter().filter(|_| *self == KQKR);
        kinds.map(|kind| [KINGS[0], KINGS[1], man(false, kind)]).collect()
    }

    #[inline(always)]
    fn after_capture(&self, position: &Position<4>) -> (usize, Position<3>) {
        let Position { squares: [white, black, queen, rook], black_moves } = *position;
        match rook == TAKEN {
            true => (1, Position { squares: [white, black, queen], black_moves }),
            false => (0, Position { squares: [black, white, rook], black_moves: !black_moves }),
        }
    }
}

/// For a lone king against three like men.
impl Smaller<5, 4> for [Man; 5] {
    fn endings(&self) -> Vec<[Man; 4]> {
        vec![[self[0], self[1], self[2], self[3]]]
    }

    #[inline(always)]
    fn after_capture(&self, position: &Position<5>) -> (usize, Position<4>) {
        let Position { squares: [white, black, first, second, last], black_moves } = *position;
        let or_last = |square: u8| if square == TAKEN { last } else { square };
        (0, Position { squares: [white, black, or_last(first), or_last(second)], black_moves })
    }
}
