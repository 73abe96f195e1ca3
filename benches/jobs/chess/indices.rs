//! One program for KBNvK with each kind of index, and single ranks of four men.

use super::by_hand::{self, KingPairs, Store, UNDECIDED, solve};
use super::chess::{Chess, Man, Position};
use super::{Histogram, KBNK, image, rules};
use crate::harness::{INPUTS, Race, Times, rng};
use crate::jobs::{Row, rows};
use permrank::{Classes, Filtered, Rank, Ranker, Table};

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
struct Unfiltered<R: Ranker, const N: usize>(Table<R, u8>, Chess<N>);

impl<const N: usize, R: Ranker<Object = Position<N>, Rank = u64>> Store<N> for Unfiltered<R, N> {
    fn bytes(&mut self) -> &mut [u8] {
        self.0.bytes()
    }

    #[inline(always)]
    fn position(&self, index: usize) -> Option<Position<N>> {
        let is_first_visit = self.0.as_slice()[index] == UNDECIDED;
        let position = self.0.position(index)?;
        if is_first_visit && !self.1.is_legal(&position) {
            return None;
        }
        Some(position)
    }

    #[inline(always)]
    fn byte(&mut self, position: &Position<N>) -> Option<&mut u8> {
        self.0.byte(position)
    }
}

fn legal<const N: usize, R: Ranker<Object = Position<N>> + Sync>(
    ranker: R,
    men: [Man; N],
) -> Filtered<R> {
    let rules = Chess::new(men);
    Filtered::new(ranker, |position| rules.is_legal(position)).unwrap()
}

fn on_tables<R: Ranker<Object = Position<4>>>(ranker: R) -> Classes<R> {
    rules::classes(ranker).unwrap()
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
    solve::<4, false, _>(&mut Table::new(index, UNDECIDED), KBNK, false, |_| UNDECIDED)
}

fn without_filter(index: impl Ranker<Object = Position<4>, Rank = u64>) -> Histogram {
    let mut store = Unfiltered(Table::new(index, UNDECIDED), Chess::new(KBNK));
    solve::<4, false, _>(&mut store, KBNK, false, |_| UNDECIDED)
}

pub fn whole_jobs() -> Vec<Row> {
    let all = Position::<4>::ranker;
    let with_lead = || Classes::with_lead(all(), 4096, 8, image()).unwrap();
    rows(
        &[("462 king pairs", &|| by_hand::ending::<false, 4, 3>(KBNK))],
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
