//! The two faces of each edge of Rubik's cube.

/// UR, UF, UL, UB, DR, DF, DL, DB, and the slice between U and D: FR, FL, BL, BR.
pub const EDGES: [[usize; 2]; 12] = [
    [0, 1],
    [0, 2],
    [0, 4],
    [0, 5],
    [3, 1],
    [3, 2],
    [3, 4],
    [3, 5],
    [2, 1],
    [2, 4],
    [5, 4],
    [5, 1],
];
