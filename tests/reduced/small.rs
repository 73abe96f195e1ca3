//! Whole listings against brute force, and counts against Burnside's lemma.

use crate::common::laws::{Promise, Subject, check_all, check_by_rank};
use crate::common::{List, assert_error, assert_panics};
use crate::{Kings, rotated, turned};
use permrank::{
    BigUint, Classes, CombinationOrder, Combinations, ErrorKind, Filtered, MixedRadix, Perm,
    PermOrder, Permutations, Rank, Search, big_factorial, verify,
};
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Every object's class, symmetry and class size, with each of the leads.
fn check<R: Subject<Object = List, Rank = u64> + Sync>(
    ranker: &R,
    leads: &[usize],
    symmetries: usize,
    image: impl Fn(&List, usize) -> List + Sync,
) {
    let objects: Vec<List> = ranker.iter().collect();
    let places: HashMap<&List, usize> = objects.iter().zip(0..).collect();
    let least = |object: &List| {
        (0..symmetries).map(|symmetry| (places[&image(object, symmetry)], symmetry)).min().unwrap()
    };
    let ways: Vec<(usize, usize)> = objects.iter().map(least).collect();
    let firsts: Vec<usize> = (0..objects.len()).filter(|&place| ways[place].0 == place).collect();
    let fixed: usize = objects
        .iter()
        .map(|object| {
            (0..symmetries).filter(|&symmetry| image(object, symmetry) == *object).count()
        })
        .sum();

    for &lead in [1].iter().chain(leads) {
        let classes = Classes::with_lead(ranker.clone(), lead, symmetries, &image).unwrap();
        assert_eq!(classes.count() as usize * symmetries, fixed, "Burnside's lemma");
        check_all(
            &classes,
            Promise::Nothing,
            &firsts.iter().map(|&place| objects[place].clone()).collect::<Vec<_>>(),
        );
        let mut sizes = vec![0; firsts.len()];
        for (object, &(least, symmetry)) in objects.iter().zip(&ways) {
            let class = firsts.binary_search(&least).unwrap();
            assert_eq!(classes.rank(object), class as u64);
            assert_eq!(classes.locate(object), (class as u64, symmetry));
            sizes[class] += 1;
        }
        assert!(classes.sizes().eq(sizes.iter().copied()));
        assert_eq!(
            (0..classes.count()).map(|class| classes.size_of(class)).collect::<Vec<_>>(),
            sizes
        );
    }
}

#[test]
fn boards_under_the_squares_symmetries() {
    let on = |side: usize| {
        move |cells: &List, symmetry: usize| {
            cells.iter().map(|&cell| turned(cell, side, symmetry)).collect::<List>()
        }
    };

    check(&Permutations::partial(9, 3).unwrap(), &[9, 72, 504], 8, on(3));
    check(&MixedRadix::new(&[16, 16]).unwrap(), &[16], 8, on(4));
    // The identity need not come first.
    check(&Permutations::partial(25, 2).unwrap(), &[25], 8, |cells, symmetry| {
        on(5)(cells, 7 - symmetry)
    });
    let sorted = |cells: &List, symmetry: usize| {
        let mut cells = on(4)(cells, symmetry);
        cells.sort_unstable();
        cells
    };

    check(&Combinations::new(16, 3, CombinationOrder::RevolvingDoor).unwrap(), &[], 8, sorted);
    let apart =
        Filtered::new(MixedRadix::new(&[9, 9, 9]).unwrap(), |cells| cells[0] != cells[1]).unwrap();
    check(&apart, &[9, 72], 8, on(3));
}

#[test]
fn necklaces_and_renamed_colours() {
    for len in 1..=8 {
        check(&MixedRadix::new(&vec![2; len]).unwrap(), &[], len, |beads, steps| {
            rotated(beads, steps)
        });
    }

    let renamed = |colours: &List, names: usize| {
        colours.iter().map(|&colour| Perm::<4>::unrank(names as u64)[colour].into()).collect()
    };
    check(&MixedRadix::new(&[4; 4]).unwrap(), &[4, 16, 64], 24, renamed);

    // No object tells all these symmetries apart.
    check(&MixedRadix::new(&[4; 2]).unwrap(), &[4], 24, renamed);
    // More than fit a byte.
    let renamed = |colours: &List, names: usize| {
        colours.iter().map(|&colour| Perm::<6>::unrank(names as u64)[colour].into()).collect()
    };
    check(&MixedRadix::new(&[6; 2]).unwrap(), &[6], 720, renamed);
}

