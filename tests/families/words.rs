//! Words under a rule, rows with varying counts, and masks of several sizes.

use crate::common::laws::{Promise, check_agrees, check_all, check_by_rank};
use crate::common::{List, assert_error, oracle};
use permrank::ErrorKind::{
    CountTooLarge, Excluded, RepeatedValue, SizeLimit, ValueOutOfRange, WrongLength,
};
use permrank::{
    BigUint, CombinationOrder, MultisetPermutations, Rank, RankInt, Words, multiset_table,
    subset_table,
};

fn sparse<R: RankInt>(len: usize) -> Result<Words<R>, permrank::Error> {
    Words::new(
        len,
        2,
        false,
        |&after_one, _, digit| (!(after_one && digit == 1)).then_some(digit == 1),
        |_| true,
    )
}

fn brackets(pairs: usize) -> Words {
    let rule =
        |&depth: &usize, _, digit| if digit == 0 { Some(depth + 1) } else { depth.checked_sub(1) };
    Words::new(2 * pairs, 2, 0, rule, |&depth| depth == 0).unwrap()
}

#[test]
fn seeded_rules_list_what_they_accept() {
    for seed in 0..120 {
        let len = seed % 6;
        let radix = seed % 5;
        let rule = |&state: &usize, position: usize, digit: usize| {
            Some((state * 7 + position * seed + digit / (1 + seed % 2) * 3 + seed / 6) % 5)
                .filter(|&next| next < 4)
        };
        let accepts = |&state: &usize| state != seed % 7;
        let is_kept = |word: &[usize]| {
            (0..len)
                .try_fold(0, |state, i| rule(&state, i, word[i]))
                .is_some_and(|state| accepts(&state))
        };

        let words = Words::<u16>::new(len, radix, 0, rule, accepts).unwrap();
        check_all(&words, Promise::Nothing, &oracle::kept(len, radix, is_kept));
        assert!(
            oracle::kept(len, radix + 1, |word| !word.iter().all(|&digit| digit < radix)
                || !is_kept(word))
            .iter()
            .all(|word| words.try_rank(word).is_err())
        );
    }
}

/// A word without neighbouring ones is its rank in Zeckendorf's representation.
#[test]
fn fibonacci_and_catalan_numbers() {
    let zeckendorf = |word: &[usize]| {
        let fibonacci =
            std::iter::successors(Some((BigUint::from(1u8), BigUint::from(2u8))), |(a, b)| {
                Some((b.clone(), a + b))
            });
        word.iter().rev().zip(fibonacci).map(|(&digit, (weight, _))| weight * digit).sum()
    };

    check_by_rank(&sparse::<u8>(11).unwrap(), Promise::Nothing, &zeckendorf);
    check_by_rank(&sparse::<u64>(91).unwrap(), Promise::Nothing, &zeckendorf);
    check_by_rank(&sparse::<u128>(184).unwrap(), Promise::Nothing, &zeckendorf);
    check_by_rank(&sparse::<BigUint>(185).unwrap(), Promise::Nothing, &zeckendorf);
    assert_error(sparse::<u64>(92), CountTooLarge, &["19740274219868223167", "u128"]);
    assert_eq!(
        [0, 5, 10, 30].map(|pairs| brackets(pairs).count()),
        [1, 42, 16_796, 3_814_986_502_092_304]
    );
}

