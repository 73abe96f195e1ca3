//! Messages that are declared elsewhere: a text with blanks, and the values that fill them.
//!
//! An error neither allocates nor grows past 127 bytes, so the values are packed into bytes. Each has a first byte that
//! holds its sort and its length, and then that many bytes: a number's from the least significant on, or a text's.

use super::{Error, ErrorKind, Number};
use core::fmt;

#[derive(PartialEq, Eq)]
pub struct Form {
    /// As an origin, `None` leaves the kind to the cause.
    pub kind: Option<ErrorKind>,
    /// Each name stands in it in braces. A blank that follows the word "rank" is one of `Error::ranks`.
    pub text: &'static str,
    pub names: &'static [&'static str],
}

/// What fills a blank.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Number(Number),
    /// Only its start is kept.
    Text(&'a str),
}

macro_rules! values_from {
    ($($word:ty)*) => {$(
        impl From<$word> for Value<'_> {
            #[inline]
            fn from(word: $word) -> Self {
                Self::Number((word as u128).into())
            }
        }
    )*};
}
values_from!(u16 u32 u64 u128 usize);

impl From<Number> for Value<'_> {
    #[inline]
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

/// The sorts, above the five bits of the length.
const POSITIVE: u8 = 0 << 5;
const NEGATIVE: u8 = 1 << 5;
const BITS: u8 = 2 << 5;
const WHOLE_TEXT: u8 = 3 << 5;
const CUT_TEXT: u8 = 4 << 5;
const LEN: u8 = 31;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Values<const BYTES: usize>([u8; BYTES]);

impl<const BYTES: usize> Values<BYTES> {
    fn of(values: &[Value<'_>]) -> Self {
        let mut bytes = [0; BYTES];
        pack(values, &mut bytes);
        Self(bytes)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl Value<'_> {
    /// Its sort and its bytes. A text is cut to `room` bytes.
    fn packed(&self, room: usize) -> (u8, &[u8]) {
        match self {
            Self::Number(Number::Exact { negative, magnitude }) => {
                let len = 16 - u128::from_le_bytes(*magnitude).leading_zeros() as usize / 8;
                (if *negative { NEGATIVE } else { POSITIVE }, &magnitude[..len])
            }
            Self::Number(Number::Bits(bits)) => (BITS, bits),
            Self::Text(text) => {
                let len = text.floor_char_boundary(room.min(LEN.into()));
                (if len < text.len() { CUT_TEXT } else { WHOLE_TEXT }, &text.as_bytes()[..len])
            }
        }
    }
}

fn pack(mut values: &[Value<'_>], mut bytes: &mut [u8]) {
    while let [value, later @ ..] = values {
        // A later text may claim up to half of the room.
        let claimed: usize =
            later.iter().map(|it| 1 + it.packed(bytes.len() / 2 - 1).1.len()).sum();
        let (sort, own) = value.packed(bytes.len() - 1 - claimed);
        bytes[0] = sort | own.len() as u8;
        bytes[1..1 + own.len()].copy_from_slice(own);
        bytes = &mut bytes[1 + own.len()..];
        values = later;
    }
}

fn unpacked(bytes: &[u8]) -> u128 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u128::from(byte))
}

impl Form {
    /// An error with this cause. The values may take 47 bytes: three machine words and a `u128`, for example.
    #[cfg(any(feature = "alloc", test))]
    #[cold]
    pub fn as_cause(&'static self, values: &[Value<'_>]) -> Error {
        super::Cause::Foreign { form: self, values: Values::of(values) }.into()
    }

    /// The error, with this before its message. The values may take 24 bytes: a `u32` and a `u128`, for example.
    #[cold]
    pub fn as_origin(&'static self, values: &[Value<'_>], error: Error) -> Error {
        Error { origin: Some((self, Values::of(values))), ..error }
    }

    /// The sort and the bytes of the value that has this name.
    fn find<'v>(&self, name: &str, mut values: &'v [u8]) -> Option<(u8, &'v [u8])> {
        for own_name in self.names {
            let (&first, rest) = values.split_first()?;
            let (own, later) = rest.split_at_checked((first & LEN).into())?;
            if *own_name == name {
                return Some((first & !LEN, own));
            }
            values = later;
        }
        None
    }

    pub(super) fn number(&self, name: &str, values: &[u8]) -> Option<usize> {
        self.find(name, values).map(|(_, bytes)| unpacked(bytes) as usize)
    }

    /// Gives the values of the blanks that follow the word "rank", in the order of the text.
    pub(super) fn ranks(&self, values: &[u8]) -> impl Iterator<Item = u128> {
        self.text.split("rank {").skip(1).filter_map(move |rest| {
            let (sort, bytes) = self.find(rest.split_once('}')?.0, values)?;
            (sort == POSITIVE).then(|| unpacked(bytes))
        })
    }

    pub(super) fn write(&self, values: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.text;
        while let Some(open) = rest.bytes().position(|byte| byte == b'{') {
            let close = rest.bytes().position(|byte| byte == b'}').ok_or(fmt::Error)?;
            f.write_str(&rest[..open])?;
            let (sort, bytes) = self.find(&rest[open + 1..close], values).ok_or(fmt::Error)?;
            let text = str::from_utf8(bytes).unwrap_or("");
            match sort {
                POSITIVE => write!(f, "{}", unpacked(bytes)),
                NEGATIVE => write!(f, "-{}", unpacked(bytes)),
                BITS => write!(f, "{}", Number::Bits((unpacked(bytes) as u64).to_le_bytes())),
                WHOLE_TEXT => f.write_str(text),
                _ => write!(f, "{text}..."),
            }?;
            rest = &rest[close + 1..];
        }
        f.write_str(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_values_fit_and_long_texts_share_their_room() {
        const FOUR: &Form =
            &Form { kind: None, text: "{d} {a} {b} {c}", names: &["a", "b", "c", "d"] };
        const TWO: &Form = &Form { kind: None, text: "{a} {b}: ", names: &["a", "b"] };
        let word = Value::from(u64::MAX);
        let error = FOUR.as_cause(&[word, word, word, Number::from(i128::MIN).into()]);
        let error = TWO.as_origin(&[u32::MAX.into(), u128::MAX.into()], error);
        let origin = format!("{} {}", u32::MAX, u128::MAX);
        let word = u64::MAX;
        assert_eq!(error.to_string(), format!("{origin}: {} {word} {word} {word}", i128::MIN));

        let long = "é".repeat(40);
        let message = |first: &str| TWO.as_cause(&[first.into(), long[..].into()]).to_string();
        assert_eq!(message("short"), format!("short {}...: ", "é".repeat(15)));
        assert_eq!(message(&long), format!("{0}... {0}...: ", "é".repeat(11)));
    }
}
