//! What goes wrong in one process ends the call in all. `on_cluster` checks that they give the same error.

use super::*;
use crate::generators::{flips, lrx};
use crate::puzzles::flip;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Gives a function that says `true` from its call number `first` on, if the process is `culprit`.
fn trap(node: &Node, culprit: usize, first: usize) -> impl Fn() -> bool + Send + Sync + use<> {
    let calls = AtomicUsize::new(0);
    let is_culprit = node.process == culprit;
    move || is_culprit && calls.fetch_add(1, Relaxed) >= first
}

/// Panics without the message that would fill the test's output.
fn crash() -> ! {
    resume_unwind(Box::new(String::from("the oven is on fire")))
}

/// Saves the distances in memory or on disk, and checks that a failure leaves no table.
fn save(
    shape: (usize, usize),
    is_on_disk: bool,
    search_in: impl Fn(&Node) -> Search<'static, Perm<8>> + Sync,
) -> Result<(), StoreError> {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("table");
    let saved = on_cluster(shape, |node| {
        let search = search_in(node);
        let sharded = if is_on_disk {
            node.run(&search.on_disk(&folder, 100_000))
        } else {
            node.run(&search)
        };
        sharded.save_distances(&table, &SORTED)
    });
    assert_eq!(table.exists(), saved.is_ok());
    saved
}

#[test]
fn a_move_fails_or_panics_at_any_time() {
    for (turn, first) in [0, 300, 4000, 9000, 30_000, 60_000, 70_000].into_iter().enumerate() {
        let culprit = turn % 3;
        for panics in [false, true] {
            let saved = save((3, 1 + turn % 2), turn % 4 < 2, |node| {
                let is_time = trap(node, culprit, first);
                Search::new(Perm::<8>::new(), 7, move |stack, index| match is_time() {
                    true if panics => crash(),
                    true => {
                        stack[0] = stack[1];
                        true
                    }
                    false => flip(stack, index),
                })
            });
            if panics {
                let message =
                    format!("in process {culprit}: a panic has ended the search: the oven");
                assert_refused(saved, Panicked, &[&message]);
            } else {
                assert_eq!(saved.as_ref().unwrap_err().ranks().count(), 1);
                assert_refused(saved, InvalidMove, &["on the state of rank"]);
            }
        }
    }
}

#[test]
fn the_callback_stops_or_panics_at_any_report() {
    for (shape, culprit, is_on_disk) in
        [((2, 2), 0, true), ((3, 1), 2, false), ((12, 1), 11, false)]
    {
        let ends_early = |first: usize| {
            let panics = first.is_multiple_of(3);
            let saved = save(shape, is_on_disk, |node| {
                let is_time = trap(node, culprit, first);
                by_generators().on_progress(move |_| match is_time() {
                    true if panics => crash(),
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                })
            });
            saved
                .map_err(|error| assert_eq!(error.kind(), if panics { Panicked } else { Stopped }))
                .is_err()
        };
        assert!((0..).take_while(|&first| ends_early(first)).count() >= 2 * (EIGHT.len() - 1));
    }
}

#[test]
fn faulty_moves_leave_no_files() {
    const STATES: u64 = 300_000;
    let folder = tempfile::tempdir().unwrap();
    let double = |rank: u64, index: usize| (2 * rank + index as u64) % STATES;
    let leaky = Search::on_ranks(numbers(STATES as usize), 2, |rank, index| {
        Some(if rank == 70_000 { STATES } else { double(rank, index) })
    });
    let expected = leaky.counts(&[1]).unwrap_err();
    let on_disk = leaky.on_disk(&folder, 1 << 20);
    let error = on_cluster((3, 2), |node| node.run(&on_disk).counts(&[1])).unwrap_err();
    assert_eq!((error.kind(), error.to_string()), (expected.kind(), expected.to_string()));
    assert!(error.ranks().eq(expected.ranks()));
    assert!(contents(folder.path()).is_empty());
}

#[test]
fn a_false_promise_is_found() {
    const STATES: u64 = 3_000_000;
    let double = |rank: u64, index: usize| Some((2 * rank + index as u64) % STATES);
    let search = Search::on_ranks(numbers(STATES as usize), 2, double).reversible();
    assert_refused(on_cluster((3, 1), |node| node.run(&search).counts(&[1])), NotReversible, &[]);
}

