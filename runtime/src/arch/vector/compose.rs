//! Unranking and listing by multiplying rows of the tables in `arch::rows`.

use super::lanes::{Lane, Lanes, Shuffler, V128, in_order, leading, word};
use crate::arch::rows::{BlockRows, Picks, Shuffles, level_start, row_width};
use crate::base::int::RankInt;
use crate::base::item::Item;
use crate::base::radix::Fraction;
use core::ops::{ControlFlow, Range};

/// Whether `compose` is fast on the CPUs that this build is likely to meet.
pub(crate) const SHUFFLES_ARE_FAST: bool =
    cfg!(any(not(target_env = "sgx"), target_feature = "ssse3"));

/// The first K items of the permutation that `fraction` picks.
/// `otherwise` serves a CPU without a shuffle.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn compose<const K: usize>(
    shuffles: Shuffles,
    fraction: Fraction,
    otherwise: impl FnOnce() -> [u8; K],
) -> [u8; K] {
    leading(match Shuffler::detect() {
        Some(shuffler) => product(shuffler, shuffles, fraction),
        None => spread(&otherwise()),
    })
}

/// The first permutation of a block of `BlockRows`, if the CPU has a shuffle.
#[derive(Clone, Copy)]
pub(crate) struct BlockStart(Option<Shuffler>, V128);

impl Default for BlockStart {
    #[inline(always)]
    fn default() -> Self {
        Self(None, V128::splat(0))
    }
}

impl BlockStart {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn at(shuffles: Shuffles, fraction: Fraction) -> Self {
        let Some(shuffler) = Shuffler::detect() else { return Self::default() };
        Self(Some(shuffler), product(shuffler, shuffles, fraction)[0])
    }

    /// The first K items of the block's permutation for `row`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compose<const K: usize>(
        self,
        blocks: BlockRows,
        row: &[u8],
        otherwise: impl FnOnce() -> [u8; K],
    ) -> [u8; K] {
        leading(match self.0 {
            Some(shuffler) => [in_block(shuffler, blocks, self.1, row); 2],
            None => {
                core::hint::cold_path();
                spread(&otherwise())
            }
        })
    }
}

/// The rare path ends in registers too, or the usual one would join it in memory.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn spread(items: &[u8]) -> [V128; 2] {
    let (low, high) = items.split_at(items.len().min(16));
    [in_order(low), in_order(high)]
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn in_block(shuffler: Shuffler, blocks: BlockRows, first: V128, row: &[u8]) -> V128 {
    let row = load(row)[0];
    if blocks.renames { shuffler.shuffle(row, first) } else { shuffler.shuffle(first, row) }
}

/// Unranks into objects of K bytes laid end to end, and returns how many it did. It stops before a
/// rank that is out of range, and leaves the last few, since each store is a whole lane.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn compose_many<R: RankInt, const K: usize>(
    shuffles: Shuffles,
    fraction_of: impl Fn(u64) -> Fraction,
    ranks: &[R],
    objects: &mut [u8],
) -> usize {
    let width = row_width(shuffles.n);
    let (Some(shuffler), Some(room), ..=16, 1..) =
        (Shuffler::detect(), objects.len().checked_sub(width), width, K)
    else {
        return 0;
    };

    let ranks = &ranks[..ranks.len().min(room / K + 1)];
    for (index, rank) in ranks.iter().enumerate() {
        if rank.to_word() >= shuffles.total().into() {
            return index;
        }
        let fraction = fraction_of(rank.to_word() as u64);
        let items = product(shuffler, shuffles, fraction)[0].to_bytes();
        // SAFETY: `index` is at most `room / K`, so `index * K + width` is at most `objects.len()`.
        let object = unsafe { objects.get_unchecked_mut(index * K..index * K + width) };
        object.copy_from_slice(&items[..width]);
    }
    ranks.len()
}

