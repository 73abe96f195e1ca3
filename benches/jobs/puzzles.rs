//! Puzzles whose moves and symmetries are closures, written as a user would write them.

use permrank::{Rank, Search, TypeRanker};
use std::array::from_fn;

/// The start of each has the rank 0.
pub trait Puzzle: Rank<Repr = u64> + Copy + Sync + 'static {
    const NAME: &str;
    const MOVES: usize;
    const SYMMETRIES: usize;

    fn make(&mut self, index: usize) -> bool;

    fn image(&self, symmetry: usize) -> Self;

    fn search() -> Search<'static, TypeRanker<Self>> {
        Search::new(Self::ranker(), Self::MOVES, Self::make)
    }
}

const COINS: usize = 9;

/// The guide's ring of coins.
#[derive(Rank, Clone, Copy)]
pub struct Coins {
    #[rank(perm)]
    coins: [u8; COINS],
    #[rank(radix = 2, sum = 0)]
    tails: [u8; COINS],
}

impl Puzzle for Coins {
    const NAME: &str = "a ring of 9 coins";
    const MOVES: usize = COINS;
    const SYMMETRIES: usize = COINS;

    fn make(&mut self, place: usize) -> bool {
        let next = (place + 1) % COINS;
        self.coins.swap(place, next);
        (self.tails[place], self.tails[next]) = (self.tails[next] ^ 1, self.tails[place] ^ 1);
        true
    }

    fn image(&self, steps: usize) -> Self {
        let before = |place: usize| (place + COINS - steps) % COINS;
        Self {
            coins: from_fn(|place| (self.coins[before(place)] + steps as u8) % COINS as u8),
            tails: from_fn(|place| self.tails[before(place)]),
        }
    }
}

/// A ring of items. A move turns it either way, or swaps its first two. The symmetry is the mirror between those two.
#[derive(Rank, Clone, Copy)]
pub struct Lrx(#[rank(perm)] [u8; 11]);

impl Puzzle for Lrx {
    const NAME: &str = "`lrx` of 11";
    const MOVES: usize = 3;
    const SYMMETRIES: usize = 2;

    fn make(&mut self, index: usize) -> bool {
        match index {
            0 => self.0.rotate_left(1),
            1 => self.0.rotate_right(1),
            _ => self.0.swap(0, 1),
        }
        true
    }

    fn image(&self, symmetry: usize) -> Self {
        const MIRROR: [u8; 11] = [1, 0, 10, 9, 8, 7, 6, 5, 4, 3, 2];
        let mirrored = |place: u8| MIRROR[usize::from(self.0[usize::from(place)])];
        if symmetry == 0 { *self } else { Self(MIRROR.map(mirrored)) }
    }
}

/// The towers of Hanoi with four pegs: the peg of each disc, the smallest first. A symmetry renames the three empty pegs.
#[derive(Rank, Clone, Copy)]
pub struct Hanoi(#[rank(radix = 4)] [u8; 11]);

impl Puzzle for Hanoi {
    const NAME: &str = "Hanoi, 11 discs on 4 pegs";
    const MOVES: usize = 6;
    const SYMMETRIES: usize = 6;

    fn make(&mut self, index: usize) -> bool {
        let (a, b) = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)][index];
        let top = self.0.iter_mut().find(|peg| **peg == a || **peg == b);
        top.map(|peg| *peg ^= a ^ b).is_some()
    }

    fn image(&self, symmetry: usize) -> Self {
        const NAMES: [[u8; 4]; 6] =
            [[0, 1, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]];
        Self(self.0.map(|peg| NAMES[symmetry][usize::from(peg)]))
    }
}

/// A cell of a square map, with steps in four directions. The symmetry swaps the rows with the columns.
#[derive(Rank, Clone, Copy)]
pub struct Cell(#[rank(range = 0..1500)] [u16; 2]);

impl Puzzle for Cell {
    const NAME: &str = "a map of 1500 by 1500";
    const MOVES: usize = 4;
    const SYMMETRIES: usize = 2;

    fn make(&mut self, index: usize) -> bool {
        let axis = &mut self.0[index / 2];
        *axis = axis.wrapping_add_signed([1, -1][index % 2]);
        *axis < 1500
    }

    fn image(&self, symmetry: usize) -> Self {
        Self([self.0[symmetry], self.0[1 - symmetry]])
    }
}
