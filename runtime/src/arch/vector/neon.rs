//! aarch64: NEON, which every such CPU has.

use super::lanes::{Lane, Lanes};
use crate::base::int::RankInt;
use core::arch::aarch64::*;
use core::mem::transmute;

pub(crate) fn name() -> &'static str {
    "neon"
}

/// `f64::sqrt`, which `core` lacks.
#[inline(always)]
pub(crate) fn square_root(number: f64) -> Option<f64> {
    // SAFETY: this module is built only for targets that have NEON, and no pointer is involved.
    Some(unsafe { vget_lane_f64::<0>(vsqrt_f64(vdup_n_f64(number))) })
}

pub(crate) const fn has_rank_many<const N: usize, const K: usize>() -> bool {
    false
}

/// The single kernel inlines and fills the register, so a batch gains nothing from one of its own.
#[inline(always)]
pub(crate) fn rank_many<R: RankInt, const N: usize, const K: usize, const CHECKS: bool>(
    _: &[u8],
    _: &mut [R],
) -> usize {
    0
}

/// Batches use the shuffles of `compose_many`.
#[inline(always)]
pub(crate) fn unrank_many<R: RankInt, const N: usize, const K: usize>(
    _: &[R],
    _: &mut [u8],
) -> usize {
    0
}

macro_rules! neon {
    ($intrinsics:expr) => {
        // SAFETY: this module is built only for targets that have NEON, and no pointer is involved.
        unsafe { $intrinsics }
    };
}

#[derive(Clone, Copy)]
pub(super) struct V128(uint8x16_t);

#[derive(Clone, Copy)]
pub(super) struct Shuffler(());

impl Shuffler {
    #[inline(always)]
    pub(super) fn detect() -> Option<Self> {
        Some(Self(()))
    }

    /// `table[index]` for each index below 16, and 0 for each of 128 or more.
    #[inline(always)]
    pub(super) fn shuffle(self, table: V128, indices: V128) -> V128 {
        V128(neon!(vqtbl1q_u8(table.0, indices.0)))
    }

    /// Prepares bytes that are either 0x70 plus an index, or 128 or more, for `shuffle`.
    #[inline(always)]
    pub(super) fn index_or_zero(self, biased: V128) -> V128 {
        biased.and(V128::splat(0x8F))
    }
}

#[inline(always)]
fn words(words: [u16; 8]) -> uint16x8_t {
    // SAFETY: both are 16 bytes in which every bit pattern is valid.
    unsafe { transmute(words) }
}

impl V128 {
    /// Each 16-bit word times its factor, in 32 bits.
    #[inline(always)]
    fn widened_products(self, factors: [u16; 8]) -> [uint32x4_t; 2] {
        let own = neon!(vreinterpretq_u16_u8(self.0));
        let factors = words(factors);
        [
            neon!(vmull_u16(vget_low_u16(own), vget_low_u16(factors))),
            neon!(vmull_high_u16(own, factors)),
        ]
    }
}

impl Lanes for V128 {
    #[inline(always)]
    fn constant(self, bytes: [u8; 16]) -> Self {
        Self::from_bytes(bytes)
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(neon!(vaddq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(neon!(vsubq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(neon!(vandq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(neon!(veorq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self(neon!(vcgtq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn shift_up(self, width: usize) -> Self {
        Self(match width {
            2 => neon!(vreinterpretq_u8_u16(vshlq_n_u16::<8>(vreinterpretq_u16_u8(self.0)))),
            4 => neon!(vreinterpretq_u8_u32(vshlq_n_u32::<8>(vreinterpretq_u32_u8(self.0)))),
            8 => neon!(vreinterpretq_u8_u64(vshlq_n_u64::<8>(vreinterpretq_u64_u8(self.0)))),
            _ => neon!(vextq_u8::<15>(vdupq_n_u8(0), self.0)),
        })
    }
    #[inline(always)]
    fn fold_bytes(self, weights: [u8; 16], small: bool) -> Self {
        let weights = Self::from_bytes(weights).0;
        let sums = if small {
            neon!(vpaddlq_u8(vmulq_u8(self.0, weights)))
        } else {
            neon!(vpaddq_u16(
                vmull_u8(vget_low_u8(self.0), vget_low_u8(weights)),
                vmull_high_u8(self.0, weights)
            ))
        };
        Self(neon!(vreinterpretq_u8_u16(sums)))
    }
    #[inline(always)]
    fn fold_words(self, weights: [u16; 8]) -> Self {
        let [low, high] = self.widened_products(weights);
        Self(neon!(vreinterpretq_u8_u32(vpaddq_u32(low, high))))
    }
}

impl Lane for V128 {
    #[inline(always)]
    fn from_bytes(bytes: [u8; 16]) -> Self {
        // SAFETY: both are 16 bytes in which every bit pattern is valid.
        Self(unsafe { transmute::<[u8; 16], uint8x16_t>(bytes) })
    }
    #[inline(always)]
    fn to_bytes(self) -> [u8; 16] {
        // SAFETY: both are 16 bytes in which every bit pattern is valid.
        unsafe { transmute(self.0) }
    }
    #[inline(always)]
    fn from_words([low, high]: [u64; 2]) -> Self {
        Self(neon!(vcombine_u8(vcreate_u8(low), vcreate_u8(high))))
    }
    #[inline(always)]
    fn to_words(self) -> [u64; 2] {
        let words = neon!(vreinterpretq_u64_u8(self.0));
        [neon!(vgetq_lane_u64::<0>(words)), neon!(vgetq_lane_u64::<1>(words))]
    }
    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(neon!(vdupq_n_u8(byte)))
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(neon!(vorrq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        Self(neon!(vceqq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn saturating_add(self, other: Self) -> Self {
        Self(neon!(vqaddq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn multiply_low(self, factors: [u16; 8]) -> Self {
        Self(neon!(vreinterpretq_u8_u16(vmulq_u16(vreinterpretq_u16_u8(self.0), words(factors)))))
    }
    #[inline(always)]
    fn multiply_high(self, factors: [u16; 8]) -> Self {
        let [low, high] = self.widened_products(factors);
        let halves = neon!(vuzp2q_u16(vreinterpretq_u16_u32(low), vreinterpretq_u16_u32(high)));
        Self(neon!(vreinterpretq_u8_u16(halves)))
    }
    #[inline(always)]
    fn sum_halves(self) -> Self {
        Self(neon!(vreinterpretq_u8_u64(vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(self.0))))))
    }
    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Self(neon!(vreinterpretq_u8_u64(vaddq_u64(
            vreinterpretq_u64_u8(self.0),
            vreinterpretq_u64_u8(other.0)
        ))))
    }
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        Self(neon!(vminq_u8(self.0, other.0)))
    }
    #[inline(always)]
    fn has_odd_count(self) -> bool {
        neon!(vaddvq_u8(self.0)) % 2 == 1
    }
    #[inline(always)]
    fn any_high_bit(self) -> bool {
        neon!(vmaxvq_u8(self.0)) >= 128
    }
}
