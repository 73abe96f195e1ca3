//! Searches against published counts, and against a plain queue.

use crate::common::published;
use permrank::*;
use std::collections::{HashMap, VecDeque, hash_map::Entry};
use std::hash::Hash;

pub fn on_threads<O: Send>(threads: usize, work: impl FnOnce() -> O + Send) -> O {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

pub fn flip<T>(stack: &mut [T], index: usize) -> bool {
    stack[..index + 2].reverse();
    true
}

fn by_queue<S: Clone + Eq + Hash>(
    starts: &[S],
    moves: usize,
    make: impl Fn(&mut S, usize) -> bool,
) -> HashMap<S, u32> {
    let mut distances = HashMap::new();
    let mut queue: VecDeque<_> = starts.iter().map(|start| (start.clone(), 0)).collect();
    while let Some((state, distance)) = queue.pop_front() {
        let Entry::Vacant(entry) = distances.entry(state.clone()) else { continue };
        entry.insert(distance);
        for index in 0..moves {
            let mut next = state.clone();
            if make(&mut next, index) {
                queue.push_back((next, distance + 1));
            }
        }
    }
    distances
}

/// Every distance, count and path, in every way of searching. Returns the counts.
fn check<R>(
    ranker: R,
    starts: &[R::Object],
    moves: usize,
    reversible: bool,
    make: impl Fn(&mut R::Object, usize) -> bool + Send + Sync + Copy,
) -> Vec<u64>
where
    R: Ranker<Object: Clone + Eq + Hash + Sync> + Send + Sync,
{
    let expected = by_queue(starts, moves, make);
    let mut counts = vec![0; expected.values().max().map_or(0, |&deepest| deepest as usize + 1)];
    expected.values().for_each(|&distance| counts[distance as usize] += 1);
    let by_rank = |rank, index| {
        let mut state = ranker.unrank(rank);
        make(&mut state, index).then(|| ranker.rank(&state))
    };
    let claim = |search| if reversible { Search::reversible(search) } else { search };
    let search = claim(Search::new(ranker.clone(), moves, make));
    let distances = on_threads(3, || search.distances(starts)).unwrap();
    assert_eq!(distances.counts(), counts);
    assert_eq!(
        on_threads(1, || Search::new(ranker.clone(), moves, make).counts(starts)).unwrap(),
        counts
    );
    assert!(
        claim(Search::on_ranks(ranker.clone(), moves, by_rank)).distances(starts).unwrap()
            == distances
    );

    for (index, state) in ranker.iter().enumerate() {
        let distance = expected.get(&state).copied();
        assert_eq!(distances.get(&state), distance);
        assert_eq!(distances.get_by_rank(ranker.rank(&state)), distance);
        if reversible && index % 997 == 0 {
            let path = search.path(&distances, &state);
            let mut walked = state.clone();
            assert_eq!(path.as_ref().map(|path| path.len() as u32), distance);
            assert!(path.is_none_or(|path| path.iter().all(|&index| make(&mut walked, index))
                && starts.contains(&walked)));
        }
    }

    let file = tempfile::NamedTempFile::new().unwrap();
    distances.save(&file).unwrap();
    let loaded = Distances::load(ranker.clone(), &file).unwrap();
    assert!(loaded == distances && loaded.counts() == counts);
    counts
}

pub fn assert_published(name: &str, counts: &[u64]) {
    let rows = published("distances.tsv");
    let row = rows.iter().find(|row| row[0] == name).unwrap();
    assert_eq!(counts.iter().map(u64::to_string).collect::<Vec<_>>().join(","), row[2]);
}

/// OEIS A092113.
#[test]
fn pancakes_on_every_kind_of_ranker() {
    perm_table!(n = 8);
    perm_table!(n = 6, order = heap, repr = u16, item = u32);
    let counts = check(Perm8, &[Perm8::unrank(0)], 7, true, |stack, index| flip(stack, index));
    assert_eq!(counts, [1, 7, 42, 251, 1191, 4281, 10561, 15011, 8520, 455]);
    let six = [1, 5, 20, 79, 199, 281, 133, 2];
    assert_eq!(check(Perm6, &[Perm6::unrank(0)], 5, true, |stack, index| flip(stack, index)), six);
    let big = Permutations::<BigUint>::new(6, PermOrder::Zaks).unwrap();
    assert_eq!(check(big, &[(0..6).collect()], 5, true, |stack, index| flip(stack, index)), six);
}

/// OEIS A092113, at a size that is split between threads.
#[test]
#[ignore = "slow; .ci/run includes it"]
fn nine_pancakes() {
    perm_table!(n = 9);
    let search = Search::new(Perm9, 8, |stack, index| flip(stack, index)).reversible();
    let counts = on_threads(4, || search.counts(&[Perm9::unrank(0)])).unwrap();
    assert_eq!(counts, [1, 8, 56, 391, 2278, 10666, 38015, 93585, 132697, 79379, 5804]);
}

#[test]
fn burnt_pancakes_are_a_derived_state() {
    #[derive(Rank, Clone, PartialEq, Eq, Hash)]
    struct Stack {
        #[rank(perm)]
        sizes: [u8; 5],
        #[rank(radix = 2)]
        burnt: [bool; 5],
    }
    let starts = [Stack::unrank(0), Stack::unrank(777), Stack::unrank(0)];

    let counts = check(Stack::ranker(), &starts, 5, true, |stack, index| {
        stack.sizes[..=index].reverse();
        stack.burnt[..=index].reverse();
        stack.burnt[..=index].iter_mut().for_each(|burnt| *burnt ^= true);
        true
    });
    assert_eq!(counts[0], 2);
    assert_eq!(counts.iter().sum::<u64>(), Stack::COUNT);
}

fn counts_of_sliding_2x4() -> Vec<u64> {
    perm_table!(n = 8);
    check(Perm8, &[Perm8::unrank(0)], 4, true, |board, index| {
        let blank = board.iter().position(|&tile| tile == 0).unwrap();
        let (row, column) = [(0, 1), (0, -1), (1, 0), (-1, 0)][index];
        let row = (blank / 4).wrapping_add_signed(row);
        let column = (blank % 4).wrapping_add_signed(column);
        // A move that does not apply may leave anything behind.
        if row < 2 && column < 4 {
            board.swap(blank, 4 * row + column)
        } else {
            *board = [9; 8]
        }
        row < 2 && column < 4
    })
}

#[test]
fn half_of_a_sliding_puzzle_cannot_be_reached() {
    let counts = counts_of_sliding_2x4();
    assert_eq!(counts.len(), 37);
    assert_eq!(counts.iter().sum::<u64>(), 20_160);
}

#[test]
#[ignore = "needs the published tables in ../shared/data"]
fn published_data_of_a_sliding_puzzle() {
    assert_published("sliding_2x4", &counts_of_sliding_2x4());
}

/// The peg of each disc, the smallest first. The farthest state is 2^n - 1 moves away.
#[test]
fn the_towers_of_hanoi_pass_255() {
    let counts = check(<[Option<bool>; 9]>::ranker(), &[[None; 9]], 9, true, |pegs, index| {
        let [from, to] = [index / 3, index % 3].map(|peg| Option::<bool>::unrank(peg as u64));
        let top = pegs.iter().position(|&peg| peg == from || peg == to);
        top.filter(|&disc| pegs[disc] == from).map(|disc| pegs[disc] = to).is_some()
    });
    assert_eq!(counts.len(), 512);
    assert_eq!(counts.iter().sum::<u64>(), 19_683);
}

#[test]
fn one_way_moves_and_no_moves() {
    let doubling = |value: &mut u16, index: usize| {
        value
            .checked_mul(2)
            .and_then(|twice| twice.checked_add(index as u16))
            .map(|next| *value = next)
            .is_some()
    };

    assert_eq!(
        check(u16::ranker(), &[1], 2, false, doubling),
        (0..16).map(|bits| 1 << bits).collect::<Vec<_>>()
    );
    assert_eq!(check(u8::ranker(), &[3, 4], 0, true, |_, _| true), [2]);
    assert_eq!(check(u8::ranker(), &[], 1, true, |_, _| true), [0; 0]);
    assert_eq!(check(<()>::ranker(), &[()], 1, true, |_, _| true), [1]);
}

/// Each width holds one distance fewer than it has values.
#[test]
fn distances_at_the_edge_of_each_width() {
    for len in [15, 16, 255, 256, 65_535, 65_536] {
        let line = MixedRadix::<u32>::new(&[len + 1]).unwrap();
        let search = Search::on_ranks(line.clone(), 1, |rank, _| {
            Some(rank + 1).filter(|&next| next < len as u32)
        });
        let distances = search.distances(&[vec![0]]).unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        assert!((0..len as u32).all(|rank| distances.get_by_rank(rank) == Some(rank)));
        assert_eq!(distances.get(&vec![len]), None);
        distances.save(&file).unwrap();
        assert!(Distances::load(line, &file).unwrap() == distances);
    }
}

/// A scan of this space at each level would read 10^11 words.
#[test]
fn a_thin_level_does_not_scan_the_space() {
    let ring = MixedRadix::<u64>::new(&[100_000, 1000]).unwrap();
    let search = Search::on_ranks(ring, 1, |rank, _| Some((rank + 1000) % 100_000_000));
    assert_eq!(search.counts(&[vec![0, 0]]).unwrap(), [1; 100_000]);
}
