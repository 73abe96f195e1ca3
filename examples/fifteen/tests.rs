use crate::board::Goal::{BlankFirst, BlankLast};
use crate::board::{Board, Tiles, around};
use crate::database::{Database, build};
use crate::input::{self, Puzzle};
use crate::rankers::{HandWritten, Permrank, Places, Rankers};
use crate::{cache, search};
use permrank::Permutations;
use std::collections::{HashMap, VecDeque, hash_map::Entry};
use std::ops::ControlFlow;

const ONE_MOVE: &str = "1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15";

fn read_board(line: &str) -> Result<Puzzle, String> {
    input::read_board(line, BlankFirst)
}

fn read_list(bytes: &[u8]) -> Result<Vec<Puzzle>, String> {
    input::read_list(bytes, None)
}

fn neighbours(cell: usize) -> impl Iterator<Item = usize> {
    (0..16usize)
        .filter(move |other| (other / 4).abs_diff(cell / 4) + (other % 4).abs_diff(cell % 4) == 1)
}

/// Gives the cells of the placement of `tiles` tiles that has this rank.
fn placement(tiles: usize, rank: usize) -> Vec<u8> {
    let mut cells = vec![0; tiles];
    Permutations::<usize>::partial(16, tiles).unwrap().unrank_into(rank, &mut cells);
    cells
}

#[test]
fn masks_of_neighbours() {
    assert!(
        (0..16)
            .all(|cell| around(1 << cell) == neighbours(cell).map(|other| 1 << other).sum::<u16>())
    );
}

#[test]
fn both_rankers_agree() {
    for tiles in [3, 6, 7, 8] {
        for rank in (0..crate::database::entries(&vec![0; tiles])).step_by(3001) {
            let places = Places::of(&placement(tiles, rank));
            assert_eq!(HandWritten::rank(tiles, places), rank);
            assert_eq!(Permrank::rank(tiles, places), rank);
        }
    }
}

/// Against a plain search of the tiles and the blank, in which other tiles move for free.
#[test]
fn a_database_holds_the_fewest_moves_of_its_tiles() {
    let mut best = HashMap::new();
    let mut queue = VecDeque::from([([1u8, 2, 3], 0, 0u8)]);
    while let Some((cells, blank, distance)) = queue.pop_front() {
        let Entry::Vacant(entry) = best.entry((cells, blank)) else { continue };
        entry.insert(distance);
        for next in neighbours(blank) {
            match cells.map(|cell| if usize::from(cell) == next { blank as u8 } else { cell }) {
                moved if moved == cells => queue.push_front((cells, next, distance)),
                moved => queue.push_back((moved, next, distance + 1)),
            }
        }
    }

    let mut expected = vec![u8::MAX; 3360];
    for ((cells, _), distance) in best {
        let entry = &mut expected[HandWritten::rank(3, Places::of(&cells))];
        *entry = distance.min(*entry);
    }
    assert_eq!(build(&[1, 2, 3], |_| ControlFlow::Continue(())).unwrap().distances, expected);
}

