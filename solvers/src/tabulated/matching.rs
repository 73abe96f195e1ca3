//! Whether tables number the parts of a ranker, in order. Their descriptions tell.
//!
//! Each description is taken apart into its *leaves*, the parts that have no parts. The tables fit if their leaves, one
//! after another, are those of the ranker.

use super::move_table::MoveTable;
use crate::base::error::Cause;
use crate::base::outline::Entry;
use alloc::string::String;
use alloc::{format, vec::Vec};
use permrank_runtime::Error;

/// A longer array is one part. It could have only one value for each item.
const MOST_ITEMS: usize = 1 << 10;

#[derive(Clone)]
struct Leaf {
    name: Option<String>,
    text: String,
}

impl Leaf {
    #[cfg_attr(debug_assertions, inline)]
    fn fits(&self, other: &Self) -> bool {
        let names = self.name.as_ref().zip(other.name.as_ref());
        self.text == other.text && names.is_none_or(|(own, other)| own == other)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn shown(&self) -> String {
        self.name
            .as_ref()
            .map_or_else(|| self.text.clone(), |name| format!("{name}: {}", self.text))
    }
}

/// The item and the length in `[item; length]`.
#[cfg_attr(debug_assertions, inline)]
fn repetition(text: &str) -> Option<(&str, usize)> {
    let (item, len) = text.strip_prefix('[')?.strip_suffix(']')?.rsplit_once("; ")?;
    Some((item, len.parse().ok().filter(|&len| len <= MOST_ITEMS)?))
}

/// Of digits that have no fixed sum.
#[cfg_attr(debug_assertions, inline)]
fn radices(text: &str) -> Option<Vec<u64>> {
    let list = text.strip_prefix("digits(radices = ")?.strip_suffix(')')?;
    match repetition(list) {
        Some((radix, len)) => Some(alloc::vec![radix.parse().ok()?; len]),
        None => list
            .strip_prefix('[')?
            .strip_suffix(']')?
            .split(", ")
            .map(|radix| radix.parse().ok())
            .collect(),
    }
}

#[cfg_attr(debug_assertions, inline)]
fn add_leaves(entry: &Entry<'_>, leaves: &mut Vec<Leaf>) {
    let leaf = |text: String| Leaf { name: None, text };
    let has_fields = entry.body.starts_with("struct") || entry.body.starts_with('(');
    // A linked field's rank depends on its neighbours, so they stay together.
    if has_fields && entry.children().iter().all(|field| field.link.is_none()) {
        let fields = entry.children().iter().filter(|field| !field.body.is_empty());
        fields.for_each(|field| add_leaves(field, leaves));
    } else if let Some((item, len)) = repetition(entry.body) {
        (0..len).for_each(|_| add_leaves(&Entry::of(item), leaves));
    } else if let Some(radices) = radices(entry.body) {
        leaves.extend(radices.iter().map(|&radix| leaf(format!("0..={}", i128::from(radix) - 1))));
    } else {
        leaves.push(Leaf { name: entry.name.map(String::from), text: entry.body.into() });
    }
}

#[cfg_attr(debug_assertions, inline)]
fn leaves_of(numbering: &str) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    add_leaves(&Entry::of(numbering), &mut leaves);
    leaves
}

/// Gives the tables, and the number of moves that each has unless it is driven. A driven table must have every move that
/// the table before it names.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn with_fitting_moves(tables: &[&MoveTable]) -> Result<(Vec<MoveTable>, usize), Error> {
    let expected = tables.first().ok_or(Cause::NoTables)?.moves;
    for (table, &[before, own]) in (1..).zip(tables.array_windows()) {
        let found = own.moves;
        match &before.driving {
            None if found != expected => {
                return Err(Cause::UnequalMoves { table, found, expected }.into());
            }
            Some(driving) if driving.greatest >= found => require_driven(before, table - 1, found)?,
            _ => {}
        }
    }
    if tables[tables.len() - 1].driving.is_some() {
        return Err(Cause::NothingDriven { table: tables.len() - 1 }.into());
    }
    Ok((tables.iter().map(|&table| table.clone()).collect(), expected))
}

/// Refuses the first entry of the table with the number `table` that drives a move from `moves` on.
#[cold]
#[inline]
fn require_driven(driver: &MoveTable, table: usize, moves: usize) -> Result<(), Error> {
    for rank in 0..driver.count {
        for index in 0..driver.moves {
            if let Some(driven) = driver.driven(rank, index).filter(|&driven| driven >= moves) {
                return Err(Cause::NoDrivenMove { table, index, rank, driven, moves }.into());
            }
        }
    }
    Ok(())
}

/// Refuses tables that are not the parts of this numbering.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_parts(numbering: &str, tables: &[MoveTable]) -> Result<(), Error> {
    let mut parts = leaves_of(numbering).into_iter();
    for (table, own) in tables.iter().enumerate() {
        for leaf in leaves_of(&own.numbering) {
            match parts.next() {
                Some(part) if part.fits(&leaf) => {}
                Some(part) => {
                    let found = &leaf.shown();
                    let expected = &part.shown();
                    return Err(Cause::OtherPart { table: table as u16, found, expected }.into());
                }
                None => return Err(Cause::TableTooMany { table }.into()),
            }
        }
    }

    match parts.next() {
        Some(part) => Err(Cause::NoTableFor { last: tables.len() - 1, part: &part.shown() }.into()),
        None => Ok(()),
    }
}
