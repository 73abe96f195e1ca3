//! The vector operations that the kernels need.

pub(super) use super::native::{Shuffler, V128};
use crate::base::item::Item;
use core::ops::Range;

/// One or more lanes of 16 bytes. Having a value proves that the CPU supports its operations.
pub(super) trait Lanes: Copy {
    /// `bytes` in every lane.
    fn constant(self, bytes: [u8; 16]) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// All ones in each byte that is greater. Bytes must be below 128.
    fn greater(self, other: Self) -> Self;
    /// Moves each group of `width` bytes (4, 8 or 16, and in one lane also 2) up by one byte, and fills with 0.
    fn shift_up(self, width: usize) -> Self;
    /// Each pair of bytes times its weights, summed to 16 bits. `small` promises sums below 256.
    fn fold_bytes(self, weights: [u8; 16], small: bool) -> Self;
    /// Each pair of 16-bit words times its weights, summed to 32 bits. Both are below 2^15.
    fn fold_words(self, weights: [u16; 8]) -> Self;
}

/// Exactly one lane.
pub(super) trait Lane: Lanes {
    fn from_bytes(bytes: [u8; 16]) -> Self;
    fn to_bytes(self) -> [u8; 16];
    fn from_words(words: [u64; 2]) -> Self;
    fn to_words(self) -> [u64; 2];
    fn splat(byte: u8) -> Self;
    fn or(self, other: Self) -> Self;
    fn equal(self, other: Self) -> Self;
    fn saturating_add(self, other: Self) -> Self;
    /// The low half of each 16-bit word times its factor.
    fn multiply_low(self, factors: [u16; 8]) -> Self;
    /// The high half of the same, unsigned.
    fn multiply_high(self, factors: [u16; 8]) -> Self;
    /// The sum of the bytes of each half.
    fn sum_halves(self) -> Self;
    fn add_halves(self, other: Self) -> Self;
    /// Whether any byte is 128 or more.
    fn any_high_bit(self) -> bool;
}

/// Calls `f` with the offset, length and little-endian value of each piece of up to 15 items below 256.
///
/// Bytes are loaded in the pieces that arrays are stored in, longest first. One load across two
/// recent stores would stall until both were done.
#[inline(always)]
fn for_each_piece<T: Item>(items: &[T], mut f: impl FnMut(u32, u32, u64)) {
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
pub(super) fn word<T: Item>(items: &[T]) -> u64 {
    let mut word = 0;
    for_each_piece(items, |at, _, piece| word |= piece << (8 * at));
    word
}

/// Up to 8 items, last first, then perhaps earlier ones.
#[inline(always)]
pub(super) fn reversed<T: Item>(items: &[T], range: Range<usize>) -> u64 {
    let start = if T::as_bytes(items).is_some() { range.start / 8 * 8 } else { range.start };
    let mut word = 0u64;
    for_each_piece(&items[start..range.end], |_, len, piece| {
        word = word.unbounded_shl(8 * len) | piece.swap_bytes() >> (64 - 8 * len);
    });
    word
}

/// Up to 16 items in one lane, padded with zeros.
#[inline(always)]
pub(super) fn in_order<T: Item>(items: &[T]) -> V128 {
    let (low, high) = items.split_at(items.len().min(8));
    V128::from_words([word(low), word(high)])
}

/// The first K bytes of two lanes.
#[inline(always)]
pub(super) fn leading<const K: usize>([low, high]: [V128; 2]) -> [u8; K] {
    crate::base::item::leading([low.to_bytes(), high.to_bytes()].as_flattened())
}
