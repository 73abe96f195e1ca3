use permrank::Rank;

#[derive(Rank)]
struct Card(u8);

#[derive(Rank)]
struct Hand(#[rank(subset, n = 52)] [Card; 5]); //~

#[derive(Rank)]
struct Square(#[rank(range = 0..64)] u8);

#[derive(Rank)]
struct Seen {
    #[rank(range = 0..64)]
    king: u8,
    #[rank(subset, n = 64)]
    walls: u64,
    #[rank(range = 8..56, disjoint_from = king)] //~
    pawn: u8,
    #[rank(disjoint_from = king)] //~
    taken: Option<Square>,
    #[rank(range = 0..64, disjoint_from = walls)] //~
    rook: u8,
    #[rank(range = 0..64, disjoint_from = [king, rook])] //~
    knight: u8,
    #[rank(range = 0..200, disjoint_from = king)] //~
    far: u8,
    #[rank(perm, n = 9, range = 1..=9)] //~
    both: [u8; 9],
    #[rank(subset, k = 2, range = 4..12)] //~
    bits: u8,
}

#[derive(Rank)]
struct Kings(Square, #[rank(disjoint_from = 0)] Square);

#[derive(Rank)]
struct Whole(Kings, #[rank(disjoint_from = 0)] Square); //~

#[derive(Rank)]
struct Unbounded(Square, #[rank(disjoint_from = 0)] u8); //~

#[derive(Rank)]
struct OtherBoard(bool, #[rank(disjoint_from = 0)] Square); //~

fn main() {}

#[derive(Rank)]
struct ThreeColours(
    #[rank(subset, n = 8)] u8,
    #[rank(subset, n = 8, disjoint_from = 0)] u8,
    #[rank(subset, n = 8, disjoint_from = 1)] u8, //~
);

#[derive(Rank)]
struct ColoursApart(
    #[rank(subset, n = 8)] u8,
    bool,
    #[rank(subset, n = 8, disjoint_from = 0)] u8, //~
);

#[derive(Rank)]
struct ColoursOnTwoBoards(
    #[rank(subset, n = 7)] u8,
    #[rank(subset, n = 8, disjoint_from = 0)] u8, //~
);

#[derive(Rank)]
struct GrayColours(
    #[rank(subset, n = 8, order = gray)] u8,
    #[rank(subset, n = 8, disjoint_from = 0)] u8, //~
);

#[derive(Rank)]
struct Draughts {
    #[rank(subset, k = 2, range = 0..28)]
    white: u32,
    #[rank(subset, k = 2, range = 4..32, disjoint_from = white)] //~
    black: u32,
    #[rank(range = 28..32, disjoint_from = white)] //~
    apart: u8,
    #[rank(subset, range = 4..8, disjoint_from = white)] //~
    any_size: u32,
    #[rank(subset, n = 32, k = 1..=2)]
    kings: u32,
    #[rank(subset, n = 32, k = 2, disjoint_from = kings)] //~
    men: u32,
}

const EDGE: u8 = 4;

#[derive(Rank)]
struct OverlapByConstants(
    #[rank(range = 0..28)] u8,
    #[rank(range = EDGE..32, disjoint_from = 0)] u8, //~
);

#[derive(Rank)]
struct ApartByConstants(
    #[rank(range = 0..EDGE)] u8,
    #[rank(range = EDGE..32, disjoint_from = 0)] u8, //~
);

#[derive(Rank)]
struct NestedByConstants(
    #[rank(range = 0..32)] u8,
    #[rank(range = EDGE..32, disjoint_from = 0)] u8, //~
);
