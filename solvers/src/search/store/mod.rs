//! Distances in files.

pub(super) mod digest;
mod kept;
pub(crate) mod packed;
mod proof;
mod view;

pub use view::DistancesView;

use super::Distances;
use super::distances::Description;
use super::record::{Findings, Notes, Tally};
use crate::base::packed::Packed;
use crate::table::store::header::{Format, Header};
use crate::table::store::{StoreError, file};
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use digest::Digest;
use packed::Kind;
use permrank_runtime::Ranker;
use std::path::Path;

const DISTANCES: Kind = Kind { name: "distances", widths: &[4, 8, 16, 32] };

const GREATEST_COST: &str = "moves cost up to ";

impl Notes {
    #[cfg_attr(debug_assertions, inline)]
    fn to_text(&self) -> String {
        let depth = self.depth.map(|depth| format!(", up to {depth}"));
        let starts = self.starts.as_ref().map(|starts| {
            format!(", from {}", starts.iter().map(usize::to_string).collect::<Vec<_>>().join(" "))
        });
        [depth, starts].into_iter().flatten().collect()
    }

    #[cfg_attr(debug_assertions, inline)]
    fn read(header: &Header) -> Result<Self, StoreError> {
        let text = DISTANCES.notes_in(header);
        let hint = header.hint.as_ref().and_then(|hint| hint.strip_prefix(GREATEST_COST));
        let greatest_cost = hint.and_then(|cost| cost.parse().ok());
        let moves = header.moves.as_deref().and_then(Digest::parse);

        let mut notes = Self { greatest_cost, moves, ..Self::default() };
        for note in text.split(", ") {
            if let Some(depth) = note.strip_prefix("up to ") {
                notes.depth = depth.parse().ok();
            } else if let Some(starts) = note.strip_prefix("from ") {
                notes.starts = starts.split(' ').map(|rank| rank.parse().ok()).collect();
            }
        }

        let is_whole = notes.to_text() == text;
        is_whole.then_some(notes).ok_or_else(|| StoreError::damaged("its contents cannot be read"))
    }

    /// Refuses a table that they contradict.
    #[cfg_attr(debug_assertions, inline)]
    fn check(&self, table: Packed<&[u8]>, tally: &Tally, format: Format) -> Result<(), StoreError> {
        let greatest = tally.last().map_or(0, |&(greatest, _)| greatest);
        let is_start = |&rank: &usize| rank < table.len && table.get(rank) == Some(0);
        let are_starts = |ranks: &Vec<usize>| ranks.is_sorted() && ranks.iter().all(is_start);

        let fault = if self.depth.is_some_and(|depth| greatest > depth.into()) {
            "a distance is past the depth of the search"
        } else if format == Format::One && greatest >= table.len.max(1) as u64 {
            "a distance is as large as the number of states"
        } else if !self.starts.as_ref().is_none_or(are_starts) {
            "its starts are not states at distance 0, in order"
        } else {
            return Ok(());
        };
        Err(StoreError::damaged(fault))
    }
}

pub(super) fn header_of(ranker: &impl Ranker, width: usize, notes: &Notes) -> Header {
    let hint = notes.greatest_cost.map(|cost| format!("{GREATEST_COST}{cost}"));
    let moves = notes.moves.map(|digest| digest.to_string());
    Header { hint, moves, ..DISTANCES.header(ranker, width, Format::WRITTEN, &notes.to_text()) }
}

impl<R: Ranker, S: AsRef<[u8]>> Distances<R, S> {
    /// Writes it to a file in the safetensors format, with a description of its numbering. The old
    /// file stays whole until the new one replaces it. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError> {
        let header = header_of(&self.ranker, self.table.width, &self.notes);
        file::save(path.as_ref(), header, self.as_bytes(), None)
    }
}

impl<R: Ranker> Distances<R> {
    /// Reads what `save` or [`Search::distances_in`](crate::Search::distances_in) wrote. That may be a partial
    /// table, as [`is_complete`](Self::is_complete) tells. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be read, is cut or damaged, holds something else, has another numbering, or
    /// does not fit in memory.
    pub fn load(ranker: R, path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let (findings, notes) = load(&ranker, path.as_ref())?;
        Ok(Self::found(ranker, Description::default(), findings, notes))
    }
}

fn load(ranker: &impl Ranker, path: &Path) -> Result<(Findings, Notes), StoreError> {
    let (table, header) = DISTANCES.load(ranker, path)?;
    findings_in(table, &header).map_err(|error| error.at(path))
}

#[cfg_attr(debug_assertions, inline)]
fn findings_in(table: Packed, header: &Header) -> Result<(Findings, Notes), StoreError> {
    let notes = Notes::read(header)?;
    let tally = table.tally()?;
    notes.check(table.borrowed(), &tally, header.format)?;
    let Notes { depth, greatest_cost, .. } = notes;
    let is_complete = depth.is_none();
    Ok((Findings { table: Some(table), tally, depth, is_complete, greatest_cost }, notes))
}
