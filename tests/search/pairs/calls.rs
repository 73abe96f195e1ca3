//! Each kind of moves and each call, on any ranker of pairs.

use super::Round;
use super::rankers::Nesting;
use super::world::{Grid, State, World, by_replies};
use crate::cluster::on_cluster;
use crate::disk::least_budget;
use crate::graphs::{counts_of, entries, numbers};
use permrank::*;
use rand::{RngExt, rngs::StdRng};
use std::fs;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moves {
    Closure,
    WithCosts,
    OnRanks,
    TablesOfParts,
    /// The same, but the first table drives the second, unless it is made on classes.
    DrivingTables,
    /// One table, made on the search's own ranker.
    WholeTable,
}

pub const MOVES: [Moves; 6] = [
    Moves::Closure,
    Moves::WithCosts,
    Moves::OnRanks,
    Moves::TablesOfParts,
    Moves::DrivingTables,
    Moves::WholeTable,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Counts,
    Distances,
    Path,
    Shortest,
    LeastDistances,
    StopAndGoOn,
    View,
    OnDisk,
    OnCluster,
    Game,
}

pub const CALLS: [Call; 10] = [
    Call::Counts,
    Call::Distances,
    Call::Path,
    Call::Shortest,
    Call::LeastDistances,
    Call::StopAndGoOn,
    Call::View,
    Call::OnDisk,
    Call::OnCluster,
    Call::Game,
];

type TablesOfParts<'a> = Option<&'a dyn Fn() -> Result<Vec<MoveTable>, Error>>;

/// What a round asks, and the naive answers.
struct Question<'a> {
    round: &'a Round,
    world: &'a World,
    starts: Vec<State>,
    depth: Option<u32>,
    /// Without regard to the depth.
    distances: Grid<Option<u32>>,
}

impl<'a> Question<'a> {
    fn draw(round: &'a Round, world: &'a World, rng: &mut StdRng) -> Self {
        let len = if round.call == Call::Shortest { 1 } else { rng.random_range(1..4) };
        let starts: Vec<State> = (0..len).map(|_| world.draw(rng)).collect();
        let distances = world.distances(&starts);
        let deepest = world.states().filter_map(|state| distances[state]).max().unwrap();
        let depth = rng.random_bool(0.4).then(|| rng.random_range(0..=deepest + 1));
        Self { round, world, starts, depth, distances }
    }

    fn distance(&self, state: State) -> Option<u32> {
        self.distances[state].filter(|&distance| self.depth.is_none_or(|depth| distance <= depth))
    }

    fn counts(&self) -> Vec<u64> {
        let classes = self.world.states().filter(|&state| self.world.least(state) == state);
        counts_of(&classes.map(|state| self.distance(state)).collect::<Vec<_>>())
    }

    fn check_table(&self, get: &dyn Fn(&State) -> Option<u32>, counts: &[u64], is_complete: bool) {
        for state in self.world.states() {
            assert_eq!(get(&state), self.distance(state), "{state:?}");
        }
        assert_eq!(counts, self.counts());
        let has_all = self.world.states().all(|it| self.distance(it) == self.distances[it]);
        assert!(has_all || !is_complete, "a partial table says that it is complete");
        assert!(is_complete || self.depth.is_some(), "a whole search says that it is not");
    }

    /// Where the moves end, and what they cost.
    fn walk(&self, mut state: State, path: &[usize]) -> (State, u32) {
        let mut total = 0;
        for &index in path {
            // Moves on the ranks of classes are those of the least members.
            if self.round.moves == Moves::OnRanks {
                state = self.world.least(state);
            }
            total += self.world.make(&mut state, index).expect("a move that applies");
        }
        (self.world.least(state), total)
    }

    /// Whether this is the refusal of a path by a table that was made on classes.
    fn is_refusal_of_path(&self, message: &str) -> bool {
        use Nesting::{ClassesOfWrappers, ProductOfClasses, ProductOfWrappers};
        let has_table_on_classes = match self.round.moves {
            Moves::WholeTable => self.world.group.len() > 1,
            Moves::TablesOfParts | Moves::DrivingTables => {
                matches!(
                    self.round.nesting,
                    ProductOfWrappers | ProductOfClasses | ClassesOfWrappers
                )
            }
            _ => false,
        };
        has_table_on_classes && message.contains("was made on classes")
    }

    fn check_path(&self, state: State, path: &dyn Fn() -> Option<Vec<usize>>) {
        match catch_unwind(AssertUnwindSafe(path)) {
            Ok(path) => {
                let ending = path.map(|path| self.walk(state, &path));
                assert_eq!(ending.map(|(_, cost)| cost), self.distance(state));
                let is_start =
                    |end| self.starts.iter().any(|&start| self.world.least(start) == end);
                assert!(ending.is_none_or(|(end, _)| is_start(end)), "the path ends at {ending:?}");
            }
            Err(panic) => assert!(self.is_refusal_of_path(panic.downcast_ref::<String>().unwrap())),
        }
    }

