//! Partitions of sets and of integers. The counts are from the OEIS: A000110, A008277 and A000041.

use crate::common::laws::{Promise, check_all, check_by_rank};
use crate::common::{List, assert_error, oracle};
use permrank::ErrorKind::{CountTooLarge, SizeLimit, ValueOutOfRange, WrongLength, WrongSum};
use permrank::{BigUint, IntegerPartitions, SetPartitions};

fn blocks(word: &[usize]) -> usize {
    word.iter().max().map_or(0, |last| last + 1)
}

#[test]
fn small_set_partitions() {
    for n in 0..=6 {
        let all = oracle::kept(n, n, |word| (0..n).all(|i| word[i] <= blocks(&word[..i])));
        check_all(&SetPartitions::<u8>::new(n).unwrap(), Promise::Nothing, &all);
        for k in 0..=n + 1 {
            let some: Vec<List> = all.iter().filter(|word| blocks(word) == k).cloned().collect();
            check_all(&SetPartitions::<u8>::with_blocks(n, k).unwrap(), Promise::Nothing, &some);
        }
    }
}

#[test]
fn bell_and_stirling_numbers() {
    let bell = [7, 10, 15, 25].map(|n| SetPartitions::<u64>::new(n).unwrap().count());
    assert_eq!(bell, [877, 115_975, 1_382_958_545, 4_638_590_332_229_999_353]);
    let stirling: Vec<u64> =
        (1..=10).map(|k| SetPartitions::with_blocks(10, k).unwrap().count()).collect();
    assert_eq!(stirling, [1, 511, 9330, 34_105, 42_525, 22_827, 5880, 750, 45, 1]);
    assert_error(SetPartitions::<u64>::new(26), CountTooLarge, &["49631246523618756274", "u128"]);
    assert_error(SetPartitions::<BigUint>::new(1001), SizeLimit, &["1000"]);
    let pairs = SetPartitions::<u32>::with_blocks(300, 299).unwrap();
    assert_eq!(
        pairs.iter().fold(0, |count, word| count + u32::from(blocks(&word) == 299)),
        300 * 299 / 2
    );
}

#[test]
fn large_set_partitions_at_run_time() {
    // `ways[left][used]`
    let mut ways = vec![vec![BigUint::from(1u8); 502]];
    for left in 0..500 {
        ways.push(
            (0..501 - left).map(|used| &ways[left][used] * used + &ways[left][used + 1]).collect(),
        );
    }

    let rank_of = |word: &[usize]| {
        (0..word.len()).map(|i| &ways[word.len() - i - 1][blocks(&word[..i])] * word[i]).sum()
    };
    check_by_rank(&SetPartitions::<u64>::new(25).unwrap(), Promise::Nothing, &rank_of);
    check_by_rank(&SetPartitions::<u128>::new(42).unwrap(), Promise::Nothing, &rank_of);
    let large = SetPartitions::<BigUint>::new(500).unwrap();
    let rank = large.count() / 3u32;
    let word = large.unrank(large.count() / 3u32);
    assert_eq!([rank_of(&word), large.rank(&word)], [rank.clone(), rank]);
}

fn sums(n: usize, largest: usize) -> Vec<List> {
    let with = |first: usize| {
        sums(n - first, first).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    if n == 0 { vec![vec![]] } else { (1..=largest.min(n)).flat_map(with).collect() }
}

#[test]
fn integer_partitions() {
    for n in 0..=16 {
        check_all(&IntegerPartitions::<u8>::new(n).unwrap(), Promise::Nothing, &sums(n, n));
    }
    assert_eq!(
        [100, 200].map(|n| IntegerPartitions::<u64>::new(n).unwrap().count()),
        [190_569_292, 3_972_999_029_388]
    );
    assert_error(IntegerPartitions::<u8>::new(17), CountTooLarge, &["297"]);
    assert_error(IntegerPartitions::<BigUint>::new(4001), SizeLimit, &["4000"]);
}

#[test]
fn large_integer_partitions_at_run_time() {
    // Adds one size of part at a time, and takes the partitions that go on with smaller parts than the object.
    let rank_of = |parts: &[usize]| {
        let n = parts.iter().sum();
        let mut rank = BigUint::ZERO;
        let mut ways: Vec<BigUint> = (0..=n).map(|sum| u8::from(sum == 0).into()).collect();
        for size in 1..=parts[0] {
            (0..parts.len())
                .filter(|&i| parts[i] == size)
                .for_each(|i| rank += &ways[parts[i..].iter().sum::<usize>()]);
            (size..=n).for_each(|sum| ways[sum] = &ways[sum] + &ways[sum - size]);
        }
        rank
    };

    check_by_rank(&IntegerPartitions::<u32>::new(127).unwrap(), Promise::Nothing, &rank_of);
    let large = IntegerPartitions::<BigUint>::new(2000).unwrap();
    assert_eq!(large.count().to_string(), "4720819175619413888601432406799959512200344166");
    let rank = large.count() / 3u32;
    let parts = large.unrank(large.count() / 3u32);
    assert_eq!([rank_of(&parts), large.rank(&parts)], [rank.clone(), rank]);
}

#[test]
fn errors_say_where() {
    let sets = SetPartitions::<u64>::with_blocks(4, 2).unwrap();
    let sums = IntegerPartitions::<u64>::new(6).unwrap();
    assert_error(
        sets.try_rank(&[0, 0, 2, 1]),
        ValueOutOfRange,
        &["value 2 at position 2", "0..=1"],
    );
    assert_error(sets.try_rank(&[0, 1, 2, 1]), WrongLength, &["3 blocks", "must have 2"]);
    assert_error(sums.try_rank(&[2, 3, 1]), ValueOutOfRange, &["value 3 at position 1", "1..=2"]);
    assert_error(sums.try_rank(&[6, 0]), ValueOutOfRange, &["value 0 at position 1"]);
    assert_error(sums.try_rank(&[7, 1]), WrongSum, &["add up to 8", "6"]);
}
