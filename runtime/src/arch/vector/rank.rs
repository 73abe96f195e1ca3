//! Lex ranks and validity by comparing a vector with shifted copies of itself.

use super::lanes::{Lane, Lanes, Shuffler, V128, in_order, reversed, word};
use super::layout::{Layout, Shape, UNUSED};
use crate::base::item::Item;

pub(crate) const fn has_rank<const N: usize, const K: usize>() -> bool {
    Shape::<N, K>::LAYOUT.exists
}

/// The lex rank of k of n values; nonsense if they are not valid.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn rank<T: Item, const N: usize, const K: usize>(items: &[T; K]) -> Option<u128> {
    if const { !Shape::<N, K>::LAYOUT.exists } {
        return None;
    }

    let layout = Shape::<N, K>::LAYOUT;
    let lanes = load::<T, N, K>(items);
    let mut rank = if const { 5 <= K && K <= 8 && K < N } {
        weigh::<N, K>(
            fold_digits::<V128, N, K>(digits_in_two_halves::<N, K>(lanes[0].to_words()[0]), 0),
            0,
        )
    } else {
        weigh::<N, K>(fold::<V128, N, K>(lanes[0], 0), 0)
    };

    if layout.slot == 32 {
        rank = rank.wrapping_add(weigh::<N, K>(fold::<V128, N, K>(lanes[1], 1), 1));
    }
    Some(rank)
}

/// What one folded lane adds to the rank.
#[cfg_attr(not(debug_assertions), inline(always))]
fn weigh<const N: usize, const K: usize>(folded: V128, lane: usize) -> u128 {
    let layout = Shape::<N, K>::LAYOUT;
    let mut rank = 0u128;
    for (half, folded) in folded.to_words().into_iter().enumerate().take(layout.slot / 8) {
        let qword = 2 * lane + half;
        let weights = &layout.dword_weights[lane];
        let low = u64::from(weights[2 * half]);
        let high = u64::from(weights[2 * half + 1]);
        let value = if layout.qword_is_small[qword] {
            folded.wrapping_mul(low << 32 | high) >> 32
        } else {
            ((folded & 0xFFFF_FFFF) * low).wrapping_add((folded >> 32) * high)
        };
        rank = rank.wrapping_add(u128::from(value).wrapping_mul(layout.qword_weights[qword]));
    }
    rank
}

/// The digits of the items in one lane of the layout, folded four to a 32-bit word.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fold<V: Lanes, const N: usize, const K: usize>(items: V, lane: usize) -> V {
    let layout = Shape::<N, K>::LAYOUT;
    let mut keys = items;
    let mut values = items;
    if layout.halved {
        keys = items.xor(items.constant(layout.flip[lane]));
        values = items.and(items.constant(layout.front[lane]));
    }
    let start = values.sub(items.constant(layout.offset[lane]));
    fold_digits::<V, N, K>(add_greater(start, keys, keys, layout.compares, layout.width), lane)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn fold_digits<V: Lanes, const N: usize, const K: usize>(digits: V, lane: usize) -> V {
    let layout = Shape::<N, K>::LAYOUT;
    digits.fold_bytes(layout.byte_weights[lane], N <= 16).fold_words(layout.word_weights[lane])
}

/// Counts the greater keys in the next few shifts of `earlier`. Counting those, not the smaller,
/// lets the zeros that a shift brings in count for nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
fn add_greater<V: Lanes>(mut counts: V, keys: V, mut earlier: V, shifts: usize, width: usize) -> V {
    for _ in 0..shifts {
        earlier = earlier.shift_up(width);
        counts = counts.sub(earlier.greater(keys));
    }
    counts
}

/// A short arrangement leaves half the lane free, which takes the longer shifts.
#[cfg_attr(not(debug_assertions), inline(always))]
fn digits_in_two_halves<const N: usize, const K: usize>(items: u64) -> V128 {
    let keys = V128::from_words([items; 2]);
    let earlier = V128::from_words([items, items.unbounded_shl(8 * (K / 2) as u32)]);
    let [offsets, _] = V128::from_bytes(Shape::<N, K>::LAYOUT.offset[0]).to_words();
    let start = V128::splat(0).sub(V128::from_words([offsets, 0]));
    let counts = add_greater(start, keys, earlier, K / 2, 8);
    keys.add(counts).add(V128::from_words([counts.to_words()[1]; 2]))
}

