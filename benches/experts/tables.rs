//! Reading tables: `RankMap` on an array against enum-map, a macro's `after` against an array, and `at` against a scan of the bytes.

use super::{Job, job};
use crate::harness::{INPUTS, Race, Times, rng};
use crate::jobs::flips;
use enum_map::{Enum, EnumMap};
use permrank::{Perm, Rank, RankMap, Search, perm_table};
use rand::RngExt;
use std::array::from_fn;

#[derive(Rank, Enum, Clone, Copy)]
enum Suit {
    Club,
    Diamond,
    Heart,
    Spade,
}

#[derive(Rank, Enum, Clone, Copy)]
#[rustfmt::skip]
enum Face { Two, Three, Four, Five, Six, Seven, Eight, Nine, Ten, Jack, Queen, King, Ace }

#[derive(Rank, Enum, Clone, Copy)]
enum Card {
    Plain(Suit, Face),
    Joker(bool),
}

#[derive(Rank, Enum, Clone, Copy)]
enum Action {
    Pass,
    Bid(Suit),
    Double(bool),
    Play(Suit),
    Resign,
}

/// The two crates give a variant's fields their weights in opposite orders, so a value comes from the key's `rank` in both.
fn race<T: Rank + Enum + Copy, const N: usize>(label: &str) -> (String, Times) {
    let mut rng = rng();
    let keys: Vec<T> = (0..INPUTS).map(|_| T::sample(&mut rng)).collect();
    let ranks: Vec<u32> = keys.iter().map(|key| key.rank_usize() as u32).collect();
    let theirs = EnumMap::<T, u32>::from_fn(|key| key.rank_usize() as u32);
    let ours = RankMap::<T, u32, [u32; N]>::from_array(from_fn(|rank| rank as u32));
    let firsts = ranks.iter().filter(|&&rank| rank == ranks[0]).count() as u32;

    let mut race = Race::default();
    race.each("hand read", &keys, &ranks, |&key| theirs[key]);
    race.each("read", &keys, &ranks, |&key| ours[key]);
    race.whole("hand count", INPUTS, firsts, || {
        let mut counts = EnumMap::<T, u32>::default();
        keys.iter().for_each(|&key| counts[key] += 1);
        counts[keys[0]]
    });
    race.whole("count", INPUTS, firsts, || {
        let mut counts = RankMap::<T, u32, _>::from_array([0; N]);
        keys.iter().for_each(|&key| counts[key] += 1);
        counts[keys[0]]
    });
    (label.to_owned(), race.run())
}

pub fn maps() -> Vec<Job> {
    let races = [
        race::<Suit, 4>("4 variants"),
        race::<Card, 54>("52 cards and 2 jokers"),
        race::<Action, 12>("5 variants, 3 with a field"),
        race::<u8, 256>("`u8`"),
    ];
    ["read", "count"]
        .map(|call| job(&format!("`RankMap`, {call}"), &races, call, &format!("hand {call}")))
        .into()
}

pub fn moves() -> Vec<Job> {
    perm_table!(
        struct Rings,
        n = 8,
        repr = u16,
        generators = [[1, 2, 3, 4, 5, 6, 7, 0], [7, 0, 1, 2, 3, 4, 5, 6], [1, 0, 2, 3, 4, 5, 6, 7]]
    );
    let after = |ring: [u8; 8], index: usize| {
        Rings::rank(&ring.map(|cell| Rings::GENERATORS[index][usize::from(cell)] as u8))
    };
    let rows: Vec<[u16; 3]> =
        Rings::iter().map(|ring| from_fn(|index| after(ring, index))).collect();
    let rows: Box<[[u16; 3]; 40_320]> = rows.try_into().unwrap();

    let mut rng = rng();
    let steps: Vec<(u16, u8)> =
        (0..INPUTS).map(|_| (rng.random_range(0..Rings::COUNT), rng.random_range(0..3))).collect();
    let by_hand = |&(rank, index): &(u16, u8)| rows[usize::from(rank)][usize::from(index)];
    let ours = |&(rank, index): &(u16, u8)| Rings::after(rank, index.into());
    let ranks: Vec<u16> = steps.iter().map(by_hand).collect();
    let walk_by_hand = || steps.iter().fold(0, |rank, &(_, index)| by_hand(&(rank, index)));

    let mut race = Race::default();
    race.each("hand alone", &steps, &ranks, by_hand);
    race.each("alone", &steps, &ranks, ours);
    race.whole("hand in a walk", INPUTS, walk_by_hand(), walk_by_hand);
    race.whole("in a walk", INPUTS, walk_by_hand(), || {
        steps.iter().fold(0, |rank, &(_, index)| ours(&(rank, index)))
    });
    let races = [("n = 8".to_owned(), race.run())];
    ["alone", "in a walk"]
        .map(|call| {
            job(&format!("a macro's `after`, {call}"), &races, call, &format!("hand {call}"))
        })
        .into()
}

/// Lists the ranks that have this distance in a table of 4 bits. It tests a cache line at a time, in vectors.
#[inline(always)]
fn scan(bytes: &[u8], distance: u8) -> Vec<u64> {
    let mut ranks = Vec::new();
    for (index, line) in bytes.as_chunks::<64>().0.iter().enumerate() {
        let has_one = |byte: &u8| (byte & 15 == distance) | (byte >> 4 == distance);
        if line.iter().fold(false, |found, byte| found | has_one(byte)) {
            let places =
                (0..128).filter(|place| line[place / 2] >> (place % 2 * 4) & 15 == distance);
            ranks.extend(places.map(|place| (128 * index + place) as u64));
        }
    }
    ranks
}

pub fn antipodes() -> Vec<Job> {
    type Stacks = Perm<11>;
    let search = Search::on_generators(Stacks::new(), &flips(11)).unwrap();
    let distances = search.distances(&[Stacks::unrank(0)]).unwrap();
    let greatest = distances.counts().len() as u32 - 1;
    let slowly = distances.iter().filter(|&(_, distance)| distance == Some(greatest));
    let stacks: Vec<[u8; 11]> = slowly.map(|(stack, _)| stack).collect();

    let mut race = Race::default();
    let thousands = distances.len() / 1000;
    race.whole("hand", thousands, stacks.clone(), || {
        let ranks = crate::native::run(
            #[inline(always)]
            || scan(distances.as_bytes(), greatest as u8),
        );
        ranks.into_iter().map(Stacks::unrank).collect()
    });
    race.whole("at", thousands, stacks, || distances.at(greatest).collect());
    let races = [("11 pancakes".to_owned(), race.run())];
    vec![job("the antipodes, for each 1,000 states", &races, "at", "hand")]
}
