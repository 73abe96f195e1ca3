//! Lex ranks of k of a constant n. Indices are masked rather than tested, which costs the same as no check.
#![allow(unused_assignments, reason = "the last round of an unrolled loop")]

const TWENTY_FACTORIAL: u128 = 2_432_902_008_176_640_000;

/// Horner's rule in 64 bits, in two parts if the rank is wider.
#[inline(always)]
pub(super) fn combine<const N: usize, const K: usize>(mut digit: impl FnMut(usize) -> u64) -> u128 {
    let mut parts = [0u64; 2];
    unroll!(i < K => {
        // The last digit of a whole permutation is 0.
        if i + 1 < N {
            let part = &mut parts[usize::from(i + 20 >= K)];
            *part = *part * (N - i) as u64 + digit(i);
        }
    });
    u128::from(parts[0]) * TWENTY_FACTORIAL + u128::from(parts[1])
}

/// Division by constants, in 32 bits once the rest fits them.
#[inline(always)]
pub(super) fn split<const N: usize, const K: usize>(rank: u128) -> [u8; K] {
    let mut parts = if K > 20 {
        [(rank / TWENTY_FACTORIAL) as u64, (rank % TWENTY_FACTORIAL) as u64]
    } else {
        [0, rank as u64]
    };

    let mut digits = [0; K];
    unroll!(step < K => {
        let i = K - 1 - step;
        let part = &mut parts[usize::from(i + 20 >= K)];
        let radix = (N - i) as u64;
        let first = if i + 20 >= K { K.saturating_sub(20) } else { 0 };
        let narrow = (first..=i).fold(1u128, |bound, j| bound * (N - j) as u128) <= u32::MAX.into();
        let rest = if i == first { 0 } else if narrow { u64::from(*part as u32 / radix as u32) } else { *part / radix };
        digits[i] = (*part - rest * radix) as u8;
        *part = rest;
    });
    digits
}

/// Sixteen 4-bit counters in a word, as in the vcube solver. For n up to 16.
#[inline(always)]
pub fn rank_by_counters<const N: usize, const K: usize>(items: &[u8; K]) -> u128 {
    let mut counters = 0xFEDC_BA98_7654_3210u64;
    combine::<N, K>(
        #[inline(always)]
        |i| {
            let shift = u32::from(items[i]) * 4;
            let digit = counters.wrapping_shr(shift) & 15;
            counters = counters.wrapping_sub(0x1111_1111_1111_1110u64.wrapping_shl(shift));
            digit
        },
    )
}

/// The same with a weight for each digit, in place of the chain of Horner's rule.
#[inline(always)]
pub fn rank_by_weighted_counters<const N: usize, const K: usize>(items: &[u8; K]) -> u128 {
    let mut digits = items.map(u32::from);
    let mut counters = 0xFEDC_BA98_7654_3210u64;
    for digit in &mut digits {
        let shift = *digit * 4;
        *digit = counters.wrapping_shr(shift) as u32 & 15;
        counters = counters.wrapping_sub(0x1111_1111_1111_1110u64.wrapping_shl(shift));
    }

    let mut rank = 0u64;
    let mut weight = 1u64;
    unroll!(step < K => {
        let i = K - 1 - step;
        rank += if i + 1 < N { u64::from(digits[i]) * weight } else { 0 };
        weight = weight.wrapping_mul((N - i) as u64);
    });
    rank.into()
}

#[inline(always)]
pub fn unrank_by_counters<const N: usize, const K: usize>(rank: u128) -> [u8; K] {
    let mut items = split::<N, K>(rank);
    let mut free = 0xFEDC_BA98_7654_3210u64;
    unroll!(i < K => {
        let shift = u32::from(items[i]) * 4;
        items[i] = free.wrapping_shr(shift) as u8 & 15;
        free ^= (free ^ (free >> 4)) & u64::MAX.wrapping_shl(shift);
    });
    items
}

