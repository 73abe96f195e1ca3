//! Two bitboards of any size that share no cell, against digits of base 3 from a table of bytes.
//!
//! The rival has another order: it does not keep the first board most significant.

use super::{Job, job};
use crate::harness::{INPUTS, Race, rng};
use permrank::Rank;
use rand::RngExt;

struct Base3 {
    /// The bits of a byte, read as digits.
    digits: [u16; 256],
    /// The two bytes that eight digits stand for.
    bytes: [[u8; 2]; 6561],
}

impl Base3 {
    fn new() -> Self {
        let value = |byte: usize| (0..8).map(|bit| (byte as u16 >> bit & 1) * 3u16.pow(bit)).sum();
        let byte = |number: usize, digit: usize| {
            (0..8).map(|bit| u8::from(number / 3usize.pow(bit) % 3 == digit) << bit).sum()
        };
        let bytes = std::array::from_fn(|number| [byte(number, 1), byte(number, 2)]);
        Self { digits: std::array::from_fn(value), bytes }
    }

    #[inline(always)]
    fn rank<const BYTES: usize>(&self, mine: u64, yours: u64) -> u64 {
        let digits =
            |mask: u64, byte| u64::from(self.digits[usize::from((mask >> (8 * byte)) as u8)]);
        (0..BYTES)
            .rev()
            .fold(0, |rank, byte| rank * 6561 + digits(mine, byte) + 2 * digits(yours, byte))
    }

    #[inline(always)]
    fn unrank<const BYTES: usize>(&self, mut rank: u64) -> (u64, u64) {
        let mut mine = 0;
        let mut yours = 0;
        for byte in 0..BYTES {
            let [ones, twos] = self.bytes[(rank % 6561) as usize];
            mine |= u64::from(ones) << (8 * byte);
            yours |= u64::from(twos) << (8 * byte);
            rank /= 6561;
        }
        (mine, yours)
    }
}

pub fn jobs() -> Vec<Job> {
    let base3 = &Base3::new();
    macro_rules! boards {
        ($($n:literal $mask:ident $order:ident),*) => {[$({
            #[derive(Rank, Clone, Debug, PartialEq)]
            struct Board(
                #[rank(subset, n = $n, order = $order)] $mask,
                #[rank(subset, n = $n, order = $order, disjoint_from = 0)] $mask,
            );
            let unrank = move |&rank: &u64| {
                assert!(rank < Board::COUNT);
                let (mine, yours) = base3.unrank::<{ $n / 8 }>(rank);
                Board(mine as $mask, yours as $mask)
            };
            let mut rng = rng();
            let theirs: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..Board::COUNT)).collect();
            let boards: Vec<Board> = theirs.iter().map(unrank).collect();
            let ours: Vec<u64> = boards.iter().map(Board::rank).collect();
            let mut race = Race::default();
            race.native("hand rank", &boards, &theirs, #[inline(always)] move |&Board(mine, yours)| {
                assert!(mine & yours == 0 && u64::from(mine | yours) >> $n == 0);
                base3.rank::<{ $n / 8 }>(mine.into(), yours.into())
            });
            race.each("rank", &boards, &ours, Board::rank);
            race.native("hand unrank", &theirs, &boards, unrank);
            race.each("unrank", &ours, &boards, |&rank| Board::unrank(rank));
            (format!("{} cells, `{}`", $n, stringify!($order)), race.run())
        }),*]};
    }

    let races = boards!(16 u16 lex, 16 u16 colex, 24 u32 lex, 40 u64 lex, 40 u64 colex);
    ["rank", "unrank"]
        .map(|call| job(&format!("two colours: `{call}`"), &races, call, &format!("hand {call}")))
        .into()
}
