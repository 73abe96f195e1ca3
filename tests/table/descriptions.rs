//! A file loads only where its ranks mean what they meant.

use crate::common::assert_refused;
use crate::numberings::numbering;
use permrank::ErrorKind::WrongNumbering;
use permrank::*;
use std::fs;
use tempfile::NamedTempFile;

fn saved<T: Rank>() -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    RankMap::<T, u8>::new(7).save(&file).unwrap();
    file
}

fn load<T: Rank>(file: impl AsRef<std::path::Path>) -> Result<RankMap<T, u8>, StoreError> {
    RankMap::load(file)
}

#[track_caller]
fn assert_changed<Old: Rank, New: Rank>(cause: &str) {
    let file = saved::<Old>();
    let before = fs::read(&file).unwrap();
    assert!(!load::<New>(&file).err().unwrap().to_string().contains("accept_renaming"));
    assert_refused(accept_renaming(&New::ranker(), &file), WrongNumbering, &[cause]);
    assert_eq!(fs::read(&file).unwrap(), before);
}

#[track_caller]
fn assert_renamed<Old: Rank, New: Rank>() {
    let file = saved::<Old>();
    assert_refused(load::<New>(&file), WrongNumbering, &["only names differ"]);
    accept_renaming(&New::ranker(), &file).unwrap();
    assert!(load::<New>(&file).is_ok() && load::<Old>(&file).is_err());
}

#[derive(Rank)]
struct Cell(#[rank(range = 0..4)] u8);

macro_rules! types {
    ($($name:ident $fields:tt $(, $end:tt)?)*) => { $(#[derive(Rank)] struct $name $fields $($end)?)* };
}

#[test]
fn a_link_that_points_elsewhere_is_no_renaming() {
    types! {
        OffA { a: Cell, b: Cell, #[rank(disjoint_from = a)] c: Cell }
        OffB { a: Cell, b: Cell, #[rank(disjoint_from = b)] c: Cell }
        OffX { x: Cell, b: Cell, #[rank(disjoint_from = x)] c: Cell }
        OffY { x: Cell, y: Cell, #[rank(disjoint_from = y)] c: Cell }
        LikeA { #[rank(perm)] a: [u8; 3], #[rank(perm)] b: [u8; 3], #[rank(perm, same_parity_as = a)] c: [u8; 3] }
        LikeB { #[rank(perm)] a: [u8; 3], #[rank(perm)] b: [u8; 3], #[rank(perm, same_parity_as = b)] c: [u8; 3] }
        Pair { a: Cell, b: Cell }
        Other { x: Cell, y: Cell }
        InA { pair: Pair, #[rank(disjoint_from = pair.a)] c: Cell }
        InB { pair: Pair, #[rank(disjoint_from = pair.b)] c: Cell }
        InX { two: Other, #[rank(disjoint_from = two.x)] c: Cell }
        Numbered(Pair, #[rank(disjoint_from = 0.a)] Cell),;
        NumberedX(Other, #[rank(disjoint_from = 0.x)] Cell),;
        NumberedY(Other, #[rank(disjoint_from = 0.y)] Cell),;
        Both(Pair, Other),;
        Swapped(Other, Pair),;
    }
    assert_changed::<OffA, OffB>("another field");
    assert_changed::<OffA, OffY>("another field");
    assert_changed::<LikeA, LikeB>("another field");
    assert_changed::<InA, InB>("another field");
    assert_changed::<Numbered, NumberedY>("another field");
    assert_changed::<Both, Swapped>("has moved");
    assert_renamed::<OffA, OffX>();
    assert_renamed::<InA, InX>();
    assert_renamed::<Numbered, NumberedX>();
}

#[test]
fn a_name_may_pass_to_a_field_of_a_field() {
    types! {
        At { at: Cell }
        InCell { cell: Cell }
        Old { piece: At, #[rank(disjoint_from = piece.at)] cell: Cell }
        New { piece: InCell, #[rank(disjoint_from = piece.cell)] goal: Cell }
    }
    assert_renamed::<Old, New>();
}

#[test]
fn the_name_of_an_index_is_not_that_of_a_field() {
    macro_rules! indices {
        ($($index:ident $wrapper:ident $name:literal)*) => {$(
            #[derive(Clone, Copy, Default)]
            struct $index;
            impl CustomRanker for $index {
                type Object = bool;
                const SIZE: u64 = 2;
                const NAME: &'static str = $name;
                fn encode(bit: &bool) -> Option<u64> { Some((*bit).into()) }
                fn decode(rank: u64) -> bool { rank == 1 }
            }
            #[derive(Rank)]
            struct $wrapper(#[rank(with = $index)] bool);
        )*};
    }

    indices!(A OfA "by `a`" B OfB "by `b`" C OfC "\", count = 2), `a`" D OfD "\", count = 2), `b`");
    assert_changed::<OfA, OfB>("kind of object");
    assert_changed::<OfC, OfD>("differs");
}

types! {
    Second(Cell, Cell, #[rank(disjoint_from = 1)] Cell),;
    First(#[rank(skip)] (), Cell, Cell, #[rank(disjoint_from = 1)] Cell),;
    SecondAgain(#[rank(skip)] (), Cell, Cell, #[rank(disjoint_from = 2)] Cell),;
    Wide(#[rank(perm)] [[u8; 3]; 2]),;
    Tall(#[rank(perm)] [[u8; 2]; 3]),;
}

#[test]
fn skipped_fields_and_rows_tell_numberings_apart() {
    assert_changed::<Second, First>("another field");
    assert!(load::<SecondAgain>(saved::<Second>()).is_ok());
    assert_changed::<Wide, Tall>("other rows");
    assert_changed::<Option<[Wide; 1]>, Option<[Tall; 1]>>("other rows");
    assert_eq!(numbering(SecondAgain::ranker()), numbering(Second::ranker()));
    assert_eq!(
        numbering(<(Wide,)>::ranker()),
        "(struct(permutations(n = 6, order = lex) in rows of 3))"
    );
}

/// Release af9eefb wrote the files of format 1. In each, an entry is its rank modulo 251.
#[test]
fn every_format_keeps_opening() {
    fn check<T: Rank>(name: &str) {
        let path = |format| {
            format!("{}/tests/table/format{format}/{name}.safetensors", env!("CARGO_MANIFEST_DIR"))
        };
        for format in [1, 2, 3] {
            let table = load::<T>(path(format)).unwrap();
            assert!(
                table
                    .as_slice()
                    .iter()
                    .enumerate()
                    .all(|(rank, &entry)| rank % 251 == entry as usize)
            );
            let file = NamedTempFile::new().unwrap();
            table.save(&file).unwrap();
            assert_eq!(fs::read(&file).unwrap(), fs::read(path(3)).unwrap());
        }
    }

    check::<Option<First>>("linked");
    check::<Wide>("board");
}
