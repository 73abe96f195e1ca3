//! Games, against plain iteration and published results.

use crate::common::{assert_error, published};
use crate::graphs::{Numbers, numbers};
use crate::puzzles::on_threads;
use permrank::ErrorKind::*;
use permrank::Verdict::{Draw, Loss, Win};
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Positions from `moves.len()` on lie outside the index.
#[derive(Clone)]
struct Graph {
    moves: Vec<Vec<usize>>,
    unmoves: Vec<Vec<usize>>,
    /// By default the moves that leave the index, and the first move of every third position.
    exits: Vec<Vec<usize>>,
    known: Vec<Option<Verdict>>,
}

/// How a game is given its rules.
#[derive(Clone, Copy, Debug)]
enum Form {
    Moves,
    MovesAndUnmoves,
    Trait,
    TraitWithoutExits,
}

const FORMS: [Form; 4] = [Form::Moves, Form::MovesAndUnmoves, Form::Trait, Form::TraitWithoutExits];

impl Rules for &Graph {
    type Position = usize;

    fn moves(&self, &from: &usize, each: impl FnMut(usize) -> ControlFlow<()>) -> ControlFlow<()> {
        self.moves[from].iter().copied().try_for_each(each)
    }

    fn unmoves(&self, &to: &usize, each: impl FnMut(usize)) {
        self.unmoves[to].iter().copied().for_each(each);
    }

    fn known(&self, &position: &usize) -> Option<Verdict> {
        self.known[position]
    }

    fn exits(&self, &from: &usize, each: impl FnMut(usize)) {
        self.exits[from].iter().copied().for_each(each);
    }
}

/// It also goes on after a break, which must cost nothing but time.
struct WithoutExits<'g>(&'g Graph);

impl Rules for WithoutExits<'_> {
    type Position = usize;

    fn moves(
        &self,
        &from: &usize,
        mut each: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.0.moves[from].iter().for_each(|&next| _ = each(next));
        ControlFlow::Continue(())
    }

    fn unmoves(&self, to: &usize, each: impl FnMut(usize)) {
        Rules::unmoves(&self.0, to, each);
    }

    fn known(&self, position: &usize) -> Option<Verdict> {
        Rules::known(&self.0, position)
    }
}

