//! Each order, defined once.
//!
//! An order is a map between permutations and digits (`digits`) and a step from one permutation to
//! the next (`steps`). The maps are `const fn` on `u32` slices, so that `const_rank`, the run-time
//! rankers and the macros' tables all run the same code.

#[cfg(feature = "alloc")]
pub(super) mod derangements;
pub(crate) mod digits;
pub(crate) mod framework;
#[cfg(feature = "rankers")]
pub(crate) mod next;
pub(crate) mod order;
#[cfg(feature = "rankers")]
pub(crate) mod parity;
pub(super) mod parity_class;
#[cfg(feature = "alloc")]
pub(crate) mod step_order;
#[cfg(feature = "rankers")]
pub(crate) mod steps;
pub(crate) mod swaps;
