//! Carrying an access control list (ACL) over to a new file, on Linux. The manual page acl(5) has the rules.
//!
//! Linux keeps the list in an extended attribute: a version, and then a tag, the rights and an id for each entry.

use alloc::collections::BTreeMap;
use alloc::{format, vec::Vec};
use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use xattr::FileExt;

const POSIX_ACL: &str = "system.posix_acl_access";
/// NFS 4 shows its own kind of list here, in place of the other.
const NFS_ACL: &str = "system.nfs4_acl";
const VERSION: [u8; 4] = 2u32.to_le_bytes();

/// The tag of an entry, and the user or the group that it names. The kernel wants them in ascending order.
type Subject = (u16, u32);

const OWNER: Subject = (0x01, u32::MAX);
const NAMED_USER: u16 = 0x02;
const OWNING_GROUP: Subject = (0x04, u32::MAX);
const NAMED_GROUP: u16 = 0x08;
/// It limits the rights of all but the owner and the others.
const MASK: Subject = (0x10, u32::MAX);
const OTHERS: Subject = (0x20, u32::MAX);

const READ: u16 = 4;
const WRITE: u16 = 2;

/// The rights of each subject, as three bits of a mode.
struct Acl(BTreeMap<Subject, u16>);

/// Gives the draft a list that grants what the `old` file at `path` does. It returns `false` if the draft has no list, and so
/// still needs its mode.
pub(super) fn carry_over(
    draft: &File,
    new: &Metadata,
    path: &Path,
    old: &Metadata,
) -> io::Result<bool> {
    let failed =
        |error: io::Error| io::Error::new(error.kind(), format!("cannot keep its ACL: {error}"));
    if let Ok(Some(list)) = xattr::get(path, NFS_ACL) {
        return draft.set_xattr(NFS_ACL, &list).map(|()| true).map_err(failed);
    }

    let stored = match xattr::get(path, POSIX_ACL) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(false),
        stored => stored.map_err(failed)?,
    };
    let mut acl = stored.as_deref().map_or_else(|| Acl::of_mode(old.mode()), Acl::parse);
    if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
        // This user may write the old file, or the save would have been refused.
        let own_rights = if File::open(path).is_ok() { READ | WRITE } else { WRITE };
        acl.hand_over(old, new, own_rights).map_err(failed)?;
    }

    // This sets the mode too, and replaces what the folder's default list gave the draft.
    match draft.set_xattr(POSIX_ACL, &acl.to_bytes()) {
        Ok(()) => Ok(true),
        Err(error) if stored.is_some() => Err(failed(error)),
        Err(_) => {
            _ = draft.remove_xattr(POSIX_ACL);
            Ok(false)
        }
    }
}

impl Acl {
    fn of_mode(mode: u32) -> Self {
        let rights = |shift: u32| (mode >> shift & 7) as u16;
        Self([(OWNER, rights(6)), (OWNING_GROUP, rights(3)), (OTHERS, rights(0))].into())
    }

    fn parse(bytes: &[u8]) -> Self {
        let entry = |&entry: &[u8; 8]| {
            let word = u64::from_le_bytes(entry);
            ((word as u16, (word >> 32) as u32), (word >> 16) as u16)
        };
        let entries = bytes.get(VERSION.len()..).unwrap_or_default();
        Self(entries.as_chunks().0.iter().map(entry).collect())
    }

    fn to_bytes(&self) -> Vec<u8> {
        let entry = |(&(tag, id), &rights): (&Subject, &u16)| {
            (u64::from(tag) | u64::from(rights) << 16 | u64::from(id) << 32).to_le_bytes()
        };
        VERSION.into_iter().chain(self.0.iter().flat_map(entry)).collect()
    }

    /// Makes the list fit a file with another owner or group. The old ones keep their rights by name. `own_rights` are those
    /// that the new owner had.
    fn hand_over(&mut self, old: &Metadata, new: &Metadata, own_rights: u16) -> io::Result<()> {
        let Self(rights) = self;
        let is_masked = |subject: &Subject| ![OWNER, OTHERS].contains(subject);

        // The mask may have to widen for the old owner, so it is applied to each entry first.
        let mask = rights.remove(&MASK).unwrap_or(7);
        rights.iter_mut().filter(|entry| is_masked(entry.0)).for_each(|entry| *entry.1 &= mask);

        if new.uid() != old.uid() {
            rights.insert((NAMED_USER, old.uid()), (old.mode() >> 6 & 7) as u16);
            rights.insert(OWNER, own_rights);
        }
        if new.gid() != old.gid() {
            // A user gets the rights of any of their groups, so the new group must have no right that another group lacks.
            let unnamed_users = rights.iter().filter(|entry| *entry.0 >= OWNING_GROUP);
            let common = unnamed_users.fold(7, |common, entry| common & entry.1);
            if common != (old.mode() & 7) as u16 && !rights.contains_key(&(NAMED_GROUP, new.gid()))
            {
                return Err(io::Error::other(
                    "it shuts out a group, and this user is not in the file's own",
                ));
            }

            let former = rights.insert(OWNING_GROUP, common).unwrap_or(0);
            *rights.entry((NAMED_GROUP, old.gid())).or_default() |= former;
        }

        // Linux passes over a list whose mask is empty, so the mask keeps what the others may do.
        let all_but_owner = rights.iter().filter(|entry| *entry.0 != OWNER);
        rights.insert(MASK, all_but_owner.fold(0, |mask, entry| mask | entry.1));
        Ok(())
    }
}
