//! The trait of types that have a dense rank.

use super::batch::{push_each, rank_in_pieces};
use super::links::{Part, Question};
use super::lost_field::LostField;
use super::mode::{Checked, Explained, Mode, Unchecked};
use crate::base::error::{Error, fail};
use crate::base::int::{Arithmetic, RankInt, rank_out_of_range};
use crate::ranker::Ranker;
use crate::ranker::cursor::ByRank;
use crate::ranker::family::Family;
use crate::ranker::iter::Iter;
use core::fmt;
use core::marker::PhantomData;
use core::ops::RangeBounds;

/// A type whose values are numbered from 0 to `COUNT - 1`. Derive it. For ranks of your own,
/// write a [`CustomRanker`](crate::CustomRanker), and derive it with `#[rank(with = ...)]` on the type.
///
/// A struct, tuple or array ranks in mixed radix with its first field most significant. An enum
/// ranks its variants in the order they are declared, so `None` and `Ok` come first. `bool`, `Ordering`,
/// and the integers and `NonZero` integers up to 32 bits rank in ascending order.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no dense rank",
    label = "does not implement `Rank`",
    note = "say what the field holds: `#[rank(range = a..=b)]`, `perm`, `subset`, `multiset`, `radix` or `skip`",
    note = "`#[rank(with = ...)]` ranks a type of any crate by a `CustomRanker`; only your own structs and enums can have a `Rank` themselves"
)]
pub trait Rank: Sized + Derived {
    /// The type of the ranks: `u64`, unless `#[rank(repr = ...)]` says otherwise.
    type Repr: RankInt + Copy;
    /// The number of values.
    const COUNT: Self::Repr;
    /// `COUNT` as the length of a table. If it does not fit, using this is a compile error.
    const COUNT_USIZE: usize = {
        super::sizes::require(Self::__SIZE <= usize::MAX as u128, "the count does not fit `usize`");
        Self::__SIZE as usize
    };

    /// The rank of this value.
    ///
    /// # Panics
    /// If a field does not hold what its attribute says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    fn rank(&self) -> Self::Repr {
        Self::ranker().rank(self)
    }

    /// The rank of this value.
    ///
    /// # Errors
    /// If a field does not hold what its attribute says. The error names the field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_rank(&self) -> Result<Self::Repr, Error> {
        Self::ranker().try_rank(self)
    }

    /// The rank of a valid value. For any other the result is unspecified, but the call is safe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    fn rank_unchecked(&self) -> Self::Repr {
        Self::ranker().rank_unchecked(self)
    }

    /// The value with this rank.
    ///
    /// # Panics
    /// If `rank` is not below `COUNT`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    fn unrank(rank: Self::Repr) -> Self {
        Self::ranker().unrank(rank)
    }

    /// The value with this rank.
    ///
    /// # Errors
    /// If `rank` is not below `COUNT`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_unrank(rank: Self::Repr) -> Result<Self, Error> {
        Self::ranker().try_unrank(rank)
    }

    /// [`rank`](Self::rank) as an index. If the count does not fit `usize`, this is a compile error.
    ///
    /// # Panics
    /// If a field does not hold what its attribute says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    fn rank_usize(&self) -> usize {
        let _count = const { Self::COUNT_USIZE };
        Rank::rank(self).to_word() as usize
    }

    /// [`unrank`](Self::unrank) from an index.
    ///
    /// # Panics
    /// If `rank` is not below `COUNT`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    fn unrank_usize(rank: usize) -> Self {
        if rank as u128 >= Self::__SIZE {
            fail(rank_out_of_range(rank as u128, Self::__SIZE));
        }
        Self::ranker().object_at(Self::Repr::from_word(rank as u128))
    }

    /// All values, in order.
    #[inline]
    fn iter() -> Iter<TypeRanker<Self>> {
        Self::ranker().iter()
    }

    /// The values with these ranks, in order.
    ///
    /// # Panics
    /// If the range is backwards or goes past `COUNT`.
    #[inline]
    #[track_caller]
    fn range(ranks: impl RangeBounds<Self::Repr>) -> Iter<TypeRanker<Self>> {
        Self::ranker().range(ranks)
    }

    /// The `index`-th of `of` near-equal ranges of ranks; see [`Ranker::shard`].
    ///
    /// # Panics
    /// If `index` is not below `of`.
    #[must_use]
    #[track_caller]
    fn shard(index: usize, of: usize) -> core::ops::Range<Self::Repr> {
        Self::ranker().shard(index, of)
    }

    /// All values as an indexed parallel iterator. Needs the feature `rayon`.
    ///
    /// # Panics
    /// If there are more than `usize::MAX`.
    #[cfg(feature = "rayon")]
    #[track_caller]
    fn par_iter() -> crate::ranker::parallel::ParIter<TypeRanker<Self>> {
        Self::ranker().par_iter()
    }

    /// An exactly uniform random value. Needs the feature `rand`.
    ///
    /// # Panics
    /// If the type has no values.
    #[cfg(feature = "rand")]
    #[track_caller]
    fn sample<G: rand_core::Rng + ?Sized>(rng: &mut G) -> Self {
        Self::ranker().sample(rng)
    }

    /// The type as a [`Ranker`], for the rest of that vocabulary and for generic code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    fn ranker() -> TypeRanker<Self> {
        type_ranker()
    }

    /// `COUNT` in one type for all, saturating, so that types of any `Repr` nest.
    #[doc(hidden)]
    const __SIZE: u128;

    /// Whether a value is its own rank.
    #[doc(hidden)]
    const __IS_INDEX: bool = false;

    /// A view that exists for `u8` alone, so that an array of them loads in whole words.
    #[doc(hidden)]
    #[inline(always)]
    fn __as_bytes(_values: &[Self]) -> Option<&[u8]> {
        None
    }

    #[doc(hidden)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault>;

    /// For a rank that is in range.
    #[doc(hidden)]
    fn __decode(rank: u128) -> Self;

    #[doc(hidden)]
    fn __describe(f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// `Codec::PARTS`.
    #[doc(hidden)]
    const __PARTS: &'static [Part] = &[];

    /// `Codec::ask`, with a path that is not empty.
    #[doc(hidden)]
    #[inline(always)]
    fn __ask(&self, _path: &[u64], _question: Question) -> Option<u128> {
        None
    }

    #[doc(hidden)]
    const __LOST_FIELD: LostField = None;

    /// `Codec::BATCHES`.
    #[doc(hidden)]
    const __BATCHES: bool = false;

    /// `Codec::push_many`.
    #[doc(hidden)]
    #[inline(always)]
    fn __push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a Self> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        Self: 'a,
    {
        push_each::<M>(values.map(Self::__encode::<M>), ranks, Self::__SIZE)
    }
}

