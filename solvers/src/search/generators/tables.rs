//! Generators on arrangements in lex order, as a driving table and a driven one.
//!
//! The first cells of a list are its *lead*, and the cells that the lead leaves are *free*. The other items of the list are
//! an arrangement of the free cells. A generator takes the free cells to those of the next lead, in an order that depends
//! only on their set. So the lead drives that *reordering*, which the driven table makes on the arrangement.

use super::Generators;
use crate::search::rows::Plan;
use crate::tabulated::filling::{MOST_DRIVEN, Shape};
use crate::tabulated::move_table::MoveTable;
use alloc::string::String;
use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::{
    CellList, ListKind, arrangement_at, arrangements, rank_of_arrangement,
};
use std::collections::HashMap;
use std::sync::OnceLock;

/// Shorter rows are no faster than moves on objects, and longer ones give too few rows to fill the buckets.
const PLACES: RangeInclusive<usize> = 100..=0xFFFE;
const IDEAL_PLACES: usize = 1024;

/// The tables may take a bit for each state, or this many bytes if that is more.
const FREE_BYTES: usize = 1 << 25;
const BYTES_PER_ROUTE: usize = 6;
/// The driven table has an entry of two bytes, and the plan one of four.
const BYTES_PER_DRIVEN_ENTRY: usize = 6;

/// Making the tables must stay quick beside the search. So they wait for a level that would make this many moves...
const FEWEST_EDGES: usize = 1 << 14;
/// ... and this many for each entry of the driving table.
const EDGES_PER_ROUTE: usize = 4;
/// There is at most one driven entry for this many edges of the whole space...
const EDGES_PER_DRIVEN_ENTRY: usize = 32;
/// ... where a state counts for at most this many, since backward levels skip most of the others.
const MOST_EDGES_PER_STATE: usize = 8;
/// There are at least this many states for each cell of a set of free cells.
const STATES_PER_FREE_CELL: usize = 8;

/// One way to cut a list into a lead and the rest.
struct ListCut<'g> {
    generators: &'g Generators,
    leads: Arrangements,
    /// The arrangements of the free cells.
    places: Arrangements,
}

/// The lists of `len` of `cells` cells, in lex order.
#[derive(Clone, Copy)]
struct Arrangements {
    cells: usize,
    len: usize,
    count: usize,
}

impl Arrangements {
    #[inline]
    fn new(cells: usize, len: usize) -> Option<Self> {
        Some(Self { cells, len, count: arrangements(cells, len)?.try_into().ok()? })
    }

    /// Gives the rank of a list, and overwrites it.
    #[inline]
    fn rank(self, list: &mut [u32]) -> usize {
        rank_of_arrangement(self.cells, list) as usize
    }

    #[inline]
    fn unrank(self, rank: usize, list: &mut [u32]) {
        arrangement_at(self.cells, rank as u128, list);
    }
}

/// What the generators do to the free cells.
#[derive(Default)]
struct Reorderings {
    /// Each different one once. It lists the position that each free cell has among the next.
    all: Vec<Vec<u32>>,
    /// The ranks of the leads whose cells are ascending. Each stands for its set.
    sets: Vec<usize>,
    /// The number in `all`, for each set and each generator.
    numbers: Vec<u16>,
}

/// Makes the tables at the first level that is large enough to repay them.
#[derive(Default)]
pub(super) struct Planner {
    plan: OnceLock<Option<Plan>>,
    /// How many of the best cuts have been found not to pay.
    failed_cuts: AtomicUsize,
}

impl Planner {
    /// Gives the plan for a level that would make `edges` moves without it, if there is one yet.
    #[inline]
    pub(super) fn plan(
        &self,
        generators: &Generators,
        states: usize,
        edges: usize,
    ) -> Option<&Plan> {
        if let Some(plan) = self.plan.get() {
            return plan.as_ref();
        }
        // Even listing the cuts takes longer than a tiny search.
        if edges < FEWEST_EDGES {
            return None;
        }

        let cuts = cuts_of(generators);
        for (index, cut) in cuts.iter().enumerate().skip(self.failed_cuts.load(Relaxed)) {
            if cut.routes().saturating_mul(EDGES_PER_ROUTE) > edges {
                return None;
            }
            if let Some(tables) = cut.tables(states, usize::MAX) {
                return self.plan.get_or_init(|| Plan::cut_after::<u64>(1, &tables, None)).as_ref();
            }
            self.failed_cuts.store(index + 1, Relaxed);
        }
        self.plan.get_or_init(|| None).as_ref()
    }
}

