//! Each kernel against the scalar definitions.

use crate::arch::*;
use crate::base::counting::arrangements;
use crate::base::item::is_arrangement;
use crate::families::permutation::PermOrder;
use crate::families::permutation::orders::digits::{Coding, code_on_stack};
use rand::{RngExt, SeedableRng, rngs::StdRng};

fn scalar_unrank<const K: usize>(order: PermOrder, n: usize, rank: u128) -> [u8; K] {
    let mut items = [0; K];
    order.radices(n).split(rank, &mut items);
    code_on_stack(order, n, &mut items, Coding::Decode);
    items.map(|item| item as u8)
}

fn ranks(count: u128, rng: &mut StdRng) -> Vec<u128> {
    [0, count - 1].into_iter().chain((0..200).map(|_| rng.random_range(0..count))).collect()
}

fn lex_shuffles_of_sixteen() -> Option<Shuffles> {
    cfg_select! {
        feature = "alloc" => { Some(composer_for(PermOrder::Lex, 16).shuffles) }
        _ => { None }
    }
}

#[cfg(feature = "alloc")]
fn composer_for(order: PermOrder, n: usize) -> super::shuffles::Composer {
    let (groups, rows) = super::tables::shuffles::shuffles(order, n, n, 1 << 16).unwrap();
    super::shuffles::Composer::new(order, n, groups.leak(), rows.leak())
}

fn check_shape<const N: usize, const K: usize>() {
    let mut rng = StdRng::seed_from_u64((N * 100 + K) as u64);
    let ranks = ranks(arrangements(N, K).unwrap(), &mut rng);
    let objects: Vec<[u8; K]> =
        ranks.iter().map(|&rank| scalar_unrank(PermOrder::Lex, N, rank)).collect();
    let sixteen = lex_shuffles_of_sixteen();
    let verdict = |valid: bool| SHUFFLES_ARE_FAST.then_some(valid);

    for (&expected, object) in ranks.iter().zip(&objects) {
        assert_eq!(rank::<u8, N, K>(object), Some(expected), "{object:?}");
        assert_eq!(unrank::<N, K>(None, expected), Some(*object));
        assert_eq!(unrank::<N, K>(sixteen, expected), Some(*object));
        assert_eq!(is_valid::<u8, N, K>(object), verdict(true), "{object:?}");
        let wide = object.map(u16::from);
        assert_eq!(rank::<u16, N, K>(&wide), Some(expected));
        assert_eq!(is_valid::<u16, N, K>(&wide), verdict(true));

        let mut spoilt = *object;
        for _ in 0..4 {
            spoilt[rng.random_range(0..K)] =
                if rng.random() { rng.random() } else { rng.random_range(0..=N as u8) };
            assert_eq!(
                is_valid::<u8, N, K>(&spoilt),
                verdict(is_arrangement(&spoilt.map(u32::from), N)),
                "{spoilt:?}"
            );
            assert!(rank::<u8, N, K>(&spoilt).is_some());
        }
    }

    let words: Vec<u64> = ranks.iter().map(|&rank| rank as u64).collect();
    for len in (0..70).chain([words.len()]) {
        let mut found = vec![[0; K]; len];
        let done = unrank_many::<u64, N, K>(&words[..len], found.as_flattened_mut());
        assert_eq!(found[..done], objects[..done], "{K} of {N}");
        if backend() == "avx2" && K <= 16 && ranks[1] < 1 << 50 {
            assert!(len - done <= 32, "the batch kernel left {} of {len}", len - done);
        }
    }

    let checked =
        |objects: &[[u8; K]]| rank_many::<u128, N, K, true>(objects.as_flattened(), &mut [0; 16]);
    let unchecked = rank_many::<u128, N, K, false>(objects[..16].as_flattened(), &mut [0; 16]);
    for window in objects.windows(16) {
        let mut spoilt = window.to_vec();
        let index = rng.random_range(0..4);
        spoilt[index][rng.random_range(0..K)] =
            if rng.random() { rng.random() } else { rng.random_range(0..=N as u8) };
        let is_valid = is_arrangement(&spoilt[index].map(u32::from), N);
        assert_eq!(checked(window), unchecked, "{spoilt:?}");
        assert_eq!(checked(&spoilt), if is_valid { unchecked } else { 0 }, "{spoilt:?}");
    }

    for len in 0..24 {
        let mut found = vec![u128::MAX; len];
        let done = rank_many::<u128, N, K, false>(objects[..len].as_flattened(), &mut found);
        assert_eq!(found[..done], ranks[..done], "{K} of {N}");
        assert!(found[done..].iter().all(|&rank| rank == u128::MAX));
        if backend() == "avx2" && N <= 16 {
            assert!(len - done < 8, "the batch kernel left {} of {len}", len - done);
        }
    }
}

#[test]
fn permutations() {
    macro_rules! sizes {
        ($($n:literal)*) => { $(check_shape::<$n, $n>();)* };
    }
    sizes!(5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);
}

