//! Long games, in which a ply decides few positions. Each side takes one to three stones from one of the heaps.

use super::Row;
use permrank::{Custom, Game, Rules, Verdict};
use std::collections::VecDeque;
use std::ops::ControlFlow;

/// `HEAPS` heaps of fewer than `sizes` stones each.
#[derive(Clone, Copy)]
struct Heaps<const HEAPS: usize> {
    sizes: u32,
}

impl<const HEAPS: usize> Heaps<HEAPS> {
    fn count(self) -> usize {
        self.sizes.pow(HEAPS as u32) as usize
    }

    #[inline(always)]
    fn rank(self, heaps: &[u32; HEAPS]) -> usize {
        heaps.iter().fold(0, |rank, &heap| rank * self.sizes + heap) as usize
    }

    #[inline(always)]
    fn unrank(self, mut rank: u32) -> [u32; HEAPS] {
        let mut heaps = [0; HEAPS];
        for heap in heaps[1..].iter_mut().rev() {
            (rank, *heap) = (rank / self.sizes, rank % self.sizes);
        }
        heaps[0] = rank;
        heaps
    }

    /// Gives each position in which one heap has changed by one to three times `sign`.
    #[inline(always)]
    fn changed(
        self,
        heaps: &[u32; HEAPS],
        sign: i32,
        mut each: impl FnMut([u32; HEAPS]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for heap in 0..HEAPS {
            for stones in 1..4 {
                let size = heaps[heap].wrapping_add_signed(sign * stones);
                if size < self.sizes {
                    each(std::array::from_fn(|i| if i == heap { size } else { heaps[i] }))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn each_changed(self, heaps: &[u32; HEAPS], sign: i32, mut each: impl FnMut([u32; HEAPS])) {
        _ = self.changed(
            heaps,
            sign,
            #[inline(always)]
            |next| {
                each(next);
                ControlFlow::Continue(())
            },
        );
    }

    /// The moves or the un-moves, as `Game::new` takes them.
    #[inline(always)]
    fn push_changed(self, heaps: &[u32; HEAPS], sign: i32, list: &mut Vec<[u32; HEAPS]>) {
        self.each_changed(heaps, sign, |next| list.push(next));
    }

    /// Retrograde analysis with a queue, and a count of the open moves of each position. It gives the sum of the plies.
    #[inline(always)]
    fn by_queue<const ON_LISTS: bool>(self) -> u64 {
        const OPEN: u32 = u32::MAX;
        let mut plies = vec![OPEN; self.count()];
        let mut open_moves = vec![0u8; self.count()];
        let mut queue = VecDeque::new();
        let mut list = Vec::new();
        macro_rules! for_each_changed {
            ($rank:expr, $sign:expr, |$next:pat_param| $work:expr) => {
                if ON_LISTS {
                    list.clear();
                    self.push_changed(&self.unrank($rank), $sign, &mut list);
                    for &$next in &list {
                        $work
                    }
                } else {
                    self.each_changed(
                        &self.unrank($rank),
                        $sign,
                        #[inline(always)]
                        |$next| $work,
                    )
                }
            };
        }

        for (rank, open) in (0..).zip(&mut open_moves) {
            for_each_changed!(rank, -1, |_| *open += 1);
            if *open == 0 {
                plies[rank as usize] = 0;
                queue.push_back(rank);
            }
        }

        while let Some(rank) = queue.pop_front() {
            let own = plies[rank as usize];
            for_each_changed!(rank, 1, |earlier| {
                let earlier = self.rank(&earlier);
                if plies[earlier] == OPEN {
                    open_moves[earlier] -= 1;
                    if own.is_multiple_of(2) || open_moves[earlier] == 0 {
                        plies[earlier] = own + 1;
                        queue.push_back(earlier as u32);
                    }
                }
            });
        }
        plies.into_iter().map(u64::from).sum()
    }

    /// The verdicts are proved.
    fn by_game<const ON_LISTS: bool>(self) -> u64 {
        let rank = move |heaps: &[u32; HEAPS]| {
            heaps.iter().all(|&heap| heap < self.sizes).then(|| self.rank(heaps) as u64)
        };
        let index =
            Custom::new("heaps", self.count() as u64, rank, move |it| self.unrank(it as u32));
        let game = if ON_LISTS {
            Game::new(&index, |heaps, next| self.push_changed(heaps, -1, next), |_| None)
                .with_unmoves(|heaps, earlier| self.push_changed(heaps, 1, earlier))
        } else {
            Game::on_rules(&index, self)
        };

        let verdicts = game.solve().unwrap();
        let plies = |rank| match verdicts.get_by_rank(rank) {
            Verdict::Win(plies) | Verdict::Loss(plies) => u64::from(plies),
            Verdict::Draw => unreachable!("the heaps shrink"),
        };
        (0..index.count()).map(plies).sum()
    }

    fn rows_in_form<const ON_LISTS: bool>(self, form: &str, rival: &'static str) -> Vec<Row> {
        let heaps = std::hint::black_box(self);
        let by_queue = || {
            crate::native::run(
                #[inline(always)]
                || heaps.by_queue::<ON_LISTS>(),
            )
        };
        let name = format!("{HEAPS} × up to {} stones, {form}", self.sizes - 1);
        super::rows(&[(rival, &by_queue)], &[(&name, &|| heaps.by_game::<ON_LISTS>())])
    }

    fn rows(self) -> impl Iterator<Item = Row> {
        let closures = self.rows_in_form::<true>("`Game::new`", "a queue, with the same closures");
        let rules = self.rows_in_form::<false>("`Game::on_rules`", "a queue, with the same rules");
        closures.into_iter().chain(rules)
    }
}

impl<const HEAPS: usize> Rules for Heaps<HEAPS> {
    type Position = [u32; HEAPS];

    #[inline(always)]
    fn moves(
        &self,
        from: &[u32; HEAPS],
        each: impl FnMut([u32; HEAPS]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.changed(from, -1, each)
    }

    #[inline(always)]
    fn unmoves(&self, to: &[u32; HEAPS], each: impl FnMut([u32; HEAPS])) {
        self.each_changed(to, 1, each);
    }

    fn known(&self, _: &[u32; HEAPS]) -> Option<Verdict> {
        None
    }

    fn exits(&self, _: &[u32; HEAPS], _: impl FnMut([u32; HEAPS])) {}
}

pub fn rows() -> Vec<Row> {
    let one = [100_001, 1_000_001].into_iter().flat_map(|sizes| Heaps::<1> { sizes }.rows());
    let two = [1001, 3001].into_iter().flat_map(|sizes| Heaps::<2> { sizes }.rows());
    one.chain(two).chain(Heaps::<3> { sizes: 151 }.rows()).collect()
}
