//! Permutations and k-arrangements.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "rankers")]
pub(crate) mod generic;
pub(crate) mod kernels;
pub(crate) mod lex;
#[cfg(feature = "rankers")]
pub(crate) mod operations;
pub(crate) mod orders;
#[doc(hidden)]
pub(crate) mod strategy;

pub(crate) use orders::order::Kind;
pub use orders::order::PermOrder;
pub use orders::parity_class::Parity;
