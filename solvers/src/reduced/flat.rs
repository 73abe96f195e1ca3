//! A class from two loads and an addition, without an image.
//!
//! The symmetries that take a lead to its least value are a coset, and few different cosets occur. Under
//! tables, what a symmetry does to a place does not depend on the lead. So each coset has one table, which gives every place
//! its *number*: that of its class among the classes of the least block. Each lead keeps the first class of that block, and
//! where the table of its coset starts:
//!
//! ```text
//! class = first[lead] + numbers[table[lead] + place]
//! ```
//!
//! Nothing is known of what a closure does to the parts of an object, so its whole space is one block, and must be small.

use super::Symmetry;
use super::blocks::{Block, Blocks};
use super::group::Group;
use super::inverses::Inverses;
use super::leads::{Leads, Soundness};
use super::sets::Set;
use crate::base::memory::{filled, has_room_for, reserved};
use crate::base::number;
use crate::base::reciprocal::Reciprocal;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{Parts, count_of};
use alloc::{vec, vec::Vec};
use permrank_runtime::{Error, RankInt};

/// The low bits of an entry. The others have the first class.
const OFFSET_BITS: u32 = 24;
const OFFSET_MASK: u64 = (1 << OFFSET_BITS) - 1;
const MOST_NUMBERS: u64 = OFFSET_MASK;
const MOST_CLASSES: u64 = 1 << (64 - OFFSET_BITS);
/// That of a place which no class has. It is past every other number.
const NO_NUMBER: u16 = u16::MAX;
/// The most objects for which a closure gets a table, of four megabytes.
const MOST_VISITED: usize = 1 << 20;
const BYTES_PER_LEAD: u64 = 8;
const BYTES_PER_NUMBER: u64 = 4;
/// An index may take this many bytes in any case, and as many as the symmetries' own tables do.
const FREE_BYTES: u64 = 1 << 25;
/// It may also take a quarter of a bit for each class, which is little beside a table of them. But classes need not get a
/// table, so that has a limit.
const CLASSES_PER_BYTE: u64 = 32;
const MOST_EARNED_BYTES: u64 = 1 << 28;

pub(crate) struct Flat {
    by_block_len: Reciprocal,
    /// For each lead: the first class, and then the start of its coset's table less its own first rank. That difference
    /// wraps round, and adding a rank to it gives the index of the number.
    entries: Vec<u64>,
    cosets: CosetTables,
    /// For each coset's table, the stabiliser of the block that it leads to.
    stabilisers: Vec<Set>,
}

/// The tables of the cosets, end to end.
#[derive(Default)]
pub(super) struct CosetTables {
    numbers: Vec<u16>,
    /// Beside each number, the first symmetry that leads to the least member.
    symmetries: Vec<Symmetry>,
    /// For each stabiliser in turn, the place that each number has in the least block.
    least_places: Vec<u32>,
}

impl CosetTables {
    fn with_len(len: usize) -> Option<Self> {
        Some(Self {
            numbers: filled(len, NO_NUMBER)?,
            symmetries: filled(len, Symmetry::MAX)?,
            least_places: Vec::new(),
        })
    }

    /// Takes the indices of a class's members, each with a symmetry that takes it to the least.
    #[inline]
    fn add_class(&mut self, number: usize, members: impl Iterator<Item = (usize, Symmetry)>) {
        for (index, back) in members {
            self.numbers[index] = number as u16;
            self.symmetries[index] = self.symmetries[index].min(back);
        }
    }

    /// For a scan of so many ranks as one block. `None` if they are too many.
    #[inline]
    pub(super) fn for_scan(ranks: usize) -> Option<Self> {
        (1..=MOST_VISITED).contains(&ranks).then(|| Self::with_len(ranks))?
    }

    /// Takes the ranks of the next least member's images, one for each symmetry. `None` if the classes are too many.
    #[inline]
    pub(super) fn add_scanned(&mut self, images: &[usize], inverses: &[Symmetry]) -> Option<()> {
        let number = self.least_places.len();
        if number >= NO_NUMBER.into() {
            return None;
        }
        self.least_places.push(*images.iter().min()? as u32);
        self.add_class(number, images.iter().copied().zip(inverses.iter().copied()));
        Some(())
    }
}

