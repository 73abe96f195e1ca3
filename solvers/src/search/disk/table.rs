//! Writing the levels that a folder has kept as a table of distances, a part at a time.

use super::folder::Folder;
use crate::base::packed::{self, Packed, width_for};
use crate::search::marks::WORD;
use crate::search::record::Findings;
use crate::search::room::TABLE_BITS;
use crate::search::shards::piece::Piece;
use crate::table::store::header::Header;
use crate::table::store::{StoreError, file};
use alloc::vec;
use core::cell::RefCell;
use permrank_runtime::__solvers::accelerated;
use permrank_runtime::ErrorKind;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// Gives a table of the right length and width that has no entries.
pub(super) fn outline(folder: &Folder<'_>, findings: &Findings) -> Packed {
    let width = width_for(findings.depth.unwrap_or(0).into(), TABLE_BITS);
    Packed::new(folder.site.layout.states, width, vec![])
}

/// Takes a way to look distances up, which the digest of a closure needs, and gives a header whose checksum is still 0.
type HeaderBy<'h> = &'h dyn Fn(&dyn Fn(usize) -> Option<u64>) -> Header;

pub(super) fn save(
    folder: &Folder<'_>,
    path: &Path,
    width: usize,
    header: HeaderBy<'_>,
) -> Result<(), StoreError> {
    let failed = |error: io::Error| StoreError::of_io(error).at(path);
    file::save_by(path, |mut draft| {
        // The length of a header depends on neither its digest nor its checksum.
        let start = header(&|_| None).to_bytes().map_err(|error| error.at(path))?.len() as u64;
        draft.seek(SeekFrom::Start(start)).map_err(failed)?;
        let mut checksum = crc32fast::Hasher::new();
        write_values(folder, width, &mut |values| {
            checksum.update(values);
            draft.write_all(values).map_err(failed)
        })?;

        let written = WrittenValues::new(draft, start, width);
        let header = Header { checksum: checksum.finalize(), ..header(&|rank| written.get(rank)) };
        written.finish().map_err(failed)?;
        let header = header.to_bytes()?;
        if header.len() as u64 != start {
            let message = "a move gave another result when it was made again";
            return Err(StoreError::new(ErrorKind::Inconsistent, message));
        }
        draft.rewind().and_then(|()| draft.write_all(&header)).map_err(failed)
    })
}

/// Gives `write` the values of the table in order, `width` bits each.
fn write_values(
    folder: &Folder<'_>,
    width: usize,
    write: &mut dyn FnMut(&[u8]) -> Result<(), StoreError>,
) -> Result<(), StoreError> {
    let layout = folder.site.layout;
    // The buffers take the place of the bitmaps, and so have their size, unless that is too small for a piece.
    let buffer_len = (layout.shard_len() / width).max(layout.piece_len());
    let count = (layout.shard_len() / buffer_len).min(1 << folder.shares.bitmaps.ilog2());
    let part_len = count * buffer_len;
    let mut buffers = vec![vec![0; buffer_len / 8 * width]; count];

    // A shard's levels are read again for each of its parts.
    for first in (0..layout.states).step_by(part_len) {
        buffers.iter_mut().for_each(|buffer| buffer.fill(u8::MAX));
        folder.for_each_kept(first >> layout.shift, |distance, piece| {
            if let Some(buffer) = buffers.get_mut(piece.first.wrapping_sub(first) / buffer_len) {
                let entries = &mut buffer[piece.first % buffer_len / 8 * width..];
                write_piece(entries, width, piece, distance.into());
            }
        })?;
        for (buffer, first) in buffers.iter().zip((first..layout.states).step_by(buffer_len)) {
            let len = buffer_len.min(layout.states - first);
            write(&buffer[..(len as u64 * width as u64).div_ceil(8) as usize])?;
        }
    }
    Ok(())
}

fn write_piece(entries: &mut [u8], width: usize, piece: &Piece, distance: u64) {
    if piece.is_list {
        return piece.for_each_place(|place| packed::write(entries, width, place, distance));
    }
    accelerated(
        #[inline(always)]
        || {
            for (index, &word) in piece.bytes.as_chunks::<{ WORD / 8 }>().0.iter().enumerate() {
                packed::write_chosen(entries, width, index, usize::from_le_bytes(word), distance);
            }
        },
    );
}

/// Looks single distances up in a file that has the values.
struct WrittenValues<'f> {
    file: &'f File,
    /// The byte at which the values start.
    start: u64,
    width: usize,
    /// The number and the entries of the block that was last read, or the first failure.
    last: RefCell<io::Result<(usize, Packed)>>,
}

/// Look-ups often go to neighbouring ranks, so this many entries are read together.
const BLOCK_LEN: usize = 128;

impl<'f> WrittenValues<'f> {
    fn new(file: &'f File, start: u64, width: usize) -> Self {
        let block = Packed::new(BLOCK_LEN, width, vec![]);
        Self { file, start, width, last: RefCell::new(Ok((usize::MAX, block))) }
    }

    /// Gives `None` after a failure too, which `finish` then reports.
    fn get(&self, rank: usize) -> Option<u64> {
        let last = &mut *self.last.borrow_mut();
        let (number, block) = last.as_mut().ok()?;
        if *number != rank / BLOCK_LEN {
            *number = rank / BLOCK_LEN;
            block.bytes.clear();
            let len = (BLOCK_LEN / 8 * self.width) as u64;
            let mut file = self.file;
            let sought = file.seek(SeekFrom::Start(self.start + *number as u64 * len));
            if let Err(error) = sought.and_then(|_| file.take(len).read_to_end(&mut block.bytes)) {
                *last = Err(error);
                return None;
            }
        }
        block.get(rank % BLOCK_LEN)
    }

    fn finish(self) -> io::Result<()> {
        self.last.into_inner().map(drop)
    }
}
