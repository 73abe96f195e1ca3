//! Derangements. The counts are from the OEIS: A000166.

use crate::common::laws::{Promise, check_all, check_by_rank};
use crate::common::{assert_error, oracle};
use permrank::ErrorKind::{CountTooLarge, Excluded, SizeLimit};
use permrank::{BigUint, Permutations};

#[test]
fn small_sizes() {
    for n in 0..=7 {
        let mut all = oracle::arrangements(n, n);
        all.retain(|perm| (0..n).all(|i| perm[i] != i));
        check_all(&Permutations::<u16>::derangements(n).unwrap(), Promise::Nothing, &all);
    }

    let ten = Permutations::<u64>::derangements(10).unwrap();
    assert_eq!(
        [ten.count(), Permutations::derangements(20).unwrap().count()],
        [1_334_961, 895_014_631_192_902_121]
    );
    assert_error(ten.try_rank(&[1, 0, 3, 2, 4, 6, 5, 8, 9, 7]), Excluded, &["position 4"]);
    assert_error(Permutations::<u64>::derangements(21), CountTooLarge, &["18795307255050944540"]);
    assert_error(Permutations::<BigUint>::derangements(10_001), SizeLimit, &["10000"]);
}

/// By the table of differences of the factorials: `ways[j][m - j]` of m positions, j with a forbidden value.
fn oracle_for(n: usize) -> impl Fn(&[usize]) -> BigUint {
    let mut ways: Vec<Vec<BigUint>> = vec![(0..=n).map(oracle::factorial).collect()];
    for j in 0..n {
        ways.push(ways[j].windows(2).map(|pair| &pair[1] - &pair[0]).collect());
    }

    move |perm| {
        let mut rank = BigUint::ZERO;
        let mut is_free = vec![true; n];
        for (i, &value) in perm.iter().enumerate() {
            let later = (i + 1..n).filter(|&other| is_free[other]).count();
            for other in (0..value).filter(|&other| is_free[other] && other != i) {
                let j = later - usize::from(other > i);
                rank += &ways[j][n - i - 1 - j];
            }
            is_free[value] = false;
        }
        rank
    }
}

#[test]
fn the_edges_of_each_rank_type_at_run_time() {
    macro_rules! edges {
        ($($rank:ident $n:literal),*) => {$(
            check_by_rank(&Permutations::<$rank>::derangements($n).unwrap(), Promise::Nothing, &oracle_for($n));
        )*};
    }
    edges!(u8 5, u16 8, u32 13, u64 20, u128 34, BigUint 35);
    let large = Permutations::<BigUint>::derangements(1000).unwrap();
    let rank = large.count() / 3u32;
    let perm = large.unrank(large.count() / 3u32);
    assert_eq!([oracle_for(1000)(&perm), large.rank(&perm)], [rank.clone(), rank]);
}
