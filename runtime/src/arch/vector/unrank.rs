//! Lex unranking by compares: each digit pushes up the later values that are not below it.
//!
//! Values are kept as `126 - value` and digits as `127 - digit`, so that one signed compare decides
//! a push and the zeros that a shift brings in push nothing.

use super::compose::product;
use super::lanes::{Lane, Lanes, Shuffler, V128, leading};
use crate::arch::rows::Shuffles;
use crate::base::radix::{Fraction, Radices, Splitter};
use core::ops::Range;

/// A 16-bit reciprocal divides a pair of digits exactly while the cube of their radix fits 16 bits.
const MAX_PAIRED_RADIX: usize = 40;

const HEAD: usize = 0;
const TAIL: usize = 1;

/// The last 16 of k items fill the tail lane, and any before them the head.
#[inline(always)]
const fn positions(k: usize, lane: usize) -> Range<usize> {
    let head_len = k.saturating_sub(16);
    if lane == HEAD { 0..head_len } else { head_len..k }
}

/// The k of n values with this lex rank. For a whole permutation of over 20, `tail` may give the
/// shuffles of 16 items.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unrank<const N: usize, const K: usize>(
    tail: Option<Shuffles>,
    rank: u128,
) -> Option<[u8; K]> {
    if const { K < 4 || K > 32 || N > 127 } {
        return None;
    }
    let head_len = positions(K, HEAD).len();
    let mut fractions = splitter::<N, K>().fractions(rank);
    let digits = take_lane::<N, K, HEAD>(&mut fractions);
    let mut tail = if const { N == K && K > 20 }
        && let Some(shuffles) = tail
        && let Some(shuffler) = Shuffler::detect()
    {
        // The last run has 20 digits, so what is left of it is a fraction of 16!.
        V128::splat(126).sub(product(shuffler, shuffles, fractions[0])[0])
    } else {
        push_within(take_lane::<N, K, TAIL>(&mut fractions), K - head_len)
    };

    if const { K <= 16 } {
        return Some(leading([V128::splat(126).sub(tail); 2]));
    }
    let pushers = V128::splat(127).sub(digits).to_bytes();
    for &pusher in pushers[..head_len].iter().rev() {
        tail = tail.add(V128::splat(pusher).greater(tail));
    }
    // Joined in registers: stores that meet mid-word would stall the caller's first load.
    let values = |mirrored: V128| u128::from_le_bytes(V128::splat(126).sub(mirrored).to_bytes());
    let head = values(push_within(digits, head_len));
    let tail = values(tail);
    let bits = 8 * head_len as u32;
    let low = head & !u128::MAX.unbounded_shl(bits) | tail.unbounded_shl(bits);
    Some(crate::base::item::leading(
        [low.to_le_bytes(), tail.unbounded_shr(128 - bits).to_le_bytes()].as_flattened(),
    ))
}

#[inline(always)]
fn splitter<const N: usize, const K: usize>() -> &'static Splitter {
    const { &Splitter::new(Radices::Falling(N), K) }
}

/// How to split the 16-bit words of a lane, each the number that two digits form, into those digits.
struct Pairs {
    reciprocals: [u16; 8],
    /// Times the first digit: that digit in the low byte, less its part of the number in the high.
    weights: [u16; 8],
}

impl Pairs {
    const fn new(n: usize, positions: Range<usize>) -> Self {
        let mut pairs = Self { reciprocals: [0; 8], weights: [0; 8] };
        let mut pair = 0;
        while pair < 8 {
            let second = positions.start + 2 * pair + 1;
            let radix = if has_digit(n, &positions, second) { (n - second) as u32 } else { 2 };
            pairs.reciprocals[pair] = (1u32 << 16).div_ceil(radix) as u16;
            pairs.weights[pair] = 1u32.wrapping_sub(radix << 8) as u16;
            pair += 1;
        }
        pairs
    }
}

/// The last digit of a whole permutation is always 0, and does not count.
#[inline(always)]
const fn has_digit(n: usize, positions: &Range<usize>, position: usize) -> bool {
    position < positions.end && position + 1 < n
}

/// The digits of one lane, one to a byte. Taking two at once halves the multiplications,
/// which are the bottleneck.
#[cfg_attr(not(debug_assertions), inline(always))]
fn take_lane<const N: usize, const K: usize, const LANE: usize>(
    fractions: &mut [Fraction],
) -> V128 {
    let (positions, pairs) = const { (positions(K, LANE), Pairs::new(N, positions(K, LANE))) };
    let splitter = splitter::<N, K>();
    let mut words = [0u64; 2];
    unroll!(pair < 8 => {
        let first = positions.start + 2 * pair;
        let value = match [has_digit(N, &positions, first), has_digit(N, &positions, first + 1)] {
            [false, _] => 0,
            [_, false] if N > MAX_PAIRED_RADIX => splitter.take(fractions, first),
            _ if N > MAX_PAIRED_RADIX => splitter.take(fractions, first) | splitter.take(fractions, first + 1) << 8,
            [_, false] => 2 * splitter.take(fractions, first),
            _ => splitter.take_two(fractions, first),
        };
        words[pair / 4 % 2] |= value << (pair % 4 * 16);
    });
    let values = V128::from_words(words);
    if N > MAX_PAIRED_RADIX {
        return values;
    }
    values.shift_up(2).add(values.multiply_high(pairs.reciprocals).multiply_low(pairs.weights))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn push_within(digits: V128, len: usize) -> V128 {
    let mut values = V128::splat(126).sub(digits);
    let mut pushers = V128::splat(127).sub(digits);
    for _ in 1..len {
        pushers = pushers.shift_up(if len <= 8 { 8 } else { 16 });
        values = values.add(pushers.greater(values));
    }
    values
}
