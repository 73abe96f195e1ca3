//! From a FEN to its answer.

use crate::position::{Piece, Position};
use crate::tablebase::Tablebase;
use owlchess::board::ValidateError;
use owlchess::{Board, CastlingRights, Color, Coord, RawBoard, movegen};

/// A legal board with a king and a queen or a rook against a king.
pub struct Ending {
    board: Board,
    stronger: Color,
    pub piece: Piece,
}

impl Ending {
    /// The fields after the side to move may be left out.
    pub fn from_fen(fen: &str) -> Result<Self, String> {
        let mut fields: Vec<&str> = fen.split_whitespace().collect();
        if fields.len() > 1 {
            fields.resize(fields.len().max(4), "-");
        }
        let raw = RawBoard::from_fen(&fields.join(" "))
            .map_err(|error| format!("malformed FEN: {error}"))?;
        let board = Board::try_from(raw).map_err(|error| match error {
            ValidateError::OpponentKingAttacked => format!(
                "illegal position: {:?} is in check, but it is {:?}'s move",
                raw.side.inv(),
                raw.side
            ),
            _ => format!("illegal position: {error}"),
        })?;
        let others: Vec<_> = raw
            .cells
            .iter()
            .filter(|cell| cell.piece().is_some_and(|piece| piece != owlchess::Piece::King))
            .collect();
        let (piece, stronger) = match others[..] {
            [cell] => (cell.piece(), cell.color()),
            _ => (None, None),
        };
        let (piece, stronger) = match (piece, stronger) {
            (Some(owlchess::Piece::Queen), Some(stronger)) => (Piece::Queen, stronger),
            (Some(owlchess::Piece::Rook), Some(stronger)) => (Piece::Rook, stronger),
            _ => {
                return Err(format!(
                    "there is no table for {}, only for KQvK and KRvK",
                    material(&raw)
                ));
            }
        };
        if raw.castling != CastlingRights::EMPTY {
            return Err("the tables know no castling: give `-` for the castling rights".to_owned());
        } else if raw.ep_source.is_some() {
            return Err("illegal position: there is an en passant square, but no pawn".to_owned());
        }
        Ok(Self { board, stronger, piece })
    }

    /// `None` once the piece is taken. Without pawns, the colours and the direction of the rows do not matter.
    fn position(&self, board: &Board) -> Option<Position> {
        let (king, lone_king) =
            (board.king_pos(self.stronger), board.king_pos(self.stronger.inv()));
        let piece = board.color(self.stronger).into_iter().find(|&square| square != king)?;
        let [king, lone_king, piece] =
            [king, lone_king, piece].map(|square: Coord| square.index() as u8);
        Some(Position { king, lone_king, piece, lone_king_moves: board.side() != self.stronger })
    }

    pub fn answer(&self, tables: &Tablebase) -> String {
        let (board, winner) = (&self.board, self.stronger);
        let plies = |board: &Board| tables.plies(&self.position(board)?);
        // The winner wants few moves, and the loser many or a draw.
        let cost = |choice: &owlchess::Move| {
            let after =
                plies(&board.make_move(*choice).expect("a legal move")).map_or(i32::MAX, i32::from);
            if board.side() == winner { after } else { -after }
        };
        let best = movegen::legal::gen_all(board).iter().copied().min_by_key(cost);
        match (plies(board), best.map(|best| best.san(board).expect("a legal move"))) {
            (None, None) => "draw by stalemate".to_owned(),
            (Some(_), None) => format!("{:?} is checkmated", winner.inv()),
            (None, Some(best)) => format!("draw; best move {best}"),
            (Some(plies), Some(best)) => {
                format!("{winner:?} mates in {}; best move {best}", plies.div_ceil(2))
            }
        }
    }
}

/// As in KRvKN.
fn material(board: &RawBoard) -> String {
    let count = |letter: char| board.cells.iter().filter(|cell| cell.as_char() == letter).count();
    let side = |letters: &str| {
        letters
            .chars()
            .map(|letter| letter.to_uppercase().to_string().repeat(count(letter)))
            .collect::<String>()
    };
    format!("{}v{}", side("KQRBNP"), side("kqrbnp"))
}
