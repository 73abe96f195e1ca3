//! Samples that are the same on every run.

use permrank_runtime::RankInt;

const STEPS: usize = 1 << 12;

/// A number within the `index`-th of `parts` equal parts of `0..len`, and a different one for each part if
/// `len` has that many. It keeps clear of round numbers, whose objects are all alike.
///
/// Digests of classes depend on it, so it must never change.
pub(crate) fn scattered<N: RankInt>(index: usize, parts: usize, len: &N) -> N {
    let start = len.fraction(index, parts);
    let end = len.fraction(index + 1, parts);
    let step = (index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - STEPS.ilog2());
    start.plus(&end.minus(&start).fraction(step as usize, STEPS))
}

/// The last step of SplitMix64: a bijection in which each bit depends on all.
#[inline(always)]
pub(crate) fn mixed(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ word >> 31
}

/// Hashes words in their order.
pub(crate) fn fingerprint(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(1, |print, word| mixed(print ^ word))
}

/// Condenses any number of bytes to a few words, for `fingerprint`.
#[cfg(feature = "store")]
#[inline]
pub(crate) fn words_of(bytes: &[u8]) -> impl Iterator<Item = u64> {
    // Each lane waits only for itself.
    let (blocks, rest) = bytes.as_chunks::<64>();
    let mut lanes = [1; 8];
    for block in blocks {
        for (lane, &word) in lanes.iter_mut().zip(block.as_chunks().0) {
            *lane = mixed(*lane ^ u64::from_le_bytes(word));
        }
    }
    lanes.into_iter().chain(rest.iter().map(|&byte| byte.into()))
}

/// The `index`-th of a series of numbers below `len`, which is not 0. All their digits vary, where
/// `scattered` leaves the low ones of a large number alike.
pub(crate) fn drawn<N: RankInt>(index: usize, len: &N) -> N {
    let mut state = mixed(index as u64 + 1);
    let bits = len.minus(&1.into()).bit_len();
    loop {
        let limb = |start: u64| {
            state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
            (mixed(state) >> (64 - (bits - start).min(32))) as u32
        };
        let number = N::from_limbs((0..bits).step_by(32).map(limb));
        if number < *len {
            return number;
        }
    }
}
