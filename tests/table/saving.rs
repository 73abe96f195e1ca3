//! What saving does to the files around it.

use crate::common::assert_refused;
use permrank::{ErrorKind, Perm, Table};
use std::fs;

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
    assert_refused(table(1).save(path("loop")), ErrorKind::Io, &["symbolic links"]);
}

#[test]
fn any_name_of_a_file_serves_and_nothing_else_is_left() {
    let folder = tempfile::tempdir().unwrap();
    for len in [247, 248, 255] {
        let path = folder.path().join("n".repeat(len));
        table(1).save(&path).unwrap();
        table(2).save(&path).unwrap();
        assert_eq!(Table::load(Perm::new(), &path).unwrap(), table(2));
    }

    assert_refused(table(1).save(folder.path().join("n".repeat(256))), ErrorKind::Io, &["long"]);
    assert_refused(table(1).save(folder.path().join("new/")), ErrorKind::Io, &["not a file"]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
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