#[test]
fn a_damaged_or_foreign_file_is_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let get = |tiles| cache::load_or_build(folder.path(), tiles).unwrap().distances;
    let distances = get(&[1, 2, 3]);
    let path = cache::path_of(folder.path(), &[1, 2, 3]);
    let good = std::fs::read(&path).unwrap();
    assert_eq!(cache::load(&path, &[1, 2, 3]).unwrap().as_ref(), Some(&distances));
    get(&[1, 2, 4]);
    let other = std::fs::read(cache::path_of(folder.path(), &[1, 2, 4])).unwrap();
    let flipped = [&good[..2000], &[good[2000] ^ 1], &good[2001..]].concat();

    for (bytes, cause) in [(&good[..999], "cut"), (&other, "other tiles"), (&flipped, "checksum")] {
        std::fs::write(&path, bytes).unwrap();
        let error = cache::load(&path, &[1, 2, 3]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert_eq!(get(&[1, 2, 3]), distances);
        assert_eq!(std::fs::read(&path).unwrap(), good);
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

/// The release d728565 wrote the file.
#[test]
fn a_file_of_format_1_is_used_unless_it_is_damaged() {
    let good = include_bytes!("format1/tiles-1-2-3.pdb");
    let distances = build(&[1, 2, 3], |_| ControlFlow::Continue(())).unwrap().distances;
    let flipped = [&good[..100], &[good[100] ^ 1], &good[101..]].concat();

    for (bytes, cause) in [
        (&good[..], None),
        (&good[..999], Some("999 bytes")),
        (&good[1..], Some("not this database")),
        (&flipped, Some("checksum")),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("tiles-1-2-3.pdb");
        std::fs::write(&path, bytes).unwrap();
        match (cache::load_format_1(&path, &[1, 2, 3]), cause) {
            (Err(error), Some(cause)) => assert!(error.to_string().contains(cause), "{error}"),
            (loaded, _) => assert!(loaded.unwrap().is_some() && cause.is_none()),
        }

        assert_eq!(cache::load_or_build(folder.path(), &[1, 2, 3]).unwrap().distances, distances);
        assert_eq!(cache::path_of(folder.path(), &[1, 2, 3]).exists(), cause.is_some());
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
    }
}

/// Against a plain search from the goal. Manhattan distances stand in for the slow databases.
#[test]
#[ignore = "slow; .ci/run includes it"]
fn solutions_are_optimal_and_lead_home() {
    let manhattan = |tiles: &'static [u8]| {
        let away =
            |tile: u8, cell: u8| (tile / 4).abs_diff(cell / 4) + (tile % 4).abs_diff(cell % 4);
        let distance = |rank| {
            tiles
                .iter()
                .zip(placement(tiles.len(), rank))
                .map(|(&tile, cell)| away(tile, cell))
                .sum()
        };
        Database { tiles, distances: (0..crate::database::entries(tiles)).map(distance).collect() }
    };

    let databases: Vec<Database> = crate::SIX_SIX_THREE.iter().copied().map(manhattan).collect();
    let blank_last = std::array::from_fn(|cell| (cell as u8 + 1) % 16);
    for (goal, home, corner) in [(BlankFirst, *Tiles::IDENTITY, 0), (BlankLast, blank_last, 15)] {
        let mut seen = HashMap::new();
        let mut queue = VecDeque::from([(home, corner, 0)]);
        while let Some((tiles, blank, distance @ ..=13)) = queue.pop_front() {
            let Entry::Vacant(entry) = seen.entry(tiles) else { continue };
            entry.insert((blank, distance));
            for next in neighbours(blank) {
                let mut moved = tiles;
                moved.swap(blank, next);
                queue.push_back((moved, next, distance + 1));
            }
        }

        for (mut tiles, (mut blank, distance)) in seen {
            let moves = search::solve::<Permrank>(
                &Board::new(Tiles::new(tiles).unwrap(), goal).unwrap(),
                &databases,
                |_| {},
            )
            .moves;
            for letter in moves.chars() {
                let next = blank.wrapping_add_signed([-1, -4, 1, 4]["LURD".find(letter).unwrap()]);
                assert!(neighbours(blank).any(|cell| cell == next));
                tiles.swap(std::mem::replace(&mut blank, next), next);
            }
            assert_eq!(moves.len(), distance);
            assert_eq!(tiles, home);
        }
    }
}

#[test]
fn files_as_people_save_them() {
    let board = read_board(ONE_MOVE).unwrap().board;
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };

    let files: [(Vec<u8>, &str, Option<usize>); 9] = [
        (format!("\u{feff}# boards\r\n\r\n{ONE_MOVE}  # easy\r\n").into(), "line 3", None),
        (format!("id\ttiles\tlength\n42\t{ONE_MOVE}\t1").into(), "board 42", Some(1)),
        (format!("\"a\",\"{}\",,\r", ONE_MOVE.replace(' ', ", ")).into(), "board a", None),
        (format!("{};57", ONE_MOVE.replace(' ', ".0;")).into(), "line 1", Some(57)),
        (format!("7 [{ONE_MOVE}]").into(), "board 7", None),
        (b"# caf\xE9\n1 0 2 3\n4 5 6 7\n8 9 10 11\n12 13 14 15\n".into(), "line 2", None),
        (
            format!("id 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 length\nx {ONE_MOVE} 1").into(),
            "board x",
            Some(1),
        ),
        (utf16(format!("\u{feff}{ONE_MOVE}\r\n"), u16::to_le_bytes), "line 1", None),
        (utf16(format!("\u{feff}{ONE_MOVE}"), u16::to_be_bytes), "line 1", None),
    ];

    for (bytes, name, length) in files {
        assert_eq!(
            read_list(&bytes).unwrap(),
            [Puzzle { name: Some(name.to_owned()), board, length }]
        );
    }

    let unmarked = read_list(&utf16(ONE_MOVE.to_owned(), u16::to_le_bytes));
    assert!(unmarked.unwrap_err().contains("save it as text in UTF-8"));

    // The first row alone could be read either way.
    let by_others = read_list(format!("15 {ONE_MOVE}\n16 {ONE_MOVE}").as_bytes()).unwrap();
    assert_eq!(by_others[0].name.as_deref(), Some("board 15"));
    assert_eq!(by_others[0].board, board);
}

