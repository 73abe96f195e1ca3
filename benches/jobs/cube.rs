//! Rubik's corners from move tables, and the whole cube to a depth.

use super::rubik::phase1::Twists;
use super::rubik::{Cube, SOLVED, TURNS, carried};
use super::{Row, on_threads, race, rows};
use crate::harness::{figure, peak_megabytes_of, table, versus};
use permrank::{MoveTable, Perm, Rank, Search};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hash, Hasher};

#[derive(Rank, Clone, Copy)]
pub struct Corners(#[rank(perm)] [u8; 8], Twists);

pub fn corner_tables() -> [MoveTable; 2] {
    let places = MoveTable::new(Perm::<8>::new(), 18, |places, turn| {
        *places = carried(places, &TURNS[turn].corners, &[0; 8], 8);
        true
    });
    let twists = MoveTable::new(Twists::ranker(), 18, |twists, turn| {
        *twists = twists.turned(turn);
        true
    });
    [places.unwrap(), twists.unwrap()]
}

pub fn corners() -> Vec<Row> {
    let start = [Corners::unrank(0)];
    let on_ranks = || {
        let [places, twists] = corner_tables().map(|table| table.to_arrays::<u16, 18>().unwrap());
        let turned = |rank: u64, turn: usize| {
            let place = rank as u32 / 2187;
            let twist = rank as u32 % 2187;
            Some(
                u64::from(places[place as usize][turn]) * 2187
                    + u64::from(twists[twist as usize][turn]),
            )
        };
        Search::on_ranks(Corners::ranker(), 18, turned).reversible().counts(&start).unwrap()
    };

    let on_tables = || {
        Search::on_tables(Corners::ranker(), &corner_tables().each_ref())
            .unwrap()
            .counts(&start)
            .unwrap()
    };
    rows(&[("`on_ranks`", &on_ranks)], &[("Rubik's corners, `on_tables`", &on_tables)])
}

/// A multiplication for each word, as in rustc's hasher.
#[derive(Default)]
struct Fast(u64);

impl Hasher for Fast {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a state hashes as words");
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0xF135_7AEA_2E62_A9C5;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct State(Cube);

impl Hash for State {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Cube { corners, twists, edges, flips } = &self.0;
        let word = |bytes: &[u8]| u64::from_le_bytes(*bytes.first_chunk().unwrap());
        hasher.write_u64(word(corners) | word(twists) << 4);
        hasher.write_u64(word(edges) | word(flips) << 4);
        hasher.write_u64(word(&edges[4..]) | word(&flips[4..]) << 4);
    }
}

const DEPTH: u32 = 6;

#[inline(always)]
fn by_set() -> Vec<u64> {
    let mut seen = HashSet::<State, BuildHasherDefault<Fast>>::from_iter([State(SOLVED)]);
    let mut level = vec![SOLVED];
    let mut counts = vec![1];
    for depth in 1..=DEPTH {
        let before = seen.len();
        for cube in std::mem::take(&mut level) {
            for turn in &TURNS {
                let next = cube.then(turn);
                if seen.insert(State(next)) && depth < DEPTH {
                    level.push(next);
                }
            }
        }
        counts.push((seen.len() - before) as u64);
    }
    counts
}

pub fn to_a_depth() -> String {
    let theirs = || crate::native::call!(by_set);
    let ours =
        || Search::new(Cube::ranker(), 18, Cube::turn).up_to(DEPTH).counts(&[SOLVED]).unwrap();
    let megabytes = [
        peak_megabytes_of(theirs),
        peak_megabytes_of(|| on_threads(1, ours)),
        peak_megabytes_of(|| on_threads(2, ours)),
    ];

    let seconds = race(&[(1, &theirs), (1, &ours), (2, &ours)]);
    let row = |label: &str, it: &[f64]| {
        vec![label.into(), figure(it[0]), versus(it[1], it[0]), versus(it[2], it[0])]
    };
    table(
        &["the cube to depth 6", "`HashSet` of states", "`up_to`, one thread", "two threads"],
        [row("seconds", &seconds), row("peak MB", &megabytes)],
    )
}
