//! How the digits fall into the groups of `shuffles`, and the rows of `lex`.
//!
//! These are `const fn`, so that a macro runs them for a literal size and the compiler for a constant.

use crate::arch::row_width;
use crate::base::radix::Radices;
use crate::families::permutation::orders::framework::Framework;
use crate::families::permutation::{Kind, PermOrder};
use core::ops::Range;

/// Fewer groups mean fewer shuffles, until the rows no longer stay in the first-level cache.
const CACHE_BYTES: usize = 24 << 10;
/// Shuffles serve counts below 2^62.
const MOST_DIGITS: usize = 20;

/// Without groups there is no table.
#[derive(Clone, Copy)]
pub(crate) struct Groups {
    /// Group i has the digits from `cuts[i]` to `cuts[i + 1]`.
    cuts: [usize; MOST_DIGITS + 1],
    radices: [u32; MOST_DIGITS],
    len: usize,
    pub(crate) bytes: usize,
}

impl Groups {
    pub(crate) const NONE: Self =
        Self { cuts: [0; MOST_DIGITS + 1], radices: [0; MOST_DIGITS], len: 0, bytes: 0 };

    /// Cuts k of n digits into as few groups as the budget allows, with as few rows as that many can have.
    #[inline]
    pub(crate) const fn fewest(radices: Radices, n: usize, k: usize, budget: usize) -> Self {
        let width = row_width(n);
        let cache = CACHE_BYTES * row_width(n).div_ceil(16);
        let most_rows = if budget < cache { budget } else { cache } / width;

        // `rows[end]`: the fewest with which `len` groups cover the digits before `end`.
        let mut rows = [usize::MAX; MOST_DIGITS + 1];
        let mut len = 0;
        let mut starts = [[0; MOST_DIGITS + 1]; MOST_DIGITS];
        rows[0] = 0;

        while len < k && (len == 0 || rows[k] > most_rows) {
            let fewer = core::mem::replace(&mut rows, [usize::MAX; MOST_DIGITS + 1]);
            let mut end = 1;
            while end <= k {
                let mut start = end;
                let mut radix = 1;
                while start > 0 && radix <= most_rows {
                    start -= 1;
                    radix *= radices.at(start) as usize;
                    if radix > 1 && fewer[start] != usize::MAX && fewer[start] + radix <= rows[end]
                    {
                        rows[end] = fewer[start] + radix;
                        starts[len][end] = start;
                    }
                }
                end += 1;
            }
            len += 1;
        }

        if len == 0 || rows[k] > most_rows {
            return Self::NONE;
        }

        let mut groups = Self { len, bytes: rows[k] * width, ..Self::NONE };
        groups.cuts[len] = k;
        while len > 0 {
            len -= 1;
            groups.cuts[len] = starts[len][groups.cuts[len + 1]];
            groups.radices[len] = radix_of(radices, groups.digits(len)) as u32;
        }
        groups
    }

    #[inline]
    pub(crate) const fn radices(&self) -> &[u32] {
        self.radices.split_at(self.len).0
    }

    #[inline]
    pub(crate) const fn digits(&self, group: usize) -> Range<usize> {
        self.cuts[group]..self.cuts[group + 1]
    }

    #[inline]
    pub(crate) const fn fill_lex(&self, n: usize, mut table: &mut [u8]) {
        let mut group = 0;
        while group < self.len {
            let (rows, rest) = table.split_at_mut(self.radices[group] as usize * row_width(n));
            fill_lex(n, self.digits(group), rows);
            table = rest;
            group += 1;
        }
    }
}

/// The blocks of consecutive ranks that listing goes through.
#[derive(Clone, Copy)]
pub(crate) struct BlockPlan {
    /// The first of the digits that change within a block.
    pub(crate) start: usize,
    /// The ranks per block, or 0 if there is no table.
    pub(crate) len: usize,
    pub(crate) bytes: usize,
}

impl BlockPlan {
    pub(crate) const NONE: Self = Self { start: 0, len: 0, bytes: 0 };

    #[inline]
    pub(crate) const fn new(order: PermOrder, n: usize, k: usize, budget: usize) -> Self {
        let (longest, phases) = match order.kind() {
            // The first four levels are back where they began after twelve of their runs.
            Kind::Sorted(Framework::Left) => (24, 12),
            // Only the step on all items renames values in a way that does not depend on them.
            Kind::Sorted(Framework::Right) => (n, 1),
            Kind::TrotterJohnson => (240, 2),
            _ => (240, 1),
        };

        let radices = order.radices(n);
        let mut start = k;
        while start > 0 && radix_of(radices, start - 1..k) <= longest {
            start -= 1;
        }

        let len = radix_of(radices, start..k);
        let all = radix_of(radices, 0..k);
        let bytes = if all < len * phases { all } else { len * phases } * row_width(n);
        if n > 16 || start == k || bytes > budget { Self::NONE } else { Self { start, len, bytes } }
    }
}

/// Saturates, since only small groups are of use.
#[inline]
const fn radix_of(radices: Radices, mut digits: Range<usize>) -> usize {
    let mut radix = 1usize;
    while digits.start < digits.end {
        radix = radix.saturating_mul(radices.at(digits.start) as usize);
        digits.start += 1;
    }
    radix
}

/// A row for each value of these digits, where the others are 0.
#[inline]
pub(crate) const fn fill_lex(n: usize, digits: Range<usize>, table: &mut [u8]) {
    const IDENTITY: [u8; 32] = {
        let mut identity = [0; 32];
        let mut i = 0;
        while i < 32 {
            identity[i] = i as u8;
            i += 1;
        }
        identity
    };
    const fn fill<const WIDTH: usize>(n: usize, digits: Range<usize>, table: &mut [u8]) {
        let identity = *IDENTITY.first_chunk::<WIDTH>().expect("at most 32");
        append(identity, n, digits, table.as_chunks_mut().0, 0);
    }

    /// One swap gives a position its next value and keeps the rest ascending. Returns the next row's index.
    const fn append<const WIDTH: usize>(
        mut row: [u8; WIDTH],
        n: usize,
        Range { start, end }: Range<usize>,
        rows: &mut [[u8; WIDTH]],
        mut next: usize,
    ) -> usize {
        let mut other = start;
        while other < n {
            row.swap(start, other);
            other += 1;
            if start + 1 == end {
                rows[next] = row;
                next += 1;
            } else {
                next = append(row, n, start + 1..end, rows, next);
            }
        }
        next
    }
    match row_width(n) {
        8 => fill::<8>(n, digits, table),
        16 => fill::<16>(n, digits, table),
        _ => fill::<32>(n, digits, table),
    }
}

/// Whether less significant groups rename values, rather than move positions.
#[inline(always)]
pub(crate) const fn groups_rename(order: PermOrder) -> bool {
    matches!(order.kind(), Kind::MyrvoldRuskey)
}

/// The same for the rows of `BlockRows`.
#[inline(always)]
pub(crate) const fn blocks_rename(order: PermOrder) -> bool {
    groups_rename(order) || matches!(order, PermOrder::SortedRight)
}
