//! Two masks of any size that share no cell: 3^n pairs, in order of the first mask and then of the second.
//!
//! A first mask with z free cells has 2^z second masks, which rank by their bits among the free cells. So a
//! rank is the sum of 2^z over all earlier first masks, plus the rank of the second. The sum goes a byte at a time.

mod fraction;

use super::masks::narrow;
use crate::arch::BitMover;
use fraction::RankFraction;

/// 3^8.
const PAIRS_IN_BYTE: u16 = 6561;

/// What a byte of the first mask adds, for each value. Index 1 of a table is for bytes whose bit 0 counts most.
struct ByteTables {
    /// The number of pairs of bytes whose first is earlier.
    earlier: [[u16; 256]; 2],
    zeros: [u8; 256],
    mirrored: [u8; 256],
}

const BYTES: &ByteTables = &{
    let mut tables = ByteTables { earlier: [[0; 256]; 2], zeros: [0; 256], mirrored: [0; 256] };
    let mut byte = 0;
    let mut earlier = 0;
    while byte < 256 {
        tables.zeros[byte] = (byte as u8).count_zeros() as u8;
        tables.mirrored[byte] = (byte as u8).reverse_bits();
        tables.earlier[0][byte] = earlier;
        tables.earlier[1][tables.mirrored[byte] as usize] = earlier;
        earlier += 1 << tables.zeros[byte];
        byte += 1;
    }
    tables
};

/// What unranking needs to know of a pair of bytes.
#[derive(Clone, Copy)]
#[repr(align(4))]
struct BytePair {
    first: u8,
    /// The free cells of the first byte.
    zeros: u8,
    /// The rank of the second byte, in as many leading bits as there are free cells.
    second: u8,
}

/// The pair of bytes with each rank.
const fn byte_pairs(is_mirrored: bool) -> [BytePair; PAIRS_IN_BYTE as usize] {
    let mut pairs = [BytePair { first: 0, zeros: 0, second: 0 }; _];
    let mut rank = 0;
    let mut byte = 0;
    while byte < 256 {
        let first = if is_mirrored { BYTES.mirrored[byte] } else { byte as u8 };
        let zeros = BYTES.zeros[byte];
        let mut second = 0u16;
        while second < 1 << zeros {
            pairs[rank] = BytePair { first, zeros, second: (second << (8 - zeros)) as u8 };
            rank += 1;
            second += 1;
        }
        byte += 1;
    }
    pairs
}

/// `pext` and `pdep` on four bits, at `[free][bits]`.
const NIBBLES: &[[(u8, u8); 16]; 16] = &{
    let mut table = [[(0, 0); 16]; 16];
    let mut entry = 0;
    while entry < 256 {
        let free = entry / 16;
        let bits = entry % 16;
        let mut cell = 0;
        let mut number = 0;
        while cell < 4 {
            if free >> cell & 1 == 1 {
                table[free][bits].0 |= (bits as u8 >> cell & 1) << number;
                table[free][bits].1 |= (bits as u8 >> number & 1) << cell;
                number += 1;
            }
            cell += 1;
        }
        entry += 1;
    }
    table
};

/// The pairs on n cells, up to 80. A mask is mirrored if its bit 0 is the most significant, as in `lex`.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<const FIRST_MIRRORED: bool, const SECOND_MIRRORED: bool> {
    pub(crate) n: usize,
}

