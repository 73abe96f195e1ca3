//! A random puzzle on pairs of numbers, and naive answers about it that use no ranker.

use permrank::Verdict::{self, Draw, Loss, Win};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, rngs::StdRng};
use std::collections::BTreeSet;

pub type State = (usize, usize);

/// A symmetry of the triangle for each part: 0 to 2 turn it, and 3 to 5 mirror it first.
pub type Symmetry = [usize; 2];

/// The numbers come in sixes that the symmetries keep together. Some sixes are two triangles, each with a mirror of its
/// own. Some are the two sides of one triangle, and some stay in place.
pub fn turned(number: usize, symmetry: usize) -> usize {
    let corner = (if symmetry < 3 { number % 3 } else { 3 - number % 3 } + symmetry) % 3;
    match number / 6 % 5 {
        1 => number / 3 * 3 + corner,
        3 => number,
        _ => number / 6 * 6 + (number / 3 + symmetry / 3) % 2 * 3 + corner,
    }
}

pub fn image((first, second): State, symmetry: Symmetry) -> State {
    (turned(first, symmetry[0]), turned(second, symmetry[1]))
}

/// What every filter keeps of a part.
pub fn is_kept(number: usize) -> bool {
    number / 6 % 7 != 2
}

/// What is wrong with the moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// One move is changed in one place, or left out.
    Slip,
    /// Moves lead to states that the filter leaves out.
    Leak,
}

#[derive(Clone)]
struct Move {
    /// What it makes of each number of each part.
    parts: [Vec<Option<usize>>; 2],
    cost: u32,
}

pub struct World {
    pub lens: [usize; 2],
    /// Which parts a filter works on.
    pub filtered: [bool; 2],
    pub group: Vec<Symmetry>,
    /// The number of moves that come after the others, and never apply.
    pub idle_moves: usize,
    moves: Vec<Move>,
}

impl World {
    pub fn new(lens: [usize; 2], filtered: [bool; 2], group: Vec<Symmetry>) -> Self {
        Self { lens, filtered, group, idle_moves: 0, moves: Vec::new() }
    }

    /// Adds a random move, its reverse if it `is_reversible`, and all that the symmetries turn those into.
    pub fn add_moves(&mut self, rng: &mut StdRng, costs: &[u32], is_reversible: bool, leaks: bool) {
        let share = *[1.0, 0.9, 0.4].choose(rng).unwrap();
        let mut there =
            Move { parts: self.lens.map(|len| vec![None; len]), cost: *costs.choose(rng).unwrap() };
        let mut back = there.clone();
        for part in 0..2 {
            let numbers: Vec<usize> =
                (0..self.lens[part]).filter(|&it| leaks || self.has(part, it)).collect();
            let mut targets = numbers.clone();
            if rng.random_bool(0.8) {
                targets.shuffle(rng);
            }
            for (&from, &to) in numbers.iter().zip(&targets) {
                if rng.random_bool(share) {
                    there.parts[part][from] = Some(to);
                    back.parts[part][to] =
                        Some(if is_reversible { from } else { *numbers.choose(rng).unwrap() });
                }
            }
        }

        for own in [there, back] {
            for symmetry in &self.group {
                let parts = [0, 1].map(|part| {
                    let mut column = vec![None; self.lens[part]];
                    for (from, to) in own.parts[part].iter().enumerate() {
                        column[turned(from, symmetry[part])] =
                            to.map(|to| turned(to, symmetry[part]));
                    }
                    column
                });
                self.moves.push(Move { parts, cost: own.cost });
            }
        }
    }

    pub fn slip(&mut self, rng: &mut StdRng) {
        let index = rng.random_range(0..self.moves.len());
        let part = rng.random_range(0..2);
        if rng.random_bool(0.3) {
            self.moves.remove(index);
        } else {
            self.moves[index].parts[part][rng.random_range(0..self.lens[part])] =
                Some(rng.random_range(0..6));
        }
    }

    fn has(&self, part: usize, number: usize) -> bool {
        !self.filtered[part] || is_kept(number)
    }

    pub fn holds(&self, (first, second): State) -> bool {
        self.has(0, first) && self.has(1, second)
    }

    pub fn states(&self) -> impl Iterator<Item = State> {
        let all = (0..self.lens[0] * self.lens[1]).map(|it| (it / self.lens[1], it % self.lens[1]));
        all.filter(|&state| self.holds(state))
    }

