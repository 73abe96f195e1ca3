//! All subsets of a set.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "rankers")]
pub(crate) mod gaps;
#[cfg(feature = "rankers")]
pub(crate) mod masks;
mod order;
#[cfg(feature = "rankers")]
pub(crate) mod pairs;

pub use order::SubsetOrder;

/// A linear congruential generator with PCG's multiplier, for the tests' random masks.
#[cfg(all(test, feature = "rankers"))]
fn next_seed(seed: u128) -> u128 {
    seed.wrapping_mul(0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645).wrapping_add(1)
}
