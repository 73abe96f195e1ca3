//! Every permutation order, in the macro and at run time.

use crate::common::laws::{Promise, Subject, check_agrees, check_all, check_change, check_samples};
use crate::common::{List, assert_error, oracle};
use permrank::{BigUint, ErrorKind, PermOrder, Permutations, Permuter, perm_table};

fn promise(order: PermOrder) -> Promise {
    match order {
        PermOrder::TrotterJohnson => Promise::AdjacentSwap,
        PermOrder::Zaks | PermOrder::Tompkins => Promise::Reverse,
        PermOrder::Heap | PermOrder::Wells => Promise::Swap,
        _ if order.name().starts_with("lipski") => Promise::Swap,
        _ => Promise::Nothing,
    }
}

fn check_runtime(order: PermOrder) {
    for n in 0..=7 {
        check_all(
            &Permutations::<u32>::new(n, order).unwrap(),
            promise(order),
            &oracle::permutations(order, n),
        );
    }

    fn sampled(perms: &impl Subject, order: PermOrder) {
        check_samples(perms, promise(order), &|start, len| {
            oracle::window(order, start, perms.plain_at(start), len)
        });
    }

    sampled(&Permutations::<u64>::new(20, order).unwrap(), order);
    for n in [21, 34] {
        sampled(&Permutations::<u128>::new(n, order).unwrap(), order);
    }

    for n in [9, 35, 200] {
        sampled(&Permutations::<BigUint>::new(n, order).unwrap(), order);
    }
}

fn check_generated(ranker: &impl Subject, order: PermOrder, n: usize) {
    if n <= 7 {
        check_all(ranker, promise(order), &oracle::permutations(order, n));
    } else {
        check_agrees(ranker, promise(order), &Permutations::<BigUint>::new(n, order).unwrap());
    }
}

macro_rules! generated {
    ($order:ident, $(($n:literal $($options:tt)*))*) => {$({
        perm_table!(struct Perm, n = $n, order = $order $($options)*);
        check_generated(&Perm, stringify!($order).parse().unwrap(), $n);
        check_const_forms!(Perm);
    })*};
}

