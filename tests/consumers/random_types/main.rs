//! Random derived types that share a description have the same ranks.
#![allow(unused_parens, reason = "`(0).1` would be a float without them")]

use permrank::{Rank, TableView};
use std::collections::HashMap;

include!(concat!(env!("OUT_DIR"), "/types.rs"));

/// A type's description, and the objects with some ranks.
type Examined = (String, Vec<String>);

fn examine<T: Rank<Repr = u64> + std::fmt::Debug>() -> Examined {
    // A file of format 2 is refused with the description that the type has there.
    let file = include_bytes!("../../table/format2/board.safetensors");
    let refusal = TableView::<_, u8>::new(T::ranker(), file).unwrap_err().to_string();
    let ranks = (0..200u64).map(|index| index.wrapping_mul(0x9E37_79B9_7F4A_7C15) % T::COUNT);
    let objects = ranks.map(|rank| format!("{:?}", T::unrank(rank))).collect();
    (refusal.split_once("wanted: ").unwrap().1.to_owned(), objects)
}

fn main() {
    let types = all();
    let mut first_of = HashMap::new();
    for (description, objects) in &types {
        assert_eq!(*first_of.entry(description).or_insert(objects), objects, "{description}");
    }
    // Some must share a description, and some variants of one plan must differ.
    assert!((32..types.len() - 32).contains(&first_of.len()), "{}", first_of.len());
}
