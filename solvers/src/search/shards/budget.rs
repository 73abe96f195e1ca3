//! Dividing a process's memory among bitmaps, outboxes, rounds and tables.
//!
//! A thread needs an outbox for every shard, and on disk two bitmaps to settle one. Longer shards make the first cheaper and
//! the second dearer, so the least memory grows with the square root of the number of states.

use super::exchange::MOST_TRADED_BYTES;
use super::layout::{Layout, SHARDS_PER_PROCESS};
use super::team::Team;
use crate::base::error::Cause;
use crate::base::memory::has_room_for_each;
use crate::table::store::StoreError;
use permrank_runtime::Error;

/// The sizes of an outbox, in bytes. Each delivery has a fixed cost, which past the `GOOD` size no longer shows. An outbox is
/// smaller than `FAIR` only for lack of memory, or in a short shard.
const SMALLEST_OUTBOX: usize = 1 << 8;
const FAIR_OUTBOX: usize = 1 << 12;
const GOOD_OUTBOX: usize = 1 << 16;
const LARGEST_OUTBOX: usize = 1 << 18;
/// Beside marks, the outboxes of a thread take this many bytes together, as long as each stays fair.
const OUTBOXES_BESIDE_MARKS: usize = 1 << 22;

/// A budget past `USEFUL_BYTES`, and one more byte for every `STATES_PER_USEFUL_BYTE` states, buys nothing more.
const USEFUL_BYTES: usize = 1 << 28;
const STATES_PER_USEFUL_BYTE: usize = 2;

/// What a keeper knows of each shard takes at most this many bytes.
const BYTES_PER_SHARD: usize = 256;
/// This many bytes of an outbox are its bookkeeping.
const OUTBOX_OVERHEAD: usize = 32;

/// The manual allows 16 MB beyond the budget. This much of it is for tables, rounds and the threads' working space, and the
/// rest for the program.
const FREE_BYTES: usize = 6_000_000;
/// A thread's stack, batch, task and buffers take at most this many bytes.
const BYTES_PER_THREAD: usize = 500_000;
/// A thread has one file open at a time, and some systems allow a program only 256.
const MOST_THREADS: usize = 128;

/// A round's posts are queued, sent and received, each in a buffer of their own.
pub(super) const BUFFERS_PER_ROUND: usize = 3;
/// Such a buffer has `ROUND_PER_THREAD` bytes for each thread, and `ROUND_PER_PROCESS` for each process, since a round costs
/// more the more processes meet. It holds at least two parcels.
const ROUND_PER_THREAD: usize = 1 << 21;
const ROUND_PER_PROCESS: usize = 1 << 15;
const SMALLEST_ROUND: usize = 2 * LARGEST_OUTBOX;

#[derive(Clone, Copy)]
pub(in crate::search) struct Budget {
    pub(in crate::search) layout: Layout,
    given: usize,
    /// As much of it as the system has free.
    bytes: usize,
    bitmaps_per_thread: usize,
    largest_outbox: usize,
}

/// What a budget affords.
#[derive(Clone, Copy, Default)]
pub(in crate::search) struct Shares {
    pub(in crate::search) threads: usize,
    /// The size of a full outbox, which is a multiple of 4.
    pub(in crate::search) parcel_bytes: usize,
    /// The number of bitmaps of a shard, which on disk is at least two for each thread.
    pub(in crate::search) bitmaps: usize,
}

fn useful_bytes(states: usize) -> usize {
    states / STATES_PER_USEFUL_BYTE + USEFUL_BYTES
}

/// Gives as much of `wanted` as each process on this machine can have besides `taken`. A budget is a limit, so a search makes do
/// with less if that is all there is.
fn free_part(mut wanted: usize, taken: u128, team: &Team<'_>) -> usize {
    while !has_room_for_each(team.processes_on_machine(), taken + wanted as u128) && wanted > 0 {
        wanted -= wanted.div_ceil(4);
    }
    wanted
}

impl Budget {
    /// Chooses the layout that gives the poorest process the largest outboxes. It does not depend on the number of threads.
    pub(in crate::search) fn on_disk(
        states: usize,
        given: usize,
        team: &Team<'_>,
    ) -> Result<Self, StoreError> {
        let longest = Layout::with_at_least(0, states);
        let whole = Self {
            layout: longest,
            given,
            bytes: given,
            bitmaps_per_thread: 2,
            largest_outbox: LARGEST_OUTBOX,
        };
        let least = whole.cheapest_for(SMALLEST_OUTBOX);
        least.require_enough()?;
        let bytes = free_part(given.min(useful_bytes(states)), 0, team);
        let poorest = team.least(bytes)? as u128;

        let processes = team.ownership.processes;
        let fewest_shards = if processes > 1 { SHARDS_PER_PROCESS * processes } else { 0 };
        let even = Self { layout: Layout::with_at_least(fewest_shards, states), ..whole };
        let mut outbox = GOOD_OUTBOX;
        while outbox > SMALLEST_OUTBOX
            && even.cheapest_for(outbox).bytes_for(1, outbox) > poorest / 2
        {
            outbox /= 2;
        }
        // An uneven division is better than a refusal.
        let chosen =
            Some(even.cheapest_for(outbox)).filter(|it| it.bytes_for(1, outbox) <= poorest);
        Ok(Self { bytes, ..whole }.with_layout(chosen.unwrap_or(least).layout)?)
    }