macro_rules! at_run_time {
    (some $order:ident) => {
        at_run_time!(all $order #[ignore = "slow; .ci/run includes it"]);
    };
    (all $order:ident $(#[$attribute:meta])?) => {
        #[test]
        $(#[$attribute])?
        fn at_run_time() {
            check_runtime(stringify!($order).parse().unwrap());
        }
    };
}

/// Orders that differ only in their swap rule share all other code, so fewer sizes cover them.
macro_rules! orders {
    ($sizes:tt for $($order:ident)*) => {$(
        mod $order {
            use super::*;

            at_run_time!($sizes $order);

            #[test]
            fn generated() {
                orders!(@$sizes $order);
                perm_table!(struct Big, n = 35, order = $order);
                check_generated(&Big, stringify!($order).parse().unwrap(), 35);
            }
        }
    )*};
    (@some $order:ident) => { generated!($order, (7) (20)); };
    (@all $order:ident) => {
        generated!($order, (0) (1) (2) (3) (4) (5) (6) (7) (11) (16) (20) (21) (34));
        generated!($order, (6, strategy = scalar) (5, strategy = full) (12, max_table_bytes = 1500, item = u16, repr = u32));
    };
}

orders!(all for lex trotter_johnson myrvold_ruskey heap zaks langdon sorted_left sorted_right);
orders!(some for wells tompkins lipski1 lipski2 lipski3 lipski4 lipski5 lipski6 lipski7 lipski8);
orders!(some for lipski9 lipski10 lipski11 lipski12 lipski13 lipski14 lipski15 lipski16);

/// Each permutation as one number, counting from 1 as the papers do.
fn spelled(order: PermOrder, n: usize) -> String {
    let spell = |perm: List| perm.iter().map(|value| (value + 1).to_string()).collect::<String>();
    Permutations::<u8>::new(n, order).unwrap().iter().map(spell).collect::<Vec<_>>().join(" ")
}

/// Chowdhury and Ganapathi, "Permutations and Patterns".
#[test]
fn tables_8_and_9_of_the_patterns_paper() {
    assert_eq!(
        spelled(PermOrder::SortedLeft, 4),
        "1234 1243 1324 1342 1423 1432 2143 2134 2341 2314 2431 2413 3124 3142 3214 3241 3412 3421 4132 4123 4231 4213 4321 4312"
    );
    assert_eq!(
        spelled(PermOrder::SortedRight, 4),
        "1234 2341 3412 4123 4231 1342 2413 3124 3241 4312 1423 2134 2143 3214 4321 1432 1243 2314 3421 4132 4213 1324 2431 3142"
    );
    assert_eq!(
        spelled(PermOrder::Heap, 4),
        "1234 2134 3124 1324 2314 3214 4213 2413 1423 4123 2143 1243 1342 3142 4132 1432 3412 4312 4321 3421 2431 4231 3241 2341"
    );
    assert_eq!(
        spelled(PermOrder::Wells, 4),
        "1234 2134 2314 3214 3124 1324 1342 3142 3412 4312 4132 1432 1423 4123 4213 2413 2143 1243 3241 2341 2431 4231 4321 3421"
    );
    assert_eq!(
        spelled(PermOrder::Zaks, 4),
        "1234 1243 1342 1324 1423 1432 2341 2314 2413 2431 2134 2143 3412 3421 3124 3142 3241 3214 4123 4132 4231 4213 4312 4321"
    );
    assert_eq!(
        spelled(PermOrder::Langdon, 4),
        "1234 2341 3412 4123 1342 3421 4213 2134 1423 4231 2314 3142 1243 2431 4312 3124 1432 4321 3214 2143 1324 3241 2413 4132"
    );
    assert_eq!(
        spelled(PermOrder::Tompkins, 4),
        "1234 1243 1342 1324 1423 1432 2341 2314 2413 2431 2134 2143 3412 3421 3124 3142 3241 3214 4123 4132 4231 4213 4312 4321"
    );
    assert_eq!(spelled(PermOrder::SortedLeft, 2), "12 21");
    assert_eq!(spelled(PermOrder::SortedRight, 2), "12 21");
    assert_eq!(spelled(PermOrder::SortedLeft, 3), "123 132 213 231 312 321");
    assert_eq!(spelled(PermOrder::SortedRight, 3), "123 231 312 321 132 213");
}

/// Moura, "Generating Elementary Combinatorial Objects".
#[test]
fn trotter_johnson_examples_from_the_lectures() {
    assert_eq!(spelled(PermOrder::TrotterJohnson, 3), "123 132 312 321 231 213");
    perm_table!(n = 4, order = trotter_johnson);
    assert_eq!(Perm4::rank(&[2, 3, 1, 0]), 13);
    for (mut perm, next) in [
        ([0, 3, 1, 2], [3, 0, 1, 2]),
        ([3, 0, 1, 2], [3, 0, 2, 1]),
        ([2, 3, 1, 0], [2, 1, 3, 0]),
        ([2, 1, 0, 3], [1, 2, 0, 3]),
    ] {
        assert!(Perm4::successor(&mut perm));
        assert_eq!(perm, next);
    }
}

#[test]
fn trotter_johnson_where_other_libraries_broke() {
    perm_table!(n = 16, order = trotter_johnson);
    let last = [1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    assert_eq!(Perm16::unrank(20_922_789_887_999), last);
    assert_eq!(
        Permutations::<u64>::new(16, PermOrder::TrotterJohnson).unwrap().rank(&last),
        20_922_789_887_999
    );
    assert_eq!(
        Permutations::<u64>::new(4, PermOrder::TrotterJohnson).unwrap().rank(&[3, 0, 1, 2]),
        3
    );
}

#[test]
#[ignore = "needs the published tables in ../shared/data"]
fn published_data_of_each_order() {
    for row in crate::common::published("orders.tsv") {
        let perms =
            Permutations::<u64>::new(row[1].parse().unwrap(), row[0].parse().unwrap()).unwrap();
        let perm: List = row[3].split(' ').map(|value| value.parse().unwrap()).collect();
        assert_eq!(perms.rank(&perm), row[2].parse::<u64>().unwrap(), "{row:?}");
        assert_eq!(perms.unrank(row[2].parse().unwrap()), perm, "{row:?}");
    }
}

#[test]
fn the_manual_shows_each_order_as_it_is() {
    let manual = include_str!("../../../docs/orders.md");
    for &order in PermOrder::ALL {
        let row = manual
            .lines()
            .find(|line| line.contains(&format!("`{order}`")) && line.contains(" 0123"));
        let spell = |perm: &List| perm.iter().map(usize::to_string).collect::<String>();
        let listing =
            oracle::permutations(order, 4).iter().map(spell).collect::<Vec<_>>().join(" ");
        assert!(row.is_some_and(|row| row.contains(&listing)), "{order}: {listing}");
    }
}

#[test]
fn names_round_trip() {
    assert_eq!(PermOrder::ALL.len(), 26);
    for &order in PermOrder::ALL {
        assert_eq!(order.to_string().parse(), Ok(order));
    }
    assert_error(
        "haep".parse::<PermOrder>(),
        ErrorKind::Parse,
        &["`haep`", "heap", "lipski16", "sorted_right"],
    );
    assert_error("é".repeat(40).parse::<PermOrder>(), ErrorKind::Parse, &["ééé...`"]);
}

#[test]
fn any_order_permutes_a_slice_in_place() {
    struct NotClone(usize);
    let read = |items: &[NotClone]| items.iter().map(|item| item.0).collect::<List>();
    for &order in PermOrder::ALL {
        for n in 0..=6 {
            let mut items: Vec<NotClone> = (0..n).map(NotClone).collect();
            let mut listed = Vec::new();
            Permuter::new(&mut items, order).for_each(|items| listed.push(read(items)));
            assert_eq!(listed, oracle::permutations(order, n), "{order}");
            assert!(read(&items).into_iter().eq(0..n), "{order} did not put the items back");
        }

        // Longer than any ranker of this order may be.
        let mut items: Vec<NotClone> = (0..10_001).map(NotClone).collect();
        let expected = oracle::window(
            order,
            &BigUint::ZERO,
            read(&items),
            if order == PermOrder::TrotterJohnson { 0 } else { 8 },
        );

        let mut permuter = Permuter::new(&mut items, order);
        for step in 0..8 {
            let before = read(permuter.items());
            assert!(expected.get(step).is_none_or(|expected| *expected == before), "{order}");
            check_change(
                promise(order),
                permuter.advance().unwrap(),
                &before,
                &read(permuter.items()),
            );
        }
    }
}

#[test]
fn a_finished_permuter_stays_finished() {
    let mut items = ['a', 'b'];
    let mut permuter = Permuter::new(&mut items, PermOrder::Lex);
    assert_eq!([(); 4].map(|()| permuter.advance().is_some()), [true, false, false, false]);
    assert_eq!(permuter.items(), ['a', 'b']);
}

#[test]
fn next_and_prev_permutation_take_repeats() {
    let mut items = [1, 1, 3];
    for (more, next) in [(true, [1, 3, 1]), (true, [3, 1, 1]), (false, [1, 1, 3])] {
        assert_eq!(permrank::next_permutation(&mut items), more);
        assert_eq!(items, next);
    }
    for (more, previous) in [(false, [3, 1, 1]), (true, [1, 3, 1]), (true, [1, 1, 3])] {
        assert_eq!(permrank::prev_permutation(&mut items), more);
        assert_eq!(items, previous);
    }
    assert!(!permrank::next_permutation::<u8>(&mut []));
}
