//! An index of the user's own, and `verify`.

use crate::common::laws::{Promise, check_all};
use crate::common::{assert_error, assert_panics};
use permrank::ErrorKind::{Excluded, Inconsistent, RepeatedValue, WrongLength};
use permrank::{
    BigUint, CustomRanker, MultisetPermutations, PermOrder, Permutations, Rank, Ranker, Search,
    Table, verify,
};

/// With `LIE`, `encode` gives that rank for the last cell.
#[derive(Clone, Copy, Default)]
struct Triangle<const LIE: u64 = 9>;

impl<const LIE: u64> CustomRanker for Triangle<LIE> {
    type Object = [u8; 2];
    const SIZE: u64 = 10;
    const NAME: &'static str = "triangle 1";

    fn encode(&[row, column]: &[u8; 2]) -> Option<u64> {
        (row < 4 && column <= row)
            .then(|| if column == 3 { LIE } else { (row * (row + 1) / 2 + column).into() })
    }

    fn decode(rank: u64) -> [u8; 2] {
        let row = ((8 * rank + 1).isqrt() - 1) / 2;
        [row as u8, (rank - row * (row + 1) / 2) as u8]
    }
}

const TRIANGLE: Triangle = Triangle;

#[test]
fn it_has_the_whole_vocabulary_tables_and_searches() {
    let cells: Vec<_> =
        (0..4).flat_map(|row| (0..=row).map(move |column| vec![row, column])).collect();
    check_all(&TRIANGLE, Promise::Nothing, &cells);
    assert_error(TRIANGLE.try_rank(&[1, 2]), Excluded, &["triangle 1"]);
    assert_eq!(Table::from_fn(TRIANGLE, |cell| cell[0]).as_slice(), [0, 1, 1, 2, 2, 2, 3, 3, 3, 3]);
    let down = Search::new(TRIANGLE, 2, |cell: &mut [u8; 2], side: usize| {
        *cell = [cell[0] + 1, cell[1] + side as u8];
        cell[0] < 4
    });
    assert_eq!(down.counts(&[[0, 0]]).unwrap(), [1, 2, 3, 4]);
}

#[test]
fn it_ranks_a_field_or_a_whole_type() {
    #[derive(Rank, Debug, PartialEq)]
    #[rank(with = Evens)]
    struct Even(u64);

    #[derive(Clone, Copy, Default)]
    struct Evens;
    impl CustomRanker for Evens {
        type Object = Even;
        const SIZE: u64 = 3;
        const NAME: &'static str = "evens";
        fn encode(even: &Even) -> Option<u64> {
            (even.0 < 6 && even.0.is_multiple_of(2)).then_some(even.0 / 2)
        }
        fn decode(rank: u64) -> Even {
            Even(2 * rank)
        }
    }

    #[derive(Rank, Debug, PartialEq)]
    struct State(#[rank(with = Triangle)] [u8; 2], Even);
    assert_eq!(State::COUNT, 30);
    assert_eq!(State([2, 1], Even(4)).rank(), 14);
    assert_eq!(State::unrank(4), State([1, 0], Even(2)));
    assert_error(State([0, 0], Even(1)).try_rank(), Excluded, &["State.1", "evens"]);
}

#[test]
fn an_index_that_lies_is_found_out() {
    assert_eq!(verify(&TRIANGLE), Ok(()));
    assert_error(verify(&Triangle::<4>), Inconsistent, &["rank 9 does not come back", "rank 4"]);
    assert!(verify(&Triangle::<4>).unwrap_err().ranks().eq([9, 4]));
    assert_error(verify(&Triangle::<10>), Inconsistent, &["rank 9 does not come back"]);
    assert_error(Triangle::<10>.try_rank(&[3, 3]), Inconsistent, &["as 10", "size 10"]);
    assert_panics(|| Table::new(Triangle::<{ u64::MAX }>, 0)[&[3, 3]], &["triangle 1"]);
}

#[test]
fn verify_samples_a_vast_count_to_its_end() {
    #[derive(Clone, Copy, Default)]
    struct Vast;
    impl CustomRanker for Vast {
        type Object = u64;
        const SIZE: u64 = u64::MAX;
        const NAME: &'static str = "vast";
        fn encode(number: &u64) -> Option<u64> {
            Some(*number.min(&(u64::MAX - 2)))
        }
        fn decode(rank: u64) -> u64 {
            rank
        }
    }
    assert_error(verify(&Vast), Inconsistent, &["rank 18446744073709551614 does"]);
    assert_eq!(verify(&Permutations::<BigUint>::new(13, PermOrder::Lex).unwrap()), Ok(()));
}

#[test]
fn items_that_repeat_have_a_rank() {
    let anagrams = MultisetPermutations::<u64>::from_items(b"BOOKKEEPER").unwrap();
    assert_eq!(anagrams.count(), 151_200);
    assert_eq!(anagrams.rank_items(b"BOOKKEEPER"), 10_742);
    assert_error(
        anagrams.try_rank_items(b"BOOKKEEPEE"),
        RepeatedValue,
        &["position 5 occurs 4 times", "has 3"],
    );
    assert_error(anagrams.try_rank_items(b"BOOK"), WrongLength, &["found 4"]);
    let distinct = Permutations::<u64>::new(4, PermOrder::Lex).unwrap();
    assert_error(
        distinct.try_rank_items(b"BOOK"),
        RepeatedValue,
        &["MultisetPermutations::from_items"],
    );
}
