//! The patterns, and orders made from a user's step.

use crate::common::laws::{Promise, check_agrees, check_all};
use crate::common::{List, assert_error, oracle};
use permrank::{BigUint, ErrorKind, Framework, PermOrder, Permutations, StepOrder};

#[test]
fn patterns_as_in_the_paper() {
    let spelled =
        |framework: Framework, n| framework.pattern(n).map(|k| k.to_string()).collect::<String>();
    assert_eq!(
        [0, 1, 2, 3, 4].map(|n| spelled(Framework::Left, n)),
        ["", "", "2", "23232", "23232423232423232423232"]
    );
    assert_eq!(
        [0, 1, 2, 3, 4].map(|n| spelled(Framework::Right, n)),
        ["", "", "2", "33233", "44434443444244434443444"]
    );
    let mut pattern = Framework::Left.pattern(2);
    assert_eq!([(); 4].map(|()| pattern.next()), [Some(2), None, None, None]);
    assert_eq!(Framework::Right.pattern(1_000_000).nth(999_999), Some(999_999));
}

fn position_orders() -> impl Iterator<Item = (PermOrder, Framework)> {
    use PermOrder::*;
    let steps = PermOrder::ALL.iter().filter(|order| {
        ![Lex, TrotterJohnson, MyrvoldRuskey, SortedLeft, SortedRight].contains(order)
    });
    steps.map(|&order| (order, if order == Langdon { Framework::Right } else { Framework::Left }))
}

#[test]
fn the_papers_steps_give_the_papers_orders() {
    for (order, framework) in position_orders() {
        for n in 0..=6 {
            let expected = oracle::permutations(order, n);
            let mut listed: Vec<List> = Vec::new();
            framework.run(
                &mut (0..n).collect::<List>(),
                |items, k, j| oracle::move_positions(order, items, k, j),
                |items| listed.push(items.to_vec()),
            );
            assert_eq!(listed, expected, "{order}");
            let steps = StepOrder::<u16>::new(n, framework, |items, k, j| {
                oracle::move_positions(order, items, k, j)
            })
            .unwrap();
            check_all(&steps, Promise::Nothing, &expected);
        }
    }
}

/// The two share no ranking code, so each checks the other where no listing can.
#[test]
fn a_step_ranks_as_the_built_in_order_does() {
    for (order, framework) in position_orders() {
        let n = if order == PermOrder::Lipski11 { 200 } else { 40 };
        let steps = StepOrder::<BigUint>::new(n, framework, |items, k, j| {
            oracle::move_positions(order, items, k, j)
        })
        .unwrap();
        check_agrees(&steps, Promise::Nothing, &Permutations::<BigUint>::new(n, order).unwrap());
    }
}

#[test]
fn rule_11_as_printed_is_refused_at_level_4() {
    fn printed<T>(items: &mut [T], k: usize, j: usize) {
        items.swap(k - 1, oracle::printed_partner(11, k, j) - 1);
    }
    let mut visited = std::collections::HashSet::new();
    Framework::Left.run(&mut [0, 1, 2, 3], printed, |items| _ = visited.insert(items.to_vec()));
    assert_eq!(visited.len(), 18);
    assert_eq!(StepOrder::<u64>::new(3, Framework::Left, printed).unwrap().count(), 6);
    assert_error(
        StepOrder::<BigUint>::new(60, Framework::Left, printed),
        ErrorKind::InvalidStep,
        &["misses permutations at level 4"],
    );
}

#[test]
fn other_bad_steps_are_refused() {
    for framework in [Framework::Left, Framework::Right] {
        assert_error(
            StepOrder::<u64>::new(5, framework, |_, _, _| {}),
            ErrorKind::InvalidStep,
            &["misses permutations at level 2"],
        );
    }

    assert_error(
        StepOrder::<u64>::new(5, Framework::Left, |items, _, _| items.rotate_left(1)),
        ErrorKind::InvalidStep,
        &["level 2", "5 positions"],
    );
    assert_error(
        StepOrder::<BigUint>::new(257, Framework::Left, |_, _, _| {}),
        ErrorKind::SizeLimit,
        &["257", "256"],
    );
    assert_error(
        StepOrder::<u64>::new(21, Framework::Left, |_, _, _| {}),
        ErrorKind::CountTooLarge,
        &["u128"],
    );
}

/// Of all rules that swap position k - 1 with a lower one, exactly those that list 24 are accepted.
#[test]
fn the_check_agrees_with_listing() {
    for partners in oracle::tuples(&[1, 2, 2, 3, 3, 3]) {
        let partner = |k: usize, j: usize| partners[(k - 1) * (k - 2) / 2 + j - 1];
        let mut visited = std::collections::HashSet::new();
        Framework::Left.run(
            &mut [0, 1, 2, 3],
            |items, k, j| items.swap(k - 1, partner(k, j)),
            |items| _ = visited.insert(items.to_vec()),
        );
        let checked = StepOrder::<u8>::new(4, Framework::Left, |items, k, j| {
            items.swap(k - 1, partner(k, j))
        });
        assert_eq!(checked.is_ok(), visited.len() == 24, "{partners:?}");
    }
}
