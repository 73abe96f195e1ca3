//! Positions of a king and one piece against a king, their moves, and their index.

use permrank::{Classes, Error, Filtered, Rank, TypeRanker};

/// A square is 8 times its row plus its column.
#[derive(Rank, Clone, Copy, Debug, PartialEq)]
pub struct Position {
    #[rank(range = 0..64)]
    pub king: u8,
    #[rank(range = 0..64)]
    pub lone_king: u8,
    #[rank(range = 0..64)]
    pub piece: u8,
    pub lone_king_moves: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Queen,
    Rook,
}

/// The legal positions, up to the board's eight symmetries.
pub type Index = Classes<Filtered<TypeRanker<Position>>>;

pub fn index(piece: Piece) -> Result<Index, Error> {
    let legal = Filtered::new(Position::ranker(), |position| position.is_legal(piece))?;
    Classes::new(legal, 8, Position::turned)
}

/// Along the rows and columns first.
const DIRECTIONS: [(i8, i8); 8] =
    [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];

fn step(square: u8, (down, right): (i8, i8)) -> Option<u8> {
    let (row, column) =
        ((square / 8).checked_add_signed(down)?, (square % 8).checked_add_signed(right)?);
    (row < 8 && column < 8).then(|| 8 * row + column)
}

fn neighbours(square: u8) -> impl Iterator<Item = u8> {
    DIRECTIONS.into_iter().filter_map(move |direction| step(square, direction))
}

/// Also if they are one square.
fn touch(a: u8, b: u8) -> bool {
    (a / 8).abs_diff(b / 8) <= 1 && (a % 8).abs_diff(b % 8) <= 1
}

impl Position {
    /// The bits of `symmetry` mirror the columns, the rows and the diagonal.
    fn turned(&self, symmetry: usize) -> Self {
        let turned = |square: u8| {
            let square = square ^ [0, 7, 56, 63][symmetry % 4];
            if symmetry < 4 { square } else { square % 8 * 8 + square / 8 }
        };
        Self {
            king: turned(self.king),
            lone_king: turned(self.lone_king),
            piece: turned(self.piece),
            ..*self
        }
    }

    /// The squares that the piece attacks. The lone king hides none, since it cannot flee along the line.
    fn reach(self, piece: Piece) -> impl Iterator<Item = u8> {
        DIRECTIONS.into_iter().take(if piece == Piece::Queen { 8 } else { 4 }).flat_map(
            move |direction| {
                std::iter::successors(step(self.piece, direction), move |&square| {
                    step(square, direction)
                })
                .take_while(move |&square| square != self.king)
            },
        )
    }

    pub fn is_check(self, piece: Piece) -> bool {
        self.reach(piece).any(|square| square == self.lone_king)
    }

    fn is_legal(self, piece: Piece) -> bool {
        !touch(self.king, self.lone_king)
            && ![self.king, self.lone_king].contains(&self.piece)
            && (self.lone_king_moves || !self.is_check(piece))
    }

    pub fn can_take_the_piece(self) -> bool {
        self.lone_king_moves && touch(self.lone_king, self.piece) && !touch(self.king, self.piece)
    }

    /// The position after each move but that capture.
    pub fn moves(self, piece: Piece) -> Vec<Self> {
        let passed = Self { lone_king_moves: !self.lone_king_moves, ..self };
        let mut moves: Vec<Self> = if self.lone_king_moves {
            neighbours(self.lone_king).map(|lone_king| Self { lone_king, ..passed }).collect()
        } else {
            let kings = neighbours(self.king).map(|king| Self { king, ..passed });
            kings.chain(self.reach(piece).map(|piece| Self { piece, ..passed })).collect()
        };
        moves.retain(|after| after.is_legal(piece));
        moves
    }
}
