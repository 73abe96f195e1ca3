//! Dividing the memory that a user gives among bitmaps, outboxes and tables.
//!
//! A thread needs two bitmaps to settle a shard, and an outbox for every shard. Longer shards make the first dearer and the
//! second cheaper, so the least memory grows with the square root of the number of states.

use super::layout::Layout;
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use permrank_runtime::Error;

/// The sizes of an outbox, in bytes. Each delivery has a fixed cost, which past the `GOOD` size no longer shows.
const SMALLEST_OUTBOX: usize = 1 << 8;
const GOOD_OUTBOX: usize = 1 << 16;
const LARGEST_OUTBOX: usize = 1 << 18;
/// A further thread is worth its memory only if it leaves outboxes of this size.
const OUTBOX_WORTH_A_THREAD: usize = 1 << 12;

/// A budget past `USEFUL_BYTES`, and one more byte for every `STATES_PER_USEFUL_BYTE` states, buys nothing more.
const USEFUL_BYTES: usize = 1 << 28;
const STATES_PER_USEFUL_BYTE: usize = 2;

/// What a keeper knows of each shard takes at most this many bytes.
const BYTES_PER_SHARD: usize = 256;
/// This many bytes of an outbox are its bookkeeping.
const OUTBOX_OVERHEAD: usize = 32;

/// The manual allows 16 MB beyond the budget. This much of it is for tables and for the threads' working space, and the
/// rest for the program.
const FREE_BYTES: usize = 6_000_000;
/// A thread's stack, batch, task and buffers take at most this many bytes.
const BYTES_PER_THREAD: usize = 500_000;
/// A thread has one file open at a time, and some systems allow a program only 256.
const MOST_THREADS: usize = 128;

#[derive(Clone, Copy)]
pub(in crate::search) struct Budget {
    pub(in crate::search) layout: Layout,
    given: usize,
    /// As much of it as the system has free.
    bytes: usize,
}

/// What a budget affords.
#[derive(Clone, Copy, Default)]
pub(in crate::search) struct Shares {
    pub(in crate::search) threads: usize,
    /// The size of a full outbox, which is a multiple of 4.
    pub(in crate::search) parcel_bytes: usize,
    /// The number of bitmaps of a shard, which is at least two for each thread.
    pub(in crate::search) bitmaps: usize,
}

/// Gives the memory for `threads` threads with outboxes of `outbox` bytes. No outbox is larger than a bitmap.
fn bytes_for(layout: Layout, threads: usize, outbox: usize) -> u128 {
    let shards = layout.shards() as u128;
    let bitmap = layout.bitmap_bytes();
    let each = 2 * bitmap as u128 + shards * outbox.min(bitmap) as u128;
    shards * BYTES_PER_SHARD as u128 + threads as u128 * each
}

impl Budget {
    /// Chooses the layout that gives the largest outboxes. It does not depend on the number of threads.
    pub(in crate::search) fn new(states: usize, bytes: usize) -> Result<Self, Error> {
        let cheapest = |outbox: usize| {
            let layouts = Layout::all(states).map(|it| (bytes_for(it, 1, outbox), it));
            // Small shards would be cheap only because their outboxes are cut short.
            let fitting = layouts.filter(|(_, it)| it.bitmap_bytes() >= outbox || it.shards() <= 1);
            fitting.min_by_key(|&(bytes, _)| bytes).expect("the longest shards fit any outbox")
        };
        let least = Self { layout: cheapest(SMALLEST_OUTBOX).1, given: bytes, bytes };
        least.require_enough()?;

        // The budget is a limit, so a search makes do with less if that is all there is.
        let mut free = bytes.min(states / STATES_PER_USEFUL_BYTE + USEFUL_BYTES);
        while !has_room_for(free as u128) && free > 0 {
            free /= 2;
        }
        let mut outbox = GOOD_OUTBOX;
        while outbox > SMALLEST_OUTBOX && cheapest(outbox).0 > free as u128 / 2 {
            outbox /= 2;
        }
        Self { bytes: free, ..least }.with_layout(cheapest(outbox).1)
    }

    /// Gives the same budget for the layout of a search that has begun.
    pub(in crate::search) fn with_layout(self, layout: Layout) -> Result<Self, Error> {
        let budget = Self { layout, ..self };
        budget.require_enough().map(|()| budget)
    }

    fn require_enough(self) -> Result<(), Error> {
        let least = bytes_for(self.layout, 1, SMALLEST_OUTBOX);
        if least > self.given as u128 {
            Err(Cause::BudgetTooSmall { least: least.into(), bytes: self.given }.into())
        } else if least > self.bytes as u128 {
            Err(Cause::BudgetNotFree.into())
        } else {
            Ok(())
        }
    }

    /// Gives the bytes that may go to tables and to the working space of rows, and still leave enough for one thread.
    pub(super) fn spare_bytes(self) -> usize {
        let least = bytes_for(self.layout, 1, SMALLEST_OUTBOX) as usize;
        (self.bytes - least).saturating_add(FREE_BYTES - BYTES_PER_THREAD)
    }

    /// Divides what is left when `taken` of the spare bytes are in other use.
    pub(super) fn shares(self, most_threads: usize, taken: usize) -> Shares {
        let Self { layout, bytes, .. } = self;
        let room = |threads: usize| {
            let all = bytes.saturating_add(FREE_BYTES);
            all.saturating_sub(taken + threads * BYTES_PER_THREAD).min(bytes)
        };
        let fits = |&threads: &usize| {
            bytes_for(layout, threads, OUTBOX_WORTH_A_THREAD) <= room(threads) as u128
        };
        let threads = (2..=most_threads.min(MOST_THREADS)).rfind(fits).unwrap_or(1);

        // Outboxes take what they need to be good, or a quarter of the rest. Further bitmaps take the remainder.
        let rest = room(threads) - bytes_for(layout, threads, 0) as usize;
        let outboxes = threads * layout.shards().max(1);
        let outbox = (rest / 4 / outboxes).max(GOOD_OUTBOX.min(rest / outboxes));
        let outbox = outbox.min(LARGEST_OUTBOX).min(layout.bitmap_bytes());
        let further = (rest - outbox * outboxes) / layout.bitmap_bytes();
        Shares {
            threads,
            parcel_bytes: (outbox - OUTBOX_OVERHEAD) / 4 * 4,
            bitmaps: 2 * threads + further.min(layout.shards()),
        }
    }
}
