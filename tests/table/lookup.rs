//! `#[lookup]`.

use crate::common::oracle;
use permrank::*;

perm_table!(n = 8);

#[permutation]
struct Stack([u8; 4]);

#[lookup(Perm8)]
const fn fixed_points(perm: &[u8; 8]) -> u8 {
    let mut count = 0;
    let mut i = 0;
    while i < 8 {
        count += (perm[i] == i as u8) as u8;
        i += 1;
    }
    count
}

#[test]
fn a_table_of_all_permutations_of_eight() {
    let expected = oracle::arrangements(8, 8)
        .into_iter()
        .map(|perm| (0..8).filter(|&i| perm[i] == i).count() as u8);
    assert!(FIXED_POINTS.iter().copied().eq(expected));
    // The derangements of 8: OEIS A000166.
    assert_eq!(FIXED_POINTS.iter().filter(|&&count| count == 0).count(), 14_833);
}

#[test]
fn tables_over_every_kind_of_ranker() {
    subset_table!(struct Pairs, n = 40, k = 2, order = revolving_door);
    subset_table!(struct Lights, n = 3, order = colex_gray);
    multiset_table!(struct Words, counts = [1, 2]);
    #[derive(Rank)]
    struct Throw(#[rank(range = 1..=3)] u8, bool);

    #[lookup(Pairs)]
    const fn pairs(pair: [u8; 2]) -> [u8; 2] {
        pair
    }
    #[lookup(Lights)]
    const fn r#mask(mask: &u64) -> u64 {
        *mask
    }
    #[lookup(Words)]
    const fn first(word: &[u8; 3]) -> Option<u8> {
        word[0].checked_sub(1)
    }
    #[lookup(Throw)]
    const fn score(throw: &Throw) -> u8 {
        throw.0 * if throw.1 { 10 } else { 1 }
    }
    #[lookup(Stack)]
    const fn top(stack: &Stack) -> u8 {
        stack.as_array()[0]
    }
    assert!(PAIRS.iter().map(|pair| pair.map(usize::from).to_vec()).eq(oracle::combinations(
        40,
        2,
        CombinationOrder::RevolvingDoor
    )));
    assert_eq!(MASK, [0, 1, 3, 2, 6, 7, 5, 4]);
    assert_eq!(FIRST, [None, Some(0), Some(0)]);
    assert_eq!(SCORE, [1, 10, 2, 20, 3, 30]);
    assert_eq!(TOP, std::array::from_fn(|rank| rank as u8 / 6));
}
