//! Subsets, k-subsets, multisets and digit tuples.

mod common;

use common::laws::{Plain, Promise, Subject, big, check_agrees, check_all, check_samples};
use common::{List, oracle};
use permrank::CombinationOrder::{Colex, Lex, RevolvingDoor};
use permrank::{
    BigUint, CombinationOrder, Combinations, MixedRadix, MultisetPermutations, SubsetOrder,
    Subsets, binomial, factorial, multinomial, multiset_table, subset_table,
};

fn door_promise(order: CombinationOrder) -> Promise {
    if order == RevolvingDoor { Promise::Exchange } else { Promise::Nothing }
}

fn gray_promise(order: SubsetOrder) -> Promise {
    if order.name().contains("gray") { Promise::Flip } else { Promise::Nothing }
}

fn choose(n: usize, k: usize) -> BigUint {
    if k > n {
        BigUint::ZERO
    } else {
        (0..k.min(n - k)).fold(BigUint::ONE, |count, i| count * (n - i) / (i + 1))
    }
}

/// The formulas of Moura's lectures, with every binomial computed afresh.
fn naive_rank(n: usize, order: CombinationOrder, subset: &[usize]) -> BigUint {
    let k = subset.len();
    match order {
        Lex => {
            choose(n, k)
                - 1u32
                - subset
                    .iter()
                    .enumerate()
                    .map(|(i, value)| choose(n - 1 - value, k - i))
                    .sum::<BigUint>()
        }
        Colex => subset.iter().enumerate().map(|(i, &value)| choose(value, i + 1)).sum(),
        _ => subset
            .iter()
            .enumerate()
            .fold(BigUint::ZERO, |below, (i, value)| choose(value + 1, i + 1) - 1u32 - below),
    }
}

/// Takes the ranker's own objects, once `rank_of` has confirmed each.
fn check_by_rank(ranker: &impl Subject, promise: Promise, rank_of: &dyn Fn(&[usize]) -> BigUint) {
    let confirmed = |rank: BigUint| {
        let object = ranker.plain_at(&rank);
        assert_eq!(rank_of(&object), rank, "{object:?}");
        object
    };
    check_samples(ranker, promise, &|start, len| {
        (0..len).map(|offset| confirmed(start + offset)).collect()
    });
}

fn check_combinations(ranker: &impl Subject, n: usize, k: usize, order: CombinationOrder) {
    if choose(n, k) < 13_000u32.into() && n < 100 {
        return check_all(ranker, door_promise(order), &oracle::combinations(n, k, order));
    }
    assert_eq!(big(&ranker.count()), choose(n, k));
    check_by_rank(ranker, door_promise(order), &|subset| naive_rank(n, order, subset));
}

#[test]
fn combinations_at_run_time() {
    for &order in CombinationOrder::ALL {
        for (n, k) in (0..=8).flat_map(|n| (0..=n + 2).map(move |k| (n, k))).chain([
            (23, 2),
            (25, 21),
            (52, 7),
            (67, 33),
            (1_000_000, 3),
            (300, 297),
        ]) {
            check_combinations(&Combinations::<u64>::new(n, k, order).unwrap(), n, k, order);
        }
        check_combinations(&Combinations::<u128>::new(131, 65, order).unwrap(), 131, 65, order);
        for (n, k) in [(9, 4), (132, 66), (300, 270), (10_000_000, 10)] {
            check_combinations(&Combinations::<BigUint>::new(n, k, order).unwrap(), n, k, order);
        }
    }
}

macro_rules! generated_combinations {
    ($($order:ident)*) => {$(
        #[test]
        fn $order() {
            generated_combinations!(@ $order, (0 of 0) (0 of 3) (1 of 4) (4 of 4) (4 of 12) (21 of 25) (7 of 52) (33 of 67) (65 of 131) (3 of 1000));
            generated_combinations!(@ $order, (5 of 11, max_table_bytes = 0, repr = u16, item = u32) (5 of 52, max_table_bytes = 2500));
            subset_table!(n = 140, k = 70, order = $order);
            check_combinations(&Subset140, 140, 70, stringify!($order).parse().unwrap());
        }
    )*};
    (@ $order:ident, $(($k:literal of $n:literal $($options:tt)*))*) => {$({
        subset_table!(struct Chosen, n = $n, k = $k, order = $order $($options)*);
        check_combinations(&Chosen, $n, $k, stringify!($order).parse().unwrap());
        check_const_forms!(Chosen);
    })*};
}

mod generated_combinations {
    use super::*;
    generated_combinations!(lex colex revolving_door);
}

