//! Whole breadth-first searches: `Search` against the textbook program with hand-written ranks.

use crate::baselines::{rank_by_counters, unrank_by_counters};
use crate::harness::{figure, median, table, versus};
use crate::jobs::{Program, Row, flips, on_threads};
use permrank::{Rank, Ranker, Search, perm_table};
use std::time::Instant;

const UNSEEN: u8 = u8::MAX;

/// A puzzle with ranks as an expert would write them. The start has rank 0.
trait Puzzle: Copy + 'static {
    const STATES: usize;
    const MOVES: usize;
    fn by_hand(rank: usize) -> Self;
    fn rank_by_hand(&self) -> usize;
    fn make(&mut self, index: usize);
}

impl Puzzle for [u8; 11] {
    const STATES: usize = 39_916_800;
    const MOVES: usize = 10;

    #[inline(always)]
    fn by_hand(rank: usize) -> Self {
        unrank_by_counters::<11, 11>(rank as u128)
    }

    #[inline(always)]
    fn rank_by_hand(&self) -> usize {
        rank_by_counters::<11, 11>(self) as usize
    }

    #[inline(always)]
    fn make(&mut self, flip: usize) {
        self[..flip + 2].reverse();
    }
}

#[derive(Rank, Clone, Copy)]
struct Corners {
    #[rank(perm)]
    places: [u8; 8],
    #[rank(radix = 3, sum = 0)]
    twists: [u8; 8],
}

/// The 18 moves of the half-turn metric.
static TURNS: [Corners; 18] = {
    const QUARTERS: [([u8; 8], [u8; 8]); 6] = [
        ([3, 0, 1, 2, 4, 5, 6, 7], [0; 8]),
        ([4, 1, 2, 0, 7, 5, 6, 3], [2, 0, 0, 1, 1, 0, 0, 2]),
        ([1, 5, 2, 3, 0, 4, 6, 7], [1, 2, 0, 0, 2, 1, 0, 0]),
        ([0, 1, 2, 3, 5, 6, 7, 4], [0; 8]),
        ([0, 2, 6, 3, 4, 1, 5, 7], [0, 1, 2, 0, 0, 2, 1, 0]),
        ([0, 1, 3, 7, 4, 5, 2, 6], [0, 0, 1, 2, 0, 0, 2, 1]),
    ];
    let mut turns = [Corners::const_unrank(0); 18];
    let mut index = 0;
    while index < 18 {
        let quarter = Corners { places: QUARTERS[index % 6].0, twists: QUARTERS[index % 6].1 };
        turns[index] = if index < 6 { quarter } else { turns[index - 6].then(&quarter) };
        index += 1;
    }
    turns
};

impl Corners {
    #[inline(always)]
    const fn then(&self, turn: &Self) -> Self {
        let mut next = *self;
        let mut place = 0;
        while place < 8 {
            let from = turn.places[place] as usize;
            next.places[place] = self.places[from];
            next.twists[place] = (self.twists[from] + turn.twists[place]) % 3;
            place += 1;
        }
        next
    }
}

impl Puzzle for Corners {
    const STATES: usize = 88_179_840;
    const MOVES: usize = 18;

    #[inline(always)]
    fn by_hand(rank: usize) -> Self {
        let mut twists = [0; 8];
        let mut rest = rank as u32 % 2187;
        for place in (0..7).rev() {
            twists[place] = (rest % 3) as u8;
            rest /= 3;
        }
        twists[7] = (15 - twists.iter().sum::<u8>()) % 3;
        Self { places: unrank_by_counters::<8, 8>((rank / 2187) as u128), twists }
    }

    #[inline(always)]
    fn rank_by_hand(&self) -> usize {
        let places = rank_by_counters::<8, 8>(&self.places) as usize;
        self.twists[..7].iter().fold(places, |rank, &twist| rank * 3 + usize::from(twist))
    }

    #[inline(always)]
    fn make(&mut self, index: usize) {
        *self = self.then(&TURNS[index]);
    }
}

/// Eight burnt pancakes: their order, and a bit for each that is upside down.
#[derive(Rank, Clone, Copy)]
struct Burnt {
    #[rank(perm)]
    order: [u8; 8],
    sides: u8,
}

impl Puzzle for Burnt {
    const STATES: usize = 10_321_920;
    const MOVES: usize = 8;

    #[inline(always)]
    fn by_hand(rank: usize) -> Self {
        Self { order: unrank_by_counters::<8, 8>((rank / 256) as u128), sides: rank as u8 }
    }

    #[inline(always)]
    fn rank_by_hand(&self) -> usize {
        rank_by_counters::<8, 8>(&self.order) as usize * 256 + usize::from(self.sides)
    }

    #[inline(always)]
    fn make(&mut self, flip: usize) {
        self.order[..=flip].reverse();
        let lifted = u8::MAX >> (7 - flip);
        self.sides = self.sides & !lifted | (!self.sides).reverse_bits() >> (7 - flip);
    }
}

