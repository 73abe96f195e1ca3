//! Digits of a radix up to 16, eight to a word, the most significant in the lowest byte.

const ONES: u64 = u64::MAX / 255;

pub(crate) const MAX_RADIX: u32 = 16;

/// The number that the first `len` digits form, for `len` from 1 to 8.
///
/// A multiplication adds each digit's neighbours to it, weighted, as far as a byte holds the sum.
#[inline(always)]
pub(crate) const fn gather(word: u64, len: usize, radix: u32) -> u64 {
    let radix = radix as u64;
    let word = word << (64 - 8 * len);
    let square = radix * radix;
    let fourth = radix * radix * radix * radix;
    let by_pair = 1 | radix << 8;
    let by_four = (1 | radix << 8) * (1 | square << 16);

    let fours = match radix {
        ..=2 => return word.wrapping_mul(by_four * (1 | fourth << 32)) >> 56,
        3 | 4 => word.wrapping_mul(by_four) >> 24 & 0xFF_0000_00FF,
        _ => {
            (word.wrapping_mul(by_pair) >> 8 & 0xFF_00FF_00FF_00FF).wrapping_mul(1 | square << 16)
                >> 16
                & 0xFFFF_0000_FFFF
        }
    };
    fours.wrapping_mul(1 | fourth << 32) >> 32
}

/// Not 0 if some byte is no digit.
#[inline(always)]
pub(crate) const fn faults(word: u64, radix: u32) -> u64 {
    match radix.is_power_of_two() {
        true => word & !(ONES * (radix as u64 - 1)),
        false => (word.wrapping_add(ONES * (128 - radix as u64)) | word) & ONES << 7,
    }
}

/// The sum of bytes that add up to less than 256.
#[inline(always)]
pub(crate) const fn total(word: u64) -> u64 {
    word.wrapping_mul(ONES) >> 56
}
