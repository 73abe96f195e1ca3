//! The vocabulary that every ranker shares, and what a family supplies to get it.

#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod area;
#[cfg(feature = "rankers")]
pub(crate) mod batches;
#[cfg(feature = "alloc")]
pub(crate) mod by_reference;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod cell_list;
pub(crate) mod change;
#[cfg(feature = "rankers")]
pub(crate) mod constant_sizes;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod cursor;
#[cfg(feature = "rankers")]
pub(crate) mod custom;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod family;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed_items;
#[cfg(feature = "alloc")]
pub(crate) mod from_closures;
#[cfg(feature = "alloc")]
mod halves;
#[cfg(feature = "bigint")]
#[doc(hidden)]
pub(crate) mod handover;
#[cfg(feature = "rankers")]
pub(crate) mod iter;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod long;
#[doc(hidden)]
pub(crate) mod lookup;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod makeup;
#[cfg(feature = "rankers")]
mod outcome;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
#[cfg(feature = "alloc")]
pub(crate) mod product;
#[cfg(feature = "rankers")]
pub(crate) mod ranges;
#[cfg(feature = "rankers")]
pub(crate) mod runs;
#[cfg(feature = "rand")]
mod sample;
#[cfg(feature = "alloc")]
pub(crate) mod slice_items;
#[cfg(feature = "alloc")]
pub(crate) mod slices;
#[cfg(feature = "rankers")]
pub(crate) mod verify;
#[cfg(feature = "rankers")]
mod vocabulary;

#[cfg(feature = "rankers")]
pub use {outcome::Outcome, vocabulary::Ranker};
