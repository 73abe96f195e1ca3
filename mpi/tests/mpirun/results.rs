//! What a search finds, and among which processes.

use super::*;
use mpi::topology::Color;
use mpi::traits::{Destination, Root, Source};
use permrank::{MoveTable, Rank};

#[test]
fn every_process_gets_the_published_counts() {
    run(
        "results::every_process_gets_the_published_counts",
        &on_both_transports(&[1, 2, 3, 5]),
        |process| {
            let world = &process.world;
            assert_eq!(nine_by_closure().over(world).counts(&SORTED).unwrap(), NINE);
            assert_eq!(
                nine_by_closure().reversible().up_to(6).over(world).counts(&SORTED).unwrap(),
                NINE[..7]
            );

            let (search, sorted) = by_generators(10);
            assert_eq!(search.over(world).counts(&sorted).unwrap(), TEN);
            assert_eq!(
                search.on_disk(&process.folder, 400_000).over(world).counts(&sorted).unwrap(),
                TEN
            );
            assert_eq!(fs::read_dir(&process.folder).unwrap().count(), 0);
        },
    );
}

#[test]
fn there_may_be_more_processes_than_shards() {
    run("results::there_may_be_more_processes_than_shards", &on_both_transports(&[5]), |process| {
        let world = &process.world;
        // They have one shard and two. The counts are from OEIS A092113.
        let four: &[u64] = &[1, 3, 6, 11, 3];
        for (n, counts) in [(4, four), (7, &[1, 6, 30, 149, 543, 1357, 1903, 1016, 35])] {
            let (search, sorted) = by_generators(n);
            assert_eq!(search.over(world).counts(&sorted).unwrap(), counts);
            assert_eq!(
                search.on_disk(&process.folder, 1 << 20).over(world).counts(&sorted).unwrap(),
                counts
            );
        }
    });
}

#[test]
fn the_saved_file_is_the_ordinary_one() {
    run(
        "results::the_saved_file_is_the_ordinary_one",
        &on_both_transports(&[1, 2, 3, 5]),
        |process| {
            // Move 0 turns the first dial, and move 1 turns both. The distances need 16 bits.
            let first =
                MoveTable::on_ranks(u8::ranker(), 2, |dial, _| Some((dial + 1) % 256)).unwrap();
            let second =
                MoveTable::on_ranks(u8::ranker(), 2, |dial, m| Some((dial + m as u64) % 256))
                    .unwrap();
            let dials = Search::on_tables(<(u8, u8)>::ranker(), &[&first, &second]).unwrap();
            assert_ordinary(process, &dials, &[(0, 0)]);
            assert_ordinary(process, &nine_by_closure(), &SORTED);
        },
    );
}

fn assert_ordinary<R: Ranker>(
    process: &job::Process,
    search: &Search<'_, R>,
    starts: &[R::Object],
) {
    let own = tempfile::NamedTempFile::new().unwrap();
    search.distances(starts).unwrap().save(own.path()).unwrap();
    let world = &process.world;
    let sharded = [search.over(world), search.on_disk(&process.folder, 1 << 20).over(world)];
    for (index, sharded) in sharded.iter().enumerate() {
        let path = process.folder.join(format!("{}-{index}", process.job));
        sharded.save_distances(&path, starts).unwrap();
        assert!(fs::read(path).unwrap() == fs::read(own.path()).unwrap(), "the files differ");
    }
}

#[test]
fn groups_search_side_by_side_and_leave_a_programs_messages_alone() {
    run(
        "results::groups_search_side_by_side_and_leave_a_programs_messages_alone",
        &[job(5)],
        |process| {
            let world = &process.world;
            let group = world.split_by_color(Color::with_value(world.rank() % 2)).unwrap();
            let next = group.process_at_rank((group.rank() + 1) % group.size());
            let (search, sorted) = by_generators(9 + process.number() % 2);

            mpi::request::scope(|scope| {
                let sending = next.immediate_send(scope, &42);
                let counts = search.over(&group).counts(&sorted).unwrap();
                assert_eq!(counts, [&NINE[..], &TEN][process.number() % 2]);
                assert_eq!(group.any_process().receive::<i32>().0, 42);
                sending.wait();
            });
        },
    );
}

#[test]
fn an_intercommunicator_is_refused() {
    const NAME: &str = "results::an_intercommunicator_is_refused";
    run(NAME, &[Job { transport: Transport::Tcp, ..job(1) }], |process| {
        let mut child = std::process::Command::new("sh");
        child
            .args(["-c", "exec \"$0\" --exact \"$1\" >/dev/null"])
            .arg(std::env::current_exe().unwrap())
            .arg(NAME);
        let spawn = || process.world.process_at_rank(0).spawn(&child, 1).unwrap();
        let both = process.world.parent().unwrap_or_else(spawn);
        process.assert_refused(
            nine_by_closure().over(&both).counts(&SORTED),
            Inconsistent,
            &["intercommunicator"],
        );
    });
}
