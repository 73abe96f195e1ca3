//! Phase 2 solves the cube by the turns that undo nothing of phase 1. It sees the order of the corners, that of the eight
//! edges of U and D, and that of the four edges of the slice.

use super::cube::{Cube, TURNS};
use super::edges::EDGES;
use super::geometry::{CORNERS, Symmetry};
use super::parts::{SYMMETRIES, acting_on, table};
use permrank::{Classes, Error, MoveTable, Rank, TypeRanker};
use std::array::from_fn;

/// Any turn of U or D, and the half turns of the other faces.
pub const MOVES: [usize; 10] = [0, 3, 6, 7, 8, 9, 10, 11, 12, 15];

/// Which of N pieces is in each of their places.
#[derive(Rank, Clone, Copy)]
pub struct Order<const N: usize>(#[rank(perm)] [u8; N]);

/// The three orders together are too many for a table. This pair gets one, up to symmetry.
pub type CornersAndEdges = (Order<8>, Order<8>);
pub type Pairs = Classes<TypeRanker<CornersAndEdges>>;

/// So does this pair, which is small.
pub type CornersAndSlice = (Order<8>, Order<4>);

impl<const N: usize> Order<N> {
    pub fn solved() -> Self {
        Self(from_fn(|place| place as u8))
    }

    /// Of the pieces from `first` on, which must be among their own places.
    fn within(pieces: &[u8], first: usize) -> Self {
        Self(from_fn(|place| pieces[first + place] - first as u8))
    }

    fn then(self, turn: Self) -> Self {
        Self(turn.0.map(|from| self.0[usize::from(from)]))
    }

    /// For the first N of the symmetry's pieces.
    fn image<const ALL: usize, const K: usize>(self, symmetry: &Symmetry<ALL, K>) -> Self {
        let mut image = self;
        for (&to, &piece) in symmetry.to.iter().zip(&self.0) {
            image.0[usize::from(to)] = symmetry.to[usize::from(piece)];
        }
        image
    }
}

/// The corners, the edges of U and D, and those of the slice.
fn orders_of(cube: &Cube) -> (Order<8>, Order<8>, Order<4>) {
    (Order(cube.corners), Order::within(&cube.edges, 0), Order::within(&cube.edges, 8))
}

/// For the three orders.
pub fn move_tables() -> Result<[MoveTable; 3], Error> {
    let moves = MOVES.map(|turn| orders_of(&TURNS[turn]));
    Ok([
        table(moves.len(), |corners: Order<8>, index| corners.then(moves[index].0))?,
        table(moves.len(), |edges: Order<8>, index| edges.then(moves[index].1))?,
        table(moves.len(), |slice: Order<4>, index| slice.then(moves[index].2))?,
    ])
}

pub fn classes() -> Result<Pairs, Error> {
    let on_corners = acting_on(&CORNERS);
    let on_edges = acting_on(&EDGES);
    let corner_images = table(SYMMETRIES, |it: Order<8>, index| it.image(&on_corners[index]))?;
    let edge_images = table(SYMMETRIES, |it: Order<8>, index| it.image(&on_edges[index]))?;
    Classes::on_tables(CornersAndEdges::ranker(), &[&corner_images, &edge_images])
}

/// The ranks of the three orders, for a cube that phase 1 is done with.
pub fn ranks_of(cube: &Cube) -> [usize; 3] {
    let (corners, edges, slice) = orders_of(cube);
    [corners.rank_usize(), edges.rank_usize(), slice.rank_usize()]
}

/// The ranks of the `CornersAndEdges` and of the `CornersAndSlice` whose parts have these ranks.
pub fn joined([corners, edges, slice]: [usize; 3]) -> [u64; 2] {
    [corners * Order::<8>::COUNT_USIZE + edges, corners * Order::<4>::COUNT_USIZE + slice]
        .map(|rank| rank as u64)
}
