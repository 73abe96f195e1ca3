//! Searches and classes on tables, against the same from closures.

use crate::common::{assert_error, assert_panics};
use crate::graphs::{Numbers, numbers};
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::*;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng, rngs::StdRng};

type States = Product<Vec<Numbers>>;

/// For each move, what it makes of each rank of one part.
type Part = Vec<Vec<Option<usize>>>;

fn states_of(parts: &[Part]) -> States {
    Product::new(parts.iter().map(|part| numbers(part[0].len())).collect::<Vec<_>>()).unwrap()
}

fn tables_of(parts: &[Part]) -> Vec<MoveTable> {
    let table = |part: &Part| {
        MoveTable::new(numbers(part[0].len()), part.len(), |rank, index| {
            part[index][*rank].inspect(|&next| *rank = next).is_some()
        })
    };
    parts.iter().map(|part| table(part).unwrap()).collect()
}

fn make(parts: &[Part], state: &mut [usize], index: usize) -> bool {
    parts
        .iter()
        .zip(state)
        .all(|(part, rank)| part[index][*rank].inspect(|&it| *rank = it).is_some())
}

fn on_tables<'a, R: Ranker + Send + Sync + 'a>(
    ranker: R,
    parts: &[Part],
) -> Result<Search<'a, R>, Error> {
    Search::on_tables(ranker, &tables_of(parts).iter().collect::<Vec<_>>())
}

fn classes_on<R: Ranker>(ranker: R, parts: &[Part]) -> Result<Classes<R>, Error> {
    Classes::on_tables(ranker, &tables_of(parts).iter().collect::<Vec<_>>())
}

/// A permutation with a few gaps, and its inverse, or else any two functions.
fn random_pair(rng: &mut StdRng, len: usize, is_reversible: bool) -> Part {
    let mut shuffled: Vec<usize> = (0..len).collect();
    shuffled.shuffle(rng);
    let mut pair = vec![vec![None; len]; 2];
    for (from, to) in shuffled.into_iter().enumerate() {
        if len < 9 || rng.random_bool(0.93) {
            pair[0][from] = Some(to);
            pair[1][to] = Some(if is_reversible { from } else { rng.random_range(0..len) });
        }
    }
    pair
}

fn assert_same_searches<R>(rng: &mut StdRng, ranker: R, parts: &[Part], is_reversible: bool)
where
    R: Ranker<Object = Vec<usize>> + Send + Sync,
{
    let by_closure =
        Search::new(ranker.clone(), parts[0].len(), |state, index| make(parts, state, index));
    let search = on_tables(ranker.clone(), parts).unwrap();
    let starts = [ranker.sample(rng), ranker.sample(rng)];
    let expected = by_closure.distances(&starts).unwrap();
    for threads in [1, 3] {
        assert!(on_threads(threads, || search.distances(&starts)).unwrap() == expected);
    }

    assert_eq!(search.up_to(2).counts(&starts), by_closure.up_to(2).counts(&starts));
    let state = ranker.sample(rng);
    let len =
        |search: &Search<R>| search.shortest(&starts[0], &state).unwrap().map(|way| way.len());
    assert_eq!(len(&search), len(&by_closure));
    if is_reversible {
        assert_eq!(search.path(&expected, &state), by_closure.path(&expected, &state));
    }
}

#[test]
fn random_tables() {
    let rng = &mut StdRng::seed_from_u64(1);
    let shapes: [&[usize]; 7] =
        [&[1], &[300], &[7, 64], &[50, 3], &[5, 6, 255], &[3, 256, 1, 9], &[2, 70_000]];
    for (round, shape) in shapes.iter().chain(&shapes[..6]).enumerate() {
        let is_reversible = round < 7;
        let mut part =
            |&len: &usize| [(); 2].map(|()| random_pair(rng, len, is_reversible)).concat();
        let parts: Vec<Part> = shape.iter().map(&mut part).collect();
        assert_same_searches(rng, states_of(&parts), &parts, is_reversible);
    }
}

/// Six symmetries, as they turn and mirror groups of three ranks, and keep the ranks after those in place.
fn triangles(len: usize) -> Part {
    let moved = len * 7 / 8 / 6 * 6;
    let image = |symmetry: usize, rank: usize| match rank {
        _ if rank >= moved => rank,
        // The first ranks have a mirror of their own, and the others have none.
        ..6 => rank / 3 * 3 + (if symmetry < 3 { rank % 3 } else { 3 - rank % 3 } + symmetry) % 3,
        _ => {
            rank / 6 * 6
                + (rank / 3 + symmetry / 3) % 2 * 3
                + (if symmetry < 3 { rank % 3 } else { 3 - rank % 3 } + symmetry) % 3
        }
    };
    (0..6).map(|symmetry| (0..len).map(|rank| Some(image(symmetry, rank))).collect()).collect()
}

