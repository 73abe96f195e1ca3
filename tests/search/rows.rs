//! Searches on tables, driving ones too, in shapes that are large enough to fill buckets. A plain queue is the oracle.

use crate::common::{assert_error, assert_panics, assert_refused};
use crate::disk::assert_right_in_shards;
use crate::graphs::{Numbers, by_queue, counts_of, entries, numbers};
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::*;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Moves 2m and 2m + 1 undo each other.
    Reversible,
    /// The same, but some do not apply.
    WithGaps,
    /// Any function, so that several ranks lead to one.
    Merging,
}

const KINDS: [Kind; 3] = [Kind::Reversible, Kind::WithGaps, Kind::Merging];

/// One part of a state.
struct Part {
    /// For each move and each rank: the next rank, and the move that it drives.
    moves: Vec<Vec<Option<(usize, usize)>>>,
    len: usize,
    drives: bool,
}

impl Part {
    /// It drives moves below `driven`, unless that is 0. Its first two moves keep each rank, if it has more than two.
    fn random(rng: &mut StdRng, len: usize, moves: usize, driven: usize, kind: Kind) -> Self {
        let mut part = Self { moves: vec![vec![None; len]; moves], len, drives: driven > 0 };
        for index in (0..moves).step_by(2) {
            let mut targets: Vec<usize> = (0..len).collect();
            if index > 0 || moves == 2 {
                targets.shuffle(rng);
            }
            for (from, to) in targets.into_iter().enumerate() {
                let next = rng.random_range(0..driven.max(1));
                let back = if kind == Kind::Merging { rng.random_range(0..len) } else { from };
                if kind == Kind::Reversible || len < 9 || rng.random_bool(0.9) {
                    part.moves[index][from] = Some((to, next));
                    part.moves[index + 1][to] = Some((back, next ^ 1));
                }
            }
        }
        part
    }

    fn table(&self) -> MoveTable {
        let make = |rank: &mut usize, index: usize| {
            let (next, driven) = self.moves[index][*rank]?;
            *rank = next;
            Some(driven)
        };
        let [ranker, moves] = [self.len, self.moves.len()];
        match self.drives {
            true => MoveTable::driving(numbers(ranker), moves, make),
            false => {
                MoveTable::new(numbers(ranker), moves, |rank, index| make(rank, index).is_some())
            }
        }
        .unwrap()
    }
}

struct Puzzle(Vec<Part>);

/// For each part, its number of ranks and the number of moves that it drives.
type Shape<'a> = &'a [(usize, usize)];

impl Puzzle {
    fn random(rng: &mut StdRng, shape: Shape<'_>, moves: usize, kind: Kind) -> Self {
        let mut own = moves;
        let part = |&(len, driven): &(usize, usize)| {
            let part = Part::random(rng, len, own, driven, kind);
            own = if driven > 0 { driven } else { moves };
            part
        };
        Self(shape.iter().map(part).collect())
    }

    fn ranker(&self) -> Product<Vec<Numbers>> {
        Product::new(self.0.iter().map(|part| numbers(part.len)).collect::<Vec<_>>()).unwrap()
    }

    fn count(&self) -> usize {
        self.0.iter().map(|part| part.len).product()
    }

    fn search<'a, R: Ranker + Send + Sync + 'a>(&self, ranker: R) -> Result<Search<'a, R>, Error> {
        let tables: Vec<MoveTable> = self.0.iter().map(Part::table).collect();
        Search::on_tables(ranker, &tables.iter().collect::<Vec<_>>())
    }

    fn after(&self, state: usize, own: usize) -> Option<usize> {
        let mut stride = self.count();
        let mut index = own;
        let mut next = 0;
        for part in &self.0 {
            stride /= part.len;
            let (digit, driven) = part.moves[index][state / stride % part.len]?;
            next += digit * stride;
            index = if part.drives { driven } else { own };
        }
        Some(next)
    }

    fn neighbours(&self, state: usize) -> Vec<usize> {
        (0..self.0[0].moves.len()).filter_map(|index| self.after(state, index)).collect()
    }

    fn distances(&self, start: usize) -> Vec<Option<u32>> {
        by_queue(self.count(), &[start], |state| self.neighbours(state))
    }

    fn is_reversible(&self) -> bool {
        let leads_back = |from, to| self.neighbours(to).contains(&from);
        (0..self.count())
            .all(|from| self.neighbours(from).into_iter().all(|to| leads_back(from, to)))
    }
}

