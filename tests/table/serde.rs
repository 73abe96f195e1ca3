//! Tables in serde's formats.

use permrank::*;
use serde_json::{from_str, json, to_string, to_value};

perm_table!(n = 4);

#[derive(Rank, Debug)]
struct Ending {
    king: bool,
    rook: bool,
}

#[derive(Rank, Debug)]
struct Swapped {
    rook: bool,
    king: bool,
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: serde_json::Result<T>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn a_format_that_people_read_has_the_numbering() {
    let map = RankMap::from_fn(|Ending { king, rook }| 10 * u8::from(king) + u8::from(rook));
    let numbering = "struct { `king`: bool, `rook`: bool }";
    assert_eq!(
        to_value(&map).unwrap(),
        json!({ "numbering": numbering, "values": [0, 1, 10, 11] })
    );

    let text = to_string(&map).unwrap();
    assert_eq!(from_str::<RankMap<Ending, u8>>(&text).unwrap(), map);
    assert_refused(
        from_str::<RankMap<Swapped, u8>>(&text),
        &["another numbering", &format!("stored: {numbering}"), "wanted: struct { `rook`"],
    );

    let table = Table::from_fn(Perm4, |perm| perm[0]);
    assert_eq!(from_str::<Table<Perm4, u8>>(&to_string(&table).unwrap()).unwrap(), table);
}

#[test]
fn a_map_needs_its_two_keys_in_either_order() {
    let read = from_str::<RankMap<bool, u8>>;
    assert_eq!(read(r#"{"values": [5, 6], "numbering": "bool"}"#).unwrap()[true], 6);
    for (text, cause) in [
        (r#"{"values": [5, 6], "numbering": "()"}"#, "another numbering"),
        (r#"{"values": [5, 6]}"#, "missing field `numbering`"),
        (r#"{"numbering": "bool"}"#, "missing field `values`"),
        (r#"{"numbering": "bool", "values": [5]}"#, "found 1"),
        (r#"{"values": [5, 6], "values": [6, 5]}"#, "duplicate field `values`"),
        (r#"{"false": 5, "true": 6}"#, "unknown field `false`"),
        ("5", "a sequence of its values"),
    ] {
        assert_refused(read(text), &[cause]);
    }
}

#[test]
fn a_bare_sequence_keeps_opening_and_has_its_length_checked() {
    assert_eq!(from_str::<RankMap<bool, u8>>("[5,6]").unwrap()[true], 6);
    assert_refused(from_str::<Table<Perm4, u8>>("[1]"), &["found 1"]);
    assert_refused(from_str::<RankMap<bool, u8>>("[1]"), &["found 1"]);
}

#[test]
fn a_ranker_made_at_run_time_is_checked_too() {
    let ranker = |order| Permutations::<u64>::new(3, order).unwrap();
    let table = Table::from_fn(ranker(PermOrder::Lex), |perm| perm[0]);
    let read = |order| Table::<_, usize>::deserialize_for(ranker(order), to_value(&table).unwrap());
    assert_eq!(read(PermOrder::Lex).unwrap(), table);
    assert_refused(read(PermOrder::Heap), &["order = lex", "order = heap"]);
}

#[test]
fn a_binary_format_has_the_values_alone() {
    use serde_test::{Configure, Token, assert_tokens};

    let map = RankMap::<bool, u8>::from_vec(vec![5, 6]).unwrap();
    assert_tokens(
        &map.compact(),
        &[Token::Seq { len: Some(2) }, Token::U8(5), Token::U8(6), Token::SeqEnd],
    );
}
