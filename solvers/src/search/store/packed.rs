//! Files of packed numbers, whose contents read as `distances in 4 bits`, and then any notes.

use crate::base::error::Cause;
use crate::base::memory;
use crate::base::packed::Packed;
use crate::table::store::file::Checks;
use crate::table::store::header::{Format, Header};
use crate::table::store::value::Layout;
use crate::table::store::{StoreError, file};
use alloc::{format, string::String};
use permrank_runtime::__solvers::{Arithmetic, mapping_of};
use permrank_runtime::{Error, Mapping, Ranker};
use std::path::Path;

pub(crate) struct Kind {
    pub(crate) name: &'static str,
    pub(crate) widths: &'static [usize],
}

impl Kind {
    #[cfg_attr(debug_assertions, inline)]
    fn title(&self, width: usize) -> String {
        format!("{} in {width} bits", self.name)
    }

    pub(crate) fn header(
        &self,
        ranker: &impl Ranker,
        width: usize,
        format: Format,
        notes: &str,
    ) -> Header {
        let entries = file::entries(ranker);
        let (dtype, len) = match width {
            4 => (u8::DTYPE, entries.div_ceil(2)),
            8 => (u8::DTYPE, entries),
            16 => (u16::DTYPE, entries),
            32 => (u32::DTYPE, entries),
            _ => (u64::DTYPE, entries),
        };
        Header::new(format, &(self.title(width) + notes), ranker, dtype, [len].into())
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn notes_in<'h>(&self, header: &'h Header) -> &'h str {
        header.contents.split_once(" bits").map_or("", |(_, notes)| notes)
    }

    /// Refuses a file that is not of this kind and this ranker, and gives its width.
    pub(crate) fn width_in(
        &self,
        header: &Header,
        ranker: &impl Ranker,
    ) -> Result<usize, StoreError> {
        let is_stored = |&&width: &&usize| header.contents.starts_with(&self.title(width));
        let &width =
            self.widths.iter().find(is_stored).ok_or_else(|| header.other_contents(self.name))?;
        header.require(&self.header(ranker, width, header.format, self.notes_in(header)))?;
        Ok(width)
    }

    pub(crate) fn load(
        &self,
        ranker: &impl Ranker,
        path: &Path,
    ) -> Result<(Packed, Header), StoreError> {
        file::open(path, |header, file| {
            let width = self.width_in(&header, ranker)?;
            let count = ranker.count();
            let room = usize::try_from(header.value_bytes).ok().and_then(memory::reserved);
            let Some((mut bytes, len)) = room.zip(count.to_usize()) else {
                return Err(Error::from(Cause::OutOfMemory { entries: count.to_number() }).into());
            };
            file::read_values(&header, file, &mut bytes)?;
            Ok((Packed::new(len, width, bytes), header))
        })
    }

    /// Finds the table among the bytes of a file.
    pub(crate) fn view<'b>(
        &self,
        ranker: &impl Ranker,
        mut bytes: &'b [u8],
        checks: Checks,
    ) -> Result<(Packed<&'b [u8]>, Header), StoreError> {
        let file_len = bytes.len() as u64;
        let header = Header::read(&mut bytes, file_len)?;
        let width = self.width_in(&header, ranker)?;
        checks.require_checksum(&header, bytes)?;
        Ok((Packed::new(ranker.count().to_word() as usize, width, bytes), header))
    }
}

/// Keeps the bytes of a file with the table that `view` finds in them, and passes on what else `view` gives.
pub(crate) fn owning<T>(
    bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    view: impl FnOnce(&[u8]) -> Result<(Packed<&[u8]>, T), StoreError>,
) -> Result<(Packed<Mapping>, T), StoreError> {
    let mut found = None;
    let values = mapping_of(bytes, |bytes| {
        let (table, rest) = view(bytes.as_ref())?;
        found = Some((table.len, table.width, rest));
        Ok::<_, StoreError>(table.bytes)
    })?;
    let (len, width, rest) = found.expect("`view` has run");
    Ok((Packed::new(len, width, values), rest))
}
