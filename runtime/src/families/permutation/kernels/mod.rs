//! Unranking and listing by tables of shuffles, and the making of those tables.

pub(super) mod groups;
#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
mod kernel_tests;
#[cfg(feature = "rankers")]
pub(crate) mod shuffles;
pub(crate) mod sift;
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub(crate) mod tables;
