//! k-subsets whose size is a constant or a generic parameter.

use super::basic_tables::{
    GUIDE_PADDING, binomial_bytes, fill_binomials, fill_guide, fill_terms, guide_bits, term_bytes,
};
use super::fixed::{CombinationSpec, FixedCombination};
use super::{Binomials, Choice, CombinationOrder};
use crate::base::entries::width_for;
use crate::base::int::RankInt;
use crate::ranker::constant_sizes::{
    MOST_COMPUTED_BYTES, computed_table, count_of_bytes, generic_ranker,
};
use core::marker::PhantomData;

/// The `K`-subsets of `0..N`, as `[u8; K]` in lex order with ranks of type `R`.
///
/// It is `subset_table!(n = N, k = K)` for code that is generic over its size, and needs no allocator. A
/// count that does not fit `R` is a compile error.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::Comb;
///
/// assert_eq!(Comb::<52, 5>::COUNT, 2_598_960);
/// assert_eq!(Comb::<52, 5>::rank(&[5, 3, 2, 1, 0]), 1);
/// ```
pub struct Comb<const N: usize, const K: usize, R = u64>(PhantomData<fn() -> R>);

generic_ranker!(Comb, CombinationSpec, FixedCombination<Self, u8, R, K>);

impl<const N: usize, const K: usize, R: RankInt> CombinationSpec for Comb<N, K, R> {
    const SIZE: u128 = count_of_bytes(N, K, Self::CHOICE.count(), R::LARGEST);
    const CHOICE: Choice = Choice { n: N, k: K, order: CombinationOrder::Lex, repeat: false };
    crate::__choice_tables!(ChoiceTables<Self, MOST_COMPUTED_BYTES>);
}

/// The basic tables of a spec, computed by the compiler. The others would take it seconds.
#[doc(hidden)]
pub struct ChoiceTables<S, const BUDGET: usize>(PhantomData<S>);

impl<S: CombinationSpec, const BUDGET: usize> ChoiceTables<S, BUDGET> {
    const WIDTH: usize = width_for(S::SIZE);
    const ROOM: usize = if BUDGET < MOST_COMPUTED_BYTES { BUDGET } else { MOST_COMPUTED_BYTES };
    const BINOMIAL_BYTES: usize = binomial_bytes(S::CHOICE, S::SIZE, Self::ROOM);
    const SPARE: usize =
        if Self::BINOMIAL_BYTES == 0 { 0 } else { Self::ROOM - Self::BINOMIAL_BYTES };
    const TERM_BYTES: usize = match term_bytes(S::CHOICE, Self::WIDTH) {
        bytes if bytes <= Self::SPARE => bytes,
        _ => 0,
    };
    const GUIDE_BYTES: usize =
        if Self::GUIDE_BITS == 0 { 0 } else { (S::CHOICE.k - 1) << Self::GUIDE_BITS };
    const PADDED_BYTES: usize =
        Self::BINOMIAL_BYTES + if Self::GUIDE_BITS == 0 { 0 } else { GUIDE_PADDING * Self::WIDTH };
    const READER: Binomials<'static> =
        Binomials { table: Self::BINOMIALS, width: Self::WIDTH, slack: S::CHOICE.slack() };

    pub const BYTES: usize = Self::PADDED_BYTES + Self::TERM_BYTES + Self::GUIDE_BYTES;
    pub const GUIDE_BITS: usize = if Self::SPARE == 0 {
        0
    } else {
        guide_bits(S::CHOICE, Self::WIDTH, Self::SPARE - Self::TERM_BYTES)
    };
    pub const BINOMIALS: &'static [u8] =
        computed_table!(Self::PADDED_BYTES, |table| fill_binomials(S::CHOICE, Self::WIDTH, table));
    pub const TERMS: &'static [u8] = computed_table!(Self::TERM_BYTES, |table| fill_terms(
        S::CHOICE,
        S::SIZE,
        Self::READER,
        table
    ));
    pub const GUIDE: &'static [u8] = computed_table!(Self::GUIDE_BYTES, |table| fill_guide(
        Self::READER,
        Self::GUIDE_BITS,
        table
    ));
}

/// The constants of a `CombinationSpec`, from a `ChoiceTables`.
#[doc(hidden)]
#[macro_export]
macro_rules! __choice_tables {
    ($tables:ty) => {
        const TERMS: &'static [$crate::__private::u8] = <$tables>::TERMS;
        const BINOMIALS: &'static [$crate::__private::u8] = <$tables>::BINOMIALS;
        const GUIDE: &'static [$crate::__private::u8] = <$tables>::GUIDE;
        const GUIDE_BITS: $crate::__private::usize = <$tables>::GUIDE_BITS;
    };
}
