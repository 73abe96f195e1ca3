//! Few elements of many values, at run time. The rival takes each element from a root, and corrects it.

use super::{Job, job};
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::{CombinationOrder, Combinations};
use rand::RngExt;
use std::hint::black_box;

/// For sizes at which the product fits `u128`, and up to level 3 `u64`.
#[inline(always)]
fn binomial(top: u64, level: u64) -> u64 {
    match level {
        2 => top * top.wrapping_sub(1) / 2,
        3 => top * top.wrapping_sub(1) * top.wrapping_sub(2) / 6,
        _ => {
            let product: u128 = (0..level).map(|i| u128::from(top.saturating_sub(i))).product();
            (product / (1..=u128::from(level)).product::<u128>()) as u64
        }
    }
}

#[inline(always)]
fn unrank_colex<const K: usize>(mut rank: u64) -> [u32; K] {
    let mut elements = [0; K];
    for level in (2..=K as u64).rev() {
        let scaled = rank as i64 as f64 * (1..=level).product::<u64>() as f64;
        let root = match level {
            2 => (scaled + 0.25).sqrt(),
            4 => scaled.sqrt().sqrt(),
            _ => scaled.powf(1.0 / level as f64),
        };
        let mut top = u64::from((root + (level - 1) as f64 / 2.0) as u32);

        // Below 2^50, the square root of a pair is exact.
        while level > 2 && binomial(top, level) > rank {
            top -= 1;
        }
        while level > 2 && binomial(top + 1, level) <= rank {
            top += 1;
        }
        elements[level as usize - 1] = top as u32;
        rank -= binomial(top, level);
    }
    elements[0] = rank as u32;
    elements
}

fn race<const K: usize, const IS_LEX: bool>(n: u32) -> (String, Times) {
    let n = black_box(n);
    let order = if IS_LEX { CombinationOrder::Lex } else { CombinationOrder::Colex };
    let ranker = Combinations::<u64>::new(n as usize, black_box(K), black_box(order)).unwrap();
    let count = binomial(n.into(), K as u64);

    let by_hand = std::convert::identity(
        #[inline(always)]
        move |&rank: &u64| {
            assert!(rank < count);
            if !IS_LEX {
                return unrank_colex::<K>(rank);
            }
            let mirrored = unrank_colex::<K>(count - 1 - rank);
            std::array::from_fn(|i| n - 1 - mirrored[K - 1 - i])
        },
    );
    let mut rng = rng();
    let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..count)).collect();
    let objects: Vec<[u32; K]> = ranks.iter().map(by_hand).collect();

    let mut race = Race::default();
    race.native("hand", &ranks, &objects, by_hand);
    race.each("ours", &ranks, &objects, |&rank| {
        let mut elements = [0; K];
        ranker.unrank_into(rank, &mut elements);
        elements
    });
    (format!("{K} of {n}"), race.run())
}

fn in_order<const IS_LEX: bool>(order: &str) -> [Job; 2] {
    let pairs = [1000, 30_000, 1_000_000, 20_000_000].map(race::<2, IS_LEX>);
    let others = [
        race::<3, IS_LEX>(1000),
        race::<3, IS_LEX>(1_000_000),
        race::<4, IS_LEX>(50_000),
        race::<5, IS_LEX>(300),
        race::<6, IS_LEX>(3000),
    ];
    [
        job(&format!("run-time pairs, `{order}`: `unrank_into`"), &pairs, "ours", "hand"),
        job(&format!("run-time few of many, `{order}`: `unrank_into`"), &others, "ours", "hand"),
    ]
}

pub fn jobs() -> Vec<Job> {
    in_order::<true>("lex").into_iter().chain(in_order::<false>("colex")).collect()
}
