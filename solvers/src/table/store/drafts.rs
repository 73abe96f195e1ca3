//! The files that saves write before renaming them, and the removal of those that killed saves left.
//!
//! A living save holds a lock on its draft. A network file system may keep locks on each machine
//! apart, as NFS does with `local_lock`, so a draft's name says which machine made it.

use alloc::format;
use alloc::string::String;
use std::ffi::OsStr;
use std::fs::{self, DirEntry, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Where no lock can tell, a draft that nobody has written to for so long is a leftover.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// The drafts of one table.
pub(super) struct Drafts<'a> {
    pub(super) folder: &'a Path,
    prefix: String,
    machine: Option<String>,
}

/// Removes its file, unless that has been renamed.
pub(super) struct Draft(PathBuf);

impl Draft {
    pub(super) fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

/// The same for all programs that see each other's locks, containers among them.
fn machine() -> Option<String> {
    let identity = fs::read("/proc/sys/kernel/random/boot_id")
        .ok()
        .or_else(|| Some(std::env::var_os("COMPUTERNAME")?.into_encoded_bytes()))?;
    Some(format!("{:08x}", crc32fast::hash(&identity)))
}

impl<'a> Drafts<'a> {
    pub(super) fn new(folder: &'a Path, table: &OsStr) -> Self {
        // By a hash, since the name itself may be as long as names can be.
        let hash = crc32fast::hash(table.as_encoded_bytes());
        Self { folder, prefix: format!(".permrank-saving-{hash:08x}-"), machine: machine() }
    }

    pub(super) fn create(&self) -> io::Result<(Draft, File)> {
        let machine = self.machine.as_deref().unwrap_or("unknown");
        // A forked process has its parent's random keys. On WASI, asking for the number would panic.
        let process = if cfg!(unix) { std::process::id() } else { 0 };
        let random = RandomState::new().hash_one(process);

        let path = self.folder.join(format!("{}{random:016x}-{machine}", self.prefix));
        let file = File::create_new(&path)?;
        // Where there are no locks, no other save can take one and remove the file either.
        _ = file.try_lock();
        Ok((Draft(path), file))
    }

    pub(super) fn remove_leftovers(&self) {
        for entry in fs::read_dir(self.folder).into_iter().flatten().flatten() {
            if self.is_leftover(&entry) == Some(true) {
                _ = fs::remove_file(entry.path());
            }
        }
    }

    fn is_leftover(&self, entry: &DirEntry) -> Option<bool> {
        let name = entry.file_name();
        let suffix = name.to_str()?.strip_prefix(&self.prefix)?;
        let metadata = entry.metadata().ok().filter(fs::Metadata::is_file)?;

        let idle = metadata.modified().ok().and_then(|time| time.elapsed().ok());
        let is_abandoned = idle.is_some_and(|idle| idle > ABANDONED_AFTER);
        // Saves of format 1 may have left a draft that names no machine.
        let is_local = suffix
            .split_once('-')
            .is_none_or(|(_, machine)| Some(machine) == self.machine.as_deref());

        // NFS gives an exclusive lock only on a file that is open for writing.
        let file = File::options().write(true).open(entry.path());
        Some(match file.map(|file| file.try_lock()) {
            Ok(Ok(())) => is_local || is_abandoned,
            Ok(Err(TryLockError::WouldBlock)) => false,
            _ => is_abandoned,
        })
    }
}
