//! Searches on disk. `rows`, `generators` and `pairs` also compare them with their oracles.

mod budget;
mod going_on;
mod results;

use crate::cluster::on_cluster;
use crate::common::assert_refused;
use crate::generators::flips;
use crate::graphs::counts_of;
use crate::puzzles::{flip, on_threads};
use permrank::*;
use std::collections::BTreeMap;
use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

/// OEIS A092113.
pub const EIGHT: [u64; 10] = [1, 7, 42, 251, 1191, 4281, 10561, 15011, 8520, 455];

pub const SORTED: [[u8; 8]; 1] = [[0, 1, 2, 3, 4, 5, 6, 7]];
/// It gives 8 pancakes five shards, most of whose posts go through files.
const SMALL: usize = 6000;

pub fn by_generators<'a>() -> Search<'a, Perm<8>> {
    Search::on_generators(Perm::<8>::new(), &flips(8)).unwrap()
}

pub fn by_closure<'a>() -> Search<'a, Perm<8>> {
    Search::new(Perm::<8>::new(), 7, |stack, index| flip(stack, index))
}

pub fn stop_at(distance: usize) -> impl FnMut(Progress) -> ControlFlow<()> + Send {
    move |it| {
        if it.distance < distance { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

pub fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let file = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())
    };
    fs::read_dir(folder).unwrap().map(|entry| file(entry.unwrap())).collect()
}

/// Gives the budget that the refusal of none names.
pub fn least_budget<R: Ranker>(search: &Search<'_, R>) -> Result<usize, StoreError> {
    let error = search.on_disk("never made", 0).counts(&[]).unwrap_err();
    let message = error.to_string();
    let least = message
        .split_once("a budget of at least ")
        .and_then(|it| it.1.split(' ').next()?.parse().ok());
    least.ok_or(error)
}

/// Tries the counts and the table, with few bytes, with many, and on a cluster. `expected` has the distance of each rank.
#[track_caller]
pub fn assert_right_in_shards<R>(
    search: &Search<'_, R>,
    starts: &[R::Object],
    ranker: &R,
    expected: &[Option<u32>],
) where
    R: Ranker<Rank = u64, Object: Sync> + Sync,
{
    let folder = tempfile::tempdir().unwrap();
    let least = least_budget(search).unwrap();
    let few = least.max(expected.len() / 40);
    for (threads, bytes) in [(1, few), (3, few.max(4 * least))] {
        let counts = on_threads(threads, || search.on_disk(&folder, bytes).counts(starts));
        assert_eq!(counts.unwrap(), counts_of(expected), "{threads} threads, {bytes} bytes");
    }
    let counts = on_cluster((3, 2), |node| node.run(search).counts(starts));
    assert_eq!(counts.unwrap(), counts_of(expected), "on a cluster");

    let file = folder.path().join("table");
    on_threads(3, || search.on_disk(&folder, 1 << 24).save_distances(&file, starts)).unwrap();
    let table = Distances::load(ranker.clone(), &file).unwrap();
    assert!((0..ranker.count()).map(|rank| table.get_by_rank(rank)).eq(expected.iter().copied()));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[track_caller]
fn assert_refused_and_untouched(
    folder: &Path,
    call: impl FnOnce() -> Result<(), StoreError>,
    kind: ErrorKind,
    parts: &[&str],
) {
    let before = contents(folder);
    assert_refused(call(), kind, parts);
    assert!(contents(folder) == before, "the folder has changed");
}
