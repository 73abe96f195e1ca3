//! Games, against plain iteration and published results.

use crate::common::{assert_error, published};
use crate::graphs::{Numbers, numbers};
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::Verdict::{Draw, Loss, Win};
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::ops::ControlFlow;

/// Positions from `moves.len()` on lie outside the index.
#[derive(Clone)]
struct Rules {
    moves: Vec<Vec<usize>>,
    unmoves: Vec<Vec<usize>>,
    known: Vec<Option<Verdict>>,
}

impl Rules {
    fn new(moves: Vec<Vec<usize>>, known: Vec<Option<Verdict>>) -> Self {
        let mut unmoves = vec![vec![usize::MAX]; known.len()];
        moves
            .iter()
            .enumerate()
            .for_each(|(from, next)| next.iter().for_each(|&to| unmoves[to].push(from)));
        Self { moves, unmoves, known }
    }

    fn random(rng: &mut StdRng, len: usize, most_plies: u32) -> Self {
        let all = len + len / 8 + 1;
        let mut known = |position: usize| {
            let plies = rng.random_range(0..=most_plies);
            let verdict = [Win(plies), Win(plies), Loss(plies), Draw][rng.random_range(0..4)];
            (position >= len || rng.random_bool(0.03)).then_some(verdict)
        };
        let known = (0..all).map(&mut known).collect();
        let mut next = |_| {
            (0..rng.random_range(0..9u32).div_ceil(3)).map(|_| rng.random_range(0..all)).collect()
        };
        Self::new((0..len).map(&mut next).collect(), known)
    }

    fn game(&self, has_unmoves: bool) -> Game<'_, Numbers> {
        let moves = |&position: &usize, next: &mut Vec<usize>| next.extend(&self.moves[position]);
        let game = Game::new(numbers(self.moves.len()), moves, |&position| self.known[position]);
        if has_unmoves {
            game.with_unmoves(|&it, earlier| earlier.extend(&self.unmoves[it]))
        } else {
            game
        }
    }

    /// What the best move makes of a position, given these verdicts.
    fn by_moves(&self, position: usize, verdicts: &[Verdict]) -> Verdict {
        let replies = || self.moves[position].iter().map(|&next| verdicts[next]);
        let quickest = replies()
            .filter_map(|it| if let Loss(plies) = it { Some(plies + 1) } else { None })
            .min();
        let wins: Option<Vec<u32>> =
            replies().map(|it| if let Win(plies) = it { Some(plies + 1) } else { None }).collect();
        quickest
            .map(Win)
            .or(wins.map(|wins| Loss(wins.into_iter().max().unwrap_or(0))))
            .unwrap_or(Draw)
    }

    /// Starts from draws, and asks every position again until nothing changes.
    fn iterated(&self) -> Vec<Verdict> {
        let mut verdicts: Vec<Verdict> = self.known.iter().map(|it| it.unwrap_or(Draw)).collect();
        loop {
            let next = |position: usize| {
                self.known[position].unwrap_or_else(|| self.by_moves(position, &verdicts))
            };
            let next: Vec<Verdict> = (0..verdicts.len()).map(next).collect();
            if next == std::mem::replace(&mut verdicts, next.clone()) {
                return next;
            }
        }
    }

    fn check(&self, has_unmoves: bool) {
        let (expected, game) = (self.iterated(), self.game(has_unmoves));
        let verdicts = game.solve().unwrap();
        assert!(verdicts.iter().all(|(position, verdict)| verdict == expected[position]));
        assert_eq!(verdicts.counts().iter().map(|it| it.1).sum::<u64>(), self.moves.len() as u64);
        for position in (0..self.moves.len()).step_by(7).filter(|&it| self.known[it].is_none()) {
            let by_reply = match game.best_move(&verdicts, &position).map(|next| expected[next]) {
                None => Loss(0),
                Some(Loss(plies)) => Win(plies + 1),
                Some(Win(plies)) => Loss(plies + 1),
                Some(Draw) => Draw,
            };
            assert_eq!(by_reply, expected[position]);
        }
    }
}

