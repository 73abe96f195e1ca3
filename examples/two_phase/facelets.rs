//! A cube as the colours of its 54 *facelets*, or stickers, in Herbert Kociemba's order.
//!
//! The faces come in the order U, R, F, D, L, B. Each is read row by row, as it lies in this net:
//!
//! ```text
//!     U
//!   L F R B
//!     D
//! ```

use crate::cube::Cube;
use crate::edges::EDGES;
use crate::geometry::CORNERS;
use crate::notation::FACES;
use permrank::Rank;

pub const FACELETS: usize = 54;
const PER_FACE: usize = 9;
const CENTRE: usize = 4;

/// The faces above, to the left of, to the right of and below each face of the net.
const NEIGHBOURS: [[usize; 4]; 6] =
    [[5, 4, 1, 2], [0, 2, 5, 3], [0, 4, 1, 3], [2, 4, 1, 5], [0, 5, 2, 3], [0, 1, 4, 3]];

/// Gives the letter at the centre of each face, for 54 facelets.
pub fn centres(letters: &[char]) -> [char; 6] {
    std::array::from_fn(|face| letters[face * PER_FACE + CENTRE])
}

/// Any six letters serve as colours, since the centres say which face each belongs to.
pub fn read(letters: &[char]) -> Result<Cube, String> {
    if letters.len() != FACELETS {
        return Err(format!(
            "a cube has {FACELETS} facelets, but this has {}; if they are turns, write one with its amount, as in `R1`",
            letters.len()
        ));
    }

    let stickers = Stickers::new(letters)?;
    let (corners, twists) = stickers.pieces("corner", &CORNERS)?;
    let (edges, flips) = stickers.pieces("edge", &EDGES)?;
    let cube = Cube { corners, twists, edges, flips };

    let fault = if twists.iter().sum::<u8>() % 3 != 0 {
        "a corner is twisted"
    } else if flips.iter().sum::<u8>() % 2 != 0 {
        "an edge is flipped"
    } else if cube.try_rank().is_err() {
        "two corners or two edges are swapped"
    } else {
        return Ok(cube);
    };
    Err(format!("no turns solve this cube: {fault}"))
}

struct Stickers {
    centres: [char; 6],
    /// For each facelet, the face whose centre has its colour.
    homes: Vec<usize>,
}

impl Stickers {
    fn new(letters: &[char]) -> Result<Self, String> {
        let centres = centres(letters);
        let listed = || String::from_iter(centres);
        if (1..6).any(|face| centres[..face].contains(&centres[face])) {
            return Err(format!("the six centres must differ, but they are {}", listed()));
        }
        // The turns of the solution would not name the faces as the facelets do.
        if centres != FACES && centres.iter().all(|centre| FACES.contains(centre)) {
            return Err(format!("the faces must come in the order URFDLB, not {}", listed()));
        }

        let home_of = |(index, letter): (usize, &char)| {
            let home = centres.iter().position(|centre| centre == letter);
            home.ok_or_else(|| format!("facelet {} is `{letter}`, but no centre is", index + 1))
        };
        let homes = letters.iter().enumerate().map(home_of).collect::<Result<_, _>>()?;

        let count = |centre: &char| letters.iter().filter(|&letter| letter == centre).count();
        let miscounted = centres.iter().filter(|centre| count(centre) != PER_FACE);
        let counts: Vec<_> = miscounted.map(|it| format!("`{it}` has {}", count(it))).collect();
        if !counts.is_empty() {
            return Err(format!("each colour needs 9 facelets, but {}", counts.join(" and ")));
        }
        Ok(Self { centres, homes })
    }

    /// Gives the home of the facelet on one face of the place between these faces.
    fn home_at(&self, face: usize, place: &[usize]) -> usize {
        let [above, left, right, below] =
            NEIGHBOURS[face].map(|neighbour| usize::from(place.contains(&neighbour)));
        self.homes[face * PER_FACE + CENTRE + 3 * below + right - 3 * above - left]
    }

    /// Gives the piece in each of these places, and how far it is turned.
    fn pieces<const N: usize, const K: usize>(
        &self,
        kind: &str,
        places: &[[usize; K]; N],
    ) -> Result<([u8; N], [u8; N]), String> {
        let name = |place: usize| String::from_iter(places[place].map(|face| FACES[face]));
        let mut pieces = [0; N];
        let mut turns = [0; N];

        for (place, faces) in places.iter().enumerate() {
            let shown = faces.map(|face| self.home_at(face, faces));
            let colours = String::from_iter(shown.map(|home| self.centres[home]));
            let found = (0..K).find_map(|turn| {
                let upright: [usize; K] = std::array::from_fn(|side| shown[(side + turn) % K]);
                Some((places.iter().position(|&piece| piece == upright)? as u8, turn as u8))
            });
            (pieces[place], turns[place]) = found.ok_or_else(|| {
                format!(
                    "the {kind} at {} shows {colours}, which no {kind} does; the faces go in the order URFDLB",
                    name(place)
                )
            })?;

            if let Some(other) = pieces[..place].iter().position(|&it| it == pieces[place]) {
                let (first, second) = (name(other), name(place));
                return Err(format!("the {kind} {colours} is both at {first} and at {second}"));
            }
        }
        Ok((pieces, turns))
    }
}
