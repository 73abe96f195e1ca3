//! The families, orders and kernels behind [permrank](https://docs.rs/permrank).
//!
//! Depend on `permrank`, which re-exports what users need. This crate promises no API of its own.
#![cfg_attr(not(test), no_std)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(all(feature = "std", not(test)))]
extern crate std;

mod arch;
#[cfg(feature = "bigint")]
mod big_counting;
mod change;
mod counting;
mod entries;
mod error;
mod features;
#[doc(hidden)]
mod fixed;
mod int;
mod item;
mod iter;
#[cfg(feature = "alloc")]
#[doc(hidden)]
mod limits;
mod multiset;
mod names;
#[cfg(feature = "rayon")]
mod parallel;
mod perm;
mod radix;
mod ranker;
#[cfg(feature = "rand")]
mod sample;
#[cfg(feature = "alloc")]
mod sized;
mod subset;
#[cfg(feature = "alloc")]
#[doc(hidden)]
mod tables;
mod user;

pub use arch::backend;
#[cfg(feature = "bigint")]
pub use big_counting::{big_binomial, big_factorial, big_multinomial};
pub use change::Change;
pub use counting::{binomial, factorial, multinomial};
pub use error::{Error, ErrorKind};
pub use int::RankInt;
pub use item::Item;
pub use iter::Iter;
#[cfg(feature = "bigint")]
pub use num_bigint::BigUint;
#[cfg(feature = "rayon")]
pub use parallel::ParIter;
pub use perm::next::{next_permutation, prev_permutation};
pub use perm::parity::parity;
pub use perm::{Parity, PermOrder};
pub use ranker::{Outcome, Ranker};
pub use subset::{CombinationOrder, SubsetOrder};
pub use user::{Rank, TypeRanker};
#[cfg(feature = "alloc")]
pub use {
    perm::framework::{Framework, Pattern},
    perm::ops::{apply, compose, from_lehmer_digits, inverse, lehmer_digits},
    perm::permuter::Permuter,
    sized::{
        Combinations, MixedRadix, MultisetPermutations, Permutations, Slot, StepOrder, Subsets,
    },
    user::RankMap,
};

/// Everything that generated code names, so that it depends on nothing in the user's scope.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "bigint")]
    pub use crate::BigUint;
    pub use crate::error::or_fail;
    #[cfg(feature = "bigint")]
    pub use crate::fixed::big::{BigSpec, FixedBig, Lazy};
    pub use crate::fixed::combination::{CombinationSpec, FixedCombination};
    pub use crate::fixed::extras::{
        check_permutation, positions_of, rank_after_move, rank_after_swap, try_rank_mask,
    };
    pub use crate::fixed::multiset::{FixedMultiset, MultisetSpec};
    pub use crate::fixed::perm::{FixedPerm, PermSpec, Strategy, not_an_arrangement};
    pub use crate::fixed::subset::{FixedSubset, SubsetSpec};
    pub use crate::fixed::{Aligned, Fixed, require_rank, rows};
    pub use crate::perm::korf_schultze::BitTables;
    pub use crate::subset::{Choice, masks::mask_of};
    pub use crate::user::codecs::{
        Codec, Counted, Digits, Element, Interval, Labelled, MaskOfK, Own, Skip, With,
    };
    pub use crate::user::linked::{
        cells_of, decode_apart, decode_tied, encode_apart, encode_tied, parity_of,
    };
    pub use crate::user::lookup::{LOOKUP_PIECES, check_lookup, join_pieces, lookup_len};
    pub use crate::user::mode::Mode;
    pub use crate::user::permutation::Valid;
    pub use crate::user::sizes::{TOO_MANY, no_value, pop, product, push, require, starts, sum};
    pub use crate::{
        __const_items as const_items, __from_codes as from_codes, __if_bigint as if_bigint,
        __incremental_items as incremental_items, __mask_items as mask_items,
        __pattern_items as pattern_items, __permutation_impls as permutation_impls,
        __ranker_items as ranker_items, __to_codes as to_codes,
    };
    pub use crate::{CombinationOrder, Parity, PermOrder, Rank, Ranker, SubsetOrder};
    #[cfg(feature = "alloc")]
    pub use {
        crate::{Combinations, MultisetPermutations, Permutations},
        alloc::vec::Vec,
    };

    pub use ::core;
    pub use core::marker::Sized;
    pub use core::ops::{FnMut, FnOnce, Range, RangeBounds};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, i128, str, u8, u16, u32, u64, u128, usize};
    pub use core::result::Result::Ok;
    #[cfg(feature = "rand")]
    pub use rand_core::Rng;
    #[cfg(feature = "serde")]
    pub use serde_core as serde;

    pub type Result<T> = core::result::Result<T, crate::Error>;
    pub type Encoded<M> = core::result::Result<u128, <M as Mode>::Fault>;
}

/// What the macros call while they expand.
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod __expansion {
    pub use crate::counting::arrangements;
    pub use crate::fixed::perm::{MAX_BONET_N, Strategy};
    pub use crate::limits::check_permutations;
    pub use crate::sized::{check_choice, check_multiset};
    pub use crate::subset::Choice;
    pub use crate::tables::{
        Constant, PermShape, Tables, bit_tables, combination_tables, multiset_tables, perm_tables,
        required_bytes,
    };
    pub use crate::user::lookup::LOOKUP_PIECES;
}
