//! k-subsets as masks.

use crate::combination::check_combinations;
use crate::common::laws::Plain;
use crate::common::{assert_error, oracle};
use permrank::CombinationOrder::{Colex, Lex, RevolvingDoor};
use permrank::ErrorKind::*;
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

/// Random ranks and random masks, valid or not, against the formulas.
fn check_at_random(
    ranker: &impl Ranker<Object = u64, Rank = u64>,
    n: usize,
    k: usize,
    order: CombinationOrder,
) {
    let mut rng = StdRng::seed_from_u64((n * k) as u64);
    for round in 0..60 {
        // Small ranks have sparse chunks, which the guides step over.
        let rank = rng.random_range(0..ranker.count()) >> (round % 3 * rng.random_range(0..20));
        let mask = ranker.unrank(rank);
        assert_eq!(mask.count_ones() as usize, k);
        assert_eq!(oracle::combination_rank(n, order, &mask.plain()), rank.into());
        for other in
            [mask ^ 1 << rng.random_range(0..64), mask.rotate_left(1), rng.random(), 0, u64::MAX]
        {
            let is_valid = other.count_ones() as usize == k && other.unbounded_shr(n as u32) == 0;
            assert_eq!(
                ranker.try_rank(&other).ok().map(|rank| ranker.unrank(rank)),
                is_valid.then_some(other)
            );
            ranker.rank_unchecked(&other);
        }
    }
}

#[test]
fn at_run_time() {
    let small = (0..=7).flat_map(|n| (0..=n + 1).map(move |k| (n, k)));
    for (n, k) in small.chain([
        (14, 7),
        (25, 6),
        (52, 7),
        (32, 16),
        (40, 20),
        (52, 45),
        (64, 1),
        (64, 32),
        (64, 63),
        (64, 64),
    ]) {
        for &order in CombinationOrder::ALL {
            let masks = Combinations::<u64>::new(n, k, order).unwrap().masks::<u64>().unwrap();
            check_combinations(&masks, n, k, order);
            if k <= n {
                check_at_random(&masks, n, k, order);
            }
        }
    }

    for (n, k, order) in [(65, 2, Lex), (128, 64, Colex), (128, 3, Lex), (128, 127, RevolvingDoor)]
    {
        check_combinations(
            &Combinations::<u128>::new(n, k, order).unwrap().masks::<u128>().unwrap(),
            n,
            k,
            order,
        );
    }
}

macro_rules! generated {
    ($($k:literal of $n:literal $order:ident $value:ident $(within $budget:literal)?,)*) => {$({
        subset_table!(struct Masks, n = $n, k = $k, order = $order, mask = true, $(max_table_bytes = $budget)?);
        subset_table!(struct Arrays, n = $n, k = $k, order = $order, $(max_table_bytes = $budget)?);
        check_combinations(&Masks, $n, $k, $value);
        check_at_random(&Masks, $n, $k, $value);
        check_const_forms!(Masks);
        assert!(Masks::TABLE_BYTES <= [$($budget,)? 393_216][0] && Arrays::TABLE_BYTES <= [$($budget,)? 65_536][0]);
        let start = Masks::COUNT / 3;
        let mut listed = Vec::new();
        Arrays::for_each_in(start..Masks::COUNT.min(start + 3000), |elements| listed.push(elements.plain()));
        Masks::for_each_in(start..start + listed.len() as u64, |mask| assert_eq!(mask.plain(), listed[(Masks::rank(mask) - start) as usize]));
        for (rank, elements) in (start..).zip(&listed) {
            let mask = Arrays::unrank_mask(rank);
            assert_eq!(&mask.plain(), elements);
            assert_eq!(&Arrays::unrank(rank).plain(), elements);
            assert_eq!(Arrays::rank_mask(mask), rank);
        }
    })*};
}

#[test]
fn every_method_and_budget() {
    generated! {
        0 of 5 lex Lex,
        6 of 25 colex Colex,
        7 of 52 lex Lex,
        16 of 32 lex Lex,
        20 of 40 colex Colex,
        45 of 52 lex Lex,
        12 of 24 colex Colex within 6000,
        12 of 24 lex Lex within 0,
        9 of 20 revolving_door RevolvingDoor,
    }
}

#[test]
fn narrow_masks_and_wide_ranks() {
    subset_table!(struct Byte, n = 8, k = 3, mask = true, item = u8, repr = BigUint);
    check_combinations(&Byte, 8, 3, Lex);
}

#[test]
fn bad_masks_say_what_is_wrong() {
    subset_table!(struct Spins, n = 32, k = 16, order = colex, mask = true, item = u32);
    let words = ["wrong number of bits", "has 3 set, but must have 16"];
    let subsets = Combinations::<u64>::new(33, 16, Lex).unwrap();
    assert_error(Spins::try_rank(&0b111), WrongLength, &words);
    assert_error(subsets.try_rank_mask(0b111), WrongLength, &words);
    assert_error(
        subsets.masks::<u64>().unwrap().try_rank(&(0x7FFF | 1 << 33)),
        ValueOutOfRange,
        &["bit 33"],
    );
    assert_error(subsets.masks::<u32>(), ItemTooNarrow, &["at most 32 elements, but n is 33"]);
    assert_error(
        Combinations::<u64>::with_repetition(3, 2).unwrap().masks::<u8>(),
        ItemTooNarrow,
        &["cannot repeat"],
    );
}
