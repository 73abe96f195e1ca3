//! Tables on filters and classes notice a changed rule.

use crate::Kings;
use permrank::{Classes, ErrorKind, Filtered, MixedRadix, Rank, Ranker, StoreError, Table};

fn reopen(saved: impl Ranker, wanted: impl Ranker) -> Result<(), StoreError> {
    let file = tempfile::tempdir().unwrap();
    Table::new(saved, 7u8).save(file.path().join("table")).unwrap();
    Table::<_, u8>::load(wanted, file.path().join("table")).map(drop)
}

#[track_caller]
fn assert_other_rule(result: Result<(), StoreError>) {
    let error = result.unwrap_err();
    assert!(
        error.kind() == ErrorKind::WrongNumbering && error.to_string().contains("a rule differs"),
        "{error}"
    );
}

#[test]
fn a_changed_filter_is_noticed() {
    let without =
        |left_out: Kings| Filtered::new(Kings::ranker(), |kings| *kings != left_out).unwrap();
    reopen(without(Kings(5, 6)), without(Kings(5, 6))).unwrap();
    assert_other_rule(reopen(without(Kings(5, 6)), without(Kings(5, 7))));
}

#[test]
fn changed_symmetries_are_noticed_and_a_lead_is_not() {
    let under = |lead: usize, symmetries: &'static [usize]| {
        Classes::with_lead(Kings::ranker(), lead, symmetries.len(), |kings, index| {
            kings.turned(symmetries[index])
        })
        .unwrap()
    };
    reopen(under(1, &[0, 1, 2, 3, 4, 5, 6, 7]), under(64, &[7, 6, 5, 4, 3, 2, 1, 0])).unwrap();
    reopen(under(4096, &[0, 4]), under(64, &[0, 4])).unwrap();
    assert_other_rule(reopen(under(1, &[0, 4]), under(1, &[0, 6])));
    // A half turn and a mirror of the rows have the same least members.
    assert!(under(1, &[0, 2]).iter().eq(under(1, &[0, 7]).iter()));
    assert_other_rule(reopen(under(1, &[0, 2]), under(1, &[0, 7])));
}

/// Descriptions are stored data. A digest is FNV-1a of little-endian words.
#[test]
fn descriptions_never_change() {
    fn stored(ranker: impl Ranker, kind: &str, words: &[u64]) {
        let bytes = words.iter().flat_map(|word| word.to_le_bytes());
        let digest = bytes.fold(0xCBF2_9CE4_8422_2325u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
        });
        let error = reopen(ranker, Kings::ranker()).unwrap_err().to_string();
        assert!(
            error.contains(&format!("{kind}("))
                && error.contains(&format!("), digest = {digest:016x})")),
            "{error}"
        );
    }
    let pairs = MixedRadix::<u64>::new(&[2, 2]).unwrap();
    stored(Filtered::new(pairs.clone(), |pair| pair[0] != pair[1]).unwrap(), "filtered", &[0b0110]);
    // The least members are 0..2 and 3..4, and the four objects are in the classes 0, 1, 1 and 2.
    stored(
        Classes::new(pairs, 2, |pair, swap| vec![pair[swap], pair[1 - swap]]).unwrap(),
        "classes",
        &[0, 2, 3, 4, 0, 1, 1, 2],
    );

    // Of more objects, one is taken from each of 4,096 equal parts.
    let sample =
        (0..4096u64).map(|part| part * 16 + (part.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 60));
    let words: Vec<u64> =
        [0, 1 << 14].into_iter().chain(sample.map(|rank| rank % (1 << 14))).collect();
    let dials = MixedRadix::<u64>::new(&[4, 1 << 14]).unwrap();
    let turned = |dials: &Vec<usize>, turn: usize| vec![(dials[0] + turn) % 4, dials[1]];
    stored(Classes::with_lead(dials, 4, 4, turned).unwrap(), "classes", &words);
}
