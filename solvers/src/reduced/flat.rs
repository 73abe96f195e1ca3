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
use super::blocks::Block;
use super::sets::{self, Set};
use crate::base::memory::filled;
use crate::base::reciprocal::Reciprocal;
use alloc::{vec, vec::Vec};

/// The low bits of an entry. The others have the first class.
const OFFSET_BITS: u32 = 24;
const OFFSET_MASK: u64 = (1 << OFFSET_BITS) - 1;
pub(super) const MOST_NUMBERS: u64 = OFFSET_MASK;
pub(super) const MOST_CLASSES: u64 = 1 << (64 - OFFSET_BITS);
/// That of a place which no class has. It is past every other number.
const NO_NUMBER: u16 = u16::MAX;
/// The most objects for which a closure gets a table, of four megabytes.
const MOST_VISITED: usize = 1 << 20;

pub(crate) struct Flat {
    pub(super) by_block_len: Reciprocal,
    /// For each lead: the first class, and then the start of its coset's table less its own first rank. That difference
    /// wraps round, and adding a rank to it gives the index of the number.
    pub(super) entries: Vec<u64>,
    pub(super) cosets: CosetTables,
    /// For each coset's table, the stabiliser of the block that it leads to.
    pub(super) stabilisers: Vec<Set>,
}

/// The tables of the cosets, end to end.
pub(super) struct CosetTables {
    /// One of these two is empty. The wide numbers serve blocks that are too long for the others.
    numbers: Vec<u16>,
    wide_numbers: Vec<u32>,
    /// Beside each number, the first symmetry that leads to the least member.
    symmetries: Vec<Symmetry>,
    /// For each stabiliser in turn, the place that each number has in the least block.
    pub(super) least_places: Vec<u32>,
    /// For each stabiliser of several symmetries, where its least places start.
    pub(super) starts: Vec<usize>,
}

impl CosetTables {
    #[inline]
    fn is_wide(block_len: usize) -> bool {
        block_len > NO_NUMBER.into()
    }

    /// Those of a number and of its symmetry.
    #[inline]
    pub(super) fn bytes_read_per_place(block_len: usize) -> u64 {
        if Self::is_wide(block_len) { 6 } else { 4 }
    }

    /// `None` if there is no memory for them.
    #[inline]
    pub(super) fn new(cosets: usize, block_len: usize) -> Option<Self> {
        Self::with_len(cosets * block_len, Self::is_wide(block_len))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn with_len(len: usize, is_wide: bool) -> Option<Self> {
        Some(Self {
            numbers: filled(if is_wide { 0 } else { len }, NO_NUMBER)?,
            wide_numbers: filled(if is_wide { len } else { 0 }, u32::MAX)?,
            symmetries: filled(len, Symmetry::MAX)?,
            least_places: Vec::new(),
            starts: vec![0],
        })
    }

    #[inline]
    pub(super) fn has_number(&self, index: usize) -> bool {
        match self.numbers.get(index) {
            Some(&number) => number != NO_NUMBER,
            None => self.wide_numbers[index] != u32::MAX,
        }
    }

    /// Takes the indices of a class's members, each with a symmetry that takes it to the least.
    #[inline]
    pub(super) fn add_class(
        &mut self,
        number: usize,
        members: impl Iterator<Item = (usize, Symmetry)>,
    ) {
        for (index, back) in members {
            match self.numbers.get_mut(index) {
                Some(narrow) => *narrow = number as u16,
                None => self.wide_numbers[index] = number as u32,
            }
            self.symmetries[index] = self.symmetries[index].min(back);
        }
    }

    /// For a scan of so many ranks as one block. `None` if they are too many.
    #[inline]
    pub(super) fn for_scan(ranks: usize) -> Option<Self> {
        (1..=MOST_VISITED).contains(&ranks).then(|| Self::with_len(ranks, false))?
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

/// Makes the entry of a lead whose block starts at `first_rank`, and whose coset's table starts at `table`.
#[inline]
pub(super) fn entry(first_class: u64, table: usize, first_rank: u64) -> u64 {
    first_class << OFFSET_BITS | ((table as u64).wrapping_sub(first_rank) & OFFSET_MASK)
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
        let number = match self.cosets.numbers.get(index) {
            Some(&number) => u64::from(number),
            None => {
                core::hint::cold_path();
                u64::from(*self.cosets.wide_numbers.get(index)?)
            }
        };
        Some(((entry >> OFFSET_BITS) + number, index))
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
            let first_class = (entry >> OFFSET_BITS) as usize;
            let index = index_of(entry, rank as u64);
            rank += in_block.len();
            for (item, &number) in
                in_block.iter_mut().zip(self.cosets.numbers.get(index..).unwrap_or(&[]))
            {
                f(item, first_class + usize::from(number));
            }
            for (item, &number) in
                in_block.iter_mut().zip(self.cosets.wide_numbers.get(index..).unwrap_or(&[]))
            {
                f(item, first_class + number as usize);
            }
        }
    }

    /// The places of the least members of a symmetric block's classes, and then those of other blocks.
    #[inline(always)]
    pub(super) fn least_places<N>(&self, block: &Block<N>) -> &[u32] {
        &self.cosets.least_places[self.cosets.starts[sets::number_among_larger(block.stabiliser)]..]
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
}