#[test]
fn a_broken_rule_says_where() {
    assert_error(brackets(2).try_rank(&[0, 1, 1, 0]), Excluded, &["value 1 at position 2"]);
    assert_error(brackets(2).try_rank(&[0, 0, 0, 1]), Excluded, &["value 0 at position 2"]);
    assert_error(brackets(2).try_rank(&[0, 2, 1, 0]), ValueOutOfRange, &["value 2 at position 1"]);
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn a_rule_that_grows_is_refused_at_run_time() {
    let everything = |&word: &u64, _, digit| Some(word << 11 | digit as u64);
    assert_error(
        Words::<u128>::new(1000, 2048, 0, everything, |_| true),
        SizeLimit,
        &["4194305 states by position 1"],
    );
    assert_error(sparse::<BigUint>(100_000), SizeLimit, &["bits"]);
}

fn copies(row: &[usize], value: usize) -> usize {
    row.iter().filter(|&&item| item == value).count()
}

#[test]
fn partial_multisets() {
    for counts in [vec![], vec![2], vec![1, 0, 3], vec![4, 1, 2], vec![1; 4]] {
        for len in 0..=6 {
            let all = oracle::kept(len, counts.len(), |row| {
                (0..counts.len()).all(|value| copies(row, value) <= counts[value])
            });
            check_all(
                &MultisetPermutations::<u8>::partial(&counts, len).unwrap(),
                Promise::Nothing,
                &all,
            );
        }
    }

    let letters = MultisetPermutations::<u64>::partial(&[4, 1, 2, 4], 3).unwrap();
    assert_eq!(letters.count(), 53);
    assert_eq!(letters.rank_items(b"mississippi"), letters.rank(&[1, 0, 3]));
    assert_error(letters.try_rank(&[1, 0, 1]), RepeatedValue, &["value 1 at position 2"]);
}

#[test]
fn rows_with_varying_counts() {
    multiset_table!(struct Rows, counts = [1..=3, 2, 0..3], len = 6);
    let all = oracle::kept(6, 3, |row| {
        (1..=3).contains(&copies(row, 0)) && copies(row, 1) == 2 && copies(row, 2) < 3
    });
    check_all(&Rows, Promise::Nothing, &all);
    check_const_forms!(Rows);
    assert_error(
        Rows::try_rank(&[0, 0, 0, 1, 2, 2]),
        WrongLength,
        &["value 1 occurs 1 times", "at least 2"],
    );

    multiset_table!(struct Long, counts = [0..=60; 3], len = 90);
    check_agrees(
        &Long,
        Promise::Nothing,
        &MultisetPermutations::<BigUint>::partial(&[60; 3], 90).unwrap(),
    );

    #[derive(Rank)]
    struct Board(#[rank(multiset, counts = [0..=9, 0..=5, 0..=4])] [[u8; 3]; 3]);
    let boards = oracle::kept(9, 3, |row| copies(row, 1) <= 5 && copies(row, 2) <= 4);
    assert!(
        Board::iter()
            .map(|board| board.0.as_flattened().iter().map(|&cell| cell.into()).collect::<List>())
            .eq(boards)
    );
}

#[test]
fn masks_of_several_sizes() {
    const SEVEN: usize = 7;
    macro_rules! cases {
        ($([$($option:tt)*] $n:literal $sizes:expr, $order:ident;)*) => {$({
            subset_table!(struct Masks, mask = true, $($option)*);
            let all: Vec<List> = $sizes.flat_map(|k| oracle::combinations($n, k, CombinationOrder::$order)).collect();
            check_all(&Masks, Promise::Nothing, &all);
            check_const_forms!(Masks);
        })*};
    }

    cases! {
        [n = 7, k = 0..=7, repr = u8] 7 (0..=7), Lex;
        [n = SEVEN, k = 2..SEVEN, order = colex] 7 (2..7), Colex;
        [n = 7, k = 1..=4, order = revolving_door, max_table_bytes = 0] 7 (1..=4), RevolvingDoor;
        [n = 128, k = 127..=128] 128 (127..=128), Lex;
    }
    #[derive(Rank)]
    struct Picks(#[rank(subset, n = 40, k = 1..=3)] u64);
    assert_eq!(Picks::COUNT, 10_700);
    assert_eq!(Picks(0b11).rank(), 40);
    assert_error(Picks(0).try_rank(), WrongLength, &["has 0 set", "1..=3"]);
    assert_error(Picks(1 << 40).try_rank(), ValueOutOfRange, &["bit 40"]);
}
