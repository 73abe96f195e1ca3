//! The tables of `chunks` and `stages`, on the heap.

use super::{Coder, Staging};
use alloc::{vec, vec::Vec};

/// The plan and the entries.
#[cfg(feature = "expansion")]
#[inline]
pub(crate) fn chunks(
    Coder { choice, count, binomials, .. }: Coder<'_>,
    budget: usize,
) -> Option<(Vec<u32>, Vec<u8>)> {
    let chunking =
        Some(super::Chunking::best(choice, count, budget)).filter(|chunking| chunking.bytes > 0)?;
    let mut entries = vec![0; chunking.bytes];
    chunking.fill(choice, count, binomials, &mut entries);
    Some((chunking.plan().to_vec(), entries))
}

#[derive(Default)]
pub(crate) struct StageTables {
    pub(crate) plan: Vec<u32>,
    pub(crate) entries: Vec<u8>,
    pub(crate) guide: Vec<u8>,
    pub(crate) lasts: Vec<u8>,
}

#[inline]
pub(crate) fn stages(
    Coder { choice, binomials, .. }: Coder<'_>,
    budget: usize,
) -> Option<StageTables> {
    let staging = Some(Staging::best(choice, binomials.width, budget))
        .filter(|staging| staging.bytes() > 0)?;
    let mut table = vec![0; staging.bytes()];
    staging.fill(&mut table);
    let [entries, guide, lasts] = staging.parts(&table).map(<[u8]>::to_vec);
    Some(StageTables { plan: staging.plan().to_vec(), entries, guide, lasts })
}
