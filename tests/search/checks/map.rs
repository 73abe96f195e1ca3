//! A square map, with steps in four directions. A cell is its row times the side, plus its column.

use crate::graphs::{Numbers, numbers};

#[derive(Clone, Copy)]
pub struct Map {
    pub side: usize,
    /// Those past the first four never apply.
    pub moves: usize,
}

/// It has few cells, and so many idle moves that it counts as large.
pub const QUICK: Map = Map { side: 96, moves: 500 };
pub const FULL: Map = Map { side: 1500, moves: 4 };

impl Map {
    pub fn cells(self) -> Numbers {
        numbers(self.side * self.side)
    }

    pub fn row(self, cell: usize) -> usize {
        cell / self.side
    }

    /// The row in which a change starts: 400 on the full map.
    pub fn changed_row(self) -> usize {
        self.side * 4 / 15
    }

    pub fn step(self, cell: &mut usize, index: usize) -> bool {
        let Some(&(down, right)) = [(1, 0), (-1, 0), (0, 1), (0, -1)].get(index) else {
            return false;
        };
        let row = self.row(*cell).wrapping_add_signed(down);
        let column = (*cell % self.side).wrapping_add_signed(right);
        *cell = row.wrapping_mul(self.side).wrapping_add(column);
        row < self.side && column < self.side
    }

    /// Steps as `step` does, but crosses between the changed row and the next only in the columns that are doors.
    pub fn step_by_doors(self, cell: &mut usize, index: usize, doors: &[usize]) -> bool {
        let from = self.row(*cell);
        self.step(cell, index)
            && (from + self.row(*cell) != 2 * self.changed_row() + 1
                || doors.contains(&(*cell % self.side)))
    }

    /// Symmetry 1 swaps left and right.
    pub fn mirrored(self, cell: usize, symmetry: usize) -> usize {
        let column = cell % self.side;
        if symmetry == 0 { cell } else { cell - column + (self.side - 1 - column) }
    }

    /// The steps from cell 0, where nothing is in the way.
    pub fn steps_to(self, cell: usize) -> u32 {
        (self.row(cell) + cell % self.side) as u32
    }
}