#[test]
fn elements_come_in_any_order_or_as_a_mask() {
    subset_table!(struct Small, n = 9, k = 3, order = revolving_door);
    subset_table!(struct Wide, n = 100, k = 3, order = colex);
    let runtime = Combinations::<u64>::new(9, 3, RevolvingDoor).unwrap();
    for (rank, subset) in (0..).zip(oracle::combinations(9, 3, RevolvingDoor)) {
        let mask = subset.iter().map(|element| 1 << element).sum::<u64>();
        assert_eq!((Small::rank_mask(mask), Small::unrank_mask(rank)), (rank, mask));
        assert_eq!(
            (runtime.rank_mask(mask.into()), runtime.unrank_mask(rank)),
            (rank, mask.into())
        );
        for shuffle in oracle::arrangements(3, 3) {
            let mut elements = std::array::from_fn(|i| subset[shuffle[i]] as u8);
            assert_eq!(
                [
                    Small::rank(&elements),
                    Small::rank_unchecked(&elements),
                    Small::const_rank(&elements),
                    runtime.rank(&elements)
                ],
                [rank; 4]
            );
            Small::successor(&mut elements);
            assert_eq!(elements, Small::unrank((rank + 1) % 84));
        }
    }
    let rank = 156_849 + 2016 + 5;
    assert_eq!(
        (
            Wide::rank(&[99, 5, 64]),
            Wide::unrank_mask(rank),
            Wide::rank_mask(1 << 99 | 1 << 64 | 32)
        ),
        (rank, 1 << 99 | 1 << 64 | 32, rank)
    );
}

#[test]
fn combinations_with_repetition() {
    for (n, k) in (0..=5).flat_map(|n| (0..=6).map(move |k| (n, k))) {
        check_all(
            &Combinations::<u32>::with_repetition(n, k).unwrap(),
            Promise::Nothing,
            &oracle::with_repetition(n, k),
        );
    }
    subset_table!(struct Dice, n = 6, k = 5, repeat = true);
    subset_table!(struct Many, n = 2, k = 300, repeat = true);
    subset_table!(struct Big, n = 80, k = 80, repeat = true);
    check_all(&Dice, Promise::Nothing, &oracle::with_repetition(6, 5));
    check_all(&Many, Promise::Nothing, &oracle::with_repetition(2, 300));
    check_const_forms!(Dice);
    assert_eq!(Dice::unrank(Dice::rank(&[5, 0, 5, 2, 0])), [0, 0, 2, 5, 5]);
    check_by_rank(&Big, Promise::Nothing, &|chosen| {
        naive_rank(
            159,
            Lex,
            &chosen.iter().enumerate().map(|(i, value)| i + value).collect::<List>(),
        )
    });
}

#[test]
fn a_thousand_of_a_hundred_thousand() {
    let subset: List = (0..1000).map(|i| i * 100 + i * i % 97).collect();
    for &order in CombinationOrder::ALL {
        let (chosen, rank) = (
            Combinations::<BigUint>::new(100_000, 1000, order).unwrap(),
            naive_rank(100_000, order, &subset),
        );
        assert_eq!((chosen.rank(&subset), &chosen.unrank(rank.clone())), (rank, &subset));
    }
}

#[test]
fn subsets() {
    for &order in SubsetOrder::ALL {
        for n in 0..=8 {
            let (subsets, expected) =
                (Subsets::<u16>::new(n, order).unwrap(), oracle::subsets(n, order));
            check_all(&subsets, gray_promise(order), &expected);
            for (rank, subset) in (0..).zip(expected) {
                assert_eq!(
                    (
                        subsets.unrank_mask(rank).plain(),
                        subsets.rank_mask(subsets.unrank_mask(rank))
                    ),
                    (subset, rank)
                );
            }
        }
        for n in [63, 64, 127, 128, 129, 1000] {
            let naive = |rank: BigUint| {
                let bits = if order.name().contains("gray") { &rank ^ (&rank >> 1) } else { rank };
                (0..n)
                    .filter(|&element| {
                        bits.bit(if order.name().starts_with("colex") {
                            element
                        } else {
                            n - 1 - element
                        } as u64)
                    })
                    .collect()
            };
            check_samples(
                &Subsets::<BigUint>::new(n, order).unwrap(),
                gray_promise(order),
                &|start, len| (0..len).map(|offset| naive(start + offset)).collect(),
            );
        }
    }
}

