//! `save` and `load` for `Table` and `RankMap`.

use super::header::{Format, Header};
use super::{StoreError, StoredValue, file};
use crate::table::dense::Table;
use crate::table::filling::reserved;
use crate::table::rank_map::RankMap;
use permrank_runtime::{Rank, Ranker};
use std::path::Path;

pub(super) fn table_header<V: StoredValue>(ranker: &impl Ranker, format: Format) -> Header {
    let shape = [file::entries(ranker)].into_iter().chain(V::LEN.map(|len| len as u64));
    Header::new(format, "table", ranker, V::DTYPE, shape.collect())
}

impl<R: Ranker, V, S: AsRef<[V]>> Table<R, V, S> {
    /// Writes it to a file in the safetensors format, with a description of its numbering. The old
    /// file stays whole until the new one replaces it. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError>
    where
        V: StoredValue,
    {
        let header = table_header::<V>(&self.ranker, Format::WRITTEN);
        file::save(path.as_ref(), header, self.as_slice(), None)
    }
}

impl<R: Ranker, V> Table<R, V> {
    /// Reads what `save` wrote. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be read, is cut or damaged, holds something else, has another numbering, or
    /// does not fit in memory.
    pub fn load(ranker: R, path: impl AsRef<Path>) -> Result<Self, StoreError>
    where
        V: StoredValue,
    {
        file::open(path.as_ref(), |header, file| {
            header.require(&table_header::<V>(&ranker, header.format))?;
            let (mut values, _) = reserved(&ranker)?;
            file::read_values(&header, file, &mut values).map(|()| Self::of(ranker, values))
        })
    }
}

impl<T: Rank, V, S: AsRef<[V]>> RankMap<T, V, S> {
    /// As [`Table::save`]. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError>
    where
        V: StoredValue,
    {
        self.0.save(path)
    }
}

impl<T: Rank, V> RankMap<T, V> {
    /// As [`Table::load`]. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, StoreError>
    where
        V: StoredValue,
    {
        Table::load(T::ranker(), path).map(Self)
    }
}
