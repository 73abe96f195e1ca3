//! What saving does to the files around it.

use crate::store::assert_refused;
use permrank::{ErrorKind, Perm, Table};
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

fn table(value: u8) -> Table<Perm<3>, u8> {
    Table::new(Perm::new(), value)
}

#[test]
fn a_read_only_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    table(1).save(&file).unwrap();
    let mut permissions = fs::metadata(&file).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    assert_refused(table(2).save(&file), ErrorKind::Io, &["read-only"]);
    assert_eq!(Table::load(Perm::new(), &file).unwrap(), table(1));
}

/// Root may write to any file, so the test runs without that power.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_file_that_this_user_may_not_write_is_refused() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    let file = tempfile::NamedTempFile::new().unwrap();
    let is_root = fs::metadata(&file).unwrap().uid() == 0;
    let command = if is_root { "setpriv --bounding-set=-dac_override" } else { "" };
    if !crate::common::is_alone("saving::a_file_that_this_user_may_not_write_is_refused", command) {
        return;
    }
    table(1).save(&file).unwrap();
    // Only others may write to it, as to another user's file.
    fs::set_permissions(&file, fs::Permissions::from_mode(0o466)).unwrap();
    assert_refused(table(2).save(&file), ErrorKind::Io, &["may not write"]);
    assert_eq!(Table::load(Perm::new(), &file).unwrap(), table(1));
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_the_owner_is_kept() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("far")).unwrap();
    symlink("far/second", path("first")).unwrap();
    symlink("table", path("far/second")).unwrap();
    table(1).save(path("first")).unwrap();
    assert_eq!(Table::load(Perm::new(), path("far/table")).unwrap(), table(1));

    // Only root can give the file away.
    _ = chown(path("far/table"), Some(1234), Some(5678));
    fs::set_permissions(path("far/table"), fs::Permissions::from_mode(0o640)).unwrap();
    let rights = || fs::metadata(path("far/table")).map(|it| (it.uid(), it.gid(), it.mode()));
    let before = rights().unwrap();
    table(2).save(path("first")).unwrap();
    assert!(path("first").is_symlink() && path("far/second").is_symlink());
    assert_eq!(rights().unwrap(), before);

    symlink("loop", path("loop")).unwrap();
    assert_refused(table(1).save(path("loop")), ErrorKind::Io, &["too many links"]);
}

#[test]
fn only_drafts_that_nobody_writes_are_removed() {
    let folder = tempfile::tempdir().unwrap();
    let prefix = format!(".permrank-saving-{:08x}-", crc32fast::hash(b"table"));
    let draft = |name: &str| File::create(folder.path().join(format!("{prefix}{name}"))).unwrap();
    draft("empty");
    draft("0-elsewhere");
    let two_days_ago = SystemTime::now() - Duration::from_secs(2 * 24 * 60 * 60);
    draft("1-elsewhere").set_modified(two_days_ago).unwrap();
    let living = draft("living");
    living.lock().unwrap();
    table(1).save(folder.path().join("table")).unwrap();
    let names = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> = names.map(|name| name.to_str().unwrap().replace(&prefix, "")).collect();
    names.sort();
    assert_eq!(names, ["0-elsewhere", "living", "table"]);
}

/// There a count of bits overflows at 512 MiB.
#[cfg(target_pointer_width = "32")]
#[test]
fn half_a_gibibyte_on_32_bits() {
    let ranker = permrank::MixedRadix::<u64>::new(&[1 << 15]).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    Table::new(ranker.clone(), [7u64; 1 << 11]).save(&file).unwrap();
    let loaded = Table::<_, [u64; 1 << 11]>::load(ranker, &file).unwrap();
    assert_eq!(loaded.as_slice().last(), Some(&[7; 1 << 11]));
}
