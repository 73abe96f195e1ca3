//! Counts with a total, in lex order.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub(crate) mod tables;
#[doc(hidden)]
pub(crate) mod totals;
