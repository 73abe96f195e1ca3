//! The tables of k-subsets.

use super::masks::Coder;
use super::masks::tables::{StageTables, chunks, stages};
use super::{Binomials, Choice};
use crate::base::entries::{push, width_for};
use crate::families::combination::fixed::guide_shift;
use crate::families::constants::{Constant, Tables};
use crate::ranker::change::Direction;
use alloc::{vec, vec::Vec};

/// With about a thousand buckets, few remainders fall where a bucket spans several heights.
const GUIDE_BITS: [usize; 3] = [10, 8, 6];

/// The default budget where objects are masks. Only the tables of the calls in use take cache.
pub const MASK_BUDGET: usize = 256 << 10;
/// From this many elements on, an array unranks faster by way of its mask.
const MANY: usize = 8;
/// Leaves room in the first-level cache for the work on each object.
const FAST_ROW_BYTES: usize = 20 << 10;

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

/// `CombinationSpec::TERMS`.
pub(crate) fn term_table(choice: Choice, count: u128, binomials: Binomials<'_>) -> Vec<u8> {
    let mut terms = Vec::new();
    for position in (1..=choice.k).map(|level| choice.position_of(level)) {
        (0..choice.n).for_each(|value| {
            push(&mut terms, binomials.width, choice.term_at(binomials, count, position, value))
        });
    }
    terms.resize(term_count(choice) * binomials.width, 0);
    terms
}

/// An empty mask has 64 or 128 trailing zeros.
fn term_count(Choice { n, k, .. }: Choice) -> usize {
    k.saturating_mul(n).saturating_add(if n <= 64 { 65 - n } else { 129usize.saturating_sub(n) })
}

/// As many of the tables as fit the budget, the most useful first, for objects that are masks or arrays.
pub fn combination_tables(choice: Choice, count: u128, budget: usize, for_masks: bool) -> Tables {
    let (mut tables, mut table) = (Tables::default(), binomial_table(choice, count, budget));
    if table.is_empty() {
        return tables;
    }
    let binomials = Binomials { table: &table, width: width_for(count), slack: choice.slack() };
    let coder = Coder::without_tables(choice, count, binomials);
    let spare = |tables: &Tables| budget - binomials.table.len() - tables.bytes();
    if term_count(choice).saturating_mul(binomials.width) <= spare(&tables) {
        tables.add("TERMS", Constant::Bytes(term_table(choice, count, binomials)));
    }
    let mut padding = 0;
    if for_masks {
        add_chunks(coder, spare(&tables) / 3, &mut tables);
    }
    let share = if for_masks { spare(&tables) } else { spare(&tables) * 5 / 8 };
    if !((for_masks || choice.k >= MANY) && add_stages(coder, share, &mut tables)) {
        padding = add_guide(coder, spare(&tables), &mut tables);
    }
    if !for_masks {
        add_fast_rows(choice, (spare(&tables) - padding).min(FAST_ROW_BYTES), &mut tables);
        if !choice.repeat {
            add_chunks(coder, spare(&tables) - padding, &mut tables);
        }
        if padding > 0 {
            add_stages(coder, spare(&tables) - padding, &mut tables);
        }
    }
    table.resize(table.len() + padding, 0);
    tables.add("BINOMIALS", Constant::Bytes(table));
    tables
}

/// Returns the padding that the binomials then need, so that no height from it needs a bounds check.
fn add_guide(
    Coder { choice, binomials, .. }: Coder<'_>,
    budget: usize,
    tables: &mut Tables,
) -> usize {
    let padding = 256 * binomials.width;
    let fits = |&bits: &usize| {
        choice.slack() <= u8::MAX.into() && ((choice.k - 1) << bits) + padding <= budget
    };
    let Some(bits) = GUIDE_BITS.into_iter().find(fits) else { return 0 };
    let mut guide = Vec::new();
    for level in 2..=choice.k {
        let shift = guide_shift(binomials.at(level, choice.slack() + 1), bits);
        guide.extend(
            (0..1u128 << bits).map(|bucket| binomials.search(level, bucket << shift) as u8),
        );
    }
    tables.add("GUIDE_BITS", Constant::Number(bits));
    tables.add("GUIDE", Constant::Bytes(guide));
    padding
}

fn add_fast_rows(choice: Choice, budget: usize, tables: &mut Tables) {
    // In lex the fast levels are the last positions, whose values start higher.
    let fast = |levels: usize| Choice {
        n: choice.n - choice.floor(choice.k - levels),
        k: levels,
        ..choice
    };
    let fits = |&levels: &usize| {
        fast(levels).count().is_some_and(|rows| rows <= (budget / levels) as u128)
    };
    let applies = choice.n <= 256 && !choice.revolves();
    let Some(levels) =
        [8, 6, 4, 3, 2].into_iter().filter(|&levels| applies && levels <= choice.k).find(fits)
    else {
        return;
    };
    let (mut row, mut rows): (Vec<usize>, _) =
        ((0..levels).map(|position| choice.floor(position)).collect(), Vec::new());
    let lift = if choice.is_lex() { choice.floor(choice.k - levels) } else { 0 };
    loop {
        rows.extend(row.iter().map(|value| (value + lift) as u8));
        if fast(levels).step(&mut row, Direction::Forward, &mut 0).is_none() {
            break;
        }
    }
    tables.add("FAST_LEVELS", Constant::Number(levels));
    tables.add("FAST_ROWS", Constant::Bytes(rows));
}

fn add_chunks(coder: Coder<'_>, budget: usize, tables: &mut Tables) {
    if let Some((plan, entries)) = chunks(coder, budget) {
        tables.add("CHUNK_PLAN", Constant::Numbers(plan));
        tables.add("CHUNK_ENTRIES", Constant::Bytes(entries));
    }
}

fn add_stages(coder: Coder<'_>, budget: usize, tables: &mut Tables) -> bool {
    let Some(StageTables { plan, entries, guide, lasts }) = stages(coder, budget) else {
        return false;
    };
    tables.add("STAGE_PLAN", Constant::Numbers(plan));
    for (name, bytes) in
        [("STAGE_ENTRIES", entries), ("STAGE_GUIDE", guide), ("STAGE_LASTS", lasts)]
    {
        tables.add(name, Constant::Bytes(bytes));
    }
    true
}
