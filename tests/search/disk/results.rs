//! What a search on disk finds, and what it refuses.

use super::*;
use crate::common::assert_error;
use crate::graphs::{by_queue, numbers};
use permrank::ErrorKind::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[test]
fn pancakes_have_their_published_counts() {
    let folder = tempfile::tempdir().unwrap();
    for search in [by_generators(), by_closure(), by_closure().reversible()] {
        for bytes in [least_budget(&search).unwrap(), SMALL, 50_000, usize::MAX] {
            assert_eq!(search.on_disk(&folder, bytes).counts(&SORTED).unwrap(), EIGHT);
            assert!(contents(folder.path()).is_empty());
        }
        assert_eq!(search.up_to(3).on_disk(&folder, SMALL).counts(&SORTED).unwrap(), EIGHT[..4]);
    }
}

#[track_caller]
fn assert_same_file<R: Ranker>(search: &Search<'_, R>, starts: &[R::Object], bytes: usize) {
    let folder = tempfile::tempdir().unwrap();
    let [in_memory, on_disk] = ["in memory", "on disk"].map(|name| folder.path().join(name));
    let counts = search.distances_in(&in_memory, starts).unwrap().counts().to_vec();
    let sharded = search.on_disk(&folder, bytes);
    sharded.save_distances(&on_disk, starts).unwrap();
    assert!(fs::read(in_memory).unwrap() == fs::read(on_disk).unwrap(), "the files differ");
    assert_eq!(sharded.counts(starts).unwrap(), counts);
}

#[test]
fn the_file_is_that_of_distances_in() {
    for search in [by_generators(), by_closure()] {
        assert_same_file(&search, &SORTED, SMALL);
        assert_same_file(&search, &[], SMALL);
        // At 9 it has every state, and knows that it is complete.
        for depth in [0, 4, 9, 10] {
            assert_same_file(&search.up_to(depth), &SORTED, SMALL);
        }
    }
}

#[test]
fn a_table_has_the_width_of_its_greatest_distance() {
    for len in [0, 1, 15, 16, 255, 256, 4097] {
        let next = move |rank: u64, _| Some(rank + 1).filter(|&next| next < len as u64);
        let search = Search::on_ranks(numbers(len), 1, next);
        assert_same_file(&search, &[0][..len.min(1)], SMALL);
        if len > 1 {
            assert_same_file(&search.up_to(len as u32 - 3), &[1, 1, 0], SMALL);
        }
    }
}

#[test]
#[ignore = "slow unless optimised"]
fn large_files_are_those_of_distances_in() {
    // A large table has a digest of the closure's moves on a sample.
    let search = Search::new(Perm::<10>::new(), 9, |stack, index| flip(stack, index));
    let starts = [7, 1_000_000].map(Perm::<10>::unrank);
    for search in [search.up_to(8), search.up_to(20).reversible(), search.up_to(20).unchecked()] {
        assert_same_file(&search, &starts, 90_000);
    }

    // The entries have 32 bits.
    let ring = Search::on_ranks(numbers(70_001), 1, |rank, _| Some((rank + 1) % 70_001));
    assert_same_file(&ring, &[5], SMALL * 2);

    // A shard's entries do not fit the budget at once.
    const STATES: u64 = 1 << 26;
    let fan = |rank: u64, index: usize| match rank {
        0..300 => Some(rank + 1),
        300..4000 => Some((rank * 1_000_003 + 77_777 * index as u64) % STATES),
        _ => None,
    };
    let search = Search::on_ranks(numbers(STATES as usize), 3, fan);
    assert_same_file(&search, &[0], 3_000_000);
}

#[test]
fn moves_may_be_one_way_and_starts_many() {
    const STATES: usize = 50_001;
    let after = |state: usize, index: usize| {
        Some([state * state + 1, state / 3][index] % STATES).filter(|_| state % 7 != index)
    };
    let starts: Vec<usize> = (0..STATES).step_by(9).chain([9, 9]).collect();
    let expected =
        by_queue(STATES, &starts, |state| (0..2).filter_map(|it| after(state, it)).collect());
    let ranker = numbers(STATES);
    let search =
        Search::on_ranks(
            ranker.clone(),
            2,
            |rank, index| Some(after(rank as usize, index)? as u64),
        );
    assert_right_in_shards(&search, &starts, &ranker, &expected);
}

