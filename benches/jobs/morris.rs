//! Morris with three stones each: one retrograde program, with either index.

#[path = "../../tests/common/morris.rs"]
pub mod rules;

use super::Row;
use permrank::{Classes, Rank};
use rules::Stones;

const UNDECIDED: u8 = 255;

/// The classes with each number of plies.
#[inline(always)]
fn solve(
    count: usize,
    rank: impl Fn(&Stones) -> usize,
    unrank: impl Fn(usize) -> Stones,
) -> Vec<u64> {
    let first = |class| if unrank(class).can_close_a_mill() { 1 } else { UNDECIDED };
    let mut table: Vec<u8> = (0..count).map(first).collect();
    let mut histogram = Vec::new();
    for plies in 1.. {
        let level: Vec<usize> = (0..count).filter(|&class| table[class] == plies).collect();
        if level.is_empty() {
            break;
        }

        histogram.push(level.len() as u64);
        let mut is_marked = vec![false; count];
        for class in level {
            rules::unmoves(
                &unrank(class),
                #[inline(always)]
                |earlier| is_marked[rank(&earlier)] = true,
            );
        }

        for class in 0..count {
            if is_marked[class] && table[class] == UNDECIDED {
                let mut is_decided = true;
                if plies % 2 == 1 {
                    rules::moves(
                        &unrank(class),
                        #[inline(always)]
                        |next| {
                            is_decided = is_decided
                                && matches!(table[rank(&next)], it if it % 2 == 1 && it <= plies)
                        },
                    );
                }
                table[class] = if is_decided { plies + 1 } else { UNDECIDED };
            }
        }
    }
    histogram
}

/// One `u32` class for each pair of subsets.
#[inline(always)]
fn by_hand() -> Vec<u64> {
    let subsets: Vec<u32> = (2..24)
        .flat_map(|c| (1..c).flat_map(move |b| (0..b).map(move |a| 1 << a | 1 << b | 1 << c)))
        .collect();
    let binomials = |k: u32| -> [u16; 32] {
        std::array::from_fn(|n| {
            (0..k).fold(1, |c, i| c * (n as u32).saturating_sub(i) / (i + 1)) as u16
        })
    };

    let pairs = binomials(2);
    let triples = binomials(3);
    let subset = |stones: u32| {
        let lowest = stones.trailing_zeros();
        let middle = (stones & (stones - 1)).trailing_zeros();
        let highest = (stones | 1).ilog2();
        lowest as usize + usize::from(pairs[middle as usize % 32] + triples[highest as usize % 32])
    };

    let board = rules::symmetries();
    let images: Vec<[u16; 16]> = subsets
        .iter()
        .map(|&it| std::array::from_fn(|s| subset(board.mask(s, it)) as u16))
        .collect();

    let mut classes = vec![u32::MAX; 2024 * 2024];
    let mut least = Vec::new();
    for (index, a, b) in (0..2024 * 2024).map(|index| (index, index / 2024, index % 2024)) {
        if classes[index] == u32::MAX && subsets[a] & subsets[b] == 0 {
            for (&a, &b) in images[a].iter().zip(&images[b]) {
                classes[usize::from(a) * 2024 + usize::from(b)] = least.len() as u32;
            }
            least.push(Stones { mover: subsets[a], other: subsets[b] });
        }
    }

    solve(
        least.len(),
        #[inline(always)]
        |stones| classes[subset(stones.mover) * 2024 + subset(stones.other)] as usize,
        |class| least[class],
    )
}

fn by_classes() -> Vec<u64> {
    let board = rules::symmetries();
    let classes = Classes::new(Stones::ranker(), 16, |stones, s| stones.image(&board, s)).unwrap();
    solve(
        classes.count() as usize,
        |stones| classes.rank(stones) as usize,
        |class| classes.unrank(class as u64),
    )
}

pub fn rows() -> Vec<Row> {
    super::rows(
        &[("4 bytes for each position", &|| crate::native::call!(by_hand))],
        &[("morris, `Classes::new`", &by_classes)],
    )
}
