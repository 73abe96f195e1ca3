//! The shortest tour of 21 cities, a layer of k-subsets at a time, with a size known at run time.

use super::{Job, job};
use crate::baselines::{CHOOSE, ChunkTables, next_mask};
use crate::harness::{Race, rng};
use permrank::{CombinationOrder, Combinations};
use rand::RngExt;
use std::hint::black_box;

/// Besides the first, where tours start.
const CITIES: usize = 20;

type Distances = [[u32; 32]; 32];

#[inline(always)]
fn cities(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let city = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        city
    })
}

/// Appends the shortest path through `mask` that ends in each of its cities. `earlier` has as much for
/// each subset of one city fewer, at its rank.
#[inline(always)]
fn extend(
    mask: u32,
    k: usize,
    distances: &Distances,
    earlier: &[u32],
    rank: impl Fn(u32) -> usize,
    costs: &mut Vec<u32>,
) {
    let mut members = [0; 32];
    members.iter_mut().zip(cities(mask)).for_each(|(member, city)| *member = city);
    for (place, &last) in members[..k].iter().enumerate() {
        let before = &earlier[rank(mask ^ 1 << last) * (k - 1)..][..k - 1];
        let row = &distances[last % 32];
        let mut least = u32::MAX;
        for (index, &cost) in before.iter().enumerate() {
            least = least.min(cost + row[members[(index + usize::from(index >= place)) % 32] % 32]);
        }
        costs.push(least);
    }
}

#[inline(always)]
fn solve(
    n: usize,
    distances: &Distances,
    mut layer: impl FnMut(usize, &[u32], &mut Vec<u32>),
) -> u32 {
    let mut costs = distances[n][..n].to_vec();
    let mut next = Vec::new();
    for k in 2..=n {
        next.clear();
        layer(k, &costs, &mut next);
        std::mem::swap(&mut costs, &mut next);
    }
    costs.iter().zip(&distances[n]).map(|(path, home)| path + home).min().expect("some cities")
}

pub fn jobs() -> Vec<Job> {
    let mut rng = rng();
    let n = black_box(CITIES);
    let points: [(f64, f64); 32] =
        std::array::from_fn(|_| (rng.random_range(0.0..1e4), rng.random_range(0.0..1e4)));
    let distances =
        &points.map(|from| points.map(|to| (from.0 - to.0).hypot(from.1 - to.1) as u32));

    let by_hand = || {
        crate::native::run(
            #[inline(always)]
            || {
                solve(
                    n,
                    distances,
                    #[inline(always)]
                    |k, earlier, costs| {
                        let tables = ChunkTables::<u32>::new(&[10, 10], k - 1);
                        let mut mask = (1 << k) - 1;
                        for _ in 0..CHOOSE[k][n] {
                            extend(
                                mask as u32,
                                k,
                                distances,
                                earlier,
                                #[inline(always)]
                                |fewer| tables.rank([10, 10], k - 1, fewer.into()) as usize,
                                costs,
                            );
                            mask = next_mask(mask);
                        }
                    },
                )
            },
        )
    };

    let masks = |k| {
        Combinations::<usize>::new(n, k, CombinationOrder::Colex).unwrap().masks::<u32>().unwrap()
    };

    // Nearly all the time goes to the user's own loop, so it is compiled alike on both sides.
    let ours = || {
        let mut fewer = masks(1);
        solve(n, distances, |k, earlier, costs| {
            let layer = masks(k);
            layer.for_each(|&mask| {
                crate::native::run(
                    #[inline(always)]
                    || {
                        extend(
                            mask,
                            k,
                            distances,
                            earlier,
                            #[inline(always)]
                            |mask| fewer.rank_unchecked(&mask),
                            costs,
                        )
                    },
                )
            });
            fewer = layer;
        })
    };

    let shortest = by_hand();
    let mut race = Race::default();
    race.whole("hand", 1 << CITIES, shortest, by_hand);
    race.whole("ours", 1 << CITIES, shortest, ours);

    vec![job(
        "Held-Karp with run-time masks, per subset",
        &[("21 cities".to_owned(), race.run())],
        "ours",
        "hand",
    )]
}
