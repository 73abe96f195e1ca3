//! Values indexed by rank, and their files.

pub(crate) mod dense;
pub(crate) mod rank_map;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "store")]
pub(crate) mod store;
