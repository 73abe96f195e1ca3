//! How a ranker says that its objects are all the lists of some distinct cells.

#[derive(Clone, Copy)]
pub struct CellList {
    /// Every cell is below this.
    pub cells: usize,
    /// The number of cells in an object.
    pub len: usize,
    pub kind: ListKind,
    /// Whether the objects are only the even permutations, or only the odd ones.
    pub has_one_parity: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListKind {
    /// The cells stand in any order, and the lists are ranked in lex order.
    Lex,
    /// The cells stand in any order, and the lists are ranked in another way.
    OtherOrder,
    /// The cells are ascending.
    Subset,
}
