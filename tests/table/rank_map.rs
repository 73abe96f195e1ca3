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
