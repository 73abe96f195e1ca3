//! Numbers in as few bits as the largest needs. All ones means that there is none.
//!
//! Distances, verdicts and move tables are all kept so. A width divides 64, so no number straddles two words, and one
//! shift and one mask read any width without a branch.

use super::error::Cause;
use super::memory::{self, has_room_for, try_grow};
use alloc::vec::Vec;
use permrank_runtime::__solvers::{advise_huge_pages, prefetch};
use permrank_runtime::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Packed<B = Vec<u8>> {
    pub(crate) len: usize,
    /// In bits: 4, 8, 16, 32 or 64.
    pub(crate) width: usize,
    /// So many ones.
    pub(super) none: u64,
    /// Little-endian, so an even index has the low half of its byte.
    pub(crate) bytes: B,
}

/// In 4 bits, only where there was no number.
#[inline(always)]
pub(crate) fn write(bytes: &mut [u8], width: usize, index: usize, value: u64) {
    match width {
        4 => bytes[index / 2] ^= (value as u8 ^ 15) << (index % 2 * 4),
        8 => bytes[index] = value as u8,
        16 => bytes.as_chunks_mut().0[index] = (value as u16).to_le_bytes(),
        32 => bytes.as_chunks_mut().0[index] = (value as u32).to_le_bytes(),
        _ => bytes.as_chunks_mut().0[index] = value.to_le_bytes(),
    }
}

/// Does what `write` does for each index that has a bit in `chosen`, which is word number `word` of a set of bits. None of
/// them may have a number yet.
#[inline(always)]
pub(crate) fn write_chosen(
    bytes: &mut [u8],
    width: usize,
    word: usize,
    mut chosen: usize,
    value: u64,
) {
    const WORD: usize = usize::BITS as usize;

    // In the narrow widths, each 32 bits of the table take their share of `chosen`, so that all go in a vector or two.
    #[inline(always)]
    fn change_each(entries: &mut [u8], change: impl Fn(usize) -> u32) {
        for (index, four) in entries.as_chunks_mut().0.iter_mut().enumerate() {
            *four = (u32::from_le_bytes(*four) ^ change(index)).to_le_bytes();
        }
    }
    let bits_from = |first: usize| (chosen >> (first / 32 * 32)) as u32 >> (first % 32);

    if width == 4
        && let Some(entries) = bytes.as_chunks_mut::<{ WORD / 2 }>().0.get_mut(word)
    {
        change_each(entries, |index| {
            let eight = bits_from(8 * index) & 0xFF;
            let fours = (eight | eight << 12) & 0x000F_000F;
            let twos = (fours | fours << 6) & 0x0303_0303;
            ((twos | twos << 3) & 0x1111_1111) * (value as u32 ^ 0xF)
        });
    } else if width == 8
        && let Some(entries) = bytes.as_chunks_mut::<WORD>().0.get_mut(word)
    {
        change_each(entries, |index| {
            let ones = ((bits_from(4 * index) & 0xF) * 0x0020_4081) & 0x0101_0101;
            ones * (value as u32 ^ 0xFF)
        });
    } else {
        while chosen != 0 {
            write(bytes, width, word * WORD + chosen.trailing_zeros() as usize, value);
            chosen &= chosen - 1;
        }
    }
}

/// Does what `write` does in a width of at least 8, and says whether there was no number before.
#[inline(always)]
pub(crate) fn replace(bytes: &mut [u8], width: usize, index: usize, value: u64) -> bool {
    #[inline(always)]
    fn replace_in<const BYTES: usize>(bytes: &mut [u8], index: usize, value: u64) -> bool {
        let entry = &mut bytes.as_chunks_mut::<BYTES>().0[index];
        let was_empty = *entry == [u8::MAX; BYTES];
        entry.copy_from_slice(&value.to_le_bytes()[..BYTES]);
        was_empty
    }
    if width == 8 {
        replace_in::<1>(bytes, index, value)
    } else if width < 32 {
        replace_in::<2>(bytes, index, value)
    } else if width < 64 {
        replace_in::<4>(bytes, index, value)
    } else {
        replace_in::<8>(bytes, index, value)
    }
}

/// `write` for each index in turn, in a width of at least 16.
#[inline]
pub(crate) fn write_all(bytes: &mut [u8], width: usize, values: &[usize]) {
    #[inline]
    fn narrowed<const BYTES: usize>(bytes: &mut [u8], values: &[usize]) {
        for (entry, &value) in bytes.as_chunks_mut::<BYTES>().0.iter_mut().zip(values) {
            entry.copy_from_slice(&(value as u64).to_le_bytes()[..BYTES]);
        }
    }
    match width {
        16 => narrowed::<2>(bytes, values),
        32 => narrowed::<4>(bytes, values),
        _ => narrowed::<8>(bytes, values),
    }
}

