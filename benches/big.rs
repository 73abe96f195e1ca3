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
    let (perms, code) = (new(), big_lehmer::encode(&perm).unwrap());
    let (rank, mut ours, mut theirs) = (BigUint::from_bytes_le(&code), perm.clone(), perm.clone());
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

fn other<R: Ranker<Rank = BigUint, Object = Vec<usize>>>(
    label: &str,
    new: impl Fn() -> R,
) -> Vec<String> {
    let ranker = new();
    let object = ranker.sample(&mut rng());
    let (rank, mut race) = (ranker.rank(&object), Race::default());
    race.whole("new", 1, ranker.count(), || new().count());
    race.whole("rank", 1, rank.clone(), || ranker.rank(&object));
    race.whole("unrank", 1, object.clone(), || ranker.unrank(rank.clone()));
    let times = race.run();
    let [new, rank, unrank] = ["new", "rank", "unrank"].map(|name| figure(times.best(name) / 1e3));
    vec![label.to_owned(), new, String::new(), rank, String::new(), unrank]
}

pub fn section() -> String {
    let rows =
        [(1000, 1), (10_000, 1), (100_000, 1), (100_000, 2)].map(permutations).into_iter().chain([
            other("1000 of 100000", || {
                Combinations::new(100_000, 1000, CombinationOrder::Lex).unwrap()
            }),
            other("multiset [1000, 1000]", || MultisetPermutations::new(&[1000, 1000]).unwrap()),
        ]);
    table(
        &["µs each", "`new`", "`big_lehmer` rank", "`rank`", "`big_lehmer` unrank", "`unrank`"],
        rows,
    )
}
