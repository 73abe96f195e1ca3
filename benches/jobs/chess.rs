//! Chess endings. Every program has the rules of the `endgame` example.

#[allow(dead_code)]
#[path = "../../examples/endgame/chess.rs"]
mod rules;

use super::{Row, rows};
use crate::harness::{INPUTS, Race, Times, rng};
use permrank::{
    Classes, Filtered, Game, MoveTable, Rank, Ranker, Symmetries, Table, Verdict, Verdicts,
};
use rules::{Kind, Man, Position, Rules, TAKEN};
use std::ops::ControlFlow;

/// Other bytes are plies: odd for a win, and even for a loss.
const UNDECIDED: u8 = 255;
const ILLEGAL: u8 = 254;
const CANDIDATE: u8 = 253;

const fn man(is_black: bool, kind: Kind) -> Man {
    Man { is_black, kind }
}

const KINGS: [Man; 2] = [man(false, Kind::King), man(true, Kind::King)];
const KBNK: [Man; 4] = [KINGS[0], KINGS[1], man(false, Kind::Bishop), man(false, Kind::Knight)];
const KQKR: [Man; 4] = [KINGS[0], KINGS[1], man(false, Kind::Queen), man(true, Kind::Rook)];

/// The positions with each number of plies, up to symmetry.
type Histogram = Vec<u64>;

/// A byte for each position, by some index.
trait Store<const N: usize> {
    fn bytes(&mut self) -> &mut [u8];
    /// `None` for a gap in the index.
    fn position(&self, index: usize) -> Option<Position<N>>;
    /// An illegal position has no byte, or one that says so.
    fn byte(&mut self, position: &Position<N>) -> Option<&mut u8>;
}

impl<const N: usize, R: Ranker<Object = Position<N>, Rank = u64>> Store<N> for Table<R, u8> {
    fn bytes(&mut self) -> &mut [u8] {
        self.as_mut_slice()
    }

    #[inline(always)]
    fn position(&self, index: usize) -> Option<Position<N>> {
        Some(self.ranker().unrank(index as u64))
    }

    #[inline(always)]
    fn byte(&mut self, position: &Position<N>) -> Option<&mut u8> {
        self.get_mut(position)
    }
}

/// An index without a filter. Its table marks the illegal positions, as the rival's does.
struct Unfiltered<R: Ranker, const N: usize>(Table<R, u8>, Rules<N>);

impl<const N: usize, R: Ranker<Object = Position<N>, Rank = u64>> Store<N> for Unfiltered<R, N> {
    fn bytes(&mut self) -> &mut [u8] {
        self.0.bytes()
    }

    #[inline(always)]
    fn position(&self, index: usize) -> Option<Position<N>> {
        let is_first_visit = self.0.as_slice()[index] == UNDECIDED;
        self.0.position(index).filter(|it| !is_first_visit || self.1.is_legal(it))
    }

    #[inline(always)]
    fn byte(&mut self, position: &Position<N>) -> Option<&mut u8> {
        self.0.byte(position)
    }
}

/// A table over the two kings gives one of 462 pairs and a symmetry, and the other men are turned by that.
struct KingPairs<const N: usize> {
    rules: Rules<N>,
    turned: [[u8; 64]; 8],
    /// The pair, its symmetry, and a second symmetry if both kings then stand on the diagonal.
    pairs: Box<[(u16, u8, u8); 4096]>,
    kings: Vec<[u8; 2]>,
    bytes: Vec<u8>,
}

impl<const N: usize> KingPairs<N> {
    const PER_PAIR: usize = 2 << (6 * (N - 2));

