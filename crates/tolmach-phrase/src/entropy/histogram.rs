//! Drawing the histograms of some tables side by side.

use tolmach_io::{escape_xml, label_width};

use super::Entropy;

const COLOURS: [&str; 8] =
    ["#1f5fa8", "#e08a1e", "#3d9150", "#b23a48", "#6b5ca5", "#5bc0d6", "#7a5230", "#8a8f98"];

/// The plotting area, and the room around it.
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 240.0;
const MARGIN: f64 = 60.0;
const LEGEND_LINE: f64 = 18.0;

impl Entropy {
    /// An SVG bar chart of the share of phrases in each bin, for each named table.
    pub fn histogram_svg(tables: &[(&str, &Self)]) -> String {
        let percent = |table: &Self, bin: usize| {
            100.0 * table.histogram[bin] as f64
                / table.histogram.iter().sum::<usize>().max(1) as f64
        };
        let shares = tables
            .iter()
            .flat_map(|(_, table)| (0..Self::BINS.len()).map(|bin| percent(table, bin)));
        let top = (shares.fold(1.0, f64::max) / 20.0).ceil() * 20.0;
        let above = 30.0 + LEGEND_LINE * tables.len() as f64;
        let legend = |name: &str, table: &Self| format!("{name}: mean {:.2}", table.mean);
        let widths = tables.iter().map(|(name, table)| 12.0 * label_width(&legend(name, table)));
        let widest = widths.map(f64::from).fold(WIDTH, f64::max).ceil();
        let (width, height) = (widest + MARGIN + 20.0, above + HEIGHT + MARGIN);
        let mut shapes = Vec::new();
        let text = |x: f64, y: f64, anchor: &str, words: &str| {
            format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>",
                escape_xml(words)
            )
        };
        for quarter in 0..=4 {
            let y = HEIGHT * f64::from(4 - quarter) / 4.0;
            shapes.push(format!("<path d=\"M0 {y}H{WIDTH}\" stroke=\"#ccc\"/>"));
            shapes.push(text(
                -6.0,
                y + 4.0,
                "end",
                &format!("{}%", top * f64::from(quarter) / 4.0),
            ));
        }
        let slot = WIDTH / Self::BINS.len() as f64;
        for (bin, name) in Self::bin_names().iter().enumerate() {
            shapes.push(text((bin as f64 + 0.5) * slot, HEIGHT + 18.0, "middle", name));
        }
        shapes.push(text(
            WIDTH / 2.0,
            HEIGHT + 42.0,
            "middle",
            "Share of the commonest phrases by entropy, in bits",
        ));
        let bar = 0.8 * slot / tables.len() as f64;
        for (number, (&(name, table), colour)) in
            tables.iter().zip(COLOURS.iter().cycle()).enumerate()
        {
            let block = |x: f64, y: f64, width: f64, height: f64| {
                format!(
                    "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{colour}\"/>"
                )
            };
            let line = 14.0 - above + LEGEND_LINE * number as f64;
            shapes.push(block(0.0, line, 12.0, 12.0));
            shapes.push(text(18.0, line + 10.0, "start", &legend(name, table)));
            for bin in 0..Self::BINS.len() {
                let tall = HEIGHT * percent(table, bin) / top;
                shapes.push(block(
                    (bin as f64 + 0.1) * slot + number as f64 * bar,
                    HEIGHT - tall,
                    bar,
                    tall,
                ));
            }
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" \
             font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
             <g transform=\"translate({MARGIN} {above})\">\n{}\n</g>\n</svg>\n",
            shapes.join("\n")
        )
    }
}
