//! Bad input gets an error that names its cause, in every family.

use crate::common::{assert_error, assert_panics, oracle};
use permrank::CombinationOrder::{Colex, Lex};
use permrank::ErrorKind::*;
use permrank::{
    BigUint, Combinations, MixedRadix, MultisetPermutations, Parity, PermOrder, Permutations,
    Ranker, SubsetOrder, Subsets, multiset_table, perm_table, subset_table,
};

perm_table!(n = 3);
perm_table!(n = 16);
subset_table!(struct Hand, n = 52, k = 5);
multiset_table!(struct Word, counts = [2, 0, 1]);

fn perms(n: usize) -> Permutations {
    Permutations::new(n, PermOrder::Lex).unwrap()
}

#[test]
fn permutations() {
    for &order in PermOrder::ALL {
        let perms = Permutations::<u64>::new(3, order).unwrap();
        assert_error(perms.try_unrank(6), RankOutOfRange, &["rank 6", "count 6"]);
        assert_error(
            perms.try_rank(&[0, 0, 1]),
            RepeatedValue,
            &["value 0", "position 0", "position 1"],
        );
        assert_error(
            perms.try_rank(&[1, 2, 3]),
            ValueOutOfRange,
            &["value 3", "position 2", "start at 0"],
        );
        assert_error(perms.try_rank(&[0, -1, 2]), ValueOutOfRange, &["value -1"]);
        assert_error(perms.try_rank(&[0, 1]), WrongLength, &["expected 3", "found 2"]);
        assert_panics(|| perms.successor(&mut [2, 2, 0]), &["value 2 is repeated"]);
    }

    assert_error(Perm3::try_rank(&[0, 0, 1]), RepeatedValue, &["value 0", "position 1"]);
    assert_panics(|| Perm3::rank(&[1, 2, 3]), &["value 3", "start at 0"]);
    assert_panics(|| Perm3::unrank(6), &["rank 6", "count 6"]);
    assert_panics(|| Perm3::predecessor(&mut [1, 1, 1]), &["value 1 is repeated"]);
    assert_panics(|| Perm3::const_rank(&[1, 1, 0]), &["repeated"]);
    assert_panics(|| Perm3::const_unrank(6), &["out of range"]);
    assert_error(
        Permutations::<u64>::partial(5, 0).unwrap().try_unrank(1),
        RankOutOfRange,
        &["rank 1", "count 1"],
    );
    assert_error(
        Permutations::<u64>::partial(3, 5).unwrap().try_unrank(0),
        RankOutOfRange,
        &["count 0"],
    );
    assert_error(
        Permutations::<u64>::partial(3, 4).unwrap().try_rank(&[0, 1, 2, 1]),
        RepeatedValue,
        &["position 3"],
    );
    assert_error(
        perms(3).try_rank_items(&["b", "a", "b"]),
        RepeatedValue,
        &["position 0", "position 2"],
    );
    let big = Permutations::<BigUint>::new(100, PermOrder::Lex).unwrap();
    assert_error(big.try_unrank(big.count()), RankOutOfRange, &["525 bits"]);
}

/// Each value that an item can hold, in each position of an object.
fn check_every_single_fault<const K: usize>(
    ranker: impl Ranker<Object = [u8; K]>,
    is_valid: impl Fn(&[u8; K]) -> bool,
) {
    for (position, value) in
        (0..K).flat_map(|position| (0..=255).map(move |value| (position, value)))
    {
        let mut object = ranker.unrank(ranker.shard(1, 3).start);
        object[position] = value;
        assert_eq!(ranker.try_rank(&object).is_ok(), is_valid(&object), "{object:?}");
        // These must not panic, in a debug build either.
        let mut ranks = vec![ranker.rank_unchecked(&object); 9];
        ranker.rank_batch_unchecked(&[object; 9], &mut ranks);
    }
}