/// All that the symmetries turn these moves into.
fn conjugates(moves: &Part, symmetries: &Part) -> Part {
    let conjugate = |own: &Vec<Option<usize>>, symmetry: &Vec<Option<usize>>| {
        let mut turned = vec![None; own.len()];
        (0..own.len())
            .for_each(|it| turned[symmetry[it].unwrap()] = own[it].and_then(|to| symmetry[to]));
        turned
    };
    moves.iter().flat_map(|own| symmetries.iter().map(|it| conjugate(own, it))).collect()
}

#[test]
fn classes_on_tables_are_those_of_a_closure() {
    for shape in [&[60, 100][..], &[40, 9, 14], &[500], &[30, 2], &[50, 70]] {
        let symmetries: Vec<Part> = shape.iter().map(|&len| triangles(len)).collect();
        let states = states_of(&symmetries);
        let image = |state: &Vec<usize>, symmetry: usize| {
            symmetries
                .iter()
                .zip(state)
                .map(|(part, &rank)| part[symmetry][rank].unwrap())
                .collect()
        };
        let classes = classes_on(&states, &symmetries).unwrap();
        let visited = Classes::new(&states, 6, image).unwrap();
        assert!(states.iter().all(|state| classes.locate(&state) == visited.locate(&state)));
        assert!(classes.iter().eq(visited.iter()) && classes.sizes().eq(visited.sizes()));
        assert_eq!(Table::new(&classes, 0u8).len(), Table::new(&visited, 0u8).len());

        let is_kept = |state: &Vec<usize>| !(6..12).contains(&state[0]);
        let outside = Filtered::new(&classes, is_kept).unwrap();
        let inside = classes_on(Filtered::new(&states, is_kept).unwrap(), &symmetries).unwrap();
        assert!(inside.iter().eq(outside.iter()) && inside.sizes().eq(outside.sizes()));
        assert!(
            states
                .iter()
                .filter(is_kept)
                .all(|state| inside.locate(&state) == outside.locate(&state))
        );
    }
}

#[test]
fn every_slip_in_a_table_is_found() {
    let rng = &mut StdRng::seed_from_u64(3);
    let symmetries = [triangles(24), triangles(40)];
    let parts =
        symmetries.each_ref().map(|own| conjugates(&random_pair(rng, own[0].len(), true), own));
    let states = states_of(&parts);
    let classes = classes_on(states_of(&parts), &symmetries).unwrap();

    let mut slipped = |parts: &[Part; 2]| {
        let mut parts = parts.clone();
        let part = rng.random_range(0..2);
        let index = rng.random_range(0..parts[part].len());
        let rank = rng.random_range(0..24);
        parts[part][index][rank] = Some((parts[part][index][rank].unwrap_or(0) + 1) % 24);
        parts
    };

    for _ in 0..30 {
        assert_error(
            classes_on(&states, &slipped(&symmetries)),
            InvalidSymmetry,
            &["table", "rank"],
        );
        assert_error(
            on_tables(&classes, &slipped(&parts)),
            InvalidSymmetry,
            &["table", "move", "rank"],
        );
        let claimed = on_tables(&states, &slipped(&parts)).unwrap().reversible();
        assert_error(claimed.counts(&[vec![0, 0]]), NotReversible, &["table", "move", "rank"]);
    }

    let listed = |list: &[usize]| {
        symmetries.each_ref().map(|own| list.iter().map(|&it| own[it].clone()).collect())
    };
    assert_error(classes_on(&states, &listed(&[1, 2])), InvalidSymmetry, &["identity"]);
    assert_error(
        classes_on(&states, &listed(&[0, 1])),
        InvalidSymmetry,
        &["symmetry 1 and then symmetry 1"],
    );
    assert_error(classes_on(&states, &listed(&[0, 3, 3])), InvalidSymmetry, &["twice"]);
    assert_eq!(classes_on(&states, &listed(&[3, 0, 3, 0])).unwrap().size_of(1), 2);
}

