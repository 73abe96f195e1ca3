//! Vectors of two words on aarch64.

use super::Vectors;
use core::arch::aarch64::*;

/// Every build that has this module targets NEON.
#[derive(Clone, Copy)]
pub(super) struct Neon;

impl Vectors for Neon {
    const LANES: usize = 2;
    type Vector = uint64x2_t;

    #[inline(always)]
    fn load(self, words: &[u64]) -> uint64x2_t {
        // SAFETY: the build targets NEON, and the slice has the two words.
        unsafe { vld1q_u64(words[..2].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, vector: uint64x2_t, words: &mut [u64]) {
        // SAFETY: the build targets NEON, and the slice has the two words.
        unsafe { vst1q_u64(words[..2].as_mut_ptr(), vector) }
    }

    #[inline(always)]
    fn exchange<const SHIFT: i32>(self, pair: [uint64x2_t; 2], mask: u64) -> [uint64x2_t; 2] {
        let [first, second] = pair;
        // SAFETY: the build targets NEON.
        unsafe {
            let mask = vdupq_n_u64(mask);
            [
                vbslq_u64(mask, first, vshlq_n_u64::<SHIFT>(second)),
                vbslq_u64(mask, vshrq_n_u64::<SHIFT>(first), second),
            ]
        }
    }

    #[inline(always)]
    fn transpose_words(self, mut vectors: [uint64x2_t; 8]) -> [uint64x2_t; 8] {
        for square in vectors.as_chunks_mut().0 {
            let [a, b] = *square;
            // SAFETY: the build targets NEON.
            *square = unsafe { [vtrn1q_u64(a, b), vtrn2q_u64(a, b)] };
        }
        vectors
    }
}
