//! Set partitions, as words in which each digit is at most one more than any before it.

use crate::base::error::{Cause, Error};
use crate::base::int::RankInt;
use crate::base::item::Item;
use crate::base::limits::{MAX_SET_PARTITION_N, check_limit};
use crate::base::shared::Shared;
use crate::families::words::graph::{Fan, Graph, Language};
use crate::families::words::path::by_language;
use crate::ranker::change::{Change, Direction};
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::vec::Vec;
use core::fmt;

/// The ways to split n items into blocks, in lex order, with ranks of type `R`. Cloning is cheap.
///
/// An object gives each item's block. Blocks are numbered as they first appear.
///
/// ```
/// # use permrank_runtime as permrank;
/// let splits = permrank::SetPartitions::<u64>::new(3)?;
/// assert!(splits.iter().eq([[0, 0, 0], [0, 0, 1], [0, 1, 0], [0, 1, 1], [0, 1, 2]]));
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct SetPartitions<R = u64> {
    blocks: Option<usize>,
    language: Shared<Language<R>>,
}

impl<R: RankInt> SetPartitions<R> {
    /// All partitions of n items, which the Bell numbers count.
    ///
    /// # Errors
    /// If their count does not fit `R`, or n is over 1,000.
    pub fn new(n: usize) -> Result<Self, Error> {
        Self::build(n, None)
    }

    /// Those with exactly k blocks, which the Stirling numbers of the second kind count.
    ///
    /// # Errors
    /// If their count does not fit `R`, or n is over 1,000.
    pub fn with_blocks(n: usize, k: usize) -> Result<Self, Error> {
        Self::build(n, Some(k))
    }

    fn build(n: usize, blocks: Option<usize>) -> Result<Self, Error> {
        check_limit("n for set partitions", n as u128, MAX_SET_PARTITION_N as u64)?;
        let expand = |&used: &usize, _, fan: &mut Fan<'_, usize>| {
            if used > 0 {
                fan.add(0..used, used)?;
            }
            if blocks == Some(used) { Ok(()) } else { fan.add(used..used + 1, used + 1) }
        };
        let graph = Graph::new(n, 0, expand, |&used| blocks.is_none_or(|blocks| blocks == used))?;
        Ok(Self { blocks, language: Shared::new(Language::new(graph)?) })
    }
}

impl<R: RankInt> SliceFamily for SetPartitions<R> {
    by_language!();

    fn bound(&self) -> usize {
        self.blocks.unwrap_or(usize::MAX).min(self.object_len())
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.blocks {
            Some(blocks) => {
                write!(f, "set_partitions(n = {}, blocks = {blocks})", self.object_len())
            }
            None => write!(f, "set_partitions(n = {})", self.object_len()),
        }
    }

    fn validate<T: Item>(&self, blocks: &[T]) -> Result<(), Error> {
        let mut found = 0;
        for (position, block) in blocks.iter().enumerate() {
            if block.index() > found {
                return Err(Cause::PartOutOfRange {
                    value: block.number(),
                    position,
                    least: 0,
                    most: found,
                }
                .into());
            }
            found = found.max(block.index() + 1);
        }

        self.blocks
            .filter(|&expected| expected != found)
            .map_or(Ok(()), |expected| Err(Cause::WrongBlockCount { found, expected }.into()))
    }
}

slice_ranker!(SetPartitions);

impl<R> fmt::Debug for SetPartitions<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetPartitions")
            .field("n", &self.language.graph.len)
            .field("blocks", &self.blocks)
            .finish()
    }
}