fn assert_right_distances(seed: u64, shapes: &[Shape<'_>], moves: usize) {
    let rng = &mut StdRng::seed_from_u64(seed);
    for (shape, kind) in shapes.iter().flat_map(|shape| KINDS.map(|kind| (shape, kind))) {
        let puzzle = Puzzle::random(rng, shape, moves, kind);
        let start = rng.random_range(0..puzzle.count());
        let expected = puzzle.distances(start);
        let ranker = puzzle.ranker();
        let search = puzzle.search(ranker.clone()).unwrap();
        for threads in [1, 3] {
            let found =
                on_threads(threads, || search.distances(&[ranker.unrank(start as u64)])).unwrap();
            let found = (0..found.len() as u64).map(|rank| found.get_by_rank(rank));
            assert!(found.eq(expected.iter().copied()), "{shape:?}, {kind:?}, {threads} threads");
        }
        assert_right_in_shards(&search, &[ranker.unrank(start as u64)], &ranker, &expected);
    }
}

#[test]
fn rows_of_any_length_give_the_distances_of_a_queue() {
    let shapes = [[300, 24], [130, 63], [70, 64], [150, 65], [66, 256], [9, 257], [200, 400]];
    let shapes = shapes.map(|shape| shape.map(|len| (len, 0)));
    assert_right_distances(1, &shapes.each_ref().map(|shape| &shape[..]), 6);
}

#[test]
fn a_part_may_drive_the_places_or_another_part_of_the_row() {
    let shapes: [Shape<'_>; 8] = [
        &[(1, 2), (5, 0)],
        &[(400, 10), (50, 0)],
        &[(200, 4), (3, 6), (7, 2), (5, 0)],
        &[(70, 4), (20, 0), (15, 0)],
        &[(5, 0), (13, 6), (520, 0)],
        &[(5, 4), (13, 0), (520, 0)],
        &[(5, 4), (13, 6), (520, 0)],
        &[(100, 0), (8, 4), (30, 0)],
    ];
    assert_right_distances(2, &shapes, 6);
}

#[test]
#[ignore = "slow unless optimised"]
fn large_rows_on_several_threads() {
    let shapes: [Shape<'_>; 7] = [
        &[(40_000, 0), (25, 0)],
        &[(9000, 8), (128, 0)],
        &[(5000, 0), (129, 0)],
        &[(1500, 300), (720, 0)],
        &[(130, 0), (70_000, 0)],
        &[(20, 0), (70_001, 0)],
        &[(3000, 6), (20, 0), (11, 0)],
    ];
    assert_right_distances(3, &shapes, 8);
}

#[test]
fn every_call_takes_driving_tables() {
    let rng = &mut StdRng::seed_from_u64(4);
    let puzzle = Puzzle::random(rng, &[(200, 6), (40, 0)], 4, Kind::WithGaps);
    let ranker = puzzle.ranker();
    let search = puzzle.search(ranker.clone()).unwrap();
    let starts = [ranker.unrank(7)];
    let expected = puzzle.distances(7);
    assert_eq!(search.counts(&starts).unwrap(), counts_of(&expected));
    assert_eq!(search.up_to(3).counts(&starts).unwrap(), counts_of(&expected)[..4]);

    let table = search.distances(&starts).unwrap();
    for state in (0..puzzle.count()).step_by(997) {
        let object = ranker.unrank(state as u64);
        for way in [search.path(&table, &object), search.shortest(&object, &starts[0]).unwrap()] {
            assert_eq!(way.as_ref().map(|way| way.len() as u32), expected[state]);
            let walk = |way: Vec<usize>| {
                way.into_iter().try_fold(state, |at, index| puzzle.after(at, index))
            };
            assert!(way.is_none_or(|way| walk(way) == Some(7)));
        }
    }

    let by_first = search.least_distances(&starts, numbers(200), |state| state[0]).unwrap();
    let least = expected.chunks(40).map(|row| row.iter().flatten().min().copied());
    assert_eq!(entries(&by_first), least.collect::<Vec<_>>());

    let mut reached = Vec::new();
    let listening = puzzle.search(ranker).unwrap().on_progress(|progress| {
        reached.push(progress.reached);
        ControlFlow::Continue(())
    });
    listening.distances(&starts).unwrap();
    drop(listening);
    assert!(reached.is_sorted());
    assert_eq!(reached.last(), Some(&(expected.iter().flatten().count() as u64)));
}

#[test]
fn a_file_knows_the_driven_moves() {
    let rng = &mut StdRng::seed_from_u64(5);
    let mut puzzle = Puzzle::random(rng, &[(50, 6), (30, 0)], 4, Kind::Reversible);
    let ranker = puzzle.ranker();
    let starts = [ranker.unrank(0)];
    let file = tempfile::tempdir().unwrap();
    let file = file.path().join("table");

    let search = puzzle.search(ranker.clone()).unwrap();
    search.up_to(2).distances_in(&file, &starts).unwrap();
    assert_eq!(entries(&search.distances_in(&file, &starts).unwrap()), puzzle.distances(0));
    // A proof would report its progress.
    let reopening = search.on_progress(|_| ControlFlow::Break(()));
    assert!(reopening.distances_in(&file, &starts).is_ok());

    let (_, driven) = puzzle.0[0].moves[2][0].as_mut().unwrap();
    *driven = (*driven + 2) % 6;
    let changed = puzzle.search(ranker).unwrap().distances_in(&file, &starts);
    assert_refused(changed, Inconsistent, &["other moves"]);
}

#[test]
fn driving_tables_show_whether_they_are_reversible() {
    let rng = &mut StdRng::seed_from_u64(6);
    let shapes: [Shape<'_>; 4] = [
        &[(3, 2), (2, 0)],
        &[(20, 6), (9, 0)],
        &[(2, 4), (3, 2), (3, 0)],
        &[(2, 2), (3, 0), (2, 0)],
    ];
    let mut outcomes = [0; 2];
    for _ in 0..400 {
        let shape = shapes.choose(rng).unwrap();
        let kind = *KINDS[..2].choose(rng).unwrap();
        let mut puzzle = Puzzle::random(rng, shape, 4, kind);
        let (len, driven) = shape[0];
        if let Some((_, next)) =
            &mut puzzle.0[0].moves[rng.random_range(0..4)][rng.random_range(0..len)]
        {
            *next = rng.random_range(0..driven);
        }

        let ranker = puzzle.ranker();
        let search = puzzle.search(ranker.clone()).unwrap();
        let is_reversible = puzzle.is_reversible();
        outcomes[usize::from(is_reversible)] += 1;
        assert_eq!(format!("{search:?}").contains("reversible: true"), is_reversible);
        if let Err(error) = search.reversible().counts(&[ranker.unrank(0)]) {
            let from = error.ranks().next().unwrap() as usize;
            assert_eq!(error.kind(), NotReversible);
            assert!(
                puzzle.neighbours(from).iter().any(|&to| !puzzle.neighbours(to).contains(&from))
            );
        } else {
            assert!(is_reversible);
        }
    }
    assert!(outcomes.iter().all(|&rounds| rounds > 50), "{outcomes:?}");
}

#[test]
fn a_driven_move_must_be_there() {
    let driving = |greatest: usize| {
        MoveTable::driving(numbers(9), 3, move |rank, index| match (*rank, index) {
            (5, 2) => Some(greatest),
            (8, _) => None,
            _ => Some(1),
        })
    };
    let plain = |moves: usize| MoveTable::new(numbers(9), moves, |_, _| true).unwrap();
    let search = |tables: &[&MoveTable]| {
        Search::on_tables(Product::new(vec![numbers(9); tables.len()]).unwrap(), tables)
    };

    let first = driving(4).unwrap();
    assert_eq!(
        [first.driven(5, 2), first.driven(5, 1), first.driven(8, 0)],
        [Some(4), Some(1), None]
    );
    assert_eq!(
        [first.after(5, 2), first.after(8, 0), plain(3).driven(0, 0)],
        [Some(5), None, None]
    );
    assert_panics(|| first.driven(9, 0), &["rank 9"]);
    assert_panics(|| first.driven(0, 3), &["move 3"]);

    assert!(search(&[&first, &plain(5), &plain(3)]).is_ok());
    let lacking = ["table 1", "move 2 on rank 5 drives move 4", "only 4 moves"];
    assert_error(search(&[&plain(3), &first, &plain(4)]), WrongNumbering, &lacking);
    assert_error(search(&[&first, &plain(5), &plain(5)]), WrongNumbering, &["table 2 has 5 moves"]);
    assert_error(search(&[&plain(3), &first]), WrongNumbering, &["table 1", "no table follows"]);

    assert_eq!(driving(65_535).unwrap().driven(5, 2), Some(65_535));
    assert_error(driving(65_536), InvalidMove, &["move 2", "rank 5", "drives move 65536"]);
    let leaving =
        MoveTable::driving(numbers(9), 1, |rank, _| Some(std::mem::replace(rank, *rank + 1)));
    assert_error(leaving, InvalidMove, &["move 0", "rank 8"]);

    // No move applies, so none is driven.
    let idle = MoveTable::driving(numbers(9), 3, |_, _| None).unwrap();
    assert_eq!(search(&[&idle, &plain(0)]).unwrap().counts(&[vec![0, 0]]).unwrap(), [1]);
}

#[test]
fn driving_tables_are_refused_on_classes_and_as_symmetries() {
    let mirrored = |&number: &usize, mirror: usize| [number, (8 - number) % 8][mirror];
    let dial = Classes::new(numbers(8), 2, mirrored).unwrap();
    assert_error(
        MoveTable::driving(dial.clone(), 1, |_, _| Some(0)),
        InvalidSymmetry,
        &["on classes"],
    );

    let driving = MoveTable::driving(numbers(8), 2, |_, index| Some(index)).unwrap();
    let plain = MoveTable::new(numbers(8), 2, |_, _| true).unwrap();
    let pairs = Product::new((numbers(8), numbers(8))).unwrap();
    assert_error(
        Classes::on_tables(pairs, &[&driving, &plain]),
        InvalidSymmetry,
        &["table 0", "driving"],
    );

    let steps = MoveTable::new(dial.clone(), 2, |number, way| {
        *number = (*number + [1, 7][way]) % 8;
        true
    });
    let ranker = Product::new((numbers(8), dial)).unwrap();
    let search = Search::on_tables(ranker, &[&driving, &steps.unwrap()]);
    assert_error(search, InvalidSymmetry, &["table 1", "beside a driving table"]);
}

/// A mirror reverses the places, and the first `mirrored_rows` rows. It keeps each other row.
fn assert_right_classes(rng: &mut StdRng, lens: [usize; 2], mirrored_rows: usize, kind: Kind) {
    let image = move |part: usize, rank: usize| match [mirrored_rows, lens[1]][part] {
        mirrored if rank < mirrored => mirrored - 1 - rank,
        _ => rank,
    };
    let mut puzzle = Puzzle::random(rng, &lens.map(|len| (len, 0)), 6, kind);
    for (number, part) in puzzle.0.iter_mut().enumerate() {
        let twin = |own: &Vec<Option<(usize, usize)>>| {
            let entry = |rank| own[image(number, rank)].map(|(next, _)| (image(number, next), 0));
            (0..own.len()).map(entry).collect()
        };
        part.moves.extend(part.moves.iter().map(twin).collect::<Vec<_>>());
    }

    let mirrors = [0, 1].map(|part| {
        let turn =
            |rank: u64, mirror: usize| Some([rank, image(part, rank as usize) as u64][mirror]);
        MoveTable::on_ranks(numbers(lens[part]), 2, turn).unwrap()
    });
    let classes = Classes::on_tables(puzzle.ranker(), &mirrors.each_ref()).unwrap();
    let search = puzzle.search(classes.clone()).unwrap();
    let starts = [0, image(0, 0) * lens[1] + image(1, 0)];
    let expected = by_queue(puzzle.count(), &starts, |state| puzzle.neighbours(state));
    for threads in [1, 3] {
        let found = on_threads(threads, || search.distances(&[vec![0, 0]])).unwrap();
        let is_right = |(state, distance): (Vec<usize>, _)| {
            expected[state[0] * lens[1] + state[1]] == distance
        };
        assert!(
            found.iter().all(is_right),
            "{lens:?}, {mirrored_rows}, {kind:?}, {threads} threads"
        );
    }
    let of_classes: Vec<_> = classes.iter().map(|it| expected[it[0] * lens[1] + it[1]]).collect();
    assert_right_in_shards(&search, &[vec![0, 0]], &classes, &of_classes);
}

#[test]
fn rows_up_to_symmetry_may_have_stabilisers() {
    let rng = &mut StdRng::seed_from_u64(7);
    for (mirrored_rows, kind) in
        [200, 150, 0].into_iter().flat_map(|rows| KINDS.map(|kind| (rows, kind)))
    {
        assert_right_classes(rng, [200, 71], mirrored_rows, kind);
    }
}

#[test]
#[ignore = "slow unless optimised"]
fn large_rows_up_to_symmetry() {
    let rng = &mut StdRng::seed_from_u64(8);
    for (mirrored_rows, kind) in
        [2990, 1000, 0].into_iter().flat_map(|rows| KINDS.map(|kind| (rows, kind)))
    {
        assert_right_classes(rng, [3000, 301], mirrored_rows, kind);
    }
}
