//! Tables on each kind of storage.

use crate::common::{assert_error, assert_refused, oracle};
use memmap2::Mmap;
use permrank::ErrorKind::*;
use permrank::*;
use std::fs::{self, File};
use std::path::Path;
use std::sync::Arc;

perm_table!(n = 4);

fn mapped(path: &Path) -> Mmap {
    #[allow(unsafe_code)]
    // SAFETY: the test owns the file, and never writes into it.
    unsafe { Mmap::map(&File::open(path).unwrap()) }.unwrap()
}

fn spelled(perm: &[usize]) -> u32 {
    perm.iter().fold(0, |number, &digit| 10 * number + digit as u32)
}

/// One function reads a table on any storage.
#[track_caller]
fn check<S: AsRef<[u32]>>(table: &Table<Perm4, u32, S>) {
    let expected: Vec<u32> = oracle::arrangements(4, 4).iter().map(|perm| spelled(perm)).collect();
    assert_eq!((table.as_slice(), table.len(), table.is_empty()), (&expected[..], 24, false));
    assert_eq!((table[&[3, 2, 1, 0]], table.get(&[0; 4])), (3210, None));
    assert_eq!([table.get_by_rank(1), table.get_by_rank(24)], [Some(&132), None]);
    assert!(table.into_iter().all(|(perm, &entry)| spelled(&perm.map(usize::from)) == entry));
    [0, 24, u64::MAX].into_iter().for_each(|rank| table.prefetch(rank));

    let file = tempfile::NamedTempFile::new().unwrap();
    table.save(&file).unwrap();
    assert_eq!(fs::read(&file).unwrap(), include_bytes!("format3/perms.safetensors"));
    assert_eq!(serde_json::to_value(table).unwrap()["values"], serde_json::json!(expected));
}

#[test]
fn every_storage_reads_and_saves_alike() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/table/format1/perms.safetensors");
    let embedded = include_table!("format1/perms.safetensors");
    let loaded = Table::load(Perm4, &path).unwrap();
    let array: [u32; 24] = loaded.as_slice().try_into().unwrap();

    check(&loaded);
    check(&Table::from_values(Perm4, array).unwrap());
    check(&Table::from_values(Perm4, &array[..]).unwrap());
    check(&Table::from_values(Perm4, Arc::<[u32]>::from(array)).unwrap());
    check(&TableView::new(Perm4, embedded).unwrap());
    check(&Table::from_bytes(Perm4, embedded).unwrap());
    check(&Table::from_bytes_unchecked(Perm4, mapped(&path)).unwrap());

    let owning = Table::from_bytes(Perm4, mapped(&path)).unwrap();
    let copy = owning.clone();
    drop(owning);
    std::thread::spawn(move || check(&copy)).join().unwrap();
}

#[test]
fn values_of_another_length_are_refused() {
    assert_error(Table::from_values(Perm4, [0; 25]), WrongLength, &["expected 24", "found 25"]);
    // The count is a multiple of 2^64, so its low bits are those of this length.
    let vast = MixedRadix::<u128>::new(&[1 << 16; 4]).unwrap();
    assert_error(Table::from_values(vast, [0; 0]), SizeLimit, &["18446744073709551616 entries"]);
}

#[test]
fn owned_bytes_are_checked_as_borrowed_ones_are() {
    let file = tempfile::NamedTempFile::new().unwrap();
    RankMap::from_fn(|byte: u8| byte > 9).save(&file).unwrap();
    let with_last = |byte: u8| {
        let mut bytes = fs::read(&file).unwrap();
        *bytes.last_mut().unwrap() = byte;
        bytes
    };
    type Flags = RankMap<u8, bool, Mapping<bool>>;

    assert!(Flags::from_bytes(with_last(1)).unwrap()[255]);
    assert_refused(Flags::from_bytes(with_last(0)), Damaged, &["checksum"]);
    assert!(!Flags::from_bytes_unchecked(with_last(0)).unwrap()[255]);
    assert_refused(Flags::from_bytes_unchecked(with_last(2)), Damaged, &["neither 0 nor 1"]);
    assert_refused(RankMap::<i8, bool, _>::from_bytes(with_last(1)), WrongNumbering, &["-128"]);
    assert_refused(Flags::from_bytes([0; 3]), Truncated, &[]);

    static SHIFTED: &[u8] = include_table!("format1/perms.safetensors");
    let shifted: &[u8] = [&[0], SHIFTED].concat().leak();
    assert_refused(Table::<_, u32, _>::from_bytes(Perm4, &shifted[1..]), Misaligned, &["aligned"]);
}

#[test]
fn a_mapping_drops_its_owner_with_the_last_table() {
    let file = tempfile::NamedTempFile::new().unwrap();
    RankMap::from_fn(|byte: u8| !byte).save(&file).unwrap();
    let bytes: Arc<[u8]> = fs::read(&file).unwrap().into();

    let map = RankMap::<u8, u8, _>::from_bytes(bytes.clone()).unwrap();
    assert!(Distances::from_bytes(u8::ranker(), bytes.clone()).is_err());
    assert_eq!((map.clone()[1], Arc::strong_count(&bytes)), (254, 2));
    drop(map);
    assert_eq!(Arc::strong_count(&bytes), 1);
}

#[test]
fn what_a_view_gives_lasts_as_long_as_its_bytes() {
    let view =
        || TableView::<_, u32>::new(Perm4, include_table!("format1/perms.safetensors")).unwrap();
    let entries: [&'static u32; 5] = [
        &view().as_slice()[23],
        view().get(&[3, 2, 1, 0]).unwrap(),
        view().get_by_rank(23).unwrap(),
        view().iter().next_back().unwrap().1,
        view().into_iter().next_back().unwrap().1,
    ];
    assert_eq!(entries, [&3210; 5]);
}
