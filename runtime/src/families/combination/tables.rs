//! The basic tables of k-subsets, on the heap.

use super::basic_tables::{binomial_bytes, fill_binomials, fill_terms, term_bytes};
use super::{Binomials, Choice};
use crate::base::entries::width_for;
use alloc::{vec, vec::Vec};

/// The default budget where objects are masks. Only the tables of the calls in use take cache.
pub const MASK_BUDGET: usize = 384 << 10;

/// `Binomials::table` for a choice with this count, if it fits the budget.
#[inline]
pub(crate) fn binomial_table(choice: Choice, count: u128, budget: usize) -> Vec<u8> {
    let mut table = vec![0; binomial_bytes(choice, count, budget)];
    fill_binomials(choice, width_for(count), &mut table);
    table
}

/// `CombinationSpec::TERMS`.
#[inline]
pub(crate) fn term_table(choice: Choice, count: u128, binomials: Binomials<'_>) -> Vec<u8> {
    let mut table = vec![0; term_bytes(choice, binomials.width)];
    fill_terms(choice, count, binomials, &mut table);
    table
}
