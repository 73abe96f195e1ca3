//! Saving as other users, and on systems that refuse a call. Each save runs in a process of its own.
//!
//! These tests need root, and the programs of the packages `acl` and `strace`. `.ci/run` installs those, and runs the tests.

use permrank::{Perm, Search, Table};
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

/// The first owner of each file, and five other users.
const USERS: [&str; 6] = [
    "--reuid 1001 --regid 2001 --clear-groups",
    "--reuid 1002 --regid 2002 --clear-groups",
    "--reuid 1003 --regid 2001 --clear-groups",
    "--reuid 1004 --regid 2002 --clear-groups",
    "--reuid 1005 --regid 2002 --groups 2001,2003",
    "--reuid 1006 --regid 2004 --clear-groups",
];

/// This is the program that the other tests run. Without a path in its environment it saves to one of its own.
#[test]
fn search_and_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = std::env::var_os("TABLE").map_or(folder.path().join("table"), PathBuf::from);
    let search = Search::on_ranks(Perm::<3>::new(), 1, |rank, _| {
        println!("searching");
        Some((rank + 1) % 6)
    });
    search.distances_in(path.with_extension("distances"), &[[0, 1, 2]]).unwrap();

    Table::new(Perm::<3>::new(), 7u8).save(&path).unwrap();
    assert_eq!(Table::<_, u8>::load(Perm::<3>::new(), &path).unwrap().as_slice(), [7; 6]);
}

/// A folder that everybody may use, with an old file named `table`.
struct Place {
    folder: TempDir,
    /// Other users may not reach the test's own program, so this has a copy.
    programs: TempDir,
}

impl Place {
    fn new() -> Self {
        let [folder, programs] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let place = Self { folder, programs };
        let own = std::env::current_exe().unwrap();
        let copy = place.programs.path().display();
        place.sh(&format!("cp {} {copy}/tests && chmod 755 {copy} && chmod 777 .", own.display()));
        place.sh("echo old > table && chown 1001:2001 table");
        place
    }

    fn try_sh(&self, script: &str) -> Output {
        Command::new("sh").args(["-c", script]).current_dir(&self.folder).output().unwrap()
    }

