//! Counts with a total.

use crate::common::laws::{Promise, check_agrees, check_all, check_by_rank};
use crate::common::{List, assert_error, oracle};
use permrank::ErrorKind::{CountTooLarge, SizeLimit, ValueOutOfRange, WrongSum};
use permrank::{BigUint, Compositions, Rank, big_binomial, composition_table};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::ops::RangeInclusive;

fn all(maxima: &[usize], total: RangeInclusive<usize>) -> Vec<List> {
    let radices: List = maxima.iter().map(|maximum| maximum + 1).collect();
    oracle::tuples(&radices)
        .into_iter()
        .filter(|parts| total.contains(&parts.iter().sum()))
        .collect()
}

#[test]
fn every_small_rule_at_run_time() {
    for maxima in (0..=3)
        .flat_map(|parts| oracle::tuples(&vec![3; parts]))
        .chain([vec![1; 6], vec![2, 0, 3, 1, 0]])
    {
        for (least, most) in
            (0..=5).flat_map(|least| [least, least + 1, 9].map(|most| (least, most)))
        {
            let ranker = Compositions::<u8>::new(&maxima, least..=most).unwrap();
            check_all(&ranker, Promise::Nothing, &all(&maxima, least..=most));
        }
    }
}

#[test]
fn published_counts() {
    let count = |maxima: &[usize], total: RangeInclusive<usize>| {
        Compositions::<u64>::new(maxima, total).unwrap().count()
    };
    assert_eq!(
        [count(&[15; 6], 0..=15), count(&[2; 4], 4..=4), count(&[2; 20], 20..=20)],
        [54_264, 19, 377_379_369]
    );
    assert_eq!(count(&[4, 1, 2, 4], 3..=3), 15);
    composition_table!(parts = 6, total = 0..=15, max = 15);
    composition_table!(parts = 20, total = 20, max = 2);
    assert_eq!([Composition6::COUNT, Composition20::COUNT], [54_264, 377_379_369]);
    check_agrees(
        &Composition20,
        Promise::Nothing,
        &Compositions::<u32>::new(&[2; 20], 20..=20).unwrap(),
    );
}

#[test]
fn generated_types() {
    const THREE: usize = 3;
    macro_rules! cases {
        ($([$($option:tt)*] $maxima:expr, $total:expr;)*) => {$({
            composition_table!(struct Parts, $($option)*);
            check_all(&Parts, Promise::Nothing, &all(&$maxima, $total));
            check_const_forms!(Parts);
        })*};
    }

    cases! {
        [parts = 1, total = 4] [4], 4..=4;
        [parts = 4, total = 0..5] [4; 4], 0..=4;
        [parts = 9, total = 2] [2; 9], 2..=2;
        [parts = THREE, total = THREE + 1, repr = u8] [4; 3], 4..=4;
        [parts = 3, total = 2..=4] [4; 3], 2..=4;
        [total = 3, max = [4, 1, 0, 4], item = u32] [4, 1, 0, 4], 3..=3;
    }
    composition_table!(struct Big, parts = 90, total = 90);
    composition_table!(struct Capped, parts = 90, total = 90, max = 3);
    check_agrees(
        &Big,
        Promise::Nothing,
        &Compositions::<BigUint>::new(&[90; 90], 90..=90).unwrap(),
    );
    check_agrees(
        &Capped,
        Promise::Nothing,
        &Compositions::<BigUint>::new(&[3; 90], 90..=90).unwrap(),
    );
}

/// t over p parts has C(t + p - 1, t) ways.
#[test]
fn the_edges_of_each_rank_type_at_run_time() {
    macro_rules! edges {
        ($($rank:ident $parts:literal $total:literal),*) => {$(
            let ways = |prefix: &[usize]| match (usize::checked_sub($total, prefix.iter().sum()), $parts - prefix.len()) {
                (Some(left), 0) => u8::from(left == 0).into(),
                (Some(left), parts) => big_binomial(left + parts - 1, left).unwrap(),
                (None, _) => BigUint::ZERO,
            };
            let ranker = Compositions::<$rank>::new(&[$total; $parts], $total..=$total).unwrap();
            check_by_rank(&ranker, Promise::Nothing, &|parts| oracle::rank_by_prefixes(parts, ways));
        )*};
    }

    edges!(u8 2 254, u32 18 17, u64 34 34, u128 66 66, BigUint 100 1000);
    assert_error(Compositions::<u8>::new(&[255; 2], 255..=255), CountTooLarge, &["256", "u8"]);
    assert_error(Compositions::<u128>::new(&[66; 67], 66..=66), CountTooLarge, &["BigUint"]);
    assert_eq!(Compositions::<u8>::new(&[1; 200], 199..).unwrap().count(), 201);
    assert_eq!(Compositions::<u8>::new(&[usize::MAX; 2], ..0).unwrap().count(), 0);
    assert_error(Compositions::<u64>::new(&[usize::MAX; 2], ..), SizeLimit, &["4194304"]);
}

#[test]
fn fields_and_errors() {
    #[derive(Rank)]
    struct Pits(#[rank(total = 0..=3)] [u8; 2], #[rank(total = 3, max = [1, 3, 2])] [u8; 3]);
    assert_eq!(Pits::COUNT, 10 * 6);
    assert_eq!(Pits([0, 1], [0, 2, 1]).rank(), 6 + 1);
    assert_error(
        Pits([2, 200], [1, 1, 1]).try_rank(),
        WrongSum,
        &["Pits.0", "add up to 202", "0..=3"],
    );
    assert_error(
        Pits([0, 0], [1, 1, 0]).try_rank(),
        WrongSum,
        &["Pits.1", "add up to 2", "must add up to 3"],
    );
    assert_error(
        Pits([0, 0], [2, 1, 0]).try_rank(),
        ValueOutOfRange,
        &["value 2 at position 0", "0..=1"],
    );
    let ranker = Compositions::<u64>::new(&[3; 2], 3..=3).unwrap();
    assert_error(ranker.try_rank(&[4, -1]), ValueOutOfRange, &["value -1 at position 1"]);
}

#[test]
fn bytes_rank_by_pairs_as_they_do_at_run_time() {
    macro_rules! sizes {
        ($($parts:literal of $total:expr),*) => {$({
            composition_table!(struct Parts, parts = $parts, total = $total, max_table_bytes = 262144);
            let slow = Compositions::<u64>::new(&[255; $parts], $total).unwrap();
            let mut rng = StdRng::seed_from_u64($parts);
            for round in 0..3000 {
                let mut parts = Parts::sample(&mut rng);
                // Two wrong bytes may add up to the right total modulo 256.
                let error: u8 = if round % 2 == 0 { rng.random() } else { 1 << (round % 16 / 2) };
                for error in [error, error.wrapping_neg()].into_iter().take(round % 3) {
                    let part = &mut parts[rng.random_range(0..$parts)];
                    *part = part.wrapping_add(error);
                }
                assert_eq!(Parts::try_rank(&parts), slow.try_rank(&parts), "{parts:?}");
            }
        })*};
    }
    sizes!(3 of 0..=127, 6 of 0..=15, 9 of 7..=7, 16 of 16..=16, 41 of 0..=3);
}