#[test]
fn trivial_groups_and_empty_spaces() {
    let perms = Permutations::new(4, PermOrder::Heap).unwrap();
    check(&perms, &[2, 24], 1, |perm, _| perm.clone());
    check(&perms, &[2, 24], 3, |perm, _| perm.clone());
    check(&Permutations::new(0, PermOrder::Lex).unwrap(), &[], 2, |perm, _| perm.clone());
    check(&Filtered::new(perms, |_| false).unwrap(), &[5], 2, |perm, _| perm.clone());
}

#[test]
fn classes_of_classes() {
    let necklaces = Classes::new(MixedRadix::<u64>::new(&[2; 8]).unwrap(), 8, |beads, steps| {
        rotated(beads, steps)
    })
    .unwrap();
    let flipped = |beads: &List, flip: usize| {
        if flip == 1 { beads.iter().rev().copied().collect() } else { beads.clone() }
    };
    let bracelets = Classes::new(necklaces.clone(), 2, flipped).unwrap();

    // OEIS A000031, A000029 and A003239.
    assert_eq!(necklaces.count(), 36u64);
    assert_eq!(bracelets.count(), 30);
    assert_eq!(
        Filtered::new(necklaces, |beads| beads.iter().sum::<usize>() == 4).unwrap().count(),
        10
    );
    verify(&bracelets).unwrap();
}