/// The move that undoes another may depend on the state, but must be the same in every part.
#[test]
fn reversibility_is_that_of_whole_states() {
    let part =
        |moves: &[[usize; 3]]| -> Part { moves.iter().map(|it| it.map(Some).to_vec()).collect() };
    let mixed = part(&[[1, 0, 1], [2, 2, 0]]);
    let still = part(&[[0, 1, 2]; 2]);
    let counts = |parts: &[Part]| {
        on_tables(states_of(parts), parts).unwrap().reversible().counts(&[vec![0, 0]])
    };
    assert_eq!(counts(&[mixed.clone(), still]).unwrap(), [1, 2]);
    assert_error(counts(&[mixed.clone(), mixed]), NotReversible, &["move 0"]);
}

#[test]
fn tables_must_be_the_parts() {
    #[derive(Rank, Clone)]
    struct Dial {
        #[rank(range = 0..3)]
        dial: u8,
    }

    #[derive(Rank, Clone)]
    struct Lock {
        #[rank(perm)]
        order: [u8; 3],
        dials: [Dial; 2],
        #[rank(range = 0..3)]
        key: u8,
    }
    fn still(ranker: impl Ranker, moves: usize) -> MoveTable {
        MoveTable::on_ranks(ranker, moves, |rank, _| Some(rank)).unwrap()
    }

    let order = still(Perm::<3>::new(), 2);
    let dial = still(Dial::ranker(), 2);
    let dials = still(<[Dial; 2]>::ranker(), 2);
    let key = still(MixedRadix::<u64>::new(&[3]).unwrap(), 2);
    let on = |tables: &[&MoveTable]| Search::on_tables(Lock::ranker(), tables);
    assert!(on(&[&order, &dials, &key]).is_ok() && on(&[&order, &dial, &dial, &key]).is_ok());
    assert!(on(&[&still(Lock::ranker(), 1)]).is_ok());
    assert_error(on(&[&dials, &order, &key]), WrongNumbering, &["table 0", "permutations(n"]);
    assert_error(on(&[&order, &dials, &dial]), WrongNumbering, &["table 2", "dial", "key"]);
    assert_error(on(&[&order, &dials]), WrongNumbering, &["after table 1", "key"]);
    assert_error(on(&[&order, &dials, &key, &key]), WrongNumbering, &["table 3", "past"]);
    assert_error(
        on(&[&order, &still(Dial::ranker(), 3)]),
        WrongNumbering,
        &["table 1 has 3 moves"],
    );
    assert_error(on(&[]), WrongNumbering, &["no tables"]);
}

#[test]
fn a_table_is_narrow_and_refuses_what_it_cannot_hold() {
    for (count, width) in [(255, 2), (65_535, 2), (65_536, 4)] {
        let mut table = None;
        let last = |_, index| (index == 1).then_some(count - 1);
        let build = || table = MoveTable::on_ranks(numbers(count as usize), 2, last).ok();
        let kept = on_threads(1, || allocation_counter::measure(build)).bytes_current as u64;
        assert!((2 * count * width..2 * count * width + 200).contains(&kept), "{kept}");
        let table = table.unwrap();
        assert_eq!([table.after(9, 0), table.after(9, 1)], [None, Some(count as usize - 1)]);
        assert_panics(|| table.after(0, 2), &["move 2", "below 2"]);
        // Twice each of the last three wraps round to a small number.
        for rank in [count as usize, usize::MAX, usize::MAX / 2 + 1, usize::MAX / 2 + 2] {
            assert_panics(|| table.after(rank, 1), &["out of range"]);
        }
    }

    let huge = MoveTable::new(Perm::<18>::new(), 9, |_, _| unreachable!());
    assert_error(huge, SizeLimit, &["9 moves", "6402373705728000"]);
    let faulty = MoveTable::new(Perm::<3>::new(), 2, |row, index| {
        row[0] += u8::from(index == 1 && row[0] == 2);
        true
    });
    assert_error(faulty, InvalidMove, &["move 1", "rank 4"]);
}

/// Michael Reid's and Dik Winter's counts for the cosets of Kociemba's phase 1.
#[test]
#[ignore = "needs the published tables in ../shared/data, and is slow unless optimised"]
fn published_data_of_phase_1_weighted_by_its_sizes() {
    let distances = crate::rubik::pruning_table();
    let classes = distances.ranker();
    let mut counts = [0u64; 13];
    for (class, size) in (0..).zip(classes.sizes()) {
        counts[distances.get_by_rank(class).unwrap() as usize] += size as u64;
    }
    assert_eq!(classes.count(), 138_639_780);
    assert_eq!(counts.iter().sum::<u64>(), 2_217_093_120u64);
    crate::puzzles::assert_published("cube_phase1", &counts);
}

