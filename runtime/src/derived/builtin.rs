//! `Rank` for the standard types.

use super::codecs::{Codec, Each, Own};
use super::links::Part;
use super::lost_field::{LostField, first_lost};
use super::mode::Mode;
use super::sizes::{as_u64, pop, product, push, sum};
use super::{Derived, Rank};
use core::cmp::Ordering;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;
use core::num::NonZero;

macro_rules! counted {
    ($size:expr) => {
        type Repr = u64;
        const COUNT: u64 = as_u64(Self::__SIZE);
        const __SIZE: u128 = $size;
    };
}

macro_rules! integers {
    ($($integer:ident $({ $view:item })?)*) => {$(
        impl Derived for $integer {}

        impl Rank for $integer {
            $(#[inline(always)] $view)?
            counted!(1 << $integer::BITS);
            const __IS_INDEX: bool = $integer::MIN == 0;

            fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{}..={}", $integer::MIN, $integer::MAX)
            }

            #[inline(always)]
            fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
                Ok(self.abs_diff($integer::MIN).into())
            }

            #[inline(always)]
            fn __decode(rank: u128) -> Self {
                (rank as $integer).wrapping_add($integer::MIN)
            }
        }
    )*};
}
integers!(u8 { fn __as_bytes(values: &[u8]) -> Option<&[u8]> { Some(values) } } u16 u32 i8 i16 i32);

macro_rules! nonzero_integers {
    ($($integer:ident)*) => {$(
        impl Derived for NonZero<$integer> {}

        impl Rank for NonZero<$integer> {
            counted!((1 << $integer::BITS) - 1);

            fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
                describe_nonzero($integer::MIN.into(), $integer::MAX.into(), f)
            }

            #[inline(always)]
            fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
                Ok(nonzero_rank(self.get().into(), $integer::MIN.into()))
            }

            #[inline(always)]
            fn __decode(rank: u128) -> Self {
                Self::new(nonzero_at(rank, $integer::MIN.into()) as $integer).unwrap_or(Self::MAX)
            }
        }
    )*};
}
nonzero_integers!(u8 u16 u32 i8 i16 i32);

/// Gives the rank of a value among the integers from `least` on, without 0.
#[inline(always)]
pub const fn nonzero_rank(value: i64, least: i64) -> u128 {
    // An unsigned value is always positive, but the compiler would test that.
    (value - least - (least == 0 || value > 0) as i64) as u32 as u128
}

/// Gives the integer that has this `nonzero_rank`.
#[inline(always)]
pub const fn nonzero_at(rank: u128, least: i64) -> i64 {
    let value = rank as u32 as i64 + least;
    value + (value >= 0) as i64
}

/// An unsigned type has the description of the `range` with the same values, since it has the same ranks.
#[inline]
fn describe_nonzero(least: i64, most: i64, f: &mut Formatter<'_>) -> fmt::Result {
    if least == 0 { write!(f, "1..={most}") } else { write!(f, "{least}..={most} without 0") }
}

impl Derived for bool {}
impl Derived for () {}
impl Derived for Ordering {}
impl<T: ?Sized> Derived for PhantomData<T> {}
impl<T> Derived for Option<T> {}
impl<T, E> Derived for Result<T, E> {}
impl<T, const N: usize> Derived for [T; N] {}

impl Rank for bool {
    counted!(2);

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("bool")
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        Ok((*self).into())
    }

    #[inline(always)]
    fn __decode(rank: u128) -> Self {
        rank as u8 != 0
    }
}

impl<T: ?Sized> Rank for PhantomData<T> {
    counted!(1);

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("()")
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        Ok(0)
    }

    #[inline(always)]
    fn __decode(_: u128) -> Self {
        Self
    }
}

impl Rank for () {
    counted!(1);

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("()")
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        Ok(0)
    }

    #[inline(always)]
    fn __decode(_: u128) {}
}

impl<T: Rank> Rank for Option<T> {
    counted!(sum(&[1, T::__SIZE]));
    const __LOST_FIELD: LostField = T::__LOST_FIELD;

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("enum { `None`, `Some`(")?;
        T::__describe(f)?;
        f.write_str(") }")
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        self.as_ref().map_or(Ok(0), |value| Ok(value.__encode::<M>()?.wrapping_add(1)))
    }

    #[inline(always)]
    fn __decode(rank: u128) -> Self {
        rank.checked_sub(1).map(T::__decode)
    }
}

