//! Choosing a lead for symmetries that are tables, and filling the flat index for it.

use super::Symmetry;
use super::blocks::Blocks;
use super::flat::{self, CosetTables, Flat, MOST_CLASSES, MOST_NUMBERS};
use super::group::Group;
use super::inverses::Inverses;
use super::leads::{Leads, Route, Soundness};
use super::sets::{self, Set};
use crate::base::memory::try_push;
use crate::base::number;
use crate::base::reciprocal::Reciprocal;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{Parts, count_of};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use permrank_runtime::RankInt;

const BYTES_PER_LEAD: u64 = 8;
/// An index may take this many bytes in any case, and as many as the symmetries' own tables do.
const FREE_BYTES: u64 = 1 << 25;
/// It may also take a quarter of a bit for each class, which is little beside a table of them. But classes need not get a
/// table, so that has a limit.
const CLASSES_PER_BYTE: u64 = 32;
const MOST_EARNED_BYTES: u64 = 1 << 28;

/// Gives `None` if the index would be too large with every lead, or if there is no memory for it. It may exceed its budget where
/// it still takes fewer bytes than ranking `by_images` would.
pub(super) fn index<N: RankInt>(
    group: &Group<'_, N>,
    tables: &[MoveTable],
    inverses: &Inverses,
    by_images: &dyn Fn() -> u128,
) -> Option<(Flat, Blocks<N>)> {
    let objects = group.count.to_word();
    let table_bytes: usize = tables.iter().map(|table| table.entries.bytes.len()).sum();
    let fewest_classes =
        Some(objects as u64 / group.len() as u64).filter(|&it| it <= MOST_CLASSES)?;
    let earned = MOST_EARNED_BYTES.min(fewest_classes / CLASSES_PER_BYTE);
    let budget = FREE_BYTES + table_bytes as u64 + earned;
    let within = |budget| smallest_lead(group, tables, inverses, budget);
    let (leads, leading) = within(budget)
        .or_else(|| within(u64::try_from(by_images()).ok().filter(|&bytes| bytes > budget)?))?;

    let Layout { cosets, stabilisers, of_sets } =
        Layout::new(&leads, &Parts::new(&tables[leading..]), &inverses.of)?;
    let Leads { split, routes, least, sets } = leads;
    let block_len = split.block_len.to_word() as u64;
    let set_index = sets.indexer();
    let contents = |lead: u32| {
        let stabiliser = routes[lead as usize].coset;
        (stabiliser, number(of_sets[set_index(stabiliser)].members.len()))
    };
    let blocks = Blocks::new(split, sets, least, contents).ok()?;
    if blocks.count.to_word() > MOST_CLASSES.into() {
        return None;
    }

    // The entries are collected into the memory of the routes.
    let entry = |(lead, Route { goal, coset }): (usize, Route)| {
        let first_class = blocks.least[goal as usize].first_class.to_word() as u64;
        let table = of_sets[set_index(coset)].table.unwrap_or(0);
        flat::entry(first_class, table, lead as u64 * block_len)
    };
    let entries = routes.into_iter().enumerate().map(entry).collect();
    let by_block_len = Reciprocal::new(block_len, objects);
    Some((Flat { by_block_len, entries, cosets, stabilisers }, blocks))
}

/// Of the leads whose index keeps to the budget, it gives that with which ranking reads the fewest bytes, and so stays in the
/// nearest cache. It also gives how many tables make that lead.
fn smallest_lead<N: RankInt>(
    group: &Group<'_, N>,
    tables: &[MoveTable],
    inverses: &Inverses,
    budget: u64,
) -> Option<(Leads<N>, usize)> {
    let objects = group.count.to_word();
    let block_bytes = |blocks: u64| blocks * Blocks::<N>::BYTES_EACH as u64;
    let mut fewest_read = budget;
    let mut best = None;

    for leading in 0..=tables.len() {
        let block_len = count_of(&tables[leading..]) as u64;
        if block_len > MOST_NUMBERS || !Reciprocal::new(block_len, objects).is_precise() {
            continue;
        }

        // Each further table makes more leads.
        let lead_count = objects as u64 / block_len;
        let lead_bytes = lead_count.saturating_mul(BYTES_PER_LEAD);
        if lead_count > u32::MAX.into()
            || lead_bytes >= fewest_read
            || lead_bytes + block_bytes(lead_count / group.len() as u64) > budget
        {
            break;
        }
        // The tables have been checked, so it fails only for lack of memory.
        let Ok(leads) = Leads::new(group, lead_count as usize, Some(inverses), Soundness::Certain)
        else {
            break;
        };

        let numbers = leads.cosets_in_use() as u64 * block_len;
        let read = lead_bytes + numbers * CosetTables::bytes_read_per_place(block_len as usize);
        let kept = read + numbers * size_of::<u32>() as u64 + block_bytes(leads.least.len() as u64);
        if read < fewest_read && kept <= budget && numbers <= MOST_NUMBERS {
            fewest_read = read;
            best = Some((leads, leading));
        }
    }
    best
}

/// The cosets' tables, and where those of each set of symmetries stand.
struct Layout {
    cosets: CosetTables,
    stabilisers: Vec<Set>,
    of_sets: Vec<Starts>,
}

#[derive(Clone, Default)]
struct Starts {
    /// For a coset that is in use.
    table: Option<usize>,
    /// For a stabiliser: its part of the least places.
    members: Range<usize>,
}

impl Layout {
    /// `None` if there is no memory for it.
    fn new<N: RankInt>(leads: &Leads<N>, trailing: &Parts, inverses: &[Symmetry]) -> Option<Self> {
        let block_len = trailing.count as usize;
        let set_index = leads.sets.indexer();
        let mut cosets = CosetTables::new(leads.cosets_in_use(), block_len)?;
        cosets.starts = vec![0; leads.sets.len()];
        let mut stabilisers = Vec::new();
        let mut of_sets = vec![Starts::default(); leads.sets.len()];

        // A least lead comes before the others of its goal, and its coset is its stabiliser.
        for route in &leads.routes {
            if of_sets[set_index(route.coset)].table.is_some() {
                continue;
            }
            let table = stabilisers.len() * block_len;
            let stabiliser = leads.stabiliser_of(leads.least[route.goal as usize]);
            let members_of = |least_place: usize| {
                leads.sets.members(route.coset).iter().map(move |&back| {
                    let inverse = inverses[usize::from(back)].into();
                    let place = trailing.after(least_place as u64, inverse).unwrap_or(0);
                    (table + place as usize, back)
                })
            };

            let mut members = of_sets[set_index(stabiliser)].members.clone();
            if route.coset == stabiliser {
                members = cosets.least_places.len()..cosets.least_places.len();
                for place in 0..block_len {
                    if !cosets.has_number(table + place) {
                        cosets.add_class(members.len(), members_of(place));
                        try_push(&mut cosets.least_places, place as u32)?;
                        members.end += 1;
                    }
                }
                if sets::only(stabiliser).is_none() {
                    cosets.starts[sets::number_among_larger(stabiliser)] = members.start;
                }
            } else {
                for (number, member) in members.clone().enumerate() {
                    cosets.add_class(number, members_of(cosets.least_places[member] as usize));
                }
            }
            debug_assert!((table..table + block_len).all(|index| cosets.has_number(index)));
            of_sets[set_index(route.coset)] = Starts { table: Some(table), members };
            stabilisers.push(stabiliser);
        }
        cosets.least_places.shrink_to_fit();
        Some(Self { cosets, stabilisers, of_sets })
    }
}