/// Where the number of a rank stands, given the entry of its lead.
#[inline(always)]
fn index_of(entry: u64, rank: u64) -> usize {
    (entry.wrapping_add(rank) & OFFSET_MASK) as usize
}

impl Flat {
    /// The class, and the index of its number. For a rank that a scan has left out, the class is past the count.
    ///
    /// It is `None` for a rank out of range, at no further cost. Such a rank has a lead out of range, except that the largest
    /// `u64` wraps round to lead 0. The table of that lead comes first, so the index then wraps past all the numbers.
    #[inline(always)]
    fn class_and_index(&self, rank: u64) -> Option<(u64, usize)> {
        let lead = usize::try_from(self.by_block_len.precise_quotient(rank)).ok()?;
        let entry = *self.entries.get(lead)?;
        let index = index_of(entry, rank);
        Some(((entry >> OFFSET_BITS) + u64::from(*self.cosets.numbers.get(index)?), index))
    }

    #[inline(always)]
    pub(super) fn class_of(&self, rank: u64) -> Option<u64> {
        Some(self.class_and_index(rank)?.0)
    }

    /// With a single block, an index is a rank and its number is the class.
    #[inline(always)]
    pub(super) fn number_at(&self, index: usize) -> Option<usize> {
        self.cosets
            .numbers
            .get(index)
            .filter(|&&number| number != NO_NUMBER)
            .map(|&number| number.into())
    }

    /// The class, and the first symmetry that leads to its least member.
    #[inline(always)]
    pub(super) fn locate(&self, rank: u64) -> Option<(u64, Symmetry)> {
        let (class, index) = self.class_and_index(rank)?;
        Some((class, self.cosets.symmetries[index]))
    }

    /// Gives `f` each item with the class of the next rank from `first` on.
    #[inline(always)]
    pub(super) fn zip_classes<T>(
        &self,
        first: usize,
        mut items: &mut [T],
        f: impl Fn(&mut T, usize),
    ) {
        let block_len = self.by_block_len.divisor() as usize;
        let mut rank = first;
        while let Some(in_block) =
            items.split_off_mut(..items.len().min(block_len - rank % block_len))
            && !in_block.is_empty()
        {
            let entry = self.entries[rank / block_len];
            let numbers = &self.cosets.numbers[index_of(entry, rank as u64)..];
            rank += in_block.len();
            for (item, &number) in in_block.iter_mut().zip(numbers) {
                f(item, (entry >> OFFSET_BITS) as usize + usize::from(number));
            }
        }
    }

    /// The places of the least members of a block's classes, and then those of other blocks.
    #[inline(always)]
    pub(super) fn least_places<N>(&self, block: &Block<N>) -> &[u32] {
        &self.cosets.least_places[block.members..]
    }

    /// The first class and the stabiliser of a lead's least block, and a symmetry that leads there.
    #[inline]
    pub(super) fn route(&self, lead: usize) -> (u64, Set, Symmetry) {
        let entry = self.entries[lead];
        let first_rank = lead as u64 * self.by_block_len.divisor();
        let table = index_of(entry, first_rank);
        let coset = self.by_block_len.precise_quotient(table as u64) as usize;
        (entry >> OFFSET_BITS, self.stabilisers[coset], self.cosets.symmetries[table])
    }

    /// From a finished scan. `all` is the set of all the symmetries.
    #[inline]
    pub(super) fn of_one_block(cosets: CosetTables, all: Set) -> Self {
        let ranks = cosets.numbers.len();
        let by_block_len = Reciprocal::new(ranks as u64, ranks as u128);
        Self { by_block_len, entries: vec![0], cosets, stabilisers: vec![all] }
    }

