//! Rankers made from others: the objects that a filter keeps, and classes under symmetry.

pub(crate) mod classes;
mod digest;
mod direct;
pub(crate) mod filtered;
mod group;
mod leads;
mod least;
mod members;

use crate::base::helpers::Helpers;

/// Threads pay from about a millisecond of work.
fn helpers_for(objects: usize) -> Helpers {
    Helpers::when(objects >= 1 << 18)
}
