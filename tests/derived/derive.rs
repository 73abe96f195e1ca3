//! `#[derive(Rank)]` and `RankMap`. The listings pin the ranks of derived types, which are stored.

use crate::common::{List, assert_error, assert_panics, oracle};
use permrank::ErrorKind::*;
use permrank::{CombinationOrder, PermOrder, Rank, Ranker, SubsetOrder, perm_table};
use std::fmt::Debug;
use std::marker::PhantomData;

/// The type's values are exactly `expected`, in order.
#[track_caller]
fn check<T: Rank<Repr = u64> + PartialEq + Debug>(expected: impl IntoIterator<Item = T>) {
    let expected: Vec<T> = expected.into_iter().collect();
    assert_eq!(T::COUNT, expected.len() as u64);
    assert_eq!(T::iter().collect::<Vec<_>>(), expected);
    assert!(T::iter().rev().zip(expected.iter().rev()).all(|(found, expected)| found == *expected));

    for (rank, value) in (0..).zip(&expected) {
        assert_eq!(value.rank(), rank);
        assert_eq!(value.rank_unchecked(), rank);
        assert_eq!(value.try_rank(), Ok(rank));
        let mut stepped = T::unrank(rank);
        assert_eq!(T::ranker().successor(&mut stepped), rank + 1 < T::COUNT);
        assert_eq!(stepped, expected[(rank as usize + 1) % expected.len()]);
    }
    assert_error(T::try_unrank(T::COUNT), RankOutOfRange, &[&format!("count {}", T::COUNT)]);
}

fn bytes<const K: usize>(list: &List) -> [u8; K] {
    std::array::from_fn(|i| list[i] as u8)
}

fn pairs<A: Clone, B: Clone>(
    firsts: impl IntoIterator<Item = A>,
    seconds: impl IntoIterator<Item = B>,
) -> Vec<(A, B)> {
    let seconds: Vec<B> = seconds.into_iter().collect();
    firsts.into_iter().flat_map(|a| seconds.iter().map(move |b| (a.clone(), b.clone()))).collect()
}

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
enum Suit {
    Club,
    Heart,
    Spade,
}
const SUITS: [Suit; 3] = [Suit::Club, Suit::Heart, Suit::Spade];

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
enum Never {}

#[test]
fn standard_types() {
    check([false, true]);
    check([()]);
    check([PhantomData::<str>]);
    check(0..=u8::MAX);
    check(i8::MIN..=i8::MAX);
    check([None, Some(false), Some(true)]);
    check(pairs(SUITS, [false, true]));
    check(
        oracle::tuples(&[3; 3])
            .iter()
            .map(|digits| bytes::<3>(digits).map(|digit| SUITS[usize::from(digit)])),
    );
    check::<[Never; 0]>([[]]);
    assert_eq!(u16::MAX.rank(), 65_535);
    assert_eq!(i16::MIN.rank(), 0);
    assert_eq!(u32::COUNT, 1 << 32);
    assert_eq!((-1i32).rank(), (1 << 31) - 1);
    assert_eq!((true, 2u8, Suit::Heart).rank(), (256 + 2) * 3 + 1);
}

#[test]
fn structs_and_enums() {
    #[derive(Rank, Debug, PartialEq)]
    struct Unit;
    #[derive(Rank, Debug, PartialEq)]
    struct Card(Suit, bool);

    #[derive(Rank, Debug, PartialEq)]
    enum Move {
        Pass,
        Play { card: Card },
        Impossible(bool, Never),
        Bid(Option<bool>),
        Resign,
    }
    const BASE: i8 = 40;
    #[derive(Rank, Debug, PartialEq)]
    #[repr(i8)]
    enum Level {
        High = BASE + 2,
        Low = -1,
        Mid,
    }
    check::<Never>([]);
    check([Unit]);
    check([Level::High, Level::Low, Level::Mid]);
    let plays = pairs(SUITS, [false, true])
        .into_iter()
        .map(|(suit, up)| Move::Play { card: Card(suit, up) });

    check(
        [Move::Pass]
            .into_iter()
            .chain(plays)
            .chain([None, Some(false), Some(true)].map(Move::Bid))
            .chain([Move::Resign]),
    );
}

