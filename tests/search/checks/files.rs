//! Stored distances that other moves have made.

use super::map::{FULL, Map, QUICK};
use super::{assert_ascending, keep_in, stop_at_check};
use crate::common::assert_refused;
use crate::graphs::Numbers;
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::*;
use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[track_caller]
fn assert_stale<R: Ranker>(search: Search<'_, R>, path: &Path, start: R::Object) {
    let before = fs::read(path).unwrap();
    assert_refused(search.distances_in(path, &[start]), Inconsistent, &["made with other moves"]);
    assert!(fs::read(path).unwrap() == before);
}

fn open<'a>(map: Map) -> Search<'a, Numbers> {
    Search::new(map.cells(), map.moves, move |cell, index| map.step(cell, index))
}

/// Gives the search in which a step from the changed row on has this cost.
fn changed(map: Map, cost: Option<u32>) -> Search<'static, Numbers> {
    Search::with_costs(map.cells(), map.moves, move |cell, index| {
        let cost = if map.row(*cell) < map.changed_row() { 1 } else { cost? };
        map.step(cell, index).then_some(cost)
    })
}

fn on_table(map: Map, make: impl Fn(&mut usize, usize) -> bool + Sync) -> Search<'static, Numbers> {
    Search::on_tables(map.cells(), &[&MoveTable::new(map.cells(), map.moves, make).unwrap()])
        .unwrap()
}

fn check_dearer_and_removed_moves(map: Map) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    for depth in [map.side as u32 * 4 / 3, u32::MAX] {
        let table = open(map).up_to(depth).distances_in(&path, &[0]).unwrap();
        assert!(
            table.iter().all(|(cell, it)| it == Some(map.steps_to(cell)).filter(|&it| it <= depth))
        );

        for cost in [Some(3), None] {
            assert_stale(changed(map, cost), &path, 0);
            assert_stale(changed(map, cost).unchecked(), &path, 0);
        }
    }
}

#[test]
fn dearer_and_removed_moves_are_noticed_even_unchecked() {
    check_dearer_and_removed_moves(QUICK);
}

fn check_a_wall_in_a_table(map: Map) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    let without_wall = on_table(map, |cell, index| map.step(cell, index));
    let table = without_wall.distances_in(&path, &[0]).unwrap();
    assert_eq!(without_wall.on_progress(stop_at_check).distances_in(&path, &[0]).unwrap(), table);

    let walled = || on_table(map, |cell, index| map.step_by_doors(cell, index, &[]));
    assert_stale(walled(), &path, 0);
    assert_stale(walled().unchecked(), &path, 0);
}

#[test]
fn tables_are_compared_by_their_digest() {
    check_a_wall_in_a_table(Map { side: 200, moves: 4 });
}

#[test]
#[ignore = "slow unless optimised"]
fn stale_files_of_the_full_map() {
    check_dearer_and_removed_moves(FULL);
    check_a_wall_in_a_table(FULL);
}

#[test]
fn one_changed_move_is_found_on_any_threads_and_whatever_was_promised() {
    let map = QUICK;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    open(map).distances_in(&path, &[0]).unwrap();

    // A one-way shortcut to the last cell, from the one diagonally before it.
    let last = map.side * map.side - 1;
    let search = Search::new(map.cells(), map.moves, |cell, index| match index {
        4 => std::mem::replace(cell, last) == last - map.side - 1,
        _ => map.step(cell, index),
    })
    .reversible();
    for threads in [1, 3] {
        let error = on_threads(threads, || search.distances_in(&path, &[0])).unwrap_err();
        assert_eq!(error.kind(), Inconsistent);
        assert!(error.ranks().eq([last as u128]), "{error}");
    }
}

#[test]
fn other_moves_that_give_the_same_distances_open_the_file() {
    let map = Map { side: 40, moves: 4 };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    let table = open(map).distances_in(&path, &[0]).unwrap();
    for order in [[0, 1, 2, 3], [3, 2, 1, 0]] {
        let search = on_table(map, |cell, index| map.step(cell, order[index]));
        assert_eq!(search.distances_in(&path, &[0]).unwrap(), table);
    }
    assert_eq!(open(map).distances_in(&path, &[0]).unwrap(), table);
}

#[test]
fn a_proof_is_reported_and_can_be_stopped_and_a_sample_makes_few_moves() {
    let map = QUICK;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    open(map).up_to(170).distances(&[0]).unwrap().save(&path).unwrap();
    let saved = fs::read(&path).unwrap();

    assert_refused(
        open(map).on_progress(stop_at_check).distances_in(&path, &[0]),
        Stopped,
        &["checked"],
    );
    assert!(fs::read(&path).unwrap() == saved);

    let mut reports = Vec::new();
    let table = open(map).on_progress(keep_in(&mut reports)).distances_in(&path, &[0]).unwrap();
    assert_ascending(&reports);
    assert!(reports.iter().all(|report| report.is_checking == (report.distance <= 170)));
    assert_eq!([reports[0].distance, reports[reports.len() - 1].distance], [1, 191]);

    let calls = AtomicUsize::new(0);
    let counting = Search::new(map.cells(), map.moves, |cell, index| {
        calls.fetch_add(1, Relaxed);
        map.step(cell, index)
    });
    assert_eq!(counting.unchecked().distances_in(&path, &[0]).unwrap(), table);
    assert!((1..table.len() * map.moves / 100).contains(&calls.into_inner()));
}

#[test]
#[ignore = "slow unless optimised"]
fn hanoi_with_two_discs_barred_from_a_peg() {
    #[derive(Rank, Clone)]
    struct Pegs(#[rank(radix = 4)] [u8; 11]);

    let towers = |free_discs: usize| {
        Search::new(Pegs::ranker(), 6, move |Pegs(pegs), index| {
            let (a, b) = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)][index];
            let Some(disc) = pegs.iter().position(|&peg| peg == a || peg == b) else {
                return false;
            };
            pegs[disc] ^= a ^ b;
            disc < free_discs || b != 3
        })
    };

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("towers");
    // The number of Frame and Stewart, OEIS A007664.
    assert_eq!(
        towers(11).distances_in(&path, &[Pegs([0; 11])]).unwrap().get(&Pegs([1; 11])),
        Some(65)
    );
    assert_stale(towers(9), &path, Pegs([0; 11]));
}
