//! The numbers and the text that a message quotes.

use core::fmt;

/// A number in a message. Errors do not allocate, so a very large one keeps only its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Exact { negative: bool, low: u64, high: u64 },
    Bits(u64),
}

impl From<u128> for Number {
    fn from(value: u128) -> Self {
        Self::Exact { negative: false, low: value as u64, high: (value >> 64) as u64 }
    }
}

impl From<i128> for Number {
    fn from(value: i128) -> Self {
        let magnitude = value.unsigned_abs();
        Self::Exact { negative: value < 0, low: magnitude as u64, high: (magnitude >> 64) as u64 }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exact { negative, low, high } => {
                let sign = if negative { "-" } else { "" };
                write!(f, "{sign}{}", u128::from(high) << 64 | u128::from(low))
            }
            Self::Bits(bits) => write!(f, "(a number of {bits} bits)"),
        }
    }
}

/// The start of a piece of text, kept for a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    bytes: [u8; 24],
    len: u8,
    cut: bool,
}

impl From<&str> for Excerpt {
    fn from(text: &str) -> Self {
        let mut bytes = [0; 24];
        let len = text.floor_char_boundary(bytes.len());
        bytes[..len].copy_from_slice(&text.as_bytes()[..len]);
        Self { bytes, len: len as u8, cut: len < text.len() }
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = str::from_utf8(&self.bytes[..self.len.into()]).map_err(|_| fmt::Error)?;
        write!(f, "`{text}{}`", if self.cut { "..." } else { "" })
    }
}
