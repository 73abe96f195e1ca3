//! What stands for a user's symmetries in a description. It is stored data, so it must never change.
//!
//! It depends on the classes alone: not on the lead, nor on how the symmetries are numbered.

use super::members::{Members, first_from, has};
use super::numbering::{Method, Numbering};
use crate::base::number;
use crate::base::scatter::scattered;
use alloc::boxed::Box;
use core::ops::Range;
use permrank_runtime::RankInt;

/// Other symmetries can have the same least members, so the classes of this many objects count too.
const SAMPLE: usize = 4096;

/// `objects_below` takes a rank that the numbering works on, and counts the objects before it. The inner ranker has this
/// many `objects` in all.
pub(super) fn of_classes<N: RankInt>(
    numbering: &Numbering<N>,
    objects: &N,
    objects_below: &dyn Fn(N) -> N,
    class_at: &dyn Fn(N) -> Option<N>,
) -> u64 {
    let Numbering { blocks, method, .. } = numbering;
    let block_len = &blocks.split.block_len;

    // The ranks of the least members of one least block.
    let of_block = |index: usize| -> Box<dyn Iterator<Item = Range<N>>> {
        let block = &blocks.least[index];
        let start = blocks.split.start_of(block.lead as usize);
        if !block.is_symmetric() {
            return Box::new(core::iter::once(start.clone()..start.plus(block_len)));
        }

        let len = block_len.to_word() as usize;
        match method {
            Method::Flat(flat) | Method::OneBlock(flat) => {
                let end =
                    blocks.least.get(index + 1).map_or(&blocks.count, |next| &next.first_class);
                let places =
                    &flat.least_places(block)[..end.minus(&block.first_class).to_word() as usize];
                Box::new(places.chunk_by(|a, b| a + 1 == *b).map(move |run| {
                    let first = start.plus(&number(run[0] as usize));
                    first.clone()..first.plus(&number(run.len()))
                }))
            }
            Method::ByLead(by_lead) => {
                let first = by_lead.offset_of(block).start;
                Box::new(stretches(&by_lead.least, first..first + len, start))
            }
            Method::Visited(visited) => Box::new(stretches(&visited.least, 0..len, start)),
        }
    };

    let renumbered = |Range { start, end }: Range<N>| objects_below(start)..objects_below(end);
    let stretches = (0..blocks.least.len()).flat_map(of_block).map(renumbered);
    of_stretches(stretches.filter(|stretch| !stretch.is_empty()), objects, class_at)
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
