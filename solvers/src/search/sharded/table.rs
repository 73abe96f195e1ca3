//! Saving the distances that keepers have, as one table. The first process writes it.

use super::collecting::collect;
use crate::base::packed::Packed;
use crate::search::shards::keeper::Keeper;
use crate::search::shards::layout::Layout;
use crate::search::shards::team::Team;
use crate::table::store::header::Header;
use crate::table::store::{StoreError, file};
use alloc::vec;
use core::cell::RefCell;
use permrank_runtime::ErrorKind;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// Takes a way to look distances up, which the digest of a closure needs, and gives a header whose checksum is still 0.
type HeaderBy<'h> = &'h dyn Fn(&dyn Fn(usize) -> Option<u64>) -> Header;

pub(super) fn save(
    (keeper, layout): (&dyn Keeper, Layout),
    path: &Path,
    width: usize,
    header: HeaderBy<'_>,
    team: &Team<'_>,
) -> Result<(), StoreError> {
    if !team.is_first() {
        return collect((keeper, layout), width, team, &mut |_| Ok(()));
    }
    let failed = |error: io::Error| StoreError::of_io(error).at(path);
    file::save_by(path, |mut draft| {
        // The length of a header depends on neither its digest nor its checksum.
        let start = header(&|_| None).to_bytes().map_err(|error| error.at(path))?.len() as u64;
        draft.seek(SeekFrom::Start(start)).map_err(failed)?;
        let mut checksum = crc32fast::Hasher::new();
        collect((keeper, layout), width, team, &mut |values| {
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
