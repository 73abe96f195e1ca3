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

pub fn edges() -> Vec<Row> {
    let to = TURNS.each_ref().map(|turn| -> [u8; 12] {
        from_fn(|from| turn.edges.iter().position(|&edge| usize::from(edge) == from).unwrap() as u8)
    });
    let flips: [[u8; 12]; 18] =
        from_fn(|turn| to[turn].map(|cell| TURNS[turn].flips[usize::from(cell)]));
    let turn_cells = |cells: &mut [u8; 7], turn: usize| {
        let mask = cells.iter().fold(0, |mask, &cell| 2 * mask + flips[turn][usize::from(cell)]);
        *cells = cells.map(|cell| to[turn][usize::from(cell)]);
        mask
    };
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

/// Moves the blank, whose cell stands first, among five tiles. The other six have the cells that are left, and it gives the
/// move of their order.
fn slide_among_cells(cells: &mut [u8; 6], direction: usize) -> Option<usize> {
    let blank = cells[0];
    let next = blank.wrapping_add_signed([-3, 3, -1, 1][direction]);
    if next >= 12 || direction >= 2 && next / 3 != blank / 3 {
        return None;
    }
    if let Some(tile) = cells.iter().position(|&cell| cell == next) {
        cells.swap(0, tile);
        return Some(0);
    }

    let slot = |cells: &[u8; 6], cell: u8| {
        usize::from(cell) - cells.iter().filter(|&&it| it < cell).count()
    };
    let from = slot(cells, next);
    cells[0] = next;
    Some(6 * from + slot(cells, blank))
}

pub fn sliding() -> Vec<Row> {
    let closure = || {
        Search::new(Board::ranker(), 4, slide_on_board)
            .reversible()
            .counts(&[Board::unrank(0)])
            .unwrap()
    };
    let driving = || {
        let cells = MoveTable::driving(Perm::<12, 6>::new(), 4, slide_among_cells).unwrap();
        let orders = MoveTable::new(Perm::<6>::new(), 36, super::databases::reorder).unwrap();
        let boards = Product::new((Perm::<12, 6>::new(), Perm::<6>::new())).unwrap();
        Search::on_tables(&boards, &[&cells, &orders]).unwrap().counts(&[boards.unrank(0)]).unwrap()
    };
    vec![against_a_closure("the counts of the 3 × 4 puzzle", &closure, &driving)]
}
