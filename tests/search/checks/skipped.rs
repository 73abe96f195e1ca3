//! Types that keep data in a `#[rank(skip)]` field.

use crate::common::{assert_error, assert_panics, assert_refused};
use permrank::ErrorKind::SkippedField;
use permrank::*;
use std::marker::PhantomData;

/// The 8-puzzle, with the blank's cell beside the tiles.
#[derive(Rank, Clone)]
struct Board {
    #[rank(perm)]
    tiles: [u8; 9],
    #[rank(skip)]
    blank: usize,
}

fn slide(board: &mut Board, index: usize) -> bool {
    let next = board.blank.wrapping_add_signed([-3, 3, -1, 1][index]);
    let applies = next < 9 && (index < 2 || next / 3 == board.blank / 3);
    if applies {
        board.tiles.swap(board.blank, next);
        board.blank = next;
    }
    applies
}

#[test]
fn searches_move_tables_and_games_name_the_field() {
    let causes = ["field `Board.blank`", "#[rank(skip)]", "Rank the field", "unchecked()"];
    let start = [Board::unrank(0)];
    let search = Search::new(Board::ranker(), 4, slide);
    assert_error(search.counts(&start), SkippedField, &causes);
    assert_error(search.distances(&start), SkippedField, &causes);
    assert_error(search.shortest(&start[0], &start[0]), SkippedField, &causes);
    assert_error(
        Search::with_costs(Board::ranker(), 0, |_, _| None).counts(&start),
        SkippedField,
        &causes,
    );
    assert_error(MoveTable::new(Board::ranker(), 4, slide), SkippedField, &causes);

    let game = Game::new(Board::ranker(), |_, _| (), |_| None);
    assert_error(game.solve(), SkippedField, &causes);
    let folder = tempfile::tempdir().unwrap();
    assert_refused(game.solve_in(folder.path().join("game")), SkippedField, &[causes[0]]);
    assert_refused(
        search.distances_in(folder.path().join("search"), &start),
        SkippedField,
        &[causes[0]],
    );

    // Moves on ranks see no object, but a projection does.
    let on_ranks = Search::on_ranks(Board::ranker(), 0, |_, _| None);
    let table = on_ranks.distances(&start).unwrap();
    assert_error(on_ranks.least_distances(&start, bool::ranker(), |_| true), SkippedField, &causes);
    assert_panics(|| search.path(&table, &start[0]), &causes);
}

#[derive(Rank, Clone)]
struct Lamp {
    is_lit: bool,
    #[rank(skip)]
    _note: String,
}

fn lost_in<R: Ranker<Object: Clone> + Sync>(ranker: R) -> Option<&'static str> {
    MoveTable::new(ranker, 0, |_, _| true).err().map(|error| error.field().unwrap())
}

#[test]
fn the_field_is_found_at_any_depth() {
    #[derive(Rank, Clone)]
    enum Holder<T> {
        Empty,
        Full(bool, T),
    }
    #[derive(Rank, Clone)]
    struct Order(#[rank(perm)] [Lamp; 2]);
    #[derive(Rank, Clone)]
    struct Digits(#[rank(radix = 2)] [[Lamp; 2]; 2]);

    let lamp = Lamp::ranker();
    for field in [
        lost_in(lamp),
        lost_in(<(bool, Option<[Lamp; 2]>)>::ranker()),
        lost_in(<Result<bool, Holder<Lamp>>>::ranker()),
        lost_in(Order::ranker()),
        lost_in(Digits::ranker()),
        lost_in(&Filtered::new(lamp, |lamp| lamp.is_lit).unwrap()),
        lost_in(Classes::new(lamp, 1, |lamp, _| lamp.clone()).unwrap()),
        lost_in(Product::new((bool::ranker(), Product::new(vec![lamp; 2]).unwrap())).unwrap()),
    ] {
        assert_eq!(field, Some("Lamp._note"));
    }
}

#[test]
fn a_field_without_data_and_a_skipped_variant_are_allowed() {
    #[derive(Rank, Clone)]
    struct Tagged<T>(bool, #[rank(skip)] T);
    #[derive(Rank, Clone)]
    enum Turn {
        Pass,
        #[rank(skip)]
        _Comment(String),
    }

    assert_eq!(lost_in(Tagged::<PhantomData<String>>::ranker()), None);
    assert_eq!(lost_in(Tagged::<u8>::ranker()), Some("Tagged.1"));
    assert_eq!(lost_in(Turn::ranker()), None);
}

#[test]
fn unchecked_allows_the_field() {
    let search =
        Search::new(Lamp::ranker(), 1, |lamp, _| !std::mem::replace(&mut lamp.is_lit, true));
    assert_eq!(search.unchecked().counts(&[Lamp::unrank(0)]).unwrap(), [1, 1]);

    let game = Game::new(Lamp::ranker(), |_, _| (), |_| None).unchecked();
    assert_eq!(game.solve().unwrap().counts(), [(Verdict::Loss(0), 2)]);
}
