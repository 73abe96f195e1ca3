//! Sizes from generic parameters against their literal twins.

use crate::harness::{INPUTS, Race, Times, rng, table_of_races};
use permrank::{Comb, Perm, Ranker, perm_table, subset_table};

fn twins<const K: usize>(
    label: &str,
    literal: impl Ranker<Object = [u8; K], Rank = u64> + Copy,
    generic: impl Ranker<Object = [u8; K], Rank = u64> + Copy,
) -> (String, Times) {
    let mut rng = rng();
    let objects: Vec<_> = (0..INPUTS).map(|_| literal.sample(&mut rng)).collect();
    let ranks: Vec<u64> = objects.iter().map(|object| literal.rank(object)).collect();
    let mut race = Race::default();
    race.each("literal `rank`", &objects, &ranks, move |object| literal.rank(object));
    race.each("generic `rank`", &objects, &ranks, move |object| generic.rank(object));
    race.each("literal `unrank`", &ranks, &objects, move |&rank| literal.unrank(rank));
    race.each("generic `unrank`", &ranks, &objects, move |&rank| generic.unrank(rank));
    (label.to_owned(), race.run())
}

pub fn section() -> String {
    macro_rules! sizes {
        ($table:ident $generic:ident: $($k:literal of $n:literal),*) => {[$({
            $table!(struct Literal, n = $n, k = $k);
            twins(concat!("`", stringify!($generic), "<", $n, ", ", $k, ">`"), Literal, $generic::<$n, $k>::new())
        }),*]};
    }

    let mut races = Vec::from(sizes!(perm_table Perm: 8 of 8, 12 of 12, 16 of 16, 20 of 20));
    races.extend(sizes!(subset_table Comb: 5 of 52, 8 of 16, 10 of 20));
    table_of_races(&races, |name| match name {
        "generic `rank`" => Some("literal `rank`"),
        "generic `unrank`" => Some("literal `unrank`"),
        _ => None,
    })
}
