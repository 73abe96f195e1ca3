//! What stepping does to an object.

/// How an object differs from the one before it, so that a cost can be updated in O(1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Change {
    /// The items at these two positions were swapped; the smaller position comes first.
    /// Given by `trotter_johnson`, `heap`, `wells` and the `lipski` orders.
    Swap(usize, usize),
    /// This many items at the end were reversed. Given by `zaks` and `tompkins`.
    Reverse(usize),
    /// This element joined or left the subset. Given by `gray` and `colex_gray`.
    Flip(usize),
    /// One element left the subset and another joined. Given by `revolving_door`.
    Exchange {
        /// The element that left.
        removed: usize,
        /// The element that joined.
        added: usize,
    },
    /// The order promises no small change: read the object.
    Other,
}

/// Toward higher ranks or lower ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Direction {
    Forward,
    Backward,
}
