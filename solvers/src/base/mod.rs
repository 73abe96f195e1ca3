//! What the solvers share: errors, limits, memory, threads and samples.

pub(crate) mod error;
#[cfg(feature = "std")]
pub(crate) mod invariance;
#[cfg(feature = "std")]
pub(crate) mod limits;
#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
mod linux;
#[cfg(feature = "std")]
pub(crate) mod lost_field;
pub(crate) mod memory;
#[cfg(feature = "std")]
mod memory_limit;
#[cfg(feature = "std")]
pub(crate) mod outline;
#[cfg(feature = "std")]
pub(crate) mod packed;
#[cfg(feature = "std")]
mod packed_scan;
#[cfg(feature = "std")]
pub(crate) mod reciprocal;
#[cfg(feature = "std")]
pub(crate) mod scatter;
#[cfg(feature = "std")]
pub(crate) mod threads;
#[cfg(feature = "std")]
pub(crate) mod turning;

use alloc::string::String;
use core::fmt;
use permrank_runtime::Ranker;

/// For an index that fits.
#[cfg(feature = "std")]
#[inline(always)]
pub(crate) fn number<R: permrank_runtime::RankInt>(index: usize) -> R {
    R::from_word(index as u128)
}

/// The ranker's description.
pub(crate) fn numbering_of(ranker: &impl Ranker) -> String {
    alloc::format!("{}", fmt::from_fn(|f| ranker.write_numbering(f)))
}

#[cfg(feature = "store")]
pub(crate) fn format_1_numbering_of(ranker: &impl Ranker) -> String {
    alloc::format!("{:#}", fmt::from_fn(|f| ranker.write_numbering(f)))
}
