//! Costs, depths, coarser tables and shortest ways, against a plain Dijkstra on seeded random graphs.

use crate::common::assert_error;
use crate::puzzles::{flip, on_threads};
use permrank::ErrorKind::*;
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::collections::{BTreeSet, VecDeque};

pub type Numbers = Custom<usize>;

pub fn numbers(count: usize) -> Numbers {
    Custom::new("numbers", count as u64, |&number| Some(number as u64), |rank| rank as usize)
}

/// For each state and move, the target and the cost.
pub struct Graph(pub Vec<Vec<Option<(usize, u32)>>>);

impl Graph {
    /// Each move is a random matching if it `is_reversible`, at one cost both ways.
    pub fn random(rng: &mut StdRng, states: usize, costs: &[u32], is_reversible: bool) -> Self {
        let moves = rng.random_range(2..6);
        let mut edges = vec![vec![None; moves]; states];
        for (from, index) in (0..states).flat_map(|from| (0..moves).map(move |it| (from, it))) {
            let to = rng.random_range(0..states);
            let cost = costs[rng.random_range(0..costs.len())];
            if !is_reversible {
                edges[from][index] = rng.random_bool(0.8).then_some((to, cost));
            } else if edges[from][index].is_none() && edges[to][index].is_none() {
                edges[from][index] = Some((to, cost));
                edges[to][index] = Some((from, cost));
            }
        }
        Self(edges)
    }

    /// Without costs if all are 1.
    pub fn search(&self) -> Search<'_, Numbers> {
        let make = |state: &mut usize, index: usize| {
            self.0[*state][index].inspect(|edge| *state = edge.0).map(|edge| edge.1)
        };
        let ranker = numbers(self.0.len());
        let moves = self.0[0].len();
        if self.0.iter().flatten().flatten().all(|edge| edge.1 == 1) {
            return Search::new(ranker, moves, move |state, index| make(state, index).is_some());
        }
        Search::with_costs(ranker, moves, make)
    }

    pub fn dijkstra(&self, starts: &[usize]) -> Vec<Option<u32>> {
        let mut distances = vec![None; self.0.len()];
        let mut queue: BTreeSet<(u32, usize)> = starts.iter().map(|&start| (0, start)).collect();
        while let Some((distance, state)) = queue.pop_first() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                queue.extend(
                    self.0[state].iter().flatten().map(|&(to, cost)| (distance + cost, to)),
                );
            }
        }
        distances
    }

    /// Where the moves end, and what they cost.
    fn walk(&self, from: usize, path: &[usize]) -> (usize, u32) {
        path.iter().fold((from, 0), |(state, total), &index| {
            self.0[state][index].map(|(to, cost)| (to, total + cost)).unwrap()
        })
    }
}

/// Gives the distance of each of `count` states, by a plain breadth-first search.
pub fn by_queue(
    count: usize,
    starts: &[usize],
    neighbours: impl Fn(usize) -> Vec<usize>,
) -> Vec<Option<u32>> {
    let mut distances = vec![None; count];
    let mut queue: VecDeque<(usize, u32)> = starts.iter().map(|&start| (start, 0)).collect();
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            queue.extend(neighbours(state).into_iter().map(|next| (next, distance + 1)));
        }
    }
    distances
}

pub fn entries<R: Ranker>(distances: &Distances<R>) -> Vec<Option<u32>> {
    distances.iter().map(|(_, distance)| distance).collect()
}

pub fn counts_of(distances: &[Option<u32>]) -> Vec<u64> {
    let mut counts = vec![0; distances.iter().flatten().max().map_or(0, |&most| most as usize + 1)];
    distances.iter().flatten().for_each(|&distance| counts[distance as usize] += 1);
    counts
}

pub const COSTS: [&[u32]; 5] = [&[1], &[0, 1, 1], &[0, 1, 2, 7], &[3, 300, 70_000], &[0]];

