//! Nine men's morris with three flying stones each, for the tests and the benchmark. Closing a mill wins.
//!
//! The board has three rings of eight points. Each ring's points go round from a corner.

use permrank::{Rank, Symmetries};

#[derive(Rank, Clone, Copy)]
pub struct Stones {
    #[rank(subset, n = 24, k = 3, order = colex)]
    pub mover: u32,
    #[rank(subset, n = 24, k = 3, order = colex, disjoint_from = mover)]
    pub other: u32,
}

const MILLS: [u32; 16] = {
    let mut mills = [0; 16];
    let mut index = 0;
    while index < 16 {
        let ring = index / 4;
        let side = index as u32 % 4;
        mills[index] = match ring {
            3 => 0x01_01_01 << (2 * side + 1),
            _ => (0b111u8.rotate_left(2 * side) as u32) << (8 * ring),
        };
        index += 1;
    }
    mills
};

/// Those of the square, each with or without swapping the inner ring with the outer.
pub fn symmetries() -> Symmetries {
    let points = |image: fn(usize, usize) -> usize| {
        (0..24).map(|it| image(it / 8, it % 8)).collect::<Vec<_>>()
    };
    let turn = points(|ring, place| 8 * ring + (place + 2) % 8);
    let mirror = points(|ring, place| 8 * ring + (8 - place) % 8);
    Symmetries::generated_by(24, &[turn, mirror, points(|ring, place| 8 * (2 - ring) + place)])
        .unwrap()
}

impl Stones {
    #[inline(always)]
    pub fn image(&self, board: &Symmetries, symmetry: usize) -> Self {
        Self { mover: board.mask(symmetry, self.mover), other: board.mask(symmetry, self.other) }
    }

    #[inline(always)]
    pub fn can_close_a_mill(&self) -> bool {
        let is_open = |mill: u32| {
            let missing = mill & !self.mover;
            (missing & missing.wrapping_sub(1) == 0) & (missing & !self.other != 0)
        };
        MILLS.iter().fold(false, |any, &mill| any | is_open(mill))
    }
}

/// Each of these stones may fly to each free point.
#[inline(always)]
fn flights(stones: u32, blocked: u32, mut f: impl FnMut(u32)) {
    let mut left = stones;
    while left != 0 {
        let others = stones ^ (left & left.wrapping_neg());
        let mut free = 0xFF_FFFF & !(stones | blocked);
        while free != 0 {
            f(others | free & free.wrapping_neg());
            free &= free - 1;
        }
        left &= left - 1;
    }
}

/// For stones that cannot close a mill.
#[inline(always)]
pub fn moves(stones: &Stones, mut f: impl FnMut(Stones)) {
    flights(stones.mover, stones.other, |other| f(Stones { mover: stones.other, other }));
}

/// A move into a mill would have ended the game, but then the earlier position is known, and is left alone.
#[inline(always)]
pub fn unmoves(stones: &Stones, mut f: impl FnMut(Stones)) {
    flights(stones.other, stones.mover, |mover| f(Stones { mover, other: stones.mover }));
}