/// The least width from `narrowest` on that holds `value`.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn width_for(value: u64, narrowest: usize) -> usize {
    let holds = |&width: &usize| width >= narrowest && value < (1 << width) - 1;
    [4, 8, 16, 32].into_iter().find(holds).unwrap_or(64)
}

impl<B: AsRef<[u8]>> Packed<B> {
    pub(crate) fn new(len: usize, width: usize, bytes: B) -> Self {
        Self { len, width, none: u64::MAX >> (64 - width), bytes }
    }

    #[inline(always)]
    pub(crate) fn holds(&self, value: u64) -> bool {
        value < self.none
    }

    /// For an index below `len`.
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Option<u64> {
        debug_assert!(index < self.len);
        let bit = index as u64 * self.width as u64;
        let value = self.word((bit / 64) as usize) >> (bit % 64) & self.none;
        (value != self.none).then_some(value)
    }

    /// Does what `get` does, by a load of the number's own width. A wider load would stall if a neighbour has just been written.
    #[inline(always)]
    pub(crate) fn get_alone(&self, index: usize) -> Option<u64> {
        let Some(value) = self.load_alone(index) else { return self.get(index) };
        (value != self.none).then_some(value)
    }

    /// Gives the bits of an entry, if one load of 8, 16 or 32 bits takes just those.
    #[inline(always)]
    pub(crate) fn load_alone(&self, index: usize) -> Option<u64> {
        let bytes = self.bytes.as_ref();
        match self.width {
            8 => Some(bytes[index].into()),
            16 => Some(u16::from_le_bytes(bytes.as_chunks().0[index]).into()),
            32 => Some(u32::from_le_bytes(bytes.as_chunks().0[index]).into()),
            _ => None,
        }
    }

    /// Starts to bring the number with this index into the cache. Any index will do.
    #[inline(always)]
    pub(crate) fn prefetch(&self, index: usize) {
        let byte = (index as u64).wrapping_mul(self.width as u64) / 8;
        prefetch(self.bytes.as_ref().as_ptr().wrapping_add(byte as usize));
    }

    /// Gives the word with this index. The last one is filled up with zeros.
    #[inline(always)]
    pub(super) fn word(&self, index: usize) -> u64 {
        match self.bytes.as_ref().as_chunks().0.get(index) {
            Some(&word) => u64::from_le_bytes(word),
            None => self.last_word(),
        }
    }

    /// The bytes after the last whole word. A file's values are not padded, and a view reads them in place.
    #[cold]
    #[inline(never)]
    fn last_word(&self) -> u64 {
        let rest = self.bytes.as_ref().as_chunks::<8>().1;
        rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }

    /// Gives `f` each item with the next number from `first` on. It is compiled for each width of at least 16, so that the
    /// loop can take a vector at a time.
    #[inline(always)]
    pub(crate) fn zip_from<T>(
        &self,
        first: usize,
        items: &mut [T],
        f: impl Fn(&mut T, Option<u64>),
    ) {
        let bytes = self.bytes.as_ref();
        macro_rules! zip_as {
            ($word:ident) => {
                for (item, &number) in items.iter_mut().zip(&bytes.as_chunks().0[first..]) {
                    let number = $word::from_le_bytes(number);
                    f(item, (number != $word::MAX).then_some(number.into()));
                }
            };
        }

        match self.width {
            16 => zip_as!(u16),
            32 => zip_as!(u32),
            _ => zip_as!(u64),
        }
    }

    pub(crate) fn borrowed(&self) -> Packed<&[u8]> {
        Packed::new(self.len, self.width, self.bytes.as_ref())
    }

    /// Each number that occurs, ascending, and how often.
    ///
    /// # Errors
    /// If so many occur that the list does not fit in memory.
    pub(crate) fn tally(&self) -> Result<Vec<(u64, u64)>, Error> {
        tally(self.borrowed())
    }
}

#[inline]
fn tally(table: Packed<&[u8]>) -> Result<Vec<(u64, u64)>, Error> {
    let mut small = alloc::vec![0u64; 1 << table.width.min(16)];
    // Larger numbers are listed as they come. Before the list grows, the entries of each are joined.
    let mut large: Vec<(u64, u64)> = Vec::new();
    let no_room = |list: &[(u64, u64)]| Cause::TooManyDistances { len: list.len() as u64 };

    let counted = count_by_pairs(table, &mut small);
    for value in (counted..table.len).filter_map(|index| table.get(index)) {
        if value < small.len() as u64 {
            small[value as usize] += 1;
            continue;
        }
        if large.len() == large.capacity() {
            join_equal(&mut large);
            let more = large.len().max(1 << 10);
            try_grow(&mut large, more).ok_or_else(|| no_room(&large))?;
        }
        large.push((value, 1));
    }

    let small: Vec<(u64, u64)> = (0..).zip(small).filter(|&(_, count)| count > 0).collect();
    try_grow(&mut large, small.len()).ok_or_else(|| no_room(&large))?;
    large.extend(small);
    join_equal(&mut large);
    Ok(large)
}