fn check(rng: &mut StdRng, states: usize, costs: &[u32], is_reversible: bool) {
    let graph = Graph::random(rng, states, costs, is_reversible);
    let search = if is_reversible { graph.search().reversible() } else { graph.search() };
    let starts: Vec<usize> =
        (0..rng.random_range(1..3)).map(|_| rng.random_range(0..states)).collect();
    let expected = graph.dijkstra(&starts);
    let distances = search.distances(&starts).unwrap();
    assert!(entries(&distances) == expected && distances.is_complete());
    assert!(
        distances.counts() == counts_of(&expected)
            && search.counts(&starts).unwrap() == distances.counts()
    );

    let depth = rng.random_range(0..=*expected.iter().flatten().max().unwrap());
    let near: Vec<_> = expected.iter().map(|it| it.filter(|&distance| distance <= depth)).collect();
    let partial = search.up_to(depth).distances(&starts).unwrap();
    assert!(entries(&partial) == near && (!partial.is_complete() || near == expected));
    assert_eq!(search.up_to(depth).counts(&starts).unwrap(), counts_of(&near));

    let coarse = states.div_ceil(5);
    let least = |class| (class..states).step_by(coarse).filter_map(|state| expected[state]).min();
    let table = search.least_distances(&starts, numbers(coarse), |state| state % coarse).unwrap();
    assert_eq!(entries(&table), (0..coarse).map(least).collect::<Vec<_>>());

    let from_first = graph.dijkstra(&starts[..1]);
    for state in (0..4).map(|_| rng.random_range(0..states)) {
        let way = search.shortest(&starts[0], &state).unwrap();
        assert_eq!(
            way.map(|way| graph.walk(starts[0], &way)),
            from_first[state].map(|it| (state, it))
        );
        let within = search.up_to(depth).shortest(&starts[0], &state).unwrap();
        assert_eq!(within.is_some(), from_first[state].is_some_and(|it| it <= depth));
        if is_reversible {
            let end = graph.search().path(&distances, &state).map(|path| graph.walk(state, &path));
            assert_eq!(
                end.map(|(end, cost)| (starts.contains(&end), cost)),
                expected[state].map(|it| (true, it))
            );
        }
    }
}

