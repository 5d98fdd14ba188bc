//! The start of a translation as a person typed it, and as the model's words.

use tolmach_core::{composed, is_blank};
use tolmach_document::Scanner;

use crate::component::Components;
use crate::text::{Draft, Sentence, Surface};

const CUT: &str = "\u{FDD0}";

#[derive(Default)]
pub(super) struct TypedPrefix {
    text: String,
    /// Without its markup.
    plain: String,
    pub(super) words: Vec<String>,
    pub(super) ends_mid_word: bool,
}

impl TypedPrefix {
    pub(super) fn new(
        text: &str,
        sentence: &Sentence<'_>,
        surface: &Surface,
        scanner: &Scanner,
        components: &Components,
    ) -> Self {
        if text.is_empty() {
            return Self::default();
        }
        let (text, marked) = (composed(text).into_owned(), surface.scan_target(text, scanner));
        let mut words = Vec::from_iter(surface.target_words(&marked).into_iter().map(String::from));
        let ends_mid_word = !text.ends_with(is_blank);
        // The start of a number or a placeholder may have another stand-in than the whole has.
        let last = marked.tokens(surface.target_tokenizer()).pop().filter(|_| ends_mid_word);
        let completes = |&at: &usize| {
            sentence.atom(at).is_some()
                && last.is_some_and(|last| sentence.tokens[at].text.starts_with(last.text))
        };
        let is_whole =
            last.is_some_and(|last| sentence.tokens.iter().any(|token| token.text == last.text));
        if let Some((word, at)) =
            words.last_mut().zip((0..sentence.tokens.len()).find(completes)).filter(|_| !is_whole)
        {
            word.clone_from(&sentence.words[at]);
        }
        let plain = marked.text().to_owned();
        let is_partial = ends_mid_word && words.len() == 1;
        if let Some(first) = words.first_mut().filter(|_| surface.tokenization().is_for_prose()) {
            let lowered = first.to_lowercase();
            let score = |word: &str| best_unigram_score(word, is_partial, components);
            // `complete` counts letters, so their number must stay the same.
            if lowered.chars().count() == first.chars().count() && score(&lowered) > score(first) {
                *first = lowered;
            }
        }
        Self { text, plain, words, ends_mid_word }
    }

    /// The text of a translation that begins with these words: what was typed, and then the rest.
    pub(super) fn complete(&self, sentence: &Sentence<'_>, drafts: Vec<Draft>) -> String {
        let (text, mut words) = sentence.plain_text(drafts);
        let letters = |text: &str| text.chars().filter(|letter| !letter.is_whitespace()).count();
        let cut = match words.get(self.words.len() - 1) {
            // A number that was typed may differ from the source's, so the words are counted.
            Some(last) => {
                let typed = self.plain.rsplit(is_blank).next().unwrap_or_default();
                let own = &text[last.bytes.clone()];
                let shared = own.char_indices().rev().map(|(at, letter)| at + letter.len_utf8());
                let mut shared = shared
                    .filter(|&end| typed.to_lowercase().ends_with(&own[..end].to_lowercase()));
                last.bytes.start + shared.next().unwrap_or(own.len())
            }
            None => {
                let ends = text.char_indices().filter(|(_, letter)| !letter.is_whitespace());
                ends.take(letters(&self.plain))
                    .last()
                    .map_or(0, |(at, letter)| at + letter.len_utf8())
            }
        };
        // A noncharacter marks where the typed text ends, while the markup is put back.
        let marked = [&text[..cut], CUT, &text[cut..]].concat();
        for word in words.iter_mut().filter(|word| word.bytes.end >= cut) {
            let holds_cut = word.bytes.start < cut;
            word.copy_of.take_if(|_| holds_cut);
            word.bytes = word.bytes.start + if holds_cut { 0 } else { CUT.len() }
                ..word.bytes.end + CUT.len();
        }
        let whole = sentence.marked.restore(&sentence.tokens, &marked, &words).to_string();
        let (before, rest) = whole.split_once(CUT).unwrap_or(("", &whole));
        let rest = if self.ends_mid_word { rest } else { rest.trim_start() };
        self.text.clone() + &tolmach_document::remaining_tags(&self.text, before, rest)
    }
}

/// The score of the likeliest target word that is `word`, or that begins with it if it `is_partial`.
fn best_unigram_score(word: &str, is_partial: bool, components: &Components) -> f32 {
    let known = components.table().target_vocabulary().words();
    let fitting = known.filter(|&known| known == word || is_partial && known.starts_with(word));
    fitting.map(|known| components.unigram_score(known)).fold(f32::NEG_INFINITY, f32::max)
}
