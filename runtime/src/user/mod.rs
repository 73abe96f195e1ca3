//! Ranks for users' own types: the trait, and what the derive and the attributes expand to.

mod builtin;
#[doc(hidden)]
pub(crate) mod codecs;
#[doc(hidden)]
pub(crate) mod linked;
#[doc(hidden)]
pub(crate) mod lookup;
#[doc(hidden)]
pub(crate) mod mode;
#[doc(hidden)]
pub(crate) mod permutation;
mod rank;
#[cfg(feature = "alloc")]
mod rank_map;
#[doc(hidden)]
pub(crate) mod sizes;

pub use rank::{Rank, TypeRanker};
#[cfg(feature = "alloc")]
pub use rank_map::RankMap;
