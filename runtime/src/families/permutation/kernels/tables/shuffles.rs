//! The tables that `permutation::kernels::shuffles` reads.

use crate::arch::row_width;
use crate::families::permutation::kernels::groups::{
    BlockPlan, Groups, blocks_rename, fill_lex, groups_rename,
};
use crate::families::permutation::orders::digits::{
    Coder, WORD_SCRATCH, inverse_codes, multiply, runs_for,
};
use crate::families::permutation::{Kind, PermOrder};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// The groups' radices and their rows, for the first k of n items, if they fit the budget.
pub(crate) fn shuffles(
    order: PermOrder,
    n: usize,
    k: usize,
    budget: usize,
) -> Option<(Vec<u32>, Vec<u8>)> {
    let order = if matches!(order.kind(), Kind::Sorted(_)) { PermOrder::Zaks } else { order };
    let groups = Groups::fewest(order.radices(n), n, k, budget);
    let mut source = Source::new(order, n);
    let mut rows = Vec::new();

    if order.is_lex() {
        rows.resize(groups.bytes, 0);
        groups.fill_lex(n, &mut rows);
    } else {
        for (group, &radix) in groups.radices().iter().enumerate() {
            let digits = groups.digits(group);
            // In Trotter-Johnson a digit of 0 may move a later value, so those are left out.
            let len = if order.kind() == Kind::TrotterJohnson { digits.end } else { n };
            for value in 0..radix as usize {
                push_row(&mut rows, &source.with_only(len, &digits, value), row_width(n));
            }
        }
    }
    (groups.bytes > 0).then(|| (groups.radices().to_vec(), rows))
}

/// The ranks per block and the rows for listing, if they fit the budget.
pub(crate) fn blocks(
    order: PermOrder,
    n: usize,
    k: usize,
    budget: usize,
) -> Option<(usize, Vec<u8>)> {
    let BlockPlan { start, len: len @ 1.., bytes } = BlockPlan::new(order, n, k, budget) else {
        return None;
    };
    let mut source = Source::new(order, n);
    let mut rows = Vec::new();
    let width = row_width(n);
    if order.is_lex() {
        rows.resize(bytes, 0);
        fill_lex(n, start..k, &mut rows);
        return Some((len, rows));
    }

    for first in (0..bytes / width).step_by(len) {
        let undo_first = inverse_codes(&source.with_only(n, &(0..k), first));
        for rank in first..first + len {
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
        let radices = self.order.radices(n);
        let mut digits = vec![0; n];
        for i in (0..n).rev() {
            let radix = radices.at(i) as usize;
            if range.contains(&i) {
                digits[i] = (value % radix) as u32;
                value /= radix;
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
