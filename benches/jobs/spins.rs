//! 14 of 28 spins on a ring, up to rotation: the rank of every state that swapping two neighbours makes of a class.

use super::Row;
use permrank::{Classes, CombinationOrder, Combinations, Ranker, Symmetries, subset_table};

const N: u32 = 28;

subset_table!(struct Spins, n = 28, k = 14, order = colex, mask = true, item = u32);

#[inline(always)]
fn rotated(spins: u32, steps: u32) -> u32 {
    (spins << steps | spins >> (N - steps)) & ((1 << N) - 1)
}

#[inline(always)]
fn checksum(classes: impl Iterator<Item = u32>, rank: impl Fn(u32) -> u64) -> u64 {
    let mut sum = 0;
    for spins in classes {
        let mut unlike = spins ^ rotated(spins, N - 1);
        while unlike != 0 {
            sum += rank(spins ^ rotated(0b11, unlike.trailing_zeros()));
            unlike &= unlike - 1;
        }
    }
    sum
}

/// Sorted least members, the least of all images, and bisection.
#[inline(always)]
fn by_hand() -> u64 {
    let mut members = Vec::new();
    let mut spins = (1u32 << 14) - 1;
    // A least member has no spin in the last place.
    while spins < 1 << (N - 1) {
        if least_image(spins) == spins {
            members.push(spins);
        }
        let carried = spins + (spins & spins.wrapping_neg());
        spins = carried | (spins ^ carried) >> (2 + spins.trailing_zeros());
    }

    checksum(
        members.iter().copied(),
        #[inline(always)]
        |spins| {
            let least = least_image(spins);
            members.partition_point(|&member| member < least) as u64
        },
    )
}

#[inline(always)]
fn least_image(spins: u32) -> u32 {
    (0..32).map(|steps| rotated(spins, steps % N)).fold(u32::MAX, u32::min)
}

fn by_symmetries(ranker: impl Ranker<Object = u32, Rank = u64> + Sync) -> u64 {
    let turn: Vec<usize> = (1..=N as usize).map(|cell| cell % N as usize).collect();
    let ring = Symmetries::generated_by(N as usize, &[turn]).unwrap();
    by_classes(ranker, |&spins, s| ring.mask(s, spins))
}

fn by_classes(
    ranker: impl Ranker<Object = u32, Rank = u64> + Sync,
    image: impl Fn(&u32, usize) -> u32 + Sync,
) -> u64 {
    let classes = Classes::new(ranker, N as usize, image).unwrap();
    checksum(classes.iter(), |spins| classes.rank(&spins))
}

pub fn rows() -> Vec<Row> {
    let at_run_time = || {
        Combinations::<u64>::new(28, 14, CombinationOrder::Colex).unwrap().masks::<u32>().unwrap()
    };
    let by_shifts = |&spins: &u32, steps: usize| rotated(spins, steps as u32);
    super::rows(
        &[("sorted least members", &|| crate::native::call!(by_hand))],
        &[
            ("14 of 28 spins, `Classes::new`", &|| by_classes(Spins, by_shifts)),
            ("the same, with n at run time", &|| by_classes(at_run_time(), by_shifts)),
            ("the same, turned by `Symmetries::mask`", &|| by_symmetries(Spins)),
        ],
    )
}
