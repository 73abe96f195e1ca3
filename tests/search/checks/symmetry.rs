//! Symmetries that are false on a few states.

use super::map::{FULL, Map, QUICK};
use super::{assert_ascending, keep_in};
use crate::common::{assert_error, assert_panics, assert_refused};
use crate::graphs::{Numbers, numbers};
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::*;
use std::ops::ControlFlow;

const BROKEN: &str = "symmetry 1 does not turn moves into moves";

fn halves(map: Map) -> Classes<Numbers, impl Fn(&usize, usize) -> usize + Send + Sync> {
    Classes::new(map.cells(), 2, move |&cell, symmetry| map.mirrored(cell, symmetry)).unwrap()
}

fn check_a_door_on_one_side(map: Map) {
    let door = map.side * 4 / 5;
    let step = move |cell: &mut usize, index: usize| map.step_by_doors(cell, index, &[door]);
    let classes = halves(map);
    let last = map.side * map.side - 1;

    let plain = Search::new(&classes, map.moves, step);
    let errors = [1, 3].map(|threads| on_threads(threads, || plain.distances(&[0])).unwrap_err());
    assert_eq!(errors[0], errors[1]);
    let at_fault = classes.unrank(errors[0].ranks().next().unwrap() as u64);
    assert_eq!(map.mirrored(at_fault, 1), map.changed_row() * map.side + door);

    let table = MoveTable::new(map.cells(), map.moves, step).unwrap();
    for search in [
        plain.reversible(),
        Search::with_costs(&classes, map.moves, move |cell, index| step(cell, index).then_some(2)),
        Search::on_tables(&classes, &[&table]).unwrap(),
    ] {
        assert_error(search.counts(&[0]), InvalidSymmetry, &[BROKEN]);
        assert_error(search.shortest(&0, &last), InvalidSymmetry, &[BROKEN]);
    }
    assert_error(MoveTable::new(&classes, map.moves, step), InvalidSymmetry, &[BROKEN]);
}

#[test]
fn a_door_on_one_side_is_found() {
    check_a_door_on_one_side(QUICK);
}

#[test]
#[ignore = "slow unless optimised"]
fn a_door_on_one_side_of_the_full_map_is_found() {
    check_a_door_on_one_side(FULL);
}

#[test]
fn a_file_that_an_unchecked_search_got_wrong_is_refused() {
    let map = QUICK;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    let table =
        MoveTable::new(map.cells(), map.moves, |cell, index| map.step_by_doors(cell, index, &[70]));
    let search = Search::on_tables(halves(map), &[&table.unwrap()]).unwrap();

    let wrong = search.up_to(u32::MAX).unchecked().distances_in(&path, &[0]).unwrap();
    assert_eq!(wrong.get(&(map.side * map.side - 1)), None);
    assert_refused(search.distances_in(&path, &[0]), InvalidSymmetry, &[BROKEN]);
}

