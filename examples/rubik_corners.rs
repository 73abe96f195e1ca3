//! Builds the pattern database of the corners of Rubik's cube, and counts the positions at each
//! distance in the half-turn metric.
//!
//!     cargo run --release --example rubik_corners

use permrank::{Rank, RankMap, lookup};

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

/// The ranks after each of the 18 moves.
fn neighbours(rank: usize) -> [usize; 18] {
    const TWISTS: usize = Twists::COUNT as usize;
    let mut neighbours = [0; 18];
    for (face, turned) in neighbours.chunks_mut(3).enumerate() {
        let (mut places, mut twists) = (rank / TWISTS, rank % TWISTS);
        for neighbour in turned {
            places = PLACE_TURNS[places][face].into();
            twists = TWIST_TURNS[twists][face].into();
            *neighbour = places * TWISTS + twists;
        }
    }
    neighbours
}

const UNSEEN: u8 = u8::MAX;

/// Marks the positions one move beyond `distance`, and returns how many there are.
fn expand(distances: &mut [u8], distance: u8, from_unseen: bool) -> usize {
    let mut found = 0;
    for rank in 0..distances.len() {
        if from_unseen {
            if distances[rank] == UNSEEN
                && neighbours(rank).iter().any(|&next| distances[next] == distance)
            {
                distances[rank] = distance + 1;
                found += 1;
            }
        } else if distances[rank] == distance {
            for next in neighbours(rank) {
                found += usize::from(distances[next] == UNSEEN);
                distances[next] = distances[next].min(distance + 1);
            }
        }
    }
    found
}

fn main() {
    let mut database = RankMap::<Corners, u8>::new(UNSEEN);
    database[SOLVED] = 0;
    let (mut distance, mut frontier, mut unseen) = (0, 1, database.len() - 1);
    println!("distance  positions");
    while frontier > 0 {
        println!("{distance:>8}  {frontier}");
        // Near the end it is cheaper to ask each unseen position for a seen neighbour.
        frontier = expand(database.as_mut_slice(), distance, unseen < 3 * frontier);
        (distance, unseen) = (distance + 1, unseen - frontier);
    }
    println!("   total  {}", database.len() - unseen);

    let twisted = corners(SOLVED.places.0, [1, 2, 0, 0, 0, 0, 0, 0]);
    println!("twisting two neighbouring corners in place takes {} moves", database[twisted]);
}