    fn sh(&self, script: &str) -> String {
        let output = self.try_sh(script);
        assert!(output.status.success(), "{script}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs `search_and_save` with `command` before it, and gives all that it prints.
    fn save_under(&self, command: &str) -> String {
        let tests = self.programs.path().join("tests");
        let test = format!("{} --nocapture --exact system::search_and_save", tests.display());
        self.sh(&format!("rm -f table.distances; TABLE=table {command} {test} 2>&1 || true"))
    }

    fn assert_saves(&self, command: &str) {
        let printed = self.save_under(command);
        assert!(printed.contains("1 passed"), "{command}: {printed}");
    }

    /// Asks the kernel whether each user may read the table, and may write it.
    fn rights(&self) -> [[bool; 2]; 6] {
        let may = |user, open| self.try_sh(&format!("setpriv {user} sh -c ': {open} table'"));
        USERS.map(|user| ["<", ">>"].map(|open| may(user, open).status.success()))
    }

    fn has_old_table(&self) -> bool {
        fs::read(self.folder.path().join("table")).unwrap() == b"old\n"
    }
}

/// Gives a command that makes some system calls fail.
fn failing(calls: &str) -> String {
    format!("strace -f -o /dev/null -e inject={calls}")
}

#[test]
#[ignore = "needs root"]
fn nobody_gains_or_loses_access() {
    let lists = [
        "u::rw,u:1002:rw,g::-,o::-",
        "u::rw,g::rw,o::r",
        "u::rw,g::-,o::rw",
        "u::r,u:1002:rw,g::r,o::-",
        "u::rw,u:1003:rw,g::rw,g:2003:r,m::r,o::-",
        "u::rw,u:1006:-,g::r,g:2002:rw,o::r",
    ];
    for list in lists {
        let place = Place::new();
        // A new file in this folder would let in the last user.
        place.sh("setfacl -m d:u:1006:rw .");
        let reset = || place.sh(&format!("chown 1001:2001 table && setfacl --set {list} table"));
        reset();
        let before = place.rights();
        let listed = place.sh("getfacl -n table");

        place.assert_saves("");
        assert_eq!(place.sh("getfacl -n table"), listed);

        for (index, user) in USERS.into_iter().enumerate() {
            reset();
            let printed = place.save_under(&format!("setpriv {user}"));
            let [_, may_write] = before[index];
            let outcome = match (may_write, list) {
                (false, _) => "may not write",
                // No list gives the others more than a group, once the file is in another group.
                (true, "u::rw,g::-,o::rw") if index > 0 => "it shuts out a group",
                (true, _) => "1 passed",
            };
            assert!(printed.contains(outcome), "{list} {user}: {printed}");
            assert_eq!(place.rights(), before, "{list} {user}");
        }
    }
}

#[test]
#[ignore = "needs root"]
fn without_lists_a_strange_group_gains_nothing() {
    let place = Place::new();
    place.sh("chmod 660 table && chgrp 2003 table");
    let no_lists = failing("lgetxattr,fsetxattr:error=EOPNOTSUPP");
    place.assert_saves(&no_lists);
    assert_eq!(place.sh("stat -c '%u %g %a' table"), "1001 2003 660\n");
    place.assert_saves(&format!("{no_lists} setpriv {}", USERS[0]));
    assert_eq!(place.sh("stat -c '%u %g %a' table"), "1001 2001 600\n");
}

#[test]
#[ignore = "needs root"]
fn in_a_sticky_folder_only_the_owner_replaces_a_file() {
    let place = Place::new();
    place.sh("chmod 666 table && chmod +t .");
    let printed = place.save_under(&format!("setpriv {}", USERS[1]));
    assert!(printed.contains("only the file's owner may replace it"), "{printed}");
    place.assert_saves(&format!("setpriv {}", USERS[0]));
}

#[test]
#[ignore = "needs root"]
fn a_draft_is_private_until_it_has_its_rights() {
    let place = Place::new();
    place.sh("chmod 600 table");
    place.assert_saves(&failing("fchmod,fsetxattr:error=EPERM"));
    assert_eq!(place.sh("stat -c %a table"), "600\n");

    place.sh("echo old > table && setfacl -m u:1002:rw table");
    assert!(place.save_under(&failing("fsetxattr:error=EPERM")).contains("cannot keep its ACL"));
    assert!(place.has_old_table());
}

#[test]
#[ignore = "needs root"]
fn a_link_that_the_kernel_refuses_is_not_followed() {
    let place = Place::new();
    let refusing =
        "unshare -m sh -c 'mount -o bind,nosymfollow . . && cd \"$PWD\" && exec \"$0\" \"$@\"'";
    place.sh("mv table victim");
    for target in ["victim", "absent"] {
        place.sh(&format!("ln -sf {target} table"));
        assert!(place.save_under(refusing).contains("table: Too many levels of symbolic links"));
        assert_eq!(place.sh("cat victim && ls"), "old\ntable\ntable.distances\nvictim\n");
    }
}

#[test]
#[ignore = "needs root"]
fn a_system_that_cannot_save_fails_before_the_search() {
    let place = Place::new();
    for (calls, cause) in [
        ("fsync:error=EOPNOTSUPP", "cannot flush a file to disk"),
        ("linkat:error=EPERM", "not permitted"),
    ] {
        let printed = place.save_under(&failing(calls));
        assert!(printed.contains(cause) && !printed.contains("searching"), "{printed}");
        assert_eq!(place.sh("ls -A"), "table\n");
    }

    // Each save flushes its file twice, and then the folder.
    place.assert_saves(&failing("fsync:error=EINVAL:when=3+3"));
    assert_eq!(place.sh("ls -A"), "table\ntable.distances\n");
}

#[test]
#[ignore = "needs root"]
fn a_killed_save_leaves_the_old_file_and_no_draft() {
    let place = Place::new();
    let printed = place.save_under(&failing("fsync:signal=KILL:when=7"));
    assert!(printed.contains("searching") && !printed.contains("passed"), "{printed}");
    assert!(place.has_old_table());
    assert_eq!(place.sh("ls -A"), "table\ntable.distances\n");
}