#[test]
fn progress_rises_to_every_state() {
    let folder = tempfile::tempdir().unwrap();
    let mut reports = Vec::new();
    let search = by_closure().on_progress(|progress| {
        reports.push(progress);
        ControlFlow::Continue(())
    });
    on_threads(3, || search.on_disk(&folder, 100_000).counts(&SORTED)).unwrap();
    drop(search);

    assert!(reports.is_sorted_by_key(|it| (it.distance, it.fraction)));
    assert!(reports.is_sorted_by_key(|it| it.reached));
    let ends =
        reports.chunk_by(|a, b| a.distance == b.distance).map(|level| level[level.len() - 1]);
    let ends: Vec<_> = ends.map(|it| (it.distance, it.fraction, it.reached, it.states)).collect();
    let reached = |distance: usize| EIGHT.iter().take(distance + 1).sum();
    assert_eq!(ends, (1..=10).map(|it| (it, 1.0, reached(it), 40320)).collect::<Vec<_>>());
}

#[test]
fn bad_calls_are_refused_before_the_folder_is_made() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("search");
    let costly =
        Search::with_costs(Perm::<8>::new(), 7, |stack, index| flip(stack, index).then_some(2));
    assert_refused(costly.on_disk(&folder, SMALL).counts(&SORTED), InvalidMove, &["costs"]);
    assert_refused(
        by_closure().on_disk(&folder, SMALL).counts(&[[0; 8]]),
        RepeatedValue,
        &["start 0"],
    );

    let stacks = Permutations::<u128>::new(21, PermOrder::Lex).unwrap();
    let search = Search::on_generators(stacks, &flips(21)).unwrap();
    assert_refused(
        search.on_disk(&folder, usize::MAX).counts(&[]),
        SizeLimit,
        &["number of states"],
    );
    assert!(!folder.exists());
}

#[test]
fn a_path_that_cannot_be_written_is_refused_before_any_move() {
    let folder = tempfile::tempdir().unwrap();
    let moves = AtomicUsize::new(0);
    let search = Search::on_ranks(u8::ranker(), 1, |_, _| Some(moves.fetch_add(1, Relaxed) as u64));
    let path = folder.path().join("absent/table");
    assert_refused(
        search.on_disk(&folder, SMALL).save_distances(path, &[0]),
        NotFound,
        &["absent"],
    );
    assert!(contents(folder.path()).is_empty());

    let file = folder.path().join("file");
    fs::write(&file, "").unwrap();
    assert_refused(search.on_disk(&file, SMALL).counts(&[0]), Io, &["file"]);
    assert_eq!(moves.load(Relaxed), 0);
}

#[test]
fn faulty_moves_give_the_errors_of_a_search_in_memory_and_leave_nothing() {
    const STATES: u64 = 3_000_000;
    let folder = tempfile::tempdir().unwrap();
    let double = |rank: u64, index: usize| (2 * rank + index as u64) % STATES;
    let leaky = Search::on_ranks(numbers(STATES as usize), 2, |rank, index| {
        Some(if rank > 70_000 && rank % 10_000 == 0 { STATES } else { double(rank, index) })
    });
    let one_way =
        Search::on_ranks(numbers(STATES as usize), 2, |rank, index| Some(double(rank, index)));

    for search in [leaky, one_way.reversible()] {
        let expected = search.distances(&[1]).unwrap_err();
        for threads in [1, 3] {
            let error =
                on_threads(threads, || search.on_disk(&folder, 1 << 20).counts(&[1])).unwrap_err();
            assert_eq!((error.kind(), error.to_string()), (expected.kind(), expected.to_string()));
            assert!(error.ranks().eq(expected.ranks()));
            assert!(contents(folder.path()).is_empty());
        }
    }
}

#[test]
fn a_search_in_memory_that_is_too_large_points_here() {
    let search = Search::on_generators(Perm::<19>::new(), &flips(19)).unwrap();
    let starts = [Perm::<19>::unrank(0)];
    assert_error(search.distances(&starts), SizeLimit, &["on_disk"]);
    assert_error(search.counts(&starts), SizeLimit, &["on_disk"]);
}