#[test]
fn small_random_games() {
    let rng = &mut StdRng::seed_from_u64(1);
    for round in 0..100 {
        let len = if round < 30 { round } else { rng.random_range(1..300) };
        let rules = Rules::random(rng, len, [0, 5, 126, 40_000, u32::MAX - 999][round % 5]);
        rules.check(false);
        rules.check(true);
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn threads_on_a_large_random_game() {
    let rules = Rules::random(&mut StdRng::seed_from_u64(2), 140_000, 2);
    on_threads(3, || rules.check(true));
    assert!(
        on_threads(3, || rules.game(false).solve()).unwrap()
            == on_threads(1, || rules.game(true).solve()).unwrap()
    );
}

fn chain(len: usize, end: Verdict) -> Rules {
    Rules::new(
        (1..=len).map(|next| vec![next]).collect(),
        [vec![None; len], vec![Some(end)]].concat(),
    )
}

#[test]
fn a_byte_holds_126_plies_and_u32_the_rest() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (plies, bits) in [(126, 8), (127, 16), (32_766, 16), (32_767, 32), (u32::MAX, 64)] {
        let verdicts = chain(3, Loss(plies - 3)).game(true).solve().unwrap();
        verdicts.save(&file).unwrap();
        assert!(
            verdicts.get(&0) == Win(plies)
                && Verdicts::load(numbers(3), &file).unwrap() == verdicts
        );
        assert!(
            String::from_utf8_lossy(&std::fs::read(&file).unwrap())
                .contains(&format!("in {bits} bits"))
        );
    }
    assert_error(
        chain(3, Loss(u32::MAX - 2)).game(true).solve(),
        SizeLimit,
        &["plies is 4294967296"],
    );
    // A ply costs only its own positions.
    assert_eq!(chain(20_000, Loss(0)).game(true).solve().unwrap().get(&0), Loss(20_000));
}

#[test]
fn verdicts_of_format_2_keep_opening() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/table/format2/verdicts.safetensors");
    let (loaded, bytes) = (Verdicts::load(numbers(4), path).unwrap(), std::fs::read(path).unwrap());
    assert!(loaded.iter().map(|it| it.1).eq([Loss(2), Win(1), Loss(0), Draw]));
    assert_eq!(loaded.counts(), [(Draw, 1), (Loss(0), 1), (Win(1), 1), (Loss(2), 1)]);
    let view = VerdictsView::new(numbers(4), &bytes).unwrap();
    assert!(view.iter().eq(loaded.iter()) && view.counts() == loaded.counts());
    assert_eq!(Distances::load(numbers(4), path).unwrap_err().kind(), ForeignFile);

    let file = tempfile::NamedTempFile::new().unwrap();
    let rules = Rules::new(vec![vec![1], vec![2], vec![], vec![3]], vec![None; 4]);
    rules.game(true).solve().unwrap().save(&file).unwrap();
    assert_eq!(std::fs::read(&file).unwrap(), bytes);
}

#[test]
fn faults_name_their_positions() {
    let mut rules = chain(50, Draw);
    rules.unmoves[20].push(30);
    assert_error(rules.game(true).solve(), Inconsistent, &["undoes no move", "rank 20", "rank 30"]);
    rules.unmoves[20].clear();
    assert_error(rules.game(true).solve(), Inconsistent, &["is missing", "rank 19", "rank 20"]);
    rules.known[50] = None;
    assert_error(rules.game(false).solve(), InvalidMove, &["position of rank 49", "nor known"]);

    let huge = Game::new(Perm::<18>::new(), |_, _| unreachable!(), |_| unreachable!());
    assert_error(huge.solve(), SizeLimit, &["6402373705728000", "10 bits"]);

    let lopsided =
        Classes::new(numbers(50), 2, |&position, s| if s == 0 { position } else { 49 - position });
    let game = Game::new(
        lopsided.unwrap(),
        |&position, next| next.extend(position.checked_sub(1)),
        |_| None,
    );
    assert_error(game.solve(), InvalidSymmetry, &["symmetry 1"]);
}