impl Graph {
    fn new(moves: Vec<Vec<usize>>, known: Vec<Option<Verdict>>) -> Self {
        let mut unmoves = vec![vec![usize::MAX]; known.len()];
        moves
            .iter()
            .enumerate()
            .for_each(|(from, next)| next.iter().for_each(|&to| unmoves[to].push(from)));
        let exits_of = |(from, next): (usize, &Vec<usize>)| {
            let first = next.first().filter(|_| from % 3 == 0);
            first.into_iter().chain(next.iter().filter(|&&to| to >= moves.len())).copied().collect()
        };
        Self { exits: moves.iter().enumerate().map(exits_of).collect(), moves, unmoves, known }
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

    fn game(&self, form: Form) -> Game<'_, Numbers> {
        let index = numbers(self.moves.len());
        let moves = |&position: &usize, next: &mut Vec<usize>| next.extend(&self.moves[position]);
        match form {
            Form::Moves => Game::new(index, moves, |&position| self.known[position]),
            Form::MovesAndUnmoves => self
                .game(Form::Moves)
                .with_unmoves(|&it, earlier| earlier.extend(&self.unmoves[it])),
            Form::Trait => Game::on_rules(index, self),
            Form::TraitWithoutExits => Game::on_rules(index, WithoutExits(self)),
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

    fn check(&self, form: Form) {
        let expected = self.iterated();
        let game = self.game(form);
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
        let rules = Graph::random(rng, len, [0, 5, 126, 40_000, u32::MAX - 999][round % 5]);
        FORMS.into_iter().for_each(|form| rules.check(form));
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn threads_on_a_large_random_game() {
    let rules = Graph::random(&mut StdRng::seed_from_u64(2), 140_000, 2);
    on_threads(3, || rules.check(Form::Trait));
    let expected = on_threads(1, || rules.game(Form::MovesAndUnmoves).solve()).unwrap();
    for form in FORMS {
        assert!(on_threads(3, || rules.game(form).solve()).unwrap() == expected, "{form:?}");
    }
}

/// Take one or two from a heap, in many games at once. The plies of the first ones are wide, and the later ones are thin. In
/// between, a ply is long enough for threads, or overflows its lists.
#[test]
#[ignore = "slow; .ci/run includes it"]
fn threads_on_plies_of_every_width() {
    const APART: usize = 160;
    const GAMES: usize = 20_000;
    let largest = |game: usize| (GAMES * 8 / (game + 1)).min(APART - 3);
    let moves = |&it: &usize, next: &mut Vec<usize>| next.extend(it - (it % APART).min(2)..it);
    let known = |&it: &usize| (it % APART > largest(it / APART)).then_some(Draw);
    let game = Game::new(numbers(GAMES * APART), moves, known);
    let game = game.with_unmoves(|&it, earlier| earlier.extend([it + 1, it + 2]));

    for threads in [1, 3] {
        for (position, verdict) in on_threads(threads, || game.solve()).unwrap().iter() {
            let rounds = (position % APART / 3) as u32;
            let expected = match position % APART {
                heap if heap > largest(position / APART) => Draw,
                heap if heap % 3 == 0 => Loss(2 * rounds),
                _ => Win(2 * rounds + 1),
            };
            assert_eq!(verdict, expected, "{position}");
        }
    }
}

/// Position 0 is the hub, and ends the game. Each other position up to `spokes` has one move, to the hub. The last position has a
/// move to each spoke.
struct Star {
    spokes: usize,
    hub: Verdict,
}

impl Rules for Star {
    type Position = usize;

    fn moves(&self, &from: &usize, each: impl FnMut(usize) -> ControlFlow<()>) -> ControlFlow<()> {
        if from > self.spokes { 1..from } else { 0..1 }.try_for_each(each)
    }

    fn unmoves(&self, &to: &usize, each: impl FnMut(usize)) {
        let last = self.spokes + 1;
        match to {
            0 => 1..last,
            _ if to < last => last..last + 1,
            _ => 0..0,
        }
        .for_each(each);
    }

    fn known(&self, &position: &usize) -> Option<Verdict> {
        (position == 0).then_some(self.hub)
    }
}

#[test]
fn a_position_with_very_many_moves_or_unmoves_takes_no_more_memory() {
    const SPOKES: usize = 1 << 20;
    for (hub, spoke, last) in [(Loss(0), Win(1), Loss(2)), (Win(0), Loss(1), Win(2))] {
        let game = Game::on_rules(numbers(SPOKES + 2), Star { spokes: SPOKES, hub });
        let mut verdicts = None;
        let solve = || verdicts = Some(game.solve().unwrap());
        let memory = on_threads(1, || allocation_counter::measure(solve));
        assert!(memory.bytes_max <= 12 * SPOKES as u64 / 8 + 1_000_000, "{memory:?}");

        let expected = [(hub, 1), (spoke, SPOKES as u64), (last, 1)];
        assert_eq!(verdicts.unwrap().counts(), expected);
    }
}

/// Games that start at different plies join thin plies from the agenda, and overflow their lists when many start at once.
#[test]
fn known_verdicts_join_a_long_game_at_any_ply() {
    const CHAINS: usize = 20_000;
    let end_of = |chain: usize| match chain {
        ..300 if chain.is_multiple_of(2) => Loss(chain as u32),
        ..300 => Win(chain as u32 / 2),
        _ => Loss(200),
    };
    let moves = |&it: &usize, next: &mut Vec<usize>| next.push(it - 1);
    let game = Game::new(numbers(3 * CHAINS), moves, |&it| (it % 3 == 0).then(|| end_of(it / 3)));
    let game = game.with_unmoves(|&it, earlier| earlier.extend((it % 3 < 2).then_some(it + 1)));

    for (position, verdict) in game.unchecked().solve().unwrap().iter() {
        let before = |verdict, _| match verdict {
            Loss(plies) => Win(plies + 1),
            Win(plies) => Loss(plies + 1),
            Draw => Draw,
        };
        assert_eq!(verdict, (0..position % 3).fold(end_of(position / 3), before), "{position}");
    }
}

#[test]
fn a_long_game_takes_under_six_more_bits_and_allocates_for_no_ply() {
    const LEN: usize = 1 << 18;
    let game = Game::new(numbers(LEN), |&it, next| next.extend(it.saturating_sub(3)..it), |_| None);
    let game = game.with_unmoves(|&it, earlier| earlier.extend(it + 1..it + 4));
    let solve = || assert_eq!(game.solve().unwrap().get(&(LEN - 4)), Loss(LEN as u32 / 2 - 2));
    let memory = on_threads(1, || allocation_counter::measure(solve));
    assert!(memory.count_total < LEN as u64 / 20, "{memory:?}");
    // The counter takes a table that widens for two tables.
    assert!(memory.bytes_max * 8 <= (16 + 32 + 6) * LEN as u64, "{memory:?}");
}

/// The table must widen in the first pass, between two faults that different threads meet.
#[test]
fn threads_on_faults_find_the_first() {
    const LEN: usize = 100_000;
    let known = |&it: &usize| match it {
        5000 => Some(Win(1000)),
        _ => (it < LEN && it != 6200 && it != 9000).then_some(Draw),
    };
    let game = Game::new(numbers(LEN), |_, next| next.push(LEN), known);
    for threads in [1, 2, 3] {
        assert_error(on_threads(threads, || game.solve()), InvalidMove, &["rank 6200"]);
    }
}

fn chain(len: usize, end: Verdict) -> Graph {
    Graph::new(
        (1..=len).map(|next| vec![next]).collect(),
        [vec![None; len], vec![Some(end)]].concat(),
    )
}

#[test]
fn a_byte_holds_126_plies_and_u32_the_rest() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (plies, bits) in [(126, 8), (127, 16), (32_766, 16), (32_767, 32), (u32::MAX, 64)] {
        let verdicts = chain(3, Loss(plies - 3)).game(Form::MovesAndUnmoves).solve().unwrap();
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
        chain(3, Loss(u32::MAX - 2)).game(Form::MovesAndUnmoves).solve(),
        SizeLimit,
        &["plies is 4294967296"],
    );

    // A ply costs only its own positions.
    assert_eq!(
        chain(20_000, Loss(0)).game(Form::MovesAndUnmoves).solve().unwrap().get(&0),
        Loss(20_000)
    );
}

#[test]
fn verdicts_of_format_2_keep_opening() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/table/format2/verdicts.safetensors");
    let loaded = Verdicts::load(numbers(4), path).unwrap();
    let bytes = std::fs::read(path).unwrap();
    assert!(loaded.iter().map(|it| it.1).eq([Loss(2), Win(1), Loss(0), Draw]));
    assert_eq!(loaded.counts(), [(Draw, 1), (Loss(0), 1), (Win(1), 1), (Loss(2), 1)]);
    let view = VerdictsView::new(numbers(4), &bytes).unwrap();
    assert!(view.iter().eq(loaded.iter()) && view.counts() == loaded.counts());
    assert_eq!(Distances::load(numbers(4), path).unwrap_err().kind(), ForeignFile);

    let file = tempfile::NamedTempFile::new().unwrap();
    let rules = Graph::new(vec![vec![1], vec![2], vec![], vec![3]], vec![None; 4]);
    rules.game(Form::MovesAndUnmoves).solve().unwrap().save(&file).unwrap();
    assert_eq!(
        std::fs::read(&file).unwrap(),
        include_bytes!("../table/format3/verdicts.safetensors")
    );
    assert_eq!(rules.game(Form::Moves).solve_in(path).unwrap(), loaded);
    assert_eq!(std::fs::read(path).unwrap(), bytes);
}

#[test]
fn faults_name_their_positions() {
    let mut rules = chain(50, Draw);
    rules.unmoves[20].push(30);
    assert_error(
        rules.game(Form::MovesAndUnmoves).solve(),
        Inconsistent,
        &["undoes no move", "rank 20", "rank 30"],
    );
    rules.unmoves[20].clear();
    assert_error(
        rules.game(Form::MovesAndUnmoves).solve(),
        Inconsistent,
        &["is missing", "rank 19", "rank 20"],
    );
    rules.known[50] = None;
    assert_error(
        rules.game(Form::Moves).solve(),
        InvalidMove,
        &["position of rank 49", "nor known"],
    );

    let huge = Game::new(Perm::<18>::new(), |_, _| unreachable!(), |_| unreachable!());
    assert_error(huge.solve(), SizeLimit, &["6402373705728000", "12 bits"]);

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
fn exits_are_tested_against_the_moves() {
    let solved = |change: &dyn Fn(&mut Graph)| {
        let mut rules = chain(50, Draw);
        rules.known.push(Some(Win(3)));
        change(&mut rules);
        rules.game(Form::Trait).solve().map(drop)
    };
    solved(&|_| ()).unwrap();
    assert_error(solved(&|it| it.exits[49].clear()), Inconsistent, &["exit is missing", "rank 49"]);
    assert_error(
        solved(&|it| it.exits[49] = vec![51]),
        Inconsistent,
        &["exit is missing", "rank 49"],
    );
    assert_error(
        solved(&|it| it.exits[7] = vec![51]),
        Inconsistent,
        &["exit is no move", "rank 7"],
    );
    assert_error(solved(&|it| it.exits[7] = vec![9]), Inconsistent, &["exit is no move", "rank 7"]);
    assert_error(solved(&|it| it.known[50] = None), InvalidMove, &["rank 49", "nor known"]);
    assert_error(
        solved(&|it| it.unmoves[20].clear()),
        Inconsistent,
        &["un-move is missing", "rank 19"],
    );

    let mut rules = chain(50, Loss(0));
    let unmoves = std::mem::replace(&mut rules.unmoves, vec![Vec::new(); 51]);
    let mended = rules.game(Form::Trait).with_unmoves(|&it, earlier| earlier.extend(&unmoves[it]));
    assert_eq!(mended.solve().unwrap().get(&0), Loss(50));
}

#[test]
fn exits_of_a_large_game_are_tested_on_a_sample_and_on_the_way() {
    const LEN: usize = (1 << 17) + 1;
    let mut moves = vec![Vec::new(); LEN];
    moves.iter_mut().step_by(100).for_each(|next| next.push(LEN));
    let mut rules = Graph::new(moves, [vec![None; LEN], vec![Some(Loss(0))]].concat());
    rules.exits.fill(Vec::new());
    assert_error(rules.game(Form::Trait).solve(), Inconsistent, &["exit is missing"]);

    // Position 1 lacks its exit, which shows when its other move turns out to lose.
    let mut rules = Graph::new(
        [vec![vec![LEN], vec![0, LEN]], vec![Vec::new(); LEN - 2]].concat(),
        rules.known,
    );
    rules.exits[1].clear();
    assert_error(rules.game(Form::Trait).solve(), Inconsistent, &["exit is missing", "rank 1 "]);
}

#[test]
fn a_list_of_moves_stops_early() {
    const LEN: usize = 1 << 18;
    const MOVES: usize = 64;
    /// Play goes round for ever, so nothing is worked back from.
    struct Ring<'c>(&'c AtomicUsize);

    impl Rules for Ring<'_> {
        type Position = usize;
        fn moves(
            &self,
            from: &usize,
            each: impl FnMut(usize) -> ControlFlow<()>,
        ) -> ControlFlow<()> {
            (1..=MOVES)
                .inspect(|_| _ = self.0.fetch_add(1, Relaxed))
                .map(|step| (from + step) % LEN)
                .try_for_each(each)
        }
        fn unmoves(&self, to: &usize, each: impl FnMut(usize)) {
            (1..=MOVES).map(|step| (to + LEN - step) % LEN).for_each(each);
        }
        fn known(&self, _: &usize) -> Option<Verdict> {
            None
        }
        fn exits(&self, _: &usize, _: impl FnMut(usize)) {}
    }
    let made = AtomicUsize::new(0);
    let solve = || Game::on_rules(numbers(LEN), Ring(&made)).unchecked().solve();
    let verdicts = on_threads(1, solve).unwrap();
    assert_eq!(verdicts.counts(), [(Draw, LEN as u64)]);

    // One for each position, and the sample of 2^19 moves and un-moves.
    assert!(made.into_inner() < LEN + (1 << 19));
}

#[test]
fn solving_takes_under_four_more_bits() {
    const LEN: usize = 1 << 20;
    let game =
        Game::new(numbers(LEN), |&it, next| next.extend((it % 4 > 0).then(|| it - 1)), |_| None);
    let game = game.with_unmoves(|&it, earlier| earlier.extend((it % 4 < 3).then_some(it + 1)));
    let solve = || assert_eq!(game.solve().unwrap().get(&7), Win(3));
    let memory = on_threads(1, || allocation_counter::measure(solve));
    // It first asks the allocator for all 12 bits, and gives them back.
    assert!(memory.bytes_max * 8 <= 12 * LEN as u64, "{memory:?}");
}

/// As the manual has it. Negamax on single lines is the oracle.
#[test]
fn dots_and_boxes_by_whole_turns() {
    const BOXES: [usize; 4] = [0o0305, 0o0612, 0o3024, 0o6050];
    const FULL: usize = 0xFFF;
    fn boxes(lines: usize) -> usize {
        BOXES.iter().filter(|&&sides| lines & sides == sides).count()
    }
    fn drawn_from(lines: usize) -> impl Iterator<Item = usize> {
        (0..12).map(move |line| lines | 1 << line).filter(move |&after| after != lines)
    }
    fn push_turns(&(lines, own): &(usize, usize), next: &mut Vec<(usize, usize)>) {
        for after in drawn_from(lines) {
            match boxes(after) - boxes(lines) {
                taken if taken > 0 && after != FULL => push_turns(&(after, own + taken), next),
                _ => next.push((after, boxes(lines) - own)),
            }
        }
    }
    let known = |&(lines, own): &(usize, usize)| match own {
        _ if own > boxes(lines) => Some(Draw),
        _ => (lines == FULL).then_some([Loss(0), Loss(0), Draw, Win(0), Win(0)][own]),
    };
    let index = Product::new((numbers(FULL + 1), numbers(5))).unwrap();
    let verdicts = Game::new(index, push_turns, known).solve().unwrap();

    let mut margins = [0isize; FULL + 1];
    for lines in (0..FULL).rev() {
        let by_move = |after: usize| match (boxes(after) - boxes(lines)) as isize {
            0 => -margins[after],
            taken => taken + margins[after],
        };
        margins[lines] = drawn_from(lines).map(by_move).max().unwrap();
    }
    assert_eq!(margins[0], 3 - 1);
    for ((lines, own), verdict) in verdicts.iter().filter(|((lines, own), _)| *own <= boxes(*lines))
    {
        let margin = margins[lines] + 2 * own as isize - boxes(lines) as isize;
        let sign = match verdict {
            Win(_) => 1,
            Draw => 0,
            Loss(_) => -1,
        };
        assert_eq!(sign, margin.signum(), "{lines:#x} {own}");
    }
}

#[test]
fn a_missing_unmove_is_found_in_a_few_passes() {
    const LEN: usize = 30_000;
    let listed = AtomicUsize::new(0);
    let game = Game::new(numbers(LEN), |&it, next| next.extend((it > 0).then_some(0)), |_| None);
    let game = game.with_unmoves(|&position, earlier| {
        earlier.extend((1..LEN - 1).take_while(|_| position == 0));
        listed.fetch_add(earlier.len(), Relaxed);
    });
    assert_error(game.solve(), Inconsistent, &["is missing", "rank 29999 to that of rank 0"]);
    drop(game);
    assert!(listed.into_inner() < 4 * LEN);
}

#[test]
fn progress_is_reported_and_can_stop_the_solver() {
    let rules = chain(50, Loss(0));
    let mut reports = Vec::new();
    let stop = |progress: Progress| {
        reports.push(progress);
        if progress.distance == 9 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert_error(rules.game(Form::MovesAndUnmoves).on_progress(stop).solve(), Stopped, &["9"]);
    assert!(reports.is_sorted_by_key(|report| (report.distance, report.fraction, report.reached)));
    let last = reports.iter().rfind(|report| report.distance == 8).unwrap();
    assert_eq!(last.fraction, 1.0);
    assert_eq!(last.reached, 8);
    assert_eq!(last.states, 50);
}

fn assert_listed(game: &str, figures: &[u64]) {
    let rows = published("games.tsv");
    let result = &rows.iter().find(|row| row[0].starts_with(game)).unwrap()[1];
    assert!(figures.iter().all(|figure| result.contains(&format!("{figure} "))), "{result}");
}

/// Gives the number of positions up to symmetry, and the verdict of the empty board.
fn tic_tac_toe() -> (u64, Verdict) {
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
    (index.count(), verdicts.get(&Board { mover: 0, other: 0 }))
}

#[test]
fn tic_tac_toe_is_a_draw() {
    assert_eq!(tic_tac_toe(), (765, Draw));
}

#[test]
#[ignore = "needs the published tables in ../shared/data"]
fn published_data_of_tic_tac_toe() {
    assert_listed("tic-tac-toe", &[tic_tac_toe().0]);
}

/// Ralph Gasser's databases.
#[test]
#[ignore = "needs the published tables in ../shared/data, and is slow unless optimised"]
fn published_data_of_morris_with_three_flying_stones_each() {
    use crate::morris::{Stones, moves, symmetries, unmoves};
    let board = symmetries();
    let index = Classes::new(Stones::ranker(), 16, |stones, s| stones.image(&board, s)).unwrap();
    let known = |stones: &Stones| stones.can_close_a_mill().then_some(Win(1));
    let game = Game::new(&index, |it, next| moves(it, |it| next.push(it)), known);
    let verdicts =
        game.with_unmoves(|it, earlier| unmoves(it, |it| earlier.push(it))).solve().unwrap();
    assert_eq!(index.count(), 169_626);
    assert_eq!(verdicts.counts().last().unwrap().0, Loss(26));
    assert_listed("morris", &[169_626, 26]);
}
