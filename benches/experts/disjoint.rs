//! Two bitboards that share no cell.

use super::{Job, job};
use crate::baselines::{CHOOSE, ChunkTables, Special, rank_by_bits};
use crate::harness::{INPUTS, Race, rng};
use permrank::Rank;

/// k men each, on a board of n. The rival has `pext`, and ranks by bits or by two chunks.
pub fn jobs() -> Vec<Job> {
    let Some(special) = Special::detect() else { return Vec::new() };
    macro_rules! boards {
        ($($k:literal of $n:literal),*) => {[$({
            #[derive(Rank)]
            struct Men(
                #[rank(subset, n = $n, k = $k, order = colex)] u64,
                #[rank(subset, n = $n, k = $k, order = colex, disjoint_from = 0)] u64,
            );
            const HALVES: [[usize; 2]; 2] = [[$n / 2; 2], [($n - $k) / 2, usize::div_ceil($n - $k, 2)]];
            let mut rng = rng();
            let blacks = CHOOSE[$k][$n - $k];
            let men: Vec<Men> = (0..INPUTS).map(|_| Men::sample(&mut rng)).collect();
            let tables = ($n <= 24).then(|| HALVES.map(|halves| ChunkTables::<u32>::new(&halves, $k)));
            let ranks: Vec<u64> = men.iter().map(Men::rank).collect();
            let mut race = Race::default();
            macro_rules! rivals {
                ($name:literal, $checks:literal) => {
                    let check = |white: u64, black: u64| {
                        let is_on_board = (white | black).unbounded_shr($n) == 0;
                        assert!(!$checks || white.count_ones() == $k && black.count_ones() == $k && white & black == 0 && is_on_board);
                    };
                    race.native(concat!($name, ", by bits"), &men, &ranks, #[inline(always)] move |&Men(white, black)| {
                        check(white, black);
                        rank_by_bits::<$k>(white) * blacks + rank_by_bits::<$k>(special.extract(black, !white))
                    });
                    if let Some([whites, others]) = &tables {
                        race.native(concat!($name, ", by chunks"), &men, &ranks, #[inline(always)] move |&Men(white, black)| {
                            check(white, black);
                            whites.rank(HALVES[0], $k, white) * blacks + others.rank(HALVES[1], $k, special.extract(black, !white))
                        });
                    }
                };
            }
            rivals!("hand", false);
            rivals!("checked", true);
            race.each("rank_unchecked", &men, &ranks, Men::rank_unchecked);
            race.each("rank", &men, &ranks, Men::rank);
            (concat!($k, " and ", $k, " of ", $n).to_owned(), race.run())
        }),*]};
    }

    let races = boards!(3 of 24, 9 of 24, 2 of 64, 4 of 64);
    [("rank", "checked"), ("rank_unchecked", "hand")]
        .map(|(call, rival)| job(&format!("disjoint masks: `{call}`"), &races, call, rival))
        .into()
}
