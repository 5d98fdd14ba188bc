//! Curves of a score against a cost, as SVG.

use std::fmt::{self, Write};

const COLOURS: [&str; 3] = ["#0b6fa4", "#c4501b", "#3d7d2c"];
const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 420.0;

/// The plot's left, right, top and bottom edges.
const EDGES: [f64; 4] = [80.0, WIDTH - 30.0, 30.0, HEIGHT - 55.0];

pub(crate) struct Point {
    pub(crate) label: String,
    pub(crate) cost: f64,
    pub(crate) score: f64,
}

/// Cost runs to the right on a logarithmic scale, so a ratio of costs is a constant distance.
pub(crate) fn draw(
    [score_name, cost_name]: [&str; 2],
    curves: &[(&str, Vec<Point>)],
) -> Result<String, fmt::Error> {
    let range = |of: fn(&Point) -> f64| {
        let values = || curves.iter().flat_map(|(_, points)| points).map(of);
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        let margin = 0.08 * (high - low).max(1e-3);
        (low - margin, high + margin)
    };
    let ((cheap, dear), (low, high)) = (range(|point| point.cost.ln()), range(|point| point.score));
    let [left, right, top, bottom] = EDGES;
    let x = |cost: f64| left + (right - left) * (cost.ln() - cheap) / (dear - cheap);
    let y = |score: f64| bottom - (bottom - top) * (score - low) / (high - low);

    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12">"#
    )?;
    writeln!(svg, r#"<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>"#)?;
    for cost in round_numbers().filter(|&cost| (left..=right).contains(&x(cost))) {
        writeln!(svg, r##"<path d="M{:.1} {top}V{bottom}" stroke="#ddd"/>"##, x(cost))?;
        text(&mut svg, (x(cost), bottom + 16.0), "middle", "black", &cost.to_string())?;
    }
    let step = round_numbers().find(|step| (high - low) / step <= 8.0).unwrap_or(high - low);
    let decimals = (-step.log10()).ceil().max(0.0) as usize;
    for score in
        ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|tick| tick as f64 * step)
    {
        writeln!(svg, r##"<path d="M{left} {:.1}H{right}" stroke="#ddd"/>"##, y(score))?;
        text(
            &mut svg,
            (left - 6.0, y(score) + 4.0),
            "end",
            "black",
            &format!("{score:.decimals$}"),
        )?;
    }
    text(&mut svg, (8.0, top - 12.0), "start", "black", score_name)?;
    text(&mut svg, ((left + right) / 2.0, HEIGHT - 14.0), "middle", "black", cost_name)?;
    // The names go in the lower right corner, or else in the upper left.
    let mut points = curves.iter().flat_map(|(_, points)| points);
    let is_corner_free =
        points.all(|own| x(own.cost) < right - 150.0 || y(own.score) < bottom - 60.0);
    for (row, ((name, points), colour)) in
        curves.iter().zip(COLOURS.into_iter().cycle()).enumerate()
    {
        let places = Vec::from_iter(points.iter().map(|point| (x(point.cost), y(point.score))));
        let line = Vec::from_iter(places.iter().map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
        writeln!(
            svg,
            r#"<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>"#
        )?;
        for (point, (x, y)) in points.iter().zip(places) {
            writeln!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{colour}"/>"#)?;
            text(&mut svg, (x + 5.0, y + 15.0), "start", colour, &point.label)?;
        }
        let (place, anchor) = match is_corner_free {
            true => ((right - 10.0, bottom + 2.0 - 18.0 * (curves.len() - row) as f64), "end"),
            false => ((left + 10.0, top + 18.0 * (row + 1) as f64), "start"),
        };
        text(&mut svg, place, anchor, colour, name)?;
    }
    Ok(svg + "</svg>\n")
}

/// 1, 2 and 5 times each power of ten, in rising order.
fn round_numbers() -> impl Iterator<Item = f64> {
    (0..9).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power) / 1000.0))
}

fn text(
    svg: &mut String,
    (x, y): (f64, f64),
    anchor: &str,
    colour: &str,
    words: &str,
) -> fmt::Result {
    writeln!(
        svg,
        r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#
    )
}
