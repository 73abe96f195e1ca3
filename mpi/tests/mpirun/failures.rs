//! What goes wrong in one process ends the call in all, and the next call goes on.

use super::*;
use permrank::Progress;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[test]
fn one_process_ends_the_call_in_all() {
    run("failures::one_process_ends_the_call_in_all", &on_both_transports(&[2, 3, 5]), |process| {
        let world = &process.world;
        let is_culprit = process.number() == 1;
        let faulty = |fault: fn(&mut [u8; 9])| {
            let moves = AtomicUsize::new(0);
            Search::new(Perm::<9>::new(), 8, move |stack, index| {
                if is_culprit && moves.fetch_add(1, Relaxed) > 200_000 {
                    fault(stack);
                }
                flip(stack, index)
            })
        };
        let impatient = nine_by_closure().on_progress(|it| {
            if is_culprit && it.distance == 8 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let cases = [
            (faulty(|stack| stack[0] = stack[1]), InvalidMove, "on the state of rank"),
            (
                faulty(|_| panic!("the oven is on fire")),
                Panicked,
                "in process 1: a panic has ended the search: the oven is on fire",
            ),
            (impatient, Stopped, "distance 8"),
        ];
        for (search, kind, part) in cases {
            process.assert_refused(search.over(world).counts(&SORTED), kind, &[part]);
        }
        assert_eq!(nine_by_closure().over(world).counts(&SORTED).unwrap(), NINE);
    });
}

#[test]
fn different_searches_are_refused() {
    run("failures::different_searches_are_refused", &on_both_transports(&[3]), |process| {
        let world = &process.world;
        let odd = usize::from(process.number() == 2);
        let (search, sorted) = by_generators(8 + odd);
        process.assert_refused(
            search.over(world).counts(&sorted),
            WrongNumbering,
            &["in process 2", "another ranker"],
        );

        let start = Perm::<9>::unrank(odd as u64);
        process.assert_refused(
            nine_by_closure().over(world).counts(&[start]),
            Inconsistent,
            &["other starts"],
        );
        let search =
            Search::on_generators(Perm::<3>::new(), &[[[1, 0, 2], [2, 1, 0]][odd]]).unwrap();
        process.assert_refused(
            search.over(world).counts(&[[0, 1, 2]]),
            Inconsistent,
            &["other move tables or generators"],
        );
    });
}

#[test]
fn one_process_lacks_memory() {
    let jobs = [Job { setup_of_second: "export PERMRANK_MEMORY_LIMIT=40MB", ..job(3) }];
    run("failures::one_process_lacks_memory", &jobs, |process| {
        let (search, sorted) = by_generators(12);
        let parts =
            ["in process 1: with PERMRANK_MEMORY_LIMIT at 40000000 bytes", "not fit in memory"];
        process.assert_refused(search.over(&process.world).counts(&sorted), SizeLimit, &parts);

        // The marks and distances of 4 bits would fit, but the distance 15 needs 8.
        let path = process.folder.join("table");
        let chain =
            Search::on_ranks(numbers(96_000_000), 1, |rank, _| (rank < 15).then_some(rank + 1));
        chain.up_to(14).over(&process.world).save_distances(&path, &[0]).unwrap();
        process.assert_refused(
            chain.over(&process.world).save_distances(&path, &[0]),
            SizeLimit,
            &parts,
        );
    });
}

/// Gives a callback that checks that the search starts no earlier than the distance `first`.
fn from_distance(first: usize) -> impl FnMut(Progress) -> ControlFlow<()> {
    move |progress| {
        assert!(progress.distance >= first, "{progress:?}");
        ControlFlow::Continue(())
    }
}

#[test]
fn one_disk_is_full_and_the_next_job_goes_on() {
    // A limit on the length of files makes writes fail as a full disk does. Shared memory is a file too.
    let full =
        Job { setup_of_second: "trap '' XFSZ; ulimit -f 16", transport: Transport::Tcp, ..job(3) };
    run("failures::one_disk_is_full_and_the_next_job_goes_on", &[full, job(3)], |process| {
        let (search, sorted) = by_generators(10);
        let search = search.on_progress(from_distance([0, 6][process.job]));
        let counts =
            search.on_disk(&process.folder, 4_000_000).over(&process.world).counts(&sorted);
        if process.job == 0 {
            process.assert_refused(counts, Io, &["in process 1", "permrank-"]);
        } else {
            assert_eq!(counts.unwrap(), TEN);
        }
    });
}

#[test]
fn a_killed_job_goes_on_with_any_number_of_processes() {
    let jobs = [3, 3, 5, 1].map(|count| Job { is_killed: true, ..job(count) });
    let jobs = [&jobs[..], &[job(2)]].concat();
    run("failures::a_killed_job_goes_on_with_any_number_of_processes", &jobs, |process| {
        let [from, kill] = [[0, 6], [6, 8], [8, 9], [9, 10], [10, usize::MAX]][process.job];
        let is_victim = process.world.rank() == process.world.size() - 1;
        let mut check = from_distance(from);
        let (search, sorted) = by_generators(10);
        let search = search.on_progress(move |progress| {
            if is_victim && progress.distance == kill {
                std::process::exit(9);
            }
            check(progress)
        });

        let path = process.folder.join("table");
        search
            .on_disk(&process.folder, 1 << 20)
            .over(&process.world)
            .save_distances(&path, &sorted)
            .unwrap();
        let stacks = Permutations::<u64>::new(10, PermOrder::Lex).unwrap();
        let table = permrank::Distances::load(stacks, &path).unwrap();
        assert!(table.counts() == TEN && table == by_generators(10).0.distances(&sorted).unwrap());
        assert_eq!(fs::read_dir(&process.folder).unwrap().count(), 1);
    });
}
