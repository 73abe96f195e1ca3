//! `const_rank` and `const_unrank` on options and arrays, and the `NonZero` integers.

use permrank::{Rank, RankMap, Table, TableView, lookup};
use std::fmt::Debug;
use std::num::{NonZero, NonZeroI8, NonZeroU8};

/// It is not `Copy`, and its discriminants are not its ranks.
#[derive(Rank, Debug, PartialEq)]
enum Mark {
    Cross = 7,
    Nought = 2,
}

/// The functions agree with the ordinary ones, which the other tests compare with listings.
macro_rules! check {
    ($($type:ident)*) => {$(
        // A stride would not fit a `usize` of 32 bits.
        for part in 0..=2000 {
            let rank = (u128::from($type::COUNT - 1) * part / 2000).try_into().unwrap();
            assert_eq!($type::const_unrank(rank), $type::unrank(rank));
            assert_eq!($type::unrank(rank).const_rank(), rank);
        }
    )*};
}

#[test]
fn options_and_arrays_have_const_fns() {
    const SIDE: usize = 2;
    #[derive(Rank, Debug, PartialEq)]
    struct Builtin(Option<bool>, [bool; SIDE], core::option::Option<Option<i8>>, [u8; 0], [i16; 1]);
    #[derive(Rank, Debug, PartialEq)]
    #[rank(const_fn)]
    struct Board([[Option<Mark>; 3]; SIDE], Option<[Mark; 2]>);
    #[derive(Rank, Debug, PartialEq)]
    #[rank(const_fn, repr = u8)]
    enum Turn {
        Pass,
        Play([Mark; 7], #[rank(range = 1..=1)] u8),
        Ask(Option<Mark>),
    }
    #[derive(Rank, Debug, PartialEq)]
    #[rank(repr = u128)]
    struct Wide([u32; 3], Option<i16>);
    #[derive(Rank, Debug, PartialEq)]
    struct Nonzero(Option<NonZeroU8>, [NonZero<i8>; 2], std::num::NonZeroU32);
    check!(Builtin Board Turn Nonzero);

    let wide = Wide([1, 2, 3], Some(i16::MIN));
    let rank = ((1 << 64) + (2 << 32) + 3) * ((1 << 16) + 1) + 1;
    assert_eq!((wide.const_rank(), Wide::const_unrank(rank)), (rank, wide));
}

#[test]
fn the_compiler_tabulates_noughts_and_crosses() {
    #[derive(Rank)]
    #[rank(const_fn)]
    struct Row([Option<Mark>; 3]);

    #[lookup(Row)]
    const fn is_full(row: &Row) -> bool {
        matches!(row.0, [Some(_), Some(_), Some(_)])
    }
    let has_no_zero =
        |rank: usize| [rank / 9, rank / 3 % 3, rank % 3].iter().all(|&digit| digit > 0);
    assert_eq!(IS_FULL, std::array::from_fn(has_no_zero));

    const RANK: u64 = Row([Some(Mark::Nought), None, Some(Mark::Cross)]).const_rank();
    assert_eq!(RANK, 2 * 9 + 1);
}

#[test]
fn nonzero_integers_rank_in_ascending_order() {
    fn check<T: Rank<Repr = u64> + Debug + PartialEq>(values: impl Iterator<Item = T>) {
        let mut count = 0;
        for value in values {
            assert_eq!((value.rank(), T::unrank(count)), (count, value));
            count += 1;
        }
        assert_eq!(T::COUNT, count);
        assert!(T::try_unrank(count).is_err());
    }
    check((0..=u8::MAX).filter_map(NonZero::new));
    check((0..=u16::MAX).filter_map(NonZero::new));
    check((i8::MIN..=i8::MAX).filter_map(NonZero::new));
    check((i16::MIN..=i16::MAX).filter_map(NonZero::new));

    let last = (1 << 32) - 2;
    for (value, rank) in [(1, 0), (u32::MAX, last)] {
        let value = NonZero::new(value).unwrap();
        assert_eq!((value.rank(), NonZero::<u32>::unrank(rank)), (rank, value));
    }
    for (value, rank) in [(i32::MIN, 0), (-1, (1 << 31) - 1), (1, 1 << 31), (i32::MAX, last)] {
        let value = NonZero::new(value).unwrap();
        assert_eq!((value.rank(), NonZero::<i32>::unrank(rank)), (rank, value));
    }
}

/// Descriptions are stored data.
#[test]
fn nonzero_integers_have_their_descriptions() {
    #[derive(Rank)]
    struct Ranged(#[rank(range = 1..=255)] u8);
    #[derive(Rank)]
    struct Unsigned(NonZeroU8);
    let file = tempfile::NamedTempFile::new().unwrap();
    RankMap::<Unsigned, u8>::new(7).save(&file).unwrap();
    assert_eq!(Table::<_, u8>::load(Ranged::ranker(), &file).unwrap()[&Ranged(9)], 7);

    let bytes = std::fs::read(&file).unwrap();
    let refusal = TableView::<_, u8>::new(NonZeroI8::ranker(), &bytes).unwrap_err();
    assert!(refusal.to_string().contains("-128..=127 without 0"), "{refusal}");
}