fn stepped(byte: &mut u8, index: usize) -> bool {
    *byte = byte.wrapping_add([1, 255, 128][index]);
    true
}

fn bytes_up_to_sign() -> Classes<TypeRanker<u8>> {
    let image: fn(&u8, usize) -> u8 = |byte, s| if s == 0 { *byte } else { byte.wrapping_neg() };
    Classes::new(u8::ranker(), 2, image).unwrap()
}

#[test]
fn a_table_on_classes_names_only_moves_that_are_the_same_for_all_members() {
    let classes = bytes_up_to_sign();
    let table = MoveTable::new(&classes, 3, stepped).unwrap();
    let search = Search::on_tables(&classes, &[&table]).unwrap();
    let distances = search.distances(&[0]).unwrap();
    assert_eq!(distances.get(&254), Some(2));
    assert_eq!(search.shortest(&128, &0).unwrap(), Some(vec![2]));
    assert_error(search.shortest(&254, &0), InvalidSymmetry, &["table 0", "inside the classes"]);
    assert_panics(|| search.path(&distances, &254), &["table 0", "inside the classes"]);

    let inside = MoveTable::new(u8::ranker(), 3, stepped).unwrap();
    let search = Search::on_tables(&classes, &[&inside]).unwrap();
    assert_eq!(search.shortest(&254, &0).unwrap(), Some(vec![0, 0]));
}

#[test]
fn the_other_parts_must_treat_alike_the_moves_that_a_symmetry_exchanges() {
    let rotated = |row: &[u8; 5], s: usize| std::array::from_fn(|place| row[(place + s) % 5]);
    let rings = Classes::new(Perm::<5>::new(), 5, rotated).unwrap();
    let swap = |row: &mut [u8; 5], index: usize| {
        row.swap(index, (index + 1) % 5);
        true
    };
    let swaps = MoveTable::new(&rings, 5, swap).unwrap();
    let states = Product::new((&rings, bool::ranker())).unwrap();
    let lamp = |working: usize| {
        MoveTable::on_ranks(bool::ranker(), 5, |lit, index| Some(lit ^ u64::from(index < working)))
    };
    let on_tables = |working| Search::on_tables(&states, &[&swaps, &lamp(working).unwrap()]);
    assert_error(on_tables(1), InvalidSymmetry, &["table 0", "other tables"]);

    let start = [([0, 1, 2, 3, 4], false)];
    let by_closure = Search::new(&states, 5, |(row, lit), index| {
        *lit ^= true;
        swap(row, index)
    });
    assert_eq!(on_tables(5).unwrap().distances(&start), by_closure.distances(&start));
}

/// Each symmetry alone keeps the moves, and only both together do not.
#[test]
fn symmetries_of_two_parts_are_tested_together() {
    let classes = bytes_up_to_sign();
    let pairs = Product::new((&classes, &classes)).unwrap();
    let search = Search::new(&pairs, 2, |(first, second), index| {
        (*first <= 128 || *second <= 128) && stepped(first, index) && stepped(second, 2)
    });
    assert_error(search.counts(&[(1, 1)]), InvalidSymmetry, &["symmetry 3"]);

    let shifted = |&byte: &u8, s| if s == 0 || byte > 128 { byte } else { 128 - byte };
    assert_error(Classes::new(&classes, 2, shifted), InvalidSymmetry, &["inner class"]);
}

/// A search among all the moves for each one's way back, or for its image, would take 10^9 steps.
#[test]
#[ignore = "slow unless optimised"]
fn tables_with_many_moves() {
    const DIAL: usize = 37;
    let added = |part: u32, index: usize| (index / DIAL.pow(part) % DIAL) as u64;
    let turns = [0, 1, 2].map(|part| {
        let turn = |rank, index| Some((rank + added(part, index)) % DIAL as u64);
        MoveTable::on_ranks(numbers(DIAL), DIAL.pow(3), turn).unwrap()
    });
    let mirror = |rank: u64, s: usize| Some([rank, DIAL as u64 - rank][s] % DIAL as u64);
    let mirror = MoveTable::on_ranks(numbers(DIAL), 2, mirror).unwrap();
    let dials = Product::new(vec![numbers(DIAL); 3]).unwrap();
    let classes = Classes::on_tables(dials, &[&mirror; 3]).unwrap();
    let search = Search::on_tables(classes, &turns.each_ref()).unwrap();
    assert!(format!("{search:?}").contains("reversible: true"));
    assert_eq!(search.up_to(1).counts(&[vec![0; 3]]).unwrap(), [1, DIAL.pow(3) as u64 / 2]);
}
