use crate::position::{Piece, Position, index};
use crate::probe::Ending;
use crate::tablebase::Tablebase;
use owlchess::{Board, Cell, Color, Coord, RawBoard, movegen};
use permrank::Rank;

fn answer(table: &Tablebase, fen: &str) -> String {
    Ending::from_fen(fen).unwrap().answer(table)
}

#[test]
fn a_rook_mates_within_sixteen_moves_and_its_table_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(Tablebase::load_or_build(Piece::Rook, folder.path()).unwrap().longest_mate(), 16);
    let saved =
        || std::fs::metadata(folder.path().join("KRvK.safetensors")).unwrap().modified().unwrap();
    let (before, table) = (saved(), Tablebase::load_or_build(Piece::Rook, folder.path()).unwrap());
    assert_eq!(saved(), before);

    assert_eq!(
        answer(&table, "4k3/8/4K3/8/8/8/8/7R w - - 0 1"),
        "White mates in 1; best move Rh8#"
    );
    assert_eq!(answer(&table, " 7r/8/8/8/8/4k3/8/4K3\tb "), "Black mates in 1; best move Rh1#");
    assert_eq!(answer(&table, "k7/8/1K6/8/8/8/8/7R b - -"), "White mates in 1; best move Kb8");
    assert_eq!(answer(&table, "4k2R/8/4K3/8/8/8/8/8 b - - 1 1"), "Black is checkmated");
    assert_eq!(answer(&table, "4k3/4R3/8/8/8/8/8/4K3 b - - 0 1"), "draw; best move Kxe7");
    assert_eq!(answer(&table, "k7/1R6/2K5/8/8/8/8/8 b - - 0 1"), "draw by stalemate");
}

#[test]
fn a_queen_mates_within_ten_moves() {
    assert_eq!(Tablebase::build(Piece::Queen, index(Piece::Queen).unwrap()).longest_mate(), 10);
}

#[test]
fn the_rules_agree_with_a_chess_library() {
    for (piece, kind) in
        [(Piece::Queen, owlchess::Piece::Queen), (Piece::Rook, owlchess::Piece::Rook)]
    {
        let index = index(piece).unwrap();
        for position in Position::iter().step_by(37) {
            let mut raw = RawBoard {
                side: if position.lone_king_moves { Color::Black } else { Color::White },
                ..RawBoard::empty()
            };
            let king = owlchess::Piece::King;
            let men = [
                (position.king, Color::White, king),
                (position.lone_king, Color::Black, king),
                (position.piece, Color::White, kind),
            ];
            for (square, colour, kind) in men {
                raw.put(Coord::from_index(square.into()), Cell::from_parts(colour, kind));
            }
            let board = Board::try_from(raw).ok();
            assert_eq!(index.try_rank(&position).is_ok(), board.is_some(), "{raw}");
            if let Some(board) = board {
                let moves =
                    position.moves(piece).len() + usize::from(position.can_take_the_piece());
                assert_eq!(moves, movegen::legal::gen_all(&board).len(), "{raw}");
            }
        }
    }
}

#[test]
fn a_bad_fen_gets_its_cause() {
    for (fen, cause) in [
        ("", "malformed FEN"),
        ("4k3/8/8/8/8/8/R3K3 w", "not enough ranks"),
        ("4k3/8/8/8/8/8/8/R3K4 w", "too many items in rank 1"),
        ("4k3/8/8/8/8/8/8/X3K3 w", "unexpected char 'X'"),
        ("4k3/8/8/8/8/8/8/R3K3", "no move side"),
        ("4k3/8/8/8/8/8/8/R3K3 w - - 0 1 2", "extra data"),
        ("8/8/8/8/8/8/8/R3K3 w", "illegal position: no king of color Black"),
        ("k7/8/8/8/8/8/8/R3K3 w", "Black is in check, but it is White's move"),
        ("8/8/8/8/8/8/4k3/R3K3 b", "White is in check, but it is Black's move"),
        ("4k3/8/8/8/8/8/8/R3K3 w - e6", "en passant"),
        ("4k3/8/8/8/8/8/8/R3K3 w Q -", "no castling"),
        ("4k3/8/8/8/8/8/8/4K3 w", "no table for KvK"),
        ("4k3/8/8/8/8/8/8/B3K3 w", "no table for KBvK"),
        ("n3k3/8/8/8/8/8/8/R3K3 w", "no table for KRvKN"),
    ] {
        let error = Ending::from_fen(fen).err().unwrap();
        assert!(error.contains(cause), "{fen}: {error}");
    }
}
