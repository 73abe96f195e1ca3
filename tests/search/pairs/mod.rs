//! Each feature with each other.
//!
//! A round draws a ranker, a kind of moves, a call and a number of threads, each on its own, and compares the result with
//! a naive one on plain states. Some rounds have a fault in their moves. Those may also give an error that names it.

mod calls;
mod rankers;
mod world;

use crate::graphs::COSTS;
use crate::puzzles::on_threads;
use calls::{CALLS, Call, MOVES, Moves};
use permrank::ErrorKind;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rankers::{CONSTRUCTORS, Constructor, NESTINGS, Nesting};
use world::{Fault, World};

#[derive(Clone, Copy, Debug)]
struct Round {
    seed: u64,
    nesting: Nesting,
    /// Of the inner classes, and of the outer.
    constructors: [Constructor; 2],
    moves: Moves,
    is_one_way: bool,
    claims_reversible: bool,
    fault: Option<Fault>,
    call: Call,
    threads: usize,
    is_checked: bool,
    idle_moves: usize,
}

impl Round {
    fn draw(seed: u64, rng: &mut StdRng) -> Self {
        let moves = *MOVES.choose(rng).unwrap();
        // Moves on ranks have no members to compare, and cannot leave the ranks.
        let may_err = moves != Moves::OnRanks && rng.random_bool(0.25);
        let is_one_way = rng.random_bool(0.3);

        Self {
            seed,
            nesting: *NESTINGS.choose(rng).unwrap(),
            constructors: [(); 2].map(|()| *CONSTRUCTORS.choose(rng).unwrap()),
            moves,
            is_one_way,
            claims_reversible: rng.random_bool(if is_one_way { 0.1 } else { 0.5 }),
            fault: may_err.then(|| *[Fault::Slip, Fault::Slip, Fault::Leak].choose(rng).unwrap()),
            call: *CALLS.choose(rng).unwrap(),
            threads: *[1, 3].choose(rng).unwrap(),
            is_checked: rng.random_bool(0.7),
            idle_moves: 0,
        }
    }

    fn is_reversible(&self) -> bool {
        !self.is_one_way && self.fault.is_none()
    }

    /// Whether an error of this kind names a fault that the round has.
    fn deserves(&self, kind: ErrorKind) -> bool {
        match kind {
            ErrorKind::NotReversible => self.claims_reversible && !self.is_reversible(),
            ErrorKind::InvalidMove => self.fault == Some(Fault::Leak),
            ErrorKind::InvalidSymmetry => self.fault == Some(Fault::Slip),
            _ => false,
        }
    }

    /// Whether it gave an answer.
    fn play(&self, rng: &mut StdRng, lens: [usize; 2]) -> bool {
        let mut world = World::new(lens, self.nesting.filtered(), self.nesting.group());
        world.idle_moves = self.idle_moves;
        let costs =
            if self.moves == Moves::WithCosts { COSTS.choose(rng).unwrap() } else { COSTS[0] };
        for _ in 0..rng.random_range(1..=6usize).div_ceil(world.group.len().min(3)) {
            world.add_moves(rng, costs, !self.is_one_way, self.fault == Some(Fault::Leak));
        }
        if self.fault == Some(Fault::Slip) {
            world.slip(rng);
        }

        // The test harness shows this only if the round fails.
        println!("{self:?}, {lens:?}");
        let outcome = on_threads(self.threads, || rankers::play(self, &world, rng));
        if let Err(error) = &outcome {
            assert!(self.deserves(error.kind()), "round {}: {error:?}", self.seed);
        }
        outcome.is_ok()
    }
}

fn play_small(seeds: std::ops::Range<u64>) {
    let rounds = seeds.clone().count();
    let answers = seeds.filter(|&seed| {
        let rng = &mut StdRng::seed_from_u64(seed);
        let lens = [(); 2].map(|()| 6 * rng.random_range(1..8));
        Round::draw(seed, rng).play(rng, lens)
    });
    assert!(answers.count() > rounds * 3 / 4);
}

/// These are large enough to be shared among threads, and to be tested on samples if they are unchecked.
fn play_large(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let rng = &mut StdRng::seed_from_u64(seed);
        let round = Round::draw(seed, rng);
        let claims_reversible = round.claims_reversible && !round.is_one_way;
        let lens = *[[600, 240], [30, 4800], [4800, 30]].choose(rng).unwrap();
        let fault = round.fault.filter(|_| round.is_checked && !claims_reversible);
        let is_answered =
            Round { fault, claims_reversible, idle_moves: 50, ..round }.play(rng, lens);
        assert!(is_answered || fault.is_some());
    }
}

#[test]
fn small_random_pairs() {
    play_small(0..400);
}

#[test]
#[ignore = "slow unless optimised"]
fn many_more_pairs() {
    play_small(400..4000);
}

#[test]
#[ignore = "slow unless optimised"]
fn large_pairs() {
    play_large(0..30);
}
