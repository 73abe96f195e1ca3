//! KQvK and KRvK in format 1: a table of the plies to mate, with 255 for a draw.

use crate::chess::{Chess, Man, Position as Men};
use crate::tablebase;
use permrank::{Classes, Filtered, Rank, Ranker, Symmetries, Table, Verdict};
use std::path::Path;

/// The files name these fields.
#[derive(Rank)]
struct Position {
    #[rank(range = 0..64)]
    king: u8,
    #[rank(range = 0..64)]
    lone_king: u8,
    #[rank(range = 0..64)]
    piece: u8,
    lone_king_moves: bool,
}

impl Position {
    fn of([king, lone_king, piece]: [u8; 3], lone_king_moves: bool) -> Self {
        Self { king, lone_king, piece, lone_king_moves }
    }

    fn squares(&self) -> [u8; 3] {
        [self.king, self.lone_king, self.piece]
    }
}

/// Only the side with the piece can win, so the plies say who does.
fn verdict_of(plies: u8) -> Verdict {
    match plies {
        u8::MAX => Verdict::Draw,
        _ if plies % 2 == 1 => Verdict::Win(plies.into()),
        _ => Verdict::Loss(plies.into()),
    }
}

impl<R: Ranker<Object = Position> + Sync> tablebase::Table for Table<R, u8> {
    fn verdict(&self, men: &[(Man, u8)], black_moves: bool) -> Verdict {
        verdict_of(self[&Position::of(std::array::from_fn(|man| men[man].1), black_moves)])
    }

    fn counts(&self) -> Vec<(Verdict, u64)> {
        let mut counts = [0; 256];
        self.as_slice().iter().for_each(|&plies| counts[usize::from(plies)] += 1);
        (0..=u8::MAX).map(verdict_of).zip(counts).filter(|&(_, count)| count > 0).collect()
    }
}

pub fn load(men: &[Man], path: &Path) -> Option<Box<dyn tablebase::Table>> {
    let rules = Chess::<3>::new(men.try_into().ok()?);
    let board = Symmetries::grid(8, 8).ok()?;
    let legal = Filtered::new(Position::ranker(), |position| {
        rules.is_legal(&Men { squares: position.squares(), black_moves: position.lone_king_moves })
    });
    let index = Classes::new(legal.ok()?, board.len(), move |position, symmetry| {
        Position::of(
            position.squares().map(|square| board.cell(symmetry, square)),
            position.lone_king_moves,
        )
    });
    Some(Box::new(Table::<_, u8>::load(index.ok()?, path).ok()?))
}
