//! The vector operations that the kernels need.

pub(super) use super::native::{Shuffler, V128};
pub(super) use crate::base::item::word;
use crate::base::item::{Item, for_each_piece};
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
    fn least(self, other: Self) -> Self;
    /// Whether an odd number of bytes are all ones. The others must be 0.
    fn has_odd_count(self) -> bool;
    /// Whether any byte is 128 or more.
    fn any_high_bit(self) -> bool;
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
