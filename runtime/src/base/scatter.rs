//! Samples that are the same on every run. Digests of classes depend on them, so they must never change.

use super::int::RankInt;

const STEPS: usize = 1 << 12;

/// A number within the `index`-th of `parts` equal parts of `0..len`, and a different one for each part if
/// `len` has that many. It keeps clear of round numbers, whose objects are all alike.
pub(crate) fn scattered<N: RankInt>(index: usize, parts: usize, len: &N) -> N {
    let (start, end) = (len.fraction(index, parts), len.fraction(index + 1, parts));
    let step = (index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - STEPS.ilog2());
    start.plus(&end.minus(&start).fraction(step as usize, STEPS))
}