#[test]
fn generated_subsets() {
    macro_rules! orders {
        ($($order:ident)*) => {$({
            let order = stringify!($order).parse().unwrap();
            subset_table!(n = 0, order = $order);
            subset_table!(n = 7, order = $order, item = u32, repr = u8);
            subset_table!(n = 63, order = $order);
            subset_table!(n = 64, order = $order);
            subset_table!(n = 128, order = $order);
            check_all(&Subset0, gray_promise(order), &[vec![]]);
            check_all(&Subset7, gray_promise(order), &oracle::subsets(7, order));
            check_agrees(&Subset63, gray_promise(order), &Subsets::<u64>::new(63, order).unwrap());
            check_agrees(&Subset64, gray_promise(order), &Subsets::<u128>::new(64, order).unwrap());
            check_agrees(&Subset128, gray_promise(order), &Subsets::<BigUint>::new(128, order).unwrap());
            check_const_forms!(Subset64);
        })*};
    }
    orders!(lex colex gray colex_gray);
}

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
        let (mut left, mut rank) = (counts.to_vec(), BigUint::ZERO);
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
    assert_eq!((count.len(), &count[..20]), (601, "20481516269894897143"));
    // The positions of the zeros are a k-subset with the same lex rank.
    let rank = words.count() * 5u32 / 7u32;
    let word = words.unrank(rank.clone());
    assert_eq!(naive_rank(2000, Lex, &(0..2000).filter(|&i| word[i] == 0).collect::<List>()), rank);
    assert_eq!(words.rank(&word), rank);
}

#[test]
fn digit_tuples() {
    for radices in (0..=3).flat_map(|len| oracle::tuples(&vec![4; len])) {
        check_all(
            &MixedRadix::<u8>::new(&radices).unwrap(),
            Promise::Nothing,
            &oracle::tuples(&radices),
        );
    }
    for (radix, len, sum) in oracle::tuples(&[5, 5, 4])
        .iter()
        .map(|tuple| (tuple[0], tuple[1], tuple[2]))
        .filter(|(radix, _, sum)| sum < radix)
    {
        let expected: Vec<List> = oracle::tuples(&vec![radix; len])
            .into_iter()
            .filter(|digits| digits.iter().sum::<usize>() % radix == sum)
            .collect();
        check_all(
            &MixedRadix::<u64>::with_sum(radix, len, sum).unwrap(),
            Promise::Nothing,
            &expected,
        );
    }
    let decimal =
        |digits: &[usize]| digits.iter().map(usize::to_string).collect::<String>().parse().unwrap();
    check_by_rank(&MixedRadix::<u128>::new(&[10; 38]).unwrap(), Promise::Nothing, &decimal);
    check_by_rank(&MixedRadix::<BigUint>::new(&[10; 900]).unwrap(), Promise::Nothing, &decimal);
    check_by_rank(
        &MixedRadix::<BigUint>::with_sum(10, 60, 3).unwrap(),
        Promise::Nothing,
        &|digits| decimal(&digits[..59]),
    );
    assert_eq!(MixedRadix::<u8>::new(&[[1000; 50], [0; 50]].concat()).unwrap().count(), 0);
}

#[test]
fn counts_overflow_only_if_they_must() {
    for n in 0..=140 {
        assert_eq!(factorial(n), oracle::factorial(n).try_into().ok());
        assert_eq!(permrank::big_factorial(n), Ok(oracle::factorial(n)));
        for k in 0..=n + 1 {
            assert_eq!(permrank::big_binomial(n, k), Ok(choose(n, k)));
            assert_eq!(binomial(n, k), choose(n, k).try_into().ok(), "{k} of {n}");
        }
    }
    assert_eq!(
        const { [binomial(23, 2), binomial(25, 21), binomial(67, 33)] },
        [Some(253), Some(12_650), Some(14_226_520_737_620_288_370)]
    );
    assert_eq!(
        const { [multinomial(&[4; 6]), multinomial(&[]), multinomial(&[1; 35])] },
        [Some(3_246_670_537_110_000), Some(1), None]
    );
    assert_eq!(permrank::big_multinomial(&[70, 0, 70]), Ok(choose(140, 70)));
    let most = usize::MAX;
    for refused in [
        permrank::big_factorial(most),
        permrank::big_binomial(most, 9),
        permrank::big_multinomial(&[most, most]),
    ] {
        common::assert_error(refused, permrank::ErrorKind::SizeLimit, &["limit of 10000000"]);
    }
    assert_eq!(
        [
            factorial(most),
            binomial(most, most / 2),
            binomial(most, most - 1),
            multinomial(&[most, 1])
        ],
        [None, None, Some(most as u128), None]
    );
    assert_eq!(
        Combinations::<u16>::new(25, 21, Lex).unwrap().rank(&(4..25).collect::<List>()),
        12_649
    );
    assert_eq!(Combinations::<u64>::new(4, 2, Lex).unwrap().iter().nth(4), Some(vec![1, 3]));
}

