//! The vocabulary that every ranker shares, and what a family supplies to get it.

#[doc(hidden)]
pub(crate) mod area;
pub(crate) mod batches;
#[cfg(feature = "alloc")]
pub(crate) mod by_reference;
pub(crate) mod change;
pub(crate) mod constant_sizes;
#[doc(hidden)]
pub(crate) mod cursor;
pub(crate) mod custom;
#[doc(hidden)]
pub(crate) mod family;
#[doc(hidden)]
pub(crate) mod fixed;
#[doc(hidden)]
pub(crate) mod fixed_items;
#[cfg(feature = "alloc")]
pub(crate) mod from_closures;
#[cfg(feature = "alloc")]
mod halves;
#[cfg(feature = "bigint")]
#[doc(hidden)]
pub(crate) mod handover;
pub(crate) mod iter;
#[doc(hidden)]
pub(crate) mod long;
#[doc(hidden)]
pub(crate) mod makeup;
mod outcome;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
#[cfg(feature = "alloc")]
pub(crate) mod product;
pub(crate) mod ranges;
#[cfg(feature = "rand")]
mod sample;
#[cfg(feature = "alloc")]
pub(crate) mod slice_items;
#[cfg(feature = "alloc")]
pub(crate) mod slices;
pub(crate) mod verify;
mod vocabulary;

pub use outcome::Outcome;
pub use vocabulary::Ranker;
