//! Lex unranking by compares: each digit pushes up the later values that are not below it.
//!
//! Values are kept as `126 - value` and digits as `127 - digit`, so that one signed compare decides
//! a push and the zeros that a shift brings in push nothing.

use super::compose::product;
use super::lanes::{Lane, Lanes, Shuffler, V128, leading};
use crate::counting::arrangements;
use crate::perm::shuffles::Shuffles;
use crate::radix::{Divisor, Radices, Scale, Splitter};

const SIXTEEN_FACTORIAL: u64 = arrangements(16, 16).unwrap() as u64;

/// The k of n values with this lex rank. For a whole permutation of over 16, `tail` may give the
/// shuffles of 16 items.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unrank<const N: usize, const K: usize>(
    tail: Option<(Shuffles, Scale)>,
    rank: u128,
) -> Option<[u8; K]> {
    if const { K < 4 || K > 32 || N > 127 } {
        return None;
    }
    // The last 16 items fill one lane, and any before them the other.
    let head_len = K.saturating_sub(16);
    let mut words = [[0u64; 2]; 2];
    let mut pack = |index: usize, digit: u64| {
        let (lane, byte) = if index < head_len { (0, index) } else { (1, index - head_len) };
        words[lane][byte / 8] |= digit << (byte % 8 * 8);
    };
    let mut tail = if const { N == K && K > 16 }
        && let Some((shuffles, scale)) = tail
        && let Some(shuffler) = Shuffler::detect()
    {
        let (head_rank, tail_rank) = match N {
            ..=20 => ((rank as u64 / SIXTEEN_FACTORIAL).into(), rank as u64 % SIXTEEN_FACTORIAL),
            _ => const { Divisor::new(SIXTEEN_FACTORIAL) }.div_rem(rank),
        };
        const { &Splitter::new(Radices::Falling(N), K.saturating_sub(16)) }
            .for_each_digit(head_rank, &mut pack);
        V128::splat(126).sub(product(shuffler, shuffles, scale, tail_rank)[0])
    } else {
        const { &Splitter::new(Radices::Falling(N), K) }.for_each_digit(rank, &mut pack);
        push_within(V128::from_words(words[1]), K - head_len)
    };

    if const { K <= 16 } {
        return Some(leading([V128::splat(126).sub(tail); 2]));
    }
    let digits = V128::from_words(words[0]);
    let pushers = V128::splat(127).sub(digits).to_bytes();
    for &pusher in pushers[..head_len].iter().rev() {
        tail = tail.add(V128::splat(pusher).greater(tail));
    }
    // Joined in registers: stores that meet mid-word would stall the caller's first load.
    let values = |mirrored: V128| u128::from_le_bytes(V128::splat(126).sub(mirrored).to_bytes());
    let (head, tail, bits) =
        (values(push_within(digits, head_len)), values(tail), 8 * head_len as u32);
    let low = head & !u128::MAX.unbounded_shl(bits) | tail.unbounded_shl(bits);
    Some(crate::item::leading(
        [low.to_le_bytes(), tail.unbounded_shr(128 - bits).to_le_bytes()].as_flattened(),
    ))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn push_within(digits: V128, len: usize) -> V128 {
    let (mut values, mut pushers) = (V128::splat(126).sub(digits), V128::splat(127).sub(digits));
    for _ in 1..len {
        pushers = pushers.shift_up(if len <= 8 { 8 } else { 16 });
        values = values.add(pushers.greater(values));
    }
    values
}
