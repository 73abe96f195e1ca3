//! The tables of k-subsets.

use super::{Binomials, Choice};
use crate::base::entries::{push, width_for};
use crate::families::combination::fixed::guide_shift;
use crate::families::constants::{Constant, Tables};
use alloc::{vec, vec::Vec};

/// With about a thousand buckets, few remainders fall where a bucket spans several heights.
const GUIDE_BITS: [usize; 3] = [10, 8, 6];

/// `Binomials::table` for a choice with this count, by Pascal's rule, if it fits the budget.
pub(crate) fn binomial_table(choice: Choice, count: u128, budget: usize) -> Vec<u8> {
    let (width, heights) = (width_for(count), choice.slack() + 2);
    let mut table = Vec::new();
    if count > 0 && choice.k.saturating_mul(heights).saturating_mul(width) <= budget && choice.k > 0
    {
        let mut row = vec![1; heights];
        row[0] = 0;
        for _ in 0..choice.k {
            let mut sum = 0;
            for entry in &mut row {
                sum += *entry;
                *entry = sum;
                push(&mut table, width, sum);
            }
        }
    }
    table
}

/// As many of the tables as fit the budget, the most useful first.
pub fn combination_tables(choice: Choice, count: u128, budget: usize) -> Tables {
    let (Choice { n, k, .. }, width) = (choice, width_for(count));
    let mut tables = Tables::default();
    let mut table = binomial_table(choice, count, budget);
    if table.is_empty() {
        return tables;
    }
    let binomials = Binomials { table: &table, width, slack: choice.slack() };
    let mut spare = budget - table.len();

    if let Some(rest) = spare.checked_sub(k.saturating_mul(n).saturating_mul(width)) {
        let mut terms = Vec::new();
        for level in 1..=k {
            let floor = choice.floor(choice.position_of(level));
            for value in 0..n {
                let possible = (floor..=floor + choice.slack()).contains(&value);
                let term = if possible {
                    choice.term(binomials, count, level, choice.height_of(level, value))
                } else {
                    0
                };
                push(&mut terms, width, term);
            }
        }
        tables.add("TERMS", Constant::Bytes(terms));
        spare = rest;
    }

    // With this much after the binomials, no height from the guide needs a bounds check.
    let padding = 256 * width;
    if choice.slack() <= u8::MAX.into()
        && let Some(&bits) = GUIDE_BITS.iter().find(|&&bits| ((k - 1) << bits) + padding <= spare)
    {
        let mut guide = Vec::new();
        for level in 2..=k {
            let shift = guide_shift(binomials.at(level, choice.slack() + 1), bits);
            guide.extend(
                (0..1u128 << bits).map(|bucket| binomials.search(level, bucket << shift) as u8),
            );
        }
        table.resize(table.len() + padding, 0);
        tables.add("GUIDE_BITS", Constant::Number(bits));
        tables.add("GUIDE", Constant::Bytes(guide));
    }
    tables.add("BINOMIALS", Constant::Bytes(table));
    tables
}
