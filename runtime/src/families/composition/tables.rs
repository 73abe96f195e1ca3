//! The tables of counts that are a combination by their running totals.

use super::totals::pair_stride;
use crate::base::entries::{width_for, write};
use crate::families::combination::{Binomials, Choice};
use crate::families::combination::{spec_tables::combination_tables, tables::binomial_table};
use crate::families::constants::{Constant, Tables};
use alloc::{vec, vec::Vec};

const ROW: usize = 256;

/// Those of the combination, and before them, if it takes at most half the budget, `TOTAL_PAIRS`.
pub fn composition_tables(choice: Choice, count: u128, budget: usize) -> Tables {
    let Some(pairs) = total_pairs(choice, count, budget / 2) else {
        return combination_tables(choice, count, budget, false);
    };
    let mut tables = combination_tables(choice, count, budget - pairs.len(), false);
    tables.add("TOTAL_PAIRS", Constant::Bytes(pairs));
    tables
}

/// `[second total][pair][first total]`: what two neighbouring parts add to the rank. With rows of 256
/// entries, the two totals' bytes are the index as they lie.
fn total_pairs(choice: Choice, count: u128, budget: usize) -> Option<Vec<u8>> {
    let most = choice.slack();
    let stride = pair_stride(choice.slack());
    let pairs = choice.k.div_ceil(2);
    let bytes = 4 * ROW * stride;
    if pairs < 2 || pairs * stride > ROW || width_for(count) != 4 || bytes > budget {
        return None;
    }

    let table = binomial_table(choice, count, usize::MAX);
    let mut entries = vec![0; bytes];
    let term = |position: usize, total: usize| match position < choice.k {
        true => choice.term_at(
            Binomials { table: &table, width: 4, slack: most },
            count,
            position,
            total + position,
        ),
        false => 0,
    };

    for (pair, second) in (0..pairs).flat_map(|pair| (0..=most).map(move |second| (pair, second))) {
        for first in 0..=second {
            write(
                &mut entries,
                4,
                second * ROW + pair * stride + first,
                term(2 * pair, first).wrapping_add(term(2 * pair + 1, second)),
            );
        }
    }
    Some(entries)
}
