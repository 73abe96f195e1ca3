//! All subsets of a set.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "rankers")]
pub(crate) mod gaps;
#[cfg(feature = "rankers")]
pub(crate) mod masks;
mod order;
#[cfg(feature = "rankers")]
pub(crate) mod pairs;

pub use order::SubsetOrder;