/// Lends `f` each permutation of up to 16 items in `ranks`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list<B>(
    shuffles: Shuffles,
    fraction_of: impl Fn(u64) -> Fraction,
    blocks: BlockRows,
    ranks: Range<u64>,
    f: impl FnMut(&[u8; 16]) -> ControlFlow<B>,
) -> Option<ControlFlow<B>> {
    Some(list_with(Shuffler::detect()?, shuffles, fraction_of, blocks, ranks, f))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn list_with<B>(
    shuffler: Shuffler,
    shuffles: Shuffles,
    fraction_of: impl Fn(u64) -> Fraction,
    blocks: BlockRows,
    ranks: Range<u64>,
    mut f: impl FnMut(&[u8; 16]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let width = row_width(shuffles.n);
    let len = blocks.len as u64;
    let mut skipped = ranks.start % len;
    let mut start = ranks.start - skipped;
    while start < ranks.end {
        let first = product(shuffler, shuffles, fraction_of(start))[0];
        let phase = start % (blocks.rows.len() / width) as u64;
        let rows = (phase + skipped) as usize * width
            ..(phase + len.min(ranks.end - start)) as usize * width;
        // Fours spare a short `f` most of the loop's own cost.
        let fours = blocks.rows[rows].chunks_exact(4 * width);
        let mut lend = |row: &[u8]| f(&in_block(shuffler, blocks, first, row).to_bytes());
        for four in fours.clone() {
            (0..4).try_for_each(|i| lend(&four[i * width..][..width]))?;
        }
        fours.remainder().chunks_exact(width).try_for_each(lend)?;
        start += len;
        skipped = 0;
    }
    ControlFlow::Continue(())
}

/// The digits of up to 16 items. At each level the last item picks a digit from the first row, and
/// that digit's row renames the items. A load takes in some of the next rows, which only the items
/// that are already done can index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn sift<T: Item, const N: usize>(table: &[u8], perm: &[T; N]) -> Option<[u32; N]> {
    let shuffler = Shuffler::detect()?;
    let mut items = in_order(&perm[..N.min(16)]);
    let mut digits = [0; N];
    for k in (2..N.min(16) + 1).rev() {
        let digit = table[level_start(k) + usize::from(items.to_bytes()[k - 1])];
        let undo = &table[level_start(k) + (usize::from(digit) + 1) * k..][..16];
        items = shuffler.shuffle(load(undo)[0], items);
        digits[N - k] = digit.into();
    }
    Some(digits)
}

/// The second lane is for more than 16 items.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn product(shuffler: Shuffler, shuffles: Shuffles, fraction: Fraction) -> [V128; 2] {
    let width = row_width(shuffles.n);
    let rows_after =
        |rows: usize, &radix: &u32| rows.checked_sub(radix as usize).filter(|_| radix > 0);
    assert!(
        shuffles.groups.iter().try_fold(shuffles.rows.len() / width, rows_after).is_some(),
        "rows are missing"
    );

    let mut picks = Picks::new(fraction);
    let mut product = [V128::splat(0); 2];
    for group in 0..shuffles.groups.len() {
        let start = shuffles.pick(&mut picks, group) * width;
        // SAFETY: `pick`, called for each group in turn, gives a row of that group whatever the
        // rank, and the rows of all groups were found to be there.
        let row = load(unsafe { shuffles.rows.get_unchecked(start..start + width) });
        let (outer, inner) = if shuffles.renames { (row, product) } else { (product, row) };
        product = match (group, width) {
            (0, _) => row,
            (_, ..=16) => [shuffler.shuffle(outer[0], inner[0]), inner[1]],
            _ => [shuffle_wide(shuffler, outer, inner[0]), shuffle_wide(shuffler, outer, inner[1])],
        };
    }
    product
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn shuffle_wide(shuffler: Shuffler, table: [V128; 2], indices: V128) -> V128 {
    let low = shuffler.shuffle(table[0], shuffler.index_or_zero(indices.add(V128::splat(0x70))));
    low.or(shuffler.shuffle(table[1], indices.sub(V128::splat(16))))
}

/// A row of 8, 16 or 32 bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn load(row: &[u8]) -> [V128; 2] {
    match row.as_chunks().0 {
        [] => [V128::from_words([word(row), 0]); 2],
        [only] => [V128::from_bytes(*only); 2],
        [low, high, ..] => [V128::from_bytes(*low), V128::from_bytes(*high)],
    }
}