#[inline]
fn usual_bytes(states: usize) -> usize {
    (states / 8).max(FREE_BYTES)
}

/// Makes the best plan whose tables have at most `bytes` bytes. Each of the `processes` makes them whole, so it keeps to its
/// share of the usual size if any plan does, and else as near to that as it can.
#[cfg(feature = "store")]
pub(super) fn plan_within(
    generators: &Generators,
    states: usize,
    bytes: usize,
    processes: usize,
) -> Option<Plan> {
    let most = bytes.min(usual_bytes(states));
    let share = most.min((usual_bytes(states) / processes).max(1));
    let mut sizes =
        core::iter::successors(Some(share), |&size| (size < most).then(|| most.min(4 * size)));
    let cuts = cuts_of(generators);
    let tables = sizes.find_map(|size| cuts.iter().find_map(|cut| cut.tables(states, size)))?;
    Plan::cut_after::<u64>(1, &tables, None)
}

/// Gives the cuts whose rows have a good length, the best first.
#[inline]
fn cuts_of(generators: &Generators) -> Vec<ListCut<'_>> {
    let CellList { cells, len, kind: ListKind::Lex, has_one_parity } = generators.list else {
        return Vec::new();
    };
    // The parity fixes the last two items, so the ranks are those of the arrangements without them.
    let len = if has_one_parity { len.saturating_sub(2) } else { len };

    let misfit = |cut: &ListCut<'_>| {
        cut.places.count.max(IDEAL_PLACES) * 16 / cut.places.count.min(IDEAL_PLACES)
    };
    let mut cuts: Vec<ListCut<'_>> = Vec::new();
    for cut in (1..len).filter_map(|lead_len| ListCut::new(generators, cells, lead_len, len)) {
        cuts.insert(cuts.partition_point(|other| misfit(other) < misfit(&cut)), cut);
    }
    cuts
}

impl<'g> ListCut<'g> {
    #[inline]
    fn new(generators: &'g Generators, cells: usize, lead_len: usize, len: usize) -> Option<Self> {
        let leads = Arrangements::new(cells, lead_len)?;
        let places = Arrangements::new(cells.checked_sub(lead_len)?, len - lead_len)?;
        PLACES.contains(&places.count).then_some(Self { generators, leads, places })
    }

    /// Gives the number of entries in the driving table. It saturates.
    #[inline]
    fn routes(&self) -> usize {
        self.leads.count.saturating_mul(self.generators.count)
    }

    /// Gives the driving table and the driven one, unless they would take too much memory or time.
    #[inline]
    fn tables(&self, states: usize, most_bytes: usize) -> Option<[MoveTable; 2]> {
        let spare_bytes = usual_bytes(states)
            .min(most_bytes)
            .checked_sub(self.routes().checked_mul(BYTES_PER_ROUTE)?)?;
        let sets = self.leads.count / (1..=self.leads.len).product::<usize>();
        if sets * self.places.cells > states / STATES_PER_FREE_CELL {
            return None;
        }

        let edges_per_state = self.generators.count.min(MOST_EDGES_PER_STATE);
        let quick_entries = states / EDGES_PER_DRIVEN_ENTRY * edges_per_state;
        let most_entries = quick_entries.min(spare_bytes / BYTES_PER_DRIVEN_ENTRY);
        let reorderings = self.reorderings((most_entries / self.places.count).min(MOST_DRIVEN))?;
        Some([self.driving_table(&reorderings)?, self.driven_table(&reorderings.all)?])
    }

