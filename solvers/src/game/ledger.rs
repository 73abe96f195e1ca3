//! The verdicts so far, and the ply at which each chunk of them next has work.
//!
//! A position without a number is undecided. A win with more plies than the solver has come to may still
//! be shortened. Every other number is final.

use super::verdict::{DRAW, check_plies, loss_in, plies_of};
use crate::base::error::Cause;
use crate::base::memory;
use crate::base::packed::{Packed, width_for};
use crate::search::marks::for_each_rank;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;
use permrank_runtime::__solvers::{Arithmetic, top_bits};
use permrank_runtime::Error;

/// Positions are scanned, marked and shared among threads by so many.
pub(super) const CHUNK: usize = 1 << 10;
const NEVER: u64 = u64::MAX;

pub(super) struct Ledger {
    pub(super) table: Packed,
    /// For each chunk, the least plies of its verdicts that have yet to be worked back from.
    due: Vec<u64>,
    /// Plies with their chunks. An entry that `due` does not confirm has been overtaken by an earlier one.
    agenda: BinaryHeap<Reverse<(u64, usize)>>,
    pub(super) decided: usize,
}

impl Ledger {
    /// `None` if there is no memory for it.
    #[inline]
    pub(super) fn new(positions: usize) -> Option<Self> {
        let due = memory::filled(positions.div_ceil(CHUNK), NEVER)?;
        Some(Self {
            table: Packed::empty(positions, 8)?,
            due,
            agenda: BinaryHeap::new(),
            decided: 0,
        })
    }

    #[inline]
    pub(super) fn chunks(&self) -> usize {
        self.due.len()
    }

    #[inline]
    pub(super) fn ranks_of(&self, chunk: usize) -> Range<usize> {
        chunk * CHUNK..self.table.len.min((chunk + 1) * CHUNK)
    }

    /// Writes numbers into one chunk.
    #[inline]
    pub(super) fn write(&mut self, chunk: usize, entries: &[(usize, u64)]) -> Result<(), Error> {
        let numbers = || entries.iter().map(|entry| entry.1).filter(|&number| number != DRAW);
        if let Some((least, greatest)) = numbers().min().zip(numbers().max()) {
            let positions = self.table.len.to_number();
            let too_large = |width: usize| Cause::GameTooLarge { positions, bits: width + 2 };
            self.table.widen_for(greatest).map_err(too_large)?;
            self.schedule(chunk, plies_of(least));
        }
        for &(rank, number) in entries {
            self.decided += usize::from(self.table.get(rank).is_none());
            self.table.set(rank, number);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn schedule(&mut self, chunk: usize, plies: u64) {
        if plies < self.due[chunk] {
            self.agenda.push(Reverse((plies, chunk)));
            self.due[chunk] = plies;
        }
    }

    /// The least plies that are due, and their chunks. The caller schedules those again.
    #[inline]
    pub(super) fn take_due(&mut self) -> Option<(u64, Vec<usize>)> {
        let mut least = None;
        let mut chunks = Vec::new();
        while let Some(&Reverse((plies, chunk))) = self.agenda.peek()
            && least.is_none_or(|least| least == plies)
        {
            self.agenda.pop();
            if self.due[chunk] == plies {
                self.due[chunk] = NEVER;
                least = Some(plies);
                chunks.push(chunk);
            }
        }
        Some((least?, chunks))
    }

    /// The least plies past these in a chunk.
    #[inline]
    pub(super) fn next_plies(&self, chunk: usize, plies: u64) -> Option<u64> {
        let (ranks, later) = (self.ranks_of(chunk), loss_in(plies + 1));
        let least = if self.table.width == 8 {
            let later = u8::try_from(later).ok()?;
            // Smaller numbers wrap round past that of an undecided position.
            let mut least = u8::MAX - later;
            for &byte in &self.table.bytes[ranks] {
                least = least.min(byte.wrapping_sub(later));
            }
            (least != u8::MAX - later).then(|| (least + later).into())
        } else {
            ranks.filter_map(|rank| self.table.get(rank)).filter(|&number| number >= later).min()
        };
        least.map(plies_of)
    }

    /// Appends the positions of a chunk that have this number.
    #[inline]
    pub(super) fn find(&self, chunk: usize, number: u64, found: &mut Vec<usize>) {
        let mut ranks = self.ranks_of(chunk);
        if self.table.width == 8 && number < u8::MAX.into() && usize::BITS == 64 {
            for bytes in self.table.bytes[ranks.clone()].as_chunks::<64>().0 {
                let equal =
                    top_bits(&bytes.map(|byte| if byte == number as u8 { u8::MAX } else { 0 }));
                for_each_rank(ranks.start / 64, equal as usize, |rank| found.push(rank));
                ranks.start += 64;
            }
        }
        found.extend(ranks.filter(|&rank| self.table.get(rank) == Some(number)));
    }

    /// What is still undecided is drawn. The table gets the least width, whatever it needed meanwhile.
    #[inline]
    pub(super) fn finish(self) -> Result<Packed, Error> {
        let (mut table, mut greatest) = (self.table, DRAW);
        if table.width == 8 {
            table.bytes.iter_mut().for_each(|byte| *byte *= u8::from(*byte != u8::MAX));
            return Ok(table);
        }
        for rank in 0..table.len {
            let number = table.get(rank).unwrap_or(DRAW);
            table.set(rank, number);
            greatest = greatest.max(number);
        }
        table.narrow_to(width_for(greatest, 8));
        check_plies(greatest).map(|()| table)
    }
}