#[test]
fn a_bad_call_is_refused_in_all() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("file");
    fs::write(&file, "").unwrap();
    let search = by_generators();
    let refused = |call: &(dyn Fn(&Node) -> Result<Vec<u64>, StoreError> + Sync), kind, part| {
        assert_refused(on_cluster((3, 1), call), kind, &[part]);
    };

    let starts = [SORTED, SORTED, [[0; 8]]];
    refused(
        &|node| node.run(&search).counts(&starts[node.process]),
        RepeatedValue,
        "in process 2: start 0",
    );
    let with_budget = |node: &Node| {
        node.run(&search.on_disk(&folder, [SMALL, 9, SMALL][node.process])).counts(&SORTED)
    };
    refused(&with_budget, SizeLimit, "in process 1: the search needs a budget");
    let folders = [folder.path(), folder.path(), &file];
    refused(
        &|node| node.run(&search.on_disk(folders[node.process], SMALL)).counts(&SORTED),
        Io,
        "in process 2: ",
    );

    let nowhere = folder.path().join("absent/table");
    assert_refused(
        on_cluster((3, 1), |node| node.run(&search).save_distances(&nowhere, &SORTED)),
        NotFound,
        &["absent"],
    );
    assert_eq!(contents(folder.path()).len(), 1);

    // An error that every process has names none.
    let costly =
        Search::with_costs(Perm::<8>::new(), 7, |stack, index| flip(stack, index).then_some(2));
    let error = on_cluster((3, 1), |node| node.run(&costly).counts(&SORTED)).unwrap_err();
    assert!(error.to_string().starts_with("moves with costs"), "{error}");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_space_that_is_too_large_is_refused_at_once() {
    let search = Search::on_generators(Perm::<20>::new(), &flips(20)).unwrap();
    let counts = on_cluster((2, 1), |node| node.run(&search).counts(&[Perm::<20>::unrank(0)]));
    assert_refused(counts, SizeLimit, &["with 2 on its machine do not fit in memory", "on_disk"]);
}

#[test]
fn processes_that_were_given_different_searches_make_no_move() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let moves = AtomicUsize::new(0);
    let ring = |states: usize, count: usize| {
        let moves = &moves;
        Search::on_ranks(numbers(states), count, move |rank, _| {
            moves.fetch_add(1, Relaxed);
            Some((rank + 1) % states as u64)
        })
    };
    // It is too large for `reversible` to be tested whole, which each process would do alone.
    const STATES: usize = 1 << 23;
    let usual = ring(STATES, 1);
    let refused = |odd: &(dyn Fn(&Node) -> Result<(), StoreError> + Sync), kind, part: &str| {
        let call = |node: &Node| {
            if node.process == 1 {
                odd(node)
            } else {
                node.run(&usual).save_distances(path("table"), &[0])
            }
        };
        assert_refused(on_cluster((3, 1), call), kind, &["in process 1: it was given", part]);
    };

    let searches = [
        (ring(STATES + 1, 1), WrongNumbering, "another ranker"),
        (ring(STATES, 2), Inconsistent, "another number of moves"),
        (usual.up_to(5), Inconsistent, "`up_to`"),
        (ring(STATES, 1).unchecked(), Inconsistent, "`unchecked`"),
        (ring(STATES, 1).reversible(), Inconsistent, "`reversible`"),
    ];
    for (search, kind, part) in &searches {
        refused(&|node| node.run(search).save_distances(path("table"), &[0]), *kind, part);
    }
    refused(
        &|node| node.run(&usual).save_distances(path("table"), &[0, 7]),
        Inconsistent,
        "other starts",
    );
    refused(
        &|node| node.run(&usual).save_distances(path("other"), &[0]),
        Inconsistent,
        "another path",
    );
    refused(&|node| node.run(&usual).counts(&[0]).map(drop), Inconsistent, "`counts`");
    let on_disk = usual.on_disk(path("search"), 1 << 20);
    refused(
        &|node| node.run(&on_disk).save_distances(path("table"), &[0]),
        Inconsistent,
        "`on_disk`",
    );
    assert_eq!((moves.load(Relaxed), contents(folder.path()).len()), (0, 0));
}

#[test]
fn different_moves_are_refused() {
    let differing = |search_in: &(dyn Fn(usize) -> Search<'static, Perm<8>> + Sync), part| {
        let counts =
            on_cluster((3, 1), |node| node.run(&search_in(node.process / 2)).counts(&SORTED));
        assert_refused(counts, Inconsistent, &["in process 2", part]);
    };
    let generators = [flips(8)[..3].to_vec(), lrx(8)];
    differing(
        &|odd| Search::on_generators(Perm::<8>::new(), &generators[odd]).unwrap(),
        "generators",
    );
    differing(&|odd| if odd == 0 { by_closure() } else { by_generators() }, "generators");

    let tables = |odd: usize| {
        let table = MoveTable::new(Perm::<8>::new(), 1, |stack, _| flip(stack, 2 + odd)).unwrap();
        Search::on_tables(Perm::<8>::new(), &[&table]).unwrap()
    };
    differing(&tables, "other move tables");

    // The closures agree on the start, and on its neighbours.
    let closure = |odd: usize| {
        Search::new(Perm::<8>::new(), 7, move |stack, index| {
            (odd == 0 || *stack != [2, 0, 1, 3, 4, 5, 6, 7]) && flip(stack, index)
        })
    };
    differing(&closure, "other moves");
}

#[test]
fn the_order_of_the_starts_may_differ() {
    let search = by_generators().up_to(1);
    let [a, b] = [0, 20_000].map(Perm::<8>::unrank);
    let counts =
        on_cluster((2, 1), |node| node.run(&search).counts(&[[a, b, a], [b, b, a]][node.process]));
    assert_eq!(counts.unwrap(), [2, 14]);
}
