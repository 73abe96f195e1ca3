//! k-subsets of up to 128 elements as masks, in which bit i is element i.
//!
//! | mask | rank | unrank |
//! |---|---|---|
//! | sparse | a load for each element | a guide for each element |
//! | dense | `chunks`: a load for each few bits | `stages`: a guide for each few bits |
//!
//! A *guide* is a table from the leading bits of what is left of a rank to the answer, or nearly. `chunking` and `staging`
//! plan and fill the tables, and `coder` chooses among the ways. A macro's sizes are constants, so its loops unroll. At run
//! time they do not, so `quick_rank` and `quick_unrank` have the same methods in forms that need no unrolling.

mod chunking;
mod chunks;
#[cfg(feature = "rankers")]
mod coder;
#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "alloc")]
mod quick_rank;
#[cfg(feature = "alloc")]
mod quick_unrank;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod sizes;
mod stages;
mod staging;
#[cfg(feature = "rankers")]
mod steps;
#[cfg(feature = "heap")]
pub(super) mod tables;

pub(crate) use {chunking::Chunking, chunks::Chunks, stages::Stages, staging::Staging};

use super::{Binomials, Choice};
#[cfg(feature = "rankers")]
use coder::mask_family;

/// A choice with whichever tables it has. A macro's is a constant, so its loops unroll.
#[derive(Clone, Copy)]
pub(crate) struct Coder<'a> {
    pub(crate) choice: Choice,
    pub(crate) count: u128,
    pub(crate) binomials: Binomials<'a>,
    /// `CombinationSpec::TERMS`.
    pub(crate) terms: &'a [u8],
    pub(crate) chunks: Chunks<'a>,
    pub(crate) stages: Stages<'a>,
}

impl<'a> Coder<'a> {
    #[inline(always)]
    pub(super) const fn without_tables(
        choice: Choice,
        count: u128,
        binomials: Binomials<'a>,
    ) -> Self {
        let chunks = Chunks { plan: &[], entries: &[], width: 0 };
        let stages = Stages { plan: &[], entries: &[], guide: &[], lasts: &[], width: 0 };
        Self { choice, count, binomials, terms: &[], chunks, stages }
    }
}
