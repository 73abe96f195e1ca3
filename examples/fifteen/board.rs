//! A board that can be solved. Cells are numbered row by row.

use permrank::{Parity, permutation};
use std::fmt;

/// The tile in each cell, with 0 for the blank.
#[permutation]
pub struct Tiles([u8; 16]);

/// Where the blank is when the puzzle is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Goal {
    #[default]
    BlankFirst,
    BlankLast,
}

pub const GOALS: [(&str, Goal); 2] =
    [("blank-first", Goal::BlankFirst), ("blank-last", Goal::BlankLast)];

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BlankFirst => "blank-first (0 1 2 ... 15)",
            Self::BlankLast => "blank-last (1 2 ... 15 0)",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Board {
    given: Tiles,
    goal: Goal,
}

impl Board {
    /// Each move is one swap and takes the blank to a cell of the other colour, so the two parities
    /// must agree. Every board reaches exactly one of the two goals.
    pub fn new(given: Tiles, goal: Goal) -> Result<Self, String> {
        let board = Self { given, goal };
        if (board.tiles().parity() == Parity::Odd) == is_dark(board.tiles().inverse()[0]) {
            return Ok(board);
        }
        let (other, _) = GOALS[usize::from(goal == Goal::BlankFirst)];
        Err(format!(
            "the board is unsolvable for the goal {goal}; if you meant the other goal, pass --goal {other}"
        ))
    }

    /// The board as the search sees it, with tile t belonging in cell t. For the other goal it is
    /// turned upside down and its tiles are renamed, so the same databases serve.
    pub fn tiles(&self) -> Tiles {
        match self.goal {
            Goal::BlankFirst => self.given,
            Goal::BlankLast => {
                let turned = std::array::from_fn(|cell| (16 - self.given[15 - cell]) % 16);
                Tiles::new(turned).expect("a renaming of the tiles")
            }
        }
    }

    /// The letter for the blank's move between two cells of `tiles()`.
    pub fn letter(&self, from: u8, to: u8) -> char {
        match (i16::from(to) - i16::from(from)) * if self.goal == Goal::BlankLast { -1 } else { 1 }
        {
            -1 => 'L',
            -4 => 'U',
            1 => 'R',
            _ => 'D',
        }
    }
}

/// The colours of a chessboard, with cell 0 light.
pub fn is_dark(cell: u8) -> bool {
    (cell / 4 + cell % 4) % 2 == 1
}

/// A cell's image in the main diagonal, or the tile that belongs there.
pub const fn reflect(cell: u8) -> u8 {
    cell % 4 * 4 + cell / 4
}

/// The cells next to any of these, as masks.
pub fn around(cells: u16) -> u16 {
    cells << 4 | cells >> 4 | (cells & 0x7777) << 1 | (cells & 0xEEEE) >> 1
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.given.chunks(4) {
            for &tile in row {
                if tile == 0 { write!(f, "  .")? } else { write!(f, "{tile:>3}")? }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
