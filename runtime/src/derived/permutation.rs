//! What `#[permutation]` expands to.

use crate::base::error::{Cause, Error, check_length};
use crate::base::item::{Item, array_of, check_distinct};
use crate::families::permutation::fixed::items::check_permutation;
use crate::families::permutation::orders::parity::parity_of_array;
use crate::families::permutation::{Parity, operations::moves};
use core::fmt;
use core::ops::Deref;
use core::str::FromStr;

/// An array that is a permutation. It replaces the newtype's field, so that not even the module
/// that declares the newtype can break that by accident.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Valid<T, const N: usize>([T; N]);

impl<T: Item, const N: usize> Valid<T, N> {
    /// For arrays that a ranker has made.
    #[inline(always)]
    pub const fn trusted(perm: [T; N]) -> Self {
        Self(perm)
    }

    #[inline]
    pub fn new(perm: [T; N]) -> Result<Self, Error> {
        check_permutation(&perm).map(|()| Self(perm))
    }

    pub fn from_slice(perm: &[T]) -> Result<Self, Error> {
        check_length(N, perm.len())?;
        Self::new(core::array::from_fn(|i| perm[i]))
    }

    #[inline(always)]
    pub const fn as_array(&self) -> &[T; N] {
        &self.0
    }

    #[inline]
    pub fn inverse(&self) -> Self {
        let mut inverse = self.0;
        for (position, value) in self.0.iter().enumerate() {
            inverse[value.index()] = T::from_index(position);
        }
        Self(inverse)
    }

    #[inline(always)]
    pub fn compose(&self, inner: &Self) -> Self {
        Self(moves::gathered(&self.0, &inner.0))
    }

    #[inline(always)]
    #[track_caller]
    pub fn swapped(&self, a: usize, b: usize) -> Self {
        Self(moves::swapped(&self.0, a, b))
    }

    #[inline(always)]
    #[track_caller]
    pub fn reversed(&self, positions: impl core::ops::RangeBounds<usize>) -> Self {
        Self(moves::reversed(&self.0, positions))
    }

    #[inline(always)]
    pub fn parity(&self) -> Parity {
        parity_of_array(&self.0)
    }
}

impl<T, const N: usize> Deref for Valid<T, N> {
    type Target = [T; N];

    #[inline(always)]
    fn deref(&self) -> &[T; N] {
        &self.0
    }
}

impl<T: Item, const N: usize> fmt::Debug for Valid<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Item, const N: usize> fmt::Display for Valid<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

impl<T: Item, const N: usize> FromStr for Valid<T, N> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let unwrapped = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close);
        let list = [['[', ']'], ['(', ')'], ['{', '}']]
            .into_iter()
            .find_map(unwrapped)
            .unwrap_or(text)
            .trim();

        let list = list.strip_suffix(',').unwrap_or(list);
        // Nothing between two commas is a missing number, not a separator.
        let fields = list.split(',').filter(|_| !list.is_empty());
        let words = fields.flat_map(|field| {
            field.split_whitespace().chain(field.trim().is_empty().then_some(""))
        });

        // Read wide, so that a number too large for `T` is reported as out of range.
        let mut numbers = [0u128; N];
        let mut found = 0;
        for word in words {
            let number = word
                .parse()
                .map_err(|_| Cause::NotANumber { text: word.into(), position: found })?;
            if let Some(slot) = numbers.get_mut(found) {
                *slot = number;
            }
            found += 1;
        }

        check_length(N, found)?;
        check_distinct(&numbers, N).map(|()| Self(array_of(|i| numbers[i] as usize)))
    }
}

/// A sequence rather than a tuple, so that a stored one of another length is noticed in any format.
#[cfg(feature = "serde")]
mod serde {
    use super::{Item, Valid, fmt};
    use core::marker::PhantomData;
    use serde_core::de::{Error, SeqAccess, Visitor};
    use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

