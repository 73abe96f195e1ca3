//! Moves in registers and parities, against the slices' own methods and a count of inversions.

use crate::common::{assert_panics, oracle};
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::SliceRandom};

fn check<const K: usize>() {
    let mut rng = StdRng::seed_from_u64(K as u64);
    let items: [u8; K] = std::array::from_fn(|_| rng.random());
    let changed = |change: &dyn Fn(&mut [u8; K])| {
        let mut items = items;
        change(&mut items);
        items
    };

    for (a, b) in (0..K).flat_map(|a| (0..K).map(move |b| (a, b))) {
        let value = rng.random();
        let from = std::array::from_fn(|_| rng.random_range(0..K as u8));
        assert_eq!(moves::swap(&items, a, b), changed(&|items| items.swap(a, b)));
        assert_eq!(moves::set(&items, a, value), changed(&|items| items[a] = value));
        assert_eq!(
            moves::reverse(&items, a.min(b)..=b),
            changed(&|items| items[a.min(b)..=b].reverse())
        );
        assert_eq!(
            moves::permute(&items, &from),
            from.map(|position| items[usize::from(position)])
        );
    }
    assert_eq!([moves::reverse(&items, ..0), moves::reverse(&items, K..)], [items; 2]);
}

#[test]
fn every_move_at_every_length() {
    macro_rules! lengths {
        ($($len:literal)*) => { $(check::<$len>();)* };
    }
    lengths!(0 1 2 3 4 7 8 9 11 15 16 17 23 24 31 32);
}

#[test]
fn positions_out_of_range_panic() {
    assert_panics(|| moves::swap(&[0; 5], 1, 5), &["position 5", "below 5"]);
    assert_panics(|| moves::set(&[0; 5], 7, 0), &["position 7"]);
    assert_panics(|| moves::reverse(&[0; 5], 2..=5), &["2..6", "0..5"]);
    assert_panics(|| moves::permute(&[0; 3], &[0, 200, 1]), &["position 200"]);
}

macro_rules! permutation_types {
    ($([$item:ty; $n:literal])*) => {$({
        #[permutation]
        struct Perm([$item; $n]);
        let mut rng = StdRng::seed_from_u64($n);
        let mut items = *Perm::IDENTITY;
        for _ in 0..200 {
            let inner = Perm::new(items).unwrap();
            items.shuffle(&mut rng);
            let perm = Perm::new(items).unwrap();
            let [a, b] = [(); 2].map(|()| rng.random_range(0..$n));
            let expected = if oracle::is_odd(&items.map(usize::from)) { Parity::Odd } else { Parity::Even };
            assert_eq!([perm.parity(), parity(&items).unwrap()], [expected; 2]);
            assert_eq!(*perm.compose(&inner), inner.map(|position| items[usize::from(position)]));
            items.swap(a, b);
            items[a..].reverse();
            assert_eq!(*perm.swap(a, b).reverse(a..), items);
        }
    })*};
}

#[test]
fn permutation_types_move_and_know_their_parity() {
    permutation_types!([u8; 1] [u8; 2] [u8; 3] [u8; 5] [u8; 8] [u8; 9] [u8; 16] [u8; 17] [u8; 32] [u8; 34] [u16; 12]);
}

#[test]
fn a_users_own_method_comes_first() {
    #[permutation]
    struct Stack([u8; 3]);
    impl Stack {
        fn reverse(&self) -> Self {
            self.swap(0, 2)
        }
    }
    assert_eq!(*Stack::IDENTITY.reverse(), [2, 1, 0]);
}
