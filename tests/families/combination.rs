//! k-subsets, and combinations with repetition.

use crate::common::List;
use crate::common::laws::*;
use crate::common::oracle::{self, choose};
use permrank::CombinationOrder::{Lex, RevolvingDoor};
use permrank::*;

pub fn door_promise(order: CombinationOrder) -> Promise {
    if order == RevolvingDoor { Promise::Exchange } else { Promise::Nothing }
}

pub fn check_combinations(ranker: &impl Subject, n: usize, k: usize, order: CombinationOrder) {
    if choose(n, k) < 13_000u32.into() && n < 100 {
        return check_all(ranker, door_promise(order), &oracle::combinations(n, k, order));
    }
    assert_eq!(big(&ranker.count()), choose(n, k));
    check_by_rank(ranker, door_promise(order), &|subset| {
        oracle::combination_rank(n, order, subset)
    });
}

#[test]
#[ignore = "slow; .ci/run includes it"]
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
        assert_eq!(Small::rank_mask(mask), rank);
        assert_eq!(Small::unrank_mask(rank), mask);
        assert_eq!(runtime.rank_mask(mask.into()), rank);
        assert_eq!(runtime.unrank_mask(rank), mask.into());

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
    assert_eq!(Wide::rank(&[99, 5, 64]), rank);
    assert_eq!(Wide::unrank_mask(rank), 1 << 99 | 1 << 64 | 32);
    assert_eq!(Wide::rank_mask(1 << 99 | 1 << 64 | 32), rank);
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
        oracle::combination_rank(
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
        let chosen = Combinations::<BigUint>::new(100_000, 1000, order).unwrap();
        let rank = oracle::combination_rank(100_000, order, &subset);
        assert_eq!(chosen.rank(&subset), rank);
        assert_eq!(&chosen.unrank(rank.clone()), &subset);
    }
}

#[test]
fn big_ranks_of_objects_with_long_gaps_and_runs() {
    for (n, k) in [(900, 450), (30_000, 60), (1200, 1140)] {
        let flags: List = (0..n).map(|position| usize::from(position < k)).collect();
        for flags in oracle::roughly_shuffled(&flags) {
            let subset: List = (0..n).filter(|&element| flags[element] == 1).collect();
            for &order in CombinationOrder::ALL {
                let subsets = Combinations::<BigUint>::new(n, k, order).unwrap();
                let rank = oracle::combination_rank(n, order, &subset);
                assert_eq!(subsets.rank(&subset), rank);
                assert_eq!(&subsets.unrank(rank.clone()), &subset);
            }
        }
    }
}
