//! The families. Each has a folder with its definition, the engine of its macro (`fixed`), its
//! run-time ranker (`dynamic`), and the tables that its macro emits (`tables`).

pub(crate) mod combination;
pub(crate) mod composition;
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub(crate) mod constants;
#[cfg(feature = "expansion")]
pub(crate) mod generators;
#[cfg(feature = "alloc")]
pub(crate) mod mixed_radix;
pub(crate) mod multiset;
#[cfg(feature = "alloc")]
pub(crate) mod partition;
pub(crate) mod permutation;
pub(crate) mod subset;
pub(crate) mod words;
