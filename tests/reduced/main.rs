//! Filters, and classes under symmetry.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[path = "../../examples/common/cube.rs"]
mod cube;
#[path = "../../examples/common/edges.rs"]
mod edges;

mod boards;
mod faults;
mod memory;
mod on_tables;
mod published;
mod small;
mod stored;

use permrank::Rank;

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
struct Kings(#[rank(range = 0..64)] u8, #[rank(range = 0..64)] u8);

impl Kings {
    fn touch(&self) -> bool {
        (self.0 / 8).abs_diff(self.1 / 8) <= 1 && (self.0 % 8).abs_diff(self.1 % 8) <= 1
    }

    fn turned(&self, symmetry: usize) -> Self {
        Self(turned(self.0.into(), 8, symmetry) as u8, turned(self.1.into(), 8, symmetry) as u8)
    }
}

/// A cell of a square board, after a mirror if `symmetry` is 4 or more and then that many quarter turns.
fn turned(cell: usize, side: usize, symmetry: usize) -> usize {
    let start = if symmetry < 4 { (cell / side, cell % side) } else { (cell % side, cell / side) };
    let (row, column) = (0..symmetry % 4).fold(start, |(row, column), _| (column, side - 1 - row));
    row * side + column
}

fn rotated<T: Clone>(beads: &[T], steps: usize) -> Vec<T> {
    [&beads[steps % beads.len()..], &beads[..steps % beads.len()]].concat()
}
