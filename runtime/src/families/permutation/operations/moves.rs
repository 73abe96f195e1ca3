//! Changing an array of bytes in registers.

use crate::arch;
use crate::base::error::{Cause, fail};
use crate::base::item::{Item, leading, via_bytes};
use crate::families::permutation::lex::incremental::require_position;
use core::ops::{Bound, Range, RangeBounds};

const MAX_LEN: usize = 32;
const ONES: u64 = u64::MAX / 255;

/// Word w of an array that has this pattern with its middle at `position`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn window(pattern: &'static [u8; 2 * MAX_LEN], position: usize, word: usize) -> u64 {
    u64::from_le_bytes(
        *pattern[MAX_LEN - position + 8 * word..]
            .first_chunk()
            .expect("a position up to the length"),
    )
}

/// 1 at the position.
const AT: &[u8; 2 * MAX_LEN] = &{
    let mut pattern = [0; 2 * MAX_LEN];
    pattern[MAX_LEN] = 1;
    pattern
};

/// All ones before the position.
const BEFORE: &[u8; 2 * MAX_LEN] =
    [[u8::MAX; MAX_LEN], [0; MAX_LEN]].as_flattened().first_chunk().expect("two halves");

/// The items, each word XORed with what `change` gives for it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn changed<const K: usize>(items: &[u8; K], change: impl Fn(usize) -> u64) -> [u8; K] {
    let mut words = [[0; 8]; MAX_LEN / 8];
    let mut at = 0;
    let mut result = *items;

    // In the pieces that the kernels load, so that none straddles two stores.
    macro_rules! pieces {
        ($($word:ident)*) => {$(
            if let Some(piece) = result[at..].first_chunk_mut() {
                let change = u64::from_le_bytes(words[at / 8]) >> (at % 8 * 8);
                *piece = ($word::from_le_bytes(*piece) ^ change as $word).to_le_bytes();
                at += size_of::<$word>();
            }
        )*};
    }

    words
        .iter_mut()
        .enumerate()
        .take(K.div_ceil(8))
        .for_each(|(index, word)| *word = change(index).to_le_bytes());
    pieces!(u64 u64 u64 u64 u32 u16 u8);
    debug_assert!(at == K);
    result
}

const fn require_short(len: usize) {
    assert!(len <= MAX_LEN, "`moves` takes arrays of up to 32 bytes; change a longer one in place");
}

/// The items with those at positions `a` and `b` swapped.
///
/// # Panics
/// If a position is out of range.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use = "this returns the new array"]
#[track_caller]
pub fn swap<const K: usize>(items: &[u8; K], a: usize, b: usize) -> [u8; K] {
    const { require_short(K) };
    swapped(items, a, b)
}

/// The items with `value` at `position`.
///
/// # Panics
/// If the position is out of range.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use = "this returns the new array"]
#[track_caller]
pub fn set<const K: usize>(items: &[u8; K], position: usize, value: u8) -> [u8; K] {
    const { require_short(K) };
    with_value(items, position, value)
}

/// The items with those in a range of positions reversed.
///
/// # Panics
/// If the range is backwards or goes past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use = "this returns the new array"]
#[track_caller]
pub fn reverse<const K: usize>(items: &[u8; K], positions: impl RangeBounds<usize>) -> [u8; K] {
    const { require_short(K) };
    reversed(items, positions)
}

/// The array whose item i is `items[from[i]]`. `from` need not be a permutation.
///
/// # Panics
/// If a value of `from` is not a position.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use = "this returns the new array"]
#[track_caller]
pub fn permute<const K: usize>(items: &[u8; K], from: &[u8; K]) -> [u8; K] {
    const { require_short(K) };
    if from.iter().fold(false, |is_out, &position| is_out | (position >= K as u8)) {
        require_position(from.iter().fold(0, |most, &position| most.max(position.into())), K);
    }
    gathered(items, from)
}

// The same for any items and any length.

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(crate) fn swapped<T: Item, const K: usize>(items: &[T; K], a: usize, b: usize) -> [T; K] {
    require_position(a, K);
    require_position(b, K);
    let difference = (items[a].index() ^ items[b].index()) as u64;
    in_registers(
        items,
        #[inline(always)]
        |bytes| changed(&bytes, |word| difference * (window(AT, a, word) ^ window(AT, b, word))),
        |items| items.swap(a, b),
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(crate) fn with_value<T: Item, const K: usize>(
    items: &[T; K],
    position: usize,
    value: T,
) -> [T; K] {
    require_position(position, K);
    let difference = (items[position].index() ^ value.index()) as u64;
    in_registers(
        items,
        #[inline(always)]
        |bytes| changed(&bytes, |word| difference * window(AT, position, word)),
        |items| items[position] = value,
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(crate) fn reversed<T: Item, const K: usize>(
    items: &[T; K],
    positions: impl RangeBounds<usize>,
) -> [T; K] {
    let Range { start, end } = resolve(&positions, K);
    let sources = |word: usize| {
        let own = 0x0706_0504_0302_0100 + 8 * word as u64 * ONES;
        // The spare 64 keeps a byte outside the range from borrowing.
        let mirrored = ((start + end + 63) as u64 * ONES - own) & (31 * ONES);
        own ^ (own ^ mirrored) & (window(BEFORE, start, word) ^ window(BEFORE, end, word))
    };

    in_registers(
        items,
        #[inline(always)]
        |bytes| gathered(&bytes, &changed(&[0; K], sources)),
        |items| items[start..end].reverse(),
    )
}

/// For positions that are in range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn gathered<T: Item, const K: usize>(items: &[T; K], from: &[T; K]) -> [T; K] {
    #[inline]
    fn one_by_one<T: Item, const K: usize>(items: [T; K], from: [T; K]) -> [T; K] {
        from.map(|position| items[position.index()])
    }

    via_bytes(
        items,
        #[inline(always)]
        |items| {
            let from = leading(T::as_bytes(from).expect("bytes, as the items are"));
            arch::gather(&items, &from, || one_by_one(items, from))
        },
        || one_by_one(*items, *from),
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn in_registers<T: Item, const K: usize>(
    items: &[T; K],
    in_words: impl FnOnce([u8; K]) -> [u8; K],
    in_place: impl FnOnce(&mut [T; K]),
) -> [T; K] {
    let otherwise = || {
        let mut items = *items;
        in_place(&mut items);
        items
    };
    if const { K <= MAX_LEN } { via_bytes(items, in_words, otherwise) } else { otherwise() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn resolve(positions: &impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let start = match positions.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };

    let end = match positions.end_bound() {
        Bound::Included(end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };

    if start > end || end > len {
        fail(Cause::BadPositions { start, end, len });
    }
    start..end
}

/// The moves of a `#[permutation]` type, which keep it valid.
///
/// They are in scope beside the type's declaration; elsewhere, import this trait. A method of your own
/// with one of these names takes their place.
pub trait Moves: Sized {
    /// This permutation with the items at positions `a` and `b` swapped.
    ///
    /// # Panics
    /// If a position is out of range.
    #[must_use = "this returns the new permutation"]
    #[track_caller]
    fn swap(&self, a: usize, b: usize) -> Self;

    /// This permutation with the items in a range of positions reversed.
    ///
    /// # Panics
    /// If the range is backwards or goes past the end.
    #[must_use = "this returns the new permutation"]
    #[track_caller]
    fn reverse(&self, positions: impl RangeBounds<usize>) -> Self;
}
