//! The integer types that hold the values of an object.

use crate::base::error::{Cause, Error, Number};
use core::fmt::Debug;

/// A type for the values in an object: any unsigned integer, or `i32` so that a literal such as
/// `[2, 0, 1]` needs no suffix.
///
/// The library implements it; other crates cannot.
pub trait Item: Copy + Ord + Debug + Send + Sync + 'static + Conversions {}

pub trait Conversions: Copy {
    const NAME: &'static str;
    const LARGEST: usize;
    const ZERO: Self;

    /// The value, or a number too large for any ranker if it is negative or does not fit.
    fn index(self) -> usize;
    fn from_index(index: usize) -> Self;
    fn number(self) -> Number;

    /// Views that exist for `u8` alone, so that kernels need no copy.
    #[inline(always)]
    fn as_bytes(_items: &[Self]) -> Option<&[u8]> {
        None
    }
    #[inline(always)]
    fn as_bytes_mut(_items: &mut [Self]) -> Option<&mut [u8]> {
        None
    }
    #[inline(always)]
    fn from_bytes(_bytes: &[u8]) -> Option<&[Self]> {
        None
    }

    /// Like `index`, in the type that the definitions of the orders use.
    #[inline(always)]
    fn code(self) -> u32 {
        u32::try_from(self.index()).unwrap_or(u32::MAX)
    }
}

macro_rules! items {
    ($($item:ident via $wide:ident { $($views:item)* })*) => {$(
        impl Item for $item {}

        impl Conversions for $item {
            const NAME: &'static str = stringify!($item);
            const LARGEST: usize =
                if $item::BITS > usize::BITS { usize::MAX } else { $item::MAX as usize };
            const ZERO: Self = 0;

            #[inline(always)]
            fn index(self) -> usize {
                usize::try_from(self).unwrap_or(usize::MAX)
            }
            #[inline(always)]
            fn from_index(index: usize) -> Self {
                index as $item
            }
            fn number(self) -> Number {
                (self as $wide).into()
            }
            $(#[inline(always)] $views)*
        }
    )*};
}

items! {
    u8 via u128 {
        fn as_bytes(items: &[u8]) -> Option<&[u8]> { Some(items) }
        fn as_bytes_mut(items: &mut [u8]) -> Option<&mut [u8]> { Some(items) }
        fn from_bytes(bytes: &[u8]) -> Option<&[u8]> { Some(bytes) }
    }
    u16 via u128 {}
    u32 via u128 {}
    u64 via u128 {}
    u128 via u128 {}
    usize via u128 {}
    i32 via i128 {}
}

/// Builds an array in a loop that always inlines, which `array::from_fn` does not promise.
#[inline(always)]
pub(crate) fn array_of<T: Item, const K: usize>(mut index: impl FnMut(usize) -> usize) -> [T; K] {
    let mut items = [T::ZERO; K];
    for (position, item) in items.iter_mut().enumerate() {
        *item = T::from_index(index(position));
    }
    items
}

#[inline(always)]
pub(crate) fn codes_of<T: Item, const K: usize>(items: &[T; K]) -> [u32; K] {
    array_of(|position| items[position].code() as usize)
}

#[inline(always)]
pub(crate) fn items_of<T: Item, const K: usize>(codes: &[u32; K]) -> [T; K] {
    array_of(|position| codes[position] as usize)
}

/// What `f` makes of the items if they are bytes, or else what `otherwise` does. An `Option` of the
/// array would put it at an odd address, and take it out of registers.
#[inline(always)]
pub(crate) fn via_bytes<T: Item, const K: usize>(
    items: &[T; K],
    f: impl FnOnce([u8; K]) -> [u8; K],
    otherwise: impl FnOnce() -> [T; K],
) -> [T; K] {
    let Some(bytes) = T::as_bytes(items).and_then(<[u8]>::first_chunk) else { return otherwise() };
    *T::from_bytes(&f(*bytes)).and_then(<[T]>::first_chunk).expect("bytes, as the items are")
}

/// The first K bytes, moved as whole words that do not overlap. A plain copy of, say, 11 bytes goes
/// through memory in overlapping pieces, and the next load of them stalls.
#[inline(always)]
pub(crate) fn leading<const K: usize>(bytes: &[u8]) -> [u8; K] {
    let mut leading = [0; K];
    let mut at = 0;
    macro_rules! pieces {
        ($($word:ident)*) => {$(
            if let (Some(target), Some(source)) = (leading[at..].first_chunk_mut(), bytes[at..].first_chunk()) {
                *target = $word::from_ne_bytes(*source).to_ne_bytes();
                at += size_of::<$word>();
            }
        )*};
    }

    pieces!(u128 u128 u64 u32 u16 u8);
    leading[at..].copy_from_slice(&bytes[at..K]);
    leading
}

/// The value at `position`, if it is below `bound`.
#[inline]
pub(crate) fn index_below<T: Item>(item: T, position: usize, bound: usize) -> Result<usize, Error> {
    if item.index() < bound {
        Ok(item.index())
    } else {
        Err(Cause::ValueOutOfRange { value: item.number(), position, bound }.into())
    }
}

pub(crate) fn check_below<T: Item>(items: &[T], bound: usize) -> Result<(), Error> {
    items.iter().enumerate().try_for_each(|(i, &item)| index_below(item, i, bound).map(drop))
}

/// Finds the first value that is out of range or repeated.
pub fn check_distinct<T: Item>(items: &[T], bound: usize) -> Result<(), Error> {
    if bound <= 128 {
        let mut seen = 0u128;
        return check_each(items, bound, |value| {
            let before = seen;
            seen |= 1 << value;
            before == seen
        });
    }

    #[cfg(feature = "heap")]
    if items.len() > 128 && bound / 64 <= items.len() {
        let mut seen = alloc::vec![false; bound];
        return check_each(items, bound, |value| core::mem::replace(&mut seen[value], true));
    } else if items.len() > 128 {
        let mut seen = alloc::collections::BTreeSet::new();
        return check_each(items, bound, |value| !seen.insert(value));
    }
    check_each(items, bound, |_| true)
}

/// `may_repeat` hears of each value in turn.
#[inline]
fn check_each<T: Item>(
    items: &[T],
    bound: usize,
    mut may_repeat: impl FnMut(usize) -> bool,
) -> Result<(), Error> {
    for (second, &item) in items.iter().enumerate() {
        let value = index_below(item, second, bound)?;
        if may_repeat(value)
            && let Some(first) = items[..second].iter().position(|&other| other == item)
        {
            return Err(Cause::Repeated { value: item.number(), first, second }.into());
        }
    }
    Ok(())
}

/// Refuses an element type that cannot hold every value below `bound`.
#[cfg(feature = "heap")]
#[inline]
pub(crate) fn check_width<T: Item>(bound: usize) -> Result<(), Error> {
    match bound.saturating_sub(1) {
        largest if largest <= T::LARGEST => Ok(()),
        largest => Err(Cause::ItemTooNarrow { largest, item_type: T::NAME }.into()),
    }
}

/// Whether the values are distinct and below `n`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn is_arrangement(values: &[u32], n: usize) -> bool {
    let mut valid = true;
    let mut seen = 0u64;
    let mut i = 0;
    while i < values.len() {
        valid &= (values[i] as usize) < n;
        if n <= 64 {
            let bit = 1u64.wrapping_shl(values[i]);
            valid &= seen & bit == 0;
            seen |= bit;
        } else {
            let mut j = 0;
            while j < i {
                valid &= values[j] != values[i];
                j += 1;
            }
        }
        i += 1;
    }
    valid
}