#[test]
fn arrangements_of_every_length() {
    macro_rules! shapes {
        ($($k:literal of $n:literal),*) => { $(check_shape::<$n, $k>();)* };
    }
    shapes!(4 of 5, 4 of 127, 5 of 52, 6 of 12, 6 of 25, 7 of 16, 8 of 9, 8 of 16, 8 of 17, 8 of 127, 9 of 16);
    shapes!(10 of 64, 11 of 12, 12 of 20, 13 of 52, 14 of 15, 15 of 16, 16 of 17, 16 of 64, 16 of 127);
}

/// Both sides of every multiple of each run's weight, where the 16-bit fractions and the doubles are
/// tightest.
#[test]
fn batch_unranking_rounds_rightly() {
    fn check<const N: usize, const K: usize>() {
        let count = arrangements(N, K).unwrap() as u64;
        let weights = (0..K).map(|len| arrangements(N - K + len, len).unwrap() as u64);
        let edges = weights.flat_map(|weight| {
            let multiples = (1..=40_320.min(count / weight)).map(move |value| value * weight);
            multiples.flat_map(move |rank| [rank - 1, rank % count, count - rank])
        });
        let ranks: Vec<u64> = edges.collect();
        let mut found = vec![[0; K]; ranks.len() + 4];
        let done = unrank_many::<u64, N, K>(&ranks, found.as_flattened_mut());
        assert_eq!(done, if backend() == "avx2" { ranks.len() / 32 * 32 } else { 0 });
        for (&rank, object) in ranks.iter().zip(&found[..done]) {
            assert_eq!(*object, scalar_unrank(PermOrder::Lex, N, rank.into()));
        }
    }

    check::<16, 16>();
    check::<25, 6>();
    check::<36, 10>();
    check::<127, 7>();
}

#[test]
fn long_arrangements_unrank() {
    fn check<const N: usize, const K: usize>() {
        for rank in ranks(arrangements(N, K).unwrap(), &mut StdRng::seed_from_u64(3)) {
            assert_eq!(unrank::<N, K>(None, rank), Some(scalar_unrank(PermOrder::Lex, N, rank)));
        }
    }
    check::<40, 26>();
    check::<41, 25>();
    check::<39, 13>();
    check::<64, 21>();
    check::<127, 18>();
    check::<33, 32>();
}

#[test]
fn digits_in_myrvold_ruskey_order() {
    fn check<const N: usize>() {
        let order = PermOrder::MyrvoldRuskey;
        for rank in ranks(arrangements(N, N).unwrap(), &mut StdRng::seed_from_u64(5)) {
            let digits = swap_digits(&scalar_unrank::<N>(order, N, rank)).unwrap();
            assert_eq!(order.radices(N).combine(&digits), rank);
        }
    }
    check::<1>();
    check::<3>();
    check::<8>();
    check::<11>();
    check::<16>();
}

#[cfg(feature = "alloc")]
#[test]
fn shuffles_in_every_order() {
    use core::ops::ControlFlow;

    fn check<const N: usize>(order: PermOrder) {
        let composer = composer_for(order, N);
        let shuffles = composer.shuffles;
        let fraction = |rank| composer.fraction(rank);
        let count = shuffles.total();
        let ranks = ranks(count.into(), &mut StdRng::seed_from_u64(4));
        let objects: Vec<[u8; N]> =
            ranks.iter().map(|&rank| scalar_unrank(order, N, rank)).collect();

        for (&rank, object) in ranks.iter().zip(&objects) {
            assert_eq!(compose(shuffles, fraction(rank as u64), || [0; N]), *object, "{order}");
            assert_eq!(composer.unrank(rank as u64), object.map(u32::from), "{order}");
        }

        if N > 16 {
            return;
        }

        for len in 0..12 {
            let mut found = vec![[0; N]; len];
            let done = compose_many::<u128, N>(
                shuffles,
                fraction,
                &ranks[..len],
                found.as_flattened_mut(),
            );
            assert!(len - done <= 1, "the batch kernel left {} of {len}", len - done);
            assert_eq!(found[..done], objects[..done]);
        }

        let (len, rows) = super::tables::shuffles::blocks(order, N, N, 1 << 16).unwrap();
        let blocks =
            BlockRows { len, rows: rows.leak(), renames: super::groups::blocks_rename(order) };
        let mut rank = ranks[5] as u64;
        let end = count.min(rank + 700);

        let flow = list(shuffles, fraction, blocks, rank..end, |items| {
            assert_eq!(
                items[..N],
                scalar_unrank::<N>(order, N, rank.into()),
                "{order}, rank {rank}"
            );
            rank += 1;
            ControlFlow::<()>::Continue(())
        });
        assert_eq!(flow, Some(ControlFlow::Continue(())));
        assert_eq!(rank, end);
    }
    assert!(backend() != "sse2", "this CPU cannot run the shuffle kernels");
    for &order in PermOrder::ALL {
        check::<5>(order);
        check::<8>(order);
        check::<11>(order);
        check::<16>(order);
        check::<20>(order);
    }
}
