//! Batches of ranks in AVX2: two or four objects to a register.

use super::V128;
use crate::arch::detection::{AVX2, has};
use crate::arch::kernels::lanes::{Lane, Lanes};
use crate::arch::kernels::layout::{Layout, Shape, UNUSED};
use crate::arch::kernels::rank::{POWERS, bias, fold};
use crate::base::int::RankInt;
use core::arch::x86_64::*;
use core::mem::transmute;

#[inline(always)]
pub(in crate::arch::kernels) fn is_available() -> bool {
    cfg!(target_feature = "avx2") || has(AVX2)
}

/// Ranks objects of K bytes laid end to end, and returns how many it did. It leaves the last few,
/// since each load is a whole lane. With `CHECKS`, one object that is not valid makes it return 0.
#[inline(always)]
pub(crate) fn rank_many<R: RankInt, const N: usize, const K: usize, const CHECKS: bool>(
    objects: &[u8],
    ranks: &mut [R],
) -> usize {
    if const { !has_rank_many::<N, K>() } {
        return 0;
    }
    // SAFETY: AVX2 has just been detected.
    if is_available() { unsafe { rank_fours::<R, N, K, CHECKS>(objects, ranks) } } else { 0 }
}

/// Whether the last rounds of folding can be 32-bit multiplications.
pub(crate) const fn has_rank_many<const N: usize, const K: usize>() -> bool {
    let layout = Shape::<N, K>::LAYOUT;
    layout.exists
        && layout.slot <= 16
        && layout.qword_is_small[0]
        && layout.qword_is_small[1]
        && layout.qword_weights[0] < 1 << 32
}

/// The shuffle that lays out one object, or two neighbours, from a lane loaded at the first.
const fn arrangement(layout: &Layout, k: usize) -> [u8; 16] {
    let mut source = layout.source[0];
    let mut byte = 8;
    while layout.slot == 8 && byte < 16 {
        if source[byte] != UNUSED {
            source[byte] += k as u8;
        }
        byte += 1;
    }
    source
}

#[target_feature(enable = "avx2")]
fn rank_fours<R: RankInt, const N: usize, const K: usize, const CHECKS: bool>(
    objects: &[u8],
    ranks: &mut [R],
) -> usize {
    let layout = Shape::<N, K>::LAYOUT;
    let reach = if layout.slot == 8 { 2 * K + 16 } else { 3 * K + 16 };
    let mut done = 0;
    let mut faults = _mm256_setzero_si256();
    for (window, four) in objects.windows(reach).step_by(4 * K).zip(ranks.as_chunks_mut::<4>().0) {
        let lanes = load::<N, K>(window, &window[2 * K..]);
        let others =
            if layout.slot == 8 { lanes } else { load::<N, K>(&window[K..], &window[3 * K..]) };
        if CHECKS {
            faults = _mm256_or_si256(faults, faults_in::<N, K>(lanes, others));
        }

        let first = fold::<V256, N, K>(lanes, 0).0;
        let weights = layout.dword_weights[0];
        let sums = if layout.slot == 8 {
            fold_dwords(first, weights)
        } else {
            let second = fold::<V256, N, K>(others, 0).0;
            let weight = layout.qword_weights[0] as u32;
            if N <= 15 {
                // Four digits fit 15 bits, so both registers can go on as one.
                let words = V256(_mm256_packs_epi32(first, second));
                let halves = words.fold_words(core::array::from_fn(|i| weights[i % 4] as u16));
                fold_dwords(halves.0, [weight, 1, weight, 1])
            } else {
                let first = fold_dwords(first, weights);
                let second = fold_dwords(second, weights);
                let fronts = _mm256_mul_epu32(
                    _mm256_unpacklo_epi64(first, second),
                    _mm256_set1_epi64x(weight.into()),
                );
                _mm256_add_epi64(fronts, _mm256_unpackhi_epi64(first, second))
            }
        };

        // SAFETY: both are 32 bytes in which every bit pattern is valid.
        let words: [u64; 4] = unsafe { transmute(sums) };
        for (rank, word) in four.iter_mut().zip(words) {
            *rank = R::from_word(word.into());
        }
        done += 4;
    }

    let mask = if N == K { _mm256_set1_epi8(-1) } else { _mm256_set1_epi8(i8::MIN) };
    if _mm256_testz_si256(faults, mask) == 1 { done } else { 0 }
}

/// A lane from each slice, laid out for `fold`.
#[target_feature(enable = "avx2")]
#[inline]
fn load<const N: usize, const K: usize>(low: &[u8], high: &[u8]) -> V256 {
    let lane = |bytes: &[u8]| V128::from_bytes(bytes.as_chunks().0[0]).0;
    let loaded = V256(_mm256_set_m128i(lane(high), lane(low)));
    let arrangement = loaded.constant(const { arrangement(Shape::<N, K>::LAYOUT, K) });
    V256(_mm256_shuffle_epi8(loaded.0, arrangement.0))
}

