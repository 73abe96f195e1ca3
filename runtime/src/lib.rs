//! The families, orders and kernels behind [permrank](https://docs.rs/permrank).
//!
//! Depend on `permrank`, which re-exports what users need. This crate promises no API of its own.
#![cfg_attr(not(test), no_std)]
// The macros' build has the definitions without the run-time rankers, and calls only some of them.
#![cfg_attr(all(feature = "heap", not(feature = "alloc")), allow(dead_code, unused_imports))]

#[cfg(feature = "heap")]
extern crate alloc;
#[cfg(all(feature = "std", not(test)))]
extern crate std;

mod arch;
mod base;
#[cfg(feature = "rankers")]
mod derived;
mod families;
mod ranker;

#[cfg(feature = "std")]
pub use crate::arch::mapping::Mapping;
#[cfg(feature = "bigint")]
pub use crate::base::big_counting::{big_binomial, big_factorial, big_multinomial};
pub use crate::base::counting::{binomial, factorial, multinomial};
pub use crate::base::error::{Error, ErrorKind};
pub use crate::base::int::RankInt;
pub use crate::base::item::Item;
pub use crate::families::combination::CombinationOrder;
pub use crate::families::permutation::{Parity, PermOrder};
pub use crate::families::subset::SubsetOrder;
#[cfg(feature = "rayon")]
pub use crate::ranker::parallel::ParIter;
#[cfg(feature = "bigint")]
pub use num_bigint::BigUint;
#[cfg(feature = "rankers")]
pub use {
    arch::backend,
    derived::{Rank, TypeRanker},
    families::permutation::orders::next::{next_permutation, prev_permutation},
    families::permutation::orders::parity::parity,
    families::{combination::generic::Comb, permutation::generic::Perm},
    ranker::{Outcome, Ranker, change::Change, custom::CustomRanker, iter::Iter, verify::verify},
};
#[cfg(feature = "alloc")]
pub use {
    families::partition::{integers::IntegerPartitions, sets::SetPartitions},
    families::permutation::operations::ops::{
        apply, compose, from_lehmer_digits, inverse, lehmer_digits,
    },
    families::permutation::operations::permuter::Permuter,
    families::permutation::orders::framework::{Framework, Pattern},
    families::permutation::{
        dynamic::Permutations,
        orders::step_order::{Slot, StepOrder},
    },
    families::{
        combination::dynamic::Combinations, combination::masks::dynamic::Masks,
        mixed_radix::dynamic::MixedRadix,
    },
    families::{composition::dynamic::Compositions, words::dynamic::Words},
    families::{multiset::dynamic::MultisetPermutations, subset::dynamic::Subsets},
    ranker::{from_closures::Custom, product::Product},
};

/// Moves on arrays of up to 32 bytes, made in registers so that a rank can follow at once.
///
/// After `items.swap(a, b)`, a rank's wide load waits for the two narrow stores, which costs several
/// times what the rank does. These return the new array instead.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::moves;
///
/// let stack = [0, 1, 2, 3, 4];
/// assert_eq!(moves::swap(&stack, 0, 3), [3, 1, 2, 0, 4]);
/// assert_eq!(moves::set(&stack, 1, 9), [0, 9, 2, 3, 4]);
/// assert_eq!(moves::reverse(&stack, 1..4), [0, 3, 2, 1, 4]);
/// assert_eq!(moves::permute(&[7, 8, 9], &[2, 0, 1]), [9, 7, 8]);
/// ```
#[cfg(feature = "rankers")]
pub mod moves {
    pub use crate::families::permutation::operations::moves::{Moves, permute, reverse, set, swap};
}