/// Counts the numbers of a long and narrow table two bytes at a time. Returns how many it has passed.
#[inline]
fn count_by_pairs(table: Packed<&[u8]>, counts: &mut [u64]) -> usize {
    const PAIRS: usize = 1 << 16;
    if table.width > 8 || table.len < 4 * PAIRS {
        return 0;
    }

    let per_pair = 16 / table.width;
    let (lines, _) = table.bytes.as_chunks().0[..table.len / per_pair].as_chunks::<32>();
    let mut pair_counts = alloc::vec![0u64; PAIRS];
    // A partial table is mostly empty, and additions to one count would each wait for the last.
    for &pair in lines.iter().filter(|&&line| line != [[u8::MAX; 2]; 32]).flatten() {
        pair_counts[usize::from(u16::from_le_bytes(pair))] += 1;
    }

    for (pair, count) in (0u64..).zip(pair_counts) {
        let numbers = (0..per_pair).map(|place| pair >> (place * table.width) & table.none);
        for number in numbers.filter(|&number| number != table.none) {
            counts[number as usize] += count;
        }
    }
    lines.as_flattened().len() * per_pair
}

#[inline]
fn join_equal(tally: &mut Vec<(u64, u64)>) {
    tally.sort_unstable();
    tally.dedup_by(|(number, count), (kept_number, kept_count)| {
        if number == kept_number {
            *kept_count += *count;
        }
        number == kept_number
    });
}

/// Widens the first `len` groups of `OLD` bytes to twice as many, from the end and a vector at a time. It leaves the first
/// group, if there is one, and returns how many it has left.
#[inline]
fn double_from_end<const OLD: usize, const NEW: usize>(
    bytes: &mut [u8],
    mut len: usize,
    widened: impl Fn([u8; OLD]) -> [u8; NEW],
) -> usize {
    // The upper half of the groups goes where none of the old ones is.
    while len > 1 {
        let half = len.div_ceil(2);
        let (old, new) = bytes[..len * NEW].split_at_mut(half * NEW);
        for (new, &old) in new.as_chunks_mut().0.iter_mut().zip(&old.as_chunks().0[half..]) {
            *new = widened(old);
        }
        len = half;
    }
    len
}

impl Packed {
    /// `None` if there is no memory for it.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn empty(len: usize, width: usize) -> Option<Self> {
        let bytes = usize::try_from((len as u128 * width as u128).div_ceil(8)).ok()?;
        let mut ones = memory::touched(bytes)?;
        ones.resize(bytes, u8::MAX);
        Some(Self::new(len, width, ones))
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, index: usize, value: u64) {
        write(&mut self.bytes, self.width, index, value);
    }

    /// Makes room for `value`. The error is the width that there is no memory for.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn widen_for(&mut self, value: u64) -> Result<(), usize> {
        let new = width_for(value, self.width);
        if new == self.width {
            return Ok(());
        }

        let more = self.len.saturating_mul(new / 8) - self.bytes.len();
        if !has_room_for(more as u128) || self.bytes.try_reserve_exact(more).is_err() {
            return Err(new);
        }
        advise_huge_pages(&mut self.bytes);
        self.bytes.resize(self.bytes.len() + more, 0);

        // From the end, so that no entry is overwritten before it is read.
        let left = match (self.width, new) {
            (4, 8) => {
                if !self.len.is_multiple_of(2) {
                    let last = self.get(self.len - 1).unwrap_or(u64::MAX);
                    write(&mut self.bytes, new, self.len - 1, last);
                }
                let byte = |number: u8| if number == 15 { u8::MAX } else { number };
                2 * double_from_end(&mut self.bytes, self.len / 2, |[two]| {
                    [byte(two & 15), byte(two >> 4)]
                })
            }
            (8, 16) => double_from_end(&mut self.bytes, self.len, |[low]| {
                [low, if low == u8::MAX { low } else { 0 }]
            }),
            (16, 32) => double_from_end(&mut self.bytes, self.len, |old @ [low, high]| {
                if old == [u8::MAX; 2] { [u8::MAX; 4] } else { [low, high, 0, 0] }
            }),
            _ => self.len,
        };
        for index in (0..left).rev() {
            let value = self.get(index).unwrap_or(u64::MAX);
            write(&mut self.bytes, new, index, value);
        }
        self.set_width(new);
        Ok(())
    }

    /// For a width of at least 8 that holds every number.
    #[inline]
    pub(crate) fn narrow_to(&mut self, width: usize) {
        if width < self.width {
            for index in 0..self.len {
                let value = self.get(index).unwrap_or(u64::MAX);
                write(&mut self.bytes, width, index, value);
            }
            self.bytes.truncate(self.len * width / 8);
            self.bytes.shrink_to_fit();
            self.set_width(width);
        }
    }

    #[inline]
    fn set_width(&mut self, width: usize) {
        *self = Self::new(self.len, width, core::mem::take(&mut self.bytes));
    }
}
