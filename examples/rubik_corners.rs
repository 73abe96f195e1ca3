//! Builds the pattern database of the corners of Rubik's cube, and counts the positions at each
//! distance in the half-turn metric.
//!
//!     cargo run --release --example rubik_corners
//!     cargo run --release --example rubik_corners -- --symmetry

// Its tables take long to compile, so `cargo test` leaves it to `.ci/examples`, which also checks its counts.
#![cfg(not(test))]

#[path = "common/counts.rs"]
mod counts;
#[path = "common/cube.rs"]
mod cube;
#[path = "common/progress.rs"]
mod progress;

use permrank::{Classes, Error, MoveTable, Rank, Search, lookup};
use std::process::ExitCode;

/// Which corner is in each place: URF, UFL, ULB, UBR, DFR, DLF, DBL, DRB.
#[derive(Rank, Clone, Copy)]
struct Places(#[rank(perm)] [u8; 8]);

/// How far the corner in each place is turned. The last follows from the others.
#[derive(Rank, Clone, Copy)]
struct Twists(#[rank(radix = 3, sum = 0)] [u8; 8]);

#[derive(Rank, Clone, Copy)]
struct Corners {
    places: Places,
    twists: Twists,
}

const fn corners(places: [u8; 8], twists: [u8; 8]) -> Corners {
    Corners { places: Places(places), twists: Twists(twists) }
}

const SOLVED: Corners = corners([0, 1, 2, 3, 4, 5, 6, 7], [0; 8]);

/// A clockwise quarter turn of U, R, F, D, L and B, each as what it does to the solved cube.
const TURNS: [Corners; 6] = [
    corners([3, 0, 1, 2, 4, 5, 6, 7], [0; 8]),
    corners([4, 1, 2, 0, 7, 5, 6, 3], [2, 0, 0, 1, 1, 0, 0, 2]),
    corners([1, 5, 2, 3, 0, 4, 6, 7], [1, 2, 0, 0, 2, 1, 0, 0]),
    corners([0, 1, 2, 3, 5, 6, 7, 4], [0; 8]),
    corners([0, 2, 6, 3, 4, 1, 5, 7], [0, 1, 2, 0, 0, 2, 1, 0]),
    corners([0, 1, 3, 7, 4, 5, 2, 6], [0, 0, 1, 2, 0, 0, 2, 1]),
];

/// Carries what is in each place along with a turn.
const fn carry(items: &[u8; 8], face: usize) -> [u8; 8] {
    let [a, b, c, d, e, f, g, h] = TURNS[face].places.0;
    [
        items[a as usize],
        items[b as usize],
        items[c as usize],
        items[d as usize],
        items[e as usize],
        items[f as usize],
        items[g as usize],
        items[h as usize],
    ]
}

/// The move table `PLACE_TURNS[rank][face]`, built while compiling.
#[lookup(Places)]
const fn place_turns(places: &Places) -> [u16; 6] {
    let mut ranks = [0; 6];
    let mut face = 0;
    while face < 6 {
        ranks[face] = Places(carry(&places.0, face)).const_rank() as u16;
        face += 1;
    }
    ranks
}

const fn twisted(twists: &[u8; 8], face: usize) -> [u8; 8] {
    let mut turned = carry(twists, face);
    let mut place = 0;
    while place < 8 {
        turned[place] = (turned[place] + TURNS[face].twists.0[place]) % 3;
        place += 1;
    }
    turned
}

/// The move table `TWIST_TURNS[rank][face]`.
#[lookup(Twists)]
const fn twist_turns(twists: &Twists) -> [u16; 6] {
    let mut ranks = [0; 6];
    let mut face = 0;
    while face < 6 {
        ranks[face] = Twists(twisted(&twists.0, face)).const_rank() as u16;
        face += 1;
    }
    ranks
}

/// The 18 moves, each one to three quarter turns of a face, from a table of the quarter turns.
fn all_turns<T: Rank<Repr = u64>>(quarters: &[[u16; 6]]) -> Result<MoveTable, Error> {
    MoveTable::on_ranks(T::ranker(), 18, |rank, turn| {
        Some((0..=turn / 6).fold(rank, |rank, _| quarters[rank as usize][turn % 6].into()))
    })
}

const TWO_TWISTED: Corners = corners(SOLVED.places.0, [1, 2, 0, 0, 0, 0, 0, 0]);

/// The positions at each distance, and the distance of `TWO_TWISTED`.
type Findings = (Vec<u64>, Option<u32>);

fn search_positions() -> Result<Findings, Error> {
    let places = all_turns::<Places>(&PLACE_TURNS)?;
    let twists = all_turns::<Twists>(&TWIST_TURNS)?;
    let search = Search::on_tables(Corners::ranker(), &[&places, &twists])?;
    let database = search.on_progress(progress::bar("distance")).distances(&[SOLVED])?;
    Ok((database.counts().to_vec(), database.get(&TWO_TWISTED)))
}

/// Searches one position for all that the cube's 48 symmetries make of it.
fn search_classes() -> Result<Findings, Error> {
    let symmetries: Vec<_> =
        cube::symmetries().map(|faces| cube::Symmetry::new(&cube::CORNERS, &faces)).collect();
    // What most symmetries do to the twists depends on the places, so they cannot be a table for each part.
    let classes =
        Classes::with_lead(Corners::ranker(), Places::COUNT_USIZE, 48, |state, index| {
            let (places, twists) = symmetries[index].image(&state.places.0, &state.twists.0);
            corners(places, twists)
        })?;

    eprintln!("searching {} classes", classes.count());
    let places = all_turns::<Places>(&PLACE_TURNS)?;
    let twists = all_turns::<Twists>(&TWIST_TURNS)?;
    let search = Search::on_tables(&classes, &[&places, &twists])?;
    let database = search.on_progress(progress::bar("distance")).distances(&[SOLVED])?;

    let mut counts = vec![0; database.counts().len()];
    for (class, size) in (0..).zip(classes.sizes()) {
        if let Some(distance) = database.get_by_rank(class) {
            counts[distance as usize] += size as u64;
        }
    }
    Ok((counts, database.get(&TWO_TWISTED)))
}

fn main() -> Result<ExitCode, Error> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (counts, moves) = match &arguments[..] {
        [] => search_positions()?,
        [flag] if flag == "--symmetry" => search_classes()?,
        _ => {
            eprintln!("usage: rubik_corners [--symmetry]; got {arguments:?}");
            return Ok(ExitCode::from(2));
        }
    };

    counts::print("positions", &counts);
    let moves = moves.expect("every position can be reached");
    println!("twisting two neighbouring corners in place takes {moves} moves");
    Ok(ExitCode::SUCCESS)
}
