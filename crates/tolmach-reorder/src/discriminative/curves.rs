//! The classifiers' predictions for one word at the start, middle and end of a sentence.

use tolmach_core::Request;
use tolmach_io::{escape_xml, label_width};

use super::class::ByClass;
use super::{DiscriminativeDistortion, DistortionClass, Prediction};

const FIFTHS: [&str; 3] = ["First fifth", "Middle fifth", "Last fifth"];

/// No sentence is decoded in a longer piece.
const LONGEST: usize = 1000;

/// A panel's plotting area, and the room around it.
const WIDTH: f32 = 360.0;
const HEIGHT: f32 = 110.0;
const LEFT: f32 = 64.0;
const ABOVE: f32 = 66.0;
const BETWEEN: f32 = 40.0;

/// A word's predictions in the first, middle and last fifth of a sentence of unknown words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CostCurves {
    /// The word.
    pub word: String,
    /// Its tag, which is empty if there is none.
    pub tag: String,
    /// The length of the sentence.
    pub length: usize,
    /// Whether the word has weights of its own, rather than only those of its tag and place.
    pub is_known: bool,
    /// For the three places.
    pub predictions: [Prediction; 3],
}

impl DiscriminativeDistortion {
    /// The curves of `word`. By default its tag is what the tagger gives it alone, and the length is
    /// the median in training. A length is brought within 5 to 1,000.
    #[must_use]
    pub fn curves(&self, word: &str, tag: Option<&str>, length: Option<usize>) -> CostCurves {
        let median = self.length_bounds[..2].iter().copied().rfind(|&bound| bound <= LONGEST);
        let (alone, length) = ([word], length.or(median).unwrap_or_default().clamp(5, LONGEST));
        let tag = tag.or_else(|| self.tags.of(&Request::new(&alone)).pop()).unwrap_or_default();
        let predictions = [1, 5, 9].map(|tenths| {
            let (mut tokens, mut tags, at) =
                (vec![""; length], vec![""; length], tenths * length / 10);
            (tokens[at], tags[at]) = (word, tag);
            self.predict(&Request::new(&tokens).tagged(&tags))[at + 1]
        });
        let is_known = self.facts.id(&format!("word {word}")).is_some();
        CostCurves { word: word.to_owned(), tag: tag.to_owned(), length, is_known, predictions }
    }
}

impl CostCurves {
    /// A panel of log probability against class for each place and each classifier.
    pub fn to_svg(&self) -> String {
        let all =
            self.predictions.iter().flat_map(|one| one.inbound.into_iter().chain(one.outbound));
        let depth = (-all.fold(0.0, f32::min) / 2.0).ceil().max(1.0) * 2.0;
        let (width, height) =
            (2.0 * (LEFT + WIDTH) + 20.0, ABOVE + 3.0 * (HEIGHT + BETWEEN) + 14.0);
        let tag = if self.tag.is_empty() { String::new() } else { format!(" / {}", self.tag) };
        let title = format!(
            "{}{tag}, in a sentence of {} words: ln p of each move",
            self.word, self.length
        );
        let (size, title) = ((width / label_width(&title)).min(15.0), escape_xml(&title));
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"sans-serif\" font-size=\"11\" text-anchor=\"middle\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
             <text x=\"50%\" y=\"24\" font-size=\"{size:.1}\">{title}</text>\n"
        );
        let sides = [
            ("Inbound", "from the right", "from the left"),
            ("Outbound", "to the left", "to the right"),
        ];
        for (column, (name, negative, positive)) in sides.into_iter().enumerate() {
            let left = LEFT + column as f32 * (LEFT + WIDTH);
            svg += &label(
                left + WIDTH / 2.0,
                ABOVE - 14.0,
                "font-size=\"13\" font-weight=\"bold\"",
                name,
            );
            svg += &label(left, height - 14.0, "text-anchor=\"start\"", &format!("← {negative}"));
            svg += &label(
                left + WIDTH,
                height - 14.0,
                "text-anchor=\"end\"",
                &format!("{positive} →"),
            );
            for (row, (fifth, one)) in FIFTHS.into_iter().zip(&self.predictions).enumerate() {
                let top = ABOVE + row as f32 * (HEIGHT + BETWEEN);
                let panel = panel(&[one.inbound, one.outbound][column], depth, fifth);
                svg += &format!("<g transform=\"translate({left} {top})\">\n{panel}</g>\n");
            }
        }
        svg + "</svg>\n"
    }
}

fn label(x: f32, y: f32, attributes: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{text}</text>\n")
}

fn panel(scores: &ByClass<f32>, depth: f32, fifth: &str) -> String {
    let x = |class: DistortionClass| {
        (class.index() as f32 + 0.5) * WIDTH / DistortionClass::COUNT as f32
    };
    let y = |score: f32| -score / depth * HEIGHT;
    let mut svg = label(-HEIGHT / 2.0, -34.0, "transform=\"rotate(-90)\"", fifth);
    for score in [0.0, -depth / 2.0, -depth] {
        svg += &format!("<path d=\"M0 {:.1}H{WIDTH}\" stroke=\"#ccc\"/>\n", y(score));
        svg += &label(-6.0, y(score) + 4.0, "text-anchor=\"end\"", &score.to_string());
    }
    let mut points = String::new();
    for (class, &score) in DistortionClass::all().zip(scores) {
        svg += &label(x(class), HEIGHT + 16.0, "", &class.to_string());
        svg += &format!(
            "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"3\" fill=\"#1f5fa8\"/>\n",
            x(class),
            y(score)
        );
        points += &format!("{:.1},{:.1} ", x(class), y(score));
    }
    svg + &format!(
        "<polyline points=\"{points}\" fill=\"none\" stroke=\"#1f5fa8\" stroke-width=\"2\"/>\n"
    )
}
