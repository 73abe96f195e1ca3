//! Users' own types.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod batches;
mod derive;
mod permutation;
mod ranges;
