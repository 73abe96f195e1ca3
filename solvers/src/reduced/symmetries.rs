//! The symmetries of a board, as permutations of its cells.

use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::limits::MAX_SYMMETRIES;
use crate::base::memory::{Allowance, has_room_for};
use crate::base::scatter::drawn;
use alloc::sync::Arc;
use alloc::{vec, vec::Vec};
use core::fmt;
use permrank_runtime::__solvers::{
    Arithmetic, check_distinct, check_length, check_size, fail, or_fail,
};
use permrank_runtime::{Error, Item, RankInt};
use std::collections::HashSet;
use std::sync::OnceLock;

/// The tables of `mask` take a byte at a time within this size, else four bits, and else are not made.
const MOST_TABLE_BYTES: usize = 1 << 25;
/// The images of so many cells show a group that is too large, before whole permutations fill the memory.
const SAMPLED_CELLS: usize = 24;
const NO_CELL: u8 = u8::MAX;
const MOST_IN_BYTES: usize = 1 << 12;

/// A group of symmetries of a board: ways to move its cells. Symmetry 0 is the identity. Cloning is cheap.
///
/// ```
/// use permrank::{Classes, Rank, Symmetries};
///
/// // Lamps on a board of 4 by 4, as the bits of a mask.
/// let board = Symmetries::grid(4, 4)?;
/// let patterns = Classes::new(u16::ranker(), board.len(), |&lamps, s| board.mask(s, lamps))?;
/// assert_eq!((board.len(), patterns.count()), (8, 8548));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Needs the feature `std`.
#[derive(Clone)]
pub struct Symmetries {
    len: usize,
    cells: usize,
    /// Where each cell goes, a symmetry after another.
    images: Arc<[u32]>,
    /// The same in bytes, with `NO_CELL` past the last, for a small board under a small group.
    bytes: Arc<[[u8; 256]]>,
    masks: Arc<Masks>,
}

/// Made at the first use, in the narrowest type that holds the cells.
#[derive(Default)]
struct Masks {
    narrow: OnceLock<MaskImages<u32, 4>>,
    middle: OnceLock<MaskImages<u64, 8>>,
    wide: OnceLock<MaskImages<u128, 16>>,
}

/// For each symmetry and each chunk of a mask, the image of each value of that chunk. One list is in use.
struct MaskImages<W, const BYTES: usize> {
    bytes: Vec<[[W; 256]; BYTES]>,
    nibbles: Vec<[[[W; 16]; 2]; BYTES]>,
}

impl Symmetries {
    /// The rotations and reflections of a board whose cells are numbered row by row: 8 for a square, and
    /// 4 for an oblong. A single row or column has 2, and a single cell 1.
    ///
    /// ```
    /// let board = permrank::Symmetries::grid(2, 3)?;
    /// assert_eq!(board.arrange(1, &['a', 'b', 'c', 'd', 'e', 'f']), ['c', 'b', 'a', 'f', 'e', 'd']);
    /// assert_eq!(board.cell(2, 0u8), 3);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// Symmetry 1 swaps left and right, 2 swaps top and bottom, and 3 does both. Symmetries 4 to 7 do what 0 to 3
    /// do, and then swap rows with columns.
    ///
    /// # Errors
    /// If there are more than 10,000,000 cells, or their images do not fit in memory.
    #[inline]
    pub fn grid(rows: usize, columns: usize) -> Result<Self, Error> {
        let cells = rows.saturating_mul(columns);
        check_size("the number of cells", cells)?;

        let image = |symmetry: usize, cell: usize| {
            let row = cell / columns;
            let column = cell % columns;
            let row = if symmetry & 2 == 0 { row } else { rows - 1 - row };
            let column = if symmetry & 1 == 0 { column } else { columns - 1 - column };
            (if symmetry < 4 { row * columns + column } else { column * columns + row }) as u32
        };

        let mut all: Vec<Vec<u32>> = Vec::new();
        for symmetry in 0..if rows == columns { 8 } else { 4 } {
            require_room::<u32>(cells)?;
            let images: Vec<u32> = (0..cells).map(|cell| image(symmetry, cell)).collect();
            if !all.contains(&images) {
                all.push(images);
            }
        }
        Self::of(cells, &all)
    }

