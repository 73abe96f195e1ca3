//! The pruning table of Kociemba's phase 1: building it, looking random states up in it, and searching with it.

use super::rubik::geometry::CORNERS;
use super::rubik::parts::acting_on;
use super::rubik::phase1::{Coset, Cosets, Edges, Flips, GOAL, Slice, Twists, joined, move_tables};
use super::rubik::{EDGES, pruning_table};
use super::{Row, race};
use crate::harness::rng;
use permrank::{Distances, Rank};
use std::array::from_fn;

const TWISTS: usize = 2187;
const UNSEEN: u8 = u8::MAX;
const BACKWARD_FROM: u8 = 9;
const LOOK_UPS: usize = 5_000_000;
/// IDA* lists the ways of up to so many moves from each of so many states.
const WAY_LEN: u32 = 12;
const SEARCHES: usize = 50;

/// The usual tables. Ranks make the coordinates only while these are built.
struct ByHand {
    slices: Box<[u16; 4096]>,
    /// For each slice and flips, its class times 16, plus the symmetry that leads to the least member.
    classes: Vec<u32>,
    twist_images: Vec<[u16; TWISTS]>,
    /// For the slice, the flips and the twists.
    moves: [Vec<[u16; 18]>; 3],
    distances: Vec<u8>,
    counts: Vec<u64>,
}

#[inline(always)]
fn build() -> ByHand {
    let on_edges = acting_on(&EDGES);
    let on_corners = acting_on(&CORNERS);
    let on_twists = |after: &dyn Fn(Twists) -> Twists| {
        from_fn(|it| after(Twists::unrank_usize(it)).rank() as u16)
    };
    let twist_moves: Vec<[u16; TWISTS]> =
        (0..18).map(|turn| on_twists(&|it| it.turned(turn))).collect();
    let twist_images: Vec<[u16; TWISTS]> =
        on_corners.iter().map(|s| on_twists(&|it| it.image(s))).collect();
    let slice_moves: Vec<[u16; 18]> =
        Slice::iter().map(|it| from_fn(|turn| it.turned(turn).rank() as u16)).collect();
    let flip_moves: Vec<[u16; 18]> =
        Flips::iter().map(|it| from_fn(|turn| it.turned(turn).rank() as u16)).collect();
    let any = Edges::unrank(123_457);
    let undoes =
        |s: usize, back: usize| any.image(&on_edges[s]).image(&on_edges[back]).rank() == any.rank();
    let inverses: [u32; 16] = from_fn(|s| (0..16).find(|&back| undoes(s, back)).unwrap() as u32);

    // Each class's least member, and the symmetries other than the identity that keep it.
    let mut classes = vec![u32::MAX; Edges::COUNT_USIZE];
    let mut least = Vec::<(usize, u16)>::new();
    for rank in 0..classes.len() {
        if classes[rank] == u32::MAX {
            let edges = Edges::unrank_usize(rank);
            let mut own = 0;
            for s in (0..16).rev() {
                let image = edges.image(&on_edges[s]).rank_unchecked() as usize;
                classes[image] = 16 * least.len() as u32 + inverses[s];
                own |= u16::from(image == rank && s > 0) << s;
            }
            least.push((rank, own));
        }
    }

    let mut distances = vec![UNSEEN; least.len() * TWISTS];
    distances[classes[GOAL.0.rank_usize()] as usize / 16 * TWISTS] = 0;
    let mut counts = Vec::new();
    for depth in 0.. {
        let is_backward = depth >= BACKWARD_FROM;
        let mut found = 0;
        let wanted = if is_backward { UNSEEN } else { depth };
        for (class, &(rank, _)) in least.iter().enumerate() {
            let first = class * TWISTS;
            if !distances[first..first + TWISTS].contains(&wanted) {
                continue;
            }
            let neighbours: [(usize, &[u16; TWISTS], u16); 18] = from_fn(|turn| {
                let next = usize::from(slice_moves[rank / 2048][turn]) * 2048
                    + usize::from(flip_moves[rank % 2048][turn]);
                let class = classes[next] as usize / 16;
                let s = classes[next] as usize % 16;
                (class * TWISTS, &twist_images[s], least[class].1)
            });
            for twist in 0..TWISTS {
                if distances[first + twist] != wanted {
                    continue;
                }
                for (&(row, images, mut own), moves) in neighbours.iter().zip(&twist_moves) {
                    let next = usize::from(images[usize::from(moves[twist])]);
                    if is_backward && distances[row + next] == depth {
                        distances[first + twist] = depth + 1;
                        found += 1;
                        break;
                    } else if !is_backward && distances[row + next] == UNSEEN {
                        distances[row + next] = depth + 1;
                        found += 1;
                        while own != 0 {
                            distances[row
                                + usize::from(twist_images[own.trailing_zeros() as usize][next])] =
                                depth + 1;
                            own &= own - 1;
                        }
                    }
                }
            }
        }
        if found == 0 {
            break;
        }
        counts.push(found);
    }
    let slices = Box::new(from_fn(|mask| Slice(mask as u16).try_rank().unwrap_or(0) as u16));
    let twist_moves = (0..TWISTS).map(|twist| from_fn(|turn| twist_moves[turn][twist])).collect();
    let moves = [slice_moves, flip_moves, twist_moves];
    ByHand { slices, classes, twist_images, moves, distances, counts }
}

