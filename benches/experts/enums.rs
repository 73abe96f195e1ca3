//! Enums of 300 variants, some of which have a field, against a `match`.

use super::{Job, job};
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::Rank;
use rand::RngExt;
use std::fmt::Debug;

trait ByMatch: Rank<Repr = u64> + Clone + Debug + PartialEq {
    fn rank_by_match(&self) -> u64;
    fn unrank_by_match(rank: u64) -> Self;
}

// See `write_enums.rs`.
include!(concat!(env!("OUT_DIR"), "/enums.rs"));

fn race<T: ByMatch>(label: &str) -> (String, Times) {
    let mut rng = rng();
    let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..T::COUNT)).collect();
    let values: Vec<T> = ranks.iter().map(|&rank| T::unrank_by_match(rank)).collect();

    let mut race = Race::default();
    race.native("hand rank", &values, &ranks, T::rank_by_match);
    race.each("rank", &values, &ranks, T::rank);
    race.native(
        "hand unrank",
        &ranks,
        &values,
        #[inline(always)]
        |&rank| T::unrank_by_match(rank),
    );
    race.each("unrank", &ranks, &values, |&rank| T::unrank(rank));
    (label.to_owned(), race.run())
}

pub fn jobs() -> Vec<Job> {
    let races = [
        race::<First>("a field in the first"),
        race::<Middle>("in the middle one"),
        race::<Last>("in the last"),
        race::<Ten>("in ten"),
        race::<All>("in all"),
    ];
    ["rank", "unrank"]
        .map(|call| job(&format!("300 variants: `{call}`"), &races, call, &format!("hand {call}")))
        .into()
}
