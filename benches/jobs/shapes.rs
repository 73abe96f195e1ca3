//! Searches on tables whose rows suit the buckets badly, against a closure that reads the same tables.

use super::{Row, against_a_closure};
use crate::harness::rng;
use permrank::{Custom, MoveTable, Product, Search};
use rand::RngExt;
use rand::seq::SliceRandom;

const MOVES: usize = 4;

/// What each move makes of each rank of one part.
type Part = Vec<[u32; MOVES]>;

/// Makes two random permutations, each followed by its inverse.
fn shuffling(len: usize) -> Part {
    let mut rng = rng();
    let mut part = vec![[0; MOVES]; len];
    for index in [0, 2] {
        let mut targets: Vec<u32> = (0..len as u32).collect();
        targets.shuffle(&mut rng);
        for (from, to) in targets.into_iter().enumerate() {
            part[from][index] = to;
            part[to as usize][index + 1] = from as u32;
        }
    }
    part
}

fn merging(len: usize) -> Part {
    let mut rng = rng();
    (0..len).map(|_| [(); MOVES].map(|()| rng.random_range(0..len as u32))).collect()
}

/// Makes moves that go round a ring by these steps.
fn ring(len: u32, steps: [i32; MOVES]) -> Part {
    (0..len).map(|rank| steps.map(|step| (rank + len).wrapping_add_signed(step) % len)).collect()
}

fn row(job: &str, parts: [Part; 2], is_reversible: bool) -> Row {
    let numbers =
        |part: &Part| Custom::<u64>::new("numbers", part.len() as u64, |&it| Some(it), |it| it);
    let states = Product::new(parts.each_ref().map(numbers).to_vec()).unwrap();
    let counts = |search: Search<'_, _>| search.distances(&[vec![0, 0]]).unwrap().counts().to_vec();

    let closure = || {
        let [rows, places] = &parts;
        let len = places.len() as u64;
        let search = Search::on_ranks(&states, MOVES, |rank, index| {
            let row = u64::from(rows[(rank / len) as usize][index]);
            Some(row * len + u64::from(places[(rank % len) as usize][index]))
        });
        counts(if is_reversible { search.reversible() } else { search })
    };
    let on_tables = || {
        let table = |part: &Part| {
            MoveTable::on_ranks(numbers(part), MOVES, |rank, index| {
                Some(part[rank as usize][index].into())
            })
            .unwrap()
        };
        counts(Search::on_tables(&states, &parts.each_ref().map(table).each_ref()).unwrap())
    };
    against_a_closure(job, &closure, &on_tables)
}

pub fn rows() -> Vec<Row> {
    vec![
        row("rows of 24 places", [500_000, 24].map(shuffling), true),
        row("100 rows of a million places", [100, 1_000_000].map(shuffling), true),
        row("20 rows", [20, 400_000].map(shuffling), true),
        row("tables that are not one to one", [10_000, 2000].map(merging), false),
        row(
            "a torus, 3,000 levels deep",
            [[1, -1, 0, 0], [0, 0, 1, -1]].map(|steps| ring(3000, steps)),
            true,
        ),
    ]
}
