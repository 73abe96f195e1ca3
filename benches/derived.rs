//! Derived rankers, against the same thing composed by hand and against `linearize`.
#![allow(unsafe_code, reason = "the derive of `linearize` expands to it")]

use crate::harness::{INPUTS, Race, Times, rng, table_of_races};
use crate::lex::baseline_of;
use linearize::{Linearize, LinearizeExt};
use permrank::{Rank, perm_table, subset_table};
use rand::RngExt;
use std::fmt::Debug;

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
struct Cube {
    #[rank(perm)]
    corners: [u8; 8],
    #[rank(perm, n = 12)]
    edges: [u8; 6],
    #[rank(subset, n = 12)]
    slice: [u8; 4],
}

perm_table!(struct Corners, n = 8);
perm_table!(struct Edges, n = 12, k = 6);
subset_table!(struct Slice, n = 12, k = 4);

#[derive(Rank, Linearize, Clone, Copy, Debug, PartialEq)]
enum Piece {
    Pawn,
    Knight,
    Bishop,
    Rook,
    Queen,
    King,
}

#[derive(Rank, Linearize, Clone, Copy, Debug, PartialEq)]
struct Move {
    piece: Piece,
    white: bool,
    square: u8,
    captured: Piece,
}

#[derive(Rank, Linearize, Clone, Copy, Debug, PartialEq)]
enum Square {
    Empty,
    Held(Piece, bool),
    Marked(bool),
}

/// Each rival is given as its checked rank, its unchecked rank and its unrank.
fn against<T: Rank<Repr = u64> + Clone + Debug + PartialEq>(
    label: &str,
    (rank, rank_unchecked, unrank): (impl Fn(&T) -> u64, impl Fn(&T) -> u64, impl Fn(u64) -> T),
) -> (String, Times) {
    let mut rng = rng();
    let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..T::COUNT)).collect();
    let values: Vec<T> = ranks.iter().map(|&rank| unrank(rank)).collect();
    let mut race = Race::default();
    race.each("rival checked rank", &values, &ranks, rank);
    race.each("`rank`", &values, &ranks, |value| value.rank());
    race.each("rival unchecked rank", &values, &ranks, rank_unchecked);
    race.each("`rank_unchecked`", &values, &ranks, |value| value.rank_unchecked());
    race.each("rival unrank", &ranks, &values, move |&rank| unrank(rank));
    race.each("`unrank`", &ranks, &values, |&rank| T::unrank(rank));
    (label.to_owned(), race.run())
}

fn against_linearize<T: Rank<Repr = u64> + Linearize + Clone + Debug + PartialEq>(
    label: &str,
) -> (String, Times) {
    let rank = |value: &T| value.linearize() as u64;
    against::<T>(label, (rank, rank, |rank| T::from_linear(rank as usize).unwrap()))
}

pub fn section() -> String {
    let join = |corners: u64, edges: u64, slice: u64| {
        (corners * Edges::COUNT + edges) * Slice::COUNT + slice
    };
    let by_hand = (
        #[inline(always)]
        |cube: &Cube| {
            join(Corners::rank(&cube.corners), Edges::rank(&cube.edges), Slice::rank(&cube.slice))
        },
        #[inline(always)]
        |cube: &Cube| {
            join(
                Corners::rank_unchecked(&cube.corners),
                Edges::rank_unchecked(&cube.edges),
                Slice::rank_unchecked(&cube.slice),
            )
        },
        #[inline(always)]
        |rank: u64| {
            let rest = rank / Slice::COUNT;
            let slice = rank % Slice::COUNT;
            Cube {
                corners: Corners::unrank(rest / Edges::COUNT),
                edges: Edges::unrank(rest % Edges::COUNT),
                slice: Slice::unrank(slice),
            }
        },
    );

    let races = [
        against("three fields; rival: our macros", by_hand),
        against_linearize::<Piece>("plain enum; rival: `linearize`"),
        against_linearize::<Move>("plain struct; rival: `linearize`"),
        against_linearize::<Square>("enum with data; rival: `linearize`"),
    ];

    table_of_races(&races, |name| {
        baseline_of(name).map(|_| match name {
            "`rank`" => "rival checked",
            "`rank_unchecked`" => "rival unchecked",
            _ => "rival unrank",
        })
    })
}