#[test]
fn generic_types() {
    trait Game {
        type Piece;
    }
    #[derive(Debug, PartialEq)]
    struct Cards;
    impl Game for Cards {
        type Piece = Suit;
    }

    #[derive(Rank, Debug, PartialEq)]
    struct Row<'a, G: Game, const N: usize = 3>
    where
        G::Piece: Copy,
    {
        cells: [G::Piece; N],
        marker: PhantomData<&'a G>,
    }
    #[derive(Rank, Debug, PartialEq)]
    enum Either<L, R> {
        Left(L),
        Right(R),
    }
    #[derive(Rank, Debug, PartialEq)]
    struct Seating<T, S, const N: usize>(
        #[rank(perm)] [T; 3],
        #[rank(radix = 2)] [u8; N],
        #[rank(skip)] S,
    );
    check(
        pairs(SUITS, SUITS)
            .into_iter()
            .map(|cells| Row::<Cards, 2> { cells: cells.into(), marker: PhantomData }),
    );
    check(SUITS.map(Either::Left).into_iter().chain([false, true].map(Either::Right)));
    assert_eq!(
        Seating::unrank(7),
        Seating([Suit::Club, Suit::Spade, Suit::Heart], [1, 1], String::new())
    );
}

/// A type of one field with this attribute lists these values. The const forms must agree.
macro_rules! field {
    ($(#[$attribute:meta] $type:ty => $values:expr $(, $const_fns:ident)?;)*) => {$({
        #[derive(Rank, Debug, PartialEq)]
        struct Wrapper(#[$attribute] $type);
        check($values.into_iter().map(Wrapper));
        $(for (rank, value) in (0..).zip(Wrapper::iter()) {
            assert_eq!(value.const_rank(), rank, stringify!($const_fns));
            assert_eq!(Wrapper::const_unrank(rank), value, stringify!($const_fns));
        })?
    })*};
}

#[test]
fn every_field_attribute() {
    const THREE: usize = 3;
    const LOW: i16 = -300;
    type Alias = [u16; 3];
    perm_table!(struct Shared, n = 4, order = zaks);
    let suits = |list: &List| bytes::<3>(list).map(|digit| SUITS[usize::from(digit)]);
    let mask = |list: &List| list.iter().map(|element| 1u16 << element).sum::<u16>();
    let with_sum = |sum: usize| {
        oracle::tuples(&[3; 3])
            .into_iter()
            .filter(move |digits| digits.iter().sum::<usize>() % 3 == sum)
    };

    field! {
        #[rank(perm)] [u8; 5] => oracle::arrangements(5, 5).iter().map(bytes), with_const_fns;
        #[rank(perm, n = 6)] [u8; 2] => oracle::arrangements(6, 2).iter().map(bytes), with_const_fns;
        #[rank(perm, order = heap, strategy = scalar)] [u8; 4] => oracle::permutations(PermOrder::Heap, 4).iter().map(bytes), with_const_fns;
        #[rank(perm, parity = odd)] [u8; 4] => oracle::arrangements(4, 4).iter().filter(|perm| oracle::is_odd(perm)).map(bytes), with_const_fns;
        #[rank(perm)] [Suit; 3] => oracle::arrangements(3, 3).iter().map(suits);
        #[rank(perm, n = 3)] [usize; THREE] => oracle::arrangements(3, 3).iter().map(|list| bytes(list).map(usize::from)), with_const_fns;
        #[rank(perm, n = 5, k = 3)] Alias => oracle::arrangements(5, 3).iter().map(|list| bytes(list).map(u16::from));
        #[rank(subset, n = 6, order = colex)] [u8; 3] => oracle::combinations(6, 3, CombinationOrder::Colex).iter().map(bytes), with_const_fns;
        #[rank(subset, n = 3, repeat = true)] [Suit; 3] => oracle::with_repetition(3, 3).iter().map(suits);
        #[rank(subset, n = 9, k = 2)] u16 => oracle::combinations(9, 2, CombinationOrder::Lex).iter().map(mask);
        #[rank(subset, n = 5, order = gray)] u16 => oracle::subsets(5, SubsetOrder::Gray).iter().map(mask), with_const_fns;
        #[rank(multiset, counts = [2, 1, 2])] [u8; 5] => oracle::multisets(&[2, 1, 2]).iter().map(bytes), with_const_fns;
        #[rank(multiset, counts = [2, 0, 1])] [Suit; 3] => oracle::multisets(&[2, 0, 1]).iter().map(suits);
        #[rank(radix = 4)] [u8; THREE] => oracle::tuples(&[4; 3]).iter().map(bytes), with_const_fns;
        #[rank(radix = 3, sum = 2)] [u8; 3] => with_sum(2).map(|list| bytes(&list)), with_const_fns;
        #[rank(radix = 3, sum = 0)] [Suit; 3] => with_sum(0).map(|list| suits(&list));
        #[rank(radix = 5)] u64 => 0..5, with_const_fns;
        #[rank(range = -2..=3)] i8 => -2..=3, with_const_fns;
        #[rank(range = LOW..LOW + 4)] i16 => -300..-296, with_const_fns;
        #[rank(range = 250..256)] u8 => 250..=255, with_const_fns;
        #[rank(range = 1..=2)] [usize; 2] => [[1, 1], [1, 2], [2, 1], [2, 2]];
        #[rank(with = Shared)] [u8; 4] => oracle::permutations(PermOrder::Zaks, 4).iter().map(bytes);
        #[rank(skip)] String => [String::new()];
    }
}

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
struct Corners {
    #[rank(perm)]
    place: [u8; 8],
    #[rank(radix = 3, sum = 0)]
    twist: [u8; 8],
}

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
#[rank(repr = u128)]
struct Cube {
    corners: Corners,
    #[rank(perm, same_parity_as = corners.place)]
    edges: [u8; 12],
    #[rank(radix = 2, sum = 0)]
    flips: [bool; 12],
}