/// Moura, "Generating Elementary Combinatorial Objects". Elements count from 1 there.
mod lectures {
    use super::*;

    fn from_one(elements: &[usize]) -> List {
        elements.iter().map(|element| element - 1).collect()
    }

    fn spelled(ranker: &impl Subject) -> String {
        let spell = |subset: List| {
            subset.iter().map(|element| (element + 1).to_string()).collect::<String>()
        };
        ranker.iter().map(|subset| spell(subset.plain())).collect::<Vec<_>>().join(" ")
    }

    fn successor(ranker: &impl Subject<Object = List>, subset: &[usize]) -> List {
        let mut subset = from_one(subset);
        ranker.successor(&mut subset);
        subset.iter().map(|element| element + 1).collect()
    }

    #[test]
    fn subsets() {
        let subsets = |n, order| Subsets::<u64>::new(n, order).unwrap();
        assert_eq!(spelled(&subsets(3, SubsetOrder::Lex)), " 3 2 23 1 13 12 123");
        assert_eq!(successor(&subsets(3, SubsetOrder::Lex), &[2, 3]), [1]);
        assert_eq!(successor(&subsets(4, SubsetOrder::Lex), &[1, 4]), [1, 3]);
        let vectors = |n| {
            let vector = |subset: List| {
                (0..n)
                    .map(|element| if subset.contains(&element) { '1' } else { '0' })
                    .collect::<String>()
            };
            subsets(n, SubsetOrder::Gray).iter().map(vector).collect::<Vec<_>>().join(" ")
        };
        assert_eq!([vectors(2), vectors(3)], ["00 01 11 10", "000 001 011 010 110 111 101 100"]);
        assert_eq!(
            vectors(4),
            "0000 0001 0011 0010 0110 0111 0101 0100 1100 1101 1111 1110 1010 1011 1001 1000"
        );
    }

    #[test]
    fn k_subsets() {
        assert_eq!(
            spelled(&Combinations::<u64>::new(5, 3, Lex).unwrap()),
            "123 124 125 134 135 145 234 235 245 345"
        );
        assert_eq!(
            successor(&Combinations::<u64>::new(10, 4, Lex).unwrap(), &[5, 8, 9, 10]),
            [6, 7, 8, 9]
        );
    }

    #[test]
    fn revolving_door() {
        let door = |n, k| Combinations::<u64>::new(n, k, RevolvingDoor).unwrap();
        assert_eq!(
            [spelled(&door(4, 3)), spelled(&door(4, 2))],
            ["123 134 234 124", "12 23 13 34 24 14"]
        );
        assert_eq!(spelled(&door(5, 3)), "123 134 234 124 145 245 345 135 235 125");
        assert_eq!(
            spelled(&door(6, 3)),
            "123 134 234 124 145 245 345 135 235 125 156 256 356 456 146 246 346 136 236 126"
        );
        assert_eq!(
            [[1, 3, 6], [2, 4, 5]].map(|subset| door(6, 3).rank(&from_one(&subset))),
            [17, 5]
        );
        assert_eq!(
            [12, 7].map(|rank| door(6, 3).unrank(rank)),
            [from_one(&[3, 5, 6]), from_one(&[1, 3, 5])]
        );
        // The slide prints 21 for this count.
        assert_eq!((door(7, 4).count(), door(7, 4).unrank(8)[3] + 1), (35, 6));
        let cases: [(&[usize], &[usize]); 6] = [
            (&[1, 2, 3, 7, 8, 12], &[1, 2, 3, 4, 7, 12]),
            (&[1, 2, 3, 7, 10, 12], &[1, 2, 7, 8, 10, 12]),
            (&[1, 2, 3, 7, 10], &[1, 3, 4, 7, 10]),
            (&[7, 9, 10, 12], &[6, 9, 10, 12]),
            (&[1, 2, 3, 4, 7, 12], &[1, 2, 4, 5, 7, 12]),
            (&[6, 9, 10, 12, 16, 19], &[5, 9, 10, 12, 16, 19]),
        ];
        for (subset, next) in cases {
            assert_eq!(successor(&door(20, subset.len()), subset), next);
        }
    }
}
