//! Distances in as few bits as the deepest needs. All ones means that a state was not reached.

use crate::base::error::{Cause, Error};
use crate::base::int::Arithmetic;
use crate::base::memory::has_room_for;
use alloc::{vec, vec::Vec};

pub(super) const WIDTHS: [usize; 4] = [4, 8, 16, 32];

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Packed {
    pub(super) states: usize,
    pub(super) width: usize,
    /// Little-endian, so an even rank has the low half of its byte.
    pub(super) bytes: Vec<u8>,
}

#[inline(always)]
fn read(bytes: &[u8], width: usize, rank: usize) -> Option<u32> {
    let (value, unreached) = match width {
        4 => ((bytes[rank / 2] >> (rank % 2 * 4) & 15).into(), 15),
        8 => (bytes[rank].into(), 0xFF),
        16 => (u16::from_le_bytes(bytes.as_chunks().0[rank]).into(), 0xFFFF),
        _ => (u32::from_le_bytes(bytes.as_chunks().0[rank]), u32::MAX),
    };
    (value != unreached).then_some(value)
}

/// In 4 bits, only over an entry that was not reached.
#[inline(always)]
pub(super) fn write(bytes: &mut [u8], width: usize, rank: usize, distance: u32) {
    match width {
        4 => bytes[rank / 2] ^= (distance as u8 ^ 15) << (rank % 2 * 4),
        8 => bytes[rank] = distance as u8,
        16 => bytes.as_chunks_mut().0[rank] = (distance as u16).to_le_bytes(),
        _ => bytes.as_chunks_mut().0[rank] = distance.to_le_bytes(),
    }
}

impl Packed {
    pub(super) fn unreached(states: usize) -> Self {
        Self { states, width: WIDTHS[0], bytes: vec![u8::MAX; states.div_ceil(2)] }
    }

    #[inline(always)]
    pub(super) fn get(&self, rank: usize) -> Option<u32> {
        read(&self.bytes, self.width, rank)
    }

    /// Makes room for `distance`, which is at most one more than any so far.
    pub(super) fn widen_for(&mut self, distance: usize) -> Result<(), Error> {
        crate::base::limits::check_limit("a distance", distance as u128, (u32::MAX - 1).into())?;
        if (distance as u64) < (1 << self.width) - 1 {
            return Ok(());
        }
        let (old, new) = (self.width, 2 * self.width);
        let more = self.states.saturating_mul(new / 8) - self.bytes.len();
        if !has_room_for(more as u128) || self.bytes.try_reserve_exact(more).is_err() {
            let bits = new + super::marks::MOST_BITS;
            return Err(Cause::SearchTooLarge { states: self.states.to_number(), bits }.into());
        }
        self.bytes.resize(self.bytes.len() + more, 0);
        // From the end, so that no entry is overwritten before it is read.
        for rank in (0..self.states).rev() {
            let distance = read(&self.bytes, old, rank).unwrap_or(u32::MAX);
            write(&mut self.bytes, new, rank, distance);
        }
        self.width = new;
        Ok(())
    }
}
