//! Truecasing: giving each sentence's first word the case that it has elsewhere.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use tolmach_core::{Text, Vocabulary};
use tolmach_io::{ModelFile, ModelWriter};

use super::{CaseCounts, Casing, SentenceStarts};

/// Knows each word's usual case, so that `The` and `the` are one word but `Paris` keeps its capital.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Truecaser {
    /// Those words whose usual form has capitals come first.
    lowercase: Vocabulary,
    /// The usual form of each of those, under the same id.
    usual: Vocabulary,
    casing: Casing,
    keeps_capitals: bool,
}

impl Truecaser {
    /// Learns each word's commonest form away from the start of a sentence.
    #[must_use]
    pub fn learn(text: &Text) -> Self {
        Self::learn_with(text, Casing::Usual)
    }

    /// The same, with a language's own rules.
    #[must_use]
    pub fn learn_with(text: &Text, casing: Casing) -> Self {
        Self::from_counts(&CaseCounts::of(0, text), casing)
    }

    /// The same, from a text's counts.
    #[must_use]
    pub fn from_counts(counts: &CaseCounts, casing: Casing) -> Self {
        let mut commonest_first = Vec::from_iter(counts.inner.iter());
        commonest_first.sort_by_key(|&(_, count)| Reverse(count));
        Self::from_forms(commonest_first.into_iter().map(|(word, _)| word), casing)
    }

    /// The first form of each word is its usual one.
    fn from_forms<'a>(forms: impl Iterator<Item = &'a str>, casing: Casing) -> Self {
        let (mut seen, mut truecaser) = (Vocabulary::default(), Self { casing, ..Self::default() });
        for form in forms {
            let (lowercase, count) = (casing.lower(form), seen.len());
            if seen.insert(&lowercase).index() == count && lowercase != form {
                truecaser.lowercase.insert(&lowercase);
                truecaser.usual.insert(form);
            }
        }
        seen.words().for_each(|word| _ = truecaser.lowercase.insert(word));
        truecaser
    }

    /// The same, but it leaves a word that is all in capitals as it is. That is not stored.
    #[must_use]
    pub fn keeping_capitals(self) -> Self {
        Self { keeps_capitals: true, ..self }
    }

    /// Its rules for upper and lower case.
    #[must_use]
    pub fn casing(&self) -> Casing {
        self.casing
    }

    /// The usual form of `word`, if it was seen in any case.
    #[must_use]
    pub fn usual_form(&self, word: &str) -> Option<&str> {
        let id = self.lowercase.id(&self.casing.lower(word))?;
        self.usual.word(id).or_else(|| self.lowercase.word(id))
    }

    /// `word` as it would be within a sentence. One such as `nM` has a case of its own.
    #[must_use]
    pub fn inner_form<'a>(&'a self, word: &'a str) -> &'a str {
        let has_own_case = word.chars().skip(1).any(char::is_uppercase)
            && !word.contains('-')
            && (self.keeps_capitals || word.contains(char::is_lowercase));
        self.usual_form(word).filter(|_| !has_own_case).unwrap_or(word)
    }

    /// `tokens` with the first word of each sentence in its usual form.
    pub fn truecase<'a>(&'a self, tokens: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
        let mut starts = SentenceStarts::new();
        let recase = |token| if starts.begins(token) { self.inner_form(token) } else { token };
        tokens.into_iter().map(recase).collect()
    }

    /// Whether each of `tokens` is the first word of a sentence.
    pub fn first_words(tokens: &[&str]) -> impl Iterator<Item = bool> {
        let mut starts = SentenceStarts::new();
        tokens.iter().map(move |token| starts.begins(token))
    }

    /// A whole text, truecased.
    #[must_use]
    pub fn truecase_text(&self, text: &Text) -> Text {
        let words: &Vec<&str> = &text.vocabulary().words().collect();
        let first_words = (0..text.len()).flat_map(|sentence| {
            let mut starts = SentenceStarts::new();
            let spelled = text.range(sentence).map(|at| (at, words[text.words()[at].index()]));
            spelled.filter(move |(_, word)| starts.begins(word))
        });
        text.replaced(first_words.map(|(position, word)| (position, self.inner_form(word))))
    }

    /// Adds the truecaser to a model, as sections under `name`.
    pub fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.vocabulary(&format!("{name}/lowercase"), &self.lowercase);
        writer.vocabulary(&format!("{name}/usual"), &self.usual);
        writer.value(&format!("{name}/casing"), &self.casing);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, tolmach_io::Error> {
        // Format 1 has one section, of the usual forms.
        if !file.has_part(name) {
            return Ok(Self::from_forms(file.vocabulary(name)?.words(), Casing::Usual));
        }
        Ok(Self {
            lowercase: file.vocabulary(&format!("{name}/lowercase"))?,
            usual: file.vocabulary(&format!("{name}/usual"))?,
            casing: file.value(&format!("{name}/casing"))?,
            keeps_capitals: false,
        })
    }
}
