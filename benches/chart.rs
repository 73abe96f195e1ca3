//! The headline ratios as a bar chart.

use crate::harness::{Times, figure};
use crate::lex::{baseline_of, speed_up};

const COLOURS: [&str; 3] = ["#9ecae1", "#4292c6", "#08519c"];
const LEFT: f64 = 180.0;
const WIDTH: f64 = 480.0;
const BAR: f64 = 14.0;

pub fn svg(races: &[(String, Times)]) -> String {
    let names = races[0].1.0.iter().map(|time| time.0.as_str());
    let operations: Vec<&str> = names.filter(|name| baseline_of(name).is_some()).collect();
    let longest = races
        .iter()
        .flat_map(|race| operations.iter().map(|&operation| speed_up(&race.1, operation)))
        .fold(1.0, f64::max);
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" text-anchor=\"{anchor}\">{text}</text>\n")
    };
    let bar = |x: f64, y: f64, width: f64, colour: &str| {
        format!(
            "<rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{:.0}\" fill=\"{colour}\"/>\n",
            BAR - 2.0
        )
    };

    let mut body = text(
        LEFT,
        22.0,
        "start",
        "Times as fast as the best hand-written code (dashed line), lex order",
    );
    for (column, ((label, _), colour)) in races.iter().zip(COLOURS).enumerate() {
        let x = LEFT + 90.0 * column as f64;
        body += &(bar(x, 34.0, BAR, colour) + &text(x + 20.0, 45.0, "start", label));
    }
    let mut y = 62.0;
    for &operation in &operations {
        body += &text(LEFT - 10.0, y + 1.8 * BAR, "end", operation.trim_matches('`'));
        for ((_, times), colour) in races.iter().zip(COLOURS) {
            let ratio = speed_up(times, operation);
            let width = ratio / longest * WIDTH;
            body += &(bar(LEFT, y, width, colour)
                + &text(LEFT + width + 5.0, y + 10.0, "start", &format!("{}×", figure(ratio))));
            y += BAR;
        }
        y += BAR;
    }
    let one = LEFT + WIDTH / longest;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 720 {y:.0}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}\
         <path d=\"M{one:.0} 56V{:.0}\" stroke=\"#d94801\" stroke-dasharray=\"4 3\"/>\n</svg>\n",
        y - 8.0
    )
}
