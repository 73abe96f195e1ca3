//! The types that a stored table can hold.

use bytemuck::{CheckedBitPattern, NoUninit, Pod};

/// A number type of safetensors.
#[derive(Clone, Copy)]
pub struct Dtype {
    pub(crate) name: &'static str,
    pub(crate) bytes: usize,
}

/// A type for the entries of a stored table: an integer of up to 64 bits, a float, `bool`, or an array
/// of such numbers. Needs the feature `store`.
///
/// The library implements it; other crates cannot.
#[diagnostic::on_unimplemented(
    message = "a table of `{Self}` cannot be stored",
    note = "entries may be `u8` to `u64`, `i8` to `i64`, `f32`, `f64`, `bool`, or an array of numbers; `usize` differs between machines"
)]
pub trait StoredValue: Layout {}

pub trait Layout: NoUninit + CheckedBitPattern<Bits: Pod> {
    const DTYPE: Dtype;
    /// `None` unless it is an array.
    const LEN: Option<usize> = None;
}

pub trait Numeric: Layout + Pod {}

macro_rules! numbers {
    ($($number:ident $dtype:ident)*) => {$(
        impl StoredValue for $number {}
        impl Numeric for $number {}
        impl Layout for $number {
            const DTYPE: Dtype = Dtype { name: stringify!($dtype), bytes: size_of::<$number>() };
        }
    )*};
}
numbers!(u8 U8 u16 U16 u32 U32 u64 U64 i8 I8 i16 I16 i32 I32 i64 I64 f32 F32 f64 F64);

impl StoredValue for bool {}
impl Layout for bool {
    const DTYPE: Dtype = Dtype { name: "BOOL", bytes: 1 };
}

impl<T: Numeric, const N: usize> StoredValue for [T; N] {}
impl<T: Numeric, const N: usize> Layout for [T; N] {
    const DTYPE: Dtype = T::DTYPE;
    const LEN: Option<usize> = {
        assert!(N > 0, "a table of empty arrays has nothing to store");
        Some(N)
    };
}
