//! Vectors of two and of four words on x86-64.

use super::{Kernel, Vectors};
use crate::arch::detection::{AVX2, has};
use core::arch::x86_64::*;

/// Every build that has this module targets SSE2.
#[derive(Clone, Copy)]
pub(super) struct Sse2;

impl Vectors for Sse2 {
    const LANES: usize = 2;
    type Vector = __m128i;

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m128i {
        // SAFETY: the build targets SSE2, and the slice has the 16 bytes.
        unsafe { _mm_loadu_si128(words[..2].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m128i, words: &mut [u64]) {
        // SAFETY: the build targets SSE2, and the slice has the 16 bytes.
        unsafe { _mm_storeu_si128(words[..2].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn exchange<const SHIFT: i32>(self, [first, second]: [__m128i; 2], mask: u64) -> [__m128i; 2] {
        // SAFETY: the build targets SSE2.
        unsafe {
            let differing = _mm_xor_si128(_mm_srli_epi64::<SHIFT>(first), second);
            let differing = _mm_and_si128(differing, _mm_set1_epi64x(mask as i64));
            let first = _mm_xor_si128(first, _mm_slli_epi64::<SHIFT>(differing));
            [first, _mm_xor_si128(second, differing)]
        }
    }

    #[inline(always)]
    fn transpose_words(self, mut vectors: [__m128i; 8]) -> [__m128i; 8] {
        for square in vectors.as_chunks_mut().0 {
            let [a, b] = *square;
            // SAFETY: the build targets SSE2.
            *square = unsafe { [_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)] };
        }
        vectors
    }
}

/// Proof that the CPU has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline(always)]
    pub(super) fn detect() -> Option<Self> {
        has(AVX2).then_some(Self(()))
    }

    /// Runs a kernel that is compiled with AVX2, so that its operations inline.
    #[inline(always)]
    pub(super) fn run(self, kernel: impl Kernel) {
        #[target_feature(enable = "avx2")]
        fn with_feature(avx2: Avx2, kernel: impl Kernel) {
            kernel.run(avx2);
        }
        // SAFETY: `self` proves AVX2.
        unsafe { with_feature(self, kernel) }
    }
}

impl Vectors for Avx2 {
    const LANES: usize = 4;
    type Vector = __m256i;

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m256i {
        // SAFETY: `self` proves AVX2, and the slice has the 32 bytes.
        unsafe { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m256i, words: &mut [u64]) {
        // SAFETY: `self` proves AVX2, and the slice has the 32 bytes.
        unsafe { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn exchange<const SHIFT: i32>(self, [first, second]: [__m256i; 2], mask: u64) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let differing = _mm256_xor_si256(_mm256_srli_epi64::<SHIFT>(first), second);
            let differing = _mm256_and_si256(differing, _mm256_set1_epi64x(mask as i64));
            let first = _mm256_xor_si256(first, _mm256_slli_epi64::<SHIFT>(differing));
            [first, _mm256_xor_si256(second, differing)]
        }
    }

    #[inline(always)]
    fn transpose_words(self, mut vectors: [__m256i; 8]) -> [__m256i; 8] {
        for square in vectors.as_chunks_mut().0 {
            let [a, b, c, d] = *square;
            // SAFETY: `self` proves AVX2.
            *square = unsafe {
                let even = [_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d)];
                let odd = [_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d)];
                [
                    _mm256_permute2x128_si256::<0x20>(even[0], even[1]),
                    _mm256_permute2x128_si256::<0x20>(odd[0], odd[1]),
                    _mm256_permute2x128_si256::<0x31>(even[0], even[1]),
                    _mm256_permute2x128_si256::<0x31>(odd[0], odd[1]),
                ]
            };
        }
        vectors
    }
}
