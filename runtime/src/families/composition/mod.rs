//! Counts with a total, in lex order.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub(crate) mod tables;
#[doc(hidden)]
pub(crate) mod totals;
