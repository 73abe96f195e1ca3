//! Objects at the limits of length: the stack they take, and what a step costs.

use crate::common::laws::{Plain, Promise, check_agrees};
use permrank::CombinationOrder::{Colex, Lex, RevolvingDoor};
use permrank::*;

fn on_a_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

macro_rules! first_three {
    ($ranker:ident, $tails:expr) => {
        on_a_small_stack(|| {
            let objects: Vec<_> = $ranker::iter().take(3).collect();
            for ((rank, object), tail) in (0u8..).zip(&objects).zip::<[[u16; 3]; 3]>($tails) {
                assert_eq!(object.plain()[object.len() - 3..], tail.map(usize::from));
                assert_eq!($ranker::rank(object).to_string(), rank.to_string());
            }
            assert_eq!(objects.len(), 3);
        });
    };
}

#[test]
fn the_longest_objects_iterate_on_a_default_thread() {
    perm_table!(struct Perms, n = 65536);
    subset_table!(struct AllButOne, n = 65536, k = 65535);
    subset_table!(struct Coins, n = 2, k = 65536, repeat = true);
    multiset_table!(struct OneOdd, counts = [65535, 1]);
    multiset_table!(struct AtMostOne, counts = [0..=65536, 0..=1], len = 65536);
    composition_table!(struct OneCoin, parts = 65536, total = 0..=1, max = [1; 65536]);
    first_three!(AtMostOne, [[0, 0, 0], [0, 0, 1], [0, 1, 0]]);
    first_three!(OneCoin, [[0, 0, 0], [0, 0, 1], [0, 1, 0]]);
    first_three!(Perms, [[65533, 65534, 65535], [65533, 65535, 65534], [65534, 65533, 65535]]);
    first_three!(AllButOne, [[65532, 65533, 65534], [65532, 65533, 65535], [65532, 65534, 65535]]);
    first_three!(Coins, [[0, 0, 0], [0, 0, 1], [0, 1, 1]]);
    first_three!(OneOdd, [[0, 0, 1], [0, 1, 0], [1, 0, 0]]);
}

#[test]
fn long_generated_objects_obey_the_laws() {
    subset_table!(struct Doors, n = 1030, k = 1027, order = revolving_door);
    multiset_table!(struct Rows, counts = [1, 1030, 2]);
    multiset_table!(struct Shorter, counts = [2, 70, 1, 1]);
    check_agrees(
        &Doors,
        Promise::Exchange,
        &Combinations::<u64>::new(1030, 1027, RevolvingDoor).unwrap(),
    );
    check_agrees(
        &Rows,
        Promise::Nothing,
        &MultisetPermutations::<u64>::new(&[1, 1030, 2]).unwrap(),
    );
    check_agrees(
        &Shorter,
        Promise::Nothing,
        &MultisetPermutations::<u64>::new(&[2, 70, 1, 1]).unwrap(),
    );
}

/// Lists `steps` objects, and compares the last with its unranking. At a cost of the length for each
/// step, these would take many minutes.
fn check_listing<R: Ranker<Object: PartialEq>>(ranker: Result<R, Error>, steps: u32)
where
    R::Rank: From<u32>,
{
    let ranker = ranker.unwrap();
    let mut seen = 0;
    ranker.for_each_in(..R::Rank::from(steps), |object| {
        seen += 1;
        assert!(seen < steps || *object == ranker.unrank((steps - 1).into()));
    });
    assert_eq!(seen, steps);
}

#[test]
fn a_step_costs_what_it_changes() {
    const K: usize = 400_000;
    let steps = K as u32;
    check_listing(Combinations::<u64>::with_repetition(2, K), steps);
    for order in [Lex, Colex, RevolvingDoor] {
        check_listing(Combinations::<u64>::new(K + 1, K, order), steps);
        check_listing(Combinations::<u64>::new(K + 2, K, order), steps);
    }

    for counts in [[K, 1], [1, K]] {
        check_listing(MultisetPermutations::<u64>::new(&counts), steps);
    }

    check_listing(MixedRadix::<u64>::new(&[vec![K], vec![1; K]].concat()), steps);
    check_listing(MixedRadix::<BigUint>::with_sum(3, 50_000, 1), steps);
    check_listing(Permutations::<BigUint>::partial(50_001, 50_000), steps);
}

#[test]
fn a_successor_of_few_among_many_takes_little_memory() {
    for k in [3, 300] {
        let arrangements = Permutations::<BigUint>::partial(10_000_000, k).unwrap();
        let mut items: Vec<usize> = (0..k).collect();
        let expected = arrangements.unrank(1u8.into());
        let used = allocation_counter::measure(|| assert!(arrangements.successor(&mut items)));
        assert_eq!(items, expected);
        assert!(used.bytes_total < 200 * k as u64, "{} bytes", used.bytes_total);
    }
}
