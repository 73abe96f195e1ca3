//! The tables that `fixed::multiset` reads.

use crate::base::counting::{binomial, multinomial, scale};
use crate::base::entries::{push, width_for};
use crate::base::item::LONG;
use crate::families::constants::{Constant, Tables};
use crate::families::multiset::Remaining;
use alloc::{vec, vec::Vec};

/// The most tails, of 8 bytes each, that are worth their place in the cache.
const MOST_TAILS: usize = 2560;

/// The tables, if they fit the budget.
pub fn multiset_tables(counts: &[usize], count: u128, budget: usize) -> Tables {
    let kinds = counts.len();
    let width = width_for(count);
    let len = counts.iter().sum::<usize>();
    let mut tables = Tables::default();
    let entries = counts
        .iter()
        .fold(kinds as u128 + 1, |entries, &copies| entries.saturating_mul(copies as u128 + 1));
    let bytes =
        (entries.min(1 << 32) + kinds as u128 + 1).next_power_of_two() * width as u128 + 256 * 4;
    if count < 2 || kinds > 255 || len > LONG || bytes > budget.min(1 << 24) as u128 {
        return tables;
    }
    let most_tails = MOST_TAILS.min((budget - bytes as usize) / 8);
    let tail_len = word_counts(counts)[1..=len.min(8)]
        .iter()
        .take_while(|&&tails| tails <= most_tails as u128)
        .count();

    let mut strides = Vec::new();
    let mut stride = kinds + 1;
    for value in 0..256 {
        let copies = counts.get(value).copied().unwrap_or(0);
        push(&mut strides, 4, if copies > 0 { stride as u128 } else { 0 });
        stride *= copies + 1;
    }

    let mut offsets = Vec::new();
    let mut tails = Vec::new();
    let mut left = counts.to_vec();
    let mut heads = 0;
    for _ in 0..entries as usize / (kinds + 1) {
        let orderings = multinomial(&left).unwrap_or(count);
        let len = left.iter().sum::<usize>();
        for kind in 0..kinds {
            push(&mut offsets, width, scale(orderings, left[..kind].iter().sum(), len.max(1)));
        }
        push(&mut offsets, width, tails.len() as u128 / 8);
        if len == tail_len {
            heads += multinomial(
                &counts.iter().zip(&left).map(|(all, left)| all - left).collect::<Vec<_>>(),
            )
            .unwrap_or(count);
        }
        for rank in 0..if len == tail_len && len > 0 { orderings } else { 0 } {
            let mut tail = vec![0u8; 8];
            Remaining::new(&left, orderings).unrank(rank, &mut tail[..len]);
            tails.append(&mut tail);
        }
        // The next state has used one more of the first kind, with carries.
        if let Some(kind) = left.iter().position(|&copies| copies > 0) {
            left[kind] -= 1;
            left[..kind].copy_from_slice(&counts[..kind]);
        }
    }
    (0..=kinds).for_each(|_| push(&mut offsets, width, tails.len() as u128 / 8));
    offsets.resize((entries as usize + kinds + 1).next_power_of_two() * width, 0);

    tables.add("STRIDES", Constant::Bytes(strides));
    tables.add("OFFSETS", Constant::Bytes(offsets));
    tables.add("TAIL_LEN", Constant::Number(tail_len));
    tables.add("MEAN_TAILS", Constant::Number((count / heads) as usize));
    tables.add("TAILS", Constant::Bytes(tails));
    tables
}

/// How many words of each length up to 8 the multiset has the letters for.
fn word_counts(counts: &[usize]) -> [u128; 9] {
    counts.iter().fold([1, 0, 0, 0, 0, 0, 0, 0, 0], |shorter, &copies| {
        let with = |len: usize, used: usize| shorter[len - used] * binomial(len, used).unwrap_or(0);
        core::array::from_fn(|len| (0..=copies.min(len)).map(|used| with(len, used)).sum())
    })
}
