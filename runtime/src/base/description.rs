//! The text that names a numbering in stored tables. It is stored data, so it must never change.
//!
//! The names of fields and variants stand in backticks. `{:#}` asks for the text of format 1, so a
//! description passes its formatter on to its parts, which `write!` would not do.

use core::fmt::{Display, Formatter, Result};

/// Format 1 gave some different numberings one text. Its files still open by that text.
pub(crate) fn is_format_1(f: &Formatter<'_>) -> bool {
    f.alternate()
}

/// Format 1 left this out, and so took one board for another.
pub(crate) fn rows(f: &mut Formatter<'_>, width: usize) -> Result {
    if is_format_1(f) { Ok(()) } else { write!(f, " in rows of {width}") }
}

/// A user's own index. A name that seems to end early is written as its bytes.
#[inline]
pub(crate) fn custom(f: &mut Formatter<'_>, name: &str, count: u64) -> Result {
    if is_format_1(f) || !name.contains("\", count = ") {
        return write!(f, "custom(name = \"{name}\", count = {count})");
    }
    write!(f, "custom(bytes = {:?}, count = {count})", name.as_bytes())
}

/// `[1, 2, 3]`, or `[3; 8]` for two or more that are equal.
pub(crate) fn list<T: Display + PartialEq>(
    f: &mut Formatter<'_>,
    items: impl Iterator<Item = T> + Clone,
) -> Result {
    let first = items.clone().next();
    let len = items.clone().count();
    if let Some(first) = first
        && len > 1
        && items.clone().all(|item| item == first)
    {
        return write!(f, "[{first}; {len}]");
    }

    f.write_str("[")?;
    items
        .enumerate()
        .try_for_each(|(i, item)| write!(f, "{}{item}", if i == 0 { "" } else { ", " }))?;
    f.write_str("]")
}

const FNV_START: u64 = 0xCBF2_9CE4_8422_2325;

const fn fnv_step(hash: u64, byte: u8) -> u64 {
    (hash ^ byte as u64).wrapping_mul(0x100_0000_01B3)
}

/// The 64-bit FNV-1a hash of a field's name.
pub const fn name_hash(name: &str) -> u64 {
    let mut hash = FNV_START;
    let mut rest = name.as_bytes();
    while let [byte, others @ ..] = rest {
        hash = fnv_step(hash, *byte);
        rest = others;
    }
    hash
}

#[cfg(feature = "heap")]
pub(crate) fn hash(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(FNV_START, fnv_step)
}

/// Stands for a rule of the user's, which has no name: the hash of what it decides.
#[cfg(feature = "heap")]
pub fn digest(words: impl Iterator<Item = u64>) -> u64 {
    hash(words.flat_map(u64::to_le_bytes))
}
