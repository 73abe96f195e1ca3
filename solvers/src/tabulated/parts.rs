//! Several tables as one, on ranks in which the first table's digit is the most significant.

use super::filling::{GAP, Shape};
use super::move_table::MoveTable;
use crate::base::memory::reserved;
use crate::base::reciprocal::Reciprocal;
use alloc::{string::String, vec, vec::Vec};

/// Neighbouring tables are joined while that has at most so many entries, which spares a division.
const JOINED_ENTRIES: usize = 1 << 15;

/// Stands for the target of a move that does not apply, in a loop that goes a vector at a time.
pub(crate) const NOWHERE: u64 = u64::MAX;

/// Their count must fit `u64`. If some table drives the next, only `drive_each` gives the right ranks.
pub(crate) struct Parts {
    /// The least significant first.
    parts: Vec<Part>,
    pub(crate) count: u64,
    /// Whether every move applies everywhere.
    has_no_gaps: bool,
}

struct Part {
    table: MoveTable,
    divisor: Reciprocal,
    stride: u64,
}

/// The product of their counts. It saturates.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn count_of(tables: &[MoveTable]) -> u128 {
    tables.iter().fold(1, |count, table| count.saturating_mul(table.count as u128))
}

/// Gives the fewest first tables after which the others have `len` ranks together.
#[inline]
pub(crate) fn tables_before(tables: &[MoveTable], len: u128) -> Option<usize> {
    (0..=tables.len()).find(|&leading| count_of(&tables[leading..]) == len)
}

/// The rank whose digits these are.
pub(crate) fn rank_of(lens: impl Iterator<Item = usize>, digits: &[usize]) -> u128 {
    lens.zip(digits).fold(0, |rank, (len, &digit)| rank * len as u128 + digit as u128)
}

/// Splits a rank into a digit for each table.
#[inline]
pub(crate) fn split(tables: &[MoveTable], mut rank: u128, digits: &mut [usize]) {
    for (digit, table) in digits.iter_mut().zip(tables).rev() {
        *digit = (rank % table.count as u128) as usize;
        rank /= table.count as u128;
    }
}

#[inline]
pub(crate) fn any_drives(tables: &[MoveTable]) -> bool {
    tables.iter().any(|table| table.driving.is_some())
}

/// Gives the rank after the search's move `own`, from these digits. The first table makes the move `first`, which differs
/// from `own` if some table before these drives it.
#[inline]
pub(crate) fn after_digits(
    tables: &[MoveTable],
    digits: &[usize],
    first: usize,
    own: usize,
) -> Option<u128> {
    let mut index = first;
    let mut rank = 0;
    for (table, &digit) in tables.iter().zip(digits) {
        rank = rank * table.count as u128 + table.entry(digit, index)? as u128;
        index = table.driven_entry(digit, index).unwrap_or(own);
    }
    Some(rank)
}

/// Does what `after_digits` does for every rank, with `u32::MAX` where the move does not apply. The count must be below
/// that. It gives `None` if there is no memory for the list.
#[inline]
pub(crate) fn column_of(tables: &[MoveTable], first: usize, own: usize) -> Option<Vec<u32>> {
    // For each rank of the tables so far: the rank after the move, and the move that the next table makes.
    let mut targets = vec![0];
    let mut indices = vec![first as u32];
    for table in tables {
        let mut next_targets = reserved(targets.len() * table.count)?;
        let mut next_indices =
            reserved(if table.driving.is_some() { targets.len() * table.count } else { 0 })?;
        for (rank, &target) in targets.iter().enumerate() {
            let index = indices.get(rank).map_or(own, |&index| index as usize);
            let entry = |digit: usize| (target != u32::MAX).then(|| table.entry(digit, index))?;
            let next = |next: usize| target * table.count as u32 + next as u32;
            next_targets.extend((0..table.count).map(|digit| entry(digit).map_or(u32::MAX, next)));
            if table.driving.is_some() {
                let driven =
                    |digit: usize| entry(digit).and_then(|_| table.driven_entry(digit, index));
                next_indices
                    .extend((0..table.count).map(|digit| driven(digit).unwrap_or(0) as u32));
            }
        }
        targets = next_targets;
        indices = next_indices;
    }
    Some(targets)
}

