//! The model's words for the translation of a sentence that is to be learned.

use tolmach_corpus::Truecaser;
use tolmach_document::Marked;

use super::capitals::{Style, has_own_case};
use super::sentence::Sentence;

impl Sentence<'_> {
    /// The words that a decoder would have to give for this sentence to come out as `target`.
    pub(crate) fn words_for(&self, target: &Marked, case: &Truecaser) -> Vec<String> {
        let written = self.surface.target_words(target);
        if !self.surface.is_for_prose() {
            return written.into_iter().map(String::from).collect();
        }
        let is_all = |style: Style| self.styles.iter().all(|&own| own == style);
        let (is_capitals, keeps_title) =
            (is_all(Style::Capitals), is_all(Style::Title) && self.surface.rules.keeps_titles);
        let is_copy = |word: &str| self.words.iter().any(|own| own == word);
        let recase = |(word, is_first): (&str, bool)| {
            let is_for_effect = is_capitals || is_first || keeps_title;
            match case.usual_form(word) {
                _ if !is_for_effect || has_own_case(word) => word.to_owned(),
                Some(usual) if is_capitals => usual.to_owned(),
                Some(_) => case.inner_form(word).to_owned(),
                // A new word is most likely a name if the source has it too.
                None if is_copy(word) => word.to_owned(),
                None if is_capitals || word.contains(char::is_lowercase) => {
                    case.casing().lower(word)
                }
                None => word.to_owned(),
            }
        };
        written.iter().copied().zip(Truecaser::first_words(&written)).map(recase).collect()
    }
}
