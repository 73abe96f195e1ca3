//! The way through where only names differ.

use super::difference::{Difference, difference};
use super::header::{Format, Header};
use super::{StoreError, file, replace};
use permrank_runtime::Ranker;
use std::io::{self, Write};
use std::path::Path;

/// Lets a stored table load again after fields or variants of its type were renamed, by writing the
/// new names into the file. It serves every kind of table, and is as atomic as saving. Needs the
/// feature `store`.
///
/// It cannot see that two fields of one shape were both renamed and swapped.
///
/// ```
/// # let path = std::env::temp_dir().join(format!("permrank-renaming-{}", std::process::id()));
/// use permrank::{Rank, RankMap, accept_renaming};
///
/// RankMap::<Option<bool>, u8>::new(7).save(&path)?;
/// // `None` has become `Ok(())`, which is more than a new name.
/// assert!(accept_renaming(&Result::<(), bool>::ranker(), &path).is_err());
/// # std::fs::remove_file(path).unwrap();
/// # Ok::<(), permrank::StoreError>(())
/// ```
///
/// # Errors
/// If the file cannot be read or written, or if its numbering differs from `ranker`'s in more than names.
pub fn accept_renaming(ranker: &impl Ranker, path: impl AsRef<Path>) -> Result<(), StoreError> {
    let path = path.as_ref();
    file::open(path, |header, mut values| {
        let numbering = header.format.describe(ranker);
        if header.numbering == numbering {
            return Ok(());
        }
        if let Difference::Other(_) = difference(&header.numbering, &numbering) {
            return Err(header.wrong_numbering(&numbering));
        }

        let format = Format::WRITTEN;
        let renamed = Header { format, numbering: format.describe(ranker), ..header }.to_bytes()?;
        replace::replace(path, None, |file| {
            file.write_all(&renamed)?;
            io::copy(&mut values, file).map(drop)
        })
        .map_err(StoreError::of_io)
    })
}
