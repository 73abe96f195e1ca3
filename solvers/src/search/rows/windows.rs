//! Expanding by rows where only a *window* of the level is in memory, which is a bit for each state in a range of ranks.
//!
//! A window need not hold whole rows. A row that lies in two is expanded twice, with the states of each.

use super::accelerated_apart;
use super::buckets::{Holding, allowed_rows, bits_per_held_row};
use super::outlet::Outlet;
use super::places::Place;
use super::plan::{BYTES_PER_MOVE, Plan, PlannedRows};
use super::routes::Row;
use super::worker::{Dense, RowWorker};
use alloc::vec::Vec;
use core::ops::Range;

/// A window has at least this many states, and this many rows, so that few rows are cut.
pub(in crate::search) const SHORTEST_WINDOW: usize = 1 << 18;
const FEWEST_ROWS: usize = 8;
/// The rows of a window are looked up this many at a time.
const ROWS_AT_A_TIME: usize = 1 << 10;

pub(in crate::search) struct WindowRows<'a> {
    rows: PlannedRows<'a>,
    dense: Option<Dense>,
    /// It is a power of two.
    pub(in crate::search) window_len: usize,
    pub(in crate::search) threads: usize,
    /// The memory of all those threads, and of any tables that were made for them.
    pub(in crate::search) bytes: usize,
}

impl<'a> WindowRows<'a> {
    /// Gives `None` if not even one thread can work in `room` bytes. `own_plan` is the plan if it was made for this search
    /// alone, and is then paid for from those bytes. The rows are divided among `processes`.
    pub(in crate::search) fn new(
        rows: PlannedRows<'a>,
        own_plan: Option<&Plan>,
        room: usize,
        most_threads: usize,
        processes: usize,
    ) -> Option<Self> {
        let tables = own_plan.map_or(0, Plan::bytes);
        // The other half is left for bitmaps and outboxes.
        let room = room.checked_sub(tables)? / 2;
        let len = rows.places.len;
        let window_len = SHORTEST_WINDOW.max(FEWEST_ROWS * len).next_power_of_two();

        // A window is there as its pieces and as its bits, and a list may double as it grows.
        let for_moves = rows.leading.moves.checked_mul(BYTES_PER_MOVE as usize)?;
        let for_lists =
            (window_len / 4 + len * (2 * size_of::<Place>() + 1)).checked_add(for_moves)?;
        let with_buckets = |threads: usize| {
            let each = (room / threads).checked_sub(for_lists)?;
            let affordable = each / 2 / (bits_per_held_row(rows.places) / 8);
            let everywhere = threads * processes;
            let holding =
                Holding::of(&rows, everywhere, affordable.min(allowed_rows(&rows, everywhere)))?;
            let dense = Dense::new(&rows, rows.leading.moves as f64, holding.rows);
            (holding.bytes <= each as u128)
                .then(|| (threads, Some(dense), for_lists + holding.bytes as usize))
        };

        // Buckets gain more than threads do.
        let by_lists = (most_threads.min(room / for_lists), None, for_lists);
        let (threads, dense, each) =
            (1..=most_threads).rev().find_map(with_buckets).unwrap_or(by_lists);
        (threads > 0).then(|| Self {
            rows,
            dense,
            window_len,
            threads,
            bytes: tables + threads * each,
        })
    }

    pub(in crate::search) fn worker(&self) -> WindowWorker<'_> {
        let margin = self.rows.places.len.div_ceil(8) + 2 * size_of::<u64>();
        let worker = RowWorker::new(&self.rows, self.dense);
        WindowWorker { rows: &self.rows, worker, listed: Vec::new(), bits: Vec::new(), margin }
    }
}

/// One thread's working space.
pub(in crate::search) struct WindowWorker<'a> {
    rows: &'a PlannedRows<'a>,
    worker: RowWorker<'a>,
    listed: Vec<(Row, u64)>,
    /// The window, little-endian. A margin of zeros on each side lets a row be read whole.
    bits: Vec<u8>,
    margin: usize,
}

/// Copies the `len` bits from number `first` on into the first of `words`, and returns how many are set.
#[inline(always)]
fn read_bits(bytes: &[u8], first: usize, len: usize, words: &mut [u64]) -> usize {
    let words = &mut words[..len.div_ceil(64)];
    let from = |byte: usize| bytes[byte..].as_chunks().0.iter().map(|&it| u64::from_le_bytes(it));
    let shift = first as u32 % 8;
    // The two loads overlap in seven bytes, where they give the same bits.
    for (word, (low, high)) in words.iter_mut().zip(from(first / 8).zip(from(first / 8 + 1))) {
        *word = low >> shift | high << (8 - shift);
    }
    words[words.len() - 1] &= u64::MAX >> (len.wrapping_neg() % 64);
    words.iter().map(|word| word.count_ones() as usize).sum()
}

impl WindowWorker<'_> {
    /// Gives zeros for a window of `len` states, in which the caller sets the bits of the level.
    pub(in crate::search) fn window(&mut self, len: usize) -> &mut [u8] {
        self.bits.clear();
        self.bits.resize(len.div_ceil(8) + 2 * self.margin, 0);
        &mut self.bits[self.margin..]
    }

    /// Expands the window, which has these ranks. Some routes may still wait in the buckets.
    pub(in crate::search) fn expand(&mut self, ranks: Range<usize>, outlet: &mut impl Outlet) {
        let Self { rows, worker, listed, bits, margin } = self;
        let end = rows.map.number_of(ranks.end - 1) + 1;
        for start in (rows.map.number_of(ranks.start)..end).step_by(ROWS_AT_A_TIME) {
            rows.map.push_rows(start..end.min(start + ROWS_AT_A_TIME), listed);
            accelerated_apart(
                #[inline(always)]
                || {
                    for (row, lead) in listed.drain(..) {
                        let first = (8 * *margin).wrapping_add(row.first).wrapping_sub(ranks.start);
                        let len = rows.places.ranks_of(row).len();
                        let states = read_bits(bits, first, len, worker.row_words());
                        if states > 0 {
                            worker.expand((row, lead), states, outlet);
                            if worker.is_full() {
                                worker.empty(outlet);
                            }
                        }
                    }
                },
            );
        }
    }

    pub(in crate::search) fn finish(mut self, outlet: &mut impl Outlet) {
        self.worker.empty(outlet);
    }
}
