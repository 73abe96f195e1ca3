//! Generators on arrangements in lex order, as a driving table and a driven one.
//!
//! The first cells of a list are its *lead*, and the cells that the lead leaves are *free*. The other items of the list are
//! an arrangement of the free cells. A generator takes the free cells to those of the next lead, in an order that depends
//! only on their set. So the lead drives that *reordering*, which the driven table makes on the arrangement.

use super::Generators;
use crate::search::rows::Plan;
use crate::tabulated::move_table::{MOST_DRIVEN, MoveTable, Shape};
use alloc::string::String;
use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;
use permrank_runtime::__solvers::{CellList, ListKind};
use permrank_runtime::{CombinationOrder, Combinations, Permutations};
use std::collections::HashMap;

/// Shorter rows are no faster than moves on objects, and longer ones have places of four bytes.
const PLACES: RangeInclusive<usize> = 100..=0xFFFE;
const IDEAL_PLACES: usize = 1024;

/// The tables may take a bit for each state, or this many bytes if that is more.
const FREE_BYTES: usize = 1 << 25;
const BYTES_PER_ROUTE: usize = 6;
/// The driven table and the plan each have an entry of two bytes.
const BYTES_PER_DRIVEN_ENTRY: usize = 4;

/// Making the tables must stay quick beside the search. So there is at most one driven entry for this many edges...
const EDGES_PER_DRIVEN_ENTRY: usize = 32;
/// ... where a state counts for at most this many, since backward levels skip most of the others.
const MOST_EDGES_PER_STATE: usize = 8;
/// There are at least this many states for each cell of a set of free cells.
const STATES_PER_FREE_CELL: usize = 8;

/// One way to cut a list into a lead and the rest.
struct Cut<'g> {
    generators: &'g Generators,
    /// The number of cells in a lead.
    lead_len: usize,
    leads: Permutations,
    /// The leads as sets.
    sets: Combinations,
    /// The arrangements of the free cells.
    places: Permutations,
    free: usize,
    place_len: usize,
}

/// What the generators do to the free cells.
struct Reorderings {
    /// Each different one once. It lists the position that each free cell has among the next.
    all: Vec<Vec<u32>>,
    /// The number in `all`, for each set and each generator.
    numbers: Vec<u16>,
}

/// Gives `None` where rows would not pay.
#[inline]
pub(super) fn plan(generators: &Generators, states: usize) -> Option<Plan> {
    let CellList { cells, len, kind: ListKind::Lex, has_one_parity } = generators.list else {
        return None;
    };
    // The parity fixes the last two items, so the ranks are those of the arrangements without them.
    let len = if has_one_parity { len.saturating_sub(2) } else { len };

    // A longer lead would have more ranks than memory has states.
    let lead_lens = 1..len.min(usize::BITS as usize);
    let mut cuts: Vec<Cut<'_>> =
        lead_lens.filter_map(|lead_len| Cut::new(generators, cells, lead_len, len)).collect();
    cuts.sort_by_key(|cut| cut.row_len().max(IDEAL_PLACES) * 16 / cut.row_len().min(IDEAL_PLACES));

    let tables = cuts.iter().find_map(|cut| cut.tables(states))?;
    Plan::cut_after::<u64>(1, &tables, None)
}

impl<'g> Cut<'g> {
    #[inline]
    fn new(generators: &'g Generators, cells: usize, lead_len: usize, len: usize) -> Option<Self> {
        let free = cells.checked_sub(lead_len)?;
        let place_len = len - lead_len;
        let places = Permutations::partial(free, place_len).ok()?;
        PLACES.contains(&usize::try_from(places.count()).ok()?).then_some(())?;

        let leads = Permutations::partial(cells, lead_len).ok()?;
        let sets = Combinations::new(cells, lead_len, CombinationOrder::Colex).ok()?;
        Some(Self { generators, lead_len, leads, sets, places, free, place_len })
    }

    #[inline]
    fn row_len(&self) -> usize {
        self.places.count() as usize
    }

