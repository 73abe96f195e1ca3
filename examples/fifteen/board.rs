//! A board that can be solved. Cells are numbered row by row, and tile t belongs in cell t.

use permrank::{Parity, permutation};
use std::fmt;

/// The tile in each cell, with 0 for the blank.
#[permutation]
pub struct Tiles([u8; 16]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Board(Tiles);

impl Board {
    /// Each move is one swap and takes the blank to a cell of the other colour, so the two parities
    /// must agree.
    pub fn new(tiles: Tiles) -> Result<Self, String> {
        let blank = tiles.inverse()[0];
        if (tiles.parity() == Parity::Odd) == is_dark(blank) {
            Ok(Self(tiles))
        } else {
            Err("the board is unsolvable: no moves lead to 0 1 2 ... 15, though they would with any two tiles swapped".to_owned())
        }
    }

    pub fn tiles(&self) -> Tiles {
        self.0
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
        for row in self.0.chunks(4) {
            for &tile in row {
                if tile == 0 { write!(f, "  .")? } else { write!(f, "{tile:>3}")? }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
