//! Phase 1 untwists the corners, unflips the edges, and brings the four edges of the *slice* between U and D into that slice.
//! It sees only those three parts of the cube.

use super::cube::{Cube, TURNS, carried};
use super::edges::EDGES;
use super::geometry::{CORNERS, Symmetry};
use super::parts::{SYMMETRIES, acting_on, table};
use permrank::{Classes, Error, MoveTable, Rank, TypeRanker};
use std::array::from_fn;

/// The places of the four edges of the slice.
#[derive(Rank, Clone, Copy)]
pub struct Slice(#[rank(subset, n = 12, k = 4)] pub u16);

#[derive(Rank, Clone, Copy)]
pub struct Flips(#[rank(radix = 2, sum = 0)] pub [u8; 12]);

#[derive(Rank, Clone, Copy)]
pub struct Twists(#[rank(radix = 3, sum = 0)] pub [u8; 8]);

/// What a symmetry does to the flips depends on the slice, so the two share a table of symmetries.
#[derive(Rank, Clone, Copy)]
pub struct Edges(pub Slice, pub Flips);

/// All that phase 1 sees of a cube.
#[derive(Rank, Clone, Copy)]
pub struct Coset(pub Edges, pub Twists);

pub type Cosets = Classes<TypeRanker<Coset>>;

pub const GOAL: Coset = Coset(Edges(Slice(0xF00), Flips([0; 12])), Twists([0; 8]));

impl Slice {
    pub fn turned(self, turn: usize) -> Self {
        Self((0..12).map(|place| (self.0 >> TURNS[turn].edges[place] & 1) << place).sum())
    }
}

impl Flips {
    pub fn turned(self, turn: usize) -> Self {
        Self(carried(&self.0, &TURNS[turn].edges, &TURNS[turn].flips, 2))
    }
}

impl Twists {
    pub fn turned(self, turn: usize) -> Self {
        Self(carried(&self.0, &TURNS[turn].corners, &TURNS[turn].twists, 3))
    }

    pub fn image(self, symmetry: &Symmetry<8, 3>) -> Self {
        Self(symmetry.image(&[0; 8], &self.0).1)
    }
}

impl Edges {
    /// These symmetries turn all edges of the slice alike, and all others alike, so any will do for each.
    #[inline]
    pub fn image(self, symmetry: &Symmetry<12, 2>) -> Self {
        let mut slice = 0;
        let mut flips = [0; 12];
        for (place, &to) in symmetry.to.iter().enumerate() {
            let is_in_slice = self.0.0 >> place & 1;
            slice |= is_in_slice << to;
            flips[usize::from(to)] = self.1.0[place]
                ^ symmetry.turn[place]
                ^ symmetry.turn[8 * usize::from(is_in_slice)];
        }
        Self(Slice(slice), Flips(flips))
    }
}

/// For the slice, the flips and the twists.
pub fn move_tables() -> Result<[MoveTable; 3], Error> {
    let turns = TURNS.len();
    Ok([table(turns, Slice::turned)?, table(turns, Flips::turned)?, table(turns, Twists::turned)?])
}

/// What the symmetries do to the `Edges`. `table` would do, but this is the largest table, and is made at every start.
///
/// A symmetry carries each flip to a new place, and then flips some edges over, which depend only on the slice. A flip is
/// one bit of the rank, so the two effects join by exclusive or.
fn edge_images() -> Result<MoveTable, Error> {
    let symmetries = acting_on(&EDGES);
    let image = |slice, flips, index: usize| Edges(slice, flips).image(&symmetries[index]).rank();
    let Edges(home, no_flips) = GOAL.0;
    let of_slices: Vec<[u64; SYMMETRIES]> =
        Slice::iter().map(|slice| from_fn(|index| image(slice, no_flips, index))).collect();
    let of_flips: Vec<[u64; SYMMETRIES]> = Flips::iter()
        .map(|flips| from_fn(|index| image(home, flips, index) ^ image(home, no_flips, index)))
        .collect();

    MoveTable::on_ranks(Edges::ranker(), SYMMETRIES, |rank, index| {
        let slice = (rank / Flips::COUNT) as usize;
        let flips = (rank % Flips::COUNT) as usize;
        Some(of_slices[slice][index] ^ of_flips[flips][index])
    })
}

/// The 2,217,093,120 cosets fall into 138,639,780 classes.
pub fn classes() -> Result<Cosets, Error> {
    let on_corners = acting_on(&CORNERS);
    let twist_images = table(SYMMETRIES, |twists: Twists, index| twists.image(&on_corners[index]))?;
    Classes::on_tables(Coset::ranker(), &[&edge_images()?, &twist_images])
}

/// The ranks of a cube's slice, flips and twists.
pub fn ranks_of(cube: &Cube) -> [usize; 3] {
    let slice = (0..12).map(|place| u16::from(cube.edges[place] >= 8) << place).sum();
    [Slice(slice).rank_usize(), Flips(cube.flips).rank_usize(), Twists(cube.twists).rank_usize()]
}

/// The rank of the `Coset` whose parts have these ranks.
#[inline]
pub fn joined([slice, flips, twists]: [usize; 3]) -> u64 {
    ((slice * Flips::COUNT_USIZE + flips) * Twists::COUNT_USIZE + twists) as u64
}