#[inline(always)]
fn rank_by_mask<const N: usize, const K: usize>(
    items: &[u8; K],
    ones: impl Fn(u32) -> u32,
) -> u128 {
    let mut seen = 0;
    combine::<N, K>(
        #[inline(always)]
        |i| {
            let bit = 1u32.wrapping_shl(items[i].into());
            let smaller = if i == 0 { 0 } else { ones(seen & (bit - 1)) };
            seen |= bit;
            u64::from(items[i]) - u64::from(smaller)
        },
    )
}

#[inline(always)]
pub fn rank_by_count_ones<const N: usize, const K: usize>(items: &[u8; K]) -> u128 {
    rank_by_mask::<N, K>(items, u32::count_ones)
}

#[inline(always)]
pub fn rank_by_pairs<const N: usize, const K: usize>(items: &[u8; K]) -> u128 {
    combine::<N, K>(
        #[inline(always)]
        |i| {
            let mut digit = items[i];
            unroll!(j < K => { digit -= u8::from(j < i && items[j] < items[i]) });
            digit.into()
        },
    )
}

#[inline(always)]
pub fn unrank_by_pairs<const N: usize, const K: usize>(rank: u128) -> [u8; K] {
    let mut items = split::<N, K>(rank);
    unroll!(step < K => {
        let i = K - 1 - step;
        let digit = items[i];
        items[i + 1..].iter_mut().for_each(|item| *item += u8::from(*item >= digit));
    });
    items
}

/// Korf and Schultze's tables with m = n, for n up to 16.
pub struct KorfSchultze {
    popcount: Box<[u8; 1 << 16]>,
    zero_position: Box<[[u8; 16]; 1 << 16]>,
}

impl KorfSchultze {
    pub fn new() -> Self {
        let zeros = |mask: usize| {
            std::array::from_fn(|p| (0..16).filter(|bit| mask >> bit & 1 == 0).nth(p).unwrap_or(16))
        };
        Self {
            popcount: (0..1u32 << 16)
                .map(|mask| mask.count_ones() as u8)
                .collect::<Box<_>>()
                .try_into()
                .unwrap(),
            zero_position: (0..1 << 16).map(zeros).collect::<Box<_>>().try_into().unwrap(),
        }
    }

    #[inline(always)]
    pub fn rank<const N: usize, const K: usize>(&self, items: &[u8; K]) -> u128 {
        let popcount = &*self.popcount;
        rank_by_mask::<N, K>(items, |mask| popcount[mask as usize & 0xFFFF].into())
    }

    #[inline(always)]
    pub fn unrank<const N: usize, const K: usize>(&self, rank: u128) -> [u8; K] {
        let mut items = split::<N, K>(rank);
        let mut seen = 0u16;
        unroll!(i < K => {
            if i > 0 {
                items[i] = self.zero_position[usize::from(seen)][usize::from(items[i] & 15)];
            }
            seen |= 1u16.wrapping_shl(items[i].into());
        });
        items
    }
}

/// Myrvold and Ruskey's swaps, which give another order than lex. The items fill from the front.
#[inline(always)]
pub fn unrank_myrvold_ruskey<const N: usize, const K: usize>(rank: u128) -> [u8; K] {
    let mut items = split::<N, K>(rank);
    let mut free: [u8; 32] = std::array::from_fn(|value| value as u8);
    unroll!(i < K => {
        let chosen = usize::from(items[i] & 31);
        items[i] = free[chosen];
        free[chosen] = free[N - 1 - i];
    });
    items
}

#[inline(always)]
pub fn rank_myrvold_ruskey<const N: usize, const K: usize>(items: &[u8; K]) -> u128 {
    let mut free: [u8; 32] = std::array::from_fn(|value| value as u8);
    let mut place = free;
    combine::<N, K>(
        #[inline(always)]
        |i| {
            let digit = place[usize::from(items[i] & 31)];
            let last = free[N - 1 - i];
            free[usize::from(digit & 31)] = last;
            place[usize::from(last & 31)] = digit;
            digit.into()
        },
    )
}

/// The sum of the digits of a rank, which the compiler shares with an unrank beside it.
#[inline(always)]
pub fn digit_total<const N: usize>(rank: u64) -> u8 {
    split::<N, N>(rank.into()).iter().sum()
}
