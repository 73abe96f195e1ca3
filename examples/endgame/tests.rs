use crate::chess::{Chess, Position};
use crate::material::Material;
use crate::probe::Ending;
use crate::query::Query;
use crate::summary;
use crate::tablebase::Tablebase;
use owlchess::{Board, Cell, Color, Coord, Piece, RawBoard, movegen};
use permrank::Rank;
use std::ops::ControlFlow;

fn answer(table: &Tablebase, fen: &str) -> String {
    Ending::from_fen(fen).unwrap().answer(table)
}

#[test]
fn a_rook_mates_within_sixteen_moves_and_its_table_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let rook = Material::named("kvkr").unwrap();
    let built = summary(&mut Tablebase::kept_in(folder.path()), &rook).unwrap();
    assert!(built.starts_with("KRvK: ") && built.ends_with("takes 16 moves"), "{built}");
    let saved =
        || std::fs::metadata(folder.path().join("KRvK.safetensors")).unwrap().modified().unwrap();
    let before = saved();
    let mut table = Tablebase::kept_in(folder.path());
    assert_eq!(summary(&mut table, &rook).unwrap(), built);
    assert_eq!(saved(), before);

    assert_eq!(answer(&table, "4k3/8/8/8/8/8/8/4K3 w"), "draw; best move Kd2");
    assert_eq!(
        answer(&table, "4k3/8/4K3/8/8/8/8/7R w - - 0 1"),
        "White mates in 1; best move Rh8#"
    );
    assert_eq!(answer(&table, " 7r/8/8/8/8/4k3/8/4K3\tb "), "Black mates in 1; best move Rh1#");
    assert_eq!(answer(&table, "k7/8/1K6/8/8/8/8/7R b - -"), "White mates in 1; best move Kb8");
    let late = "k7/8/1K6/8/8/8/8/7R b - - 65535 65535";
    assert_eq!(answer(&table, late), "White mates in 1; best move Kb8");
    assert_eq!(answer(&table, "4k2R/8/4K3/8/8/8/8/8 b - - 1 1"), "Black is checkmated");
    assert_eq!(answer(&table, "4k3/4R3/8/8/8/8/8/4K3 b - - 0 1"), "draw; best move Kxe7");
    assert_eq!(answer(&table, "k7/1R6/2K5/8/8/8/8/8 b - - 0 1"), "draw by stalemate");
}

/// The releases af9eefb and 497a053 wrote the files.
#[test]
fn tables_of_both_formats_still_answer() {
    let files: [&[u8]; 2] =
        [include_bytes!("format1/KQvK.safetensors"), include_bytes!("format2/KQvK.safetensors")];
    for old in files {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("KQvK.safetensors");
        std::fs::write(&path, old).unwrap();
        let saved = || std::fs::metadata(&path).unwrap().modified().unwrap();
        let before = saved();

        let mut table = Tablebase::kept_in(folder.path());
        let summary = summary(&mut table, &Material::named("KQvK").unwrap()).unwrap();
        assert!(summary.ends_with("takes 10 moves"), "{summary}");
        assert!(
            answer(&table, "7q/8/8/8/8/4k3/8/4K3 b").starts_with("Black mates in 1; best move Q")
        );
        assert_eq!(answer(&table, "k7/2Q5/1K6/8/8/8/8/8 b"), "draw by stalemate");
        assert_eq!(saved(), before, "it was built again");
        assert_eq!(std::fs::read(&path).unwrap(), old);
    }
}

#[test]
fn the_rules_agree_with_a_chess_library() {
    for name in ["KQvKR", "KBNvK", "KRvKB", "KNvKN"] {
        let men: [_; 4] = Material::named(name).unwrap().0.try_into().unwrap();
        let rules = Chess::new(men);
        for position in Position::<4>::iter().step_by(4999) {
            let colour = |is_black| if is_black { Color::Black } else { Color::White };
            let mut raw = RawBoard { side: colour(position.black_moves), ..RawBoard::empty() };
            for (man, square) in men.into_iter().zip(position.squares) {
                let kinds = [Piece::King, Piece::Queen, Piece::Rook, Piece::Bishop, Piece::Knight];
                let cell = Cell::from_parts(colour(man.is_black), kinds[man.kind as usize]);
                raw.put(Coord::from_index(square.into()), cell);
            }
            let are_apart = raw.cells.iter().filter(|cell| cell.is_occupied()).count() == 4;
            let board = Board::try_from(raw).ok().filter(|_| are_apart);
            assert_eq!(rules.is_legal(&position), board.is_some(), "{raw}");
            if let Some(board) = board {
                let mut next = Vec::new();
                _ = rules.try_moves(&position, |after| {
                    next.push(after);
                    ControlFlow::Continue(())
                });
                assert_eq!(next.len(), movegen::legal::gen_all(&board).len(), "{raw}");

                let mut captures = 0;
                rules.for_each_capture(&position, |after| {
                    assert!(next.contains(&after), "{raw}");
                    captures += 1;
                });
                assert_eq!(captures, movegen::legal::gen_capture(&board).len(), "{raw}");
            }
        }
    }
}

#[test]
fn other_material_gets_its_cause() {
    for (name, cause) in [
        ("KPvK", "without pawns"),
        ("KQRvKR", "up to 4 men"),
        ("QvK", "names no"),
        ("KQK", "names no"),
    ] {
        assert!(Material::named(name).unwrap_err().contains(cause), "{name}");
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
        ("4k3/8/8/8/8/8/P7/4K3 w", "no table for KPvK"),
        ("n3k3/8/8/8/8/8/8/RB2K3 w", "no table for KRBvKN"),
    ] {
        let error = Ending::from_fen(fen).err().unwrap();
        assert!(error.contains(cause), "{fen}: {error}");
    }
}

#[test]
fn a_file_has_endings_fens_and_epd() {
    let text = "\u{feff}# mates\r\n\r\nk7/8/1K6/8/8/8/8/7R w - - bm #1;\r\n\
        k7/8/1K6/8/8/8/8/7R w - - bm Rh8#; id \"a/b 1\";\n\
        k7/8/1K6/8/8/8/8/7R w - - 0 1 dm 1;\r\
        k7/8/1K6/8/8/8/8/7R w - -;D1 20\n\
        \"k7/8/1K6/8/8/8/8/7R w - - 0 1\",Rh8,\n\
        KvKR # last";
    let read = |text: &str| Query::read_all(&crate::lines::read(text.as_bytes()).unwrap());

    let folder = tempfile::tempdir().unwrap();
    let mut tables = Tablebase::kept_in(folder.path());
    tables.prepare(&Material::named("KRvK").unwrap()).unwrap();
    let answer = |query: Query| match query {
        Query::LongestMate(material) => material.to_string(),
        Query::BestMove(ending) => ending.answer(&tables),
    };
    let answers: Vec<String> = read(text).unwrap().into_iter().map(answer).collect();
    assert_eq!(answers[..5], ["White mates in 1; best move Rh8#"; 5]);
    assert_eq!(answers[5..], ["KRvK"]);

    let error = read("KQvK\n\nk7/8 w - - bm #1;").err().unwrap();
    assert!(error.starts_with("line 3: malformed FEN"), "{error}");
}
