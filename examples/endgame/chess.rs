//! The rules of chess without pawns or castling. A square is 8 times its row plus its column.

use permrank::Rank;
use std::ops::ControlFlow;
use std::sync::LazyLock;

/// Where a man stands once it is taken. No index has such a position.
pub const TAKEN: u8 = 64;

/// The strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    King,
    Queen,
    Rook,
    Bishop,
    Knight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Man {
    pub is_black: bool,
    pub kind: Kind,
}

/// The squares of the white king, the black king, and the other men.
#[derive(Rank, Clone, Copy, Debug, PartialEq)]
pub struct Position<const N: usize> {
    #[rank(range = 0..64)]
    pub squares: [u8; N],
    pub black_moves: bool,
}

/// Sets of squares, a bit for each.
struct Geometry {
    /// What each kind attacks on an empty board.
    reach: [[u64; 64]; 5],
    /// What a man on the second square hides from the first. One that is taken hides nothing.
    shadow: [[u64; 128]; 64],
}

static GEOMETRY: LazyLock<Geometry> = LazyLock::new(|| {
    let offset =
        |from: usize, to: usize| (to as i32 / 8 - from as i32 / 8, to as i32 % 8 - from as i32 % 8);
    let those =
        |holds: &dyn Fn(usize) -> bool| (0..64).filter(|&to| holds(to)).map(|to| 1 << to).sum();
    let attacks = |kind: Kind, (down, right): (i32, i32)| {
        let far = down.abs().max(right.abs());
        let near = down.abs().min(right.abs());
        far > 0
            && match kind {
                Kind::King => far == 1,
                Kind::Queen => near == 0 || near == far,
                Kind::Rook => near == 0,
                Kind::Bishop => near == far,
                Kind::Knight => (far, near) == (2, 1),
            }
    };
    let line = |from, to| {
        let (down, right) = offset(from, to);
        attacks(Kind::Queen, (down, right)).then_some((down.signum(), right.signum()))
    };
    let hides =
        |from, man, to| man < 64 && line(from, man).is_some() && line(from, man) == line(man, to);
    Geometry {
        reach: [Kind::King, Kind::Queen, Kind::Rook, Kind::Bishop, Kind::Knight]
            .map(|kind| std::array::from_fn(|from| those(&|to| attacks(kind, offset(from, to))))),
        shadow: std::array::from_fn(|from| {
            std::array::from_fn(|man| those(&|to| hides(from, man, to)))
        }),
    }
});

/// The rules for these men, of which the first two are the white and the black king.
#[derive(Clone, Copy)]
pub struct Chess<const N: usize> {
    men: [Man; N],
    geometry: &'static Geometry,
}

impl<const N: usize> Chess<N> {
    pub fn new(men: [Man; N]) -> Self {
        Self { men, geometry: &GEOMETRY }
    }

    /// The squares that a man would attack on an empty board.
    #[inline(always)]
    fn reach(&self, man: usize, squares: &[u8; N]) -> u64 {
        self.geometry.reach[self.men[man].kind as usize][usize::from(squares[man] % 64)]
    }

    /// The squares that a man attacks, as far as the first man in each direction.
    #[inline(always)]
    fn attacks(&self, man: usize, squares: &[u8; N]) -> u64 {
        let from = usize::from(squares[man] % 64);
        let mut attacks = self.reach(man, squares);
        // The first two men are kings, from which nothing is hidden.
        for &other in squares.iter().filter(|_| man >= 2) {
            attacks &= !self.geometry.shadow[from][usize::from(other % 128)];
        }
        if squares[man] == TAKEN { 0 } else { attacks }
    }

    #[inline(always)]
    fn is_of(&self, man: usize, is_black: bool) -> bool {
        is_black == if man < 2 { man == 1 } else { self.men[man].is_black }
    }

    #[inline(always)]
    fn attacked_by(&self, is_black: bool, squares: &[u8; N]) -> u64 {
        let mut attacked = 0;
        for man in 0..N {
            attacked |= if self.is_of(man, is_black) { self.attacks(man, squares) } else { 0 };
        }
        attacked
    }

    #[inline(always)]
    fn is_attacked(&self, is_black: bool, squares: &[u8; N]) -> bool {
        self.attacked_by(!is_black, squares) >> if is_black { squares[1] } else { squares[0] } & 1
            == 1
    }

    #[inline(always)]
    pub fn is_legal(&self, Position { squares, black_moves }: &Position<N>) -> bool {
        let mut occupied = 0;
        for &square in squares {
            if occupied >> square & 1 == 1 {
                return false;
            }
            occupied |= 1u64 << square;
        }
        !self.is_attacked(!black_moves, squares)
    }

