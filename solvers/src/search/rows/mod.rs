//! Expanding a level by rows.
//!
//! The first parts of a rank are its *row*, and the others its *place* in the row. A move takes a whole row to one other,
//! whose marks fit the cache, and takes each place where a *table of places* says. That is the move's *route* from the row.
//! Few tables serve many routes, so 64 routes that share a table can go through it together.
//!
//! ```text
//! for each row that has states in the level:
//!     find its routes
//!     if it has few such states: send a list of their places along each route         (`lists`)
//!     else: put each route in the bucket of its table
//!
//! for each bucket that has 64 routes:                                                  (`buckets`)
//!     transpose the level's bits in their rows, so that each place is one word
//!     move those words as the table says
//!     transpose back, and mark each result in the row that its route leads to
//! ```
//!
//! A backward level starts from the rows that have unseen states, and the bits come back along their routes.
//!
//! Up to symmetry, the rows are the least blocks of the classes, and a move is followed by a symmetry that leads to such a
//! block. The states of a symmetric block are the orbits of its places under its stabiliser.

mod buckets;
mod lists;
mod outlet;
mod places;
mod plan;
mod routes;
mod sweep;
#[cfg(feature = "store")]
mod windows;
mod worker;

pub(crate) use plan::{Plan, PlannedRows};
#[cfg(feature = "store")]
pub(super) use {
    outlet::Outlet,
    windows::{SHORTEST_WINDOW, WindowRows},
};

use super::marks::{Marks, Side};
use super::progress::Reporter;
use permrank_runtime::__solvers::{Helpers, accelerated};
use permrank_runtime::Error;

pub(crate) trait Rows {
    /// Whether nearly all dense rows can go through buckets. A backward level then takes no longer than a dense forward one,
    /// however many states are unseen.
    fn fills_buckets(&self, helpers: Helpers) -> bool;

    /// Marks the next level, and returns how many states it has.
    fn expand(&self, level: &Level<'_>, reporter: &Reporter<'_, '_>) -> Result<usize, Error>;
}

/// Does what `accelerated` does, in a function of its own. The loops here are so large that each further copy would show in
/// the time to compile.
#[inline(never)]
fn accelerated_apart<O>(work: impl FnOnce() -> O) -> O {
    accelerated(work)
}

/// The level that is to be expanded.
pub(crate) struct Level<'l> {
    pub(super) marks: &'l Marks,
    pub(super) side: Side,
    /// The number of moves that a state of that side is expected to make.
    pub(super) tries: f64,
    pub(super) helpers: Helpers,
}
