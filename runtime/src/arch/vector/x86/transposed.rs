//! Batches of lex unranks in AVX2, without tables: 32 objects at once, one register per position.
//!
//! A rank is cut into runs of digits that fit 16 bits, each run into digits by multiplication, and
//! the digits become values as in `lehmer::decode`. One compare then serves a pair of positions in
//! all 32 objects. A transposition turns the registers into objects.

use super::V128;
use super::avx2::is_available;
use crate::arch::kernels::lanes::Lane;
use crate::base::counting::arrangements;
use crate::base::int::RankInt;
use core::arch::x86_64::*;

const BATCH: usize = 32;
/// With runs up to this, a 16-bit fraction that is too large by under 1 + run / 2^16 stays within
/// the 2^16 / run of one value.
const MAX_RUN: u64 = 40_320;

/// Values are signed bytes, and ranks are doubles.
#[inline]
const fn is_covered(n: usize, k: usize) -> bool {
    4 <= k && k <= 16 && n <= 127 && matches!(arrangements(n, k), Some(count) if count <= 1 << 50)
}

/// Unranks into objects of K bytes laid end to end, and returns how many it did. It stops before 32
/// with a rank that is out of range, and leaves the last few, since each store is 8 or 16 bytes.
#[inline(always)]
pub(crate) fn unrank_many<R: RankInt, const N: usize, const K: usize>(
    ranks: &[R],
    objects: &mut [u8],
) -> usize {
    if const { !is_covered(N, K) || !R::FITS_U64 } {
        return 0;
    }
    if ranks.len() >= BATCH && is_available() {
        // SAFETY: AVX2 has just been detected.
        unsafe { unrank_batches::<R, N, K>(ranks, objects) }
    } else {
        0
    }
}

/// A position's place in its run of digits.
#[derive(Clone, Copy)]
struct Place {
    /// How many values the run has, and its weight in the rank.
    values: u64,
    weight: u64,
    is_last: bool,
    /// The product of the radices before it in the run.
    before: u64,
}

#[inline]
const fn places(n: usize, k: usize) -> [Place; 16] {
    let mut places = [Place { values: 1, weight: 1, is_last: false, before: 1 }; 16];
    let mut end = if is_covered(n, k) { k } else { 0 };
    let mut weight = 1;
    while end > 0 {
        let mut start = end;
        let mut values = 1;
        while start > 0 && values * (n - start + 1) as u64 <= MAX_RUN {
            values *= (n - start + 1) as u64;
            start -= 1;
        }
        let mut position = start;
        let mut before = 1;
        while position < end {
            places[position] = Place { values, weight, is_last: position + 1 == end, before };
            before *= (n - position) as u64;
            position += 1;
        }
        end = start;
        weight *= values;
    }
    places
}

#[target_feature(enable = "avx2")]
fn unrank_batches<R: RankInt, const N: usize, const K: usize>(
    ranks: &[R],
    objects: &mut [u8],
) -> usize {
    let last_rank = const { arrangements(N, K).unwrap() - 1 } as i64;
    let width = if K <= 8 { 8 } else { 16 };
    let mut done = 0;
    for batch in ranks.as_chunks::<BATCH>().0 {
        let Some(objects) = objects.get_mut(done * K..(done + BATCH - 1) * K + width) else {
            break;
        };
        let mut fours = [_mm256_setzero_si256(); 8];
        let mut signs = _mm256_setzero_si256();
        for i in 0..8 {
            let rank = |lane: usize| batch[4 * i + lane].to_word() as i64;
            fours[i] = _mm256_setr_epi64x(rank(0), rank(1), rank(2), rank(3));
            signs = _mm256_or_si256(
                signs,
                _mm256_or_si256(
                    fours[i],
                    _mm256_sub_epi64(_mm256_set1_epi64x(last_rank), fours[i]),
                ),
            );
        }
        if _mm256_movemask_pd(_mm256_castsi256_pd(signs)) != 0 {
            break;
        }

        // For each half of the batch: the number that this run and those above it form, and this
        // run's fraction.
        let mut prefixes =
            [low_words_of_quotients(&fours, 1), low_words_of_quotients(&fours[4..], 1)];
        let mut fractions = prefixes;
        // Spare rows may hold anything, and known zeros lead the compiler to slower shuffles.
        let mut rows = [signs; 16];
        unroll!(step < K => {
            let position = K - 1 - step;
            let Place { values, weight, is_last, before } = const { &places(N, K) }[position];
            for half in (0..2).filter(|_| is_last) {
                let is_top = weight * values > last_rank as u64;
                let above = if is_top { _mm256_setzero_si256() } else { low_words_of_quotients(&fours[4 * half..], weight * values) };
                let prefix = core::mem::replace(&mut prefixes[half], above);
                fractions[half] = fraction(_mm256_sub_epi16(prefix, _mm256_mullo_epi16(above, _mm256_set1_epi16(values as i16))), values);
            }
            rows[position] = digits(fractions, before, N - position);
        });
        unroll!(step < K => {
            let position = K - 1 - step;
            let below_digit = _mm256_sub_epi8(rows[position], _mm256_set1_epi8(1));
            for later in &mut rows[position + 1..K] {
                *later = _mm256_sub_epi8(*later, _mm256_cmpgt_epi8(*later, below_digit));
            }
        });

        unroll!(_round < if K <= 8 { 3 } else { 4 } => { rows = interleave(&rows, width) });
        unroll!(pair < 16 => {
            for object in [2 * pair, 2 * pair + 1] {
                let start = column_of(object) * width;
                let target = &mut objects[object * K..][..width];
                let lane = if pair.is_multiple_of(2) { _mm256_castsi256_si128(rows[start / 16]) } else { _mm256_extracti128_si256::<1>(rows[start / 16]) };
                if width == 16 {
                    // A copy of bytes would be trimmed to the part that the next does not overwrite,
                    // which takes several stores.
                    // SAFETY: `target` is 16 bytes that this function may write.
                    unsafe { target.as_mut_ptr().cast::<__m128i>().write_unaligned(lane) };
                } else {
                    target.copy_from_slice(&V128(lane).to_bytes()[start % 16..][..8]);
                }
            }
        });
        done += BATCH;
    }
    done
}

