//! Short objects at run time, which are ranked by formulas, and listings that start or end within a run of simple steps.

use crate::common::oracle;
use crate::common::{List, assert_error};
use permrank::*;

/// Every range of ranks lists its part of `expected`, with the changes that single steps report.
fn check_every_range(ranker: &impl Ranker<Object = List, Rank = u64>, expected: &[List]) {
    let change_to = |rank: usize| ranker.successor_change(&mut expected[rank - 1].clone());
    for end in 0..=expected.len() {
        for start in end.saturating_sub(15)..=end {
            let mut plain = Vec::new();
            ranker.for_each_in(start as u64..end as u64, |object| plain.push(object.clone()));
            assert_eq!(plain, expected[start..end]);

            let mut rank = start;
            ranker.for_each_change_in(start as u64..end as u64, |object, change| {
                assert_eq!(object, &expected[rank]);
                assert_eq!(change, (rank > start).then(|| change_to(rank)).flatten());
                rank += 1;
            });
            assert_eq!(rank, end);
        }
    }
}

#[test]
fn a_listing_may_start_and_end_anywhere() {
    for (n, k) in (0..=6).flat_map(|n| (0..=4).map(move |k| (n, k))) {
        check_every_range(&Permutations::partial(n, k).unwrap(), &oracle::arrangements(n, k));
        let repeating = Combinations::with_repetition(n, k).unwrap();
        check_every_range(&repeating, &oracle::with_repetition(n, k));
        for &order in CombinationOrder::ALL {
            let subsets = Combinations::new(n, k, order).unwrap();
            check_every_range(&subsets, &oracle::combinations(n, k, order));
        }
    }
    for radices in [&[][..], &[1], &[5], &[3, 4], &[4, 1, 3, 1], &[3, 0]] {
        check_every_range(&MixedRadix::new(radices).unwrap(), &oracle::tuples(radices));
    }
    for (n, &order) in (0..=4).flat_map(|n| PermOrder::ALL.iter().map(move |order| (n, order))) {
        check_every_range(&Permutations::new(n, order).unwrap(), &oracle::permutations(order, n));
    }
}

#[test]
fn arrangements_of_many_values_skip_those_that_are_held() {
    for (n, k) in [(5000, 2), (5000, 3), (130, 11), (100, 11), (30, 9)] {
        let ranker = Permutations::<u128>::partial(n, k).unwrap();
        let start = ranker.count() / 3;
        let mut rank = start;
        ranker.for_each_in(start..start + 2 * n as u128, |items| {
            assert_eq!(items, oracle::lex_unrank(n, k, &rank.into()), "{k} of {n}");
            rank += 1;
        });
        assert_eq!(rank, start + 2 * n as u128);
    }
}

/// Every tuple of `len` items from -1 to n is either found in `objects`, once it is put `in_order`, or refused.
fn check_every_tuple(
    n: usize,
    len: usize,
    objects: &[List],
    in_order: fn(&mut [i32]),
    try_rank: impl Fn(&[i32]) -> Result<u64, Error>,
) {
    for tuple in oracle::tuples(&vec![n + 2; len]) {
        let items: Vec<i32> = tuple.iter().map(|&item| item as i32 - 1).collect();
        let mut ordered = items.clone();
        in_order(&mut ordered);
        let is_same = |object: &List| object.iter().map(|&item| item as i32).eq(ordered.clone());
        let expected = objects.iter().position(is_same).map(|rank| rank as u64);
        assert_eq!(try_rank(&items).ok(), expected, "{items:?} of {n}");
    }
}

#[test]
fn a_short_object_has_its_rank_or_is_refused() {
    for (n, k) in [(0, 2), (1, 2), (2, 3), (5, 1), (5, 2), (5, 3), (5, 4), (3, 5)] {
        let arranged = Permutations::partial(n, k).unwrap();
        check_every_tuple(n, k, &oracle::arrangements(n, k), |_| (), |it| arranged.try_rank(it));
        let digits = MixedRadix::new(&vec![n; k]).unwrap();
        check_every_tuple(n, k, &oracle::tuples(&vec![n; k]), |_| (), |it| digits.try_rank(it));

        let repeating = Combinations::with_repetition(n, k).unwrap();
        let choices = oracle::with_repetition(n, k);
        check_every_tuple(n, k, &choices, <[i32]>::sort, |it| repeating.try_rank(it));
        for &order in CombinationOrder::ALL {
            let ranker = Combinations::new(n, k, order).unwrap();
            let subsets = oracle::combinations(n, k, order);
            check_every_tuple(n, k, &subsets, <[i32]>::sort, |it| ranker.try_rank(it));
        }
    }

    // Its lower 32 bits would be a valid item.
    let pairs = Permutations::<u64>::partial(10, 2).unwrap();
    assert_error(pairs.try_rank(&[1u64 << 32, 1]), ErrorKind::ValueOutOfRange, &["position 0"]);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn quadruples_have_their_ranks_up_to_the_edge_of_u128() {
    // The count is within a hundredth of 2^128.
    let n = 9_500_000_000;
    for &order in CombinationOrder::ALL {
        let ranker = Combinations::<u128>::new(n, 4, order).unwrap();
        for first in (0..4).chain(n / 3..n / 3 + 4).chain(n - 12..n - 7) {
            for subset in [[first, first + 2, first + 3, first + 7], [first, n - 3, n - 2, n - 1]] {
                let rank = ranker.rank(&[subset[2], subset[0], subset[3], subset[1]]);
                assert_eq!(BigUint::from(rank), oracle::combination_rank(n, order, &subset));
                assert_eq!(ranker.unrank(rank), subset);
            }
        }
    }
}
