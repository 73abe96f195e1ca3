//! Subsets and k-subsets: each order, defined once.

#[cfg(feature = "bigint")]
pub(crate) mod big;
#[doc(hidden)]
mod choice;
pub(crate) mod masks;
mod order;
mod steps;

pub(crate) use choice::Binomials;
pub use choice::Choice;
pub use order::{CombinationOrder, SubsetOrder};
