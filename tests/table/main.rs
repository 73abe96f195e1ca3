//! Values indexed by rank.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod lookup;
mod rank_map;
