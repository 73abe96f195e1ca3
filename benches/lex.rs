//! Lex ranks of permutations and arrangements, against the hand-written baselines.

use crate::baselines::*;
use crate::harness::{INPUTS, Race, Times, figure, rng, table, table_of_races};
use permrank::{PermOrder, Permutations, Ranker, perm_table};
use std::hint::black_box;
use std::sync::LazyLock;

static TABLES: LazyLock<KorfSchultze> = LazyLock::new(KorfSchultze::new);

pub trait Word: Copy + PartialEq + std::fmt::Debug + Into<u128> + 'static {
    fn narrow(rank: u128) -> Self;
}

impl Word for u64 {
    fn narrow(rank: u128) -> Self {
        rank as u64
    }
}

impl Word for u128 {
    fn narrow(rank: u128) -> Self {
        rank
    }
}

/// Random ranks, with their objects by a baseline.
struct Inputs<W, const N: usize, const K: usize> {
    ranks: Vec<W>,
    objects: Vec<[u8; K]>,
    myrvold_ruskey: Vec<[u8; K]>,
}

impl<W: Word, const N: usize, const K: usize> Inputs<W, N, K> {
    fn new() -> Self {
        let count = (N - K + 1..=N).map(|radix| radix as u128).product();
        let mut rng = rng();
        let ranks: Vec<u128> =
            (0..INPUTS).map(|_| rand::RngExt::random_range(&mut rng, 0..count)).collect();
        Self {
            objects: ranks.iter().map(|&rank| unrank_by_pairs::<N, K>(rank)).collect(),
            myrvold_ruskey: ranks.iter().map(|&rank| unrank_myrvold_ruskey::<N, K>(rank)).collect(),
            ranks: ranks.into_iter().map(W::narrow).collect(),
        }
    }

    /// Every method, after `check`, under a name that starts with `kind`.
    fn rank_methods<'a>(&'a self, race: &mut Race<'a>, kind: &str, check: impl Check + 'a) {
        let Self { ranks, objects, myrvold_ruskey } = self;
        let tables = &*TABLES;
        macro_rules! method {
            ($name:literal, $objects:ident, |$items:ident| $rank:expr) => {
                race.native(
                    &format!("{kind}: {}", $name),
                    $objects,
                    ranks,
                    #[inline(always)]
                    move |$items| {
                        assert!(check.passes::<N, K>($items));
                        W::narrow($rank)
                    },
                )
            };
        }

        if N <= 16 {
            method!("4-bit counters", objects, |items| rank_by_counters::<N, K>(items));
            method!(
                "4-bit counters, weighted",
                objects,
                |items| rank_by_weighted_counters::<N, K>(items)
            );
            method!("Korf-Schultze", objects, |items| tables.rank::<N, K>(items));
        }

        if let (Some(special), ..=16) = (Special::detect(), K) {
            method!("vector shifts", objects, |items| special.rank_by_shifts::<N, K>(items));
        }

        method!("`popcnt`", objects, |items| rank_by_count_ones::<N, K>(items));
        method!("quadratic", objects, |items| rank_by_pairs::<N, K>(items));
        method!("Myrvold-Ruskey", myrvold_ruskey, |items| rank_myrvold_ruskey::<N, K>(items));
    }

    fn rank_baselines<'a>(&'a self, race: &mut Race<'a>) {
        self.rank_methods(race, "hand rank", Unchecked);
    }

    fn checked_baselines<'a>(&'a self, race: &mut Race<'a>) {
        self.rank_methods(race, "checked rank, by bits", ByBits);
        if let Some(special) = Special::detect() {
            self.rank_methods(race, "checked rank, by vectors", special);
        }
    }

    fn unrank_baselines<'a>(&'a self, race: &mut Race<'a>) {
        let Self { ranks, objects, myrvold_ruskey } = self;
        let tables = &*TABLES;
        if N <= 16 {
            race.native(
                "hand unrank: 4-bit counters",
                ranks,
                objects,
                #[inline(always)]
                |&rank| unrank_by_counters::<N, K>(rank.into()),
            );
            race.native(
                "hand unrank: Korf-Schultze",
                ranks,
                objects,
                #[inline(always)]
                |&rank| tables.unrank::<N, K>(rank.into()),
            );
        }

        if let Some(special) = Special::detect() {
            race.native(
                "hand unrank: `pdep`",
                ranks,
                objects,
                #[inline(always)]
                move |&rank| special.unrank_by_deposit::<N, K>(rank.into()),
            );
        }

        race.native(
            "hand unrank: quadratic",
            ranks,
            objects,
            #[inline(always)]
            |&rank| unrank_by_pairs::<N, K>(rank.into()),
        );

        race.native(
            "hand unrank: Myrvold-Ruskey",
            ranks,
            myrvold_ruskey,
            #[inline(always)]
            |&rank| unrank_myrvold_ruskey::<N, K>(rank.into()),
        );
    }
}

