//! Transposing a matrix of bits that has 64 rows.
//!
//! The matrix is a row of *squares* of 64 by 64 bits. A square is transposed in six stages. The stage for a shift s takes
//! each two words that lie s apart, and exchanges the high s bits of each field in one with the low s bits in the other
//! (Warren, *Hacker's Delight*, 7-3). A vector holds the same word of several squares, so those go together.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", not(miri)))]
mod neon;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
mod x86;

use alloc::{vec, vec::Vec};

/// The words of the widest vector. Rows are padded to whole quads.
pub type Quad = [u64; 4];

const QUAD_BITS: usize = 8 * size_of::<Quad>();

/// Holds 64 rows of bits, which are quick to turn into columns and back. Bit i of a column is that of row i.
pub struct BitRows {
    /// The number of bits in a row, without the padding.
    len: usize,
    /// The number of quads from the start of one row to that of the next.
    stride: usize,
    quads: Vec<Quad>,
}

impl BitRows {
    /// Makes rows of `len` zeros.
    #[inline]
    pub fn new(len: usize) -> Self {
        // An odd stride keeps the rows from sharing a few sets of the cache.
        let stride = len.div_ceil(QUAD_BITS) | 1;
        Self { len, stride, quads: vec![[0; _]; 64 * stride] }
    }

    /// Gives the number of quads in a row.
    #[inline(always)]
    pub fn quads(&self) -> usize {
        self.len.div_ceil(QUAD_BITS)
    }

    /// Gives the number of columns, with the padding.
    #[inline]
    pub fn columns(&self) -> usize {
        self.quads() * QUAD_BITS
    }

    /// Gives the quads of one row.
    #[inline(always)]
    pub fn row(&mut self, index: usize) -> &mut [Quad] {
        let quads = self.quads();
        &mut self.quads[index * self.stride..][..quads]
    }

    #[inline(always)]
    fn stride_in_words(&self) -> usize {
        self.stride * (QUAD_BITS / 64)
    }

    /// Writes a word for each column.
    ///
    /// # Panics
    /// If there are fewer words than `columns` says.
    #[inline]
    pub fn write_columns(&self, columns: &mut [u64]) {
        with_best_vectors(ToColumns { rows: self, columns });
    }

    /// Replaces the rows by those that have these columns.
    ///
    /// # Panics
    /// If there are fewer words than `columns` says.
    #[inline]
    pub fn read_columns(&mut self, columns: &[u64]) {
        with_best_vectors(ToRows { columns, rows: self });
    }
}

/// The operations on a vector of `LANES` words. Having a value proves that the CPU supports them.
trait Vectors: Copy {
    const LANES: usize;
    type Vector: Copy;

    /// Reads the first `LANES` words.
    fn load(self, words: &[u64]) -> Self::Vector;

    fn store(self, vector: Self::Vector, words: &mut [u64]);

    /// Exchanges the bits that `mask` picks in the second vector with those `SHIFT` higher in the first.
    fn exchange<const SHIFT: i32>(self, pair: [Self::Vector; 2], mask: u64) -> [Self::Vector; 2];

    /// Takes each `LANES` vectors as a square of words, and transposes it.
    fn transpose_words(self, vectors: [Self::Vector; 8]) -> [Self::Vector; 8];
}

/// Single words, for any CPU.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only tests use it where there are vectors")]
struct Portable;

impl Vectors for Portable {
    const LANES: usize = 1;
    type Vector = u64;

    #[inline(always)]
    fn load(self, words: &[u64]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn store(self, word: u64, words: &mut [u64]) {
        words[0] = word;
    }

    #[inline(always)]
    fn exchange<const SHIFT: i32>(self, [first, second]: [u64; 2], mask: u64) -> [u64; 2] {
        let differing = (first >> SHIFT ^ second) & mask;
        [first ^ differing << SHIFT, second ^ differing]
    }

    #[inline(always)]
    fn transpose_words(self, words: [u64; 8]) -> [u64; 8] {
        words
    }
}

/// Work that is compiled for each kind of vector.
trait Kernel {
    fn run<V: Vectors>(self, vectors: V);
}

#[inline(always)]
fn with_best_vectors(kernel: impl Kernel) {
    cfg_select! {
        all(target_arch = "x86_64", target_feature = "sse2", not(miri)) => {
            match x86::Avx2::detect() {
                Some(avx2) => avx2.run(kernel),
                None => kernel.run(x86::Sse2),
            }
        }
        all(target_arch = "aarch64", target_feature = "neon", not(miri)) => { kernel.run(neon::Neon) }
        _ => { kernel.run(Portable) }
    }
}

/// Makes three stages on eight vectors, which stay in registers. Their words lie `NEAR` apart in the square.
#[inline(always)]
fn three_stages<V: Vectors, const FAR: i32, const MIDDLE: i32, const NEAR: i32>(
    vectors: V,
    [a, b, c, d, e, f, g, h]: [V::Vector; 8],
) -> [V::Vector; 8] {
    #[inline(always)]
    fn stage<V: Vectors, const SHIFT: i32>(vectors: V, pair: [V::Vector; 2]) -> [V::Vector; 2] {
        vectors.exchange::<SHIFT>(pair, const { u64::MAX / ((1 << SHIFT) + 1) })
    }

    let [a, e] = stage::<V, FAR>(vectors, [a, e]);
    let [b, f] = stage::<V, FAR>(vectors, [b, f]);
    let [c, g] = stage::<V, FAR>(vectors, [c, g]);
    let [d, h] = stage::<V, FAR>(vectors, [d, h]);

    let [a, c] = stage::<V, MIDDLE>(vectors, [a, c]);
    let [b, d] = stage::<V, MIDDLE>(vectors, [b, d]);
    let [e, g] = stage::<V, MIDDLE>(vectors, [e, g]);
    let [f, h] = stage::<V, MIDDLE>(vectors, [f, h]);

    let [a, b] = stage::<V, NEAR>(vectors, [a, b]);
    let [c, d] = stage::<V, NEAR>(vectors, [c, d]);
    let [e, f] = stage::<V, NEAR>(vectors, [e, f]);
    let [g, h] = stage::<V, NEAR>(vectors, [g, h]);
    [a, b, c, d, e, f, g, h]
}

/// Gives where vector `index` of eight lies among the columns, after `transpose_words`.
#[inline(always)]
fn first_column<V: Vectors>(index: usize) -> usize {
    index % V::LANES * 64 + index / V::LANES * V::LANES
}

struct ToColumns<'a> {
    rows: &'a BitRows,
    columns: &'a mut [u64],
}

