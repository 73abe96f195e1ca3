//! Searches on driving tables, against the same moves as a closure with `reversible()`.

use super::rubik::TURNS;
use super::{Row, against_a_closure};
use permrank::{MoveTable, Perm, Product, Rank, Search};
use std::array::from_fn;

/// A bit for each edge that is flipped.
#[derive(Rank, Clone)]
struct Flips(#[rank(range = 0..128)] u8);

/// The cell of each of seven edges of Rubik's cube, as in Korf's database.
#[derive(Rank, Clone)]
struct Edges(#[rank(perm, n = 12)] [u8; 7], Flips);

/// Gives a closure that turns the cells of K edges, and returns the mask of the edges that it flips.
pub fn edge_turner<const K: usize>() -> impl Fn(&mut [u8; K], usize) -> u8 + Sync {
    let to = TURNS.each_ref().map(|turn| -> [u8; 12] {
        from_fn(|from| turn.edges.iter().position(|&edge| usize::from(edge) == from).unwrap() as u8)
    });
    let flips: [[u8; 12]; 18] =
        from_fn(|turn| to[turn].map(|cell| TURNS[turn].flips[usize::from(cell)]));
    move |cells, turn| {
        let mask = cells.iter().fold(0, |mask, &cell| 2 * mask + flips[turn][usize::from(cell)]);
        *cells = cells.map(|cell| to[turn][usize::from(cell)]);
        mask
    }
}

pub fn edges() -> Vec<Row> {
    let turn_cells = edge_turner::<7>();
    let counts =
        |search: Search<'_, _>| search.distances(&[Edges::unrank(0)]).unwrap().counts().to_vec();

    let closure = || {
        let search = Search::new(Edges::ranker(), 18, |Edges(cells, Flips(flips)), turn| {
            *flips ^= turn_cells(cells, turn);
            true
        });
        counts(search.reversible())
    };
    let driving = || {
        let cells = MoveTable::driving(Perm::<12, 7>::new(), 18, |cells, turn| {
            Some(turn_cells(cells, turn).into())
        });
        let flips =
            MoveTable::on_ranks(Flips::ranker(), 128, |flips, mask| Some(flips ^ mask as u64));
        counts(Search::on_tables(Edges::ranker(), &[&cells.unwrap(), &flips.unwrap()]).unwrap())
    };
    vec![against_a_closure("seven edges of the cube", &closure, &driving)]
}

/// The reachable half of the sliding puzzle that is 3 wide and 4 high. The tiles stand in reading order.
#[derive(Rank, Clone)]
struct Board {
    #[rank(range = 0..12)]
    blank: u8,
    #[rank(perm, parity = even)]
    tiles: [u8; 11],
}

fn slide_on_board(Board { blank, tiles }: &mut Board, direction: usize) -> bool {
    let cell = usize::from(*blank);
    match direction {
        0 if cell >= 3 => tiles[cell - 3..cell].rotate_left(1),
        1 if cell < 9 => tiles[cell..cell + 3].rotate_right(1),
        2 if cell % 3 > 0 => {}
        3 if cell % 3 < 2 => {}
        _ => return false,
    }
    *blank = blank.wrapping_add_signed([-3, 3, -1, 1][direction]);
    true
}

/// Moves the blank, whose cell stands first, among some of the tiles of a board with `CELLS` cells. The other tiles have the
/// cells that are left, and it gives the move of their order.
fn slide_among_cells<const WIDTH: u8, const CELLS: u8>(
    cells: &mut [u8],
    direction: usize,
) -> Option<usize> {
    let blank = cells[0];
    let next =
        blank.wrapping_add_signed([-WIDTH.cast_signed(), WIDTH.cast_signed(), -1, 1][direction]);
    if next >= CELLS || direction >= 2 && next / WIDTH != blank / WIDTH {
        return None;
    }
    if let Some(tile) = cells.iter().position(|&cell| cell == next) {
        cells.swap(0, tile);
        return Some(0);
    }

    let slot =
        |cells: &[u8], cell: u8| usize::from(cell) - cells.iter().filter(|&&it| it < cell).count();
    let from = slot(cells, next);
    cells[0] = next;
    Some((usize::from(CELLS) - cells.len()) * from + slot(cells, blank))
}

/// The ranker of a sliding puzzle: the cells of the blank and some tiles, and the slots of the other tiles.
pub type Boards<const CELLS: usize, const FIRST: usize, const SLOTS: usize, const LAST: usize> =
    Product<(Perm<CELLS, FIRST>, Perm<SLOTS, LAST>)>;

/// Gives the search and the start of the 3 × 4 puzzle. Half of its ranks cannot be reached.
pub fn three_by_four() -> (Search<'static, Boards<12, 6, 6, 6>>, ([u8; 6], [u8; 6])) {
    let cells = MoveTable::driving(Perm::<12, 6>::new(), 4, |cells, direction| {
        slide_among_cells::<3, 12>(cells, direction)
    });
    let orders = MoveTable::new(Perm::<6>::new(), 36, super::databases::reorder);
    let boards = Product::new((Perm::<12, 6>::new(), Perm::<6>::new())).unwrap();
    let start = boards.unrank(0);
    (Search::on_tables(boards, &[&cells.unwrap(), &orders.unwrap()]).unwrap(), start)
}

/// Gives those of the 2 × 7 puzzle. Its last two tiles have no slots of their own, since the parity says which is which.
pub fn two_by_seven() -> (Search<'static, Boards<14, 6, 8, 6>>, ([u8; 6], [u8; 6])) {
    let cells = MoveTable::driving(Perm::<14, 6>::new(), 4, |cells, direction| {
        slide_among_cells::<2, 14>(cells, direction)
    });
    let slots = MoveTable::new(Perm::<8, 6>::new(), 64, |slots, index| {
        let mut all = [0; 8];
        all[..6].copy_from_slice(slots);
        super::databases::reorder(&mut all, index);
        slots.copy_from_slice(&all[..6]);
        true
    });
    let boards = Product::new((Perm::<14, 6>::new(), Perm::<8, 6>::new())).unwrap();
    let start = boards.unrank(0);
    (Search::on_tables(boards, &[&cells.unwrap(), &slots.unwrap()]).unwrap(), start)
}

pub fn sliding() -> Vec<Row> {
    let closure = || {
        Search::new(Board::ranker(), 4, slide_on_board)
            .reversible()
            .counts(&[Board::unrank(0)])
            .unwrap()
    };
    let driving = || {
        let (search, start) = three_by_four();
        search.counts(&[start]).unwrap()
    };
    vec![against_a_closure("the counts of the 3 × 4 puzzle", &closure, &driving)]
}
