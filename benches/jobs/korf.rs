//! Korf's IDA* for Rubik's cube, on the databases of the corners and of two sets of six edges.
//!
//! Every program has the same move tables, and the same bytes on the same huge pages. They differ in how they read a database.

use super::cube::{Corners, corner_tables};
use super::driving::edge_turner;
use super::{Row, race};
use crate::harness::rng;
use crate::native;
use permrank::{Distances, MoveTable, Perm, Rank, Search, TypeRanker};
use rand::RngExt;
use std::array::from_fn;

const TWISTS: usize = 2187;
const FLIPS: usize = 64;
/// IDA* lists the ways of up to `WAY_LEN` moves from each of `SEARCHES` random cubes.
const WAY_LEN: u32 = 13;
const SEARCHES: usize = 8;

/// A bit for each edge that is flipped.
#[derive(Rank, Clone)]
struct Flips(#[rank(range = 0..FLIPS)] u8);

/// The cells of six edges, and their flips.
#[derive(Rank, Clone)]
struct Edges(#[rank(perm, n = 12)] [u8; 6], Flips);

const SOLVED_EDGES: [Edges; 2] =
    [Edges([0, 1, 2, 3, 4, 5], Flips(0)), Edges([6, 7, 8, 9, 10, 11], Flips(0))];

#[derive(Clone, Copy, Default)]
struct Node {
    places: u16,
    twists: u16,
    edges: [u32; 2],
}

impl Node {
    #[inline(always)]
    fn corners(self) -> usize {
        usize::from(self.places) * TWISTS + usize::from(self.twists)
    }
}

struct Moves {
    places: Vec<[u16; 18]>,
    twists: Vec<[u16; 18]>,
    /// For each rank of the cells: the rank of the `Edges` that each turn makes, if none was flipped before.
    edges: Vec<[u32; 18]>,
}

impl Moves {
    /// Gives a closure that makes the child of this node for each turn.
    #[inline(always)]
    fn children(&self, node: Node) -> impl Fn(usize) -> Node {
        let places = &self.places[usize::from(node.places)];
        let twists = &self.twists[usize::from(node.twists)];
        let edges =
            node.edges.map(|rank| (&self.edges[rank as usize / FLIPS], rank % FLIPS as u32));
        #[inline(always)]
        move |turn| Node {
            places: places[turn],
            twists: twists[turn],
            edges: edges.map(|(row, flips)| row[turn] ^ flips),
        }
    }
}

trait Database {
    fn distance(&self, rank: usize) -> u32;
    fn prefetch(&self, rank: usize);
}

impl<T: Rank<Repr = u64>> Database for Distances<TypeRanker<T>> {
    #[inline(always)]
    fn distance(&self, rank: usize) -> u32 {
        self.get_by_rank(rank as u64).unwrap()
    }

    #[inline(always)]
    fn prefetch(&self, rank: usize) {
        Distances::prefetch(self, rank as u64);
    }
}

/// Two distances in each byte.
impl Database for [u8] {
    #[inline(always)]
    fn distance(&self, rank: usize) -> u32 {
        (self[rank / 2] >> (rank % 2 * 4) & 15).into()
    }

    #[inline(always)]
    fn prefetch(&self, rank: usize) {
        native::prefetch(self.as_ptr().wrapping_add(rank / 2));
    }
}

struct Solver<'t, C: ?Sized, E: ?Sized> {
    moves: &'t Moves,
    corners: &'t C,
    edges: [&'t E; 2],
}

/// No face follows itself, and opposite faces keep one order.
#[inline(always)]
fn turns_after(last_face: usize) -> impl Iterator<Item = usize> {
    (0..18).filter(move |turn| turn % 6 != last_face && turn % 6 + 3 != last_face)
}

impl<C: Database + ?Sized, E: Database + ?Sized> Solver<'_, C, E> {
    /// Whether every database puts the node nearer than `left`. It reads no more of them than it must.
    #[inline(always)]
    fn is_within(&self, node: Node, left: u32) -> bool {
        self.corners.distance(node.corners()) < left
            && self.edges[0].distance(node.edges[0] as usize) < left
            && self.edges[1].distance(node.edges[1] as usize) < left
    }

    /// Counts the nodes that IDA* makes below this one.
    fn nodes_below<const PREFETCHES: bool>(&self, node: Node, last_face: usize, left: u32) -> u64 {
        let child = self.moves.children(node);
        if PREFETCHES {
            for next in turns_after(last_face).map(&child) {
                self.corners.prefetch(next.corners());
                self.edges[0].prefetch(next.edges[0] as usize);
                self.edges[1].prefetch(next.edges[1] as usize);
            }
        }

        let mut nodes = 0;
        for turn in turns_after(last_face) {
            let next = child(turn);
            nodes += 1;
            if self.is_within(next, left) && left > 1 {
                nodes += self.nodes_below::<PREFETCHES>(next, turn % 6, left - 1);
            }
        }
        nodes
    }

    fn nodes_from<const PREFETCHES: bool>(&self, cubes: &[Node]) -> u64 {
        cubes.iter().map(|&cube| self.nodes_below::<PREFETCHES>(cube, usize::MAX, WAY_LEN)).sum()
    }
}

pub fn rows() -> Vec<Row> {
    let [places, twists] = corner_tables();
    let search = Search::on_tables(Corners::ranker(), &[&places, &twists]).unwrap();
    let corners = search.distances(&[Corners::unrank(0)]).unwrap();

    let turn_cells = edge_turner::<6>();
    let cells = MoveTable::driving(Perm::<12, 6>::new(), 18, |cells, turn| {
        Some(turn_cells(cells, turn).into())
    })
    .unwrap();
    let flips =
        MoveTable::on_ranks(Flips::ranker(), FLIPS, |flips, mask| Some(flips ^ mask as u64));
    let search = Search::on_tables(Edges::ranker(), &[&cells, &flips.unwrap()]).unwrap();
    let edges = SOLVED_EDGES.map(|solved| search.distances(&[solved]).unwrap());

    let mut moves = Moves {
        places: places.to_arrays().unwrap(),
        twists: twists.to_arrays().unwrap(),
        edges: cells.to_arrays().unwrap(),
    };
    for (rank, row) in moves.edges.iter_mut().enumerate() {
        *row = from_fn(|turn| row[turn] * FLIPS as u32 + cells.driven(rank, turn).unwrap() as u32);
    }

    let mut rng = rng();
    let solved = Node { edges: SOLVED_EDGES.map(|edges| edges.rank() as u32), ..Node::default() };
    let mut scrambled =
        |_| (0..100).fold(solved, |node, _| moves.children(node)(rng.random_range(0..18)));
    let cubes: [Node; SEARCHES] = from_fn(&mut scrambled);

    let ours = Solver { moves: &moves, corners: &corners, edges: edges.each_ref() };
    let by_hand = Solver {
        moves: &moves,
        corners: corners.as_bytes(),
        edges: edges.each_ref().map(Distances::as_bytes),
    };
    let times = race(&[
        (1, &|| ours.nodes_from::<true>(&cubes)),
        (1, &|| by_hand.nodes_from::<false>(&cubes)),
        (1, &|| by_hand.nodes_from::<true>(&cubes)),
    ]);

    let millions = ours.nodes_from::<true>(&cubes) as f64 / 1e6;
    let row = |job: String, rival, theirs| Row {
        job,
        rival,
        theirs,
        one_thread: times[0],
        two_threads: None,
    };
    vec![
        row(format!("{millions:.0} million nodes of Korf's IDA*"), "arrays", times[1]),
        row("the same nodes of Korf's".into(), "arrays, prefetched too", times[2]),
    ]
}