    fn new(men: [Man; N]) -> Self {
        let turned: [[u8; 64]; 8] = std::array::from_fn(|symmetry| {
            std::array::from_fn(|square| {
                let square = square as u8 ^ [0, 7, 56, 63][symmetry % 4];
                if symmetry < 4 { square } else { square % 8 * 8 + square / 8 }
            })
        });
        // Kings that touch share a last pair, whose positions are all illegal.
        let (mut pairs, mut kings) = (Box::new([(462, 0, 0); 4096]), Vec::new());
        for (own, a, b) in (0..4096usize).map(|pair| (pair, pair / 64, pair % 64)) {
            if (a / 8).abs_diff(b / 8) > 1 || (a % 8).abs_diff(b % 8) > 1 {
                let image =
                    |s: u8| turned[s as usize][a] as usize * 64 + turned[s as usize][b] as usize;
                let least = (0..8).map(image).min().unwrap();
                if least == own {
                    pairs[own].0 = kings.len() as u16;
                    kings.push([a as u8, b as u8]);
                }
                let ways = || (0..8).filter(|&s| image(s) == least);
                pairs[own] = (pairs[least].0, ways().next().unwrap(), ways().next_back().unwrap());
            }
        }
        Self {
            rules: Rules::new(men),
            turned,
            pairs,
            kings,
            bytes: vec![UNDECIDED; 463 * Self::PER_PAIR],
        }
    }

    #[inline(always)]
    fn index(&self, Position { squares, black_moves }: &Position<N>) -> usize {
        let (pair, first, second) =
            self.pairs[(usize::from(squares[0]) * 64 + usize::from(squares[1])) % 4096];
        let others = |symmetry: u8| {
            let turned = &self.turned[usize::from(symmetry % 8)];
            squares[2..].iter().fold(0, |index, &square| {
                64 * index + usize::from(turned[usize::from(square % 64)])
            })
        };
        let others =
            if first == second { others(first) } else { others(first).min(others(second)) };
        usize::from(pair) * Self::PER_PAIR + 2 * others + usize::from(*black_moves)
    }

    #[inline(always)]
    fn any_position(&self, index: usize) -> Option<Position<N>> {
        let kings = self.kings.get(index / Self::PER_PAIR)?;
        let square = |man: usize| {
            if man < 2 { kings[man] } else { (index >> (1 + 6 * (N - 1 - man))) as u8 % 64 }
        };
        Some(Position { squares: std::array::from_fn(square), black_moves: index % 2 == 1 })
    }
}

impl<const N: usize> Store<N> for KingPairs<N> {
    fn bytes(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    #[inline(always)]
    fn position(&self, index: usize) -> Option<Position<N>> {
        let is_first_visit = self.bytes[index] == UNDECIDED;
        self.any_position(index)
            .filter(|it| !is_first_visit || self.rules.is_legal(it) && self.index(it) == index)
    }

    #[inline(always)]
    fn byte(&mut self, position: &Position<N>) -> Option<&mut u8> {
        let index = self.index(position);
        self.bytes.get_mut(index)
    }
}

/// Gives `f` each index that has this byte, a vector of them at a time.
#[inline(always)]
fn scan<const N: usize, S: Store<N>>(store: &mut S, wanted: u8, mut f: impl FnMut(&mut S, usize)) {
    let len = store.bytes().len();
    for start in (0..len).step_by(64) {
        let bytes = &store.bytes()[start..len.min(start + 64)];
        let mut equal = match bytes.first_chunk::<64>() {
            Some(bytes) => crate::native::equal_bytes(bytes, wanted),
            None => bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte == wanted)),
        };
        while equal != 0 {
            f(store, start + equal.trailing_zeros() as usize);
            equal &= equal - 1;
        }
    }
}

