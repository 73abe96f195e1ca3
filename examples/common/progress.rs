//! What the searches print.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use permrank::Progress;
use std::ops::ControlFlow;

/// A callback that draws a bar, if standard error is a terminal.
pub fn bar() -> impl FnMut(Progress) -> ControlFlow<()> + Send {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}")
        .expect("a valid template");
    let bar = ProgressBar::new(1000).with_style(style).with_finish(ProgressFinish::AndClear);
    move |Progress { distance, fraction, reached, states, .. }| {
        bar.set_message(format!("{reached} of {states} reached; distance {distance}"));
        bar.set_position((fraction * 1000.0) as u64);
        ControlFlow::Continue(())
    }
}

pub fn print_counts(heading: &str, counts: &[u64]) {
    println!("distance  {heading}");
    for (distance, count) in counts.iter().enumerate() {
        println!("{distance:>8}  {count}");
    }
    println!("   total  {}", counts.iter().sum::<u64>());
}
