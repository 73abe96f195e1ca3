//! Values indexed by rank, and their files.

pub(crate) mod dense;
#[cfg(feature = "alloc")]
mod filling;
mod in_array;
#[cfg(feature = "std")]
pub(crate) mod packed_readers;
pub(crate) mod rank_map;
#[cfg(all(feature = "alloc", feature = "serde"))]
mod serde;
#[cfg(feature = "store")]
pub(crate) mod store;