/// The plies of a position all of whose moves lead to wins of up to `plies`, or to wins by a capture.
#[inline(always)]
fn loss<const N: usize>(
    store: &mut impl Store<N>,
    rules: &Rules<N>,
    (position, plies): (&Position<N>, u8),
    captured: &impl Fn(&Position<N>) -> u8,
) -> Option<u8> {
    let mut longest = None;
    let flow = rules.try_moves(
        position,
        #[inline(always)]
        |next| {
            let is_capture = next.squares.contains(&TAKEN);
            let reply = if is_capture {
                captured(&next)
            } else {
                store.byte(&next).map_or(ILLEGAL, |it| *it)
            };
            longest = longest.max(Some(reply));
            let is_win = reply % 2 == 1 && reply <= if is_capture { CANDIDATE - 1 } else { plies };
            if is_win { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        },
    );
    longest.filter(|_| flow.is_continue()).map(|longest| longest + 1)
}

/// For each ply, scans for its positions and makes their un-moves. A position of the loser's is settled by trying
/// its moves until one fails: at once, or `BY_MARKS` once for each ply.
#[inline(always)]
fn solve<const N: usize, const BY_MARKS: bool, S: Store<N>>(
    store: &mut S,
    men: [Man; N],
    captured: impl Fn(&Position<N>) -> u8,
) -> Histogram {
    let (rules, mut last) = (Rules::new(men), 0);
    // A capture matters at the start only if it can decide the game.
    let can_win_by_capture = men[2..].iter().any(|man| man.is_black);
    for index in 0..store.bytes().len() {
        let Some(position) = store.position(index) else {
            store.bytes()[index] = ILLEGAL;
            continue;
        };
        let (mut best, mut has_moves, mut may_stay) = (UNDECIDED, false, false);
        if can_win_by_capture || rules.is_check(&position) {
            _ = rules.try_moves(
                &position,
                #[inline(always)]
                |next| {
                    has_moves = true;
                    match next.squares.contains(&TAKEN).then(|| captured(&next)) {
                        Some(reply) if reply % 2 == 0 => best = best.min(reply + 1),
                        reply => may_stay |= reply.is_none(),
                    }
                    if can_win_by_capture {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                },
            );
            if !has_moves && rules.is_check(&position) {
                best = 0;
            } else if can_win_by_capture && !may_stay && best == UNDECIDED {
                best = loss(store, &rules, (&position, 0), &captured).unwrap_or(UNDECIDED);
            }
        }
        if best != UNDECIDED {
            (store.bytes()[index], last) = (best, last.max(best));
        }
    }
    let mut histogram = Vec::new();
    for plies in 0..CANDIDATE {
        let mut count = 0;
        scan(
            store,
            plies,
            #[inline(always)]
            |store, index| {
                count += 1;
                rules.for_each_unmove(
                    &store.position(index).unwrap(),
                    #[inline(always)]
                    |earlier| match store.byte(&earlier) {
                        Some(byte) if plies % 2 == 0 => {
                            *byte = if *byte % 2 == 1 { (plies + 1).min(*byte) } else { *byte }
                        }
                        Some(byte) if BY_MARKS => {
                            *byte = if *byte == UNDECIDED { CANDIDATE } else { *byte }
                        }
                        Some(&mut UNDECIDED) => {
                            if let Some(lost) = loss(store, &rules, (&earlier, plies), &captured) {
                                (*store.byte(&earlier).unwrap(), last) = (lost, last.max(lost));
                            }
                        }
                        _ => {}
                    },
                );
            },
        );
        if BY_MARKS && plies % 2 == 1 {
            scan(
                store,
                CANDIDATE,
                #[inline(always)]
                |store, index| {
                    let position = store.position(index).unwrap();
                    let lost = loss(store, &rules, (&position, plies), &captured);
                    (store.bytes()[index], last) =
                        (lost.unwrap_or(UNDECIDED), last.max(lost.unwrap_or(0)));
                },
            );
        }
        if count == 0 && plies > last {
            break;
        }
        histogram.push(count);
    }
    histogram
}

/// The position of three men that a capture in KQvKR leaves, with White as the stronger, and whether that has the queen.
#[inline(always)]
fn after_capture(
    &Position { squares: [white, black, queen, rook], black_moves }: &Position<4>,
) -> (Position<3>, bool) {
    match rook == TAKEN {
        true => (Position { squares: [white, black, queen], black_moves }, true),
        false => (Position { squares: [black, white, rook], black_moves: !black_moves }, false),
    }
}

fn with(kind: Kind) -> [Man; 3] {
    [KINGS[0], KINGS[1], man(false, kind)]
}

fn by_hand<const BY_MARKS: bool>(men: [Man; 4]) -> Histogram {
    crate::native::run(
        #[inline(always)]
        || {
            let mut smaller = Vec::new();
            for kind in [Kind::Rook, Kind::Queen].into_iter().filter(|_| men == KQKR) {
                smaller.push(KingPairs::new(with(kind)));
                solve::<3, BY_MARKS, _>(smaller.last_mut().unwrap(), with(kind), |_| UNDECIDED);
            }
            let captured = |position: &Position<4>| {
                let (left, has_queen) = after_capture(position);
                smaller
                    .get(usize::from(has_queen))
                    .map_or(UNDECIDED, |it| it.bytes[it.index(&left)])
            };
            solve::<4, BY_MARKS, _>(&mut KingPairs::new(men), men, captured)
        },
    )
}

fn legal<const N: usize, R: Ranker<Object = Position<N>> + Sync>(
    ranker: R,
    men: [Man; N],
) -> Filtered<R> {
    let rules = Rules::new(men);
    Filtered::new(ranker, |position| rules.is_legal(position)).unwrap()
}

fn image<const N: usize>() -> impl Fn(&Position<N>, usize) -> Position<N> + Send + Sync {
    let board = Symmetries::grid(8, 8).unwrap();
    move |position, s| Position {
        squares: position.squares.map(|square| board.cell(s, square)),
        ..*position
    }
}

fn on_tables<const N: usize, R: Ranker<Object = Position<N>>>(ranker: R) -> Classes<R> {
    let board = Symmetries::grid(8, 8).unwrap();
    let squares = permrank::MixedRadix::<u64>::new(&[64]).unwrap();
    let squares = MoveTable::on_ranks(squares, 8, |square, s| Some(board.cell(s, square))).unwrap();
    let side = MoveTable::on_ranks(bool::ranker(), 8, |side, _| Some(side)).unwrap();
    Classes::on_tables(ranker, &[&[&squares; N][..], &[&side]].concat()).unwrap()
}

/// Nanoseconds for one rank of a legal position of four men.
pub fn single_ranks() -> Times {
    let all = Position::<4>::ranker();
    let kept = legal(all, KBNK);
    let hand = KingPairs::new(KBNK);
    let flat = on_tables(all);
    let led = Classes::with_lead(all, 4096, 8, image()).unwrap();
    let inside = on_tables(kept.clone());
    let outside = legal(flat.clone(), KBNK);
    let visited = Classes::new(kept.clone(), 8, image()).unwrap();

    let mut rng = rng();
    let positions: Vec<Position<4>> = (0..16 * INPUTS).map(|_| kept.sample(&mut rng)).collect();
    let ranks = |rank: &dyn Fn(&Position<4>) -> u64| positions.iter().map(rank).collect::<Vec<_>>();
    let gappy = ranks(&|position| hand.index(&led.unrank(led.rank(position))) as u64);
    let classes = ranks(&|position| led.rank(position));
    let kept_classes = ranks(&|position| visited.rank(position));

    let mut race = Race::default();
    race.native(
        "by hand over 462 king pairs",
        &positions,
        &gappy,
        #[inline(always)]
        |position| hand.index(position) as u64,
    );
    race.each("`on_tables`", &positions, &classes, |position| flat.rank(position));
    race.each("`on_tables` on `Filtered`", &positions, &kept_classes, |it| inside.rank(it));
    race.each("`Filtered` on `on_tables`", &positions, &kept_classes, |it| outside.rank(it));
    race.each("`with_lead`", &positions, &classes, |position| led.rank(position));
    race.each("`Classes::new` on `Filtered`", &positions, &kept_classes, |it| visited.rank(it));
    race.run()
}

fn with_index(index: impl Ranker<Object = Position<4>, Rank = u64>) -> Histogram {
    solve::<4, false, _>(&mut Table::new(index, UNDECIDED), KBNK, |_| UNDECIDED)
}

fn without_filter(index: impl Ranker<Object = Position<4>, Rank = u64>) -> Histogram {
    let mut store = Unfiltered(Table::new(index, UNDECIDED), Rules::new(KBNK));
    solve::<4, false, _>(&mut store, KBNK, |_| UNDECIDED)
}

pub fn indices() -> Vec<Row> {
    let all = Position::<4>::ranker;
    let with_lead = || Classes::with_lead(all(), 4096, 8, image()).unwrap();
    rows(
        &[("462 king pairs", &|| by_hand::<false>(KBNK))],
        &[
            ("KBNvK, `on_tables`", &|| without_filter(on_tables(all()))),
            ("KBNvK, `Filtered` on `on_tables`", &|| with_index(legal(on_tables(all()), KBNK))),
            ("KBNvK, `on_tables` on `Filtered`", &|| with_index(on_tables(legal(all(), KBNK)))),
            ("KBNvK, `with_lead`", &|| without_filter(with_lead())),
            ("KBNvK, `Filtered` on `with_lead`", &|| with_index(legal(with_lead(), KBNK))),
            ("KBNvK, `Filtered` on `Classes::new`", &|| {
                with_index(legal(Classes::new(all(), 8, image()).unwrap(), KBNK))
            }),
            ("KBNvK, `Classes::new` on `Filtered`", &|| {
                with_index(Classes::new(legal(all(), KBNK), 8, image()).unwrap())
            }),
        ],
    )
}

fn by_game<const N: usize>(
    men: [Man; N],
    captured: impl Fn(&Position<N>) -> Verdict + Send + Sync,
) -> Verdicts<impl Ranker<Object = Position<N>> + Send + Sync> {
    let rules = Rules::new(men);
    let known = |position: &Position<N>| match position.squares.contains(&TAKEN) {
        true => Some(captured(position)),
        false => {
            (!rules.is_legal(position) || rules.is_stalemate(position)).then_some(Verdict::Draw)
        }
    };
    let index = Classes::with_lead(Position::ranker(), 4096, 8, image()).unwrap();
    Game::new(index, |position, next| rules.push_moves(position, next), known)
        .with_unmoves(|position, earlier| rules.for_each_unmove(position, |it| earlier.push(it)))
        .solve()
        .unwrap()
}

fn ending(men: [Man; 4]) -> Histogram {
    let kinds = [Kind::Rook, Kind::Queen].into_iter().filter(|_| men == KQKR);
    let smaller: Vec<_> = kinds.map(|kind| by_game(with(kind), |_| Verdict::Draw)).collect();
    let verdicts = by_game(men, |position| {
        let (left, has_queen) = after_capture(position);
        smaller.get(usize::from(has_queen)).map_or(Verdict::Draw, |table| table.get(&left))
    });
    verdicts.counts().iter().filter(|it| it.0 != Verdict::Draw).map(|it| it.1).collect()
}

pub fn games() -> Vec<Row> {
    let race = |(name, men): (&str, [Man; 4])| {
        rows(
            &[("plain", &|| by_hand::<false>(men)), ("by marks", &|| by_hand::<true>(men))],
            &[(name, &|| ending(men))],
        )
    };
    let rows: Vec<Row> =
        [("KBNvK, `Game`", KBNK), ("KQvKR, `Game`", KQKR)].into_iter().flat_map(race).collect();
    crate::chart::record(
        "a tablebase",
        "bishop and knight against king",
        rows[0].theirs,
        rows[0].one_thread,
    );
    rows
}
