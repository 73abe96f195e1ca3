//! What stands for a user's symmetries in a description. It is stored data, so it must never change.
//!
//! It depends on the classes alone: not on the lead, nor on how the symmetries are numbered.

use super::members::{Members, WORD, first_from, has};
use super::numbering::Method;
use super::visited::Visited;
use crate::base::number;
use crate::base::scatter::scattered;
use core::ops::Range;
use permrank_runtime::RankInt;

/// Other symmetries can have the same least members, so the classes of this many objects count too.
const SAMPLE: usize = 4096;

/// `own_rank` turns a rank that the method works on into one of the inner ranker, which has this many `objects`.
pub(super) fn of_classes<N: RankInt>(
    method: &Method<N>,
    objects: &N,
    own_rank: &dyn Fn(N) -> N,
    class_at: &dyn Fn(N) -> Option<N>,
) -> u64 {
    match method {
        Method::Visited(Visited { least, .. }) => {
            let renumbered = |Range { start, end }: Range<N>| {
                let first = own_rank(start.clone());
                first.clone()..first.plus(&end.minus(&start))
            };
            let all = 0..least.words.len() * WORD - 1;
            of_stretches(stretches(least, all, 0.into()).map(renumbered), objects, class_at)
        }
        Method::Led(led) => {
            let len = led.leads.block_len.to_word() as usize;
            let stretches = led.blocks.iter().flat_map(|block| {
                let start = led.leads.start_of(block.lead as usize);
                let fold = led.fold_of(block);
                let whole = fold.is_none().then(|| start.clone()..start.plus(&led.leads.block_len));
                let parts = fold.map(|(first, _)| stretches(&led.least, first..first + len, start));
                parts.into_iter().flatten().chain(whole)
            });
            of_stretches(stretches, objects, class_at)
        }
    }
}

/// `stretches` are the ranks of the least members, ascending. Those that touch are joined.
fn of_stretches<N: RankInt>(
    stretches: impl Iterator<Item = Range<N>>,
    objects: &N,
    class_at: impl Fn(N) -> Option<N>,
) -> u64 {
    let mut stretches = stretches.peekable();
    let joined = core::iter::from_fn(|| {
        let Range { start, mut end } = stretches.next()?;
        while let Some(next) = stretches.next_if(|next| next.start == end) {
            end = next.end;
        }
        Some([start, end])
    });
    let len = objects.to_usize().map_or(SAMPLE, |objects| objects.min(SAMPLE));
    let sample = (0..len).filter_map(|index| class_at(scattered(index, len, objects)));
    permrank_runtime::__solvers::digest(
        joined.flatten().chain(sample).map(|rank| rank.to_word() as u64),
    )
}

/// The stretches of members among some indices, the first of which has the rank `start`.
fn stretches<N: RankInt>(
    members: &Members,
    indices: Range<usize>,
    start: N,
) -> impl Iterator<Item = Range<N>> {
    let mut end = indices.start;
    core::iter::from_fn(move || {
        let first = first_from(&members.words, end).filter(|&first| first < indices.end)?;
        end =
            (first..indices.end).find(|&index| !has(&members.words, index)).unwrap_or(indices.end);
        Some(start.plus(&number(first - indices.start))..start.plus(&number(end - indices.start)))
    })
}
