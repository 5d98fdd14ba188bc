//! Bar and line charts over named categories, as SVG.

use tolmach::io::escape_xml;

const COLOURS: [&str; 6] = ["#0b6fa4", "#c4501b", "#3d7d2c", "#7a4fa3", "#a3841b", "#555555"];

/// The plot's left, right, top and bottom edges. The legend is to its right.
const EDGES: [f64; 4] = [60.0, 600.0, 45.0, 320.0];

pub(crate) struct Chart<'a> {
    pub(crate) title: &'a str,
    /// What the categories are.
    pub(crate) axis: &'a str,
    pub(crate) categories: Vec<String>,
    /// Each with its name, and a value for each category.
    pub(crate) series: Vec<(String, Vec<f64>)>,
}

impl Chart<'_> {
    pub(crate) fn bars(&self) -> String {
        let width = 0.8 * self.step() / self.series.len() as f64;
        self.draw(0.0, |series, points| {
            let bar = |&(x, y): &(f64, f64)| {
                let (x, height) = (x - 0.4 * self.step() + series as f64 * width, EDGES[3] - y);
                format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}"/>"#)
            };
            points.iter().map(bar).collect()
        })
    }

    pub(crate) fn lines(&self) -> String {
        self.draw(self.values().fold(f64::MAX, f64::min), |series, points| {
            let path = String::from_iter(points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")));
            let dots =
                points.iter().map(|(x, y)| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3"/>"#));
            let line = format!(
                r#"<polyline points="{path}" fill="none" stroke="{}" stroke-width="2"/>"#,
                colour(series)
            );
            line + &String::from_iter(dots)
        })
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.series.iter().flat_map(|(_, values)| values.iter().copied())
    }

    /// The width of a category.
    fn step(&self) -> f64 {
        (EDGES[1] - EDGES[0]) / self.categories.len() as f64
    }

    /// The scale starts at or below `least`. `marks` draws a series from its number and its points.
    fn draw(&self, least: f64, marks: impl Fn(usize, &[(f64, f64)]) -> String) -> String {
        let [left, right, top, bottom] = EDGES;
        let most = self.values().fold(least + 0.01, f64::max);
        let power = 10_f64.powf(((most - least) / 6.0).log10().floor());
        let ticks = [1.0, 2.0, 5.0].map(|factor| factor * power);
        let tick =
            ticks.into_iter().find(|tick| (most - least) / tick <= 6.0).unwrap_or(10.0 * power);
        let (low, high) = ((least / tick).floor(), (most / tick).ceil());
        let x = |category: usize| left + (category as f64 + 0.5) * self.step();
        let y = |value: f64| bottom - (bottom - top) * (value / tick - low) / (high - low);

        let mut shapes = vec![text(left, 24.0, "start", self.title)];
        shapes.push(text((left + right) / 2.0, bottom + 42.0, "middle", self.axis));
        for value in (low as i64..=high as i64).map(|ticks| ticks as f64 * tick) {
            shapes.push(format!(r##"<path d="M{left} {:.1}H{right}" stroke="#ddd"/>"##, y(value)));
            shapes.push(text(left - 8.0, y(value) + 4.0, "end", &(value as f32).to_string()));
        }
        let names = self.categories.iter().enumerate();
        shapes
            .extend(names.map(|(category, name)| text(x(category), bottom + 18.0, "middle", name)));
        for (series, (name, values)) in self.series.iter().enumerate() {
            let points =
                Vec::from_iter(values.iter().enumerate().map(|(at, &value)| (x(at), y(value))));
            let legend = text(right + 15.0, top + 10.0 + 20.0 * series as f64, "start", name);
            shapes.push(format!(
                r#"<g fill="{}">{}{legend}</g>"#,
                colour(series),
                marks(series, &points)
            ));
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 760 375\" font-family=\"sans-serif\" font-size=\"12\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>\n",
            shapes.join("\n")
        )
    }
}

fn colour(series: usize) -> &'static str {
    COLOURS[series % COLOURS.len()]
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escape_xml(words))
}
