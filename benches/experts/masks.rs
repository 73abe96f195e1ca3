//! k-subsets as masks.

use super::{Job, job};
use crate::baselines::*;
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::{CombinationOrder, Combinations, Ranker, subset_table};
use rand::RngExt;
use std::hint::black_box;

fn ours<'a>(
    race: &mut Race<'a>,
    order: &str,
    ranker: impl Ranker<Object = u64, Rank = u64> + Copy + 'a,
    masks: &'a [u64],
    ranks: &'a [u64],
) {
    race.each(&format!("{order} rank"), masks, ranks, move |mask| ranker.rank(mask));
    race.each(&format!("{order} rank_unchecked"), masks, ranks, move |mask| {
        ranker.rank_unchecked(mask)
    });
    race.batch(&format!("{order} rank_batch_unchecked"), masks, ranks, move |masks, ranks| {
        ranker.rank_batch_unchecked(masks, ranks)
    });
    race.each(&format!("{order} unrank"), ranks, masks, move |&rank| ranker.unrank(rank));
    race.batch(&format!("{order} unrank_batch"), ranks, masks, move |ranks, masks| {
        ranker.unrank_batch(ranks, masks).unwrap()
    });
}

macro_rules! race {
    ($k:literal of $n:literal, $entry:ty, $widths:expr, $low:literal) => {{
        subset_table!(struct Colex, n = $n, k = $k, order = colex, mask = true);
        subset_table!(struct Lex, n = $n, k = $k, mask = true);
        let chunks = &ChunkTables::<$entry>::new(&$widths, $k);
        let guided = &GuidedTables::<$n, $k, $low>::new();
        let mut rng = rng();
        let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..Lex::COUNT)).collect();
        let masks: Vec<u64> = ranks.iter().map(|&rank| guided.unrank(rank)).collect();
        // Lex is colex with the elements and the ranks mirrored.
        let mirrored: Vec<u64> = ranks.iter().map(|&rank| guided.unrank(Lex::COUNT - 1 - rank).reverse_bits() >> (64 - $n)).collect();
        let mut race = Race::default();
        race.native("hand rank: bits", &masks, &ranks, #[inline(always)] |&mask| rank_by_bits::<$k>(mask));
        race.native("hand rank: chunks", &masks, &ranks, #[inline(always)] move |&mask| chunks.rank($widths, $k, mask));
        let check = |mask: u64| assert!(mask.count_ones() == $k && mask >> $n == 0);
        race.native("checked rank: bits", &masks, &ranks, #[inline(always)] move |&mask| { check(mask); rank_by_bits::<$k>(mask) });
        race.native("checked rank: chunks", &masks, &ranks, #[inline(always)] move |&mask| { check(mask); chunks.rank($widths, $k, mask) });
        race.native("hand unrank", &ranks, &masks, #[inline(always)] move |&rank| { assert!(rank < Lex::COUNT); guided.unrank(rank) });
        ours(&mut race, "colex", Colex, &masks, &ranks);
        ours(&mut race, "lex", Lex, &mirrored, &ranks);
        (format!("{} of {}", $k, $n), slower_order(race.run()))
    }};
}

/// Adds each call under its bare name, with the time of whichever order is slower.
fn slower_order(mut times: Times) -> Times {
    for (name, time) in times.0.clone() {
        if let Some(call) = name.strip_prefix("lex ") {
            let slower = time.max(times.get(&format!("colex {call}")).expect("both orders"));
            times.0.push((call.to_owned(), slower));
        }
    }
    times
}

pub fn jobs() -> Vec<Job> {
    let races = [
        race!(6 of 25, u32, [13, 12], 17),
        race!(7 of 52, u32, [13, 9, 9, 8, 13], 18),
        race!(16 of 32, u32, [11, 10, 11], 16),
        race!(20 of 40, u64, [12, 8, 8, 12], 16),
    ];

    let hand = |call: &str| match call {
        "rank" => "checked rank",
        "rank_unchecked" | "rank_batch_unchecked" => "hand rank",
        _ => "hand unrank",
    };
    let calls = ["rank", "rank_unchecked", "rank_batch_unchecked", "unrank", "unrank_batch"];
    calls.map(|call| job(&format!("mask `{call}`"), &races, call, hand(call))).into()
}

/// Our run-time masks against our own macro, over sizes that no other row has.
pub fn at_run_time() -> Vec<Job> {
    macro_rules! sweep {
        ($($k:literal of $n:literal),*) => {[$({
            subset_table!(struct Fixed, n = $n, k = $k, mask = true, item = u64, repr = u64);
            let n = black_box($n);
            let k = black_box($k);
            let mut rng = rng();
            let dynamic = Combinations::<u64>::new(n, k, CombinationOrder::Lex).unwrap().masks::<u64>().unwrap();
            let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..Fixed::COUNT)).collect();
            let masks: Vec<u64> = ranks.iter().map(|&rank| Fixed::unrank(rank)).collect();
            let mut race = Race::default();
            race.each("macro rank", &masks, &ranks, Fixed::rank);
            race.each("rank", &masks, &ranks, |mask| dynamic.rank(mask));
            race.each("macro unrank", &ranks, &masks, |&rank| Fixed::unrank(rank));
            race.each("unrank", &ranks, &masks, |&rank| dynamic.unrank(rank));
            (format!("{k} of {n}"), race.run())
        }),*]};
    }

    let half = sweep!(8 of 16, 14 of 28, 16 of 32, 20 of 40, 32 of 64);
    let uneven = sweep!(2 of 64, 5 of 52, 7 of 52, 12 of 36, 58 of 64);
    let mut jobs = Vec::new();
    for call in ["rank", "unrank"] {
        for (races, shape) in [(&half, "half full"), (&uneven, "sparse or dense")] {
            let name = format!("run-time mask `{call}` against the macro, {shape}");
            jobs.push(job(&name, races, call, &format!("macro {call}")));
        }
    }
    jobs
}