#[test]
fn true_symmetries_give_the_plain_distances_and_count_classes() {
    let map = QUICK;
    let doors = [20, map.side - 1 - 20];
    let step = |cell: &mut usize, index: usize| map.step_by_doors(cell, index, &doors);
    let expected = Search::new(map.cells(), 4, step).distances(&[0, map.side - 1]).unwrap();

    let mut reports = Vec::new();
    let classes = halves(map);
    let search = Search::new(&classes, map.moves, step).on_progress(keep_in(&mut reports));
    let table = search.distances(&[0]).unwrap();
    drop(search);
    assert!(expected.iter().all(|(cell, distance)| table.get(&cell) == distance));
    assert!(table.counts().iter().map(|count| 2 * count).eq(expected.counts().iter().copied()));

    assert_ascending(&reports);
    assert!(reports.iter().all(|report| report.states == classes.count()));
    assert_eq!(reports[reports.len() - 1].reached, classes.count());

    let stop = |progress: Progress| match progress.distance {
        9 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let stopped = Search::new(&classes, map.moves, step).on_progress(stop).distances(&[0]);
    assert_error(stopped, Stopped, &["distance 9"]);
}

#[test]
fn a_partial_table_of_classes_goes_on() {
    let map = QUICK;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map");
    let classes = halves(map);
    let search = || Search::new(&classes, map.moves, |cell, index| map.step(cell, index));
    search().up_to(30).distances_in(&path, &[0]).unwrap();
    let saved = std::fs::read(&path).unwrap();

    let stop = |progress: Progress| match progress.is_checking {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    assert_refused(search().on_progress(stop).distances_in(&path, &[0]), Stopped, &["distance 30"]);
    assert!(std::fs::read(&path).unwrap() == saved);

    let mut reports = Vec::new();
    let table = search().on_progress(keep_in(&mut reports)).distances_in(&path, &[0]).unwrap();
    assert!(reports.is_sorted_by_key(|report| report.distance));
    assert!(table.is_complete() && table.iter().all(|(cell, it)| it == Some(map.steps_to(cell))));
}

/// Each move ends on a least member, so the other members are never reached, though all have the same neighbouring classes.
#[test]
fn moves_may_choose_a_member_of_their_own() {
    let map = QUICK;
    let search = Search::new(halves(map), map.moves, |cell, index| {
        let applies = map.step(cell, index);
        if applies {
            *cell = map.mirrored(*cell, 1).min(*cell);
        }
        applies
    });
    assert!(
        search.distances(&[0]).unwrap().iter().all(|(cell, it)| it == Some(map.steps_to(cell)))
    );
}

/// A state is a coin's side and a number. Only the sides are visited to build the classes.
#[test]
fn a_closure_that_is_wrong_on_one_member_is_found() {
    const LEN: usize = 1 << 21;
    const WRONG: usize = LEN + 9;
    let turned = |wrong_image: usize| {
        let image = move |&state: &usize, symmetry: usize| match (state, symmetry) {
            (WRONG, 1) => wrong_image,
            _ => state ^ (symmetry * LEN),
        };
        Classes::with_lead(numbers(2 * LEN), 2, 2, image).unwrap()
    };
    let step = |state: &mut usize, _| {
        *state += 1;
        *state % LEN < 99
    };

    for (wrong_image, cause) in [(10, "into the class of rank 10"), (2 * LEN, "has no class")] {
        let causes = ["symmetry 1", "the class of rank 9", cause];
        let search = Search::new(turned(wrong_image), 2, step);
        assert_error(search.counts(&[0]), InvalidSymmetry, &causes);
        assert_error(search.distances(&[0]), InvalidSymmetry, &causes);

        let game = Game::new(turned(wrong_image), |_, _| (), |_| Some(Verdict::Draw));
        assert_error(game.solve(), InvalidSymmetry, &causes);
    }
}

#[test]
fn a_projection_that_parts_one_class_is_found() {
    const LEN: usize = 1 << 22;
    let sides =
        Classes::with_lead(numbers(2 * LEN), 2, 2, |&state, symmetry| state ^ (symmetry * LEN));
    let search = Search::new(sides.unwrap(), 1, |state, _| {
        *state += 1;
        *state % LEN < 99
    });
    let least = search.least_distances(&[0], bool::ranker(), |&state| state == LEN + 50);
    assert_error(least, InvalidSymmetry, &["projection", "rank 50"]);
}

/// One cell on the right lacks a step that is not needed, so the distances are right.
#[test]
fn a_path_names_a_false_symmetry_that_changes_no_distance() {
    let map = QUICK;
    let odd = 5 * map.side + 80;
    let search = Search::new(halves(map), map.moves, |cell, index| {
        (*cell, index) != (odd, 1) && map.step(cell, index)
    });
    let table = search.distances(&[0]).unwrap();
    assert!(table.iter().all(|(cell, it)| it == Some(map.steps_to(cell))));
    assert_panics(|| search.path(&table, &odd), &[BROKEN]);
}

#[test]
fn more_members_than_one_group_has_are_refused_at_once() {
    let rings = |parts: usize| {
        let ring = Classes::new(numbers(2), 2, |&side, symmetry| side ^ symmetry).unwrap();
        Product::new(vec![ring; parts]).unwrap()
    };
    let search = |parts| Search::new(rings(parts), 1, |_, _| true);
    assert_eq!(search(16).counts(&[vec![0; 16]]).unwrap(), [1]);

    let causes = ["more than 65536 symmetries", "unchecked()"];
    assert_error(search(17).counts(&[vec![0; 17]]), SizeLimit, &causes);
    assert_error(Game::new(rings(17), |_, _| (), |_| None).solve(), SizeLimit, &causes);
    assert_error(MoveTable::new(rings(17), 1, |_, _| true), SizeLimit, &causes);
    assert_eq!(search(17).unchecked().counts(&[vec![0; 17]]).unwrap(), [1]);
}
