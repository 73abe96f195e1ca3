//! What `disjoint_from` must know of an object at compile time.

/// A fixed number of pieces on distinct cells of `start..end`.
#[derive(Clone, Copy)]
pub struct Area {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) pieces: usize,
    /// Whether cells are the ranks of a type, and so mean nothing on a board of another size.
    pub(crate) is_labelled: bool,
}

impl Area {
    /// `None` unless a mask has room for the cells.
    #[inline]
    pub const fn new(start: usize, len: usize, pieces: usize, is_labelled: bool) -> Option<Self> {
        match start.checked_add(len) {
            Some(end @ ..=128) => Some(Self { start, end, pieces, is_labelled }),
            _ => None,
        }
    }

    #[inline]
    pub const fn pieces(area: Option<Self>) -> usize {
        if let Some(area) = area { area.pieces } else { 0 }
    }

    /// A field's area, with the pieces that it avoids.
    #[inline]
    pub const fn joined(own: Option<Self>, earlier: Option<Self>) -> Option<Self> {
        let Some(own) = own else { return None };
        Some(Self { pieces: own.pieces + Self::pieces(earlier), ..own })
    }

    /// The number of free cells must not depend on where the earlier pieces are. `on_overlap` is the message for cells
    /// that only overlap. The macro gives it, since the remedy is not in this crate.
    #[track_caller]
    #[inline]
    pub const fn check(board: Option<Self>, earlier: Option<Self>, on_overlap: &str) {
        let Some(board) = board else {
            panic!(
                "`disjoint_from` needs a field that holds distinct cells, from 0 to 127: bound an integer with `range`, or use a `Rank` type of up to 128 values"
            )
        };

        let Some(earlier) = earlier else {
            panic!(
                "`disjoint_from` must name a field that holds a fixed number of distinct cells, from 0 to 127, as a mask with a single `k` does; in a struct of several such, name the last, as in `kings.black`"
            )
        };

        if earlier.start < board.start || board.end < earlier.end {
            assert!(
                board.start < earlier.end && earlier.start < board.end,
                "the earlier field and this one have no cell in common, so they cannot collide: remove `disjoint_from`"
            );
            // A field whose number of pieces varies has none here, and cannot come first.
            assert!(
                earlier.start <= board.start && board.end <= earlier.end && board.pieces > 0,
                "{}",
                on_overlap
            );
            panic!(
                "the cells of the earlier field must lie within this one's: declare the field with the smaller range first"
            );
        }
        assert!(
            !earlier.is_labelled || earlier.end - earlier.start == board.end - board.start,
            "the earlier field's type numbers another board than this one's: give both one type, or make the earlier an integer with `range`"
        );
        assert!(
            board.pieces + earlier.pieces <= board.end - board.start,
            "this field needs more cells than are free"
        );
    }
}
