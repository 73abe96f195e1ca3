//! `save` and `load` for distances.

use super::Distances;
use super::packed::{Packed, WIDTHS};
use crate::base::error::{Cause, Error};
use crate::base::int::Arithmetic;
use crate::base::memory::has_room_for;
use crate::ranker::Ranker;
use crate::ranker::family::numbering_of;
use crate::table::store::header::Header;
use crate::table::store::{StoreError, file};
use alloc::{format, vec::Vec};
use std::path::Path;

fn header_of(ranker: &impl Ranker, width: usize) -> Header {
    let (contents, states) =
        (format!("distances in {width} bits"), ranker.count().to_usize().unwrap_or(usize::MAX));
    let (header_for, len): (fn(_, _, _) -> _, _) = match width {
        4 => (file::header_for::<u8>, states.div_ceil(2)),
        8 => (file::header_for::<u8>, states),
        16 => (file::header_for::<u16>, states),
        _ => (file::header_for::<u32>, states),
    };
    header_for(&contents, numbering_of(ranker), len)
}

impl<R: Ranker> Distances<R> {
    /// Writes it to a file in the safetensors format, with a description of its numbering. The old
    /// file stays whole until the new one replaces it. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError> {
        file::save(path.as_ref(), header_of(&self.ranker, self.table.width), &self.table.bytes)
    }

    /// Reads what `save` wrote. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be read, is cut or damaged, holds something else, has another numbering, or
    /// does not fit in memory.
    pub fn load(ranker: R, path: impl AsRef<Path>) -> Result<Self, StoreError> {
        file::open(path.as_ref(), |header, file| {
            let is_stored = |&width: &usize| header_of(&ranker, width).contents == header.contents;
            let width = WIDTHS.into_iter().find(is_stored).unwrap_or(WIDTHS[0]);
            header.require(&header_of(&ranker, width))?;
            let (count, mut bytes) = (ranker.count(), Vec::new());
            if !has_room_for(header.value_bytes() as u128)
                || bytes.try_reserve_exact(header.value_bytes()).is_err()
            {
                return Err(Error::from(Cause::OutOfMemory { entries: count.to_number() }).into());
            }
            file::read_values(&header, file, &mut bytes)?;
            let table = Packed { states: count.to_word() as usize, width, bytes };
            Ok(Self { counts: counts_in(&table)?, ranker, table })
        })
    }
}

fn counts_in(table: &Packed) -> Result<Vec<u64>, StoreError> {
    let mut counts = Vec::new();
    for distance in
        (0..table.states).filter_map(|rank| table.get(rank)).map(|distance| distance as usize)
    {
        if distance >= table.states {
            return Err(StoreError::damaged("a distance is as large as the number of states"));
        } else if distance >= counts.len() {
            counts.resize(distance + 1, 0);
        }
        counts[distance] += 1;
    }
    Ok(counts)
}
