//! What cube solvers rank: parities, twists and flips.

use super::{Job, job};
use crate::baselines::*;
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::{Parity, Rank, perm_table, permutation};
use rand::RngExt;

fn ranks_below(count: u64) -> Vec<u64> {
    let mut rng = rng();
    (0..INPUTS).map(|_| rng.random_range(0..count)).collect()
}

fn is_odd(perm: &[u8]) -> bool {
    (0..perm.len())
        .map(|i| perm[..i].iter().filter(|&&earlier| earlier > perm[i]).count())
        .sum::<usize>()
        % 2
        == 1
}

#[inline(always)]
fn in_class<const N: usize>(special: Special, rank: u64, odd: bool) -> [u8; N] {
    let mut perm = special.unrank_by_deposit::<N, N>((2 * rank).into());
    // The digits count the inversions.
    let is_wrong = (digit_total::<N>(2 * rank) % 2 == 1) != odd;
    (perm[N - 2], perm[N - 1]) = std::hint::select_unpredictable(
        is_wrong,
        (perm[N - 1], perm[N - 2]),
        (perm[N - 2], perm[N - 1]),
    );
    perm
}

macro_rules! parities {
    ($special:ident, $($n:literal)*) => {[$({
        #[permutation]
        struct Perm([u8; $n]);
        perm_table!(struct Class, n = $n, parity = even);
        let special = $special;
        let ranks = ranks_below(Class::COUNT);
        let perms: Vec<Perm> = ranks.iter().map(|&rank| Perm::unrank(rank * 2)).collect();
        let odd: Vec<bool> = perms.iter().map(|perm| is_odd(&perm[..])).collect();
        let even: Vec<[u8; $n]> = ranks.iter().map(|&rank| in_class(special, rank, false)).collect();
        let mut race = Race::default();
        race.native("hand parity", &perms, &odd, #[inline(always)] move |perm| special.is_odd(perm.as_array()));
        race.each("parity", &perms, &odd, |perm| perm.parity() == Parity::Odd);
        race.native("hand rank", &even, &ranks, #[inline(always)] move |perm| {
            assert!(special.has_every_value(perm) && !special.is_odd(perm));
            special.rank_by_shifts::<$n, $n>(perm) as u64 / 2
        });
        race.each("rank", &even, &ranks, Class::rank);
        race.native("hand unrank", &ranks, &even, #[inline(always)] move |&rank| in_class(special, rank, false));
        race.each("unrank", &ranks, &even, |&rank| Class::unrank(rank));
        (format!("n = {}", $n), race.run())
    }),*]};
}

#[derive(Rank, Clone, Debug, PartialEq)]
struct Pieces {
    #[rank(perm)]
    corners: [u8; 8],
    #[rank(perm, same_parity_as = corners)]
    edges: [u8; 12],
}

fn tied(special: Special) -> (String, Times) {
    const EDGES: u64 = 239_500_800;
    #[inline(always)]
    fn by_hand(special: Special, rank: u64) -> Pieces {
        let corners = special.unrank_by_deposit::<8, 8>((rank / EDGES).into());
        Pieces {
            corners,
            edges: in_class(special, rank % EDGES, digit_total::<8>(rank / EDGES) % 2 == 1),
        }
    }

    let ranks = ranks_below(Pieces::COUNT);
    let cubes: Vec<Pieces> = ranks.iter().map(|&rank| by_hand(special, rank)).collect();
    let mut race = Race::default();
    race.native(
        "hand rank",
        &cubes,
        &ranks,
        #[inline(always)]
        move |Pieces { corners, edges }| {
            assert!(special.has_every_value(corners) && special.has_every_value(edges));
            assert!(special.is_odd(corners) == special.is_odd(edges));
            special.rank_by_shifts::<8, 8>(corners) as u64 * EDGES
                + special.rank_by_shifts::<12, 12>(edges) as u64 / 2
        },
    );
    race.each("rank", &cubes, &ranks, Pieces::rank);

    race.native(
        "hand unrank",
        &ranks,
        &cubes,
        #[inline(always)]
        move |&rank| by_hand(special, rank),
    );
    race.each("unrank", &ranks, &cubes, |&rank| Pieces::unrank(rank));
    ("`same_parity_as`, 8 and 12".to_owned(), race.run())
}

/// The hand-written unrank is one load.
macro_rules! digits {
    ($special:ident, $label:literal, $radix:literal x $len:literal, $by_hand:expr, $checked:expr) => {{
        #[derive(Rank, Clone, Copy, Debug, PartialEq)]
        struct Dials(#[rank(radix = $radix, sum = 0)] [u8; $len]);
        let spread = |rank: u64| {
            let mut digits: [u8; $len] = std::array::from_fn(|i| {
                (rank * $radix / u64::pow($radix, ($len - 1 - i) as u32) % $radix) as u8
            });
            digits[$len - 1] = ($radix - digits.iter().sum::<u8>() % $radix) % $radix;
            Dials(digits)
        };
        let (ranks, table): (_, Box<[Dials; 4096]>) =
            (ranks_below(Dials::COUNT), Box::new(std::array::from_fn(|rank| spread(rank as u64))));
        let dials: Vec<Dials> = ranks.iter().map(|&rank| spread(rank)).collect();
        let table = &*table;
        let mut race = Race::default();
        race.native(
            "hand rank",
            &dials,
            &ranks,
            #[inline(always)]
            |dials| $by_hand($special, &dials.0),
        );
        race.native(
            "checked rank",
            &dials,
            &ranks,
            #[inline(always)]
            |dials| $checked($special, &dials.0),
        );
        race.each("rank_unchecked", &dials, &ranks, Dials::rank_unchecked);
        race.each("rank", &dials, &ranks, Dials::rank);
        race.native(
            "hand unrank",
            &ranks,
            &dials,
            #[inline(always)]
            move |&rank| table[..Dials::COUNT as usize][rank as usize],
        );
        race.each("unrank", &ranks, &dials, |&rank| Dials::unrank(rank));
        ($label.to_owned(), race.run())
    }};
}

/// One multiplication gathers four digits, and another joins the two fours.
#[inline(always)]
fn rank_twists(_: Special, twists: &[u8; 8]) -> u64 {
    ((u64::from_le_bytes(*twists).wrapping_mul(0x1B_0903_0100) >> 24) & 0xFF_0000_00FF)
        .wrapping_mul(81 << 32 | 1)
        >> 32
}

#[inline(always)]
fn check_twists(special: Special, twists: &[u8; 8]) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let word = u64::from_le_bytes(*twists);
    let total = word.wrapping_mul(ONES) >> 56;
    assert!((word | word.wrapping_add(ONES)) & !(3 * ONES) == 0 && 0x9249 >> (total % 32) & 1 == 1);
    rank_twists(special, twists)
}

#[inline(always)]
fn check_flips(special: Special, flips: &[u8; 12]) -> u64 {
    let front = u64::from_le_bytes(*flips.first_chunk().unwrap());
    let back = u64::from(u32::from_le_bytes(*flips.last_chunk().unwrap()));
    assert!(
        (front | back) & !(u64::MAX / 255) == 0 && (front ^ back).count_ones().is_multiple_of(2)
    );
    special.rank_flips(flips)
}

pub fn jobs() -> Vec<Job> {
    let Some(special) = Special::detect() else { return Vec::new() };
    let mut races = Vec::from(parities!(special, 8 12 16));
    let parity = job("`parity()`", &races, "parity", "hand parity");
    races.push(tied(special));
    let dials = [
        digits!(special, "3⁷ twists", 3 x 8, rank_twists, check_twists),
        digits!(special, "2¹¹ flips", 2 x 12, Special::rank_flips, check_flips),
    ];

    vec![
        parity,
        job("`rank` in a parity class", &races, "rank", "hand rank"),
        job("`unrank` in a parity class", &races, "unrank", "hand unrank"),
        job("`radix`: `rank_unchecked`", &dials, "rank_unchecked", "hand rank"),
        job("`radix`: `rank`", &dials, "rank", "checked rank"),
        job("`radix`: `unrank`", &dials, "unrank", "hand unrank"),
    ]
}
