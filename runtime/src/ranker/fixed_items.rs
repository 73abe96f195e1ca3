//! The inherent items of the generated types, so that users import no trait.
//!
//! They are `macro_rules!` here rather than tokens in the procedural macros so that `$crate` finds
//! this crate under any name, and so that features are tested in this crate, not the user's.

/// A user's constant would capture a parameter of the same name. Generated code imports these
/// functions, which hide such constants, and which a parameter may shadow.
pub mod parameters {
    macro_rules! names {
        ($($name:ident)*) => { $(pub fn $name() {})* };
    }
    names!(a amount b f index inner mask object objects of perm position positions rank ranks rng value);
}

#[doc(hidden)]
#[macro_export]
macro_rules! __ranker_items {
    ([$($receiver:tt)*], [$ranker:expr], $object:ty, $rank:ty) => {
        /// The rank of an object.
        ///
        /// # Panics
        /// If the object is not valid.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn rank($($receiver)* object: &$object) -> $rank {
            $crate::Ranker::rank($ranker, object)
        }

        /// The rank of an object.
        ///
        /// # Errors
        /// If the object is not valid.
        #[inline(always)]
        pub fn try_rank($($receiver)* object: &$object) -> $crate::__private::Result<$rank> {
            $crate::Ranker::try_rank($ranker, object)
        }

        /// The rank of a valid object. For any other it is unspecified, but the call is safe.
        #[inline(always)]
        #[must_use]
        pub fn rank_unchecked($($receiver)* object: &$object) -> $rank {
            $crate::Ranker::rank_unchecked($ranker, object)
        }

        /// The object with this rank.
        ///
        /// # Panics
        /// If the rank is not below the count.
        #[inline(always)]
        #[must_use]
        #[track_caller]
        pub fn unrank($($receiver)* rank: $rank) -> $object {
            $crate::Ranker::unrank($ranker, rank)
        }

        /// The object with this rank.
        ///
        /// # Errors
        /// If the rank is not below the count.
        #[inline(always)]
        pub fn try_unrank($($receiver)* rank: $rank) -> $crate::__private::Result<$object> {
            $crate::Ranker::try_unrank($ranker, rank)
        }

        /// Ranks each object into the same index of the second slice.
        ///
        /// # Errors
        /// If the lengths differ, or with the index of the first bad object.
        #[inline]
        pub fn rank_batch($($receiver)* objects: &[$object],
            ranks: &mut [$rank],
        ) -> $crate::__private::Result<()> {
            $crate::Ranker::rank_batch($ranker, objects, ranks)
        }

        /// `rank_unchecked` for each object: the fastest way to rank many.
        ///
        /// # Panics
        /// If the lengths differ.
        #[inline]
        #[track_caller]
        pub fn rank_batch_unchecked($($receiver)* objects: &[$object], ranks: &mut [$rank]) {
            $crate::Ranker::rank_batch_unchecked($ranker, objects, ranks);
        }

        /// Unranks each rank into the same index of the second slice.
        ///
        /// # Errors
        /// If the lengths differ, or with the index of the first bad rank.
        #[inline]
        pub fn unrank_batch($($receiver)* ranks: &[$rank],
            objects: &mut [$object],
        ) -> $crate::__private::Result<()> {
            $crate::Ranker::unrank_batch($ranker, ranks, objects)
        }

        /// Steps to the next object. The last becomes the first, and the result is `false`.
        ///
        /// # Panics
        /// If the object is not valid.
        #[inline]
        pub fn successor($($receiver)* object: &mut $object) -> $crate::__private::bool {
            $crate::Ranker::successor($ranker, object)
        }

        /// Like `successor`, and says what changed. `None` means it wrapped round.
        ///
        /// # Panics
        /// If the object is not valid.
        #[inline]
        pub fn successor_change($($receiver)* object: &mut $object) -> $crate::__private::Option<$crate::Change> {
            $crate::Ranker::successor_change($ranker, object)
        }

        /// Steps to the previous object. The first becomes the last, and the result is `false`.
        ///
        /// # Panics
        /// If the object is not valid.
        #[inline]
        pub fn predecessor($($receiver)* object: &mut $object) -> $crate::__private::bool {
            $crate::Ranker::predecessor($ranker, object)
        }

        $crate::__listing_items!([$($receiver)*], [$ranker], $object, $rank, $object);
    };
}

