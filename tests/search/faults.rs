//! What a search refuses, and what it reports.

use crate::common::{assert_error, assert_panics};
use crate::graphs::numbers;
use crate::puzzles::{flip, on_threads};
use permrank::ErrorKind::*;
use permrank::*;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

perm_table!(n = 8);
const SORTED: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

#[test]
fn an_invalid_state_names_the_move_and_the_rank() {
    let faulty = Perm8::unrank(13_600);
    let search = Search::new(Perm8, 7, |stack, index| {
        if *stack == faulty && index == 3 {
            stack[0] = stack[1];
        }
        index != 0 && flip(stack, index) || flip(stack, 0)
    });

    assert_error(
        search.counts(&[SORTED]),
        InvalidMove,
        &["move 3 on the state of rank 13600", "value 5 is repeated"],
    );
    assert!(search.counts(&[SORTED]).unwrap_err().ranks().eq([13_600]));

    let past_the_end = Search::on_ranks(Perm8, 2, |rank, index| Some(rank + index as u64));
    assert_error(
        past_the_end.distances(&[SORTED]),
        InvalidMove,
        &["move 1 on the state of rank 40319", "rank 40320"],
    );
    assert_error(search.counts(&[SORTED, [0; 8]]), RepeatedValue, &["start 1: "]);
}

#[test]
fn threads_give_the_same_error() {
    perm_table!(n = 9);
    let search = Search::new(Perm9, 8, |stack, index| {
        stack[0] += u8::from(stack[8] > 0 && stack[8] < 8 && stack[5..8] == [0, 8, 3]);
        flip(stack, index)
    });
    let errors = [1, 2, 5]
        .map(|threads| on_threads(threads, || search.counts(&[Perm9::unrank(0)])).unwrap_err());
    assert!(errors[0].kind() == InvalidMove && errors[0] == errors[1] && errors[0] == errors[2]);
}

#[test]
fn a_move_without_a_way_back_is_refused() {
    let turn = |stack: &mut [u8; 8], index: usize| {
        if index == 0 {
            stack.swap(0, 1)
        } else {
            stack.rotate_left(1)
        }
        true
    };
    assert_eq!(Search::new(Perm8, 2, turn).counts(&[SORTED]).unwrap().iter().sum::<u64>(), 40_320);
    assert_error(
        Search::new(Perm8, 2, turn).reversible().counts(&[SORTED]),
        NotReversible,
        &["move 1", "rank 0 to that of rank 5913"],
    );

    // Only states far from the start have the fault.
    let late = Search::new(Perm8, 8, |stack, index| match index {
        7 => stack[5..] == [4, 7, 1] && turn(stack, 1),
        _ => flip(stack, index),
    });
    assert_error(late.reversible().counts(&[SORTED]), NotReversible, &["move 7"]);
}

#[test]
fn a_table_too_large_is_refused_before_any_move() {
    for n in [18, 20, 30] {
        let stacks = Permutations::<u128>::new(n, PermOrder::Lex).unwrap();
        let search = Search::new(stacks, 1, |_, _| unreachable!());
        let states = factorial(n).unwrap().to_string();
        assert_error(search.distances(&[(0..n).collect()]), SizeLimit, &[&states, "7 bits each"]);
    }
}

