//! The tables that `permutation::shuffles` reads.

use crate::arch::row_width;
use crate::families::permutation::digits::{Coder, WORD_SCRATCH, runs_for};
use crate::families::permutation::framework::Framework;
use crate::families::permutation::ops::{inverse_codes, multiply};
use crate::families::permutation::shuffles::{blocks_rename, groups_rename};
use crate::families::permutation::{Kind, PermOrder};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Fewer groups mean fewer shuffles, until the rows no longer stay in the first-level cache.
const CACHE_BYTES: usize = 24 << 10;

/// The groups' radices and their rows, for the first k of n items, if they fit the budget.
pub(crate) fn shuffles(
    order: PermOrder,
    n: usize,
    k: usize,
    budget: usize,
) -> Option<(Vec<u32>, Vec<u8>)> {
    let order = if matches!(order.kind(), Kind::Sorted(_)) { PermOrder::Zaks } else { order };
    let width = row_width(n);
    let most_rows = budget.min(CACHE_BYTES * width.div_ceil(16)) / width;
    let groups = fewest_groups(order, n, k, most_rows)?;
    let mut source = Source::new(order, n);
    let mut rows = Vec::new();
    for digits in &groups {
        for value in 0..radix_of(order, n, digits) {
            // In Trotter-Johnson a digit of 0 may move a later value, so those are left out.
            let len = if order.kind() == Kind::TrotterJohnson { digits.end } else { n };
            push_row(&mut rows, &source.with_only(len, digits, value), width);
        }
    }
    Some((groups.iter().map(|digits| radix_of(order, n, digits) as u32).collect(), rows))
}

/// The ranks per block and the rows for listing, if they fit the budget.
pub(crate) fn blocks(
    order: PermOrder,
    n: usize,
    k: usize,
    budget: usize,
) -> Option<(usize, Vec<u8>)> {
    let (longest, phases) = match order.kind() {
        // The first four levels are back where they began after twelve of their runs.
        Kind::Sorted(Framework::Left) => (24, 12),
        // Only the step on all items renames values in a way that does not depend on them.
        Kind::Sorted(Framework::Right) => (n, 1),
        Kind::TrotterJohnson => (240, 2),
        _ => (240, 1),
    };
    let lens = (0..k).rev().map(|start| radix_of(order, n, &(start..k)));
    let len = lens.take_while(|&len| len <= longest).last()?;
    let (period, width) = (radix_of(order, n, &(0..k)).min(len * phases), row_width(n));
    if period * width > budget {
        return None;
    }
    let (mut source, mut rows) = (Source::new(order, n), Vec::new());
    for start in (0..period).step_by(len) {
        let undo_first = inverse_codes(&source.with_only(n, &(0..k), start));
        for rank in start..start + len {
            let perm = source.with_only(n, &(0..k), rank);
            let row = if blocks_rename(order) {
                multiply(&perm, &undo_first)
            } else {
                multiply(&undo_first, &perm)
            };
            push_row(&mut rows, &row, width);
        }
    }
    Some((len, rows))
}

/// Saturates, since only small groups are of use.
fn radix_of(order: PermOrder, n: usize, digits: &Range<usize>) -> usize {
    digits
        .clone()
        .fold(1, |radix: usize, i| radix.saturating_mul(order.radices(n).at(i) as usize))
        .min(1 << 24)
}

/// Cuts the k digits into as few groups as `most_rows` allows, with as few rows as that many can have.
fn fewest_groups(
    order: PermOrder,
    n: usize,
    k: usize,
    most_rows: usize,
) -> Option<Vec<Range<usize>>> {
    // `best[end]`: the rows and the groups that cover the digits before `end`.
    let mut best: Vec<Option<(usize, Vec<Range<usize>>)>> = vec![None; k + 1];
    best[0] = Some((0, Vec::new()));
    for _ in 0..k {
        let extended = |end: usize| {
            let candidates = (0..end).filter_map(|start| {
                let (before, radix) = (best[start].as_ref()?, radix_of(order, n, &(start..end)));
                (radix > 1).then_some((before.0 + radix, start, &before.1))
            });
            let (rows, start, groups) = candidates.min_by_key(|&(rows, ..)| rows)?;
            Some((rows, groups.iter().cloned().chain(core::iter::once(start..end)).collect()))
        };
        best = (0..=k).map(extended).collect();
        if let Some((_, groups)) = best[k].take_if(|(rows, _)| *rows <= most_rows) {
            return Some(groups);
        }
    }
    None
}

/// Unranks by the order's definition.
pub(super) struct Source {
    order: PermOrder,
    runs: Vec<u16>,
    scratch: [u32; WORD_SCRATCH],
}

impl Source {
    pub(super) fn new(order: PermOrder, n: usize) -> Self {
        Self { order, runs: runs_for(order, n), scratch: [0; WORD_SCRATCH] }
    }

    pub(super) fn decode(&mut self, n: usize, mut digits: Vec<u32>) -> Vec<u32> {
        Coder { order: self.order, n, runs: &self.runs }.decode(&mut digits, &mut self.scratch);
        digits
    }

    /// The permutation of n in which these digits form `value` and the others move nothing.
    pub(super) fn with_only(
        &mut self,
        n: usize,
        range: &Range<usize>,
        mut value: usize,
    ) -> Vec<u32> {
        let (radices, mut digits) = (self.order.radices(n), vec![0; n]);
        for i in (0..n).rev() {
            let radix = radices.at(i) as usize;
            if range.contains(&i) {
                (value, digits[i]) = (value / radix, (value % radix) as u32);
            } else if groups_rename(self.order) {
                digits[i] = radix as u32 - 1;
            }
        }
        self.decode(n, digits)
    }
}

/// Pads with the identity.
fn push_row(rows: &mut Vec<u8>, perm: &[u32], width: usize) {
    rows.extend(perm.iter().map(|&value| value as u8).chain(perm.len() as u8..width as u8));
}