impl Kernel for ToColumns<'_> {
    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) {
        let squares = self.rows.len.div_ceil(64);
        let stride = self.rows.stride_in_words();
        let words = self.rows.quads.as_flattened();
        let mut eight = [vectors.load(words); 8];
        let mut halfway = [eight; 8];
        for square in (0..squares).step_by(V::LANES) {
            for row in 0..8 {
                for (index, vector) in eight.iter_mut().enumerate() {
                    *vector = vectors.load(&words[(8 * index + row) * stride + square..]);
                }
                eight = three_stages::<V, 32, 16, 8>(vectors, eight);
                for (group, vector) in halfway.iter_mut().zip(eight) {
                    group[row] = vector;
                }
            }

            let columns = &mut self.columns[64 * square..][..64 * V::LANES];
            for (group, &eight) in halfway.iter().enumerate() {
                let eight = vectors.transpose_words(three_stages::<V, 4, 2, 1>(vectors, eight));
                for (index, &vector) in eight.iter().enumerate() {
                    vectors.store(vector, &mut columns[8 * group + first_column::<V>(index)..]);
                }
            }
        }
    }
}

struct ToRows<'a> {
    columns: &'a [u64],
    rows: &'a mut BitRows,
}

impl Kernel for ToRows<'_> {
    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) {
        let squares = self.rows.len.div_ceil(64);
        let stride = self.rows.stride_in_words();
        let words = self.rows.quads.as_flattened_mut();
        let mut eight = [vectors.load(words); 8];
        let mut halfway = [eight; 8];
        for square in (0..squares).step_by(V::LANES) {
            let columns = &self.columns[64 * square..][..64 * V::LANES];
            for (group, done) in halfway.iter_mut().enumerate() {
                for (index, vector) in eight.iter_mut().enumerate() {
                    *vector = vectors.load(&columns[8 * group + first_column::<V>(index)..]);
                }
                *done = three_stages::<V, 4, 2, 1>(vectors, vectors.transpose_words(eight));
            }

            for row in 0..8 {
                for (vector, group) in eight.iter_mut().zip(&halfway) {
                    *vector = group[row];
                }
                eight = three_stages::<V, 32, 16, 8>(vectors, eight);
                for (index, &vector) in eight.iter().enumerate() {
                    vectors.store(vector, &mut words[(8 * index + row) * stride + square..]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::SmallRng};

    /// Compares both directions with a transposition that moves one bit at a time.
    fn check(vectors: impl Vectors) {
        let mut rng = SmallRng::seed_from_u64(64);
        for row_len in [0, 1, 2, 3, 4, 5, 8, 13] {
            let given: [Vec<u64>; 64] =
                core::array::from_fn(|_| (0..row_len).map(|_| rng.random()).collect());
            let bit = |row: usize, column: usize| given[row][column / 64] >> (column % 64) & 1;
            let column = |column| (0..64).map(|row| bit(row, column) << row).sum();
            let mut expected: Vec<u64> = (0..64 * row_len).map(column).collect();

            let mut rows = BitRows::new(64 * row_len);
            (0..64).for_each(|row| {
                rows.row(row).as_flattened_mut()[..row_len].copy_from_slice(&given[row])
            });
            let mut columns = vec![u64::MAX; rows.columns()];
            ToColumns { rows: &rows, columns: &mut columns }.run(vectors);
            assert_eq!(columns[..64 * row_len], expected);

            let mut rows = BitRows::new(64 * row_len);
            expected.resize(rows.columns(), u64::MAX);
            ToRows { columns: &expected, rows: &mut rows }.run(vectors);
            (0..64).for_each(|row| assert_eq!(rows.row(row).as_flattened()[..row_len], given[row]));
        }
    }

    #[test]
    fn single_words_transpose() {
        check(Portable);
    }

    #[test]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
    fn sse2_transposes() {
        check(x86::Sse2);
    }

    #[test]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
    fn avx2_transposes_wherever_the_cpu_has_it() {
        let avx2 = x86::Avx2::detect();
        assert_eq!(avx2.is_some(), std::is_x86_feature_detected!("avx2"));
        avx2.into_iter().for_each(check);
    }

    #[test]
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(miri)))]
    fn neon_transposes() {
        check(neon::Neon);
    }
}
