//! Lex order: strategies, arrangements, parity classes, patterns and the operations on permutations.

use crate::common::laws::{Promise, Subject, big, check_all, check_samples};
use crate::common::{List, oracle};
use permrank::{BigUint, Parity, PermOrder, Permutations, perm_table};
use rand::{SeedableRng, rngs::StdRng, seq::SliceRandom};

fn check_lex(ranker: &impl Subject, n: usize, k: usize) {
    let count: BigUint = (n - k + 1..=n).product();
    if count <= 6000u32.into() {
        return check_all(ranker, Promise::Nothing, &oracle::arrangements(n, k));
    }
    assert_eq!(big(&ranker.count()), count);
    check_samples(ranker, Promise::Nothing, &|start, len| {
        (0..len).map(|offset| oracle::lex_unrank(n, k, &(start + offset))).collect()
    });
}

macro_rules! shapes {
    ($($test:ident: $(($k:literal of $n:literal $($options:tt)*))*;)*) => {$(
        #[test]
        fn $test() {$({
            perm_table!(struct Ranker, n = $n, k = $k $($options)*);
            check_lex(&Ranker, $n, $k);
            check_const_forms!(Ranker);
        })*}
    )*};
}

shapes! {
    auto: (8 of 8) (9 of 9) (12 of 12) (13 of 13) (17 of 17) (25 of 25) (32 of 32) (33 of 33);
    arrangements: (0 of 3) (1 of 1) (1 of 9) (2 of 5) (3 of 17) (4 of 5) (6 of 12) (7 of 16) (6 of 25) (10 of 64) (21 of 64);
    many_values: (2 of 256) (3 of 257) (9 of 128) (16 of 200) (8 of 65536);
    without_tables: (8 of 8, max_table_bytes = 0) (16 of 16, max_table_bytes = 0) (16 of 16, max_table_bytes = 3000) (24 of 24, max_table_bytes = 0);
    scalar: (0 of 0, strategy = scalar) (6 of 6, strategy = scalar) (16 of 16, strategy = scalar) (34 of 34, strategy = scalar) (12 of 64, strategy = scalar);
    bonet: (0 of 0, strategy = bonet) (1 of 1, strategy = bonet) (6 of 6, strategy = bonet) (16 of 16, strategy = bonet) (34 of 34, strategy = bonet) (5 of 1000, strategy = bonet);
    full: (0 of 0, strategy = full) (7 of 7, strategy = full) (3 of 9, strategy = full) (1 of 300, strategy = full);
    other_types: (5 of 5, repr = u8) (8 of 8, repr = u16, item = u32) (12 of 12, repr = u32, item = usize) (9 of 9, repr = usize, item = u128) (20 of 20, repr = u128, item = u64);
    korf_schultze: (0 of 0, strategy = korf_schultze) (7 of 7, strategy = korf_schultze) (34 of 34, strategy = korf_schultze, m = 5) (10 of 64, strategy = korf_schultze, m = 7);
}

#[test]
fn korf_schultze_with_every_chunk_width() {
    macro_rules! widths {
        ($($m:literal)*) => {$({
            perm_table!(n = 16, strategy = korf_schultze, m = $m);
            assert_eq!(Perm16::TABLE_BYTES, ($m + 1) << $m);
            for rank in (0..Perm16::COUNT).rev().step_by(1_000_000_007).step_by(97) {
                let perm = Perm16::unrank(rank);
                assert_eq!(perm.map(usize::from).to_vec(), oracle::lex_unrank(16, 16, &rank.into()));
                assert_eq!(Perm16::rank(&perm), rank);
            }
        })*};
    }
    widths!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
}