/// The items for whole ranges, which the run-time rankers share. `$lent` is how objects are lent.
#[doc(hidden)]
#[macro_export]
macro_rules! __listing_items {
    ([$($receiver:tt)*], [$ranker:expr], $object:ty, $rank:ty, $lent:ty) => {
        /// All objects, in order.
        #[inline]
        pub fn iter($($receiver)*) -> $crate::Iter<Self> {
            $crate::Ranker::iter($ranker)
        }

        /// The objects with these ranks, in order.
        ///
        /// # Panics
        /// If the range is backwards or goes past the count.
        #[inline]
        #[track_caller]
        pub fn range($($receiver)* ranks: impl $crate::__private::RangeBounds<$rank>) -> $crate::Iter<Self> {
            $crate::Ranker::range($ranker, ranks)
        }

        /// Lends each object to a closure, in order. This is the fastest way to list them.
        #[inline]
        pub fn for_each($($receiver)* mut f: impl $crate::__private::FnMut(&$lent)) {
            $crate::Ranker::for_each($ranker, |object| f(object));
        }

        /// `for_each` over a range of ranks.
        ///
        /// # Panics
        /// If the range is backwards or goes past the count.
        #[inline]
        #[track_caller]
        pub fn for_each_in($($receiver)* ranks: impl $crate::__private::RangeBounds<$rank>, mut f: impl $crate::__private::FnMut(&$lent)) {
            $crate::Ranker::for_each_in($ranker, ranks, |object| f(object));
        }

        /// `for_each` that stops at the first `Err` or `ControlFlow::Break`, and returns it.
        #[inline]
        pub fn try_for_each<O: $crate::Outcome>($($receiver)* mut f: impl $crate::__private::FnMut(&$lent) -> O) -> O {
            $crate::Ranker::try_for_each($ranker, |object| f(object))
        }

        /// `try_for_each` over a range of ranks.
        ///
        /// # Panics
        /// If the range is backwards or goes past the count.
        #[inline]
        #[track_caller]
        pub fn try_for_each_in<O: $crate::Outcome>(
            $($receiver)*
            ranks: impl $crate::__private::RangeBounds<$rank>,
            mut f: impl $crate::__private::FnMut(&$lent) -> O,
        ) -> O {
            $crate::Ranker::try_for_each_in($ranker, ranks, |object| f(object))
        }

        /// Lends each object with how it differs from the one before, or `None` for the first.
        #[inline]
        pub fn for_each_change($($receiver)* mut f: impl $crate::__private::FnMut(&$lent, $crate::__private::Option<$crate::Change>)) {
            $crate::Ranker::for_each_change($ranker, |object, __change| f(object, __change));
        }

        /// `for_each_change` over a range of ranks.
        ///
        /// # Panics
        /// If the range is backwards or goes past the count.
        #[inline]
        #[track_caller]
        pub fn for_each_change_in(
            $($receiver)*
            ranks: impl $crate::__private::RangeBounds<$rank>,
            mut f: impl $crate::__private::FnMut(&$lent, $crate::__private::Option<$crate::Change>),
        ) {
            $crate::Ranker::for_each_change_in($ranker, ranks, |object, __change| f(object, __change));
        }

        /// The `index`-th of `of` consecutive ranges that cover all ranks and differ
        /// in length by at most one.
        ///
        /// # Panics
        /// If `index` is not below `of`.
        #[inline]
        #[must_use]
        #[track_caller]
        pub fn shard($($receiver)* index: $crate::__private::usize, of: $crate::__private::usize) -> $crate::__private::Range<$rank> {
            $crate::Ranker::shard($ranker, index, of)
        }

        $crate::__if_rayon! {
            /// All objects as an indexed parallel iterator.
            ///
            /// # Panics
            /// If there are more than `usize::MAX`; use `par_range` then.
            #[inline]
            #[track_caller]
            pub fn par_iter($($receiver)*) -> $crate::ParIter<Self> {
                $crate::Ranker::par_iter($ranker)
            }

            /// The objects with these ranks as an indexed parallel iterator.
            ///
            /// # Panics
            /// If the range is backwards, goes past the count or is longer than `usize::MAX`.
            #[inline]
            #[track_caller]
            pub fn par_range($($receiver)* ranks: impl $crate::__private::RangeBounds<$rank>) -> $crate::ParIter<Self> {
                $crate::Ranker::par_range($ranker, ranks)
            }
        }

        $crate::__if_rand! {
            /// An exactly uniform random object.
            ///
            /// # Panics
            /// If there are no objects.
            #[track_caller]
            pub fn sample<G: $crate::__private::Rng + ?$crate::__private::Sized>($($receiver)* rng: &mut G) -> $object {
                $crate::Ranker::sample($ranker, rng)
            }

            $crate::__if_alloc! {
                /// That many distinct objects, uniform in choice and in order.
                ///
                /// # Errors
                /// If there are not that many, or there is no memory for them.
                pub fn sample_distinct<G: $crate::__private::Rng + ?$crate::__private::Sized>(
                    $($receiver)*
                    rng: &mut G,
                    amount: $crate::__private::usize,
                ) -> $crate::__private::Result<$crate::__private::Vec<$object>> {
                    $crate::Ranker::sample_distinct($ranker, rng, amount)
                }
            }
        }
    };
}

