//! Unranking and listing by multiplying rows of the tables in `perm::shuffles`.

use super::lanes::{Lane, Lanes, Shuffler, V128, leading};
use crate::int::RankInt;
use crate::perm::shuffles::{Blocks, Shuffles, blocks_rename, groups_rename, row_width};
use crate::radix::Scale;
use core::ops::{ControlFlow, Range};

#[inline(always)]
pub(crate) fn has_shuffle() -> bool {
    Shuffler::detect().is_some()
}

/// The first K items of the permutation with this rank. `scale` is that of the shuffles' total.
#[inline(always)]
pub(crate) fn compose<const K: usize>(shuffles: Shuffles, scale: Scale, rank: u64) -> Option<[u8; K]> {
    let [low, high] = product(Shuffler::detect()?, shuffles, scale, rank);
    Some(leading(low, high))
}

/// Unranks into objects of K bytes laid end to end, and returns how many it did. It stops before a
/// rank that is out of range, and leaves the last few, since each store is a whole lane.
#[inline(always)]
pub(crate) fn compose_many<R: RankInt, const K: usize>(shuffles: Shuffles, scale: Scale, ranks: &[R], objects: &mut [u8]) -> usize {
    let width = row_width(shuffles.n);
    let (Some(shuffler), Some(room), ..=16, 1..) = (Shuffler::detect(), objects.len().checked_sub(width), width, K) else {
        return 0;
    };
    let ranks = &ranks[..ranks.len().min(room / K + 1)];
    for (index, rank) in ranks.iter().enumerate() {
        if rank.to_word() >= shuffles.total().into() {
            return index;
        }
        let items = product(shuffler, shuffles, scale, rank.to_word() as u64)[0].to_bytes();
        // SAFETY: `index` is at most `room / K`, so `index * K + width` is at most `objects.len()`.
        let object = unsafe { objects.get_unchecked_mut(index * K..index * K + width) };
        object.copy_from_slice(&items[..width]);
    }
    ranks.len()
}

/// Lends `f` each permutation of up to 16 items in `ranks`.
#[inline(always)]
pub(crate) fn list<B>(
    shuffles: Shuffles,
    scale: Scale,
    blocks: Blocks,
    ranks: Range<u64>,
    mut f: impl FnMut(&[u8; 16]) -> ControlFlow<B>,
) -> Option<ControlFlow<B>> {
    let shuffler = Shuffler::detect()?;
    let (width, len) = (row_width(shuffles.n), blocks.len as u64);
    let mut skipped = ranks.start % len;
    let mut start = ranks.start - skipped;
    while start < ranks.end {
        let first = product(shuffler, shuffles, scale, start)[0];
        let phase = start % (blocks.rows.len() / width) as u64;
        let rows = (phase + skipped) as usize * width..(phase + len.min(ranks.end - start)) as usize * width;
        for row in blocks.rows[rows].chunks_exact(width) {
            let row = load(row)[0];
            let items = if blocks_rename(shuffles.order) { shuffler.shuffle(row, first) } else { shuffler.shuffle(first, row) };
            if let stop @ ControlFlow::Break(_) = f(&items.to_bytes()) {
                return Some(stop);
            }
        }
        (start, skipped) = (start + len, 0);
    }
    Some(ControlFlow::Continue(()))
}

/// The second lane is for more than 16 items.
#[inline(always)]
pub(super) fn product(shuffler: Shuffler, shuffles: Shuffles, scale: Scale, rank: u64) -> [V128; 2] {
    let width = row_width(shuffles.n);
    let mut picks = shuffles.picks(scale, rank);
    let mut product = [V128::splat(0); 2];
    for group in 0..shuffles.groups.len() {
        let row = load(&shuffles.rows[shuffles.pick(&mut picks, group) * width..][..width]);
        let (outer, inner) = if groups_rename(shuffles.order) { (row, product) } else { (product, row) };
        product = match (group, width) {
            (0, _) => row,
            (_, ..=16) => [shuffler.shuffle(outer[0], inner[0]), inner[1]],
            _ => [shuffle_wide(shuffler, outer, inner[0]), shuffle_wide(shuffler, outer, inner[1])],
        };
    }
    product
}

#[inline(always)]
fn shuffle_wide(shuffler: Shuffler, table: [V128; 2], indices: V128) -> V128 {
    let low = shuffler.shuffle(table[0], shuffler.index_or_zero(indices.add(V128::splat(0x70))));
    low.or(shuffler.shuffle(table[1], indices.sub(V128::splat(16))))
}

/// A row of 8, 16 or 32 bytes.
#[inline(always)]
fn load(row: &[u8]) -> [V128; 2] {
    match row.as_chunks().0 {
        [] => [V128::from_words([super::lanes::word(row), 0]); 2],
        [only] => [V128::from_bytes(*only); 2],
        [low, high, ..] => [V128::from_bytes(*low), V128::from_bytes(*high)],
    }
}
