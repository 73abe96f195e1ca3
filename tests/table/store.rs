//! Tables in files.

use crate::common::assert_refused;
use permrank::ErrorKind::*;
use permrank::*;
use std::fs;
use std::path::{Path, PathBuf};

perm_table!(n = 4);

#[derive(Rank, Debug)]
struct Lamp {
    on: bool,
    #[rank(range = 1..=3)]
    level: u8,
}

fn fixture(format: u8, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("tests/table/format{format}/{name}.safetensors"))
}

fn format1(name: &str) -> PathBuf {
    fixture(1, name)
}

/// Another program wrote these files from the manual's description. Every release must read them.
#[test]
fn format_1_keeps_opening_and_is_saved_as_format_3() {
    let spelled = Table::from_fn(Perm4, |perm| {
        perm.iter().fold(0, |number, &digit| 10 * number + u32::from(digit))
    });
    assert_eq!(Table::load(Perm4, format1("perms")).unwrap(), spelled);
    let view =
        TableView::<_, u32>::new(Perm4, include_table!("format1/perms.safetensors")).unwrap();
    assert_eq!(view.as_slice(), spelled.as_slice());
    assert_eq!(view[&[2, 0, 1, 3]], 2013);
    assert_eq!(view.get(&[0; 4]), None);
    let lamps = RankMap::from_fn(|lamp: Lamp| [lamp.on.into(), -i16::from(lamp.level)]);
    assert_eq!(RankMap::load(format1("derived")).unwrap(), lamps);
    let pancakes = Distances::load(Perm4, format1("pancakes")).unwrap();
    assert_eq!(pancakes.counts(), &[1, 3, 6, 11, 3][..]);
    assert_eq!(pancakes.get(&[3, 2, 1, 0]), Some(1));

    let file = tempfile::NamedTempFile::new().unwrap();
    let is_written_as = |name| fs::read(&file).unwrap() == fs::read(fixture(3, name)).unwrap();
    assert!(spelled.save(&file).is_ok() && is_written_as("perms"));
    assert!(lamps.save(&file).is_ok() && is_written_as("derived"));
    assert!(pancakes.save(&file).is_ok() && is_written_as("pancakes"));
    assert_eq!(Table::load(Perm4, fixture(3, "perms")).unwrap(), spelled);
    assert_eq!(RankMap::load(fixture(3, "derived")).unwrap(), lamps);
    assert_eq!(Distances::load(Perm4, fixture(3, "pancakes")).unwrap(), pancakes);
}

#[test]
fn every_value_type_comes_back() {
    fn check<V: StoredValue + PartialEq + std::fmt::Debug>(len: usize, value: fn(usize) -> V) {
        let ranker = MixedRadix::<u64>::new(&[len]).unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        let table = Table::from_fn(ranker.clone(), |digit| value(digit[0]));
        table.save(&file).unwrap();
        assert_eq!(Table::load(ranker.clone(), &file).unwrap(), table);
        assert_eq!(
            TableView::<_, V>::new(ranker, &fs::read(&file).unwrap()).unwrap().as_slice(),
            table.as_slice()
        );
    }

    check(0, |rank| rank as u8);
    check(9, |rank| rank % 3 == 0);
    check(9, |rank| -(rank as f64));
    check(100_001, |rank| [rank as i32, -1, 7]);
    check(3, |rank| [rank as u64; 100]);
}

#[test]
fn every_cut_and_every_flipped_bit_is_noticed() {
    check_cuts_and_flips(1);
    check_cuts_and_flips(3);
}

fn check_cuts_and_flips(format: u8) {
    let good = fs::read(fixture(format, "perms")).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    let kinds = |bytes: &[u8]| {
        fs::write(&file, bytes).unwrap();
        let loaded = Table::<_, u32>::load(Perm4, &file).err().map(|error| error.kind());
        assert_eq!(TableView::<_, u32>::new(Perm4, bytes).err().map(|error| error.kind()), loaded);
        loaded
    };

    for len in 0..good.len() {
        assert_eq!(kinds(&good[..len]), Some(Truncated), "{len} bytes");
    }

    assert_eq!(kinds(&[&good[..], &[0]].concat()), Some(Damaged));
    for index in 0..good.len() {
        let mut flipped = good.clone();
        flipped[index] ^= 1;
        let kind = kinds(&flipped);
        let is_in_values = index >= good.len() - 96;
        assert!(
            kind == Some(Damaged) || !is_in_values && matches!(kind, Some(ForeignFile | Truncated)),
            "byte {index}: {kind:?}"
        );
        assert_eq!(
            TableView::<_, u32>::new_unchecked(Perm4, &flipped).is_ok(),
            is_in_values
                || format == 1 && kind == Some(Damaged) && is_checksum(&good, index, &flipped)
        );
    }
}

