//! Stops, kills, full disks, damage, and folders that are not this search's.

use super::*;
use permrank::ErrorKind::*;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use tempfile::TempDir;

/// Gives a folder in which the levels before `distance` are finished.
fn stopped(search: Search<'_, Perm<8>>, distance: usize, keeps_distances: bool) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let sharded = search.on_progress(stop_at(distance)).on_disk(&folder, SMALL);
    let outcome = match keeps_distances {
        true => sharded.save_distances(folder.path().join("table"), &SORTED),
        false => sharded.counts(&SORTED).map(drop),
    };
    assert_refused(outcome, Stopped, &[&format!("distance {distance}")]);
    folder
}

fn count_in(folder: &TempDir, search: Search<'_, Perm<8>>) -> Result<(), StoreError> {
    search.on_disk(folder, SMALL).counts(&SORTED).map(|counts| assert_eq!(counts, EIGHT))
}

#[test]
fn a_search_goes_on_from_its_last_level_whenever_it_is_stopped() {
    let folder = tempfile::tempdir().unwrap();
    let [file, whole] = ["table", "whole"].map(|name| folder.path().join(name));
    by_generators().distances_in(&whole, &SORTED).unwrap();

    for keeps_distances in [false, true] {
        // Each run makes one report more than the last in the same level, so every report stops one of them.
        let mut last_stop = (0, 0);
        loop {
            let mut now = (0, 0);
            let search = by_generators().on_progress(|Progress { distance, .. }| {
                assert!(distance >= last_stop.0, "a finished level is searched again");
                now = (distance, if distance == now.0 { now.1 + 1 } else { 0 });
                if now > last_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let sharded = search.on_disk(&folder, SMALL);
            let outcome = match keeps_distances {
                true => sharded.save_distances(&file, &SORTED),
                false => sharded.counts(&SORTED).map(|counts| assert_eq!(counts, EIGHT)),
            };
            drop((sharded, search));
            if outcome.is_ok() {
                break;
            }
            assert_refused(outcome, Stopped, &[]);
            last_stop = now;
        }
        assert_eq!(last_stop.0, EIGHT.len() - 1);
    }
    assert!(fs::read(file).unwrap() == fs::read(whole).unwrap());
    assert_eq!(contents(folder.path()).len(), 2);
}

#[test]
fn a_closure_goes_on_only_unchecked_and_expands_no_finished_level_again() {
    let folder = stopped(by_closure(), 8, false);
    let checked = || count_in(&folder, by_closure());
    assert_refused_and_untouched(
        folder.path(),
        checked,
        Inconsistent,
        &["closure", "`unchecked()`"],
    );

    let moves = AtomicUsize::new(0);
    let counting = Search::new(Perm::<8>::new(), 7, |stack, index| {
        moves.fetch_add(1, Relaxed);
        flip(stack, index)
    });
    count_in(&folder, counting.unchecked()).unwrap();
    let expanded = moves.into_inner() as u64 / 7;
    let left: u64 = EIGHT[7..].iter().sum();
    assert!((left..left + 200).contains(&expanded), "{expanded}");
}

#[test]
fn a_search_may_go_on_with_another_budget_and_depth() {
    let folder = stopped(by_generators(), 6, false);
    let deeper = by_generators().up_to(7).on_disk(&folder, 1 << 30);
    assert_eq!(on_threads(3, || deeper.counts(&SORTED)).unwrap(), EIGHT[..8]);

    // Large shards need more memory than the least for a new search.
    let stopping = by_generators().on_progress(stop_at(6));
    assert_refused(stopping.on_disk(&folder, 1 << 30).counts(&SORTED), Stopped, &[]);
    assert_refused_and_untouched(
        folder.path(),
        || count_in(&folder, by_generators()),
        SizeLimit,
        &["at least 16896"],
    );
    assert_eq!(by_generators().on_disk(&folder, 16896).counts(&SORTED).unwrap(), EIGHT);
}

#[test]
fn the_folder_of_another_search_is_refused() {
    let folder = stopped(by_generators(), 6, false);
    let refuses = |call: &dyn Fn() -> Result<(), StoreError>, kind, part| {
        assert_refused_and_untouched(
            folder.path(),
            call,
            kind,
            &[part, &folder.path().display().to_string()],
        );
    };
    let on =
        |generators: &[Vec<usize>]| Search::on_generators(Perm::<8>::new(), generators).unwrap();
    let mut rotated = flips(8);
    rotated[6].rotate_left(1);
    let sharded = by_generators().on_disk(&folder, SMALL);

    refuses(&|| count_in(&folder, on(&flips(8)[1..])), Inconsistent, "other moves");
    refuses(&|| count_in(&folder, on(&rotated).unchecked()), Inconsistent, "other moves");
    refuses(&|| count_in(&folder, by_closure().unchecked()), Inconsistent, "other moves");
    refuses(&|| count_in(&folder, by_generators().up_to(4)), Inconsistent, "distance 5");
    refuses(&|| sharded.counts(&[Perm::<8>::unrank(1)]).map(drop), Inconsistent, "other starts");
    refuses(
        &|| sharded.save_distances(folder.path().join("table"), &SORTED),
        Inconsistent,
        "`counts`",
    );
    let by_heap =
        Search::on_generators(Permutations::<u64>::new(8, PermOrder::Heap).unwrap(), &flips(8));
    let by_heap = by_heap.unwrap().on_disk(&folder, SMALL);
    refuses(&|| by_heap.counts(&[(0..8).collect()]).map(drop), WrongNumbering, "heap");
    assert_eq!(sharded.counts(&[SORTED[0]; 2]).unwrap(), EIGHT);

    let folder = stopped(by_generators(), 6, true);
    let counting = || count_in(&folder, by_generators());
    assert_refused_and_untouched(folder.path(), counting, Inconsistent, &["`save_distances`"]);
}

#[test]
fn another_closure_is_refused_even_unchecked() {
    let folder = stopped(by_closure(), 7, false);
    // It differs only where the search has been late.
    let other = Search::new(Perm::<8>::new(), 7, |stack, index| {
        let breaks = stack.array_windows().filter(|[a, b]| a.abs_diff(*b) > 1).count();
        (breaks < 4 || index > 0) && flip(stack, index)
    });
    assert_refused_and_untouched(
        folder.path(),
        || count_in(&folder, other.unchecked()),
        Inconsistent,
        &["other moves"],
    );
}

#[test]
fn a_fault_in_a_later_run_keeps_the_earlier_levels() {
    let folder = stopped(by_closure(), 7, false);
    let calls = AtomicUsize::new(0);
    let faulty = Search::new(Perm::<8>::new(), 7, |stack, index| {
        stack[0] += 8 * u8::from(calls.fetch_add(1, Relaxed) == 5000);
        flip(stack, index)
    });
    assert_refused(count_in(&folder, faulty.unchecked()), InvalidMove, &[]);
    count_in(
        &folder,
        by_closure().unchecked().on_progress(|it| {
            assert!(it.distance >= 7);
            ControlFlow::Continue(())
        }),
    )
    .unwrap();
}

#[test]
fn a_folder_in_use_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let mut tries = 0;
    let search = by_generators().on_progress(|_| {
        tries += 1;
        assert_refused_and_untouched(
            folder.path(),
            || count_in(&folder, by_generators()),
            Io,
            &["in use"],
        );
        ControlFlow::Continue(())
    });
    count_in(&folder, search).unwrap();
    assert!(tries >= EIGHT.len() - 1);
}

#[test]
fn only_its_own_files_are_removed() {
    let folder = tempfile::tempdir().unwrap();
    let names = [
        "notes",
        "permrank-notes",
        "permrank-0-1.seen.old",
        "permrank-00-1.seen",
        "permrank-0-1.posts",
    ];
    names.iter().for_each(|name| fs::write(folder.path().join(name), name).unwrap());
    let before = contents(folder.path());
    count_in(&folder, by_generators()).unwrap();
    assert!(contents(folder.path()) == before);

    fs::write(folder.path().join("permrank-search"), "mine").unwrap();
    assert_refused_and_untouched(
        folder.path(),
        || count_in(&folder, by_generators()),
        Damaged,
        &["permrank-search"],
    );
}

#[test]
fn damage_to_any_file_is_noticed() {
    for keeps_distances in [false, true] {
        let folder = stopped(by_generators(), 8, keeps_distances);
        let sharded = by_generators().on_disk(&folder, SMALL);
        let go_on = || match keeps_distances {
            true => sharded.save_distances(folder.path().join("table"), &SORTED),
            false => sharded.counts(&SORTED).map(|counts| assert_eq!(counts, EIGHT)),
        };

        let files = contents(folder.path());
        assert!(files.len() > 10);
        for (name, bytes) in &files {
            let path = folder.path().join(name);
            let flipped = |index: usize| {
                let mut bytes = bytes.clone();
                bytes[index] ^= 4;
                bytes
            };
            let last = bytes.len() - 1;
            let flips = [0, 5, 9, 11, 14, last / 2, last].map(flipped);
            let cuts = [0, last / 2, last].map(|len| bytes[..len].to_vec());
            let others = files.values().filter(|&other| other != bytes).take(2).cloned();
            for damaged in flips.into_iter().chain(cuts).chain(others) {
                fs::write(&path, damaged).unwrap();
                assert_refused_and_untouched(folder.path(), go_on, Damaged, &[]);
            }
            fs::remove_file(&path).unwrap();
            assert_refused_and_untouched(folder.path(), go_on, Damaged, &[]);
            fs::write(&path, bytes).unwrap();
        }
        go_on().unwrap();
    }
}

#[test]
fn damage_while_it_runs_is_noticed() {
    for kind in ["posts", "seen", "levels"] {
        let folder = tempfile::tempdir().unwrap();
        let is_damaged = Mutex::new(false);
        let search = by_closure().on_progress(|progress| {
            let is_damaged = &mut *is_damaged.lock().unwrap();
            if progress.distance == 7
                && progress.fraction > 0.5
                && !std::mem::replace(is_damaged, true)
            {
                for (name, mut bytes) in
                    contents(folder.path()).into_iter().filter(|it| it.0.ends_with(kind))
                {
                    bytes[20] ^= 1;
                    fs::write(folder.path().join(name), bytes).unwrap();
                }
            }
            ControlFlow::Continue(())
        });
        assert_refused(count_in(&folder, search), Damaged, &[kind, "checksum"]);
    }
}

/// Replaces one of the numbers in the manifest's head, as docs/files.md lays them out.
fn rewrite_head(folder: &Path, index: usize, number: u64) {
    let path = folder.join("permrank-search");
    let mut bytes = fs::read(&path).unwrap();
    bytes[16 + 8 * index..][..8].copy_from_slice(&number.to_le_bytes());
    let checksum = crc32fast::hash(&bytes[..56]);
    bytes[56..60].copy_from_slice(&checksum.to_le_bytes());
    fs::write(path, bytes).unwrap();
}

#[test]
fn a_later_format_is_refused() {
    let folder = stopped(by_generators(), 6, false);
    rewrite_head(folder.path(), 0, 2);
    assert_refused_and_untouched(
        folder.path(),
        || count_in(&folder, by_generators()),
        ForeignFile,
        &["format 2"],
    );
}

/// These folders were written in format 1, and must open in every later release.
#[test]
fn folders_of_format_1_go_on() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/search/disk/format1");
    let copy_of = |name: &str| {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in contents(&stored.join(name)) {
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        folder
    };
    let is_late = |progress: Progress| {
        assert!(progress.distance >= 7);
        ControlFlow::Continue(())
    };
    count_in(&copy_of("counts"), by_closure().unchecked().on_progress(is_late)).unwrap();

    let folder = copy_of("distances");
    let file = folder.path().join("table");
    by_generators()
        .on_progress(is_late)
        .on_disk(&folder, SMALL)
        .save_distances(&file, &SORTED)
        .unwrap();
    assert!(
        Distances::load(Perm::<8>::new(), file).unwrap()
            == by_generators().distances(&SORTED).unwrap()
    );
}

// A program that is built for another CPU cannot start itself again.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod in_another_process {
    use super::*;
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    const FOLDER: &str = "PERMRANK_TEST_FOLDER";

    /// OEIS A092113.
    const NINE: [u64; 11] = [1, 8, 56, 391, 2278, 10666, 38015, 93585, 132697, 79379, 5804];

    fn nine<'a>() -> Search<'a, Perm<9>> {
        Search::on_generators(Perm::<9>::new(), &flips(9)).unwrap()
    }

    fn save_nine(
        search: Search<'_, Perm<9>>,
        folder: &Path,
        bytes: usize,
    ) -> Result<(), StoreError> {
        // A kill while the table is renamed may leave a file beside it.
        search
            .on_disk(folder.join("search"), bytes)
            .save_distances(folder.join("table"), &[Perm::<9>::unrank(0)])
    }

    /// If this is the process that a test has started, it searches, prints each distance and any error, and ends.
    fn search_if_started(bytes: usize) {
        let Some(folder) = std::env::var_os(FOLDER) else { return };
        let printing = nine().on_progress(|progress| {
            println!("distance {}", progress.distance);
            ControlFlow::Continue(())
        });
        if let Err(error) = on_threads(2, || save_nine(printing, folder.as_ref(), bytes)) {
            println!("{error:?}");
        }
        std::process::exit(0);
    }

    fn start(
        test: &str,
        before: &str,
        folder: &Path,
    ) -> (Child, impl Iterator<Item = String> + use<>) {
        let mut child = Command::new("sh")
            .args([
                "-c",
                &format!(
                    "{before} \"$0\" --nocapture --include-ignored --exact disk::going_on::in_another_process::{test}"
                ),
            ])
            .arg(std::env::current_exe().unwrap())
            .env(FOLDER, folder)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        (child, lines)
    }

    fn distance_in(line: &str) -> Option<usize> {
        line.rsplit_once("distance ")?.1.parse().ok()
    }

    /// Goes on to the end, and checks that it starts no earlier than `distance`.
    fn assert_goes_on(folder: &Path, distance: usize, bytes: usize) {
        let search = nine().on_progress(|progress| {
            assert!(progress.distance >= distance);
            ControlFlow::Continue(())
        });
        save_nine(search, folder, bytes).unwrap();
        let table = Distances::load(Perm::<9>::new(), folder.join("table")).unwrap();
        assert!(
            table.counts() == NINE && table == nine().distances(&[Perm::<9>::unrank(0)]).unwrap()
        );
        assert!(contents(&folder.join("search")).is_empty());
    }

    #[test]
    fn a_killed_search_loses_only_the_level_that_it_was_in() {
        const BYTES: usize = 60_000;
        search_if_started(BYTES);
        let folder = tempfile::tempdir().unwrap();
        let mut reached = 0;
        for (turn, wanted) in [1, 3, 5, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 9].into_iter().enumerate() {
            let (mut child, lines) =
                start("a_killed_search_loses_only_the_level_that_it_was_in", "exec", folder.path());
            let mut distances = lines.filter_map(|line| distance_in(&line)).peekable();
            assert!(distances.peek().is_some_and(|&first| first >= reached));
            reached = distances.find(|&distance| distance >= wanted).unwrap();
            std::thread::sleep(Duration::from_micros(turn as u64 % 5 * 700));
            child.kill().unwrap();
            child.wait().unwrap();
            // On a busy machine it may have come to its end first.
            if folder.path().join("table").exists() {
                return assert_goes_on(folder.path(), 0, BYTES);
            }
        }
        assert_goes_on(folder.path(), reached, BYTES);
    }

    #[test]
    #[ignore = "needs strace"]
    fn after_a_minute_each_level_is_flushed_before_it_counts() {
        const BYTES: usize = 60_000;
        search_if_started(BYTES);
        for (milliseconds, is_flushed) in [(0, false), (60_000, true)] {
            let folder = tempfile::tempdir().unwrap();
            assert_refused(
                save_nine(nine().on_progress(stop_at(8)), folder.path(), BYTES),
                Stopped,
                &[],
            );
            rewrite_head(&folder.path().join("search"), 4, milliseconds);
            let trace = tempfile::NamedTempFile::new().unwrap();
            let strace =
                format!("exec strace -f -y -o {} -e trace=write,fdatasync", trace.path().display());
            let (mut child, lines) = start(
                "after_a_minute_each_level_is_flushed_before_it_counts",
                &strace,
                folder.path(),
            );
            lines.for_each(drop);
            assert!(child.wait().unwrap().success() && folder.path().join("table").exists());

            let trace = fs::read_to_string(trace).unwrap();
            let mut unflushed = std::collections::BTreeSet::new();
            let mut heads = Vec::new();
            for (call, rest) in trace.lines().filter_map(|line| line.split_once('<')) {
                let Some((file, arguments)) = rest.split_once('>') else { continue };
                if call.contains("fdatasync(") {
                    unflushed.remove(file);
                } else if arguments.contains("permrank search") {
                    heads.push(unflushed.is_empty());
                } else if [".seen", ".levels", "-search"].iter().any(|end| file.ends_with(end)) {
                    unflushed.insert(file);
                }
            }
            // Three levels are finished, and the last head says that the search has ended.
            assert_eq!(heads, [is_flushed; 4]);
        }
    }

    /// A limit on the length of files makes writes fail as a full disk does. It counts blocks of 512 bytes.
    #[test]
    fn a_full_disk_loses_only_the_level_that_it_was_in() {
        const BYTES: usize = 30_000;
        search_if_started(BYTES);
        let folder = tempfile::tempdir().unwrap();
        let mut reached = 0;
        // With the last limit, only the table does not fit.
        for blocks in [0, 1, 4, 100] {
            let limit = format!("trap '' XFSZ; ulimit -f {blocks}; exec");
            let (mut child, lines) =
                start("a_full_disk_loses_only_the_level_that_it_was_in", &limit, folder.path());
            let lines: Vec<String> = lines.collect();
            child.wait().unwrap();
            assert!(lines.iter().any(|line| line.contains("Io: ")), "{lines:?}");
            let distances: Vec<usize> = lines.iter().filter_map(|line| distance_in(line)).collect();
            assert!(distances.iter().all(|&distance| distance >= reached));
            reached = distances.last().copied().unwrap_or(reached);
        }
        assert_eq!(reached, NINE.len() - 1);
        assert_goes_on(folder.path(), usize::MAX, BYTES);
    }
}
