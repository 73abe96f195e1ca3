//! Builds the pattern database of the corners of Rubik's cube, and counts the positions at each
//! distance in the half-turn metric.
//!
//!     cargo run --release --example rubik_corners

#[path = "common/progress.rs"]
mod progress;

use permrank::{Error, Rank, Search, lookup};

/// Which corner is in each place: URF, UFL, ULB, UBR, DFR, DLF, DBL, DRB.
#[derive(Rank, Clone, Copy)]
struct Places(#[rank(perm)] [u8; 8]);

/// How far the corner in each place is turned. The last follows from the others.
#[derive(Rank, Clone, Copy)]
struct Twists(#[rank(radix = 3, sum = 0)] [u8; 8]);

/// Its rank is `places.rank() * Twists::COUNT + twists.rank()`.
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
    let (mut ranks, mut face) = ([0; 6], 0);
    while face < 6 {
        ranks[face] = Places(carry(&places.0, face)).const_rank() as u16;
        face += 1;
    }
    ranks
}

/// The move table `TWIST_TURNS[rank][face]`.
#[lookup(Twists)]
const fn twist_turns(twists: &Twists) -> [u16; 6] {
    let (mut ranks, mut face) = ([0; 6], 0);
    while face < 6 {
        let (mut turned, mut place) = (carry(&twists.0, face), 0);
        while place < 8 {
            turned[place] = (turned[place] + TURNS[face].twists.0[place]) % 3;
            place += 1;
        }
        ranks[face] = Twists(turned).const_rank() as u16;
        face += 1;
    }
    ranks
}

/// The rank after one of the 18 moves: one to three quarter turns of a face.
fn turned(rank: u64, turn: usize) -> Option<u64> {
    let (mut places, mut twists) = (rank / Twists::COUNT, rank % Twists::COUNT);
    for _ in 0..=turn / 6 {
        places = PLACE_TURNS[places as usize][turn % 6].into();
        twists = TWIST_TURNS[twists as usize][turn % 6].into();
    }
    Some(places * Twists::COUNT + twists)
}

fn main() -> Result<(), Error> {
    let search = Search::on_ranks(Corners::ranker(), 18, turned).reversible();
    let database = search.on_progress(progress::bar()).distances(&[SOLVED])?;
    progress::print_counts("positions", database.counts());

    let twisted = corners(SOLVED.places.0, [1, 2, 0, 0, 0, 0, 0, 0]);
    let moves = database.get(&twisted).expect("every position can be reached");
    println!("twisting two neighbouring corners in place takes {moves} moves");
    Ok(())
}
