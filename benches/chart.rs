//! The README's chart: four whole jobs, each against a hand-written program.

use crate::harness::figure;
use std::sync::Mutex;

const JOBS: [&str; 4] = ["a search", "a pruning table", "a pattern database", "a tablebase"];
const LEFT: f64 = 235.0;
const LONGEST_BAR: f64 = 330.0;
const ROW: f64 = 52.0;
const TOP: f64 = 34.0;

/// The puzzle, and the seconds by hand and with permrank.
type Measured = (&'static str, [f64; 2]);

static MEASURED: Mutex<[Option<Measured>; 4]> = Mutex::new([None; 4]);

/// Sections call this as they run.
pub fn record(job: &str, puzzle: &'static str, by_hand: f64, ours: f64) {
    let index = JOBS.iter().position(|&name| name == job).expect("one of the four jobs");
    MEASURED.lock().unwrap()[index] = Some((puzzle, [by_hand, ours]));
}

/// `None` unless all four jobs have run.
pub fn svg() -> Option<String> {
    let text = |x: f64, y: f64, style: &str, text: &str| {
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" {style}>{text}</text>\n")
    };
    let mut body = text(
        10.0,
        18.0,
        "",
        "Seconds on one thread. Shorter is better; each job has its own scale.",
    );
    for (row, (job, measured)) in JOBS.iter().zip(*MEASURED.lock().unwrap()).enumerate() {
        let (puzzle, [by_hand, ours]) = measured?;
        let top = TOP + ROW * row as f64;
        body += &text(10.0, top + 14.0, "font-weight=\"bold\"", job);
        body += &text(10.0, top + 32.0, "", puzzle);
        let verdict = format!("permrank, {}× as fast", figure(by_hand / ours));
        let colour = if ours <= by_hand { "#08519c" } else { "#d94801" };
        let bars = [(top, by_hand, "#999", "by hand"), (top + 19.0, ours, colour, &verdict)];
        for (y, seconds, colour, label) in bars {
            let width = LONGEST_BAR * seconds / by_hand.max(ours);
            body += &format!("<path d=\"M{LEFT} {y}h{width:.0}v17H{LEFT}z\" fill=\"{colour}\"/>\n");
            body +=
                &text(LEFT + width + 6.0, y + 13.0, "", &format!("{} s {label}", figure(seconds)));
        }
    }

    Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 780 {:.0}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        TOP + ROW * JOBS.len() as f64
    ))
}
