//! Threads, sampling and shards.

use crate::common::laws::{Plain, Subject, big};
use crate::common::{assert_error, assert_panics, oracle};
use permrank::{
    BigUint, CombinationOrder, Combinations, ErrorKind, MixedRadix, MultisetPermutations,
    PermOrder, Permutations, Rank, SubsetOrder, Subsets, multiset_table, perm_table, subset_table,
};
use rand::{SeedableRng, rngs::StdRng};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};

fn check_splits<R: Subject<Object: Send> + Send>(ranker: R) {
    let serial: Vec<_> = ranker.iter().map(|object| object.plain()).collect();
    for longest in [1, 7, usize::MAX] {
        let parallel = || ranker.par_iter().with_max_len(longest).map(|object| object.plain());
        assert_eq!(parallel().collect::<Vec<_>>(), serial);
        assert_eq!(
            parallel().map(|object| vec![object]).reduce(Vec::new, |a, b| [a, b].concat()),
            serial
        );
        assert!(parallel().rev().collect::<Vec<_>>().iter().eq(serial.iter().rev()));
        assert_eq!(
            parallel().position_first(|object| Some(&object) == serial.last()),
            serial.len().checked_sub(1)
        );
    }

    for of in [1, 3, 1000] {
        let shards: Vec<Vec<_>> = (0..of)
            .map(|i| ranker.range(ranker.shard(i, of)).map(|object| object.plain()).collect())
            .collect();
        assert_eq!(shards.concat(), serial);
        assert!(shards.iter().all(|shard| shard.len().abs_diff(serial.len() / of) <= 1));
    }
}

#[test]
fn any_split_joins_to_the_serial_list() {
    for &order in PermOrder::ALL {
        check_splits(Permutations::<u8>::new(5, order).unwrap());
    }
    perm_table!(struct Lex, n = 6);
    perm_table!(struct Sorted, n = 6, order = sorted_left);
    subset_table!(struct Door, n = 9, k = 4, order = revolving_door);
    subset_table!(struct Gray, n = 7, order = gray);
    multiset_table!(struct Words, counts = [2, 3, 1]);
    check_splits(Lex);
    check_splits(Sorted);
    check_splits(Door);
    check_splits(Gray);
    check_splits(Words);
    check_splits(Combinations::<BigUint>::new(9, 4, CombinationOrder::Colex).unwrap());
    check_splits(Combinations::<u64>::new(3, 5, CombinationOrder::Lex).unwrap());
    check_splits(Subsets::<u64>::new(6, SubsetOrder::Lex).unwrap());
    check_splits(MultisetPermutations::<u64>::new(&[3, 3]).unwrap());
    check_splits(MixedRadix::<u64>::with_sum(3, 5, 1).unwrap());

    #[derive(Rank, Debug, PartialEq)]
    struct Pair(u8, bool);
    assert_eq!(
        Pair::par_iter().collect::<Vec<_>>(),
        (0..=255).flat_map(|byte| [Pair(byte, false), Pair(byte, true)]).collect::<Vec<_>>()
    );
    assert_eq!(Pair::shard(1, 3), 170..341);
}

#[test]
fn huge_counts_split_without_overflow() {
    perm_table!(n = 34);
    perm_table!(n = 52);
    let of = usize::MAX;
    for i in [0, 1, of / 2, of - 1] {
        let shard = Perm34::shard(i, of);
        assert_eq!(
            [big(&shard.start), big(&shard.end)],
            [i, i + 1].map(|i| oracle::factorial(34) * i / of)
        );
    }

    assert_panics(|| Perm34::shard(4, 4), &["shard 4", "below 4"]);
    assert_panics(|| Perm34::shard(0, 0), &["below 0"]);
    assert_panics(Perm34::par_iter, &["more than usize::MAX", "shard"]);
    let start = Perm52::shard(2, 3).start;
    let dealt: Vec<_> =
        Perm52::par_range(start.clone()..&start + 50u32).map(|deck| deck.plain()).collect();
    assert_eq!(dealt, oracle::window(PermOrder::Lex, &start, vec![0; 52], 50));
}

/// Pearson's statistic is within five deviations of what equal odds give.
#[track_caller]
fn assert_uniform<T: std::hash::Hash + Eq>(cells: usize, mut draw: impl FnMut() -> T) {
    const EXPECTED: usize = 400;
    let mut counts = HashMap::new();
    (0..cells * EXPECTED).for_each(|_| *counts.entry(draw()).or_insert(0usize) += 1);
    assert_eq!(counts.len(), cells);
    let statistic = counts.values().map(|count| count.abs_diff(EXPECTED).pow(2)).sum::<usize>()
        as f64
        / EXPECTED as f64;
    assert!(
        statistic < cells as f64 + 5.0 * (2.0 * cells as f64).sqrt(),
        "{statistic} for {cells} cells"
    );
}

#[test]
fn samples_are_uniform() {
    let mut rng = StdRng::seed_from_u64(2);
    perm_table!(n = 4);
    perm_table!(n = 20);
    perm_table!(n = 34);
    assert_uniform(24, || Perm4::sample(&mut rng));
    assert_uniform(3, || Option::<bool>::sample(&mut rng));

    // Near the top of a type, taking a remainder would favour the low ranks.
    assert_uniform(20, || Perm20::sample(&mut rng)[0]);
    assert_uniform(34, || Perm34::sample(&mut rng)[0]);
    let deck = Permutations::<BigUint>::new(40, PermOrder::Lex).unwrap();
    assert_uniform(40, || deck.sample(&mut rng)[0]);
    assert_uniform(40, || deck.sample(&mut rng)[39]);
    let four = Combinations::<u8>::new(4, 1, CombinationOrder::Lex).unwrap();
    assert_uniform(24, || four.sample_distinct(&mut rng, 3).unwrap());
    assert_uniform(1, || Permutations::<u8>::new(0, PermOrder::Lex).unwrap().sample(&mut rng));
}

#[test]
fn distinct_samples() {
    let mut rng = StdRng::seed_from_u64(3);
    perm_table!(n = 5);
    perm_table!(n = 52);
    assert_eq!(
        HashSet::<[u8; 5]>::from_iter(Perm5::sample_distinct(&mut rng, 120).unwrap()).len(),
        120
    );
    assert_eq!(
        HashSet::<[u8; 52]>::from_iter(Perm52::sample_distinct(&mut rng, 500).unwrap()).len(),
        500
    );
    assert_error(Perm5::sample_distinct(&mut rng, 121), ErrorKind::RankOutOfRange, &["121", "120"]);
    assert_error(Perm52::sample_distinct(&mut rng, usize::MAX), ErrorKind::SizeLimit, &["memory"]);
    assert_panics(|| Permutations::<u8>::partial(1, 2).unwrap().sample(&mut rng), &["count is 0"]);
}
