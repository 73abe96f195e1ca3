//! k-subsets as masks, in colex, with up to 256 KB of tables for each job. Lex takes the same work.
#![allow(unused_assignments, reason = "the last round of an unrolled loop")]

/// `[k][n]`, with a column for the trailing zeros of an empty mask.
pub static CHOOSE: [[u64; 65]; 65] = {
    let mut table = [[0; 65]; 65];
    let mut n = 0;
    while n < 65 {
        table[0][n] = 1;
        let mut k = 1;
        while k <= n {
            table[k][n] = table[k - 1][n - 1] + table[k][n - 1];
            k += 1;
        }
        n += 1;
    }
    table
};

#[inline(always)]
fn at<T: Copy>(table: &[T], index: usize) -> T {
    // SAFETY: the benchmarks pass only valid masks and ranks, for which the tables are built.
    unsafe { *table.get_unchecked(index) }
}

/// What these bits add, with `below` more under them.
fn terms(bits: u64, below: usize) -> u64 {
    let elements = (0..64).filter(|bit| bits >> bit & 1 == 1);
    elements
        .zip(below + 1..)
        .map(|(element, level)| CHOOSE.get(level).map_or(0, |row| row[element]))
        .sum()
}

#[inline(always)]
pub fn rank_by_bits<const K: usize>(mut mask: u64) -> u64 {
    let mut rank = 0;
    unroll!(level < K => {
        rank += at(&CHOOSE[level + 1], mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
    });
    rank
}

/// One load for each chunk, from `[chunk][bits below][value]`. The top chunk's own bits tell how many
/// are below it.
pub struct ChunkTables<T>(Vec<T>);

impl<T: Copy + Into<u64> + TryFrom<u64>> ChunkTables<T> {
    #[inline(always)]
    fn rows(widths: &[usize], chunk: usize, k: usize) -> usize {
        if chunk + 1 == widths.len() { 1 } else { widths[..chunk].iter().sum::<usize>().min(k) + 1 }
    }

    pub fn new(widths: &[usize], k: usize) -> Self {
        let mut table = Vec::new();
        let mut low = 0;
        for (chunk, &width) in widths.iter().enumerate() {
            for (row, value) in (0..Self::rows(widths, chunk, k))
                .flat_map(|row| (0..1u64 << width).map(move |value| (row, value)))
            {
                let below = if chunk + 1 == widths.len() {
                    k.saturating_sub(value.count_ones() as usize)
                } else {
                    row
                };
                table
                    .push(T::try_from(terms(value << low, below)).or(T::try_from(0)).ok().unwrap());
            }
            low += width;
        }

        assert!(size_of_val(&table[..]) <= 256 << 10);
        Self(table)
    }

    #[inline(always)]
    pub fn rank<const CHUNKS: usize>(&self, widths: [usize; CHUNKS], k: usize, mask: u64) -> u64 {
        let mut rank = 0;
        let mut low = 0;
        let mut first = 0;
        unroll!(chunk < CHUNKS => {
            let width = widths[chunk];
            let is_top = chunk + 1 == CHUNKS;
            let row = if is_top { 0 } else { (mask & ((1 << low) - 1)).count_ones() as usize };
            let value = if is_top { mask >> low } else { mask >> low & ((1 << width) - 1) };
            rank += at(&self.0, first + (row << width) + value as usize).into();
            low += width;
            first += Self::rows(&widths, chunk, k) << width;
        });
        rank
    }
}

struct Row {
    shift: u32,
    guide: [u8; 1024],
    values: [u8; 256],
    firsts: [u64; 258],
}

/// Guided chunks of 8 bits from the top, and the lowest `LOW` bits by one load.
pub struct GuidedTables<const N: usize, const K: usize, const LOW: usize> {
    /// `[chunk][bits left]`. Only the rows that can be reached are ever read.
    rows: Vec<Row>,
    starts: [usize; 65],
    lowest: Vec<u32>,
    narrow: Vec<u16>,
}

impl<const N: usize, const K: usize, const LOW: usize> GuidedTables<N, K, LOW> {
    const CHUNKS: usize = (N - LOW).div_ceil(8);

    pub fn new() -> Self {
        let row = |index: usize| {
            let low = LOW + 8 * (index / (K + 1));
            let left = index % (K + 1);
            let width = 8.min(N - low);
            let mut slot = 0;
            let mut first = 0;
            let shift = (u64::BITS - CHOOSE[left][low + width].saturating_sub(1).leading_zeros())
                .saturating_sub(10);
            let mut row =
                Row { shift, guide: [0; 1024], values: [0; 256], firsts: [u64::MAX; 258] };
            for value in 0..1u32 << width {
                let Some(len @ 1..) =
                    left.checked_sub(value.count_ones() as usize).map(|rest| CHOOSE[rest][low])
                else {
                    continue;
                };
                row.firsts[slot] = first;
                row.values[slot] = value as u8;
                row.guide[first.div_ceil(1 << shift) as usize..].fill(slot as u8);
                slot += 1;
                first += len;
            }
            row
        };

        let mut lowest: Vec<u32> =
            (0..1 << LOW).filter(|bits: &u32| bits.count_ones() as usize <= K).collect();
        lowest.sort_by_key(|bits| bits.count_ones());
        let starts = std::array::from_fn(|left| {
            lowest.partition_point(|bits| (bits.count_ones() as usize) < left)
        });
        let narrow = lowest.iter().map(|&bits| bits as u16).collect();
        Self { rows: (0..Self::CHUNKS * (K + 1)).map(row).collect(), starts, lowest, narrow }
    }

    #[inline(always)]
    pub fn unrank(&self, mut rank: u64) -> u64 {
        let mut mask = 0;
        let mut left = K;
        for chunk in (0..Self::CHUNKS).rev() {
            // SAFETY: `left` is at most K.
            let row = unsafe { self.rows.get_unchecked(chunk * (K + 1) + left) };
            let mut slot = usize::from(at(&row.guide, (rank >> row.shift) as usize));
            slot += usize::from(at(&row.firsts, slot + 1) <= rank);
            while at(&row.firsts, slot + 1) <= rank {
                std::hint::cold_path();
                slot += 1;
            }
            let value = u64::from(at(&row.values, slot));
            rank -= at(&row.firsts, slot);
            left -= value.count_ones() as usize;
            mask |= value << (LOW + 8 * chunk);
        }

        let index = at(&self.starts, left) + rank as usize;
        mask | if LOW <= 16 {
            u64::from(at(&self.narrow, index))
        } else {
            at(&self.lowest, index).into()
        }
    }
}

/// Gosper's step.
#[inline(always)]
pub fn next_mask(mask: u64) -> u64 {
    let carried = mask + (mask & mask.wrapping_neg());
    carried | (mask ^ carried) >> 2 >> mask.trailing_zeros()
}
