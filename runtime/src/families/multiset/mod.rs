//! The orderings of a multiset.

#[cfg(feature = "bigint")]
mod big;
#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
mod remaining;
#[cfg(feature = "heap")]
mod row_graph;
#[doc(hidden)]
pub(crate) mod rows;
#[cfg(feature = "rankers")]
#[doc(hidden)]
mod steps;
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub(crate) mod tables;

pub(crate) use remaining::{Remaining, check};

#[inline]
fn describe(f: &mut core::fmt::Formatter<'_>, counts: &[usize]) -> core::fmt::Result {
    f.write_str("multiset(counts = ")?;
    crate::base::description::list(f, counts.iter())?;
    f.write_str(")")
}

/// Checks the limits, and returns the count if it fits `u128`.
#[cfg(feature = "heap")]
#[inline]
pub fn check_multiset(counts: &[usize]) -> Result<Option<u128>, crate::base::error::Error> {
    use crate::base::limits::{check_size, check_sum, check_work};
    check_size("the number of kinds", counts.len())?;
    check_work(check_sum(counts)?, counts)?;
    Ok(crate::base::counting::multinomial(counts))
}
