//! What everything else stands on: errors, limits, integer and item types, counting and mixed-radix
//! arithmetic.

#[cfg(feature = "bigint")]
pub(crate) mod big_counting;
pub(crate) mod counting;
pub(crate) mod description;
pub(crate) mod entries;
pub(crate) mod error;
#[cfg(feature = "bigint")]
pub(crate) mod estimate;
#[cfg(feature = "rankers")]
mod features;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub(crate) mod helpers;
pub(crate) mod int;
pub(crate) mod item;
#[cfg(feature = "heap")]
#[doc(hidden)]
pub(crate) mod limits;
pub(crate) mod names;
pub(crate) mod radix;
#[cfg(feature = "alloc")]
pub(crate) mod scratch;
#[cfg(feature = "alloc")]
pub(crate) mod shared;
#[cfg(feature = "bigint")]
pub(crate) mod shares;
#[cfg(feature = "heap")]
pub(crate) mod tally;
pub(crate) mod wide;
