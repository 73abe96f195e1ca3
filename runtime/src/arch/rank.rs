//! Lex ranks and validity by comparing a vector with shifted copies of itself.

use super::lanes::{Lane, Lanes, Shuffler, V128, word};
use super::layout::{Layout, Shape, UNUSED};

/// The lex rank of k of n values; nonsense if they are not valid.
#[inline(always)]
pub(crate) fn rank<const N: usize, const K: usize>(items: &[u8; K]) -> Option<u128> {
    if const { !Shape::<N, K>::LAYOUT.exists } {
        return None;
    }
    let layout = Shape::<N, K>::LAYOUT;
    let lanes = load(layout, items);
    let mut rank = 0u128;
    for qword in 0..layout.slot / 8 {
        let lane = qword / 2;
        let folded = fold::<V128, N, K>(lanes[lane], lane).to_words()[qword % 2];
        let [low, high] = [0, 1].map(|half| u64::from(layout.dword_weights[lane][qword % 2 * 2 + half]));
        let value = if layout.qword_is_small[qword] {
            folded.wrapping_mul(low << 32 | high) >> 32
        } else {
            ((folded & 0xFFFF_FFFF) * low).wrapping_add((folded >> 32) * high)
        };
        rank = rank.wrapping_add(u128::from(value).wrapping_mul(layout.qword_weights[qword]));
    }
    Some(rank)
}

/// The digits of the items in one lane of the layout, folded four to a 32-bit word.
#[inline(always)]
pub(super) fn fold<V: Lanes, const N: usize, const K: usize>(items: V, lane: usize) -> V {
    let layout = Shape::<N, K>::LAYOUT;
    let (mut keys, mut digits) = (items, items);
    if layout.halved {
        keys = items.xor(items.constant(layout.flip[lane]));
        digits = items.and(items.constant(layout.front[lane]));
    }
    // Counting the greater ones lets the zeros that a shift brings in count for nothing.
    digits = digits.sub(items.constant(layout.offset[lane]));
    let mut earlier = keys;
    for _ in 0..layout.compares {
        earlier = earlier.shift_up(layout.width);
        digits = digits.sub(earlier.greater(keys));
    }
    digits.fold_bytes(layout.byte_weights[lane], N <= 16).fold_words(layout.word_weights[lane])
}

/// Puts each item in its byte. The unused bytes of a half hold other items.
#[inline(always)]
fn load<const K: usize>(layout: &Layout, items: &[u8; K]) -> [V128; 2] {
    let forward = |start: usize, len: usize| word(&items[start.min(K)..(start + len).min(K)]);
    let backward = |end: usize| word(&items[end - 8..end]).swap_bytes();
    let words = match (layout.halved, layout.width) {
        (false, _) => [forward(0, 8), forward(8, 8), 0, 0],
        (true, 4) => [forward(0, 4) | forward(K - 4, 4).swap_bytes(), 0, 0, 0],
        (true, 8) => [forward(0, 8), backward(K), 0, 0],
        (true, _) => [forward(0, 8), forward(8, 8), backward(K), backward(K - 8)],
    };
    [V128::from_words([words[0], words[1]]), V128::from_words([words[2], words[3]])]
}

/// Whether the items are distinct and below n.
#[inline(always)]
pub(crate) fn is_valid<const N: usize, const K: usize>(items: &[u8; K]) -> Option<bool> {
    if const { !Shape::<N, K>::LAYOUT.exists } {
        return None;
    }
    let lanes = load(Shape::<N, K>::LAYOUT, items);
    if const { N == K } { Some(is_permutation::<N, K>(Shuffler::detect()?, lanes)) } else { Some(is_arrangement::<N, K>(lanes[0])) }
}

/// n powers of two sum to 2^n - 1 only if they are all different. The sum is taken a byte at a time.
#[inline(always)]
fn is_permutation<const N: usize, const K: usize>(shuffler: Shuffler, lanes: [V128; 2]) -> bool {
    const POWERS: u64 = 0x8040_2010_0804_0201;
    let layout = Shape::<N, K>::LAYOUT;
    let (mut sums, mut expected) = (V128::splat(0), 0);
    for byte in 0..N.div_ceil(8) {
        let powers = V128::from_words(if byte % 2 == 0 { [POWERS, 0] } else { [0, POWERS] });
        sums = sums.shift_up(8).shift_up(8);
        for (lane, items) in lanes.iter().enumerate().take(layout.slot.div_ceil(16)) {
            // Saturation sends unused bytes and values outside these 16 to indices that give 0.
            let bias = V128::from_bytes(const { &bias(Shape::<N, K>::LAYOUT) }[lane]);
            let indices = items.sub(V128::splat(byte as u8 / 2 * 16)).saturating_add(bias);
            sums = sums.add_halves(shuffler.shuffle(powers, shuffler.index_or_zero(indices)).sum_halves());
        }
        expected = expected << 16 | ((1 << (N - 8 * byte).min(8)) - 1);
    }
    let [low, high] = sums.to_words();
    expected == if N <= 8 { low } else { low + high }
}

const fn bias(layout: &Layout) -> [[u8; 16]; 2] {
    let (mut bias, mut byte) = ([[0x70; 16]; 2], 0);
    while byte < 32 {
        if layout.source[byte / 16][byte % 16] == UNUSED {
            bias[byte / 16][byte % 16] = 0xFF;
        }
        byte += 1;
    }
    bias
}

#[inline(always)]
fn is_arrangement<const N: usize, const K: usize>(items: V128) -> bool {
    // Lifted, values out of range have their high bit set, and none equals the zeros shifted in.
    let layout = Shape::<N, K>::LAYOUT;
    let lifted = items.saturating_add(V128::splat(128usize.saturating_sub(N) as u8));
    let (mut faults, mut earlier) = (lifted, lifted);
    for _ in 0..layout.compares {
        earlier = earlier.shift_up(layout.width);
        faults = faults.or(earlier.equal(lifted));
    }
    !faults.any_high_bit(K)
}
