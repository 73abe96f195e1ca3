//! The tables that a macro gives its k-subsets.

use super::basic_tables::{GUIDE_PADDING, fill_guide, guide_bits, stage_budget, term_bytes};
use super::masks::Coder;
use super::masks::tables::{StageTables, chunks, stages};
use super::tables::{binomial_table, term_table};
use super::{Binomials, Choice};
use crate::base::entries::width_for;
use crate::families::constants::{Constant, Tables};
use crate::ranker::change::Direction;
use alloc::{vec, vec::Vec};

/// Leaves room in the first-level cache for the work on each object.
const FAST_ROW_BYTES: usize = 20 << 10;

/// As many of the tables as fit the budget, the most useful first, for objects that are masks or arrays.
pub fn combination_tables(choice: Choice, count: u128, budget: usize, for_masks: bool) -> Tables {
    let mut tables = Tables::default();
    let mut table = binomial_table(choice, count, budget);
    if table.is_empty() {
        return tables;
    }

    let binomials = Binomials { table: &table, width: width_for(count), slack: choice.slack() };
    let coder = Coder::without_tables(choice, count, binomials);
    let spare = |tables: &Tables| budget - binomials.table.len() - tables.bytes();
    if term_bytes(choice, binomials.width) <= spare(&tables) {
        tables.add("TERMS", Constant::Bytes(term_table(choice, count, binomials)));
    }

    let mut padding = 0;
    if for_masks {
        add_chunks(coder, spare(&tables) / 3, &mut tables);
    }
    if !add_stages(coder, stage_budget(choice, for_masks, spare(&tables)), &mut tables) {
        padding = add_guide(coder, spare(&tables), &mut tables);
    }

    if !for_masks {
        add_fast_rows(choice, (spare(&tables) - padding).min(FAST_ROW_BYTES), &mut tables);
        add_chunks(coder, spare(&tables) - padding, &mut tables);
        if padding > 0 {
            add_stages(coder, spare(&tables) - padding, &mut tables);
        }
    }

    table.resize(table.len() + padding, 0);
    tables.add("BINOMIALS", Constant::Bytes(table));
    tables
}

/// Returns the padding that the binomials then need.
fn add_guide(
    Coder { choice, binomials, .. }: Coder<'_>,
    budget: usize,
    tables: &mut Tables,
) -> usize {
    let bits @ 1.. = guide_bits(choice, binomials.width, budget) else { return 0 };
    let mut guide = vec![0; (choice.k - 1) << bits];
    fill_guide(binomials, bits, &mut guide);
    tables.add("GUIDE_BITS", Constant::Number(bits));
    tables.add("GUIDE", Constant::Bytes(guide));
    GUIDE_PADDING * binomials.width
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

    let mut row: Vec<usize> = (0..levels).map(|position| choice.floor(position)).collect();
    let mut rows = Vec::new();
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