impl<T: Rank, E: Rank> Rank for Result<T, E> {
    counted!(sum(&[T::__SIZE, E::__SIZE]));
    const __LOST_FIELD: LostField = first_lost(&[T::__LOST_FIELD, E::__LOST_FIELD]);

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("enum { `Ok`(")?;
        T::__describe(f)?;
        f.write_str("), `Err`(")?;
        E::__describe(f)?;
        f.write_str(") }")
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        match self {
            Ok(value) => value.__encode::<M>(),
            Err(error) => Ok(error.__encode::<M>()?.wrapping_add(T::__SIZE)),
        }
    }

    #[inline(always)]
    fn __decode(rank: u128) -> Self {
        if rank < T::__SIZE { Ok(T::__decode(rank)) } else { Err(E::__decode(rank - T::__SIZE)) }
    }
}

impl Rank for Ordering {
    counted!(3);

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("enum { `Less`, `Equal`, `Greater` }")
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        Ok((*self as i8 + 1) as u128)
    }

    #[inline(always)]
    fn __decode(rank: u128) -> Self {
        rank.cmp(&1)
    }
}

impl<T: Rank, const N: usize> Rank for [T; N] {
    counted!(<Each<Own> as Codec<Self>>::SIZE);
    const __LOST_FIELD: LostField = T::__LOST_FIELD;
    const __BATCHES: bool = T::__BATCHES;

    #[inline(always)]
    fn __push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a Self> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        Self: 'a,
    {
        Each::<Own>::push_many::<M>(values, ranks)
    }

    fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
        <Each<Own> as Codec<Self>>::describe(f)
    }

    #[inline(always)]
    fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
        Each::<Own>::encode::<M>(self)
    }

    #[inline(always)]
    fn __decode(rank: u128) -> Self {
        Each::<Own>::decode(rank)
    }
}

// The tuples call these, so that the compiler reads their code once and not twelve times.

#[inline]
fn describe_tuple(
    fields: &[fn(&mut Formatter<'_>) -> fmt::Result],
    f: &mut Formatter<'_>,
) -> fmt::Result {
    f.write_str("(")?;
    for (index, describe) in fields.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        describe(f)?;
    }
    f.write_str(")")
}

/// The rank so far, with a field as its next digit.
#[inline(always)]
fn pushed<M: Mode, T: Rank>(rank: Result<u128, M::Fault>, field: &T) -> Result<u128, M::Fault> {
    Ok(push(rank?, T::__SIZE, field.__encode::<M>()?))
}

#[inline(always)]
fn digits_of<const LEN: usize>(mut rank: u128, total: u128, mut sizes: [u128; LEN]) -> [u128; LEN] {
    for size in sizes.iter_mut().rev() {
        *size = pop(&mut rank, total, *size);
    }
    sizes
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $field:ident $index:tt $($rest:tt)*) => {
        tuples!(@ $($done)* $field $index);
        tuples!([$($done)* $field $index] $($rest)*);
    };
    (@ $($field:ident $index:tt)+) => {
        impl<$($field),+> Derived for ($($field,)+) {}

        #[allow(non_snake_case)]
        impl<$($field: Rank),+> Rank for ($($field,)+) {
            counted!(product(&[$($field::__SIZE),+]));
            const __LOST_FIELD: LostField = first_lost(&[$($field::__LOST_FIELD),+]);
            const __BATCHES: bool = $($field::__BATCHES)|+;
            const __PARTS: &'static [Part] = &[$(Part::of_tuple(stringify!($index), $field::__PARTS)),+];

            #[inline(always)]
            fn __push_many<'a, M: Mode>(values: impl Iterator<Item = &'a Self> + Clone, ranks: &mut [u64]) -> bool where Self: 'a {
                $($field::__push_many::<M>(values.clone().map(|value| &value.$index), ranks))&&+
            }

            fn __describe(f: &mut Formatter<'_>) -> fmt::Result {
                describe_tuple(&[$($field::__describe),+], f)
            }

            #[inline(always)]
            fn __encode<M: Mode>(&self) -> Result<u128, M::Fault> {
                let rank = Ok(0);
                $(let rank = pushed::<M, $field>(rank, &self.$index);)+
                rank
            }

            #[inline(always)]
            fn __decode(rank: u128) -> Self {
                let [$($field),+] = digits_of(rank, Self::__SIZE, [$($field::__SIZE),+]);
                ($($field::__decode($field),)+)
            }
        }
    };
}
tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