    /// Gives the driving table and the driven one, unless they would take too much memory or time.
    #[inline]
    fn tables(&self, states: usize) -> Option<[MoveTable; 2]> {
        let moves = self.generators.count;
        let routes = (self.leads.count() as usize).checked_mul(moves)?;
        let spare_bytes =
            (states / 8).max(FREE_BYTES).checked_sub(routes.checked_mul(BYTES_PER_ROUTE)?)?;
        if self.sets.count() as usize * self.free > states / STATES_PER_FREE_CELL {
            return None;
        }

        let quick_entries = states / EDGES_PER_DRIVEN_ENTRY * moves.min(MOST_EDGES_PER_STATE);
        let most_entries = quick_entries.min(spare_bytes / BYTES_PER_DRIVEN_ENTRY);
        let reorderings = self.reorderings((most_entries / self.row_len()).min(MOST_DRIVEN))?;
        Some([self.driving_table(&reorderings.numbers)?, self.driven_table(&reorderings.all)?])
    }

    /// Gives `None` if more than `most` are different.
    #[inline]
    fn reorderings(&self, most: usize) -> Option<Reorderings> {
        let mut found = Reorderings { all: Vec::new(), numbers: Vec::new() };
        let mut known: HashMap<Vec<u32>, u16> = HashMap::new();
        let mut set = vec![0u32; self.lead_len];
        let mut next_set = set.clone();
        let mut free = Vec::new();
        let mut reordering = Vec::new();

        for rank in 0..self.sets.count() {
            self.sets.unrank_into(rank, &mut set);
            free.clear();
            free.extend(
                (0..self.generators.list.cells).filter(|&cell| !set.contains(&(cell as u32))),
            );

            for index in 0..self.generators.count {
                let images = self.generators.images_under(index);
                map_into(&set, images, &mut next_set);
                let taken_below =
                    |image: u32| next_set.iter().filter(|&&cell| cell < image).count();
                reordering.clear();
                reordering.extend(
                    free.iter().map(|&cell| images[cell] - taken_below(images[cell]) as u32),
                );

                let number = match known.get(&reordering) {
                    Some(&number) => number,
                    None if found.all.len() == most => return None,
                    None => {
                        found.all.push(reordering.clone());
                        *known.entry(reordering.clone()).or_insert((found.all.len() - 1) as u16)
                    }
                };
                found.numbers.push(number);
            }
        }
        Some(found)
    }

    #[inline]
    fn driving_table(&self, reorderings: &[u16]) -> Option<MoveTable> {
        let moves = self.generators.count;
        let fill = |first: usize, entries: &mut [usize], driven: &mut [[u8; 2]]| {
            let mut lead = vec![0u32; self.lead_len];
            let mut moved = lead.clone();
            let rows = entries.chunks_mut(moves).zip(driven.chunks_mut(moves));
            for (rank, (entries, driven)) in (first as u64..).zip(rows) {
                self.leads.unrank_into(rank, &mut lead);
                for (index, entry) in entries.iter_mut().enumerate() {
                    map_into(&lead, self.generators.images_under(index), &mut moved);
                    *entry = self.leads.rank_unchecked(&moved) as usize;
                }

                lead.sort_unstable();
                let of_set = &reorderings[self.sets.rank_unchecked(&lead) as usize * moves..];
                driven.iter_mut().zip(of_set).for_each(|(driven, own)| *driven = own.to_le_bytes());
            }
            Ok(())
        };
        let shape = Shape { count: self.leads.count() as usize, moves, drives: true };
        MoveTable::filled(shape, &String::new, &fill).ok()
    }

    #[inline]
    fn driven_table(&self, reorderings: &[Vec<u32>]) -> Option<MoveTable> {
        let moves = reorderings.len();
        let fill = |first: usize, entries: &mut [usize], _: &mut [_]| {
            let mut place = vec![0u32; self.place_len];
            let mut moved = place.clone();
            for (rank, entries) in (first as u64..).zip(entries.chunks_mut(moves)) {
                self.places.unrank_into(rank, &mut place);
                for (entry, reordering) in entries.iter_mut().zip(reorderings) {
                    map_into(&place, reordering, &mut moved);
                    *entry = self.places.rank_unchecked(&moved) as usize;
                }
            }
            Ok(())
        };
        MoveTable::filled(
            Shape { count: self.row_len(), moves, drives: false },
            &String::new,
            &fill,
        )
        .ok()
    }
}

/// Writes the image of each cell of a list.
#[inline(always)]
fn map_into(list: &[u32], images: &[u32], moved: &mut [u32]) {
    moved.iter_mut().zip(list).for_each(|(moved, &cell)| *moved = images[cell as usize]);
}