#[test]
fn no_single_fault_slips_through() {
    fn distinct_below<const K: usize>(n: usize) -> impl Fn(&[u8; K]) -> bool {
        move |items| (0..K).all(|i| usize::from(items[i]) < n && !items[..i].contains(&items[i]))
    }

    macro_rules! check {
        ($($table:ident!($($options:tt)*);)*) => {$({
            $table!(struct Subject, $($options)*);
            check_every_single_fault(Subject, distinct_below(Subject::N));
        })*};
    }

    check! {
        perm_table!(n = 4);
        perm_table!(n = 8);
        perm_table!(n = 13);
        perm_table!(n = 20);
        perm_table!(n = 32);
        perm_table!(n = 34);
        perm_table!(n = 16, k = 7);
        perm_table!(n = 100, k = 12);
        perm_table!(n = 200, k = 5);
        perm_table!(n = 12, strategy = scalar);
        perm_table!(n = 12, strategy = bonet);
        perm_table!(n = 12, strategy = korf_schultze);
        perm_table!(n = 9, order = heap);
        perm_table!(n = 9, order = myrvold_ruskey);
        subset_table!(n = 52, k = 5);
        subset_table!(n = 52, k = 7, order = colex);
        subset_table!(n = 200, k = 4, order = revolving_door);
    }
    multiset_table!(struct Tabled, counts = [3, 0, 1, 2]);
    multiset_table!(struct Bare, counts = [3, 0, 1, 2], max_table_bytes = 0);
    let words = oracle::multisets(&[3, 0, 1, 2]);
    check_every_single_fault(Tabled, |word| words.contains(&word.map(usize::from).to_vec()));
    check_every_single_fault(Bare, |word| words.contains(&word.map(usize::from).to_vec()));

    for word in oracle::tuples(&[5; 6]) {
        assert_eq!(
            Tabled::try_rank(&std::array::from_fn(|i| word[i] as u8)).is_ok(),
            words.contains(&word),
            "{word:?}"
        );
    }
}

#[test]
fn wide_items_are_not_truncated() {
    perm_table!(n = 8, item = u64);
    subset_table!(struct Pair, n = 8, k = 2, item = u64);
    multiset_table!(struct Bits, counts = [1, 1], item = u64);
    for high in [1 << 8, 1 << 16, 1 << 32, 1 << 63] {
        let perm = [0, 1, 2, 3, 4, 5, 6, 7 + high];
        assert_error(Perm8::try_rank(&perm), ValueOutOfRange, &[&perm[7].to_string()]);
        assert_error(perms(8).try_rank(&perm), ValueOutOfRange, &["position 7"]);
        assert_panics(|| Perm8::const_rank(&perm), &["out of range"]);
        assert_error(Pair::try_rank(&[1 + high, 2]), ValueOutOfRange, &["position 0"]);
        assert_error(Bits::try_rank(&[0, 1 + high]), ValueOutOfRange, &["position 1"]);
    }

    let wide = Permutations::<u64>::partial(300, 2).unwrap();
    assert_error(wide.try_unrank_into(0, &mut [0u8; 2]), ItemTooNarrow, &["299", "u8"]);
    assert_panics(|| wide.successor(&mut [0u8, 255]), &["299", "u8"]);
    assert_error(
        Subsets::<BigUint>::new(300, SubsetOrder::Lex)
            .unwrap()
            .try_unrank_into(BigUint::ONE, &mut Vec::<u8>::new()),
        ItemTooNarrow,
        &["u8"],
    );
    assert_error(permrank::from_lehmer_digits(&[0u8; 257]), ItemTooNarrow, &["256"]);
}

#[test]
fn batches_name_the_first_bad_index() {
    for bad in [0, 3, 511, 512, 698, 699] {
        let mut objects = vec![Perm16::unrank(5); 700];
        let mut ranks = vec![0; 700];
        objects[699][0] = 16;
        objects[bad][15] = 16;
        assert_eq!(Perm16::rank_batch(&objects, &mut ranks).unwrap_err().index(), Some(bad));
        assert_error(
            perms(16).rank_batch(&objects, &mut ranks),
            ValueOutOfRange,
            &[&format!("index {bad}:"), "value 16"],
        );
        ranks[699] = u64::MAX;
        ranks[bad] = Perm16::COUNT;
        assert_error(
            Perm16::unrank_batch(&ranks, &mut objects),
            RankOutOfRange,
            &[&format!("index {bad}:"), "rank 20922789888000"],
        );
        assert_eq!(perms(16).unrank_batch(&ranks, &mut objects).unwrap_err().index(), Some(bad));
    }

    assert_error(Perm3::rank_batch(&[[0, 1, 2]], &mut []), WrongLength, &["1 inputs", "0 outputs"]);
    assert_error(Perm3::unrank_batch(&[], &mut [[0; 3]]), WrongLength, &["0 inputs", "1 outputs"]);
    assert_panics(|| Perm3::rank_batch_unchecked(&[], &mut [0]), &["0 inputs"]);
}