/// `const_rank` and `const_unrank`: by the engine for arrays and for masks, or `with` given bodies.
#[doc(hidden)]
#[macro_export]
macro_rules! __const_items {
    ([$item:ty; $len:expr], $rank:ty, $engine:ty) => {
        $crate::__const_items!(
            with [$item; $len],
            $rank,
            |object| <$engine>::const_rank($crate::__to_codes!(object, $len)),
            |rank| {
                let __codes = <$engine>::const_unrank(rank as _);
                $crate::__from_codes!(__codes, $item, $len)
            }
        );
    };
    (mask $mask:ty, $rank:ty, $engine:ty) => {
        $crate::__const_items!(
            with $mask,
            $rank,
            |mask| <$engine>::const_rank(*mask as _),
            |rank| <$engine>::const_unrank(rank as _) as _
        );
    };
    (with $object:ty, $rank:ty, |$input:ident| $encode:expr, |$number:ident| $decode:expr) => {
        /// `rank` as a `const fn`.
        ///
        /// # Panics
        /// If the object is not valid.
        #[inline]
        #[must_use]
        #[track_caller]
        pub const fn const_rank($input: &$object) -> $rank {
            ($encode) as $rank
        }

        /// `unrank` as a `const fn`.
        ///
        /// # Panics
        /// If the rank is not below the count.
        #[inline]
        #[must_use]
        #[track_caller]
        pub const fn const_unrank($number: $rank) -> $object {
            $decode
        }
    };
}

/// An array of integers as `u32`, saturating. A `const fn` cannot be generic over them.
#[doc(hidden)]
#[macro_export]
macro_rules! __to_codes {
    ($items:expr, $len:expr) => {{
        let mut __codes = [0u32; $len];
        let mut __i = $len;
        while __i > 0 {
            __i -= 1;
            let __item = $items[__i] as $crate::__private::u128;
            __codes[__i] = if __item >> 32 == 0 { __item as _ } else { !0 };
        }
        __codes
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __from_codes {
    ($codes:expr, $item:ty, $len:expr) => {{
        let mut __items = [0 as $item; $len];
        let mut __i = $len;
        while __i > 0 {
            __i -= 1;
            __items[__i] = $codes[__i] as $item;
        }
        __items
    }};
}
