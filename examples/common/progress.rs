//! A progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use permrank::Progress;
use std::ops::ControlFlow;

/// A callback that draws a bar, if standard error is a terminal. `level` is the word for a distance.
pub fn bar(level: &str) -> impl FnMut(Progress) -> ControlFlow<()> + Send {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}")
        .expect("a valid template");
    let bar = ProgressBar::new(1000).with_style(style).with_finish(ProgressFinish::AndClear);
    move |Progress { distance, fraction, reached, states, is_checking, .. }| {
        bar.set_message(match is_checking {
            true => "proving the table".to_owned(),
            false => format!("{reached} of {states} reached; {level} {distance}"),
        });
        bar.set_position((fraction * 1000.0) as u64);
        ControlFlow::Continue(())
    }
}