    pub fn draw(&self, rng: &mut StdRng) -> State {
        let mut drawn =
            std::iter::repeat_with(|| self.lens.map(|len| rng.random_range(0..len)).into());
        drawn.find(|&state| self.holds(state)).unwrap()
    }

    pub fn members(&self, state: State) -> impl Iterator<Item = State> {
        self.group.iter().map(move |&symmetry| image(state, symmetry))
    }

    pub fn least(&self, state: State) -> State {
        self.members(state).min().unwrap()
    }

    pub fn move_count(&self) -> usize {
        self.moves.len() + self.idle_moves
    }

    pub fn make_on_part(&self, part: usize, number: &mut usize, index: usize) -> bool {
        let next = self.moves.get(index).and_then(|it| it.parts[part][*number]);
        next.map(|next| *number = next).is_some()
    }

    /// Gives the cost, if the move applies.
    pub fn make(&self, state: &mut State, index: usize) -> Option<u32> {
        let applies =
            self.make_on_part(0, &mut state.0, index) && self.make_on_part(1, &mut state.1, index);
        applies.then(|| self.moves[index].cost)
    }

    pub fn neighbours(&self, state: State) -> impl Iterator<Item = (State, u32)> {
        (0..self.moves.len()).filter_map(move |index| {
            let mut next = state;
            self.make(&mut next, index).map(|cost| (next, cost))
        })
    }

    /// Dijkstra's search from every member of the starts' classes. A class is as near as its nearest member.
    pub fn distances(&self, starts: &[State]) -> Grid<Option<u32>> {
        let mut distances = Grid::new(self, None);
        let mut queue: BTreeSet<(u32, State)> =
            starts.iter().flat_map(|&it| self.members(it)).map(|it| (0, it)).collect();
        while let Some((distance, state)) = queue.pop_first() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                let ahead = self.neighbours(state).filter(|&(next, _)| distances[next].is_none());
                queue.extend(ahead.map(|(next, cost)| (distance + cost, next)));
            }
        }

        let mut of_classes = Grid::new(self, None);
        for state in self.states() {
            of_classes[state] = self.members(state).filter_map(|member| distances[member]).min();
        }
        of_classes
    }

    /// It depends only on the sixes, and so is the same for a whole class.
    pub fn known(&self, (first, second): State) -> Option<Verdict> {
        match (first / 6 * 5 + second / 6 * 3) % 11 {
            0 => Some(Loss(0)),
            5 => Some(Win(3)),
            _ if !self.holds((first, second)) => Some(Draw),
            _ => None,
        }
    }

    /// Starts from draws, and asks every position again until nothing changes.
    pub fn verdicts(&self) -> Grid<Verdict> {
        let mut verdicts = Grid::new(self, Draw);
        loop {
            let mut next = Grid::new(self, Draw);
            for state in self.states() {
                let replies =
                    self.neighbours(state).map(|(it, _)| self.known(it).unwrap_or(verdicts[it]));
                next[state] =
                    self.known(state).unwrap_or_else(|| by_replies(&replies.collect::<Vec<_>>()));
            }
            if next.values == verdicts.values {
                return next;
            }
            verdicts = next;
        }
    }
}

/// The verdict of a position whose moves lead to these.
pub fn by_replies(replies: &[Verdict]) -> Verdict {
    let losses =
        replies.iter().filter_map(|it| if let Loss(plies) = it { Some(plies + 1) } else { None });
    let wins = replies.iter().map(|it| if let Win(plies) = it { Some(plies + 1) } else { None });
    let slowest =
        wins.collect::<Option<Vec<u32>>>().map(|wins| wins.into_iter().max().unwrap_or(0));
    losses.min().map(Win).or(slowest.map(Loss)).unwrap_or(Draw)
}

/// A value for each pair of numbers.
pub struct Grid<T> {
    width: usize,
    values: Vec<T>,
}

impl<T: Clone> Grid<T> {
    pub fn new(world: &World, value: T) -> Self {
        Self { width: world.lens[1], values: vec![value; world.lens[0] * world.lens[1]] }
    }
}

impl<T> std::ops::Index<State> for Grid<T> {
    type Output = T;

    fn index(&self, (row, column): State) -> &T {
        &self.values[row * self.width + column]
    }
}

impl<T> std::ops::IndexMut<State> for Grid<T> {
    fn index_mut(&mut self, (row, column): State) -> &mut T {
        &mut self.values[row * self.width + column]
    }
}
