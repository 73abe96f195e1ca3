//! The ratios as a chart: a row for each job.

use super::Job;

const LEFT: f64 = 300.0;
const DOUBLING: f64 = 60.0;
const ROW: f64 = 18.0;
const TOP: f64 = 50.0;

pub fn svg(jobs: &[Job]) -> String {
    let across = |ratio: f64| LEFT + DOUBLING * (ratio.log2() + 2.0).clamp(0.0, 6.5);
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" text-anchor=\"{anchor}\">{text}</text>\n")
    };
    let bottom = TOP + ROW * jobs.len() as f64;
    let mut body = text(
        LEFT,
        16.0,
        "start",
        "Times as fast as the best hand-written code; a dot for each size",
    );
    for ratio in [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0] {
        let (x, colour) = (across(ratio), if ratio == 1.0 { "#333" } else { "#ddd" });
        body += &format!("<path d=\"M{x:.0} 42V{bottom:.0}\" stroke=\"{colour}\"/>\n");
        body += &text(x, 37.0, "middle", &format!("{ratio}×"));
    }
    for (row, Job { name, sizes }) in jobs.iter().enumerate() {
        let y = TOP + ROW * (row as f64 + 0.5);
        body += &text(LEFT - 10.0, y + 4.0, "end", &name.replace('`', ""));
        for &(_, _, ratio) in sizes {
            let colour = if ratio < 1.0 { "#d94801" } else { "#08519c" };
            body += &format!(
                "<circle cx=\"{:.0}\" cy=\"{y:.0}\" r=\"4\" fill=\"{colour}\" opacity=\"0.7\"/>\n",
                across(ratio)
            );
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 720 {:.0}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        bottom + 10.0
    )
}
