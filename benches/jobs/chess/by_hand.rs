//! A retrograde program as an expert writes it, and its usual index. It takes other indices too.

use super::chess::{Chess, Man, Position, TAKEN};
use super::{Histogram, Smaller};
use std::ops::ControlFlow;

/// Other bytes are plies: odd for a win, and even for a loss.
pub const UNDECIDED: u8 = 255;
const ILLEGAL: u8 = 254;
const CANDIDATE: u8 = 253;

/// A byte for each position, by some index.
pub trait Store<const N: usize> {
    fn bytes(&mut self) -> &mut [u8];
    /// `None` for a gap in the index.
    fn position(&self, index: usize) -> Option<Position<N>>;
    /// An illegal position has no byte, or one that says so.
    fn byte(&mut self, position: &Position<N>) -> Option<&mut u8>;
}

/// A table over the two kings gives one of 462 pairs and a symmetry, and the other men are turned by that.
pub struct KingPairs<const N: usize> {
    rules: Chess<N>,
    turned: [[u8; 64]; 8],
    /// The pair, its symmetry, and a second symmetry if both kings then stand on the diagonal.
    pairs: Box<[(u16, u8, u8); 4096]>,
    kings: Vec<[u8; 2]>,
    bytes: Vec<u8>,
}

impl<const N: usize> KingPairs<N> {
    const PER_PAIR: usize = 2 << (6 * (N - 2));

    pub fn new(men: [Man; N]) -> Self {
        let turned: [[u8; 64]; 8] = std::array::from_fn(|symmetry| {
            std::array::from_fn(|square| {
                let square = square as u8 ^ [0, 7, 56, 63][symmetry % 4];
                if symmetry < 4 { square } else { square % 8 * 8 + square / 8 }
            })
        });

        // Kings that touch share a last pair, whose positions are all illegal.
        let mut pairs = Box::new([(462, 0, 0); 4096]);
        let mut kings = Vec::new();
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
            rules: Chess::new(men),
            turned,
            pairs,
            kings,
            bytes: vec![UNDECIDED; 463 * Self::PER_PAIR],
        }
    }

    #[inline(always)]
    pub fn index(&self, Position { squares, black_moves }: &Position<N>) -> usize {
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
        let position = self.any_position(index)?;
        if is_first_visit && !(self.rules.is_legal(&position) && self.index(&position) == index) {
            return None;
        }
        Some(position)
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
    rules: &Chess<N>,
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
pub fn solve<const N: usize, const BY_MARKS: bool, S: Store<N>>(
    store: &mut S,
    men: [Man; N],
    captures_decide: bool,
    captured: impl Fn(&Position<N>) -> u8,
) -> Histogram {
    let rules = Chess::new(men);
    let mut last = 0;
    for index in 0..store.bytes().len() {
        let Some(position) = store.position(index) else {
            store.bytes()[index] = ILLEGAL;
            continue;
        };
        let mut best = UNDECIDED;
        let mut has_captures = false;

        if captures_decide {
            rules.for_each_capture(
                &position,
                #[inline(always)]
                |next| {
                    let reply = captured(&next);
                    has_captures = true;
                    best = if reply.is_multiple_of(2) { best.min(reply + 1) } else { best };
                },
            );
        }

        if best == UNDECIDED && (has_captures || rules.is_check(&position)) {
            let mut has_moves = false;
            let flow = rules.try_moves(
                &position,
                #[inline(always)]
                |next| {
                    has_moves = true;
                    if next.squares.contains(&TAKEN) {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                },
            );
            if !has_moves {
                best = 0;
            } else if flow.is_continue() {
                best = loss(store, &rules, (&position, 0), &captured).unwrap_or(UNDECIDED);
            }
        }

        if best != UNDECIDED {
            store.bytes()[index] = best;
            last = last.max(best);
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
                                *store.byte(&earlier).unwrap() = lost;
                                last = last.max(lost);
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
                    store.bytes()[index] = lost.unwrap_or(UNDECIDED);
                    last = last.max(lost.unwrap_or(0));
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

pub fn ending<const BY_MARKS: bool, const N: usize, const M: usize>(men: [Man; N]) -> Histogram
where
    [Man; N]: Smaller<N, M>,
{
    crate::native::run(
        #[inline(always)]
        || {
            let mut smaller = Vec::new();
            for men in men.endings() {
                let mut table = KingPairs::new(men);
                solve::<M, BY_MARKS, _>(&mut table, men, false, |_| UNDECIDED);
                smaller.push(table);
            }
            let captured = |position: &Position<N>| {
                let (ending, left) = men.after_capture(position);
                smaller.get(ending).map_or(UNDECIDED, |it| it.bytes[it.index(&left)])
            };
            solve::<N, BY_MARKS, _>(&mut KingPairs::new(men), men, !smaller.is_empty(), captured)
        },
    )
}