#[test]
fn bad_boards_name_their_fault() {
    let cases = [
        ("0 1 2 3 4 5 6 7 8 9 10 11 12 13 15 14", "unsolvable"),
        ("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16", "value 16 at position 15"),
        ("0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 14", "value 14 is repeated"),
        ("0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 x", "`x`"),
        ("#REF! 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15", "`#REF!`"),
        ("0 1 2 3 4 5 6 7 8 9 10 11 12 13 14", "found 15"),
    ];

    for (line, cause) in cases {
        assert!(read_board(line).unwrap_err().contains(cause), "{line}");
        let error = read_list(format!("{ONE_MOVE}\n{line}").as_bytes()).unwrap_err();
        assert!(error.starts_with("line 2: ") && error.contains(cause), "{error}");
    }

    assert!(read_list(format!("15 {ONE_MOVE}").as_bytes()).unwrap_err().contains("could be an id"));
    assert!(read_list(b"# nothing\n").unwrap_err().contains("no board"));
}

#[test]
fn an_empty_cell_is_named_among_the_tiles_and_harmless_elsewhere() {
    let board = read_board(ONE_MOVE).unwrap().board;
    let names: Vec<String> = (0..16).map(|cell| format!("t{cell}")).collect();
    let headings = format!("id {} length", names.join(" "));
    let without_first = &ONE_MOVE[1..];

    for delimiter in [",", ";", "\t", " | ", "\",\""] {
        let read = |text: String| read_list(text.replace(' ', delimiter).as_bytes());
        for (text, cause) in [
            (
                format!("{headings}\n1 {without_first} 1"),
                "line 2: the cell in column 2, `t0`, is empty",
            ),
            (format!("{headings}\n1 {without_first}"), "line 2: the cell in column 2 is empty"),
            (format!("2 {ONE_MOVE}\n1 {without_first} 1"), "line 2: the cell in column 2 is empty"),
            (format!("{ONE_MOVE} 57\n{without_first} 1"), "line 2: the cell in column 1 is empty"),
            (
                format!("2 {ONE_MOVE}\n15 {}", &ONE_MOVE[..35]),
                "line 2: the cell in column 17 is empty",
            ),
            (ONE_MOVE.replace(" 0 ", "  "), "line 1: the cell in column 2 is empty"),
            (
                "1  2 3\n4 5 6 7\n8 9 10 11\n12 13 14 15".into(),
                "line 1: the cell in column 2 is empty",
            ),
        ] {
            let error = read(text).unwrap_err();
            assert!(error.starts_with(cause), "{error}");
        }

        for (text, name, length) in [
            (format!("{headings}\n {ONE_MOVE} 1"), "line 2", Some(1)),
            (format!("{headings}\n7 {ONE_MOVE} "), "board 7", None),
            (format!(" {headings}  \n 7 {ONE_MOVE} 1   "), "board 7", Some(1)),
            (format!("{}\n7  {ONE_MOVE} 1", headings.replace("id", "id ")), "board 7", Some(1)),
            (format!("  {ONE_MOVE}  "), "line 1", None),
            (format!(" {ONE_MOVE} 1\n22 {ONE_MOVE} 1"), "line 1", Some(1)),
        ] {
            assert_eq!(read(text).unwrap()[0], Puzzle { name: Some(name.into()), board, length });
        }
    }
}

#[test]
fn a_first_board_is_solved_or_refused_and_never_taken_for_a_title() {
    let board = read_board(ONE_MOVE).unwrap().board;
    let boards = |first: &str| {
        let puzzles = read_list(format!("{first}\n{ONE_MOVE}").as_bytes());
        puzzles.map(|puzzles| puzzles.iter().map(|puzzle| puzzle.board).collect::<Vec<_>>())
    };

    for first in [
        &ONE_MOVE.replace(' ', "-"),
        &ONE_MOVE.replace(' ', "/"),
        "1 0 2 3/4 5 6 7 / 8 9 10 11/ 12 13 14 15",
        "1-0-2-3\n4-5-6-7\n8-9-10-11\n12-13-14-15",
        &format!("first {ONE_MOVE} easy"),
        &format!("id {ONE_MOVE} optimal"),
    ] {
        assert_eq!(boards(first), Ok(vec![board; 2]), "{first}");
    }

    let joined = [":", ".", "_", "x", " -> "].map(|mark| ONE_MOVE.replace(' ', mark));
    let others = ["1023456789ABCDEF", "1:0:2:3", "1-_-2-3-4-5-6-7-8-9-10-11-12-13-14-15"];
    for first in joined.iter().map(String::as_str).chain(others) {
        assert!(boards(first).unwrap_err().starts_with("line 1: "), "{first}");
    }

    for title in ["Korf's 100 boards of the 15-puzzle (1985)", "2026-12-31", "-----", "# 1:0:2:3"] {
        assert_eq!(boards(title), Ok(vec![board]), "{title}");
    }
}