/// Exists for its message.
#[diagnostic::on_unimplemented(
    message = "`Rank` cannot be implemented by hand",
    label = "derive it instead",
    note = "for ranks of your own, implement `permrank::CustomRanker` on a unit struct `Index`, and put `#[derive(Rank)] #[rank(with = Index)]` on `{Self}`"
)]
pub trait Derived {}

/// The [`Ranker`] of the values of `T`, from [`Rank::ranker`].
pub struct TypeRanker<T>(PhantomData<fn() -> T>);

/// Does what `Rank::ranker` does, which as a trait's function cannot be `const`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn type_ranker<T: Rank>() -> TypeRanker<T> {
    // Makes a count that does not fit a compile error wherever the type is ranked.
    let _count = const { T::COUNT };
    TypeRanker(PhantomData)
}

impl<T> Clone for TypeRanker<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for TypeRanker<T> {}

impl<T: Rank> Default for TypeRanker<T> {
    fn default() -> Self {
        T::ranker()
    }
}

impl<T> fmt::Debug for TypeRanker<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TypeRanker<{}>", core::any::type_name::<T>())
    }
}

impl<T: Rank> Family for TypeRanker<T> {
    type Number = T::Repr;
    type Member = T;
    type Cursor = ByRank<T::Repr>;

    const LOST_FIELD: LostField = T::__LOST_FIELD;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> T::Repr {
        T::COUNT
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, value: &T) -> Option<T::Repr> {
        value.__encode::<Checked>().ok().map(T::Repr::from_word)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_trusting(&self, value: &T) -> T::Repr {
        let Ok(rank) = value.__encode::<Unchecked>();
        T::Repr::from_word(rank)
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::__describe(f)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_many(&self, values: &[T], ranks: &mut [T::Repr]) -> usize {
        rank_in_pieces::<Unchecked, T>(values, ranks)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_many_valid(&self, values: &[T], ranks: &mut [T::Repr]) -> usize {
        rank_in_pieces::<Checked, T>(values, ranks)
    }

    fn check(&self, value: &T) -> Result<(), Error> {
        value.__encode::<Explained>().map(drop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: T::Repr) -> T {
        T::__decode(rank.to_word())
    }
}
