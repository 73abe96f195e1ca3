//! Listing permutations with a running cost, which each swap updates.

use super::{Job, job};
use crate::harness::{Race, Times};
use crate::native;
use permrank::{Change, PermOrder, Permutations, Ranker, perm_table};
use std::array::from_fn;
use std::hint::black_box;

/// The cost of giving each position its value, and a digest of all the costs so far.
struct Assignment<'c> {
    costs: &'c [[u32; 16]; 16],
    cost: u32,
    digest: u32,
}

impl<'c> Assignment<'c> {
    fn new(costs: &'c [[u32; 16]; 16]) -> Self {
        Self { costs, cost: 0, digest: 0 }
    }

    /// Takes two positions, each with the value that a swap has just put there.
    #[inline(always)]
    fn swapped(&mut self, (a, at_a): (usize, usize), (b, at_b): (usize, usize)) {
        let cost = |position: usize, value: usize| self.costs[position % 16][value % 16];
        let change = (cost(a, at_a) + cost(b, at_b)).wrapping_sub(cost(a, at_b) + cost(b, at_a));
        self.cost = self.cost.wrapping_add(change);
        self.digest = self.digest.rotate_left(1) ^ self.cost;
    }

    #[inline(always)]
    fn swap(&mut self, items: &mut [u8], a: usize, b: usize) {
        items.swap(a, b);
        self.swapped((a, items[a].into()), (b, items[b].into()));
    }
}

/// Algorithm P of Knuth's section 7.2.1.2.
#[inline(always)]
fn algorithm_p<const N: usize>(assignment: &mut Assignment<'_>) {
    let mut items: [u8; N] = from_fn(|i| i as u8);
    let mut counts = [0isize; N];
    let mut directions = [1isize; N];
    loop {
        let mut level = N - 1;
        let mut offset = 0;
        loop {
            let next = counts[level] + directions[level];
            if next > level as isize {
                if level == 0 {
                    return;
                }
                offset += 1;
            } else if next >= 0 {
                let left = level + offset - next.max(counts[level]) as usize;
                assignment.swap(&mut items, left, left + 1);
                counts[level] = next;
                break;
            }
            directions[level] = -directions[level];
            level -= 1;
        }
    }
}

/// Heap's algorithm, with a counter for each level.
#[inline(always)]
fn heap<const N: usize>(assignment: &mut Assignment<'_>) {
    let mut items: [u8; N] = from_fn(|i| i as u8);
    let mut counts = [0; N];
    let mut level = 1;
    while level < N {
        if counts[level] < level {
            assignment.swap(&mut items, if level % 2 == 0 { 0 } else { counts[level] }, level);
            counts[level] += 1;
            level = 1;
        } else {
            counts[level] = 0;
            level += 1;
        }
    }
}

#[inline(always)]
fn by_changes<R: Ranker<Object: AsRef<[T]>>, T: Copy + Into<usize>>(
    ranker: &R,
    assignment: &mut Assignment<'_>,
) {
    ranker.for_each_change(|items, change| {
        if let Some(Change::Swap(a, b)) = change {
            let items = items.as_ref();
            assignment.swapped((a, items[a].into()), (b, items[b].into()));
        }
    });
}

fn race<const N: usize>(
    order: PermOrder,
    fixed: impl Ranker<Object = [u8; N]>,
    by_hand: impl Fn(&mut Assignment<'_>),
) -> (String, Times) {
    let costs = from_fn(|a| from_fn(|b| ((a * 16 + b).pow(3) % 1009) as u32));
    let at_run_time = Permutations::<u64>::new(black_box(N), black_box(order)).unwrap();
    macro_rules! digest {
        (|$assignment:ident| $list:expr) => {{
            let $assignment = &mut Assignment::new(black_box(&costs));
            $list;
            $assignment.digest
        }};
    }
    let by_hand = || {
        native::run(
            #[inline(always)]
            || digest!(|assignment| by_hand(assignment)),
        )
    };

    let count = at_run_time.count() as usize;
    let mut race = Race::default();
    race.whole("hand", count, by_hand(), by_hand);
    race.whole("macro", count, by_hand(), || digest!(|it| by_changes(&fixed, it)));
    race.whole("run time", count, by_hand(), || digest!(|it| by_changes(&at_run_time, it)));
    (format!("n = {N}"), race.run())
}

pub fn jobs() -> Vec<Job> {
    macro_rules! both {
        ($order:ident, $by_hand:ident, $($n:literal)*) => {{
            let races = [$({
                perm_table!(struct Shape, n = $n, order = $order);
                race(
                    stringify!($order).parse().unwrap(),
                    Shape,
                    #[inline(always)]
                    |assignment| $by_hand::<$n>(assignment),
                )
            }),*];
            let name = concat!("`for_each_change`, `", stringify!($order), "`");
            ["macro", "run time"].map(|ours| job(&format!("{name}, {ours}"), &races, ours, "hand"))
        }};
    }
    [both!(trotter_johnson, algorithm_p, 6 8 11), both!(heap, heap, 6 8 11)]
        .into_iter()
        .flatten()
        .collect()
}
