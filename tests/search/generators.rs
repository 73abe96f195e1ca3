//! Searches on generators, against a plain queue of lists that uses no ranker.

use crate::common::{assert_error, assert_refused};
use crate::disk::assert_right_in_shards;
use crate::graphs::{entries, numbers};
use crate::puzzles::{assert_published, on_threads};
use permrank::ErrorKind::*;
use permrank::*;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::collections::{HashMap, VecDeque};
use std::ops::ControlFlow;

type Generators = Vec<Vec<usize>>;

pub fn flips(n: usize) -> Generators {
    (2..=n).map(|top| (0..top).rev().chain(top..n).collect()).collect()
}

fn rotation(n: usize, steps: usize) -> Vec<usize> {
    (0..n).map(|cell| (cell + steps) % n).collect()
}

pub fn lrx(n: usize) -> Generators {
    vec![rotation(n, 1), rotation(n, n - 1), flips(n).remove(0)]
}

/// Gives `count` random generators, and then their inverses if those are wanted.
fn random(rng: &mut StdRng, n: usize, count: usize, has_inverses: bool) -> Generators {
    let mut all = vec![rotation(n, 0); count];
    all.iter_mut().for_each(|generator| generator.shuffle(rng));
    if has_inverses {
        all.extend(all.iter().map(|it| inverse(it).unwrap()).collect::<Vec<_>>());
    }
    all
}

fn moved(list: &[usize], generator: &[usize], is_subset: bool) -> Vec<usize> {
    let mut moved: Vec<usize> = list.iter().map(|&cell| generator[cell]).collect();
    if is_subset {
        moved.sort_unstable();
    }
    moved
}

fn by_queue(start: &[usize], generators: &Generators, is_subset: bool) -> HashMap<Vec<usize>, u32> {
    let mut distances = HashMap::from([(start.to_vec(), 0)]);
    let mut queue = VecDeque::from([(start.to_vec(), 0)]);
    while let Some((list, distance)) = queue.pop_front() {
        for next in generators.iter().map(|generator| moved(&list, generator, is_subset)) {
            distances.entry(next).or_insert_with_key(|next| {
                queue.push_back((next.clone(), distance + 1));
                distance + 1
            });
        }
    }
    distances
}

fn widened<T: Copy + Into<usize>>(list: &impl AsRef<[T]>) -> Vec<usize> {
    list.as_ref().iter().map(|&cell| cell.into()).collect()
}

fn assert_right<T, R>(ranker: R, generators: &Generators, is_subset: bool)
where
    T: Item + Into<usize>,
    R: Ranker<Rank = u64, Object: Clone + Send + Sync + AsRef<[T]> + AsMut<[T]>> + Send + Sync,
{
    let starts = [ranker.unrank(ranker.count() / 3)];
    let start = widened(&starts[0]);
    let expected = by_queue(&start, generators, is_subset);
    let search = Search::on_generators(ranker.clone(), generators).unwrap();
    let [table, on_three] =
        [1, 3].map(|threads| on_threads(threads, || search.distances(&starts)).unwrap());
    assert!(
        table.iter().all(|(list, distance)| distance == expected.get(&widened(&list)).copied())
    );
    assert!(table == on_three);
    assert_eq!(search.counts(&starts).unwrap(), table.counts());
    assert_right_in_shards(&search, &starts, &ranker, &entries(&table));

    let end = ranker.unrank(ranker.count() - 1);
    let way = search.shortest(&starts[0], &end).unwrap();
    assert_eq!(way.as_ref().map(|way| way.len() as u32), table.get(&end));
    let walk = |list: Vec<usize>, index: usize| moved(&list, &generators[index], is_subset);
    assert!(way.is_none_or(|way| way.into_iter().fold(start, walk) == widened(&end)));
}

#[test]
fn every_ranker_of_lists_gives_the_distances_of_a_queue() {
    perm_table!(struct Heap, n = 6, order = heap);
    perm_table!(struct Wide, n = 300, k = 1);
    subset_table!(struct Pairs, n = 70, k = 2);
    let rng = &mut StdRng::seed_from_u64(1);
    for has_inverses in [true, false] {
        let mut random = |n: usize| random(rng, n, 2, has_inverses);
        assert_right(Perm::<1>::new(), &random(1), false);
        assert_right(Perm::<5, 0>::new(), &random(5), false);
        assert_right(Perm::<6>::new(), &random(6), false);
        assert_right(Heap, &random(6), false);
        assert_right(Wide, &random(300), false);
        assert_right(Permutations::new(6, PermOrder::TrotterJohnson).unwrap(), &random(6), false);
        assert_right(Permutations::partial(9, 3).unwrap(), &random(9), false);
        assert_right(Comb::<64, 2>::new(), &random(64), true);
        assert_right(Pairs, &random(70), true);
        for order in [CombinationOrder::Lex, CombinationOrder::RevolvingDoor] {
            assert_right(Combinations::new(11, 4, order).unwrap(), &random(11), true);
        }
    }
    assert_right(Perm::<4>::new(), &Vec::new(), false);
}

