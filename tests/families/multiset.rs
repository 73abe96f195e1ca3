//! The orderings of a multiset.

use crate::common::laws::*;
use crate::common::{List, oracle};
use permrank::*;

fn check_multiset(ranker: &impl Subject, counts: &[usize]) {
    let orderings = |counts: &[usize]| {
        oracle::factorial(counts.iter().sum())
            / counts.iter().map(|&count| oracle::factorial(count)).product::<BigUint>()
    };
    if orderings(counts) < 40_000u32.into() {
        return check_all(ranker, Promise::Nothing, &oracle::multisets(counts));
    }

    assert_eq!(big(&ranker.count()), orderings(counts));
    check_by_rank(ranker, Promise::Nothing, &|items| {
        let mut left = counts.to_vec();
        let mut rank = BigUint::ZERO;
        for &item in items {
            for smaller in (0..item).filter(|&smaller| left[smaller] > 0) {
                rank += orderings(
                    &left
                        .iter()
                        .enumerate()
                        .map(|(kind, count)| count - usize::from(kind == smaller))
                        .collect::<List>(),
                );
            }
            left[item] -= 1;
        }
        rank
    });
}

#[test]
fn multisets() {
    for counts in (0..=3).flat_map(|kinds| oracle::tuples(&vec![4; kinds])).chain([
        vec![4; 6],
        vec![1; 34],
        vec![60, 1],
    ]) {
        check_multiset(&MultisetPermutations::<u128>::new(&counts).unwrap(), &counts);
    }

    check_multiset(&MultisetPermutations::<u64>::new(&[4; 6]).unwrap(), &[4; 6]);
    check_multiset(
        &MultisetPermutations::<BigUint>::new(&[30, 0, 25, 1, 40]).unwrap(),
        &[30, 0, 25, 1, 40],
    );

    macro_rules! generated {
        ($(($counts:tt $($options:tt)*))*) => {$({
            multiset_table!(struct Words, counts = $counts $($options)*);
            check_multiset(&Words, &$counts);
            check_const_forms!(Words);
        })*};
    }

    generated!(([])([0, 3])([2, 1])([4, 4, 4])([2, 0, 1, 3], item = u16, repr = u8)(
        [3, 2, 2],
        max_table_bytes = 0
    ));
    generated!(([2, 2, 2], max_table_bytes = 1540)([4; 6])([20, 20])(
        [35, 35],
        max_table_bytes = 100_000
    ));
    multiset_table!(counts = [70, 70]);
    check_multiset(&Multiset140, &[70, 70]);
}

#[test]
fn a_multiset_of_a_thousand_and_a_thousand() {
    let words = MultisetPermutations::<BigUint>::new(&[1000, 1000]).unwrap();
    let count = words.count().to_string();
    assert_eq!(count.len(), 601);
    assert_eq!(&count[..20], "20481516269894897143");

    // The positions of the zeros are a k-subset with the same lex rank.
    let rank = words.count() * 5u32 / 7u32;
    let word = words.unrank(rank.clone());
    assert_eq!(
        oracle::combination_rank(
            2000,
            CombinationOrder::Lex,
            &(0..2000).filter(|&i| word[i] == 0).collect::<List>()
        ),
        rank
    );
    assert_eq!(words.rank(&word), rank);
}

/// Counts, position by position, the orderings that start with a smaller value.
fn rank_by_shares(counts: &[usize], items: &[usize]) -> BigUint {
    let mut left = counts.to_vec();
    let mut rank = BigUint::ZERO;
    let mut orderings = oracle::factorial(items.len())
        / counts.iter().map(|&count| oracle::factorial(count)).product::<BigUint>();
    for (len, &item) in (1..=items.len()).rev().zip(items) {
        rank += &orderings * left[..item].iter().sum::<usize>() / len;
        orderings = orderings * left[item] / len;
        left[item] -= 1;
    }
    rank
}

#[test]
fn big_ranks_of_objects_with_sorted_stretches() {
    for counts in [vec![700; 4], vec![1; 600], vec![3000, 40], vec![5, 0, 2500, 30], vec![70, 70]] {
        let words = MultisetPermutations::<BigUint>::new(&counts).unwrap();
        let sorted: List =
            (0..).zip(&counts).flat_map(|(value, &count)| vec![value; count]).collect();
        for items in oracle::roughly_shuffled(&sorted) {
            let rank = rank_by_shares(&counts, &items);
            assert_eq!(words.rank(&items), rank);
            assert_eq!(words.unrank(rank.clone()), items);
        }
    }
}

#[test]
fn long_objects_list_as_next_permutation_does() {
    for counts in [[1, 66, 1], [66, 1, 1], [0, 2, 66]] {
        let mut expected: List =
            (0..).zip(counts).flat_map(|(value, count)| vec![value; count]).collect();
        let mut more = true;
        MultisetPermutations::<u64>::new(&counts).unwrap().for_each(|items| {
            assert_eq!(items, &expected[..]);
            assert!(more);
            more = next_permutation(&mut expected);
        });
        assert!(!more);
    }
}

#[test]
fn listing_by_tails_starts_and_ends_anywhere() {
    multiset_table!(struct Rows, counts = [5, 0, 4, 3]);
    let all = oracle::multisets(&[5, 0, 4, 3]);
    for (start, end) in [(0, all.len()), (1, 2), (137, 5000), (all.len() - 1, all.len())] {
        let mut listed = Vec::new();
        Rows::for_each_in(start as u64..end as u64, |row| listed.push(row.plain()));
        assert_eq!(listed, all[start..end]);
    }
}

#[test]
fn choices_of_many_kinds_are_counted_or_refused_at_once() {
    let pairs = MultisetPermutations::<u64>::partial(&[1; 100_000], 2).unwrap();
    assert_eq!(pairs.count(), 9_999_900_000);
    assert_eq!(pairs.rank(&[5u32, 7]), 5 * 99_999 + 6);
    for (counts, len) in [(&[1; 52][..], 20), (&[1; 100_000], 3), (&[1500; 3], 3000)] {
        let refused = MultisetPermutations::<permrank::BigUint>::partial(counts, len).unwrap_err();
        assert!(refused.to_string().contains("the choices of fewer than"), "{refused}");
    }
}