/// Everything that generated code names, so that it depends on nothing in the user's scope.
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub mod __private {
    pub use crate::__whole_number as whole_number;
    #[cfg(feature = "bigint")]
    pub use crate::BigUint;
    pub use crate::base::counting::{arrangements, count_of_sizes, multinomial, total_of};
    pub use crate::base::error::or_fail;
    pub use crate::derived::Derived;
    pub use crate::derived::batch::push_each;
    pub use crate::derived::builtin::{nonzero_at, nonzero_rank};
    pub use crate::derived::codecs::{
        Avoids, Board, Codec, Colours, DigitSpec, Digits, Element, Elements, Ends, Flat, Interval,
        Mapped, Own, Shifted, Skip, With,
    };
    pub use crate::derived::codecs::{
        decode_tied, decode_tied_by_trial, encode_tied, parity_from, parity_of,
    };
    pub use crate::derived::const_fns::{
        HasConstFns, Lacking, NeedsOption, UnsupportedField, UnsupportedType,
    };
    pub use crate::derived::links::{Part, Question, area_at, describe_path};
    pub use crate::derived::lost_field::{LostField, first_lost, lost_unless_empty};
    pub use crate::derived::mode::{Mode, Unchecked, skipped_variant};
    pub use crate::derived::permutation::Valid;
    pub use crate::derived::sizes::{TOO_MANY, no_rank, no_value, pop, product, push, require};
    pub use crate::derived::variants::{Holder, Variants};
    pub use crate::derived::whole_number::{Ordinary, Special, Whole, probe, whole};
    pub use crate::families::combination::fixed::{CombinationSpec, FixedCombination};
    pub use crate::families::combination::generic::ChoiceTables;
    pub use crate::families::combination::masks::sizes::{FixedSizes, SizesSpec};
    pub use crate::families::combination::{Choice, masks::fixed::FixedMasks};
    pub use crate::families::composition::fixed::{CompositionSpec, FixedComposition};
    pub use crate::families::composition::totals::Totals;
    pub use crate::families::multiset::fixed::{FixedMultiset, MultisetSpec};
    pub use crate::families::multiset::rows::CountRanges;
    pub use crate::families::permutation::fixed::items::{
        check_permutation, positions_of, rank_after_move, rank_after_swap,
    };
    pub use crate::families::permutation::fixed::{FixedPerm, PermSpec, not_an_arrangement};
    pub use crate::families::permutation::generic::{LexTables, is_pattern};
    pub use crate::families::permutation::lex::korf_schultze::BitTables;
    pub use crate::families::permutation::strategy::Strategy;
    pub use crate::families::subset::fixed::{FixedSubset, SubsetSpec};
    pub use crate::families::words::fixed::{FixedWords, WordSpec};
    pub use crate::moves::Moves;
    pub use crate::ranker::area::Area;
    pub use crate::ranker::constant_sizes::{Either, fitting_count};
    pub use crate::ranker::family::Family;
    pub use crate::ranker::fixed::{
        Aligned, Counted, Engine, Fixed, rank_after, require_rank, rows,
    };
    pub use crate::ranker::fixed_items::parameters;
    #[cfg(feature = "bigint")]
    pub use crate::ranker::handover::{BigSpec, FixedBig, Lazy};
    pub use crate::ranker::long::Long;
    pub use crate::ranker::lookup::{
        LOOKUP_PIECES, check_lookup, join_pieces, lookup_cuts, lookup_len,
    };
    pub use crate::{
        __choice_tables as choice_tables, __const_items as const_items, __from_codes as from_codes,
        __if_bigint as if_bigint, __incremental_items as incremental_items,
        __lex_tables as lex_tables, __mask_items as mask_items, __pattern_items as pattern_items,
        __permutation_impls as permutation_impls, __ranker_items as ranker_items,
        __to_codes as to_codes,
    };
    pub use crate::{CombinationOrder, Parity, PermOrder, Rank, Ranker, SubsetOrder};
    #[cfg(feature = "alloc")]
    pub use {
        crate::{Combinations, Compositions, MultisetPermutations, Permutations},
        alloc::vec::Vec,
    };

    pub use ::core;
    pub use core::clone::Clone;
    pub use core::iter::Iterator;
    pub use core::marker::Sized;
    pub use core::ops::{FnMut, FnOnce, Range, RangeBounds};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, i64, i128, str, u8, u16, u32, u64, u128, usize};
    pub use core::result::Result::Ok;
    #[cfg(feature = "rand")]
    pub use rand_core::Rng;
    #[cfg(feature = "serde")]
    pub use serde_core as serde;

    pub type Result<T> = core::result::Result<T, crate::Error>;
    pub type Encoded<M> = core::result::Result<u128, <M as Mode>::Fault>;
}

/// What the crate `permrank-solvers` needs besides the public items.
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub mod __solvers {
    // For tables in arrays, which need no allocator.
    pub use crate::arch::prefetch;
    pub use crate::base::error::check_length;
    pub use crate::base::int::{Arithmetic, table_len};
    pub use crate::derived::type_ranker;

    // To define a ranker, and to look into one.
    #[cfg(feature = "alloc")]
    pub use crate::{
        __by_reference as by_reference,
        base::description::digest,
        ranker::by_reference::Lent,
        ranker::cell_list::{CellList, ListKind},
        ranker::change::Direction,
        ranker::cursor::{ByRank, Cursor},
        ranker::family::{Family, fail_to_rank, fault_in},
        ranker::makeup::{Absent, Makeup, PartVisitor, Parts, Wrapper},
    };

    // To make tables of arrangements, without compiling a ranker of every order.
    #[cfg(feature = "alloc")]
    pub use crate::{
        base::counting::arrangements,
        families::permutation::dynamic::arrangements::{arrangement_at, rank_of_arrangement},
    };

    // To make errors.
    #[cfg(feature = "std")]
    pub use crate::base::error::KINDS;
    #[cfg(feature = "alloc")]
    pub use crate::base::{
        error::{Form, Number, Value, fail, in_field, or_fail},
        int::rank_out_of_range,
        item::check_distinct,
        limits::{check_limit, check_size},
    };

    // To use the machine.
    #[cfg(feature = "std")]
    pub use crate::arch::{
        BitRows, Grid, Quad, accelerated, count_ones, mapping::mapping_of, nth_bit,
        pages::shared_zeros, top_bits,
    };
    #[cfg(feature = "alloc")]
    pub use crate::{
        arch::pages::{advise_huge_pages, can_allocate},
        base::helpers::Helpers,
    };
}

/// What the macros call while they expand.
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub mod __expansion {
    pub use crate::arch::level_start;
    pub use crate::base::counting::{arrangements, count_of_sizes};
    pub use crate::base::description::name_hash;
    pub use crate::base::item::LONG;
    pub use crate::families::combination::{
        Choice, choice::check_choice, spec_tables::combination_tables, tables::MASK_BUDGET,
    };
    pub use crate::families::composition::tables::composition_tables;
    pub use crate::families::composition::totals::{Totals, tightened};
    pub use crate::families::constants::{Constant, Tables};
    pub use crate::families::generators::Movable;
    pub use crate::families::multiset::rows::CountRanges;
    pub use crate::families::multiset::{check_multiset, tables::multiset_tables};
    pub use crate::families::permutation::kernels::tables::{
        PermShape, bit_tables, perm_tables, required_bytes, sifts,
    };
    pub use crate::families::permutation::orders::order::check_permutations;
    pub use crate::families::permutation::strategy::{MAX_BONET_N, Strategy};
    pub use crate::families::words::graph::Graph;
    pub use crate::ranker::lookup::{LOOKUP_CUTS, LOOKUP_PIECES};
}
