//! Where the ranks of an enum's variants start, and which variant has a rank.
//!
//! A *unit* is a variant without fields, and has one rank. Generated code lists only the other
//! variants, and unranking searches only those. So an enum may have any number of units at no cost.

use crate::base::entries::{truncate, width_for};

/// Among this many variants, comparing a rank with every start is faster than bisection.
const COUNTED: usize = 4;

/// An enum of `ALL` variants, of which `LEN` have fields.
pub struct Variants<const ALL: usize, const LEN: usize> {
    pub count: u128,
    /// The first rank of every variant.
    pub starts: [u128; ALL],
    with_fields: [Span; LEN],
}

/// The ranks of a variant with fields.
#[derive(Clone, Copy)]
struct Span {
    start: u128,
    size: u128,
    /// How many ranks it has together with the earlier variants that have fields.
    taken: u128,
}

/// What has a rank. Units and variants with fields are each numbered from 0.
pub enum Holder {
    Unit(u128),
    /// With the rank of the fields.
    WithFields(u32, u128),
}

impl<const ALL: usize, const LEN: usize> Variants<ALL, LEN> {
    /// Takes the index and the size of each variant with fields, in order. Sums saturate.
    pub const fn new(sizes: [(usize, u128); LEN]) -> Self {
        let mut starts = [0; ALL];
        let mut with_fields = [Span { start: 0, size: 0, taken: 0 }; LEN];
        let mut count = 0u128;
        let mut taken = 0u128;

        let mut found = 0;
        let mut index = 0;
        while index < ALL {
            starts[index] = count;
            let mut size = 1;
            if found < LEN && sizes[found].0 == index {
                size = sizes[found].1;
                taken = taken.saturating_add(size);
                with_fields[found] = Span { start: count, size, taken };
                found += 1;
            }
            count = count.saturating_add(size);
            index += 1;
        }

        Self { count, starts, with_fields }
    }

    /// For a rank below the count.
    #[inline(always)]
    pub const fn holder(&self, rank: u128) -> Holder {
        let width = width_for(self.count);
        let rank = truncate(rank, width);
        let number = self.last_started(rank);
        let Span { start, size, taken } = self.with_fields[number];

        let offset = truncate(rank.wrapping_sub(start), width);
        if offset < truncate(size, width) {
            return Holder::WithFields(number as u32, offset);
        }
        let is_after = self.has_later_units() && truncate(start, width) <= rank;
        Holder::Unit((rank as u32).wrapping_sub(taken as u32 * is_after as u32) as u128)
    }

    /// Whether any unit follows a variant with fields. It is a constant, and often spares a test.
    #[inline(always)]
    const fn has_later_units(&self) -> bool {
        self.with_fields[0].start + self.with_fields[LEN - 1].taken < self.count
    }

    /// The number of the last variant with fields that starts no later than `rank`, or else 0.
    #[inline(always)]
    const fn last_started(&self, rank: u128) -> usize {
        let mut first = 0;
        let mut candidates = LEN;
        while candidates > COUNTED {
            let half = candidates / 2;
            first += half * self.has_started(first + half, rank) as usize;
            candidates -= half;
        }

        let mut number = first;
        while candidates > 1 {
            candidates -= 1;
            number += self.has_started(first + candidates, rank) as usize;
        }
        number
    }

    #[inline(always)]
    const fn has_started(&self, number: usize, rank: u128) -> bool {
        truncate(self.with_fields[number].start, width_for(self.count)) <= rank
    }
}
