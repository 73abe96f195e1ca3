//! One lane in SSE2, which every x86-64 CPU has, so it inlines with no detection.

use crate::arch::kernels::lanes::{Lane, Lanes};
use core::arch::x86_64::*;
use core::mem::transmute;

#[derive(Clone, Copy)]
pub(in crate::arch::kernels) struct V128(pub(super) __m128i);

macro_rules! sse2 {
    ($intrinsics:expr) => {
        // SAFETY: this module is built only for targets that have SSE2, and no pointer is involved.
        unsafe { $intrinsics }
    };
}

#[inline(always)]
pub(super) fn words(words: [u16; 8]) -> __m128i {
    // SAFETY: both are 16 bytes in which every bit pattern is valid.
    unsafe { transmute(words) }
}

/// `f64::sqrt`, which `core` lacks.
#[inline(always)]
pub(crate) fn square_root(number: f64) -> Option<f64> {
    Some(sse2!(_mm_cvtsd_f64(_mm_sqrt_sd(_mm_set_sd(number), _mm_set_sd(number)))))
}

impl Lanes for V128 {
    #[inline(always)]
    fn constant(self, bytes: [u8; 16]) -> Self {
        Self::from_bytes(bytes)
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(sse2!(_mm_add_epi8(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(sse2!(_mm_sub_epi8(self.0, other.0)))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(sse2!(_mm_and_si128(self.0, other.0)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(sse2!(_mm_xor_si128(self.0, other.0)))
    }
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self(sse2!(_mm_cmpgt_epi8(self.0, other.0)))
    }
    #[inline(always)]
    fn shift_up(self, width: usize) -> Self {
        Self(match width {
            2 => sse2!(_mm_slli_epi16::<8>(self.0)),
            4 => sse2!(_mm_slli_epi32::<8>(self.0)),
            8 => sse2!(_mm_slli_epi64::<8>(self.0)),
            _ => sse2!(_mm_slli_si128::<1>(self.0)),
        })
    }
    #[inline(always)]
    fn fold_bytes(self, weights: [u8; 16], small: bool) -> Self {
        let weights = Self::from_bytes(weights).0;
        Self(if small {
            // With the weights crossed, the high byte of the 16-bit product is the sum.
            let crossed =
                sse2!(_mm_or_si128(_mm_slli_epi16::<8>(weights), _mm_srli_epi16::<8>(weights)));
            sse2!(_mm_srli_epi16::<8>(_mm_mullo_epi16(self.0, crossed)))
        } else {
            // The whole word times the low weight counts the high byte 256 times that, which its
            // own weight takes back.
            let low_weights = sse2!(_mm_and_si128(weights, words([0xFF; 8])));
            let high_weights =
                sse2!(_mm_sub_epi16(_mm_srli_epi16::<8>(weights), _mm_slli_epi16::<8>(weights)));
            let high = sse2!(_mm_mullo_epi16(_mm_srli_epi16::<8>(self.0), high_weights));
            sse2!(_mm_add_epi16(_mm_mullo_epi16(self.0, low_weights), high))
        })
    }
    #[inline(always)]
    fn fold_words(self, weights: [u16; 8]) -> Self {
        let weights = words(weights);
        Self(sse2!(_mm_madd_epi16(self.0, weights)))
    }
}

impl Lane for V128 {
    #[inline(always)]
    fn from_bytes(bytes: [u8; 16]) -> Self {
        // SAFETY: both are 16 bytes in which every bit pattern is valid.
        Self(unsafe { transmute::<[u8; 16], __m128i>(bytes) })
    }
    #[inline(always)]
    fn to_bytes(self) -> [u8; 16] {
        // SAFETY: both are 16 bytes in which every bit pattern is valid.
        unsafe { transmute(self.0) }
    }
    #[inline(always)]
    fn from_words([low, high]: [u64; 2]) -> Self {
        Self(sse2!(_mm_set_epi64x(high as i64, low as i64)))
    }
    #[inline(always)]
    fn to_words(self) -> [u64; 2] {
        let high = sse2!(_mm_unpackhi_epi64(self.0, self.0));
        [sse2!(_mm_cvtsi128_si64(self.0)) as u64, sse2!(_mm_cvtsi128_si64(high)) as u64]
    }
    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(sse2!(_mm_set1_epi8(byte as i8)))
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(sse2!(_mm_or_si128(self.0, other.0)))
    }
    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        Self(sse2!(_mm_cmpeq_epi8(self.0, other.0)))
    }
    #[inline(always)]
    fn saturating_add(self, other: Self) -> Self {
        Self(sse2!(_mm_adds_epu8(self.0, other.0)))
    }
    #[inline(always)]
    fn multiply_low(self, factors: [u16; 8]) -> Self {
        Self(sse2!(_mm_mullo_epi16(self.0, words(factors))))
    }
    #[inline(always)]
    fn multiply_high(self, factors: [u16; 8]) -> Self {
        Self(sse2!(_mm_mulhi_epu16(self.0, words(factors))))
    }
    #[inline(always)]
    fn sum_halves(self) -> Self {
        Self(sse2!(_mm_sad_epu8(self.0, _mm_setzero_si128())))
    }
    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Self(sse2!(_mm_add_epi64(self.0, other.0)))
    }
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        Self(sse2!(_mm_min_epu8(self.0, other.0)))
    }
    #[inline(always)]
    fn has_odd_count(self) -> bool {
        (sse2!(_mm_movemask_epi8(self.0)) as u16).count_ones() % 2 == 1
    }
    #[inline(always)]
    fn any_high_bit(self) -> bool {
        sse2!(_mm_movemask_epi8(self.0)) != 0
    }
}
