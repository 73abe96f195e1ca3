//! The memory, the disk and the open files that a search on disk takes.

use super::*;
use crate::generators::lrx;
use crate::graphs::numbers;
use permrank::ErrorKind::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

fn bytes_in(folder: &Path) -> u64 {
    // Another thread may remove a file meanwhile.
    let lens =
        fs::read_dir(folder).unwrap().filter_map(|entry| Some(entry.ok()?.metadata().ok()?.len()));
    lens.sum()
}

#[test]
fn the_least_budget_is_named_and_does() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("not/yet/there");
    let least = least_budget(&by_generators()).unwrap();
    let message = format!("at least {least} bytes, but has {}", least - 1);
    assert_refused(
        by_generators().on_disk(&folder, least - 1).counts(&SORTED),
        SizeLimit,
        &[&message],
    );
    assert!(!folder.exists());
    assert_eq!(by_generators().on_disk(&folder, least).counts(&SORTED).unwrap(), EIGHT);
}

/// The manual has these figures.
#[test]
#[cfg(target_pointer_width = "64")]
fn the_least_budget_grows_with_the_square_root_of_the_states() {
    for states in (5..16).map(|power| 10usize.pow(power)) {
        let least = least_budget(&Search::on_ranks(numbers(states), 0, |_, _| None)).unwrap();
        assert!(least <= 25 * states.isqrt(), "{least} bytes for {states} states");
    }
}

#[test]
fn the_folder_holds_at_most_a_byte_for_each_state_besides_the_distances() {
    const STATES: u64 = 362_880;
    let starts = [Perm::<9>::unrank(0)];
    let parent = tempfile::tempdir().unwrap();
    let [folder, file] = ["search", "table"].map(|name| parent.path().join(name));
    for generators in [flips(9), lrx(9)] {
        let most = AtomicU64::new(0);
        let search =
            Search::on_generators(Perm::<9>::new(), &generators).unwrap().on_progress(|_| {
                most.fetch_max(bytes_in(&folder), Relaxed);
                ControlFlow::Continue(())
            });
        let sharded = search.on_disk(&folder, 2 * least_budget(&search).unwrap());

        assert_eq!(sharded.counts(&starts).unwrap().iter().sum::<u64>(), STATES);
        assert!((STATES / 2..=STATES).contains(&most.load(Relaxed)), "{most:?}");
        sharded.save_distances(&file, &starts).unwrap();
        assert!(most.load(Relaxed) <= STATES + file.metadata().unwrap().len(), "{most:?}");
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_thin_level_touches_only_its_own_shards() {
    let folder = tempfile::tempdir().unwrap();
    let mut most = (0, 0);
    let search =
        Search::on_generators(Perm::<15>::new(), &flips(15)).unwrap().up_to(2).on_progress(|_| {
            most = most.max((bytes_in(folder.path()), fs::read_dir(&folder).unwrap().count()));
            ControlFlow::Continue(())
        });
    let counts = search.on_disk(&folder, 50_000_000).counts(&[Perm::<15>::unrank(0)]);
    assert_eq!(counts.unwrap(), [1, 14, 14 * 13]);
    drop(search);
    assert!(most.0 < 5000 && most.1 < 200, "{most:?}");
}

// A program that is built for another CPU cannot start itself again.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod alone {
    use super::*;
    use crate::common::is_alone;

    fn status_in_bytes(label: &str) -> usize {
        let status = fs::read_to_string("/proc/self/status").unwrap();
        let figure = status.split_once(label).unwrap().1.split_whitespace().next().unwrap();
        1024 * figure.parse::<usize>().unwrap()
    }

    #[test]
    fn a_few_open_files_are_enough() {
        if is_alone("disk::budget::alone::a_few_open_files_are_enough", "ulimit -n 16;") {
            const STATES: u64 = 1 << 24;
            let folder = tempfile::tempdir().unwrap();
            // A binary tree, whose nodes lie all over hundreds of shards.
            let child = |rank: u64, index: usize| {
                Some((2 * (rank / 257) + index as u64) * 257).filter(|&it| it < STATES)
            };
            let search = Search::on_ranks(numbers(STATES as usize), 2, child).up_to(14);
            let least = least_budget(&search).unwrap();
            let counts = search.on_disk(&folder, least).counts(&[257]).unwrap();
            assert_eq!(counts, (0..=14).map(|depth| 1 << depth).collect::<Vec<_>>());
        }
    }

    #[test]
    #[ignore = "slow unless optimised"]
    fn the_memory_is_the_budget_and_sixteen_megabytes() {
        const NAME: &str = "disk::budget::alone::the_memory_is_the_budget_and_sixteen_megabytes";
        // Each has a process of its own, since the allocator keeps some of what an earlier search has freed.
        let cases = [(1, 2), (3, 12), (64, 12), (3, 100)];
        let is_this_one = |&(threads, megabytes): &(usize, usize)| {
            is_alone(NAME, &format!("RAYON_NUM_THREADS={threads} MEGABYTES={megabytes}"))
        };
        if !cases.iter().any(is_this_one) {
            return;
        }

        let bytes = 1_000_000 * std::env::var("MEGABYTES").unwrap().parse::<usize>().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let search = Search::on_generators(Perm::<12>::new(), &flips(12)).unwrap().up_to(9);
        let sharded = search.on_disk(&folder, bytes);
        sharded.save_distances(folder.path().join("table"), &[Perm::<12>::unrank(0)]).unwrap();

        // The test program's code is far larger than a user's, for which 3 MB are left.
        let peak = status_in_bytes("VmHWM:") - status_in_bytes("RssFile:");
        assert!(peak <= bytes + 13_000_000, "{peak} bytes of {bytes}");
    }
}
