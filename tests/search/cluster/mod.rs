//! Searches on a cluster, without MPI. `rows`, `generators` and `pairs` also compare them with their oracles, and the folder `mpi`
//! has the tests under `mpirun`.

mod failures;
mod going_on;
mod network;
mod results;

use crate::common::assert_refused;
use crate::disk::{EIGHT, SORTED, by_closure, by_generators, contents, stop_at};
use crate::graphs::numbers;
pub use network::Node;
use network::survivors;
use permrank::ErrorKind::*;
use permrank::*;
use std::fmt::Debug;
use std::fs;
use std::ops::ControlFlow;

/// It is enough for 8 pancakes in the shortest shards, most of whose posts then go through files.
const SMALL: usize = 7000;

/// Makes a call in `processes` processes with `threads` threads each, and gives its result, which must be the same in all.
#[track_caller]
pub fn on_cluster<T: Debug + Send>(
    (processes, threads): (usize, usize),
    call: impl Fn(&Node) -> Result<T, StoreError> + Sync,
) -> Result<T, StoreError> {
    let mut results = survivors((processes, threads), call);
    assert_eq!(results.len(), processes, "a process was left waiting");
    let shown = |result: &Result<T, StoreError>| {
        (format!("{result:?}"), result.as_ref().err().map(|it| it.ranks().collect::<Vec<_>>()))
    };
    for result in &results {
        assert_eq!(shown(result), shown(&results[0]));
    }
    results.swap_remove(0)
}
