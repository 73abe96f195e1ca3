//! Evaluates a user's constant expression as a whole number.
//!
//! An expression that has a type keeps it. One made of bare literals would be an `i32`, in which
//! `5 << 30` silently wraps, so it is given a preferred type instead: method lookup tries the
//! inherent `kind` first, and settles an open integer type on it. The call is never made.

use core::marker::PhantomData;

/// The low 128 bits of a number, and its sign.
pub struct Whole {
    pub bits: u128,
    pub is_negative: bool,
}

impl Whole {
    pub const fn of(size: usize) -> Self {
        Self { bits: size as u128, is_negative: false }
    }

    #[track_caller]
    pub const fn size(self) -> usize {
        assert!(!self.is_negative, "a size cannot be negative");
        assert!(self.bits <= usize::MAX as u128, "this size is too large");
        self.bits as usize
    }
}

pub struct Probe<Preferred, T>(PhantomData<(Preferred, T)>);

pub const fn probe<Preferred, T>(_: &T) -> Probe<Preferred, T> {
    Probe(PhantomData)
}

impl<P, T> Probe<P, T> {
    pub fn get(&self) -> Self {
        Self(PhantomData)
    }
}

impl<T> Probe<T, T> {
    pub fn kind(self) -> PhantomData<T> {
        PhantomData
    }
}

/// The types that a cast to `i128` would misread.
pub trait Special: Sized {
    type Itself;
    fn kind(self) -> PhantomData<Self::Itself> {
        PhantomData
    }
}

/// Other integers, `bool`, `char` and plain enums.
pub trait Ordinary: Sized {
    fn kind(self) -> PhantomData<i128> {
        PhantomData
    }
}

impl<P, T> Ordinary for &Probe<P, T> {}

macro_rules! special {
    ($($type:ident)*) => {$(
        impl<P> Special for Probe<P, $type> {
            type Itself = $type;
        }
    )*};
}
special!(u128 f32 f64);

pub trait Kind {
    const IS_FLOAT: bool = false;
    const IS_U128: bool = false;
}

macro_rules! kinds {
    ($($($type:ident)*: $body:tt)*) => { $($(impl Kind for $type $body)*)* };
}
kinds! {
    u8 u16 u32 u64 usize i8 i16 i32 i64 i128 isize bool char: {}
    u128: { const IS_U128: bool = true; }
    f32 f64: { const IS_FLOAT: bool = true; }
}

#[track_caller]
pub const fn whole<K: Kind>(_kind: &impl Fn() -> PhantomData<K>, value: i128) -> Whole {
    assert!(!K::IS_FLOAT, "this must be a whole number, but it is a float");
    Whole { bits: value as u128, is_negative: value < 0 && !K::IS_U128 }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __whole_number {
    ($preferred:ty, $value:expr) => {{
        use $crate::__private::{Ordinary as _, Special as _};
        let __value = $value;
        let __probe = $crate::__private::probe::<$preferred, _>(&__value);
        $crate::__private::whole(&|| __probe.get().kind(), __value as $crate::__private::i128)
    }};
}
