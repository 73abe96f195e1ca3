//! The README's chart: for each job a bar by hand, and one with permrank.

use crate::harness::figure;

const LEFT: f64 = 235.0;
const LONGEST_BAR: f64 = 330.0;
const ROW: f64 = 52.0;
const TOP: f64 = 34.0;
const CAPTION: &str = "Time on one thread. Shorter is better, and each job has its own scale. Orange is where permrank loses.";

pub struct Pair {
    pub title: &'static str,
    pub subject: &'static str,
    pub unit: &'static str,
    /// By hand, and with permrank.
    pub times: [f64; 2],
}

fn text(x: f64, y: f64, style: &str, text: &str) -> String {
    format!("<text x=\"{x:.0}\" y=\"{y:.0}\" {style}>{text}</text>\n")
}

pub fn svg(pairs: &[Pair]) -> String {
    let mut body = text(10.0, 18.0, "", CAPTION);
    for (row, &Pair { title, subject, unit, times: [by_hand, ours] }) in pairs.iter().enumerate() {
        let top = TOP + ROW * row as f64;
        body += &text(10.0, top + 14.0, "font-weight=\"bold\"", title);
        body += &text(10.0, top + 32.0, "", subject);

        let verdict = format!("permrank, {}× as fast", figure(by_hand / ours));
        let colour = if ours <= by_hand { "#08519c" } else { "#d94801" };
        let bars = [(top, by_hand, "#999", "by hand"), (top + 19.0, ours, colour, &verdict)];
        for (y, time, colour, label) in bars {
            let width = LONGEST_BAR * time / by_hand.max(ours);
            body += &format!("<path d=\"M{LEFT} {y}h{width:.0}v17H{LEFT}z\" fill=\"{colour}\"/>\n");
            body += &text(
                LEFT + width + 6.0,
                y + 13.0,
                "",
                &format!("{} {unit} {label}", figure(time)),
            );
        }
    }

    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 780 {:.0}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        TOP + ROW * pairs.len() as f64
    )
}
