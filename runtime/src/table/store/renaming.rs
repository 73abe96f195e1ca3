//! How two numberings differ, and the way through where only names do.

use super::header::Header;
use super::{StoreError, atomic, file};
use crate::ranker::Ranker;
use crate::ranker::family::numbering_of;
use alloc::vec::Vec;
use std::io::Write;
use std::path::Path;

const RENAMED: &str =
    "only names differ; if nothing was moved, `permrank::accept_renaming` updates the file";

/// The names in a description, and the text between them.
fn parts(numbering: &str) -> [Vec<&str>; 2] {
    [1, 0].map(|first| numbering.split('`').skip(first).step_by(2).collect())
}

pub(super) fn difference(stored: &str, wanted: &str) -> &'static str {
    let ([old_names, old_text], [new_names, new_text]) = (parts(stored), parts(wanted));
    // A name that is gone from one place and new in another.
    let changed = || old_names.iter().zip(&new_names).filter(|(old, new)| old != new);
    if old_names.len() != new_names.len() {
        return "it has other fields or variants";
    } else if changed().any(|(old, _)| changed().any(|(_, new)| old == new)) {
        return "a field or a variant has moved";
    } else if old_text == new_text {
        return RENAMED;
    }
    let (old_text, new_text) = (old_text.concat(), new_text.concat());
    let same = old_text.bytes().zip(new_text.bytes()).take_while(|(old, new)| old == new).count();
    let before = old_text[..old_text.floor_char_boundary(same)]
        .trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    let is_in_number = [&old_text, &new_text]
        .iter()
        .all(|text| text[before.len()..].starts_with(|letter: char| letter.is_ascii_digit()));
    if before.ends_with("order = ") {
        "the order differs"
    } else if before.ends_with("digest = ") {
        "a rule differs"
    } else if is_in_number {
        "a size differs"
    } else {
        "the kind of object differs"
    }
}

/// Lets a stored table load again after fields or variants of its type were renamed, by writing the
/// new names into the file. It serves every kind of table, and is as atomic as saving. Needs the
/// feature `store`.
///
/// # Errors
/// If the file cannot be read or written, or if its numbering differs from `ranker`'s in more than names.
pub fn accept_renaming(ranker: &impl Ranker, path: impl AsRef<Path>) -> Result<(), StoreError> {
    let (path, numbering) = (path.as_ref(), numbering_of(ranker));
    file::open(path, |header, mut values| {
        if header.numbering == numbering {
            return Ok(());
        } else if difference(&header.numbering, &numbering) != RENAMED {
            return Err(header.wrong_numbering(&numbering));
        }
        let renamed = Header { numbering, ..header };
        atomic::replace(path, move |file| {
            file.write_all(&renamed.to_bytes())?;
            std::io::copy(&mut values, file).map(drop)
        })
        .map_err(StoreError::of_io)
    })
}
