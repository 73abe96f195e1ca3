//! A rank of a pair of masks as a fraction of the count, which unranks without a division.
//!
//! Multiplying the fraction by 3^8 gives the rank of a pair of bytes. That pair's first byte, with z free
//! cells, stands for 2^z such ranks. So the place among those, followed by the rest of the product, is the
//! fraction for the other bytes. After the last byte, the fraction's leading bits are the second mask's rank.
//!
//! A step drops z bits, which moves the fraction down by less than one unit. So it starts a little way
//! inside its rank's interval. Each step multiplies that margin by at least 1.5.

/// Boards of up to this many cells have fractions of 64 bits, and larger ones of 128.
const MOST_NARROW: usize = 40;
const MOST_CELLS: usize = 80;

/// For each n, the whole part of 2^128 / 3^n, and its next 128 bits. The entry for 0 is not used.
const RECIPROCALS: &[(u128, u128); MOST_CELLS + 1] = &{
    let mut reciprocals = [(0, 0); _];
    let mut n = 1;
    while n <= MOST_CELLS {
        let count = 3u128.pow(n as u32);
        let mut remainder = u128::MAX % count + 1;
        let mut rest = 0u128;
        let mut bits = 0;
        while bits < 128 {
            remainder *= 2;
            rest = 2 * rest + remainder / count;
            remainder %= count;
            bits += 1;
        }
        reciprocals[n] = (u128::MAX / count, rest);
        n += 1;
    }
    reciprocals
};

/// A number below 1, in units of 2^-64 or 2^-128.
#[derive(Clone, Copy)]
pub(super) enum RankFraction {
    Narrow(u64),
    Wide(u128),
}

impl RankFraction {
    /// For a rank below 3^n.
    #[inline(always)]
    pub(super) fn new(n: usize, rank: u128) -> Self {
        let (whole, rest) = RECIPROCALS[n];
        match n {
            // Too large by at most the count, and a rank spans more than that.
            ..=20 => {
                Self::Narrow((rank as u64).wrapping_mul((whole >> 64) as u64 + 1).wrapping_add(2))
            }
            // Within a unit of the interval's middle. With 40 cells the interval has only 1.5 units,
            // and the reciprocal happens to be within 0.05 of a whole number.
            21..=MOST_NARROW => {
                let reciprocal = whole + (rest >> 127);
                let middle = reciprocal / 2 + (1 << 63);
                let scaled = u128::from(rank as u64).wrapping_mul(reciprocal).wrapping_add(middle);
                Self::Narrow((scaled >> 64) as u64)
            }
            // The two products are too small by less than 1.5, and a rank spans over 2.3.
            _ => {
                let (_, carried) = rank.carrying_mul(rest, 0);
                Self::Wide(rank.wrapping_mul(whole).wrapping_add(carried).wrapping_add(2))
            }
        }
    }

    /// Multiplies by `radix`, and takes away the whole part.
    #[inline(always)]
    pub(super) fn take(&mut self, radix: u16) -> usize {
        match self {
            Self::Narrow(bits) => {
                let product = u128::from(*bits) * u128::from(radix);
                *bits = product as u64;
                (product >> 64) as usize
            }
            Self::Wide(bits) => {
                let low = u128::from(*bits as u64) * u128::from(radix);
                let high = (*bits >> 64) * u128::from(radix) + (low >> 64);
                *bits = high << 64 | u128::from(low as u64);
                (high >> 64) as usize
            }
        }
    }

    /// Puts the leading `len` bits of `leading`, whose others are 0, before the fraction's own.
    #[inline(always)]
    pub(super) fn prepend(&mut self, leading: u8, len: u8) {
        let len = u32::from(len % 64);
        match self {
            Self::Narrow(bits) => *bits = *bits >> len | u64::from(leading) << 56,
            Self::Wide(bits) => *bits = *bits >> len | u128::from(leading) << 120,
        }
    }

    /// The leading `len` bits, or nonsense if `len` is 0.
    #[inline(always)]
    pub(super) fn leading(self, len: u32) -> u128 {
        match self {
            Self::Narrow(bits) => bits.wrapping_shr(len.wrapping_neg()).into(),
            Self::Wide(bits) => bits.wrapping_shr(len.wrapping_neg()),
        }
    }
}