/// Puts each item in its byte. The unused bytes of a half hold zeros or other items.
#[cfg_attr(not(debug_assertions), inline(always))]
fn load<T: Item, const N: usize, const K: usize>(items: &[T; K]) -> [V128; 2] {
    let layout = Shape::<N, K>::LAYOUT;
    if const { K == 7 } && !layout.halved {
        // Two loads that overlap beat three, and so short an array is mostly kept in a register.
        return [V128::from_words([word(&items[..4]) | word(&items[3..]) << 24, 0]); 2];
    }
    if !layout.halved {
        return [in_order(&items[..K.min(16)]); 2];
    }

    let middle = K.div_ceil(2);
    // Bytes are loaded a whole half at a time; wider items one by one, so only those needed.
    let front = &items[..if T::as_bytes(items).is_some() { layout.width } else { middle }];
    let near = middle.max(K.saturating_sub(8));

    match layout.width {
        4 => [V128::from_words([word(front) | reversed(items, middle..K) << 32, 0]); 2],
        8 => [V128::from_words([word(front), reversed(items, middle..K)]); 2],
        _ => [
            in_order(front),
            V128::from_words([reversed(items, near..K), reversed(items, middle..near)]),
        ],
    }
}

/// Whether the items are distinct and below n.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_valid<T: Item, const N: usize, const K: usize>(items: &[T; K]) -> Option<bool> {
    if const { !Shape::<N, K>::LAYOUT.exists } {
        return None;
    }

    // Loaded before the detection, so that a rank that follows can use the same registers.
    let lanes = load::<T, N, K>(items);
    let Some(shuffler) = Shuffler::detect() else {
        return super::SHUFFLES_ARE_FAST.then(|| is_valid_without_shuffle(*items, N));
    };
    let are_bytes = items.iter().fold(0, |all, item| all | item.index()) < 256;

    Some(
        are_bytes
            & if const { N == K } {
                is_permutation::<N, K>(shuffler, lanes)
            } else {
                is_arrangement::<N, K>(shuffler, lanes[0])
            },
    )
}

/// Out of line, or its loads would be moved into the usual path.
#[cold]
#[inline(never)]
fn is_valid_without_shuffle<T: Item, const K: usize>(items: [T; K], n: usize) -> bool {
    crate::base::item::is_arrangement(&crate::base::item::codes_of(&items), n)
}

/// 2^i in byte i.
pub(super) const POWERS: u64 = 0x8040_2010_0804_0201;

/// n powers of two sum to 2^n - 1 only if they are all different. The sum is taken a byte at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_permutation<const N: usize, const K: usize>(shuffler: Shuffler, lanes: [V128; 2]) -> bool {
    let layout = Shape::<N, K>::LAYOUT;
    let mut sums = V128::splat(0);
    let mut expected = 0;
    for byte in 0..N.div_ceil(8) {
        let powers = V128::from_words(if byte % 2 == 0 { [POWERS, 0] } else { [0, POWERS] });
        sums = sums.shift_up(8).shift_up(8);
        for (lane, items) in lanes.iter().enumerate().take(layout.slot.div_ceil(16)) {
            // Saturation sends unused bytes and values outside these 16 to indices that give 0.
            let bias = V128::from_bytes(const { &bias(Shape::<N, K>::LAYOUT) }[lane]);
            let indices = items.sub(V128::splat(byte as u8 / 2 * 16)).saturating_add(bias);
            sums = sums
                .add_halves(shuffler.shuffle(powers, shuffler.index_or_zero(indices)).sum_halves());
        }
        expected = expected << 16 | ((1 << (N - 8 * byte).min(8)) - 1);
    }

    let [low, high] = sums.to_words();
    expected == if N <= 8 { low } else { low + high }
}

pub(super) const fn bias(layout: &Layout) -> [[u8; 16]; 2] {
    let mut bias = [[0x70; 16]; 2];
    let mut byte = 0;
    while byte < 32 {
        if layout.source[byte / 16][byte % 16] == UNUSED {
            bias[byte / 16][byte % 16] = 0xFF;
        }
        byte += 1;
    }
    bias
}

/// Rotations by up to half the length meet every pair. Short objects take two in one lane.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_arrangement<const N: usize, const K: usize>(shuffler: Shuffler, items: V128) -> bool {
    // Lifted, values out of range have their high bit set, and none equals the 0 of an unused byte.
    let items = if K <= 8 { V128::from_words([items.to_words()[0]; 2]) } else { items };
    let lifted = items.saturating_add(V128::splat(128usize.saturating_sub(N) as u8));
    let mut faults = lifted;
    for rotation in
        &const { rotations(K) }[..if K <= 8 { (K / 2).div_ceil(2) } else { K.min(16) / 2 }]
    {
        faults = faults.or(shuffler.shuffle(lifted, V128::from_bytes(*rotation)).equal(lifted));
    }
    !faults.any_high_bit()
}

const fn rotations(k: usize) -> [[u8; 16]; 8] {
    let mut rotations = [[UNUSED; 16]; 8];
    let slot = if k <= 8 { 8 } else { 16 };
    let mut byte = 0;
    while byte < 8 * 16 {
        let position = byte % slot;
        let distance = byte / slot + 1;
        if position < k && distance <= k / 2 {
            rotations[byte / 16][byte % 16] = ((position + distance) % k) as u8;
        }
        byte += 1;
    }
    rotations
}