#[test]
fn a_filter_keeps_the_order() {
    type Rule = fn(usize) -> bool;
    let rules: [Rule; 5] = [
        |_| true,
        |_| false,
        |n| n % 3 == 0,
        |n| n % 1500 == 1499,
        |n| n.count_ones() % 2 == 0 && n / 700 != 2,
    ];

    for (len, rule) in
        [1, 63, 64, 65, 512, 513, 4600].into_iter().flat_map(|len| rules.map(|rule| (len, rule)))
    {
        let kept = Filtered::new(MixedRadix::<u16>::new(&[len]).unwrap(), |digits| rule(digits[0]))
            .unwrap();
        check_all(
            &kept,
            Promise::Nothing,
            &(0..len).filter(|&n| rule(n)).map(|n| vec![n]).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn a_filter_refuses_what_it_left_out() {
    let deranged =
        Filtered::new(Perm::<8>::new(), |perm| (0..8).all(|i| perm[i] != i as u8)).unwrap();
    assert_eq!(deranged.count(), 14_833);
    assert_error(
        deranged.try_rank(&[0, 1, 2, 3, 4, 5, 7, 6]),
        ErrorKind::Excluded,
        &["filter", "rank 1 "],
    );
    assert_error(deranged.try_rank(&[0; 8]), ErrorKind::RepeatedValue, &["value 0"]);
    let mut batch: Vec<_> = deranged.iter().take(100).collect();
    let mut ranks = [0; 100];
    deranged.rank_batch(&batch, &mut ranks).unwrap();
    assert!(ranks.into_iter().eq(0..100));
    batch[41] = Perm::<8>::unrank(0);
    assert_error(deranged.rank_batch(&batch, &mut ranks), ErrorKind::Excluded, &["batch index 41"]);

    let legal = Filtered::new(Kings::ranker(), |kings| !kings.touch()).unwrap();
    let classes = Classes::new(legal, 8, Kings::turned).unwrap();
    assert_error(classes.try_rank(&Kings(0, 1)), ErrorKind::Excluded, &["filter"]);
    assert_error(classes.try_rank(&Kings(0, 64)), ErrorKind::ValueOutOfRange, &["Kings.1"]);
    assert_panics(|| classes.locate(&Kings(9, 0)), &["filter"]);
    assert_panics(|| classes.size_of(462), &["rank 462 is out of range"]);
}

#[test]
fn a_lead_without_symmetry_serves_any_count() {
    // Adding to every value makes the first 0, so a class is a permutation of the others.
    let perms = Permutations::<BigUint>::new(40, PermOrder::Lex).unwrap();
    let shifted =
        |perm: &List, shift: usize| perm.iter().map(|value| (value + shift) % 40).collect();
    let classes = Classes::with_lead(perms.clone(), 40, 40, shifted).unwrap();
    assert_eq!(classes.count(), big_factorial(39).unwrap());
    check_by_rank(&classes, Promise::Nothing, &|perm| perms.rank(perm));
    let far = perms.unrank(perms.count() / 7u32 * 5u32);
    assert_eq!(classes.locate(&far), (perms.rank(&shifted(&far, 40 - far[0])), 40 - far[0]));
    assert_eq!(classes.size_of(BigUint::ONE << 150), 40);
}

permrank::subset_table!(struct Rings, n = 19);

#[test]
fn threads_change_no_rank_and_waste_few_images() {
    let rotated =
        |&ring: &u64, steps: usize| (ring << steps | ring >> (19 - steps)) & ((1 << 19) - 1);
    // These images lie close to their object, and so within one thread's share.
    let nearby = |&ring: &u64, bits: usize| ring ^ bits as u64;
    type Image<'a> = &'a (dyn Fn(&u64, usize) -> u64 + Sync);

    for (symmetries, image, count) in [(19, &rotated as Image<'_>, 27_596), (16, &nearby, 1 << 15)]
    {
        let build = |threads: usize| {
            let images = AtomicUsize::new(0);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let counted = |ring: &u64, symmetry: usize| {
                (images.fetch_add(1, Relaxed), image(ring, symmetry)).1
            };
            let classes = pool.install(|| Classes::new(Rings, symmetries, counted).unwrap());
            // The test of the group takes all images of 8,192 objects.
            assert!(images.load(Relaxed) < (5 << 17) + 8192 * symmetries, "{images:?} images");
            classes.iter().collect::<Vec<_>>()
        };
        let least = build(1);
        assert_eq!(least.len(), count);
        assert!(least.iter().all(|ring| {
            (0..symmetries).all(|symmetry| Rings::rank(&image(ring, symmetry)) >= Rings::rank(ring))
        }));
        assert_eq!(build(3), least);
    }
}

#[test]
fn a_lead_tries_only_the_symmetries_that_lower_it() {
    let tried = std::sync::Mutex::new(Vec::new());
    let image = |kings: &Kings, symmetry: usize| {
        (tried.lock().unwrap().push(symmetry), kings.turned(symmetry)).1
    };
    let classes = Classes::with_lead(Kings::ranker(), 64, 8, image).unwrap();

    for king in 0..64 {
        let least = (0..8).map(|symmetry| turned(king, 8, symmetry)).min().unwrap();
        tried.lock().unwrap().clear();
        _ = classes.rank(&Kings(king as u8, 13));
        let lowering: Vec<usize> =
            (0..8).filter(|&symmetry| turned(king, 8, symmetry) == least).collect();
        // Where the identity is the only one, no image is needed.
        assert_eq!(*tried.lock().unwrap(), if lowering == [0] { Vec::new() } else { lowering });
    }
}

#[test]
fn a_search_of_classes_gives_the_moves_of_the_state_itself() {
    let step = |kings: &mut Kings, step: usize| {
        let king = if step < 4 { &mut kings.0 } else { &mut kings.1 };
        let (down, right) = [(0, 1), (1, 0), (0, -1), (-1, 0)][step % 4];
        let row = (*king / 8).wrapping_add_signed(down);
        let column = (*king % 8).wrapping_add_signed(right);
        *king = row % 8 * 8 + column % 8;
        row < 8 && column < 8 && !kings.touch()
    };

    let legal = Filtered::new(Kings::ranker(), |kings| !kings.touch()).unwrap();
    let goals = [Kings(0, 63), Kings(63, 0), Kings(7, 56), Kings(56, 7)];
    let whole = Search::new(legal.clone(), 8, step).distances(&goals).unwrap();
    let search =
        Search::new(Classes::new(legal.clone(), 8, Kings::turned).unwrap(), 8, step).reversible();
    let reduced = search.distances(&goals[..1]).unwrap();

    for mut kings in legal.iter() {
        let distance = whole.get(&kings);
        let path = search.path(&reduced, &kings).unwrap();
        assert_eq!(reduced.get(&kings), distance);
        assert_eq!(Some(path.len() as u32), distance);
        assert!(path.into_iter().all(|index| step(&mut kings, index)) && goals.contains(&kings));
    }
}