pub fn against_baselines<R, const N: usize, const K: usize>(ranker: R) -> (String, Times)
where
    R: Ranker<Object = [u8; K], Rank: Word> + Copy,
{
    let inputs = Inputs::<R::Rank, N, K>::new();
    let Inputs { ranks, objects, .. } = &inputs;
    let mut race = Race::default();
    inputs.rank_baselines(&mut race);
    inputs.checked_baselines(&mut race);
    race.each("`rank`", objects, ranks, move |items| ranker.rank(items));
    race.each("`rank_unchecked`", objects, ranks, move |items| ranker.rank_unchecked(items));
    race.batch("`rank_batch`", objects, ranks, move |objects, ranks| {
        ranker.rank_batch(objects, ranks).unwrap()
    });
    race.batch("`rank_batch_unchecked`", objects, ranks, move |objects, ranks| {
        ranker.rank_batch_unchecked(objects, ranks)
    });
    inputs.unrank_baselines(&mut race);
    race.each("`unrank`", ranks, objects, move |&rank| ranker.unrank(rank));
    race.batch("`unrank_batch`", ranks, objects, move |ranks, objects| {
        ranker.unrank_batch(ranks, objects).unwrap()
    });
    (if N == K { format!("n = {N}") } else { format!("{K} of {N}") }, race.run())
}

pub fn baseline_of(name: &str) -> Option<&'static str> {
    match name {
        "`rank`" | "`rank_batch`" => Some("checked rank"),
        _ if name.starts_with("`rank") => Some("hand rank"),
        _ => name.starts_with('`').then_some("hand unrank"),
    }
}

pub fn strategies() -> String {
    let mut rows = Vec::new();
    macro_rules! sizes {
        ($($n:literal: $(($($options:tt)*))*;)*) => {$({
            let inputs = Inputs::<u64, $n, $n>::new();
            let Inputs { ranks, objects, .. } = &inputs;
            let mut race = Race::default();
            let mut labels = Vec::new();
            $({
                perm_table!(struct Perm, n = $n, $($options)*);
                race.each("rank", objects, ranks, |items| Perm::rank(items));
                race.each("rank_unchecked", objects, ranks, |items| Perm::rank_unchecked(items));
                race.each("unrank", ranks, objects, |&rank| Perm::unrank(rank));
                labels.push([$n.to_string(), format!("`{}`", stringify!($($options)*)), Perm::TABLE_BYTES.to_string()]);
            })*
            for (label, times) in labels.into_iter().zip(race.run().0.chunks(3)) {
                rows.push(label.into_iter().chain(times.iter().map(|time| figure(time.1))).collect());
            }
        })*};
    }

    sizes! {
        8: (strategy = auto) (max_table_bytes = 0) (strategy = scalar) (strategy = full);
        16: (strategy = auto) (max_table_bytes = 8192) (max_table_bytes = 0) (strategy = scalar) (strategy = korf_schultze, m = 8) (strategy = bonet);
    }
    table(
        &["n", "options", "table bytes", "`rank`, ns", "`rank_unchecked`, ns", "`unrank`, ns"],
        rows,
    )
}

fn at_run_time<const N: usize>() -> (String, Times) {
    let inputs = Inputs::<u64, N, N>::new();
    let Inputs { ranks, objects, .. } = &inputs;
    let perms = &Permutations::<u64>::new(black_box(N), PermOrder::Lex).unwrap();
    let wide: Vec<Vec<usize>> =
        objects.iter().map(|items| items.map(usize::from).to_vec()).collect();
    let bytes: Vec<Vec<u8>> = objects.iter().map(|items| items.to_vec()).collect();
    let mut race = Race::default();
    inputs.rank_baselines(&mut race);
    race.each("peer rank: `lehmer`", &bytes, ranks, |items| {
        lehmer::Lehmer::from_permutation(items).to_decimal() as u64
    });
    race.each("`rank`, of `u8`", &bytes, ranks, |items| perms.rank(items));
    race.each("`rank`, of `usize`", &wide, ranks, |items| perms.rank(items));
    inputs.unrank_baselines(&mut race);
    race.each("peer unrank: `lehmer`", ranks, &bytes, |&rank| {
        lehmer::Lehmer::from_decimal(rank as usize, black_box(N)).to_permutation()
    });
    race.batch("`unrank_into`, of `u8`", ranks, &bytes, |ranks, objects| {
        ranks.iter().zip(objects).for_each(|(&rank, items)| perms.unrank_into(rank, items))
    });
    race.batch("`unrank_into`, of `usize`", ranks, &wide, |ranks, objects| {
        ranks.iter().zip(objects).for_each(|(&rank, items)| perms.unrank_into(rank, items))
    });
    race.each("`unrank`, which allocates", ranks, &wide, |&rank| perms.unrank(rank));

    let mut times = race.run();
    for kind in ["hand rank", "hand unrank"] {
        let best = times.best(kind);
        let first = times.0.iter().position(|time| time.0.starts_with(kind)).unwrap();
        times.0.retain(|time| !time.0.starts_with(kind));
        times.0.insert(first, (format!("{kind}: the best for a constant n"), best));
    }
    (format!("n = {N}"), times)
}

pub fn runtime() -> String {
    let races = [at_run_time::<8>(), at_run_time::<12>(), at_run_time::<16>(), at_run_time::<20>()];
    table_of_races(&races, |name| {
        baseline_of(name)
            .map(|baseline| if baseline == "hand rank" { "peer rank" } else { "peer unrank" })
    })
}
