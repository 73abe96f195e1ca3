//! What searches take in memory, and what they do when it runs out.

use crate::common::assert_error;
use crate::generators::flips;
use crate::puzzles::{flip, on_threads};
use permrank::ErrorKind::*;
use permrank::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Allocations are counted for each thread, so all the work must stay on one.
fn peak_bytes(work: impl FnOnce() + Send) -> u64 {
    on_threads(1, || allocation_counter::measure(work).bytes_max)
}

fn line(len: u64) -> Custom<u64> {
    Custom::new("line", len, |&number| Some(number), |rank| rank)
}

#[test]
fn counts_take_under_three_bits_and_distances_four_more() {
    const STATES: u64 = 1 << 20;
    let search =
        Search::on_ranks(line(STATES), 4, |rank, index| Some((rank * 4 + index as u64) % STATES));
    let counting = 8 * peak_bytes(|| _ = search.counts(&[0]).unwrap());
    let keeping = 8 * peak_bytes(|| _ = search.distances(&[0]).unwrap());
    assert_eq!([counting / STATES, keeping / STATES], [2, 6]);
}

#[test]
fn a_driving_table_takes_six_bytes_an_entry() {
    let make = || MoveTable::driving(line(1 << 17), 4, |_, index| Some(65_535 - index)).unwrap();
    assert_eq!(peak_bytes(|| _ = make()) / (4 << 17), 6);
}

#[test]
#[ignore = "slow unless optimised"]
fn counts_on_generators_take_under_four_bits_with_their_tables() {
    let count =
        || Search::on_generators(Perm::<11>::new(), &flips(11))?.counts(&[Perm::<11>::unrank(0)]);
    assert!(8 * peak_bytes(|| _ = count().unwrap()) < 4 * Perm::<11>::COUNT);
}

#[test]
fn counts_take_memory_for_what_they_reach() {
    const FEW_MEGABYTES: u64 = 2 << 20;
    let flips =
        Search::with_costs(Perm::<13>::new(), 12, |stack, index| flip(stack, index).then_some(1));
    let sorted = [Perm::<13>::unrank(0)];
    assert!(
        peak_bytes(|| assert_eq!(flips.up_to(1).counts(&sorted).unwrap(), [1, 12])) < FEW_MEGABYTES
    );

    let steps = Search::new(u32::ranker(), 2, |number, index| {
        *number = number.wrapping_add([1, u32::MAX][index]);
        true
    });
    let reach = || assert_eq!(steps.up_to(25).counts(&[0]).unwrap().iter().sum::<u64>(), 51);
    assert!(peak_bytes(reach) < FEW_MEGABYTES);

    // A binary tree of 5,000 states, whether or not marks for its space would fit.
    for bits in [33, 62] {
        let child =
            |rank: u64, index: usize| Some(2 * rank + index as u64).filter(|&it| it <= 5000);
        let plain = Search::on_ranks(line(1 << bits), 2, child);
        let with_costs = Search::with_costs(line(1 << bits), 2, |rank, index| {
            child(*rank, index).map(|next| *rank = next).map(|()| 1)
        });
        let levels: Vec<u64> = (0..12).map(|depth| 1 << depth).chain([905]).collect();
        for search in [plain, with_costs] {
            assert!(
                peak_bytes(|| assert_eq!(search.counts(&[1]).unwrap(), levels)) < FEW_MEGABYTES
            );
        }
    }
}

#[test]
fn a_space_too_large_for_marks_is_counted_up_to_the_budget() {
    let calls = AtomicUsize::new(0);
    let tree = |len: u64, moves: usize| {
        let calls = &calls;
        Search::on_ranks(line(1 << 62), moves, move |rank, index| {
            calls.fetch_add(1, Relaxed);
            Some(2 * rank + index as u64).filter(|&next| index < 2 && next <= len)
        })
    };
    let refusal = ["4611686018427387904 states", "3 bits each", "memory"];
    assert_eq!(tree(1 << 18, 2).counts(&[1]).unwrap().iter().sum::<u64>(), 1 << 18);
    assert_error(tree((1 << 18) + 1, 2).counts(&[1]), SizeLimit, &refusal);
    assert_eq!(tree(1 << 19, 2).up_to(99).counts(&[1]).unwrap().iter().sum::<u64>(), 1 << 19);

    calls.store(0, Relaxed);
    assert_error(tree(1 << 61, 2).counts(&[1]), SizeLimit, &refusal);
    assert!(calls.load(Relaxed) < 1 << 19, "{calls:?}");
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod under_a_limit {
    use super::*;
    use crate::common::is_alone;

    fn is_limited(test: &str, megabytes: usize) -> bool {
        let command = format!("ulimit -v {} && RAYON_NUM_THREADS=2", megabytes * 1000);
        is_alone(&format!("memory::under_a_limit::{test}"), &command)
    }

    #[test]
    #[ignore = "slow unless optimised"]
    fn states_that_outgrow_the_memory_give_the_depth() {
        use crate::rubik::{Cube, SOLVED};
        if is_limited("states_that_outgrow_the_memory_give_the_depth", 850) {
            let search = Search::new(Cube::ranker(), 18, Cube::turn);
            assert_error(search.up_to(9).counts(&[SOLVED]), SizeLimit, &["reached depth 6"]);
        }
    }

    #[test]
    #[ignore = "slow unless optimised"]
    fn a_file_opens_where_it_could_be_made() {
        const LEN: u64 = 1_000_000;
        if is_limited("a_file_opens_where_it_could_be_made", 200) {
            let folder = tempfile::tempdir().unwrap();
            let chain = Search::on_ranks(line(LEN), 1, |rank, _| Some((rank + 1) % LEN));
            for _ in 0..2 {
                let table = chain.distances_in(folder.path().join("chain"), &[1]).unwrap();
                assert_eq!(table.get(&0), Some(LEN as u32 - 1));
            }
        }
    }

    #[test]
    #[ignore = "slow unless optimised"]
    fn what_does_not_fit_is_an_error_and_no_abort() {
        if !is_limited("what_does_not_fit_is_an_error_and_no_abort", 180) {
            return;
        }
        let up = |len: u64| {
            Search::on_ranks(line(len), 1, move |rank, _| Some(rank + 1).filter(|&it| it < len))
        };
        let dear = |len: u64| {
            Search::with_costs(line(len), 1, move |rank, _| {
                *rank += 1;
                (*rank < len).then_some(2)
            })
        };
        assert_error(up(1 << 62).shortest(&5, &0), SizeLimit, &["memory"]);
        assert_error(dear(1 << 62).shortest(&5, &0), SizeLimit, &["memory"]);
        assert_error(up(30_000_000).counts(&[0]), SizeLimit, &["memory"]);
        assert_error(dear(30_000_000).counts(&[0]), SizeLimit, &["memory"]);
        assert_error(Symmetries::grid(3162, 3162), SizeLimit, &["memory"]);

        let many = 100_000_000;
        assert_error(MoveTable::on_ranks(line(1), many, |_, _| Some(0)), SizeLimit, &["memory"]);
        let star = Search::on_ranks(line(1 << 40), many, |_, index| Some(index as u64));
        assert_error(star.up_to(1).counts(&[0]), SizeLimit, &["memory"]);
        assert_error(star.reversible().shortest(&0, &1), SizeLimit, &["memory"]);
    }
}