    #[inline(always)]
    pub fn is_check(&self, position: &Position<N>) -> bool {
        self.is_attacked(position.black_moves, &position.squares)
    }

    /// A step of the king to a free square that no enemy could even reach. Mostly there is one, and it is quick to find.
    #[inline(always)]
    pub fn safe_step(&self, position: &Position<N>) -> Option<Position<N>> {
        let Position { squares, black_moves } = *position;
        let mut barred = 0;
        for man in 0..N {
            barred |= 1 << squares[man];
            barred |= if self.is_of(man, black_moves) { 0 } else { self.reach(man, &squares) };
        }

        let king = if black_moves { squares[1] } else { squares[0] };
        let to = ones(self.geometry.reach[Kind::King as usize][usize::from(king % 64)] & !barred)
            .next()?;
        Some(Position {
            squares: placed(&squares, black_moves.into(), to),
            black_moves: !black_moves,
        })
    }

    #[inline(always)]
    pub fn is_stalemate(&self, position: &Position<N>) -> bool {
        self.safe_step(position).is_none()
            && self.try_moves(position, |_| ControlFlow::Break(())).is_continue()
            && !self.is_check(position)
    }

    /// Gives `f` the position after each legal move, until it breaks.
    #[inline(always)]
    pub fn try_moves(
        &self,
        &Position { squares, black_moves }: &Position<N>,
        mut f: impl FnMut(Position<N>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut own = 0;
        let mut occupied = 0;
        for (man, square) in squares.into_iter().enumerate() {
            own |= u64::from(self.is_of(man, black_moves)) << square;
            occupied |= 1u64 << square;
        }

        let king = if black_moves { squares[1] } else { squares[0] };
        for man in (0..N).filter(|&man| self.is_of(man, black_moves)) {
            // The king hides nothing from an attack, and another man's moves need a test only if it hides the king.
            let danger = self.attacked_by(!black_moves, &placed(&squares, man, TAKEN));
            let targets = self.attacks(man, &squares) & !if man < 2 { own | danger } else { own };
            let doubtful =
                if man >= 2 && danger >> king & 1 == 1 { targets } else { targets & occupied };
            for to in ones(targets & !doubtful) {
                f(Position { squares: placed(&squares, man, to), black_moves: !black_moves })?;
            }
            for to in ones(doubtful) {
                let taken = squares.iter().position(|&square| square == to).unwrap_or(man);
                let squares = placed(&placed(&squares, taken, TAKEN), man, to);
                if !self.is_attacked(black_moves, &squares) {
                    f(Position { squares, black_moves: !black_moves })?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Gives `f` the position after each legal capture.
    #[inline(always)]
    pub fn for_each_capture(&self, position: &Position<N>, mut f: impl FnMut(Position<N>)) {
        let Position { squares, black_moves } = *position;
        for taken in (2..N).filter(|&taken| !self.is_of(taken, black_moves)) {
            for man in (0..N).filter(|&man| self.is_of(man, black_moves)) {
                let target = 1 << squares[taken];
                if self.reach(man, &squares) & target != 0
                    && self.attacks(man, &squares) & target != 0
                {
                    let squares = placed(&placed(&squares, taken, TAKEN), man, squares[taken]);
                    if !self.is_attacked(black_moves, &squares) {
                        f(Position { squares, black_moves: !black_moves });
                    }
                }
            }
        }
    }

    /// Gives `f` each position that a move without a capture leads from, and some illegal ones.
    #[inline(always)]
    pub fn for_each_unmove(&self, position: &Position<N>, mut f: impl FnMut(Position<N>)) {
        let squares = &position.squares;
        let black_moves = !position.black_moves;
        let occupied = squares.iter().fold(0, |all, square| all | 1u64 << square);
        for man in (0..N).filter(|&man| self.is_of(man, black_moves)) {
            for from in ones(self.attacks(man, squares) & !occupied) {
                f(Position { squares: placed(squares, man, from), black_moves });
            }
        }
    }
}

#[inline(always)]
fn placed<const N: usize>(squares: &[u8; N], man: usize, square: u8) -> [u8; N] {
    // In a register, since a wider load would wait for the store of one byte.
    let mut bytes = [0; 8];
    bytes[..N].copy_from_slice(squares);
    let word = u64::from_le_bytes(bytes) & !(0xFF << (8 * man)) | u64::from(square) << (8 * man);
    *word.to_le_bytes().first_chunk().expect("at most eight men")
}

#[inline(always)]
fn ones(mut squares: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (squares != 0).then(|| squares.trailing_zeros() as u8);
        squares &= squares.wrapping_sub(1);
        lowest
    })
}
