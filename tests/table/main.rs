//! Values indexed by rank.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod dense;
mod lookup;
mod numberings;
mod rank_map;
mod store;
