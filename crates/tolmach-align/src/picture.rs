//! An alignment drawn as a grid, with a row for each source word and a column for each target word.

use tolmach_core::{GoldAlignment, Link};
use tolmach_io::{escape_xml, label_width, printable};

/// The side of a cell in an SVG, and the size of its font, in pixels.
const CELL: usize = 22;
const FONT: f32 = 14.0;

/// A sentence pair and its links, to be drawn. Sure links are filled, and possible ones hollow.
///
/// ```
/// use tolmach_align::Picture;
///
/// let links = "0-0 1-2 2?1".parse()?;
/// let picture = Picture::new(&["la", "maison", "bleue"], &["the", "blue", "house"], &links);
/// assert_eq!(picture.to_text(), "\
/// ■ · · la
/// · · ■ maison
/// · □ · bleue
/// │ │ house
/// │ blue
/// the
/// ");
/// # Ok::<(), tolmach_core::ParseLinkError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    source: &'a [&'a str],
    target: &'a [&'a str],
    links: &'a GoldAlignment,
}

impl<'a> Picture<'a> {
    /// A picture of these links.
    #[must_use]
    pub fn new(source: &'a [&'a str], target: &'a [&'a str], links: &'a GoldAlignment) -> Self {
        Self { source, target, links }
    }

    /// The grid for a terminal. Words come last on their lines, so their widths cannot skew it.
    #[must_use]
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for (row, word) in self.source.iter().enumerate() {
            text.extend((0..self.target.len()).map(|column| match Link::new(row, column) {
                link if self.links.sure().contains(link) => "■ ",
                link if self.links.possible().contains(link) => "□ ",
                _ => "· ",
            }));
            text += &format!("{}\n", printable(word));
        }
        for (column, word) in self.target.iter().enumerate().rev() {
            text += &format!("{}{}\n", "│ ".repeat(column), printable(word));
        }
        text
    }

    /// The grid as an SVG document.
    #[must_use]
    pub fn to_svg(&self) -> String {
        // The target words slant upwards, and so need room to their right as well.
        let (left, top) = (label_room(self.source), label_room(self.target));
        let (right, bottom) = (left + CELL * self.target.len(), top + CELL * self.source.len());
        let (width, height) = (right + top / 2, bottom + CELL / 2);
        let across = (top..=bottom).step_by(CELL).map(|y| format!("M{left} {y}H{right}"));
        let lines: String = across
            .chain((left..=right).step_by(CELL).map(|x| format!("M{x} {top}V{bottom}")))
            .collect();
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{FONT}">"#
            ),
            r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
            format!(r##"<path d="{lines}" stroke="#d0d4da" fill="none"/>"##),
        ];
        for (y, word) in (top + CELL - 6..).step_by(CELL).zip(self.source) {
            parts.push(format!(
                r#"<text x="{}" y="{y}" text-anchor="end">{}</text>"#,
                left - 6,
                label(word)
            ));
        }
        for (x, word) in (left + CELL - 7..).step_by(CELL).zip(self.target) {
            parts.push(format!(
                r#"<text transform="translate({x} {}) rotate(-60)">{}</text>"#,
                top - 5,
                label(word)
            ));
        }
        for &link in self.links.possible().iter() {
            let (Some(source), Some(target)) =
                (self.source.get(link.source()), self.target.get(link.target()))
            else {
                continue;
            };
            let (x, y, side) =
                (left + CELL * link.target() + 3, top + CELL * link.source() + 3, CELL - 6);
            let fill = if self.links.sure().contains(link) { "#23527c" } else { "white" };
            let title = format!("<title>{} – {}</title>", escape_xml(source), escape_xml(target));
            parts.push(format!(r##"<rect x="{x}" y="{y}" width="{side}" height="{side}" rx="2" fill="{fill}" stroke="#23527c">{title}</rect>"##));
        }
        parts.join("\n") + "\n</svg>\n"
    }
}

fn label_room(words: &[&str]) -> usize {
    CELL + (FONT * words.iter().map(|word| label_width(word)).fold(0.0, f32::max)) as usize
}

/// Bidirectional isolation keeps punctuation on the correct side for the word's script.
fn label(word: &str) -> String {
    format!("&#x2068;{}&#x2069;", escape_xml(word))
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_in_a_word_stays_text() {
        let links = "0-0 5-5".parse().unwrap();
        let svg = super::Picture::new(&["<script>"], &["a&b\x1b"], &links).to_svg();
        assert!(
            svg.contains("<title>&lt;script&gt; – a&amp;b\u{FFFD}</title>")
                && !svg.contains("<script")
        );
        assert_eq!(svg.matches("<title>").count(), 1);
    }
}