    fn check_shortest(
        &self,
        to: State,
        way: Result<Option<Vec<usize>>, Error>,
    ) -> Result<(), Error> {
        match way {
            Err(error) if self.is_refusal_of_path(&error.to_string()) => {}
            way => {
                let expected = self.distance(to).map(|distance| (self.world.least(to), distance));
                assert_eq!(way?.map(|way| self.walk(self.starts[0], &way)), expected);
            }
        }
        Ok(())
    }
}

/// It depends only on the sixes, and so is the same for a whole class.
fn coarse(&(first, second): &State) -> usize {
    (first / 6 * 3 + second / 6) % COARSE
}
const COARSE: usize = 13;

fn stopping_after(mut reports: usize) -> impl FnMut(Progress) -> ControlFlow<()> + Send {
    move |_| {
        reports = reports.saturating_sub(1);
        if reports == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn search_on<'a, R>(
    round: &Round,
    world: &'a World,
    ranker: &R,
    parts: TablesOfParts<'_>,
) -> Result<Search<'a, R>, Error>
where
    R: Ranker<Object = State, Rank = u64> + Send + Sync + 'a,
{
    let ranker = ranker.clone();
    let moves = world.move_count();
    let make = |state: &mut State, index| world.make(state, index);
    let applies = move |state: &mut State, index| make(state, index).is_some();

    let search = match (round.moves, parts) {
        (Moves::Closure, _) => Search::new(ranker, moves, applies),
        (Moves::WithCosts, _) => Search::with_costs(ranker, moves, make),
        (Moves::OnRanks, _) => Search::on_ranks(ranker.clone(), moves, move |rank, index| {
            let mut state = ranker.unrank(rank);
            applies(&mut state, index).then(|| ranker.rank(&state))
        }),
        (Moves::TablesOfParts | Moves::DrivingTables, Some(parts)) => {
            Search::on_tables(ranker, &parts()?.iter().collect::<Vec<_>>())?
        }
        _ => Search::on_tables(ranker.clone(), &[&MoveTable::new(ranker, moves, applies)?])?,
    };
    let search = if round.is_checked { search } else { search.unchecked() };
    Ok(if round.claims_reversible { search.reversible() } else { search })
}

pub fn play_on<R>(
    round: &Round,
    world: &World,
    rng: &mut StdRng,
    ranker: R,
    parts: TablesOfParts<'_>,
) -> Result<(), StoreError>
where
    R: Ranker<Object = State, Rank = u64> + Send + Sync,
{
    if round.call == Call::Game {
        return solve(round, world, rng, ranker);
    }
    let question = Question::draw(round, world, rng);
    let starts = &question.starts[..];
    let whole_search = search_on(round, world, &ranker, parts)?;
    let search = match question.depth {
        Some(depth) => whole_search.up_to(depth),
        None => whole_search,
    };
    let check = |table: &Distances<R>| {
        question.check_table(&|it| table.get(it), table.counts(), table.is_complete())
    };
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("table");

    match round.call {
        Call::Counts => assert_eq!(search.counts(starts)?, question.counts()),
        Call::Path if round.is_reversible() => {
            let table = search.distances(starts)?;
            for state in (0..6).map(|_| world.draw(rng)) {
                question.check_path(state, &|| search.path(&table, &state));
            }
        }
        Call::Distances | Call::Path | Call::Game => check(&search.distances(starts)?),
        Call::Shortest => {
            for to in (0..4).map(|_| world.draw(rng)) {
                question.check_shortest(to, search.shortest(&starts[0], &to))?;
            }
        }
        Call::LeastDistances => {
            let table = search.least_distances(starts, numbers(COARSE), coarse)?;
            let group = |own| world.states().filter(move |state| coarse(state) == own);
            let least =
                (0..COARSE).map(|own| group(own).filter_map(|it| question.distance(it)).min());
            assert_eq!(entries(&table), least.collect::<Vec<_>>());
        }
        Call::StopAndGoOn => {
            search
                .up_to(rng.random_range(0..=question.depth.unwrap_or(3) / 2))
                .distances_in(&file, starts)?;
            for reports in [rng.random_range(1..6), rng.random_range(1..30)] {
                let stopping = search
                    .up_to(question.depth.unwrap_or(u32::MAX))
                    .on_progress(stopping_after(reports));
                match stopping.distances_in(&file, starts) {
                    Err(error) if error.kind() == ErrorKind::Stopped => {}
                    ended => check(&ended?),
                }
            }
            check(&search.distances_in(&file, starts)?);
            let in_pieces = fs::read(&file).unwrap();
            search.distances(starts)?.save(&file)?;
            assert!(
                in_pieces == fs::read(&file).unwrap(),
                "the file is not that of an unbroken run"
            );
        }
        Call::OnDisk | Call::OnCluster if round.moves == Moves::WithCosts => {
            let refusal = least_budget(&search).unwrap_err();
            if !refusal.to_string().contains("moves with costs") {
                return Err(refusal);
            }
        }
        Call::OnDisk => {
            let bytes = least_budget(&search)? << rng.random_range(0..6);
            assert_eq!(search.on_disk(&folder, bytes).counts(starts)?, question.counts());

            let stopping = search
                .up_to(question.depth.unwrap_or(u32::MAX))
                .on_progress(stopping_after(rng.random_range(1..30)));
            match stopping.on_disk(&folder, bytes).save_distances(&file, starts) {
                Err(error) if error.kind() == ErrorKind::Stopped => {
                    search.unchecked().on_disk(&folder, bytes).save_distances(&file, starts)?;
                }
                ended => ended?,
            }
            check(&Distances::load(ranker, &file)?);
        }
        Call::OnCluster => {
            let shape = (rng.random_range(2..6), rng.random_range(1..3));
            let on_disk = search.on_disk(&folder, 1 << 20);
            let [counts_on_disk, saves_on_disk] = rng.random();
            let counts = on_cluster(shape, |node| {
                let sharded =
                    |is_on_disk| if is_on_disk { node.run(&on_disk) } else { node.run(&search) };
                sharded(saves_on_disk).save_distances(&file, starts)?;
                sharded(counts_on_disk).counts(starts)
            });
            assert_eq!(counts?, question.counts());
            check(&Distances::load(ranker, &file)?);
        }
        Call::View => {
            search.distances(starts)?.save(&file)?;
            let bytes = fs::read(&file).unwrap();
            let view = DistancesView::new(ranker.clone(), &bytes)?;
            question.check_table(&|it| view.get(it), view.counts(), view.is_complete());
            let at = |distance| view.at(distance).collect::<Vec<State>>();
            for (distance, &count) in (0..).zip(&question.counts()).take(9) {
                assert_eq!(at(distance).len() as u64, count);
                assert!(at(distance).is_sorted_by(|a, b| ranker.rank(a) < ranker.rank(b)));
                assert!(at(distance).iter().all(|&it| question.distance(it) == Some(distance)));
            }

            let owning = Distances::from_bytes(ranker.clone(), bytes.clone())?;
            for state in (0..3).map(|_| world.draw(rng)).filter(|_| round.is_reversible()) {
                question.check_path(state, &|| search.path(&view, &state));
                question.check_path(state, &|| search.path(&owning, &state));
            }
            owning.save(&file)?;
            assert!(bytes == fs::read(&file).unwrap(), "a table in place saves another file");
            check(&Distances::load(ranker, &file)?);
        }
    }
    Ok(())
}

struct WorldRules<'a> {
    world: &'a World,
    earlier: &'a Grid<Vec<State>>,
}

