//! The 48 symmetries of a cube, as what they do to the pieces of Rubik's.

/// The faces U, R, F, D, L and B are 0 to 5, so a face's axis is its number modulo 3.
pub type Faces = [usize; 6];

/// The faces of the corners URF, UFL, ULB, UBR, DFR, DLF, DBL and DRB, clockwise.
pub const CORNERS: [[usize; 3]; 8] =
    [[0, 1, 2], [0, 2, 4], [0, 4, 5], [0, 5, 1], [3, 2, 1], [3, 4, 2], [3, 5, 4], [3, 1, 5]];

/// Where each symmetry takes each face: any order of the axes, and either direction along each. The
/// first 16 keep the axis from U to D.
pub fn symmetries() -> impl Iterator<Item = Faces> {
    permrank::Perm::<3>::iter().flat_map(|axes| {
        (0..8).map(move |flips| {
            std::array::from_fn(|face| {
                usize::from(axes[face % 3]) + 3 * ((face / 3 + (flips >> (face % 3))) % 2)
            })
        })
    })
}

/// What one symmetry does to N pieces with K faces each.
pub struct Symmetry<const N: usize, const K: usize> {
    /// Where each place goes.
    pub to: [u8; N],
    /// Which face of its new place each place's first face becomes.
    pub turn: [u8; N],
    is_mirror: bool,
}

impl<const N: usize, const K: usize> Symmetry<N, K> {
    pub fn new(pieces: &[[usize; K]; N], faces: &Faces) -> Self {
        let moved = pieces.map(|piece| piece.map(|face| faces[face]));
        let to = moved.map(|moved| {
            pieces
                .iter()
                .position(|piece| moved.iter().all(|face| piece.contains(face)))
                .expect("a piece")
        });

        let side = |place: usize, face: usize| {
            pieces[to[place]].iter().position(|&own| own == moved[place][face]).expect("a face")
        };
        let turn = std::array::from_fn(|place| side(place, 0) as u8);
        let is_mirror = side(0, 1) != (side(0, 0) + 1) % K;
        Self { to: to.map(|place| place as u8), turn, is_mirror }
    }

    /// The same position seen through the symmetry: which piece is in each place, and how far it is turned.
    #[inline]
    pub fn image(&self, pieces: &[u8; N], turns: &[u8; N]) -> ([u8; N], [u8; N]) {
        let mut image = ([0; N], [0; N]);
        let k = K as u8;
        for place in 0..N {
            let piece = usize::from(pieces[place]);
            let to = usize::from(self.to[place]);
            let own = if self.is_mirror { k - turns[place] } else { turns[place] };
            image.0[to] = self.to[piece];
            image.1[to] = (own + self.turn[place] + k - self.turn[piece]) % k;
        }
        image
    }
}
