//! Ranking straight after a swap, as search code mostly does.

use super::{Job, job};
use crate::baselines::*;
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::{Ranker, moves, perm_table};
use rand::RngExt;

#[inline(always)]
fn swapped<const K: usize>(&(mut items, a, b): &([u8; K], usize, usize)) -> [u8; K] {
    items.swap(a, b);
    items
}

fn race<const N: usize, const K: usize>(
    ranker: impl Ranker<Object = [u8; K], Rank = u64> + Copy,
) -> (String, Times) {
    let mut rng = rng();
    let inputs: Vec<_> = (0..INPUTS)
        .map(|_| (ranker.sample(&mut rng), rng.random_range(0..K), rng.random_range(0..K)))
        .collect();
    let ranks: Vec<u64> =
        inputs.iter().map(|input| rank_by_pairs::<N, K>(&swapped(input)) as u64).collect();
    let mut race = Race::default();

    race.native(
        "hand `popcnt`",
        &inputs,
        &ranks,
        #[inline(always)]
        |input| rank_by_count_ones::<N, K>(&swapped(input)) as u64,
    );

    race.native(
        "hand pairs",
        &inputs,
        &ranks,
        #[inline(always)]
        |input| rank_by_pairs::<N, K>(&swapped(input)) as u64,
    );

    if N <= 16 {
        race.native(
            "hand counters",
            &inputs,
            &ranks,
            #[inline(always)]
            |input| rank_by_counters::<N, K>(&swapped(input)) as u64,
        );
    }

    race.each("moves", &inputs, &ranks, move |(items, a, b)| {
        ranker.rank_unchecked(&moves::swap(items, *a, *b))
    });
    race.each("plain", &inputs, &ranks, move |input| ranker.rank_unchecked(&swapped(input)));
    (if N == K { format!("n = {N}") } else { format!("{K} of {N}") }, race.run())
}

pub fn jobs() -> Vec<Job> {
    macro_rules! shapes {
        ($($k:literal of $n:literal),*) => {[$({
            perm_table!(struct Shape, n = $n, k = $k);
            race::<$n, $k>(Shape)
        }),*]};
    }
    let races = shapes!(8 of 8, 12 of 12, 16 of 16, 20 of 20, 6 of 25);
    vec![
        job("`moves::swap`, then `rank_unchecked`", &races, "moves", "hand"),
        job("a plain `swap`, then `rank_unchecked`", &races, "plain", "hand"),
    ]
}
