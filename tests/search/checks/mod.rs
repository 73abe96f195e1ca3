//! Mistakes that are too rare for a sample to meet. Each must give an error that names it.

mod files;
mod games;
mod map;
mod skipped;
mod symmetry;

use permrank::{ErrorKind, Progress, StoreError};
use std::ops::ControlFlow;

#[track_caller]
fn assert_refused<T>(result: Result<T, StoreError>, kind: ErrorKind, cause: &str) {
    let error = result.err().expect("an error");
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(cause), "`{error}` does not mention `{cause}`");
}

fn stop_at_check(progress: Progress) -> ControlFlow<()> {
    if progress.is_checking { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn keep_in(reports: &mut Vec<Progress>) -> impl FnMut(Progress) -> ControlFlow<()> + Send {
    |progress| {
        reports.push(progress);
        ControlFlow::Continue(())
    }
}

#[track_caller]
fn assert_ascending(reports: &[Progress]) {
    assert!(reports.is_sorted_by_key(|report| (report.distance, report.fraction)));
    assert!(reports.is_sorted_by_key(|report| report.reached));
}
