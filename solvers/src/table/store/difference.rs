//! How two descriptions differ.
//!
//! A description's `Skeleton` is what is left without its names. If two skeletons agree, and no name has moved to another
//! place, then only names differ.

use crate::base::outline::{Entry, Piece};
use alloc::string::String;
use alloc::{format, vec::Vec};
use std::collections::HashSet;

pub(super) enum Difference {
    OnlyNames,
    /// With the words for it.
    Other(&'static str),
}

impl Difference {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::OnlyNames => {
                "only names differ; if nothing was moved, `permrank::accept_renaming` updates the file"
            }
            Self::Other(words) => words,
        }
    }
}

/// A description taken apart.
#[derive(Default)]
struct Skeleton {
    /// All but names and links.
    text: String,
    /// Where in the text each link stands, and the positions of the fields that it leads through.
    links: Vec<(usize, String)>,
    names: usize,
}

impl Skeleton {
    fn of(whole: &Entry<'_>) -> Self {
        let mut skeleton = Self::default();
        skeleton.add(whole, &[]);
        skeleton
    }

    fn add(&mut self, entry: &Entry<'_>, siblings: &[Entry<'_>]) {
        self.names += usize::from(entry.name.is_some());
        self.text += if entry.name.is_some() { ",`" } else { "," };
        for piece in &entry.pieces {
            match piece {
                Piece::Text(text) => self.text += text,
                Piece::List(entries) => entries.iter().for_each(|inner| self.add(inner, entries)),
            }
        }
        if let Some((words, path)) = entry.link {
            self.links.push((self.text.len(), format!("{words}{}", resolved(path, siblings))));
        }
    }
}

/// A path with positions in place of its names. A name that the description does not define stays.
fn resolved(path: &str, fields: &[Entry<'_>]) -> String {
    if fields.is_empty() {
        return path.into();
    }

    let (step, rest) = path.split_once('.').unwrap_or((path, ""));
    let within = |field: &Entry<'_>| resolved(rest, field.children());
    let named = || fields.iter().position(|field| field.name == Some(step.trim_matches('`')));

    if let Some(position) = named().or_else(|| step.strip_prefix('#')?.parse().ok()) {
        format!("#{position}.{}", fields.get(position).map_or_else(|| rest.into(), within))
    } else if let Ok(number) = step.parse::<usize>() {
        // Format 1 counts skipped fields too, so any field up to this number may be meant.
        let readings: Vec<String> =
            fields.iter().take(number.saturating_add(1)).map(within).collect();
        let reading = |text: &String| if text.contains('`') { "?" } else { text }.into();
        let is_defined = readings.iter().any(|text| !text.contains('`'));
        let readings: Vec<String> = readings.iter().map(reading).collect();
        if is_defined { format!("{number}.({})", readings.join("|")) } else { path.into() }
    } else {
        path.into()
    }
}

/// The names that have left a place, and those that have come to one. Each has its home: the names
/// around it that stayed. A name that leaves and comes within one home has moved.
#[derive(Default)]
struct Changes<'a> {
    gone: HashSet<(String, &'a str)>,
    come: HashSet<(String, &'a str)>,
}

impl<'a> Changes<'a> {
    fn add(&mut self, old: &Entry<'a>, new: &Entry<'a>, home: &str) {
        let mut anchor = old.name.unwrap_or("");
        if old.name != new.name {
            self.gone.extend(old.name.map(|name| (home.into(), name)));
            self.come.extend(new.name.map(|name| (home.into(), name)));
            anchor = "";
        }

        let home = format!("{home}/{anchor}");
        for pieces in old.pieces.iter().zip(&new.pieces) {
            if let (Piece::List(old), Piece::List(new)) = pieces {
                old.iter().zip(new).for_each(|(old, new)| self.add(old, new, &home));
            }
        }
    }
}

pub(super) fn difference(stored: &str, wanted: &str) -> Difference {
    let stored = Entry::of(stored);
    let wanted = Entry::of(wanted);
    let old = Skeleton::of(&stored);
    let new = Skeleton::of(&wanted);
    let mut changes = Changes::default();
    changes.add(&stored, &wanted, "");

    Difference::Other(if old.names != new.names {
        "it has other fields or variants"
    } else if !changes.gone.is_disjoint(&changes.come) {
        "a field or a variant has moved"
    } else if old.text != new.text {
        first_difference(&old.text, &new.text)
    } else if old.links != new.links {
        "a field depends on another field than it did"
    } else {
        return Difference::OnlyNames;
    })
}

fn first_difference(old: &str, new: &str) -> &'static str {
    let same = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    let before = old[..old.floor_char_boundary(same)]
        .trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    let is_in_number = [old, new]
        .iter()
        .all(|text| text[before.len()..].starts_with(|letter: char| letter.is_ascii_digit()));

    if before.ends_with("order = ") {
        "the order differs"
    } else if before.ends_with("digest = ") {
        "a rule differs"
    } else if before.ends_with("in rows of ") {
        "the board has other rows"
    } else if is_in_number {
        "a size differs"
    } else {
        "the kind of object differs"
    }
}
