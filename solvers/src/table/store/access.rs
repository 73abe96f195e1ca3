//! Giving a new file the access that the old one granted.

use atomic_write_file::OpenOptions;
use std::fs::{File, Metadata};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

/// Gives the options for a draft that nobody else can open until `inherit` lets them.
pub(super) fn private_options() -> OpenOptions {
    #[cfg_attr(not(unix), allow(unused_mut))]
    let mut options = OpenOptions::new();
    // The crate's own copy of the mode would give a group the rights of an ACL's mask.
    #[cfg(unix)]
    {
        use atomic_write_file::unix::OpenOptionsExt;
        options.mode(0o600).preserve_mode(false).preserve_owner(false);
    }
    options
}

/// Gives the draft the owner, the group and the rights of the `old` file, which is at `path`.
#[cfg(unix)]
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub(super) fn inherit(draft: &File, path: &Path, old: &Metadata) -> io::Result<()> {
    const STICKY: u32 = 0o1000;

    // Only root may give a file away, but any member may give it to a group.
    _ = fchown(draft, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(draft, None, Some(old.gid())));

    // The renaming would fail too, but only after the work.
    let new = draft.metadata()?;
    let folder = path.parent().unwrap_or(path).metadata()?;
    if folder.mode() & STICKY != 0 && ![old.uid(), folder.uid()].contains(&new.uid()) {
        let message = "in this folder only the file's owner may replace it";
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, message));
    }

    #[cfg(target_os = "linux")]
    if super::acl::carry_over(draft, &new, path, old)? {
        return Ok(());
    }

    // The members of another group had only the rights of everybody else.
    let group_rights = if new.gid() == old.gid() { 0o070 } else { (old.mode() & 0o007) << 3 };
    let mode = old.mode() & (0o707 | group_rights);
    // A file system without modes refuses this, and the draft then stays as private as it can be.
    _ = draft.set_permissions(std::fs::Permissions::from_mode(mode));
    Ok(())
}

/// A file that may be written has no other right that the standard library can copy.
#[cfg(not(unix))]
pub(super) fn inherit(_: &File, _: &Path, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// Says whether two looks saw the same file, which has not been moved in between.
pub(super) fn is_unchanged(before: &Metadata, after: &Metadata) -> bool {
    #[cfg(unix)]
    let stamp = |file: &Metadata| (file.ino(), file.ctime(), file.ctime_nsec());
    #[cfg(not(unix))]
    let stamp = |file: &Metadata| file.modified().ok();
    stamp(before) == stamp(after)
}
