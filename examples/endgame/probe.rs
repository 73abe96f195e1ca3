//! From a FEN to its answer.

use crate::chess::{Kind, Man};
use crate::material::Material;
use crate::tablebase::Tablebase;
use owlchess::board::ValidateError;
use owlchess::{Board, CastlingRights, Color, Piece, RawBoard, movegen};
use permrank::Verdict;

/// A legal board with up to four men, and no pawns.
pub struct Ending {
    board: Board,
    pub material: Material,
}

impl Ending {
    /// The fields after the side to move may be left out. The operations of EPD may follow, or further columns of a table.
    pub fn from_fen(fen: &str) -> Result<Self, String> {
        let first_column = fen.split([';', ',', '"']).next().unwrap_or(fen);
        let mut fields: Vec<&str> = first_column.split_whitespace().collect();

        // An operation starts with a letter, where a FEN has only its counters.
        let is_operation = |&index: &usize| fields[index].starts_with(char::is_alphabetic);
        fields.truncate((4..fields.len()).find(is_operation).unwrap_or(fields.len()));
        if fields.len() > 1 {
            fields.resize(fields.len().max(4), "-");
        }

        let raw = RawBoard::from_fen(&fields.join(" "))
            .map_err(|error| format!("malformed FEN: {error}"))?;
        // The tables take no account of the counters, which could overflow at the next move.
        let raw = RawBoard { move_counter: 0, move_number: 1, ..raw };

        let board = Board::try_from(raw).map_err(|error| match error {
            ValidateError::OpponentKingAttacked => format!(
                "illegal position: {:?} is in check, but it is {:?}'s move",
                raw.side.inv(),
                raw.side
            ),
            _ => format!("illegal position: {error}"),
        })?;

        let material = Material::named(&name_of(&raw))?;
        if raw.castling != CastlingRights::EMPTY {
            return Err("the tables know no castling: give `-` for the castling rights".to_owned());
        } else if raw.ep_source.is_some() {
            return Err("illegal position: there is an en passant square, but no pawn".to_owned());
        }
        Ok(Self { board, material })
    }

    /// For a tablebase that has its material.
    pub fn answer(&self, tables: &Tablebase) -> String {
        let board = &self.board;
        let side = self.board.side();
        // The winner wants few moves, and the loser many or a draw.
        let cost = |choice: &owlchess::Move| match verdict(
            tables,
            &board.make_move(*choice).expect("a legal move"),
        ) {
            Verdict::Loss(plies) => (0, i64::from(plies)),
            Verdict::Draw => (1, 0),
            Verdict::Win(plies) => (2, -i64::from(plies)),
        };

        let best = movegen::legal::gen_all(board).iter().copied().min_by_key(cost);
        let mates = |winner: Color, plies: u32, best| {
            format!("{winner:?} mates in {}; best move {best}", plies.div_ceil(2))
        };

        match (verdict(tables, board), best.map(|best| best.san(board).expect("a legal move"))) {
            (Verdict::Draw, None) => "draw by stalemate".to_owned(),
            (_, None) => format!("{side:?} is checkmated"),
            (Verdict::Draw, Some(best)) => format!("draw; best move {best}"),
            (Verdict::Win(plies), Some(best)) => mates(side, plies, best),
            (Verdict::Loss(plies), Some(best)) => mates(side.inv(), plies, best),
        }
    }
}

/// Without pawns, the direction of the rows does not matter.
fn verdict(tables: &Tablebase, board: &Board) -> Verdict {
    let man_on = |(cell, square): (&owlchess::Cell, u8)| {
        let kind = match cell.piece()? {
            Piece::King => Kind::King,
            Piece::Queen => Kind::Queen,
            Piece::Rook => Kind::Rook,
            Piece::Bishop => Kind::Bishop,
            Piece::Knight => Kind::Knight,
            Piece::Pawn => return None,
        };
        Some((Man { is_black: cell.color()? == Color::Black, kind }, square))
    };
    let mut men: Vec<(Man, u8)> = board.raw().cells.iter().zip(0..).filter_map(man_on).collect();
    tables.verdict(&mut men, board.side() == Color::Black)
}

/// As in KRvKN.
fn name_of(board: &RawBoard) -> String {
    let count = |letter: char| board.cells.iter().filter(|cell| cell.as_char() == letter).count();
    let side = |letters: &str| {
        letters
            .chars()
            .map(|letter| letter.to_uppercase().to_string().repeat(count(letter)))
            .collect::<String>()
    };
    format!("{}v{}", side("KQRBNP"), side("kqrbnp"))
}