impl<const FIRST_MIRRORED: bool, const SECOND_MIRRORED: bool>
    Pairs<FIRST_MIRRORED, SECOND_MIRRORED>
{
    const PAIRS: &'static [BytePair; PAIRS_IN_BYTE as usize] = &byte_pairs(FIRST_MIRRORED);
    const EARLIER: &'static [u16; 256] = &BYTES.earlier[FIRST_MIRRORED as usize];

    #[inline(always)]
    fn bytes(self) -> usize {
        self.n.div_ceil(8)
    }

    /// The most significant byte is filled up with this many ones, which have no free cell.
    #[inline(always)]
    fn padding(self) -> usize {
        8 * self.bytes() - self.n
    }

    /// What the padding adds to `EARLIER`.
    #[inline(always)]
    fn skipped(self) -> u16 {
        PAIRS_IN_BYTE - 3u16.pow(8 - self.padding() as u32)
    }

    /// The bit at which a byte starts, by its significance.
    #[inline(always)]
    fn shift(self, significance: usize) -> usize {
        8 * if FIRST_MIRRORED { self.bytes() - 1 - significance } else { significance }
    }

    /// Tells the compiler how wide a rank is.
    #[inline(always)]
    fn narrow_rank(self, rank: u128) -> u128 {
        match self.n {
            ..=20 => (rank as u32).into(),
            21..=40 => (rank as u64).into(),
            _ => rank,
        }
    }

    /// For masks that fit and share no cell.
    #[inline(always)]
    pub(crate) fn rank(self, first: u128, second: u128) -> u128 {
        let ones = (1 << self.padding()) - 1;
        let padded =
            if FIRST_MIRRORED { first << self.padding() | ones } else { first | ones << self.n };
        let mut earlier = 0u128;
        let mut weight = 1u128;
        let mut free = 0;
        for significance in 0..self.bytes() {
            let byte = usize::from((padded >> self.shift(significance)) as u8);
            let skipped = if significance + 1 == self.bytes() { self.skipped() } else { 0 };
            let zeros = u32::from(BYTES.zeros[byte]);
            let below = match self.n {
                ..=40 => (earlier as u64).wrapping_shl(zeros).into(),
                _ => earlier.wrapping_shl(zeros),
            };
            earlier = u128::from(Self::EARLIER[byte]) * weight + below;
            earlier = self.narrow_rank(earlier.wrapping_sub(u128::from(skipped) * weight));
            weight = weight.wrapping_mul(PAIRS_IN_BYTE.into());
            free += zeros;
        }
        self.narrow_rank(earlier + self.mirror(self.close(second, !first), free))
    }

    /// For a rank that is in range.
    #[inline(always)]
    pub(crate) fn unrank(self, rank: u128) -> (u128, u128) {
        let mut fraction = RankFraction::new(self.n, rank);
        let mut padded = 0u128;
        let mut free = 0;
        for significance in (0..self.bytes()).rev() {
            let skipped = if significance + 1 == self.bytes() { self.skipped() } else { 0 };
            let pair = &Self::PAIRS[fraction.take(PAIRS_IN_BYTE - skipped) + usize::from(skipped)];
            fraction.prepend(pair.second, pair.zeros);
            padded |= u128::from(pair.first) << self.shift(significance);
            free += u32::from(pair.zeros);
        }

        let cells = (1 << self.n) - 1;
        let first = if FIRST_MIRRORED { padded >> self.padding() } else { padded & cells };
        let second = if SECOND_MIRRORED { self.backward(fraction) } else { fraction.leading(free) };
        (first, self.open(second, first ^ cells))
    }

    /// The fraction's leading n bits or more, with the first of them as bit 0.
    #[inline(always)]
    fn backward(self, fraction: RankFraction) -> u128 {
        let mirrored = |byte: u64| u128::from(BYTES.mirrored[usize::from(byte as u8)]);
        match fraction {
            RankFraction::Narrow(bits) if self.n <= 8 => mirrored(bits >> 56),
            RankFraction::Narrow(bits) if self.n <= 16 => {
                mirrored(bits >> 56) | mirrored(bits >> 48) << 8
            }
            RankFraction::Narrow(bits) => bits.reverse_bits().into(),
            RankFraction::Wide(bits) if self.n <= 64 => ((bits >> 64) as u64).reverse_bits().into(),
            RankFraction::Wide(bits) => bits.reverse_bits(),
        }
    }

    /// Turns the second mask's `free` bits into their rank.
    #[inline(always)]
    fn mirror(self, bits: u128, free: u32) -> u128 {
        let mirrored = |byte: u128| u32::from(BYTES.mirrored[usize::from(byte as u8)]);
        match self.n {
            _ if !SECOND_MIRRORED => bits,
            ..=8 => (mirrored(bits) << free >> 8).into(),
            9..=16 => ((mirrored(bits) << 8 | mirrored(bits >> 8)).wrapping_shl(free) >> 16).into(),
            17..=32 => (u64::from((bits as u32).reverse_bits()).wrapping_shl(free) >> 32).into(),
            33..=64 => (bits as u64).reverse_bits().wrapping_shr(free.wrapping_neg()).into(),
            _ => bits.reverse_bits().wrapping_shr(free.wrapping_neg()),
        }
    }

    #[inline(always)]
    fn mover(self) -> Option<BitMover> {
        if self.n <= 64 { BitMover::detect() } else { None }
    }

    #[inline(always)]
    fn close(self, bits: u128, free: u128) -> u128 {
        match self.mover() {
            Some(mover) => mover.extract(bits as u64, free as u64).into(),
            None => self.close_by_nibbles(bits, free),
        }
    }

    #[inline(always)]
    fn open(self, bits: u128, free: u128) -> u128 {
        match self.mover() {
            Some(mover) => mover.deposit(bits as u64, free as u64).into(),
            None => self.open_by_nibbles(bits, free),
        }
    }

    #[inline(always)]
    fn close_by_nibbles(self, bits: u128, free: u128) -> u128 {
        (0..self.n.div_ceil(4)).rev().fold(0, |closed, nibble| {
            let [free, bits] = [free, bits].map(|mask| (mask >> (4 * nibble)) as usize % 16);
            narrow(self.n, closed << (BYTES.zeros[!free & 0xFF] % 8))
                | u128::from(NIBBLES[free][bits].0)
        })
    }

    #[inline(always)]
    fn open_by_nibbles(self, mut bits: u128, free: u128) -> u128 {
        (0..self.n.div_ceil(4)).fold(0, |opened, nibble| {
            let free = (free >> (4 * nibble)) as usize % 16;
            let placed = u128::from(NIBBLES[free][bits as usize % 16].1);
            bits = narrow(self.n, bits) >> (BYTES.zeros[!free & 0xFF] % 8);
            opened | placed << (4 * nibble)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Pairs;
    use crate::families::subset::next_seed;

    /// A fraction is nearest to a wrong answer at the first and the last rank of a first mask,
    /// and more so the more of that mask's low bytes are empty or full.
    #[test]
    fn unranking_is_exact_at_both_ends_of_a_first_mask() {
        let mut seed = 1u128;
        for (round, n) in (1..=80).cycle().take(80 * 300).enumerate() {
            seed = next_seed(seed);
            let cells = (1 << n) - 1;
            let low = cells >> ((seed >> 100) as usize % (n + 1));
            let random = seed.rotate_left(64) & cells;
            let first = [random, random | low, random & !low][round / 80 % 3];

            let pairs = Pairs::<false, false> { n };
            for second in [0, first ^ cells] {
                assert_eq!(pairs.unrank(pairs.rank(first, second)), (first, second), "{n} cells");
            }
        }
    }

    #[test]
    fn nibbles_move_bits_as_a_loop_over_cells_does() {
        let mut seed = 1u128;
        for n in [1, 5, 16, 63, 64, 65, 80].into_iter().cycle().take(700) {
            let mut random = || {
                seed = next_seed(seed);
                seed.rotate_left(64) >> (128 - n)
            };
            let pairs = Pairs::<false, false> { n };
            let free = random();
            let bits = random() & free;
            let cells = (0..n).filter(|cell| free >> cell & 1 == 1);
            let closed = cells.enumerate().map(|(number, cell)| (bits >> cell & 1) << number).sum();
            assert_eq!(pairs.close_by_nibbles(bits, free), closed);
            assert_eq!(pairs.open_by_nibbles(closed, free), bits);
        }
    }
}