impl Rules for WorldRules<'_> {
    type Position = State;

    fn moves(&self, &from: &State, each: impl FnMut(State) -> ControlFlow<()>) -> ControlFlow<()> {
        self.world.neighbours(from).map(|it| it.0).try_for_each(each)
    }

    fn unmoves(&self, &to: &State, each: impl FnMut(State)) {
        self.earlier[to].iter().copied().for_each(each);
    }

    fn known(&self, &state: &State) -> Option<Verdict> {
        self.world.known(state)
    }
}

fn solve<R>(round: &Round, world: &World, rng: &mut StdRng, ranker: R) -> Result<(), StoreError>
where
    R: Ranker<Object = State, Rank = u64> + Sync,
{
    let mut earlier = Grid::new(world, Vec::new());
    for state in world.states() {
        world.neighbours(state).for_each(|(next, _)| earlier[next].push(state));
    }
    let moves =
        |&state: &State, next: &mut Vec<State>| next.extend(world.neighbours(state).map(|it| it.0));
    let by_closures = Game::new(ranker.clone(), moves, |&state| world.known(state));
    let game = match rng.random_range(0..3) {
        0 => by_closures,
        1 => by_closures.with_unmoves(|&state, list| list.extend(&earlier[state])),
        _ => Game::on_rules(ranker.clone(), WorldRules { world, earlier: &earlier }),
    };

    let game = if round.is_checked { game } else { game.unchecked() };

    let folder = tempfile::tempdir().unwrap();
    let verdicts = game.solve_in(folder.path().join("table"))?;
    assert!(game.solve_in(folder.path().join("table"))? == verdicts);
    let expected = world.verdicts();
    for state in world.states() {
        assert_eq!(verdicts.get(&state), expected[state], "{state:?}");
    }
    let bytes = fs::read(folder.path().join("table")).unwrap();
    let view = VerdictsView::new(ranker.clone(), &bytes)?;
    let owning = Verdicts::from_bytes(ranker, bytes.clone())?;
    for state in (0..6).map(|_| world.draw(rng)).filter(|&it| world.known(it).is_none()) {
        let best = game.best_move(&verdicts, &state);
        assert_eq!([game.best_move(&view, &state), game.best_move(&owning, &state)], [best; 2]);
        let reply = best.map(|it| world.known(it).unwrap_or(expected[it]));
        assert_eq!(by_replies(reply.as_slice()), expected[state], "the best move from {state:?}");
    }
    Ok(())
}
