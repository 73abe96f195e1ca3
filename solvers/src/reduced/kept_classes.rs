//! Tables of the ranks before a filter. They number the classes of all objects, and a bit for each class says whether the
//! filter keeps it. So a filter inside the classes costs what one outside them does.

use super::members::{Members, WORD, empty_words, has};
use super::numbering::{Method, Numbering};
use super::walk::Walk;
use crate::base::error::Cause;
use crate::base::number;
use crate::base::threads::ShareTasks;
use alloc::vec;
use core::convert::Infallible;
use permrank_runtime::__solvers::top_bits;
use permrank_runtime::{Error, RankInt};

/// The words that one thread takes at a time.
const TASK: usize = 1 << 10;

/// The classes whose least members the filter keeps. `objects` has a bit for each rank that the tables number.
pub(super) fn find<N: RankInt>(
    numbering: &Numbering<N>,
    objects: &[u64],
) -> Result<Members, Error> {
    let count = numbering.blocks.count.to_word() as usize;
    let mut words =
        empty_words(count).ok_or_else(|| Cause::OutOfMemory { entries: (count as u128).into() })?;

    let tasks = (0..count).step_by(TASK * WORD).zip(words.chunks_mut(TASK));
    let Ok(_) = super::helpers_for(count).map(tasks, |(first, words)| {
        let mut walk = Walk::at(numbering, number(first));
        for index in 0..(count - first).min(TASK * WORD) {
            if index > 0 {
                walk.advance(numbering, None);
            }
            words[index / WORD] |=
                u64::from(has(objects, walk.least.to_word() as usize)) << (index % WORD);
        }
        Ok::<_, Infallible>(())
    });
    Ok(Members::new(words))
}

/// The first of `len` ranks of which the filter says otherwise than of its class's least member.
pub(super) fn first_stray<N: RankInt>(
    numbering: &Numbering<N>,
    classes: &Members,
    objects: &[u64],
    len: usize,
) -> Option<usize> {
    let is_kept = |class: usize| u8::MAX * u8::from(has(&classes.words, class));
    let check = |first: usize| {
        let ranks = first..len.min(first.saturating_add(TASK * WORD));
        let mut flags = vec![0; ranks.len().next_multiple_of(WORD)];
        if let Method::Flat(flat) = &numbering.method {
            flat.zip_classes(first, &mut flags[..ranks.len()], |flag, class| {
                *flag = is_kept(class)
            });
        } else {
            for (flag, rank) in flags.iter_mut().zip(ranks) {
                let located = numbering.locate_on_tables(number(rank));
                *flag = located.map_or(0, |(class, _)| is_kept(class.to_word() as usize));
            }
        }

        for (word, flags) in (first / WORD..).zip(flags.as_chunks().0) {
            let strays = top_bits(flags) ^ objects[word];
            if strays != 0 {
                return Err(word * WORD + strays.trailing_zeros() as usize);
            }
        }
        Ok(())
    };
    super::helpers_for(len).map((0..len).step_by(TASK * WORD), check).err()
}