/// Whether the byte is a digit of the values' checksum, before and after.
fn is_checksum(good: &[u8], index: usize, flipped: &[u8]) -> bool {
    let start = good.windows(15).position(|text| text == br#"values_crc32":""#).unwrap() + 15;
    (start..start + 8).contains(&index) && flipped[index].is_ascii_hexdigit()
}

#[test]
fn other_files_say_what_they_are() {
    let folder = tempfile::tempdir().unwrap();
    let load = |bytes: &[u8]| {
        fs::write(folder.path().join("table"), bytes).unwrap();
        Table::<_, u32>::load(Perm4, folder.path().join("table"))
    };
    let with_header = |json: &str| [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat();
    assert_refused(
        load(b"distance,count\n0,1\n"),
        ForeignFile,
        &["table: ", "not in the safetensors format"],
    );
    assert_refused(load(b"no"), Truncated, &["2 bytes"]);
    assert_refused(load(&with_header("{}")), ForeignFile, &["other tensors"]);
    assert_refused(
        load(&with_header(r#"{"__metadata__":{"permrank_format":"4"}}"#)),
        ForeignFile,
        &["format 4"],
    );
    assert_refused(load(&with_header(r#"{"values":{}}"#)), ForeignFile, &["metadata"]);
    let with_more = r#"{"__metadata__":{"permrank_format":"1"},"values":{},"weights":{}}"#;
    assert_refused(load(&with_header(with_more)), ForeignFile, &["another tensor, `weights`"]);
    assert_refused(
        Table::<_, u8>::load(Perm4, format1("pancakes")),
        ForeignFile,
        &["`distances in 4 bits`, not `table`"],
    );
    assert_refused(Distances::load(Perm4, format1("perms")), ForeignFile, &["`table`"]);
    assert_refused(
        Table::<_, f32>::load(Perm4, format1("perms")),
        WrongValueType,
        &["u32, not f32"],
    );
    assert_refused(
        RankMap::<Lamp, [i16; 3]>::load(format1("derived")),
        WrongValueType,
        &["[i16; 2], not [i16; 3]"],
    );
    assert_refused(
        Table::<_, u32>::load(Perm4, folder.path().join("absent")),
        NotFound,
        &["absent"],
    );
    assert_refused(Table::new(Perm4, 0u8).save(folder.path()), Io, &["not a file"]);
    let shifted = [&[0][..], &fs::read(format1("perms")).unwrap()].concat();
    assert_refused(TableView::<_, u32>::new(Perm4, &shifted[1..]), Misaligned, &["aligned"]);
}

#[test]
fn another_numbering_says_what_differs() {
    let load = |n, order| {
        Table::<_, u32>::load(Permutations::<u64>::new(n, order).unwrap(), format1("perms"))
    };
    let both = [
        "the order differs",
        "stored: permutations(n = 4, order = lex)",
        "wanted: permutations(n = 4, order = heap)",
    ];

    assert!(load(4, PermOrder::Lex).is_ok());
    assert_refused(load(4, PermOrder::Heap), WrongNumbering, &both);
    assert_refused(load(5, PermOrder::Lex), WrongNumbering, &["a size differs"]);
    assert_refused(
        Table::<_, u32>::load(MixedRadix::<u64>::new(&[24]).unwrap(), format1("perms")),
        WrongNumbering,
        &["kind of object"],
    );
}

#[test]
fn a_renaming_has_a_way_through_and_a_move_has_none() {
    #[derive(Rank)]
    struct Renamed {
        lit: bool,
        #[rank(range = 1..=3)]
        level: u8,
    }
    #[derive(Rank)]
    struct Moved {
        #[rank(range = 1..=3)]
        level: u8,
        on: bool,
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::copy(format1("derived"), &file).unwrap();
    assert_refused(RankMap::<Moved, [i16; 2]>::load(&file), WrongNumbering, &["has moved"]);
    assert_refused(accept_renaming(&Moved::ranker(), &file), WrongNumbering, &["has moved"]);
    assert_refused(
        RankMap::<Renamed, [i16; 2]>::load(&file),
        WrongNumbering,
        &["only names differ", "accept_renaming"],
    );

    for _ in 0..2 {
        accept_renaming(&Renamed::ranker(), &file).unwrap();
        assert_eq!(
            RankMap::<Renamed, [i16; 2]>::load(&file).unwrap()[Renamed { lit: true, level: 2 }],
            [1, -2]
        );
    }
    assert!(
        String::from_utf8_lossy(&fs::read(&file).unwrap()).contains(r#""permrank_format":"3""#)
    );
}

#[test]
fn saving_and_loading_make_no_second_copy() {
    let ranker = MixedRadix::<u64>::new(&[1 << 21]).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    let table = Table::new(ranker.clone(), 7u32);
    assert!(allocation_counter::measure(|| table.save(&file).unwrap()).bytes_max < 1 << 16);
    assert!(
        allocation_counter::measure(|| _ = Table::<_, u32>::load(ranker, &file).unwrap()).bytes_max
            < 9 << 20
    );
}

#[test]
fn a_reader_never_sees_half_a_file_and_nothing_is_left_behind() {
    let folder = tempfile::tempdir().unwrap();
    let ranker = MixedRadix::<u64>::new(&[100_000]).unwrap();
    let path = folder.path().join("table");
    Table::new(ranker.clone(), 0u32).save(&path).unwrap();

    std::thread::scope(|scope| {
        for value in 1..=2u32 {
            let table = Table::new(ranker.clone(), value);
            let path = &path;
            scope.spawn(move || (0..10).for_each(|_| table.save(path).unwrap()));
        }
        (0..30).for_each(|_| _ = Table::<_, u32>::load(ranker.clone(), &path).unwrap());
    });
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
