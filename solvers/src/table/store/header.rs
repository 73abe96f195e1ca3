//! The start of a file: a length, and the JSON of safetensors with our metadata.
//!
//! The crate `safetensors` counts a tensor's bits in a `usize`, which on 32-bit targets ends at 512 MiB.

use super::StoreError;
use super::difference::difference;
use super::value::Dtype;
use crate::base::{format_1_numbering_of, numbering_of};
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use permrank_runtime::{ErrorKind, Ranker};
use serde_json::{Value, json};
use std::io::Read;

const TENSOR: &str = "values";
const METADATA: &str = "__metadata__";
const OWN_CHECKSUM: &str = "header_crc32";
/// That of safetensors.
const MAX_JSON_BYTES: u64 = 100_000_000;
/// The values start at a multiple of this, so that a mapped file has them aligned.
const ALIGNMENT: usize = 64;

/// Files are written in the last of these, and read in all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    One,
    Two,
    Three,
}

impl Format {
    pub(crate) const WRITTEN: Self = Self::Three;

    pub(super) fn describe(self, ranker: &impl Ranker) -> String {
        match self {
            Self::One => format_1_numbering_of(ranker),
            Self::Two | Self::Three => numbering_of(ranker),
        }
    }
}

pub(crate) struct Header {
    pub(crate) format: Format,
    /// The kind of table, such as `table` or `distances in 4 bits`.
    pub(crate) contents: String,
    pub(crate) numbering: String,
    pub(crate) dtype: String,
    pub(crate) shape: Vec<u64>,
    pub(crate) value_bytes: u64,
    /// The CRC-32 of the values.
    pub(crate) checksum: u32,
    /// Spares a search some work when it goes on from these values.
    pub(crate) hint: Option<String>,
    /// The digest of the moves that made these values.
    pub(crate) moves: Option<String>,
}

fn crc32_of(text: &str) -> String {
    format!("{:08x}", crc32fast::hash(text.as_bytes()))
}

/// Gives the text with sorted keys, so that one table always has the same bytes.
fn sorted_text(mut json: Value) -> String {
    json.sort_all_objects();
    json.to_string()
}

pub(crate) fn foreign(detail: impl core::fmt::Display) -> StoreError {
    StoreError::new(ErrorKind::ForeignFile, detail)
}

fn cut(found: u64, needed: u64) -> StoreError {
    let message =
        format!("the file is cut short: it has {found} bytes, and needs at least {needed}");
    StoreError::new(ErrorKind::Truncated, message)
}

impl Header {
    /// Builds a header whose checksum is still 0.
    pub(crate) fn new(
        format: Format,
        contents: &str,
        ranker: &impl Ranker,
        dtype: Dtype,
        shape: Vec<u64>,
    ) -> Self {
        Self {
            format,
            contents: contents.into(),
            numbering: format.describe(ranker),
            dtype: dtype.name.into(),
            value_bytes: shape.iter().fold(dtype.bytes as u64, |len, &n| len.saturating_mul(n)),
            shape,
            checksum: 0,
            hint: None,
            moves: None,
        }
    }

    pub(crate) fn to_bytes(&self) -> Result<Vec<u8>, StoreError> {
        debug_assert!(self.format == Format::WRITTEN);
        let mut json = json!({
            METADATA: {
                "permrank_format": "3",
                "contents": self.contents,
                "numbering": self.numbering,
                "values_crc32": format!("{:08x}", self.checksum),
            },
            TENSOR: { "dtype": self.dtype, "shape": self.shape, "data_offsets": [0, self.value_bytes] },
        });
        for (key, value) in [("hint", &self.hint), ("moves", &self.moves)] {
            if let Some(value) = value {
                json[METADATA][key] = value[..].into();
            }
        }
        json[METADATA][OWN_CHECKSUM] = crc32_of(&sorted_text(json.clone())).into();

        let mut json = sorted_text(json).into_bytes();
        json.resize((8 + json.len()).next_multiple_of(ALIGNMENT) - 8, b' ');
        let len = json.len() as u64;
        permrank_runtime::__solvers::check_limit("the file's header", len.into(), MAX_JSON_BYTES)?;
        Ok([&len.to_le_bytes()[..], &json].concat())
    }

    /// Leaves `source`, which has `len` bytes in all, at the values, and checks that all are there.
    pub(crate) fn read(source: &mut impl Read, len: u64) -> Result<Self, StoreError> {
        // Eight bytes of length, and the brace that opens the JSON.
        let mut start = Vec::new();
        source.take(9).read_to_end(&mut start).map_err(StoreError::of_io)?;
        let json_len =
            start.iter().take(8).rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
        if json_len > MAX_JSON_BYTES || start.len() == 9 && (start[8] != b'{' || json_len == 0) {
            return Err(foreign(
                "the file is not a table of permrank's: it is not in the safetensors format",
            ));
        }
        if len < 8 + json_len.max(1) {
            return Err(cut(len, 8 + json_len.max(1)));
        }

        let mut json = vec![b'{'; json_len as usize];
        source.read_exact(&mut json[1..]).map_err(StoreError::of_io)?;
        let json: Value = serde_json::from_slice(&json).map_err(|error| {
            StoreError::damaged(format_args!("its header cannot be read: {error}"))
        })?;
        let header = Self::of(Self::format_of(&json)?, json)
            .ok_or_else(|| StoreError::damaged("its header does not match its checksum"))?;

        match (8 + json_len).saturating_add(header.value_bytes) {
            needed if len < needed => Err(cut(len, needed)),
            needed if len > needed => {
                Err(StoreError::damaged(format_args!("it has {len} bytes, not {needed}")))
            }
            _ => Ok(header),
        }
    }

