//! From a byte for each flag to a bit for each.

/// Bit i is the top bit of byte i.
#[inline(always)]
pub fn top_bits(bytes: &[u8; 64]) -> u64 {
    cfg_select! {
        all(target_arch = "x86_64", target_feature = "sse2", not(miri)) => {
            use core::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
            bytes.as_chunks::<16>().0.iter().rev().fold(0, |bits, part| {
                // SAFETY: the build targets SSE2, and the load reads the 16 bytes of `part`.
                bits << 16 | unsafe { _mm_movemask_epi8(_mm_loadu_si128(part.as_ptr().cast())) } as u64
            })
        }
        _ => {
            bytes.as_chunks::<8>().0.iter().rev().fold(0, |bits, part| {
                let tops = u64::from_le_bytes(*part) & 0x8080_8080_8080_8080;
                bits << 8 | tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
            })
        }
    }
}
