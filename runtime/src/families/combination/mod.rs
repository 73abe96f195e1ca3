//! k-subsets, and combinations with repetition.

mod basic_tables;
#[cfg(feature = "bigint")]
mod big;
#[doc(hidden)]
pub(crate) mod choice;
#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "rankers")]
pub(crate) mod generic;
pub(crate) mod masks;
mod order;
#[cfg(feature = "rankers")]
mod roots;
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub(crate) mod spec_tables;
mod steps;
#[cfg(feature = "heap")]
#[doc(hidden)]
pub(crate) mod tables;

pub(crate) use choice::Binomials;
pub use choice::Choice;
pub use order::CombinationOrder;
