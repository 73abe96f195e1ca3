//! The symmetries of boards, and slips in tables of them.

use crate::common::{assert_error, assert_panics};
use crate::turned;
use permrank::{Classes, ErrorKind, Filtered, MixedRadix, Rank, Symmetries};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

fn listed(board: &Symmetries, cells: usize) -> Vec<Vec<usize>> {
    (0..board.len()).map(|s| (0..cells).map(|cell| board.cell(s, cell)).collect()).collect()
}

fn cycle(cells: usize, len: usize) -> Vec<usize> {
    (0..cells).map(|cell| if cell < len { (cell + 1) % len } else { cell }).collect()
}

#[test]
fn grids_have_their_turns_and_mirrors() {
    let square: BTreeSet<Vec<usize>> =
        (0..8).map(|s| (0..25).map(|it| turned(it, 5, s)).collect()).collect();
    assert_eq!(BTreeSet::from_iter(listed(&Symmetries::grid(5, 5).unwrap(), 25)), square);
    let oblong = [[0, 1, 2, 3, 4, 5], [2, 1, 0, 5, 4, 3], [3, 4, 5, 0, 1, 2], [5, 4, 3, 2, 1, 0]];
    assert_eq!(listed(&Symmetries::grid(2, 3).unwrap(), 6), oblong);
    assert_eq!(
        [(1, 4), (1, 1), (0, 3)].map(|(a, b)| Symmetries::grid(a, b).unwrap().len()),
        [2, 1, 1]
    );
    assert_error(Symmetries::grid(usize::MAX, 2), ErrorKind::SizeLimit, &["cells"]);
}

/// The groups are so large that `mask` takes bytes, then nibbles, and then bits.
#[test]
fn masks_and_arrays_move_as_their_cells_do() {
    let rng = &mut StdRng::seed_from_u64(1);
    for (cells, moved) in [(5, 5), (32, 3), (33, 4), (64, 3), (65, 3), (128, 6), (128, 7)] {
        let spread = |generator: Vec<usize>| {
            (0..cells).map(|it| cells - 1 - generator[cells - 1 - it]).collect()
        };
        let generators = [cycle(cells, moved), cycle(cells, 2), spread(cycle(cells, 2))];
        let group = Symmetries::generated_by(cells, &generators).unwrap();
        assert_eq!(group.len(), (1..=moved).product::<usize>() * if cells == 5 { 1 } else { 2 });

        for _ in 0..50 {
            let s = rng.random_range(0..group.len());
            let mask = rng.random::<u128>() >> (128 - cells);
            let bits = |mask: u128| (0..cells).map(|cell| mask >> cell & 1).collect::<Vec<_>>();
            let image: u128 =
                (0..cells).map(|cell| (mask >> cell & 1) << group.cell(s, cell)).sum();
            assert_eq!(group.mask(s, mask), image);
            assert_eq!(group.mask(0, mask), mask);
            assert_eq!(group.arrange(s, &bits(mask)), bits(image));
            assert!(cells > 64 || u128::from(group.mask(s, mask as u64)) == image);
        }
    }
}

#[test]
fn bad_generators_and_arguments_name_their_cause() {
    let generated = |cells, generators: &[Vec<usize>]| Symmetries::generated_by(cells, generators);
    let invalid = ErrorKind::InvalidSymmetry;
    assert_error(
        generated(3, &[cycle(3, 3), vec![0, 1, 1]]),
        invalid,
        &["generator 1", "repeated"],
    );
    assert_error(generated(3, &[vec![1, 2, 3]]), invalid, &["generator 0", "start at 0"]);
    assert_error(generated(3, &[vec![1, 0]]), invalid, &["generator 0", "length"]);
    assert_error(
        generated(9999, &[cycle(9999, 9999), cycle(9999, 2)]),
        ErrorKind::SizeLimit,
        &["65536"],
    );
    let both = |first: usize| {
        (0..256 + first).map(|it| if it < 256 { it } else { 256 + (it - 255) % first }).collect()
    };
    assert_error(generated(513, &[cycle(513, 256), both(257)]), ErrorKind::SizeLimit, &["65536"]);

    let board = Symmetries::grid(17, 17).unwrap();
    assert_panics(|| board.cell(8, 0u16), &["symmetry 8", "below 8"]);
    assert_panics(|| board.cell(0, 289u16), &["cell 289"]);
    assert_panics(|| board.cell(0, 1u8), &["288", "u8"]);
    assert_panics(|| board.mask(0, 1u128), &["128", "289"]);
    assert_panics(|| board.arrange(0, &[0; 288]), &["289", "288"]);
    assert_panics(|| Symmetries::grid(3, 3).unwrap().mask(0, 1u16 << 9), &["bit 9"]);
    assert_panics(|| Symmetries::grid(3, 3).unwrap().mask(8, 1u16), &["symmetry 8"]);
}

