//! Values to a file and back, a piece at a time.

use super::header::Header;
use super::{StoreError, StoredValue, replace};
use alloc::borrow::Cow;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::Ranker;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

/// Says whether the file that is at the path now is to stay.
pub(crate) type Stays<'a> = &'a dyn Fn() -> bool;

/// Small enough to stay in the cache between the checksum and the copy.
const PIECE_BYTES: usize = 1 << 18;

/// No file has a count past `u64`, so that is refused for its numbering.
pub(crate) fn entries(ranker: &impl Ranker) -> u64 {
    let count = ranker.count();
    if count.bit_len() <= 64 { count.to_word() as u64 } else { u64::MAX }
}

/// Between this machine's byte order and the file's, which is little-endian.
fn swapped<V: StoredValue>(bytes: &[u8]) -> Cow<'_, [u8]> {
    let mut bytes = Cow::Borrowed(bytes);
    if cfg!(target_endian = "big") {
        bytes.to_mut().chunks_mut(V::DTYPE.bytes).for_each(<[u8]>::reverse);
    }
    bytes
}

pub(crate) fn save<V: StoredValue>(
    path: &Path,
    header: Header,
    values: &[V],
    stays: Option<Stays<'_>>,
) -> Result<(), StoreError> {
    let pieces = || bytemuck::cast_slice(values).chunks(PIECE_BYTES).map(swapped::<V>);

    let mut checksum = crc32fast::Hasher::new();
    pieces().for_each(|piece| checksum.update(&piece));
    let header = Header { checksum: checksum.finalize(), ..header }.to_bytes();
    let header = header.map_err(|error| error.at(path))?;

    let saved = replace::replace(path, stays, |file| {
        file.write_all(&header)?;
        pieces().try_for_each(|piece| file.write_all(&piece))
    });
    saved.map_err(|error| StoreError::of_io(error).at(path))
}

/// Replaces the file by a draft that `write` fills, and that it may read too. Its errors are passed on as they are.
pub(crate) fn save_by(
    path: &Path,
    write: impl FnOnce(&File) -> Result<(), StoreError>,
) -> Result<(), StoreError> {
    let saved = replace::replace(path, None, |draft| write(draft).map_err(io::Error::other));
    saved
        .map_err(|error| error.downcast().unwrap_or_else(|error| StoreError::of_io(error).at(path)))
}

/// Gives `read` the header, and the file at its first value. Any error gains the path.
pub(crate) fn open<O>(
    path: &Path,
    read: impl FnOnce(Header, File) -> Result<O, StoreError>,
) -> Result<O, StoreError> {
    let opened = File::open(path)
        .and_then(|file| Ok((file.metadata()?.len(), file)))
        .map_err(StoreError::of_io);
    opened
        .and_then(|(len, mut file)| read(Header::read(&mut file, len)?, file))
        .map_err(|error| error.at(path))
}

/// Appends the values, which `header` has been found to describe.
pub(crate) fn read_values<V: StoredValue>(
    header: &Header,
    mut file: File,
    values: &mut Vec<V>,
) -> Result<(), StoreError> {
    let mut left = header.value_bytes as usize / size_of::<V>();
    let mut checksum = crc32fast::Hasher::new();
    let mut buffer: Vec<V::Bits> =
        vec![bytemuck::Zeroable::zeroed(); left.min(PIECE_BYTES.div_ceil(size_of::<V>()))];

    while left > 0 {
        let len = left.min(buffer.len());
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut buffer[..len]);
        file.read_exact(bytes).map_err(StoreError::of_io)?;
        checksum.update(bytes);
        if let Cow::Owned(native) = swapped::<V>(bytes) {
            bytes.copy_from_slice(&native);
        }
        values.extend_from_slice(as_values(bytes)?);
        left -= len;
    }
    require_equal(header.checksum, checksum.finalize())
}

/// How much of a file is tested before it is read in place.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Checks {
    Whole,
    /// The values are not touched, so a memory map loads none of their pages.
    Header,
}

impl Checks {
    /// Refuses values that do not match the checksum in their header, if they are to be tested.
    pub(crate) fn require_checksum(self, header: &Header, values: &[u8]) -> Result<(), StoreError> {
        match self {
            Self::Whole => require_equal(header.checksum, crc32fast::hash(values)),
            Self::Header => Ok(()),
        }
    }
}

fn require_equal(stored: u32, found: u32) -> Result<(), StoreError> {
    (stored == found)
        .then_some(())
        .ok_or_else(|| StoreError::damaged("its values do not match their checksum"))
}

/// Finds out before long work whether its result could be saved.
pub(crate) fn require_writable(path: &Path) -> Result<(), StoreError> {
    replace::rehearse(path).map_err(|error| StoreError::of_io(error).at(path))
}

/// For bytes that are aligned.
pub(super) fn as_values<V: StoredValue>(bytes: &[u8]) -> Result<&[V], StoreError> {
    bytemuck::checked::try_cast_slice(bytes)
        .map_err(|_| StoreError::damaged("a `bool` is neither 0 nor 1"))
}