#[test]
fn a_missing_unmove_is_found_in_a_few_passes() {
    const LEN: usize = 30_000;
    let listed = std::sync::atomic::AtomicUsize::new(0);
    let game = Game::new(numbers(LEN), |&it, next| next.extend((it > 0).then_some(0)), |_| None);
    let game = game.with_unmoves(|&position, earlier| {
        earlier.extend((1..LEN - 1).take_while(|_| position == 0));
        listed.fetch_add(earlier.len(), std::sync::atomic::Ordering::Relaxed);
    });
    assert_error(game.solve(), Inconsistent, &["is missing", "rank 29999 to that of rank 0"]);
    drop(game);
    assert!(listed.into_inner() < 4 * LEN);
}

#[test]
fn progress_is_reported_and_can_stop_the_solver() {
    let (rules, mut reports) = (chain(50, Loss(0)), Vec::new());
    let stop = |progress: Progress| {
        reports.push(progress);
        if progress.distance == 9 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert_error(rules.game(true).on_progress(stop).solve(), Stopped, &["9"]);
    assert!(reports.is_sorted_by_key(|report| (report.distance, report.fraction, report.reached)));
    let last = reports.iter().rfind(|report| report.distance == 8).unwrap();
    assert_eq!((last.fraction, last.reached, last.states), (1.0, 8, 50));
}

fn assert_listed(game: &str, figures: &[u64]) {
    for rows in published("games.tsv").iter() {
        let result = &rows.iter().find(|row| row[0].starts_with(game)).unwrap()[1];
        assert!(figures.iter().all(|figure| result.contains(&format!("{figure} "))), "{result}");
    }
}

#[test]
fn tic_tac_toe_is_a_draw() {
    #[derive(Rank, Clone, Copy)]
    struct Board {
        #[rank(subset, n = 9)]
        mover: u16,
        #[rank(subset, n = 9)]
        other: u16,
    }
    const LINES: [u16; 8] = [0o7, 0o70, 0o700, 0o111, 0o222, 0o444, 0o421, 0o124];
    let has_line = |stones: u16| LINES.iter().any(|line| stones & line == *line);
    let can_arise = |&Board { mover, other }: &Board| {
        mover & other == 0
            && other.count_ones().wrapping_sub(mover.count_ones()) < 2
            && !has_line(mover)
    };
    let grid = Symmetries::grid(3, 3).unwrap();
    let image = |board: &Board, s| Board {
        mover: grid.mask(s, board.mover),
        other: grid.mask(s, board.other),
    };
    let index = Classes::new(Filtered::new(Board::ranker(), can_arise).unwrap(), 8, image).unwrap();
    let moves = |&Board { mover, other }: &Board, next: &mut Vec<Board>| {
        let free = (0..9).map(|cell| 1 << cell).filter(|cell| (mover | other) & cell == 0);
        next.extend(free.map(|cell| Board { mover: other, other: mover | cell }));
    };
    let known = |&Board { mover, other }: &Board| {
        if has_line(other) { Some(Loss(0)) } else { (mover | other == 0o777).then_some(Draw) }
    };
    let verdicts = Game::new(&index, moves, known).solve().unwrap();
    assert_eq!((index.count(), verdicts.get(&Board { mover: 0, other: 0 })), (765, Draw));
    assert_listed("tic-tac-toe", &[index.count()]);
}

/// Ralph Gasser's databases.
#[test]
#[ignore = "slow unless optimised"]
fn morris_with_three_flying_stones_each() {
    use crate::morris::{Stones, moves, symmetries, unmoves};
    let board = symmetries();
    let index = Classes::new(Stones::ranker(), 16, |stones, s| stones.image(&board, s)).unwrap();
    let known = |stones: &Stones| stones.can_close_a_mill().then_some(Win(1));
    let game = Game::new(&index, |it, next| moves(it, |it| next.push(it)), known);
    let verdicts =
        game.with_unmoves(|it, earlier| unmoves(it, |it| earlier.push(it))).solve().unwrap();
    assert_eq!((index.count(), verdicts.counts().last().unwrap().0), (169_626, Loss(26)));
    assert_listed("morris", &[169_626, 26]);
}
