//! A file of *records*, each of which is a piece of one shard at one distance. docs/files.md has the format.

use super::names::{Name, failed_at};
use crate::base::scatter::{fingerprint, mixed};
use crate::search::shards::layout::Layout;
use crate::search::shards::piece::Piece;
use crate::table::store::StoreError;
use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Seek, SeekFrom, Take, Write};
use std::path::{Path, PathBuf};

const BUFFER_BYTES: usize = 1 << 17;
const HEAD_BYTES: usize = 16;

/// The records at the start of a file that count. Any that follow are from a level that was not finished.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) len: u64,
    /// A hash of their checksums in order, which is 0 if there are none.
    pub(super) hash: u64,
}

impl Extent {
    fn add(&mut self, checksum: u32, piece: &Piece) {
        self.len += (HEAD_BYTES + piece.bytes.len()) as u64;
        self.hash = fingerprint([self.hash, checksum.into()].into_iter());
    }
}

/// Starts from the file's name, so that a record of another file does not pass.
fn checksum(name: Name, fields: &[u8], bytes: &[u8]) -> u32 {
    let of_file = match name {
        Name::Seen { distance, .. } => 2 * u64::from(distance),
        Name::Levels { distance, .. } => 2 * u64::from(distance) + 1,
        Name::Posts { .. } => unreachable!("posts are not records"),
    };
    let mut hasher =
        crc32fast::Hasher::new_with_initial(mixed(mixed(name.shard() as u64) ^ of_file) as u32);
    hasher.update(fields);
    hasher.update(bytes);
    hasher.finalize()
}

pub(super) struct RecordWriter {
    name: Name,
    path: PathBuf,
    layout: Layout,
    /// The file is opened for the first record, so none is ever empty.
    file: Option<BufWriter<File>>,
    extent: Extent,
}

impl RecordWriter {
    /// The file must end with `extent`, or not exist if that is empty.
    pub(super) fn after(extent: Extent, name: Name, folder: &Path, layout: Layout) -> Self {
        Self { name, path: name.path_in(folder), layout, file: None, extent }
    }

    pub(super) fn write(&mut self, distance: u32, piece: &Piece) -> Result<(), StoreError> {
        let number = self.layout.offset_of(piece.first) / self.layout.piece_len();
        let mut head = [0; HEAD_BYTES];
        head[..4].copy_from_slice(&distance.to_le_bytes());
        head[4..8].copy_from_slice(&(piece.states as u32).to_le_bytes());
        head[8..10].copy_from_slice(&(number as u16).to_le_bytes());
        head[10..12].copy_from_slice(&(piece.bytes.len() as u16).to_le_bytes());
        let checksum = checksum(self.name, &head[..12], &piece.bytes);
        head[12..].copy_from_slice(&checksum.to_le_bytes());

        let failed = failed_at(&self.path);
        let file = match &mut self.file {
            Some(file) => file,
            none => {
                let is_new = self.extent.len == 0;
                let file = File::options().append(true).create_new(is_new).open(&self.path);
                none.insert(BufWriter::with_capacity(BUFFER_BYTES, file.map_err(&failed)?))
            }
        };
        file.write_all(&head).and_then(|()| file.write_all(&piece.bytes)).map_err(failed)?;
        self.extent.add(checksum, piece);
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Extent, StoreError> {
        self.file.map_or(Ok(()), |mut file| file.flush()).map_err(failed_at(&self.path))?;
        Ok(self.extent)
    }
}

pub(super) struct RecordReader {
    name: Name,
    path: PathBuf,
    layout: Layout,
    file: BufReader<Take<File>>,
    /// The number of bytes that it is to read.
    len: u64,
    /// The records that it has read.
    pub(super) extent: Extent,
}

impl RecordReader {
    /// Reads the records from byte `start` to byte `end`.
    pub(super) fn open(
        name: Name,
        folder: &Path,
        layout: Layout,
        [start, end]: [u64; 2],
    ) -> Result<Self, StoreError> {
        let path = name.path_in(folder);
        let mut file = File::open(&path).map_err(failed_at(&path))?;
        file.seek(SeekFrom::Start(start)).map_err(failed_at(&path))?;
        let len = end - start;
        let file = BufReader::with_capacity(len.min(BUFFER_BYTES as u64) as usize, file.take(len));
        Ok(Self { name, path, layout, file, len, extent: Extent::default() })
    }

    /// Reads the next record into `piece`, and gives its distance.
    pub(super) fn read(&mut self, piece: &mut Piece) -> Result<Option<u32>, StoreError> {
        if self.extent.len == self.len {
            return Ok(None);
        }
        let mut head = [0; HEAD_BYTES];
        self.file.read_exact(&mut head).map_err(failed_at(&self.path))?;
        let [distance, states, halves, stored] =
            core::array::from_fn(|index| u32::from_le_bytes(head.as_chunks().0[index]));
        let offset = (halves & 0xFFFF) as usize * self.layout.piece_len();
        piece.bytes.resize(halves as usize >> 16, 0);
        self.file.read_exact(&mut piece.bytes).map_err(failed_at(&self.path))?;

        if stored != checksum(self.name, &head[..12], &piece.bytes) {
            return Err(StoreError::damaged("a record does not match its checksum").at(&self.path));
        }
        piece.first = self.name.shard() * self.layout.shard_len() + offset;
        piece.states = states as usize;
        piece.is_list = piece.bytes.len() < self.layout.piece_len() / 8;
        self.extent.add(stored, piece);
        Ok(Some(distance))
    }

    /// Calls `f` with the distance and the piece of each record.
    pub(super) fn for_each(mut self, mut f: impl FnMut(u32, &Piece)) -> Result<(), StoreError> {
        let mut piece = Piece::default();
        while let Some(distance) = self.read(&mut piece)? {
            f(distance, &piece);
        }
        Ok(())
    }
}
