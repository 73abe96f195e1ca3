//! Replacing a file so that every reader sees the old one or the new one, whole.
//!
//! `atomic-write-file` writes the draft and renames it. It would replace a link, and it asks only the folder for permission. So this
//! module finds the file that a path means, and refuses what writing to that file in place would refuse.

use super::access;
use super::file::Stays;
use alloc::format;
use atomic_write_file::AtomicWriteFile;
use std::fs::{self, File, Metadata, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Linux follows this many links.
const MOST_LINKS: usize = 40;
/// A name has at most 255 bytes, and that of a draft has 8 more than that of its file.
const LONGEST_DRAFTED_NAME: usize = 247;

/// A save tries this often for its turn to rename, and pauses in between.
const TRIES: usize = 100;
const PAUSE: Duration = Duration::from_millis(5);

/// Lets `write` fill a draft, which then takes the place of the file at `path`, unless that file `stays`.
pub(super) fn replace(
    path: &Path,
    stays: Option<Stays<'_>>,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let target = Target::at(path)?;
    let is_long = target.path.file_name().is_some_and(|name| name.len() > LONGEST_DRAFTED_NAME);
    let stopover = is_long.then(|| target.spare_path());
    let first_path = stopover.as_ref().unwrap_or(&target.path);

    let mut draft = target.draft_for(first_path)?;
    write(&mut draft)?;
    flush(&draft)?;

    let _turn = stays.and_then(|_| lock(target.path.parent()?));
    if stays.is_some_and(|stays| stays()) {
        return Ok(());
    }
    commit(draft, first_path)?;
    stopover.map_or(Ok(()), |stopover| fs::rename(stopover, &target.path))
}

/// Saves an empty file beside `path` and removes it, and so fails where `replace` would.
pub(super) fn rehearse(path: &Path) -> io::Result<()> {
    let target = Target::at(path)?;
    let spare = target.spare_path();
    let draft = target.draft_for(&spare)?;
    flush(&draft)?;
    commit(draft, &spare)?;
    fs::remove_file(spare)
}

fn flush(draft: &File) -> io::Result<()> {
    let explained = |error| format!("the file system cannot flush a file to disk: {error}");
    draft.sync_all().map_err(|error| io::Error::new(error.kind(), explained(error)))
}

/// Puts a draft that has been flushed at `path`.
fn commit(draft: AtomicWriteFile, path: &Path) -> io::Result<()> {
    let file = draft.try_clone();
    // The crate flushes the folder last. Some file systems cannot do that, but the file is in place by then.
    draft.commit().or_else(|error| match (file.and_then(|it| it.metadata()), fs::metadata(path)) {
        (Ok(draft), Ok(placed)) if access::is_unchanged(&draft, &placed) => Ok(()),
        _ => Err(error),
    })
}

/// Keeps other saves from coming between a look at the old file and the renaming. Not every system can lock a folder,
/// and a stranger may hold the lock for good, so a save goes on without it.
fn lock(folder: &Path) -> Option<File> {
    let folder = File::open(folder).ok()?;
    for _ in 0..TRIES {
        match folder.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(PAUSE),
            outcome => return outcome.ok().map(|()| folder),
        }
    }
    None
}

/// A place that may take a new file.
struct Target {
    /// It is absolute, and does not end in a link.
    path: PathBuf,
    old: Option<Metadata>,
}

impl Target {
    fn at(path: &Path) -> io::Result<Self> {
        let path = followed(path)?;
        let old = metadata_if_there(&path)?;
        // `file_name` passes over a slash at the end.
        let name = path.file_name().map(|name| name.as_encoded_bytes());
        let is_named = name.is_some_and(|name| path.as_os_str().as_encoded_bytes().ends_with(name));
        if !is_named || old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("this is not a file"));
        }

        // Root may open any file, so the mode is asked too.
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        if let Err(error) = File::options().write(true).open(&path)
            && error.kind() == ErrorKind::PermissionDenied
        {
            return Err(io::Error::new(error.kind(), "this user may not write to the file"));
        }
        Ok(Self { path, old })
    }

    /// Gives a path in the same folder that no other file has.
    fn spare_path(&self) -> PathBuf {
        self.path.with_file_name(format!(".permrank-{:016x}", RandomState::new().hash_one(0)))
    }

    /// Opens a draft that will go to `path`, and that grants the same access as the old file.
    fn draft_for(&self, path: &Path) -> io::Result<AtomicWriteFile> {
        let Some(old) = &self.old else { return AtomicWriteFile::options().read(true).open(path) };
        let draft = access::private_options().read(true).open(path)?;
        access::inherit(&draft, &self.path, old)?;
        Ok(draft)
    }
}

fn metadata_if_there(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Gives the path that links lead to, even if nothing is there yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        let Some(link) = fs::symlink_metadata(&path).ok().filter(Metadata::is_symlink) else {
            return Ok(path);
        };
        let target = fs::read_link(&path)?;

        // The kernel may refuse a link, as Linux does with a stranger's in /tmp. Its answer counts only for the link that was read.
        metadata_if_there(&path)?;
        if !access::is_unchanged(&link, &fs::symlink_metadata(&path)?) {
            return Err(io::Error::other("a link changed while it was being followed"));
        }
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("the path leads through too many links"))
}
