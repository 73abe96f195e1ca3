//! The threads and the memory that a process takes.
#![cfg(target_os = "linux")]

use super::*;
use mpi::Threading;
use std::collections::HashSet;
use std::sync::Mutex;

fn figure(file: &str, label: &str) -> u64 {
    let text = fs::read_to_string(file).unwrap();
    text.split_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

fn peak_bytes() -> u64 {
    1024 * figure("/proc/self/status", "VmHWM:")
}

#[test]
fn threads_help_only_if_mpi_allows_them() {
    let levels = [Threading::Single, Threading::Funneled, Threading::Multiple];
    let jobs = levels.map(|threading| Job { threading, ..job(2) });
    run("resources::threads_help_only_if_mpi_allows_them", &jobs, |process| {
        let threads = || figure("/proc/self/status", "Threads:");
        let before = threads();
        let movers = Mutex::new(HashSet::new());
        let search = Search::new(Perm::<10>::new(), 9, |stack, index| {
            if index == 0 {
                movers.lock().unwrap().insert(std::thread::current().id());
            }
            flip(stack, index)
        });
        assert_eq!(search.over(&process.world).counts(&[Perm::<10>::unrank(0)]).unwrap(), TEN);

        // Its tables are large enough to be made on threads. Asking rayon for those would leave a pool behind.
        let (search, sorted) = by_generators(11);
        search
            .up_to(8)
            .over(&process.world)
            .save_distances(process.folder.join("table"), &sorted)
            .unwrap();
        let is_single = levels[process.job] == Threading::Single;
        assert_eq!(
            (movers.lock().unwrap().len() == 1, threads() == before),
            (is_single, is_single)
        );
    });
}

#[test]
fn a_process_takes_little_more_than_its_share_of_the_marks() {
    run(
        "resources::a_process_takes_little_more_than_its_share_of_the_marks",
        &[2, 3, 5].map(job),
        |process| {
            let before = peak_bytes();
            let (search, sorted) = by_generators(12);
            let counts = search.over(&process.world).counts(&sorted).unwrap();
            assert_eq!(counts.iter().sum::<u64>(), 479_001_600);

            // The manual has these figures. The tables have 6.3 MB.
            let share = 479_001_600 * 3 / 8 / process.world.size() as u64;
            let taken = peak_bytes() - before;
            assert!(
                taken <= share * 8 / 7 + 6_300_000 + 2 * 16_000_000,
                "{taken} bytes for {share}"
            );
        },
    );
}

#[test]
fn on_disk_a_process_keeps_to_its_budget() {
    const BUDGETS: [u64; 2] = [2_000_000, 30_000_000];
    run("resources::on_disk_a_process_keeps_to_its_budget", &[job(2), job(3)], |process| {
        let before = peak_bytes();
        let bytes = BUDGETS[process.job];
        let (search, sorted) = by_generators(12);
        let sharded = search.up_to(9).on_disk(&process.folder, bytes as usize).over(&process.world);
        sharded.save_distances(process.folder.join("table"), &sorted).unwrap();
        let taken = peak_bytes() - before;
        assert!(taken <= bytes + 13_000_000, "{taken} bytes of {bytes}");
    });
}

#[test]
fn processes_on_one_machine_share_its_free_memory() {
    run("resources::processes_on_one_machine_share_its_free_memory", &[job(3)], |process| {
        let mut free = 1024
            * (figure("/proc/meminfo", "MemAvailable:") + figure("/proc/meminfo", "SwapFree:"));
        mpi::traits::Root::broadcast_into(&process.world.process_at_rank(0), &mut free);
        // The marks of each would take half of it.
        let counts =
            Search::on_ranks(numbers(4 * free), 1, |_, _| None).over(&process.world).counts(&[0]);
        process.assert_refused(counts, SizeLimit, &["with 3 on its machine"]);
        assert!(peak_bytes() < 100_000_000);
    });
}
