//! Boards in rows, values that do not start at 0, skipped variants, and the standard types.

use crate::common::{assert_error, assert_panics, laws::Plain};
use crate::{are_distinct, check_values, tuples};
use permrank::{ErrorKind, Rank};
use std::cmp::Ordering;

fn is_odd(items: &[usize]) -> bool {
    (0..items.len())
        .map(|i| items[..i].iter().filter(|&&item| item > items[i]).count())
        .sum::<usize>()
        % 2
        == 1
}

fn joined<const W: usize>(rows: &[[u8; W]]) -> Vec<usize> {
    rows.iter().flat_map(Plain::plain).collect()
}

#[test]
fn boards_rank_in_row_order() {
    #[derive(Rank)]
    struct Tiles(#[rank(perm)] [[u8; 3]; 2]);
    #[derive(Rank)]
    struct Layers(#[rank(perm)] [[[u8; 2]; 1]; 3]);
    #[derive(Rank)]
    struct Generic<const W: usize, const H: usize>(#[rank(perm, range = 1..=W * H)] [[u8; W]; H]);
    let perms = tuples(&vec![0..6; 6], are_distinct);
    check_values(|tiles: &Tiles| joined(&tiles.0), &perms);
    check_values(|layers: &Layers| joined(layers.0.as_flattened()), &perms);
    check_values(|tiles: &Generic<3, 2>| joined(&tiles.0), &tuples(&vec![1..7; 6], are_distinct));
    assert_error(
        Generic([[1, 2], [4, 2]]).try_rank(),
        ErrorKind::RepeatedValue,
        &["value 2", "position 3"],
    );

    #[derive(Rank)]
    struct Fifteen(#[rank(perm)] [[u8; 4]; 4]);
    assert_eq!(
        Fifteen([[15, 14, 13, 12], [11, 10, 9, 8], [7, 6, 5, 4], [3, 2, 1, 0]]).rank(),
        20_922_789_887_999
    );

    #[derive(Rank)]
    struct Marks(
        #[rank(radix = 3)] [[u8; 2]; 2],
        #[rank(multiset, counts = [3, 1])] [[bool; 2]; 2],
    );
    let flat =
        |marks: &Marks| [joined(&marks.0), joined(&marks.1.map(|row| row.map(u8::from)))].concat();
    check_values(
        flat,
        &tuples(&[vec![0..3; 4], vec![0..2; 4]].concat(), |t| t[4..].iter().sum::<usize>() == 1),
    );
}

#[test]
fn inner_arrays_with_as_many_values_are_elements() {
    #[derive(Rank)]
    struct Pairs(#[rank(perm)] [[bool; 2]; 4], #[rank(radix = 4)] [[bool; 2]; 1]);
    let flat = |pairs: &Pairs| {
        pairs.0.iter().chain(&pairs.1).map(|&[a, b]| 2 * usize::from(a) + usize::from(b)).collect()
    };
    check_values(flat, &tuples(&vec![0..4; 5], |t| are_distinct(&t[..4])));
}

#[test]
fn values_need_not_start_at_zero() {
    #[derive(Rank)]
    struct Digits(#[rank(perm, range = 1..=4)] [u8; 4], #[rank(perm, range = -1..2)] [i8; 2]);
    let flat =
        |digits: &Digits| [digits.0.plain(), digits.1.map(|value| value + 1).plain()].concat();

    check_values(
        flat,
        &tuples(&[vec![1..5; 4], vec![0..3; 2]].concat(), |t| {
            are_distinct(&t[..4]) && t[4] != t[5]
        }),
    );
    assert_error(
        Digits([0, 1, 2, 3], [0, 1]).try_rank(),
        ErrorKind::ValueOutOfRange,
        &["value 0", "1..=4"],
    );
    assert_error(
        Digits([4, 1, 2, 3], [-1, -1]).try_rank(),
        ErrorKind::RepeatedValue,
        &["value -1 is repeated"],
    );
}

#[test]
fn parity_links_see_through_rows_and_ranges() {
    #[derive(Rank)]
    struct Inner(#[rank(perm, range = 1..=3)] [u8; 3]);
    #[derive(Rank)]
    struct Tied {
        inner: Inner,
        #[rank(perm, same_parity_as = inner.0)]
        rows: [[u8; 2]; 2],
        #[rank(perm, range = 5..7, same_parity_as = rows)]
        pair: [u8; 2],
    }
    let flat = |tied: &Tied| [tied.inner.0.plain(), joined(&tied.rows), tied.pair.plain()].concat();
    let keep = |t: &[usize]| {
        [&t[..3], &t[3..7], &t[7..]]
            .iter()
            .all(|part| are_distinct(part) && is_odd(part) == is_odd(&t[..3]))
    };

    check_values(flat, &tuples(&[vec![1..4; 3], vec![0..4; 4], vec![5..7; 2]].concat(), keep));
    assert_error(
        Tied { pair: [6, 5], ..Tied::unrank(0) }.try_rank(),
        ErrorKind::WrongParity,
        &["Tied.pair"],
    );
}

#[test]
fn a_skipped_variant_has_no_rank() {
    #[derive(Rank, Debug, PartialEq)]
    enum Turn {
        Pass,
        #[rank(skip)]
        Comment(f32),
        Play(bool),
    }
    assert!(Turn::iter().eq([Turn::Pass, Turn::Play(false), Turn::Play(true)]));
    assert_eq!([Turn::Play(true).rank(), Turn::Play(true).const_rank()], [2; 2]);
    assert_error(Turn::Comment(0.5).try_rank(), ErrorKind::Excluded, &["`Turn::Comment`", "skip"]);
    assert_panics(|| Turn::Comment(0.5).const_rank(), &["skip"]);

    #[derive(Rank, Debug)]
    enum Nothing {
        #[rank(skip)]
        Only,
    }
    assert_eq!(Nothing::COUNT, 0);
    assert!(Nothing::Only.try_rank().is_err());
}

#[test]
fn orderings_and_results_rank_as_they_sort() {
    use Ordering::*;
    let sorted = [Ok(Less), Ok(Equal), Ok(Greater), Err(false), Err(true)];
    assert!(<Result<Ordering, bool> as Rank>::iter().eq(sorted));
    assert_eq!(sorted.map(|value| value.rank()), [0, 1, 2, 3, 4]);
}

#[test]
fn generic_code_gets_indices_and_lengths() {
    fn indices<T: Rank>() -> Vec<usize> {
        assert_eq!(T::iter().len(), T::COUNT_USIZE);
        T::iter()
            .enumerate()
            .rev()
            .map(|(index, value)| index + T::unrank_usize(value.rank_usize()).rank_usize())
            .collect()
    }
    assert_eq!(indices::<Option<bool>>(), [4, 2, 0]);
    assert_panics(|| bool::unrank_usize(2), &["rank 2 is out of range"]);
    assert_panics(|| permrank::Perm::<25, 25, u128>::iter().len(), &["more than usize::MAX"]);
}