    /// Gives the same budget with the layout in which outboxes of `outbox` bytes cost least. Its shards are no longer than now.
    fn cheapest_for(self, outbox: usize) -> Self {
        let shorter = Layout::all(self.layout.states).take_while(|it| it.shift < self.layout.shift);
        // Small shards would be cheap only because their outboxes are cut short.
        let fitting = shorter.filter(|it| it.bitmap_bytes() >= outbox || it.shards() <= 1);
        let budgets = fitting.map(|layout| Self { layout, ..self }).chain([self]);
        budgets.min_by_key(|it| it.bytes_for(1, outbox)).unwrap_or(self)
    }

    /// Gives the budget of a process that is about to take `marks` bytes for its shards, or `None` if it lacks the memory.
    pub(super) fn beside_marks(layout: Layout, marks: u128, team: &Team<'_>) -> Option<Self> {
        let taken = marks + FREE_BYTES as u128;
        has_room_for_each(team.processes_on_machine(), taken).then_some(())?;
        let outbox = OUTBOXES_BESIDE_MARKS / layout.shards().max(1);
        let budget = Self {
            layout,
            given: usize::MAX,
            bytes: free_part(useful_bytes(layout.states), taken, team),
            bitmaps_per_thread: 0,
            largest_outbox: outbox.clamp(FAIR_OUTBOX, LARGEST_OUTBOX),
        };
        budget.require_enough().ok().map(|()| budget)
    }

    /// Gives the same budget for the layout of a search that has begun.
    pub(in crate::search) fn with_layout(self, layout: Layout) -> Result<Self, Error> {
        let budget = Self { layout, ..self };
        budget.require_enough().map(|()| budget)
    }

    /// Gives the memory for `threads` threads with outboxes of `outbox` bytes. No outbox is larger than a bitmap.
    fn bytes_for(self, threads: usize, outbox: usize) -> u128 {
        let shards = self.layout.shards() as u128;
        let bitmap = self.layout.bitmap_bytes();
        let each = (self.bitmaps_per_thread * bitmap) as u128 + shards * outbox.min(bitmap) as u128;
        shards * BYTES_PER_SHARD as u128 + threads as u128 * each
    }

    fn require_enough(self) -> Result<(), Error> {
        let least = self.bytes_for(1, SMALLEST_OUTBOX);
        if least > self.given as u128 {
            Err(Cause::BudgetTooSmall { least: least.into(), bytes: self.given }.into())
        } else if least > self.bytes as u128 {
            Err(Cause::BudgetNotFree.into())
        } else {
            Ok(())
        }
    }

    /// Gives the bytes that may go to tables, rounds and the working space of rows, and still leave enough for one thread.
    pub(super) fn spare_bytes(self) -> usize {
        let least = self.bytes_for(1, SMALLEST_OUTBOX) as usize;
        (self.bytes - least).saturating_add(FREE_BYTES - BYTES_PER_THREAD)
    }

    /// Gives the size of each buffer of a round, which is the same in all processes.
    pub(super) fn round_bytes(self, threads: usize, team: &Team<'_>) -> Result<usize, StoreError> {
        let processes = team.ownership.processes;
        if processes == 1 {
            return Ok(0);
        }
        let wanted = threads.min(MOST_THREADS) * ROUND_PER_THREAD
            + processes.saturating_mul(ROUND_PER_PROCESS).min(MOST_TRADED_BYTES);
        let affordable = self.spare_bytes() / 4 / BUFFERS_PER_ROUND;
        team.least(wanted.min(affordable).clamp(SMALLEST_ROUND, MOST_TRADED_BYTES))
    }

    /// Divides what is left when `taken` of the spare bytes are in other use.
    pub(super) fn shares(self, most_threads: usize, taken: usize) -> Shares {
        let Self { layout, bytes, .. } = self;
        let room = |threads: usize| {
            let all = bytes.saturating_add(FREE_BYTES);
            all.saturating_sub(taken + threads * BYTES_PER_THREAD).min(bytes)
        };
        // A further thread is worth its memory only if it leaves fair outboxes.
        let fits = |&threads: &usize| self.bytes_for(threads, FAIR_OUTBOX) <= room(threads) as u128;
        let threads = (2..=most_threads.min(MOST_THREADS)).rfind(fits).unwrap_or(1);

        // Outboxes take what they need to be good, or a quarter of the rest. Further bitmaps take the remainder.
        let rest = room(threads) - self.bytes_for(threads, 0) as usize;
        let outboxes = threads * layout.shards().max(1);
        let outbox = (rest / 4 / outboxes).max(GOOD_OUTBOX.min(rest / outboxes));
        let outbox = outbox.min(self.largest_outbox).min(layout.bitmap_bytes());
        let further = (rest - outbox * outboxes) / layout.bitmap_bytes();
        Shares {
            threads,
            parcel_bytes: (outbox - OUTBOX_OVERHEAD) / 4 * 4,
            bitmaps: self.bitmaps_per_thread * threads + further.min(layout.shards()),
        }
    }
}
