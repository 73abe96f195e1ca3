//! k-subsets, and combinations with repetition.

mod basic_tables;
#[cfg(feature = "bigint")]
mod big;
#[doc(hidden)]
mod choice;
#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[doc(hidden)]
pub(crate) mod fixed;
pub(crate) mod generic;
pub(crate) mod masks;
mod order;
mod steps;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub(crate) mod tables;

pub(crate) use choice::Binomials;
pub use choice::Choice;
pub use order::CombinationOrder;