/// The second run, which finds the fault that one thread would, takes as long as the first.
#[test]
fn threads_that_meet_a_fault_among_costs_can_still_be_stopped() {
    let has_failed = AtomicBool::new(false);
    let last = Perm8::unrank(40_319 - 1234);
    let make = |stack: &mut [u8; 8], index: usize| {
        if *stack == last {
            has_failed.store(true, Relaxed);
            stack[0] = 9;
        }
        flip(stack, index % 7).then_some(1)
    };
    let search = || Search::with_costs(Perm8, 35, make);
    assert_error(on_threads(3, || search().counts(&[SORTED])), InvalidMove, &["rank 39085"]);

    has_failed.store(false, Relaxed);
    let stop = |_| {
        if has_failed.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert_error(on_threads(3, || search().on_progress(stop).counts(&[SORTED])), Stopped, &[]);
}

#[test]
fn many_moves_take_no_quadratic_time() {
    const MOVES: usize = 100_000;
    let calls = AtomicUsize::new(0);
    let step = |rank: u64, index: usize| {
        calls.fetch_add(1, Relaxed);
        Some(rank ^ index as u64)
    };
    let search = Search::on_ranks(numbers(1 << 17), MOVES, step).reversible();
    assert_eq!(search.up_to(1).counts(&[0]).unwrap(), [1, MOVES as u64 - 1]);
    assert!(calls.load(Relaxed) < 200 * MOVES, "{calls:?}");
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn progress_is_reported_within_levels_and_can_stop_the_search() {
    perm_table!(n = 9);
    fn pancakes<'a>() -> Search<'a, Perm9> {
        Search::new(Perm9, 8, |stack, index| flip(stack, index)).reversible()
    }

    let mut reports = Vec::new();
    let keep = |progress| {
        reports.push(progress);
        ControlFlow::Continue(())
    };
    let counts = pancakes().on_progress(keep).counts(&[Perm9::unrank(0)]).unwrap();
    assert!(reports.is_sorted_by_key(|report| (report.distance, report.fraction, report.reached)));
    assert!(reports.iter().any(|report| 0.0 < report.fraction && report.fraction < 1.0));

    for distance in 1..counts.len() {
        let last = reports.iter().rfind(|report| report.distance == distance).unwrap();
        assert_eq!(last.fraction, 1.0);
        assert_eq!(last.reached, counts[..=distance].iter().sum::<u64>());
        assert_eq!(last.states, 362_880);
    }

    let stop = |progress: Progress| {
        if progress.distance == 7 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert_error(
        pancakes().on_progress(stop).distances(&[Perm9::unrank(0)]),
        Stopped,
        &["distance 7"],
    );
}

#[test]
fn misused_paths_and_distances_panic() {
    let search = |moves| Search::new(Perm8, moves, |stack, index| flip(stack, index));
    let distances = search(7).distances(&[SORTED]).unwrap();
    assert_eq!(search(7).path(&distances, &[1, 0, 2, 3, 4, 5, 6, 7]), Some(vec![0]));
    assert_panics(
        || search(2).reversible().path(&distances, &Perm8::unrank(40_319)),
        &["rank 40319", "made with others"],
    );
    assert_panics(|| distances.get(&[0; 8]), &["value 0 is repeated"]);
    assert_panics(|| distances.get_by_rank(40_320), &["rank 40320 is out of range"]);
    let panicking = Search::new(Perm8, 7, |stack, index| {
        *stack != [7, 5, 3, 1, 6, 4, 2, 0] && flip(stack, index) || panic!("from a move")
    });
    assert_panics(|| on_threads(3, || panicking.counts(&[SORTED])), &["from a move"]);
}

#[test]
fn a_callback_that_has_panicked_is_called_again() {
    let mut calls = 0;
    let search = Search::new(Perm8, 7, |stack, index| flip(stack, index)).on_progress(|_| {
        calls += 1;
        assert!(calls > 1, "the first call");
        ControlFlow::Break(())
    });
    assert_panics(|| search.counts(&[SORTED]), &["the first call"]);
    assert_error(search.counts(&[SORTED]), Stopped, &["distance 1"]);
}

#[test]
fn threads_have_the_stack_of_the_main_thread() {
    let deep = |_: &[u8; 8]| {
        let frame = [1u8; 3 << 20];
        std::hint::black_box(&frame)[9]
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).stack_size(8 << 20).build().unwrap();
    let few = Filtered::new(Perm8, |stack| stack[..3] == [0, 1, 2]).unwrap();
    assert_eq!(pool.install(|| Table::par_from_fn(few, deep)).as_slice(), [1; 120]);
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn one_thread_does_the_work_where_no_other_can_start() {
    let name = "faults::one_thread_does_the_work_where_no_other_can_start";
    if crate::common::is_alone(name, &format!("RUST_MIN_STACK={}", 1u64 << 60)) {
        assert!(std::thread::Builder::new().spawn(|| ()).is_err());
        assert_counts_eight_pancakes();
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn one_thread_does_the_work_after_the_pool_has_failed() {
    if crate::common::is_alone("faults::one_thread_does_the_work_after_the_pool_has_failed", "") {
        assert!(rayon::ThreadPoolBuilder::new().stack_size(1 << 60).build_global().is_err());
        assert_counts_eight_pancakes();
    }
}

/// OEIS A092113.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn assert_counts_eight_pancakes() {
    let counts = Search::new(Perm8, 7, |stack, index| flip(stack, index)).counts(&[SORTED]);
    assert_eq!(counts.unwrap(), [1, 7, 42, 251, 1191, 4281, 10561, 15011, 8520, 455]);
}