/// The 3-cycles of the first cell with each two neighbours among the others, and their inverses.
fn three_cycles(n: usize) -> Generators {
    let cycle = |first: usize, second: usize| {
        let mut cycle = rotation(n, 0);
        [cycle[0], cycle[first], cycle[second]] = [first, second, 0];
        cycle
    };
    (2..n).flat_map(|cell| [cycle(cell - 1, cell), cycle(cell, cell - 1)]).collect()
}

#[test]
fn lex_order_goes_by_rows() {
    perm_table!(struct Odd, n = 8, parity = odd);
    assert_right(Perm::<8>::new(), &flips(8), false);
    assert_right(Odd, &three_cycles(8), false);
    assert_right(Permutations::partial(14, 4).unwrap(), &flips(14)[6..].to_vec(), false);
}

#[test]
#[ignore = "slow unless optimised"]
fn large_spaces_of_lists() {
    perm_table!(struct Even, n = 10, parity = even);
    let rng = &mut StdRng::seed_from_u64(2);
    assert_right(Even, &three_cycles(10), false);
    assert_right(Perm::<30, 4>::new(), &lrx(30), false);
    for has_inverses in [true, false] {
        assert_right(Perm::<9>::new(), &random(rng, 9, 3, has_inverses), false);
        assert_right(Perm::<9, 8>::new(), &random(rng, 9, 20, has_inverses), false);
        assert_right(
            Permutations::partial(12, 6).unwrap(),
            &random(rng, 12, 3, has_inverses),
            false,
        );
        assert_right(Perm::<25, 4>::new(), &random(rng, 25, 2, has_inverses), false);
    }
}

#[test]
#[ignore = "needs the published tables in ../shared/data, and is slow unless optimised"]
fn published_data_of_generators() {
    for (name, n, generators) in
        [("pancake_11", 11, flips(11)), ("lrx_8", 8, lrx(8)), ("lrx_11", 11, lrx(11))]
    {
        let search = Search::on_generators(
            Permutations::<u64>::new(n, PermOrder::Lex).unwrap(),
            &generators,
        );
        assert_published(name, &search.unwrap().counts(&[rotation(n, 0)]).unwrap());
    }
}

/// The counts are those of OEIS A092113.
#[test]
fn the_other_calls_take_generators() {
    let search = Search::on_generators(Perm::<7>::new(), &flips(7)).unwrap();
    let sorted = [Perm::<7>::unrank(0)];
    let expected = by_queue(&rotation(7, 0), &flips(7), false);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("table");

    assert_eq!(search.up_to(3).distances_in(&file, &sorted).unwrap().counts(), [1, 6, 30, 149]);
    let table = search.distances_in(&file, &sorted).unwrap();
    assert_eq!(table.counts(), [1, 6, 30, 149, 543, 1357, 1903, 1016, 35]);
    let stack = [3, 1, 6, 0, 5, 2, 4];
    let path = search.path(&table, &stack).unwrap();
    assert_eq!(path.len() as u32, expected[&widened(&stack)]);
    assert_eq!(
        path.iter().fold(widened(&stack), |it, &flip| moved(&it, &flips(7)[flip], false)),
        rotation(7, 0)
    );

    let by_first = search.least_distances(&sorted, numbers(7), |stack| stack[0].into()).unwrap();
    let least =
        |first| expected.iter().filter(|(list, _)| list[0] == first).map(|(_, &it)| it).min();
    assert_eq!(entries(&by_first), (0..7).map(least).collect::<Vec<_>>());

    // A proof would report its progress, so the digest must be enough.
    let stopping = search.on_progress(|_| ControlFlow::Break(()));
    assert!(stopping.distances_in(&file, &sorted).unwrap() == table);
    assert_error(stopping.counts(&sorted), Stopped, &["stopped"]);
    let others = Search::on_generators(Perm::<7>::new(), &flips(7)[1..]).unwrap();
    assert_refused(others.distances_in(&file, &sorted), Inconsistent, &["other moves"]);

    let huge =
        Search::on_generators(Permutations::<u128>::new(30, PermOrder::Lex).unwrap(), &flips(30));
    assert_eq!(huge.unwrap().up_to(2).counts(&[rotation(30, 0)]).unwrap(), [1, 29, 29 * 28]);
    let too_wide = Search::on_generators(
        Permutations::<BigUint>::new(40, PermOrder::Lex).unwrap(),
        &lrx(40)[..1],
    );
    assert_error(too_wide.unwrap().counts(&[rotation(40, 0)]), SizeLimit, &["2^128"]);
}

