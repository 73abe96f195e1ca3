//! Replacing a file so that every reader sees the old one or the new one, whole.

use super::drafts::Drafts;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Linux follows as many.
const MOST_LINKS: usize = 40;
/// A draft is not locked in its first and last moments, when another save may take it for a leftover.
const ATTEMPTS: usize = 16;

/// How long a save waits for another to finish its renaming.
const WAITS: usize = 100;
const WAIT: Duration = Duration::from_millis(5);

/// Says whether the file that is at the path now is to stay.
pub(crate) type Stays<'a> = &'a dyn Fn() -> bool;

/// Writes a draft beside `path`, and then renames it unless the old file `stays`. `write` may be called again, on a
/// new draft.
pub(super) fn replace(
    path: &Path,
    stays: Option<Stays<'_>>,
    mut write: impl FnMut(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let path = followed(path)?;
    let (drafts, old) = drafts_for(&path)?;
    drafts.remove_leftovers();

    for _ in 0..ATTEMPTS {
        let (draft, mut file) = drafts.create()?;
        if let Some(old) = &old {
            inherit(&file, old);
        }
        write(&mut file)?;
        file.sync_all()?;
        // On Windows and SMB a lock would shut out the table's readers.
        drop(file);

        let _turn = stays.and_then(|_| locked(drafts.folder));
        if stays.is_some_and(|stays| stays()) {
            return Ok(());
        }

        // On Windows this falls back on POSIX semantics, which replace a file that is open.
        match fs::rename(draft.path(), &path) {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            renamed => renamed?,
        }

        // Not every system can open a folder, or needs to.
        _ = File::open(drafts.folder).and_then(|folder| folder.sync_all());
        return Ok(());
    }
    Err(io::Error::other("another program keeps removing the file that is being written"))
}

/// Keeps other saves from coming between a look at the old file and the renaming. Not every system can lock a folder,
/// and a stranger may hold the lock for good, so a save goes on without it.
fn locked(folder: &Path) -> Option<File> {
    let folder = File::open(folder).ok()?;
    for _ in 0..WAITS {
        match folder.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(WAIT),
            outcome => return outcome.ok().map(|()| folder),
        }
    }
    None
}

/// Fails where `replace` would before it writes.
pub(super) fn rehearse(path: &Path) -> io::Result<()> {
    let (draft, file) = drafts_for(&followed(path)?)?.0.create()?;
    drop((file, draft));
    Ok(())
}

/// With what is at the path now, unless that may not be replaced.
fn drafts_for(path: &Path) -> io::Result<(Drafts<'_>, Option<Metadata>)> {
    let old = fs::metadata(path).ok();
    let (Some(folder), Some(name), true) =
        (path.parent(), path.file_name(), old.as_ref().is_none_or(Metadata::is_file))
    else {
        return Err(io::Error::other("this is not a file"));
    };

    // A rename asks only the folder for permission.
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    if let Err(error) = File::options().write(true).open(path)
        && error.kind() == ErrorKind::PermissionDenied
    {
        return Err(io::Error::new(error.kind(), "this user may not write to the file"));
    }
    Ok((Drafts::new(folder, name), old))
}

/// Where links lead, even if nothing is there yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("the path leads through too many links"))
}

/// Gives the new file what it can of the old one's owner, group and permissions.
fn inherit(file: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but any member may give it to a group.
        _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    _ = file.set_permissions(old.permissions());
}
