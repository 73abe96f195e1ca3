//! The start of a file: a length, and the JSON of safetensors with our metadata.

use super::StoreError;
use super::renaming::difference;
use crate::base::error::ErrorKind;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use safetensors::Dtype;
use safetensors::tensor::{Metadata, TensorInfo};
use std::io::Read;

const FORMAT: &str = "1";
const TENSOR: &str = "values";
/// That of safetensors.
const MAX_JSON_BYTES: u64 = 100_000_000;
/// The values start at a multiple of this, so that a mapped file has them aligned.
const ALIGNMENT: usize = 64;

#[derive(Clone)]
pub(crate) struct Header {
    /// `table`, or `distances` with their width.
    pub(crate) contents: String,
    pub(crate) numbering: String,
    pub(crate) dtype: Dtype,
    pub(crate) shape: Vec<usize>,
    /// The CRC-32 of the values.
    pub(crate) checksum: u32,
}

fn foreign(detail: impl core::fmt::Display) -> StoreError {
    StoreError::new(ErrorKind::ForeignFile, detail)
}

fn cut(found: u64, needed: u64) -> StoreError {
    let message =
        format!("the file is cut short: it has {found} bytes, and needs at least {needed}");
    StoreError::new(ErrorKind::Truncated, message)
}

impl Header {
    pub(crate) fn value_bytes(&self) -> usize {
        self.shape.iter().product::<usize>() * (self.dtype.bitsize() / 8)
    }

    /// Covers the rest of the header, so that damage there is not taken for another numbering.
    fn own_checksum(&self) -> String {
        let Self { contents, numbering, dtype, shape, .. } = self;
        format!(
            "{:08x}",
            crc32fast::hash(format!("{contents}\n{numbering}\n{dtype}\n{shape:?}").as_bytes())
        )
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let entries = [
            ("permrank_format", FORMAT.to_string()),
            ("contents", self.contents.clone()),
            ("numbering", self.numbering.clone()),
            ("header_crc32", self.own_checksum()),
            ("values_crc32", format!("{:08x}", self.checksum)),
        ];
        let entries = entries.into_iter().map(|(key, value)| (key.to_string(), value)).collect();
        let info = TensorInfo {
            dtype: self.dtype,
            shape: self.shape.clone(),
            data_offsets: (0, self.value_bytes()),
        };
        let metadata =
            Metadata::new(Some(entries), vec![(TENSOR.to_string(), info)]).expect("a whole tensor");
        // Sorted, so that one table always gives the same bytes.
        let mut json = serde_json::to_value(metadata).expect("strings and numbers");
        json.sort_all_objects();
        let mut json = json.to_string().into_bytes();
        json.resize((8 + json.len()).next_multiple_of(ALIGNMENT) - 8, b' ');
        [&(json.len() as u64).to_le_bytes()[..], &json].concat()
    }

    /// Leaves `source`, which has `len` bytes in all, at the values, and checks that all are there.
    pub(super) fn read(source: &mut impl Read, len: u64) -> Result<Self, StoreError> {
        let mut start = Vec::new();
        source.take(9).read_to_end(&mut start).map_err(StoreError::of_io)?;
        let json_len =
            start.iter().take(8).rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
        if json_len > MAX_JSON_BYTES || start.len() == 9 && (start[8] != b'{' || json_len == 0) {
            return Err(foreign(
                "the file is not a table of permrank's: it is not in the safetensors format",
            ));
        } else if len < 8 + json_len.max(1) {
            return Err(cut(len, 8 + json_len.max(1)));
        }
        let mut json = vec![b'{'; json_len as usize];
        source.read_exact(&mut json[1..]).map_err(StoreError::of_io)?;
        let metadata: Metadata = serde_json::from_slice(&json).map_err(|error| {
            StoreError::damaged(format_args!("its header cannot be read: {error}"))
        })?;
        let header = Self::of(&metadata)?;
        match (8 + json_len).saturating_add(metadata.data_len() as u64) {
            needed if len < needed => Err(cut(len, needed)),
            needed if len > needed => {
                Err(StoreError::damaged(format_args!("it has {len} bytes, not {needed}")))
            }
            _ => Ok(header),
        }
    }

    fn of(metadata: &Metadata) -> Result<Self, StoreError> {
        let entry = |key: &str| metadata.metadata().as_ref()?.get(key).cloned();
        match entry("permrank_format") {
            None => {
                return Err(foreign("the file is not a table of permrank's: it has other tensors"));
            }
            Some(format) if format != FORMAT => {
                return Err(foreign(format_args!(
                    "the file has format {format}, and this release of permrank reads format {FORMAT}"
                )));
            }
            Some(_) => {}
        }
        let whole = || {
            let info = metadata
                .info(TENSOR)
                .filter(|info| info.data_offsets == (0, metadata.data_len()))?;
            let header = Self {
                contents: entry("contents")?,
                numbering: entry("numbering")?,
                dtype: info.dtype,
                shape: info.shape.clone(),
                checksum: u32::from_str_radix(&entry("values_crc32")?, 16).ok()?,
            };
            (entry("header_crc32")? == header.own_checksum()).then_some(header)
        };
        whole().ok_or_else(|| StoreError::damaged("its header does not match its checksum"))
    }

    /// Refuses a file that is not what `wanted` describes.
    pub(crate) fn require(&self, wanted: &Self) -> Result<(), StoreError> {
        let value_type = |Self { dtype, shape, .. }: &Self| match (
            dtype.to_string().to_lowercase(),
            shape.get(1..),
        ) {
            (number, Some([len])) => format!("[{number}; {len}]"),
            (number, _) => number,
        };
        let (found_type, wanted_type) = (value_type(self), value_type(wanted));
        if self.contents != wanted.contents {
            Err(foreign(format_args!(
                "the file's contents are `{}`, not `{}`",
                self.contents, wanted.contents
            )))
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
        } else {
            Ok(())
        }
    }

    pub(super) fn wrong_numbering(&self, wanted: &str) -> StoreError {
        let (stored, difference) = (&self.numbering, difference(&self.numbering, wanted));
        let message = format!(
            "the file has another numbering: {difference}\n    stored: {stored}\n    wanted: {wanted}"
        );
        StoreError::new(ErrorKind::WrongNumbering, message)
    }

    pub(super) fn require_checksum(&self, found: u32) -> Result<(), StoreError> {
        if found == self.checksum {
            Ok(())
        } else {
            Err(StoreError::damaged("its values do not match their checksum"))
        }
    }
}
