//! What both phases need to put a part of the cube in a table.

use super::geometry::{Symmetry, symmetries};
use permrank::{Error, MoveTable, Rank};

/// Both phases look the same under the symmetries that keep the axis from U to D.
pub const SYMMETRIES: usize = 16;

/// What those symmetries do to the corners, or to the edges.
pub fn acting_on<const N: usize, const K: usize>(pieces: &[[usize; K]; N]) -> Vec<Symmetry<N, K>> {
    symmetries().take(SYMMETRIES).map(|faces| Symmetry::new(pieces, &faces)).collect()
}

/// What each of `len` turns, or symmetries, makes of each value of a part.
pub fn table<T: Rank + Copy>(
    len: usize,
    after: impl Fn(T, usize) -> T + Sync,
) -> Result<MoveTable, Error> {
    MoveTable::new(T::ranker(), len, |part, index| {
        *part = after(*part, index);
        true
    })
}
