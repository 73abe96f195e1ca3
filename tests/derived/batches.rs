//! Batches of derived types, and digits that are ranked a word at a time.

use crate::common::assert_error;
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

#[permutation]
struct Stack([u8; 5]);

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
enum Face {
    Up,
    Down,
    Left,
    Right,
    Front,
}

#[derive(Rank, Clone, Debug)]
struct State {
    #[rank(perm)]
    places: [u8; 6],
    #[rank(perm, same_parity_as = places)]
    tied: [u8; 3],
    #[rank(radix = 3, sum = 0)]
    twists: [u8; 4],
    #[rank(perm, n = 9)]
    cells: [u8; 4],
    #[rank(perm)]
    faces: [Face; 5],
    nested: (bool, [Stack; 2], Option<Stack>),
}

#[test]
fn batches_agree_with_single_ranks_and_name_the_first_fault() {
    let mut rng = StdRng::seed_from_u64(1);
    let ranks: Vec<u64> = (0..300).map(|_| rng.random_range(0..State::COUNT)).collect();
    let states: Vec<State> = ranks.iter().map(|&rank| State::unrank(rank)).collect();
    for len in [0, 15, 16, 127, 128, 129, 300] {
        let mut checked = vec![0; len];
        let mut unchecked = vec![0; len];
        State::ranker().rank_batch(&states[..len], &mut checked).unwrap();
        State::ranker().rank_batch_unchecked(&states[..len], &mut unchecked);
        assert_eq!([&checked[..], &unchecked[..]], [&ranks[..len]; 2]);
    }

    type Spoil = fn(&mut State);
    let faults: [(Spoil, _, _); 5] = [
        (|state| state.places[5] = state.places[0], ErrorKind::RepeatedValue, "places"),
        (|state| state.tied.swap(0, 1), ErrorKind::WrongParity, "tied"),
        (|state| state.twists[3] = (state.twists[3] + 1) % 3, ErrorKind::WrongSum, "twists"),
        (|state| state.cells[0] = 9, ErrorKind::ValueOutOfRange, "cells"),
        (|state| state.faces = [Face::Up; 5], ErrorKind::RepeatedValue, "faces"),
    ];

    for (spoil, kind, field) in faults {
        for index in [0, 126, 200, 299] {
            let mut spoilt = states.clone();
            spoil(&mut spoilt[index]);
            spoilt[299].cells[1] |= u8::from(index < 299) << 7;
            assert_error(
                State::ranker().rank_batch(&spoilt, &mut [0; 300]),
                kind,
                &[&format!("index {index}:"), field],
            );
        }
    }
}

/// Against Horner's rule, with any bytes.
macro_rules! digits {
    ($($radix:literal x $len:literal $(sum $sum:literal)?),*) => {$({
        #[derive(Rank)]
        #[rank(repr = u128)]
        struct Dials(#[rank(radix = $radix $(, sum = $sum)?)] [u8; $len]);
        let mut rng = StdRng::seed_from_u64($len);
        let sum = [$($sum)?].first().copied();
        for round in 0..2000 {
            let mut digits: [u8; $len] = std::array::from_fn(|_| if round == 0 { $radix - 1 } else { rng.random_range(0..$radix) });
            if round % 4 == 3 {
                digits[rng.random_range(0..$len)] = if rng.random() { rng.random() } else { $radix };
            }
            let total: u32 = digits.iter().map(|&digit| u32::from(digit)).sum();
            let is_valid = digits.iter().all(|&digit| digit < $radix) && sum.is_none_or(|sum: u32| total % $radix == sum);
            let free = &digits[..$len - usize::from(sum.is_some())];
            let rank = is_valid.then(|| free.iter().fold(0, |rank, &digit| rank * $radix + u128::from(digit)));
            assert_eq!(Dials(digits).try_rank().ok(), rank, "{digits:?}");
            assert!(rank.is_none_or(|rank| Dials::unrank(rank).0 == digits), "{digits:?}");
        }
    })*};
}

#[test]
#[allow(clippy::modulo_one, reason = "radix 1 is a case")]
fn digits_of_every_small_radix() {
    digits!(1 x 5, 2 x 8, 2 x 12 sum 1, 2 x 12, 2 x 70 sum 0, 3 x 8 sum 0, 3 x 9 sum 2, 3 x 40 sum 1, 4 x 6, 4 x 17);
    digits!(5 x 4 sum 3, 5 x 13, 7 x 8 sum 6, 15 x 9 sum 0, 16 x 4 sum 5, 16 x 31, 17 x 8 sum 1);
}