#[test]
fn ranges() {
    assert_panics(|| Perm3::range(2..7), &["rank 7", "count is 6"]);
    assert_panics(|| Perm3::range(..=u64::MAX), &["out of range"]);
    assert_panics(
        || Perm3::for_each_in(std::ops::Range { start: 4, end: 2 }, |_| {}),
        &["starts at 4 but ends at 2"],
    );
    assert_eq!(Perm3::range(6..).count(), 0);
    assert_eq!(Perm3::range(..=5).count(), 6);
    assert_panics(
        || Permutations::<u128>::new(30, PermOrder::Lex).unwrap().iter().count(),
        &["more than usize::MAX"],
    );
}

#[test]
fn counts_too_large_name_a_type_that_fits() {
    assert_error(
        Permutations::<u64>::new(21, PermOrder::Lex),
        CountTooLarge,
        &["51090942171709440000", "u64", "use u128"],
    );
    assert!(Permutations::<u128>::new(21, PermOrder::Lex).unwrap().unrank(0).into_iter().eq(0..21));
    assert_error(Permutations::<u32>::new(13, PermOrder::Heap), CountTooLarge, &["use u64"]);
    assert_error(Permutations::<u128>::new(35, PermOrder::Lex), CountTooLarge, &["use BigUint"]);
    assert_error(Combinations::<u64>::new(68, 34, Lex), CountTooLarge, &["use u128"]);
    assert_error(
        Subsets::<u64>::new(64, SubsetOrder::Lex),
        CountTooLarge,
        &["18446744073709551616"],
    );
    assert_error(MultisetPermutations::<u128>::new(&[1000, 1000]), CountTooLarge, &["BigUint"]);
    assert_error(MixedRadix::<u8>::new(&[16, 16]), CountTooLarge, &["256", "u8"]);
}

#[test]
fn sizes_past_the_limits_are_refused_without_allocating() {
    let allocations = allocation_counter::measure(|| {
        for size in [10_000_001, usize::MAX] {
            let errors = [
                Permutations::<BigUint>::new(size, PermOrder::Lex).err(),
                Permutations::<BigUint>::new(10_001, PermOrder::Heap).err(),
                Permutations::<BigUint>::new(10_001, PermOrder::SortedLeft).err(),
                Permutations::<BigUint>::partial(size, 3163).err(),
                Permutations::<BigUint>::with_parity(size, Parity::Odd).err(),
                Combinations::<BigUint>::new(size, 1_000_000, Colex).err(),
                Combinations::<BigUint>::new(10_000_000, 5_000_000, Colex).err(),
                Combinations::<BigUint>::with_repetition(2, size).err(),
                Subsets::<BigUint>::new(size, SubsetOrder::Gray).err(),
                MultisetPermutations::<BigUint>::new(&[size, size]).err(),
                MultisetPermutations::<BigUint>::new(&[5_000_000, 5_000_000]).err(),
                MixedRadix::<BigUint>::with_sum(2, size, 0).err(),
            ];
            assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(SizeLimit); 12]);
        }
        assert!(Permutations::<u64>::new(10_000_000, PermOrder::Lex).is_err());
    });

    assert_eq!(allocations.count_total, 0);
    assert_error(
        Permutations::<BigUint>::new(10_000_001, PermOrder::Lex),
        SizeLimit,
        &["10000001", "limit of 10000000"],
    );
    assert_eq!(Permutations::<u8>::partial(3, usize::MAX).unwrap().iter().count(), 0);
    assert_eq!(Combinations::<u8>::new(3, usize::MAX, Lex).unwrap().iter().count(), 0);
}

