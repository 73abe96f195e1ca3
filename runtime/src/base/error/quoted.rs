//! The numbers and the text that a message quotes.

use core::fmt;

/// A number in a message. Errors do not allocate, so a very large one keeps only its size. It is kept as
/// bytes, which need no padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Exact { negative: bool, magnitude: [u8; 16] },
    Bits([u8; 8]),
}

impl From<u128> for Number {
    fn from(value: u128) -> Self {
        Self::Exact { negative: false, magnitude: value.to_le_bytes() }
    }
}

impl From<i128> for Number {
    fn from(value: i128) -> Self {
        Self::Exact { negative: value < 0, magnitude: value.unsigned_abs().to_le_bytes() }
    }
}

impl Number {
    /// Gives the number if it fits `u128`.
    #[inline]
    pub(super) fn exact(self) -> Option<u128> {
        match self {
            Self::Exact { negative: false, magnitude } => Some(u128::from_le_bytes(magnitude)),
            _ => None,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exact { negative, magnitude } => {
                write!(f, "{}{}", if negative { "-" } else { "" }, u128::from_le_bytes(magnitude))
            }
            Self::Bits(bits) => write!(f, "(a number of {} bits)", u64::from_le_bytes(bits)),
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
