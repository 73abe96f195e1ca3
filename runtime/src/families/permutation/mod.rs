//! Permutations and k-arrangements: each order, defined once.
//!
//! An order is a map between permutations and digits (`digits`) and a step from one permutation to
//! the next (`steps`). The maps are `const fn` on `u32` slices, so that `const_rank`, the run-time
//! rankers and the macros' tables all run the same code.

#[cfg(feature = "alloc")]
#[doc(hidden)]
mod arrangements;
#[cfg(feature = "alloc")]
mod derangements;
pub(crate) mod digits;
#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[doc(hidden)]
pub(crate) mod fixed;
pub(crate) mod framework;
pub(crate) mod generic;
mod groups;
pub(crate) mod incremental;
#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
mod kernel_tests;
#[doc(hidden)]
pub(crate) mod korf_schultze;
pub(crate) mod lehmer;
pub(crate) mod moves;
pub(crate) mod next;
#[cfg(feature = "alloc")]
mod numbering;
#[cfg(feature = "alloc")]
pub(crate) mod ops;
mod order;
pub(crate) mod parity;
#[cfg(feature = "alloc")]
pub(crate) mod permuter;
pub(crate) mod shuffles;
pub(crate) mod sift;
#[cfg(feature = "alloc")]
pub(crate) mod step_order;
pub(crate) mod steps;
pub(crate) mod swaps;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub(crate) mod tables;

pub(crate) use order::Kind;
pub use order::PermOrder;
pub use parity::Parity;
