//! What the whole checks cost, on one thread. Bold figures say how many times as long as the first column a job takes.

use super::morris::rules::{self, Stones};
use super::puzzles::{Cell, Coins, Hanoi, Lrx, Puzzle};
use super::race;
use crate::harness::{figure, table};
use permrank::{Classes, Distances, Game, Rank, Ranker, Search, Verdict};

/// Gives a row of a label and these seconds.
fn cells(label: &str, seconds: &[f64]) -> Vec<String> {
    let against_first =
        |time: &f64| format!("{} (**{}×**)", figure(*time), figure(time / seconds[0]));
    let first = [label.to_owned(), figure(seconds[0])];
    first.into_iter().chain(seconds[1..].iter().map(against_first)).collect()
}

/// Gives what every way of searching must agree on: the distances of some states from all over.
fn some_distances<P: Puzzle>(table: &Distances<impl Ranker<Object = P>>) -> Vec<Option<u32>> {
    (0..P::COUNT).step_by(10_007).map(|rank| table.get(&P::unrank(rank))).collect()
}

fn searches<P: Puzzle>() -> Vec<String> {
    let starts = [P::unrank(0)];
    let classes = Classes::new(P::ranker(), P::SYMMETRIES, P::image).unwrap();
    let on_classes = || Search::new(&classes, P::MOVES, P::make);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table");
    P::search().distances_in(&path, &starts).unwrap();

    let seconds = race(&[
        (1, &|| some_distances(&P::search().distances(&starts).unwrap())),
        (1, &|| some_distances(&on_classes().distances(&starts).unwrap())),
        (1, &|| some_distances(&on_classes().unchecked().distances(&starts).unwrap())),
        (1, &|| some_distances(&P::search().distances_in(&path, &starts).unwrap())),
        (1, &|| some_distances(&P::search().unchecked().distances_in(&path, &starts).unwrap())),
    ]);
    cells(&format!("{}, {} symmetries", P::NAME, P::SYMMETRIES), &seconds)
}

fn morris(label: &str, index: impl Ranker<Object = Stones> + Sync) -> Vec<String> {
    let game = || {
        let known = |stones: &Stones| stones.can_close_a_mill().then_some(Verdict::Win(1));
        Game::new(index.clone(), |it, next| rules::moves(it, |it| next.push(it)), known)
            .with_unmoves(|it, earlier| rules::unmoves(it, |it| earlier.push(it)))
    };
    let seconds = race(&[
        (1, &|| game().unchecked().solve().unwrap().counts().to_vec()),
        (1, &|| game().solve().unwrap().counts().to_vec()),
    ]);
    cells(label, &seconds)
}

pub fn of_searches() -> String {
    let header = [
        "seconds",
        "plain search",
        "on classes",
        "the same, unchecked",
        "reopening",
        "the same, unchecked",
    ];
    table(
        &header,
        [searches::<Cell>(), searches::<Hanoi>(), searches::<Lrx>(), searches::<Coins>()],
    )
}

pub fn of_games() -> String {
    let board = rules::symmetries();
    let classes = Classes::new(Stones::ranker(), 16, |stones, s| stones.image(&board, s)).unwrap();
    let rows = [
        morris("morris with three stones each", Stones::ranker()),
        morris("the same, 16 symmetries", &classes),
    ];
    table(&["seconds", "unchecked", "proved"], rows)
}

pub fn section() -> String {
    of_searches() + "\n" + &of_games()
}
