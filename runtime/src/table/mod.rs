//! Values indexed by rank, and their files.

#[cfg(feature = "alloc")]
pub(crate) mod dense;
#[doc(hidden)]
pub(crate) mod lookup;
#[cfg(feature = "alloc")]
pub(crate) mod rank_map;
#[cfg(all(feature = "alloc", feature = "serde"))]
mod serde;
#[cfg(feature = "store")]
pub(crate) mod store;