#[test]
fn a_quoted_board_is_not_taken_for_the_name_of_a_file() {
    for blank in ["_", "x", "*", "-"] {
        let line = ONE_MOVE.replace(" 0 ", &format!(" {blank} "));
        assert!(!crate::headings::is_title(&line));
        assert!(read_board(&line).unwrap_err().contains(&format!("`{blank}`")));
    }
    for name in ["boards.txt", "-", "runs/2026/12/1/15.tsv"] {
        assert!(crate::headings::is_title(name), "{name}");
    }
}

#[test]
fn each_goal_has_its_own_solvable_boards() {
    let solved = "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 0";
    let swapped = "1 2 3 4 5 6 7 8 9 10 11 12 13 15 14 0";
    assert_eq!(input::read_board(solved, BlankLast).unwrap().board.tiles(), Tiles::IDENTITY);
    assert!(read_board(solved).unwrap_err().ends_with("pass --goal blank-last"));
    let error = input::read_board(swapped, BlankLast).unwrap_err();
    assert!(error.contains("unsolvable") && error.ends_with("pass --goal blank-first"));
}

#[test]
fn a_size_line_needs_a_goal() {
    let board = read_board(ONE_MOVE).unwrap().board;
    for text in [format!("4\n{ONE_MOVE}"), format!("4 4\n{board}\n4 4\n{board}")] {
        assert!(read_list(text.as_bytes()).unwrap_err().contains("--goal blank-last"));
        let puzzles = input::read_list(text.as_bytes(), Some(BlankFirst)).unwrap();
        assert!(puzzles.iter().all(|puzzle| puzzle.board == board));
    }
    assert!(
        input::read_list(&b"3\n1 2 3\n4 5 6\n7 8 0"[..], Some(BlankLast))
            .unwrap_err()
            .contains("size 4")
    );
}

#[test]
fn further_columns_and_headings() {
    let board = read_board(ONE_MOVE).unwrap().board;
    let backward = ONE_MOVE.split(' ').rev().collect::<Vec<_>>().join(",");
    let names = |prefix: &str| {
        (0..16).rev().map(|cell| format!("{prefix}{cell}")).collect::<Vec<_>>().join(",")
    };

    let files = [
        (board.to_string(), None),
        (format!("# 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0\n{ONE_MOVE}"), None),
        (format!("a {ONE_MOVE} 1 2048 easy"), Some(1)),
        (format!("{ONE_MOVE} 57 2048"), Some(57)),
        (format!("{ONE_MOVE} easy"), None),
        (format!("{}\n{backward}", names("t")), None),
        (format!("# id,{},length\na,{backward}", names("t")), None),
        (format!("Length,id,{},nodes\n1,a,{backward},2048", names("Tile ")), Some(1)),
        (format!("id,{},estimate,actual\na,{backward},0,1", names("")), Some(1)),
    ];

    for (text, length) in files {
        let puzzles = read_list(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(puzzles.len(), 1, "{text}");
        assert_eq!(puzzles[0].board, board, "{text}");
        assert_eq!(puzzles[0].length, length, "{text}");
    }

    let by_columns: Vec<String> =
        (0..16).map(|cell| format!("r{}c{}", cell % 4, cell / 4)).collect();
    let error = read_list(format!("{}\n{ONE_MOVE}", by_columns.join(" ")).as_bytes()).unwrap_err();
    assert!(error.contains("not in order"), "{error}");
}

#[test]
fn a_relative_cache_folder_is_ignored() {
    let absolute = std::env::temp_dir();
    let folder =
        crate::user_cache::base_among([Some("cache".into()), Some(absolute.clone().into())]);
    assert_eq!(folder, absolute);
    assert!(crate::user_cache::base_among([Some("cache".into()), None]).is_absolute());
}
