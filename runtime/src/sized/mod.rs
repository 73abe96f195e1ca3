//! Rankers for sizes that are known only at run time.

mod combinations;
pub(crate) mod family;
mod mixed_radix;
mod multisets;
mod numbering;
mod permutations;
mod step_order;
mod subsets;
mod vocabulary;

pub use combinations::{Combinations, check_choice};
pub use mixed_radix::MixedRadix;
pub use multisets::{MultisetPermutations, check_multiset};
pub use permutations::Permutations;
pub use step_order::{Slot, StepOrder};
pub use subsets::Subsets;

// Rankers share their tables, so that iterators can own a copy.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

/// Runs code that needs `BigUint`. Without that feature no count gets so large.
macro_rules! big {
    ($code:expr) => {{
        #[cfg(feature = "bigint")]
        let result = $code;
        #[cfg(not(feature = "bigint"))]
        let result = $crate::sized::past_words();
        result
    }};
}
use big;

#[cfg(not(feature = "bigint"))]
fn past_words<T>() -> T {
    unreachable!("every rank type is a machine word")
}
