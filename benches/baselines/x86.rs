//! The baselines that need intrinsics. `Special` proves that the CPU has them.

use super::lex::split;
use std::arch::x86_64::*;
use std::mem::transmute;

#[derive(Clone, Copy)]
pub struct Special(());

macro_rules! detected {
    ($code:expr) => {
        // SAFETY: a `Special` exists, and no pointer is involved.
        unsafe { $code }
    };
}

/// The weights that fold neighbouring groups of `span` digits of k of n.
const fn weights(n: usize, k: usize, span: usize) -> [u64; 16] {
    let mut weights = [0; 16];
    let mut group = 0;
    while group < 16 && group * span < k {
        let mut weight = 1;
        let mut position = (group + 1) * span;
        while group % 2 == 0 && position < k && position < (group + 2) * span {
            weight = weight * (n - position) as u64;
            position += 1;
        }
        weights[group] = weight;
        group += 1;
    }
    weights
}

impl Special {
    pub fn detect() -> Option<Self> {
        crate::native::is_available().then_some(Self(()))
    }

    #[inline(always)]
    fn load<const K: usize>(self, items: &[u8; K]) -> __m128i {
        let mut bytes = [0; 16];
        bytes[..K.min(16)].copy_from_slice(&items[..K.min(16)]);
        let word = u128::from_le_bytes(bytes);
        detected!(_mm_set_epi64x((word >> 64) as i64, word as i64))
    }

    /// One vector compared with its shifts, as in HPCombi, and then multiply-adds. For k up to 16.
    #[inline(always)]
    pub fn rank_by_shifts<const N: usize, const K: usize>(self, items: &[u8; K]) -> u128 {
        let values = self.load(items);
        let [bytes, words, fours, eights] =
            const { [weights(N, K, 1), weights(N, K, 2), weights(N, K, 4), weights(N, K, 8)] };
        let mut digits = detected!(_mm_sub_epi8(
            values,
            _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
        ));
        let mut earlier = values;

        // The last digit of a whole permutation is 0, and has no weight here.
        let free = if N == K { K - 1 } else { K };
        unroll!(shift < K => {
            if shift + 1 < free {
                earlier = detected!(_mm_slli_si128::<1>(earlier));
                digits = detected!(_mm_sub_epi8(digits, _mm_cmpgt_epi8(earlier, values)));
            }
        });
        let bytes: [u8; 16] = std::array::from_fn(|i| if i < free { bytes[i] as u8 } else { 0 });
        let words: [u16; 8] = std::array::from_fn(|i| words[i] as u16);
        let folded = detected!(_mm_madd_epi16(
            _mm_maddubs_epi16(digits, transmute::<[u8; 16], __m128i>(bytes)),
            transmute::<[u16; 8], __m128i>(words)
        ));
        let [front, back] = detected!(transmute::<__m128i, [u64; 2]>(folded));
        let eight = |pair: u64, weight: u64| (pair & 0xFFFF_FFFF) * weight + (pair >> 32);

        if K <= 8 {
            eight(front, fours[0])
        } else {
            eight(front, fours[0]) * eights[0] + eight(back, fours[2])
        }
        .into()
    }

    /// One string instruction, as in HPCombi. For N up to 16.
    #[inline(always)]
    pub fn has_every_value<const N: usize>(self, items: &[u8; N]) -> bool {
        // The instruction stops at a zero, so all values go up by one.
        let (wanted, ones) = const {
            let mut wanted = [0u8; 16];
            let mut ones = [0u8; 16];
            let mut i = 0;
            while i < N && i < 16 {
                wanted[i] = i as u8 + 1;
                ones[i] = 1;
                i += 1;
            }
            (wanted, ones)
        };
        let raised = detected!(_mm_add_epi8(self.load(items), self.load(&ones)));
        detected!(_mm_cmpistrc::<_SIDD_MASKED_NEGATIVE_POLARITY>(raised, self.load(&wanted))) == 0
    }

    /// A bit for each item that is below 32, eight items at a time.
    #[inline(always)]
    pub fn bits_of<const K: usize>(self, items: &[u8; K]) -> u32 {
        let mut seen = detected!(_mm256_setzero_si256());
        for part in items.chunks(8) {
            let mut bytes = [0xFF; 8];
            bytes[..part.len()].copy_from_slice(part);
            let values =
                detected!(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(bytes))));
            seen =
                detected!(_mm256_or_si256(seen, _mm256_sllv_epi32(_mm256_set1_epi32(1), values)));
        }
        detected!(transmute::<__m256i, [u32; 8]>(seen)).into_iter().fold(0, |all, bits| all | bits)
    }

    /// `pdep` and a count of trailing zeros pick the d-th unused value.
    #[inline(always)]
    pub fn unrank_by_deposit<const N: usize, const K: usize>(self, rank: u128) -> [u8; K] {
        let mut items = split::<N, K>(rank);
        let mut unused = u32::MAX;
        for item in &mut items {
            let bit = detected!(_pdep_u32(1u32.wrapping_shl((*item).into()), unused));
            *item = bit.trailing_zeros() as u8;
            unused ^= bit;
        }
        items
    }

    #[inline(always)]
    pub fn extract(self, bits: u64, mask: u64) -> u64 {
        detected!(_pext_u64(bits, mask))
    }

    /// N less the number of cycles, as in HPCombi. For N up to 16.
    #[inline(always)]
    pub fn is_odd<const N: usize>(self, perm: &[u8; N]) -> bool {
        let own = detected!(_mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
        let mut power = self.load(perm);
        let mut labels = detected!(_mm_min_epu8(own, power));
        for _ in 1..N.next_power_of_two().ilog2() {
            power = detected!(_mm_shuffle_epi8(power, power));
            labels = detected!(_mm_min_epu8(labels, _mm_shuffle_epi8(labels, power)));
        }
        (detected!(_mm_movemask_epi8(_mm_cmpeq_epi8(labels, own))).count_ones() as usize + N) % 2
            == 1
    }

    /// The first eleven of twelve flips, as in vcube: reversed, and gathered by their high bits.
    #[inline(always)]
    pub fn rank_flips(self, flips: &[u8; 12]) -> u64 {
        let order = detected!(_mm_setr_epi8(10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, -1, -1, -1, -1, -1));
        detected!(_mm_movemask_epi8(_mm_slli_epi16::<7>(_mm_shuffle_epi8(self.load(flips), order))))
            as u64
    }
}