#[test]
fn past_u128_the_macro_hands_over() {
    perm_table!(struct Deck, n = 52);
    perm_table!(struct Deal, n = 300, k = 70);
    perm_table!(struct Small, n = 4, repr = BigUint);
    check_lex(&Deck, 52, 52);
    check_lex(&Deal, 300, 70);
    check_lex(&Small, 4, 4);
    assert_eq!(
        Deck::count().to_string(),
        "80658175170943878571660636856403766975289505440883277824000000000000"
    );
    let _: [u16; 70] = Deal::unrank(BigUint::ONE);
}

#[test]
fn at_run_time() {
    for n in 0..=36 {
        check_lex(&Permutations::<BigUint>::new(n, PermOrder::Lex).unwrap(), n, n);
    }
    for (n, k) in
        (0..=6).flat_map(|n| (0..=n).map(move |k| (n, k))).chain([(52, 7), (64, 10), (1000, 6)])
    {
        check_lex(&Permutations::<u64>::partial(n, k).unwrap(), n, k);
    }
    check_lex(&Permutations::<usize>::new(12, PermOrder::Lex).unwrap(), 12, 12);
    check_lex(&Permutations::<u128>::partial(52, 23).unwrap(), 52, 23);
    check_lex(&Permutations::<BigUint>::partial(700, 500).unwrap(), 700, 500);
    check_all(&Permutations::<u64>::partial(3, 5).unwrap(), Promise::Nothing, &[]);
}

