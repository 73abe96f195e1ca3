//! What a table gives to a loop of the user's: `at`, its bytes, and plain arrays.

use crate::common::{assert_error, assert_panics, assert_refused};
use crate::graphs::numbers;
use permrank::ErrorKind::*;
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::fs;

/// Reads an entry as docs/files.md says.
fn decoded(bytes: &[u8], bits: u32, rank: usize) -> u64 {
    let bit = |at: usize| u64::from(bytes[at / 8] >> (at % 8) & 1);
    (0..bits as usize).map(|place| bit(rank * bits as usize + place) << place).sum()
}

#[test]
fn distances_of_every_width_are_listed_and_laid_out() {
    let mut rng = StdRng::seed_from_u64(44);
    let file = tempfile::NamedTempFile::new().unwrap();
    // The lengths end within a byte, a word and a block of words, and just after each.
    for len in [2, 3, 16, 17, 511, 512, 513, 1024, 3001] {
        for (bits, greatest) in [(4, 14), (8, 254), (16, 65_534), (32, u32::MAX - 1)] {
            // One move leads from the start to each state that is wanted, at a cost of its own.
            let usual = [None, Some(0), Some(1)][rng.random_range(0..3)];
            let mut costs = vec![usual; len];
            for cost in [greatest / 2, greatest / 2 + 1, greatest - 1, 1, greatest, greatest] {
                costs[rng.random_range(1..len)] = Some(cost);
            }
            (costs[0], costs[len - 1]) = (Some(0), Some(greatest));
            let search = Search::with_costs(numbers(len), len, |state, to| {
                costs[to].filter(|_| std::mem::replace(state, to) == 0)
            });
            let distances = search.distances(&[0]).unwrap();

            assert_eq!(distances.bits(), bits);
            for (rank, cost) in costs.iter().enumerate() {
                let expected = u64::from(cost.unwrap_or(greatest + 1));
                assert_eq!(decoded(distances.as_bytes(), bits, rank), expected);
            }
            distances.save(&file).unwrap();
            let bytes = fs::read(&file).unwrap();
            assert!(bytes.ends_with(distances.as_bytes()));
            assert_eq!(distances.as_bytes().len(), (len * bits as usize).div_ceil(8));

            let view = DistancesView::new_unchecked(numbers(len), &bytes).unwrap();
            let past = [greatest + 1, greatest.saturating_add(2), u32::MAX];
            for wanted in
                [0, 1, 2, greatest / 2, greatest / 2 + 1, greatest].into_iter().chain(past)
            {
                let expected: Vec<usize> =
                    (0..len).filter(|&at| costs[at] == Some(wanted)).collect();
                assert_eq!(Vec::from_iter(distances.at(wanted)), expected, "{len} {bits} {wanted}");
                assert_eq!(Vec::from_iter(view.at(wanted)), expected);
            }
            [0, len as u64, u64::MAX / 4, u64::MAX]
                .into_iter()
                .for_each(|rank| view.prefetch(rank));
        }
    }
}

#[test]
fn verdicts_are_listed_and_laid_out() {
    // Who takes the last of the stones wins, and a move takes up to three.
    let moves = |&heap: &usize, next: &mut Vec<usize>| next.extend(heap.saturating_sub(3)..heap);
    let verdicts = Game::new(numbers(1000), moves, |_| None).solve().unwrap();
    assert!(verdicts.at(Verdict::Win(301)).eq([601, 602, 603]));
    assert!(verdicts.at(Verdict::Loss(0)).eq([0]));
    assert_eq!(verdicts.at(Verdict::Draw).chain(verdicts.at(Verdict::Win(u32::MAX))).count(), 0);
    assert_eq!((verdicts.bits(), decoded(verdicts.as_bytes(), 16, 600)), (16, 2 * 300 + 1));

    // Only so great a number of plies takes 64 bits.
    let known = |&at: &usize| [Some(Verdict::Loss(u32::MAX)), Some(Verdict::Draw), None][at];
    let verdicts = Game::new(numbers(3), |_, _| {}, known).solve().unwrap();
    assert_eq!(verdicts.bits(), 64);
    let wanted = [Verdict::Loss(u32::MAX), Verdict::Draw, Verdict::Loss(0)];
    assert_eq!(wanted.map(|verdict| Vec::from_iter(verdicts.at(verdict))), [[0], [1], [2]]);
}

#[test]
fn a_table_in_place_is_checked_and_must_fit_its_search() {
    let flips = [[1, 0, 2, 3], [2, 1, 0, 3], [3, 2, 1, 0]];
    let search =
        Search::on_generators(Permutations::<u64>::new(4, PermOrder::Lex).unwrap(), &flips)
            .unwrap();
    let heaps = Permutations::<u64>::new(4, PermOrder::Heap).unwrap();
    let other = Search::on_generators(heaps.clone(), &flips).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    other.distances(&[vec![0, 1, 2, 3]]).unwrap().save(&file).unwrap();
    let mut bytes = fs::read(&file).unwrap();

    let owning = Distances::from_bytes(heaps.clone(), bytes.clone()).unwrap();
    assert_eq!(other.path(&owning, &vec![3, 2, 1, 0]), Some(vec![2]));
    assert_panics(|| search.path(&owning, &vec![3, 2, 1, 0]), &["order = lex", "order = heap"]);

    // Printing a table must not read all of its file.
    assert!(!format!("{owning:?}").contains("counts"));
    assert_eq!(owning.counts(), [1, 3, 6, 11, 3]);
    assert!(format!("{owning:?}").contains("3: 11"));

    *bytes.last_mut().unwrap() ^= 1;
    assert_refused(Distances::from_bytes(heaps.clone(), bytes.clone()), Damaged, &["checksum"]);
    assert_ne!(Distances::from_bytes_unchecked(heaps, bytes).unwrap(), owning);
}

#[test]
fn arrays_hold_each_move() {
    let after =
        |rank: u64, index: usize, count: u64| [rank.checked_sub(1), Some(count - 1 - rank)][index];
    let table = |count: usize| {
        MoveTable::on_ranks(numbers(count), 2, |rank, index| after(rank, index, count as u64))
            .unwrap()
    };
    macro_rules! check {
        ($($count:literal: $($word:ident)*),*) => {$($(
            let entry = |rank, index| after(rank, index, $count).map_or($word::MAX, |to| to as $word);
            let expected = Vec::from_iter((0..$count).map(|rank| [entry(rank, 0), entry(rank, 1)]));
            assert_eq!(table($count).to_arrays::<$word, 2>().unwrap(), expected);
        )*)*};
    }
    check!(255: u8 u16 u128, 65_535: u16 u32, 65_536: u32 u64 usize);
    assert!(table(0).to_arrays::<u8, 2>().unwrap().is_empty());
    let still = MoveTable::on_ranks(numbers(3), 0, |_, _| None).unwrap();
    assert_eq!(still.to_arrays::<u8, 0>().unwrap(), [[0; 0]; 3]);

    assert_error(table(256).to_arrays::<u8, 2>(), CountTooLarge, &["256", "for u8", "use u16"]);
    assert_error(table(65_536).to_arrays::<u16, 2>(), CountTooLarge, &["65536", "use u32"]);
    assert_error(table(9).to_arrays::<u16, 18>(), WrongLength, &["2 moves", "length 18"]);
}