    impl<T: Item + Serialize, const N: usize> Serialize for Valid<T, N> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.0.as_slice().serialize(serializer)
        }
    }

    struct Numbers<T, const N: usize>(PhantomData<T>);

    impl<'de, T: Item + Deserialize<'de>, const N: usize> Visitor<'de> for Numbers<T, N> {
        type Value = Valid<T, N>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "a permutation of {N} values")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Valid<T, N>, A::Error> {
            let mut perm = [T::ZERO; N];
            let mut found = 0;
            while let Some(value) = sequence.next_element()? {
                if let Some(slot) = perm.get_mut(found) {
                    *slot = value;
                }
                found += 1;
            }
            super::check_length(N, found).and_then(|()| Valid::new(perm)).map_err(A::Error::custom)
        }
    }

    impl<'de, T: Item + Deserialize<'de>, const N: usize> Deserialize<'de> for Valid<T, N> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_seq(Numbers(PhantomData))
        }
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __permutation_impls {
    ([$($generics:tt)*] $name:ty, [$item:ty; $n:expr], $ranker:ty, $rank:ty) => {
        #[automatically_derived]
        impl<$($generics)*> $crate::__private::Derived for $name {}

        impl<$($generics)*> $name {
            /// The permutation that moves nothing.
            pub const IDENTITY: Self = {
                let mut __items = [0; $n];
                let mut __i = 0;
                while __i < $n {
                    __items[__i] = __i as $item;
                    __i += 1;
                }
                Self($crate::__private::Valid::trusted(__items))
            };

            /// Checks an array.
            ///
            /// # Errors
            /// If a value is out of range or repeated.
            #[inline]
            pub fn new(perm: [$item; $n]) -> $crate::__private::Result<Self> {
                $crate::__private::Valid::new(perm).map(Self)
            }

            /// The values, in one-line notation.
            #[inline]
            #[must_use]
            pub const fn as_array(&self) -> &[$item; $n] {
                self.0.as_array()
            }

            /// The permutation that undoes this one.
            #[inline]
            #[must_use]
            pub fn inverse(&self) -> Self {
                Self(self.0.inverse())
            }

            /// `a.compose(&b)` takes i to `a[b[i]]`: the arrangement `a`, rearranged by `b`.
            #[inline(always)]
            #[must_use]
            pub fn compose(&self, inner: &Self) -> Self {
                Self(self.0.compose(&inner.0))
            }

            /// Whether it is even or odd.
            #[inline(always)]
            #[must_use]
            pub fn parity(&self) -> $crate::Parity {
                self.0.parity()
            }

            /// `rank` as a `const fn`.
            #[must_use]
            pub const fn const_rank(&self) -> $rank {
                <$ranker>::const_rank(self.as_array())
            }

            /// `unrank` as a `const fn`.
            ///
            /// # Panics
            /// If the rank is not below the count.
            #[must_use]
            #[track_caller]
            pub const fn const_unrank(rank: $rank) -> Self {
                Self($crate::__private::Valid::trusted(<$ranker>::const_unrank(rank)))
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::Rank for $name {
            type Repr = $rank;
            const COUNT: $rank = Self::__SIZE as $rank;
            const __SIZE: $crate::__private::u128 = <$ranker as $crate::__private::Counted>::SIZE;

            const __BATCHES: $crate::__private::bool = <$crate::__private::With<$ranker> as $crate::__private::Codec<[$item; $n]>>::BATCHES;

            #[inline(always)]
            fn __push_many<'__a, __M: $crate::__private::Mode>(__values: impl $crate::__private::Iterator<Item = &'__a Self> + $crate::__private::Clone, __ranks: &mut [$crate::__private::u64]) -> $crate::__private::bool where Self: '__a {
                let __arrays = $crate::__private::Iterator::map(__values, Self::as_array);
                <$crate::__private::With<$ranker> as $crate::__private::Codec<_>>::push_many::<$crate::__private::Unchecked>(__arrays, __ranks)
            }

            fn __describe(f: &mut $crate::__private::core::fmt::Formatter<'_>) -> $crate::__private::core::fmt::Result {
                $crate::__private::Family::write_numbering(&<$ranker as $crate::__private::Fixed>::ENGINE, f)
            }

            #[inline(always)]
            fn __encode<__M: $crate::__private::Mode>(&self) -> $crate::__private::Encoded<__M> {
                $crate::__private::Ok($crate::Ranker::rank_unchecked(&<$ranker as $crate::__private::Fixed>::ENGINE, self.as_array()) as _)
            }

            #[inline(always)]
            fn __decode(rank: $crate::__private::u128) -> Self {
                Self($crate::__private::Valid::trusted($crate::__private::Family::object_at(&<$ranker as $crate::__private::Fixed>::ENGINE, rank as _)))
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::Moves for $name {
            #[inline(always)]
            fn swap(&self, a: $crate::__private::usize, b: $crate::__private::usize) -> Self {
                Self(self.0.swapped(a, b))
            }

            #[inline(always)]
            fn reverse(&self, positions: impl $crate::__private::RangeBounds<$crate::__private::usize>) -> Self {
                Self(self.0.reversed(positions))
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::default::Default for $name {
            fn default() -> Self {
                Self::IDENTITY
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::ops::Deref for $name {
            type Target = [$item; $n];

            #[inline]
            fn deref(&self) -> &[$item; $n] {
                self.as_array()
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::convert::AsRef<[$item]> for $name {
            #[inline]
            fn as_ref(&self) -> &[$item] {
                self.as_array()
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::convert::From<$name> for [$item; $n] {
            #[inline]
            fn from(perm: $name) -> Self {
                *perm.as_array()
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::convert::TryFrom<[$item; $n]> for $name {
            type Error = $crate::Error;

            #[inline]
            fn try_from(perm: [$item; $n]) -> $crate::__private::Result<Self> {
                Self::new(perm)
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::convert::TryFrom<&[$item]> for $name {
            type Error = $crate::Error;

            fn try_from(perm: &[$item]) -> $crate::__private::Result<Self> {
                $crate::__private::Valid::from_slice(perm).map(Self)
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::fmt::Display for $name {
            fn fmt(&self, f: &mut $crate::__private::core::fmt::Formatter<'_>) -> $crate::__private::core::fmt::Result {
                $crate::__private::core::fmt::Display::fmt(&self.0, f)
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::__private::core::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(__text: &$crate::__private::str) -> $crate::__private::Result<Self> {
                __text.parse().map(Self)
            }
        }

        $crate::__if_serde! {
            #[automatically_derived]
            impl<$($generics)*> $crate::__private::serde::Serialize for $name {
                fn serialize<__S: $crate::__private::serde::Serializer>(&self, __serializer: __S) -> $crate::__private::core::result::Result<__S::Ok, __S::Error> {
                    $crate::__private::serde::Serialize::serialize(&self.0, __serializer)
                }
            }

            #[automatically_derived]
            impl<'de, $($generics)*> $crate::__private::serde::Deserialize<'de> for $name {
                fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(__deserializer: __D) -> $crate::__private::core::result::Result<Self, __D::Error> {
                    $crate::__private::serde::Deserialize::deserialize(__deserializer).map(Self)
                }
            }
        }
    };
}