    /// All that can be made by doing these symmetries one after another. Each generator lists where each of the
    /// cells goes. The symmetries are numbered in the order in which a breadth-first search finds them.
    ///
    /// ```
    /// let (turn, mirror) = ([1, 2, 3, 4, 0], [4, 3, 2, 1, 0]);
    /// let ring = permrank::Symmetries::generated_by(5, &[turn, mirror])?;
    /// assert_eq!((ring.len(), ring.mask(1, 0b10011u8)), (10, 0b00111));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a generator is not a permutation of the cells, or the group has over 65,536 symmetries or does not fit in memory.
    #[inline]
    pub fn generated_by(cells: usize, generators: &[impl AsRef<[usize]>]) -> Result<Self, Error> {
        let generators: Vec<&[usize]> = generators.iter().map(AsRef::as_ref).collect();
        check_size("the number of cells", cells)?;
        require_room::<[usize; 3]>(cells)?;
        for (index, generator) in generators.iter().enumerate() {
            check_length(cells, generator.len())
                .and_then(|()| check_distinct(generator, cells))
                .map_err(|error| error.with_origin(Origin::Generator(index)))?;
        }

        // See `SAMPLED_CELLS`.
        let is_moved = |&cell: &usize| generators.iter().any(|generator| generator[cell] != cell);
        let moved: Vec<usize> = (0..cells).filter(is_moved).collect();
        if moved.len() > SAMPLED_CELLS {
            let sample = (0..SAMPLED_CELLS).map(|index| moved[drawn(index, &moved.len())] as u32);
            let fewest = generated(sample.collect(), &generators)?.len();
            require_room::<[u32; 3]>(fewest.saturating_mul(cells))?;
        }

        Self::of(cells, &generated((0..cells as u32).collect(), &generators)?)
    }

    #[inline]
    fn of(cells: usize, all: &[impl AsRef<[u32]>]) -> Result<Self, Error> {
        // An iterator of a known length fills the shared slice without a copy.
        require_room::<u32>(all.len() * cells)?;
        let mut each_image = all.iter().flat_map(AsRef::as_ref);
        let images =
            (0..all.len() * cells).map(|_| each_image.next().copied().unwrap_or(0)).collect();

        let in_bytes = |images: &[u32]| {
            core::array::from_fn(|cell| images.get(cell).map_or(NO_CELL, |&image| image as u8))
        };
        let is_small = cells <= NO_CELL.into() && all.len() <= MOST_IN_BYTES;
        let bytes =
            all.iter().filter(|_| is_small).map(|images| in_bytes(images.as_ref())).collect();
        Ok(Self { len: all.len(), cells, images, bytes, masks: Arc::default() })
    }

