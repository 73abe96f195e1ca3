//! Values indexed by rank.

#[doc(hidden)]
pub(crate) mod lookup;
#[cfg(feature = "alloc")]
pub(crate) mod rank_map;
