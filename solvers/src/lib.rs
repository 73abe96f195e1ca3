//! The tables, filters, symmetry, searches and games behind [permrank](https://docs.rs/permrank).
//!
//! Depend on `permrank`, which re-exports what users need. This crate promises no API of its own.
#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
// Making an `Error` is a call that the compiler cannot drop, so `ok_or(cause.into())` slows a loop that never fails.
#![warn(clippy::or_fun_call)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(all(feature = "std", not(test)))]
extern crate std;

#[cfg(feature = "alloc")]
mod base;
#[cfg(feature = "std")]
mod game;
#[cfg(feature = "std")]
mod reduced;
#[cfg(feature = "std")]
mod search;
mod table;
#[cfg(feature = "std")]
mod tabulated;

pub use table::{dense::Table, rank_map::RankMap};
#[cfg(feature = "store")]
pub use {
    game::store::VerdictsView,
    search::sharded::Sharded,
    search::store::DistancesView,
    table::store::{StoreError, StoredValue, TableView, accept_renaming},
};
#[cfg(feature = "std")]
pub use {
    game::{Game, Rules, Verdict, Verdicts},
    reduced::{classes::Classes, filtered::Filtered, symmetries::Symmetries},
    search::{Distances, Progress, Search},
    tabulated::move_table::MoveTable,
};

/// What the crate `permrank-mpi` needs besides the public items.
#[cfg(feature = "store")]
#[doc(hidden)]
pub mod __cluster {
    pub use crate::search::sharded::{Connect, Spread};
    pub use crate::search::shards::exchange::{Exchange, MOST_TRADED_BYTES};
}
