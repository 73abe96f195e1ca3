//! Replacing a file so that every reader sees the old one or the new one, whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Writes beside `path`, and then renames.
pub(super) fn replace(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    // A link keeps pointing at the table.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    let (Some(folder), Some(name), true) =
        (path.parent(), path.file_name(), old.as_ref().is_none_or(|old| old.is_file()))
    else {
        return Err(io::Error::other("this is not a file"));
    };
    // By a hash, since the name itself may be as long as names can be.
    let prefix = OsString::from(alloc::format!(
        ".permrank-saving-{:08x}-",
        crc32fast::hash(name.as_encoded_bytes())
    ));
    remove_leftovers(folder, &prefix);
    // Made as any other file is, where a temporary one would be readable by its owner alone.
    let mut temporary =
        tempfile::Builder::new().prefix(&prefix).make_in(folder, |path| File::create_new(path))?;
    // Where there are no locks, no other save can take one and remove the file either.
    _ = temporary.as_file().lock();
    if let Some(old) = old {
        _ = temporary.as_file().set_permissions(old.permissions());
    }
    write(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    // Not every system can open a folder, or needs to.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Removes what killed saves of the same table left. A living one holds a lock before it writes.
fn remove_leftovers(folder: &Path, prefix: &OsString) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(prefix.as_encoded_bytes())
            && entry.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            _ = fs::remove_file(entry.path());
        }
    }
}
