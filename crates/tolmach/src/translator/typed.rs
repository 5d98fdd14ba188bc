//! The start of a translation as a person typed it, and as the model's words.

use tolmach_core::{LanguageModel, PhraseTable, composed, is_blank};

use super::Parts;

pub(super) struct Typed {
    text: String,
    pub(super) words: Vec<String>,
    pub(super) ends_mid_word: bool,
}

impl Typed {
    pub(super) fn new(text: &str, parts: &Parts) -> Self {
        let text = composed(text).into_owned();
        let mut words: Vec<String> =
            parts.surface.tokens(&text).into_iter().map(String::from).collect();
        let ends_mid_word = !text.ends_with(is_blank);
        let is_partial = ends_mid_word && words.len() == 1;
        if let Some(first) =
            words.first_mut().filter(|_| parts.surface.tokenization().is_for_prose())
        {
            let lowered = first.to_lowercase();
            let keeps_its_letters = lowered.chars().count() == first.chars().count();
            if keeps_its_letters
                && commonness(&lowered, is_partial, parts) > commonness(first, is_partial, parts)
            {
                *first = lowered;
            }
        }
        Self { text, words, ends_mid_word }
    }

    /// `translation`, which begins with these words, with the case and spacing that were typed.
    pub(super) fn restore(&self, translation: String) -> String {
        let is_letter = |letter: &char| !letter.is_whitespace();
        let letters = translation.char_indices().filter(|(_, letter)| is_letter(letter));
        let typed = letters.take(self.text.chars().filter(is_letter).count());
        let Some((at, last)) = typed.last() else { return translation };
        let rest = &translation[at + last.len_utf8()..];
        format!("{}{}", self.text, if self.ends_mid_word { rest } else { rest.trim_start() })
    }
}

/// The score of the likeliest target word that is `word`, or if it `is_partial` begins with it.
fn commonness(word: &str, is_partial: bool, parts: &Parts) -> f32 {
    let score = |known: &str| {
        parts
            .language_models
            .first()
            .map_or(0.0, |model| model.score(model.no_context(), model.word_id(known)).0)
    };
    let known = parts.table.target_vocabulary().words();
    let fitting = known.filter(|&known| known == word || is_partial && known.starts_with(word));
    fitting.map(score).fold(f32::NEG_INFINITY, f32::max)
}
