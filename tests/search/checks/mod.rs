//! Mistakes that are too rare for a sample to meet. Each must give an error that names it.

mod files;
mod games;
mod map;
mod skipped;
mod symmetry;

use permrank::Progress;
use std::ops::ControlFlow;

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
