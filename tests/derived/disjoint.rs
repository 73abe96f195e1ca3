//! `disjoint_from` between every kind of field, against all tuples of distinct cells.

use crate::common::{assert_error, laws::Plain};
use crate::{are_distinct, check_values, tuples};
use permrank::{Comb, ErrorKind, Rank};

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
struct Square(#[rank(range = 0..7)] u8);

#[test]
fn masks_arrays_and_single_cells() {
    #[derive(Rank)]
    struct Men {
        #[rank(subset, n = 7, k = 2)]
        white: u8,
        #[rank(range = 0..7, disjoint_from = white)]
        rook: i16,
        #[rank(subset, n = 7, k = 2, disjoint_from = rook)]
        black: u64,
        #[rank(disjoint_from = black)]
        king: Square,
        #[rank(perm, n = 7, disjoint_from = king)]
        last: [Square; 1],
    }
    let flat = |men: &Men| {
        [
            men.white.plain(),
            vec![men.rook as usize],
            men.black.plain(),
            [men.king.0, men.last[0].0].plain(),
        ]
        .concat()
    };
    check_values(flat, &tuples(&vec![0..7; 7], |t| t[0] < t[1] && t[3] < t[4] && are_distinct(t)));

    let error = |change: fn(&mut Men)| {
        let mut men = Men::unrank(0);
        change(&mut men);
        men.try_rank()
    };
    assert_error(
        error(|men| men.rook = 1),
        ErrorKind::RepeatedValue,
        &["Men.rook", "cell 1 is already in use"],
    );
    assert_error(
        error(|men| men.black = 0b1001),
        ErrorKind::RepeatedValue,
        &["Men.black", "cell 0"],
    );
    assert_error(
        error(|men| men.black = 0b1000),
        ErrorKind::WrongLength,
        &["Men.black", "has 1 set"],
    );
    assert_error(
        error(|men| men.black = 1 << 7 | 8),
        ErrorKind::ValueOutOfRange,
        &["Men.black", "7"],
    );
    assert_error(
        error(|men| men.last[0].0 = 2),
        ErrorKind::RepeatedValue,
        &["Men.last", "value 2"],
    );
}

#[test]
fn a_smaller_range_inside_a_larger_one() {
    #[derive(Rank)]
    struct Ending {
        #[rank(range = 3..5)]
        passer: u8,
        #[rank(subset, range = 2..7, k = 2, disjoint_from = passer)]
        pawns: u32,
        #[rank(subset, range = 1..8, disjoint_from = pawns)]
        knights: [u8; 2],
        #[rank(radix = 9, disjoint_from = knights)]
        king: u8,
    }
    let flat = |men: &Ending| {
        [[men.passer].plain(), men.pawns.plain(), men.knights.plain(), [men.king].plain()].concat()
    };
    let ranges = [3..5, 2..7, 2..7, 1..8, 1..8, 0..9];
    check_values(flat, &tuples(&ranges, |t| t[1] < t[2] && t[3] < t[4] && are_distinct(t)));
    let low = Ending { pawns: 0b110, ..Ending::unrank(0) };
    assert_error(low.try_rank(), ErrorKind::ValueOutOfRange, &["value 1 is out of range 2..=6"]);
}

#[test]
fn fields_of_fields_bring_what_they_avoid() {
    #[derive(Rank)]
    struct Kings {
        white: Square,
        #[rank(disjoint_from = white)]
        black: Square,
    }
    #[derive(Rank)]
    struct Court(Kings, #[rank(subset, n = 7, disjoint_from = 0.black)] [u8; 2]);

    #[derive(Rank)]
    struct Game {
        court: Court,
        #[rank(range = 0..7, disjoint_from = court.1)]
        rook: u8,
        #[rank(subset, n = 7, k = 1, disjoint_from = court.0.white)]
        target: u8,
    }
    let flat = |Game { court: Court(kings, pair), rook, target }: &Game| {
        [[kings.white.0, kings.black.0, pair[0], pair[1], *rook].plain(), target.plain()].concat()
    };
    check_values(
        flat,
        &tuples(&vec![0..7; 6], |t| t[2] < t[3] && are_distinct(&t[..5]) && t[5] != t[0]),
    );
}

#[test]
fn generic_boards_shared_rankers_and_masks_of_any_size() {
    #[derive(Rank)]
    struct Men<const N: usize> {
        #[rank(with = Comb<N, 2>)]
        pair: [u8; 2],
        #[rank(subset, n = N, disjoint_from = pair)]
        others: [u8; 2],
        #[rank(range = 0..N, disjoint_from = others)]
        king: u8,
    }
    let flat = |men: &Men<6>| [men.pair.plain(), men.others.plain(), [men.king].plain()].concat();
    check_values(flat, &tuples(&vec![0..6; 5], |t| t[0] < t[1] && t[2] < t[3] && are_distinct(t)));

    #[derive(Rank)]
    struct Walls(
        #[rank(range = 0..5)] u8,
        #[rank(subset, n = 5, order = colex, disjoint_from = 0)] u8,
    );
    check_values(
        |walls: &Walls| [walls.0, walls.1].plain(),
        &tuples(&[0..5, 0..32], |t| t[1] >> t[0] & 1 == 0),
    );
}

#[test]
fn masks_rank_as_their_arrays_on_the_largest_boards() {
    macro_rules! boards {
        ($($n:literal $mask:ident),*) => {$({
            #[derive(Rank)]
            struct Masks(#[rank(subset, n = $n, k = 4)] $mask, #[rank(subset, n = $n, k = 3, disjoint_from = 0)] $mask);
            #[derive(Rank)]
            struct Arrays(#[rank(subset, n = $n)] [u8; 4], #[rank(subset, n = $n, disjoint_from = 0)] [u8; 3]);
            assert_eq!(u128::from(Masks::COUNT), permrank::multinomial(&[4, 3, $n - 7]).unwrap());
            for rank in (0..=500).map(|step| (Masks::COUNT - 1) / 500 * step).chain([Masks::COUNT - 1]) {
                let masks = Masks::unrank(rank);
                let arrays = Arrays::unrank(rank);
                assert_eq!(masks.0.plain(), arrays.0.plain());
                assert_eq!(masks.1.plain(), arrays.1.plain());
                assert_eq!(masks.rank(), rank);
            }
        })*};
    }
    boards!(64 u64, 128 u128);
}

#[test]
fn a_later_mask_may_have_a_range_of_sizes() {
    #[derive(Rank)]
    struct Men {
        #[rank(range = 0..4)]
        king: u8,
        #[rank(subset, n = 4, k = 1..=2, disjoint_from = king)]
        pawns: u8,
    }
    let mut expected = tuples(&[0..4, 0..4], are_distinct);
    expected.extend(tuples(&[0..4, 0..4, 0..4], |t| t[1] < t[2] && are_distinct(t)));
    expected.sort_by_key(|men| (men[0], men.len()));
    check_values(|men: &Men| [vec![men.king.into()], men.pawns.plain()].concat(), &expected);
}