#[test]
fn puzzles_have_their_published_counts() {
    #[derive(Rank)]
    struct SixEdges(#[rank(perm, n = 12)] [u8; 6], [bool; 6]);
    #[derive(Rank)]
    struct SevenTiles(#[rank(perm, n = 16)] [u8; 7]);
    assert_eq!(Corners::COUNT, 88_179_840);
    assert_eq!(SixEdges::COUNT, 42_577_920);
    assert_eq!(SevenTiles::COUNT, 57_657_600);
    assert_eq!(Cube::COUNT, 43_252_003_274_489_856_000);
    let corners = Corners { place: [2, 5, 7, 1, 4, 6, 0, 3], twist: [0, 0, 0, 0, 0, 1, 2, 0] };
    assert_eq!(corners.rank(), 13_600 * 2187 + 5);
    assert_eq!(const { Corners::const_unrank(13_600 * 2187 + 5) }, corners);

    for rank in (0..500).map(|i| Cube::COUNT / 499 * i).map(|rank| rank.min(Cube::COUNT - 1)) {
        let Cube { corners, edges, flips } = Cube::unrank(rank);
        assert_eq!(Cube::unrank(rank).rank(), rank);
        assert_eq!(
            oracle::is_odd(&corners.place.map(usize::from)),
            oracle::is_odd(&edges.map(usize::from))
        );
        assert_eq!(flips.iter().filter(|&&flip| flip).count() % 2, 0);
        assert_eq!(u128::from(corners.rank()), rank / (239_500_800 * 2048));
    }
}

#[test]
fn tied_parities() {
    #[derive(Rank, Debug, PartialEq)]
    struct Tied(#[rank(perm)] [u8; 3], #[rank(perm, same_parity_as = 0)] [u8; 4]);
    let tied = pairs(oracle::arrangements(3, 3), oracle::arrangements(4, 4))
        .into_iter()
        .filter(|(a, b)| oracle::is_odd(a) == oracle::is_odd(b));
    check(tied.map(|(a, b)| Tied(bytes(&a), bytes(&b))));
    assert_error(
        Tied([0, 1, 2], [1, 0, 2, 3]).try_rank(),
        WrongParity,
        &["`Tied.1`", "is odd but must be even"],
    );
}

#[test]
fn disjoint_groups_on_one_board() {
    #[derive(Rank, Debug, PartialEq)]
    struct Position {
        #[rank(subset, n = 6)]
        white: [u8; 2],
        #[rank(subset, n = 6, disjoint_from = white)]
        black: [u8; 2],
        #[rank(perm, n = 6, disjoint_from = black)]
        kings: [u8; 2],
    }
    let twos = oracle::combinations(6, 2, CombinationOrder::Lex);
    let all = pairs(pairs(twos.clone(), twos), oracle::arrangements(6, 2));
    let apart = all.iter().filter(|((white, black), kings)| {
        (0..6).all(|cell| [white, black, kings].iter().any(|group| group.contains(&cell)))
    });
    check(apart.map(|((white, black), kings)| Position {
        white: bytes(white),
        black: bytes(black),
        kings: bytes(kings),
    }));
    let position = |black, kings| Position { white: [4, 1], black, kings };
    assert_eq!(position([3, 0], [2, 5]).rank(), position([0, 3], [2, 5]).rank());
    assert_error(
        position([0, 3], [2, 4]).try_rank(),
        RepeatedValue,
        &["`Position.kings`", "value 4 at position 1 is already in use"],
    );
    assert_error(
        position([3, 3], [2, 5]).try_rank(),
        RepeatedValue,
        &["`Position.black`", "value 3"],
    );
    assert_error(position([0, 200], [2, 5]).try_rank(), ValueOutOfRange, &["value 200", "below 6"]);
    let _ = position([255, 200], [4, 4]).rank_unchecked();
}

#[test]
fn errors_name_the_field() {
    let mut cube = Cube::unrank(0);
    cube.corners.twist[0] = 1;
    assert_error(
        cube.try_rank(),
        WrongSum,
        &["field `Cube.corners`: field `Corners.twist`", "sum to 1"],
    );
    assert_eq!(cube.try_rank().unwrap_err().field(), Some("Corners.twist"));
    cube.corners.twist[0] = 3;
    assert_panics(|| cube.rank(), &["`Corners.twist`", "value 3 at position 0"]);
    assert_panics(|| cube.corners.const_rank(), &["radix"]);
    assert_panics(|| Corners::unrank(Corners::COUNT), &["rank 88179840"]);
    assert_panics(|| Corners::const_unrank(Corners::COUNT), &["out of range"]);

    #[derive(Rank, Debug)]
    enum Throw {
        Die {
            #[rank(range = 1..=6)]
            r#type: i32,
        },
        Cards(#[rank(subset, n = 5, k = 2)] u8),
        Order(#[rank(perm, n = 2)] Wide),
    }
    type Wide = [u64; 2];
    let faults = [
        Throw::Die { r#type: -7 },
        Throw::Cards(0b111),
        Throw::Cards(0b10_0001),
        Throw::Order([0, 257]),
    ];
    let messages = [
        "`Throw::Die.type`: value -7 is out of range 1..=6",
        "the mask has 3 set, but must have 2",
        "bit 5",
        "value 257",
    ];
    for (fault, message) in faults.iter().zip(messages) {
        assert_panics(|| fault.rank(), &[message]);
        let _ = fault.rank_unchecked();
    }
}

#[test]
fn other_rank_types_nest() {
    #[derive(Rank, Debug, PartialEq)]
    #[rank(repr = u8, const_fn)]
    struct Small(Suit, bool);
    #[derive(Rank, Debug, PartialEq)]
    #[rank(repr = u128)]
    struct Wide(Small, [u8; 12]);
    perm_table!(n = 3);
    #[derive(Rank)]
    #[rank(const_fn)]
    struct Shared(#[rank(with = Perm3)] [u8; 3]);
    assert_eq!(const { Shared([2, 0, 1]).const_rank() }, 4);
    let wide = Wide(Small(Suit::Spade, true), [255; 12]);
    assert_eq!(Small::COUNT, 6u8);
    assert_eq!(const { Small(Suit::Heart, true).const_rank() }, 3u8);
    assert_eq!(wide.rank(), (6 << 96) - 1);
    assert_eq!(Wide::unrank((6 << 96) - 1), wide);
}
