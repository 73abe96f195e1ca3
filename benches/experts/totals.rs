//! Counts with a total, against loops over a table of binomials.

use super::{Job, job};
use crate::baselines::CHOOSE;
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::{Ranker, composition_table};

/// The ways to put up to `total` on this many parts.
#[inline(always)]
#[allow(unsafe_code)]
fn ways(parts: usize, total: usize) -> u64 {
    // SAFETY: the sizes here are below 65, and the parts are valid.
    unsafe { *CHOOSE.get_unchecked(parts).get_unchecked(parts.wrapping_add(total)) }
}

/// The first `FREE` of the K parts have up to `TOTAL`, and a last one has the rest.
fn race<const K: usize, const FREE: usize, const TOTAL: usize>(
    label: &str,
    ranker: impl Ranker<Object = [u8; K], Rank = u64> + Copy,
) -> (String, Times) {
    let mut rng = rng();
    let objects: Vec<_> = (0..INPUTS).map(|_| ranker.sample(&mut rng)).collect();
    let ranks: Vec<u64> = objects.iter().map(|parts| ranker.rank(parts)).collect();
    let mut race = Race::default();

    race.native(
        "hand rank",
        &objects,
        &ranks,
        #[inline(always)]
        |parts| {
            // Less those that come later, which takes one load for each part.
            let mut rank = ways(FREE, TOTAL) - 1;
            let mut left = TOTAL;
            for (position, &part) in parts[..FREE].iter().enumerate() {
                left -= usize::from(part);
                rank -= ways(FREE - position, left.wrapping_sub(1));
            }
            rank
        },
    );
    race.each("rank", &objects, &ranks, move |parts| ranker.rank(parts));

    race.native(
        "hand unrank",
        &ranks,
        &objects,
        #[inline(always)]
        |&rank| {
            let mut parts = [0; K];
            let mut rank = rank;
            let mut left = TOTAL;
            for (position, part) in parts[..FREE].iter_mut().enumerate() {
                while rank >= ways(FREE - position - 1, left) {
                    rank -= ways(FREE - position - 1, left);
                    left -= 1;
                    *part += 1;
                }
            }
            parts[FREE..].fill(left as u8);
            parts
        },
    );
    race.each("unrank", &ranks, &objects, move |&rank| ranker.unrank(rank));
    (label.to_owned(), race.run())
}

pub fn jobs() -> Vec<Job> {
    composition_table!(parts = 6, total = 0..=15);
    composition_table!(parts = 16, total = 16);
    let races = [
        race::<6, 6, 15>("6 parts, up to 15", Composition6),
        race::<16, 15, 16>("16 parts of 16", Composition16),
    ];
    ["rank", "unrank"]
        .map(|call| {
            job(&format!("counts with a total: `{call}`"), &races, call, &format!("hand {call}"))
        })
        .into()
}