#[test]
fn small_random_graphs() {
    let rng = &mut StdRng::seed_from_u64(1);
    for round in 0..120 {
        let states = if round < 40 { 1 + round / 4 } else { rng.random_range(1..1500) };
        check(rng, states, COSTS[round % 5], round % 2 == 0);
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn threads_on_large_random_graphs() {
    let rng = &mut StdRng::seed_from_u64(2);
    for (costs, is_reversible) in [(COSTS[0], true), (&[0, 1, 1, 1, 1, 1, 1, 2], false)] {
        on_threads(3, || check(rng, 140_000, costs, is_reversible));
    }
}

#[test]
fn a_way_back_may_cost_more() {
    let rng = &mut StdRng::seed_from_u64(3);
    let mut graph = Graph::random(rng, 5000, &[1], true);
    graph.0.iter_mut().flatten().flatten().for_each(|edge| edge.1 = rng.random_range(0..9));
    for (state, distance) in graph.dijkstra(&[7]).into_iter().enumerate().step_by(250) {
        let way = graph.search().reversible().shortest(&7, &state).unwrap();
        assert_eq!(way.map(|way| graph.walk(7, &way).1), distance);
    }
}

#[test]
fn a_sum_past_u32_is_an_error() {
    const HALF: u32 = u32::MAX / 2;
    let chain =
        |last| Graph(vec![vec![Some((1, HALF))], vec![Some((2, last))], vec![Some((0, u32::MAX))]]);
    let fits = chain(HALF);
    let over = chain(HALF + 2);
    assert_eq!(fits.search().distances(&[0]).unwrap().get(&2), Some(u32::MAX - 1));
    assert_error(over.search().distances(&[0]), SizeLimit, &["a distance is 4294967296"]);
    assert_error(over.search().shortest(&0, &2), SizeLimit, &["a distance is 4294967296"]);
}

#[test]
fn one_move_without_a_way_back_is_found_in_a_small_space() {
    let search = Search::new(Perm::<8>::new(), 7, |stack, index| {
        (index, *stack) != (0, [0, 3, 1, 4, 6, 2, 7, 5]) && flip(stack, index)
    });
    assert_error(search.reversible().counts(&[Perm::<8>::unrank(0)]), NotReversible, &["move 0"]);
}

#[test]
fn symmetries_must_turn_moves_into_moves() {
    let turned = |stack: &[u8; 5], s| {
        if s == 0 { *stack } else { std::array::from_fn(|i| 4 - stack[4 - i]) }
    };
    let classes = Classes::new(Perm::<5>::new(), 2, turned).unwrap();
    let start = [[0, 1, 2, 3, 4]];
    let search = || Search::new(&classes, 4, |stack, index| flip(stack, index));
    for result in [search().counts(&start), search().reversible().counts(&start)] {
        assert_error(result, InvalidSymmetry, &["symmetry 1", "move "]);
    }
    let table = MoveTable::new(&classes, 4, |stack, index| flip(stack, index));
    assert_error(table, InvalidSymmetry, &["symmetry 1", "move "]);

    let swaps = Search::new(&classes, 4, |row, left| {
        row.swap(left, left + 1);
        true
    });
    let firsts = swaps.least_distances(&start, numbers(5), |row| row[0].into());
    assert_error(firsts, InvalidSymmetry, &["projection", "symmetry 1"]);
    let too_far = swaps.least_distances(&start, numbers(0), |_| 0);
    assert_error(too_far, Inconsistent, &["projection of the state of rank 0"]);
}

/// Its ranks have 66 bits.
#[test]
#[ignore = "slow; .ci/run includes it"]
fn rubiks_cube_to_a_depth_and_between_two_states() {
    use crate::rubik::{Cube, SOLVED};
    let search = Search::new(Cube::ranker(), 18, Cube::turn).reversible();
    // OEIS A080601.
    assert_eq!(search.up_to(4).counts(&[SOLVED]).unwrap(), [1, 18, 243, 3240, 43239]);
    let made = |mut cube: Cube, turns: &[usize]| {
        turns.iter().for_each(|&turn| _ = cube.turn(turn));
        cube
    };
    let scrambled = made(SOLVED, &[0, 7, 14, 3, 10, 17, 1]);
    let way = search.shortest(&scrambled, &SOLVED).unwrap().unwrap();
    assert!(way.len() == 7 && made(scrambled, &way) == SOLVED);
    assert_error(search.up_to(2).distances(&[SOLVED]), SizeLimit, &["43252003274489856000"]);
}

#[test]
#[ignore = "slow unless optimised"]
fn rubiks_cube_to_depth_6_and_from_12_moves_away() {
    use crate::rubik::{Cube, SOLVED};
    let search = Search::new(Cube::ranker(), 18, Cube::turn).reversible();
    assert_eq!(
        search.up_to(6).counts(&[SOLVED]).unwrap(),
        [1, 18, 243, 3240, 43239, 574908, 7618438]
    );
    let mut cube = SOLVED;
    [0, 7, 14, 3, 10, 17, 1, 8, 12, 4, 9, 5].into_iter().for_each(|turn| _ = cube.turn(turn));
    let way = search.shortest(&cube, &SOLVED).unwrap().unwrap();
    way.iter().for_each(|&turn| _ = cube.turn(turn));
    assert!(way.len() <= 12 && cube == SOLVED);
}

#[test]
fn ranks_of_128_bits_and_no_more() {
    let search = |n: usize| {
        let stacks = Permutations::<BigUint>::new(n, PermOrder::Lex).unwrap();
        Search::new(stacks, n - 1, |stack, index| flip(stack, index)).up_to(2)
    };
    // No two flips of one stack commute.
    assert_eq!(search(34).counts(&[(0..34).rev().collect()]).unwrap(), [1, 33, 33 * 32]);
    assert_error(search(35).counts(&[(0..35).collect()]), SizeLimit, &["2^128"]);
}
