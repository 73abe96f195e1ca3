//! Few elements of many values, where roots guess the elements and n has no limit of its own.

use crate::common::assert_error;
use crate::common::laws::{Promise, check_by_rank};
use crate::common::oracle::{self, choose};
use permrank::CombinationOrder::{Colex, Lex};
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::collections::BTreeSet;

/// Subsets whose elements are far apart, or packed at either end or round one value. A root is most
/// likely to be off by one where all the lower elements are at an end of their range.
fn awkward_subsets(n: usize, k: usize) -> Vec<Vec<usize>> {
    let mut rng = StdRng::seed_from_u64(n as u64 ^ k as u64);
    let subset = |round: usize| {
        let centre = rng.random_range(0..n) >> rng.random_range(0..=n.ilog2() * (round as u32 % 2));
        let mut elements = BTreeSet::from([centre]);
        let mut packed = 0;
        while elements.len() < k {
            elements.insert(match round % 5 {
                0 => packed,
                1 => n - 1 - packed,
                2 => centre.checked_sub(packed).unwrap_or(packed),
                3 => centre.saturating_add(packed).min(n - 1 - packed % k),
                _ => rng.random_range(0..n),
            });
            packed += 1;
        }
        elements.into_iter().collect()
    };
    let ends = [(0..k).collect(), (n - k..n).collect()];
    (0..100).map(subset).chain(ends).collect()
}

fn check_size<R>(n: usize, k: usize)
where
    R: RankInt + TryFrom<BigUint>,
{
    for &order in CombinationOrder::ALL {
        let ranker = Combinations::<R>::new(n, k, order).unwrap();
        assert_eq!(R::try_from(choose(n, k)).ok(), Some(ranker.count()));

        for mut subset in awkward_subsets(n, k) {
            let rank = R::try_from(oracle::combination_rank(n, order, &subset)).ok().unwrap();
            assert_eq!(ranker.unrank(rank.clone()), subset, "{k} of {n} in {order}");
            assert_eq!(ranker.rank(&subset), rank, "{k} of {n} in {order}");
            subset.reverse();
            assert_eq!(ranker.rank(&subset), rank, "{k} of {n} in {order}, unsorted");
        }
    }
}

/// The largest n whose k-subsets have a count of at most `largest`.
fn largest_n(k: usize, largest: u128) -> usize {
    let fits = |n: usize| choose(n, k) <= largest.into();
    (0..usize::BITS).rev().fold(0, |n, bit| if fits(n | 1 << bit) { n | 1 << bit } else { n })
}

#[test]
fn roots_are_exact_up_to_the_largest_rank_of_each_type() {
    for k in [1, 2, 3, 4, 5, 7, 12, 19, 20, 21] {
        check_size::<u32>(largest_n(k, u32::MAX.into()), k);
        check_size::<u64>(largest_n(k, u64::MAX.into()), k);
        check_size::<u128>(largest_n(k, u128::MAX), k);
    }
    for n in [257, 1000, 1_000_000, 20_000_000, 1 << 30] {
        check_size::<u64>(n, 2);
        check_size::<u128>(n, 3);
    }
}

#[test]
fn big_ranks_take_any_n() {
    for n in [100_000_000, usize::MAX >> 22, usize::MAX >> 9, usize::MAX] {
        check_size::<BigUint>(n, 3);
        check_size::<BigUint>(n, 17);
    }
}

#[test]
fn the_largest_n_keeps_the_laws() {
    let n = usize::MAX;
    for k in [0, 1, 2, 5] {
        let ranker = Combinations::<BigUint>::new(n, k, Lex).unwrap();
        check_by_rank(&ranker, Promise::Nothing, &|subset| {
            oracle::combination_rank(n, Lex, subset)
        });
    }

    let pairs = Combinations::<u128>::new(n, 2, Colex).unwrap();
    assert_error(pairs.try_rank(&[n, 0]), ErrorKind::ValueOutOfRange, &["position 0"]);
    assert_error(pairs.try_rank(&[-1, 0]), ErrorKind::ValueOutOfRange, &["value -1"]);
    assert_error(pairs.try_rank(&[n - 1, n - 1]), ErrorKind::RepeatedValue, &["position 1"]);
    assert!(pairs.try_unrank_into(0, &mut [0u16; 2]).is_err());
}

#[test]
fn values_repeat_among_many() {
    let n = 20_000_000;
    let pairs = Combinations::<u64>::with_repetition(n, 2).unwrap();
    // The n pairs that start with 0 come first.
    assert_eq!(pairs.unrank(n as u64 - 1), [0, n - 1]);
    assert_eq!(pairs.unrank(n as u64), [1, 1]);
    assert_eq!(pairs.unrank(pairs.count() - 1), [n - 1, n - 1]);

    let too_many = Combinations::<BigUint>::with_repetition(usize::MAX, 2);
    assert_error(too_many, ErrorKind::SizeLimit, &["n + k"]);
}

#[test]
fn the_work_is_limited() {
    assert!(Combinations::<BigUint>::new(100_000_000, 290, Lex).is_ok());
    let slow = Combinations::<BigUint>::new(100_000_000, 50_000, Lex);
    assert_error(slow, ErrorKind::SizeLimit, &["work per rank", "8796093022208"]);
    let long = Combinations::<u64>::new(20_000_000, 19_999_999, Lex);
    assert_error(long, ErrorKind::SizeLimit, &["k is 19999999"]);
}

#[test]
fn short_arrangements_take_any_n_of_32_bits() {
    for n in [20_000_000, u32::MAX as usize] {
        let ranker = Permutations::<BigUint>::partial(n, 5).unwrap();
        let rank_of = |items: &[usize]| {
            let earlier = |i: usize| items[..i].iter().filter(|&&item| item < items[i]).count();
            (0..5).fold(BigUint::ZERO, |rank, i| rank * (n - i) + (items[i] - earlier(i)))
        };
        check_by_rank(&ranker, Promise::Nothing, &rank_of);

        let pairs = Permutations::<u64>::partial(n, 2).unwrap();
        assert_eq!(pairs.rank(&[n - 1, n - 2]), n as u64 * (n as u64 - 1) - 1);
        assert_eq!(pairs.unrank(n as u64), [1, 2]);
    }

    assert!(Permutations::<BigUint>::partial(u32::MAX as usize, 3162).is_ok());
    if let Ok(n) = usize::try_from(1u64 << 32) {
        assert_error(Permutations::<u64>::partial(n, 1), ErrorKind::SizeLimit, &["4294967295"]);
    }
}

#[test]
fn a_macro_unranks_by_roots_too() {
    subset_table!(struct Pairs, n = 65_536, k = 2);
    subset_table!(struct Fives, n = 20_000, k = 5, order = revolving_door);
    fn check<const K: usize>(
        ranker: impl Ranker<Object = [u16; K]>,
        n: usize,
        order: CombinationOrder,
    ) {
        for subset in awkward_subsets(n, K) {
            let elements = std::array::from_fn(|i| subset[i] as u16);
            let rank = ranker.rank(&elements);
            assert_eq!(rank.to_string(), oracle::combination_rank(n, order, &subset).to_string());
            assert_eq!(ranker.unrank(rank), elements);
        }
    }

    check(Pairs, 65_536, Lex);
    check(Fives, 20_000, CombinationOrder::RevolvingDoor);
}
