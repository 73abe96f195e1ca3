//! Rubik's cube and its turns. The pieces are in Herbert Kociemba's order.

use permrank::Rank;
use std::array::from_fn;

/// Which piece is in each place, and how far it is turned.
#[derive(Rank, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rank(repr = u128)]
pub struct Cube {
    #[rank(perm)]
    pub corners: [u8; 8],
    #[rank(radix = 3, sum = 0)]
    pub twists: [u8; 8],
    #[rank(perm, same_parity_as = corners)]
    pub edges: [u8; 12],
    #[rank(radix = 2, sum = 0)]
    pub flips: [u8; 12],
}

pub const SOLVED: Cube = Cube {
    corners: [0, 1, 2, 3, 4, 5, 6, 7],
    twists: [0; 8],
    edges: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
    flips: [0; 12],
};

/// A clockwise quarter turn of U, R, F, D, L and B, then the half turns, and then the other quarter turns. Each is what it
/// makes of the solved cube.
pub static TURNS: [Cube; 18] = {
    // Each face's corners and edges, clockwise, and how it twists those corners.
    const FACES: [([u8; 4], [u8; 4], [u8; 4]); 6] = [
        ([0, 1, 2, 3], [0, 1, 2, 3], [0; 4]),
        ([0, 3, 7, 4], [0, 11, 4, 8], [2, 1, 2, 1]),
        ([0, 4, 5, 1], [1, 8, 5, 9], [1, 2, 1, 2]),
        ([4, 7, 6, 5], [4, 7, 6, 5], [0; 4]),
        ([1, 5, 6, 2], [2, 9, 6, 10], [1, 2, 1, 2]),
        ([2, 6, 7, 3], [3, 10, 7, 11], [1, 2, 1, 2]),
    ];
    let mut turns = [SOLVED; 18];
    let mut index = 0;
    while index < 24 {
        let face = index / 4;
        let step = index % 4;
        let (corners, edges, twists) = FACES[face];
        turns[face].corners[corners[step] as usize] = corners[(step + 3) % 4];
        turns[face].twists[corners[step] as usize] = twists[step];
        turns[face].edges[edges[step] as usize] = edges[(step + 3) % 4];
        turns[face].flips[edges[step] as usize] = (face % 3 == 2) as u8;
        index += 1;
    }
    index = 6;
    while index < 18 {
        turns[index] = turns[index - 6].then(&turns[index % 6]);
        index += 1;
    }
    turns
};

impl Cube {
    /// This cube after a turn.
    #[inline(always)]
    pub const fn then(&self, turn: &Self) -> Self {
        let mut next = *self;
        let mut place = 0;
        while place < 12 {
            if place < 8 {
                let from = turn.corners[place] as usize % 8;
                next.corners[place] = self.corners[from];
                next.twists[place] =
                    [0, 1, 2, 0, 1, 2, 0, 1][(self.twists[from] + turn.twists[place]) as usize % 8];
            }
            let from = turn.edges[place] as usize;
            next.edges[place] = self.edges[from];
            next.flips[place] = self.flips[from] ^ turn.flips[place];
            place += 1;
        }
        next
    }

    pub fn after(&self, turns: &[usize]) -> Self {
        turns.iter().fold(*self, |cube, &turn| cube.then(&TURNS[turn]))
    }

    /// Makes the turns that lead to this cube `times` times over, by repeated squaring.
    pub fn repeated(&self, times: u32) -> Self {
        if times == 0 {
            return SOLVED;
        }
        let even = self.then(self).repeated(times / 2);
        if times % 2 == 1 { even.then(self) } else { even }
    }

    /// Makes the turns that lead to this cube in reverse.
    pub fn undone(&self) -> Self {
        // The order of every cube divides this number.
        self.repeated(55_440 - 1)
    }
}

/// The face of one of the `TURNS`. A face and its opposite differ by 3.
pub fn face_of(turn: usize) -> usize {
    turn % 6
}

/// Carries what is in each place along with a turn, and adds what the turn adds there.
pub fn carried<const N: usize>(
    items: &[u8; N],
    from: &[u8; N],
    added: &[u8; N],
    modulus: u8,
) -> [u8; N] {
    from_fn(|place| (items[usize::from(from[place])] + added[place]) % modulus)
}
