//! Numbers in as few bits as the largest needs. All ones means that there is none.

use super::marks::{WORD, for_each_rank};
use crate::base::error::Cause;
use crate::base::memory::{self, has_room_for, try_grow};
use alloc::vec::Vec;
use permrank_runtime::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Packed<B = Vec<u8>> {
    pub(crate) len: usize,
    /// In bits: 4, 8, 16, 32 or 64.
    pub(crate) width: usize,
    /// Little-endian, so an even rank has the low half of its byte.
    pub(crate) bytes: B,
}

#[inline(always)]
fn read(bytes: &[u8], width: usize, rank: usize) -> Option<u64> {
    let (value, none) = match width {
        4 => ((bytes[rank / 2] >> (rank % 2 * 4) & 15).into(), 15),
        8 => (bytes[rank].into(), 0xFF),
        16 => (u16::from_le_bytes(bytes.as_chunks().0[rank]).into(), 0xFFFF),
        32 => (u32::from_le_bytes(bytes.as_chunks().0[rank]).into(), 0xFFFF_FFFF),
        _ => (u64::from_le_bytes(bytes.as_chunks().0[rank]), u64::MAX),
    };
    (value != none).then_some(value)
}

/// In 4 bits, only where there was no number.
#[inline(always)]
fn write(bytes: &mut [u8], width: usize, rank: usize, value: u64) {
    match width {
        4 => bytes[rank / 2] ^= (value as u8 ^ 15) << (rank % 2 * 4),
        8 => bytes[rank] = value as u8,
        16 => bytes.as_chunks_mut().0[rank] = (value as u16).to_le_bytes(),
        32 => bytes.as_chunks_mut().0[rank] = (value as u32).to_le_bytes(),
        _ => bytes.as_chunks_mut().0[rank] = value.to_le_bytes(),
    }
}

/// `write` for the states of the word of marks with this index, none of which had a number.
#[inline(always)]
pub(super) fn write_word(
    bytes: &mut [u8],
    width: usize,
    (index, bits): (usize, usize),
    value: u64,
) {
    /// A 1 in the nibble of each bit.
    const NIBBLES: [u32; 256] = {
        let (mut table, mut bits) = ([0; 256], 1);
        while bits < 256 {
            table[bits] = table[bits / 2] << 4 | (bits & 1) as u32;
            bits += 1;
        }
        table
    };
    match bytes.as_chunks_mut::<{ WORD / 2 }>().0.get_mut(index) {
        Some(entries) if width == 4 && bits != 0 => {
            for (eight, bits) in entries.as_chunks_mut().0.iter_mut().zip(bits.to_le_bytes()) {
                let change = NIBBLES[usize::from(bits)] * (value as u32 ^ 15);
                *eight = (u32::from_le_bytes(*eight) ^ change).to_le_bytes();
            }
        }
        _ => for_each_rank(index, bits, |rank| write(bytes, width, rank, value)),
    }
}

/// The least width from `narrowest` on that holds `value`.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn width_for(value: u64, narrowest: usize) -> usize {
    let holds = |&width: &usize| width >= narrowest && value < (1 << width) - 1;
    [4, 8, 16, 32].into_iter().find(holds).unwrap_or(64)
}

impl<B: AsRef<[u8]>> Packed<B> {
    #[inline(always)]
    pub(crate) fn get(&self, rank: usize) -> Option<u64> {
        read(self.bytes.as_ref(), self.width, rank)
    }

    pub(crate) fn borrowed(&self) -> Packed<&[u8]> {
        Packed { len: self.len, width: self.width, bytes: self.bytes.as_ref() }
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
    for value in (0..table.len).filter_map(|rank| table.get(rank)) {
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

#[inline]
fn join_equal(tally: &mut Vec<(u64, u64)>) {
    tally.sort_unstable();
    tally.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1 += next.1;
        }
        next.0 == kept.0
    });
}

impl Packed {
    /// `None` if there is no memory for it.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn empty(len: usize, width: usize) -> Option<Self> {
        let bytes = usize::try_from((len as u128 * width as u128).div_ceil(8)).ok()?;
        Some(Self { len, width, bytes: memory::filled(bytes, u8::MAX)? })
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, rank: usize, value: u64) {
        write(&mut self.bytes, self.width, rank, value);
    }

    /// Makes room for `value`. The error is the width that there is no memory for.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn widen_for(&mut self, value: u64) -> Result<(), usize> {
        let (old, new) = (self.width, width_for(value, self.width));
        if new == old {
            return Ok(());
        }
        let more = self.len.saturating_mul(new / 8) - self.bytes.len();
        if !has_room_for(more as u128) || self.bytes.try_reserve_exact(more).is_err() {
            return Err(new);
        }
        permrank_runtime::__solvers::advise_huge_pages(&mut self.bytes);
        self.bytes.resize(self.bytes.len() + more, 0);
        // From the end, so that no entry is overwritten before it is read.
        for rank in (0..self.len).rev() {
            let value = read(&self.bytes, old, rank).unwrap_or(u64::MAX);
            write(&mut self.bytes, new, rank, value);
        }
        self.width = new;
        Ok(())
    }

    /// For a width of at least 8 that holds every number.
    #[inline]
    pub(crate) fn narrow_to(&mut self, width: usize) {
        if width < self.width {
            for rank in 0..self.len {
                let value = self.get(rank).unwrap_or(u64::MAX);
                write(&mut self.bytes, width, rank, value);
            }
            self.bytes.truncate(self.len * width / 8);
            self.bytes.shrink_to_fit();
            self.width = width;
        }
    }
}
