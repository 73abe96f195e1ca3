//! `RankMap`.

use crate::common::*;
use permrank::ErrorKind::*;
use permrank::*;

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
enum Suit {
    Club,
    Heart,
    Spade,
}

/// More values than any memory has bytes.
#[derive(Rank, Debug)]
#[rank(repr = u128)]
struct Vast([u32; 3]);

#[test]
fn rank_map() {
    let mut map = RankMap::from_fn(|(suit, up): (Suit, bool)| format!("{suit:?} {up}"));
    map[&(Suit::Heart, true)].push('!');
    assert_eq!(map.as_slice()[2..4], ["Heart false", "Heart true!"]);
    assert_eq!(map.len(), 6);
    assert_eq!(map.iter().next_back(), Some(((Suit::Spade, true), &map[(Suit::Spade, true)])));
    assert_eq!(RankMap::try_from(map.clone().into_vec()), Ok(map));
    assert_error(
        RankMap::<Suit, u8>::try_from(vec![0; 4]),
        WrongLength,
        &["expected 3", "found 4"],
    );
    assert_error(
        RankMap::<Vast, u8>::try_new(0),
        SizeLimit,
        &["79228162514264337593543950336 entries"],
    );
    assert_error(
        RankMap::<[u8; 7], [u64; 1000]>::try_new([0; 1000]).map(drop),
        SizeLimit,
        &["memory"],
    );
    assert_eq!(format!("{:?}", RankMap::<bool, u8>::default()), "{false: 0, true: 0}");

    #[derive(Rank)]
    struct Die(#[rank(range = 1..=6)] u8);
    let mut counts = RankMap::<Die, u32>::new(0);
    *counts.get_mut(&Die(6)).unwrap() += 1;
    assert_eq!(counts.as_slice(), &[0, 0, 0, 0, 0, 1][..]);
    assert_eq!(counts.get(&Die(0)), None);
    assert_panics(|| counts[Die(7)], &["`Die.0`", "value 7"]);
}

static POINTS: RankMap<Suit, u8, [u8; 3]> = RankMap::from_array([20, 30, 40]);

#[test]
fn a_map_on_an_array_is_a_constant() {
    const ZEROS: RankMap<(Suit, bool), u8, [u8; 6]> = RankMap::from_array([0; 6]);
    const OF_HEARTS: u8 = POINTS.as_array()[Suit::Heart.const_rank() as usize];
    assert_eq!((POINTS[Suit::Spade], OF_HEARTS, size_of_val(&POINTS)), (40, 30, 3));
    assert_eq!(format!("{POINTS:?}"), "{Club: 20, Heart: 30, Spade: 40}");

    let mut counts = ZEROS;
    counts[(Suit::Heart, true)] += 1;
    counts.iter_mut().for_each(|((_, is_up), count)| *count += 10 * u8::from(is_up));
    assert_eq!(counts.as_slice(), [0, 10, 0, 11, 0, 10]);
    assert_eq!(std::collections::HashSet::from([counts, ZEROS, counts]).len(), 2);

    #[derive(Rank)]
    enum Never {}
    assert!(RankMap::<Never, u8, _>::from_array([]).map(|_, value| value).is_empty());
}

#[test]
fn maps_are_mapped_and_consumed_in_order_of_rank() {
    let named = |suit: Suit, points: u8| format!("{suit:?} {points}");
    let expected = [(Suit::Club, "Club 20"), (Suit::Heart, "Heart 30"), (Suit::Spade, "Spade 40")];
    let expected = expected.map(|(suit, name)| (suit, name.to_owned()));

    let on_array: RankMap<Suit, String, [String; 3]> = POINTS.map(named);
    let on_vec: RankMap<Suit, String> = RankMap::from_vec(vec![20, 30, 40]).unwrap().map(named);
    assert_eq!(Vec::from_iter(on_array), expected);
    assert!(on_vec.into_iter().rev().eq(expected.into_iter().rev()));
}

#[test]
fn a_map_on_an_array_has_the_files_of_any_other() {
    let file = tempfile::NamedTempFile::new().unwrap();
    POINTS.save(&file).unwrap();
    assert_eq!(RankMap::<Suit, u8>::load(&file).unwrap().as_slice(), [20, 30, 40]);

    let read = |json: &str| serde_json::from_str::<RankMap<Suit, u8, [u8; 3]>>(json);
    assert_eq!(read(&serde_json::to_string(&POINTS).unwrap()).unwrap(), POINTS);
    assert!(read("[1, 2]").unwrap_err().to_string().contains("expected 3"));
}
