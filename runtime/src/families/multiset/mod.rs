//! The orderings of a multiset.

#[cfg(feature = "bigint")]
mod big;
#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[doc(hidden)]
pub(crate) mod fixed;
mod remaining;
#[doc(hidden)]
mod steps;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub(crate) mod tables;

pub(crate) use remaining::{Remaining, check};