    /// Refuses what is not ours.
    fn format_of(json: &Value) -> Result<Format, StoreError> {
        let mut names = json.as_object().into_iter().flat_map(|entries| entries.keys());
        let stranger = names.find(|name| ![METADATA, TENSOR].contains(&name.as_str()));
        match (json[METADATA]["permrank_format"].as_str(), stranger) {
            (None, _) if json.get(TENSOR).is_some() => Err(foreign(
                "the file has `values`, but not permrank's metadata: a program that saves a table again must pass its metadata on",
            )),
            (None, _) => {
                Err(foreign("the file is not a table of permrank's: it has other tensors"))
            }
            (Some("1" | "2" | "3"), Some(name)) => Err(foreign(format_args!(
                "the file has another tensor, `{name}`, and a table has only `{TENSOR}`"
            ))),
            (Some("1"), None) => Ok(Format::One),
            (Some("2"), None) => Ok(Format::Two),
            (Some("3"), None) => Ok(Format::Three),
            (Some(format), _) => Err(foreign(format_args!(
                "the file has format {format}, and this release of permrank reads formats 1 to 3"
            ))),
        }
    }

    /// Gives `None` if the header does not match its checksum. That test keeps damage from being taken for another numbering.
    fn of(format: Format, mut json: Value) -> Option<Self> {
        let own_checksum = json[METADATA].as_object_mut()?.remove(OWN_CHECKSUM)?;
        let entry = |key: &str| json[METADATA][key].as_str();
        let numbers = |key: &str| -> Option<Vec<u64>> {
            json[TENSOR][key].as_array()?.iter().map(Value::as_u64).collect()
        };
        let [0, value_bytes] = numbers("data_offsets")?[..] else { return None };

        // No checksum of the earlier formats covers these keys.
        let optional = |key: &str| entry(key).filter(|_| format == Format::Three).map(String::from);

        let header = Self {
            format,
            contents: entry("contents")?.into(),
            numbering: entry("numbering")?.into(),
            dtype: json[TENSOR]["dtype"].as_str()?.into(),
            shape: numbers("shape")?,
            value_bytes,
            checksum: u32::from_str_radix(entry("values_crc32")?, 16).ok()?,
            hint: optional("hint"),
            moves: optional("moves"),
        };

        let Self { contents, numbering, dtype, shape, .. } = &header;
        let covered = match format {
            Format::One => format!("{contents}\n{numbering}\n{dtype}\n{shape:?}"),
            Format::Two => format!("{contents}\n{numbering}\n{dtype}\n{shape:?}\n2"),
            Format::Three => sorted_text(json),
        };
        (own_checksum == crc32_of(&covered)).then_some(header)
    }

    /// Refuses a file that is not what `wanted`, a header of the same format, describes.
    pub(crate) fn require(&self, wanted: &Self) -> Result<(), StoreError> {
        let value_type = |Self { dtype, shape, .. }: &Self| match shape.get(1..) {
            Some([len]) => format!("[{}; {len}]", dtype.to_lowercase()),
            _ => dtype.to_lowercase(),
        };
        let found_type = value_type(self);
        let wanted_type = value_type(wanted);

        if self.contents != wanted.contents {
            Err(self.other_contents(&wanted.contents))
        } else if self.numbering != wanted.numbering {
            Err(self.wrong_numbering(&wanted.numbering))
        } else if found_type != wanted_type {
            let message = format!("the file holds values of type {found_type}, not {wanted_type}");
            Err(StoreError::new(ErrorKind::WrongValueType, message))
        } else if self.shape != wanted.shape {
            let message = format!(
                "the file has the shape {:?}, but its numbering now needs {:?}",
                self.shape, wanted.shape
            );
            Err(StoreError::new(ErrorKind::WrongNumbering, message))
        } else if self.value_bytes != wanted.value_bytes {
            Err(StoreError::damaged("the length of its values does not match their shape"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn other_contents(&self, wanted: &str) -> StoreError {
        let found = &self.contents[..self.contents.floor_char_boundary(80)];
        foreign(format_args!("the file's contents are `{found}`, not `{wanted}`"))
    }

    pub(super) fn wrong_numbering(&self, wanted: &str) -> StoreError {
        wrong_numbering("file", &self.numbering, wanted)
    }
}

/// `holder` names what has the `stored` numbering.
pub(crate) fn wrong_numbering(holder: &str, stored: &str, wanted: &str) -> StoreError {
    let difference = difference(stored, wanted).words();
    let message = format!(
        "the {holder} has another numbering: {difference}\n    stored: {stored}\n    wanted: {wanted}"
    );
    StoreError::new(ErrorKind::WrongNumbering, message)
}