#[test]
fn subsets() {
    assert_error(Hand::try_rank(&[9, 1, 2, 3, 9]), RepeatedValue, &["value 9", "position 4"]);
    assert_error(
        Hand::try_rank(&[48, 49, 50, 51, 52]),
        ValueOutOfRange,
        &["value 52", "start at 0"],
    );
    assert_error(Hand::try_rank_mask(0b1111), WrongLength, &["bits", "has 4 set", "must have 5"]);
    assert_error(Hand::try_rank_mask(0b11_1111), WrongLength, &["has 6 set"]);
    assert_error(Hand::try_rank_mask(1 << 52 | 0b1111), ValueOutOfRange, &["bit 52"]);
    assert_panics(|| Hand::const_rank(&[4, 3, 2, 1, 4]), &["repeated"]);
    assert_panics(|| Hand::successor(&mut [1; 5]), &["repeated"]);
    subset_table!(n = 4, order = gray);
    assert_error(Subset4::try_rank(&0b1_0000), ValueOutOfRange, &["bit 4"]);
    let choose = |n, k| Combinations::<u64>::new(n, k, Lex).unwrap();
    assert_error(choose(5, 0).try_unrank(1), RankOutOfRange, &["count 1"]);
    assert_error(choose(5, 2).try_rank(&[3, 3]), RepeatedValue, &["value 3"]);
    assert_error(choose(5, 2).try_rank(&[1, 2, 3]), WrongLength, &["expected 2"]);
    assert_error(choose(3, 5).try_rank(&[0, 1, 2, 3, 4]), ValueOutOfRange, &["value 3"]);
    assert_error(choose(200, 2).try_unrank_mask(0), ItemTooNarrow, &["128", "200"]);
    assert_error(
        Combinations::<u64>::with_repetition(3, 2).unwrap().try_unrank_mask(0),
        RepeatedValue,
        &["value 0"],
    );
    assert_error(
        Subsets::<u64>::new(5, SubsetOrder::Lex).unwrap().try_rank(&[4, 4]),
        RepeatedValue,
        &["value 4"],
    );
}

#[test]
fn other_families() {
    assert_error(Word::try_rank(&[0, 0, 0]), RepeatedValue, &["value 0", "position 2", "has 2"]);
    assert_error(Word::try_rank(&[0, 1, 0]), RepeatedValue, &["value 1", "has 0"]);
    assert_panics(|| Word::successor(&mut [0, 0, 3]), &["value 3"]);
    assert_error(
        MultisetPermutations::<u64>::new(&[2, 1]).unwrap().try_rank(&[1, 0, 1]),
        RepeatedValue,
        &["position 2"],
    );
    perm_table!(struct Even, n = 6, parity = even);
    assert_error(Even::try_rank(&[1, 0, 2, 3, 4, 5]), WrongParity, &["is odd but must be even"]);
    assert_panics(|| Even::const_rank(&[1, 0, 2, 3, 4, 5]), &["parity"]);
    assert_error(
        Permutations::<u64>::with_parity(1, Parity::Odd).unwrap().try_rank(&[0]),
        WrongParity,
        &["is even"],
    );
    perm_table!(struct Tiles, n = 6, pattern = [0, 1]);
    assert_error(Tiles::try_rank_pattern(&[0, 1, 2, 3, 4, 4]), RepeatedValue, &["position 5"]);
    assert_error(
        MixedRadix::<u64>::new(&[2, 5]).unwrap().try_rank(&[2, 0]),
        ValueOutOfRange,
        &["value 2", "below 2"],
    );
    assert_error(
        MixedRadix::<u64>::with_sum(3, 2, 0).unwrap().try_rank(&[2, 2]),
        WrongSum,
        &["sum to 1 modulo 3"],
    );
    assert_error(MixedRadix::<u64>::with_sum(3, 2, 3), ValueOutOfRange, &["sum 3"]);
    assert_error(permrank::inverse(&[1, 1]), RepeatedValue, &["value 1"]);
    assert_error(permrank::compose(&[0, 1], &[0]), WrongLength, &["expected 2"]);
    assert_error(permrank::apply(&[0, 2], &mut ['a', 'b']), ValueOutOfRange, &["value 2"]);
    assert_error(
        permrank::from_lehmer_digits(&[0, 1]),
        ValueOutOfRange,
        &["position 1", "below 1"],
    );
    assert_error(
        permrank::parity(&(0..300).map(|i| i.min(298)).collect::<Vec<u16>>()),
        RepeatedValue,
        &["value 298"],
    );
}

/// `?` in `main` and `unwrap` print that form.
#[test]
fn debug_shows_the_message() {
    let error = permrank::Perm::<3>::try_rank(&[1, 2, 3]).unwrap_err();
    assert_eq!(format!("{error:?}"), format!("ValueOutOfRange: {error}"));
}
