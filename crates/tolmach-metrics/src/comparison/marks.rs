//! Finding the words in which two translations differ, and marking them in HTML.

use tolmach_core::Token;
use tolmach_io::escape_xml;
use unicode_segmentation::UnicodeSegmentation;

use crate::tokenize::words;
use crate::{Edit, Wer};

/// The most pairs of words to compare. Beyond it, all between the first change and the last differs.
const MOST_CELLS: usize = 25_000_000;

/// A line, cut at Unicode word boundaries: Arabic letters stay joined, and Chinese needs no spaces.
pub(super) struct Sentence<'a> {
    text: &'a str,
    words: Vec<&'a str>,
}

impl<'a> Sentence<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, words: text.split_word_bounds().flat_map(words).collect() }
    }

    /// For each of its own words, and each of `other`'s, whether a shortest edit script changes it.
    pub(super) fn changes(&self, other: &Self) -> [Vec<bool>; 2] {
        let is_same = |(one, other): &(&&str, &&str)| one == other;
        let before = self.words.iter().zip(&other.words).take_while(is_same).count();
        let rests = [&self.words[before..], &other.words[before..]];
        let after = rests[0].iter().rev().zip(rests[1].iter().rev()).take_while(is_same).count();
        let [old, new] = rests.map(|rest| &rest[..rest.len() - after]);
        let mut middles = [vec![true; old.len()], vec![true; new.len()]];
        if old.len().saturating_mul(new.len()) <= MOST_CELLS {
            let (mut in_old, mut in_new) = (0, 0);
            for edit in Wer::default().edits(&new.join(" "), &[&old.join(" ")]) {
                if matches!(edit, Edit::Keep(_)) {
                    (middles[0][in_old], middles[1][in_new]) = (false, false);
                }
                in_old += usize::from(!matches!(edit, Edit::Insert(_)));
                in_new += usize::from(!matches!(edit, Edit::Delete(_)));
            }
        }
        middles.map(|middle| [vec![false; before], middle, vec![false; after]].concat())
    }

    /// The line as HTML. Each run of words to which `attributes` gives the same is in an `element`.
    pub(super) fn marked(
        &self,
        element: &str,
        attributes: impl Fn(usize) -> Option<String>,
    ) -> String {
        let tokens = self.words.iter().map(|word| Token::within(self.text, word));
        let marks = Vec::from_iter(tokens.zip((0..).map(attributes)));
        let (mut html, mut done) = (String::new(), 0);
        for run in marks.chunk_by(|one, next| one.1 == next.1) {
            let ((first, Some(attributes)), (last, _)) = (&run[0], &run[run.len() - 1]) else {
                continue;
            };
            let [plain, changed] =
                [done..first.start, first.start..last.end].map(|bytes| escape(&self.text[bytes]));
            html += &format!("{plain}<{element}{attributes}>{changed}</{element}>");
            done = last.end;
        }
        html + &escape(&self.text[done..])
    }
}

/// For the content of an element. No text of the user's goes into an attribute.
pub(super) fn escape(text: &str) -> String {
    escape_xml(&text.replace('\t', " "))
}

/// Whether a third of its letters run from right to left. A browser would go by the first alone,
/// which in Arabic or Hebrew is often that of a Latin name.
pub(super) fn is_right_to_left(text: &str) -> bool {
    let letters = || text.chars().filter(|letter| letter.is_alphabetic());
    let leftward = letters().filter(|&letter| {
        matches!(letter, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}'
            | '\u{10800}'..='\u{10FFF}' | '\u{1E800}'..='\u{1EFFF}')
    });
    3 * leftward.count() >= letters().count().max(1)
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn both_marked(old: &str, new: &str) -> [String; 2] {
        let sentences = [old, new].map(Sentence::new);
        let changes = sentences[0].changes(&sentences[1]);
        [0, 1].map(|side| sentences[side].marked("m", |word| changes[side][word].then(String::new)))
    }

    #[test]
    fn runs_of_words_are_marked_in_any_script() {
        assert_eq!(
            both_marked("A big, old cat sat.", "A <new> cat sat!"),
            ["A <m>big, old</m> cat sat<m>.</m>", "A <m>&lt;new&gt;</m> cat sat<m>!</m>"]
        );
        assert_eq!(both_marked("猫が好き", "犬が好き")[1], "<m>犬</m>が好き");
        assert_eq!(both_marked("هذا كتاب", "هذا كتابي")[1], "هذا <m>كتابي</m>");
    }

    #[test]
    fn huge_lines_are_marked_from_the_first_change_to_the_last() {
        let middle = "x ".repeat(6000);
        let [_, new] = both_marked(&format!("a b {middle}c d"), &format!("a B {middle}C d"));
        assert_eq!(new, format!("a <m>B {middle}C</m> d"));
    }

    #[test]
    fn a_first_word_does_not_decide_the_direction() {
        assert!(is_right_to_left("COVID-19 مرض معد"));
        assert!(!is_right_to_left("שלום means peace in Hebrew") && !is_right_to_left("12"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn marks_lose_no_text_and_leave_the_same_words(
            lines in prop::array::uniform2("[ab ,<&猫ي\u{301}\u{a0}\u{202f}]{0,14}"),
        ) {
            let sentences = lines.each_ref().map(|line| Sentence::new(line));
            let changes = sentences[0].changes(&sentences[1]);
            let [old, new] = [0, 1].map(|side| {
                let words = sentences[side].words.iter().zip(&changes[side]);
                Vec::from_iter(words.filter(|(_, is_changed)| !**is_changed))
            });
            prop_assert_eq!(old, new);
            for (line, html) in lines.iter().zip(both_marked(&lines[0], &lines[1])) {
                prop_assert_eq!(html.replace("<m>", "").replace("</m>", ""), escape(line));
            }
        }
    }
}