/// The byte of its lane in which packing leaves an object.
#[inline(always)]
const fn column_of(object: usize) -> usize {
    let four = object / 4;
    four / 4 * 8 + four % 2 * 4 + object % 2 * 2 + four / 2 % 2
}

/// The low 16 bits of `rank / weight` for 16 ranks below 2^50, which doubles divide exactly.
#[target_feature(enable = "avx2")]
#[inline]
fn low_words_of_quotients(fours: &[__m256i], weight: u64) -> __m256i {
    // A double from 2^52 to 2^53 holds a whole number in its low bits, and rounds to one.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let quotients = |ranks: __m256i| {
        if weight == 1 {
            return _mm256_castsi256_ps(ranks);
        }
        let shifted = _mm256_or_pd(_mm256_castsi256_pd(ranks), _mm256_set1_pd(WHOLE));
        // Measured from the middle of a quotient's ranks, rounding to nearest is rounding down.
        let centred = _mm256_sub_pd(
            _mm256_sub_pd(shifted, _mm256_set1_pd(WHOLE)),
            _mm256_set1_pd((weight - 1) as f64 / 2.0),
        );
        _mm256_castpd_ps(_mm256_add_pd(
            _mm256_mul_pd(centred, _mm256_set1_pd(1.0 / weight as f64)),
            _mm256_set1_pd(1.5 * WHOLE),
        ))
    };

    let low_halves = |a: __m256i, b: __m256i| {
        _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(quotients(a), quotients(b)))
    };
    _mm256_blend_epi16::<0b1010_1010>(
        low_halves(fours[0], fours[1]),
        _mm256_slli_epi32::<16>(low_halves(fours[2], fours[3])),
    )
}

/// Just over `value / values`, in units of 2^-16.
#[target_feature(enable = "avx2")]
#[inline]
fn fraction(value: __m256i, values: u64) -> __m256i {
    let reciprocal = (1u64 << 32).div_ceil(values);
    let whole = _mm256_mullo_epi16(value, _mm256_set1_epi16((reciprocal >> 16) as i16));
    let part = _mm256_mulhi_epu16(value, _mm256_set1_epi16(reciprocal as i16));
    _mm256_add_epi16(_mm256_add_epi16(whole, part), _mm256_set1_epi16(1))
}

/// One digit of each of 32 fractions, packed to bytes. Multiplying by `before` drops the earlier ones.
#[target_feature(enable = "avx2")]
#[inline]
fn digits([low, high]: [__m256i; 2], before: u64, radix: usize) -> __m256i {
    let before = _mm256_set1_epi16(before as i16);
    let radix = _mm256_set1_epi16(radix as i16);
    let digit = |fraction: __m256i| _mm256_mulhi_epu16(_mm256_mullo_epi16(fraction, before), radix);
    _mm256_packus_epi16(digit(low), digit(high))
}

/// One round of transposing the first `count` rows.
#[target_feature(enable = "avx2")]
#[inline]
fn interleave(rows: &[__m256i; 16], count: usize) -> [__m256i; 16] {
    let mut mixed = *rows;
    for i in 0..count / 2 {
        mixed[2 * i] = _mm256_unpacklo_epi8(rows[i], rows[i + count / 2]);
        mixed[2 * i + 1] = _mm256_unpackhi_epi8(rows[i], rows[i + count / 2]);
    }
    mixed
}