    /// `None` if it would be too large with every lead.
    pub(super) fn of_tables<N: RankInt>(
        group: &Group<'_, N>,
        tables: &[MoveTable],
        inverses: &Inverses,
    ) -> Result<Option<(Self, Blocks<N>)>, Error> {
        let Some((leads, leading)) = smallest_lead(group, tables, inverses)? else {
            return Ok(None);
        };
        let Some(layout) = Layout::new(&leads, &Parts::new(&tables[leading..]), &inverses.of)
        else {
            return Ok(None);
        };
        let Some(mut entries) = reserved(leads.routes.len()) else { return Ok(None) };

        let Layout { cosets, stabilisers, of_sets } = layout;
        let Leads { split, routes, least, sets } = leads;
        let block_len = split.block_len.to_word() as u64;
        let set_index = sets.indexer();
        let contents = |stabiliser: Set| {
            let members = of_sets[set_index(stabiliser)].members.clone();
            (number(members.len()), members.start)
        };
        let blocks = Blocks::new(split, sets, &least, contents)?;
        if blocks.count.to_word() > MOST_CLASSES.into() {
            return Ok(None);
        }

        entries.extend(routes.iter().zip(0..).map(|(route, lead): (_, u64)| {
            let first_class = blocks.least[route.goal as usize].first_class.to_word() as u64;
            let table = of_sets[set_index(route.coset)].table.unwrap_or(0) as u64;
            first_class << OFFSET_BITS | (table.wrapping_sub(lead * block_len) & OFFSET_MASK)
        }));
        let by_block_len = Reciprocal::new(block_len, group.count.to_word());
        Ok(Some((Self { by_block_len, entries, cosets, stabilisers }, blocks)))
    }
}

/// The lead with which the index takes the fewest bytes, and so stays in the nearest cache, and how many tables make it.
fn smallest_lead<N: RankInt>(
    group: &Group<'_, N>,
    tables: &[MoveTable],
    inverses: &Inverses,
) -> Result<Option<(Leads<N>, usize)>, Error> {
    let objects = group.count.to_word();
    let table_bytes: usize = tables.iter().map(|table| table.entries.bytes.len()).sum();
    let fewest_classes = objects as u64 / group.len() as u64;
    let earned = MOST_EARNED_BYTES.min(fewest_classes / CLASSES_PER_BYTE);
    let mut allowed = FREE_BYTES + table_bytes as u64 + earned;

    let mut best = None;
    for leading in 0..=tables.len() {
        let block_len = count_of(&tables[leading..]) as u64;
        if block_len > NO_NUMBER.into() || !Reciprocal::new(block_len, objects).is_precise() {
            continue;
        }

        let lead_count = objects as u64 / block_len;
        let lead_bytes = lead_count.saturating_mul(BYTES_PER_LEAD);
        // The routes take as much again, while the entries are made.
        if lead_bytes >= allowed
            || lead_count > u32::MAX.into()
            || !has_room_for(2 * u128::from(lead_bytes))
        {
            break;
        }

        let leads = Leads::new(group, lead_count as usize, Some(inverses), Soundness::Certain)?;
        let numbers = leads.cosets_in_use() as u64 * block_len;
        let bytes = lead_bytes + numbers * BYTES_PER_NUMBER;
        if bytes < allowed && numbers <= MOST_NUMBERS {
            allowed = bytes;
            best = Some((leads, leading));
        }
    }
    Ok(best)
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
    members: core::ops::Range<usize>,
}

impl Layout {
    /// `None` if there is no memory for it.
    fn new<N: RankInt>(leads: &Leads<N>, trailing: &Parts, inverses: &[Symmetry]) -> Option<Self> {
        let block_len = trailing.count as usize;
        let set_index = leads.sets.indexer();
        let mut cosets = CosetTables::with_len(leads.cosets_in_use() * block_len)?;
        let mut stabilisers = Vec::new();
        let mut of_sets = vec![Starts::default(); leads.sets.len()];

        // A least lead comes before the others of its goal, and its coset is its stabiliser.
        for route in &leads.routes {
            if of_sets[set_index(route.coset)].table.is_some() {
                continue;
            }
            let table = stabilisers.len() * block_len;
            let (_, stabiliser) = leads.least[route.goal as usize];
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
                    if cosets.numbers[table + place] == NO_NUMBER {
                        cosets.add_class(members.len(), members_of(place));
                        cosets.least_places.push(place as u32);
                        members.end += 1;
                    }
                }
            } else {
                for (number, member) in members.clone().enumerate() {
                    cosets.add_class(number, members_of(cosets.least_places[member] as usize));
                }
            }
            debug_assert!(!cosets.numbers[table..][..block_len].contains(&NO_NUMBER));
            of_sets[set_index(route.coset)] = Starts { table: Some(table), members };
            stabilisers.push(stabiliser);
        }
        Some(Self { cosets, stabilisers, of_sets })
    }
}
