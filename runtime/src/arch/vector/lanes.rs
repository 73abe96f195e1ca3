//! The vector operations that the kernels need.

pub(super) use super::native::{Shuffler, V128};
use crate::item::Item;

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

/// Up to 8 items below 256 as a little-endian word.
///
/// Bytes are loaded in the pieces that arrays are stored in, longest first. One load across two
/// recent stores would stall until both were done.
#[inline(always)]
pub(super) fn word<T: Item>(items: &[T]) -> u64 {
    let Some(bytes) = T::as_bytes(items) else {
        return items
            .iter()
            .enumerate()
            .fold(0, |word, (i, item)| word | (item.index() as u64) << (8 * i));
    };
    let (mut word, mut at) = (0, 0);
    macro_rules! pieces {
        ($($piece:ident)*) => {$(
            if at < 8 && let Some(piece) = bytes[at..].first_chunk() {
                word |= u64::from($piece::from_le_bytes(*piece)) << (8 * at);
                at += size_of::<$piece>();
            }
        )*};
    }
    pieces!(u64 u32 u16 u8);
    debug_assert_eq!(at, bytes.len().min(8));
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
    crate::item::leading([low.to_bytes(), high.to_bytes()].as_flattened())
}