/// Calls `f` with the offset, length and little-endian value of each piece of up to 15 items below 256.
///
/// Bytes are loaded in the pieces that arrays are stored in, longest first. One load across two
/// recent stores would stall until both were done.
#[inline(always)]
pub(crate) fn for_each_piece<T: Item>(items: &[T], mut f: impl FnMut(u32, u32, u64)) {
    let Some(bytes) = T::as_bytes(items) else {
        return (0..).zip(items).for_each(|(at, item)| f(at, 1, item.index() as u64));
    };
    macro_rules! pieces {
        ($($piece:ident)*) => {$(
            let at = bytes.len() & !(2 * size_of::<$piece>() - 1);
            if let Some(piece) = bytes[at..].first_chunk() {
                f(at as u32, $piece::BITS / 8, $piece::from_le_bytes(*piece).into());
            }
        )*};
    }
    pieces!(u64 u32 u16 u8);
}

/// Up to 8 items as a little-endian word.
#[inline(always)]
pub(crate) fn word<T: Item>(items: &[T]) -> u64 {
    let mut word = 0;
    for_each_piece(items, |at, _, piece| word |= piece << (8 * at));
    word
}

/// Engines make no copy of an object with more items than this, and macros wrap them in `Long`.
pub const LONG: usize = 1024;

/// The lowest `width` bits.
#[inline(always)]
pub(crate) const fn lowest(bits: u64, width: u32) -> u64 {
    bits & !u64::MAX.unbounded_shl(width)
}
