//! `BigUint` ranks, against `big_lehmer`.

use crate::harness::{Race, figure, rng, table, versus};
use permrank::{
    BigUint, CombinationOrder, Combinations, MultisetPermutations, PermOrder, Permutations, Ranker,
};
use rand::seq::SliceRandom;

/// `big_lehmer` always has both cores. One thread for ours is what a build without `rayon` does.
fn permutations((n, threads): (u32, usize)) -> Vec<String> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    // A small ranker never leaves its thread.
    let run = |work: &mut (dyn FnMut() -> bool + Send)| {
        if n < 10_000 { work() } else { pool.install(work) }
    };
    let mut perm: Vec<u32> = (0..n).collect();
    perm.shuffle(&mut rng());
    let new = || Permutations::<BigUint>::new(n as usize, PermOrder::Lex).unwrap();
    let perms = new();
    let code = big_lehmer::encode(&perm).unwrap();
    let rank = BigUint::from_bytes_le(&code);
    let mut ours = perm.clone();
    let mut theirs = perm.clone();
    let mut race = Race::default();
    race.whole("new", 1, true, || run(&mut || new().count() == perms.count()));
    race.whole("peer rank", 1, code.clone(), || big_lehmer::encode(&perm).unwrap());
    race.whole("rank", 1, true, || run(&mut || perms.rank(&perm) == rank));
    race.whole("peer unrank", 1, true, || {
        big_lehmer::decode(&code, &mut theirs).is_ok() && theirs == perm
    });
    race.whole("unrank", 1, true, || {
        run(&mut || perms.try_unrank_into(rank.clone(), &mut ours).is_ok() && ours == perm)
    });
    let times = race.run();
    let [new, peer_rank, rank, peer_unrank, unrank] =
        ["new", "peer rank", "rank", "peer unrank", "unrank"].map(|name| times.best(name) / 1e3);

    vec![
        format!("n = {n}{}", if threads > 1 { ", with `rayon`" } else { "" }),
        figure(new),
        figure(peer_rank),
        versus(rank, peer_rank),
        figure(peer_unrank),
        versus(unrank, peer_unrank),
    ]
}

/// `new`, `rank` and `unrank` at a size and at ten times that size, in one race.
fn growth<R: Ranker<Rank = BigUint, Object = Vec<usize>>>(
    labels: [&str; 2],
    new: impl Fn(usize) -> R,
) -> Vec<String> {
    let new = &new;
    let mut race = Race::default();
    for scale in [1, 10] {
        let ranker = new(scale);
        let object = ranker.sample(&mut rng());
        let rank = ranker.rank(&object);
        let copy = (ranker.clone(), object.clone());
        race.whole("new", 1, ranker.count(), move || new(scale).count());
        race.whole("rank", 1, rank.clone(), move || copy.0.rank(&copy.1));
        race.whole("unrank", 1, object, move || ranker.unrank(rank.clone()));
    }

    let times: Vec<f64> = race.run().0.iter().map(|time| time.1 / 1e6).collect();
    let cell = |call: usize| {
        format!(
            "{} → {} (**{}×**)",
            figure(times[call]),
            figure(times[call + 3]),
            figure(times[call + 3] / times[call])
        )
    };
    vec![labels.join(" → "), cell(0), cell(1), cell(2)]
}

pub fn growth_of_families() -> String {
    let multiset = |counts: &[usize]| MultisetPermutations::new(counts).unwrap();
    let choice = |n: usize, k: usize| Combinations::new(n, k, CombinationOrder::Lex).unwrap();
    let rows = [
        growth(["a permutation of 10,000", "100,000"], |scale| {
            Permutations::new(10_000 * scale, PermOrder::Lex).unwrap()
        }),
        growth(["multiset `[2_500; 4]`", "`[25_000; 4]`"], |scale| multiset(&[2500 * scale; 4])),
        growth(["multiset `[1; 1_000]`", "`[1; 10_000]`"], |scale| {
            multiset(&vec![1; 1000 * scale])
        }),
        growth(["5,000 of 10,000", "50,000 of 100,000"], |scale| {
            choice(10_000 * scale, 5000 * scale)
        }),
        growth(["1,000 of 100,000", "10,000 of 1,000,000"], |scale| {
            choice(100_000 * scale, 1000 * scale)
        }),
        growth(["1,000 of 1,000,000", "10,000 of 10,000,000"], |scale| {
            choice(1_000_000 * scale, 1000 * scale)
        }),
    ];
    table(&["ms each", "`new`", "`rank`", "`unrank`"], rows)
}

pub fn section() -> String {
    table(
        &["µs each", "`new`", "`big_lehmer` rank", "`rank`", "`big_lehmer` unrank", "`unrank`"],
        [(1000, 1), (10_000, 1), (100_000, 1), (100_000, 2)].map(permutations),
    )
}
