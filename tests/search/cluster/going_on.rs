//! A search on a cluster's disks that was stopped or killed.

use super::*;
use std::path::Path;

/// Searches up to the distance `stop`, and checks that it starts no earlier than `from`.
fn run(
    processes: usize,
    folder_of: impl Fn(usize) -> Box<Path> + Sync,
    [from, stop]: [usize; 2],
) -> Result<Vec<u64>, StoreError> {
    on_cluster((processes, 2), |node| {
        let mut stopping = stop_at(stop);
        let search = by_generators().on_progress(move |progress| {
            assert!(progress.distance >= from);
            stopping(progress)
        });
        node.run(&search.on_disk(folder_of(node.process), SMALL)).counts(&SORTED)
    })
}

#[test]
fn in_a_shared_folder_any_number_of_processes_go_on() {
    let folder = tempfile::tempdir().unwrap();
    let shared = |_| folder.path().into();
    assert_refused(run(3, shared, [0, 4]), Stopped, &[]);
    assert_refused(run(3, shared, [4, 5]), Stopped, &[]);
    assert_refused(run(13, shared, [5, 6]), Stopped, &[]);
    let alone = by_generators().on_progress(stop_at(8));
    assert_refused(alone.on_disk(&folder, SMALL).counts(&SORTED), Stopped, &[]);
    assert_eq!(run(2, shared, [8, usize::MAX]).unwrap(), EIGHT);
    assert!(contents(folder.path()).is_empty());
}

#[test]
fn in_their_own_folders_only_the_same_processes_go_on() {
    let parent = tempfile::tempdir().unwrap();
    let own = |process: usize| -> Box<Path> { parent.path().join(process.to_string()).into() };
    assert_refused(run(3, own, [0, 6]), Stopped, &[]);

    let files = || [0, 1, 2].map(|process| contents(&own(process)));
    let before = files();
    let advice = ["the same number of processes, each on the machine that it had"];
    for processes in [1, 2, 5] {
        assert_refused(run(processes, own, [0, usize::MAX]), Damaged, &advice);
    }
    // The first process may find no manifest, or its own.
    for places in [[1, 2, 0], [3, 1, 2], [0, 2, 1]] {
        assert_refused(run(3, |process| own(places[process]), [0, usize::MAX]), Damaged, &advice);
    }
    assert!(files() == before && contents(&own(3)).is_empty(), "the folders have changed");

    assert_eq!(run(3, own, [6, usize::MAX]).unwrap(), EIGHT);
    assert!(files().iter().all(|files| files.is_empty()));
}

#[test]
fn a_damaged_file_is_named_by_the_process_that_owns_it() {
    let folder = tempfile::tempdir().unwrap();
    let shared = |_| folder.path().into();
    assert_refused(run(3, shared, [0, 6]), Stopped, &[]);
    let (name, mut bytes) = contents(folder.path())
        .into_iter()
        .find(|(name, _)| name.starts_with("permrank-5-"))
        .unwrap();
    bytes[17] ^= 1;
    fs::write(folder.path().join(&name), bytes).unwrap();
    assert_refused(run(3, shared, [0, usize::MAX]), Damaged, &["in process 2", &name]);
}

#[test]
fn a_closure_goes_on_only_unchecked_and_with_the_same_moves() {
    let folder = tempfile::tempdir().unwrap();
    let counts = |processes: usize, search: Search<'_, Perm<8>>| {
        on_cluster((processes, 1), |node| node.run(&search.on_disk(&folder, SMALL)).counts(&SORTED))
    };
    assert_refused(counts(3, by_closure().on_progress(stop_at(6))), Stopped, &[]);
    assert_refused(counts(3, by_closure()), Inconsistent, &["unchecked()"]);
    let rotations = Search::new(Perm::<8>::new(), 7, |stack, index| {
        stack[..index + 2].rotate_left(1);
        true
    });
    assert_refused(counts(2, rotations.unchecked()), Inconsistent, &["other moves"]);
    assert_eq!(counts(2, by_closure().unchecked()).unwrap(), EIGHT);
}

#[test]
fn a_kill_at_any_collective_call_loses_no_finished_level() {
    let parent = tempfile::tempdir().unwrap();
    let [folder, table] = ["search", "table"].map(|name| parent.path().join(name));

    let expected = by_generators().up_to(7).distances(&SORTED).unwrap();

    let was_killed = |calls: usize| {
        let ended = std::sync::Mutex::new(0);
        let first_run = by_generators().up_to(7).on_progress(|progress| {
            *ended.lock().unwrap() = progress.distance - 1;
            ControlFlow::Continue(())
        });
        let alive = survivors((3, 1), |node| {
            if node.process == calls % 3 {
                node.calls_left.set(calls);
            }
            node.run(&first_run.on_disk(&folder, SMALL)).save_distances(&table, &SORTED).unwrap();
        });

        // Once the table is there, the search may have begun to remove its files.
        let ended = if fs::remove_file(&table).is_ok() { 0 } else { *ended.lock().unwrap() };
        let second_run = by_generators().up_to(7).on_progress(|progress| {
            assert!(progress.distance > ended);
            ControlFlow::Continue(())
        });
        let on_disk = second_run.on_disk(&folder, SMALL);
        on_cluster((2 + calls % 2, 1), |node| node.run(&on_disk).save_distances(&table, &SORTED))
            .unwrap();
        assert!(
            Distances::load(Perm::<8>::new(), &table).unwrap() == expected,
            "after {calls} calls"
        );
        assert!(contents(&folder).is_empty());
        fs::remove_file(&table).unwrap();
        alive.len() < 3
    };
    assert!((0..).take_while(|&calls| was_killed(calls)).count() > 50);
}