#[cfg_attr(debug_assertions, inline)]
fn joined(high: &MoveTable, low: &MoveTable) -> Option<MoveTable> {
    let count = high.count.checked_mul(low.count)?;
    let moves = low.moves;
    count.checked_mul(moves).filter(|&len| len <= JOINED_ENTRIES)?;

    let fill = |first: usize, entries: &mut [usize], _: &mut [_]| {
        for (place, entry) in entries.iter_mut().enumerate() {
            let rank = first + place / moves;
            let index = place % moves;
            let digits =
                high.entry(rank / low.count, index).zip(low.entry(rank % low.count, index));
            *entry = digits.map_or(GAP, |(upper, lower)| upper * low.count + lower);
        }
        Ok(())
    };
    MoveTable::filled(Shape { count, moves, drives: false }, &String::new, &fill).ok()
}

impl Parts {
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn new(tables: &[MoveTable]) -> Self {
        let total = count_of(tables);

        let may_join = !any_drives(tables);
        let mut parts = Vec::<Part>::new();
        let mut count = 1u64;
        for table in tables.iter().rev() {
            let low = parts.last().filter(|_| may_join);
            let (table, stride) = match low.and_then(|low| joined(table, &low.table)) {
                Some(both) => (both, parts.pop().map_or(1, |low| low.stride)),
                None => (table.clone(), count),
            };
            count = stride * table.count as u64;
            parts.push(Part { divisor: Reciprocal::new(table.count as u64, total), table, stride });
        }

        Self { parts, count, has_no_gaps: tables.iter().all(|table| table.first_gap.is_none()) }
    }

    /// Gives the memory of the tables' entries.
    #[cfg(feature = "store")]
    pub(crate) fn bytes(&self) -> usize {
        let driven = |table: &MoveTable| table.driving.as_ref().map_or(0, |it| it.bytes.len());
        self.parts.iter().map(|Part { table, .. }| table.entries.bytes.len() + driven(table)).sum()
    }

    /// Calls `f` with each part and its digit, until that gives `None`.
    #[inline(always)]
    fn each(&self, mut rank: u64, mut f: impl FnMut(&Part, usize) -> Option<()>) -> Option<()> {
        let Some((first, others)) = self.parts.split_last() else { return Some(()) };
        for part in others {
            let (rest, digit) = part.divisor.div_rem(rank);
            f(part, digit as usize)?;
            rank = rest;
        }
        f(first, rank as usize)
    }

    #[inline(always)]
    pub(crate) fn after(&self, rank: u64, index: usize) -> Option<u64> {
        let mut target = 0;
        self.each(rank, |part, digit| {
            target += part.table.entry(digit, index)? as u64 * part.stride;
            Some(())
        })?;
        Some(target)
    }

    /// `after` for each move, with `NOWHERE` for `None`.
    #[inline]
    pub(crate) fn after_each(&self, rank: u64, targets: &mut [u64]) {
        targets.fill(0);
        self.each(
            rank,
            #[inline(always)]
            |part, digit| {
                self.add_each(part, digit, targets);
                Some(())
            },
        );
    }

    /// Does what `after_each` does, where a table may drive the next. For each move it also writes the move that the last
    /// table drives, if that is a driving table.
    #[inline(always)]
    pub(crate) fn drive_each(&self, mut rank: u64, targets: &mut [u64], driven: &mut [u16]) {
        targets.fill(0);
        let mut is_driven = false;
        for part @ Part { table, stride, .. } in self.parts.iter().rev() {
            let digit = (rank / stride) as usize;
            rank %= stride;

            if is_driven {
                let applying = targets.iter_mut().zip(&mut *driven);
                for (target, driven) in applying.filter(|(target, _)| **target != NOWHERE) {
                    let index = usize::from(*driven);
                    let entry = table.entry(digit, index);
                    *target = entry.map_or(NOWHERE, |digit| *target + digit as u64 * stride);
                    *driven = table.driven_entry(digit, index).unwrap_or(0) as u16;
                }
            } else {
                self.add_each(part, digit, targets);
                if let Some(row) = table.driven_row(digit) {
                    driven.iter_mut().zip(row).for_each(|(driven, named)| *driven = named);
                }
            }
            is_driven = table.driving.is_some();
        }
    }

    /// Adds to the target of each move what one part's digit becomes.
    #[inline(always)]
    fn add_each(&self, Part { table, stride, .. }: &Part, digit: usize, targets: &mut [u64]) {
        // Without gaps, the additions go a vector at a time.
        if self.has_no_gaps {
            table.zip_row(digit, targets, |target, entry| *target += entry.unwrap_or(0) * stride);
        } else {
            table.zip_row(digit, targets, |target, entry| {
                *target = target.saturating_add(entry.map_or(NOWHERE, |digit| digit * stride));
            });
        }
    }
}
