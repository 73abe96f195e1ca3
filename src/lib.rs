#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "bigint")]
pub use permrank_runtime::BigUint;
#[cfg(feature = "rayon")]
pub use permrank_runtime::ParIter;
#[doc(inline)]
pub use permrank_runtime::{
    Change, CombinationOrder, Error, ErrorKind, Item, Iter, Outcome, Parity, PermOrder, Rank,
    RankInt, Ranker, SubsetOrder, TypeRanker, backend, binomial, factorial, multinomial,
    next_permutation, parity, prev_permutation,
};
#[cfg(feature = "alloc")]
#[doc(inline)]
pub use permrank_runtime::{
    Combinations, Framework, MixedRadix, MultisetPermutations, Pattern, Permutations, Permuter,
    RankMap, Slot, StepOrder, Subsets, apply, compose, from_lehmer_digits, inverse, lehmer_digits,
};

#[cfg(feature = "macros")]
mod macros;
#[cfg(feature = "macros")]
pub use macros::{Rank, lookup, permutation};

/// What generated code names. Not part of the API.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "macros")]
    pub use permrank_macros::table;
    pub use permrank_runtime::__private::*;
}
