//! Korf and Schultze's tables, looked up m bits at a time as Bonet proposes. For n up to 64.

/// `popcount[mask]` counts the ones of an m-bit mask; `zero_position[mask * m + p]` is the
/// position of its p-th zero, or m.
#[derive(Clone, Copy)]
pub struct BitTables {
    pub m: usize,
    pub popcount: &'static [u8],
    pub zero_position: &'static [u8],
}

impl BitTables {
    #[inline(always)]
    fn chunks(self, n: usize, bits: u64) -> impl Iterator<Item = usize> {
        (0..n.div_ceil(self.m.max(1)))
            .map(move |chunk| (bits >> (self.m * chunk)) as usize & ((1 << self.m) - 1))
    }

    #[inline(always)]
    pub(crate) fn encode(self, values: &mut [u32], n: usize) {
        let mut seen = 0u64;
        for value in values {
            let bit = 1u64.wrapping_shl(*value);
            let smaller: u32 =
                self.chunks(n, seen & (bit - 1)).map(|mask| u32::from(self.popcount[mask])).sum();
            *value = value.wrapping_sub(smaller);
            seen |= bit;
        }
    }

    #[inline(always)]
    pub(crate) fn decode(self, digits: &mut [u32], n: usize) {
        let mut seen = 0u64;
        for digit in digits {
            // Once the zero is found `wanted` wraps, and the later chunks add nothing.
            let mut wanted = *digit as usize;
            let mut value = 0;
            for mask in self.chunks(n, seen) {
                let position = self.zero_position[mask * self.m + wanted.min(self.m - 1)];
                let passed =
                    if wanted < self.m || self.m >= n { position.into() } else { self.m as u32 };
                value += if wanted < n || self.m >= n { passed } else { 0 };
                wanted = wanted.wrapping_sub(self.m - usize::from(self.popcount[mask]));
            }
            *digit = value;
            seen |= 1u64.wrapping_shl(value);
        }
    }
}