/// A byte for each state, which is also the queue. With `turns_back`, a level that is large beside
/// what is unseen is found from the unseen states.
#[inline(always)]
fn textbook<P: Puzzle>(turns_back: bool) -> Vec<u64> {
    let mut distances = vec![UNSEEN; P::STATES];
    let mut counts = vec![1];
    let mut unseen = P::STATES as u64 - 1;
    distances[0] = 0;

    while unseen > 0 {
        let distance = counts.len() as u8 - 1;
        let mut found = 0;
        let backward = turns_back && unseen < 3 * counts[counts.len() - 1];
        for rank in 0..P::STATES {
            if distances[rank] != if backward { UNSEEN } else { distance } {
                continue;
            }

            let state = P::by_hand(rank);
            for index in 0..P::MOVES {
                let mut moved = state;
                moved.make(index);
                let neighbour = moved.rank_by_hand();
                if distances[neighbour] == if backward { distance } else { UNSEEN } {
                    distances[if backward { rank } else { neighbour }] = distance + 1;
                    found += 1;
                    if backward {
                        break;
                    }
                }
            }
        }

        counts.push(found);
        unseen -= found;
    }
    counts
}

fn by_closure<P: Puzzle>(ranker: impl Ranker<Object = P> + Send + Sync) -> Vec<u64> {
    let search = Search::new(ranker, P::MOVES, |state, index| {
        state.make(index);
        true
    });
    search.reversible().counts(&[P::by_hand(0)]).unwrap()
}

/// Races each of our programs, which has its label. For each it gives the seconds of the plain textbook program, and a row
/// against the one that goes backward at the end.
fn race<P: Puzzle>(ours: &[(&str, Program<'_, Vec<u64>>)], published: &[u64]) -> Vec<(f64, Row)> {
    let seconds = |run: &dyn Fn() -> Vec<u64>| {
        let start = Instant::now();
        assert_eq!(run(), published);
        start.elapsed().as_secs_f64()
    };

    // Ours run before, between and after the two long ones.
    let mut samples = vec![[Vec::new(), Vec::new()]; ours.len()];
    let mut run_ours = || {
        for (&(_, program), samples) in ours.iter().zip(&mut samples) {
            for (threads, samples) in (1..).zip(samples) {
                samples.push(seconds(&|| on_threads(threads, program)));
            }
        }
    };
    run_ours();
    let [plain, theirs] = [false, true].map(|turns_back| {
        let time = seconds(&|| {
            crate::native::run(
                #[inline(always)]
                || textbook::<P>(turns_back),
            )
        });
        run_ours();
        time
    });

    let row = |(&(label, _), [one, two]): (&(&str, _), [Vec<f64>; 2])| Row {
        job: label.into(),
        rival: "the textbook, backward at the end",
        theirs,
        one_thread: median(one),
        two_threads: Some(median(two)),
    };
    ours.iter().zip(samples).map(|it| (plain, row(it))).collect()
}

/// The counts are those of OEIS A092113 and A080629, and for burnt pancakes those of the textbook's program.
fn races() -> impl Iterator<Item = (f64, Row)> {
    perm_table!(n = 11);
    let stacks = [
        1, 10, 90, 809, 6429, 43891, 252737, 1174766, 4126515, 9981073, 14250471, 9123648, 956354,
        6,
    ];
    let cubes =
        [1, 18, 243, 2874, 28000, 205416, 1168516, 5402628, 20776176, 45391616, 15139616, 64736];

    let on_generators =
        || Search::on_generators(Perm11, &flips(11)).unwrap().counts(&[Perm11::unrank(0)]).unwrap();
    let pancakes: [(_, Program<'_, _>); 2] = [
        ("11 pancakes, generators", &on_generators),
        ("11 pancakes, a closure", &|| by_closure(Perm11)),
    ];
    [
        race::<[u8; 11]>(&pancakes, &stacks),
        race::<Burnt>(
            &[("8 burnt pancakes, derived", &|| by_closure(Burnt::ranker()))],
            &textbook::<Burnt>(true),
        ),
        race::<Corners>(&[("Rubik's corners, derived", &|| by_closure(Corners::ranker()))], &cubes),
    ]
    .into_iter()
    .flatten()
}

pub fn rows() -> Vec<Row> {
    races().map(|(_, row)| row).collect()
}

pub fn section() -> String {
    let cells = |(plain, Row { job, theirs, one_thread, two_threads, .. }): (f64, Row)| {
        let others = [theirs, one_thread].into_iter().chain(two_threads);
        [job, figure(plain)].into_iter().chain(others.map(|time| versus(time, plain))).collect()
    };
    let header = [
        "seconds",
        "textbook",
        "textbook, backward at the end",
        "`Search`, one thread",
        "two threads",
    ];
    table(&header, races().map(cells))
}
