//! The start of a translation as a person typed it, and as the model's words.

use tolmach_core::{composed, is_blank};

use crate::component::Components;
use crate::text::Surface;

pub(super) struct TypedPrefix {
    text: String,
    pub(super) words: Vec<String>,
    pub(super) ends_mid_word: bool,
}

impl TypedPrefix {
    pub(super) fn new(text: &str, surface: &Surface, components: &Components) -> Self {
        let text = composed(text).into_owned();
        let mut words = Vec::from_iter(surface.target_tokens(&text).into_iter().map(String::from));
        let ends_mid_word = !text.ends_with(is_blank);
        let is_partial = ends_mid_word && words.len() == 1;
        if let Some(first) = words.first_mut().filter(|_| surface.tokenization().is_for_prose()) {
            let lowered = first.to_lowercase();
            let score = |word: &str| best_unigram_score(word, is_partial, components);
            // `restore` counts letters, so their number must stay the same.
            if lowered.chars().count() == first.chars().count() && score(&lowered) > score(first) {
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

/// The score of the likeliest target word that is `word`, or that begins with it if it `is_partial`.
fn best_unigram_score(word: &str, is_partial: bool, components: &Components) -> f32 {
    let known = components.table().target_vocabulary().words();
    let fitting = known.filter(|&known| known == word || is_partial && known.starts_with(word));
    fitting.map(|known| components.unigram_score(known)).fold(f32::NEG_INFINITY, f32::max)
}
