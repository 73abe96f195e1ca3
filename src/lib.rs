//! Maps permutations, subsets and your own state types to dense integers, and back.
//!
//! ```
//! permrank::perm_table!(n = 8, order = lex);
//!
//! assert_eq!(Perm8::rank(&[2, 5, 7, 1, 4, 6, 0, 3]), 13_600);
//! assert_eq!(Perm8::unrank(13_600), [2, 5, 7, 1, 4, 6, 0, 3]);
//! ```
//!
//! An object's number is its *rank*, and a value that numbers objects is a [`Ranker`]. Values, positions and ranks
//! count from 0. An object's rank in a named order never changes, so tables indexed by it can be kept on disk.
//!
//! **The [guide](manual::guide) takes one puzzle from a struct to a solver.** The [manual] has the rest.
//!
//! The features `std`, `macros` and `bigint` are on by default; `rayon`, `rand`, `serde` and `store` are opt-in.
//! [Limits](manual::limits) says what each adds, and how to build without `std`.
#![cfg_attr(doc, doc = include_str!("names.md"))]
// The list of names has those of every feature, and one that is off cannot be linked.
#![cfg_attr(
    not(all(feature = "macros", feature = "bigint", feature = "rayon", feature = "store")),
    allow(rustdoc::broken_intra_doc_links)
)]
#![no_std]

#[cfg(feature = "store")]
#[doc(inline)]
pub use permrank_runtime::Mapping;
#[cfg(feature = "rayon")]
pub use permrank_runtime::ParIter;
#[cfg(feature = "bigint")]
pub use permrank_runtime::{BigUint, big_binomial, big_factorial, big_multinomial};
#[doc(inline)]
pub use permrank_runtime::{
    Change, Comb, CombinationOrder, CustomRanker, Error, ErrorKind, Item, Iter, Outcome, Parity,
    Perm, PermOrder, Rank, RankInt, Ranker, SubsetOrder, TypeRanker, backend, binomial, factorial,
    moves, multinomial, next_permutation, parity, prev_permutation, verify,
};
#[cfg(feature = "alloc")]
#[doc(inline)]
pub use permrank_runtime::{
    Combinations, Compositions, Custom, Framework, IntegerPartitions, Masks, MixedRadix,
    MultisetPermutations, Pattern, Permutations, Permuter, Product, SetPartitions, Slot, StepOrder,
    Subsets, Words, apply, compose, from_lehmer_digits, inverse, lehmer_digits,
};
#[cfg(feature = "std")]
#[doc(inline)]
pub use permrank_solvers::{
    Classes, Distances, Filtered, Game, MoveTable, Progress, Rules, Search, Symmetries, Verdict,
    Verdicts,
};
#[cfg(feature = "store")]
#[doc(inline)]
pub use permrank_solvers::{
    DistancesView, Sharded, StoreError, StoredValue, TableView, VerdictsView, accept_renaming,
};
#[doc(inline)]
pub use permrank_solvers::{RankMap, Table};

#[cfg(feature = "store")]
mod include;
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

#[cfg(feature = "store")]
#[doc(hidden)]
pub use permrank_solvers::__cluster;

// The code in these pages uses every feature, so it is tested only where all are on.
#[cfg(all(
    doc,
    any(
        not(doctest),
        all(feature = "rayon", feature = "rand", feature = "serde", feature = "store")
    )
))]
pub mod manual;

#[cfg(all(doctest, feature = "rayon", feature = "rand", feature = "serde", feature = "store"))]
#[doc = include_str!("../README.md")]
struct Readme;
