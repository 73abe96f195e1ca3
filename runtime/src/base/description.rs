//! The text that names a numbering in stored tables. It is stored data, so it must never change.
//!
//! Names from a user's source, and nothing else, stand in backticks.

use core::fmt::{Display, Formatter, Result};

/// `[1, 2, 3]`, or `[3; 8]` for two or more that are equal.
pub(crate) fn list<T: Display + PartialEq>(
    f: &mut Formatter<'_>,
    items: impl Iterator<Item = T> + Clone,
) -> Result {
    let (first, len) = (items.clone().next(), items.clone().count());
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

/// The 64-bit FNV-1a hash.
#[cfg(feature = "alloc")]
pub fn hash(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

/// Stands for a rule of the user's, which has no name: the hash of what it decides.
#[cfg(feature = "alloc")]
pub(crate) fn digest(words: impl Iterator<Item = u64>) -> u64 {
    hash(words.flat_map(u64::to_le_bytes))
}