/// The tests of `rank::is_valid` on four objects; `second` counts only if each takes a lane. A bad
/// permutation sets some bit, and a bad arrangement the high bit of a byte.
#[target_feature(enable = "avx2")]
#[inline]
fn faults_in<const N: usize, const K: usize>(first: V256, second: V256) -> __m256i {
    let is_short = Shape::<N, K>::LAYOUT.slot == 8;
    if N != K {
        let faults = repeats_in::<N, K>(first);
        return if is_short { faults } else { _mm256_or_si256(faults, repeats_in::<N, K>(second)) };
    }

    let sums_of = |items: V256| {
        let indices =
            _mm256_adds_epu8(items.0, items.constant(const { bias(Shape::<N, K>::LAYOUT)[0] }).0);
        let sum = |powers: [u64; 2]| {
            let powers = items.constant(V128::from_words(powers).to_bytes());
            _mm256_sad_epu8(_mm256_shuffle_epi8(powers.0, indices), _mm256_setzero_si256())
        };
        if is_short {
            sum([POWERS, 0])
        } else {
            _mm256_add_epi64(sum([POWERS, 0]), _mm256_slli_epi64::<8>(sum([0, POWERS])))
        }
    };

    let mut sums = sums_of(first);
    if !is_short {
        let others = sums_of(second);
        sums = _mm256_add_epi64(
            _mm256_unpacklo_epi64(sums, others),
            _mm256_unpackhi_epi64(sums, others),
        );
    }
    _mm256_xor_si256(sums, _mm256_set1_epi64x((1 << N.min(16)) - 1))
}

#[target_feature(enable = "avx2")]
#[inline]
fn repeats_in<const N: usize, const K: usize>(items: V256) -> __m256i {
    let lifted = _mm256_adds_epu8(items.0, _mm256_set1_epi8(128usize.saturating_sub(N) as i8));
    let mut faults = lifted;
    for rotation in &const { rotations_within(K, Shape::<N, K>::LAYOUT.slot) }[..K.min(16) / 2] {
        let rotated = _mm256_shuffle_epi8(lifted, items.constant(*rotation).0);
        faults = _mm256_or_si256(faults, _mm256_cmpeq_epi8(rotated, lifted));
    }
    faults
}

/// Each slot of k items, turned by 1 to 8 places.
const fn rotations_within(k: usize, slot: usize) -> [[u8; 16]; 8] {
    let mut rotations = [[UNUSED; 16]; 8];
    let mut byte = 0;
    while byte < 8 * 16 {
        let position = byte % slot;
        let distance = byte / 16 + 1;
        if position < k {
            rotations[byte / 16][byte % 16] =
                (byte % 16 / slot * slot + (position + distance) % k) as u8;
        }
        byte += 1;
    }
    rotations
}

/// Each pair of 32-bit words times its weights, summed to 64 bits.
#[target_feature(enable = "avx2")]
#[inline]
fn fold_dwords(dwords: __m256i, weights: [u32; 4]) -> __m256i {
    let [a, b, c, d] = [weights[0].into(), weights[1].into(), weights[2].into(), weights[3].into()];
    let even = _mm256_mul_epu32(dwords, _mm256_setr_epi64x(a, c, a, c));
    let odd = _mm256_mul_epu32(_mm256_srli_epi64::<32>(dwords), _mm256_setr_epi64x(b, d, b, d));
    _mm256_add_epi64(even, odd)
}

/// Made only inside functions that require AVX2.
#[derive(Clone, Copy)]
struct V256(__m256i);

macro_rules! avx2 {
    ($intrinsics:expr) => {
        // SAFETY: a `V256` exists, which proves AVX2, and no pointer is involved.
        V256(unsafe { $intrinsics })
    };
}

impl Lanes for V256 {
    #[inline(always)]
    fn constant(self, bytes: [u8; 16]) -> Self {
        let lane = V128::from_bytes(bytes).0;
        avx2!(_mm256_broadcastsi128_si256(lane))
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        avx2!(_mm256_add_epi8(self.0, other.0))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        avx2!(_mm256_sub_epi8(self.0, other.0))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        avx2!(_mm256_and_si256(self.0, other.0))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        avx2!(_mm256_xor_si256(self.0, other.0))
    }
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        avx2!(_mm256_cmpgt_epi8(self.0, other.0))
    }
    #[inline(always)]
    fn shift_up(self, width: usize) -> Self {
        match width {
            4 => avx2!(_mm256_slli_epi32::<8>(self.0)),
            8 => avx2!(_mm256_slli_epi64::<8>(self.0)),
            _ => avx2!(_mm256_slli_si256::<1>(self.0)),
        }
    }
    #[inline(always)]
    fn fold_bytes(self, weights: [u8; 16], _small: bool) -> Self {
        let weights = self.constant(weights);
        avx2!(_mm256_maddubs_epi16(self.0, weights.0))
    }
    #[inline(always)]
    fn fold_words(self, weights: [u16; 8]) -> Self {
        let lane = super::sse2::words(weights);
        avx2!(_mm256_madd_epi16(self.0, _mm256_broadcastsi128_si256(lane)))
    }
}
