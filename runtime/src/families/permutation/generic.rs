//! Permutations whose size is a constant or a generic parameter.

use super::PermOrder;
use super::fixed::items::{check_permutation, positions_of};
use super::fixed::{FixedPerm, PermSpec};
use super::kernels::groups::{BlockPlan, Groups, fill_lex};
use super::strategy::shuffled_len;
use crate::base::counting::arrangements;
use crate::base::error::{Error, or_fail};
use crate::base::int::RankInt;
use crate::base::item::{check_distinct, codes_of, is_arrangement};
use crate::ranker::constant_sizes::{
    MOST_COMPUTED_BYTES, computed_table, count_of_bytes, generic_ranker,
};
use core::marker::PhantomData;

/// The permutations of `0..N`, or their first `K` items, as `[u8; K]` in lex order with ranks of type `R`.
///
/// It is `perm_table!(n = N, k = K)` for code that is generic over its size, and needs no allocator. A
/// count that does not fit `R` is a compile error.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::Perm;
///
/// fn index<const N: usize>(stack: &[u8; N]) -> u64 {
///     Perm::<N>::rank(stack)
/// }
/// assert_eq!(index(&[2, 0, 3, 1]), 13);
/// assert_eq!(Perm::<8, 3, u16>::COUNT, 336);
/// ```
#[doc(alias = "Permutation", alias = "Lehmer")]
pub struct Perm<const N: usize, const K: usize = N, R = u64>(PhantomData<fn() -> R>);

generic_ranker!(Perm, PermSpec, FixedPerm<Self, u8, R, N, K>);

impl<const N: usize, const K: usize, R: RankInt> Perm<N, K, R> {
    crate::__incremental_items!(swap [u8; K], R);
    crate::__incremental_items!(move [u8; K], R, u8);

    /// The rank of the positions that the values of `pattern` have in a whole permutation. A pattern database
    /// is indexed by it.
    ///
    /// ```
    /// # use permrank_runtime as permrank;
    /// type Tiles = permrank::Perm<5, 2>;
    /// assert_eq!(Tiles::rank_pattern(&[4, 2, 0, 1, 3], &[1, 2]), Tiles::rank(&[3, 1]));
    /// ```
    ///
    /// # Panics
    /// Where [`try_rank_pattern`](Self::try_rank_pattern) gives an error.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn rank_pattern(perm: &[u8; N], pattern: &[u8; K]) -> R {
        or_fail(Self::try_rank_pattern(perm, pattern))
    }

    /// The rank of the positions that the values of `pattern` have in a whole permutation.
    ///
    /// # Errors
    /// If `perm` is not a permutation, or the values of `pattern` are not distinct and below `N`.
    #[inline(always)]
    pub fn try_rank_pattern(perm: &[u8; N], pattern: &[u8; K]) -> Result<R, Error> {
        check_permutation(perm)?;
        if !is_arrangement(&codes_of(pattern), N) {
            check_distinct(pattern, N).map_err(|error| error.in_field("pattern"))?;
        }
        Ok(Self::rank_pattern_unchecked(perm, pattern))
    }

    /// [`rank_pattern`](Self::rank_pattern) for valid arguments. For others the result is unspecified.
    #[inline(always)]
    #[must_use]
    pub fn rank_pattern_unchecked(perm: &[u8; N], pattern: &[u8; K]) -> R {
        let pattern = pattern.map(|value| usize::from(value).min(N - 1));
        Self::rank_unchecked(&positions_of(perm, &pattern))
    }
}

impl<const N: usize, const K: usize, R: RankInt> PermSpec for Perm<N, K, R> {
    const SIZE: u128 = count_of_bytes(N, K, arrangements(N, K), R::LARGEST);
    crate::__lex_tables!(LexTables<N, K, MOST_COMPUTED_BYTES, true>);
}

/// What `tables` gives a macro for `lex`, computed by the compiler.
#[doc(hidden)]
pub struct LexTables<const N: usize, const K: usize, const BUDGET: usize, const LISTS: bool>;

impl<const N: usize, const K: usize, const BUDGET: usize, const LISTS: bool>
    LexTables<N, K, BUDGET, LISTS>
{
    const SHUFFLED: usize = match shuffled_len(PermOrder::Lex, N, K) {
        Some(len) if K <= N => len,
        _ => 0,
    };
    const PLAN: &'static Groups = &Groups::fewest(
        PermOrder::Lex.radices(Self::SHUFFLED),
        Self::SHUFFLED,
        if K < Self::SHUFFLED { K } else { Self::SHUFFLED },
        BUDGET,
    );
    const BLOCK_PLAN: BlockPlan = match Self::PLAN.bytes {
        bytes @ 1.. if LISTS => BlockPlan::new(PermOrder::Lex, N, K, BUDGET - bytes),
        _ => BlockPlan::NONE,
    };

    pub const BYTES: usize = Self::PLAN.bytes + Self::BLOCK_PLAN.bytes;
    pub const GROUPS: &'static [u32] = Self::PLAN.radices();
    pub const SHUFFLES: &'static [u8] =
        computed_table!(Self::PLAN.bytes, |table| Self::PLAN.fill_lex(Self::SHUFFLED, table));
    pub const BLOCK_LEN: usize = Self::BLOCK_PLAN.len;
    pub const BLOCKS: &'static [u8] = computed_table!(Self::BLOCK_PLAN.bytes, |table| fill_lex(
        N,
        Self::BLOCK_PLAN.start..K,
        table
    ));
}

/// The constants of a `PermSpec`, from a `LexTables`.
#[doc(hidden)]
#[macro_export]
macro_rules! __lex_tables {
    ($tables:ty) => {
        const GROUPS: &'static [$crate::__private::u32] = <$tables>::GROUPS;
        const SHUFFLES: &'static [$crate::__private::u8] = <$tables>::SHUFFLES;
        const BLOCK_LEN: $crate::__private::usize = <$tables>::BLOCK_LEN;
        const BLOCKS: &'static [$crate::__private::u8] = <$tables>::BLOCKS;
    };
}

/// Whether the values of a pattern are distinct and below n.
pub const fn is_pattern(values: &[usize], n: usize) -> bool {
    let mut pair = 0;
    while pair < values.len() * values.len() {
        let first = pair / values.len();
        let second = pair % values.len();
        if values[first] >= n || first != second && values[first] == values[second] {
            return false;
        }
        pair += 1;
    }
    true
}
