//! Endings by `Game`.

use super::chess::{Chess, Man, Position};
use super::rules::{EndingRules, classes};
use super::{Histogram, KBNK, KNNNK, KQKR, Smaller, by_hand};
use crate::jobs::{Row, on_threads, rows};
use permrank::{Classes, Game, Rank, Rules, TypeRanker, Verdict, Verdicts};
use std::ops::ControlFlow;
use std::time::Instant;

/// The smaller tables are made in the same way.
fn solved<const ON_RULES: bool, const N: usize>(
    men: [Man; N],
    is_checked: bool,
    after_capture: impl Fn(&Position<N>) -> Verdict + Send + Sync,
) -> Verdicts<Classes<TypeRanker<Position<N>>>> {
    let index = classes(Position::ranker()).unwrap();
    let rules = EndingRules { chess: Chess::new(men), after_capture };
    let solve =
        |game: Game<'_, _>| if is_checked { game } else { game.unchecked() }.solve().unwrap();
    if ON_RULES {
        return solve(Game::on_rules(index, rules));
    }

    let moves = |position: &Position<N>, next: &mut Vec<Position<N>>| {
        _ = rules.moves(position, |after| {
            next.push(after);
            ControlFlow::Continue(())
        });
    };

    let game = Game::new(index, moves, |position| rules.known(position));
    solve(game.with_unmoves(|position, earlier| rules.unmoves(position, |it| earlier.push(it))))
}

fn ending<const ON_RULES: bool, const N: usize, const M: usize>(
    men: [Man; N],
    is_checked: bool,
) -> Histogram
where
    [Man; N]: Smaller<N, M>,
{
    let solve_smaller = |men| solved::<ON_RULES, M>(men, is_checked, |_| Verdict::Draw);
    let smaller: Vec<_> = men.endings().into_iter().map(solve_smaller).collect();
    let verdicts = solved::<ON_RULES, N>(men, is_checked, |position| {
        let (ending, left) = men.after_capture(position);
        smaller.get(ending).map_or(Verdict::Draw, |table| table.get(&left))
    });
    verdicts.counts().iter().filter(|it| it.0 != Verdict::Draw).map(|it| it.1).collect()
}

pub fn four_men() -> Vec<Row> {
    let race = |(name, men): (&str, [Man; 4])| {
        rows(
            &[("by marks", &|| by_hand::ending::<true, 4, 3>(men))],
            &[
                (&format!("{name}, `Game::on_rules`, unchecked"), &|| {
                    ending::<true, 4, 3>(men, false)
                }),
                (&format!("{name}, `Game::on_rules`, proved"), &|| ending::<true, 4, 3>(men, true)),
                (&format!("{name}, `Game::new`, unchecked"), &|| ending::<false, 4, 3>(men, false)),
            ],
        )
    };

    [("KBNvK", KBNK), ("KQvKR", KQKR)].into_iter().flat_map(race).collect()
}

/// Each program takes about a minute, and runs once.
pub fn five_men() -> Vec<Row> {
    let timed = |threads: usize, program: fn([Man; 5]) -> Histogram| {
        let start = Instant::now();
        let histogram = on_threads(threads, || program(KNNNK));
        (start.elapsed().as_secs_f64(), histogram)
    };

    let (theirs, expected) = timed(1, by_hand::ending::<true, 5, 4>);
    let [one_thread, two_threads] = [1, 2].map(|threads| {
        let (seconds, histogram) = timed(threads, |men| ending::<true, 5, 4>(men, false));
        assert!(histogram == expected, "the programs disagree");
        seconds
    });
    let job = "KNNNvK, `Game::on_rules`, unchecked".into();
    vec![Row { job, rival: "by marks", theirs, one_thread, two_threads: Some(two_threads) }]
}
