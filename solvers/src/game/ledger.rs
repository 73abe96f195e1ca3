//! The verdicts so far, a chunk at a time.
//!
//! A position without a number is undecided. A win with more plies than the solver has come to may still
//! be shortened. Every other number is final.

use super::bits::{WORD, Words};
use super::verdict::{DRAW, check_plies};
use crate::base::packed::{self, Packed, width_for};
use alloc::vec::Vec;
use core::ops::Range;
use permrank_runtime::__solvers::top_bits;
use permrank_runtime::Error;

/// Positions are scanned, marked and shared among threads by so many.
pub(super) const CHUNK: usize = 1 << 10;

/// Ranks with their new numbers.
pub(super) type Entries = Vec<(usize, u64)>;

/// A chunk of the table. One thread has it.
pub(super) struct Chunk<'t> {
    pub(super) index: usize,
    numbers: Packed<&'t mut [u8]>,
}

/// What was written into a chunk.
#[derive(Clone, Copy)]
pub(super) struct Written {
    /// Of those that are no draws.
    pub(super) least_number: Option<u64>,
    /// The positions that had no number before.
    pub(super) decided: usize,
}

/// These chunks of the table, which are ascending.
#[inline]
pub(super) fn chunks_of<'t>(
    table: &'t mut Packed,
    indices: &[usize],
) -> impl ExactSizeIterator<Item = Chunk<'t>> {
    debug_assert!(table.width >= 8, "verdicts fill whole bytes");
    let width = table.width;
    let mut pieces = table.bytes.chunks_mut(CHUNK * width / 8);
    let mut next = 0;
    indices.iter().map(move |&index| {
        let bytes = pieces.nth(index - next).expect("a chunk of the table");
        next = index + 1;
        Chunk { index, numbers: Packed::new(bytes.len() >> (width / 8).ilog2(), width, bytes) }
    })
}

impl Chunk<'_> {
    #[inline]
    pub(super) fn ranks(&self) -> Range<usize> {
        self.index * CHUNK..self.index * CHUNK + self.numbers.len
    }

    #[inline(always)]
    pub(super) fn get(&self, rank: usize) -> Option<u64> {
        self.numbers.get(rank % CHUNK)
    }

    /// Its positions that are undecided, and those with a number past `number`.
    #[inline(always)]
    pub(super) fn open_or_past(&self, number: u64) -> Words {
        bits_where(
            self.numbers.borrowed(),
            |byte| byte > number.min(254) as u8,
            |stored| stored.is_none_or(|stored| stored > number),
        )
    }

    /// The error is a number that the table is too narrow for. Nothing is written then.
    #[inline]
    pub(super) fn write(&mut self, entries: &[(usize, u64)]) -> Result<Written, u64> {
        // A draw is 0, so one less than it wraps round past all other numbers.
        let mut below_least = u64::MAX;
        let mut greatest = DRAW;
        for &(_, number) in entries {
            below_least = below_least.min(number.wrapping_sub(1));
            greatest = greatest.max(number);
        }

        let width = self.numbers.width;
        if !self.numbers.holds(greatest) {
            return Err(greatest);
        }

        let mut decided = 0;
        for &(rank, number) in entries {
            decided +=
                usize::from(packed::replace(self.numbers.bytes, width, rank % CHUNK, number));
        }
        Ok(Written { least_number: below_least.checked_add(1), decided })
    }
}

/// A bit for each number of a chunk that `holds`. A table of bytes asks `holds_for_byte` instead, a vector at a time.
#[inline(always)]
fn bits_where(
    chunk: Packed<&[u8]>,
    holds_for_byte: impl Fn(u8) -> bool,
    holds: impl Fn(Option<u64>) -> bool,
) -> Words {
    let mut words = [0; CHUNK / WORD];
    let mut done = 0;
    if chunk.width == 8 {
        for (pair, bytes) in words.as_chunks_mut().0.iter_mut().zip(chunk.bytes.as_chunks::<64>().0)
        {
            let mut flags = [0; 64];
            for (flag, &byte) in flags.iter_mut().zip(bytes) {
                *flag = if holds_for_byte(byte) { u8::MAX } else { 0 };
            }
            let bits = top_bits(&flags);
            *pair = [bits as u32, (bits >> WORD) as u32];
            done += 64;
        }
    }

    for index in done..chunk.len {
        words[index / WORD] |= u32::from(holds(chunk.get(index))) << (index % WORD);
    }
    words
}

/// The positions of a chunk that have this number, which fits the table, and the chunk's least number past it.
#[inline(always)]
pub(super) fn scan(table: &Packed, index: usize, number: u64) -> (Words, Option<u64>) {
    let len = CHUNK.min(table.len - index * CHUNK);
    let bytes = &table.bytes[index * CHUNK * (table.width / 8)..][..len * (table.width / 8)];
    let chunk = Packed::new(len, table.width, bytes);
    let found = bits_where(chunk, |byte| byte == number as u8, |stored| stored == Some(number));

    if table.width > 8 {
        return (
            found,
            (0..len).filter_map(|index| chunk.get(index)).filter(|&stored| stored > number).min(),
        );
    }

    // Smaller numbers wrap round past that of an undecided position.
    let later = number as u8 + 1;
    let mut least = u8::MAX - later;
    for &byte in bytes {
        least = least.min(byte.wrapping_sub(later));
    }
    (found, (least != u8::MAX - later).then(|| (least + later).into()))
}

/// What is still undecided is drawn. The table gets the least width, whatever it needed meanwhile.
#[inline]
pub(super) fn finish(mut table: Packed) -> Result<Packed, Error> {
    if table.width == 8 {
        table.bytes.iter_mut().for_each(|byte| *byte *= u8::from(*byte != u8::MAX));
        return Ok(table);
    }

    let mut greatest = DRAW;
    for rank in 0..table.len {
        let number = table.get(rank).unwrap_or(DRAW);
        table.set(rank, number);
        greatest = greatest.max(number);
    }

    table.narrow_to(width_for(greatest, 8));
    check_plies(greatest).map(|()| table)
}