impl ByHand {
    /// Puts two distances in each byte.
    fn packed(self) -> Self {
        let pairs = self.distances.chunks(2).map(|pair| pair[0] | pair[pair.len() - 1] << 4);
        Self { distances: pairs.collect(), ..self }
    }

    /// Once it is packed.
    #[inline(always)]
    fn distance_at(&self, index: usize) -> u32 {
        (self.distances[index / 2] >> (index % 2 * 4) & 15).into()
    }

    #[inline(always)]
    fn index(&self, Coset(Edges(Slice(slice), Flips(flips)), Twists(twists)): &Coset) -> usize {
        let word = |bytes: &[u8]| u64::from_le_bytes(*bytes.first_chunk().unwrap());
        let bits = |bytes: &[u8]| (word(bytes).wrapping_mul(0x8040_2010_0804_0201) >> 56) as usize;
        let flips = bits(flips) << 3 | bits(&flips[4..]) >> 1 & 7;
        // Pairs of digits, then fours, and then the seven.
        let pairs = ((word(twists) << 8).wrapping_mul(3 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs.wrapping_mul(9 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
        let twist = (fours.wrapping_mul(81 << 32 | 1) >> 32) as usize;
        self.index_of([usize::from(self.slices[usize::from(*slice) % 4096]), flips, twist])
    }

    #[inline(always)]
    fn index_of(&self, [slice, flips, twists]: Node) -> usize {
        let entry = self.classes[slice * 2048 + flips] as usize;
        entry / 16 * TWISTS + usize::from(self.twist_images[entry % 16][twists])
    }
}

/// The ranks of the slice, the flips and the twists.
type Node = [usize; 3];

/// What IDA* asks of either program's tables.
trait Tables {
    fn moves(&self) -> &[Vec<[u16; 18]>; 3];
    fn distance(&self, node: Node) -> u32;
}

impl Tables for ByHand {
    #[inline(always)]
    fn moves(&self) -> &[Vec<[u16; 18]>; 3] {
        &self.moves
    }

    #[inline(always)]
    fn distance(&self, node: Node) -> u32 {
        self.distance_at(self.index_of(node))
    }
}

struct Ours {
    moves: [Vec<[u16; 18]>; 3],
    distances: Distances<Cosets>,
}

impl Tables for Ours {
    #[inline(always)]
    fn moves(&self) -> &[Vec<[u16; 18]>; 3] {
        &self.moves
    }

    #[inline(always)]
    fn distance(&self, node: Node) -> u32 {
        let class = self.distances.ranker().rank_of_inner(joined(node)).unwrap();
        self.distances.get_by_rank(class).unwrap()
    }
}

/// The nodes that IDA* makes below this one. No face follows itself, and opposite faces keep one order.
///
/// Both sides run in a default build, since compiling the rival for the CPU makes it slower.
fn nodes_below(tables: &impl Tables, node: Node, last_face: usize, left: u32) -> u64 {
    let rows: [&[u16; 18]; 3] = from_fn(|part| &tables.moves()[part][node[part]]);
    let mut nodes = 0;
    for turn in 0..18 {
        let face = turn % 6;
        if face == last_face || face + 3 == last_face {
            continue;
        }
        let next = rows.map(|row| usize::from(row[turn]));
        nodes += 1;
        if tables.distance(next) < left && left > 1 {
            nodes += nodes_below(tables, next, face, left - 1);
        }
    }
    nodes
}

fn nodes_from(tables: &impl Tables, states: &[Coset]) -> u64 {
    let below = |Coset(Edges(slice, flips), twists): &Coset| {
        let node = [slice.rank_usize(), flips.rank_usize(), twists.rank_usize()];
        nodes_below(tables, node, usize::MAX, WAY_LEN)
    };
    states.iter().map(below).sum()
}

pub fn rows() -> Vec<Row> {
    let theirs = || crate::native::call!(build).counts.len() + 1;
    let mut rows = super::rows(
        &[("the loop over rows", &theirs)],
        &[("Kociemba's phase 1, `on_tables`", &|| pruning_table().counts().len())],
    );

    let hand = crate::native::call!(build).packed();
    let distances = pruning_table();
    let mut rng = rng();
    let states: Vec<Coset> = (0..LOOK_UPS).map(|_| Coset::sample(&mut rng)).collect();
    let by_hand = || {
        crate::native::run(
            #[inline(always)]
            || {
                let mut sum = 0;
                for index in states.iter().map(|state| hand.index(state)) {
                    sum += u64::from(hand.distance_at(index));
                }
                sum
            },
        )
    };
    let ours = || states.iter().map(|state| u64::from(distances.get(state).unwrap())).sum::<u64>();
    let times = race(&[(1, &by_hand), (1, &ours)]);
    let job = "five million look-ups in it".into();
    let rival = "a table of 4 bits";
    rows.push(Row { job, rival, theirs: times[0], one_thread: times[1], two_threads: None });

    let tables =
        Ours { moves: move_tables().unwrap().map(|table| table.to_arrays().unwrap()), distances };
    let by_hand = || nodes_from(&hand, &states[..SEARCHES]);
    let ours = || nodes_from(&tables, &states[..SEARCHES]);
    let times = race(&[(1, &by_hand), (1, &ours)]);
    let job = format!("{:.0} million nodes of an IDA* on it", ours() as f64 / 1e6);
    rows.push(Row {
        job,
        rival: "arrays",
        theirs: times[0],
        one_thread: times[1],
        two_threads: None,
    });
    rows
}
