//! What the compiler works out where sizes are constants, which a macro cannot read.

/// `A` if the condition holds, else `B`.
pub type Either<const CONDITION: bool, A, B> = <Condition<CONDITION> as Choose<A, B>>::Chosen;

pub struct Condition<const HOLDS: bool>;

pub trait Choose<A, B> {
    type Chosen;
}

impl<A, B> Choose<A, B> for Condition<true> {
    type Chosen = A;
}

impl<A, B> Choose<A, B> for Condition<false> {
    type Chosen = B;
}

/// The count, which is `None` past `u128`, if it is at most `largest`.
#[track_caller]
#[inline]
pub const fn fitting_count(count: Option<u128>, largest: Option<u128>) -> u128 {
    match (count, largest) {
        (None, _) => panic!(
            "the count does not fit `u128`: give a macro `repr = BigUint`, or use a run-time ranker"
        ),
        (Some(count), Some(largest)) if count > largest => {
            panic!("the count does not fit the rank type: choose a wider one, such as `u128`")
        }
        (Some(count), _) => count,
    }
}

/// The most bytes that the compiler is asked to compute for one table.
pub(crate) const MOST_COMPUTED_BYTES: usize = 64 << 10;

/// A `&'static [u8]` of `$len` bytes that a `const fn` fills. An array's length cannot depend on generic
/// parameters, so this takes the least of a few that holds it; only that one reaches the program.
macro_rules! computed_table {
    ($len:expr, |$table:ident| $fill:expr) => {{
        use $crate::ranker::constant_sizes::MOST_COMPUTED_BYTES;
        let choices = [
            computed_table!(@ 0, 1 << 10, $len, $table, $fill),
            computed_table!(@ 1 << 10, 6 << 10, $len, $table, $fill),
            computed_table!(@ 6 << 10, 24 << 10, $len, $table, $fill),
            computed_table!(@ 24 << 10, MOST_COMPUTED_BYTES, $len, $table, $fill),
        ];
        let mut choice = 0;
        while choices[choice].len() < $len {
            choice += 1;
        }
        choices[choice].split_at($len).0
    }};
    (@ $above:expr, $room:expr, $len:expr, $table:ident, $fill:expr) => {
        const {
            &{
                let mut bytes = $crate::ranker::fixed::Aligned([0u8; $room]);
                if $len > $above && $len <= $room {
                    let $table = bytes.0.split_at_mut($len).0;
                    $fill;
                }
                bytes
            }
        }
        .0
        .as_slice()
    };
}
pub(crate) use computed_table;

/// A public ranker that is generic over n, k and its rank type. It is given a spec for `$engine`.
macro_rules! generic_ranker {
    ($name:ident, $spec:ident, $engine:ty) => {
        impl<const N: usize, const K: usize, R> Clone for $name<N, K, R> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<const N: usize, const K: usize, R> Copy for $name<N, K, R> {}

        impl<const N: usize, const K: usize, R: RankInt> Default for $name<N, K, R> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<const N: usize, const K: usize, R: RankInt> core::fmt::Debug for $name<N, K, R> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{}<{N}, {K}, {}>", stringify!($name), R::NAME)
            }
        }

        impl<const N: usize, const K: usize, R: RankInt> $crate::ranker::fixed::Fixed for $name<N, K, R> {
            type Engine = $engine;
        }

        #[diagnostic::do_not_recommend]
        impl<const N: usize, const K: usize, R: RankInt> $crate::ranker::fixed::Counted for $name<N, K, R> {
            const SIZE: u128 = <Self as $spec>::SIZE;
            const AREA: Option<$crate::ranker::area::Area> = $crate::ranker::area::Area::new(0, N, K, false);
        }

        impl<const N: usize, const K: usize, R: RankInt> $name<N, K, R> {
            /// The ranker as a value, for tables, searches and generic code.
            #[inline(always)]
            #[must_use]
            pub const fn new() -> Self {
                // Makes a size that does not fit a compile error wherever the type is used.
                let _count = const { <Self as $spec>::SIZE };
                Self(core::marker::PhantomData)
            }

            /// The number of objects.
            #[inline]
            #[must_use]
            pub fn count() -> R {
                R::from_word(<Self as $spec>::SIZE)
            }

            $crate::__ranker_items!([], [&Self::new()], [u8; K], R);
        }

        generic_ranker!(@ $name, $spec, u8 u16 u32 u64 u128 usize);
    };
    (@ $name:ident, $spec:ident, $($rank:ident)*) => {$(
        impl<const N: usize, const K: usize> $name<N, K, $rank> {
            /// The number of objects.
            pub const COUNT: $rank = <Self as $spec>::SIZE as $rank;

            $crate::__const_items!([u8; K], $rank, <Self as $crate::ranker::fixed::Fixed>::Engine);
        }
    )*};
}
pub(crate) use generic_ranker;

/// The count of a generic ranker of k of n bytes.
#[track_caller]
#[inline]
pub(crate) const fn count_of_bytes(
    n: usize,
    k: usize,
    count: Option<u128>,
    largest: Option<u128>,
) -> u128 {
    assert!(k <= n, "K is above N, the number of values");
    assert!(
        n <= 256,
        "N is above 256, so the values do not fit `u8`: use a macro, or a run-time ranker"
    );
    fitting_count(count, largest)
}