#[test]
fn a_large_rank_is_the_sum_of_its_digits() {
    let mut perm: List = (0..3000).collect();
    perm.shuffle(&mut StdRng::seed_from_u64(1));
    let digits = (0..3000).map(|i| perm[i..].iter().filter(|&&later| later < perm[i]).count());
    let rank = digits
        .zip((1..=3000u32).rev())
        .fold(BigUint::ZERO, |rank, (digit, radix)| rank * radix + digit);
    let perms = Permutations::<BigUint>::new(3000, PermOrder::Lex).unwrap();
    assert_eq!(perms.rank(&perm), rank);
    assert_eq!(perms.unrank(rank.clone()), perm);
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn a_million_items() {
    let n = 1_000_000;
    let perms = Permutations::<BigUint>::new(n, PermOrder::Lex).unwrap();
    let mut perm: Vec<u32> = (0..n as u32).rev().collect();
    assert_eq!(perms.rank(&perm) + 1u32, perms.count());

    // The first item alone weighs (n - 1)!.
    perms.unrank_into(perms.count() / n * 7u32 + 1u32, &mut perm);
    assert!(
        perm.into_iter().eq([7]
            .into_iter()
            .chain(0..7)
            .chain(8..999_998)
            .chain([999_999, 999_998]))
    );
}

#[test]
fn parity_classes() {
    fn check(ranker: &impl Subject, n: usize, odd: bool) {
        if n <= 7 {
            let class: Vec<List> = oracle::arrangements(n, n)
                .into_iter()
                .filter(|perm| oracle::is_odd(perm) == odd)
                .collect();
            return check_all(ranker, Promise::Nothing, &class);
        }

        assert_eq!(big(&ranker.count()) * 2u32, oracle::factorial(n));
        let of_pair = |rank: BigUint| {
            (0..2u32)
                .map(|low| oracle::lex_unrank(n, n, &(&rank * 2u32 + low)))
                .find(|perm| oracle::is_odd(perm) == odd)
                .unwrap()
        };

        check_samples(ranker, Promise::Nothing, &|start, len| {
            (0..len).map(|offset| of_pair(start + offset)).collect()
        });
    }

    for n in [0, 1, 2, 3, 4, 5, 6, 7, 20, 34, 35, 100] {
        check(&Permutations::<BigUint>::with_parity(n, Parity::Even).unwrap(), n, false);
        check(&Permutations::<BigUint>::with_parity(n, Parity::Odd).unwrap(), n, true);
    }

    macro_rules! classes {
        ($(($n:literal, $parity:ident $($options:tt)*))*) => {$({
            perm_table!(struct Class, n = $n, parity = $parity $($options)*);
            check(&Class, $n, stringify!($parity) == "odd");
            check_const_forms!(Class);
        })*};
    }

    classes!((2, odd)(7, even)(6, odd, strategy = full)(13, odd, repr = u32)(20, even)(21, odd)(
        34,
        even,
        strategy = bonet
    ));
    perm_table!(n = 35, parity = odd);
    check(&Perm35, 35, true);
}

#[test]
fn patterns_rank_the_positions_of_their_values() {
    perm_table!(struct Tiles, n = 6, pattern = [4, 0, 3]);
    let places = oracle::arrangements(6, 3);
    for perm in oracle::arrangements(6, 6) {
        let positions: List = [4, 0, 3]
            .iter()
            .map(|tile| perm.iter().position(|value| value == tile).unwrap())
            .collect();
        let board = std::array::from_fn(|i| perm[i] as u8);
        assert_eq!(places[Tiles::rank_pattern(&board) as usize], positions);
    }

    assert_eq!(Tiles::N, 6);
    assert_eq!(Tiles::K, 3);
    assert_eq!(Tiles::COUNT, 120);
}

/// Bonet, "Efficient Algorithms to Rank and Unrank Permutations in Lexicographic Order".
#[test]
fn bonets_examples() {
    perm_table!(n = 8, order = lex, m = 4);
    const PERM: [u8; 8] = [2, 5, 7, 1, 4, 6, 0, 3];
    assert_eq!(Perm8::rank(&PERM), 13_600);
    assert_eq!(Perm8::unrank(13_600), PERM);
    assert_eq!(const { (Perm8::const_rank(&PERM), Perm8::const_unrank(13_600)) }, (13_600, PERM));
    assert_eq!(permrank::lehmer_digits(&PERM).unwrap(), [2, 4, 5, 1, 2, 2, 0, 0]);
    let columns = [0b0000, 0b0001, 0b0010, 0b0011, 0b1110, 0b1111];
    assert_eq!(
        columns.map(|mask| Perm8::ZERO_POSITION[mask]),
        [[0, 1, 2, 3], [1, 2, 3, 4], [0, 2, 3, 4], [2, 3, 4, 4], [0, 4, 4, 4], [4, 4, 4, 4]]
    );
    assert_eq!(columns.map(|mask| Perm8::POPCOUNT[mask]), [0, 1, 1, 2, 3, 4]);
}

/// Moura's lectures, the textbook that they follow and the slides, all less one.
#[test]
fn the_lectures_examples() {
    let perms = |n| Permutations::<u64>::new(n, PermOrder::Lex).unwrap();
    assert_eq!(
        [8, 10, 15, 21].map(|rank| perms(4).unrank(rank)),
        [[1, 2, 0, 3], [1, 3, 0, 2], [2, 1, 3, 0], [3, 1, 2, 0]]
    );
    assert_eq!(perms(5).rank(&[2, 4, 0, 1, 3]), 66);
    assert_eq!(perms(5).rank(&[2, 1, 4, 3, 0]), 59);
    let mut lecture = [2, 4, 3, 6, 5, 1, 0];
    let mut slide = [4, 0, 7, 2, 8, 6, 5, 3, 1];
    assert!(perms(7).successor(&mut lecture) && perms(9).successor(&mut slide));
    assert_eq!(lecture, [2, 4, 5, 0, 1, 3, 6]);
    assert_eq!(slide, [4, 0, 7, 3, 1, 2, 5, 6, 8]);
    assert_eq!(permrank::parity(&[4, 0, 2, 3, 1]), Ok(Parity::Even));
}

#[test]
fn jumps_do_not_step() {
    perm_table!(n = 20);
    let far = usize::try_from(10u64.pow(18)).unwrap_or(usize::MAX);
    assert_eq!(
        Perm20::iter().nth(far).unwrap().map(usize::from).to_vec(),
        oracle::lex_unrank(20, 20, &far.into())
    );
    let hundred = Permutations::<BigUint>::new(100, PermOrder::Lex).unwrap();
    assert!(hundred.iter().nth(1).unwrap().into_iter().eq((0..98).chain([99, 98])));
    assert!(hundred.iter().last().unwrap().into_iter().eq((0..100).rev()));
    assert_eq!(hundred.iter().size_hint(), (usize::MAX, None));
}

#[test]
fn operations() {
    let mut rng = StdRng::seed_from_u64(2);
    for n in (0..20).chain([64, 65, 128, 129, 300]) {
        let [a, b] = [(); 2].map(|()| {
            let mut perm: List = (0..n).collect();
            perm.shuffle(&mut rng);
            perm
        });

        let inverse = permrank::inverse(&a).unwrap();
        assert!((0..n).all(|i| inverse[a[i]] == i));
        assert_eq!(permrank::compose(&a, &b).unwrap(), b.iter().map(|&i| a[i]).collect::<List>());
        assert_eq!(permrank::parity(&a).unwrap() == Parity::Odd, oracle::is_odd(&a));
        let digits: List =
            (0..n).map(|i| a[i..].iter().filter(|&&later| later < a[i]).count()).collect();
        assert_eq!(permrank::lehmer_digits(&a).unwrap(), digits);
        assert_eq!(&permrank::from_lehmer_digits(&digits).unwrap(), &a);
        let mut names: Vec<String> = (0..n).map(|i| format!("{i:03}")).collect();
        permrank::apply(&a, &mut names).unwrap();
        assert!(names.iter().zip(&a).all(|(name, value)| name.parse() == Ok(*value)));
        let perms = Permutations::<BigUint>::new(n, PermOrder::Lex).unwrap();
        assert_eq!(oracle::lex_unrank(n, n, &perms.rank_items(&names)), a);
    }
}

#[test]
fn slices_of_any_element_type() {
    let perms = Permutations::<u64>::new(8, PermOrder::Lex).unwrap();
    let perm = [2u8, 5, 7, 1, 4, 6, 0, 3];
    assert_eq!(
        [
            perms.rank(&perm),
            perms.rank(&perm.map(u16::from)),
            perms.rank(&perm.map(u64::from)),
            perms.rank(&perm.map(u128::from))
        ],
        [13_600; 4]
    );
    let mut objects = [[0u16; 8]; 2];
    let mut ranks = [0; 2];
    perms.unrank_batch(&[13_600, 0], &mut objects).unwrap();
    perms.rank_batch(&objects, &mut ranks).unwrap();
    assert_eq!(objects[0], perm.map(u16::from));
    assert_eq!(ranks, [13_600, 0]);
}

#[test]
fn auto_stays_within_its_budget() {
    perm_table!(struct Roomy, n = 20, order = heap);
    perm_table!(struct Tight, n = 16, order = heap, max_table_bytes = 4096);
    perm_table!(struct Bare, n = 16, strategy = scalar);
    perm_table!(struct Full, n = 8, strategy = full);
    assert!(
        (1..=64 << 10).contains(&Roomy::TABLE_BYTES) && (1..=4096).contains(&Tight::TABLE_BYTES)
    );
    assert_eq!(Bare::TABLE_BYTES, 0);
    assert_eq!(Full::TABLE_BYTES, 322_560);
}

#[test]
fn the_best_back_end_is_chosen() {
    let expected = cfg_select! {
        target_arch = "x86_64" => {
            if is_x86_feature_detected!("avx2") { "avx2" } else if is_x86_feature_detected!("ssse3") { "ssse3" } else { "sse2" }
        }
        target_arch = "aarch64" => { "neon" }
        _ => { "portable" }
    };
    assert_eq!(permrank::backend(), expected);
}

#[test]
fn arrangements_step_alike_at_every_density() {
    for (n, k) in [(300, 299), (300, 200), (5000, 4), (300, 3)] {
        check_lex(&Permutations::<BigUint>::partial(n, k).unwrap(), n, k);
    }
}
