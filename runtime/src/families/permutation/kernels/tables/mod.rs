//! Which tables each strategy of `perm_table!` uses.

pub(crate) mod shuffles;

use self::shuffles::{Source, blocks, shuffles};
use crate::base::entries;
use crate::families::constants::{Constant, Tables};
use crate::families::permutation::orders::digits::inverse_codes;
use crate::families::permutation::strategy::{Strategy, item_width, shuffled_len};
use crate::families::permutation::{Kind, Parity, PermOrder, kernels::sift, lex::lehmer};
use alloc::{vec, vec::Vec};

/// A permutation ranker whose count fits `u128`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PermShape {
    pub n: usize,
    pub k: usize,
    pub order: PermOrder,
    pub parity: Option<Parity>,
    pub strategy: Strategy,
    pub m: usize,
}

/// The bytes that the strategy cannot do without, saturating.
pub fn required_bytes(shape: PermShape, count: u128) -> u128 {
    match shape.strategy {
        Strategy::KorfSchultze => (shape.m as u128 + 1) << shape.m,
        Strategy::Full => count.saturating_mul((shape.k * item_width(shape.n)) as u128),
        Strategy::Auto | Strategy::Scalar | Strategy::Bonet => 0,
    }
}

/// All but the bit tables, which every ranker has. `auto` stays within `budget`.
pub fn perm_tables(shape: PermShape, count: u128, budget: usize) -> Tables {
    let PermShape { n, k, order, .. } = shape;
    let mut tables = Tables::default();
    if shape.strategy == Strategy::Full {
        tables.add("OBJECTS", Constant::Bytes(all_objects(shape, count)));
    }

    let is_auto = shape.strategy == Strategy::Auto;
    if is_auto
        && let Some(len) = shuffled_len(order, n, k)
        && let Some((groups, rows)) = shuffles(order, len, k.min(len), budget)
    {
        tables.add("GROUPS", Constant::Numbers(groups));
        tables.add("SHUFFLES", Constant::Bytes(rows));
        if shape.parity.is_none()
            && let Some((len, rows)) = blocks(order, n, k, budget - tables.bytes())
        {
            tables.add("BLOCK_LEN", Constant::Number(len));
            tables.add("BLOCKS", Constant::Bytes(rows));
        }
    }

    if sifts(order) {
        let fits = is_auto && sift::table_len(n) <= budget - tables.bytes();
        tables.add(if fits { "SIFT" } else { "CONST_SIFT" }, Constant::Bytes(sift_table(order, n)));
    }
    tables
}

/// Whether the order has a table for `sift`.
pub fn sifts(order: PermOrder) -> bool {
    matches!(order.kind(), Kind::Swap(_))
}

/// The popcount and zero-position tables for masks of m bits.
pub fn bit_tables(m: usize) -> (Vec<u8>, Vec<u8>) {
    let popcount = (0..1u32 << m).map(|mask| mask.count_ones() as u8).collect();
    let mut zero_position = vec![m as u8; m << m];
    for mask in 0..1usize << m {
        let mut zeros = !mask & ((1 << m) - 1);
        let mut entry = mask * m;
        while zeros != 0 {
            zero_position[entry] = zeros.trailing_zeros() as u8;
            zeros = zeros & (zeros - 1);
            entry += 1;
        }
    }
    (popcount, zero_position)
}

/// Gives `f` each rank in turn, with its object.
pub(crate) fn for_each_object(shape: PermShape, count: u128, f: &mut dyn FnMut(u128, &[u32])) {
    let PermShape { n, k, order, parity, .. } = shape;
    let mut source = Source::new(order, n);
    for rank in 0..count {
        let mut digits = vec![0; k];
        order.radices(n).split(if parity.is_some() { 2 * rank } else { rank }, &mut digits);
        if let Some(parity) = parity {
            lehmer::set_parity(&mut digits, parity);
        }
        f(rank, &source.decode(n, digits));
    }
}

fn all_objects(shape: PermShape, count: u128) -> Vec<u8> {
    let mut table = Vec::new();
    for_each_object(shape, count, &mut |_, object| {
        for &value in object {
            entries::push(&mut table, item_width(shape.n), value.into());
        }
    });
    table
}

fn sift_table(order: PermOrder, n: usize) -> Vec<u8> {
    let mut source = Source::new(order, n);
    let mut table = Vec::new();
    for k in 1..=n {
        let digit_row = table.len();
        table.resize(digit_row + k, 0);
        for digit in 0..k {
            let block = source.with_only(n, &(n - k..n - k + 1), digit);
            table[digit_row + block[k - 1] as usize] = digit as u8;
            table.extend(inverse_codes(&block[..k]).iter().map(|&position| position as u8));
        }
    }

    table.resize(sift::table_len(n), 0);
    table
}