#[test]
fn bad_generators_and_other_rankers_are_named() {
    let with = |second: &[usize]| Search::on_generators(Perm::<3, 2>::new(), &[&[1, 0, 2], second]);
    assert_error(with(&[0, 1]), InvalidMove, &["generator 1", "3", "2"]);
    assert_error(with(&[0, 1, 1]), InvalidMove, &["generator 1", "value 1 is repeated"]);
    assert_error(with(&[0, 1, usize::MAX]), InvalidMove, &["generator 1", "out of range"]);

    perm_table!(struct Even, n = 4, parity = even);
    assert_error(
        Search::on_generators(Even, &[[1, 2, 0, 3], [1, 0, 2, 3]]),
        InvalidMove,
        &["generator 1 is an odd"],
    );

    let swap = [[1, 0, 2]];
    let derangements = Permutations::<u64>::derangements(3).unwrap();
    assert_error(Search::on_generators(derangements, &swap), WrongNumbering, &["derangements"]);
    let digits = MixedRadix::<u64>::new(&[3, 3]).unwrap();
    assert_error(
        Search::on_generators(digits, &swap),
        WrongNumbering,
        &["generators move", "digits"],
    );
}

#[test]
fn generators_show_whether_they_are_reversible() {
    fn shown<R>(ranker: R, generators: &Generators) -> Result<bool, Error>
    where
        R: Ranker<Rank = u64, Object = Vec<usize>> + Send + Sync,
    {
        let search = Search::on_generators(ranker.clone(), generators)?;
        let is_shown = format!("{search:?}").contains("reversible: true");
        search.reversible().up_to(1).counts(&[ranker.unrank(0)]).map(|_| is_shown)
    }

    let perms = || Permutations::new(15, PermOrder::Lex).unwrap();
    assert_eq!(shown(perms(), &lrx(15)), Ok(true));
    assert_error(
        shown(perms(), &lrx(15)[1..].to_vec()),
        NotReversible,
        &["move 0", "no move leads back"],
    );

    // Only the lists with one of the last three cells have no way back, and no sample would find them.
    let n = 100_000;
    let mut cycle = rotation(n, 0);
    cycle[n - 3..].rotate_left(1);
    let generators = vec![rotation(n, 1), rotation(n, n - 1), cycle];
    assert_error(
        shown(Permutations::partial(n, 2).unwrap(), &generators),
        NotReversible,
        &["move 2"],
    );
    let pairs = Combinations::new(n, 2, CombinationOrder::Colex).unwrap();
    assert_error(shown(pairs, &generators), NotReversible, &["move 2"]);

    // On a single piece, the swaps undo the rotation between them.
    let generators = vec![rotation(3, 1), vec![1, 0, 2], vec![2, 1, 0], vec![0, 2, 1]];
    assert!(shown(Permutations::partial(3, 1).unwrap(), &generators).is_ok());
}

fn assert_right_up_to_a_mirror(n: usize, rng: &mut StdRng) {
    let mirror: Vec<usize> = (0..n).map(|cell| (n + 1 - cell) % n).collect();
    let image = |list: &Vec<usize>, symmetry: usize| match symmetry {
        0 => list.clone(),
        _ => mirror.iter().map(|&piece| mirror[list[piece]]).collect(),
    };
    let classes =
        Classes::new(Permutations::<u64>::new(n, PermOrder::Lex).unwrap(), 2, image).unwrap();
    let starts = [rotation(n, 0)];
    let expected = by_queue(&starts[0], &lrx(n), false);

    let search = || Search::on_generators(&classes, &lrx(n)).unwrap();
    for search in [search(), search().unchecked()] {
        let table = search.distances(&starts).unwrap();
        assert!(table.iter().all(|(list, distance)| distance == Some(expected[&list])));
        let list = classes.unrank(rng.random_range(0..classes.count()));
        let path = search.path(&table, &image(&list, 1)).unwrap();
        assert_eq!(
            path.iter().fold(image(&list, 1), |it, &index| moved(&it, &lrx(n)[index], false)),
            starts[0]
        );
    }
    let lopsided = Search::on_generators(&classes, &flips(n)).unwrap();
    assert_error(lopsided.counts(&starts), InvalidSymmetry, &["symmetry 1"]);
}

#[test]
fn generators_take_classes_and_filters() {
    assert_right_up_to_a_mirror(6, &mut StdRng::seed_from_u64(3));

    let kept = Filtered::new(Perm::<6>::new(), |stack| stack[5] == 5).unwrap();
    let sorted = [Perm::<6>::unrank(0)];
    let search =
        |flips: &[Vec<usize>]| Search::on_generators(&kept, flips).unwrap().counts(&sorted);
    // OEIS A092113, for five pancakes.
    assert_eq!(search(&flips(6)[..4]).unwrap(), [1, 4, 12, 35, 48, 20]);
    assert_error(search(&flips(6)), InvalidMove, &["move 4", "filter"]);
}

/// The members of these classes are searched by rows.
#[test]
#[ignore = "slow unless optimised"]
fn large_classes_of_lists() {
    assert_right_up_to_a_mirror(10, &mut StdRng::seed_from_u64(4));
}
