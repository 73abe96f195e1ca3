//! A load from rows and columns that is tested only against those.

use alloc::sync::Arc;

/// Little-endian numbers of two bytes, a row after another. By default it has no rows.
#[derive(Clone, Default)]
pub struct Grid {
    rows: usize,
    columns: usize,
    bytes: Arc<[u8]>,
}

impl Grid {
    /// # Panics
    /// If the bytes are not those of so many numbers.
    #[inline]
    pub fn new(rows: usize, columns: usize, bytes: Arc<[u8]>) -> Self {
        let len = rows.checked_mul(columns).and_then(|numbers| numbers.checked_mul(2));
        assert!(len == Some(bytes.len()), "two bytes for each row and column");
        Self { rows, columns, bytes }
    }

    /// `None` outside the grid.
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> Option<u16> {
        if row >= self.rows || column >= self.columns {
            return None;
        }
        let numbers = self.bytes.as_chunks().0;
        // SAFETY: the row and the column are in range, and `new` has tested that there is a number for each.
        Some(u16::from_le_bytes(*unsafe { numbers.get_unchecked(row * self.columns + column) }))
    }
}
