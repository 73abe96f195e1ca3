//! What a search on a cluster finds.

use super::*;
use crate::generators::flips;
use std::sync::Mutex;

#[test]
fn pancakes_have_their_published_counts() {
    let folder = tempfile::tempdir().unwrap();
    // There are only ten shards.
    for shape in [(1, 1), (2, 1), (2, 3), (3, 1), (5, 2), (13, 1)] {
        for search in [by_generators(), by_closure().reversible()] {
            assert_eq!(on_cluster(shape, |node| node.run(&search).counts(&SORTED)).unwrap(), EIGHT);
            let on_disk = search.on_disk(&folder, SMALL);
            assert_eq!(
                on_cluster(shape, |node| node.run(&on_disk).counts(&SORTED)).unwrap(),
                EIGHT
            );
            assert!(contents(folder.path()).is_empty());
        }
    }
}

#[test]
fn the_processes_may_have_different_budgets_and_folders() {
    let parent = tempfile::tempdir().unwrap();
    let search = Search::on_generators(Perm::<9>::new(), &flips(9)).unwrap();
    let least = crate::disk::least_budget(&search).unwrap();
    let counts = on_cluster((3, 2), |node| {
        let folder = parent.path().join(node.process.to_string());
        let on_disk = search.on_disk(folder, [usize::MAX, least, 300_000][node.process]);
        node.run(&on_disk).counts(&[Perm::<9>::unrank(0)])
    });
    // OEIS A092113.
    assert_eq!(counts.unwrap(), [1, 8, 56, 391, 2278, 10666, 38015, 93585, 132697, 79379, 5804]);
}

#[track_caller]
fn assert_same_file<R>(search: &Search<'_, R>, starts: &[R::Object], processes: usize)
where
    R: Ranker<Object: Sync> + Sync,
{
    let folder = tempfile::tempdir().unwrap();
    let [alone, in_memory, on_disk] = ["alone", "memory", "disk"].map(|it| folder.path().join(it));
    search.distances_in(&alone, starts).unwrap();
    let saved = on_cluster((processes, 2), |node| {
        node.run(search).save_distances(&in_memory, starts)?;
        node.run(&search.on_disk(&folder, 1 << 21)).save_distances(&on_disk, starts)
    });
    saved.unwrap();
    let files = contents(folder.path());
    assert!(files.len() == 3 && files.values().all(|it| *it == files["alone"]), "the files differ");
}

#[test]
fn the_file_is_that_of_distances_in() {
    for (search, processes) in [(by_generators(), 2), (by_closure(), 3), (by_generators(), 13)] {
        assert_same_file(&search, &SORTED, processes);
        assert_same_file(&search, &[], processes);
        for depth in [0, 4, 9] {
            assert_same_file(&search.up_to(depth), &SORTED, processes);
        }
    }
}

#[test]
fn every_shard_widens_with_the_greatest_distance() {
    const STATES: u64 = 20_001;
    for len in [15, 16, 255, 256] {
        let next = move |rank: u64, _| Some(rank + 30).filter(|&next| next < 30 * len);
        assert_same_file(&Search::on_ranks(numbers(STATES as usize), 1, next), &[0], 3);
    }
    assert_same_file(&Search::on_ranks(numbers(0), 1, |_, _| None), &[], 2);
}

#[test]
#[ignore = "slow unless optimised"]
fn large_files_are_those_of_distances_in() {
    // A large table has a digest of the closure's moves on a sample.
    let search =
        Search::new(Perm::<10>::new(), 9, |stack, index| crate::puzzles::flip(stack, index));
    assert_same_file(&search, &[7, 1_000_000].map(Perm::<10>::unrank), 3);

    // A shard's distances are sent in several parts.
    const STATES: u64 = (1 << 27) + 5;
    let hop = |rank: u64, _| Some(rank + 7_000_001).filter(|&next| next < STATES);
    assert_same_file(&Search::on_ranks(numbers(STATES as usize), 1, hop), &[0], 2);
}

#[test]
#[ignore = "slow unless optimised"]
fn rounds_stay_small_when_all_posts_go_to_one_process() {
    const FUNNEL: u64 = 1 << 20;
    const SOURCES: u64 = 1 << 18;
    const SPACING: u64 = 251;
    // Each target has one source, so no post may be lost. They are too far apart to travel as bits.
    let funnel = |rank: u64, index: usize| {
        let source = rank.checked_sub(FUNNEL)? / SPACING;
        Some((4 * source + index as u64) * 700_001 % FUNNEL)
    };
    let search = Search::on_ranks(numbers(1 << 26), 4, funnel).up_to(1);
    let starts: Vec<usize> = (0..SOURCES).map(|it| (FUNNEL + it * SPACING) as usize).collect();

    let folder = tempfile::tempdir().unwrap();
    for threads in [1, 2] {
        let counts = on_cluster((7, threads), |node| {
            // A smaller budget would make shorter shards, and those of the funnel would have several owners.
            let counts = node.run(&search.on_disk(&folder, 10_000_000)).counts(&starts);
            let largest = node.largest_trade.get();
            assert!(largest <= 1_300_000 && (node.process > 0 || largest > 500_000), "{largest}");
            counts
        });
        assert_eq!(counts.unwrap(), [SOURCES, FUNNEL]);
    }
}

#[test]
fn each_process_is_told_the_progress_of_all() {
    let reports = [(); 13].map(|()| Mutex::new(Vec::new()));
    let counts = on_cluster((reports.len(), 1), |node| {
        let own = &reports[node.process];
        let search = by_closure().on_progress(|progress| {
            own.lock().unwrap().push(progress);
            ControlFlow::Continue(())
        });
        node.run(&search).counts(&SORTED)
    });
    counts.unwrap();

    let reached = |distance: usize| EIGHT.iter().take(distance + 1).sum();
    let expected: Vec<_> = (1..=10).map(|it| (it, 1.0, reached(it))).collect();
    for reports in reports.map(|it| it.into_inner().unwrap()) {
        assert!(reports.is_sorted_by_key(|it| (it.distance, it.fraction)));
        assert!(reports.is_sorted_by_key(|it| it.reached));
        let levels = reports.chunk_by(|a, b| a.distance == b.distance);
        // Even a process that owns no shard hears that the moves are made, before it hears what they have found.
        assert!(levels.clone().all(|level| level[level.len() - 2].fraction == 1.0));
        let ends = levels.map(|level| level[level.len() - 1]);
        assert!(ends.map(|it| (it.distance, it.fraction, it.reached)).eq(expected.iter().copied()));
    }
}