#[derive(Rank, Clone, Copy)]
struct Men<const N: usize>(#[rank(range = 0..64)] [u8; N]);

/// The last man has a table of his own, with one wrong entry or two swapped.
fn slips_are_found<const N: usize>(trials: usize) {
    let rng = &mut StdRng::seed_from_u64(N as u64);
    let board = Symmetries::grid(8, 8).unwrap();
    for trial in 0..trials {
        let mut slipped = listed(&board, 64);
        let s = rng.random_range(0..8);
        let cell = rng.random_range(0..64);
        let step = rng.random_range(1..64);
        if trial % 2 == 0 {
            slipped[s][cell] = (slipped[s][cell] + step) % 64;
        } else {
            slipped[s].swap(cell, (cell + step) % 64);
        }

        let image = |men: &Men<N>, s: usize| {
            let mut squares = men.0.map(|square| board.cell(s, square));
            squares[N - 1] = slipped[s][usize::from(men.0[N - 1])] as u8;
            Men(squares)
        };
        let classes = Classes::with_lead(Men::<N>::ranker(), [1, 64, 4096][trial % 3], 8, image);
        assert_error(classes, ErrorKind::InvalidSymmetry, &["symmetr", "rank"]);
    }
}

#[test]
fn a_slip_in_one_mans_table_is_always_found() {
    slips_are_found::<3>(60);
    slips_are_found::<7>(60);
}

#[test]
fn many_symmetries_cost_a_few_images_for_each_lead() {
    let images = AtomicUsize::new(0);
    let counted = |build: &dyn Fn() -> u64| (build(), images.swap(0, Relaxed));
    let shifted = |&(lead, rest): &(u16, bool), shift: usize| {
        images.fetch_add(1, Relaxed);
        (lead.wrapping_add(shift as u16), rest)
    };
    let build =
        || Classes::with_lead(<(u16, bool)>::ranker(), 1 << 16, 1 << 16, shifted).unwrap().count();
    assert!(matches!(counted(&build), (2, images) if images < 24 << 16));

    let colours = Symmetries::generated_by(6, &[cycle(6, 6), cycle(6, 2)]).unwrap();
    let recoloured = |row: &Vec<usize>, s: usize| {
        images.fetch_add(1, Relaxed);
        row.iter().map(|&colour| colours.cell(s, colour)).collect()
    };
    let rows = MixedRadix::<u64>::new(&[6; 6]).unwrap();
    let [visited, led] = [1, 36].map(|lead| {
        counted(&|| Classes::with_lead(rows.clone(), lead, 720, recoloured).unwrap().count())
    });
    // The Bell number of 6.
    assert!(visited.0 == 203 && led.0 == 203 && led.1 < visited.1, "{visited:?} {led:?}");
}

/// Past 2^20 objects a closure has no flat table, and ranking goes by the buckets.
#[test]
fn buckets_try_about_one_symmetry_and_find_the_first() {
    #[derive(Rank, Clone, Copy, Debug, PartialEq)]
    struct Board(#[rank(range = 0..36)] [u8; 4]);
    let board = Symmetries::grid(6, 6).unwrap();
    let images = AtomicUsize::new(0);
    let image = |men: &Board, s| Board(men.0.map(|square| board.cell(s, square)));
    let is_legal = |Board([a, b, c, _]): &Board| a != b && (a == c || b == c);
    let counted = |men: &Board, s| {
        assert!(is_legal(men));
        images.fetch_add(1, Relaxed);
        image(men, s)
    };

    let half = Filtered::new(Board::ranker(), |men| men.0[0] != men.0[1]).unwrap();
    let classes = Classes::new(Filtered::new(half, is_legal).unwrap(), 8, counted).unwrap();
    images.store(0, Relaxed);
    let mut ranked = 0;
    for men in Board::iter().step_by(7) {
        let least = (0..8).map(|s| (image(&men, s).rank(), s)).min().unwrap();
        assert_eq!(classes.try_rank(&men).is_ok(), is_legal(&men));
        if is_legal(&men) {
            let (class, s) = classes.locate(&men);
            assert_eq!((classes.unrank(class).rank(), s), least);
            ranked += 2;
        }
    }
    assert!(images.load(Relaxed) < ranked * 5 / 4);
}
