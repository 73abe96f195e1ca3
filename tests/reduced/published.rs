//! Published counts of classes. The large ones are ignored here, and `.ci/examples` runs them optimised.

use crate::Kings;
use crate::cube::{CORNERS, Symmetry, symmetries};
use crate::edges::EDGES;
use permrank::{Classes, Filtered, Perm, Rank, Ranker, subset_table, verify};
use std::array::from_fn;

/// Nalimov's and Syzygy's tablebases.
#[test]
fn two_kings() {
    let legal = Filtered::new(Kings::ranker(), |kings| !kings.touch()).unwrap();
    let classes = Classes::new(legal.clone(), 8, |kings, symmetry| kings.turned(symmetry)).unwrap();
    assert_eq!(legal.count(), 3612);
    assert_eq!(classes.count(), 462);
    for kings in legal.iter() {
        let (rank, symmetry) = classes.locate(&kings);
        assert_eq!(kings.turned(symmetry), classes.unrank(rank));
    }
}

/// A card is 13 times its suit plus its value.
fn suited(names: &[u8; 4], cards: u64) -> u64 {
    (0..4).map(|suit| (cards >> (13 * suit) & 0x1FFF) << (13 * names[suit])).sum()
}

fn hands(ranker: impl Ranker<Object = u64, Rank = u64> + Sync) -> u64 {
    let names: Vec<[u8; 4]> = Perm::<4>::iter().collect();
    Classes::new(ranker, 24, |&cards, index| suited(&names[index], cards)).unwrap().count()
}

/// Two cards, and then K more.
#[derive(Rank)]
struct Deal<const K: usize> {
    #[rank(subset, n = 52, k = 2)]
    hole: u64,
    #[rank(subset, n = 52, k = K, disjoint_from = hole)]
    board: u64,
}

fn deals<const K: usize>(lead: usize) -> impl Ranker<Object = Deal<K>, Rank = u64>
where
    Deal<K>: Rank<Repr = u64>,
{
    let names: Vec<[u8; 4]> = Perm::<4>::iter().collect();
    let image = move |deal: &Deal<K>, index: usize| Deal {
        hole: suited(&names[index], deal.hole),
        board: suited(&names[index], deal.board),
    };
    Classes::with_lead(Deal::<K>::ranker(), lead, 24, image).unwrap()
}

/// Kevin Waugh, A Fast and Optimal Hand Isomorphism Algorithm (2013).
#[test]
fn two_and_three_cards() {
    subset_table!(struct Two, n = 52, k = 2, mask = true);
    subset_table!(struct Three, n = 52, k = 3, mask = true);
    assert_eq!([hands(Two), hands(Three)], [169, 1755]);
}

#[test]
#[ignore = "slow unless optimised"]
fn five_cards_and_whole_deals() {
    subset_table!(struct Five, n = 52, k = 5, mask = true);
    assert_eq!(hands(Five), 134_459);
    let [visited, led] = [1, 1326].map(deals::<3>);
    assert_eq!([visited.count(), led.count()], [1_286_792; 2]);
    assert!(visited.iter().zip(0..).all(|(deal, rank)| led.rank(&deal) == rank));
    verify(&led).unwrap();
    assert_eq!(deals::<5>(1326).count(), 123_156_254);
}

fn acting_on<const N: usize, const K: usize>(pieces: &[[usize; K]; N]) -> Vec<Symmetry<N, K>> {
    symmetries().map(|faces| Symmetry::new(pieces, &faces)).collect()
}

#[derive(Rank)]
struct FlipSlice {
    #[rank(subset, n = 12, k = 4)]
    slice: u16,
    #[rank(radix = 2, sum = 0)]
    flips: [u8; 12],
}

impl FlipSlice {
    /// The first 16 symmetries turn all edges of the slice alike, and all others alike, so any will do for each.
    fn image(&self, symmetry: &Symmetry<12, 2>) -> Self {
        let (edges, flips) =
            symmetry.image(&from_fn(|place| 8 * (self.slice >> place & 1) as u8), &self.flips);
        Self { slice: (0..12).map(|place| u16::from(edges[place] >= 8) << place).sum(), flips }
    }
}

/// Herbert Kociemba's two-phase algorithm.
#[test]
fn corner_permutations() {
    let corners = acting_on(&CORNERS);
    let classes =
        Classes::new(Perm::<8>::new(), 16, |places, index| corners[index].image(places, &[0; 8]).0);
    assert_eq!(classes.unwrap().count(), 2768);
}

/// The same, and Tomas Rokicki and others on the diameter of the cube group.
#[test]
#[ignore = "slow unless optimised"]
fn the_cubes_cosets_in_32_mb() {
    #[derive(Rank)]
    struct Coset(FlipSlice, #[rank(radix = 3, sum = 0)] [u8; 8]);

    let corners = acting_on(&CORNERS);
    let edges = acting_on(&EDGES);
    let classes = Classes::new(FlipSlice::ranker(), 16, |state, index| state.image(&edges[index]));
    assert_eq!(classes.unwrap().count(), 64_430);

    let image = |coset: &Coset, index: usize| {
        Coset(coset.0.image(&edges[index]), corners[index].image(&[0; 8], &coset.1).1)
    };
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut count = 0;
    let memory = one_thread.install(|| {
        allocation_counter::measure(|| {
            count = Classes::with_lead(Coset::ranker(), FlipSlice::COUNT_USIZE, 16, image)
                .unwrap()
                .count()
        })
    });
    assert_eq!(Coset::COUNT, 2_217_093_120);
    assert_eq!(count, 138_639_780);
    assert!(memory.bytes_max < 32_000_000, "{memory:?}");
}

#[test]
#[ignore = "slow unless optimised"]
fn corners_under_all_48_in_1_3_bits_each() {
    #[derive(Rank, PartialEq)]
    struct Corners(#[rank(perm)] [u8; 8], #[rank(radix = 3, sum = 0)] [u8; 8]);

    let corners = acting_on(&CORNERS);
    let image = |state: &Corners, index: usize| {
        let (places, twists) = corners[index].image(&state.0, &state.1);
        Corners(places, twists)
    };
    // Burnside's lemma. Only a permutation that a symmetry keeps can have twists that it keeps.
    let kept = |index: usize| {
        let blocks = (0..40_320).filter(|&rank| {
            Perm::<8>::rank(&corners[index].image(&Perm::<8>::unrank(rank), &[0; 8]).0) == rank
        });
        blocks
            .flat_map(|rank| Corners::range(rank * 2187..(rank + 1) * 2187))
            .filter(|state| image(state, index) == *state)
            .count()
    };
    assert_eq!((0..48).map(kept).sum::<usize>(), 48 * 1_841_970);

    let mut visited = None;
    let memory =
        allocation_counter::measure(|| visited = Classes::new(Corners::ranker(), 48, image).ok());
    assert!(memory.bytes_max * 8 < Corners::COUNT * 13 / 10, "{memory:?}");
    let visited = visited.unwrap();
    let led = Classes::with_lead(Corners::ranker(), 40_320, 48, image).unwrap();
    assert_eq!(visited.count(), 1_841_970);
    assert!(visited.iter().eq(led.iter()));
}