    /// The number of symmetries, which is at least 1.
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "a group is never empty")]
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    #[track_caller]
    fn images_under(&self, symmetry: usize) -> &[u32] {
        if symmetry >= self.len {
            fail(Cause::NoSuch { what: "symmetry", index: symmetry, len: self.len });
        }
        &self.images[symmetry * self.cells..][..self.cells]
    }

    /// Where a symmetry takes a cell.
    ///
    /// # Panics
    /// If there is no such symmetry or cell, or `T` cannot hold every cell.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn cell<T: Item>(&self, symmetry: usize, cell: T) -> T {
        // Kept this short, so that a closure that maps an array of cells still inlines.
        match self.bytes.get(symmetry).and_then(|images| images.get(cell.index())) {
            Some(&image) if image != NO_CELL => T::from_index(image.into()),
            _ => self.cell_slowly(symmetry, cell),
        }
    }

    #[cold]
    #[inline(never)]
    #[track_caller]
    fn cell_slowly<T: Item>(&self, symmetry: usize, cell: T) -> T {
        match self.images_under(symmetry).get(cell.index()) {
            None => fail(Cause::CellOutOfRange { cell: cell.number(), cells: self.cells }),
            Some(&image) if self.cells - 1 <= T::LARGEST => T::from_index(image as usize),
            Some(_) => fail(Cause::ItemTooNarrow { largest: self.cells - 1, item_type: T::NAME }),
        }
    }

    /// The image of a set of cells, in which cell i is bit i. It takes a table load for each byte.
    ///
    /// # Panics
    /// If there is no such symmetry, a bit is not a cell, or `W` has fewer bits than there are cells. So it serves up
    /// to 128 cells.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn mask<W: RankInt + Copy>(&self, symmetry: usize, mask: W) -> W {
        let bits = 8 * size_of::<W>();
        let Masks { narrow, middle, wide } = &*self.masks;
        let word = mask.to_word();
        let cells = self.cells;
        if cells > bits || mask.bit_len() > cells as u64 {
            self.refuse_mask(word, bits);
        }

        W::from_word(if bits <= 32 || cells <= 32 {
            self.moved(narrow, symmetry, word)
        } else if bits <= 64 || cells <= 64 {
            self.moved(middle, symmetry, word)
        } else {
            self.moved(wide, symmetry, word)
        })
    }

    #[cold]
    #[inline(never)]
    #[track_caller]
    fn refuse_mask(&self, mask: u128, bits: usize) -> ! {
        match self.cells {
            n if n > bits => fail(Cause::MaskTooNarrow { n, bits: bits as u32 }),
            n => fail(Cause::BitOutOfRange { bit: mask.ilog2(), n }),
        }
    }

    #[inline(always)]
    #[track_caller]
    fn moved<W: RankInt + Copy, const BYTES: usize>(
        &self,
        chunks: &OnceLock<MaskImages<W, BYTES>>,
        symmetry: usize,
        mask: u128,
    ) -> u128 {
        match chunks.get().and_then(|chunks| chunks.bytes.get(symmetry)) {
            Some(tables) => {
                let bytes = tables.iter().zip(mask.to_le_bytes());
                bytes.fold(0, |image, (table, byte)| image | table[usize::from(byte)].to_word())
            }
            None => self.moved_slowly(chunks, symmetry, mask),
        }
    }

    #[inline(never)]
    #[track_caller]
    fn moved_slowly<W: RankInt + Copy, const BYTES: usize>(
        &self,
        chunks: &OnceLock<MaskImages<W, BYTES>>,
        symmetry: usize,
        mask: u128,
    ) -> u128 {
        let images = self.images_under(symmetry);
        let Some(tables) = chunks.get_or_init(|| self.chunks()).nibbles.get(symmetry) else {
            return (0..self.cells)
                .fold(0, |image, cell| image | (mask >> cell & 1) << images[cell]);
        };
        tables.iter().zip(mask.to_le_bytes()).fold(0, |image, ([low, high], byte)| {
            image | low[usize::from(byte & 15)].to_word() | high[usize::from(byte >> 4)].to_word()
        })
    }

    fn chunks<W: RankInt + Copy, const BYTES: usize>(&self) -> MaskImages<W, BYTES> {
        use core::array::from_fn;

        /// The images of each set of the cells from `first` on.
        fn table<W: RankInt + Copy, const LEN: usize>(images: &[u32], first: usize) -> [W; LEN] {
            let mut table = [W::from(0); LEN];
            for value in 1..LEN {
                let lowest = images.get(first + value.trailing_zeros() as usize);
                let others = table[value & (value - 1)].to_word();
                table[value] = W::from_word(others | lowest.map_or(0, |&cell| 1 << cell));
            }
            table
        }

        let mut chunks = MaskImages { bytes: Vec::new(), nibbles: Vec::new() };
        let all = (0..self.len).map(|symmetry| self.images_under(symmetry));
        let fits = |each: usize| {
            self.len <= MOST_TABLE_BYTES / each && has_room_for((self.len * each) as u128)
        };
        if fits(size_of::<[[W; 256]; BYTES]>()) {
            chunks.bytes.extend(all.map(|images| from_fn(|byte| table(images, 8 * byte))));
        } else if fits(size_of::<[[W; 32]; BYTES]>()) {
            let halves = |images, byte: usize| [0, 4].map(|half| table(images, 8 * byte + half));
            chunks.nibbles.extend(all.map(|images| from_fn(|byte| halves(images, byte))));
        }
        chunks
    }

    /// An array or a `Vec` with an item for each cell, after each item has gone to its cell's image.
    ///
    /// # Panics
    /// If there is no such symmetry, or not exactly one item for each cell.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn arrange<T: Clone, A: Clone + AsRef<[T]> + AsMut<[T]>>(
        &self,
        symmetry: usize,
        items: &A,
    ) -> A {
        or_fail(check_length(self.cells, items.as_ref().len()));
        let mut arranged = items.clone();
        for (item, &image) in items.as_ref().iter().zip(self.images_under(symmetry)) {
            arranged.as_mut()[image as usize].clone_from(item);
        }
        arranged
    }
}

/// Where the group takes these cells, for each distinct outcome, in the order of a breadth-first search.
#[inline]
fn generated(start: Vec<u32>, generators: &[&[usize]]) -> Result<Vec<Arc<[u32]>>, Error> {
    let mut all: Vec<Arc<[u32]>> = vec![start.into()];
    let mut known = HashSet::from([all[0].clone()]);
    let mut done = 0;
    let mut allowance = Allowance::default();

    while let Some(cells) = all.get(done).cloned() {
        for generator in generators {
            let no_room = Cause::OutOfMemory { entries: (all.len() * cells.len()).to_number() };
            allowance.take(size_of_val(&*cells)).ok_or(no_room)?;
            let next: Arc<[u32]> =
                cells.iter().map(|&cell| generator[cell as usize] as u32).collect();
            if known.insert(next.clone()) {
                all.push(next);
            }
            if all.len() > MAX_SYMMETRIES {
                return Err(Cause::GroupTooLarge { limit: MAX_SYMMETRIES }.into());
            }
        }
        done += 1;
    }
    Ok(all)
}

impl fmt::Debug for Symmetries {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Symmetries")
            .field("len", &self.len)
            .field("cells", &self.cells)
            .finish_non_exhaustive()
    }
}

fn require_room<T>(entries: usize) -> Result<(), Error> {
    let fits = has_room_for(entries as u128 * size_of::<T>() as u128);
    if fits { Ok(()) } else { Err(Cause::OutOfMemory { entries: (entries as u128).into() }.into()) }
}
