//! Verdicts that do not follow from the moves.

use super::{assert_ascending, keep_in, stop_at_check};
use crate::common::{assert_error, assert_panics, assert_refused};
use crate::graphs::{Numbers, numbers};
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::Verdict::{Draw, Loss, Win};
use permrank::*;
use std::fs;
use std::ops::ControlFlow;

/// Just too many positions to be tested whole before they are solved.
const LEN: usize = (1 << 17) + 8;
/// No sample meets this loss in 2 plies, or a position near it.
const RARE: usize = 70_002;

/// Positions come in eights. In each eight a move goes down by one, and the lowest has no move.
struct Stairs {
    fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    MissingUnmove,
    FalseUnmove,
    MissingExit,
}

impl Rules for Stairs {
    type Position = usize;

    fn moves(&self, &from: &usize, each: impl FnMut(usize) -> ControlFlow<()>) -> ControlFlow<()> {
        // The step down wins in 3 plies, and so does not show that the exit is quicker.
        let exit = (self.fault == Some(Fault::MissingExit) && from == RARE + 1).then_some(LEN);
        (from % 8 > 0).then(|| from - 1).into_iter().chain(exit).try_for_each(each)
    }

    fn unmoves(&self, &to: &usize, each: impl FnMut(usize)) {
        let earlier = match self.fault.filter(|_| to == RARE) {
            Some(Fault::MissingUnmove) => vec![],
            Some(Fault::FalseUnmove) => vec![to + 1, to + 4],
            _ => Vec::from_iter((to % 8 < 7).then_some(to + 1)),
        };
        earlier.into_iter().for_each(each);
    }

    fn known(&self, &position: &usize) -> Option<Verdict> {
        (position == LEN).then_some(Loss(0))
    }

    fn exits(&self, _: &usize, _: impl FnMut(usize)) {}
}

fn stairs<'a>(fault: Option<Fault>) -> Game<'a, Numbers> {
    Game::on_rules(numbers(LEN), Stairs { fault })
}

#[test]
fn rare_faults_are_named_with_their_ranks() {
    let rare = RARE as u128;
    for (fault, cause, ranks) in [
        (Fault::MissingUnmove, "an un-move is missing", &[rare + 1, rare][..]),
        (Fault::FalseUnmove, "an un-move undoes no move", &[rare, rare + 4]),
        (Fault::MissingExit, "an exit is missing", &[rare + 1]),
    ] {
        assert!(stairs(Some(fault)).unchecked().solve().is_ok(), "a sample has met the fault");
        for threads in [1, 3] {
            let error = on_threads(threads, || stairs(Some(fault)).solve()).unwrap_err();
            assert!(error.ranks().eq(ranks.iter().copied()), "{error}");
            assert_error(Err::<(), _>(error), Inconsistent, &[cause]);
        }
    }
}

#[test]
fn a_false_symmetry_on_one_position_is_found() {
    let sides =
        Classes::with_lead(numbers(2 * LEN), 2, 2, |&it, side| (it + side * LEN) % (2 * LEN));
    let sides = sides.unwrap();
    let moves = |&it: &usize, next: &mut Vec<usize>| {
        next.extend((it % 8 > 0 && it != LEN + RARE).then(|| it - 1))
    };
    let game = || {
        let unmoves =
            |&it: &usize, earlier: &mut Vec<usize>| earlier.extend((it % 8 < 7).then_some(it + 1));
        Game::new(&sides, moves, |_| None).with_unmoves(unmoves)
    };

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stairs");
    assert_eq!(game().unchecked().solve_in(&path).unwrap().get(&(LEN + RARE)), Loss(2));
    assert_error(game().solve(), InvalidSymmetry, &["symmetry 1", "rank 70002"]);
    assert_refused(game().solve_in(&path), InvalidSymmetry, &["rank 70002"]);
}

#[test]
fn a_proof_is_reported_and_can_be_stopped() {
    let mut reports = Vec::new();
    let verdicts = stairs(None).on_progress(keep_in(&mut reports)).solve().unwrap();
    assert!(verdicts.iter().all(|(position, verdict)| {
        let plies = position as u32 % 8;
        verdict == if plies.is_multiple_of(2) { Loss(plies) } else { Win(plies) }
    }));

    assert_ascending(&reports);
    let (solving, proving) =
        reports.split_at(reports.partition_point(|report| !report.is_checking));
    assert!(
        proving.iter().all(|report| report.distance == solving[solving.len() - 1].distance + 1)
    );
    assert!(proving[0].fraction < 0.1 && proving[proving.len() - 1].fraction == 1.0);

    assert_error(stairs(None).on_progress(stop_at_check).solve(), Stopped, &["checked"]);
    assert_eq!(stairs(None).unchecked().on_progress(stop_at_check).solve().unwrap(), verdicts);
}

#[test]
fn a_stored_table_is_proved_and_a_wrong_one_is_left() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stairs");
    let verdicts = stairs(None).solve_in(&path).unwrap();
    let saved = fs::read(&path).unwrap();

    // The proof uses no un-move, so this shows that nothing is solved again.
    let reopened = stairs(None).with_unmoves(|_, _| unreachable!()).solve_in(&path);
    assert_eq!(reopened.unwrap(), verdicts);
    assert_refused(stairs(None).on_progress(stop_at_check).solve_in(&path), Stopped, &["checked"]);

    let with_exit = || stairs(Some(Fault::MissingExit));
    assert!(with_exit().solve_in(&path).unwrap_err().ranks().eq([RARE as u128 + 1]));
    assert_eq!(with_exit().unchecked().solve_in(&path).unwrap(), verdicts);

    let drawn = || Game::new(numbers(LEN), |_, _| (), |_| Some(Draw));
    assert_refused(drawn().solve_in(&path), Inconsistent, &["made with other rules"]);
    assert_refused(drawn().unchecked().solve_in(&path), Inconsistent, &["made with other rules"]);
    assert_refused(
        Game::new(numbers(9), |_, _| (), |_| None).solve_in(&path),
        WrongNumbering,
        &["size"],
    );
    assert!(fs::read(&path).unwrap() == saved);

    let nowhere = Game::new(numbers(9), |_, _| unreachable!(), |_| None)
        .solve_in(folder.path().join("no/table"));
    assert_eq!(nowhere.unwrap_err().kind(), NotFound);
}

#[test]
fn a_best_move_refuses_verdicts_of_other_rules() {
    let take_up_to = |most: u8| {
        Game::new(
            u8::ranker(),
            move |&heap, next| next.extend(heap.saturating_sub(most)..heap),
            |_| None,
        )
    };
    let verdicts = take_up_to(3).solve().unwrap();
    for heap in 1..=3 {
        assert_eq!(take_up_to(4).best_move(&verdicts, &heap), Some(0));
    }
    for heap in 4..=255 {
        let loss = format!("rank {} ", heap / 4 * 4);
        assert_panics(
            || take_up_to(4).best_move(&verdicts, &heap),
            &["made with other rules", &loss],
        );
    }
}