    /// Gives `None` if more than `most` are different.
    #[inline]
    fn reorderings(&self, most: usize) -> Option<Reorderings> {
        let mut found = Reorderings::default();
        let mut known: HashMap<Vec<u32>, u16> = HashMap::new();
        let mut set: Vec<u32> = (0..self.leads.len as u32).collect();
        let mut next_set = set.clone();
        let mut reordering = Vec::new();

        loop {
            found.sets.push(self.leads.rank(&mut set.clone()));
            let free: Vec<u32> =
                (0..self.leads.cells as u32).filter(|cell| !set.contains(cell)).collect();
            for index in 0..self.generators.count {
                let images = self.generators.images_under(index);
                map_into(&set, images, &mut next_set);
                reordering.clear();
                reordering.extend(
                    free.iter().map(|&cell| position_among_free(images[cell as usize], &next_set)),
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

            // The last cell that can rise does, and the later ones follow it closely.
            let can_rise =
                |&position: &usize| (set[position] as usize) < self.places.cells + position;
            let Some(rising) = (0..set.len()).rfind(can_rise) else { return Some(found) };
            (set[rising] + 1..).zip(&mut set[rising..]).for_each(|(next, cell)| *cell = next);
        }
    }

    #[inline]
    fn driving_table(&self, reorderings: &Reorderings) -> Option<MoveTable> {
        let moves = self.generators.count;
        // Consecutive leads mostly differ only in their last cell, so the others, their *stem*, are moved and ranked once.
        let stems = Arrangements::new(self.leads.cells, self.leads.len - 1)?;
        let leads_per_stem = self.places.cells + 1;

        let fill = |first: usize, entries: &mut [usize], driven: &mut [[u8; 2]]| {
            let mut lead = vec![0; self.leads.len];
            let mut ranked = vec![0; stems.len];
            let mut moved_stems = vec![0; moves * stems.len];
            let mut first_leads = vec![0; moves];
            let rows = entries.chunks_mut(moves).zip(driven.chunks_mut(moves));
            for (rank, (entries, driven)) in (first..).zip(rows) {
                self.leads.unrank(rank, &mut lead);
                let has_new_stem = rank == first || rank.is_multiple_of(leads_per_stem);
                for (index, (entry, first_lead)) in
                    entries.iter_mut().zip(&mut first_leads).enumerate()
                {
                    let images = self.generators.images_under(index);
                    let stem = &mut moved_stems[index * stems.len..][..stems.len];
                    if has_new_stem {
                        map_into(&lead, images, stem);
                        ranked.copy_from_slice(stem);
                        *first_lead = stems.rank(&mut ranked) * leads_per_stem;
                    }
                    let last = images[lead[stems.len] as usize];
                    *entry = *first_lead + position_among_free(last, stem) as usize;
                }

                lead.sort_unstable();
                let ascending = self.leads.rank(&mut lead);
                let set = reorderings.sets.partition_point(|&other| other < ascending);
                let of_set = &reorderings.numbers[set * moves..];
                driven.iter_mut().zip(of_set).for_each(|(driven, own)| *driven = own.to_le_bytes());
            }
            Ok(())
        };
        MoveTable::filled(
            Shape { count: self.leads.count, moves, drives: true },
            &String::new,
            &fill,
        )
        .ok()
    }

    #[inline]
    fn driven_table(&self, reorderings: &[Vec<u32>]) -> Option<MoveTable> {
        let moves = reorderings.len();
        let fill = |first: usize, entries: &mut [usize], _: &mut [_]| {
            let mut place = vec![0; self.places.len];
            let mut moved = place.clone();
            for (rank, entries) in (first..).zip(entries.chunks_mut(moves)) {
                self.places.unrank(rank, &mut place);
                for (entry, reordering) in entries.iter_mut().zip(reorderings) {
                    map_into(&place, reordering, &mut moved);
                    *entry = self.places.rank(&mut moved);
                }
            }
            Ok(())
        };
        MoveTable::filled(
            Shape { count: self.places.count, moves, drives: false },
            &String::new,
            &fill,
        )
        .ok()
    }
}

/// Gives the position of a cell among those that are not `taken`.
#[inline(always)]
fn position_among_free(cell: u32, taken: &[u32]) -> u32 {
    taken.iter().fold(cell, |position, &other| position - u32::from(other < cell))
}

/// Writes the images of the first cells of a list.
#[inline(always)]
fn map_into(list: &[u32], images: &[u32], moved: &mut [u32]) {
    moved.iter_mut().zip(list).for_each(|(moved, &cell)| *moved = images[cell as usize]);
}
